"""Gets the PDF of an invoice or credit note. It is rendered when it is first needed, and then stored.

Rendering each one at finalizing would slow renewals, for files that often nobody asks for. Waiting changes
nothing that the document says, since its lines and parties are frozen.
"""

from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass

import structlog
from sqlalchemy import select, update

from paykeel.billing.documents.content import Document, DocumentKind
from paykeel.billing.documents.render import render
from paykeel.billing.tables import BalanceTransaction, CreditNote, Invoice
from paykeel.customers.parties import parties_of
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason, InvoiceStatus
from paykeel.domain.errors import NotFound
from paykeel.domain.parties import Parties, TaxStatus
from paykeel.merchants.tables import Merchant

log = structlog.get_logger()


@dataclass(frozen=True, repr=False)
class Pdf:
    file_name: str
    content: bytes


async def pdf_of(
    transaction: Callable[[], AbstractAsyncContextManager[UnitOfWork]],
    entity: type[Invoice] | type[CreditNote],
    document_id: str,
) -> Pdf:
    """Opens its own transactions, so that no database connection is held while a PDF is rendered."""
    is_this = entity.id == document_id
    async with transaction() as unit:
        row = await unit.get(entity, document_id)
        assert isinstance(row, Invoice | CreditNote)
        file_name = f"{row.number or row.id}.pdf"
        is_void = isinstance(row, Invoice) and row.status is InvoiceStatus.VOID
        if not is_void and (stored := await unit.session.scalar(select(entity.sealed_pdf).where(is_this))):
            return Pdf(file_name, unit.keys.decrypt_bytes(stored))
        document = await (_invoice(unit, row) if isinstance(row, Invoice) else _credit_note(unit, row))
        logo = await unit.session.scalar(select(Merchant.logo).filter_by(id=row.merchant_id))
    rendered = await render(document, logo, unit.settings.font_folders)
    if not rendered.has_all_glyphs:
        # It is not stored, so that installing the font corrects it.
        log.warning("a PDF has characters that no font has; check PAYKEEL_FONT_FOLDERS", document_id=row.id)
    elif row.number and not is_void:
        # The first one to be stored stays. None is stored if retention has dropped the snapshot meanwhile.
        storing = update(entity).where(
            is_this, entity.sealed_pdf.is_(None), entity.sealed_parties.is_not(None)
        )
        async with transaction() as unit:
            await unit.session.execute(storing.values(sealed_pdf=unit.keys.encrypt_bytes(rendered.content)))
    return Pdf(file_name, rendered.content)


def frozen_parties(unit: UnitOfWork, row: Invoice | CreditNote) -> Parties | None:
    return Parties.model_validate_json(unit.keys.decrypt(row.sealed_parties)) if row.sealed_parties else None


async def _invoice(unit: UnitOfWork, invoice: Invoice) -> Document:
    if invoice.number:
        kind, parties = DocumentKind.INVOICE, _require_parties(unit, invoice)
        starting_balance, amount_due = await _as_issued(unit, invoice)
    else:
        merchant = await unit.get(Merchant, invoice.merchant_id)
        parties = parties_of(merchant, await unit.get(Customer, invoice.customer_id))
        kind, starting_balance, amount_due = DocumentKind.DRAFT, 0, None
        if invoice.status is not InvoiceStatus.DRAFT:
            # Today's tax status and exchange rates say nothing about an earlier charge.
            seller = parties.seller.model_copy(update={"exchange_rates": {}})
            parties = parties.model_copy(update={"tax_status": TaxStatus.NONE, "seller": seller})
            kind = DocumentKind.STATEMENT
    return Document(
        kind=kind,
        id=invoice.id,
        number=invoice.number,
        issued_at=invoice.finalized_at or invoice.period_start,
        livemode=invoice.livemode,
        currency=invoice.currency,
        parties=parties,
        lines=invoice.lines,
        is_void=invoice.status is InvoiceStatus.VOID,
        starting_balance=starting_balance,
        amount_due=amount_due,
        memo=invoice.memo,
    )


async def _as_issued(unit: UnitOfWork, invoice: Invoice) -> tuple[int, int]:
    """Returns the customer's balance just before the invoice was finalized, and the amount that was due then.

    The invoice's own `amount` does not do, since a credit note lowers it.
    """
    query = select(BalanceTransaction).filter_by(
        customer_id=invoice.customer_id, invoice_id=invoice.id, reason=BalanceReason.INVOICE
    )
    if invoice.credited_unpaid:
        notes = select(CreditNote.created_at).filter_by(invoice_id=invoice.id).order_by(CreditNote.created_at)
        query = query.where(BalanceTransaction.created_at < notes.limit(1).scalar_subquery())
    applied = await unit.all(query.order_by(BalanceTransaction.id))
    starting_balance = applied[0].ending_balance - applied[0].amount if applied else 0
    return starting_balance, invoice.total - sum(each.amount for each in applied)


async def _credit_note(unit: UnitOfWork, note: CreditNote) -> Document:
    invoice = await unit.get(Invoice, note.invoice_id)
    return Document(
        kind=DocumentKind.CREDIT_NOTE,
        id=note.id,
        number=note.number,
        issued_at=note.issued_at,
        livemode=note.livemode,
        currency=note.currency,
        parties=_require_parties(unit, note),
        lines=note.lines,
        credits=(invoice.number or invoice.id, invoice.finalized_at or invoice.period_start),
        memo=note.memo,
    )


def _require_parties(unit: UnitOfWork, row: Invoice | CreditNote) -> Parties:
    if parties := frozen_parties(unit, row):
        return parties
    # Its customer is erased, and its retention period has ended.
    raise NotFound("PDF")
