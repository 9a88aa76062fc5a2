"""Works out what is owed for usage: each period's cost as its events now stand, less what was billed.

So an event is billed exactly once, with no lock against its arrival. If it commits too late for one invoice,
it is part of the difference at the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from pydantic import BaseModel

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.pricing.lines import line_for
from paykeel.billing.tables import Price, Product, UsagePeriod
from paykeel.billing.usage.periods import end_of
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.lines import LineTerms, UsageKind
from paykeel.domain.usage import as_quantity, cost_since
from paykeel.usage.tables import Meter
from paykeel.usage.totals import Span, total_of


class BilledUsage(BaseModel):
    meter_id: str
    amount: int
    quantity: Decimal
    # None if nothing was invoiced, as for a credit.
    invoice_id: str | None = None
    line_id: str | None = None


@dataclass(frozen=True)
class UsageOwed:
    period: UsagePeriod
    # Negative if late events have lowered the cost, as they can under volume tiers.
    line: LineTerms

    def as_billed(self, invoice_id: str | None) -> BilledUsage:
        quantity = 0 if self.line.usage is UsageKind.MINIMUM else self.line.quantity
        return BilledUsage(
            meter_id=self.line.meter_id or "",
            amount=self.line.amount,
            quantity=Decimal(quantity),
            invoice_id=invoice_id,
            line_id=self.line.id if invoice_id else None,
        )


def billed_in(period: UsagePeriod, meter_id: str | None) -> list[BilledUsage]:
    return [BilledUsage(**each) for each in period.billed or () if each["meter_id"] == meter_id]


async def usage_owed(aggregate: SubscriptionAggregate, periods: Sequence[UsagePeriod]) -> list[UsageOwed]:
    owed = []
    for period in periods:
        for meter_id in dict.fromkeys(each for segment in period.segments for each in segment.price_ids):
            lines = await _lines_of(aggregate, period, await aggregate.unit.session.get_one(Meter, meter_id))
            if period.billed is not None:
                lines = _difference(period, lines)
            owed += [UsageOwed(period, line) for line in lines]
    return owed


async def _lines_of(aggregate: SubscriptionAggregate, period: UsagePeriod, meter: Meter) -> list[LineTerms]:
    """Return a line for each price that applied in turn, and one for any shortfall from the minimum."""
    unit, end = aggregate.unit, end_of(aggregate, period)
    metered = (each for each in period.segments if meter.id in each.price_ids)
    lines: list[LineTerms] = []
    spans: list[Span] = []
    earlier = None
    for price_id, segments in groupby(metered, lambda each: each.price_ids[meter.id]):
        own = [(each.start, each.end or end) for each in segments]
        spans += own
        price = await unit.session.get_one(Price, price_id)
        quantity = await total_of(unit, meter, aggregate.subscription.customer_id, spans)
        added = as_quantity(max(quantity - (earlier or 0), Decimal()))
        line = line_for(price, await unit.session.get_one(Product, price.product_id), added)
        figures = {
            "amount": cost_since(price.pricing, quantity, earlier),
            "period_start": own[0][0],
            "period_end": own[-1][1],
        }
        lines.append(line.model_copy(update=figures | {"meter_id": meter.id, "usage": UsageKind.USAGE}))
        earlier = quantity
    if (shortfall := (price.minimum_amount or 0) - sum(line.amount for line in lines)) > 0:
        lines.append(_line_like(lines, UsageKind.MINIMUM, shortfall, 1))
    return lines


def _difference(period: UsagePeriod, lines: list[LineTerms]) -> list[LineTerms]:
    billed = billed_in(period, lines[0].meter_id)
    amount = sum(line.amount for line in lines) - sum(each.amount for each in billed)
    used = sum((Decimal(line.quantity) for line in lines if line.usage is UsageKind.USAGE), Decimal())
    quantity = max(used - sum(each.quantity for each in billed), Decimal())
    return [_line_like(lines, UsageKind.LATE, amount, as_quantity(quantity))] if amount else []


def _line_like(lines: list[LineTerms], kind: UsageKind, amount: int, quantity: int | str) -> LineTerms:
    own = {"id": IdKind.LINE.new(), "usage": kind, "amount": amount, "quantity": quantity}
    return lines[-1].model_copy(
        update=own | {"unit_amount_decimal": None, "period_start": lines[0].period_start}
    )
