import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from urllib.parse import quote, urlencode
from uuid import uuid4

from paykeel.connectors import (
    Buyer,
    MethodType,
    Operation,
    PaymentMethodSetup,
    ProviderRequest,
    Subject,
    TransactionType,
)
from paykeel.connectors.stripe.amounts import to_stripe
from paykeel.connectors.stripe.replies import PAYMENT_KEY, TRANSACTION_KEY
from paykeel.domain.provider_billing import ListedPrice, ListedProduct, NewSubscription

API_VERSION = "2026-12-16.endive"
SUBSCRIPTION_KEY = "paykeel_subscription"
# Stripe wants a product even for a subscription that was given a plain amount.
PLAIN_PRODUCT = "paykeel_subscription"

_VERSION = {"Stripe-Version": API_VERSION}
_WITH_CHARGE = {"expand[0]": "latest_charge"}
_PIX_SECONDS = (60, 1_209_600)
_MOST_BOLETO_DAYS = 60
_SHORTEST_DESCRIPTOR = 5


def create_customer(buyer: Buyer, key: str) -> ProviderRequest:
    fields = {"email": buyer.email, "name": buyer.name, "metadata[paykeel_customer]": buyer.id}
    return post("/v1/customers", fields, key)


def delete_customer(customer: str) -> ProviderRequest:
    return _delete(f"/v1/customers/{quote(customer, safe='')}")


def set_up_card(enrolment: PaymentMethodSetup) -> ProviderRequest:
    fields = {
        "customer": enrolment.notes["customer"],
        "payment_method": enrolment.token,
        "allowed_payment_method_types[0]": "card",
        "usage": "off_session",
        "confirm": "true",
        "expand[0]": "payment_method",
    }
    return post("/v1/setup_intents", fields, f"{enrolment.method_id}-setup-{enrolment.number}")


def create_intent(operation: Operation) -> ProviderRequest:
    """Creates the intent unconfirmed, so that losing this reply moves no money."""
    fields = {
        "amount": to_stripe(operation.amount, operation.currency),
        "currency": operation.currency.lower(),
        "capture_method": "manual" if operation.type is TransactionType.AUTHORIZE else "automatic",
        "allowed_payment_method_types[0]": operation.method_type.value,
        "payment_method": operation.token,
        "customer": operation.notes.get("customer"),
        "setup_future_usage": "off_session" if operation.save_method else None,
        "description": operation.description or None,
        "metadata[reference]": operation.merchant_reference or None,
        **_descriptor(operation),
        **_lifetime(operation),
        **_metadata(operation),
    }
    # One key per attempt, or Stripe would keep replaying a stored 500. A spare intent is never confirmed.
    return post("/v1/payment_intents", fields, f"{operation.transaction_id}-intent-{operation.attempt}")


def move_money(operation: Operation, *, pix_needs_tax_id: bool) -> ProviderRequest:
    intent, key = f"/v1/payment_intents/{operation.payment_reference}", operation.transaction_id
    match operation.type:
        case TransactionType.CAPTURE:
            amount = to_stripe(operation.amount, operation.currency)
            return post(f"{intent}/capture", {"amount_to_capture": amount, **_WITH_CHARGE}, key)
        case TransactionType.VOID:
            return post(f"{intent}/cancel", {}, key)
        case TransactionType.REFUND:
            amount = to_stripe(operation.amount, operation.currency)
            fields = {"payment_intent": operation.payment_reference, "amount": amount, **_metadata(operation)}
            return post("/v1/refunds", fields, key)
    if operation.method_type is not MethodType.CARD:
        return post(f"{intent}/confirm", _voucher(operation, pix_needs_tax_id), key)
    confirm = {
        "payment_method": operation.token,
        "return_url": operation.return_url,
        "off_session": "true" if operation.off_session else None,
        **_WITH_CHARGE,
    }
    return post(f"{intent}/confirm", confirm, key)


def get_intent(intent_id: str) -> ProviderRequest:
    return get(f"/v1/payment_intents/{quote(intent_id, safe='')}", _WITH_CHARGE)


