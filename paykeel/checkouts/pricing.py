"""Prices a checkout's order with the calculator that prices invoices."""

from collections.abc import Sequence

from paykeel.billing.pricing.tax_rates import rates_for
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy
from paykeel.domain.checkouts import Order
from paykeel.domain.invoicing.calculator import Calculation, Charge, calculate
from paykeel.domain.invoicing.lines import Discount, LineTerms
from paykeel.domain.parties import TaxStatus


async def price_order(unit: UnitOfWork, order: Order, customer: Customer | None) -> Order:
    """Tax follows the customer's address only if the customer is known already. Automatic tax is left
    out: `paykeel.checkouts.tax` adds it."""
    address = customer.address if customer and order.billed_by is BilledBy.PAYKEEL else None
    rates = [] if order.automatic_tax else await rates_for(unit, order.tax_rate_ids, address)
    is_taxed = customer is None or customer.tax_exempt is TaxStatus.NONE

    def priced(lines: Sequence[LineTerms], discounts: Sequence[Discount]) -> Calculation:
        return calculate(list(map(Charge, lines)), discounts, rates, is_taxed=is_taxed)

    recurring = [line for line in order.terms if order.recurs(line.price_id)]
    if order.trial_days:
        # A trial uses up no discount, so any set-up fee is paid in full.
        now, next_discounts = (
            priced([line for line in order.terms if line not in recurring], ()),
            order.discounts,
        )
    else:
        now = priced(order.terms, order.discounts)
        next_discounts = tuple(each for each in order.discounts if each.periods_left != 1)
    lasting = [each for each in order.discounts if each.periods_left is None]
    renewals = {
        "next_amount": priced(recurring, next_discounts).total,
        "regular_amount": priced(recurring, lasting).total,
    }
    return order.model_copy(update={"priced": now.lines, "tax_quote": None} | (renewals if recurring else {}))
