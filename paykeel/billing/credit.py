"""Keeps customer credit backed by money: a refund or reversal reduces it, and returned funds restore it.

Money that goes back first reduces the customer's credit, and the invoice's `credit_used` counts that part.
The rest counts as a refund of time that the customer has used: it moves to `amount_set_off` when the invoice
next gives credit. Only money beyond the value of the used time reduces that new credit.
"""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, or_, select

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import Balance, lock_balance
from paykeel.billing.tables import Invoice
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason, InvoiceReason, InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import key_of
from paykeel.domain.invoicing.backing import Funding, backed_amount
from paykeel.domain.invoicing.proration import share_left
from paykeel.domain.invoicing.rounding import round_half_up
from paykeel.payments.tables import Payment

_WRITTEN_OFF = (InvoiceStatus.UNCOLLECTIBLE, InvoiceStatus.VOID)
_HAS_LOST_MONEY = or_(
    (Invoice.status == InvoiceStatus.PAID) & (Payment.amount_captured < Payment.amount),
    Payment.amount_refunded + Payment.amount_reversed > 0,
    Invoice.credit_used + Invoice.amount_set_off > 0,
    Invoice.status.in_(_WRITTEN_OFF) & (Invoice.credit_given > 0),
)


@dataclass(frozen=True)
class _InvoiceAndPayment:
    invoice: Invoice
    payment: Payment | None

    @property
    def missing(self) -> int:
        """Money that went back or never came, apart from refunds of the merchant's credit notes."""
        invoice = self.invoice
        if invoice.status in _WRITTEN_OFF:
            return invoice.amount if invoice.credit_given or invoice.credit_used else 0
        if invoice.status is InvoiceStatus.PAID and self.payment:
            return max(0, self.payment.amount_missing - invoice.noted_refunds)
        return 0

    @property
    def unapplied_amount(self) -> int:
        """Missing money not yet set against credit or used time. Negative if some has returned."""
        invoice = self.invoice
        if invoice.status is not InvoiceStatus.PAID and not self.missing:
            # The invoice is owed again, so release the credit. The set-off stays, in case of a late win.
            return -invoice.credit_used
        return self.missing - invoice.credit_used - invoice.amount_set_off

    @property
    def funding(self) -> Funding:
        invoice = self.invoice
        lost = max(0, self.missing - invoice.credit_used)
        given_back = max(0, -invoice.balance_applied) if invoice.status is InvoiceStatus.VOID else 0
        spent = max(0, invoice.paid_by_credit - given_back)
        return Funding(invoice.charged, spent, invoice.credit_given, lost)

    @property
    def funding_in_release_0_1(self) -> Funding:
        """Release 0.1 did not record the credit that an invoice gave, so assume that it gave all it could."""
        known = self.funding
        given = max(known.credit_given, known.charged - self.invoice.amount_set_off)
        return Funding(known.charged, known.paid_by_credit, given, known.lost)


async def creditable_amount(unit: UnitOfWork, invoice: Invoice) -> int:
    """Return how much of an invoice was paid, is still kept, and has not been credited."""
    same_balance = (*_shares_balance_with(invoice), Invoice.id <= invoice.id)
    losses = await _find(unit, *same_balance, _HAS_LOST_MONEY)
    first_id = losses[-1].invoice.id if losses else invoice.id
    last, *earlier = await _find(unit, *same_balance, Invoice.id >= first_id)
    history = [
        each.funding_in_release_0_1 if each.invoice.stored_lines is None else each.funding
        for each in reversed(earlier)
    ]
    return max(0, backed_amount([*history, last.funding]) - await _credited_in_release_0_1(unit, invoice))


async def _credited_in_release_0_1(unit: UnitOfWork, invoice: Invoice) -> int:
    """Return the unused time that a change of price credited, which release 0.1 did not record."""
    if invoice.stored_lines is not None:
        return 0
    later = select(Invoice).filter_by(subscription_id=invoice.subscription_id).where(Invoice.id > invoice.id)
    change = await unit.session.scalar(later.order_by(Invoice.id).limit(1))
    if not change or change.reason is not InvoiceReason.PRICE_CHANGE or change.stored_lines is not None:
        return 0
    # A pause moves the period's end, and only the change's invoice shows that.
    end = invoice.period_end if change.starts_a_period else change.period_end
    share = share_left(end - change.period_start, invoice.period_end - invoice.period_start)
    return round_half_up(invoice.subtotal * share)


