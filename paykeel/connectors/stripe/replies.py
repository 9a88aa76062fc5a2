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
    SavedMethod,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.stripe.amounts import from_stripe
from paykeel.connectors.wire import read_status

TRANSACTION_KEY = "paykeel_transaction"
PAYMENT_KEY = "paykeel_payment"
KEPT_FIELDS = (
    *("id", "object", "status", "amount", "amount_capturable", "amount_received", "currency"),
    *("payment_intent", "failure_reason", "cancellation_reason", f"metadata.{TRANSACTION_KEY}"),
    *("last_payment_error.code", "last_payment_error.decline_code"),
    *("error.type", "error.code", "error.decline_code", "error.param"),
)

UnixTime = Annotated[int, Field(gt=0, lt=10**10)]

# Declines that could be the issuer's or Radar's.
VAGUE_DECLINES = ("generic_decline", "card_declined")
_FRAUD = (
    *("fraudulent", "merchant_blacklist", "highest_risk_level", "security_violation"),
    *("lost_card", "stolen_card", "pickup_card", "restricted_card"),
)
_FAILURES = {
    **dict.fromkeys(_FRAUD, FailureCode.SUSPECTED_FRAUD),
    "payment_intent_payment_attempt_expired": FailureCode.EXPIRED,
    "insufficient_funds": FailureCode.INSUFFICIENT_FUNDS,
    "expired_card": FailureCode.EXPIRED_CARD,
    "incorrect_cvc": FailureCode.INCORRECT_CARD_DETAILS,
    "incorrect_number": FailureCode.INCORRECT_CARD_DETAILS,
    "incorrect_zip": FailureCode.INCORRECT_CARD_DETAILS,
    "authentication_required": FailureCode.AUTHENTICATION_FAILED,
    "payment_intent_authentication_failure": FailureCode.AUTHENTICATION_FAILED,
    "charge_disputed": FailureCode.PAYMENT_DISPUTED,
    "refund_disputed_payment": FailureCode.PAYMENT_DISPUTED,
    "amount_too_small": FailureCode.AMOUNT_NOT_SUPPORTED,
    "amount_too_large": FailureCode.AMOUNT_NOT_SUPPORTED,
}
_HARD_DECLINES = frozenset(
    {
        *_FRAUD,
        *("incorrect_number", "invalid_account"),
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
_CHECKS = {"pass": "match", "fail": "no_match", "unavailable": "unchecked", "unchecked": "unchecked"}


class Error(BaseModel):
    type: str | None = None
    code: str | None = None
    decline_code: str | None = None
    advice_code: str | None = None
    param: str | None = None
    message: str | None = None
    payment_intent: dict[str, Any] | None = None

    @property
    def reason(self) -> str | None:
        return self.decline_code or self.code

    @property
    def is_hard(self) -> bool:
        return self.reason in _HARD_DECLINES or self.advice_code == "do_not_try_again"

    def failure_code(self, otherwise: FailureCode) -> FailureCode:
        if self.param == "payment_method" and self.type != "card_error":
            return FailureCode.INVALID_PAYMENT_METHOD
        return _FAILURES.get(self.decline_code or "") or _FAILURES.get(self.code or "", otherwise)


class _Checks(BaseModel):
    address_postal_code_check: str | None = None
    cvc_check: str | None = None


class Card(BaseModel):
    brand: str | None = None
    authorization_code: str | None = None
    last4: str | None = None
    exp_month: int | None = None
    exp_year: int | None = None
    capture_before: UnixTime | None = None
    checks: _Checks | None = None

    def as_saved(self, token: str) -> SavedMethod:
        return SavedMethod(token, self.brand, self.last4, self.exp_month, self.exp_year, verified=True)


class _MethodDetails(BaseModel):
    card: Card | None = None


class _ChargeOutcome(BaseModel):
    type: str | None = None
    reason: str | None = None
    advice_code: str | None = None


class _Charge(BaseModel):
    outcome: _ChargeOutcome | None = None
    id: WireId | None = None
    payment_method_details: _MethodDetails | None = None


class _Redirect(BaseModel):
    url: str | None = None


class _Pix(BaseModel):
    data: str
    image_url_png: str | None = None
    expires_at: UnixTime | None = None


class _Boleto(BaseModel):
    number: str
    pdf: str | None = None
    expires_at: UnixTime | None = None


class _NextAction(BaseModel):
    pix_display_qr_code: _Pix | None = None
    boleto_display_details: _Boleto | None = None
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
    customer: WireId | None = None
    payment_method: WireId | None = None
    payment_method_types: list[str] = Field(default_factory=list)
    setup_future_usage: str | None = None

    @property
    def is_voucher(self) -> bool:
        """A Pix or boleto. Only Paykeel can confirm one, since its client secret is never shared."""
        return self.payment_method_types in (["pix"], ["boleto"])

    @property
    def saved_card(self) -> SavedMethod | None:
        is_accepted = self.status in ("succeeded", "requires_capture")
        if is_accepted and self.setup_future_usage and self.customer and self.payment_method:
            return self.card.as_saved(self.payment_method)
        return None

    @property
    def card(self) -> Card:
        details = isinstance(self.latest_charge, _Charge) and self.latest_charge.payment_method_details
        return (details and details.card) or Card()

    @property
    def charge_outcome(self) -> _ChargeOutcome:
        return (isinstance(self.latest_charge, _Charge) and self.latest_charge.outcome) or _ChargeOutcome()

    @property
    def error(self) -> Error:
        """The last error, or else the failed charge's reason, since updating an intent clears its error."""
        outcome = self.charge_outcome
        if self.last_payment_error or outcome.type not in ("issuer_declined", "blocked"):
            return self.last_payment_error or Error()
        return Error(decline_code=outcome.reason, advice_code=outcome.advice_code)

    @property
    def is_blocked_by_radar(self) -> bool:
        """Excludes payments that Stripe blocked only because it expected the issuer to decline."""
        outcome = self.charge_outcome
        return outcome.type == "blocked" and outcome.reason != "low_probability_of_authorization"

    @property
    def buyer_action(self) -> NextAction:
        asked = self.next_action or _NextAction()
        if pix := asked.pix_display_qr_code:
            return NextAction(
                type="pix", code=pix.data, image_url=pix.image_url_png, expires_at=_time(pix.expires_at)
            )
        if boleto := asked.boleto_display_details:
            return NextAction(
                type="boleto", code=boleto.number, url=boleto.pdf, expires_at=_time(boleto.expires_at)
            )
        if self.is_voucher:
            raise Unreadable
        redirect = asked.redirect_to_url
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
    error, is_blocked = intent.error, intent.is_blocked_by_radar
    failure = FailureCode.SUSPECTED_FRAUD if is_blocked else error.failure_code(FailureCode.CARD_DECLINED)
    card, declined = intent.card, result is Result.DECLINED
    checks = card.checks or _Checks()
    hold_ends = card.capture_before if result is Result.AUTHORIZED else None
    action = intent.buyer_action if result is Result.NEEDS_ACTION else None
    return Outcome(
        result,
        reference=intent.id,
        amount=from_stripe(amount, intent.currency),
        currency=intent.currency,
        failure_code=failure if declined else None,
        hard_decline=declined and (is_blocked or error.is_hard),
        # A declined intent can be confirmed again by whoever holds its client secret.
        still_payable=declined and not intent.is_voucher,
        next_action=action,
        expires_at=action.expires_at if action else _time(hold_ends),
        method=intent.saved_card,
        details=ProviderDetails(
            provider_status=intent.status,
            response_code=error.reason,
            auth_code=card.authorization_code,
            card_brand=card.brand,
            avs_result=_CHECKS.get(checks.address_postal_code_check or ""),
            cvv_result=_CHECKS.get(checks.cvc_check or ""),
            charge_reference=charge.id if isinstance(charge := intent.latest_charge, _Charge) else charge,
        ),
        snapshot=scrub(body, KEPT_FIELDS),
    )


def _time(seconds: int | None) -> datetime | None:
    return datetime.fromtimestamp(seconds, UTC) if seconds else None


def _meaning(intent: Intent) -> tuple[Result, int]:
    match intent.status:
        case "succeeded":
            return Result.SUCCEEDED, intent.amount_received
        case "requires_capture":
            return Result.AUTHORIZED, intent.amount_capturable
        # Any update to an intent wipes its error, but the failed charge stays.
        case "requires_payment_method" if intent.last_payment_error or intent.latest_charge:
            return Result.DECLINED, intent.amount
        case "requires_payment_method" if intent.is_voucher:
            return Result.NOT_FOUND, intent.amount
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
    return Outcome(
        read_status(_REFUND_RESULTS, refund.status),
        reference=refund.id,
        amount=from_stripe(refund.amount, refund.currency),
        currency=refund.currency,
        details=ProviderDetails(refund.status, response_code=refund.failure_reason),
        snapshot=scrub(body, KEPT_FIELDS),
    )


class _Method(BaseModel):
    id: WireId
    card: Card


class _Setup(BaseModel):
    status: str
    payment_method: _Method | None = None


def read_setup(body: Any) -> Outcome:
    """Reads what Stripe answers when a card is saved with no payment."""
    setup = read_as(_Setup, body)
    match setup.status, setup.payment_method:
        case "succeeded", _Method(id=token, card=card):
            return Outcome(Result.SUCCEEDED, method=card.as_saved(token))
        # No buyer is there to authenticate. Such a card can be saved during a payment.
        case "requires_action", _:
            return Outcome(Result.DECLINED, failure_code=FailureCode.AUTHENTICATION_FAILED)
        case "requires_payment_method" | "canceled", _:
            return Outcome(Result.DECLINED, failure_code=FailureCode.CARD_DECLINED)
    raise Unreadable
