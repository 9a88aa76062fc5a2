"""What a payment buys, for a provider that takes an order's items."""

from paykeel.billing.tables import Price, Product
from paykeel.checkouts.tables import Checkout
from paykeel.domain.outcomes import LineItem
from paykeel.payments.state.aggregate import PaymentAggregate


async def line_items_of(aggregate: PaymentAggregate) -> tuple[LineItem, ...]:
    """Those of its checkout, or else of its price. Empty for a payment that names only an amount."""
    unit, payment = aggregate.unit, aggregate.payment
    if payment.checkout_id:
        checkout = await unit.get(Checkout, payment.checkout_id, merchant_id=payment.merchant_id)
        lines = checkout.order.lines
        return tuple(LineItem(each.name, each.amount, each.quantity, each.price_id) for each in lines)
    items = []
    for item in aggregate.terms.items:
        price = await unit.get(Price, item.price_id, merchant_id=payment.merchant_id)
        product = await unit.get(Product, price.product_id, merchant_id=payment.merchant_id)
        items.append(LineItem(product.name, price.amount, item.quantity, price.id))
    return tuple(items)
