"""Billing's tables. Times follow the customer's test clock, if any, except `created_at` and `due_at`."""

from datetime import datetime
from typing import TYPE_CHECKING
from uuid import UUID

from pydantic import TypeAdapter
from sqlalchemy import BigInteger, ColumnElement, func, select
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import Mapped, column_property, mapped_column

from paykeel.db.rows import (
    BelongsToMerchant,
    DueEntity,
    HasLivemode,
    Id,
    Json,
    JsonList,
    MerchantEntity,
    Row,
    starts_as,
)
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
from paykeel.domain.calendar import Interval, IntervalUnit, move_anchor
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.invoicing.lines import Discount, InvoiceLine, ProrationKind, Rate
from paykeel.domain.invoicing.pricing import Pricing
from paykeel.domain.money import display
from paykeel.domain.payments import FailureCode
from paykeel.domain.progress import WorkflowInput
from paykeel.domain.tax import AutomaticTaxStatus, InvoiceTax, TaxRecord
from paykeel.domain.usage import Segment, switch_prices
from paykeel.runtime.temporal import WorkflowName

LINES = TypeAdapter(tuple[InvoiceLine, ...])
# The description of a line that has no price.
PLAIN_DESCRIPTION = "Subscription"


class Product(MerchantEntity):
    __tablename__ = "products"
    id_kind = IdKind.PRODUCT
    noun = "product"
    audited = ("name", "slug", "active", "tax_code", "nextcloud")

    name: Mapped[str]
    slug: Mapped[str]
    description: Mapped[str | None]
    active: Mapped[bool]
    tax_code: Mapped[str | None]
    nextcloud: Mapped[Json | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)


class Price(MerchantEntity):
    __tablename__ = "prices"
    id_kind = IdKind.PRICE
    noun = "price"
    audited = (
        "product_id",
        "amount",
        "currency",
        "interval_unit",
        "interval_count",
        "prepaid_months",
        "active",
    )

    product_id: Mapped[str] = mapped_column(Id(IdKind.PRODUCT))
    name: Mapped[str | None]
    # What a quantity of 1 costs.
    amount: Mapped[int]
    # Null if every unit costs `amount`.
    stored_pricing: Mapped[Json | None] = mapped_column(name="pricing")
    meter_id: Mapped[str | None] = mapped_column(Id(IdKind.METER))
    minimum_amount: Mapped[int | None]
    currency: Mapped[str]
    interval_unit: Mapped[IntervalUnit | None]
    interval_count: Mapped[int | None]
    trial_days: Mapped[int | None]
    prepaid_months: Mapped[int | None]
    active: Mapped[bool]
    last_event_sequence: Mapped[int] = starts_as(int)

    @property
    def interval(self) -> Interval | None:
        return Interval(self.interval_unit, self.interval_count or 1) if self.interval_unit else None

    @property
    def pricing(self) -> Pricing:
        return Pricing.model_validate(self.stored_pricing or {"unit_amount_decimal": str(self.amount)})

    @property
    def type(self) -> PriceType:
        if self.interval_unit:
            return PriceType.RECURRING
        return PriceType.PREPAID if self.prepaid_months else PriceType.ONE_TIME


class Coupon(MerchantEntity):
    __tablename__ = "coupons"
    id_kind = IdKind.COUPON
    noun = "coupon"
    audited = (
        *("name", "code", "percent_off", "amount_off", "currency", "duration", "duration_in_periods"),
        *("max_redemptions", "max_redemptions_per_customer", "expires_at", "active"),
    )

    name: Mapped[str | None]
    code: Mapped[str | None]
    percent_off: Mapped[str | None]
    amount_off: Mapped[int | None]
    currency: Mapped[str | None]
    duration: Mapped[CouponDuration]
    duration_in_periods: Mapped[int | None]
    product_ids: Mapped[list[str]] = starts_as(list)
    max_redemptions: Mapped[int | None]
    max_redemptions_per_customer: Mapped[int | None]
    # Only live redemptions count, once the merchant is live.
    times_redeemed: Mapped[int] = starts_as(int)
    active: Mapped[bool]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)
    expires_at: Mapped[datetime | None]

    @property
    def discount(self) -> Discount:
        return Discount(
            coupon_id=self.id,
            name=self.name or self.code or "Discount",
            percent_off=self.percent_off,
            amount_off=self.amount_off,
            product_ids=tuple(self.product_ids),
            periods_left=1 if self.duration is CouponDuration.ONCE else self.duration_in_periods,
        )


