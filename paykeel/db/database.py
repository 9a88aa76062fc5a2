"""The connection pool, and the unit of work that every change is made in."""

import select as polling
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

import structlog
from psycopg.errors import IdleInTransactionSessionTimeout, QueryCanceled
from pydantic_core import to_jsonable_python
from sqlalchemy import URL, Connection, Select, bindparam, event, func, inspect, make_url, select, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import DisconnectionError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import AsyncSession, async_sessionmaker, create_async_engine

from paykeel.domain.errors import NotFound
from paykeel.domain.progress import WorkflowInput
from paykeel.integrations.files import Files, StorageUnavailable
from paykeel.integrations.secrets import Secrets
from paykeel.runtime import requester
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import DatabaseSettings, Settings
from paykeel.store.audit import Actor, AuditedSession, audit_entry
from paykeel.store.installed_secrets import INSTALLATION_STORE, read_installed_secret
from paykeel.store.journal import storing
from paykeel.store.lock_queues import LockQueues
from paykeel.store.pool_queue import PoolQueue
from paykeel.store.tables.base import Entity
from paykeel.store.watchdog import Watchdog, WatchedConnection

if TYPE_CHECKING:
    from paykeel.store.outbox.target import OutboxHandler

log = structlog.get_logger()

# What is raised when PostgreSQL is down or out of reach, as opposed to refusing a statement.
UNAVAILABLE = (OperationalError, InterfaceError, PoolTimeout)

# Every deferrable constraint is initially deferred, so this checks them and leaves their mode as it was.
_CHECK_DEFERRED = text("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")

# With the idle timeout, a process that freezes while it holds a payment's lock cannot keep that lock.
_SESSION = (
    "SET {scope} TIME ZONE 'UTC'; SET {scope} idle_in_transaction_session_timeout = '10s'; "
    "SET {scope} lock_timeout = {lock_ms}; SET {scope} statement_timeout = {statement_ms}"
)
# The share of the lock timeout after which a lock that nobody has got counts as stuck.
_STUCK_AFTER = 0.2

EntityT = TypeVar("EntityT", bound=Entity)


def is_outage(error: BaseException) -> bool:
    """Whether PostgreSQL itself is unavailable. A timeout, a lock or a limit fails only its statement."""
    cause = getattr(error, "orig", None)
    # The SQLSTATE classes of a deadlock, an exceeded limit and an unavailable lock.
    fails_alone = isinstance(cause, QueryCanceled) or str(getattr(cause, "sqlstate", ""))[:2] in (
        "40",
        "54",
        "55",
    )
    return isinstance(error, UNAVAILABLE) and not fails_alone


@dataclass
class UnitOfWork:
    """One database transaction, with the workflows to start or wake once it has committed."""

    session: AsyncSession
    actor: Actor
    keys: KeyRing
    secrets: Secrets
    settings: Settings
    targets: Mapping[str, "OutboxHandler"]
    lock_queues: LockQueues
    # Of the keyed request that this unit carries out.
    fingerprint: str | None = None
    idempotency_key: str | None = None
    # The workflow whose first outcome the API waits for, if not that of the object in its reply.
    awaited: str | None = None
    to_start: dict[str, WorkflowInput] = field(default_factory=dict)
    to_wake: set[str] = field(default_factory=set)
    to_count: list[Callable[[], None]] = field(default_factory=list)
    # The ids of its journal entries. A replay of the journal makes none.
    journaled: list[str] = field(default_factory=list)
    is_replaying: bool = False
    _locked: set[str] = field(default_factory=set)

    def add(self, row: EntityT) -> EntityT:
        self.session.add(row)
        return row

    def audit(self, action: str, merchant_id: str | None, entity_id: str, **details: object) -> None:
        """For an action that is not a change to audited columns, which the flush records by itself."""
        self.add(audit_entry(self.actor, action, merchant_id, entity_id, None, to_jsonable_python(details)))

    async def lock_name(self, name: str) -> None:
        """Takes a lock, until the commit, on something that has no row."""
        async with self.locking(name):
            await self.session.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))

    @asynccontextmanager
    async def locking(self, name: str) -> AsyncIterator[None]:
        """Wraps a statement that takes a lock which many can want at once. For a row, the name is its id.

        If the lock is stuck and others in this process already wait for it, the statement does not wait.
        """
        if name in self._locked:
            yield
            return
        async with self.lock_queues.join(name) as may_wait:
            if not may_wait:
                await self.session.execute(text("SET LOCAL lock_timeout = 1"))
            yield
            if not may_wait:
                await self.session.execute(
                    text(f"SET LOCAL lock_timeout = {_ms(self.settings.lock_timeout)}")
                )
        self._locked.add(name)

    async def lift_statement_timeout(self) -> None:
        """For the rest of this transaction, in a job whose statements can read whole tables."""
        await self.session.execute(text("SET LOCAL statement_timeout = 0"))
        pooled = await (await self.session.connection()).get_raw_connection()
        cast("WatchedConnection", pooled.driver_connection).has_no_statement_timeout = True

    @asynccontextmanager
    async def savepoint(self) -> AsyncIterator[None]:
        """If the block fails, undoes its writes and what it queued for after the commit, and raises.

        Deferred constraints are checked as the block ends, so that it cannot fail the commit later. That
        includes those of earlier writes in the transaction. After a failure, the rows that were loaded
        before the block are loaded again, so the caller can go on using them.
        """
        await self.session.flush()
        loaded = list(self.session.identity_map.values())
        queued = dict(self.to_start), set(self.to_wake), list(self.to_count), self.awaited
        try:
            async with self.session.begin_nested():
                yield
                await self.session.flush()
                await self.session.execute(_CHECK_DEFERRED)
        except Exception as error:
            self.to_start, self.to_wake, self.to_count, self.awaited = queued
            if not is_outage(error):
                await self._reload(loaded)
            raise

    async def _reload(self, rows: Sequence[Any]) -> None:
        """A rollback expires every row, and an async session cannot load one when an attribute is read."""
        self.session.expire_all()
        for row in rows:
            state = inspect(row)
            if state.persistent:
                await self.session.get(type(row), state.identity, populate_existing=True)

    def start_after_commit(self, work: WorkflowInput) -> None:
        self.to_start[work.id] = work

    def take_over(self, workflow_id: str) -> WorkflowInput | None:
        """The caller is that workflow, or will start it and wait for it, so nobody else need tell it."""
        self.to_wake.discard(workflow_id)
        return self.to_start.pop(workflow_id, None)

    async def all(self, query: Select[EntityT]) -> list[EntityT]:
        return list(await self.session.scalars(query))

    async def get(
        self,
        entity: type[EntityT],
        entity_id: str,
        *,
        merchant_id: str | None,
        lock: bool = False,
        field: str | None = None,
    ) -> EntityT:
        """Another merchant's row is not found. Only operators and workers pass no merchant."""
        if not entity.id_kind.matches(entity_id):
            raise NotFound(entity.noun, field=field)
        query = _by_id(entity, is_owned=merchant_id is not None, lock=lock)
        async with self.locking(entity_id) if lock else nullcontext():
            row: EntityT | None = await self.session.scalar(
                query, {"id": entity_id, "merchant_id": merchant_id}
            )
        if row is None:
            raise NotFound(entity.noun, field=field)
        return row


