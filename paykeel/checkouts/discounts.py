"""A checkout's coupons. They are redeemed at its first attempt, and given back if it ends unpaid."""

from collections.abc import Sequence

from paykeel.billing.customer_time import time_on
from paykeel.billing.pricing import coupons
from paykeel.billing.tables import Coupon
from paykeel.checkouts.buyers import customer_of
from paykeel.checkouts.create import set_order
from paykeel.checkouts.tables import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import RequestError


async def apply_coupons(
    unit: UnitOfWork, checkout: Checkout, chosen: Sequence[Coupon], *, field: str
) -> None:
    customer = await customer_of(unit, checkout)
    moment = await time_on(unit, customer.test_clock_id if customer else None)
    for coupon in chosen:
        coupons.require_redeemable(coupon, checkout.currency, moment, field=field)
        if customer:
            await coupons.require_unused_by(unit, coupon, customer.id, field=field)
    discounts = tuple(coupon.discount for coupon in chosen)
    await set_order(unit, checkout, checkout.order.model_copy(update={"discounts": discounts}))


async def try_code(unit: UnitOfWork, checkout_id: str, code: str) -> None:
    """Apply a code that the buyer typed. A wrong one raises nothing, so that it is counted."""
    checkout = await unit.get(Checkout, checkout_id, lock=True)
    if not checkout.takes_code:
        return
    try:
        await apply_coupons(
            unit, checkout, [await coupons.coupon_with_code(unit, code, field="code")], field="code"
        )
    except RequestError:
        order = checkout.order
        checkout.order = order.model_copy(update={"code_attempts_left": order.code_attempts_left - 1})
