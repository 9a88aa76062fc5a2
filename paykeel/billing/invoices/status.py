"""Closes an invoice as paid, void or uncollectible, with all that follows from that."""

from datetime import datetime

from paykeel.billing import credit
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.pending_change import PendingChange, abandon_change, apply_change
from paykeel.billing.pricing import coupons
from paykeel.billing.tables import Invoice
from paykeel.billing.tax.cases import close_case
from paykeel.billing.usage.grants import draw_down, return_to_grants
from paykeel.billing.usage.periods import track_usage
from paykeel.domain.billing import CancelReason, InvoiceReason, InvoiceStatus, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.tax import AutomaticTaxStatus


async def mark_paid(aggregate: InvoiceAggregate, invoice: Invoice, payment_id: str | None) -> None:
    invoice.payment_id, invoice.paid_at, invoice.failure_code = payment_id, aggregate.now, None
    if invoice.status is InvoiceStatus.VOID and invoice.balance_applied:
        # A dispute was won after all. Voiding gave back the balance that had paid the rest of the invoice.
        balance = await lock_balance(aggregate, invoice)
        await draw_down(balance, invoice)
        await balance.apply_to(invoice, -invoice.balance_applied)
    was_written_off = invoice.status is InvoiceStatus.UNCOLLECTIBLE
    _close(aggregate, invoice, InvoiceStatus.PAID, EventType.INVOICE_PAID)
    if isinstance(aggregate, SubscriptionAggregate) and invoice.reason is not InvoiceReason.USAGE:
        subscription = aggregate.subscription
        subscription.is_paid_up |= not was_written_off or invoice.period_end > subscription.period_start
        if invoice.pending_change:
            await apply_change(aggregate, invoice, PendingChange(**invoice.pending_change))
    if invoice.credit_used:
        await credit.adjust_credit(aggregate, invoice)


async def void(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """Give back the balance and the discounts that the invoice used."""
    if invoice.is_waiting_for_tax:
        invoice.set_automatic_tax(status=AutomaticTaxStatus.NOT_CALCULATED)
        await close_case(aggregate.unit, invoice, "invoice_voided")
    if isinstance(aggregate, SubscriptionAggregate) and invoice.status is InvoiceStatus.DRAFT:
        _release_usage(aggregate, invoice)
    _close(aggregate, invoice, InvoiceStatus.VOID, EventType.INVOICE_VOIDED)
    if invoice.balance_applied:
        await (await lock_balance(aggregate, invoice)).undo(invoice)
        await credit.adjust_credit(aggregate, invoice)
        await credit.take_back_refunded_credit(aggregate, invoice)
    if invoice.has_usage:
        await return_to_grants(await lock_balance(aggregate, invoice), invoice, invoice.total)
    if not isinstance(aggregate, SubscriptionAggregate):
        await coupons.release_redemptions(aggregate.unit, invoice.customer_id, invoice.id)
    elif invoice.pending_change:
        # The upgrade itself is in the journal, so a restore would otherwise charge for it.
        journal_closing(aggregate, invoice, InvoiceStatus.VOID)
        await abandon_change(aggregate, invoice)
    elif invoice.reason is InvoiceReason.CYCLE:
        coupons.count_period(aggregate.subscription, invoice.discounts, -1)


async def mark_uncollectible(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    _close(aggregate, invoice, InvoiceStatus.UNCOLLECTIBLE, EventType.INVOICE_UNCOLLECTIBLE)
    if invoice.credit_given:
        await credit.adjust_credit(aggregate, invoice)


async def write_off(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    """Close an unpaid invoice of a canceled subscription. One that has given credit cannot be void, and
    usage stays owed."""
    stays_owed = aggregate.subscription.cancel_reason is CancelReason.UNPAID or invoice.has_usage
    if (
        (stays_owed and invoice.is_open) or invoice.amount_credited or invoice.credit_given
    ) and not invoice.pending_change:
        await mark_uncollectible(aggregate, invoice)
    else:
        await void(aggregate, invoice)


async def end_subscription(
    aggregate: SubscriptionAggregate, reason: CancelReason, moment: datetime | None = None
) -> None:
    """Cancel, and write off unpaid invoices. An invoice with a payment in flight waits for its outcome."""
    subscription = aggregate.subscription
    subscription.canceled_at, subscription.cancel_reason = moment or aggregate.now, reason
    subscription.status = SubscriptionStatus.CANCELED
    aggregate.journal(Instruction.SUBSCRIPTION_CANCEL, reason=reason, canceled_at=subscription.canceled_at)
    track_usage(aggregate, moment)
    subscription.next_plan = subscription.paused_at = None
    for invoice in aggregate.unpaid_invoices:
        invoice.next_try_at = invoice.dunning_ends_at = None
        if not invoice.is_being_paid:
            await write_off(aggregate, invoice)


def journal_closing(aggregate: SubscriptionAggregate, invoice: Invoice, outcome: InvoiceStatus) -> None:
    """A restore makes the invoice again under a new id, so the entry names it by its period."""
    named = {"reason": invoice.reason, "invoice_start": invoice.period_start, "outcome": outcome}
    aggregate.journal(Instruction.SUBSCRIPTION_INVOICE_CLOSE, **named)


def _release_usage(aggregate: SubscriptionAggregate, draft: Invoice) -> None:
    """A draft was never issued, so the usage on it is still to be billed."""
    draft.finalizes_at = None
    for period in aggregate.usage_periods:
        if any(each["invoice_id"] == draft.id for each in period.billed or ()):
            period.billed = [each for each in period.billed or () if each["invoice_id"] != draft.id] or None


def _close(aggregate: InvoiceAggregate, invoice: Invoice, status: InvoiceStatus, event: EventType) -> None:
    invoice.status, invoice.is_being_paid = status, False
    invoice.next_try_at = invoice.dunning_ends_at = None
    aggregate.emit(event, invoice)
