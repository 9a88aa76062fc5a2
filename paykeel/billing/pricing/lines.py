"""Turns prices and plans into lines, and has the calculator price them for a customer."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from paykeel.billing.pricing.tax_rates import rates_for
from paykeel.billing.tables import PLAIN_DESCRIPTION, Price, Product
from paykeel.billing.tax.calculate import automatic_tax_of
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import Calculation, Charge, calculate
from paykeel.domain.invoicing.lines import Discount, LineTerms
from paykeel.domain.parties import TaxStatus


def line_for(price: Price, product: Product, quantity: int | str) -> LineTerms:
    return LineTerms(
        id=IdKind.LINE.new(),
        description=f"{product.name} ({price.name})" if price.name else product.name,
        amount=price.pricing.cost(quantity),
        quantity=quantity,
        unit_amount_decimal=price.pricing.price_of_every_unit,
        price_id=price.id,
        product_id=product.id,
    )


async def lines_of_plan(unit: UnitOfWork, plan: Plan, start: datetime, end: datetime) -> list[LineTerms]:
    """Return one line for each item, at the cost of a whole period. Metered items are billed in arrears, so
    they get a line, at no cost, only if the invoice would otherwise have none."""
    catalog: dict[str | None, tuple[Price, Product]] = {}
    if price_ids := [item.price_id for item in plan.all_items if item.price_id]:
        sold = select(Price, Product).join(Product, Product.id == Price.product_id)
        found = await unit.session.execute(sold.where(Price.id.in_(price_ids)))
        catalog = {price.id: (price, product) for price, product in found}
    lines = []
    for item in [each for each in plan.all_items if each.meter_id is None] or plan.all_items:
        if item.price_id in catalog:
            line = line_for(*catalog[item.price_id], 0 if item.meter_id else item.quantity)
        else:
            unit_amount = (
                str(item.amount // item.quantity)
                if item.quantity and item.amount % item.quantity == 0
                else None
            )
            line = LineTerms(
                id=IdKind.LINE.new(),
                description=item.description or PLAIN_DESCRIPTION,
                unit_amount_decimal=unit_amount,
                **item.model_dump(exclude={"price_id", "description"}),
            )
        own = {"amount": item.amount, "meter_id": item.meter_id}
        lines.append(line.model_copy(update=own | {"period_start": start, "period_end": end}))
    return lines


async def calculate_for(
    unit: UnitOfWork,
    customer: Customer,
    charges: Sequence[Charge],
    discounts: Sequence[Discount],
    tax_rate_ids: Sequence[str] | None,
) -> Calculation:
    """With automatic tax, the lines that name no rates are left untaxed, and are listed in `awaiting_tax`."""
    is_automatic = tax_rate_ids is None and (await automatic_tax_of(unit)).connector_account_id is not None
    rates = [] if is_automatic else await rates_for(unit, tax_rate_ids, customer.address)
    lines = calculate(charges, discounts, rates, is_taxed=customer.tax_exempt is TaxStatus.NONE).lines
    untaxed = (
        line.id for charge, line in zip(charges, lines, strict=True) if charge.rates is None and line.net
    )
    return Calculation(lines, awaiting_tax=tuple(untaxed) if is_automatic else ())
