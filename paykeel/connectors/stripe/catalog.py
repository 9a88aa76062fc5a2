"""Syncs the catalog to Stripe. A product uses Paykeel's id as its id, and a price as its `lookup_key`."""

from collections.abc import Sequence

from pydantic import BaseModel

from paykeel.connectors import InvalidInput, WireId, read_as
from paykeel.connectors.json_api import call
from paykeel.connectors.stripe import requests
from paykeel.connectors.stripe.amounts import to_stripe
from paykeel.connectors.stripe.calls import Page, StripeClient, accepted, error_in, fetch
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.provider_billing import ListedPrice, ListedProduct

_KEYS_PER_LOOK_UP = 10
_MOST_INTERVALS = {
    IntervalUnit.DAY: 1095,
    IntervalUnit.WEEK: 156,
    IntervalUnit.MONTH: 36,
    IntervalUnit.YEAR: 3,
}


class _Price(BaseModel):
    id: WireId
    lookup_key: str
    active: bool
    nickname: str | None = None


def check_interval(interval: Interval | None) -> None:
    if interval and interval.count > _MOST_INTERVALS[interval.unit]:
        raise InvalidInput("not_supported", "Stripe bills at least every three years.", field="interval")


async def add_product(line: StripeClient, product: ListedProduct) -> bool:
    """Creates the product. Returns False if it already exists."""
    reply = await call(line, requests.create_product(product))
    if reply.status >= 400 and error_in(reply).code == "resource_already_exists":
        return False
    accepted(reply)
    return True


async def sync(line: StripeClient, product: ListedProduct) -> list[str]:
    reply = await call(line, requests.update_product(product))
    if reply.status != 404:
        accepted(reply)
    elif not await add_product(line, product):
        accepted(await call(line, requests.update_product(product)))

    fitting = [price for price in product.prices if _fits(price)]
    for start in range(0, len(fitting), _KEYS_PER_LOOK_UP):
        await _sync_prices(line, product.id, fitting[start : start + _KEYS_PER_LOOK_UP])
    return [price.id for price in product.prices if price not in fitting]


async def _sync_prices(line: StripeClient, product_id: str, prices: Sequence[ListedPrice]) -> None:
    known: dict[str, _Price] = {}
    # A list has the active prices or the others, never both.
    for active in (True, False):
        if keys := [price.id for price in prices if price.id not in known]:
            page = read_as(Page, await fetch(line, requests.find_prices(keys, active=active)))
            known |= {found.lookup_key: found for found in (read_as(_Price, each) for each in page.data)}
    for price in prices:
        theirs = known.get(price.id)
        if theirs is None:
            # Stripe refuses a second price with this lookup key, so a repeat makes no duplicate.
            accepted(await call(line, requests.create_price(product_id, price)))
        elif (theirs.active, theirs.nickname) != (price.active, price.name):
            accepted(await call(line, requests.update_price(theirs.id, price)))


def _fits(price: ListedPrice) -> bool:
    try:
        to_stripe(price.amount, price.currency)
        check_interval(price.interval)
    except InvalidInput:
        return False
    return True
