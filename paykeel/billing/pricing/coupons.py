"""Coupons, and the limits on redeeming them. What a coupon takes off never changes."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Protocol

from sqlalchemy import func, select

from paykeel.billing import views
from paykeel.billing.catalog import change_and_emit
from paykeel.billing.tables import Coupon, CouponRedemption, Product, Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.lines import Discount
from paykeel.events.publish import emit
from paykeel.merchants.tables import Merchant

_FIELD = "coupon_id"


class Redeemer(Protocol):
    """A subscription, one-off invoice or checkout."""

    customer_id: Any
    currency: Any
    livemode: Any

    @property
    def id(self) -> str: ...


async def create_coupon(unit: UnitOfWork, **details: Any) -> Coupon:
    coupon = Coupon(merchant_id=unit.merchant_id, active=True, **details)
    for product_id in coupon.product_ids:
        await unit.get(Product, product_id, field="product_ids")
    await _require_free_code(unit, coupon)
    await emit(unit, unit.add(coupon), EventType.COUPON_CREATED, views.Coupon)
    return coupon


async def update_coupon(unit: UnitOfWork, coupon_id: str, **changes: Any) -> Coupon:
    coupon = await unit.get(Coupon, coupon_id, lock=True)
    if changes.get("active"):
        await _require_free_code(unit, coupon)
    await change_and_emit(unit, coupon, changes, EventType.COUPON_UPDATED, views.Coupon)
    return coupon


async def coupon_with_code(unit: UnitOfWork, code: str, *, field: str) -> Coupon:
    """Find an active coupon by a code as a buyer types it, in any case."""
    same = select(Coupon).filter_by(merchant_id=unit.merchant_id, code=code.strip().upper(), active=True)
    if coupon := await unit.session.scalar(same):
        return coupon
    raise NotFound("coupon with this code", field=field)


def require_redeemable(coupon: Coupon, currency: str, moment: datetime, *, field: str = _FIELD) -> None:
    if not coupon.active:
        raise Conflict("coupon_inactive", "The coupon is switched off.", field=field)
    if coupon.expires_at and coupon.expires_at <= moment:
        raise Conflict("coupon_expired", "The coupon has expired.", field=field)
    if coupon.currency not in (None, currency):
        raise InvalidInput("currency_mismatch", f"The coupon is in {coupon.currency}.", field=field)
    if coupon.max_redemptions is not None and coupon.times_redeemed >= coupon.max_redemptions:
        raise Conflict("coupon_used_up", "The coupon has been used as often as it can be.", field=field)


async def redeem(
    unit: UnitOfWork, coupon_ids: Sequence[str], user: Redeemer, moment: datetime
) -> list[Discount]:
    """Count a use of each coupon under its lock, so that its limits hold when many are redeemed at once."""
    coupons = {each: await unit.get(Coupon, each, lock=True, field=_FIELD) for each in sorted(coupon_ids)}
    for coupon in coupons.values():
        require_redeemable(coupon, user.currency, moment)
        await require_unused_by(unit, coupon, user.customer_id)
        await count_redemption(unit, coupon, user.customer_id, user.id, livemode=user.livemode)
    return [coupons[each].discount for each in coupon_ids]


async def require_unused_by(
    unit: UnitOfWork, coupon: Coupon, customer_id: str, *, field: str = _FIELD
) -> None:
    if (most := coupon.max_redemptions_per_customer) is not None:
        uses = select(func.count(CouponRedemption.id)).filter_by(coupon_id=coupon.id, customer_id=customer_id)
        if (await unit.session.scalar(uses) or 0) >= most:
            raise Conflict("coupon_used_up", "The customer has already used this coupon.", field=field)


async def count_redemption(
    unit: UnitOfWork, coupon: Coupon, customer_id: str, object_id: str, *, livemode: bool
) -> None:
    """Hold the coupon's lock. A live merchant's tests do not use its coupons up."""
    if livemode or not (await unit.session.get_one(Merchant, coupon.merchant_id)).livemode:
        coupon.times_redeemed += 1
        used = {"coupon_id": coupon.id, "customer_id": customer_id, "object_id": object_id}
        unit.add(CouponRedemption(merchant_id=coupon.merchant_id, **used))


async def release_redemptions(unit: UnitOfWork, customer_id: str, object_id: str) -> None:
    own = select(CouponRedemption).filter_by(customer_id=customer_id, object_id=object_id)
    for redemption in await unit.all(own.order_by(CouponRedemption.coupon_id)):
        coupon = await unit.get(Coupon, redemption.coupon_id, lock=True)
        coupon.times_redeemed -= 1
        await unit.session.delete(redemption)


def count_period(subscription: Subscription, discounts: Sequence[Discount], periods: int) -> None:
    """Use up one period of these discounts with `periods=1`, or give it back with -1."""
    counted = {each.coupon_id for each in discounts if each.periods_left is not None}
    kept = [each for each in subscription.stored_discounts or () if periods < 0 or each["periods_left"] != 0]
    subscription.stored_discounts = [
        each | {"periods_left": each["periods_left"] - periods} if each["coupon_id"] in counted else each
        for each in kept
    ] or None


async def _require_free_code(unit: UnitOfWork, coupon: Coupon) -> None:
    if coupon.code:
        await unit.lock_name(f"coupons/{coupon.merchant_id}/{coupon.code}")
        same = select(Coupon.id).filter_by(merchant_id=coupon.merchant_id, code=coupon.code, active=True)
        if (holder := await unit.session.scalar(same)) not in (None, coupon.id):
            raise Conflict("code_in_use", f"The coupon {holder} has this code.", field="code")
