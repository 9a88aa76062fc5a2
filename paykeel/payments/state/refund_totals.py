"""Applies refunds at a provider that gives them no ids, and reports only the total refunded."""

from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome
from paykeel.domain.payments import Reason, Source, Stage, TransactionType
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.records import PaymentRecords, total
from paykeel.payments.tables import Transaction


def unbooked(records: PaymentRecords, root: Transaction, outcome: Outcome) -> int:
    """How much of the provider's total is not booked yet. A total below ours is stale, and gives 0."""
    booked = total(records.refunds(root), outcome.currency or root.currency)
    return max(0, (outcome.refunded or 0) - booked)


def apply_refund_total(
    aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source
) -> None:
    growth, refunds = unbooked(aggregate, root, outcome), aggregate.refunds(root)
    for ours in refunds:
        if ours.is_pending and ours.stage is not Stage.UNSENT and ours.amount <= growth:
            growth -= ours.amount
            _complete(aggregate, ours, source)
    if growth == 0:
        return
    currency = outcome.currency or root.currency
    reported = aggregate.observe(TransactionType.REFUND, growth, currency, Reason.REPORTED, root)
    _complete(aggregate, reported, source)
    for ruled in refunds:
        if ruled.settled_by is Source.OPERATOR and not ruled.is_effective and ruled.amount <= growth:
            aggregate.open_case(CaseKind.VERDICT_CONTRADICTED, ruled, verdict=Verdict.FAILED)


def _complete(aggregate: PaymentAggregate, refund: Transaction, source: Source) -> None:
    aggregate.complete(refund, source)
    aggregate.emit(EventType.REFUND_SUCCEEDED, refund)
