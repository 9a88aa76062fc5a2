"""Decides what the workflow of a payment or refund does next."""

from dataclasses import replace

from paykeel.domain.ids import IdKind
from paykeel.domain.payments import PaymentStatus, Stage
from paykeel.domain.progress import RESTORE_RECHECK, Phase, Progress, Step
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import now, seconds_until

_PHASES = {
    Stage.UNSENT: Phase.UNSENT,
    Stage.UNKNOWN: Phase.UNKNOWN,
    Stage.ACCEPTED: Phase.AWAITING_PROVIDER,
    Stage.AWAITING_BUYER: Phase.AWAITING_BUYER,
}


def progress_of(aggregate: PaymentAggregate, owner_id: str) -> Progress:
    """Call it after the payment's status has been derived."""
    progress = _progress(aggregate, owner_id)
    if aggregate.is_restoring:
        return replace(progress, due_in=max(progress.due_in, RESTORE_RECHECK))
    return progress


def _progress(aggregate: PaymentAggregate, owner_id: str) -> Progress:
    payment = aggregate.payment
    if owner_id != payment.id:
        refund = aggregate[IdKind.TRANSACTION.recast(owner_id)]
        if refund.is_pending:
            return _pending_progress(refund, refund.refund_status)
        return Progress(refund.refund_status, Phase.DONE, failure_code=refund.failure_code)
    if aggregate.active_transaction:
        return _pending_progress(aggregate.active_transaction, payment.status)
    if watched := aggregate.watched:
        step, due_in = Step(owner_id, watched.id), seconds_until(watched.due_at or now())
        return Progress(payment.status, Phase.WATCHING, due_in, step, watched.type, payment.failure_code)
    if payment.due_at is None:
        return Progress(payment.status, Phase.DONE, failure_code=payment.failure_code)
    if payment.status is PaymentStatus.MANUAL_REVIEW and (primary := aggregate.primary):
        step = Step(owner_id, primary.id)
        return Progress(payment.status, Phase.IN_REVIEW, seconds_until(payment.due_at), step, primary.type)
    return Progress(payment.status, Phase.AWAITING_MERCHANT, seconds_until(payment.due_at))


def is_past_deadline(transaction: Transaction) -> bool:
    return transaction.deadline_at is not None and transaction.deadline_at <= now()


def _pending_progress(transaction: Transaction, status: str) -> Progress:
    return Progress(
        status,
        Phase.IN_REVIEW if transaction.escalated_at else _PHASES[transaction.stage or Stage.UNKNOWN],
        due_in=seconds_until(transaction.due_at or now()),
        step=Step(transaction.owner_id, transaction.id, transaction.last_attempt + 1),
        operation=transaction.type,
        past_deadline=is_past_deadline(transaction),
    )
