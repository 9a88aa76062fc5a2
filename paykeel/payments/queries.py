from sqlalchemy import ColumnElement, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import NotFound
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import RefundStatus, TransactionStatus
from paykeel.payments.tables import Payment, Transaction


async def get_payment(unit: UnitOfWork, payment_id: str) -> Payment:
    payment = await unit.get(Payment, payment_id)
    if payment.deleted_at:
        raise NotFound(Payment.noun)
    return payment


async def get_refund(unit: UnitOfWork, refund_id: str) -> Transaction:
    if IdKind.REFUND.matches(refund_id):
        refund = await unit.session.get(Transaction, IdKind.TRANSACTION.recast(refund_id))
        if refund and refund.merchant_id == unit.merchant_id and refund.is_refund:
            return refund
    raise NotFound("refund")


def has_refund_status(status: RefundStatus) -> ColumnElement[bool]:
    match status:
        case RefundStatus.PENDING:
            return Transaction.status == TransactionStatus.PENDING
        case RefundStatus.SUCCEEDED:
            return (Transaction.status == TransactionStatus.COMPLETED) & Transaction.reversed_at.is_(None)
        case RefundStatus.FAILED:
            return (Transaction.status == TransactionStatus.FAILED) | Transaction.reversed_at.is_not(None)


async def lock_reference(unit: UnitOfWork, account_id: str, reference: str) -> str | None:
    """Returns the id of the payment with this reference, and locks the reference until the commit."""
    await unit.lock_name(f"references/{account_id}/{reference}")
    root = select(Transaction.payment_id).filter_by(
        connector_account_id=account_id, provider_reference=reference, parent_id=None
    )
    return await unit.session.scalar(root.limit(1))