class CouponRedemption(MerchantEntity):
    """A use of a coupon that counts towards its limits."""

    __tablename__ = "coupon_redemptions"
    id_kind = IdKind.REDEMPTION
    noun = "coupon redemption"

    coupon_id: Mapped[str] = mapped_column(Id(IdKind.COUPON))
    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    # The subscription, one-off invoice or checkout that uses it.
    object_id: Mapped[str]


class TaxRate(MerchantEntity):
    __tablename__ = "tax_rates"
    id_kind = IdKind.TAX_RATE
    noun = "tax rate"
    audited = ("name", "percentage", "inclusive", "country", "state", "active")

    name: Mapped[str]
    percentage: Mapped[str]
    inclusive: Mapped[bool]
    country: Mapped[str | None]
    state: Mapped[str | None]
    active: Mapped[bool]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)

    @property
    def rate(self) -> Rate:
        return Rate(tax_rate_id=self.id, name=self.name, percentage=self.percentage, inclusive=self.inclusive)


class BalanceTransaction(HasLivemode, MerchantEntity):
    """A customer's balance, in one currency and mode, is the sum of these. Below zero, it is credit."""

    __tablename__ = "balance_transactions"
    id_kind = IdKind.BALANCE_TRANSACTION
    noun = "balance transaction"
    audited = ("customer_id", "amount", "currency", "reason")

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    amount: Mapped[int]
    currency: Mapped[str]
    ending_balance: Mapped[int]
    reason: Mapped[BalanceReason]
    description: Mapped[str | None]
    # The subscription or one-off invoice that this part of the balance came from. Null for an adjustment.
    source_key: Mapped[UUID | None]
    invoice_id: Mapped[str | None] = mapped_column(Id(IdKind.INVOICE))
    credit_note_id: Mapped[str | None] = mapped_column(Id(IdKind.CREDIT_NOTE))
    credit_grant_id: Mapped[str | None] = mapped_column(Id(IdKind.CREDIT_GRANT))
    last_event_sequence: Mapped[int] = starts_as(int)


class DocumentCounter(BelongsToMerchant, Row):
    """The last number in a series of invoices or credit notes. A sequence would leave gaps."""

    __tablename__ = "document_counters"

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT), primary_key=True)
    series: Mapped[str] = mapped_column(primary_key=True)
    last_number: Mapped[int]


class TestClock(DueEntity):
    __tablename__ = "test_clocks"
    id_kind = IdKind.TEST_CLOCK
    noun = "test clock"
    audited = ("advancing_to",)

    now: Mapped[datetime]
    advancing_to: Mapped[datetime | None]

    @property
    def status(self) -> ClockStatus:
        return ClockStatus.ADVANCING if self.advancing_to else ClockStatus.READY


