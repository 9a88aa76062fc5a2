"""Requeues or discards outbox entries."""

from collections.abc import Sequence

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict
from paykeel.domain.events import OutboxStatus
from paykeel.events.outbox.concurrency import lock_entry, start_next, wait_for_turn
from paykeel.events.outbox.handler import handlers_by_name
from paykeel.events.tables import OutboxEntry, outbox_work
from paykeel.runtime.clock import now


async def requeue_entry(unit: UnitOfWork, entry_id: str) -> OutboxEntry:
    """Makes the entry due now, with a full set of retries."""
    entry = await lock_entry(unit, entry_id)
    if entry.status is OutboxStatus.PROCESSING:
        raise Conflict("wrong_status", "A try is under way. Wait for its result.", field="status")
    handler = handlers_by_name(unit)[entry.target]
    if entry.status is OutboxStatus.COMPLETED and handler.is_stateful and handler.needs_order:
        raise Conflict(
            "wrong_status", "It is completed, and running it again would be out of order.", field="status"
        )
    unit.audit("outbox_entry.requeued", entry.merchant_id, entry.id, status=entry.status, tries=entry.tries)
    _reset(unit, entry)
    unit.start_after_commit(outbox_work(entry))
    return entry


async def requeue_in_turn(unit: UnitOfWork, entries: Sequence[OutboxEntry]) -> None:
    """Requeues entries with one concurrency key, which the caller has locked. Starts as many as
    have slots."""
    for entry in entries:
        _reset(unit, entry)
        wait_for_turn(entry)
    if entries:
        await start_next(unit, entries[0].lane, handlers_by_name(unit)[entries[0].target].concurrency)


async def discard_entry(unit: UnitOfWork, entry_id: str) -> OutboxEntry:
    """Gives up a dead letter for good, so that a stateful handler can go on to later entries."""
    entry = await lock_entry(unit, entry_id)
    if entry.status is not OutboxStatus.DEAD_LETTER:
        raise Conflict(
            "wrong_status", f"It is {entry.status}. Only a dead letter can be discarded.", field="status"
        )
    unit.audit("outbox_entry.discarded", entry.merchant_id, entry.id, last_error=entry.last_error)
    entry.status, entry.last_error = OutboxStatus.COMPLETED, "discarded"
    await start_next(unit, entry.lane)
    return entry


def _reset(unit: UnitOfWork, entry: OutboxEntry) -> None:
    entry.status, entry.failures, entry.waiting = OutboxStatus.PENDING, 0, False
    entry.max_failures = len(handlers_by_name(unit)[entry.target].retry_schedule) + 1
    entry.due_at, entry.finished_at = now(), None
