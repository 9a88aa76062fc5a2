"""Reads Polar's orders and subscriptions from its events. Its amounts are in Stripe's units."""

import base64
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any

from pydantic import AwareDatetime, BaseModel, Field, HttpUrl

from paykeel.connectors import (
    AccountConfig,
    BadSignature,
    BaseUrl,
    Environment,
    Outcome,
    ProviderEvent,
    Result,
    SigningSecrets,
    WireAmount,
    WireCurrency,
    WireId,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.billing import MerchantOfRecord
from paykeel.connectors.contract import NonPaymentConnector
from paykeel.connectors.stripe.amounts import from_stripe_rounded
from paykeel.connectors.wire import check_recent, read_status
from paykeel.domain import calendar
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan, SubscriptionStatus
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.ids import IdKind
from paykeel.domain.provider_billing import ProviderInvoice, ProviderSubscription, Sale
from paykeel.integrations import standard_webhooks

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


class PolarConfig(AccountConfig):
    # Paykeel never calls this URL.
    base_url: BaseUrl = HttpUrl("https://api.polar.sh")
    # Maps each Polar product id to a Paykeel price id.
    products: dict[WireId, Annotated[str, Field(pattern=IdKind.PRICE.pattern)]] = Field(default_factory=dict)


class _Envelope(BaseModel):
    type: str
    data: dict[str, Any] = Field(default_factory=dict)


class PolarConnector(NonPaymentConnector[PolarConfig, SigningSecrets], MerchantOfRecord):
    name = "polar"
    config_model = PolarConfig
    secret_model = SigningSecrets

    def config_environments(self) -> Mapping[str, Environment]:
        """The live host proves nothing, since it is the default and is never called."""
        return {"base_url": Environment.TEST} if self.config.base_url.host == "sandbox-api.polar.sh" else {}

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: SigningSecrets) -> ProviderEvent:
        event_id, timestamp = headers.get("webhook-id", ""), headers.get("webhook-timestamp", "")
        if not (event_id and timestamp.isascii() and timestamp.isdigit() and len(timestamp) <= 12):
            raise BadSignature("The webhook-id or webhook-timestamp header is missing or malformed.")
        keys = [key for each in secret.signing_secrets for key in _keys_of(each)]
        signature = headers.get("webhook-signature", "")
        if not standard_webhooks.is_signed(event_id, timestamp, body, signature, keys):
            raise BadSignature("No signature matches the account's webhook secret.")
        check_recent(int(timestamp))
        event = read_as(_Envelope, parse_json(body))
        kept = _KEPT_FIELDS.get(event.type.partition(".")[0])
        if kept is None:
            return ProviderEvent(event_id, event.type, scrub(event.data, ["id"]))
        buyer = scrub(event.data.get("customer"), ["email", "name"])
        personal = {name: str(value) for name, value in buyer.items()}
        return ProviderEvent(event_id, event.type, scrub(event.data, kept), personal)

    def sale_in(self, event: ProviderEvent) -> Sale | None:
        readers = {"order": _read_order, "subscription": _read_subscription}
        read = readers.get(event.type.partition(".")[0])
        return read(event, self.config.products) if read else None


def _keys_of(secret: str) -> list[bytes]:
    """The secret as text, which Polar signs with, and decoded as the standard says. Its SDK accepts both."""
    keys = [secret.encode()]
    with suppress(ValueError):
        bare = secret.removeprefix("whsec_").rstrip("=")
        keys.append(base64.b64decode(bare + "=" * (-len(bare) % 4), validate=True))
    return [key for key in keys if key]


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


_KEPT_FIELDS = {
    "subscription": tuple(_Subscription.model_fields),
    "order": (*_Order.model_fields, *(f"subscription.{name}" for name in _Subscription.model_fields)),
}


def _read_subscription(event: ProviderEvent, prices: Mapping[str, str]) -> Sale:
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


def _read_order(event: ProviderEvent, prices: Mapping[str, str]) -> Sale | None:
    if event.payload.get("status") == "draft":
        return None
    order = read_as(_Order, event.payload)
    subscription, payment = order.subscription, None
    if read_status(_ORDER_STATUSES, order.status) is InvoiceStatus.PAID and order.due:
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
    interval = Interval(subscription.recurring_interval, subscription.recurring_interval_count)
    amount = from_stripe_rounded(subscription.amount, subscription.currency)
    return ProviderSubscription(
        reference=subscription.id,
        status=read_status(_STATUSES, subscription.status),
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
