"""Limits how many outbox entries with one concurrency key (the column `lane`) run at once.

An entry that finds no free slot waits without a workflow. Each entry that finishes starts the next.
"""

from sqlalchemy import func, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import OutboxStatus
from paykeel.events.outbox.handler import handlers_by_name
from paykeel.events.tables import OutboxEntry, outbox_work
from paykeel.runtime.clock import after, now
from paykeel.runtime.settings import HOUR

# A waiting entry is started when a slot frees up. This due time is only a fallback.
WAITING_RECHECK = HOUR


async def lock_entry(unit: UnitOfWork, entry_id: str) -> OutboxEntry:
    """Locks the concurrency key and then the entry. Always take them in that order."""
    entry = await unit.get(OutboxEntry, entry_id)
    await unit.lock_name(entry.lane)
    return await unit.get(OutboxEntry, entry_id, lock=True)


async def has_free_slot(unit: UnitOfWork, entry: OutboxEntry) -> bool:
    handler = handlers_by_name(unit)[entry.target]
    others = select(func.count()).where(OutboxEntry.lane == entry.lane, OutboxEntry.id != entry.id)
    if handler.is_stateful:
        # A dead letter counts as unfinished: running what follows it would be running out of order.
        is_ahead = (OutboxEntry.position < entry.position) & (OutboxEntry.status != OutboxStatus.COMPLETED)
        # A later entry can be running already, if it committed first.
        is_running = OutboxEntry.status == OutboxStatus.PROCESSING
        in_the_way = is_ahead | is_running if handler.needs_order else is_running
        return not await unit.session.scalar(others.where(in_the_way))
    running = others.where(OutboxEntry.status == OutboxStatus.PROCESSING, OutboxEntry.due_at > now())
    return (await unit.session.scalar(running) or 0) < handler.concurrency


def wait_for_turn(entry: OutboxEntry) -> None:
    entry.waiting, entry.due_at = True, after(WAITING_RECHECK)


async def start_next(unit: UnitOfWork, lane: str, count: int = 1) -> None:
    await unit.session.flush()
    waiting = select(OutboxEntry).where(OutboxEntry.lane == lane, OutboxEntry.waiting)
    for entry in await unit.all(waiting.order_by(OutboxEntry.position).limit(count)):
        entry.waiting, entry.due_at = False, now()
        unit.start_after_commit(outbox_work(entry))
