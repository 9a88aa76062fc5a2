"""A customer's balance in one currency and mode. Below zero, it is credit.

Any of the customer's invoices spends it. Each part of it remembers its source, a subscription or a one-off
invoice, so that a refund can take back the credit that came from the refunded money.
"""

from collections import defaultdict
from dataclasses import dataclass
from uuid import UUID

from sqlalchemy import BigInteger, bindparam, func, select, update
from sqlalchemy.orm.attributes import set_committed_value

from paykeel.billing import views
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.tables import BalanceTransaction, Invoice, Subscription
from paykeel.customers import customers
from paykeel.customers.payment_methods import livemode_of
from paykeel.customers.tables import Customer
from paykeel.db.restore_mode import in_restore_mode, refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason
from paykeel.domain.errors import InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.ids import key_of
from paykeel.domain.money import MAX_AMOUNT
from paykeel.events.publish import emit

_SUM = func.sum(BalanceTransaction.amount).cast(BigInteger)
_BY_SOURCE = (
    select(BalanceTransaction.source_key, _SUM)
    .filter_by(customer_id=bindparam("customer"), currency=bindparam("code"), livemode=bindparam("mode"))
    .group_by(BalanceTransaction.source_key)
    .order_by(BalanceTransaction.source_key.nulls_first())
)


@dataclass
class Balance:
    unit: UnitOfWork
    customer_id: str
    currency: str
    livemode: bool
    # By the subscription or one-off invoice that it came from. The key None is for adjustments.
    by_source: defaultdict[UUID | None, int]
    # The source that the caller has locked, and its row if it is a subscription.
    own: UUID | None = None
    subscription: Subscription | None = None

    @property
    def total(self) -> int:
        return sum(self.by_source.values()) + self._stored

    @property
    def _stored(self) -> int:
        return self.subscription.stored_balance if self.subscription else 0

    def share_of(self, source: UUID | None) -> int:
        return self.by_source[source] + (self._stored if source == self.own else 0)

    async def add(self, amount: int, reason: BalanceReason, **details: str | None) -> None:
        """Add to the caller's own share."""
        await self.add_to(self.own, amount, reason, **details)

    async def add_to(
        self, source: UUID | None, amount: int, reason: BalanceReason, **details: str | None
    ) -> None:
        if self.subscription and source == self.own and self._stored * amount < 0:
            # A balance from release 0.1 joins the customer's only as it is spent.
            moved = min(self._stored, -amount, key=abs)
            self.subscription.stored_balance -= moved
            await self.record(source, moved, BalanceReason.MIGRATED)
        if amount:
            await self.record(source, amount, reason, **details)

    async def apply_to(self, invoice: Invoice, amount: int) -> None:
        """Add `amount`, which is the invoice's total less what will be charged, to the balance.

        Every source's debt is cleared, since the invoice collects it. Credit is then spent, that of the
        invoice's own source first. What no credit covers becomes a debt of that source.
        """
        changes = {}
        sources = list(dict.fromkeys([self.own, *self.by_source]))
        amount += sum(max(0, self.share_of(source)) for source in sources)
        for source in sources:
            share = self.share_of(source)
            changes[source] = -share if share > 0 else min(-share, max(0, amount))
            amount -= max(0, changes[source])
        changes[self.own] += amount
        for source, change in changes.items():
            await self.add_to(source, change, BalanceReason.INVOICE, invoice_id=invoice.id)

    async def undo(self, invoice: Invoice) -> None:
        """Reverse what the invoice took from the balance or added to it.

        Earlier reversals are netted off, because an invoice is voided twice if a won dispute paid it between.
        """
        applied: defaultdict[UUID | None, int] = defaultdict(int)
        for each in await self.transactions_of(invoice):
            if each.reason in (BalanceReason.INVOICE, BalanceReason.INVOICE_VOIDED):
                applied[each.source_key] += each.amount
        for source, amount in applied.items():
            if amount:
                await self.record(source, -amount, BalanceReason.INVOICE_VOIDED, invoice_id=invoice.id)

    async def transactions_of(self, invoice: Invoice) -> list[BalanceTransaction]:
        own = select(BalanceTransaction).filter_by(customer_id=self.customer_id, invoice_id=invoice.id)
        return await self.unit.all(own.order_by(BalanceTransaction.id))

    async def record(
        self, source: UUID | None, amount: int, reason: BalanceReason, **details: str | None
    ) -> BalanceTransaction:
        self.by_source[source] += amount
        transaction = BalanceTransaction(
            merchant_id=self.unit.merchant_id,
            customer_id=self.customer_id,
            currency=self.currency,
            livemode=self.livemode,
            amount=amount,
            ending_balance=sum(self.by_source.values()),
            reason=reason,
            source_key=source,
            **details,
        )
        self.unit.add(transaction)
        if self.subscription:
            set_committed_value(self.subscription, "share_of_balance", self.by_source[self.own])
        await emit(self.unit, transaction, EventType.BALANCE_TRANSACTION_CREATED, views.BalanceTransaction)
        return transaction


async def lock_balance(aggregate: InvoiceAggregate, owner: Invoice | Subscription) -> Balance:
    """Lock and read the balance that this invoice or subscription draws on."""
    balance = await _lock(aggregate.unit, owner.customer_id, owner.currency, owner.livemode)
    balance.own = key_of(owner.source_id if isinstance(owner, Invoice) else owner.id)
    if isinstance(aggregate, SubscriptionAggregate):
        balance.subscription = aggregate.subscription
        set_committed_value(aggregate.subscription, "share_of_balance", balance.by_source[balance.own])
    return balance


async def adjust_balance(
    unit: UnitOfWork, customer_id: str, amount: int, currency: str, description: str, livemode: bool | None
) -> BalanceTransaction:
    refuse_if_restoring(await in_restore_mode(unit))
    customer = await customers.get_customer(unit, customer_id, lock=True)
    balance = await _lock(unit, customer.id, currency, await livemode_of(unit, customer, livemode))
    if abs(balance.total + amount) > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"A balance can be {MAX_AMOUNT} at most.", field="amount")
    return await balance.record(None, amount, BalanceReason.ADJUSTMENT, description=description)


async def transfer_balance(unit: UnitOfWork, guest_id: str, customer_id: str) -> None:
    """Move a guest's transactions to the customer that they are linked to, which adds the balances up.
    Hold the locks of both customers."""
    moving = update(BalanceTransaction).filter_by(customer_id=guest_id)
    await unit.session.execute(moving.values(customer_id=customer_id))


async def balances_of(unit: UnitOfWork, customer_id: str) -> list[views.CustomerBalance]:
    customer = await customers.get_customer(unit, customer_id)
    kind = (BalanceTransaction.currency, BalanceTransaction.livemode)
    sums = select(*kind, _SUM.label("amount")).filter_by(customer_id=customer.id).group_by(*kind)
    found = await unit.session.execute(sums.order_by(*kind))
    return [views.CustomerBalance.model_validate(each) for each in found]


async def _lock(unit: UnitOfWork, customer_id: str, currency: str, livemode: bool) -> Balance:
    """The customer's row is the lock. A charge locks that row too, so a second lock could deadlock."""
    await unit.get(Customer, customer_id, lock=True)
    if any(isinstance(row, BalanceTransaction) for row in unit.session.new):
        await unit.session.flush()
    found = await unit.session.execute(
        _BY_SOURCE, {"customer": customer_id, "code": currency, "mode": livemode}
    )
    return Balance(unit, customer_id, currency, livemode, defaultdict(int, found.tuples().all()))
