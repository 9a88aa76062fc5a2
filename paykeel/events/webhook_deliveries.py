"""Webhook deliveries that a merchant reads or asks for. A delivery is an outbox entry for an endpoint."""

from datetime import datetime

from sqlalchemy import select

from paykeel.db.pages import ids_made_between
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.errors import Conflict, NotFound
from paykeel.domain.events import EventType, OutboxStatus
from paykeel.events.outbox.handler import handlers_by_name
from paykeel.events.outbox.requeue import requeue_entry, requeue_in_turn
from paykeel.events.publish import add_entry, concurrency_key, record_event
from paykeel.events.tables import Event, OutboxEntry, WebhookEndpoint, outbox_work
from paykeel.events.webhook_endpoints import get_endpoint, pending_event

WEBHOOK_TARGET = "webhook"
MAX_RECOVERED = 2000


class Recovered(View):
    count: int
    has_more: bool
    """One call queues at most 2,000 deliveries. If true, call again once those are delivered."""


async def get_delivery(unit: UnitOfWork, delivery_id: str) -> tuple[OutboxEntry, str]:
    """The entry, and its endpoint's id."""
    try:
        entry = await unit.get(OutboxEntry, delivery_id)
    except NotFound:
        entry = None
    if entry is None or entry.endpoint_id is None:
        raise NotFound("webhook delivery")
    return entry, entry.endpoint_id


async def send_test_event(unit: UnitOfWork, endpoint_id: str) -> OutboxEntry:
    """Sends a test event to this endpoint alone, whatever its event filter."""
    endpoint = _require_active(await get_endpoint(unit, endpoint_id, lock=True))
    event = await record_event(
        unit, unit.merchant_id, pending_event(endpoint, EventType.WEBHOOK_ENDPOINT_TEST)
    )
    entry = add_entry(unit, event, handlers_by_name(unit)[WEBHOOK_TARGET], endpoint.id)
    unit.start_after_commit(outbox_work(entry))
    return entry


async def redeliver(unit: UnitOfWork, delivery_id: str) -> OutboxEntry:
    _, endpoint_id = await get_delivery(unit, delivery_id)
    _require_active(await get_endpoint(unit, endpoint_id))
    return await requeue_entry(unit, delivery_id)


async def recover(unit: UnitOfWork, endpoint_id: str, since: datetime) -> Recovered:
    """Queues the deliveries that failed since `since`, and the events missed while it was disabled."""
    endpoint = _require_active(await get_endpoint(unit, endpoint_id))
    handler = handlers_by_name(unit)[WEBHOOK_TARGET]
    await unit.lock_name(concurrency_key(handler, unit.merchant_id, endpoint.id))

    own = select(OutboxEntry).filter_by(endpoint_id=endpoint.id)
    recent = (OutboxEntry.created_at >= since) | (OutboxEntry.finished_at >= since)
    failed = own.where(OutboxEntry.status.in_([OutboxStatus.FAILED, OutboxStatus.DEAD_LETTER]), recent)
    entries = await unit.all(failed.order_by(OutboxEntry.id).limit(MAX_RECOVERED))

    subscribed_types = [each for each in EventType if set(each.filters) & set(endpoint.event_types)]
    missed = select(Event).where(
        Event.merchant_id == unit.merchant_id,
        Event.created_at >= max(since, endpoint.created_at),
        *ids_made_between(Event, max(since, endpoint.created_at), None),
        Event.type.in_(subscribed_types),
        Event.type != EventType.WEBHOOK_ENDPOINT_TEST,
        Event.object_id != endpoint.id,
        ~own.where(OutboxEntry.event_id == Event.id).exists(),
    )
    for event in await unit.all(missed.order_by(Event.id).limit(MAX_RECOVERED - len(entries))):
        entries.append(add_entry(unit, event, handler, endpoint.id))

    await requeue_in_turn(unit, entries)
    unit.audit("webhook_endpoint.recovered", unit.merchant_id, endpoint.id, since=since, count=len(entries))
    return Recovered(count=len(entries), has_more=len(entries) == MAX_RECOVERED)


def _require_active(endpoint: WebhookEndpoint) -> WebhookEndpoint:
    if not endpoint.active:
        raise Conflict(
            "endpoint_disabled", "The endpoint is disabled. Set `active` to true first.", field="active"
        )
    return endpoint
