"""The mock provider's charges, refunds, disputes and errors."""

from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    CallFailed,
    DisputeStatus,
    DisputeUpdate,
    FailureCode,
    NextAction,
    Outcome,
    ProviderDetails,
    ProviderError,
    ProviderRecord,
    ProviderReport,
    Reply,
    Result,
    SavedMethod,
    Subject,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    parse_json,
    read_as,
    read_listed,
    scrub,
)
from paykeel.connectors.wire import Named, read_status

KEPT_FIELDS = (
    *("id", "reference", "charge", "status", "amount", "amount_captured", "currency"),
    *("decline_code", "auth_code", "save", "error.code"),
)

_CHARGE_RESULTS = {
    "pending": Result.PENDING,
    "requires_action": Result.NEEDS_ACTION,
    "authorized": Result.AUTHORIZED,
    "succeeded": Result.SUCCEEDED,
    "declined": Result.DECLINED,
    "canceled": Result.CANCELED,
    "reversed": Result.REVERSED,
}
_REFUND_RESULTS = {"pending": Result.PENDING, "succeeded": Result.SUCCEEDED, "failed": Result.DECLINED}
_FAILURES = {
    "invalid_token": FailureCode.INVALID_PAYMENT_METHOD,
    "card_declined": FailureCode.CARD_DECLINED,
    "disputed": FailureCode.PAYMENT_DISPUTED,
}
_DECLINES = {
    "stolen_card": FailureCode.SUSPECTED_FRAUD,
    "insufficient_funds": FailureCode.INSUFFICIENT_FUNDS,
    "authentication_failed": FailureCode.AUTHENTICATION_FAILED,
}
_DISPUTE_STATUSES = {
    "needs_response": DisputeStatus.NEW,
    "under_review": DisputeStatus.PENDING,
    "won": DisputeStatus.WON,
    "lost": DisputeStatus.LOST,
}


class Card(BaseModel):
    token: WireId
    brand: str
    last_four: str
    exp_month: int
    exp_year: int

    def as_saved(self) -> SavedMethod:
        return SavedMethod(**self.model_dump(), verified=True)


class Charge(BaseModel):
    id: WireId
    status: str
    amount: WireAmount
    amount_captured: WireAmount
    currency: WireCurrency
    decline_code: str | None = None
    action_url: str | None = None
    auth_code: str | None = None
    saved_card: Card | None = None


class Refund(BaseModel):
    id: WireId
    charge: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency


class _Listed(BaseModel):
    id: WireId
    created: AwareDatetime
    reference: str | None = None
    order: str | None = None
    charge: WireId | None = None
    amount: WireAmount | None = None
    capture: bool = True


def read_record(subject: Subject, body: Any) -> ProviderRecord:
    if subject is Subject.DISPUTE:
        return dispute_record(body)
    listed = read_as(_Listed, body)
    read = read_charge if subject is Subject.PAYMENT else read_refund
    outcome = read_listed(read, body, listed.id)
    report = ProviderReport(subject, outcome, listed.reference, listed.charge or listed.id)
    return ProviderRecord(
        report, listed.created, listed.order, listed.amount, manual_capture=not listed.capture
    )


def read_charge(body: Any) -> Outcome:
    charge = read_as(Charge, body)
    result = read_status(_CHARGE_RESULTS, charge.status)
    declined = _DECLINES.get(charge.decline_code or "", FailureCode.CARD_DECLINED)
    return Outcome(
        result,
        reference=charge.id,
        amount=charge.amount_captured if result in (Result.SUCCEEDED, Result.REVERSED) else charge.amount,
        currency=charge.currency,
        failure_code=declined if result is Result.DECLINED else None,
        hard_decline=charge.decline_code == "stolen_card",
        method=charge.saved_card.as_saved() if charge.saved_card else None,
        next_action=NextAction(type="redirect", url=charge.action_url) if charge.action_url else None,
        details=ProviderDetails(charge.status, response_code=charge.decline_code, auth_code=charge.auth_code),
        snapshot=scrub(body, KEPT_FIELDS),
    )


def read_refund(body: Any) -> Outcome:
    refund = read_as(Refund, body)
    return Outcome(
        read_status(_REFUND_RESULTS, refund.status),
        reference=refund.id,
        amount=refund.amount,
        currency=refund.currency,
        details=ProviderDetails(refund.status),
        snapshot=scrub(body, KEPT_FIELDS),
    )


class _Dispute(Named):
    charge: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency
    reason: str
    respond_by: AwareDatetime
    created: AwareDatetime


def dispute_record(body: Any) -> ProviderRecord:
    dispute = read_as(_Dispute, body)
    update = DisputeUpdate(
        case_number=dispute.id,
        status=_DISPUTE_STATUSES.get(dispute.status),
        provider_status=dispute.status,
        amount=dispute.amount,
        currency=dispute.currency,
        reason_code=dispute.reason,
        reason_text=dispute.reason,
        opened_at=dispute.created,
        respond_by=dispute.respond_by,
        original=scrub(body, _Dispute.model_fields),
    )
    return ProviderRecord(ProviderReport.of_dispute(update, dispute.charge), dispute.created)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(read_refusal(reply))
    return parse_json(reply.body)


def read_refusal(reply: Reply) -> Outcome:
    body = parse_json(reply.body)
    error = scrub(body, ["error.code", "error.message"]).get("error", {})
    code = error.get("code")
    if code is None or code == "idempotency_mismatch":
        raise Unreadable
    if code == "wrong_state":
        # The charge may be past this step because the step is already done.
        charge = read_charge(body.get("charge"))
        if charge.result in (Result.SUCCEEDED, Result.CANCELED, Result.DECLINED, Result.REVERSED):
            return charge
    return Outcome(
        Result.REJECTED,
        failure_code=failure_code(reply, code),
        replayed=reply.headers.get("idempotent-replayed") == "true",
        details=ProviderDetails(response_code=str(code)),
        snapshot=scrub(body, KEPT_FIELDS),
        error=ProviderError(str(error.get("message", "")) or None),
    )


def failure_code(reply: Reply, code: str | None) -> FailureCode:
    if reply.status in (401, 403):
        return FailureCode.PROVIDER_CREDENTIALS
    return _FAILURES.get(code or "", FailureCode.PROVIDER_REJECTED)
