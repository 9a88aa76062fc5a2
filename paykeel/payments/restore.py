"""Payments after a restore: those found again at the provider, and those that may have been sent."""

from paykeel.db.tables import RecoveredRequest
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.outcomes import Fault, Result
from paykeel.domain.payments import AttemptKind, AttemptStatus, Stage
from paykeel.payments import attempts
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Payment, Transaction
from paykeel.runtime.clock import after, now


async def recovered_payment(unit: UnitOfWork, fingerprint: str) -> Payment | None:
    known = await unit.session.get(RecoveredRequest, fingerprint)
    return await unit.get(Payment, known.object_id, lock=True) if known else None


async def lock_and_mark_unknown(unit: UnitOfWork, transaction: Transaction) -> None:
    async with lock_payment(unit, transaction.payment_id) as aggregate:
        _mark_unknown(aggregate, aggregate[transaction.id])


async def mark_primary_unknown(unit: UnitOfWork, payment_id: str) -> None:
    async with lock_payment(unit, payment_id) as aggregate:
        _mark_unknown(aggregate, aggregate.roots[0])


def _mark_unknown(aggregate: LockedPayment, transaction: Transaction) -> None:
    """Marks a send as unknown, never to be resent. Its absence from the provider's list is no proof."""
    if transaction.stage not in (Stage.UNSENT, Stage.UNKNOWN):
        return
    transaction.last_attempt += 1
    attempt = attempts.begin(aggregate, transaction, AttemptKind.SEND, None)
    attempt.number, attempt.send_by, attempt.finished_at = transaction.last_attempt, now(), now()
    attempt.status, attempt.result, attempt.error = AttemptStatus.UNKNOWN, Result.UNKNOWN, Fault.FORGOTTEN
    transaction.stage, transaction.last_fault, transaction.due_at = Stage.UNKNOWN, Fault.FORGOTTEN, now()
    transaction.deadline_at = after(aggregate.settings.processing_deadline)
