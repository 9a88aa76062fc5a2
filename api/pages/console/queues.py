from fastapi import APIRouter, Response
from sqlalchemy import select

from api.pages.console.context import HOME, PAGE_SIZE, ConsoleDep, ConsoleRoute, go_to
from paykeel.billing.tables import Subscription
from paykeel.db.pages import read_rows
from paykeel.disputes.tables import Dispute
from paykeel.domain.billing import SubscriptionStatus
from paykeel.domain.events import InboundStatus, OutboxStatus
from paykeel.events.outbox.requeue import discard_entry, requeue_entry
from paykeel.events.tables import OutboxEntry
from paykeel.provider_events.replay import replay_event
from paykeel.provider_events.tables import InboundEvent

router = APIRouter(prefix=HOME, route_class=ConsoleRoute)

_MAX_DISPUTES = 10 * PAGE_SIZE


@router.get("/deliveries")
async def show_deliveries(console: ConsoleDep) -> Response:
    is_retrying = console.parameter("status") == OutboxStatus.FAILED
    status = OutboxStatus.FAILED if is_retrying else OutboxStatus.DEAD_LETTER
    # Every entry that will be retried has a due time, and that column is indexed.
    conditions = [OutboxEntry.due_at.is_not(None)] if is_retrying else []
    async with console.transaction() as unit:
        entries = await console.read_page(unit, OutboxEntry, *conditions, status=status)
    return console.show("deliveries", status=status, entries=entries)


@router.post("/deliveries/{entry_id}/requeue")
async def requeue(console: ConsoleDep, entry_id: str) -> Response:
    async with console.transaction() as unit:
        await requeue_entry(unit, entry_id)
    return go_to(f"/records/{entry_id}")


@router.post("/deliveries/{entry_id}/discard")
async def discard(console: ConsoleDep, entry_id: str) -> Response:
    async with console.transaction() as unit:
        await discard_entry(unit, entry_id)
    return go_to("/deliveries")


@router.get("/provider_events")
async def show_failed_events(console: ConsoleDep) -> Response:
    async with console.transaction() as unit:
        return console.show(
            "provider_events", events=await console.read_page(unit, InboundEvent, status=InboundStatus.FAILED)
        )


@router.post("/provider_events/{event_id}/replay")
async def replay(console: ConsoleDep, event_id: str) -> Response:
    async with console.transaction() as unit:
        await replay_event(unit, event_id)
    return go_to(f"/records/{event_id}")


@router.get("/disputes")
async def show_disputes(console: ConsoleDep) -> Response:
    """List open disputes, nearest deadline first."""
    query = select(Dispute).filter_by(closed_at=None).order_by(Dispute.respond_by.nulls_last(), Dispute.id)
    async with console.transaction() as unit:
        disputes = await read_rows(unit, query, _MAX_DISPUTES)
    console.unreadable.extend(disputes.unreadable)
    return console.show("disputes", disputes=disputes.rows, is_cut=disputes.next_cursor is not None)


@router.get("/dunning")
async def show_dunning(console: ConsoleDep) -> Response:
    async with console.transaction() as unit:
        subscriptions = await console.read_page(unit, Subscription, status=SubscriptionStatus.PAST_DUE)
    return console.show("dunning", subscriptions=subscriptions)
