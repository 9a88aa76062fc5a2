"""Decides what happens to a payment whose buyer or merchant has not acted in time."""

from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, TransactionType
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.progress import is_past_deadline
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import now


def expire_if_due(aggregate: PaymentAggregate) -> None:
    primary = aggregate.primary
    if not _has_expired(aggregate, primary):
        return
    if primary is None:
        aggregate.finalize(PaymentStatus.CANCELED, FailureCode.EXPIRED)
        if not (aggregate.payment.invoice_id or aggregate.payment.checkout_id):
            aggregate.payment.deleted_at = now()
    elif aggregate.can_void(primary):
        aggregate.start(TransactionType.VOID, primary.amount, Reason.EXPIRED, primary)
    elif primary.is_pending:
        aggregate.fail(primary, FailureCode.EXPIRED, Source.PAYKEEL)
        aggregate.finalize(PaymentStatus.FAILED, FailureCode.EXPIRED)
        aggregate.watch(primary)
    else:
        aggregate.finalize(PaymentStatus.CANCELED, FailureCode.AUTHORIZATION_EXPIRED)
        aggregate.watch(primary)


def _has_expired(aggregate: PaymentAggregate, primary: Transaction | None) -> bool:
    payment = aggregate.payment
    if primary and payment.status is PaymentStatus.REQUIRES_ACTION:
        return is_past_deadline(primary)
    is_waiting = payment.status in (PaymentStatus.CREATED, PaymentStatus.AUTHORIZED)
    return is_waiting and payment.deadline_at is not None and payment.deadline_at <= now()
