"""Lists of what is failing or running out of time."""

from fastapi import APIRouter, Response
from sqlalchemy import select

from api.pages.console.visits import HOME, PAGE_SIZE, ConsoleRoute, VisitDep, go_to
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
async def show_deliveries(visit: VisitDep) -> Response:
    status = (
        OutboxStatus.FAILED if visit.parameter("status") == OutboxStatus.FAILED else OutboxStatus.DEAD_LETTER
    )
    # Every entry that will be retried has a due time, and that column is indexed.
    conditions = [OutboxEntry.due_at.is_not(None)] if status is OutboxStatus.FAILED else []
    async with visit.transaction() as unit:
        entries = await visit.read_page(unit, OutboxEntry, *conditions, status=status)
    return visit.show("deliveries", status=status, entries=entries)


@router.post("/deliveries/{entry_id}/requeue")
async def requeue(visit: VisitDep, entry_id: str) -> Response:
    async with visit.transaction() as unit:
        await requeue_entry(unit, entry_id)
    return go_to(f"/records/{entry_id}")


@router.post("/deliveries/{entry_id}/discard")
async def discard(visit: VisitDep, entry_id: str) -> Response:
    async with visit.transaction() as unit:
        await discard_entry(unit, entry_id)
    return go_to("/deliveries")


@router.get("/provider_events")
async def show_failed_events(visit: VisitDep) -> Response:
    async with visit.transaction() as unit:
        return visit.show(
            "provider_events", events=await visit.read_page(unit, InboundEvent, status=InboundStatus.FAILED)
        )


@router.post("/provider_events/{event_id}/replay")
async def replay(visit: VisitDep, event_id: str) -> Response:
    async with visit.transaction() as unit:
        await replay_event(unit, event_id)
    return go_to(f"/records/{event_id}")


@router.get("/disputes")
async def show_disputes(visit: VisitDep) -> Response:
    """List open disputes, nearest deadline first."""
    query = (
        select(Dispute)
        .where(Dispute.closed_at.is_(None))
        .order_by(Dispute.respond_by.nulls_last(), Dispute.id)
    )
    async with visit.transaction() as unit:
        disputes = await read_rows(unit, query, _MAX_DISPUTES)
    visit.unreadable.extend(disputes.unreadable)
    return visit.show("disputes", disputes=disputes.rows, is_cut=disputes.next_cursor is not None)


@router.get("/dunning")
async def show_dunning(visit: VisitDep) -> Response:
    async with visit.transaction() as unit:
        subscriptions = await visit.read_page(unit, Subscription, status=SubscriptionStatus.PAST_DUE)
    return visit.show("dunning", subscriptions=subscriptions)