def get_charge(charge_id: str) -> ProviderRequest:
    return get(f"/v1/charges/{quote(charge_id, safe='')}", {})


def list_one_intent() -> ProviderRequest:
    return get("/v1/payment_intents", {"limit": 1})


def get_refund(refund_id: str) -> ProviderRequest:
    return get(f"/v1/refunds/{quote(refund_id, safe='')}", {})


def list_refunds(intent_id: str, after: str | None) -> ProviderRequest:
    return get("/v1/refunds", {"payment_intent": intent_id, "limit": 100, "starting_after": after})


def list_since(subject: Subject, since: datetime, after: str | None) -> ProviderRequest:
    fields = {"created[gte]": int(since.timestamp()), "limit": 100, "starting_after": after}
    if subject is Subject.PAYMENT:
        return get("/v1/payment_intents", {**fields, "expand[0]": "data.latest_charge"})
    return get("/v1/refunds" if subject is Subject.REFUND else "/v1/disputes", fields)


def detach_card(token: str) -> ProviderRequest:
    return repeatable(f"/v1/payment_methods/{quote(token, safe='')}/detach", {})


def get_dispute(dispute_id: str) -> ProviderRequest:
    return get(f"/v1/disputes/{dispute_id}", {})


def submit_evidence(dispute_id: str, evidence: Mapping[str, str]) -> ProviderRequest:
    fields = {f"evidence[{name}]": value for name, value in evidence.items()}
    return repeatable(f"/v1/disputes/{dispute_id}", {**fields, "submit": "true"})


def close_dispute(dispute_id: str) -> ProviderRequest:
    return repeatable(f"/v1/disputes/{dispute_id}/close", {})


def create_product(product: ListedProduct) -> ProviderRequest:
    fields = {"id": product.id, "name": product.name, "description": product.description or None}
    return repeatable("/v1/products", {**fields, "active": _boolean(product.active)})


def update_product(product: ListedProduct) -> ProviderRequest:
    fields = {"name": product.name, "description": product.description or ""}
    return repeatable(f"/v1/products/{product.id}", {**fields, "active": _boolean(product.active)})


def find_prices(lookup_keys: Sequence[str], *, active: bool) -> ProviderRequest:
    keys = {f"lookup_keys[{number}]": key for number, key in enumerate(lookup_keys)}
    return get("/v1/prices", {**keys, "active": _boolean(active)})


def create_price(product_id: str, price: ListedPrice) -> ProviderRequest:
    fields = {
        "product": product_id,
        "lookup_key": price.id,
        "nickname": price.name,
        "active": _boolean(price.active),
        "currency": price.currency.lower(),
        "unit_amount": to_stripe(price.amount, price.currency),
        "recurring[interval]": price.interval and price.interval.unit,
        "recurring[interval_count]": price.interval and price.interval.count,
    }
    return repeatable("/v1/prices", fields)


def update_price(reference: str, price: ListedPrice) -> ProviderRequest:
    fields = {"nickname": price.name or "", "active": _boolean(price.active)}
    return repeatable(f"/v1/prices/{reference}", fields)


def create_subscription(subscription: NewSubscription) -> ProviderRequest:
    """The price is in the request, so that nothing done to the catalog can change what is charged."""
    plan, price = subscription.plan, "items[0][price_data]"
    fields = {
        "customer": subscription.customer,
        "default_payment_method": subscription.token,
        f"{price}[product]": plan.product_id or PLAIN_PRODUCT,
        f"{price}[currency]": plan.currency.lower(),
        f"{price}[unit_amount]": to_stripe(plan.amount, plan.currency),
        f"{price}[recurring][interval]": plan.interval.unit,
        f"{price}[recurring][interval_count]": plan.interval.count,
        "trial_end": subscription.trial_end and int(subscription.trial_end.timestamp()),
        "payment_behavior": "allow_incomplete",
        "off_session": "true",
        f"metadata[{SUBSCRIPTION_KEY}]": subscription.id,
    }
    return post("/v1/subscriptions", fields, subscription.id)


def get_subscription(reference: str) -> ProviderRequest:
    return get(f"/v1/subscriptions/{reference}", {})


