"""Checkout types, installment pricing, and the rate limit on card attempts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from fractions import Fraction

from pydantic import BaseModel, ConfigDict

from paykeel.domain.billing import BilledBy
from paykeel.domain.calendar import Interval
from paykeel.domain.money import MAX_AMOUNT
from paykeel.domain.outcomes import SplitRule
from paykeel.domain.payment_options import Item
from paykeel.domain.payments import MethodType

BUYER_WINDOW, IP_WINDOW = timedelta(minutes=10), timedelta(hours=1)
LONGEST_WAIT = timedelta(days=1)


class CheckoutState(StrEnum):
    """The stored state. The API's `status` of an open checkout also reflects its payment."""

    OPEN = "open"
    PAID = "paid"
    EXPIRED = "expired"
    CANCELED = "canceled"


@dataclass(frozen=True)
class CheckoutSettings:
    card_tries_per_buyer: int = 3
    card_tries_per_ip: int = 10
    max_installments: int = 12
    interest_free_installments: int = 1
    # In hundredths of a percent.
    monthly_interest: int = 0
    smallest_installment: int = 100


@dataclass(frozen=True)
class Line:
    name: str
    amount: int
    quantity: int = 1
    price_id: str | None = None
    description: str | None = None
    prepaid_months: int | None = None


@dataclass(frozen=True)
class Quote:
    installments: int
    each: int
    total: int


class Order(BaseModel):
    """What a checkout sells, as it was when the checkout was made."""

    model_config = ConfigDict(frozen=True)

    lines: tuple[Line, ...]
    interval: Interval | None = None
    trial_days: int | None = None
    billed_by: BilledBy = BilledBy.PAYKEEL
    quotes: tuple[Quote, ...] = ()
    split: tuple[SplitRule, ...] = ()
    # The allowed payment methods. Empty allows any.
    methods: tuple[MethodType, ...] = ()

    @property
    def items(self) -> tuple[Item, ...]:
        """The items that the payment grants. For a recurring order, the subscription grants them."""
        priced = (
            Item(line.price_id, line.quantity, line.prepaid_months) for line in self.lines if line.price_id
        )
        return () if self.interval else tuple(priced)

    @property
    def only_saves_method(self) -> bool:
        """Whether paying only saves a method: there is a trial, or the provider makes the first charge."""
        return bool(self.trial_days) or self.billed_by is BilledBy.PROVIDER

    @property
    def amount(self) -> int:
        return sum(line.amount * line.quantity for line in self.lines)


def quote_installments(amount: int, most: int, settings: CheckoutSettings) -> list[Quote]:
    """Prices each possible number of installments. With interest, all are equal and rounded up."""
    rate, quotes = Fraction(settings.monthly_interest, 10_000), []
    for count in range(2, min(most, settings.max_installments) + 1):
        if rate and count > settings.interest_free_installments:
            each = math.ceil(amount * rate / (1 - (1 + rate) ** -count))
            quotes.append(Quote(count, each, each * count))
        else:
            quotes.append(Quote(count, math.ceil(Fraction(amount, count)), amount))
    least = settings.smallest_installment
    return [quote for quote in quotes if quote.each >= least and quote.total <= MAX_AMOUNT]


def blocked_until(tries: Sequence[datetime], limit: int, window: timedelta, strikes: int) -> datetime | None:
    """When the next card attempt is allowed, given those in the window. Each strike doubles the wait."""
    if len(tries) < limit:
        return None
    return tries[-limit] + min(window * 2 ** min(strikes, 16), LONGEST_WAIT)
