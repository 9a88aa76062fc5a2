"""Records an event, and an outbox entry for each handler that wants it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import EventType, OutboxStatus
from paykeel.events import views
from paykeel.events.outbox.handler import OutboxHandler, handlers_by_name
from paykeel.events.tables import Event, OutboxEntry, outbox_work
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.runtime.clock import now

# Made once: pydantic would build the class again for each event.
_AnyEvent = views.Event[Any]


class EventSubject(Protocol):
    merchant_id: Any
    last_event_sequence: Any

    @property
    def id(self) -> str: ...


@dataclass(frozen=True)
class PendingEvent:
    type: EventType
    object_id: str
    sequence: int
    data: View
    payment_id: str | None = None


async def publish(unit: UnitOfWork, merchant_id: str, pending_events: Sequence[PendingEvent]) -> None:
    """Records the events. Hold the lock of their aggregate: the payment, or else the object itself."""
    for pending_event in pending_events:
        event = await record_event(unit, merchant_id, pending_event)
        for handler in handlers_by_name(unit).values():
            if not handler.concerns(pending_event.type, pending_event.data):
                continue
            for endpoint_id in await handler.destinations(unit, merchant_id, event.type):
                entry = add_entry(unit, event, handler, endpoint_id, handler.aggregate_of(pending_event.data))
                unit.start_after_commit(outbox_work(entry))


async def emit(
    unit: UnitOfWork, row: EventSubject, event: EventType, view: type[View], least_sequence: int = 0
) -> None:
    """Publishes one event about a row that the caller has locked."""
    row.last_event_sequence = max(row.last_event_sequence + 1, least_sequence)
    pending_event = PendingEvent(event, row.id, row.last_event_sequence, view.model_validate(row))
    await publish(unit, row.merchant_id, [pending_event])


async def record_event(unit: UnitOfWork, merchant_id: str, pending_event: PendingEvent) -> Event:
    event = Event(
        merchant_id=merchant_id,
        livemode=await _livemode_of(unit, merchant_id, pending_event.data),
        payment_id=pending_event.payment_id,
        object_id=pending_event.object_id,
        sequence=pending_event.sequence,
        type=pending_event.type,
    )
    body = _AnyEvent(
        id=event.id,
        type=event.type,
        livemode=event.livemode,
        timestamp=event.created_at,
        sequence=event.sequence,
        data=pending_event.data,
    )
    event.sealed_body = unit.keys.encrypt(body.model_dump_json())
    return unit.add(event)


async def _livemode_of(unit: UnitOfWork, merchant_id: str, data: View) -> bool:
    if (own := getattr(data, "livemode", None)) is not None:
        return bool(own)
    if account_id := getattr(data, "connector_account_id", None):
        return (await unit.session.get_one(ConnectorAccount, account_id)).livemode
    return (await unit.session.get_one(Merchant, merchant_id)).livemode


def add_entry(
    unit: UnitOfWork,
    event: Event,
    handler: OutboxHandler,
    endpoint_id: str | None,
    aggregate_id: str | None = None,
) -> OutboxEntry:
    aggregate_id = aggregate_id or event.payment_id or event.object_id
    entry = OutboxEntry(
        merchant_id=event.merchant_id,
        event_id=event.id,
        target=handler.name,
        endpoint_id=endpoint_id,
        aggregate_id=aggregate_id,
        lane=concurrency_key(handler, event.merchant_id, endpoint_id, aggregate_id),
        status=OutboxStatus.PENDING,
        max_failures=len(handler.retry_schedule) + 1,
        due_at=now(),
    )
    return unit.add(entry)


def concurrency_key(
    handler: OutboxHandler, merchant_id: str, endpoint_id: str | None, aggregate_id: str | None = None
) -> str:
    destination = f"{handler.name}/{endpoint_id or merchant_id}"
    return f"{destination}/{aggregate_id}" if handler.is_stateful else destination
