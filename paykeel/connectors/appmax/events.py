"""Appmax's webhooks. They are unsigned, so only the event's name and its order id are kept."""

from paykeel.connectors import ProviderEvent, ProviderReport, parse_json
from paykeel.connectors.appmax.replies import id_at, required, text_at

# Each event's name in app webhooks, mapped to its name in webhooks set up in Appmax's admin panel.
_ABOUT_ORDERS = {
    "order_authorized": "OrderAuthorized",
    "order_authorized_with_delay": "OrderAuthorizedWithDelay",
    "payment_authorized_with_delay": None,
    "order_approved": "OrderApproved",
    "order_paid": "OrderPaid",
    "order_paid_by_pix": "OrderPaidByPix",
    "order_up_sold": "OrderUpSold",
    "split_orders": None,
    "order_pix_created": "OrderPixCreated",
    "order_billet_created": "OrderBilletCreated",
    "order_pix_expired": "OrderPixExpired",
    "order_billet_overdue": "OrderBilletOverdue",
    "payment_not_authorized": "PaymentNotAuthorized",
    "payment_not_authorized_with_delay": "PaymentNotAuthorizedWithDelay",
    "order_refused_by_risk": None,
    "order_pending_integration": "OrderPendingIntegration",
    "order_integrated": "OrderIntegrated",
    "order_refund": "OrderRefund",
    "order_partial_refund": "OrderPartialRefund",
    "order_chargeback_in_treatment": "OrderChargeBackInTreatment",
    "order_charge_back_gain": "OrderChargeBackGain",
    # The panel sends this event with an order as its body.
    "subscription_created": "CreatedSubscription",
}
_ABOUT_OTHERS = {
    "customer_created": "CustomerCreated",
    "customer_interested": "CustomerInterested",
    "customer_contacted": "CustomerContacted",
    "subscription_cancelation": "SubscriptionCancellationEvent",
    "subscription_delayed": "SubscriptionDelayedEvent",
    "subscription_charge_success": None,
    "subscription_charge_failed": None,
}
_NAMES = {
    spelling: name
    for name, in_panel in (_ABOUT_ORDERS | _ABOUT_OTHERS).items()
    for spelling in (name, in_panel or name)
}


def read_webhook(body: bytes) -> ProviderEvent:
    event = parse_json(body)
    spelling = required(text_at(event, "event")).partition("|")[0].strip()
    name = _NAMES.get(spelling, "unlisted")
    order_id = id_at(event, "data.order_id")
    # `id` is an order's id only if the event also has a `customer_id`. Otherwise it is a customer's.
    if order_id is None and id_at(event, "data.customer_id"):
        order_id = id_at(event, "data.id")
    if order_id is None or name in _ABOUT_OTHERS:
        return ProviderEvent(None, name, {}, is_signed=False)
    hint = ProviderReport.hint(payment_reference=order_id)
    return ProviderEvent(None, name, {"order_id": order_id}, is_signed=False, hint=hint)
