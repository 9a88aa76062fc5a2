"""Retries provider events that matched no payment, once a payment gets the reference that they name."""

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import InboundStatus
from paykeel.provider_events.tables import InboundEvent, inbound_work
from paykeel.runtime.clock import now


async def retry_events_awaiting(unit: UnitOfWork, account_id: str, reference: str) -> None:
    awaiting = select(InboundEvent).filter_by(connector_account_id=account_id, awaited_reference=reference)
    awaiting = awaiting.where(InboundEvent.payload.is_not(None))
    # Skip locked events: their workflows are running, and may be waiting for this payment's lock.
    for event in await unit.all(awaiting.with_for_update(key_share=True, skip_locked=True)):
        event.status, event.due_at, event.finished_at = InboundStatus.RECEIVED, now(), None
        unit.start_after_commit(inbound_work(event))
