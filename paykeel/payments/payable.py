"""The port through which a payment reaches what it pays for. Billing and checkouts implement it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from sqlalchemy import ColumnElement, inspect, select

from paykeel.db.ports import Port
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import LineItem
from paykeel.domain.payments import PaymentStatus, Reason, Source, TransactionStatus, TransactionType
from paykeel.domain.review import CaseKind
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Payment, Transaction
from paykeel.payments.unfulfilled import unfulfilled_payment


class Payable(Port, ABC):
    """A kind of thing that a payment can be for."""

    @abstractmethod
    def applies_to(self, aggregate: LockedPayment) -> bool: ...

    @abstractmethod
    async def on_payment_changed(self, aggregate: LockedPayment, *, pays: bool) -> None:
        """Called when the payment ends, its net amount changes, or a refund fails. With `pays`, mark the
        thing as paid.

        It runs in a savepoint. If it raises, the payment is still recorded, and it is called again later.
        """

    async def line_items(self, aggregate: LockedPayment) -> tuple[LineItem, ...]:
        """Returns what is being bought, for a provider that takes an order's items."""
        return ()


class Debt(Payable):
    """A payable that only one payment may pay. Its table has `status`, `livemode` and `payment_id`."""

    table: ClassVar[Any]
    # The name of the payment's column that refers to that table.
    column: ClassVar[str]
    # If true, money that has already gone back to the buyer does not pay it.
    needs_net_amount: ClassVar[bool] = False

    def applies_to(self, aggregate: LockedPayment) -> bool:
        return getattr(aggregate.payment, self.column) is not None

    def is_owed(self) -> ColumnElement[bool]:
        is_open: ColumnElement[bool] = self.table.status == "open"
        return is_open

    @abstractmethod
    async def lock(self, aggregate: LockedPayment) -> bool:
        """Locks the debt until the commit, and returns whether a new charge may be sent for it.

        This runs outside the savepoint, so read single columns only. A row that cannot be loaded must not
        stop a payment from being recorded.
        """


@dataclass(frozen=True)
class _DebtStatus:
    may_charge: bool
    is_owed: bool
    is_paid_by_this: bool


def payables_of(aggregate: LockedPayment) -> list[Payable]:
    return [each for each in Payable.implementations(aggregate.unit) if each.applies_to(aggregate)]


async def is_still_owed(aggregate: LockedPayment) -> bool:
    """Whether the payment may be sent. The answer holds until the commit."""
    if (debt := _debt_of(aggregate)) is None:
        return True
    status = await _lock_and_read(aggregate, debt)
    return status.is_owed and status.may_charge


async def apply_to_debt(aggregate: LockedPayment) -> bool:
    """Returns whether the payment's new money pays its debt.

    Late money pays a debt that is still owed. If the debt is not owed, even a payment that succeeds on time
    counts as late money.
    """
    payment = aggregate.payment
    if (debt := _debt_of(aggregate)) is None:
        return False
    money = [each for root in aggregate.roots for each in aggregate.money(root) if each.is_effective]
    new_late = [each for each in money if each.reason is Reason.LATE_MONEY and inspect(each).pending]
    asked = (payment.amount, payment.currency, payment.livemode)
    late_in_full = [each for each in new_late if (each.amount, each.currency, each.livemode) == asked]
    retries_fulfillment = bool(aggregate.failed_fulfillment and aggregate.failed_fulfillment.evidence["pays"])
    has_just_succeeded = aggregate.has_just_ended and payment.status is PaymentStatus.SUCCEEDED
    has_succeeded = has_just_succeeded or retries_fulfillment
    has_net_amount = any(aggregate.net_amount(root, payment.currency) > 0 for root in aggregate.roots)
    if not (has_succeeded or late_in_full) or (debt.needs_net_amount and not has_net_amount):
        return False

    status = await _lock_and_read(aggregate, debt)
    if status.is_owed and not has_succeeded:
        late_in_full[0].reason = Reason.LATE_BUT_OWED
    is_closed_otherwise = not (status.is_owed or status.is_paid_by_this)
    # Late money at an account that this payment failed over from has paid the debt, or is about to.
    was_paid_late = status.is_paid_by_this or any(each.reason is Reason.LATE_BUT_OWED for each in money)
    if (has_succeeded and is_closed_otherwise) or (has_just_succeeded and was_paid_late):
        aggregate.emit(EventType.PAYMENT_LATE_MONEY)
        for each in money:
            if each.reason is not Reason.LATE_BUT_OWED or (retries_fulfillment and is_closed_otherwise):
                each.reason = Reason.LATE_MONEY
    if is_closed_otherwise and await is_paid_by_verdict_alone(aggregate):
        # An open case stops the merchant's late-money policy from refunding this money.
        for each in (each for each in money if each.reason is Reason.LATE_MONEY):
            aggregate.open_case(CaseKind.LATE_MONEY, each, payment_status=payment.status)
    return status.is_owed


async def is_paid_by_verdict_alone(aggregate: LockedPayment) -> bool:
    """Whether another payment paid this one's debt, and only an operator says that it did.

    The operator may have seen this payment's charge. A refund would then return the buyer's only payment.
    """
    if (debt := _debt_of(aggregate)) is None:
        return False
    payment, table = aggregate.payment, debt.table
    payer = select(table.payment_id).where(
        table.id == getattr(payment, debt.column), table.payment_id != payment.id
    )
    sources = select(Transaction.settled_by).where(
        Transaction.payment_id == payer.scalar_subquery(),
        Transaction.type.in_([TransactionType.CHARGE, TransactionType.CAPTURE]),
        Transaction.status == TransactionStatus.COMPLETED,
    )
    return set(await aggregate.unit.session.scalars(sources)) == {Source.OPERATOR}


def _debt_of(aggregate: LockedPayment) -> Debt | None:
    return next((each for each in payables_of(aggregate) if isinstance(each, Debt)), None)


async def _lock_and_read(aggregate: LockedPayment, debt: Debt) -> _DebtStatus:
    """Reads in a second statement, so that it sees what was committed while the lock was awaited."""
    may_charge = await debt.lock(aggregate)
    payment, table, debt_id = aggregate.payment, debt.table, getattr(aggregate.payment, debt.column)
    is_owed = debt.is_owed() & (table.livemode == payment.livemode)
    is_owed &= ~unfulfilled_payment(getattr(Payment, debt.column) == debt_id, Payment.id != payment.id)
    is_paid_by_this = (table.status == "paid") & table.payment_id.is_not_distinct_from(payment.id)
    found = await aggregate.unit.session.execute(select(is_owed, is_paid_by_this).where(table.id == debt_id))
    return _DebtStatus(may_charge, *found.one())
