"""Checkout types, installment pricing, and the rate limit on card attempts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from fractions import Fraction

from pydantic import BaseModel, ConfigDict

from paykeel.domain.billing import BilledBy, Plan
from paykeel.domain.calendar import Interval
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.invoicing.lines import Discount, InvoiceLine, LineTerms
from paykeel.domain.money import MAX_AMOUNT
from paykeel.domain.outcomes import SplitRule
from paykeel.domain.payment_options import Item
from paykeel.domain.payments import MethodType
from paykeel.domain.tax import AutomaticTax, TaxQuote

BUYER_WINDOW, IP_WINDOW = timedelta(minutes=10), timedelta(hours=1)
# So that codes cannot be guessed through one link.
MOST_CODE_ATTEMPTS = 10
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
    # A new merchant starts with these three off. They stay on for one from release 0.1.
    allow_repeat_subscription: bool = True
    allow_repeat_trial: bool = True
    allow_retired_price: bool = True


SAFE_CHECKOUT_RULES = dict.fromkeys(
    ("allow_repeat_subscription", "allow_repeat_trial", "allow_retired_price"), False
)


@dataclass(frozen=True)
class Line:
    name: str
    amount: int
    quantity: int = 1
    price_id: str | None = None
    description: str | None = None
    prepaid_months: int | None = None
    # What the whole quantity costs, if tiers or packages make that differ from `amount` times `quantity`.
    subtotal: int | None = None
    is_metered: bool = False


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
    # The subscription that it starts. A checkout from release 0.1 names only its price.
    plan: Plan | None = None
    discounts: tuple[Discount, ...] = ()
    tax_rate_ids: tuple[str, ...] | None = None
    # The merchant's settings, if a provider calculates the tax. `priced` has that tax once there is a quote.
    # `next_amount` and `regular_amount` never have it.
    automatic_tax: AutomaticTax | None = None
    tax_quote: TaxQuote | None = None
    # `lines`, for the calculator, and then those that are paid now with their discounts and tax.
    terms: tuple[LineTerms, ...] = ()
    priced: tuple[InvoiceLine, ...] = ()
    # What the first period after the checkout will cost, and what a period costs once discounts have run out.
    next_amount: int | None = None
    regular_amount: int | None = None
    # Whether a trial asks for a payment method.
    trial_needs_method: bool = True
    # How many more coupon codes the page will check.
    code_attempts_left: int = 0

    @property
    def items(self) -> tuple[Item, ...]:
        """The items that the payment grants. A subscription grants its own."""
        bought = (line for line in self.lines if line.price_id and not self.recurs(line.price_id))
        return tuple(Item(line.price_id or "", line.quantity, line.prepaid_months) for line in bought)

    def recurs(self, price_id: str | None) -> bool:
        if self.plan is None:
            return self.interval is not None
        return any(item.price_id == price_id for item in self.plan.all_items)

    @property
    def due_now(self) -> int:
        if self.terms:
            return Calculation(self.priced).total
        return 0 if self.trial_days else sum(line.amount * line.quantity for line in self.lines)

    @property
    def amount(self) -> int:
        """What is due now or, for a trial that is free to start, what its first period costs."""
        if self.due_now or not self.trial_days:
            return self.due_now
        return sum(line.amount for line in self.lines) if self.next_amount is None else self.next_amount

    @property
    def renewal_amount(self) -> int:
        """The amount by which to choose an account for the renewals."""
        return self.regular_amount or self.amount or 1

    @property
    def awaiting_tax(self) -> tuple[str, ...]:
        """The ids of the lines whose tax the provider has yet to calculate."""
        if self.automatic_tax is None or self.tax_quote:
            return ()
        return tuple(line.id for line in self.priced if line.net)

    @property
    def is_metered(self) -> bool:
        return any(line.is_metered for line in self.lines)

    @property
    def is_adjusted(self) -> bool:
        return any(line.discount or line.taxes or line.total != line.amount for line in self.priced)

    @property
    def only_saves_method(self) -> bool:
        """Whether paying only saves a method: nothing is due now, or the provider makes the first charge."""
        return not self.due_now or self.billed_by is BilledBy.PROVIDER

    @property
    def needs_method(self) -> bool:
        if self.due_now or self.billed_by is BilledBy.PROVIDER:
            return True
        renews_for_free = self.interval is None or (self.regular_amount == 0 and not self.is_metered)
        return not (renews_for_free or (self.trial_days and not self.trial_needs_method))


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
