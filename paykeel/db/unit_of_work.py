"""The unit of work: one database transaction, in which every change is made."""

from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cache
from typing import Any, cast

from psycopg.errors import QueryCanceled
from pydantic_core import to_jsonable_python
from sqlalchemy import Select, bindparam, func, inspect, select, text
from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import AsyncSession

from paykeel.db.audit import Actor, audit_entry
from paykeel.db.lock_queues import LockQueues
from paykeel.db.ports import Port
from paykeel.db.rows import Entity, EntityT
from paykeel.db.watchdog import WatchedConnection
from paykeel.domain.errors import NotFound
from paykeel.domain.progress import WorkflowInput
from paykeel.integrations.secrets import Secrets
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import Settings

# What is raised when PostgreSQL is down or out of reach, as opposed to refusing a statement.
UNAVAILABLE = (OperationalError, InterfaceError, PoolTimeout)


# Every deferrable constraint is initially deferred, so this checks them and leaves their mode as it was.
_CHECK_DEFERRED = text("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")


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
    ports: Sequence[Port]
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
                    text(f"SET LOCAL lock_timeout = {milliseconds(self.settings.lock_timeout)}")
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


def milliseconds(seconds: float) -> int:
    return round(seconds * 1000)
