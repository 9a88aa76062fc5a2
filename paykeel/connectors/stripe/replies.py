"""Stripe's objects, and what each of their statuses means."""

from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import BaseModel, Field

from paykeel.connectors import (
    FailureCode,
    NextAction,
    Outcome,
    ProviderDetails,
    Result,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.stripe.amounts import from_stripe

TRANSACTION_KEY = "paykeel_transaction"
PAYMENT_KEY = "paykeel_payment"
KEPT_FIELDS = (
    *("id", "object", "status", "amount", "amount_capturable", "amount_received", "currency"),
    *("payment_intent", "failure_reason", "cancellation_reason", f"metadata.{TRANSACTION_KEY}"),
    *("last_payment_error.code", "last_payment_error.decline_code"),
    *("error.type", "error.code", "error.decline_code", "error.param"),
)

_FAILURES = {
    "insufficient_funds": FailureCode.INSUFFICIENT_FUNDS,
    "expired_card": FailureCode.EXPIRED_CARD,
    "incorrect_cvc": FailureCode.INCORRECT_CARD_DETAILS,
    "incorrect_number": FailureCode.INCORRECT_CARD_DETAILS,
    "incorrect_zip": FailureCode.INCORRECT_CARD_DETAILS,
    "authentication_required": FailureCode.AUTHENTICATION_FAILED,
    "payment_intent_authentication_failure": FailureCode.AUTHENTICATION_FAILED,
    "amount_too_small": FailureCode.AMOUNT_NOT_SUPPORTED,
    "amount_too_large": FailureCode.AMOUNT_NOT_SUPPORTED,
}
_HARD_DECLINES = frozenset(
    {
        *("fraudulent", "incorrect_number", "invalid_account", "lost_card", "pickup_card", "stolen_card"),
        *("revocation_of_authorization", "revocation_of_all_authorizations", "stop_payment_order"),
        "transaction_not_allowed",
    }
)
_REFUND_RESULTS = {
    "pending": Result.PENDING,
    "requires_action": Result.PENDING,
    "succeeded": Result.SUCCEEDED,
    "failed": Result.DECLINED,
    "canceled": Result.DECLINED,
}


class Error(BaseModel):
    type: str | None = None
    code: str | None = None
    decline_code: str | None = None
    advice_code: str | None = None
    param: str | None = None
    payment_intent: dict[str, Any] | None = None

    @property
    def reason(self) -> str | None:
        return self.decline_code or self.code

    def failure_code(self, otherwise: FailureCode) -> FailureCode:
        if self.param == "payment_method" and self.type != "card_error":
            return FailureCode.INVALID_PAYMENT_METHOD
        return _FAILURES.get(self.decline_code or "") or _FAILURES.get(self.code or "", otherwise)


class _Checks(BaseModel):
    address_postal_code_check: str | None = None
    cvc_check: str | None = None


class _Card(BaseModel):
    brand: str | None = None
    authorization_code: str | None = None
    capture_before: Annotated[int, Field(gt=0, lt=10**10)] | None = None
    checks: _Checks | None = None


class _MethodDetails(BaseModel):
    card: _Card | None = None


class _Charge(BaseModel):
    payment_method_details: _MethodDetails | None = None


class _Redirect(BaseModel):
    url: str | None = None


class _NextAction(BaseModel):
    redirect_to_url: _Redirect | None = None


class Intent(BaseModel):
    id: WireId
    status: str
    amount: WireAmount
    amount_capturable: WireAmount
    amount_received: WireAmount
    currency: WireCurrency
    client_secret: str | None = None
    last_payment_error: Error | None = None
    latest_charge: _Charge | str | None = None
    next_action: _NextAction | None = None

    @property
    def card(self) -> _Card:
        details = (
            self.latest_charge.payment_method_details if isinstance(self.latest_charge, _Charge) else None
        )
        return (details and details.card) or _Card()

    @property
    def buyer_action(self) -> NextAction:
        redirect = self.next_action and self.next_action.redirect_to_url
        if redirect and redirect.url:
            return NextAction(type="redirect", url=redirect.url)
        return NextAction(type="client_secret", client_secret=self.client_secret)


class Refund(BaseModel):
    id: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency
    payment_intent: WireId | None = None
    failure_reason: str | None = None


def our_transaction(body: Any) -> str | None:
    found = scrub(body, [f"metadata.{TRANSACTION_KEY}"]).get("metadata", {}).get(TRANSACTION_KEY)
    return found if isinstance(found, str) else None


def read_intent(body: Any) -> Outcome:
    intent = read_as(Intent, body)
    result, amount = _meaning(intent)
    error = intent.last_payment_error or Error()
    card, declined = intent.card, result is Result.DECLINED
    checks = card.checks or _Checks()
    hold_ends = card.capture_before if result is Result.AUTHORIZED else None
    return Outcome(
        result,
        reference=intent.id,
        amount=from_stripe(amount, intent.currency),
        currency=intent.currency,
        failure_code=error.failure_code(FailureCode.CARD_DECLINED) if declined else None,
        hard_decline=declined and (error.reason in _HARD_DECLINES or error.advice_code == "do_not_try_again"),
        # A declined intent can be confirmed again by whoever holds its client secret.
        still_payable=declined,
        next_action=intent.buyer_action if result is Result.NEEDS_ACTION else None,
        expires_at=datetime.fromtimestamp(hold_ends, UTC) if hold_ends else None,
        details=ProviderDetails(
            provider_status=intent.status,
            response_code=error.reason,
            auth_code=card.authorization_code,
            card_brand=card.brand,
            avs_result=checks.address_postal_code_check,
            cvv_result=checks.cvc_check,
        ),
        snapshot=scrub(body, KEPT_FIELDS),
    )


def _meaning(intent: Intent) -> tuple[Result, int]:
    match intent.status:
        case "succeeded":
            return Result.SUCCEEDED, intent.amount_received
        case "requires_capture":
            return Result.AUTHORIZED, intent.amount_capturable
        # Any update to an intent wipes its error, but the failed charge stays.
        case "requires_payment_method" if intent.last_payment_error or intent.latest_charge:
            return Result.DECLINED, intent.amount
        case "requires_payment_method" | "requires_action":
            return Result.NEEDS_ACTION, intent.amount
        # No confirm has taken effect, though one may be running.
        case "requires_confirmation":
            return Result.NOT_FOUND, intent.amount
        case "processing":
            return Result.PENDING, intent.amount
        case "canceled":
            return Result.CANCELED, intent.amount
    raise Unreadable


def read_refund(body: Any) -> Outcome:
    refund = read_as(Refund, body)
    result = _REFUND_RESULTS.get(refund.status)
    if result is None:
        raise Unreadable
    return Outcome(
        result,
        reference=refund.id,
        amount=from_stripe(refund.amount, refund.currency),
        currency=refund.currency,
        details=ProviderDetails(refund.status, response_code=refund.failure_reason),
        snapshot=scrub(body, KEPT_FIELDS),
    )
