"""The unit of work: one database transaction, in which every change is made."""

from collections.abc import AsyncIterator, Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, asynccontextmanager, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cache
from typing import Any, cast

from psycopg.errors import QueryCanceled
from pydantic_core import to_jsonable_python
from sqlalchemy import Select, bindparam, func, inspect, select, text
from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import AsyncSession
from sqlalchemy.orm.util import identity_key

from paykeel.db.audit import Actor, audit_entry
from paykeel.db.lock_queues import LockQueues
from paykeel.db.ports import Port
from paykeel.db.rows import BelongsToMerchant, Entity, EntityT
from paykeel.db.tenancy import ALL_MERCHANTS, TenantScope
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
    fails_alone = str(getattr(cause, "sqlstate", "")).startswith(("40", "54", "55"))
    return isinstance(error, UNAVAILABLE) and not (fails_alone or isinstance(cause, QueryCanceled))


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
    # These two belong to the keyed request that this unit of work carries out.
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
    # The names that `locking` has passed, and the ids of the rows that `get` has locked.
    _locked: set[str] = field(default_factory=set)
    _locked_rows: set[str] = field(default_factory=set)

    @property
    def scope(self) -> TenantScope:
        scope: TenantScope = self.session.info["scope"]
        return scope

    @property
    def merchant_id(self) -> str:
        return self.scope.require_merchant()

    def restrict_to(self, merchant_id: str) -> None:
        """Limits the rest of the transaction to one merchant. It never changes from one to another."""
        if self.scope.merchant_id not in (None, merchant_id):
            raise RuntimeError("The unit of work is another merchant's.")
        if self.scope.is_undecided:
            # In place, since the caller's later transactions share this scope.
            self.scope.merchant_id = merchant_id
        elif self.scope.is_all_merchants:
            self.session.info["scope"] = TenantScope(merchant_id)

    @contextmanager
    def scoped_to(self, merchant_id: str) -> Iterator[None]:
        """Like `restrict_to`, but only within the block. A job for all merchants handles each row in one."""
        with self._using(self.scope):
            self.restrict_to(merchant_id)
            yield

    def across_merchants(self) -> AbstractContextManager[None]:
        """Lifts the scope within the block, for example to check that a value is unique in the install."""
        return self._using(ALL_MERCHANTS)

    @contextmanager
    def _using(self, scope: TenantScope) -> Iterator[None]:
        outer, self.session.info["scope"] = self.scope, scope
        try:
            yield
        finally:
            self.session.info["scope"] = outer

    def add(self, row: EntityT) -> EntityT:
        owner = row.merchant_id if isinstance(row, BelongsToMerchant) else None
        if owner and self.scope.merchant_id not in (None, owner):
            raise RuntimeError(f"This {row.noun} is another merchant's.")
        self.session.add(row)
        return row

    def audit(self, action: str, merchant_id: str | None, entity_id: str, **details: object) -> None:
        """Audits an action that changes no audited column. The flush audits those that do."""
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
        """Removes the timeout for the rest of the transaction, for a job that reads whole tables."""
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
        locked = set(self._locked), set(self._locked_rows)
        try:
            async with self.session.begin_nested():
                yield
                await self.session.flush()
                await self.session.execute(_CHECK_DEFERRED)
        except Exception as error:
            self.to_start, self.to_wake, self.to_count, self.awaited = queued
            # Rolling back to a savepoint releases the locks that were taken after it.
            self._locked, self._locked_rows = locked
            if not is_outage(error):
                with self.across_merchants():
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

    def unschedule(self, workflow_id: str) -> WorkflowInput | None:
        """Stops the commit from starting or waking this workflow, and returns its input if it was to start.

        Call it from that workflow's own activity, or to start the workflow yourself and wait for it.
        """
        self.to_wake.discard(workflow_id)
        return self.to_start.pop(workflow_id, None)

    async def all(self, query: Select[EntityT]) -> list[EntityT]:
        return list(await self.session.scalars(query))

    async def get(
        self, entity: type[EntityT], entity_id: str, *, lock: bool = False, field: str | None = None
    ) -> EntityT:
        """Raises NotFound, with `field`, if there is no such row, or it is another merchant's.

        Locking reloads the row, since it may have changed while the lock was awaited.
        """
        if not entity.id_kind.matches(entity_id):
            raise NotFound(entity.noun, field=field)
        loaded = self.session.identity_map.get(identity_key(entity, entity_id)) if lock else None
        if loaded is not None and entity_id in self._locked_rows:
            return loaded
        if loaded is not None and self.session.is_modified(loaded):
            raise RuntimeError(f"Locking {entity_id} would drop its unwritten changes. Lock it first.")
        async with self.locking(entity_id) if lock else nullcontext():
            found = await self.find(_by_id(entity, lock=lock), {"id": entity_id})
        if found is None:
            raise NotFound(entity.noun, field=field)
        if lock:
            self._locked_rows.add(entity_id)
        return cast("EntityT", found[0])

    async def find(self, query: Select[*tuple[Any, ...]], parameters: Mapping[str, Any] | None = None) -> Any:
        """Returns the first result, or None. An undecided scope takes the merchant of its first entity."""
        with self.across_merchants() if self.scope.is_undecided else nullcontext():
            found = (await self.session.execute(query, parameters)).first()
        if found and isinstance(found[0], BelongsToMerchant) and self.scope.is_undecided:
            self.restrict_to(found[0].merchant_id)
        return found


@cache
def _by_id(entity: type[Entity], *, lock: bool) -> Select[Any]:
    """Cached, because building a query costs more than running it."""
    query = select(entity).filter_by(id=bindparam("id"))
    return query.with_for_update(key_share=True).execution_options(populate_existing=True) if lock else query


def milliseconds(seconds: float) -> int:
    return round(seconds * 1000)
