"""Finds money that our books have and that the provider did not list."""

from sqlalchemy import and_, or_, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Subject
from paykeel.domain.payments import TransactionStatus, TransactionType
from paykeel.domain.reconciliation import DifferenceKind
from paykeel.domain.review import CaseKind
from paykeel.payments.lock import lock_payment
from paykeel.payments.tables import Transaction
from paykeel.reconciliation.differences import record_difference
from paykeel.reconciliation.runs import NextPage
from paykeel.reconciliation.snapshots import snapshot_of
from paykeel.reconciliation.tables import Match, ReconciliationRun

PAGE_SIZE = 100
LOOK_UPS_PER_PAGE = 10


async def unlisted(unit: UnitOfWork, page: NextPage) -> list[str]:
    """Return a page of our transactions that completed before the run began, but were not listed."""
    run, lists = page.run, page.provider.connector.capabilities.lists
    kinds = {
        Subject.PAYMENT: and_(Transaction.parent_id.is_(None), Transaction.created_at >= run.payments_since),
        Subject.REFUND: and_(
            Transaction.type == TransactionType.REFUND, Transaction.created_at >= run.refunds_since
        ),
    }
    if not (compared := [condition for subject, condition in kinds.items() if subject in lists]):
        return []
    # If the provider listed everything, this query scans the whole window, which can be slow.
    await unit.lift_statement_timeout()
    # Ids sort by age, so this bounds the scan by the index.
    first_id = run.cursor or IdKind.TRANSACTION.first_at(min(run.payments_since, run.refunds_since))
    query = select(Transaction.id).where(
        Transaction.merchant_id == run.merchant_id,
        Transaction.id > first_id,
        Transaction.connector_account_id == run.connector_account_id,
        Transaction.status == TransactionStatus.COMPLETED,
        Transaction.settled_at < run.created_at,
        ~Transaction.observed,
        or_(*compared),
        ~select(Match).where(Match.run_id == run.id, Match.transaction_id == Transaction.id).exists(),
    )
    return list(await unit.session.scalars(query.order_by(Transaction.id).limit(PAGE_SIZE)))


async def to_look_up(unit: UnitOfWork, run: ReconciliationRun) -> list[str]:
    """Return the next payments to look up one by one, for a provider that cannot list them."""
    first_id = run.cursor or IdKind.TRANSACTION.first_at(run.payments_since)
    roots = select(Transaction.id).filter_by(
        merchant_id=run.merchant_id, connector_account_id=run.connector_account_id, parent_id=None
    )
    roots = roots.where(Transaction.id > first_id, Transaction.provider_reference.is_not(None))
    return list(await unit.session.scalars(roots.order_by(Transaction.id).limit(LOOK_UPS_PER_PAGE)))


async def note_absence(unit: UnitOfWork, run: ReconciliationRun, transaction_id: str) -> None:
    absent = await unit.get(Transaction, transaction_id)
    async with lock_payment(unit, absent.payment_id) as aggregate:
        transaction = aggregate[absent.id]
        ours = snapshot_of(aggregate, transaction, None)
        if not ours.has_money:
            return
        earlier = aggregate.cases_of(transaction, CaseKind.MISSING_THERE)
        if all(case.reason == "books_agree" for case in earlier):
            aggregate.open_case(
                CaseKind.MISSING_THERE, transaction, amount=ours.amount, settled_by=transaction.settled_by
            )
    kind, reference = DifferenceKind.MISSING_THERE, transaction.provider_reference
    subject = Subject.REFUND if transaction.is_refund else Subject.PAYMENT
    for case in aggregate.open_cases(transaction, CaseKind.MISSING_THERE):
        await record_difference(unit, run, kind, subject, reference, ours=ours, about=transaction, case=case)
