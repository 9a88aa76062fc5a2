from datetime import datetime, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Moment, Name
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.billing.customer_time import time_on
from paykeel.customers.tables import Customer
from paykeel.db.views import View
from paykeel.domain.errors import InvalidInput
from paykeel.domain.usage import MAX_CLOCK_SKEW, MAX_EVENT_AGE, Aggregation, as_quantity
from paykeel.usage import meters, tables, totals
from paykeel.usage.views import Meter

router = APIRouter(prefix="/v1/meters", tags=["Usage"], route_class=JsonRoute)

EventName = Annotated[str, Field(pattern=r"^[A-Za-z0-9_.:-]{1,100}$", examples=["api_call"])]
_STEPS = {"hour": totals.HOUR, "day": timedelta(days=1)}
_MOST_STEPS = 2000


class NewMeter(Fields):
    name: Name
    event_name: EventName
    aggregation: Aggregation
    """`last` goes by timestamp and then by arrival. `unique` counts distinct values, which can be text."""


class MeterListing(Listing):
    event_name: EventName | None = None


class UsageQuery(Fields):
    customer_id: str
    start: Moment | None = None
    """By default, 35 days before `end`."""
    end: Moment | None = None
    """Excluded. By default, all events so far are included."""
    granularity: Literal["hour", "day"] = "day"
    """Hours and days are those of UTC."""


class UsageStep(View):
    start: datetime
    value: int | str


class Usage(View):
    """A value is an integer, or else a decimal in a string."""

    object: Literal["usage"] = "usage"
    start: datetime
    end: datetime
    total: int | str
    """The meter's aggregation over the whole time."""
    data: list[UsageStep]
    """The hours or days that have events, oldest first."""


@router.post("", status_code=201, response_model=Meter)
async def create_meter(merchant: Merchant, post: PostDep, body: NewMeter) -> Response:
    """A meter cannot change. Several meters can read the events of one name."""
    return await post.once(merchant, body, lambda unit: meters.create_meter(unit, **dict(body)))


@router.get("")
async def list_meters(merchant: Merchant, query: Annotated[MeterListing, Query()]) -> Page[Meter]:
    return await read_list(merchant, tables.Meter, query, Meter)


@router.get("/{meter_id}")
async def get_meter(merchant: Merchant, meter_id: str) -> Meter:
    return Meter.model_validate(await merchant.get(tables.Meter, meter_id))


@router.get("/{meter_id}/usage")
async def get_usage(merchant: Merchant, meter_id: str, query: Annotated[UsageQuery, Query()]) -> Usage:
    """Shows all of a customer's usage, including any that was free or that no subscription bills."""
    async with merchant.transaction() as unit:
        meter, step = await unit.get(tables.Meter, meter_id), _STEPS[query.granularity]
        customer = await unit.get(Customer, query.customer_id, field="customer_id")
        end = query.end or await time_on(unit, customer.test_clock_id) + MAX_CLOCK_SKEW + timedelta(seconds=1)
        if not all(2000 <= each.year < 2200 for each in (query.start or end, end)):
            raise InvalidInput(
                "invalid_field", "Times must be between the years 2000 and 2199.", field="start"
            )
        start = query.start or end - MAX_EVENT_AGE
        if not start < end <= start + _MOST_STEPS * step:
            message = f"This must be after start, by {_MOST_STEPS} {query.granularity}s at most."
            raise InvalidInput("invalid_field", message, field="end")
        total = await totals.total_of(unit, meter, customer.id, [(start, end)])
        steps = await totals.totals_by(unit, meter, customer.id, (start, end), step)
    data = [UsageStep(start=moment, value=as_quantity(value)) for moment, value in steps]
    return Usage(start=start, end=end, total=as_quantity(total), data=data)
