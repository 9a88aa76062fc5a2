"""The merchant's credit notes. A note first lowers what is unpaid, and the rest of it is settled."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from paykeel.billing import credit
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.credit_notes.issue import (
    add_note,
    charges_left,
    credits_for_total,
    settle_to_balance,
    total_left,
)
from paykeel.billing.invoices.commands import require_no_payment_under_way, require_status
from paykeel.billing.invoices.finalize import charge_limits
from paykeel.billing.invoices.status import mark_paid
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import CreditNote, Invoice
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason, CreditNoteReason, InvoiceStatus, Settlement
from paykeel.domain.errors import Conflict, InvalidInput, NotFound, TryLater
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.amount_due import amount_due
from paykeel.domain.invoicing.credits import credit_net_amount
from paykeel.domain.invoicing.lines import InvoiceLine
from paykeel.domain.journal import Instruction
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.payments.refund import create_refund
from paykeel.payments.tables import Payment

# One way for the whole amount, or an amount for each way.
HowToSettle = Settlement | Mapping[Settlement, int] | None


async def create_credit_note(
    unit: UnitOfWork, invoice_id: str, what: Mapping[str, int] | int | None, how: HowToSettle, **details: Any
) -> CreditNote:
    """`what` is net amounts by line id, or a total with tax, or None for all that is left."""
    async with _lock(unit, invoice_id, "invoice_id") as (aggregate, invoice, payment):
        allowed = (InvoiceStatus.OPEN, InvoiceStatus.PAID, InvoiceStatus.UNCOLLECTIBLE)
        require_status(aggregate, invoice, "credited", *allowed)
        await require_no_payment_under_way(unit, invoice)
        if invoice.pending_change:
            raise Conflict(
                "wrong_status", "An unpaid upgrade cannot be credited. Void it.", field="invoice_id"
            )
        credits = await _credits(unit, invoice, what)
        note_id = IdKind.CREDIT_NOTE.new(unit.fingerprint)
        note = await add_note(aggregate, invoice, credits, CreditNoteReason.REQUESTED, id=note_id, **details)
        if invoice.status is not InvoiceStatus.PAID:
            await _lower_amount_due(aggregate, invoice, note)
            _journal_lowering(aggregate, invoice, note.amount_off_invoice)
        if note.amount_unsettled:
            await credit.give_credit(unit, invoice, note.amount_unsettled)
            await _settle(aggregate, invoice, payment, note, how)
    return note


def _journal_lowering(aggregate: InvoiceAggregate, invoice: Invoice, amount: int) -> None:
    if isinstance(aggregate, SubscriptionAggregate):
        named = {"reason": invoice.reason, "invoice_start": invoice.period_start}
        aggregate.journal(Instruction.SUBSCRIPTION_INVOICE_CREDIT, amount=amount, **named)
    else:
        journal(aggregate.unit, Instruction.INVOICE_CREDIT, invoice, amount=amount)


async def credit_again(aggregate: InvoiceAggregate, invoice: Invoice, amount: int) -> None:
    """Replace a note that a restore lost, so that an unpaid invoice is not collected in full."""
    is_unpaid = invoice.status in (InvoiceStatus.OPEN, InvoiceStatus.UNCOLLECTIBLE)
    if is_unpaid and (total := min(amount, invoice.amount, total_left(invoice))):
        credits = credits_for_total(invoice, total)
        await _lower_amount_due(
            aggregate, invoice, await add_note(aggregate, invoice, credits, CreditNoteReason.REQUESTED)
        )


async def settle_again(unit: UnitOfWork, note_id: str, how: HowToSettle) -> CreditNote:
    """Settle what a failed refund left of a note."""
    found = await unit.get(CreditNote, note_id)
    async with _lock(unit, found.invoice_id, None) as (aggregate, invoice, payment):
        note = await unit.get(CreditNote, note_id, lock=True)
        if not note.amount_unsettled:
            raise Conflict("wrong_status", "The credit note is settled in full.", field="amount_unsettled")
        require_status(aggregate, invoice, "credited", InvoiceStatus.PAID)
        given_before = note.amount_to_balance + note.amount_out_of_band
        await _settle(aggregate, invoice, payment, note, how)
        if note.reason is CreditNoteReason.REFUND:
            # Such a note counted as lost money, not as credit, while its refund stood.
            await credit.give_credit(
                unit, invoice, note.amount_to_balance + note.amount_out_of_band - given_before
            )
        aggregate.emit(EventType.CREDIT_NOTE_UPDATED, note)
    return note


@asynccontextmanager
async def _lock(
    unit: UnitOfWork, invoice_id: str, field: str | None
) -> AsyncIterator[tuple[InvoiceAggregate, Invoice, Payment | None]]:
    """Lock the invoice's payment first, as every change to a payment does."""
    payment_id = (await unit.get(Invoice, invoice_id, field=field)).payment_id
    payment = await unit.get(Payment, payment_id, lock=True) if payment_id else None
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        if invoice.payment_id != payment_id:
            raise TryLater("outcome_pending", "A payment for the invoice has just begun. Repeat the request.")
        yield aggregate, invoice, payment


