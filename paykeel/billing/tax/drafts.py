"""Finalizes a draft that waits for its tax, or reports why it still waits. The outbox runs these steps."""

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.change_plan import finalize_taxed_change
from paykeel.billing.invoices.finalize import finalize
from paykeel.billing.lock import lock_invoice
from paykeel.billing.pricing.tax_rates import rates_for
from paykeel.billing.tables import Invoice
from paykeel.billing.tax import cases, records
from paykeel.billing.tax.calculate import CalculatedTax, TaxRequest, automatic_tax_of, tax_request
from paykeel.customers.parties import parties_of
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.calculator import Calculation, taxes_on, with_taxes
from paykeel.domain.parties import TaxStatus
from paykeel.domain.review import CaseKind
from paykeel.domain.tax import TaxFailure


async def request_for(unit: UnitOfWork, invoice_id: str) -> TaxRequest | None:
    """Return what to ask the provider, or None if nothing is left to do.

    If the merchant has since turned automatic tax off, or given the subscription tax rates, the draft is
    finalized with rates here.
    """
    async with lock_invoice(unit, invoice_id) as (aggregate, invoice):
        if not invoice.is_waiting_for_tax:
            return None
        request = await _request(aggregate, invoice)
        if request is None:
            invoice.take_calculation(await _with_rates(aggregate, invoice))
            await _finalize(aggregate, invoice)
    return request


async def finalize_with_tax(unit: UnitOfWork, invoice_id: str, asked: TaxRequest, tax: CalculatedTax) -> bool:
    """Return False if the customer or the settings changed during the call, so that it must be made again."""
    async with lock_invoice(unit, invoice_id) as (aggregate, invoice):
        if not invoice.is_waiting_for_tax:
            return True
        present = await _request(aggregate, invoice)
        if present is None or not present.is_same_as(asked):
            return False
        invoice.take_calculation(tax.calculation)
        records.queue_sale(aggregate, invoice, tax.quote)
        await _finalize(aggregate, invoice)
    return True


async def report_failure(unit: UnitOfWork, invoice_id: str, failure: TaxFailure, detail: str | None) -> None:
    """Tell the merchant and the operator. A retry that fails in the same way tells nobody again."""
    async with lock_invoice(unit, invoice_id) as (aggregate, invoice):
        state, account_id = invoice.automatic_tax, (await automatic_tax_of(unit)).connector_account_id
        if not (invoice.is_waiting_for_tax and state and account_id) or state.failure_code is failure:
            return
        invoice.set_automatic_tax(failure_code=failure)
        aggregate.emit(EventType.INVOICE_TAX_FAILED, invoice)
        evidence = {"failure_code": failure, "error": detail}
        await cases.open_case(unit, CaseKind.TAX_NOT_CALCULATED, invoice, account_id, invoice.id, evidence)


async def _request(aggregate: InvoiceAggregate, invoice: Invoice) -> TaxRequest | None:
    if _named_rates(aggregate) is not None:
        return None
    parties = parties_of(aggregate.merchant, await aggregate.unit.get(Customer, invoice.customer_id))
    return await tax_request(
        aggregate.unit,
        invoice.calculation,
        currency=invoice.currency,
        livemode=invoice.livemode,
        address=parties.buyer.address,
        tax_ids=parties.buyer.tax_ids,
        tax_status=parties.tax_status,
    )


def _named_rates(aggregate: InvoiceAggregate) -> list[str] | None:
    return aggregate.subscription.tax_rate_ids if isinstance(aggregate, SubscriptionAggregate) else None


async def _with_rates(aggregate: InvoiceAggregate, invoice: Invoice) -> Calculation:
    customer, untaxed = await aggregate.unit.get(Customer, invoice.customer_id), invoice.calculation
    rates = await rates_for(aggregate.unit, _named_rates(aggregate), customer.address)
    is_taxed = customer.tax_exempt is TaxStatus.NONE
    lines = (
        with_taxes(line, taxes_on(line.net, rates), is_taxed=is_taxed)
        if line.id in untaxed.awaiting_tax
        else line
        for line in untaxed.lines
    )
    return Calculation(tuple(lines))


async def _finalize(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    # A draft in a backup may have been finalized, under another number, before the restore.
    invoice.reissued |= bool(aggregate.last_restore and invoice.created_at < aggregate.last_restore)
    await cases.close_case(aggregate.unit, invoice, "invoice_finalized")
    if isinstance(aggregate, SubscriptionAggregate) and invoice.pending_change:
        await finalize_taxed_change(aggregate, invoice)
    else:
        await finalize(aggregate, invoice)
