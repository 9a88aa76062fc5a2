"""Keeps customer credit backed by money: a refund or reversal reduces it, and returned funds restore it."""

from dataclasses import dataclass

from sqlalchemy import func, or_, select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.tables import Invoice
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.payments.tables import Payment


@dataclass(frozen=True)
class _PaidInvoice:
    invoice: Invoice
    payment: Payment
    is_of_this_period: bool

    @property
    def unapplied_amount(self) -> int:
        """Refunded or reversed money not yet set against credit or used time. Negative if some returned."""
        invoice = self.invoice
        if invoice.status is not InvoiceStatus.PAID:
            # The invoice is owed again, so release the credit. The set-off stays, in case of a late win.
            return -invoice.credit_used
        return self.payment.amount_missing - invoice.credit_used - invoice.amount_set_off


async def creditable_amount(aggregate: SubscriptionAggregate) -> int:
    """Return the current period's cost, less refunds and reversals that have not already reduced credit."""
    paid, cost = await _paid_invoices(aggregate), aggregate.subscription.cost_of_period
    present = [each for each in paid if each.is_of_this_period]
    gone = sum(each.payment.amount_missing - each.invoice.credit_used for each in present)
    # Credit spent on this period was funded by earlier periods' payments, so their losses count too.
    paid_by_credit = max(0, cost - sum(each.payment.amount for each in present))
    gone += min(paid_by_credit, sum(each.unapplied_amount for each in paid if not each.is_of_this_period))
    return max(0, cost - gone)


async def account_for_change(aggregate: SubscriptionAggregate, withheld: int) -> None:
    """At a price change, set earlier refunds and reversals against used time, except for `withheld`, which
    already reduced the proration credit. This avoids deducting them twice."""
    for each in await _paid_invoices(aggregate):
        invoice = each.invoice
        invoice.amount_set_off += each.unapplied_amount
        share = min(withheld, invoice.amount_set_off)
        invoice.amount_set_off -= share
        invoice.credit_used += share
        withheld -= share


async def adjust_credit(aggregate: SubscriptionAggregate) -> None:
    """Restore credit for funds that returned, then reduce credit for funds refunded or reversed."""
    subscription, paid = aggregate.subscription, await _paid_invoices(aggregate)
    balance_before = subscription.balance
    for each in paid:
        come_back = max(0, -each.unapplied_amount)
        released = min(come_back, each.invoice.credit_used)
        each.invoice.credit_used -= released
        each.invoice.amount_set_off -= come_back - released
        subscription.balance -= released
    for each in paid:
        used = min(each.unapplied_amount, max(0, -subscription.balance))
        each.invoice.credit_used += used
        subscription.balance += used
    if subscription.balance != balance_before:
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


async def _paid_invoices(aggregate: SubscriptionAggregate) -> list[_PaidInvoice]:
    """Return the current period's invoices and earlier ones that lost money, latest first."""
    # An imported subscription's first period has no invoice of its own.
    is_of_this_period = Invoice.id >= func.coalesce(aggregate.first_invoice_of_period, Invoice.id)
    is_short = or_(
        Payment.amount_captured < Payment.amount,
        Payment.amount_refunded + Payment.amount_reversed > 0,
        Invoice.credit_used + Invoice.amount_set_off > 0,
    )
    found = await aggregate.unit.session.execute(
        select(Invoice, Payment, is_of_this_period)
        .join(Payment, Payment.id == Invoice.payment_id)
        .where(Invoice.subscription_id == aggregate.subscription.id, is_of_this_period | is_short)
        .order_by(Invoice.id.desc())
    )
    return [_PaidInvoice(*row) for row in found]
