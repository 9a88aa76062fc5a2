"""Sends an invoice's queued sales and reversals to its tax provider, in order. The outbox runs these steps.

A record's id is its reference at the provider, which accepts a reference only once. So a resend is safe.
"""

from dataclasses import dataclass
from functools import partial

from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import Invoice
from paykeel.billing.tax import cases
from paykeel.billing.tax.calculate import tax_connector
from paykeel.billing.tax.records import reversed_by
from paykeel.connectors.gateway import Gateway, Provider
from paykeel.connectors.tax import ReversedLine, TaxEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.review import CaseKind
from paykeel.domain.tax import TaxRecord, TaxRecordStatus
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount


@dataclass(frozen=True)
class Report:
    provider: Provider
    record: TaxRecord
    # For a reversal: the provider's id for the sale, if it is known, and what to reverse.
    sale: str | None
    lines: tuple[ReversedLine, ...]

    @property
    def lacks_its_sale(self) -> bool:
        return self.record.sale_id is not None and self.sale is None

    async def send(self, gateway: Gateway) -> str | None:
        record, connector = self.record, tax_connector(self.provider)
        # The key includes the calculation, since a sale that is made again after a restore has a new one.
        entry = TaxEntry(record.id, f"{record.calculation or record.id}/{record.server_errors}")
        if self.sale:
            return await gateway.ask(
                self.provider, partial(connector.reverse_tax, entry, self.sale, self.lines)
            )
        return await gateway.ask(
            self.provider, partial(connector.record_tax, entry, record.calculation or "")
        )


async def next_report(unit: UnitOfWork, invoice_id: str) -> Report | None:
    records = (await unit.get(Invoice, invoice_id)).tax_records
    record = next((each for each in records if each.status is TaxRecordStatus.PENDING), None)
    if record is None:
        return None
    sale = next((each.provider_reference for each in records if each.id == record.sale_id), None)
    earlier = reversed_by(
        each for each in records if each.sale_id and each.status is not TaxRecordStatus.PENDING
    )
    lines = tuple(
        ReversedLine(line_id, *amounts, *earlier.get(line_id, (0, 0)))
        for line_id, amounts in record.amounts.items()
    )
    return Report(provider_of(unit, await unit.get(ConnectorAccount, record.account_id)), record, sale, lines)


async def mark_recorded(unit: UnitOfWork, invoice_id: str, record: TaxRecord, reference: str | None) -> None:
    await _update(unit, invoice_id, record, status=TaxRecordStatus.RECORDED, provider_reference=reference)


async def count_server_error(unit: UnitOfWork, invoice_id: str, record: TaxRecord) -> None:
    await _update(unit, invoice_id, record, server_errors=record.server_errors + 1)


async def hand_to_operator(unit: UnitOfWork, invoice_id: str, record: TaxRecord, error: str) -> None:
    """Give up on a record that no retry can help, so that it holds up no other."""
    invoice = await _update(unit, invoice_id, record, status=TaxRecordStatus.REFUSED)
    evidence = {
        "number": invoice.number,
        "type": "reversal" if record.sale_id else "sale",
        "net": sum(net for net, _ in record.amounts.values()),
        "tax": sum(tax for _, tax in record.amounts.values()),
        "currency": invoice.currency,
        "error": error,
    }
    await cases.open_case(unit, CaseKind.TAX_NOT_RECORDED, invoice, record.account_id, record.id, evidence)


async def _update(unit: UnitOfWork, invoice_id: str, record: TaxRecord, **changes: object) -> Invoice:
    async with lock_invoice(unit, invoice_id) as (_, invoice):
        invoice.set_tax_records(
            [
                each.model_copy(update=changes)
                if each.id == record.id and each.status is TaxRecordStatus.PENDING
                else each
                for each in invoice.tax_records
            ]
        )
    return invoice
