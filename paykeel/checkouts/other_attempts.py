"""Finds a checkout's other attempts that the buyer must know about: those still payable, or also paid."""

from dataclasses import dataclass

from sqlalchemy import select

from paykeel.checkouts.tables import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.payments import FailureCode, MethodType
from paykeel.payments.tables import Payment

# The buyer holds a code for these, and can pay it without the page.
PAID_BY_CODE = (MethodType.PIX, MethodType.BOLETO)


@dataclass(frozen=True)
class OtherAttempts:
    # The method of an abandoned attempt that its provider could not void.
    still_payable: MethodType | None
    # What other attempts captured, and how much of that has not been returned yet.
    amount_taken: int
    net_amount: int


async def other_attempts_of(unit: UnitOfWork, checkout: Checkout) -> OtherAttempts:
    attempts = (
        await unit.all(select(Payment).filter_by(checkout_id=checkout.id)) if checkout.payment_id else []
    )
    abandoned = (each for each in attempts if each.failure_code is FailureCode.ABANDONED and each.due_at)
    extra = [] if checkout.is_open else [each for each in attempts if each.id != checkout.payment_id]
    return OtherAttempts(
        still_payable=next(
            (each.method_type for each in abandoned if each.method_type in PAID_BY_CODE), None
        ),
        amount_taken=sum(each.amount_captured for each in extra),
        net_amount=sum(max(0, each.net_amount) for each in extra),
    )
