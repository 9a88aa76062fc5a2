from paykeel.devtools.sandbox.provider import Provider
from paykeel.devtools.sandbox.records import Charge, Dispute, Json, Refund


def charge(provider: Provider, entry: Charge) -> Json:
    return {
        "id": entry.id,
        "object": "charge",
        "reference": entry.reference,
        "order": entry.order,
        "status": entry.status,
        "amount": entry.amount,
        "amount_captured": entry.amount_captured,
        "amount_refunded": entry.amount_refunded,
        "currency": entry.currency,
        "decline_code": entry.decline_code,
        "action_url": provider.action_url(entry) if entry.status == "requires_action" else None,
        "auth_code": entry.auth_code,
        "save": "saved_card" in entry.details,
        "saved_card": entry.details.get("saved_card") if entry.auth_code else None,
        "capture": not entry.manual_capture,
        "created": entry.created,
    }


def refund(entry: Refund) -> Json:
    return {
        "id": entry.id,
        "object": "refund",
        "reference": entry.reference,
        "charge": entry.charge,
        "status": entry.status,
        "amount": entry.amount,
        "currency": entry.currency,
        "created": entry.created,
    }


def dispute(entry: Dispute) -> Json:
    shown = ("id", "charge", "status", "amount", "currency", "respond_by", "created")
    return {"object": "dispute", "reason": "fraudulent", **{name: getattr(entry, name) for name in shown}}