class Subscription(HasLivemode, DueEntity):
    """The billing run finds a subscription by `wake_at`. `due_at` is set only for work that is due at once
    or, on a provider-billed subscription, for the next sync."""

    __tablename__ = "subscriptions"
    id_kind = IdKind.SUBSCRIPTION
    noun = "subscription"
    audited = (
        *("status", "customer_id", "payment_method_id", "price_id", "amount", "currency", "next_plan"),
        *("stored_items", "stored_discounts", "tax_rate_ids", "trial_end"),
        *("interval_unit", "interval_count", "stored_balance", "period_end", "max_retries"),
        *("cancel_at_period_end", "cancel_reason", "provider_reference", "cancel_requested_at"),
        "deleted_at",
    )

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    payment_method_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT_METHOD))
    test_clock_id: Mapped[str | None] = mapped_column(Id(IdKind.TEST_CLOCK))
    status: Mapped[SubscriptionStatus]
    billed_by: Mapped[BilledBy]
    # These are set only on a provider-billed subscription.
    connector_account_id: Mapped[str | None] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    provider_reference: Mapped[str | None]
    failure_code: Mapped[FailureCode | None]
    provider_error: Mapped[Json | None]
    cancel_requested_at: Mapped[datetime | None]
    price_id: Mapped[str | None] = mapped_column(Id(IdKind.PRICE))
    product_id: Mapped[str | None] = mapped_column(Id(IdKind.PRODUCT))
    amount: Mapped[int]
    currency: Mapped[str]
    interval_unit: Mapped[IntervalUnit]
    interval_count: Mapped[int]
    # Null for one unit of one price, as release 0.1 stores it.
    stored_items: Mapped[JsonList | None] = mapped_column(name="items")
    next_plan: Mapped[Json | None]
    # An upgrade whose invoice is not paid yet.
    pending_plan: Mapped[Json | None]
    # A discount that the present period used up stays, in case that period's invoice is voided.
    stored_discounts: Mapped[JsonList | None] = mapped_column(name="discounts")
    # Null means that tax follows the customer's address.
    tax_rate_ids: Mapped[list[str] | None]
    # For an imported subscription, what was paid for its first period in the other system.
    imported_lines: Mapped[JsonList | None]
    # It has, or has had, usage periods.
    has_usage: Mapped[bool] = starts_as(bool)
    usage_thresholds: Mapped[JsonList | None]
    bills_usage_after_cancel: Mapped[bool] = starts_as(bool)
    # The PaymentOptions for each of its payments.
    terms: Mapped[Json] = starts_as(dict)
    # A balance from release 0.1. Only this subscription's invoices use it.
    stored_balance: Mapped[int] = starts_as(int, "balance")
    time_zone: Mapped[str]
    anchor: Mapped[datetime]
    # The last period that was invoiced, or the trial. The next invoice is due at its end.
    period_start: Mapped[datetime]
    period_end: Mapped[datetime]
    trial_end: Mapped[datetime | None]
    # The `trial_end` for which `subscription.trial_ending` was emitted.
    announced_trial_end: Mapped[datetime | None]
    # The current period is paid, and the money has not been refunded or reversed.
    is_paid_up: Mapped[bool] = starts_as(bool)
    max_retries: Mapped[int | None]
    retry_count: Mapped[int] = starts_as(int)
    next_retry_at: Mapped[datetime | None]
    latest_invoice_id: Mapped[str | None] = mapped_column(Id(IdKind.INVOICE))
    cancel_at_period_end: Mapped[bool] = starts_as(bool)
    cancel_reason: Mapped[CancelReason | None]
    import_key: Mapped[str | None]
    # The merchant's own id for it.
    reference: Mapped[str | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)
    wake_at: Mapped[datetime | None]
    repriced_at: Mapped[datetime | None]
    # Only release 0.1 uses this.
    repriced_cost: Mapped[int | None]
    paused_at: Mapped[datetime | None]
    canceled_at: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]
    purged_at: Mapped[datetime | None]

    if TYPE_CHECKING:
        share_of_balance: Mapped[int | None]

    @hybrid_property
    def is_deleted(self) -> bool:
        """After a restore, `deleted_at` can be set before the provider has confirmed the cancel again."""
        return self.deleted_at is not None and self.canceled_at is not None

    @is_deleted.inplace.expression
    @classmethod
    def _is_deleted(cls) -> ColumnElement[bool]:
        return cls.deleted_at.is_not(None) & cls.canceled_at.is_not(None)

    @property
    def interval(self) -> Interval:
        return Interval(self.interval_unit, self.interval_count)

    @property
    def balance(self) -> int:
        return self.stored_balance + (self.share_of_balance or 0)

    @property
    def discounts(self) -> list[Discount]:
        """The discounts that apply to the next period."""
        return [Discount(**each) for each in self.stored_discounts or () if each["periods_left"] != 0]

    @property
    def items(self) -> tuple[PlanItem, ...]:
        return self.plan.all_items

    @property
    def is_in_trial(self) -> bool:
        return self.trial_end is not None and self.period_end <= self.trial_end

    @property
    def plan(self) -> Plan:
        sold = {"price_id": self.price_id, "product_id": self.product_id}
        items = tuple(PlanItem(**each) for each in self.stored_items or ())
        return Plan(amount=self.amount, currency=self.currency, interval=self.interval, items=items, **sold)

    def move_anchor_to(self, boundary: datetime, interval: Interval | None = None) -> None:
        self.anchor = move_anchor(
            self.anchor, self.interval, boundary, interval or self.interval, self.time_zone
        )

    def take_plan(self, plan: Plan) -> None:
        self.price_id, self.product_id, self.next_plan = plan.price_id, plan.product_id, None
        self.amount, self.currency = plan.amount, plan.currency
        self.stored_items = [each.model_dump() for each in plan.items] or None
        self.interval_unit, self.interval_count = plan.interval.unit, plan.interval.count


