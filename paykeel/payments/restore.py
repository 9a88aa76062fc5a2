"""Payments after a restore: those found again at the provider, and those that may have been sent."""

from paykeel.db.tables import RecoveredRequest
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.outcomes import Fault, ProviderRecord, Result
from paykeel.domain.payments import AttemptKind, AttemptStatus, CaptureMethod, PaymentStatus, Stage
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments import attempts
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Payment, Transaction
from paykeel.runtime.clock import after, now


def recreate_payment(
    unit: UnitOfWork, payment_id: str, account: ConnectorAccount, record: ProviderRecord
) -> None:
    """Adds a lost payment again, unconfirmed, from the provider's record of it."""
    unit.add(
        Payment(
            id=payment_id,
            merchant_id=account.merchant_id,
            connector_account_id=account.id,
            connector=account.connector,
            livemode=account.livemode,
            amount=record.asked_amount,
            currency=record.report.outcome.currency,
            status=PaymentStatus.CREATED,
            method_type=record.method_type,
            capture_method=CaptureMethod.MANUAL if record.manual_capture else CaptureMethod.AUTOMATIC,
            created_at=record.created_at,
            deadline_at=now(),
            due_at=now(),
        )
    )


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
