"""Renders Stripe's API objects. A `Charge` is a PaymentIntent; Stripe's charge is its latest attempt."""

from datetime import date, timedelta

from paykeel.devtools.sandbox import slips
from paykeel.devtools.sandbox.provider import Provider
from paykeel.devtools.sandbox.records import Charge, ChargeStatus, Json, Refund

HOLD_SECONDS = 7 * 24 * 60 * 60

INTENT_STATUSES: dict[ChargeStatus, str] = {
    "open": "requires_payment_method",
    "declined": "requires_payment_method",
    "pending": "processing",
    "requires_action": "requires_action",
    "authorized": "requires_capture",
    "succeeded": "succeeded",
    "canceled": "canceled",
}
# Maps the sandbox's decline code to Stripe's code, decline code and message.
DECLINES: dict[str | None, tuple[str, str | None, str]] = {
    "card_declined": ("card_declined", "generic_decline", "Your card was declined."),
    "insufficient_funds": ("card_declined", "insufficient_funds", "Your card has insufficient funds."),
    "stolen_card": ("card_declined", "stolen_card", "Your card was declined."),
    "expired": ("payment_intent_payment_attempt_expired", None, "The payment was not made in time."),
    "authentication_required": (
        "authentication_required",
        "authentication_required",
        "This payment needs the cardholder to authenticate.",
    ),
    "authentication_failed": (
        "payment_intent_authentication_failure",
        None,
        "The cardholder failed to authenticate.",
    ),
}
# Test cards that Radar blocks, with the reason in the charge's `outcome`. The error is a generic decline.
RADAR_BLOCKS = {"pm_card_radarBlock": "rule", "pm_card_riskLevelHighest": "highest_risk_level"}
ECHOED = (
    "allowed_payment_method_types",
    "automatic_payment_methods",
    "cancellation_reason",
    "capture_method",
    "client_secret",
    "description",
    "metadata",
    "payment_method_options",
    "receipt_email",
    "setup_future_usage",
    "statement_descriptor",
    "statement_descriptor_suffix",
)


def intent_status(charge: Charge) -> str:
    if charge.status == "open" and charge.token:
        return "requires_confirmation"
    return INTENT_STATUSES[charge.status]


def intent(provider: Provider, charge: Charge, *, expand_charge: bool = False) -> Json:
    latest_charge: Json | str | None = None
    if _reached_issuer(charge):
        latest_charge = card_charge(charge) if expand_charge else card_charge_id(charge)
    declined = charge.status == "declined"
    return {
        "id": charge.id,
        "object": "payment_intent",
        "status": intent_status(charge),
        "amount": charge.amount,
        "amount_capturable": charge.amount if charge.status == "authorized" else 0,
        "amount_received": charge.amount_captured,
        "currency": charge.currency.lower(),
        "confirmation_method": "automatic",
        "created": charge.created,
        "customer": charge.details.get("customer"),
        "last_payment_error": payment_error(charge) if declined else None,
        "latest_charge": latest_charge,
        "livemode": False,
        "next_action": _next_action(provider, charge) if charge.status == "requires_action" else None,
        "payment_method": None if declined else charge.token,
        "payment_method_types": charge.details.get("payment_method_types", ["card"]),
        **{name: charge.details.get(name) for name in ECHOED},
    }


def payment_error(charge: Charge) -> Json:
    code, decline_code, message = DECLINES[charge.decline_code]
    if decline_code is None:
        return {"type": "invalid_request_error", "code": code, "message": message}
    return {
        "type": "card_error",
        "code": code,
        "decline_code": decline_code,
        "message": message,
        "charge": card_charge_id(charge),
    }


def card_charge_id(charge: Charge) -> str:
    prefix = "ch" if charge.method == "card" else "py"
    return f"{prefix}_{charge.id.removeprefix('pi_')}t{charge.tries}"


def intent_id_of(card_charge_id: str) -> str:
    return "pi_" + card_charge_id.partition("_")[2].partition("t")[0]


