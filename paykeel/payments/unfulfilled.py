"""Finds an invoice or checkout that has been paid, but is still open because its fulfillment failed.

Until the retry succeeds, it must not be charged again, expired or canceled.
"""

from sqlalchemy import ColumnElement, Exists, select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.payments.tables import Payment
from paykeel.review.tables import ReviewCase


def unfulfilled_payment(*conditions: ColumnElement[bool]) -> Exists:
    return (
        select(ReviewCase.id)
        .join(Payment, Payment.id == ReviewCase.payment_id)
        .where(ReviewCase.kind == CaseKind.FULFILLMENT_FAILED, ReviewCase.status == CaseStatus.OPEN)
        .where(ReviewCase.evidence["pays"].as_boolean(), *conditions)
        .exists()
    )


async def is_paid_unfulfilled(unit: UnitOfWork, condition: ColumnElement[bool]) -> bool:
    return bool(await unit.session.scalar(select(unfulfilled_payment(condition))))