async def _credits(
    unit: UnitOfWork, invoice: Invoice, what: Mapping[str, int] | int | None
) -> list[InvoiceLine]:
    # What is unpaid can always be credited. Anything more must still be backed by money.
    unpaid = 0 if invoice.status is InvoiceStatus.PAID else invoice.amount
    most = min(total_left(invoice), max(unpaid, await credit.creditable_amount(unit, invoice)))
    if isinstance(what, Mapping):
        credits = [_credit_line(invoice, *each, f"lines.{index}") for index, each in enumerate(what.items())]
        total, field = sum(line.total for line in credits), "lines"
    else:
        credits, total, field = [], what or most, "amount"
    if not 0 < total <= most:
        message = f"At most {most} of this invoice, with tax, can still be credited."
        raise Conflict("amount_too_large", message, field=field)
    return credits or credits_for_total(invoice, total)


def _credit_line(invoice: Invoice, line_id: str, net: int, field: str) -> InvoiceLine:
    if line_id not in {line.id for line in invoice.lines}:
        raise NotFound("line on this invoice", field=f"{field}.line_id")
    left = next((line for line in charges_left(invoice) if line.id == line_id), None)
    if left is None or net > left.net:
        message = f"At most {left.net if left else 0} of this line, before tax, can still be credited."
        raise Conflict("amount_too_large", message, field=f"{field}.amount")
    return credit_net_amount(left, net)


async def _lower_amount_due(aggregate: InvoiceAggregate, invoice: Invoice, note: CreditNote) -> None:
    """What then cannot be charged, because of the provider's minimum or step, is carried in the balance."""
    note.amount_off_invoice = min(note.total, invoice.amount)
    note.amount_unsettled -= note.amount_off_invoice
    invoice.credited_unpaid += note.amount_off_invoice
    limits = await charge_limits(aggregate, invoice.currency)
    rest = amount_due(invoice.amount - note.amount_off_invoice, 0, limits)
    invoice.amount, invoice.balance_applied = rest.due, invoice.balance_applied - rest.balance
    balance = await lock_balance(aggregate, invoice)
    await balance.add(rest.balance, BalanceReason.INVOICE, invoice_id=invoice.id)
    if invoice.amount == 0:
        await mark_paid(aggregate, invoice, None)


async def _settle(
    aggregate: InvoiceAggregate, invoice: Invoice, payment: Payment | None, note: CreditNote, how: HowToSettle
) -> None:
    unit, rest = aggregate.unit, note.amount_unsettled
    payment = payment if invoice.status is InvoiceStatus.PAID and invoice.payment_id else None
    if how is None:
        message = f"{rest} of this note is for money that was paid. Say how to settle it."
        raise InvalidInput("missing_field", message, field="settle")
    if how is Settlement.REFUND and not invoice.paid_out_of_band:
        refundable = await _refundable(unit, invoice, payment, rest)
        how = {Settlement.REFUND: refundable, Settlement.BALANCE: rest - refundable}
    amounts = {how: rest} if isinstance(how, Settlement) else how
    if sum(amounts.values()) != rest:
        raise InvalidInput("amount_mismatch", f"These must add up to {rest}.", field="settle_amounts")
    if amount := amounts.get(Settlement.REFUND):
        if payment is None:
            message = "No payment paid this invoice. Settle the note by balance or out_of_band."
            raise Conflict("nothing_to_refund", message, field="settle")
        refund = await create_refund(unit, payment.id, amount, {"credit_note_id": note.id})
        note.add_refund(payment.id, refund.refund_id, amount)
        unit.awaited = refund.refund_id
    await settle_to_balance(aggregate, invoice, note, amounts.get(Settlement.BALANCE, 0))
    note.amount_out_of_band += note.amount_unsettled
    note.amount_unsettled = 0


async def _refundable(unit: UnitOfWork, invoice: Invoice, payment: Payment | None, amount: int) -> int:
    """Return how much of `amount` can go back to the payment's method. What the balance paid goes back to
    the balance, and so does what is under the provider's step."""
    if payment is None:
        return 0
    paid_by_balance = max(0, invoice.total - invoice.credited_unpaid - payment.amount)
    amount = max(min(amount, payment.amount_refundable), amount - paid_by_balance)
    account = await unit.get(ConnectorAccount, payment.connector_account_id)
    return amount - amount % connector_of(account).amount_step(payment.currency)
