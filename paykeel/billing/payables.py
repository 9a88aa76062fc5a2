"""Applies a payment's changes to the invoice or the products that it pays for."""

from sqlalchemy import ColumnElement, select

from paykeel.billing import dunning, entitlements
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.credit_notes.refunds import account_for_refunds
from paykeel.billing.invoices import status
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import Invoice, Price, Product, Subscription
from paykeel.domain.billing import BalanceReason, InvoiceStatus
from paykeel.domain.outcomes import LineItem
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason
from paykeel.domain.review import CaseKind
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import Debt, Payable
from paykeel.payments.tables import Payment


class InvoicePayable(Debt):
    """A payment pays its invoice even if the money has since gone back, to prevent a second charge."""

    table, column = Invoice, "invoice_id"

    def is_owed(self) -> ColumnElement[bool]:
        """An uncollectible invoice takes money only from a charge that the merchant asked for."""
        return super().is_owed() | ((Invoice.status == InvoiceStatus.UNCOLLECTIBLE) & Invoice.is_being_paid)

    async def lock(self, aggregate: LockedPayment) -> bool:
        """Lock the invoice's subscription, or else the invoice. Canceling or pausing stops a charge."""
        unit, invoice = aggregate.unit, select(Invoice.id).filter_by(id=aggregate.payment.invoice_id)
        owner = invoice.with_only_columns(Invoice.subscription_id).scalar_subquery()
        is_exempt = invoice.where(
            (Invoice.status == InvoiceStatus.UNCOLLECTIBLE) | Invoice.is_final_usage_invoice
        )
        is_billing = Subscription.canceled_at.is_(None) & Subscription.paused_at.is_(None)
        locked = select(is_billing | is_exempt.exists()).where(Subscription.id == owner)
        async with unit.locking(f"subscription of {aggregate.payment.invoice_id}"):
            may_charge = await unit.session.scalar(locked.with_for_update(key_share=True))
            if may_charge is None:
                await unit.session.execute(invoice.with_for_update(key_share=True))
        return may_charge is not False

    async def on_payment_changed(self, aggregate: LockedPayment, *, pays: bool) -> None:
        payment = aggregate.payment
        async with lock_invoice(aggregate.unit, payment.invoice_id or "") as (billing, invoice):
            if pays:
                # If the invoice was reopened, these belonged to the previous payment.
                invoice.amount_set_off = invoice.noted_refunds = 0
                await _credit_overpayment(billing, invoice, payment)
            if pays or _pays_again(aggregate, invoice):
                await status.mark_paid(billing, invoice, payment.id)
            if invoice.payment_id == payment.id and not (pays and payment.net_amount >= payment.amount):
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


async def _credit_overpayment(billing: InvoiceAggregate, invoice: Invoice, payment: Payment) -> None:
    """Late money can pay the amount that was due before a credit note lowered it."""
    if invoice.credited_unpaid and (over := payment.amount - invoice.amount) > 0:
        await (await lock_balance(billing, invoice)).add(
            -over, BalanceReason.OVERPAYMENT, invoice_id=invoice.id
        )


async def _update_invoice(billing: InvoiceAggregate, invoice: Invoice, aggregate: LockedPayment) -> None:
    payment = aggregate.payment
    if invoice.is_being_paid and payment.status.is_final:
        await dunning.payment_failed(billing, invoice, payment)
    if invoice.status is not InvoiceStatus.PAID:
        return
    # A merchant's refund waives the invoice, unless it only returned an overpayment before the reversal.
    is_waived = payment.amount_refunded > min(payment.amount_in_excess, aggregate.refunded_before)
    is_owed_again = bool(payment.amount_reversed and payment.net_amount <= 0 and not is_waived)
    is_chased = True
    if isinstance(billing, SubscriptionAggregate):
        is_owed_again &= billing.is_billed_by_paykeel and not billing.subscription.canceled_at
        paying = await billing.payments_of_period()
        if payment in paying:
            billing.subscription.is_paid_up = any(each.net_amount > 0 for each in paying)
        is_chased = payment in paying or billing.dunning.chase_old_chargebacks
    if is_owed_again:
        # The invoice reopens, but is never charged again automatically.
        invoice.status, invoice.paid_at, invoice.retry_count = InvoiceStatus.OPEN, None, 0
        if not is_chased:
            await status.mark_uncollectible(billing, invoice)
        await dunning.fail(billing, invoice, FailureCode.REVERSED)
    if billing.is_billed_by_paykeel:
        await account_for_refunds(billing, invoice, aggregate)
