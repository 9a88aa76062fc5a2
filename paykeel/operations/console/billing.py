"""The billing records that the console lists on the page of an invoice, a subscription or a customer."""

from collections.abc import Sequence
from dataclasses import dataclass

from paykeel.billing.tables import BalanceTransaction, CreditGrant, CreditNote, Invoice, Subscription
from paykeel.customers.tables import Customer
from paykeel.db.pages import Window, read_page
from paykeel.db.rows import Entity
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.invoicing.lines import InvoiceLine

_LATEST = Window(20)


@dataclass(frozen=True)
class BillingRecords:
    lines: Sequence[InvoiceLine] = ()
    invoices: Sequence[Invoice] = ()
    credit_notes: Sequence[CreditNote] = ()
    balance_transactions: Sequence[BalanceTransaction] = ()
    credit_grants: Sequence[CreditGrant] = ()


async def billing_of(unit: UnitOfWork, record: Entity) -> BillingRecords:
    match record:
        case Invoice():
            notes = await read_page(unit, CreditNote, _LATEST, invoice_id=record.id)
            return BillingRecords(record.lines, credit_notes=notes.rows)
        case CreditNote():
            return BillingRecords(record.lines)
        case Subscription():
            return BillingRecords(
                invoices=(await read_page(unit, Invoice, _LATEST, subscription_id=record.id)).rows
            )
        case Customer():
            invoices = await read_page(unit, Invoice, _LATEST, customer_id=record.id)
            balance = await read_page(unit, BalanceTransaction, _LATEST, customer_id=record.id)
            grants = await read_page(unit, CreditGrant, _LATEST, customer_id=record.id)
            return BillingRecords(
                invoices=invoices.rows, balance_transactions=balance.rows, credit_grants=grants.rows
            )
    return BillingRecords()
