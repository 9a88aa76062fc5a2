"""Applies a payment's changes to the invoice or the products that it pays for."""

from sqlalchemy import select

from paykeel.billing import credit, dunning, entitlements
from paykeel.billing.aggregate import SubscriptionAggregate, lock_subscription
from paykeel.billing.tables import Invoice, Price, Product, Subscription
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.outcomes import LineItem
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason
from paykeel.domain.review import CaseKind
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import Debt, Payable


class InvoicePayable(Debt):
    """A payment pays its invoice even if the money has since gone back, to prevent a second charge."""

    table, column = Invoice, "invoice_id"

    async def lock(self, aggregate: LockedPayment) -> bool:
        """Lock the invoice's subscription, and return whether it is neither canceled nor paused."""
        unit, invoice_id = aggregate.unit, aggregate.payment.invoice_id
        owner = select(Invoice.subscription_id).filter_by(id=invoice_id).scalar_subquery()
        is_billing = select(Subscription.canceled_at.is_(None) & Subscription.paused_at.is_(None))
        locked = is_billing.where(Subscription.id == owner).with_for_update(key_share=True)
        async with unit.locking(f"subscription of {invoice_id}"):
            return (await unit.session.execute(locked)).scalar_one()

    async def on_payment_changed(self, aggregate: LockedPayment, *, pays: bool) -> None:
        payment = aggregate.payment
        invoice = await aggregate.unit.get(Invoice, payment.invoice_id or "")
        async with lock_subscription(aggregate.unit, invoice.subscription_id) as billing:
            invoice = await billing.invoice(invoice.id)
            if pays:
                # If the invoice was reopened, the set-off belonged to the previous payment.
                invoice.amount_set_off = 0
            if pays or _pays_again(aggregate, invoice):
                billing.mark_paid(invoice, payment.id)
            if invoice.payment_id == payment.id and not (pays and payment.net_amount > 0):
                # Flush first, because the stored invoice may still name another payment.
                await aggregate.unit.session.flush()
                await _update_invoice(billing, invoice, aggregate)


class ProductPayable(Payable):
    """A purchase of prices that the payment names directly, with no checkout."""

    def applies_to(self, aggregate: LockedPayment) -> bool:
        return bool(aggregate.terms.items) and aggregate.payment.checkout_id is None

    async def on_payment_changed(self, aggregate: LockedPayment, *, pays: bool) -> None:
        payment, zone = aggregate.payment, aggregate.merchant.time_zone
        if payment.status is PaymentStatus.SUCCEEDED:
            await entitlements.sync_payment(aggregate.unit, payment, zone, is_paid=payment.net_amount > 0)

    async def line_items(self, aggregate: LockedPayment) -> tuple[LineItem, ...]:
        items = []
        for item in aggregate.terms.items:
            price = await aggregate.unit.get(Price, item.price_id)
            product = await aggregate.unit.get(Product, price.product_id)
            items.append(LineItem(product.name, price.amount, item.quantity, price.id))
        return tuple(items)


def _pays_again(aggregate: LockedPayment, invoice: Invoice) -> bool:
    """Return whether returned funds pay an invoice that their loss had reopened, even if it was written off.
    If another payment has paid it meanwhile, open a duplicate-charge case instead."""
    payment, primary = aggregate.payment, aggregate.primary
    is_restored = any(each.reason is Reason.FUNDS_RESTORED for each in aggregate.transactions)
    had_lost = is_restored or (payment.amount_reversed and payment.status is PaymentStatus.SUCCEEDED)
    if not (had_lost and primary and aggregate.net_amount_before <= 0 < payment.net_amount):
        return False
    if invoice.status is InvoiceStatus.PAID and invoice.payment_id != payment.id:
        aggregate.open_case(CaseKind.DUPLICATE_CHARGE, primary, invoice_id=invoice.id)
    return invoice.status is not InvoiceStatus.PAID


async def _update_invoice(billing: SubscriptionAggregate, invoice: Invoice, aggregate: LockedPayment) -> None:
    subscription, payment = billing.subscription, aggregate.payment
    if invoice.is_being_paid and payment.status.is_final:
        await dunning.payment_failed(billing, invoice, payment)
    if invoice.status is not InvoiceStatus.PAID:
        return
    # A merchant's refund waives the invoice, unless it only returned an overpayment before the reversal.
    is_waived = payment.amount_refunded > min(payment.amount_in_excess, aggregate.refunded_before)
    is_taken_back = payment.amount_reversed and payment.net_amount <= 0 and not is_waived
    is_owed_again = is_taken_back and billing.is_billed_by_paykeel and not subscription.canceled_at
    paying = await billing.payments_of_period()
    if payment in paying:
        subscription.is_paid_up = any(each.net_amount > 0 for each in paying)
    if is_owed_again:
        # The invoice reopens, but is never charged again automatically.
        invoice.status, invoice.paid_at, invoice.retry_count = InvoiceStatus.OPEN, None, 0
        await dunning.fail(billing, invoice, FailureCode.REVERSED)
    await credit.adjust_credit(billing)
