"""What happens when time runs out."""

from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, Stage, TransactionType
from paykeel.domain.progress import Progress, Step
from paykeel.runtime.clock import now
from paykeel.store.database import UnitOfWork
from paykeel.store.door import PaymentAggregate, lock_payment
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.tables.payments import Transaction


async def escalate_overdue(unit: UnitOfWork, step: Step) -> Progress:
    """The deadline has passed with no outcome: a person must look."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        is_overdue = transaction.stage in (Stage.UNKNOWN, Stage.ACCEPTED) and is_past_deadline(transaction)
        if is_overdue and not (transaction.escalated_at or aggregate.is_restoring):
            aggregate.escalate(transaction)
    return progress_of(aggregate, step.owner_id)


async def expire_payment(unit: UnitOfWork, payment_id: str) -> Progress:
    """The buyer or the merchant has not acted in time. What can be closed at the provider is, first."""
    async with lock_payment(unit, payment_id) as aggregate:
        if not aggregate.is_restoring:
            _expire(aggregate)
    return progress_of(aggregate, payment_id)


def _expire(aggregate: PaymentAggregate) -> None:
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