def card_charge(charge: Charge) -> Json:
    approved = charge.auth_code is not None
    failure_code, _, failure_message = DECLINES.get(charge.decline_code, (None, None, None))
    card = {
        **card_face(charge.token, *charge.details.get("expiry", (12, 2099))),
        "checks": {"address_line1_check": None, "address_postal_code_check": None, "cvc_check": "pass"},
        "capture_before": charge.created + HOLD_SECONDS if approved and charge.manual_capture else None,
        "authorization_code": charge.auth_code,
    }
    return {
        "id": card_charge_id(charge),
        "object": "charge",
        "status": "succeeded" if approved else "pending" if charge.status == "pending" else "failed",
        "amount": charge.amount,
        "amount_captured": charge.amount_captured,
        "amount_refunded": charge.amount_refunded,
        "currency": charge.currency.lower(),
        "captured": charge.amount_captured > 0,
        "paid": approved,
        "refunded": 0 < charge.amount_captured == charge.amount_refunded,
        "created": charge.created,
        "outcome": _outcome(charge),
        "failure_code": failure_code,
        "failure_message": failure_message,
        "livemode": False,
        "metadata": charge.details["metadata"],
        "payment_intent": charge.id,
        "payment_method": charge.token,
        "payment_method_details": {
            "type": charge.method,
            charge.method: card if charge.method == "card" else {},
        },
    }


def _outcome(charge: Charge) -> Json:
    if charge.decline_code is None:
        return {"type": "authorized", "reason": None}
    if reason := RADAR_BLOCKS.get(charge.token or ""):
        return {"type": "blocked", "reason": reason}
    return {"type": "issuer_declined", "reason": DECLINES[charge.decline_code][1]}


def card_face(token: str | None, exp_month: int, exp_year: int) -> Json:
    brand, last4 = ("mastercard", "4444") if token == "pm_card_mastercard" else ("visa", "4242")
    return {"brand": brand, "last4": last4, "exp_month": exp_month, "exp_year": exp_year}


def refund(entry: Refund, charge: Charge) -> Json:
    reasons = {"pending": {"pending_reason": "processing"}, "failed": {"failure_reason": "declined"}}
    return {
        "id": entry.id,
        "object": "refund",
        "status": entry.status,
        "amount": entry.amount,
        "currency": entry.currency.lower(),
        "charge": card_charge_id(charge),
        "payment_intent": charge.id,
        "created": entry.created,
        "metadata": entry.details.get("metadata", {}),
        "reason": entry.details.get("reason"),
        **reasons.get(entry.status, {}),
    }


def _reached_issuer(charge: Charge) -> bool:
    refused = charge.decline_code not in (None, "authentication_failed")
    return refused or charge.auth_code is not None or charge.status == "pending"


def _voucher(charge: Charge) -> Json:
    address, ends = f"https://stripe.example/{charge.id}", charge.expires_at or 0
    if charge.method == "pix":
        kind = "pix_display_qr_code"
        shown = {
            "data": slips.pix_code(charge.id, charge.amount),
            "image_url_png": f"{address}.png",
            "image_url_svg": f"{address}.svg",
            "hosted_instructions_url": address,
        }
    else:
        kind = "boleto_display_details"
        due = date(1970, 1, 1) + timedelta(seconds=ends, hours=-3)  # in São Paulo
        line = slips.boleto_line(str(int(charge.id[-12:], 16)), charge.amount, due)
        shown = {
            "number": "".join(filter(str.isdigit, line)),
            "pdf": f"{address}.pdf",
            "hosted_voucher_url": address,
        }
    return {"type": kind, kind: {**shown, "expires_at": ends}}


def _next_action(provider: Provider, charge: Charge) -> Json:
    if charge.method != "card":
        return _voucher(charge)
    url = provider.action_url(charge)
    if charge.return_url:
        return {"type": "redirect_to_url", "redirect_to_url": {"url": url, "return_url": charge.return_url}}
    return {"type": "use_stripe_sdk", "use_stripe_sdk": {"type": "three_d_secure_redirect", "stripe_js": url}}
