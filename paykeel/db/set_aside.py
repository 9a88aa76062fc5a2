"""Keeps one bad row from stopping a batch.

A row that a job cannot load or process is listed in `set_aside_rows`, and the job goes on with the rest. The
job skips a listed row until its retry time, and removes it once it succeeds or is no longer due. Metrics and
`doctor` report whatever is listed.

A new batch job needs only `sweep`.
"""

from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Sequence
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Generic, TypeVar
from uuid import UUID

import structlog
from sqlalchemy import ColumnElement, Select, delete, func, select

from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.rows import BelongsToMerchant, Entity, EntityT
from paykeel.db.tables import SetAsideRow
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork, is_outage
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.ids import IdKind, key_of
from paykeel.runtime.clock import after, now

log = structlog.get_logger()

T = TypeVar("T")

# The prefix of the job name for a failing activity. The listed row is the one that its workflow is for.
ACTIVITY = "activity/"


@dataclass(frozen=True)
class Batch(Generic[T]):
    # The ids of all rows that were taken, including those that failed.
    ids: list[str]
    # What the handler returned, for those that did not fail.
    results: list[T]


async def sweep(
    unit: UnitOfWork,
    job: str,
    due: Select[EntityT],
    handle: Callable[[EntityT], Awaitable[T]],
    *,
    limit: int | None,
    within: Sequence[ColumnElement[bool]] = (),
    lock: bool = True,
) -> Batch[T]:
    """Handles a batch of the rows that `due` selects, and sets aside those that fail.

    `due` selects all that the job still has to do. Conditions that only narrow this batch, such as a cursor,
    go in `within`. With `lock`, the rows are locked, and those that somebody else has locked are skipped.
    `handle` can run twice for a row, so it must change nothing outside the unit of work.
    """
    entity = entity_of(due)
    batch = (await ready(unit, job, due)).where(*within).with_only_columns(entity.id).limit(limit)
    batch = batch.with_for_update(key_share=True, skip_locked=True, of=entity) if lock else batch
    ids = list(await unit.session.scalars(batch))
    return Batch(ids, await handle_each(unit, job, entity, ids, handle))


async def ready(unit: UnitOfWork, job: str, due: Select[EntityT]) -> Select[EntityT]:
    """Returns `due` without the rows that wait for a retry, and unlists those that are no longer due."""
    entity = entity_of(due)
    is_due = due.order_by(None).where(entity.id == SetAsideRow.row_key).correlate(SetAsideRow).exists()
    stale = delete(SetAsideRow).where(SetAsideRow.job == job, SetAsideRow.retry_at <= now(), ~is_due)
    # The list is shared. In one merchant's scope, every other merchant's row would seem no longer due.
    with unit.across_merchants():
        await unit.session.execute(stale.execution_options(synchronize_session=False))
    return due.where(~is_backing_off(job, entity))


def is_backing_off(job: str, entity: type[Entity]) -> ColumnElement[bool]:
    """A condition that matches rows awaiting a retry by this job, or by their own workflow's activity."""
    waiting = select(SetAsideRow.row_key).where(
        (SetAsideRow.job == job) | SetAsideRow.job.startswith(ACTIVITY),
        SetAsideRow.retry_at > func.now(),
        SetAsideRow.row_key.is_not(None),
    )
    return entity.id.in_(waiting.correlate(None))


def is_listed(job: str, entity: type[Entity]) -> ColumnElement[bool]:
    listed = select(SetAsideRow.row_key).where(SetAsideRow.job == job, SetAsideRow.row_key.is_not(None))
    return entity.id.in_(listed.correlate(None))


async def handle_each(
    unit: UnitOfWork,
    job: str,
    entity: type[EntityT],
    ids: Sequence[str],
    handle: Callable[[EntityT], Awaitable[T]],
) -> list[T]:
    """Loads and handles the rows in the order of `ids`, and sets aside those that fail at either step."""

    async def handle_in_scope(row: EntityT) -> T:
        with unit.scoped_to(row.merchant_id) if isinstance(row, BelongsToMerchant) else nullcontext():
            return await handle(row)

    async def load_and_handle(chosen: Sequence[str]) -> list[T]:
        query = select(entity).where(entity.id.in_(chosen)).execution_options(populate_existing=True)
        rows = {row.id: row for row in await unit.all(query)}
        return [await handle_in_scope(rows[each]) for each in chosen if each in rows]

    return [result for results in await isolate(unit, job, ids, load_and_handle) for result in results]


