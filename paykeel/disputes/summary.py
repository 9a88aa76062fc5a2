"""Summarizes the evidence that Paykeel holds for a disputed payment. The summary names no buyer."""

from datetime import datetime
from typing import Literal

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.disputes.tables import Dispute
from paykeel.domain.money import display
from paykeel.domain.payments import TransactionStatus, TransactionType
from paykeel.payments.tables import Payment, Transaction

_CHECKS = {"auth_code": "Authorization code", "avs_result": "AVS result", "cvv_result": "CVV result"}


class Happening(View):
    at: datetime
    type: TransactionType | Literal["dispute"]
    amount: int
    currency: str


class EvidenceSummary(View):
    object: Literal["evidence_summary"] = "evidence_summary"
    dispute_id: str
    payment_id: str
    provider_reference: str | None
    auth_code: str | None
    avs_result: str | None
    cvv_result: str | None
    card_brand: str | None
    timeline: list[Happening]
    text: str
    """The summary as plain text. A submission includes it after `response_notes`, as far as there is room."""


async def summarize(unit: UnitOfWork, dispute: Dispute) -> EvidenceSummary:
    payment = await unit.get(Payment, dispute.payment_id)
    completed = select(Transaction).filter_by(payment_id=payment.id, status=TransactionStatus.COMPLETED)
    group = [
        each
        for each in await unit.all(completed.order_by(Transaction.id))
        if dispute.transaction_id in (each.id, each.parent_id) and each.is_effective
    ]
    found = {
        name: next((value for each in group if (value := getattr(each, name))), None)
        for name in (*_CHECKS, "card_brand", "provider_reference")
    }
    timeline = [
        *(
            Happening(
                at=each.settled_at or each.created_at,
                type=each.type,
                amount=each.amount,
                currency=each.currency,
            )
            for each in group
        ),
        Happening(at=dispute.created_at, type="dispute", amount=dispute.amount, currency=dispute.currency),
    ]
    timeline.sort(key=lambda each: each.at)
    lines = [
        f"Payment {found['provider_reference'] or payment.id} of {display(payment.amount, payment.currency)}",
        *(f"{label}: {found[name]}" for name, label in _CHECKS.items() if found[name]),
        *(
            f"{each.at:%Y-%m-%d %H:%M} UTC: {each.type} of {display(each.amount, each.currency)}"
            for each in timeline
        ),
    ]
    return EvidenceSummary(
        dispute_id=dispute.id, payment_id=payment.id, timeline=timeline, text="\n".join(lines), **found
    )
