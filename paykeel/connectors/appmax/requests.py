"""What is sent to Appmax. Amounts are centavos."""

import json
from typing import Any

from paykeel.connectors import Buyer, LineItem, MethodType, Operation, ProviderRequest
from paykeel.connectors.appmax.config import AppmaxConfig

# Keys in `notes`: the Appmax customer of this order, and the hash for charging its card again.
PAYER = "payer"
UPSELL_HASH = "upsell_hash"

_LONGEST_NAME = 200
_LONGEST_DESCRIPTOR = 13
_JSON = {"Content-Type": "application/json", "Accept": "application/json"}


def post(path: str, body: dict[str, Any]) -> ProviderRequest:
    return ProviderRequest("POST", path, json.dumps(_without_none(body)), dict(_JSON))


def read_order(order_id: str) -> ProviderRequest:
    return ProviderRequest("GET", f"/v1/orders/{order_id}", headers=dict(_JSON))


def customer(operation: Operation) -> ProviderRequest:
    buyer = _buyer(operation)
    first_name, *other_names = (buyer.name or "").split()
    address = buyer.address
    body = {
        "first_name": first_name,
        # Appmax wants two names, and some people have one.
        "last_name": " ".join(other_names) or first_name,
        "email": buyer.own_email,
        "phone": (buyer.phone or "").removeprefix("+55").removeprefix("+"),
        "ip": operation.buyer_ip,
        "document_number": buyer.document,
    }
    if address is None or address.country != "BR":
        return post("/v1/customers", body)
    parts = {
        "postcode": address.postal_code,
        "street": address.line1,
        "number": address.number,
        "complement": address.line2,
        "district": address.district,
        "city": address.city,
        "state": address.state,
    }
    return post("/v1/customers", {**body, "address": _without_none(parts)})


def order(operation: Operation, config: AppmaxConfig) -> ProviderRequest:
    extras = {"customer_id": int(operation.notes[PAYER]), "discount_value": 0, "shipping_value": 0}
    return post("/v1/orders", _products(operation, config) | extras)


def is_upsell(operation: Operation) -> bool:
    """A saved card is charged as an upsell of an earlier payment, since a card token works only once."""
    return operation.upsell_of is not None or operation.is_saved_method


def payment(operation: Operation, config: AppmaxConfig) -> ProviderRequest:
    if is_upsell(operation):
        upsell_hash = operation.token if operation.upsell_of is None else operation.upsell_of[UPSELL_HASH]
        return post("/v1/orders/upsell", {"upsell_hash": upsell_hash, **_products(operation, config)})
    buyer, order_id = _buyer(operation), int(operation.payment_reference or "")
    if operation.method_type is not MethodType.CARD:
        method = operation.method_type.value
        data = {method: {"document_number": buyer.document}}
        return post(f"/v1/payments/{method}", {"order_id": order_id, "payment_data": data})
    card = {
        "token": operation.token,
        "holder_name": buyer.name,
        "holder_document_number": buyer.document,
        "installments": operation.installments,
        "soft_descriptor": operation.plain_descriptor(_LONGEST_DESCRIPTOR) or config.soft_descriptor,
    }
    ids = {"order_id": order_id, "customer_id": int(operation.notes[PAYER])}
    return post("/v1/payments/credit-card", {**ids, "payment_data": {"credit_card": _without_none(card)}})


def refund(operation: Operation) -> ProviderRequest:
    # Type `total` ignores `value`, so the remainder of a partly refunded order is sent as `partial`.
    is_total = operation.amount == operation.captured
    kind = {"type": "total"} if is_total else {"type": "partial", "value": operation.amount}
    return post("/v1/orders/refund-request", {"order_id": int(operation.payment_reference or ""), **kind})


def _products(operation: Operation, config: AppmaxConfig) -> dict[str, Any]:
    """An order has no field for a reference, so the name of its first product ends in the payment's id."""
    products = [
        {
            "sku": item.price_id or operation.transaction_id + (f"-{number}" if number else ""),
            "name": item.name[:_LONGEST_NAME] + ("" if number else f" {operation.payment_id}"),
            "quantity": item.quantity,
            "unit_value": item.unit_amount,
            "type": config.product_type,
        }
        for number, item in enumerate(_items(operation, config))
    ]
    return {"products_value": operation.amount, "products": products}


def _items(operation: Operation, config: AppmaxConfig) -> list[LineItem]:
    """Items that sum to the amount, since it is unconfirmed whether Appmax charges the sum or the total."""
    rest = operation.amount - sum(item.unit_amount * item.quantity for item in operation.items)
    if not operation.items or rest < 0:
        return [LineItem(operation.description or config.product_name, operation.amount)]
    name = "Juros" if operation.installments > 1 else config.product_name
    return [*operation.items, *([LineItem(name, rest)] if rest else [])]


def _buyer(operation: Operation) -> Buyer:
    if operation.buyer is None:
        raise ValueError("An Appmax payment needs a buyer.")
    return operation.buyer


def _without_none(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
