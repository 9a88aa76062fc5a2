"""Billing's tables. Times follow the customer's test clock, if any, except `created_at` and `due_at`."""

from datetime import datetime

from sqlalchemy import ColumnElement
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, HasLivemode, Id, Json, MerchantEntity, starts_as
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
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.ids import IdKind
from paykeel.domain.money import display
from paykeel.domain.payments import FailureCode
from paykeel.domain.progress import WorkflowInput
from paykeel.runtime.temporal import WorkflowName


class Product(MerchantEntity):
    __tablename__ = "products"
    id_kind = IdKind.PRODUCT
    noun = "product"
    audited = ("name", "slug", "active", "nextcloud")

    name: Mapped[str]
    slug: Mapped[str]
    description: Mapped[str | None]
    active: Mapped[bool]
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
    amount: Mapped[int]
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
    def type(self) -> PriceType:
        if self.interval_unit:
            return PriceType.RECURRING
        return PriceType.PREPAID if self.prepaid_months else PriceType.ONE_TIME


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
        *("interval_unit", "interval_count", "balance", "period_end", "max_retries"),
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
    next_plan: Mapped[Json | None]
    # The PaymentOptions for each of its payments.
    terms: Mapped[Json] = starts_as(dict)
    balance: Mapped[int] = starts_as(int)
    time_zone: Mapped[str]
    anchor: Mapped[datetime]
    # The last period that was invoiced, or the trial. The next invoice is due at its end.
    period_start: Mapped[datetime]
    period_end: Mapped[datetime]
    trial_end: Mapped[datetime | None]
    # The current period is paid, and the money has not been refunded or reversed.
    is_paid_up: Mapped[bool] = starts_as(bool)
    max_retries: Mapped[int | None]
    retry_count: Mapped[int] = starts_as(int)
    next_retry_at: Mapped[datetime | None]
    latest_invoice_id: Mapped[str | None] = mapped_column(Id(IdKind.INVOICE))
    cancel_at_period_end: Mapped[bool] = starts_as(bool)
    cancel_reason: Mapped[CancelReason | None]
    import_key: Mapped[str | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    last_event_sequence: Mapped[int] = starts_as(int)
    wake_at: Mapped[datetime | None]
    repriced_at: Mapped[datetime | None]
    # The current period's total cost, if its price changed during the period.
    repriced_cost: Mapped[int | None]
    paused_at: Mapped[datetime | None]
    canceled_at: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]
    purged_at: Mapped[datetime | None]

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
    def cost_of_period(self) -> int:
        return self.amount if self.repriced_cost is None else self.repriced_cost

    @property
    def is_in_trial(self) -> bool:
        return self.trial_end is not None and self.period_end <= self.trial_end

    @property
    def plan(self) -> Plan:
        sold = {"price_id": self.price_id, "product_id": self.product_id}
        return Plan(amount=self.amount, currency=self.currency, interval=self.interval, **sold)

    def take_plan(self, plan: Plan) -> None:
        self.price_id, self.product_id, self.next_plan = plan.price_id, plan.product_id, None
        self.amount, self.currency = plan.amount, plan.currency
        self.interval_unit, self.interval_count = plan.interval.unit, plan.interval.count


class Invoice(HasLivemode, MerchantEntity):
    """Change an invoice only while holding its subscription's lock."""

    __tablename__ = "invoices"
    id_kind = IdKind.INVOICE
    noun = "invoice"
    audited = (
        "status",
        "subscription_id",
        "amount",
        "currency",
        "period_start",
        "payment_id",
        "failure_code",
    )

    subscription_id: Mapped[str] = mapped_column(Id(IdKind.SUBSCRIPTION))
    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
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
    def next_retry_at(self) -> datetime | None:
        return self.next_try_at if self.failure_code else None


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
