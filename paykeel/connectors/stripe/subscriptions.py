"""Stripe Billing: subscriptions that Stripe charges by itself."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any

from pydantic import AwareDatetime, BaseModel, Field

from paykeel.connectors import (
    Outcome,
    ProviderEvent,
    ProviderRequest,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
)
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.json_api import call
from paykeel.connectors.stripe import catalog, requests
from paykeel.connectors.stripe.amounts import from_stripe
from paykeel.connectors.stripe.calls import Page, StripeClient, accepted, fetch, is_missing
from paykeel.connectors.stripe.replies import read_intent
from paykeel.connectors.wire import Named, read_status
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan, SubscriptionStatus
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.provider_billing import (
    ListedProduct,
    NewSubscription,
    ProviderInvoice,
    ProviderSubscription,
    SubscriptionNotification,
    SubscriptionSnapshot,
)

_OUR_ID = f"metadata.{requests.SUBSCRIPTION_KEY}"
# Before API version basil, an invoice named its subscription at the top.
NOTIFICATION_FIELDS = (
    *("subscription", "parent.subscription_details.subscription"),
    *(_OUR_ID, f"parent.subscription_details.{_OUR_ID}"),
)

_MAX_PAGES = 100
_STATUSES = {
    "trialing": SubscriptionStatus.TRIALING,
    "active": SubscriptionStatus.ACTIVE,
    **dict.fromkeys(("incomplete", "past_due", "unpaid"), SubscriptionStatus.PAST_DUE),
    "paused": SubscriptionStatus.PAUSED,
    **dict.fromkeys(("canceled", "incomplete_expired"), SubscriptionStatus.CANCELED),
}


class _Tagged(Named):
    metadata: dict[str, str] | None = None

    @property
    def our_id(self) -> str:
        return (self.metadata or {}).get(requests.SUBSCRIPTION_KEY, "")


class _Recurring(BaseModel):
    interval: IntervalUnit
    interval_count: int = Field(ge=1, le=10_000)


class _Price(BaseModel):
    unit_amount: WireAmount | None = None
    currency: WireCurrency
    recurring: _Recurring


class _Item(BaseModel):
    current_period_start: AwareDatetime
    current_period_end: AwareDatetime
    price: _Price
    quantity: int | None = None


class _Items(BaseModel):
    data: list[_Item] = Field(min_length=1)


class _Cancellation(BaseModel):
    reason: str | None = None


class _Subscription(Named):
    status: str
    items: _Items
    cancel_at_period_end: bool
    trial_end: AwareDatetime | None = None
    ended_at: AwareDatetime | None = None
    cancellation_details: _Cancellation | None = None
    cancel_at: AwareDatetime | None = None

    @property
    def is_ending_by_date(self) -> bool:
        """Stripe's customer portal cancels by setting `cancel_at`, and leaves the flag false."""
        period_end = max(item.current_period_end for item in self.items.data)
        return not self.cancel_at_period_end and self.cancel_at is not None and self.cancel_at <= period_end


class _Period(BaseModel):
    start: AwareDatetime
    end: AwareDatetime


class _InvoiceLine(BaseModel):
    period: _Period


class _InvoiceLines(BaseModel):
    data: list[_InvoiceLine] = Field(min_length=1)


class _Payment(BaseModel):
    payment_intent: WireId | None = None


class _InvoicePayment(BaseModel):
    status: str
    payment: _Payment


class _InvoicePayments(BaseModel):
    data: list[_InvoicePayment]


class _Invoice(Named):
    status: InvoiceStatus
    billing_reason: str | None = None
    total: int
    amount_due: WireAmount
    currency: WireCurrency
    attempt_count: int
    created: AwareDatetime
    lines: _InvoiceLines
    payments: _InvoicePayments


