"""Products and their prices. A price's amount never changes."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from paykeel.billing import views
from paykeel.billing.tables import Price, Product
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.billing import Plan, PlanItem
from paykeel.domain.calendar import Interval
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.pricing import Pricing
from paykeel.domain.money import MAX_AMOUNT
from paykeel.events.publish import EventSubject, emit
from paykeel.usage.tables import Meter

_LONGEST_METERED_DAYS = 12 * 31


async def create_product(unit: UnitOfWork, *, slug: str, **details: Any) -> Product:
    product = Product(merchant_id=unit.merchant_id, active=True, **details)
    await _set_slug(unit, product, slug)
    await emit(unit, unit.add(product), EventType.PRODUCT_CREATED, views.Product)
    return product


async def update_product(
    unit: UnitOfWork, product_id: str, *, slug: str | None = None, **changes: Any
) -> Product:
    product = await unit.get(Product, product_id, lock=True)
    if slug:
        await _set_slug(unit, product, slug)
    await change_and_emit(unit, product, changes, EventType.PRODUCT_UPDATED, views.Product)
    return product


async def create_price(
    unit: UnitOfWork, *, product_id: str, interval: Interval | None, pricing: Pricing, **details: Any
) -> Price:
    product = await unit.get(Product, product_id, field="product_id")
    price = Price(merchant_id=unit.merchant_id, product_id=product.id, active=True, **details)
    if price.meter_id is not None:
        await unit.get(Meter, price.meter_id, field="meter_id")
        if interval is None or interval.most_days > _LONGEST_METERED_DAYS:
            raise InvalidInput(
                "invalid_field", "A metered price recurs, once a year or more often.", field="interval"
            )
    elif price.minimum_amount:
        raise InvalidInput(
            "conflicting_fields", "Only a metered price has a minimum.", field="minimum_amount"
        )
    price.amount = pricing.cost(1)
    if price.amount > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"One unit can cost {MAX_AMOUNT} at most.", field="tiers")
    if pricing != price.pricing:
        price.stored_pricing = pricing.model_dump(mode="json", exclude_defaults=True)
    if interval:
        price.interval_unit, price.interval_count = interval.unit, interval.count
    await emit(unit, unit.add(price), EventType.PRICE_CREATED, views.Price)
    return price


async def update_price(unit: UnitOfWork, price_id: str, **changes: Any) -> Price:
    price = await unit.get(Price, price_id, lock=True)
    await change_and_emit(unit, price, changes, EventType.PRICE_UPDATED, views.Price)
    return price


async def price_on_sale(unit: UnitOfWork, price_id: str, *, field: str = "price_id") -> Price:
    price = await unit.get(Price, price_id, field=field)
    if not (price.active and (await unit.get(Product, price.product_id)).active):
        raise Conflict("price_inactive", "The price, or its product, is no longer on sale.", field=field)
    return price


async def check_purchase(unit: UnitOfWork, price_id: str, amount: int, currency: str) -> None:
    price = await price_on_sale(unit, price_id)
    if price.interval:
        raise InvalidInput("wrong_price_type", "A recurring price needs a subscription.", field="price_id")
    if (price.amount, price.currency) != (amount, currency):
        raise InvalidInput("amount_mismatch", "The amount and currency must be the price's.", field="amount")


def plan_of(price: Price) -> Plan:
    return plan_of_items([(price, 1)], field="price_id")


def plan_of_items(items: Sequence[tuple[Price, int]], *, field: str = "items") -> Plan:
    """Build the plan for these prices and their quantities."""
    first, prices = items[0][0], [price for price, _ in items]
    if first.interval is None or not all(price.interval for price in prices):
        raise InvalidInput("wrong_price_type", "A subscription needs a recurring price.", field=field)
    if any(price.currency != first.currency for price in prices):
        raise InvalidInput("currency_mismatch", "A subscription's items share one currency.", field=field)
    if any(price.interval != first.interval for price in prices):
        raise InvalidInput("interval_mismatch", "A subscription's items share one interval.", field=field)
    if len(set(prices)) < len(prices):
        raise InvalidInput(
            "invalid_field", "A price appears twice. Give it once, with a quantity.", field=field
        )
    meter_ids = [price.meter_id for price in prices if price.meter_id]
    if len(set(meter_ids)) < len(meter_ids):
        raise InvalidInput(
            "invalid_field",
            "Two prices have the same meter, so its usage would be billed twice.",
            field=field,
        )
    if any(price.meter_id and count != 1 for price, count in items):
        raise InvalidInput("invalid_field", "A metered price takes no quantity.", field=field)
    planned = tuple(
        PlanItem(
            price_id=price.id,
            product_id=price.product_id,
            quantity=count,
            amount=0 if price.meter_id else price.pricing.cost(count),
            meter_id=price.meter_id,
        )
        for price, count in items
    )
    if (amount := sum(item.amount for item in planned)) > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"The items add up to more than {MAX_AMOUNT}.", field=field)
    plan = Plan(
        amount=amount,
        currency=first.currency,
        interval=first.interval,
        price_id=first.id,
        product_id=first.product_id,
    )
    return plan if plan.all_items == planned else plan.model_copy(update={"items": planned})


async def require_new_prices_on_sale(unit: UnitOfWork, plan: Plan, present: Plan | None = None) -> None:
    """A subscriber can keep a price that is no longer on sale, and change its quantity."""
    kept = {item.price_id for item in present.all_items} if present else set()
    for item in plan.all_items:
        if item.price_id and item.price_id not in kept:
            await price_on_sale(unit, item.price_id, field="items" if plan.items else "price_id")


async def change_and_emit(
    unit: UnitOfWork, row: EventSubject, changes: dict[str, Any], event: EventType, view: type[View]
) -> None:
    for name, value in changes.items():
        setattr(row, name, value)
    if unit.session.is_modified(row):
        await emit(unit, row, event, view)


async def _set_slug(unit: UnitOfWork, product: Product, slug: str) -> None:
    await unit.lock_name(f"products/{product.merchant_id}/{slug}")
    same = select(Product.id).filter_by(merchant_id=product.merchant_id, slug=slug)
    if (holder := await unit.session.scalar(same)) not in (None, product.id):
        raise Conflict("slug_in_use", f"The product {holder} has this slug.", field="slug")
    product.slug = slug
