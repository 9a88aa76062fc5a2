"""Numbers invoices and credit notes without gaps.

A series' counter is incremented in the commit that finalizes the document, so a rollback returns the number.
Other commits of that merchant wait for the counter's lock, so it is taken as late as possible.
"""

from datetime import UTC

from sqlalchemy import bindparam, func, select
from sqlalchemy.dialects.postgresql import insert

from paykeel.billing.aggregate import Document, InvoiceAggregate
from paykeel.billing.tables import DocumentCounter, Invoice
from paykeel.db.restore_mode import refuse_if_restoring

_NEXT_NUMBER = (
    insert(DocumentCounter)
    .values(merchant_id=bindparam("merchant"), series=bindparam("name"), last_number=1)
    .on_conflict_do_update(
        index_elements=["merchant_id", "series"], set_={"last_number": DocumentCounter.last_number + 1}
    )
    .returning(DocumentCounter.last_number)
)


async def assign_numbers(aggregate: InvoiceAggregate) -> None:
    unit = aggregate.unit
    if aggregate.unnumbered and aggregate.is_restoring:
        # Until the restore has its own row there is no new series, and the old one's counter is stale.
        refuse_if_restoring(bool(await unit.session.scalar(select(func.is_copy()))))
    # In the order of the series' names, so that two commits cannot deadlock on the counters.
    for document in sorted(aggregate.unnumbered, key=lambda each: _series(aggregate, each)):
        series = _series(aggregate, document)
        async with unit.locking(f"numbers/{document.merchant_id}/{series}"):
            number = await unit.session.scalar(
                _NEXT_NUMBER, {"merchant": document.merchant_id, "name": series}
            )
        document.number = f"{series}-{number:04}"


def is_numbered_since_restore(aggregate: InvoiceAggregate, invoice: Invoice) -> bool:
    in_present_series = (invoice.number or "").startswith(f"{_series(aggregate, invoice)}-")
    return bool(aggregate.last_restore) and (in_present_series or invoice in aggregate.unnumbered)


def _series(aggregate: InvoiceAggregate, document: Document) -> str:
    """A restore forgets which numbers were issued after its backup, so it opens a series of its own."""
    series = ("" if document.livemode else "TEST-") + ("INV" if isinstance(document, Invoice) else "CN")
    restored_at = aggregate.last_restore
    return f"{series}-R{restored_at.astimezone(UTC):%y%m%d%H%M%S}" if restored_at else series
