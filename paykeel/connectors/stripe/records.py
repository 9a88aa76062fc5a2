"""Reports on Stripe's objects, whether listed, named by an event or found by an id from the dashboard."""

from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    MethodType,
    ProviderRecord,
    ProviderReport,
    Subject,
    WireId,
    read_as,
    read_listed,
)
from paykeel.connectors.stripe import requests
from paykeel.connectors.stripe.amounts import from_stripe
from paykeel.connectors.stripe.calls import StripeClient, find
from paykeel.connectors.stripe.disputes import report_dispute
from paykeel.connectors.stripe.replies import (
    PAYMENT_KEY,
    Intent,
    Refund,
    our_transaction,
    read_intent,
    read_refund,
)

_VOUCHERS: dict[tuple[str, ...], MethodType] = {("pix",): MethodType.PIX, ("boleto",): MethodType.BOLETO}
# A charge by card is `ch_`, and one by another method is `py_`.
_CHARGE_PREFIXES = ("ch_", "py_")


class _Listed(BaseModel):
    id: WireId
    created: AwareDatetime
    metadata: dict[str, str] | None = None
    payment_intent: WireId | None = None
    capture_method: str | None = None
    payment_method_types: tuple[str, ...] = ()


def read_record(subject: Subject, body: Any) -> ProviderRecord:
    listed = read_as(_Listed, body)
    if subject is not Subject.PAYMENT:
        read = read_refund if subject is Subject.REFUND else lambda each: report_dispute(each).outcome
        outcome = read_listed(read, body, listed.id)
        report = ProviderReport(subject, outcome, our_transaction(body), listed.payment_intent)
        return ProviderRecord(report, listed.created)
    outcome = read_listed(read_intent, body, listed.id)
    asked = from_stripe(read_as(Intent, body).amount, outcome.currency) if outcome.currency else None
    return ProviderRecord(
        ProviderReport(subject, outcome, our_transaction(body), listed.id),
        listed.created,
        payment_id=(listed.metadata or {}).get(PAYMENT_KEY),
        asked_amount=asked,
        manual_capture=listed.capture_method == "manual",
        method_type=_VOUCHERS.get(listed.payment_method_types),
    )


class _Charge(BaseModel):
    payment_intent: WireId


async def find_payment(line: StripeClient, reference: str) -> ProviderReport | None:
    if reference.startswith(_CHARGE_PREFIXES):
        if (charge := await find(line, requests.get_charge(reference))) is None:
            return None
        reference = read_as(_Charge, charge).payment_intent
    intent = await find(line, requests.get_intent(reference))
    return None if intent is None else report_intent(intent)


async def find_refund(line: StripeClient, reference: str) -> ProviderReport | None:
    refund = await find(line, requests.get_refund(reference))
    return None if refund is None else report_refund(refund)


def report_intent(body: Any) -> ProviderReport:
    outcome = read_intent(body)
    return ProviderReport(Subject.PAYMENT, outcome, our_transaction(body), outcome.reference)


def report_refund(body: Any) -> ProviderReport:
    return ProviderReport(
        Subject.REFUND, read_refund(body), our_transaction(body), read_as(Refund, body).payment_intent
    )
