"""Razorpay's objects, and what an order's payments mean taken together."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    FailureCode,
    Outcome,
    ProviderDetails,
    Result,
    SavedMethod,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.wire import read_status

KEPT_FIELDS = (
    *("id", "entity", "order_id", "payment_id", "status", "captured", "amount", "currency", "method"),
    *("error_code", "error_reason", "error.code", "error.reason", "error.field"),
)

# Razorpay's pages say both 3 days and 5.
_HOLD = timedelta(days=3)
# After this long from a payment's creation, an authorization waits for Paykeel to capture it.
AUTOMATIC_CAPTURE_MINUTES = 12
FAILURES = {
    **dict.fromkeys(("payment_declined", "debit_declined", "card_not_enrolled"), FailureCode.CARD_DECLINED),
    **dict.fromkeys(("debit_instrument_blocked", "debit_instrument_inactive"), FailureCode.CARD_DECLINED),
    "card_disabled_for_online_payments": FailureCode.CARD_DECLINED,
    "transaction_limit_exceeded": FailureCode.INSUFFICIENT_FUNDS,
    "transaction_daily_limit_exceeded": FailureCode.INSUFFICIENT_FUNDS,
    "compliance_violation": FailureCode.SUSPECTED_FRAUD,
    "payment_amount_tampered": FailureCode.SUSPECTED_FRAUD,
    "insufficient_funds": FailureCode.INSUFFICIENT_FUNDS,
    "card_declined": FailureCode.CARD_DECLINED,
    "card_expired": FailureCode.EXPIRED_CARD,
    "incorrect_cvv": FailureCode.INCORRECT_CARD_DETAILS,
    "incorrect_otp": FailureCode.AUTHENTICATION_FAILED,
    "authentication_failed": FailureCode.AUTHENTICATION_FAILED,
    "payment_cancelled": FailureCode.CANCELED,
    "payment_risk_check_failed": FailureCode.SUSPECTED_FRAUD,
}
_BUYERS_SIDE = ("bank", "issuer", "issuer_bank", "customer")
_REFUND_RESULTS = {"pending": Result.PENDING, "processed": Result.SUCCEEDED, "failed": Result.DECLINED}


class Collection(BaseModel):
    items: list[dict[str, Any]]


class Card(BaseModel):
    network: str | None = None
    last4: str | None = None
    expiry_month: int | None = None
    expiry_year: int | None = None

    def as_saved(self, token: str) -> SavedMethod:
        brand = self.network and self.network.lower()
        return SavedMethod(token, brand, self.last4, self.expiry_month, self.expiry_year, verified=True)


class Payment(BaseModel):
    id: WireId
    order_id: WireId | None = None
    status: str
    captured: bool
    amount: WireAmount
    currency: WireCurrency
    created_at: AwareDatetime
    error_reason: str | None = None
    error_source: str | None = None
    token_id: WireId | None = None
    card: Card | None = None

    @property
    def was_refused(self) -> bool:
        """`payment_failed` can be a bank's decline or a gateway's error. `error_source` tells which."""
        if self.error_reason == "payment_failed":
            return self.error_source in _BUYERS_SIDE
        return self.error_reason in FAILURES


class Refund(BaseModel):
    id: WireId
    payment_id: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency


def read_order(order_id: str, bodies: list[dict[str, Any]], *, is_checkout: bool) -> Outcome:
    """The outcome of an order's most advanced payment, or `not_found` if it has no payments yet."""
    payments = sorted(
        ((read_as(Payment, each), each) for each in bodies), key=lambda pair: pair[0].created_at
    )
    if not payments:
        return Outcome(Result.NOT_FOUND)
    meanings = [(_meaning(payment, is_checkout), payment, body) for payment, body in payments]
    order = (Result.SUCCEEDED, Result.AUTHORIZED, Result.PENDING, Result.CANCELED, Result.DECLINED)
    result, payment, body = min(reversed(meanings), key=lambda each: order.index(each[0]))
    outcome = Outcome(
        result,
        reference=order_id,
        amount=payment.amount,
        currency=payment.currency,
        details=ProviderDetails(
            payment.status,
            payment.error_reason or None,
            card_brand=payment.card and payment.card.network and payment.card.network.lower(),
            charge_reference=payment.id,
        ),
        snapshot=scrub(body, KEPT_FIELDS),
    )
    if result is Result.DECLINED:
        code = FAILURES.get(payment.error_reason or "", FailureCode.CARD_DECLINED)
        is_hard = code is FailureCode.SUSPECTED_FRAUD or payment.error_reason == "debit_instrument_blocked"
        # An order cannot be closed, and even a failed payment can turn authorized.
        return replace(outcome, failure_code=code, hard_decline=is_hard, still_payable=True)
    if result not in (Result.SUCCEEDED, Result.AUTHORIZED):
        return outcome
    is_late = datetime.now(UTC) > payment.created_at + timedelta(minutes=AUTOMATIC_CAPTURE_MINUTES)
    captured = sum(each.amount for meaning, each, _ in meanings if meaning is Result.SUCCEEDED)
    return replace(
        outcome,
        amount=captured or payment.amount,
        notes={"payment": payment.id},
        needs_capture=result is Result.AUTHORIZED and is_late,
        expires_at=payment.created_at + _HOLD,
        method=(payment.card or Card()).as_saved(payment.token_id) if payment.token_id else None,
    )


def _meaning(payment: Payment, is_checkout: bool) -> Result:
    match payment.status:
        case "captured":
            return Result.SUCCEEDED
        case "refunded":
            return Result.SUCCEEDED if payment.captured else Result.CANCELED
        case "authorized":
            return Result.AUTHORIZED
        case "created":
            return Result.PENDING
        # For any other reason, such as a silent bank, a recurring debit may yet succeed.
        case "failed":
            return Result.DECLINED if is_checkout or payment.was_refused else Result.PENDING
    raise Unreadable


def read_refund(body: Any) -> Outcome:
    refund = read_as(Refund, body)
    result, details = read_status(_REFUND_RESULTS, refund.status), ProviderDetails(refund.status)
    return Outcome(
        result, refund.id, refund.amount, refund.currency, details=details, snapshot=scrub(body, KEPT_FIELDS)
    )
