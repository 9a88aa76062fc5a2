"""Polar's orders and subscriptions, as its events show them. Its amounts are in Stripe's units."""

from collections.abc import Mapping
from datetime import datetime

from pydantic import AwareDatetime, BaseModel, Field

from paykeel.connectors import (
    Outcome,
    ProviderEvent,
    Result,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
)
from paykeel.connectors.stripe.amounts import from_stripe_rounded
from paykeel.domain import calendar
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan, SubscriptionStatus
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.provider_billing import ProviderInvoice, ProviderSubscription, Sale

_STATUSES = {
    "trialing": SubscriptionStatus.TRIALING,
    "active": SubscriptionStatus.ACTIVE,
    **dict.fromkeys(("incomplete", "past_due"), SubscriptionStatus.PAST_DUE),
    "paused": SubscriptionStatus.PAUSED,
    **dict.fromkeys(("canceled", "unpaid", "incomplete_expired"), SubscriptionStatus.CANCELED),
}
_ORDER_STATUSES = {
    "pending": InvoiceStatus.OPEN,
    **dict.fromkeys(("paid", "partially_refunded", "refunded"), InvoiceStatus.PAID),
    "void": InvoiceStatus.VOID,
}


class _Subscription(BaseModel):
    id: WireId
    status: str
    customer_id: WireId
    product_id: WireId
    amount: WireAmount
    currency: WireCurrency
    recurring_interval: IntervalUnit
    recurring_interval_count: int = Field(1, ge=1, le=1000)
    current_period_start: AwareDatetime
    current_period_end: AwareDatetime
    cancel_at_period_end: bool
    trial_end: AwareDatetime | None = None
    ended_at: AwareDatetime | None = None
    created_at: AwareDatetime
    modified_at: AwareDatetime | None = None

    @property
    def as_of(self) -> datetime:
        return self.modified_at or self.created_at


class _Order(BaseModel):
    id: WireId
    status: str
    billing_reason: str
    customer_id: WireId
    product_id: WireId | None = None
    # Includes tax. `due_amount` also applies the customer's balance.
    total_amount: int
    due_amount: WireAmount
    refunded_amount: WireAmount
    refunded_tax_amount: WireAmount
    currency: WireCurrency
    created_at: AwareDatetime
    subscription: _Subscription | None = None

    @property
    def due(self) -> int:
        return from_stripe_rounded(self.due_amount, self.currency)


KEPT_FIELDS = {
    "subscription": tuple(_Subscription.model_fields),
    "order": (*_Order.model_fields, *(f"subscription.{name}" for name in _Subscription.model_fields)),
}


def read_subscription(event: ProviderEvent, prices: Mapping[str, str]) -> Sale:
    subscription = read_as(_Subscription, event.payload)
    return Sale(
        customer=subscription.customer_id,
        email=event.personal.get("email"),
        name=event.personal.get("name"),
        price_id=prices.get(subscription.product_id),
        created_at=subscription.created_at,
        as_of=subscription.as_of,
        subscription=_subscription_of(subscription),
    )


def read_order(event: ProviderEvent, prices: Mapping[str, str]) -> Sale | None:
    if event.payload.get("status") == "draft":
        return None
    order = read_as(_Order, event.payload)
    if order.status not in _ORDER_STATUSES:
        raise Unreadable
    subscription, payment = order.subscription, None
    if _ORDER_STATUSES[order.status] is InvoiceStatus.PAID and order.due:
        refunded = from_stripe_rounded(order.refunded_amount + order.refunded_tax_amount, order.currency)
        payment = Outcome(Result.SUCCEEDED, order.id, order.due, order.currency, refunded=refunded)
    return Sale(
        customer=order.customer_id,
        email=event.personal.get("email"),
        name=event.personal.get("name"),
        price_id=prices.get((subscription or order).product_id or ""),
        created_at=order.created_at,
        as_of=subscription.as_of if subscription else order.created_at,
        subscription=_subscription_of(subscription) if subscription else None,
        invoice=_invoice(order, subscription) if subscription else None,
        payment=payment,
    )


def _subscription_of(subscription: _Subscription) -> ProviderSubscription:
    if subscription.status not in _STATUSES:
        raise Unreadable
    interval = Interval(subscription.recurring_interval, subscription.recurring_interval_count)
    amount = from_stripe_rounded(subscription.amount, subscription.currency)
    return ProviderSubscription(
        reference=subscription.id,
        status=_STATUSES[subscription.status],
        period_start=subscription.current_period_start,
        period_end=subscription.current_period_end,
        plan=Plan(amount=amount, currency=subscription.currency, interval=interval),
        trial_end=subscription.trial_end,
        cancel_at_period_end=subscription.cancel_at_period_end,
        ended_at=subscription.ended_at,
        has_lapsed=subscription.status in ("unpaid", "incomplete_expired"),
    )


def _invoice(order: _Order, subscription: _Subscription) -> ProviderInvoice:
    """The period starts at the order's creation, since a late event shows the subscription's later period."""
    unit, count = subscription.recurring_interval, subscription.recurring_interval_count
    is_change = order.billing_reason == "subscription_update"
    return ProviderInvoice(
        reference=order.id,
        status=_ORDER_STATUSES[order.status],
        reason=InvoiceReason.PRICE_CHANGE if is_change else InvoiceReason.CYCLE,
        subtotal=from_stripe_rounded(max(0, order.total_amount), order.currency),
        amount=order.due,
        currency=order.currency,
        period_start=order.created_at,
        period_end=calendar.add(order.created_at, unit, count, "UTC"),
        created_at=order.created_at,
        payment=order.id if order.due else None,
    )
