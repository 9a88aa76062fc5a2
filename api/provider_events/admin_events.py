from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Fields, MerchantId, Moment, NoFields, PaymentId
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from api.provider_events.views import InboundEvent
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import InboundStatus
from paykeel.provider_events import tables
from paykeel.provider_events.replay import replay_event, replay_range

router = APIRouter(prefix="/admin/inbound_events", tags=["Admin: inbound events"], route_class=JsonRoute)


class InboundEventListing(Listing):
    merchant_id: MerchantId | None = None
    connector_account_id: AccountId | None = None
    payment_id: PaymentId | None = None
    status: InboundStatus | None = None
    type: str | None = None


class ReplayRange(Fields):
    connector_account_id: str
    since: Moment
    until: Moment | None = None
    """By default, now."""
    status: InboundStatus | None = None


class Replayed(View):
    count: int


@router.get("")
async def list_inbound_events(
    operator: Operator, query: Annotated[InboundEventListing, Query()]
) -> Page[InboundEvent]:
    return await read_list(operator, tables.InboundEvent, query, InboundEvent)


@router.post("/replay", response_model=Replayed)
async def replay_inbound_events(operator: Operator, post: PostDep, body: ReplayRange) -> Response:
    """Replays one account's events that were received in a time range. No effect is repeated."""

    async def change(unit: UnitOfWork) -> Replayed:
        account_id = body.connector_account_id
        return Replayed(count=await replay_range(unit, account_id, body.since, body.until, body.status))

    return await post.once(operator, body, change)


@router.get("/{event_id}")
async def get_inbound_event(operator: Operator, event_id: str) -> InboundEvent:
    return InboundEvent.model_validate(await operator.get(tables.InboundEvent, event_id))


@router.post("/{event_id}/replay", response_model=InboundEvent)
async def replay_inbound_event(
    operator: Operator, post: PostDep, event_id: str, body: NoFields = NoFields()
) -> Response:
    """Replays the event. No effect is repeated."""
    return await post.once(operator, body, lambda unit: replay_event(unit, event_id))
