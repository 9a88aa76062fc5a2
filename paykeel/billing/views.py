from datetime import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from paykeel.db.views import Livemode, View
from paykeel.domain.billing import (
    BilledBy,
    CancelReason,
    ClockStatus,
    EntitlementStatus,
    InvoiceReason,
    InvoiceStatus,
    Plan,
    PriceType,
    RevokeReason,
    SubscriptionStatus,
)
from paykeel.domain.calendar import Interval
from paykeel.domain.outcomes import ProviderError, SplitRule
from paykeel.domain.payments import FailureCode


class NextcloudAccess(View):
    quota: int | None
    groups: list[str]


class Product(View):
    id: str
    object: Literal["product"] = "product"
    name: str
    slug: str
    description: str | None
    active: bool
    nextcloud: NextcloudAccess | None
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime


class Price(View):
    id: str
    object: Literal["price"] = "price"
    product_id: str
    name: str | None
    type: PriceType
    amount: int
    currency: str
    interval: Interval | None
    trial_days: int | None
    prepaid_months: int | None
    active: bool
    created_at: datetime


class Subscription(View):
    id: str
    object: Literal["subscription"] = "subscription"
    livemode: Livemode
    status: SubscriptionStatus
    billed_by: BilledBy
    connector_account_id: str | None
    """The provider account that bills the subscription. Null if Paykeel bills it."""
    provider_reference: str | None
    """The provider's id for the subscription. Null until the provider has confirmed it."""
    failure_code: FailureCode | None
    """Why the subscription could not be created at the provider."""
    provider_error: ProviderError | None
    """The provider's error, if it rejected the subscription."""
    cancel_requested_at: datetime | None
    """When you asked the provider to cancel. The status becomes `canceled` once the provider confirms."""
    customer_id: str
    payment_method_id: str | None
    price_id: str | None
    product_id: str | None
    amount: int
    currency: str
    interval: Interval
    next_plan: Plan | None
    """The plan that applies from the next period on."""
    split: Annotated[list[SplitRule], BeforeValidator(lambda terms: terms.get("split", []))] = Field(
        validation_alias="terms"
    )
    balance: int
    """Added to the next invoice. A negative balance is the customer's credit."""
    time_zone: str
    anchor: datetime
    current_period_start: datetime = Field(validation_alias="period_start")
    current_period_end: datetime = Field(validation_alias="period_end")
    """When the next invoice is due."""
    trial_end: datetime | None
    latest_invoice_id: str | None
    max_retries: int | None
    """If null, the merchant's limit applies."""
    retry_count: int
    next_retry_at: datetime | None
    cancel_at_period_end: bool
    cancel_reason: CancelReason | None
    test_clock_id: str | None
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime
    paused_at: datetime | None
    canceled_at: datetime | None


class Invoice(View):
    id: str
    object: Literal["invoice"] = "invoice"
    livemode: Livemode
    status: InvoiceStatus
    reason: InvoiceReason
    provider_reference: str | None
    """The provider's id for the invoice, if a provider created it."""
    subscription_id: str
    customer_id: str
    subtotal: int
    """The price of the period, before any credit or balance."""
    amount: int
    """What is charged, after any credit or balance."""
    currency: str
    period_start: datetime
    period_end: datetime
    payment_id: str | None
    """The payment that paid it, or else the latest."""
    failure_code: FailureCode | None
    retry_count: int
    next_retry_at: datetime | None
    dunning_ends_at: datetime | None
    """When the subscription will be canceled if this invoice stays unpaid. Set once no retry is left."""
    created_at: datetime
    paid_at: datetime | None


class Entitlement(View):
    id: str
    object: Literal["entitlement"] = "entitlement"
    livemode: Livemode
    status: EntitlementStatus
    customer_id: str
    product_id: str
    price_id: str | None
    quantity: int
    subscription_id: str | None
    payment_id: str | None
    ends_at: datetime | None
    """The end of a prepaid term."""
    revoke_reason: RevokeReason | None
    created_at: datetime
    revoked_at: datetime | None


class TestClock(View):
    id: str
    object: Literal["test_clock"] = "test_clock"
    status: ClockStatus
    now: datetime
    advancing_to: datetime | None
    created_at: datetime
