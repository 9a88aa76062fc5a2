"""One-off invoices while they are drafts. A draft is priced again whenever it is edited or finalized."""

from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from paykeel.billing.customer_time import time_on
from paykeel.billing.invoices.collect import adopt_recovered
from paykeel.billing.invoices.commands import require_status
from paykeel.billing.invoices.finalize import finalize, wait_for_tax
from paykeel.billing.lock import lock_invoice
from paykeel.billing.pricing import coupons, tax_rates
from paykeel.billing.pricing.lines import calculate_for
from paykeel.billing.tables import Coupon, Invoice
from paykeel.customers import customers
from paykeel.customers.payment_methods import livemode_of
from paykeel.customers.tables import Customer
from paykeel.db.restore_mode import in_restore_mode, refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason, InvoiceStatus
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import Charge
from paykeel.domain.invoicing.lines import Discount, LineTerms
from paykeel.domain.money import MAX_AMOUNT


class DraftLine(BaseModel):
    terms: LineTerms
    tax_rate_ids: list[str] | None = None


class DraftTerms(BaseModel):
    lines: list[DraftLine] = []
    coupon_ids: list[str] = []
    tax_rate_ids: list[str] | None = None


async def create_draft(
    unit: UnitOfWork,
    customer_id: str,
    currency: str,
    livemode: bool | None,
    terms: DraftTerms,
    **details: Any,
) -> Invoice:
    refuse_if_restoring(await in_restore_mode(unit))
    customer = await customers.get_customer(unit, customer_id, field="customer_id")
    moment = await time_on(unit, customer.test_clock_id)
    invoice = Invoice(
        id=IdKind.INVOICE.new(unit.fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=await livemode_of(unit, customer, livemode),
        status=InvoiceStatus.DRAFT,
        reason=InvoiceReason.ONE_OFF,
        currency=currency,
        period_start=moment,
        period_end=moment,
        starts_a_period=False,
        **details,
    )
    await _edit(unit, customer, invoice, terms)
    return unit.add(invoice)


async def update_invoice(unit: UnitOfWork, invoice_id: str, **changes: Any) -> Invoice:
    """Only a draft can change, except for its metadata."""
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        if changes.keys() - {"merchant_metadata"}:
            require_status(aggregate, invoice, "edited", InvoiceStatus.DRAFT)
            edited = {name: changes.pop(name) for name in DraftTerms.model_fields if name in changes}
            customer = await customers.get_customer(unit, invoice.customer_id, field="customer_id")
            await _edit(unit, customer, invoice, _terms_of(invoice).model_copy(update=edited))
        for name, value in changes.items():
            setattr(invoice, name, value)
    return invoice


async def delete_draft(unit: UnitOfWork, invoice_id: str) -> None:
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        require_status(aggregate, invoice, "deleted", InvoiceStatus.DRAFT)
        _terms_of(invoice)
        unit.audit("invoice.deleted", invoice.merchant_id, invoice.id)
        await unit.session.delete(invoice)


async def finalize_draft(unit: UnitOfWork, invoice_id: str) -> Invoice:
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        require_status(aggregate, invoice, "finalized", InvoiceStatus.DRAFT)
        if invoice.is_waiting_for_tax:
            wait_for_tax(aggregate, invoice)
            return invoice
        terms = _terms_of(invoice)
        if not terms.lines:
            raise Conflict("no_lines", "An invoice needs at least one line to be finalized.", field="lines")
        # A customer is always locked before a coupon.
        customer = await customers.get_customer(unit, invoice.customer_id, lock=True, field="customer_id")
        discounts = await coupons.redeem(unit, terms.coupon_ids, invoice, aggregate.now)
        await _calculate(unit, customer, invoice, terms, discounts)
        invoice.period_start = invoice.period_end = aggregate.now
        await finalize(aggregate, invoice)
        if aggregate.last_restore and invoice.is_open:
            await adopt_recovered(aggregate, invoice)
    return invoice


def _terms_of(invoice: Invoice) -> DraftTerms:
    if invoice.is_waiting_for_tax:
        message = "This draft is finalized once its tax is calculated. Until then it can only be voided."
        raise Conflict("wrong_status", message, field="status")
    return DraftTerms.model_validate(invoice.draft_terms)


async def _edit(unit: UnitOfWork, customer: Customer, invoice: Invoice, terms: DraftTerms) -> None:
    moment = await time_on(unit, customer.test_clock_id)
    chosen = [await unit.get(Coupon, each, field="coupon_id") for each in terms.coupon_ids]
    for coupon in chosen:
        coupons.require_redeemable(coupon, invoice.currency, moment)
    await tax_rates.require_active_rates(unit, terms.tax_rate_ids)
    of_lines = {each for line in terms.lines for each in line.tax_rate_ids or ()}
    await tax_rates.require_active_rates(unit, sorted(of_lines), field="lines")
    await _calculate(unit, customer, invoice, terms, [coupon.discount for coupon in chosen])
    invoice.draft_terms = terms.model_dump(mode="json", exclude_defaults=True)


async def _calculate(
    unit: UnitOfWork, customer: Customer, invoice: Invoice, terms: DraftTerms, discounts: Sequence[Discount]
) -> None:
    named = {tuple(line.tax_rate_ids) for line in terms.lines if line.tax_rate_ids is not None}
    rates = {ids: await tax_rates.rates_for(unit, ids, None) for ids in named}
    charges = [
        Charge(line.terms, None if line.tax_rate_ids is None else rates[tuple(line.tax_rate_ids)])
        for line in terms.lines
    ]
    calculation = await calculate_for(unit, customer, charges, discounts, terms.tax_rate_ids)
    if calculation.total < 0:
        message = "The lines add up to less than zero. To give credit, adjust the customer's balance."
        raise InvalidInput("invalid_amount", message, field="lines")
    if any(line.amount < 0 and line.id in calculation.awaiting_tax for line in calculation.lines):
        message = (
            "The tax provider takes no negative line. Use a coupon, or give the line its own tax_rate_ids."
        )
        raise InvalidInput("invalid_amount", message, field="lines")
    if max(calculation.total, sum(abs(line.amount) for line in calculation.lines)) > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"The lines add up to more than {MAX_AMOUNT}.", field="lines")
    invoice.take_calculation(calculation)
    invoice.stored_discounts = [each.model_dump(mode="json") for each in discounts] or None
