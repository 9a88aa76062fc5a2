from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    FailureCode,
    NextAction,
    Outcome,
    ProviderDetails,
    ProviderRecord,
    ProviderReport,
    Result,
    SavedMethod,
    Subject,
    Unreadable,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    read_listed,
    scrub,
)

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
_DECLINES = {
    "stolen_card": FailureCode.SUSPECTED_FRAUD,
    "insufficient_funds": FailureCode.INSUFFICIENT_FUNDS,
    "authentication_failed": FailureCode.AUTHENTICATION_FAILED,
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
    listed = read_as(_Listed, body)
    read = read_charge if subject is Subject.PAYMENT else read_refund
    report = ProviderReport(
        subject, read_listed(read, body, listed.id), listed.reference, listed.charge or listed.id
    )
    return ProviderRecord(
        report, listed.created, listed.order, listed.amount, manual_capture=not listed.capture
    )


def read_charge(body: Any) -> Outcome:
    charge = read_as(Charge, body)
    result = _CHARGE_RESULTS.get(charge.status)
    if result is None:
        raise Unreadable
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
    result = _REFUND_RESULTS.get(refund.status)
    if result is None:
        raise Unreadable
    return Outcome(
        result,
        reference=refund.id,
        amount=refund.amount,
        currency=refund.currency,
        details=ProviderDetails(refund.status),
        snapshot=scrub(body, KEPT_FIELDS),
    )