# The part of the customer's balance that came from this subscription. Any invoice can spend it.
Subscription.share_of_balance = column_property(
    select(func.sum(BalanceTransaction.amount).cast(BigInteger))
    .where(BalanceTransaction.source_key == Subscription.id)
    .correlate_except(BalanceTransaction)
    .scalar_subquery(),
    expire_on_flush=False,
)


class Invoice(HasLivemode, MerchantEntity):
    """Change an invoice only inside `lock_invoice` or `lock_subscription`."""

    __tablename__ = "invoices"
    id_kind = IdKind.INVOICE
    noun = "invoice"
    audited = (
        *("status", "number", "subscription_id", "amount", "currency"),
        *("period_start", "payment_id", "failure_code"),
    )

    subscription_id: Mapped[str | None] = mapped_column(Id(IdKind.SUBSCRIPTION))
    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    # Null for a draft, a provider's invoice, and one from release 0.1.
    number: Mapped[str | None]
    # It was made again after a restore, so its buyer may hold the original under another number.
    reissued: Mapped[bool] = starts_as(bool)
    # The seller and the buyer, as they were when it was finalized.
    sealed_parties: Mapped[bytes | None]
    # Its PDF, once that has been needed. It is not loaded with the row.
    sealed_pdf: Mapped[bytes | None] = mapped_column(deferred=True)
    memo: Mapped[str | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    # A one-off invoice's `DraftTerms`, until it is finalized.
    draft_terms: Mapped[Json | None]
    # An upgrade's `PendingChange`, until it is paid.
    pending_change: Mapped[Json | None]
    # These two are null on a provider's invoice, and on one from release 0.1.
    stored_lines: Mapped[JsonList | None] = mapped_column(name="lines")
    stored_total: Mapped[int | None] = mapped_column(name="total")
    # The discounts of its period, before any proration.
    stored_discounts: Mapped[JsonList | None] = mapped_column(name="discounts")
    discount: Mapped[int] = starts_as(int)
    tax: Mapped[int] = starts_as(int)
    # Its `InvoiceTax` and its `TaxRecord`s. Both are null unless a tax provider taxes it.
    stored_automatic_tax: Mapped[Json | None] = mapped_column(name="automatic_tax")
    stored_tax_records: Mapped[JsonList | None] = mapped_column(name="tax_records")
    balance_applied: Mapped[int] = starts_as(int)
    # The total of its credit notes, and the part of that which lowered `amount`.
    amount_credited: Mapped[int] = starts_as(int)
    credited_unpaid: Mapped[int] = starts_as(int)
    # By line id, what credit notes and changes of plan have credited.
    credited: Mapped[Json] = starts_as(dict)
    # The credit that changes of plan and credit notes gave for it. A note that a refund caused is left out.
    credit_given: Mapped[int] = starts_as(int)
    # How much its payment has refunded to settle credit notes that the merchant issued.
    noted_refunds: Mapped[int] = starts_as(int)
    # By refund id, for the refunds that it has accounted for: how much credit each used up.
    refunds_seen: Mapped[Json] = starts_as(dict)
    # How it was paid, if it was marked as paid.
    out_of_band_reference: Mapped[str | None]
    paid_out_of_band: Mapped[bool] = starts_as(bool)
    finalized_at: Mapped[datetime | None]
    # For a draft with usage, the end of the grace period.
    finalizes_at: Mapped[datetime | None]
    # It is the final invoice for usage, which is the one charge that a cancel allows.
    is_final_usage_invoice: Mapped[bool] = starts_as(bool)
    provider_reference: Mapped[str | None]
    status: Mapped[InvoiceStatus]
    reason: Mapped[InvoiceReason]
    subtotal: Mapped[int]
    amount: Mapped[int]
    currency: Mapped[str]
    period_start: Mapped[datetime]
    period_end: Mapped[datetime]
    is_first: Mapped[bool] = starts_as(bool)
    # False if the invoice adds to a period that is already paid.
    starts_a_period: Mapped[bool]
    # The payment that paid it, or else the latest.
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    # How much of that payment's refunds and reversals reduced credit, or was set against used time.
    credit_used: Mapped[int] = starts_as(int)
    amount_set_off: Mapped[int] = starts_as(int)
    is_being_paid: Mapped[bool] = starts_as(bool)
    # A payment has failed, and Paykeel was not at fault.
    is_overdue: Mapped[bool] = starts_as(bool)
    # `tries` counts all its payments, and `retry_count` only the scheduled retries.
    tries: Mapped[int] = starts_as(int)
    retry_count: Mapped[int] = starts_as(int)
    failure_code: Mapped[FailureCode | None]
    next_try_at: Mapped[datetime | None]
    next_try_is_retry: Mapped[bool] = starts_as(bool)
    dunning_ends_at: Mapped[datetime | None]
    last_event_sequence: Mapped[int] = starts_as(int)
    paid_at: Mapped[datetime | None]

    @property
    def is_open(self) -> bool:
        return self.status is InvoiceStatus.OPEN

    @property
    def source_id(self) -> str:
        """Its subscription's id, or else its own. That row is its lock, and the source of its credit."""
        return self.subscription_id or self.id

    @property
    def total(self) -> int:
        return self.subtotal if self.stored_total is None else self.stored_total

    @property
    def discounts(self) -> list[Discount]:
        return [Discount(**each) for each in self.stored_discounts or ()]

    @property
    def lines(self) -> tuple[InvoiceLine, ...]:
        if self.stored_lines is not None:
            return LINES.validate_python(self.stored_lines)
        only = InvoiceLine(
            id=IdKind.LINE.recast(self.id),
            description=PLAIN_DESCRIPTION,
            amount=self.subtotal,
            net=self.subtotal,
            total=self.subtotal,
            period_start=self.period_start,
            period_end=self.period_end,
        )
        return (only,)

    @property
    def charged(self) -> int:
        """Its charges with tax, before any proration credit or balance."""
        charges = (line.total for line in self.lines if line.proration is not ProrationKind.CREDIT)
        return sum(charges) - self.credited_unpaid

    @property
    def paid_by_credit(self) -> int:
        return max(0, self.charged - self.amount)

    @property
    def has_usage(self) -> bool:
        return any(line.usage for line in self.lines)

    def take_calculation(self, calculation: Calculation) -> None:
        self.stored_lines = LINES.dump_python(calculation.lines, mode="json")
        self.subtotal, self.discount = calculation.subtotal, calculation.discount
        self.tax, self.stored_total, self.amount = calculation.tax, calculation.total, calculation.total
        if calculation.awaiting_tax:
            self.set_automatic_tax(line_ids=calculation.awaiting_tax)
        elif self._tax_status is not AutomaticTaxStatus.CALCULATED:
            self.stored_automatic_tax = None

    @property
    def calculation(self) -> Calculation:
        state, is_calculated = self.automatic_tax, self._tax_status is AutomaticTaxStatus.CALCULATED
        return Calculation(self.lines, awaiting_tax=state.line_ids if state and not is_calculated else ())

    @property
    def automatic_tax(self) -> InvoiceTax | None:
        return InvoiceTax(**self.stored_automatic_tax) if self.stored_automatic_tax else None

    def set_automatic_tax(self, **changes: object) -> None:
        state = InvoiceTax.model_validate((self.stored_automatic_tax or {}) | changes)
        self.stored_automatic_tax = state.model_dump(mode="json")

    @property
    def _tax_status(self) -> AutomaticTaxStatus | None:
        return state.status if (state := self.automatic_tax) else None

    @property
    def is_waiting_for_tax(self) -> bool:
        return self._tax_status is AutomaticTaxStatus.WAITING

    @property
    def is_tax_under_way(self) -> bool:
        """It waits for its tax, and no attempt has failed yet."""
        state = self.automatic_tax
        return state is not None and state.status is AutomaticTaxStatus.WAITING and not state.failure_code

    @property
    def tax_records(self) -> list[TaxRecord]:
        return [TaxRecord(**each) for each in self.stored_tax_records or ()]

    def set_tax_records(self, records: list[TaxRecord]) -> None:
        self.stored_tax_records = [each.model_dump(mode="json") for each in records]

    @property
    def next_retry_at(self) -> datetime | None:
        return self.next_try_at if self.failure_code else None


class CreditNote(HasLivemode, MerchantEntity):
    """Its number, lines and totals never change. How it is settled does, if its refund fails."""

    __tablename__ = "credit_notes"
    id_kind = IdKind.CREDIT_NOTE
    noun = "credit note"
    audited = (
        *("number", "invoice_id", "total", "currency", "reason"),
        *("refunds", "amount_to_balance", "amount_out_of_band", "amount_unsettled"),
    )

    invoice_id: Mapped[str] = mapped_column(Id(IdKind.INVOICE))
    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    # Null only until the commit that creates it.
    number: Mapped[str | None]
    reason: Mapped[CreditNoteReason]
    memo: Mapped[str | None]
    sealed_parties: Mapped[bytes | None]
    # Its PDF, once that has been needed. It is not loaded with the row.
    sealed_pdf: Mapped[bytes | None] = mapped_column(deferred=True)
    stored_lines: Mapped[JsonList] = mapped_column(name="lines")
    subtotal: Mapped[int]
    tax: Mapped[int]
    total: Mapped[int]
    currency: Mapped[str]
    # These four and the sum of `refunds` add up to `total`.
    amount_off_invoice: Mapped[int] = starts_as(int)
    amount_to_balance: Mapped[int] = starts_as(int)
    amount_out_of_band: Mapped[int] = starts_as(int)
    amount_unsettled: Mapped[int]
    # By refund id, for refunds of `payment_id` that have not failed: how much of the note each settles.
    refunds: Mapped[Json] = starts_as(dict)
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)
    issued_at: Mapped[datetime]

    @property
    def lines(self) -> tuple[InvoiceLine, ...]:
        return LINES.validate_python(self.stored_lines)

    @property
    def amount_refunded(self) -> int:
        return sum(self.refunds.values())

    @property
    def refund_ids(self) -> list[str]:
        return sorted(self.refunds)

    def add_refund(self, payment_id: str, refund_id: str, amount: int) -> None:
        self.payment_id, self.refunds = payment_id, self.refunds | {refund_id: amount}
        self.amount_unsettled -= amount


