"""Pre-notes, read as transactions of no amount.

A pre-note belongs to no payment and moves no money, so it has no row in `transactions`. It is read from its
payment method, and its `txn_` id is that method's key.
"""

from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, case

from paykeel.customers.tables import PaymentMethod
from paykeel.db.pages import Rows, Window, read_page
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import MethodStatus
from paykeel.domain.errors import NotFound
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import TransactionStatus
from paykeel.payments.tables import Transaction

_UNDECIDED = (MethodStatus.PENDING, MethodStatus.VERIFYING)
_STATUS = case(
    (PaymentMethod.failure_code.is_not(None), TransactionStatus.FAILED.value),
    (PaymentMethod.status.in_(_UNDECIDED), TransactionStatus.PENDING.value),
    else_=TransactionStatus.COMPLETED.value,
)


def status_of(method: PaymentMethod) -> TransactionStatus:
    """A pre-note is pending until it is refused or returned, or its waiting period ends."""
    if method.failure_code:
        return TransactionStatus.FAILED
    return TransactionStatus.PENDING if method.status in _UNDECIDED else TransactionStatus.COMPLETED


async def get_pre_note(unit: UnitOfWork, transaction_id: str) -> PaymentMethod:
    if IdKind.TRANSACTION.matches(transaction_id):
        method_id = IdKind.PAYMENT_METHOD.recast(transaction_id)
        found = await list_pre_notes(unit, Window(1), merchant_id=unit.merchant_id, id=method_id)
        if found.rows:
            return found.rows[0]
    raise NotFound(Transaction.noun)


async def list_pre_notes(
    unit: UnitOfWork,
    window: Window,
    *,
    status: TransactionStatus | None = None,
    provider_reference: str | None = None,
    **equal: Any,
) -> Rows[PaymentMethod]:
    """The window's cursor is a transaction's id."""
    conditions: list[ColumnElement[bool]] = [PaymentMethod.pre_note.expression]
    if status:
        conditions.append(_STATUS.in_([status.value]))
    # Any other cursor is refused by `read_page`.
    if window.cursor and IdKind.TRANSACTION.matches(window.cursor):
        window = replace(window, cursor=IdKind.PAYMENT_METHOD.recast(window.cursor))
    return await read_page(
        unit, PaymentMethod, window, *conditions, pre_note_reference=provider_reference, **equal
    )
