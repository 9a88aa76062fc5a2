from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, AliasChoices, AliasPath, BeforeValidator, Field

from paykeel.db.views import Livemode, View
from paykeel.domain.billing import (
    BalanceReason,
    BilledBy,
    CancelReason,
    ClockStatus,
    CouponDuration,
    CreditNoteReason,
    EntitlementStatus,
    InvoiceReason,
    InvoiceStatus,
    Plan,
    PlanItem,
    PriceType,
    RevokeReason,
    SubscriptionStatus,
)
from paykeel.domain.calendar import Interval
from paykeel.domain.invoicing.lines import Discount, InvoiceLine
from paykeel.domain.invoicing.pricing import Tier, TiersMode
from paykeel.domain.outcomes import ProviderError, SplitRule
from paykeel.domain.payments import FailureCode
from paykeel.domain.tax import InvoiceTax
from paykeel.domain.usage import UsageThreshold

ShownPlan = Annotated[Plan, AfterValidator(lambda plan: plan.model_copy(update={"items": plan.all_items}))]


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
    tax_code: str | None = None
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
    """What a quantity of 1 costs, rounded."""
    unit_amount_decimal: str | None = Field(validation_alias=AliasPath("pricing", "unit_amount_decimal"))
    """The cost of each unit or package, in minor units. Null with `tiers`."""
    package_size: int | None = Field(validation_alias=AliasPath("pricing", "package_size"))
    free_units: int = Field(validation_alias=AliasPath("pricing", "free_units"))
    tiers: list[Tier] = Field(validation_alias=AliasPath("pricing", "tiers"))
    tiers_mode: TiersMode | None = Field(validation_alias=AliasPath("pricing", "tiers_mode"))
    meter_id: str | None
    minimum_amount: int | None
    currency: str
    interval: Interval | None
    trial_days: int | None
    prepaid_months: int | None
    active: bool
    created_at: datetime


class Coupon(View):
    id: str
    object: Literal["coupon"] = "coupon"
    name: str | None
    code: str | None
    percent_off: str | None
    amount_off: int | None
    currency: str | None
    duration: CouponDuration
    duration_in_periods: int | None
    product_ids: list[str]
    max_redemptions: int | None
    max_redemptions_per_customer: int | None
    times_redeemed: int
    expires_at: datetime | None
    active: bool
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime


class TaxRate(View):
    id: str
    object: Literal["tax_rate"] = "tax_rate"
    name: str
    percentage: str
    inclusive: bool
    country: str | None
    state: str | None
    active: bool
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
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
    items: list[PlanItem]
    price_id: str | None
    """The first item's. So is `product_id`."""
    product_id: str | None
    amount: int
    """What the items cost for one period, before discounts and exclusive tax."""
    currency: str
    interval: Interval
    discounts: list[Discount]
    """Those that apply to the next period."""
    tax_rate_ids: list[str] | None
    """If null, tax follows the customer's address."""
    usage_thresholds: Annotated[list[UsageThreshold], BeforeValidator(lambda stored: stored or [])] = []  # noqa: RUF012
    bills_usage_after_cancel: bool = False
    """It is canceled, and a final invoice for its usage is still to be made and charged."""
    next_plan: ShownPlan | None
    """The plan that applies from the next period on."""
    pending_plan: ShownPlan | None
    """An upgrade that applies once its invoice is paid."""
    split: Annotated[list[SplitRule], BeforeValidator(lambda terms: terms.get("split", []))] = Field(
        validation_alias="terms"
    )
    balance: int
    """The part of the customer's balance that came from this subscription. Below zero, it is credit."""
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
    reference: str | None
    """Your own id for it."""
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
    number: str | None = None
    """Null for a draft, a provider's invoice, and one from before invoices had numbers."""
    reissued: bool = False
    """It was made again after a database restore. The buyer may hold the original, under another number."""
    subscription_id: str | None
    customer_id: str
    memo: str | None = None
    lines: list[InvoiceLine] = []  # noqa: RUF012
    subtotal: int
    """The sum of the lines' amounts, before discounts and exclusive tax."""
    discount: int = 0
    tax: int = 0
    automatic_tax: InvoiceTax | None = None
    """Null unless a tax provider calculates its tax."""
    total: int = Field(validation_alias=AliasChoices("total", "subtotal"))
    balance_applied: int = 0
    """Negative if credit paid part of it, or part was carried. Positive if it collects an earlier rest."""
    amount_credited: int = 0
    """The total of its credit notes."""
    amount: int
    """What is charged: `total` plus `balance_applied`, less credit notes issued while it was unpaid."""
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
    paid_out_of_band: bool = False
    out_of_band_reference: str | None = None
    metadata: dict[str, str] = Field({}, validation_alias="merchant_metadata")
    created_at: datetime
    finalizes_at: datetime | None = None
    """When a draft with usage will be finalized. Events that arrive until then are added to it."""
    finalized_at: datetime | None = None
    paid_at: datetime | None


class InvoicePreview(View):
    """An invoice as it would be finalized now. Nothing is stored, and its lines' ids are not kept."""

    object: Literal["invoice_preview"] = "invoice_preview"
    lines: list[InvoiceLine]
    subtotal: int
    discount: int
    tax: int
    automatic_tax: InvoiceTax | None
    """If set, these figures leave out the tax on its `line_ids`. The real invoice will have it."""
    total: int
    balance_applied: int
    amount: int
    """What would be charged."""
    balance: int
    """The customer's balance afterwards. Below zero, it is credit."""
    currency: str
    period_start: datetime
    period_end: datetime


class CreditNote(View):
    id: str
    object: Literal["credit_note"] = "credit_note"
    livemode: Livemode
    number: str
    invoice_id: str
    customer_id: str
    reason: CreditNoteReason
    memo: str | None
    lines: list[InvoiceLine]
    """Each names the invoice line that it credits, in `credited_line_id`."""
    subtotal: int
    tax: int
    total: int
    currency: str
    amount_off_invoice: int
    """How much it lowered the invoice's unpaid `amount`."""
    amount_refunded: int
    """By refunds that are pending or have succeeded."""
    refund_ids: list[str]
    amount_to_balance: int
    amount_out_of_band: int
    amount_unsettled: int
    """What a failed refund has left owed to the customer."""
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    issued_at: datetime
    created_at: datetime


class BalanceTransaction(View):
    id: str
    object: Literal["balance_transaction"] = "balance_transaction"
    livemode: Livemode
    customer_id: str
    amount: int
    """Below zero, it gives the customer credit."""
    currency: str
    ending_balance: int
    reason: BalanceReason
    description: str | None
    invoice_id: str | None
    credit_note_id: str | None
    credit_grant_id: str | None
    created_at: datetime


class CreditGrant(View):
    id: str
    object: Literal["credit_grant"] = "credit_grant"
    livemode: Livemode
    customer_id: str
    amount: int
    amount_left: int
    currency: str
    expires_at: datetime | None
    revoked_at: datetime | None
    created_at: datetime


class CustomerBalance(View):
    amount: int
    """Added to the next invoice. Below zero, it is the customer's credit."""
    currency: str
    livemode: Livemode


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
    """The end of a prepaid term, or of a grant by hand."""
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
