"""Maps EPX's response for a transaction to an outcome. Only `AUTH_RESP` decides the result."""

import re
from dataclasses import replace
from datetime import timedelta

from paykeel.connectors import (
    FailureCode,
    Fault,
    MethodType,
    Operation,
    Outcome,
    ProviderDetails,
    ProviderError,
    Result,
    TransactionType,
    Unreadable,
    scrub,
)
from paykeel.connectors.epx import codes
from paykeel.connectors.epx.requests import BRIC, CAPTURE_BRIC, CAPTURE_PAIR
from paykeel.connectors.epx.wire import Fields, Pair, currency_of, to_cents

CAPTURE_WITHIN = timedelta(days=30)

_KEPT_FIELDS = (
    *("TRAN_TYPE", "BATCH_ID", "TRAN_NBR", "AUTH_RESP", "AUTH_CODE", "NETWORK_RESPONSE"),
    *("AUTH_AMOUNT", "AUTH_AMOUNT_REQUESTED", "AUTH_CURRENCY_CODE"),
    *("AUTH_CARD_TYPE", "AUTH_AVS", "AUTH_CVV2"),
)


def is_bric(text: str) -> bool:
    return re.fullmatch(r"[A-Za-z0-9]{1,20}", text) is not None


def bric_in(fields: Fields) -> str:
    if not is_bric(bric := fields.get("AUTH_GUID", "")):
        raise Unreadable
    return bric


def refund_note(operation: Operation) -> str:
    return f"refund_bric:{Pair.of(operation)}"


def outcome_from(result: Result, fields: Fields) -> Outcome:
    card_type = fields.get("AUTH_CARD_TYPE", "")
    text = fields.get("AUTH_RESP_TEXT")
    details = ProviderDetails(
        response_code=fields.get("AUTH_RESP"),
        # The text is free-form, and could quote a BRIC.
        response_text=text and re.sub(r"[A-Za-z0-9]{15,}", "*", text),
        auth_code=fields.get("AUTH_CODE"),
        card_brand=codes.BRANDS.get(card_type),
        avs_result=codes.avs_result(fields.get("AUTH_AVS", ""), card_type),
        cvv_result=codes.cvv_result(fields.get("AUTH_CVV2", "")),
    )
    fault = Fault.UNREADABLE if result is Result.UNKNOWN else None
    error = _error_in(details.response_text) if result is Result.REJECTED else None
    return Outcome(result, fault=fault, details=details, snapshot=scrub(fields, _KEPT_FIELDS), error=error)


def _error_in(text: str | None) -> ProviderError:
    """A bad field is named in the text, as in `Invalid TRAN_NBR[LEN]`. EPX gives requests no id."""
    named = re.match(r"Invalid ([A-Z][A-Z0-9_]+)", text or "")
    return ProviderError(text, named[1] if named else None)


def not_approved(fields: Fields, method: MethodType) -> Outcome:
    """The outcome of a response that is not an approval: declined, rejected or unknown."""
    refusal = codes.refusal_of(fields.get("AUTH_RESP", ""), method, fields.get("AUTH_CARD_TYPE", ""))
    if refusal is None:
        return outcome_from(Result.UNKNOWN, fields)
    outcome = outcome_from(Result.REJECTED if refusal.is_ours else Result.DECLINED, fields)
    return replace(
        outcome, failure_code=refusal.failure_code, hard_decline=refusal.is_hard, retry_after=refusal.wait
    )


def read_reply(operation: Operation, fields: Fields) -> Outcome:
    match operation.type:
        case TransactionType.CAPTURE:
            return read_capture(operation, fields)
        case TransactionType.REFUND:
            return read_refund(operation, fields)
        case TransactionType.VOID:
            return read_reversal(operation, fields)
    return read_primary(operation, fields, is_hold=operation.type is TransactionType.AUTHORIZE)


def read_primary(operation: Operation, fields: Fields, *, is_hold: bool) -> Outcome:
    code, reference = fields.get("AUTH_RESP"), str(Pair.of_payment(operation))
    # Without its amount, a partial approval would be booked in full.
    if not (code == codes.APPROVED or (code == codes.PARTLY_APPROVED and "AUTH_AMOUNT" in fields)):
        return replace(not_approved(fields, operation.method_type), reference=reference)
    outcome = _approved(Result.AUTHORIZED if is_hold else Result.SUCCEEDED, reference, fields)
    expires_at = operation.created_at + CAPTURE_WITHIN if is_hold else None
    return replace(outcome, expires_at=expires_at, notes={BRIC: bric_in(fields)})


def read_capture(operation: Operation, fields: Fields) -> Outcome:
    if fields.get("AUTH_RESP") != codes.APPROVED:
        return _step_refused(operation, fields)
    outcome = _approved(Result.SUCCEEDED, str(Pair.of_payment(operation)), fields)
    if operation.type is not TransactionType.CAPTURE or CAPTURE_BRIC in operation.notes:
        return outcome
    return replace(outcome, notes={CAPTURE_BRIC: bric_in(fields), CAPTURE_PAIR: str(Pair.of(operation))})


def read_reversal(operation: Operation, fields: Fields) -> Outcome:
    if fields.get("AUTH_RESP") == codes.APPROVED:
        return replace(outcome_from(Result.CANCELED, fields), reference=str(Pair.of_payment(operation)))
    if fields.get("AUTH_RESP") == codes.ALREADY_CAPTURED:
        return replace(outcome_from(Result.REJECTED, fields), failure_code=FailureCode.PROVIDER_REJECTED)
    return _step_refused(operation, fields)


def read_refund(operation: Operation, fields: Fields) -> Outcome:
    reference = str(Pair.of(operation))
    if fields.get("AUTH_RESP") in (codes.APPROVED, codes.NO_REASON_TO_DECLINE):
        bric = fields.get("AUTH_GUID", "")
        notes = {refund_note(operation): bric} if is_bric(bric) else {}
        return replace(_approved(Result.SUCCEEDED, reference, fields), notes=notes)
    outcome = not_approved(fields, operation.method_type)
    if outcome.result is Result.UNKNOWN:
        return outcome
    return replace(
        outcome, result=Result.DECLINED, reference=reference, failure_code=FailureCode.REFUND_FAILED
    )


def _approved(result: Result, reference: str, fields: Fields) -> Outcome:
    amount, currency = fields.get("AUTH_AMOUNT"), fields.get("AUTH_CURRENCY_CODE")
    return replace(
        outcome_from(result, fields),
        reference=reference,
        amount=to_cents(amount) if amount else None,
        currency=currency_of(currency) if currency else None,
    )


def _step_refused(operation: Operation, fields: Fields) -> Outcome:
    """A capture or reversal that is declined leaves the payment as it was."""
    outcome = not_approved(fields, operation.method_type)
    return replace(outcome, result=Result.REJECTED) if outcome.result is Result.DECLINED else outcome
