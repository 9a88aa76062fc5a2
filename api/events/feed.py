"""The event feed, and the OpenAPI description of the same events as webhooks."""

import json
from functools import reduce
from operator import or_
from typing import Annotated, Any, cast

from fastapi import APIRouter, Header, Query, Response
from pydantic import AfterValidator, Field, create_model

from api.http.auth import Merchant
from api.http.fields import refuse
from api.http.lists import Page, Paging
from paykeel.billing import views as billing
from paykeel.checkouts.views import Checkout
from paykeel.customers.views import PaymentMethod
from paykeel.db.pages import show_each
from paykeel.domain.events import EVENT_FILTERS, MEANINGS, EventType
from paykeel.events import tables
from paykeel.events.bodies import body_of
from paykeel.events.feed import read_feed
from paykeel.events.views import Event, WebhookEndpoint
from paykeel.payments import views
from paykeel.reconciliation.views import ReconciliationRun
from paykeel.retention.views import Erasure
from paykeel.usage.views import Meter

router = APIRouter(prefix="/v1/events", tags=["Events"])
webhooks = APIRouter(tags=["Webhooks"])


_VIEWS: dict[str, Any] = {
    "payment": views.Payment,
    "refund": views.Refund,
    "dispute": views.Dispute,
    "erasure": Erasure,
    "payment_method": PaymentMethod,
    "checkout": Checkout,
    "product": billing.Product,
    "price": billing.Price,
    "subscription": billing.Subscription,
    "invoice": billing.Invoice,
    "credit_note": billing.CreditNote,
    "coupon": billing.Coupon,
    "meter": Meter,
    "credit_grant": billing.CreditGrant,
    "tax_rate": billing.TaxRate,
    "balance_transaction": billing.BalanceTransaction,
    "entitlement": billing.Entitlement,
    "reconciliation": ReconciliationRun,
    "webhook_endpoint": WebhookEndpoint,
}
_BY_FAMILY = {
    family: create_model(
        f"{view.__name__}Event",
        __base__=cast("Any", Event)[view],
        __doc__="`data` is the object as it was then.",
    )
    for family, view in _VIEWS.items()
}
AnyEvent: Any = reduce(or_, _BY_FAMILY.values())


def _check_filter(text: str) -> str:
    if text not in EVENT_FILTERS:
        message = "This must be an event type, such as payment.succeeded, or a wildcard: payment.* or *"
        raise refuse("unknown_event_type", message)
    return text


EventFilter = Annotated[str, AfterValidator(_check_filter), Field(examples=["payment.*"])]


class Feed(Page[AnyEvent]):
    """Oldest first."""


class FeedQuery(Paging):
    cursor: str | None = None
    """The id of the last event that you processed."""
    type: EventFilter | None = None
    object_id: str | None = None
    """Only the events of this object."""
    livemode: bool | None = None
    """Only live events, or only test ones. By default, both."""


@router.get("", response_model=Feed)
async def list_events(merchant: Merchant, query: Annotated[FeedQuery, Query()]) -> Response:
    """Lists events, oldest first. Pass the id of the last event that you read as `cursor` next time. No event
    is missed, even if its transaction committed late."""
    async with merchant.transaction() as unit:
        page = await read_feed(
            unit,
            cursor=query.cursor,
            limit=query.limit,
            event_filter=query.type,
            object_id=query.object_id,
            livemode=query.livemode,
        )
    shown = show_each(page, lambda event: body_of(event, unit.keys))
    rest = f',"next_cursor":{json.dumps(shown.next_cursor)}'
    rest += f',"unreadable":{json.dumps(shown.unreadable)}' if shown.unreadable else ""
    return Response(f'{{"data":[{",".join(shown.rows)}]{rest}}}', media_type="application/json")


@router.get("/{event_id}", response_model=AnyEvent)
async def get_event(merchant: Merchant, event_id: str) -> Response:
    async with merchant.transaction() as unit:
        event = await unit.get(tables.Event, event_id)
    return Response(body_of(event, unit.keys), media_type="application/json")


def _describe_webhook(event: EventType) -> None:
    def receive(
        body: Any,
        webhook_id: Annotated[str, Header(description="The event's id. It is the same on every attempt.")],
        webhook_timestamp: Annotated[
            int, Header(description="When this attempt was signed, in Unix seconds.")
        ],
        webhook_signature: Annotated[str, Header(description="By the Standard Webhooks specification.")],
    ) -> None:
        """A stub for the merchant's handler. Only its signature is used, for OpenAPI."""

    receive.__annotations__["body"] = _BY_FAMILY[event.family]
    name = event.value.replace(".", "_")
    webhooks.post(event.value, name=f"on_{name}", summary=event.value, description=MEANINGS[event])(receive)


for _event in EventType:
    _describe_webhook(_event)
