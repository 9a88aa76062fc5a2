"""Describes our side of a payment or refund in the provider's terms, for comparison."""

from paykeel.domain.outcomes import Outcome, ProviderReport, Result, Subject
from paykeel.domain.payments import PaymentStatus, Source, TransactionType
from paykeel.domain.reconciliation import Snapshot
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.dispute_updates import differs, known_dispute
from paykeel.payments.state.records import PaymentRecords
from paykeel.payments.state.refund_totals import unbooked
from paykeel.payments.state.refund_updates import known_refund
from paykeel.payments.tables import Transaction

DISAGREEMENTS = (CaseKind.BOOKS_DIFFER, CaseKind.MISSING_THERE)

_DECIDED = (Result.SUCCEEDED, Result.AUTHORIZED, Result.DECLINED, Result.CANCELED, Result.REVERSED)


def counterpart(records: PaymentRecords, report: ProviderReport, account_id: str) -> Transaction | None:
    """Return our refund, or the payment's root transaction, that the provider's report is about."""
    if report.subject is Subject.REFUND:
        return known_refund(records, report, account_id)
    roots = [root for root in records.roots if root.connector_account_id == account_id]
    same = (root for root in roots if root.provider_reference == report.outcome.reference)
    unnamed = (root for root in roots if root.verified_reference is None)
    return next(same, None) or next(unnamed, None)


def snapshot_of(records: PaymentRecords, transaction: Transaction, currency: str | None) -> Snapshot:
    """Return our view of the transaction. If it took money in several currencies, `currency` is preferred."""
    amount, own_currency = transaction.amount, transaction.currency
    if transaction.is_pending:
        return Snapshot(Result.PENDING, amount, own_currency)
    if transaction.is_refund:
        result = Result.SUCCEEDED if transaction.is_effective else Result.DECLINED
        return Snapshot(result, amount, own_currency)
    if money := [each for each in records.money(transaction) if each.is_effective]:
        shown = currency if any(each.currency == currency for each in money) else money[0].currency
        return Snapshot(Result.SUCCEEDED, sum(each.amount for each in money if each.currency == shown), shown)
    if records.money(transaction):
        return Snapshot(Result.REVERSED, amount, own_currency)
    if hold := records.hold(transaction):
        voids = records.voids(transaction)
        is_released = any(void.is_effective and void.created_at > hold.created_at for void in voids)
        return Snapshot(Result.CANCELED if is_released else Result.AUTHORIZED, hold.amount, hold.currency)
    was_canceled = records.payment.status is PaymentStatus.CANCELED
    return Snapshot(Result.CANCELED if was_canceled else Result.DECLINED, amount, own_currency)


def group_of(records: PaymentRecords, transaction: Transaction) -> list[Transaction]:
    """Return the transactions that this transaction's snapshot depends on."""
    if transaction.is_refund:
        return [transaction]
    return records.group(
        transaction, *(kind for kind in TransactionType if kind is not TransactionType.REFUND)
    )


def needs_applying(records: PaymentRecords, transaction: Transaction | None, report: ProviderReport) -> bool:
    theirs = Snapshot.of(report.outcome)
    if transaction is None:
        return theirs.has_money or records.primary is None or report.subject is Subject.REFUND
    ours = snapshot_of(records, transaction, theirs.currency)
    # A webhook may have recorded a lost refund under a new id. Its idempotency key must still be recovered.
    was_lost = report.transaction_id is not None and records.find(report.transaction_id) is None
    return (
        not ours.agrees_with(theirs)
        or was_lost
        or _has_dispute_update(records, transaction, report.outcome)
        or unbooked(records, transaction, report.outcome) > 0
        or (transaction.is_pending and theirs.result in _DECIDED)
        or (transaction.verified_reference is None and theirs.result.is_about_money)
        or any(
            each.is_effective and each.settled_by is Source.OPERATOR
            for each in group_of(records, transaction)
        )
        or bool(records.open_cases(transaction, *DISAGREEMENTS))
    )


def _has_dispute_update(records: PaymentRecords, root: Transaction, outcome: Outcome) -> bool:
    if outcome.dispute is None:
        return False
    known = known_dispute(records, root.connector_account_id, outcome.dispute)
    return known is None or differs(known, outcome.dispute)


def close_if_agreed(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> bool:
    agreed = snapshot_of(aggregate, transaction, outcome.currency).agrees_with(Snapshot.of(outcome))
    for kind in DISAGREEMENTS if agreed else ():
        aggregate.close_cases(transaction, kind, Verdict.DISMISSED, "books_agree")
    return agreed