async def give_credit(unit: UnitOfWork, invoice: Invoice, amount: int, withheld: int = 0) -> None:
    """Record credit that an invoice gives, and set earlier refunds and reversals against used time.

    `withheld` is credit that they prevented. It is given after all if that money returns.
    """
    invoice.credit_given += amount
    for each in await _losses_of_source(unit, invoice):
        lossy = each.invoice
        lossy.amount_set_off += each.unapplied_amount
        share = min(withheld, lossy.amount_set_off)
        lossy.amount_set_off -= share
        lossy.credit_used += share
        invoice.credit_given += share
        withheld -= share


async def adjust_credit(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """Restore credit for funds that returned, then reduce credit for funds refunded or reversed. It covers
    all the invoices of this invoice's subscription."""
    if not await _losses_of_source(aggregate.unit, invoice):
        return
    balance = await lock_balance(aggregate, invoice)
    # Read again under the lock, since voiding any of the customer's invoices can change these.
    losses = await _losses_of_source(aggregate.unit, invoice)
    share_before = balance.share_of(balance.own)
    for each in losses:
        come_back = max(0, -each.unapplied_amount)
        released = min(come_back, each.invoice.credit_used)
        each.invoice.credit_used -= released
        each.invoice.amount_set_off -= come_back - released
        await balance.add(-released, BalanceReason.MONEY_RESTORED, invoice_id=each.invoice.id)
    await _reduce_credit(balance, losses)
    if isinstance(aggregate, SubscriptionAggregate) and balance.share_of(balance.own) != share_before:
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


async def take_back_refunded_credit(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """A void invoice has given back the credit that it spent. That credit can have come from any of the
    customer's invoices, whose money may have gone back while it was spent."""
    balance = await lock_balance(aggregate, invoice)
    await _reduce_credit(
        balance, await _find(aggregate.unit, *_shares_balance_with(invoice), _HAS_LOST_MONEY)
    )


async def _reduce_credit(balance: Balance, losses: list[_InvoiceAndPayment]) -> None:
    for each in losses:
        own = key_of(each.invoice.source_id)
        for source in dict.fromkeys([own, *filter(None, balance.by_source)]):
            used = min(each.unapplied_amount, -balance.share_of(source))
            if source != own:
                # Another source's credit is taken only for a loss beyond what this invoice still earns.
                used = min(used, each.funding.lost - each.funding.earned)
            if used > 0:
                each.invoice.credit_used += used
                await balance.add_to(source, used, BalanceReason.MONEY_RETURNED, invoice_id=each.invoice.id)


def _shares_balance_with(invoice: Invoice) -> tuple[ColumnElement[bool], ...]:
    return (
        Invoice.customer_id == invoice.customer_id,
        Invoice.currency == invoice.currency,
        Invoice.livemode == invoice.livemode,
        Invoice.status != InvoiceStatus.DRAFT,
        Invoice.provider_reference.is_(None),
        Invoice.pending_change.is_(None),
    )


async def _losses_of_source(unit: UnitOfWork, invoice: Invoice) -> list[_InvoiceAndPayment]:
    is_own = Invoice.subscription_id == invoice.subscription_id
    return await _find(unit, is_own if invoice.subscription_id else Invoice.id == invoice.id, _HAS_LOST_MONEY)


async def _find(unit: UnitOfWork, *conditions: ColumnElement[bool]) -> list[_InvoiceAndPayment]:
    """Return the latest first."""
    await unit.session.flush()
    pairs = select(Invoice, Payment).outerjoin(Payment, Payment.id == Invoice.payment_id).where(*conditions)
    found = await unit.session.execute(
        pairs.order_by(Invoice.id.desc()).execution_options(populate_existing=True)
    )
    return [_InvoiceAndPayment(*row) for row in found]
