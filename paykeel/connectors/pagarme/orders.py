"""Maps a Pagar.me order to an outcome, from the status of each charge and of its last transaction."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, Field, StringConstraints

from paykeel.connectors import (
    DisputeUpdate,
    FailureCode,
    MethodType,
    NextAction,
    Outcome,
    ProviderDetails,
    ProviderError,
    Result,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    scrub,
)

Word = Annotated[str, StringConstraints(to_lower=True, max_length=100)]
Moment = Annotated[datetime, AfterValidator(lambda at: at if at.tzinfo else at.replace(tzinfo=UTC))]

METHODS = {"credit_card": MethodType.CARD, "pix": MethodType.PIX, "boleto": MethodType.BOLETO}
CHARGED_BACK = "chargedback"
BEING_UNDONE = frozenset({"pending_refund", "waiting_cancellation"})
NOT_UNDONE = frozenset({"error_on_refunding", "error_on_voiding"})

_PAID = frozenset({"paid", "underpaid", "overpaid"})
_HELD = frozenset({"authorized_pending_capture", "waiting_capture", "partial_void", "error_on_voiding"})
_ENDED_UNPAID = frozenset({"not_authorized", "failed", "voided", "refunded"})
_PAYABLE = frozenset({"waiting_payment", "generated", "viewed"})
_KEPT_FIELDS = (
    *("id", "status", "amount", "paid_amount", "canceled_amount", "payment_method"),
    *("last_transaction.id", "last_transaction.status", "last_transaction.acquirer_return_code"),
    *("last_transaction.gateway_response.code", "last_transaction.antifraud_response.status"),
)
_MOST_ADVANCED_FIRST = (
    *(Result.SUCCEEDED, Result.AUTHORIZED, Result.PENDING),
    *(Result.NEEDS_ACTION, Result.CANCELED, Result.DECLINED),
)
# Each brand's ABECS return codes that forbid a retry.
# ABECS allows a retry after 59, suspected fraud. Paykeel does not. A code that the published tables list
# both ways (Visa 57, Elo 62, Amex 116 and 200) is taken as irreversible.
_IRREVERSIBLE = {
    "visa": "4 7 12 14 15 41 43 46 54 57 59 R0 R1 R3",
    "elo": "12 13 14 19 23 30 41 43 46 54 56 57 58 59 62 63 64 76 77 82 83",
    "mastercard": "1 3 4 12 13 14 15 30 41 43 54 58 59 62 88 92 94",
    "amex": "101 109 110 115 116 122 180 181 200",
}
_SAME_TABLE = {"hiper": "mastercard", "hipercard": "mastercard", "american express": "amex"}
_FAILURES = {
    "14": FailureCode.INCORRECT_CARD_DETAILS,
    "46": FailureCode.ACCOUNT_UNUSABLE,
    **dict.fromkeys(("51", "116"), FailureCode.INSUFFICIENT_FUNDS),
    **dict.fromkeys(("54", "101"), FailureCode.EXPIRED_CARD),
    "59": FailureCode.SUSPECTED_FRAUD,
    **dict.fromkeys(("91", "911", "912"), FailureCode.ISSUER_UNAVAILABLE),
}
_FAILURES_BY_BRAND = {
    ("mastercard", "63"): FailureCode.SUSPECTED_FRAUD,
    ("visa", "7"): FailureCode.SUSPECTED_FRAUD,
}


class _GatewayResponse(BaseModel):
    code: str | int | None = None
    errors: list[dict[str, Any]] | None = None

    @property
    def error(self) -> ProviderError | None:
        messages = [each["message"] for each in self.errors or () if isinstance(each.get("message"), str)]
        return ProviderError(" ".join(messages)) if messages else None


class _Antifraud(BaseModel):
    status: Word | None = None


class _Card(BaseModel):
    brand: Word | None = None


class _Transaction(BaseModel):
    status: Word = ""
    antifraud_response: _Antifraud | None = None
    card: _Card | None = None
    acquirer_return_code: str | None = None
    acquirer_auth_code: str | None = None
    gateway_response: _GatewayResponse | None = None
    qr_code: str | None = None
    qr_code_url: str | None = None
    expires_at: Moment | None = None
    line: str | None = None
    pdf: str | None = None
    due_at: Moment | None = None

    @property
    def brand(self) -> str | None:
        return self.card.brand if self.card else None

    @property
    def is_refused_as_fraud(self) -> bool:
        return self.antifraud_response is not None and self.antifraud_response.status == "reproved"


class Charge(BaseModel):
    id: WireId
    status: Word
    amount: WireAmount
    paid_amount: WireAmount | None = None
    paid_at: str | None = None
    canceled_amount: WireAmount | None = None
    gateway_id: str | int | None = None
    currency: WireCurrency = "BRL"
    payment_method: Word = ""
    last_transaction: _Transaction | None = None

    @property
    def last(self) -> _Transaction:
        return self.last_transaction or _Transaction()

    @property
    def is_conclusive(self) -> bool:
        """Whether the outcome can be read from this data. Lists omit the transaction, which most need."""
        return self.last_transaction is not None or (self.status in _PAID and not self.canceled_amount)


class Listed(BaseModel):
    id: WireId
    code: str | None = None
    amount: WireAmount | None = None
    created_at: Moment
    metadata: dict[str, Any] | None = None


class Order(BaseModel):
    id: WireId
    charges: list[Charge] = Field(default_factory=list)


def read_order(order: Order) -> Outcome:
    """A charge that Pagar.me reprocesses gets a new id in the same order, so every charge counts."""
    outcomes = [read_charge(charge, order.id) for charge in order.charges]
    if not outcomes:
        return Outcome(Result.PENDING, order.id)
    paid = [each for each in outcomes if each.result is Result.SUCCEEDED]
    if len(paid) < 2:
        return most_advanced(outcomes)
    amount, refunded = sum(each.amount or 0 for each in paid), sum(each.refunded or 0 for each in paid)
    disputed = [each for each in paid if each.dispute]
    update = disputed[0].dispute if disputed else None
    update = update and replace(update, amount=sum(each.amount or 0 for each in disputed))
    return replace(paid[0], amount=amount, refunded=refunded, dispute=update)


def most_advanced(outcomes: Iterable[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: _MOST_ADVANCED_FIRST.index(outcome.result))


def read_charge(charge: Charge, order_id: str | None) -> Outcome:
    last, outcome = charge.last, _meaning(charge, order_id)
    return replace(
        outcome,
        reference=order_id,
        amount=charge.amount if outcome.amount is None else outcome.amount,
        currency=charge.currency,
        notes={"charge": charge.id} if outcome.result in (Result.SUCCEEDED, Result.AUTHORIZED) else {},
        details=ProviderDetails(
            provider_status=last.status or charge.status,
            response_code=last.acquirer_return_code,
            auth_code=last.acquirer_auth_code,
            card_brand=last.brand,
            charge_reference=charge.id,
        ),
        snapshot=scrub(charge.model_dump(), _KEPT_FIELDS),
    )


def chargeback_of(charge: Charge, case_number: str) -> DisputeUpdate:
    """A chargeback with no reason, deadline or result, which a charge lacks. See `read_chargeback`."""
    return DisputeUpdate(
        case_number=case_number,
        status=None,
        provider_status=charge.status,
        original=scrub(charge.model_dump(), _KEPT_FIELDS),
    )


def _meaning(charge: Charge, order_id: str | None) -> Outcome:
    step, was_paid = charge.last.status, bool(charge.paid_amount or charge.paid_at)
    match charge.status:
        case "chargedback":
            # An order has one dispute, which grows if another of its charges is taken back.
            update = chargeback_of(charge, order_id or charge.id)
            return Outcome(Result.SUCCEEDED, amount=charge.paid_amount, dispute=update)
        # The issuer may have approved it, so the return code can be that of a success.
        case "failed" | "canceled" if (
            charge.last.is_refused_as_fraud and step in _ENDED_UNPAID and not was_paid
        ):
            return Outcome(Result.DECLINED, failure_code=FailureCode.SUSPECTED_FRAUD, hard_decline=True)
        case "underpaid" | "overpaid" if charge.paid_amount is None:
            raise Unreadable
        case status if status in _PAID:
            return _paid(charge)
        case "canceled" if step == "voided" and not charge.paid_amount:
            return Outcome(Result.CANCELED)
        # A Pix has no `voided`, so one that was canceled unpaid may read `refunded`.
        case "canceled" if charge.payment_method == "pix" and step != "expired" and not was_paid:
            return Outcome(Result.CANCELED)
        case "canceled" if was_paid or step == "refunded":
            return _paid(charge)
        case "processing" if charge.paid_amount and step in BEING_UNDONE:
            return _paid(charge)
        case "pending" if step in _HELD:
            return Outcome(Result.AUTHORIZED, amount=charge.amount - (charge.canceled_amount or 0))
        case "pending" if step in _PAYABLE:
            action = _buyer_action(charge)
            return Outcome(Result.NEEDS_ACTION, next_action=action, expires_at=action.expires_at)
        case "pending" | "failed" | "canceled" if step == "expired":
            return Outcome(Result.DECLINED, failure_code=FailureCode.EXPIRED)
        case "failed" if step in ("not_authorized", "failed"):
            return _declined(charge.last)
        # `with_error` can still become `captured`, even under a failed charge.
        case "pending" | "processing" | "failed":
            return Outcome(Result.PENDING)
    raise Unreadable


def _paid(charge: Charge) -> Outcome:
    paid = charge.amount if charge.paid_amount is None else charge.paid_amount
    # `canceled_amount` may count a refund that is under way, or the part of a hold that was not captured.
    is_total_reliable = charge.last.status not in {*BEING_UNDONE, *NOT_UNDONE, "captured", "partial_capture"}
    returned = paid if charge.status == "canceled" else min(paid, charge.canceled_amount or 0)
    return Outcome(Result.SUCCEEDED, amount=paid, refunded=returned if is_total_reliable else None)


def _declined(last: _Transaction) -> Outcome:
    if last.status == "not_authorized":
        return _read_decline(last.acquirer_return_code, last.brand)
    # Allow failover only if the order's data was refused. No other failure proves that it is safe.
    is_invalid = str(last.gateway_response and last.gateway_response.code) in ("400", "412", "422")
    return Outcome(
        Result.DECLINED,
        failure_code=FailureCode.PROVIDER_REJECTED,
        hard_decline=not is_invalid,
        error=last.gateway_response.error if last.gateway_response else None,
    )


def _buyer_action(charge: Charge) -> NextAction:
    last = charge.last
    if charge.payment_method == "pix" and last.qr_code:
        return NextAction(
            type="pix", code=last.qr_code, image_url=last.qr_code_url, expires_at=last.expires_at
        )
    if charge.payment_method == "boleto" and last.line:
        return NextAction(type="boleto", code=last.line, url=last.pdf, expires_at=last.due_at)
    raise Unreadable


def _read_decline(return_code: str | None, brand: str | None) -> Outcome:
    """Maps a return code to a decline. For an unknown brand, any brand's irreversible codes apply."""
    code, table = (return_code or "").upper().lstrip("0"), _SAME_TABLE.get(brand or "", brand or "")
    irreversible = _IRREVERSIBLE.get(table) or " ".join(_IRREVERSIBLE.values())
    # Acquirers also pass on two-digit codes for Amex, whose own have three.
    if table == "amex" and len(code) < 3:
        irreversible = _IRREVERSIBLE["visa"]
    failure = _FAILURES_BY_BRAND.get((table, code)) or _FAILURES.get(code, FailureCode.CARD_DECLINED)
    return Outcome(Result.DECLINED, failure_code=failure, hard_decline=code in irreversible.split())
