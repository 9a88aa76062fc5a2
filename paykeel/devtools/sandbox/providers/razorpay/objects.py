"""Renders Razorpay's API objects. A `Charge` is an order, and each card attempt is one of its payments."""

from paykeel.devtools.sandbox.records import Card, Charge, Dispute, Json, Note, Refund

_PAYMENT_STATUSES = {
    "pending": "created",
    "requires_action": "created",
    "authorized": "authorized",
    "succeeded": "captured",
    "declined": "failed",
    # An authorization that expired.
    "canceled": "refunded",
}
_REASONS = {
    "stolen_card": "payment_risk_check_failed",
    "authentication_required": "authentication_failed",
    "expired": "payment_timed_out",
}
# Tokens that always fail, mapped to their `error_reason` and `error_source`.
FAILING_TOKENS = {
    **{
        f"token_{reason}": (reason, "bank")
        for reason in (
            *("payment_failed", "payment_declined", "debit_declined", "transaction_limit_exceeded"),
            *("debit_instrument_blocked", "debit_instrument_inactive", "compliance_violation"),
            *("card_disabled_for_online_payments", "card_not_enrolled"),
        )
    },
    "token_gateway_failed": ("payment_failed", "gateway"),
}


def collection(items: list[Json]) -> Json:
    return {"entity": "collection", "count": len(items), "items": items}


def customer(entry: Note) -> Json:
    return {"id": entry.id, "entity": "customer", **entry.data}


def order(charge: Charge) -> Json:
    return {
        "id": charge.id,
        "entity": "order",
        "amount": charge.amount,
        "amount_paid": charge.amount_captured,
        "amount_due": max(0, charge.amount - charge.amount_captured),
        "currency": charge.currency,
        "receipt": charge.reference,
        "status": "paid" if charge.status == "succeeded" else "attempted" if charge.tries else "created",
        "attempts": charge.tries,
        "notes": charge.details.get("notes") or [],
        "created_at": charge.created,
    }


def payment_id(charge: Charge, number: int | None = None) -> str:
    return f"pay_{charge.id.removeprefix('order_')}t{number or charge.tries or 1}"


def order_id_of(payment: str) -> str:
    return "order_" + payment.removeprefix("pay_").partition("t")[0]


def payments(charge: Charge) -> list[Json]:
    """Return the order's payments, newest first. Every attempt but the last has failed."""
    if charge.status == "open":
        return []
    return [payment(charge), *(earlier_attempt(charge, each) for each in range(charge.tries - 1, 0, -1))]


def earlier_attempt(charge: Charge, number: int) -> Json:
    failed = {"status": "failed", "captured": False, "error_reason": "card_declined", "token_id": None}
    returned = {"status": "refunded", "error_reason": ""} if charge.details.get("late_try") == number else {}
    return payment(charge) | failed | returned | {"id": payment_id(charge, number)}


def payment(charge: Charge) -> Json:
    is_all_back = 0 < charge.amount_captured == charge.amount_refunded
    reason = _REASONS.get(charge.decline_code or "", charge.decline_code)
    source = reason and "bank"
    if reason and charge.token in FAILING_TOKENS:
        reason, source = FAILING_TOKENS[charge.token]
    return {
        "id": payment_id(charge),
        "entity": "payment",
        "amount": charge.amount_captured or charge.amount,
        "currency": charge.currency,
        "status": "refunded" if is_all_back else _PAYMENT_STATUSES[charge.status],
        "order_id": charge.id,
        "method": "card",
        "captured": charge.amount_captured > 0,
        "amount_refunded": charge.amount_refunded,
        "refund_status": "full" if is_all_back else "partial" if charge.amount_refunded else None,
        "email": "buyer@example.com",
        "contact": "+919000000000",
        "card": {"name": "Test Buyer", "network": "Visa", "last4": "4242"},
        "token_id": charge.token if charge.details.get("customer") and charge.auth_code else None,
        "notes": [],
        "error_code": "BAD_REQUEST_ERROR" if reason else None,
        "error_reason": reason or "",
        "error_source": source,
        "created_at": charge.details.get("tried_at", charge.created),
    }


def refund(entry: Refund, charge: Charge) -> Json:
    return {
        "id": f"rfnd_{entry.id.removeprefix('re_')}",
        "entity": "refund",
        "amount": entry.amount,
        "currency": entry.currency,
        "payment_id": payment_id(charge),
        "status": "processed" if entry.status == "succeeded" else entry.status,
        "receipt": entry.reference,
        "notes": [],
        "speed_requested": "normal",
        "created_at": entry.created,
    }


def dispute(entry: Dispute, charge: Charge) -> Json:
    return {
        "id": f"disp_{entry.id.removeprefix('dp_')}",
        "entity": "dispute",
        "payment_id": payment_id(charge),
        "amount": entry.amount,
        "currency": entry.currency,
        "amount_deducted": entry.amount if entry.status == "lost" else 0,
        "reason_code": "chargeback",
        "reason_description": "The buyer does not recognise the payment",
        "respond_by": entry.respond_by,
        "status": "open" if entry.status == "needs_response" else entry.status,
        "phase": "pre_arbitration" if entry.appeals else "chargeback",
        "created_at": entry.created,
    }


def token(card: Card) -> Json:
    return {
        "id": card.id,
        "entity": "token",
        "method": "card",
        "card": {
            "network": "Visa",
            "last4": "4242",
            "expiry_month": card.exp_month,
            "expiry_year": card.exp_year,
        },
        "recurring": True,
        "recurring_details": {"status": "rejected" if card.scenario == "declined" else "confirmed"},
    }
