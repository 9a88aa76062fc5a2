from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert

from paykeel.db.pages import Rows, read_rows
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Subject
from paykeel.domain.reconciliation import DifferenceKind, Snapshot
from paykeel.payments.tables import Transaction
from paykeel.reconciliation.tables import Difference, ReconciliationRun
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import now

_PAGE_SIZE = 500


async def record_difference(
    unit: UnitOfWork,
    run: ReconciliationRun,
    kind: DifferenceKind,
    subject: Subject,
    provider_reference: str | None,
    *,
    ours: Snapshot | None = None,
    theirs: Snapshot | None = None,
    about: Transaction | None = None,
    payment_id: str | None = None,
    case: ReviewCase | None = None,
) -> None:
    """Record a difference. Retrying a page does not record it twice."""
    sides: dict[str, object] = {}
    for side, snapshot in (("our", ours), ("provider", theirs)):
        if snapshot:
            sides[f"{side}_status"] = snapshot.result
            sides[f"{side}_amount"], sides[f"{side}_currency"] = snapshot.amount, snapshot.currency
    line = insert(Difference).values(
        id=IdKind.DIFFERENCE.new(),
        merchant_id=run.merchant_id,
        run_id=run.id,
        kind=kind,
        subject=subject,
        provider_reference=provider_reference,
        payment_id=about.payment_id if about else payment_id,
        transaction_id=about.id if about else None,
        case_id=case.id if case else None,
        created_at=now(),
        **sides,
    )
    await unit.session.execute(line.on_conflict_do_nothing())


async def differences_after(unit: UnitOfWork, run_id: str, last_id: str | None) -> Rows[Difference]:
    query = select(Difference).filter_by(run_id=run_id).order_by(Difference.id)
    return await read_rows(unit, query.where(Difference.id > last_id) if last_id else query, _PAGE_SIZE)