@cache
def _by_id(entity: type[Entity], *, is_owned: bool, lock: bool) -> Select[Any]:
    """Building a query costs more than running it."""
    query = select(entity).filter_by(id=bindparam("id"))
    query = query.filter_by(merchant_id=bindparam("merchant_id")) if is_owned else query
    return query.with_for_update(key_share=True).execution_options(populate_existing=True) if lock else query


def connection_url(settings: DatabaseSettings) -> URL:
    return make_url(settings.database_url.get_secret_value()).set(drivername="postgresql+psycopg")


class Database:
    def __init__(
        self, settings: Settings, dispatcher: Dispatcher | None, targets: Sequence["OutboxHandler"]
    ) -> None:
        """With no dispatcher, committed work waits for the relay."""
        self.settings = settings
        self.keys = KeyRing(settings.encryption_keys)
        self.secrets = Secrets(settings.secret_cache_lifetime)
        self.secrets.add_store(INSTALLATION_STORE, partial(read_installed_secret, self))
        self.files = Files(settings.storage)
        self.targets = {target.name: target for target in targets}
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
                # So that a server that has vanished from the network is noticed in seconds.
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
    async def transaction(self, actor: Actor) -> AsyncIterator[UnitOfWork]:
        async with self._turn(), self._sessions(info={"actor": actor}) as session, session.begin():
            unit = UnitOfWork(
                session, actor, self.keys, self.secrets, self.settings, self.targets, self._lock_queues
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
                await storing.store_entries(self, actor, unit.journaled)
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
        for target in self.targets.values():
            await target.close()
        await self._engine.dispose()
        self._watchdog.close()


def _ms(seconds: float) -> int:
    return round(seconds * 1000)


def _session_settings(settings: Settings, scope: str) -> str:
    return _SESSION.format(
        scope=scope, lock_ms=_ms(settings.lock_timeout), statement_ms=_ms(settings.statement_timeout)
    )


def _prepare_connection(settings: Settings, connection: Any, record: Any) -> None:
    driver, cursor = connection.driver_connection, connection.cursor()
    cursor.execute("SELECT pg_backend_pid()")
    # A pooler such as PgBouncer gives a process id of its own making, and no session that lasts.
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
    """An idle connection has something to read only if the server has closed it. This saves a ping."""
    poll = polling.poll()
    poll.register(connection.driver_connection.fileno(), polling.POLLIN)
    if poll.poll(0):
        raise DisconnectionError


def _unavailable_if_dropped(context: ExceptionContext) -> None:
    """The driver files this under internal errors, though it is a lost connection like any other."""
    if isinstance(context.original_exception, IdleInTransactionSessionTimeout):
        raise OperationalError(context.statement, None, context.original_exception)
