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
from paykeel.connectors.stripe.amounts import from_stripe
from paykeel.connectors.stripe.disputes import report_dispute
from paykeel.connectors.stripe.replies import PAYMENT_KEY, Intent, our_transaction, read_intent, read_refund

_VOUCHERS: dict[tuple[str, ...], MethodType] = {("pix",): MethodType.PIX, ("boleto",): MethodType.BOLETO}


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
        return ProviderRecord(
            ProviderReport(subject, outcome, our_transaction(body), listed.payment_intent), listed.created
        )
    outcome = read_listed(read_intent, body, listed.id)
    return ProviderRecord(
        ProviderReport(subject, outcome, our_transaction(body), listed.id),
        listed.created,
        payment_id=(listed.metadata or {}).get(PAYMENT_KEY),
        asked_amount=from_stripe(read_as(Intent, body).amount, outcome.currency)
        if outcome.currency
        else None,
        manual_capture=listed.capture_method == "manual",
        method_type=_VOUCHERS.get(listed.payment_method_types),
    )