async def isolate(
    unit: UnitOfWork, job: str, ids: Sequence[str], work: Callable[[Sequence[str]], Awaitable[T]]
) -> list[T]:
    """Runs `work` on all the ids in one savepoint or, if that fails, on each id in a savepoint of its own.

    Returns the result of each run that succeeded. A database outage is no row's fault, and is raised.
    """
    if not ids:
        return []
    try:
        async with unit.savepoint():
            result = await work(ids)
    except Exception as error:
        if is_outage(error):
            raise
        if len(ids) == 1:
            await record(unit, job, ids[0], error)
            return []
    else:
        await clear(unit, job, ids)
        return [result]
    return [result for each in ids for result in await isolate(unit, job, [each], work)]


@asynccontextmanager
async def on_failure(
    database: Database, actor: Actor, job: str, row_id: str, *, unless: tuple[type[Exception], ...] = ()
) -> AsyncIterator[None]:
    """Sets the row aside if the block fails. It is for work that takes several transactions, or a call.

    Errors of the database, and those in `unless`, are raised. The caller calls `clear` after a success.
    """
    try:
        yield
    except Exception as error:
        if isinstance(error, (*UNAVAILABLE, *unless)):
            raise
        async with database.transaction(actor) as unit:
            await record(unit, job, row_id, error)


async def record(
    unit: UnitOfWork,
    job: str,
    row_id: str,
    error: Exception,
    *,
    expires_after: float | None = None,
    is_expected: bool = False,
) -> float:
    """Lists the row, or counts another failure of it. Returns the seconds until its retry.

    `is_expected` marks a row that only has to wait, so that it is not logged as an error.
    """
    await unit.lock_name(f"set_aside/{job}/{row_id}")
    entry = await unit.session.get(SetAsideRow, (job, row_id), with_for_update=True, populate_existing=True)
    if entry is None:
        entry = SetAsideRow(job=job, row_id=row_id, row_key=_key_of(row_id), failures=0, created_at=now())
        unit.session.add(entry)
    wait = nth_or_last_wait(unit.settings.set_aside_retry_schedule, entry.failures)
    entry.error, entry.failures = type(error).__name__, entry.failures + 1
    entry.failed_at, entry.retry_at = now(), after(wait)
    entry.expires_at = entry.retry_at + timedelta(seconds=expires_after) if expires_after else None
    await unit.session.flush()
    if is_expected or isinstance(error, UNAVAILABLE):
        log.warning(
            "row set aside", job=job, row_id=row_id, cause=type(getattr(error, "orig", error)).__name__
        )
    elif not job.startswith(ACTIVITY):
        log.error("row set aside", job=job, row_id=row_id, failures=entry.failures, exc_info=error)
    return wait


async def clear(unit: UnitOfWork, job: str, ids: Collection[str]) -> None:
    await _delete(unit, SetAsideRow.job == job, SetAsideRow.row_id.in_(ids))


async def clear_expired(unit: UnitOfWork) -> None:
    await _delete(unit, SetAsideRow.expires_at < now())


def of_account(account_id: str, name: str | None) -> str:
    """The row id for something in a pass over one account, such as a provider's record."""
    return f"{account_id}/{name or 'unnamed'}"[:300]


async def end_pass(unit: UnitOfWork, job: str, account_id: str, began_at: datetime) -> bool:
    """Removes the account's rows that did not fail again in this pass. Returns whether any did fail."""
    await _delete(unit, *_in_pass(job, account_id), SetAsideRow.failed_at < began_at)
    return bool(
        await unit.session.scalar(select(select(SetAsideRow).where(*_in_pass(job, account_id)).exists()))
    )


async def is_pass_waiting(unit: UnitOfWork, job: str, account_id: str) -> bool:
    waiting = select(SetAsideRow).where(*_in_pass(job, account_id), SetAsideRow.retry_at > now())
    return bool(await unit.session.scalar(select(waiting.exists())))


def entity_of(query: Select[Any]) -> Any:
    """The mapped class that a query selects, or selects a column of."""
    return query.column_descriptions[0]["entity"]


def _in_pass(job: str, account_id: str) -> tuple[ColumnElement[bool], ...]:
    return SetAsideRow.job == job, SetAsideRow.row_id.startswith(f"{account_id}/", autoescape=True)


async def _delete(unit: UnitOfWork, *conditions: ColumnElement[bool]) -> None:
    chosen = delete(SetAsideRow).where(*conditions)
    await unit.session.execute(chosen.execution_options(synchronize_session=False))


def _key_of(row_id: str) -> UUID | None:
    return key_of(row_id) if any(kind.matches(row_id) for kind in IdKind) else None
