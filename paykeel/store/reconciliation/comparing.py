"""One of the provider's records against our books. What the door takes is safe; the rest is for a person."""

from datetime import datetime

from sqlalchemy import select

from paykeel.domain.outcomes import Outcome, Record, Report, Result, Subject
from paykeel.domain.payments import Source, Stage, TransactionType
from paykeel.domain.reconciliation import DifferenceKind, Standing
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.store import door
from paykeel.store.database import Unit
from paykeel.store.disputes import hearing
from paykeel.store.door import Book
from paykeel.store.reconciliation import recovering
from paykeel.store.reconciliation.differences import record_difference
from paykeel.store.reconciliation.matching import Doubt, lock_reference
from paykeel.store.reconciliation.standings import close_if_agreed, counterpart, group_of, standing_of
from paykeel.store.tables.payments import ReviewCase, Transaction
from paykeel.store.tables.reconciliation import ReconciliationRun


async def compare(unit: Unit, run: ReconciliationRun, doubt: Doubt, listed_at: datetime) -> None:
    record, report = doubt.record, doubt.record.report
    if report.subject is Subject.DISPUTE:
        await _compare_dispute(unit, run, report)
        return
    payment_id = doubt.payment_id
    if payment_id is None and report.payment_reference:
        # A provider's own invoice may have been mirrored since the page was sifted.
        payment_id = await lock_reference(unit, run.connector_account_id, report.payment_reference)
    if payment_id is None and run.restore_id:
        payment_id = await recovering.recover_payment(unit, run, record)
    if payment_id is None:
        await _note_stranger(unit, run, record)
        return

    theirs, account_id = Standing.of(report.outcome), run.connector_account_id
    async with door.open_book(unit, payment_id) as book:
        known = counterpart(book, report, account_id)
        before = standing_of(book, known, theirs.currency) if known else None
        # Its own workflow is about to learn the same, so it is no difference that we learn it first.
        was_in_flight = known is not None and any(map(_is_in_flight, group_of(book, known)))
        cases_before, transactions_before = len(book.cases), len(book.transactions)

        await recovering.recover_transaction(book, record, account_id)
        door.apply(book, report, Source.RECONCILIATION, account_id)
        transaction = counterpart(book, report, account_id)
        disagreement = transaction and _open_disagreement(book, transaction, report, listed_at)
    if transaction is None:
        return

    if report.outcome.refunded:
        await _note_refunds_in_total(unit, run, book.transactions[transactions_before:])
    for dispute in (each for each in book.disputes if each.id not in book.disputes_on_opening):
        await _note_dispute(
            unit,
            run,
            Outcome(Result.PENDING, dispute.case_number, dispute.amount, dispute.currency),
            payment_id,
        )
    case = disagreement or next(iter(book.cases[cases_before:]), None)
    has_changed = standing_of(book, transaction, theirs.currency) != before
    if case or (has_changed and not was_in_flight):
        await record_difference(
            unit,
            run,
            _kind(report, before),
            report.subject,
            report.outcome.reference,
            ours=before,
            theirs=theirs,
            payment_id=payment_id,
            transaction_id=transaction.id,
            case=case,
        )


async def _compare_dispute(unit: Unit, run: ReconciliationRun, report: Report) -> None:
    heard = await hearing.hear(unit, run.connector_account_id, report, Source.RECONCILIATION)
    if heard.is_new or (heard.case and heard.case.status is CaseStatus.OPEN):
        await _note_dispute(unit, run, report.outcome, heard.payment_id, heard.case)


async def _note_dispute(
    unit: Unit,
    run: ReconciliationRun,
    outcome: Outcome,
    payment_id: str | None,
    case: ReviewCase | None = None,
) -> None:
    kind, theirs = DifferenceKind.MISSING_HERE, Standing.of(outcome)
    await record_difference(
        unit, run, kind, Subject.DISPUTE, outcome.reference, theirs=theirs, payment_id=payment_id, case=case
    )


async def _note_refunds_in_total(unit: Unit, run: ReconciliationRun, added: list[Transaction]) -> None:
    for refund in (each for each in added if each.type is TransactionType.REFUND and each.observed):
        await record_difference(
            unit,
            run,
            DifferenceKind.REFUND_AT_PROVIDER,
            Subject.REFUND,
            None,
            theirs=Standing(Result.SUCCEEDED, refund.amount, refund.currency),
            payment_id=refund.payment_id,
            transaction_id=refund.id,
        )


def _kind(report: Report, ours: Standing | None) -> DifferenceKind:
    if ours:
        return ours.differs_by(Standing.of(report.outcome))
    if report.subject is Subject.REFUND and report.transaction_id is None:
        return DifferenceKind.REFUND_AT_PROVIDER
    return DifferenceKind.MISSING_HERE


def _is_in_flight(transaction: Transaction) -> bool:
    return transaction.stage is Stage.UNKNOWN and not transaction.escalated_at


def _open_disagreement(
    book: Book, transaction: Transaction, report: Report, listed_at: datetime
) -> ReviewCase | None:
    """The open case for what still differs after the door, unless an operator has dismissed just this."""
    if close_if_agreed(book, transaction, report.outcome):
        return None
    for each in group_of(book, transaction):
        changed_at = each.reversed_at or each.settled_at
        if changed_at is None or changed_at > listed_at:
            # The page may be older than our books. The next run will tell.
            return None
    evidence = _evidence(report)
    for case in book.cases:
        is_same = case.kind is CaseKind.BOOKS_DIFFER and evidence.items() <= case.evidence.items()
        if is_same and case.transaction_id == transaction.id and case.reason != "books_agree":
            return case if case.status is CaseStatus.OPEN else None
    ours = standing_of(book, transaction, report.outcome.currency)
    book.open_case(CaseKind.BOOKS_DIFFER, transaction, status=ours.result, amount=ours.amount, **evidence)
    return book.open_cases(transaction, CaseKind.BOOKS_DIFFER)[0]


async def _note_stranger(unit: Unit, run: ReconciliationRun, record: Record) -> None:
    """Money that belongs to no payment of ours. There is no book for the door to change."""
    report, theirs = record.report, Standing.of(record.report.outcome)
    if not theirs.has_money:
        return
    identity = {
        "connector_account_id": run.connector_account_id,
        "kind": CaseKind.MISSING_HERE,
        "provider_reference": report.outcome.reference,
    }
    await unit.lock_name(f"stranger/{run.connector_account_id}")
    case = await unit.session.scalar(select(ReviewCase).filter_by(**identity)) or unit.add(
        ReviewCase(
            merchant_id=run.merchant_id,
            status=CaseStatus.OPEN,
            evidence={
                "subject": report.subject,
                "provider_reference": report.outcome.reference,
                "payment_reference": report.payment_reference,
                "provider_created_at": record.created_at.isoformat(),
                **_evidence(report),
            },
            **identity,
        )
    )
    if case.status is CaseStatus.OPEN:
        await record_difference(
            unit,
            run,
            DifferenceKind.MISSING_HERE,
            report.subject,
            report.outcome.reference,
            theirs=theirs,
            case=case,
        )


def _evidence(report: Report) -> dict[str, object]:
    outcome = report.outcome
    return {
        "provider_status": outcome.details.provider_status or outcome.result,
        "provider_amount": outcome.amount,
        "provider_currency": outcome.currency,
    }
