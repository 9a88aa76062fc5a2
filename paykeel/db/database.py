"""The connection pool, which opens each unit of work and starts its workflows after the commit."""

import select as polling
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

import structlog
from psycopg.errors import IdleInTransactionSessionTimeout
from sqlalchemy import URL, Connection, event, make_url
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import DisconnectionError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import async_sessionmaker, create_async_engine

from paykeel.db.audit import Actor, AuditedSession
from paykeel.db.journal.files import store_entries
from paykeel.db.lock_queues import LockQueues
from paykeel.db.pool_queue import PoolQueue
from paykeel.db.ports import Port
from paykeel.db.tenancy import TenantScope
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork, milliseconds
from paykeel.db.watchdog import Watchdog
from paykeel.integrations.files import Files, StorageUnavailable
from paykeel.integrations.secrets import Secrets
from paykeel.runtime import requester
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import DatabaseSettings, Settings

log = structlog.get_logger()


# With the idle timeout, a process that freezes while it holds a payment's lock cannot keep that lock.
_SESSION = (
    "SET {scope} TIME ZONE 'UTC'; SET {scope} idle_in_transaction_session_timeout = '10s'; "
    "SET {scope} lock_timeout = {lock_ms}; SET {scope} statement_timeout = {statement_ms}"
)
# A lock counts as stuck once nobody has obtained it for this fraction of the lock timeout.
_STUCK_AFTER = 0.2


def connection_url(settings: DatabaseSettings) -> URL:
    return make_url(settings.database_url.get_secret_value()).set(drivername="postgresql+psycopg")


class Database:
    def __init__(self, settings: Settings, dispatcher: Dispatcher | None, ports: Sequence[Port]) -> None:
        """Use `paykeel.wiring.open_database`."""
        self.settings = settings
        self.keys = KeyRing(settings.encryption_keys)
        self.secrets = Secrets(settings.secret_cache_lifetime)
        self.files = Files(settings.storage)
        self.ports = ports
        self._dispatcher = dispatcher
        self._pool_queue = PoolQueue(settings.database_connections)
        self._lock_queues = LockQueues(_STUCK_AFTER * settings.lock_timeout)
        self._watchdog = Watchdog(settings)
        self._engine = create_async_engine(
            connection_url(settings),
            pool_size=settings.database_connections,
            max_overflow=0,
            pool_timeout=settings.database_timeout,
            pool_use_lifo=True,
            hide_parameters=True,
            connect_args={
                "async_creator_fn": self._watchdog.connect,
                "connect_timeout": max(2, round(settings.database_timeout)),
                "application_name": "paykeel",
                # Keepalives detect within seconds a server that has vanished from the network.
                "keepalives_idle": 10,
                "keepalives_interval": 2,
                "tcp_user_timeout": 10_000,
            },
        )
        event.listen(self._engine.sync_engine, "connect", partial(_prepare_connection, settings))
        event.listen(self._engine.sync_engine, "begin", partial(_prepare_transaction, settings))
        event.listen(self._engine.sync_engine, "checkout", _discard_if_closed)
        event.listen(self._engine.sync_engine, "checkout", _restore_statement_timeout)
        event.listen(self._engine.sync_engine, "handle_error", _unavailable_if_dropped)
        self._sessions = async_sessionmaker(
            self._engine, sync_session_class=AuditedSession, autoflush=False, expire_on_commit=False
        )

    @asynccontextmanager
    async def transaction(self, actor: Actor, scope: TenantScope | None = None) -> AsyncIterator[UnitOfWork]:
        """With no `scope`, it is for the merchant of the first row that it gets."""
        info = {"actor": actor, "scope": scope or TenantScope()}
        async with self._turn(), self._sessions(info=info) as session, session.begin():
            unit = UnitOfWork(
                session, actor, self.keys, self.secrets, self.settings, self.ports, self._lock_queues
            )
            yield unit
        for count in unit.to_count:
            count()
        if dispatcher := self._dispatcher:
            for work in unit.to_start.values():
                dispatcher.in_background(dispatcher.start(work))
            for workflow_id in unit.to_wake - unit.to_start.keys():
                dispatcher.in_background(dispatcher.wake_if_running(workflow_id))
        if unit.journaled:
            try:
                await store_entries(self, actor, unit.journaled)
            except (StorageUnavailable, *UNAVAILABLE) as error:
                # The change is committed, so the caller is told that. The billing run writes the files later.
                log.warning("journal not stored yet", entry_ids=unit.journaled, cause=type(error).__name__)

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        """Waits for a connection. A caller who left during that wait is not given one."""
        must_wait = not self._pool_queue.take_if_free()
        if must_wait:
            try:
                await self._pool_queue.wait(requester.NAME.get(), self.settings.database_timeout)
            except TimeoutError:
                raise PoolTimeout from None
        try:
            if self._watchdog.is_frozen or (must_wait and requester.HAS_LEFT.get()()):
                raise PoolTimeout
            yield
        finally:
            self._pool_queue.give_back()

    async def close(self) -> None:
        for port in self.ports:
            await port.close()
        await self._engine.dispose()
        self._watchdog.close()


def _session_settings(settings: Settings, scope: str) -> str:
    return _SESSION.format(
        scope=scope,
        lock_ms=milliseconds(settings.lock_timeout),
        statement_ms=milliseconds(settings.statement_timeout),
    )


def _prepare_connection(settings: Settings, connection: Any, record: Any) -> None:
    driver, cursor = connection.driver_connection, connection.cursor()
    cursor.execute("SELECT pg_backend_pid()")
    # A pooler such as PgBouncer reports a made-up process id, and keeps no session settings.
    record.info["is_pooled"] = cursor.fetchone()[0] != driver.info.backend_pid
    if record.info["is_pooled"]:
        driver.prepare_threshold = None
    else:
        cursor.execute(_session_settings(settings, "SESSION"))
    connection.commit()


def _prepare_transaction(settings: Settings, connection: Connection) -> None:
    if connection.info["is_pooled"]:
        connection.exec_driver_sql(_session_settings(settings, "LOCAL"))


def _restore_statement_timeout(connection: Any, *_: Any) -> None:
    connection.driver_connection.has_no_statement_timeout = False


def _discard_if_closed(connection: Any, *_: Any) -> None:
    """Detects a closed connection without a ping: an idle one is readable only if the server closed it."""
    poll = polling.poll()
    poll.register(connection.driver_connection.fileno(), polling.POLLIN)
    if poll.poll(0):
        raise DisconnectionError


def _unavailable_if_dropped(context: ExceptionContext) -> None:
    """Raises an idle-transaction timeout as a lost connection. The driver calls it an internal error."""
    if isinstance(context.original_exception, IdleInTransactionSessionTimeout):
        raise OperationalError(context.statement, None, context.original_exception)
