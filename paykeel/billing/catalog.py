"""Products and their prices. A price's amount never changes."""

from typing import Any

from sqlalchemy import select

from paykeel.billing import views
from paykeel.billing.tables import Price, Product
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.billing import Plan
from paykeel.domain.calendar import Interval
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.events.publish import emit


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
    await _change(unit, product, changes, EventType.PRODUCT_UPDATED, views.Product)
    return product


async def create_price(
    unit: UnitOfWork, *, product_id: str, interval: Interval | None, **details: Any
) -> Price:
    product = await unit.get(Product, product_id, field="product_id")
    price = Price(merchant_id=unit.merchant_id, product_id=product.id, active=True, **details)
    if interval:
        price.interval_unit, price.interval_count = interval.unit, interval.count
    await emit(unit, unit.add(price), EventType.PRICE_CREATED, views.Price)
    return price


async def update_price(unit: UnitOfWork, price_id: str, **changes: Any) -> Price:
    price = await unit.get(Price, price_id, lock=True)
    await _change(unit, price, changes, EventType.PRICE_UPDATED, views.Price)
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
    if price.interval is None:
        raise InvalidInput("wrong_price_type", "A subscription needs a recurring price.", field="price_id")
    return Plan(
        amount=price.amount,
        currency=price.currency,
        interval=price.interval,
        price_id=price.id,
        product_id=price.product_id,
    )


async def _change(
    unit: UnitOfWork, row: Product | Price, changes: dict[str, Any], event: EventType, view: type[View]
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
