import json
from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote, urlencode

from paykeel.connectors import (
    Address,
    Buyer,
    MethodType,
    Operation,
    ProviderRequest,
    SplitRule,
    TransactionType,
)
from paykeel.domain.provider_billing import NewSubscription

BRAZIL = "+55"
PAGE_SIZE = 30
PAYMENT_KEY = "paykeel_payment"
CAPTURE_KEY = "paykeel_capture"
SUBSCRIPTION_KEY = "paykeel_subscription"
# A placeholder in a path when the charge's id is not known yet, as after an operator's verdict.
UNKNOWN_CHARGE = "{charge}"
# A subscription's charges belong to no order, so their own ids are their references.
CHARGE_PREFIX = "ch_"
# A key in `notes`, kept with a saved card: the charge that later off-session charges name as their origin.
ORIGIN = "origin_charge"

_LONGEST_NAME = 64
_LONGEST_DESCRIPTION = 255
# For a PSP account. A gateway account takes 22.
_LONGEST_DESCRIPTOR = 13
_CPF_LENGTH = 11


def create_customer(buyer: Buyer) -> ProviderRequest:
    """A known e-mail address updates that customer, so this is safe to repeat."""
    return _write("POST", "/customers", _customer(buyer))


def update_customer(customer_id: str, buyer: Buyer) -> ProviderRequest:
    return _write("PUT", f"/customers/{customer_id}", _customer(buyer))


def blank_customer(customer_id: str) -> ProviderRequest:
    """Overwrites a customer with placeholders. Pagar.me requires a name and a unique e-mail address."""
    fields = {"name": "Erased", "email": f"{customer_id}@erased.invalid"}
    return _write("PUT", f"/customers/{quote(customer_id, safe='')}", fields)


def has_brazilian_phone(buyer: Buyer | None) -> bool:
    return buyer is not None and (buyer.phone or "").startswith(BRAZIL)


def create_card(customer_id: str, token: str, buyer: Buyer, *, verify: bool) -> ProviderRequest:
    fields = {
        "token": token,
        "billing_address": buyer.address and _address(buyer.address),
        "options": {"verify_card": verify},
    }
    return _write("POST", f"/customers/{customer_id}/cards", fields)


def delete_card(customer_id: str, card_id: str) -> ProviderRequest:
    return ProviderRequest(
        "DELETE", f"/customers/{quote(customer_id, safe='')}/cards/{quote(card_id, safe='')}"
    )


def move_money(operation: Operation) -> ProviderRequest:
    if operation.type.opens_payment:
        return _create_order(operation)
    charge = f"/charges/{operation.notes.get('charge', UNKNOWN_CHARGE)}"
    if operation.type is TransactionType.CAPTURE:
        return _write("POST", f"{charge}/capture", {"amount": operation.amount}, operation.transaction_id)
    # One call both voids and refunds, and with no amount it takes the whole charge.
    fields = {"amount": operation.amount} if operation.type is TransactionType.REFUND else {}
    return _write("DELETE", charge, fields, operation.transaction_id)


def is_first_of_series(operation: Operation) -> bool:
    """Whether this charge becomes its card's origin. Visa and Elo want one named on every renewal, so a card
    that was saved without one gets it from its next renewal. A recurring charge has no installments."""
    is_card = operation.method_type is MethodType.CARD
    is_recurring = is_card and (operation.save_method or _is_renewal(operation))
    return is_recurring and operation.installments == 1 and ORIGIN not in operation.notes


def _is_renewal(operation: Operation) -> bool:
    return operation.off_session and operation.is_saved_method


def get(collection: str, object_id: str) -> ProviderRequest:
    return ProviderRequest("GET", f"/{collection}/{quote(object_id, safe='')}")


def search(collection: str, *, size: int = PAGE_SIZE, **filters: object) -> ProviderRequest:
    return ProviderRequest("GET", f"/{collection}?" + urlencode({**filters, "size": size}))


def list_since(collection: str, since: datetime, page: int) -> ProviderRequest:
    return search(collection, created_since=_time(since), page=page)


def list_payables(charge_id: str) -> ProviderRequest:
    """One page holds a payable for each of 12 installments, 20 recipients and 3 types."""
    return search("payables", charge_id=charge_id, size=1000)


def create_subscription(subscription: NewSubscription) -> ProviderRequest:
    pricing = {"scheme_type": "unit", "price": subscription.plan.amount}
    fields = {
        "code": subscription.code,
        "customer_id": subscription.customer,
        "payment_method": "credit_card",
        "card_id": subscription.token,
        "currency": subscription.plan.currency,
        "interval": subscription.plan.interval.unit,
        "interval_count": subscription.plan.interval.count,
        "billing_type": "prepaid",
        "items": [{"description": subscription.product_name, "quantity": 1, "pricing_scheme": pricing}],
        "metadata": {SUBSCRIPTION_KEY: subscription.id},
        **({"start_at": _time(subscription.trial_end)} if subscription.trial_end else {}),
    }
    if subscription.split:
        fields["split"] = {"enabled": True, "rules": [_split(rule) for rule in subscription.split]}
    return _write("POST", "/subscriptions", fields, subscription.id)


