"""Types for subscriptions that the provider bills, and for syncing the catalog to a provider."""

from dataclasses import dataclass, field
from datetime import datetime

from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan, SubscriptionStatus
from paykeel.domain.calendar import Interval
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.outcomes import Outcome, SplitRule


@dataclass(frozen=True, kw_only=True)
class NewSubscription:
    id: str
    plan: Plan
    product_name: str
    trial_end: datetime | None
    # The provider's ids of the customer and the saved card.
    customer: str = field(repr=False)
    token: str = field(repr=False)
    # Percentage rules, applied to every invoice.
    split: tuple[SplitRule, ...] = ()

    @property
    def code(self) -> str:
        """The code for finding it at the provider. A request repeated after a restore gets the same code."""
        return self.id[-FINGERPRINT_DIGITS:]


@dataclass(frozen=True, kw_only=True)
class ProviderSubscription:
    reference: str
    status: SubscriptionStatus
    period_start: datetime
    period_end: datetime
    # None if the subscription has no single price, as with usage billing.
    plan: Plan | None
    trial_end: datetime | None = None
    cancel_at_period_end: bool = False
    ended_at: datetime | None = None
    # The subscription was canceled for non-payment.
    has_lapsed: bool = False


@dataclass(frozen=True, kw_only=True)
class ProviderInvoice:
    reference: str
    status: InvoiceStatus
    reason: InvoiceReason
    subtotal: int
    amount: int
    currency: str
    period_start: datetime
    period_end: datetime
    created_at: datetime
    # How many times the provider has tried to collect the invoice.
    tries: int = 0
    # The id to pass to `SubscriptionProvider.read_payment`. None if nothing was charged.
    payment: str | None = None


@dataclass(frozen=True)
class SubscriptionSnapshot:
    subscription: ProviderSubscription
    invoices: list[ProviderInvoice]


@dataclass(frozen=True)
class SubscriptionNotification:
    """Something happened to a subscription, named by the provider's id or by ours."""

    reference: str | None
    subscription_id: str | None = None


@dataclass(frozen=True, kw_only=True)
class Sale:
    """A merchant of record's signed update about a subscription, an order, or both."""

    customer: str
    email: str | None = field(repr=False)
    name: str | None = field(repr=False)
    # Paykeel's price id for what was sold, if the account's config maps it.
    price_id: str | None
    created_at: datetime
    # When the subscription last changed, by the seller's clock.
    as_of: datetime
    subscription: ProviderSubscription | None = None
    invoice: ProviderInvoice | None = None
    payment: Outcome | None = None


@dataclass(frozen=True, kw_only=True)
class ListedPrice:
    id: str
    name: str | None
    amount: int
    currency: str
    interval: Interval | None
    active: bool


@dataclass(frozen=True, kw_only=True)
class ListedProduct:
    id: str
    name: str
    description: str | None = None
    active: bool = True
    prices: tuple[ListedPrice, ...] = ()
