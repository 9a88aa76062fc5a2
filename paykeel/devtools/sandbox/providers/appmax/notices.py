"""Appmax's webhooks, in each of their shapes. None has a signature, an id or a time."""

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Notice
from paykeel.devtools.sandbox.providers.appmax.orders import status_of
from paykeel.devtools.sandbox.providers.appmax.settings import WebhookShape, settings_of
from paykeel.devtools.sandbox.records import Charge, Json, new_id

# The admin panel's event names that are not simply the app's names in PascalCase.
_PANEL_NAMES = {
    "order_chargeback_in_treatment": "OrderChargeBackInTreatment",
    "order_charge_back_gain": "OrderChargeBackGain",
    "order_refused_by_risk": "PaymentNotAuthorizedWithDelay",
    "payment_not_authorized": "PaymentNotAuthorized | Reason: Transação não autorizada",
}
_PAYMENT_TYPES = {"card": "CreditCard", "pix": "Pix", "boleto": "Boleto"}


def events_of(charge: Charge) -> list[str]:
    """Return the event names for the charge's new status."""
    match charge.status, charge.method:
        case "pending", "card":
            return ["order_authorized"]
        case "requires_action", method:
            return ["order_pix_created" if method == "pix" else "order_billet_created"]
        case "succeeded", _ if "upsell_of" in charge.details:
            return ["order_up_sold"]
        case "succeeded", "card":
            first = [] if charge.details.get("was_screened") else ["order_authorized"]
            return [*first, "order_approved", "order_paid", "order_integrated"]
        case "succeeded", method:
            return ["order_paid_by_pix" if method == "pix" else "order_paid", "order_integrated"]
        case "declined" | "canceled", "card":
            was_screened = charge.details.get("was_screened")
            return ["order_refused_by_risk" if was_screened else "payment_not_authorized"]
        case "declined" | "canceled", method:
            return ["order_pix_expired" if method == "pix" else "order_billet_overdue"]
        case "reversed", _:
            # Only a chargeback's opening has an event.
            return ["order_chargeback_in_treatment"]
    return []


def notice(books: Books, charge: Charge, event: str) -> Notice:
    shape, status = settings_of(books, charge.api_key).webhooks, status_of(books, charge)
    if shape == "app":
        body = _app_body(charge, event, status)
    elif shape == "minimal":
        body = {"event": event, "event_type": "order", "data": {"order_id": int(charge.id)}}
    else:
        name = _PANEL_NAMES.get(event, event.title().replace("_", ""))
        body = {"event": name, "event_type": "", "data": _panel_data(charge, shape, status)}
    return Notice(new_id("evt"), body["event"], charge.id, body)


def _app_body(charge: Charge, event: str, status: str) -> Json:
    kind = event.partition("_")[0]
    data: Json = {"order_id": int(charge.id), "customer_id": charge.details["customer_id"]}
    if kind == "payment":
        data |= {"payment_type": _PAYMENT_TYPES[charge.method], "payment_total": charge.amount}
    else:
        data |= {"status": status, "total": charge.amount, "merchant_total": charge.amount * 95 // 100}
        data["upsell_order_id"] = charge.details.get("upsell_of")
    return {"event": event, "event_type": kind, "client_key": None, "external_key": None, "data": data}


def _panel_data(charge: Charge, shape: WebhookShape, status: str) -> Json:
    order_id, customer_id, reais = int(charge.id), charge.details["customer_id"], charge.amount / 100
    if shape == "custom":
        return {"order_id": str(order_id)}
    if shape == "flat":
        totals = {"order_total": reais, "order_total_products": reais}
        return {"order_id": order_id, "order_status": status, "customer_id": customer_id, **totals}
    data = {"id": order_id, "customer_id": customer_id, "status": status, "total": reais}
    data |= {"payment_type": _PAYMENT_TYPES[charge.method], "customer": {"id": customer_id}}
    return data | {"meta": []} if shape == "meta" else data
