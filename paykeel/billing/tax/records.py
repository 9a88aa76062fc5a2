"""Decides what the tax provider's records must show for an invoice: its sale, and reversals of it.

Reversals are derived from what has been credited on the invoice's lines, in the commit that credits it. So
every kind of credit is reversed once, whichever code gave it. `paykeel.billing.tax.report` sends them.
"""

from collections.abc import Iterable, Mapping
from datetime import UTC

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.tables import Invoice
from paykeel.domain.billing import InvoiceReason, InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.invoicing.credits import add_credited, negated
from paykeel.domain.tax import AutomaticTaxStatus, NetAndTax, TaxQuote, TaxRecord

_NOTHING = (0, 0)


def queue_sale(
    aggregate: InvoiceAggregate, invoice: Invoice, quote: TaxQuote, name: str | None = None
) -> None:
    """Queue the sale of a draft whose lines have the quoted tax. Finalize it under the same lock.

    `name` replaces the invoice's own in the sale's reference. A database restore must not change it.
    """
    invoice.set_automatic_tax(
        status=AutomaticTaxStatus.CALCULATED,
        line_ids=[line_id for sale in quote.sales for line_id in sale.line_ids],
        zero_tax_reasons=quote.zero_tax_reasons,
    )
    if quote.record_at is None:
        return
    amounts = {line.id: (line.net, line.tax) for line in invoice.lines}
    sales = [
        TaxRecord(
            id=f"{name or _name_of(invoice)}/{number}",
            account_id=quote.record_at,
            calculation=sale.calculation,
            amounts={line_id: amounts[line_id] for line_id in sale.line_ids},
        )
        for number, sale in enumerate(quote.sales, start=1)
    ]
    _queue(aggregate, invoice, sales)


def queue_reversals(aggregate: InvoiceAggregate) -> None:
    """Queue a reversal for whatever has been credited or voided since the last one."""
    for invoice in aggregate.invoices:
        records = invoice.tax_records
        reversals = []
        for sale in (each for each in records if each.sale_id is None):
            owed = sale.amounts if invoice.status is InvoiceStatus.VOID else _credited(aggregate, invoice)
            done = reversed_by(each for each in records if each.sale_id == sale.id)
            amounts = {line_id: _minus(owed, done, line_id) for line_id in sale.amounts}
            if amounts := {line_id: each for line_id, each in amounts.items() if any(each)}:
                # The event's number tells this reversal from any that a database restore has lost.
                number = max(invoice.last_event_sequence + 1, aggregate.least_sequence)
                own = {"id": f"{sale.id}/reversal-{number}", "sale_id": sale.id, "amounts": amounts}
                reversals.append(TaxRecord(account_id=sale.account_id, **own))
        if reversals:
            _queue(aggregate, invoice, reversals)


def reversed_by(reversals: Iterable[TaxRecord]) -> dict[str, NetAndTax]:
    totals: dict[str, NetAndTax] = {}
    for reversal in reversals:
        for line_id, (net, tax) in reversal.amounts.items():
            earlier_net, earlier_tax = totals.get(line_id, _NOTHING)
            totals[line_id] = (earlier_net + net, earlier_tax + tax)
    return totals


def _credited(aggregate: InvoiceAggregate, invoice: Invoice) -> dict[str, NetAndTax]:
    """Leave out the credit of an upgrade that is not paid yet, since a failed upgrade takes it back."""
    upgrade = aggregate.pending_upgrade if isinstance(aggregate, SubscriptionAggregate) else None
    held = [
        negated(line) for line in (upgrade.lines if upgrade else ()) if line.credited_invoice_id == invoice.id
    ]
    credited = add_credited(invoice.credited, held, -1)
    return {line_id: (net, sum(taxes)) for line_id, (net, *taxes) in credited.items()}


def _minus(owed: Mapping[str, NetAndTax], done: Mapping[str, NetAndTax], line_id: str) -> NetAndTax:
    (net, tax), (done_net, done_tax) = owed.get(line_id, _NOTHING), done.get(line_id, _NOTHING)
    return max(0, net - done_net), max(0, tax - done_tax)


def _name_of(invoice: Invoice) -> str:
    """A name that the invoice keeps if it is made again after a restore, so that it is recorded only once."""
    if invoice.reason is InvoiceReason.CYCLE:
        return f"{invoice.source_id}/{invoice.period_end.astimezone(UTC):%Y%m%dT%H%M%S}"
    if invoice.reason is InvoiceReason.PRICE_CHANGE:
        return f"{invoice.source_id}/{invoice.id[-FINGERPRINT_DIGITS:]}"
    return invoice.id


def _queue(aggregate: InvoiceAggregate, invoice: Invoice, records: list[TaxRecord]) -> None:
    invoice.set_tax_records([*invoice.tax_records, *records])
    aggregate.emit(EventType.INVOICE_TAX_CHANGED, invoice)
