import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any
from urllib.parse import quote, urlencode

from paykeel.connectors import Buyer, Operation, ProviderRequest, TransactionType
from paykeel.connectors.razorpay.replies import AUTOMATIC_CAPTURE_MINUTES

# The most that a mandate may debit with no buyer there: 15,000 rupees.
_MANDATE_LIMIT = 1_500_000
# Razorpay gives no maximum for cards. This is its default for other kinds of mandate.
_MANDATE_LIFETIME = timedelta(days=3650)
_LONGEST_NOTE = 256
_AUTOMATIC = {
    "automatic_expiry_period": AUTOMATIC_CAPTURE_MINUTES,
    "manual_expiry_period": 7200,
    "refund_speed": "normal",
}
_MANUAL = {"manual_expiry_period": 7200, "refund_speed": "normal"}


def create_customer(buyer: Buyer) -> ProviderRequest:
    fields = {"email": buyer.own_email, "contact": buyer.phone, "fail_existing": "0"}
    name = _plain_name(buyer.name or "")
    return _post("/customers", {"name": name, **fields} if name else fields)


def _plain_name(name: str) -> str:
    """Fits a name to Razorpay's 3 to 50 allowed characters. Empty if no letter or digit is left."""
    unaccented = "".join(
        each for each in unicodedata.normalize("NFKD", name) if not unicodedata.combining(each)
    )
    plain = " ".join(re.findall(r"[A-Za-z0-9.'/@()]+", unaccented))[:50].rstrip()
    return plain.ljust(3, ".") if any(each.isalnum() for each in plain) else ""


def overwrite_customer(customer_id: str) -> ProviderRequest:
    """Overwrites a customer with placeholders. The e-mail address holds the id, since it must be unique."""
    fields = {"name": "Erased", "email": f"{customer_id.lower()}@erased.invalid", "contact": "+910000000000"}
    return replace(_post(_path("customers", customer_id), fields), method="PUT")


def create_order(operation: Operation) -> ProviderRequest:
    is_automatic = operation.type is TransactionType.CHARGE
    notes = {
        "paykeel_payment": operation.payment_id,
        "description": operation.description,
        "reference": operation.merchant_reference,
    }
    order: dict[str, Any] = {
        "amount": operation.amount,
        "currency": operation.currency,
        "receipt": operation.transaction_id,
        "notes": {name: text[:_LONGEST_NOTE] for name, text in notes.items() if text},
    }
    if operation.token:
        order["payment_capture"] = is_automatic
    elif operation.save_method:
        ends = int((operation.created_at + _MANDATE_LIFETIME).timestamp())
        mandate = {"max_amount": _MANDATE_LIMIT, "expire_at": ends, "frequency": "as_presented"}
        order |= {
            "payment_capture": is_automatic,
            "customer_id": operation.notes["customer"],
            "method": "card",
            "token": mandate,
        }
    else:
        mode = "automatic" if is_automatic else "manual"
        order["payment"] = {"capture": mode, "capture_options": _AUTOMATIC if is_automatic else _MANUAL}
    return _post("/orders", order)


def move_money(operation: Operation) -> ProviderRequest:
    money, key = {"amount": operation.amount, "currency": operation.currency}, operation.transaction_id
    if operation.type is TransactionType.CAPTURE:
        return _post(f"/payments/{operation.notes['payment']}/capture", money)
    if operation.type is TransactionType.REFUND:
        refund = {"amount": operation.amount, "speed": "normal", "receipt": key}
        return _post(f"/payments/{operation.notes['payment']}/refund", refund, key)
    buyer = operation.buyer
    recurring = {
        "email": buyer and buyer.email,
        "contact": buyer and buyer.phone,
        "order_id": operation.payment_reference,
        "customer_id": operation.notes["customer"],
        "token": operation.token,
        "recurring": True,
    }
    return _post("/payments/create/recurring", money | recurring)


def contest(dispute_id: str, summary: str, proofs: Mapping[str, list[str]]) -> ProviderRequest:
    # Submits evidence. Without `action`, Razorpay would only save a draft.
    fields = {"summary": summary, **proofs, "action": "submit"}
    return replace(_post(f"/disputes/{dispute_id}/contest", fields), method="PATCH")


def accept_dispute(dispute_id: str) -> ProviderRequest:
    return _post(f"/disputes/{dispute_id}/accept", {})


def delete_token(customer_id: str, token: str) -> ProviderRequest:
    return replace(get("customers", customer_id, "tokens", token), method="DELETE")


def get(*segments: str, **query: object) -> ProviderRequest:
    path = _path(*segments)
    return ProviderRequest("GET", f"{path}?{urlencode(query)}" if query else path)


def _path(*segments: str) -> str:
    return "".join(f"/{quote(each, safe='').replace('.', '%2E')}" for each in segments)


def _post(path: str, body: dict[str, Any], refund_key: str | None = None) -> ProviderRequest:
    key = {"X-Refund-Idempotency": refund_key} if refund_key else {}
    return ProviderRequest(
        "POST", path, json.dumps(body), {"Content-Type": "application/json", **key}, refund_key
    )
