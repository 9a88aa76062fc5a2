"""Claims and records each attempt to deliver an outbox entry."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import structlog
from cryptography.fernet import InvalidToken
from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import jittered, nth_or_last_wait
from paykeel.domain.events import OutboxStatus
from paykeel.domain.progress import AttemptResult
from paykeel.events.bodies import body_of
from paykeel.events.outbox.concurrency import has_free_slot, lock_entry, start_next, wait_for_turn
from paykeel.events.outbox.handler import HandlerResult, Job, handlers_by_name
from paykeel.events.tables import Event, OutboxEntry, OutboxTry
from paykeel.runtime.clock import after, now, seconds_until
from paykeel.runtime.settings import DAY

log = structlog.get_logger()

# An attempt holds its slot for this many seconds longer than it may run.
_LEASE_MARGIN = 5
_MAX_RETRY_AFTER = DAY
_UNREADABLE = "event_unreadable"


@dataclass(frozen=True)
class Lease:
    job: Job
    # The attempt must be over by this time.
    ends_at: datetime


async def claim(unit: UnitOfWork, entry_id: str) -> Lease | AttemptResult:
    entry = await lock_entry(unit, entry_id)
    if entry.due_at is None:
        return _result_of(entry)
    handler = handlers_by_name(unit)[entry.target]
    was_interrupted = entry.status is OutboxStatus.PROCESSING
    # After a crash, a stateless handler is retried at once. A stateful one waits for the lease to end.
    if entry.due_at > now() and not entry.waiting and (handler.is_stateful or not was_interrupted):
        return _result_of(entry)
    if was_interrupted:
        (await unit.session.get_one(OutboxTry, (entry.id, entry.tries))).error = "interrupted"
        entry.status, entry.last_error = OutboxStatus.FAILED, "interrupted"
    if not await has_free_slot(unit, entry):
        wait_for_turn(entry)
        return _result_of(entry)

    entry.status, entry.waiting, entry.tries = OutboxStatus.PROCESSING, False, entry.tries + 1
    entry.due_at = after(handler.timeout + _LEASE_MARGIN)
    attempt = OutboxTry(
        merchant_id=entry.merchant_id, entry_id=entry.id, number=entry.tries, started_at=now()
    )
    unit.session.add(attempt)
    try:
        body = body_of(await unit.get(Event, entry.event_id), unit.keys).encode()
    except (InvalidToken, LookupError) as error:
        # No key decrypts it, or its type is one that this version does not know.
        log.error("event cannot be read", event_id=entry.event_id, cause=type(error).__name__)
        # This is not the destination's fault, so the handler is not told, and no endpoint is disabled.
        attempt.error, attempt.duration_ms = _UNREADABLE, 0
        _conclude(unit, entry, HandlerResult(_UNREADABLE, is_permanent=True))
        await start_next(unit, entry.lane)
        return _result_of(entry)
    job = Job(
        entry_id=entry.id,
        number=entry.tries,
        target=entry.target,
        merchant_id=entry.merchant_id,
        endpoint_id=entry.endpoint_id,
        aggregate_id=entry.aggregate_id,
        event_id=entry.event_id,
        body=body,
    )
    return Lease(job, after(handler.timeout + 1))


async def record(unit: UnitOfWork, job: Job, result: HandlerResult, duration: float) -> AttemptResult:
    entry = await lock_entry(unit, job.entry_id)
    attempt = await unit.session.get_one(OutboxTry, (entry.id, job.number))
    attempt.http_status, attempt.error, attempt.excerpt = result.http_status, result.error, result.excerpt
    attempt.duration_ms = round(duration * 1000)
    # Otherwise this attempt was presumed lost, and a later attempt decides the entry's status.
    if entry.status is OutboxStatus.PROCESSING and entry.tries == job.number:
        await handlers_by_name(unit)[entry.target].note_result(unit, job, result)
        _conclude(unit, entry, result)
        await start_next(unit, entry.lane)
    return _result_of(entry)


async def tries_of(unit: UnitOfWork, entries: Sequence[OutboxEntry]) -> dict[str, list[OutboxTry]]:
    tries: dict[str, list[OutboxTry]] = {entry.id: [] for entry in entries}
    query = select(OutboxTry).where(OutboxTry.entry_id.in_(tries)).order_by(OutboxTry.number)
    for each in await unit.session.scalars(query):
        tries[each.entry_id].append(each)
    return tries


def _conclude(unit: UnitOfWork, entry: OutboxEntry, result: HandlerResult) -> None:
    entry.last_error = result.error
    if result.error is None:
        entry.status, entry.due_at, entry.finished_at = OutboxStatus.COMPLETED, None, now()
        return
    entry.failures += 1
    if result.is_permanent or entry.failures >= entry.max_failures:
        entry.status, entry.due_at, entry.finished_at = OutboxStatus.DEAD_LETTER, None, now()
        return
    schedule = handlers_by_name(unit)[entry.target].retry_schedule
    wait = jittered(nth_or_last_wait(schedule, entry.failures - 1), random.random())
    entry.status = OutboxStatus.FAILED
    entry.due_at = after(max(wait, min(result.retry_after or 0, _MAX_RETRY_AFTER)))


def _result_of(entry: OutboxEntry) -> AttemptResult:
    due_in = seconds_until(entry.due_at) if entry.due_at else None
    return AttemptResult(
        entry.status, entry.tries, due_in, "waiting_for_turn" if entry.waiting else entry.last_error
    )
