"""Usage: how events are aggregated, and which price applied to a meter at which time."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum

from paykeel.domain.invoicing.lines import Frozen
from paykeel.domain.invoicing.pricing import Pricing

MOST_EVENTS = 1000
# How far an event's timestamp can be before and after its customer's present time.
MAX_EVENT_AGE, MAX_CLOCK_SKEW = timedelta(days=35), timedelta(minutes=5)


class Aggregation(StrEnum):
    SUM = "sum"
    COUNT = "count"
    MAX = "max"
    LAST = "last"
    UNIQUE = "unique"

    @property
    def needs_numbers(self) -> bool:
        return self not in (Aggregation.COUNT, Aggregation.UNIQUE)


class UsageThreshold(Frozen):
    meter_id: str
    quantity: str
    reached_at: datetime | None = None
    """When this period's usage reached the quantity. It is cleared for each new period."""


class Segment(Frozen):
    """A stretch of a period in which usage is billed. Its end is excluded, and is None while it lasts."""

    start: datetime
    end: datetime | None = None
    # By meter id.
    price_ids: Mapping[str, str]


def switch_prices(
    segments: Sequence[Segment], moment: datetime, price_ids: Mapping[str, str]
) -> list[Segment]:
    """Bills at these prices from `moment` on. With no prices, usage is free from then on."""
    switched = []
    for each in segments:
        if each.start < moment:
            switched.append(each.model_copy(update={"end": min(each.end or moment, moment)}))
        if price_ids and (each.end is None or each.end > moment):
            switched.append(Segment(start=max(each.start, moment), end=each.end, price_ids=price_ids))
    if price_ids and all(each.end for each in switched):
        start = max([moment, *(each.end for each in switched if each.end)])
        switched.append(Segment(start=start, price_ids=price_ids))
    return switched


def cost_since(pricing: Pricing, quantity: Decimal, earlier: Decimal | None) -> int:
    """What usage costs under a price that took over in mid-period, when `earlier` had been used.

    The new price's tiers go on from there, so its free units are not given a second time.
    """
    cost = pricing.cost(as_text(quantity))
    return cost if earlier is None else max(0, cost - pricing.cost(as_text(earlier)))


def as_text(quantity: Decimal) -> str:
    text = format(quantity, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def as_quantity(quantity: Decimal) -> int | str:
    return int(quantity) if quantity == int(quantity) else as_text(quantity)