class UsagePeriod(MerchantEntity):
    """A subscription's period, for its usage. It ends on time even while the next fee is held back."""

    __tablename__ = "usage_periods"
    id_kind = IdKind.USAGE_PERIOD
    noun = "usage period"

    subscription_id: Mapped[str] = mapped_column(Id(IdKind.SUBSCRIPTION))
    starts_at: Mapped[datetime]
    # Null while it is open.
    ends_at: Mapped[datetime | None]
    stored_segments: Mapped[JsonList] = starts_as(list, "segments")
    # A `BilledUsage` for each line or credit so far. Null until the period is first invoiced.
    billed: Mapped[JsonList | None]
    # No event can arrive for it any more, and all that did are billed.
    is_final: Mapped[bool] = starts_as(bool)

    @property
    def segments(self) -> list[Segment]:
        return [Segment(**each) for each in self.stored_segments]

    @property
    def present_prices(self) -> dict[str, str]:
        return next((dict(each.price_ids) for each in self.segments if each.end is None), {})

    def switch_prices(self, moment: datetime, price_ids: dict[str, str]) -> None:
        if price_ids != self.present_prices:
            switched = switch_prices(self.segments, max(moment, self.starts_at), price_ids)
            self.stored_segments = [each.model_dump(mode="json") for each in switched]


