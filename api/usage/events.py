from typing import Annotated, Any, Literal, NotRequired

from fastapi import APIRouter, Response
from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Moment
from api.http.idempotency import PostDep
from paykeel.billing.usage import thresholds
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.usage import MOST_EVENTS
from paykeel.usage.ingest import store_events

router = APIRouter(prefix="/v1/usage", tags=["Usage"], route_class=JsonRoute)


# A dictionary, since a thousand of these take a fraction of the time that models do to validate.
@with_config(ConfigDict(extra="forbid", use_attribute_docstrings=True))
class NewUsageEvent(TypedDict):
    id: Annotated[str, Field(min_length=1, max_length=200)]
    """Your own id. An event that is sent again under it counts once."""
    customer_id: str
    event_name: str
    value: NotRequired[Annotated[Any, Field(json_schema_extra={"type": ["integer", "string", "null"]})]]
    """An integer, or a decimal in a string. A `unique` meter also takes any text, and `count` needs none."""
    timestamp: NotRequired[Moment | None]
    """By default, now. It can be up to 35 days ago, or 5 minutes ahead."""


class UsageBatch(Fields):
    events: list[NewUsageEvent] = Field(min_length=1, max_length=MOST_EVENTS)


class UsageReceipt(View):
    object: Literal["usage_receipt"] = "usage_receipt"
    accepted: int
    """How many events were new."""
    duplicates: int
    """How many were stored already."""


@router.post("", response_model=UsageReceipt)
async def record_usage(merchant: Merchant, post: PostDep, body: UsageBatch) -> Response:
    """Stores every event or, if one is refused, none. The error's `field` says which. It is always safe to
    send a batch again."""

    async def store(unit: UnitOfWork) -> UsageReceipt:
        accepted = await store_events(unit, body.events)
        return UsageReceipt(accepted=accepted, duplicates=len(body.events) - accepted)

    reply = await post.once(merchant, body, store)
    async with merchant.transaction() as unit:
        watched = await thresholds.subscriptions_with_thresholds(
            unit, {each["customer_id"] for each in body.events}
        )
    for subscription_id in watched:
        async with merchant.transaction() as unit:
            await thresholds.check_thresholds(unit, subscription_id)
    return reply