def get_subscription(reference: str) -> ProviderRequest:
    return ProviderRequest("GET", f"/subscriptions/{reference}")


def cancel_subscription(reference: str) -> ProviderRequest:
    return _write("DELETE", f"/subscriptions/{reference}", {"cancel_pending_invoices": True})


def _create_order(operation: Operation) -> ProviderRequest:
    payment = _payment(operation)
    if operation.split:
        payment["split"] = [_split(rule) for rule in operation.split]
    description = (operation.description or "Payment")[:_LONGEST_DESCRIPTION]
    item = {
        "code": operation.payment_id,
        "description": description,
        "amount": operation.amount,
        "quantity": 1,
    }
    fields = {
        "code": operation.transaction_id,
        **_payer(operation),
        "items": [item],
        "payments": [payment],
        "metadata": {
            PAYMENT_KEY: operation.payment_id,
            CAPTURE_KEY: "manual" if operation.type is TransactionType.AUTHORIZE else "automatic",
            **({"reference": operation.merchant_reference} if operation.merchant_reference else {}),
        },
    }
    return _write("POST", "/orders", fields, operation.transaction_id)


def _payer(operation: Operation) -> dict[str, Any]:
    """A card order must name the customer who owns the card. Other orders include the buyer's details."""
    if operation.method_type is MethodType.CARD or operation.buyer is None:
        return {"customer_id": operation.notes["customer"]}
    return {"customer": _customer(operation.buyer)}


def _payment(operation: Operation) -> dict[str, Any]:
    ends = operation.expires_at or operation.created_at
    if operation.method_type is MethodType.PIX:
        seconds = max(1, round((ends - operation.created_at).total_seconds()))
        return {"payment_method": "pix", "pix": {"expires_in": seconds}}
    if operation.method_type is MethodType.BOLETO:
        slip = {"due_at": _time(ends), "document_number": str(operation.number), "type": "DM"}
        return {"payment_method": "boleto", "boleto": slip}
    card: dict[str, Any] = {
        "card_id": operation.token if operation.is_saved_method else operation.notes["card"],
        "installments": operation.installments,
        "operation_type": "auth_only" if operation.type is TransactionType.AUTHORIZE else "auth_and_capture",
        # Pagar.me's own retry could charge a payment that Paykeel has already failed.
        "auto_recovery": False,
    }
    if descriptor := operation.plain_descriptor(_LONGEST_DESCRIPTOR):
        card["statement_descriptor"] = descriptor
    if is_first_of_series(operation):
        card["recurrence_cycle"] = "first"
    elif _is_renewal(operation) and ORIGIN in operation.notes:
        card |= {"recurrence_cycle": "subsequent", "payment_origin": {"charge_id": operation.notes[ORIGIN]}}
    return {"payment_method": "credit_card", "credit_card": card}


def _split(rule: SplitRule) -> dict[str, Any]:
    options = {
        "liable": rule.liable,
        "charge_processing_fee": rule.pays_fee,
        "charge_remainder_fee": rule.takes_remainder,
    }
    return {"recipient_id": rule.recipient, "type": rule.type, "amount": rule.amount, "options": options}


def _customer(buyer: Buyer) -> dict[str, Any]:
    is_person = len(buyer.document or "") == _CPF_LENGTH
    national = (buyer.phone or "").removeprefix(BRAZIL)
    area, number = national[:2], national[2:]
    phone_kind = "mobile_phone" if number.startswith("9") else "home_phone"
    return {
        "name": (buyer.name or "")[:_LONGEST_NAME],
        "email": buyer.own_email,
        "code": buyer.id,
        "type": "individual" if is_person else "company",
        "document": buyer.document,
        "document_type": "CPF" if is_person else "CNPJ",
        "phones": {phone_kind: {"country_code": "55", "area_code": area, "number": number}},
        "address": buyer.address and _address(buyer.address),
    }


def _address(address: Address) -> dict[str, str]:
    fields = {
        "line_1": ", ".join(filter(None, (address.number, address.line1, address.district))),
        "line_2": address.line2,
        "zip_code": address.postal_code,
        "city": address.city,
        "state": address.state,
        "country": address.country,
    }
    return {name: value for name, value in fields.items() if value}


def _time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _write(method: str, path: str, fields: dict[str, Any], key: str | None = None) -> ProviderRequest:
    headers = {"Content-Type": "application/json"} | ({"Idempotency-key": key} if key else {})
    return ProviderRequest(method, path, json.dumps(fields), headers, key)