def list_subscriptions(customer: str, after: str | None) -> ProviderRequest:
    fields = {"customer": customer, "status": "all", "limit": 50, "starting_after": after}
    return get("/v1/subscriptions", fields)


def cancel_subscription(reference: str) -> ProviderRequest:
    return _delete(f"/v1/subscriptions/{reference}")


def set_cancel_at_period_end(reference: str, cancels: bool) -> ProviderRequest:
    return repeatable(f"/v1/subscriptions/{reference}", {"cancel_at_period_end": _boolean(cancels)})


def clear_cancel_at(reference: str) -> ProviderRequest:
    return repeatable(f"/v1/subscriptions/{reference}", {"cancel_at": ""})


def list_invoices(subscription: str, after: str | None) -> ProviderRequest:
    fields = {
        "subscription": subscription,
        "expand[0]": "data.payments",
        "limit": 50,
        "starting_after": after,
    }
    return get("/v1/invoices", fields)


def _descriptor(operation: Operation) -> dict[str, str | None]:
    """A card takes only a suffix to the account's descriptor. Other methods take a whole one."""
    text = operation.statement_descriptor
    if operation.method_type is MethodType.CARD:
        return {"statement_descriptor_suffix": text}
    return {"statement_descriptor": text} if len(text or "") >= _SHORTEST_DESCRIPTOR else {}


def _lifetime(operation: Operation) -> dict[str, int]:
    """The requested expiry, clamped to Stripe's limits. Stripe's response has the actual expiry."""
    if operation.expires_at is None:
        return {}
    seconds = round((operation.expires_at - operation.created_at).total_seconds())
    if operation.method_type is MethodType.PIX:
        shortest, longest = _PIX_SECONDS
        return {"payment_method_options[pix][expires_after_seconds]": min(max(seconds, shortest), longest)}
    days = min(math.ceil(seconds / 86_400), _MOST_BOLETO_DAYS)
    return {"payment_method_options[boleto][expires_after_days]": days}


def _voucher(operation: Operation, pix_needs_tax_id: bool) -> dict[str, str | None]:
    data: dict[str, str | None] = {"[type]": operation.method_type.value}
    if buyer := operation.buyer:
        data |= {"[billing_details][name]": buyer.name, "[billing_details][email]": buyer.email}
        if operation.method_type is MethodType.BOLETO:
            data["[boleto][tax_id]"] = buyer.document
        elif pix_needs_tax_id:
            data["[billing_details][tax_id]"] = buyer.document
        if address := buyer.address:
            parts = {
                "line1": ", ".join(filter(None, (address.line1, address.number))),
                "line2": address.line2,
                "city": address.city,
                "state": address.state,
                "postal_code": address.postal_code,
                "country": address.country,
            }
            data |= {f"[billing_details][address][{name}]": value for name, value in parts.items()}
    return {f"payment_method_data{name}": value for name, value in data.items()}


def _metadata(operation: Operation) -> dict[str, str]:
    return {
        f"metadata[{TRANSACTION_KEY}]": operation.transaction_id,
        f"metadata[{PAYMENT_KEY}]": operation.payment_id,
    }


def _encode(fields: Mapping[str, object]) -> str:
    return urlencode({name: value for name, value in fields.items() if value is not None})


def post(path: str, fields: Mapping[str, object], key: str) -> ProviderRequest:
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Idempotency-Key": key, **_VERSION}
    return ProviderRequest("POST", path, _encode(fields), headers, key)


def repeatable(path: str, fields: Mapping[str, object]) -> ProviderRequest:
    """A POST that is safe to repeat. It gets a new key, so that Stripe does not replay an old response."""
    return post(path, fields, uuid4().hex)


def _delete(path: str) -> ProviderRequest:
    return ProviderRequest("DELETE", path, headers=dict(_VERSION))


def _boolean(value: bool) -> str:
    return "true" if value else "false"


def get(path: str, fields: Mapping[str, object]) -> ProviderRequest:
    query = _encode(fields)
    return ProviderRequest("GET", f"{path}?{query}" if query else path, headers=dict(_VERSION))
