"""Loads and locks a payment. Every change to one is made inside `lock_payment` or `new_payment`.

A reply, a webhook, a look-up, reconciliation and an operator all take this lock, and pass what they learned
to `state.apply`. Applying is idempotent, and the order of updates does not change the money booked.
"""

from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager
from typing import Any

from sqlalchemy import bindparam, func, select

from paykeel.db.restore_mode import refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.errors import NotFound
from paykeel.domain.ids import IdKind
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.payments.commit import write_changes
from paykeel.payments.locked import LockedPayment
from paykeel.payments.state.records import PaymentRecords
from paykeel.payments.tables import Payment, Transaction
from paykeel.review.tables import ReviewCase

_OWNERS = select(ConnectorAccount, Merchant, func.is_restoring(), func.least_event_sequence()).join(
    Merchant, Merchant.id == ConnectorAccount.merchant_id
)
_CASES = select(ReviewCase).where(ReviewCase.transaction_id.is_not(None)).order_by(ReviewCase.id)
# Built once, since every payment step runs them. They reload rows, which may have changed before the lock.
_OWNERS_OF = _OWNERS.where(ConnectorAccount.id == bindparam("id"))
_LOCKED_PAYMENT = (
    _OWNERS.add_columns(Payment)
    .join(Payment, Payment.connector_account_id == ConnectorAccount.id)
    .where(Payment.id == bindparam("id"))
    .with_for_update(key_share=True, of=Payment)
    .execution_options(populate_existing=True)
)
_ENTRIES_OF = (
    select(Transaction, ReviewCase)
    .outerjoin(
        ReviewCase, (ReviewCase.payment_id == bindparam("id")) & (ReviewCase.transaction_id == Transaction.id)
    )
    .where(Transaction.payment_id == bindparam("id"))
    .order_by(Transaction.id)
    .execution_options(populate_existing=True)
)
_DISPUTES = select(Dispute).order_by(Dispute.id).execution_options(populate_existing=True)


@asynccontextmanager
async def lock_payment(
    unit: UnitOfWork,
    owner_id: str,
    *,
    field: str | None = None,
    for_request: bool = False,
    include_deleted: bool = False,
) -> AsyncIterator[LockedPayment]:
    """Locks a payment, given its id or a refund's. On exit, `write_changes` finishes what the block changed.

    Pass `for_request` when a caller asks for a change, as opposed to background work. A request must name the
    payment itself, is refused in restore mode, and has its idempotency key recorded. It finds a deleted
    payment only with `include_deleted`, which is for operators: money can still turn up for such a payment.
    """
    # What follows reloads rows, which would drop any change to them that is not yet written.
    await unit.session.flush()
    payment_id = owner_id
    if not for_request and IdKind.REFUND.matches(owner_id):
        payment_id = (await unit.get(Transaction, IdKind.TRANSACTION.recast(owner_id))).payment_id
    found = await _lock(unit, payment_id) if IdKind.PAYMENT.matches(payment_id) else None
    if found is None:
        # Either there is no such payment, or it failed over during the wait and no longer joined its account.
        await unit.get(Payment, payment_id, lock=True, field=field)
        found = await _lock(unit, payment_id)
    account, merchant, is_restoring, least_sequence, payment = found
    if for_request and payment.deleted_at and not include_deleted:
        raise NotFound(Payment.noun, field=field)
    if for_request:
        refuse_if_restoring(is_restoring)
        payment.last_idempotency_key = unit.idempotency_key or payment.last_idempotency_key
    entries = (await unit.session.execute(_ENTRIES_OF, {"id": payment.id})).all()
    aggregate = LockedPayment(
        unit.keys,
        payment,
        {account.id: account},
        transactions=list(dict.fromkeys(transaction for transaction, _ in entries)),
        cases=sorted((case for _, case in entries if case), key=lambda case: case.id),
        disputes=await unit.all(_DISPUTES.filter_by(payment_id=payment.id)) if payment.disputed_at else [],
        settings=unit.settings,
        actor=unit.actor,
        merchant=merchant,
        is_restoring=is_restoring,
        least_sequence=least_sequence,
        unit=unit,
    )
    with unit.scoped_to(payment.merchant_id):
        await _load_other_accounts(unit, aggregate)
        yield aggregate
        await write_changes(aggregate)


@asynccontextmanager
async def new_payment(
    unit: UnitOfWork, payment: Payment, account: ConnectorAccount
) -> AsyncIterator[LockedPayment]:
    """Like `lock_payment`, for a payment that is being created."""
    _, merchant, is_restoring, _ = (await unit.session.execute(_OWNERS_OF, {"id": account.id})).one()
    refuse_if_restoring(is_restoring)
    payment.connector_account_id, payment.livemode = account.id, account.livemode
    payment.last_idempotency_key = unit.idempotency_key
    payment, accounts = unit.add(payment), {account.id: account}
    aggregate = LockedPayment(
        unit.keys, payment, accounts, settings=unit.settings, actor=unit.actor, merchant=merchant, unit=unit
    )
    yield aggregate
    await write_changes(aggregate)


async def read_records(unit: UnitOfWork, account_id: str, ids: Collection[str]) -> dict[str, PaymentRecords]:
    """Reads many payments without locking them, so they may be out of date."""
    account = await unit.get(ConnectorAccount, account_id)
    payments = await unit.all(select(Payment).where(Payment.id.in_(ids)))
    by_id = {each.id: PaymentRecords(unit.keys, each, {account.id: account}) for each in payments}
    transactions = select(Transaction).where(Transaction.payment_id.in_(by_id)).order_by(Transaction.id)
    for transaction in await unit.all(transactions):
        by_id[transaction.payment_id].transactions.append(transaction)
    for case in await unit.all(_CASES.where(ReviewCase.payment_id.in_(by_id))):
        by_id[case.payment_id or ""].cases.append(case)
    if disputed := [each.id for each in payments if each.disputed_at]:
        for dispute in await unit.all(_DISPUTES.where(Dispute.payment_id.in_(disputed))):
            by_id[dispute.payment_id].disputes.append(dispute)
    for records in by_id.values():
        await _load_other_accounts(unit, records)
    return by_id


async def _lock(unit: UnitOfWork, payment_id: str) -> Any:
    async with unit.locking(payment_id):
        return await unit.find(_LOCKED_PAYMENT, {"id": payment_id})


async def _load_other_accounts(unit: UnitOfWork, records: PaymentRecords) -> None:
    used = {each.connector_account_id for each in records.transactions}
    for account_id in {records.payment.connector_account_id, *used} - records.accounts.keys():
        records.accounts[account_id] = await unit.get(ConnectorAccount, account_id)
