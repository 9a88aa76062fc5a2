"""After a restore, reattaches the payments that reconciliation recovered to their unpaid invoices.

Without this, an invoice that was paid after the backup would stay open until somebody charged it again. It
could be voided or credited meanwhile, and a paid upgrade would be voided at the end of its period.
"""

from functools import partial

from sqlalchemy import select

from paykeel.billing.invoices.collect import adopt_recovered, next_payment_fingerprint
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import Invoice
from paykeel.db import set_aside
from paykeel.db.tables import RecoveredRequest
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceStatus

_JOB = "restore_invoice_adoption"
_BATCH = 500
_OWED = (InvoiceStatus.OPEN, InvoiceStatus.UNCOLLECTIBLE)
_UNPAID = select(Invoice).where(
    Invoice.status.in_(_OWED), ~Invoice.is_being_paid, Invoice.provider_reference.is_(None)
)


async def adopt_invoice_payments(unit: UnitOfWork) -> None:
    recovered = set(await unit.session.scalars(select(RecoveredRequest.fingerprint)))
    ids = list(await unit.session.scalars(_UNPAID.with_only_columns(Invoice.id))) if recovered else []

    async def adopt_if_recovered(invoice: Invoice) -> None:
        if next_payment_fingerprint(invoice) in recovered:
            await _lock_and_adopt(unit, invoice)

    for start in range(0, len(ids), _BATCH):
        await set_aside.handle_each(unit, _JOB, Invoice, ids[start : start + _BATCH], adopt_if_recovered)


async def retry_invoice_adoptions(unit: UnitOfWork) -> None:
    listed, adopt = [set_aside.is_listed(_JOB, Invoice)], partial(_lock_and_adopt, unit)
    await set_aside.sweep(unit, _JOB, _UNPAID, adopt, limit=None, within=listed, lock=False)


async def _lock_and_adopt(unit: UnitOfWork, found: Invoice) -> None:
    async with lock_invoice(unit, found.id) as (aggregate, invoice):
        if invoice.status in _OWED and not invoice.is_being_paid:
            await adopt_recovered(aggregate, invoice)
    await unit.session.flush()
