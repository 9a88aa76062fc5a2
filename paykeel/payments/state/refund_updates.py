"""Applies each outcome that a provider can report for a refund."""

from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, ProviderReport, Result
from paykeel.domain.payments import FailureCode, Reason, Source, Stage, TransactionType
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.money_updates import complete_as_reported, confirm_verdict, reported_amount
from paykeel.payments.state.payment_updates import root_for
from paykeel.payments.state.records import PaymentRecords
from paykeel.payments.tables import Transaction


def apply_refund_update(
    aggregate: PaymentAggregate, report: ProviderReport, source: Source, account_id: str
) -> None:
    outcome = report.outcome
    if outcome.result not in (Result.SUCCEEDED, Result.PENDING, Result.DECLINED):
        return
    refund = known_refund(aggregate, report, account_id)
    if refund and _was_given_up(refund) and _contradicts_failure(refund, outcome):
        # Paykeel or an operator marked it failed, and the merchant may have refunded again since.
        aggregate.open_case(CaseKind.VERDICT_CONTRADICTED, refund, verdict=Verdict.FAILED)
        refund = None
    refund = refund or _observe(aggregate, report, account_id)
    if refund is None:
        return
    if refund.is_pending:
        _resolve(aggregate, refund, outcome, source)
        return
    if outcome.reference and refund.verified_reference is None:
        aggregate.take_reference(refund, outcome.reference)
    if refund.is_effective and outcome.result is Result.DECLINED:
        aggregate.note(refund, outcome)
        refund.failure_code = outcome.failure_code or FailureCode.REFUND_FAILED
        aggregate.reverse(refund, source)
        refund.settled_by = source if refund.settled_by is Source.OPERATOR else refund.settled_by
        aggregate.emit(EventType.REFUND_FAILED, refund)
    elif refund.is_effective and outcome.result is Result.SUCCEEDED:
        confirm_verdict(refund, source)
    elif outcome.result is Result.DECLINED and _was_given_up(refund):
        refund.settled_by = source


def known_refund(records: PaymentRecords, report: ProviderReport, account_id: str) -> Transaction | None:
    reference = report.outcome.reference
    at_account = (each for each in records.transactions if each.connector_account_id == account_id)
    refunds = [each for each in at_account if each.is_refund]
    same = [each for each in refunds if reference and each.provider_reference == reference]
    # An operator may have typed another refund's id.
    same = [
        each for each in same if not each.reference_unverified or report.transaction_id in (None, each.id)
    ]
    # Our id with a different reference is a second refund: the provider ran one request twice.
    ours = [each for each in refunds if each.id == report.transaction_id]
    ours = [each for each in ours if None in (reference, each.verified_reference)]
    return next(reversed(same or ours), None)


def _was_given_up(refund: Transaction) -> bool:
    """Whether Paykeel or an operator failed the refund. Only the provider's own failure of it is final."""
    if refund.reversed_at:
        return refund.settled_by is Source.OPERATOR
    if refund.is_pending or refund.is_effective:
        return False
    return not (refund.provider_reference and refund.settled_by and refund.settled_by.is_provider)


def _contradicts_failure(refund: Transaction, outcome: Outcome) -> bool:
    """Whether the outcome shows that the refund exists. `pending` does only if that was not known before."""
    has_changed = outcome.result is Result.PENDING and refund.provider_reference is None
    return outcome.result is Result.SUCCEEDED or has_changed


def _observe(aggregate: PaymentAggregate, report: ProviderReport, account_id: str) -> Transaction | None:
    root = root_for(aggregate, report.payment_reference, account_id) or aggregate.own_root_at(account_id)
    if root is None:
        return None
    asked = aggregate.find(report.transaction_id) or root
    amount, currency = reported_amount(report.outcome, asked.amount, asked.currency)
    refund = aggregate.observe(TransactionType.REFUND, amount, currency, Reason.REPORTED, root)
    refund.provider_reference = report.outcome.reference
    if currency != aggregate.payment.currency:
        aggregate.open_case(CaseKind.CURRENCY_MISMATCH, refund, asked_currency=aggregate.payment.currency)
    elif asked.is_refund and not _was_given_up(asked):
        aggregate.open_case(CaseKind.DUPLICATE_REFUND, refund, duplicate_of=asked.refund_id)
    return refund


def _resolve(aggregate: PaymentAggregate, refund: Transaction, outcome: Outcome, source: Source) -> None:
    aggregate.note(refund, outcome)
    match outcome.result:
        case Result.PENDING:
            aggregate.accept(refund, Stage.ACCEPTED)
        case Result.SUCCEEDED:
            amount, currency = reported_amount(outcome, refund.amount, refund.currency)
            complete_as_reported(aggregate, refund, amount, currency, source)
            aggregate.emit(EventType.REFUND_SUCCEEDED, refund)
        case Result.DECLINED:
            aggregate.fail(refund, outcome.failure_code or FailureCode.REFUND_FAILED, source)
            aggregate.emit(EventType.REFUND_FAILED, refund)
