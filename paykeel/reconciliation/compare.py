"""Compares one provider record with our books. What the state machine cannot apply goes to review."""

from datetime import datetime

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.matching import match_dispute
from paykeel.domain.outcomes import Outcome, ProviderRecord, ProviderReport, Result, Subject
from paykeel.domain.payments import Source, Stage
from paykeel.domain.reconciliation import DifferenceKind, Snapshot
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.queries import lock_reference
from paykeel.payments.state.apply import apply_report
from paykeel.payments.tables import Transaction
from paykeel.reconciliation.differences import record_difference
from paykeel.reconciliation.matching import SuspectedMismatch
from paykeel.reconciliation.recover import recover_payment, recover_transaction
from paykeel.reconciliation.snapshots import close_if_agreed, counterpart, group_of, snapshot_of
from paykeel.reconciliation.tables import ReconciliationRun
from paykeel.review.tables import ReviewCase


async def compare_record(
    unit: UnitOfWork, run: ReconciliationRun, mismatch: SuspectedMismatch, listed_at: datetime
) -> None:
    record, report = mismatch.record, mismatch.record.report
    if report.subject is Subject.DISPUTE:
        await _compare_dispute(unit, run, report)
        return
    payment_id = mismatch.payment_id
    if payment_id is None and report.payment_reference:
        # A provider-billed invoice may have been synced since the page was matched.
        payment_id = await lock_reference(unit, run.connector_account_id, report.payment_reference)
    if payment_id is None and run.restore_id:
        payment_id = await recover_payment(unit, run, record)
    if payment_id is None:
        await _note_unmatched(unit, run, record)
        return

    theirs, account_id = Snapshot.of(report.outcome), run.connector_account_id
    async with lock_payment(unit, payment_id) as aggregate:
        known = counterpart(aggregate, report, account_id)
        before = snapshot_of(aggregate, known, theirs.currency) if known else None
        # An outcome that the payment's own workflow was about to learn does not count as a difference.
        was_in_flight = known is not None and any(map(_is_in_flight, group_of(aggregate, known)))
        cases_before, transactions_before = len(aggregate.cases), len(aggregate.transactions)

        await recover_transaction(aggregate, record, account_id)
        apply_report(aggregate, report, Source.RECONCILIATION, account_id)
        transaction = counterpart(aggregate, report, account_id)
        disagreement = transaction and _open_disagreement(aggregate, transaction, report, listed_at)
    if transaction is None:
        return

    if report.outcome.refunded:
        await _note_refunds_in_total(unit, run, aggregate.transactions[transactions_before:])
    for dispute in (each for each in aggregate.disputes if each.id not in aggregate.disputes_before):
        outcome = Outcome(Result.PENDING, dispute.case_number, dispute.amount, dispute.currency)
        await _note_dispute(unit, run, outcome, payment_id, None)
    case = disagreement or next(iter(aggregate.cases[cases_before:]), None)
    has_changed = snapshot_of(aggregate, transaction, theirs.currency) != before
    if case or (has_changed and not was_in_flight):
        kind, subject, reference = _kind(report, before), report.subject, report.outcome.reference
        await record_difference(
            unit, run, kind, subject, reference, ours=before, theirs=theirs, about=transaction, case=case
        )


async def _compare_dispute(unit: UnitOfWork, run: ReconciliationRun, report: ProviderReport) -> None:
    matched = await match_dispute(unit, run.connector_account_id, report, Source.RECONCILIATION)
    if matched.is_new or (matched.case and matched.case.status is CaseStatus.OPEN):
        await _note_dispute(unit, run, report.outcome, matched.payment_id, matched.case)


async def _note_dispute(
    unit: UnitOfWork,
    run: ReconciliationRun,
    outcome: Outcome,
    payment_id: str | None,
    case: ReviewCase | None,
) -> None:
    kind, theirs = DifferenceKind.MISSING_HERE, Snapshot.of(outcome)
    await record_difference(
        unit, run, kind, Subject.DISPUTE, outcome.reference, theirs=theirs, payment_id=payment_id, case=case
    )


async def _note_refunds_in_total(unit: UnitOfWork, run: ReconciliationRun, added: list[Transaction]) -> None:
    for refund in (each for each in added if each.is_refund and each.observed):
        kind = DifferenceKind.REFUND_AT_PROVIDER
        theirs = Snapshot(Result.SUCCEEDED, refund.amount, refund.currency)
        await record_difference(unit, run, kind, Subject.REFUND, None, theirs=theirs, about=refund)


def _kind(report: ProviderReport, ours: Snapshot | None) -> DifferenceKind:
    if ours:
        return ours.differs_by(Snapshot.of(report.outcome))
    if report.subject is Subject.REFUND and report.transaction_id is None:
        return DifferenceKind.REFUND_AT_PROVIDER
    return DifferenceKind.MISSING_HERE


def _is_in_flight(transaction: Transaction) -> bool:
    return transaction.stage is Stage.UNKNOWN and not transaction.escalated_at


def _open_disagreement(
    aggregate: LockedPayment, transaction: Transaction, report: ProviderReport, listed_at: datetime
) -> ReviewCase | None:
    """Return an open case for what still differs, unless an operator has dismissed the same difference."""
    if close_if_agreed(aggregate, transaction, report.outcome):
        return None
    for each in group_of(aggregate, transaction):
        changed_at = each.reversed_at or each.settled_at
        if changed_at is None or changed_at > listed_at:
            # The page may be older than our books. The next run will tell.
            return None
    evidence = _evidence(report)
    for case in aggregate.cases_of(transaction, CaseKind.BOOKS_DIFFER):
        if evidence.items() <= case.evidence.items() and case.reason != "books_agree":
            return case if case.status is CaseStatus.OPEN else None
    ours = snapshot_of(aggregate, transaction, report.outcome.currency)
    return aggregate.open_case(
        CaseKind.BOOKS_DIFFER, transaction, status=ours.result, amount=ours.amount, **evidence
    )


async def _note_unmatched(unit: UnitOfWork, run: ReconciliationRun, record: ProviderRecord) -> None:
    """Open a case for a provider record that moved money and matches no payment of ours."""
    report, theirs = record.report, Snapshot.of(record.report.outcome)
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
        kind, reference = DifferenceKind.MISSING_HERE, report.outcome.reference
        await record_difference(unit, run, kind, report.subject, reference, theirs=theirs, case=case)


def _evidence(report: ProviderReport) -> dict[str, object]:
    outcome = report.outcome
    return {
        "provider_status": outcome.details.provider_status or outcome.result,
        "provider_amount": outcome.amount,
        "provider_currency": outcome.currency,
    }
