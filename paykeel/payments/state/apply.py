"""The one entry point for applying what a provider, or an operator, says about a payment."""

from paykeel.domain.outcomes import Outcome, ProviderReport, Result, Subject
from paykeel.domain.payments import FailureCode, Source
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.dispute_updates import apply_dispute_update
from paykeel.payments.state.payment_updates import apply_payment_update
from paykeel.payments.state.refund_updates import apply_refund_update
from paykeel.payments.state.rejections import record_rejection
from paykeel.payments.tables import Transaction


def apply_report(
    aggregate: PaymentAggregate, report: ProviderReport, source: Source, account_id: str
) -> None:
    """Applies a report about a payment, refund or dispute at this account. A stale report changes nothing."""
    if not report.outcome.result.is_about_money:
        return
    if report.subject is Subject.REFUND:
        apply_refund_update(aggregate, report, source, account_id)
    elif report.subject is Subject.PAYMENT:
        apply_payment_update(aggregate, report.outcome, source, account_id)
    elif update := report.outcome.dispute:
        apply_dispute_update(aggregate, aggregate[report.transaction_id], update, source)


def apply_outcome(
    aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome, source: Source
) -> None:
    """Applies the outcome of one transaction. Pass `rejected` only if it cannot have happened."""
    if outcome.result is Result.REJECTED:
        code = outcome.failure_code or FailureCode.PROVIDER_REJECTED
        record_rejection(aggregate, transaction, code, source)
        return
    subject = Subject.REFUND if _is_about_refund(aggregate, transaction, outcome, source) else Subject.PAYMENT
    root = aggregate.root_of(transaction)
    report = ProviderReport(subject, outcome, transaction.id, root.provider_reference)
    apply_report(aggregate, report, source, transaction.connector_account_id)


def _is_about_refund(
    aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome, source: Source
) -> bool:
    """A provider without refund ids answers for a refund with the state of its payment."""
    if not transaction.is_refund:
        return False
    has_ids = aggregate.connector_of(transaction).capabilities.refund_ids
    return has_ids or not source.is_provider or outcome.reference is None
