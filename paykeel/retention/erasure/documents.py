"""Invoices and credit notes outlast an erasure, since the seller must keep them (GDPR art. 17(3)(b)).

What they say about the buyer is dropped when their retention period ends.
"""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Select, func, select, update

from paykeel.billing.tables import CreditNote, Invoice
from paykeel.customers.tables import Customer
from paykeel.db.rows import Json
from paykeel.db.set_aside import entity_of
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.erasure import RetainedDocuments

# A draft can be finalized long after it was created.
_ISSUED_AT = {
    Invoice: func.greatest(Invoice.created_at, Invoice.finalized_at),
    CreditNote: CreditNote.created_at,
}


async def retained_documents(unit: UnitOfWork, customer_ids: Collection[str]) -> Json | None:
    async def count(entity: Any) -> Any:
        kept = (entity.customer_id.in_(customer_ids), entity.sealed_parties.is_not(None))
        query = select(func.count(entity.id), func.max(_ISSUED_AT[entity])).where(*kept)
        return (await unit.session.execute(query)).one()

    (invoices, last_invoice), (credit_notes, last_note) = await count(Invoice), await count(CreditNote)
    if not (invoices or credit_notes):
        return None
    until = max(filter(None, (last_invoice, last_note))) + timedelta(seconds=unit.settings.payment_retention)
    return RetainedDocuments(invoices=invoices, credit_notes=credit_notes, until=until).model_dump(
        mode="json"
    )


def expired_documents(entity: Any, before: datetime) -> Select[str]:
    """Selects erased customers' documents that are past retention. The archive does not take all of them,
    since it leaves an open invoice, and a subscription's old invoices wait for its last one."""
    erased = select(Customer.id).where(Customer.erased_at.is_not(None))
    return select(entity.id).where(
        entity.id < entity.id_kind.first_at(before),
        _ISSUED_AT[entity] < before,
        entity.customer_id.in_(erased),
        entity.sealed_parties.is_not(None),
    )


async def drop_parties(unit: UnitOfWork, due: Select[Any]) -> int:
    entity = entity_of(due)
    ids = list(await unit.session.scalars(due.with_for_update(skip_locked=True, key_share=True)))
    await unit.session.execute(
        update(entity).where(entity.id.in_(ids)).values(sealed_parties=None, sealed_pdf=None)
    )
    return len(ids)
