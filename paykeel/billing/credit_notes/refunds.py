"""Keeps an invoice's credit notes, and the customer's credit, in step with its payment's refunds.

A refund that was made without a note gets one, so that its tax is reversed. It needs none for money that was
taken in excess, or for credit that it uses up. If a refund fails, its note stands and is unsettled again.
"""

from sqlalchemy import select

from paykeel.billing.aggregate import InvoiceAggregate
from paykeel.billing.credit import adjust_credit
from paykeel.billing.credit_notes.issue import (
    add_notes,
    charges_left,
    credits_for_total,
    total_left,
)
from paykeel.billing.tables import CreditNote, Invoice
from paykeel.domain.billing import CreditNoteReason, InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.domain.payments import TransactionType
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Payment, Transaction


async def account_for_refunds(aggregate: InvoiceAggregate, invoice: Invoice, locked: LockedPayment) -> None:
    """Call this whenever the net amount of the invoice's payment changes, or one of its refunds fails."""
    payment = locked.payment
    refunds = [
        each
        for each in locked.transactions
        if each.type is TransactionType.REFUND and each.currency == payment.currency and not each.is_pending
    ]
    if not refunds:
        await adjust_credit(aggregate, invoice)
        return
    settled_by_payment = select(CreditNote).filter_by(payment_id=payment.id).order_by(CreditNote.id)
    notes = await aggregate.unit.all(settled_by_payment.execution_options(populate_existing=True))
    requested = [note for note in notes if note.reason is CreditNoteReason.REQUESTED]
    automatic = [note for note in notes if note.reason is CreditNoteReason.REFUND]
    succeeded = {each.refund_id: each for each in refunds if each.is_effective}
    failed = [each.refund_id for each in refunds if not each.is_effective]

    reopened = _unsettle(aggregate, notes, failed)
    unexplained = _new_refunds(invoice, payment, succeeded, notes)
    _settle_standing_notes(aggregate, payment, requested, unexplained)
    invoice.noted_refunds = sum(
        amount for note in requested for refund_id, amount in note.refunds.items() if refund_id in succeeded
    )
    used_before = invoice.credit_used
    await adjust_credit(aggregate, invoice)

    seen, used = dict(invoice.refunds_seen), invoice.credit_used - used_before
    used += sum(seen.pop(refund_id, 0) for refund_id in failed)
    for refund_id, amount in unexplained.items():
        seen[refund_id] = min(amount, max(0, used))
        unexplained[refund_id] -= seen[refund_id]
        used -= seen[refund_id]
    invoice.refunds_seen = seen
    # A failed refund has released credit that a change of plan withheld. That settles as much of its note.
    for note in (each for each in reopened if each in automatic):
        released = min(note.amount_unsettled, max(0, -used))
        note.amount_to_balance += released
        note.amount_unsettled -= released
        used += released
    _settle_standing_notes(aggregate, payment, automatic, unexplained)
    if invoice.number and invoice.status is InvoiceStatus.PAID:
        for refund_id, amount in unexplained.items():
            await _document_refund(aggregate, invoice, payment, refund_id, amount)


def _unsettle(aggregate: InvoiceAggregate, notes: list[CreditNote], failed: list[str]) -> list[CreditNote]:
    reopened = [note for note in notes if note.refunds.keys() & failed]
    for note in reopened:
        note.amount_unsettled += sum(note.refunds.get(refund_id, 0) for refund_id in failed)
        note.refunds = {key: amount for key, amount in note.refunds.items() if key not in failed}
        aggregate.emit(EventType.CREDIT_NOTE_UNSETTLED, note)
    return reopened


def _new_refunds(
    invoice: Invoice, payment: Payment, succeeded: dict[str, Transaction], notes: list[CreditNote]
) -> dict[str, int]:
    """Return, for each refund not seen before, the amount that no note and no excess money explains."""
    unexplained, excess = {}, payment.amount_in_excess
    for refund_id, refund in sorted(succeeded.items(), key=lambda each: each[0] not in invoice.refunds_seen):
        amount = refund.amount - sum(note.refunds.get(refund_id, 0) for note in notes)
        of_excess = min(excess, amount)
        excess -= of_excess
        if refund_id not in invoice.refunds_seen:
            unexplained[refund_id] = min(amount - of_excess, payment.amount_missing)
    return unexplained


def _settle_standing_notes(
    aggregate: InvoiceAggregate, payment: Payment, notes: list[CreditNote], unexplained: dict[str, int]
) -> None:
    for note in notes:
        for refund_id, amount in unexplained.items():
            if share := min(amount, note.amount_unsettled):
                note.add_refund(payment.id, refund_id, share)
                unexplained[refund_id] -= share
                aggregate.emit(EventType.CREDIT_NOTE_UPDATED, note)


async def _document_refund(
    aggregate: InvoiceAggregate, invoice: Invoice, payment: Payment, refund_id: str, amount: int
) -> None:
    """Credit the invoice. What exceeds it had become credit, so credit the later invoices that spent it."""
    amount -= await _add_refund_notes(aggregate, invoice, payment, refund_id, amount)
    if amount and invoice.subscription_id:
        later = select(Invoice.id).filter_by(
            subscription_id=invoice.subscription_id, status=InvoiceStatus.PAID
        )
        later = later.where(Invoice.id > invoice.id, Invoice.number.is_not(None)).order_by(Invoice.id)
        for invoice_id in (await aggregate.unit.session.scalars(later)).all():
            spender = await aggregate.invoice(invoice_id)
            share = min(amount, spender.paid_by_credit)
            amount -= await _add_refund_notes(aggregate, spender, payment, refund_id, share)


async def _add_refund_notes(
    aggregate: InvoiceAggregate, invoice: Invoice, payment: Payment, refund_id: str, amount: int
) -> int:
    """Return how much of the amount the invoice could take."""
    most = (
        sum(line.total for line in charges_left(invoice)) if invoice.subscription_id else total_left(invoice)
    )
    credits = credits_for_total(invoice, min(amount, most)) if amount and most else []
    for _, note in await add_notes(aggregate, invoice, credits, CreditNoteReason.REFUND):
        note.add_refund(payment.id, refund_id, note.total)
    return sum(line.total for line in credits)
