"""Renders Pagar.me's API objects. A `Charge` is an order with its one charge, or an invoice's charge."""

from datetime import UTC, datetime

from paykeel.devtools.sandbox import slips
from paykeel.devtools.sandbox.records import Charge, Json, Refund

RETURN_CODES = {"insufficient_funds": "51", "stolen_card": "43"}
ORDER_STATUSES = {
    **dict.fromkeys(("paid", "underpaid", "overpaid", "chargedback"), "paid"),
    "failed": "failed",
    "canceled": "canceled",
}


def timestamp(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def gateway_id(entry: Charge) -> str:
    return str(int(entry.id[-10:], 16))


def statuses(entry: Charge, refund: Refund | None) -> tuple[str, str]:
    """Return the statuses of the charge and of its last transaction. `refund` is the latest refund."""
    # An expired Pix or boleto still shows as pending.
    if entry.status == "requires_action" or (entry.decline_code == "expired" and entry.method != "card"):
        return "pending", "waiting_payment" if entry.method == "pix" else "generated"
    match entry.status:
        case "authorized":
            return "pending", "authorized_pending_capture"
        case "succeeded" if entry.details.get("charged_back"):
            return "chargedback", "chargedback"
        case "succeeded":
            return _paid_statuses(entry, refund)
        case "declined":
            is_issuers = entry.method == "card" and entry.decline_code != "incomplete"
            return "failed", "not_authorized" if is_issuers else "failed"
        case "canceled":
            return "canceled", "refunded" if entry.method == "pix" else "voided"
        case "reversed":
            return "chargedback", "chargedback"
    return "processing", "with_error"


def order(entry: Charge, refund: Refund | None, *, listed: bool = False) -> Json:
    shown = charge(entry, refund)
    del shown["order"]
    if listed:
        del shown["last_transaction"]
    return {**_order_head(entry, shown["status"]), "charges": [shown]}


def charge(entry: Charge, refund: Refund | None) -> Json:
    status, step = statuses(entry, refund)
    invoice = entry.details.get("invoice")
    amounts = {
        "paid_amount": entry.amount_captured,
        "canceled_amount": entry.amount if entry.status == "canceled" else entry.amount_refunded,
    }
    return {
        "id": entry.id.replace("or_", "ch_"),
        "code": entry.reference,
        "gateway_id": gateway_id(entry),
        "amount": entry.amount,
        **({"paid_at": timestamp(entry.created)} if entry.amount_captured else {}),
        **{name: amount for name, amount in amounts.items() if amount},
        "status": status,
        "currency": entry.currency,
        "payment_method": {"card": "credit_card", "pix": "Pix"}.get(entry.method, entry.method),
        "created_at": timestamp(entry.created),
        **({"invoice": {"id": invoice}} if invoice else {"order": _order_head(entry, status)}),
        "last_transaction": {
            "id": (refund.id.replace("re_", "tran_") if refund else "tran" + entry.id[2:]),
            "transaction_type": "credit_card" if entry.method == "card" else entry.method,
            "amount": refund.amount if refund else entry.amount_captured or entry.amount,
            "status": step,
            "success": step not in ("not_authorized", "failed", "with_error", "error_on_refunding"),
            "gateway_response": entry.details.get("gateway_response", {}),
            "split": entry.details["split"],
            **_by_method(entry),
        },
    }


def _paid_statuses(entry: Charge, refund: Refund | None) -> tuple[str, str]:
    if refund and refund.status != "succeeded":
        return "paid", "pending_refund" if refund.status == "pending" else "error_on_refunding"
    if entry.amount_refunded:
        is_whole = entry.amount_refunded >= entry.amount_captured
        return ("canceled", "refunded") if is_whole else ("paid", "partial_refunded")
    if entry.method == "card":
        return "paid", "captured" if entry.amount_captured >= entry.amount else "partial_capture"
    if entry.method == "pix" or entry.amount_captured == entry.amount:
        return "paid", "paid"
    status = "underpaid" if entry.amount_captured < entry.amount else "overpaid"
    return status, status


def _order_head(entry: Charge, charge_status: str) -> Json:
    return {
        "id": entry.id,
        "code": entry.reference,
        "amount": entry.amount,
        "currency": entry.currency,
        "status": ORDER_STATUSES.get(charge_status, "pending"),
        "closed": True,
        "created_at": timestamp(entry.created),
        "customer": entry.details["customer"],
        "metadata": entry.details["metadata"],
    }


def _by_method(entry: Charge) -> Json:
    address, ends = f"https://pagarme.example/{entry.id}", entry.expires_at or 0
    if entry.method == "pix":
        code = slips.pix_code(entry.id, entry.amount)
        return {"qr_code": code, "qr_code_url": f"{address}/qrcode", "expires_at": timestamp(ends)}
    if entry.method == "boleto":
        number = str(int(entry.id[-12:], 16))
        line = slips.boleto_line(number, entry.amount, datetime.fromtimestamp(ends, UTC).date())
        links = {name: f"{address}/{name}" for name in ("pdf", "url", "barcode", "qr_code")}
        return {"line": line, "nosso_numero": number, "due_at": timestamp(ends), **links}
    card = {"installments": entry.details["installments"], "card": {"brand": "Visa"}}
    if entry.decline_code == "antifraud":
        return card | {"acquirer_return_code": "0000", "antifraud_response": {"status": "reproved"}}
    if entry.auth_code:
        return card | {"acquirer_return_code": "0000", "acquirer_auth_code": entry.auth_code}
    if entry.decline_code in (None, "incomplete"):
        return card
    return card | {"acquirer_return_code": RETURN_CODES.get(entry.decline_code or "", "05")}
