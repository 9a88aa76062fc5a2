"""The requests that Paykeel makes of Stripe."""

from collections.abc import Mapping
from datetime import datetime
from urllib.parse import urlencode

from paykeel.connectors import Operation, ProviderRequest, Subject, TransactionType
from paykeel.connectors.stripe.amounts import to_stripe
from paykeel.connectors.stripe.replies import PAYMENT_KEY, TRANSACTION_KEY

API_VERSION = "2026-12-16.endive"

_WITH_CHARGE = {"expand[0]": "latest_charge"}


def create_intent(operation: Operation) -> ProviderRequest:
    """Creates the intent unconfirmed, so that losing this reply moves no money."""
    fields = {
        "amount": to_stripe(operation.amount, operation.currency),
        "currency": operation.currency.lower(),
        "capture_method": "manual" if operation.type is TransactionType.AUTHORIZE else "automatic",
        "allowed_payment_method_types[0]": "card",
        "payment_method": operation.token,
        **_metadata(operation),
    }
    # A key per try, because Stripe would replay a stored 500 for ever. A spare intent is never confirmed.
    return _post("/v1/payment_intents", fields, f"{operation.transaction_id}-intent-{operation.attempt}")


def move_money(operation: Operation) -> ProviderRequest:
    intent, key = f"/v1/payment_intents/{operation.payment_reference}", operation.transaction_id
    match operation.type:
        case TransactionType.CAPTURE:
            amount = to_stripe(operation.amount, operation.currency)
            return _post(f"{intent}/capture", {"amount_to_capture": amount, **_WITH_CHARGE}, key)
        case TransactionType.VOID:
            return _post(f"{intent}/cancel", {}, key)
        case TransactionType.REFUND:
            amount = to_stripe(operation.amount, operation.currency)
            fields = {"payment_intent": operation.payment_reference, "amount": amount, **_metadata(operation)}
            return _post("/v1/refunds", fields, key)
    confirm = {"payment_method": operation.token, "return_url": operation.return_url, **_WITH_CHARGE}
    return _post(f"{intent}/confirm", confirm, key)


def get_intent(intent_id: str) -> ProviderRequest:
    return _get(f"/v1/payment_intents/{intent_id}", _WITH_CHARGE)


def get_refund(refund_id: str) -> ProviderRequest:
    return _get(f"/v1/refunds/{refund_id}", {})


def list_refunds(intent_id: str, after: str | None) -> ProviderRequest:
    return _get("/v1/refunds", {"payment_intent": intent_id, "limit": 100, "starting_after": after})


def list_since(subject: Subject, since: datetime, after: str | None) -> ProviderRequest:
    fields = {"created[gte]": int(since.timestamp()), "limit": 100, "starting_after": after}
    if subject is Subject.PAYMENT:
        return _get("/v1/payment_intents", {**fields, "expand[0]": "data.latest_charge"})
    return _get("/v1/refunds" if subject is Subject.REFUND else "/v1/disputes", fields)


def _metadata(operation: Operation) -> dict[str, str]:
    return {
        f"metadata[{TRANSACTION_KEY}]": operation.transaction_id,
        f"metadata[{PAYMENT_KEY}]": operation.payment_id,
    }


def _encode(fields: Mapping[str, object]) -> str:
    return urlencode({name: value for name, value in fields.items() if value is not None})


def _post(path: str, fields: Mapping[str, object], key: str) -> ProviderRequest:
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "Idempotency-Key": key,
        "Stripe-Version": API_VERSION,
    }
    return ProviderRequest("POST", path, _encode(fields), headers, key)


def _get(path: str, fields: Mapping[str, object]) -> ProviderRequest:
    query = _encode(fields)
    return ProviderRequest(
        "GET", f"{path}?{query}" if query else path, headers={"Stripe-Version": API_VERSION}
    )
