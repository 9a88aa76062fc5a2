from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import AfterValidator

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Moment, refuse
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.billing import clocks, tables
from paykeel.billing.views import TestClock
from paykeel.db.unit_of_work import UnitOfWork

router = APIRouter(prefix="/v1/test_clocks", tags=["Test clocks"], route_class=JsonRoute)


def _check_century(moment: datetime) -> datetime:
    if not 2000 <= moment.year < 2100:
        raise refuse("invalid_field", "A test clock runs from the year 2000 to 2099")
    return moment


ClockTime = Annotated[Moment, AfterValidator(_check_century)]


class NewTestClock(Fields):
    now: ClockTime | None = None
    """The clock's starting time, by default the real time. The clock stands still until you advance it."""


class Advance(Fields):
    to: ClockTime


@router.post("", status_code=201, response_model=TestClock)
async def create_test_clock(
    merchant: Merchant, post: PostDep, body: NewTestClock = NewTestClock()
) -> Response:
    """Pass the clock's id to new customers as `test_clock_id`. They can subscribe only on `test` accounts."""

    async def change(unit: UnitOfWork) -> TestClock:
        return TestClock.model_validate(clocks.create_clock(unit, body.now))

    return await post.once(merchant, body, change)


@router.get("")
async def list_test_clocks(merchant: Merchant, query: Annotated[Listing, Query()]) -> Page[TestClock]:
    return await read_list(merchant, tables.TestClock, query, TestClock)


@router.get("/{test_clock_id}")
async def get_test_clock(merchant: Merchant, test_clock_id: str) -> TestClock:
    return TestClock.model_validate(await merchant.get(tables.TestClock, test_clock_id))


@router.post("/{test_clock_id}/advance", response_model=TestClock)
async def advance_test_clock(
    merchant: Merchant, post: PostDep, test_clock_id: str, body: Advance
) -> Response:
    """Runs every renewal, trial end and retry that falls due by `to`. Poll the clock until it is `ready`."""

    async def change(unit: UnitOfWork) -> TestClock:
        return TestClock.model_validate(await clocks.start_advancing(unit, test_clock_id, body.to))

    return await post.once(merchant, body, change)
