"""Finalizes an invoice: applies the balance, freezes the seller and buyer, and has it numbered."""

from sqlalchemy import select

from paykeel.billing.aggregate import Document, InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.invoices.status import mark_paid, mark_uncollectible
from paykeel.billing.tables import Invoice
from paykeel.billing.usage.grants import draw_down
from paykeel.customers.parties import parties_of
from paykeel.customers.payment_methods import default_method_of
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.amount_due import AmountDue, ChargeLimits, amount_due
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.parties import TaxStatus
from paykeel.domain.tax import AutomaticTaxStatus
from paykeel.merchants.tables import ConnectorAccount, connector_of


async def finalize(aggregate: InvoiceAggregate, invoice: Invoice, *, may_charge: bool = True) -> None:
    """Without `may_charge`, the whole total goes to the balance, and the invoice is paid.

    A draft that needs a tax provider only begins to wait. `paykeel.billing.tax.drafts` finalizes it later.
    """
    calculation = invoice.calculation
    if calculation.awaiting_tax:
        wait_for_tax(aggregate, invoice)
        return
    balance = await lock_balance(aggregate, invoice)
    await draw_down(balance, invoice)
    due = await due_for(aggregate, calculation, invoice.currency, balance.total)
    invoice.amount = due.due if may_charge else 0
    invoice.balance_applied = invoice.amount - invoice.total
    await balance.apply_to(invoice, -invoice.balance_applied)
    await issue(aggregate, invoice)
    if invoice.amount == 0:
        await mark_paid(aggregate, invoice, None)
    elif _is_late_usage_after_cancel(aggregate, invoice):
        await mark_uncollectible(aggregate, invoice)
    elif invoice.subscription_id:
        invoice.next_try_at = aggregate.now


def _is_late_usage_after_cancel(aggregate: InvoiceAggregate, invoice: Invoice) -> bool:
    """The final usage invoice is the only one that is charged after a cancel."""
    is_canceled = isinstance(aggregate, SubscriptionAggregate) and aggregate.subscription.canceled_at
    return bool(is_canceled) and invoice.has_usage and not invoice.is_final_usage_invoice


def wait_for_tax(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """The event's outbox entry makes the call. For a draft that waits already, it makes the next one now."""
    invoice.set_automatic_tax(status=AutomaticTaxStatus.WAITING)
    aggregate.emit(EventType.INVOICE_WAITING_FOR_TAX, invoice)


async def issue(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """Open and number the invoice, without applying the customer's balance."""
    invoice.status, invoice.finalized_at, invoice.draft_terms = InvoiceStatus.OPEN, aggregate.now, None
    await freeze_parties_and_number(aggregate, invoice)
    aggregate.emit(EventType.INVOICE_FINALIZED, invoice)


async def freeze_parties_and_number(aggregate: InvoiceAggregate, document: Document) -> None:
    customer = await aggregate.unit.session.get_one(Customer, document.customer_id)
    parties = parties_of(aggregate.merchant, customer)
    if isinstance(document, Invoice) and document.automatic_tax and document.automatic_tax.is_reverse_charge:
        parties = parties.model_copy(update={"tax_status": TaxStatus.REVERSE})
    document.sealed_parties = aggregate.unit.keys.encrypt(parties.model_dump_json())
    aggregate.unnumbered.append(document)


async def due_for(
    aggregate: InvoiceAggregate, calculation: Calculation, currency: str, balance: int
) -> AmountDue:
    is_plain_price = all(
        line.total == line.amount and not line.usage and (line.unit_amount_decimal or "").isdigit()
        for line in calculation.lines
    )
    limits = await charge_limits(aggregate, currency)
    return amount_due(calculation.total, balance, limits, is_plain_price=is_plain_price)


async def charge_limits(aggregate: InvoiceAggregate, currency: str) -> ChargeLimits:
    """Return the limits of the provider that would collect: the subscription's, or else that of the
    customer's default method."""
    unit = aggregate.unit
    if isinstance(aggregate, SubscriptionAggregate):
        method_id = aggregate.subscription.payment_method_id
    else:
        default = await default_method_of(unit, aggregate.invoices[0].customer_id)
        method_id = default.id if default else None
    if method_id is None:
        return ChargeLimits()
    held_at = select(ConnectorAccount, PaymentMethod.type).where(
        PaymentMethod.id == method_id, ConnectorAccount.id == PaymentMethod.connector_account_id
    )
    account, kind = (await unit.session.execute(held_at)).one()
    connector = connector_of(account)
    return ChargeLimits(connector.smallest_renewal(kind, currency), connector.amount_step(currency))