class CreditGrant(HasLivemode, MerchantEntity):
    """Prepaid credit that only usage can spend."""

    __tablename__ = "credit_grants"
    id_kind = IdKind.CREDIT_GRANT
    noun = "credit grant"
    audited = ("customer_id", "amount", "amount_left", "currency", "expires_at", "revoked_at")

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    amount: Mapped[int]
    amount_left: Mapped[int]
    currency: Mapped[str]
    last_event_sequence: Mapped[int] = starts_as(int)
    expires_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]


class Entitlement(HasLivemode, MerchantEntity):
    __tablename__ = "entitlements"
    id_kind = IdKind.ENTITLEMENT
    noun = "entitlement"
    audited = ("status", "customer_id", "product_id", "subscription_id", "payment_id", "revoke_reason")

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    product_id: Mapped[str] = mapped_column(Id(IdKind.PRODUCT))
    price_id: Mapped[str | None] = mapped_column(Id(IdKind.PRICE))
    quantity: Mapped[int]
    subscription_id: Mapped[str | None] = mapped_column(Id(IdKind.SUBSCRIPTION))
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    test_clock_id: Mapped[str | None] = mapped_column(Id(IdKind.TEST_CLOCK))
    status: Mapped[EntitlementStatus]
    revoke_reason: Mapped[RevokeReason | None]
    last_event_sequence: Mapped[int] = starts_as(int)
    term_starts_at: Mapped[datetime | None]
    ends_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]


def subscription_work(subscription: Subscription) -> WorkflowInput:
    price = display(subscription.amount, subscription.currency)
    if subscription.billed_by is BilledBy.PROVIDER:
        summary = f"Sync a subscription of {price} for {subscription.customer_id}"
        name = WorkflowName.PROVIDER_SUBSCRIPTION.value
        return WorkflowInput(subscription.id, subscription.merchant_id, summary, workflow=name)
    return WorkflowInput(
        subscription.id, subscription.merchant_id, f"Bill {price} to {subscription.customer_id}"
    )


def clock_work(clock: TestClock) -> WorkflowInput:
    return WorkflowInput(
        clock.id, clock.merchant_id, f"Advance a test clock to {clock.advancing_to:%Y-%m-%d %H:%M} UTC"
    )
