"""The workflow steps that run when a deadline passes."""

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.payments import Stage
from paykeel.domain.progress import Progress, Step
from paykeel.payments.lock import lock_payment
from paykeel.payments.state.expiry import expire_if_due
from paykeel.payments.state.progress import is_past_deadline


async def escalate_overdue(unit: UnitOfWork, step: Step) -> Progress:
    """Opens a review case for a transaction that has no outcome by its deadline."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        is_overdue = transaction.stage in (Stage.UNKNOWN, Stage.ACCEPTED) and is_past_deadline(transaction)
        if is_overdue and not (transaction.escalated_at or aggregate.is_restoring):
            aggregate.escalate(transaction)
    return aggregate.progress_for(step.owner_id)


async def expire_payment(unit: UnitOfWork, payment_id: str) -> Progress:
    """Expires a payment whose buyer or merchant did not act in time, voiding it first where possible."""
    async with lock_payment(unit, payment_id) as aggregate:
        if not aggregate.is_restoring:
            expire_if_due(aggregate)
    return aggregate.progress_for(payment_id)