class StripeBilling(SubscriptionProvider):
    subscription_key_lifetime = timedelta(hours=20)
    cancels_at_period_end = True

    def check_plan(self, plan: Plan) -> None:
        catalog.check_interval(plan.interval)

    async def find_subscriptions(self, subscription: NewSubscription, line: StripeClient) -> list[str]:
        listed = await _every(line, partial(requests.list_subscriptions, subscription.customer))
        tagged = (read_as(_Tagged, each) for each in listed)
        return [each.id for each in tagged if each.our_id.endswith(subscription.code)]

    async def has_live_subscriptions(self, customer: str, line: StripeClient) -> bool:
        if is_missing(await call(line, requests.list_subscriptions(customer, None))):
            return False
        listed = await _every(line, partial(requests.list_subscriptions, customer))
        return any(
            _STATUSES.get(each.get("status", "")) is not SubscriptionStatus.CANCELED for each in listed
        )

    async def prepare_subscription(self, subscription: NewSubscription, line: StripeClient) -> None:
        product_id = subscription.plan.product_id or requests.PLAIN_PRODUCT
        await catalog.add_product(line, ListedProduct(id=product_id, name=subscription.product_name))

    def describe_subscription(self, subscription: NewSubscription) -> ProviderRequest:
        return requests.create_subscription(subscription)

    async def subscribe(self, request: ProviderRequest, line: StripeClient) -> str:
        return read_as(Named, accepted(await call(line, request))).id

    async def cancel_subscription(self, reference: str, line: StripeClient) -> None:
        accepted(await call(line, requests.cancel_subscription(reference)))

    async def set_cancel_at_period_end(self, reference: str, cancels: bool, line: StripeClient) -> None:
        request = requests.set_cancel_at_period_end(reference, cancels)
        if not cancels:
            theirs = read_as(_Subscription, await fetch(line, requests.get_subscription(reference)))
            request = requests.clear_cancel_at(reference) if theirs.is_ending_by_date else request
        accepted(await call(line, request))

    async def read_subscription(self, reference: str, line: StripeClient) -> SubscriptionSnapshot:
        subscription = _read_subscription(await fetch(line, requests.get_subscription(reference)))
        listed = await _every(line, partial(requests.list_invoices, reference))
        return SubscriptionSnapshot(
            subscription, [_read_invoice(each) for each in listed if each.get("status") != "draft"]
        )

    async def read_payment(self, payment: str, line: StripeClient) -> Outcome:
        return read_intent(await fetch(line, requests.get_intent(payment)))

    def notification_in(self, event: ProviderEvent) -> SubscriptionNotification | None:
        payload = event.payload
        if event.type.startswith("customer.subscription."):
            about, reference = payload, payload.get("id")
        elif event.type.startswith("invoice."):
            about = payload.get("parent", {}).get("subscription_details", payload)
            reference = about.get("subscription")
        else:
            return None
        our_id = about.get("metadata", {}).get(requests.SUBSCRIPTION_KEY)
        return SubscriptionNotification(str(reference), our_id and str(our_id)) if reference else None


async def _every(
    line: StripeClient, page_after: Callable[[str | None], ProviderRequest]
) -> list[dict[str, Any]]:
    items: list[dict[str, Any]] = []
    for _ in range(_MAX_PAGES):
        page = read_as(Page, await fetch(line, page_after(read_as(Named, items[-1]).id if items else None)))
        items += page.data
        if not (page.has_more and page.data):
            return items
    raise Unreadable


def _read_subscription(body: Any) -> ProviderSubscription:
    subscription = read_as(_Subscription, body)
    item, cancellation = subscription.items.data[0], subscription.cancellation_details or _Cancellation()
    return ProviderSubscription(
        reference=subscription.id,
        status=read_status(_STATUSES, subscription.status),
        period_start=item.current_period_start,
        period_end=item.current_period_end,
        plan=_plan_of(item) if len(subscription.items.data) == 1 else None,
        trial_end=subscription.trial_end,
        cancel_at_period_end=subscription.cancel_at_period_end or subscription.is_ending_by_date,
        ended_at=subscription.ended_at,
        has_lapsed=subscription.status == "incomplete_expired" or cancellation.reason == "payment_failed",
    )


def _plan_of(item: _Item) -> Plan | None:
    price = item.price
    if price.unit_amount is None or item.quantity is None:
        return None
    return Plan(
        amount=from_stripe(price.unit_amount * item.quantity, price.currency),
        currency=price.currency,
        interval=Interval(price.recurring.interval, price.recurring.interval_count),
    )


def _read_invoice(body: Any) -> ProviderInvoice:
    invoice = read_as(_Invoice, body)
    # Use the latest line's period. The invoice's own period, and proration lines, cover earlier time.
    period = max((line.period for line in invoice.lines.data), key=lambda each: (each.end, each.start))
    status = "paid" if invoice.status is InvoiceStatus.PAID else "open"
    intents = (each.payment.payment_intent for each in invoice.payments.data if each.status == status)
    is_cycle = invoice.billing_reason in ("subscription_create", "subscription_cycle")
    return ProviderInvoice(
        reference=invoice.id,
        status=invoice.status,
        reason=InvoiceReason.CYCLE if is_cycle else InvoiceReason.PRICE_CHANGE,
        subtotal=from_stripe(max(0, invoice.total), invoice.currency),
        amount=from_stripe(invoice.amount_due, invoice.currency),
        currency=invoice.currency,
        period_start=period.start,
        period_end=period.end,
        created_at=invoice.created,
        tries=invoice.attempt_count,
        payment=next(filter(None, intents), None),
    )
