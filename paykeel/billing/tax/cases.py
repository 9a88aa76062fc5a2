"""The review cases for tax that could not be calculated or recorded."""

from sqlalchemy import select

from paykeel.billing.tables import Invoice
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.review.tables import ReviewCase


async def open_case(
    unit: UnitOfWork, kind: CaseKind, invoice: Invoice, account_id: str, reference: str, evidence: Json
) -> None:
    """Open the case, or reopen it with the new evidence. Hold the invoice's lock."""
    key = {"connector_account_id": account_id, "kind": kind, "provider_reference": reference}
    case = await unit.session.scalar(select(ReviewCase).filter_by(**key).with_for_update(key_share=True))
    case = case or unit.add(ReviewCase(merchant_id=invoice.merchant_id, **key))
    case.status = CaseStatus.OPEN
    case.verdict = case.reason = case.resolved_by = case.resolved_at = None
    case.evidence = {"invoice_id": invoice.id, "customer_id": invoice.customer_id, **evidence}


async def close_case(unit: UnitOfWork, invoice: Invoice, reason: str) -> None:
    """Close the case of a draft that no longer waits for its tax."""
    waiting = select(ReviewCase).filter_by(
        kind=CaseKind.TAX_NOT_CALCULATED, provider_reference=invoice.id, status=CaseStatus.OPEN
    )
    for case in await unit.all(waiting.with_for_update(key_share=True)):
        case.resolve(Verdict.DISMISSED, reason, unit.actor.name)
