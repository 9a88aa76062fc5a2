"""What a merchant can do to a finalized invoice, other than charging it."""

from sqlalchemy import select

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.invoices import status
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import Invoice
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.errors import Conflict
from paykeel.domain.journal import Instruction
from paykeel.payments.tables import Payment
from paykeel.payments.unfulfilled import is_paid_unfulfilled

_DONE = {
    InvoiceStatus.PAID: "marked as paid",
    InvoiceStatus.VOID: "voided",
    InvoiceStatus.UNCOLLECTIBLE: "marked as uncollectible",
}


async def close_invoice(
    unit: UnitOfWork, invoice_id: str, outcome: InvoiceStatus, reference: str | None = None
) -> Invoice:
    """Void an invoice, or mark it as uncollectible, or as paid out of band."""
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        allowed = {InvoiceStatus.OPEN, InvoiceStatus.UNCOLLECTIBLE} - {outcome}
        if invoice.is_waiting_for_tax and outcome is InvoiceStatus.VOID:
            allowed.add(InvoiceStatus.DRAFT)
        require_status(aggregate, invoice, _DONE[outcome], *allowed)
        await require_no_payment_under_way(unit, invoice)
        if outcome is InvoiceStatus.VOID:
            await _require_voidable(unit, invoice)
        if outcome is InvoiceStatus.UNCOLLECTIBLE and invoice.pending_change:
            raise Conflict("wrong_status", "An unpaid upgrade is not owed. Void it.", field="status")
        if isinstance(aggregate, SubscriptionAggregate):
            status.journal_closing(aggregate, invoice, outcome)
        else:
            journal(unit, Instruction.INVOICE_CLOSE, invoice, outcome=outcome)
        await close_as(aggregate, invoice, outcome, reference)
    return invoice


async def close_as(
    aggregate: InvoiceAggregate, invoice: Invoice, outcome: InvoiceStatus, reference: str | None = None
) -> None:
    if outcome is InvoiceStatus.VOID:
        await status.void(aggregate, invoice)
    elif outcome is InvoiceStatus.UNCOLLECTIBLE:
        await status.mark_uncollectible(aggregate, invoice)
    else:
        invoice.paid_out_of_band, invoice.out_of_band_reference = True, reference
        await status.mark_paid(aggregate, invoice, None)


def require_status(aggregate: InvoiceAggregate, invoice: Invoice, done: str, *allowed: InvoiceStatus) -> None:
    if not aggregate.is_billed_by_paykeel:
        message = f"The invoice is its provider's, so it cannot be {done} here."
        raise Conflict("wrong_status", message, field="status")
    if invoice.status not in allowed:
        message = f"The invoice's status is {invoice.status}, so it cannot be {done}."
        raise Conflict("wrong_status", message, field="status")


async def require_no_payment_under_way(unit: UnitOfWork, invoice: Invoice) -> None:
    if invoice.is_being_paid:
        message = f"The payment {invoice.payment_id} is under way. Wait for its outcome."
        raise Conflict("outcome_pending", message, field="status")
    if invoice.payment_id and await is_paid_unfulfilled(unit, Payment.invoice_id == invoice.id):
        message = "The invoice has been paid, and will say so once its review case is closed."
        raise Conflict("outcome_pending", message, field="status")


async def _require_voidable(unit: UnitOfWork, invoice: Invoice) -> None:
    if invoice.amount_credited or invoice.credit_given:
        message = "Part of the invoice has been credited. Issue a credit note for the rest."
        raise Conflict("invoice_credited", message, field="status")
    is_held = Payment.amount_captured > Payment.amount_refunded + Payment.amount_reversed
    if holder := await unit.session.scalar(
        select(Payment.id).filter_by(invoice_id=invoice.id).where(is_held)
    ):
        message = f"The payment {holder} holds money for this invoice. Refund it first."
        raise Conflict("payment_held", message, field="status")
