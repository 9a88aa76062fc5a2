"""Adds a credit note to an invoice, and moves its amount to the customer's balance."""

from collections.abc import Sequence
from typing import Any

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.invoices.finalize import freeze_parties_and_number
from paykeel.billing.tables import LINES, CreditNote, Invoice
from paykeel.domain.billing import BalanceReason, CreditNoteReason
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.invoicing.credits import add_credited, credit_total, lines_left, negated
from paykeel.domain.invoicing.lines import InvoiceLine, ProrationKind


def charges_left(invoice: Invoice) -> list[InvoiceLine]:
    return [line for line in lines_left(invoice.lines, invoice.credited) if line.total > 0]


def total_left(invoice: Invoice) -> int:
    """Return the most that further credit notes on this invoice can total."""
    return min(invoice.total - invoice.amount_credited, sum(line.total for line in charges_left(invoice)))


def credits_for_total(invoice: Invoice, total: int) -> list[InvoiceLine]:
    """Spread a total over the charges. A note for all that is left also reverses any negative lines, so that
    it reverses exactly the invoice's tax."""
    left = lines_left(invoice.lines, invoice.credited)
    reductions = [negated(line) for line in left if line.total < 0 and line.proration is None]
    reduced = sum(line.total for line in reductions)
    if not reductions or total != total_left(invoice):
        return credit_total(charges_left(invoice), total)
    reversals = map(negated, credit_total(reductions, reduced))
    return [*credit_total(charges_left(invoice), total + reduced), *reversals]


async def add_note(
    aggregate: InvoiceAggregate,
    invoice: Invoice,
    credits: Sequence[InvoiceLine],
    reason: CreditNoteReason,
    **details: Any,
) -> CreditNote:
    """Add a note that is not settled yet."""
    totals = Calculation(
        tuple(line.model_copy(update={"credited_invoice_id": invoice.id}) for line in credits)
    )
    note = CreditNote(
        merchant_id=invoice.merchant_id,
        invoice_id=invoice.id,
        customer_id=invoice.customer_id,
        livemode=invoice.livemode,
        currency=invoice.currency,
        reason=reason,
        stored_lines=LINES.dump_python(totals.lines, mode="json"),
        subtotal=totals.subtotal,
        tax=totals.tax,
        total=totals.total,
        amount_unsettled=totals.total,
        issued_at=aggregate.now,
        **details,
    )
    invoice.credited = add_credited(invoice.credited, credits)
    invoice.amount_credited += note.total
    await freeze_parties_and_number(aggregate, aggregate.unit.add(note))
    # A note corrects its invoice, so it names the parties as that did.
    note.sealed_parties = invoice.sealed_parties or note.sealed_parties
    aggregate.emit(EventType.CREDIT_NOTE_CREATED, note)
    return note


async def settle_to_balance(
    aggregate: InvoiceAggregate, invoice: Invoice, note: CreditNote, amount: int
) -> None:
    note.amount_to_balance += amount
    note.amount_unsettled -= amount
    balance = await lock_balance(aggregate, invoice)
    await balance.add(-amount, BalanceReason.CREDIT_NOTE, invoice_id=invoice.id, credit_note_id=note.id)


async def credit_unused_time(
    aggregate: SubscriptionAggregate, invoice: Invoice | None, credits: Sequence[InvoiceLine]
) -> None:
    """Credit a downgrade's unused time to the balance."""
    rest = sum(line.total for line in credits)
    for credited, note in await add_notes(aggregate, invoice, credits, CreditNoteReason.PRICE_CHANGE):
        rest -= note.total
        await settle_to_balance(aggregate, credited, note, note.total)
    await (await lock_balance(aggregate, aggregate.subscription)).add(-rest, BalanceReason.PRICE_CHANGE)


async def add_notes(
    aggregate: InvoiceAggregate,
    invoice: Invoice | None,
    credits: Sequence[InvoiceLine],
    reason: CreditNoteReason,
) -> list[tuple[Invoice, CreditNote]]:
    """Add the notes for credits that may exceed the invoice's total. An invoice with no number gets none.

    An upgrade's total is net of the credit lines that helped to pay for it, and its notes cannot exceed that
    total. So its note takes those credit lines back, and the invoice that they credited gets a note instead.
    """
    if invoice is None or not credits:
        return []
    if invoice.number is None:
        invoice.credited = add_credited(invoice.credited, credits)
        return []
    excess = max(0, sum(line.total for line in credits) - (invoice.total - invoice.amount_credited))
    left = lines_left(invoice.lines, invoice.credited)
    credit_lines = {line.id: line for line in left if line.proration is ProrationKind.CREDIT}
    taken_back = credit_total(list(map(negated, credit_lines.values())), excess)
    notes = [(invoice, await add_note(aggregate, invoice, [*credits, *map(negated, taken_back)], reason))]
    if taken_back and (earlier_id := taken_back[0].credited_invoice_id):
        earlier = await aggregate.invoice(earlier_id)
        passed_on = [
            line.model_copy(
                update={"credited_line_id": credit_lines[line.credited_line_id or ""].credited_line_id}
            )
            for line in taken_back
        ]
        earlier.credited = add_credited(earlier.credited, passed_on, -1)
        notes += await add_notes(aggregate, earlier, passed_on, reason)
    return notes
