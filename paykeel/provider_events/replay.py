"""Pauses, resumes and replays provider events. Replay is safe, because applying an event is idempotent."""

from datetime import datetime

from sqlalchemy import ColumnElement, func, select, update

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import InboundStatus
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_events.tables import InboundEvent, inbound_work
from paykeel.runtime.clock import after, now


async def release_held_events(unit: UnitOfWork, account_id: str) -> None:
    """Make the events due that were held while the account was paused. The caller holds its lock."""
    await _hand_to_relay(
        unit, InboundEvent.connector_account_id == account_id, InboundEvent.due_at.is_not(None)
    )


async def replay_event(unit: UnitOfWork, event_id: str) -> InboundEvent:
    event = await unit.get(InboundEvent, event_id, lock=True)
    if event.payload is None:
        raise Conflict("payload_purged", "Its payload is no longer kept. Reconcile the account instead.")
    unit.audit("inbound_event.replayed", event.merchant_id, event.id, status=event.status, error=event.error)
    event.status, event.tries, event.due_at, event.finished_at = InboundStatus.RECEIVED, 0, now(), None
    unit.start_after_commit(inbound_work(event))
    return event


async def replay_range(
    unit: UnitOfWork, account_id: str, since: datetime, until: datetime | None, status: InboundStatus | None
) -> int:
    account = await unit.get(ConnectorAccount, account_id, field="connector_account_id")
    if since > (until or now()):
        message = "The span ends before it starts. With no `until`, it ends now."
        raise InvalidInput("invalid_field", message, field="until" if until else "since")
    until = until or now()
    chosen = [InboundEvent.connector_account_id == account.id, InboundEvent.created_at.between(since, until)]
    count = await _hand_to_relay(unit, *chosen, *([InboundEvent.status == status] if status else []))
    details = {"since": since, "until": until, "status": status, "count": count}
    unit.audit("inbound_event.replayed", account.merchant_id, account.id, **details)
    return count


async def _hand_to_relay(unit: UnitOfWork, *conditions: ColumnElement[bool]) -> int:
    """Mark the events overdue, so that the relay starts them in batches. There may be millions."""
    overdue = after(-unit.settings.relay_grace)
    change = update(InboundEvent).where(InboundEvent.payload.is_not(None), *conditions)
    change = change.values(
        status=InboundStatus.RECEIVED, tries=0, due_at=overdue, revived_at=None, finished_at=None
    )
    changed = change.returning(InboundEvent.id).cte()
    return await unit.session.scalar(select(func.count()).select_from(changed)) or 0
