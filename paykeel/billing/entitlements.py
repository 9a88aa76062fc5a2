"""Entitlements: what a customer may use. They are only ever derived from subscriptions and payments."""

from datetime import datetime, timedelta
from functools import partial

from sqlalchemy import ColumnElement, Select, func, select

from paykeel.billing import views
from paykeel.billing.customer_time import time_on
from paykeel.billing.tables import Entitlement, Price, Subscription, TestClock
from paykeel.customers.tables import Customer
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain import calendar
from paykeel.domain.billing import EntitlementStatus, RevokeReason, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.payment_options import Item, PaymentOptions
from paykeel.events.publish import emit
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import now

EXPIRY_BATCH = 100
CLOCK_EXPIRY = "test_clock_expiry"

_ACTIVE = select(Entitlement).filter_by(status=EntitlementStatus.ACTIVE)
_ENDED_BY = {
    SubscriptionStatus.CANCELED: RevokeReason.CANCELED,
    SubscriptionStatus.PAUSED: RevokeReason.PAUSED,
}


def product_granted_by(subscription: Subscription) -> str | None:
    """Return the product that is granted now. A past-due subscription keeps it until dunning ends."""
    has_access = subscription.is_paid_up and subscription.status not in _ENDED_BY
    return subscription.product_id if has_access else None


async def sync_subscription(unit: UnitOfWork, subscription: Subscription, moment: datetime) -> None:
    product_id = product_granted_by(subscription)
    held = await unit.session.scalar(_ACTIVE.filter_by(subscription_id=subscription.id))
    if held and held.product_id != product_id:
        otherwise = RevokeReason.PRODUCT_CHANGED if product_id else RevokeReason.MONEY_RETURNED
        await _revoke(unit, held, _ENDED_BY.get(subscription.status, otherwise), moment)
    if product_id and not (held and held.product_id == product_id):
        entitlement = Entitlement(
            merchant_id=subscription.merchant_id,
            customer_id=subscription.customer_id,
            livemode=subscription.livemode,
            product_id=product_id,
            price_id=subscription.price_id,
            quantity=1,
            subscription_id=subscription.id,
        )
        await _grant(unit, entitlement)


async def sync_payment(unit: UnitOfWork, payment: Payment, zone: str, *, is_paid: bool) -> None:
    """Grant or revoke the entitlements for a payment's items, to match `is_paid`."""
    customer = await unit.get(Customer, payment.customer_id or "", lock=True)
    moment = await time_on(unit, customer.test_clock_id)
    own = select(Entitlement).filter_by(payment_id=payment.id).order_by(Entitlement.id)
    earlier = {each.price_id: each for each in await unit.all(own.with_for_update(key_share=True))}
    for item in PaymentOptions(**payment.terms).items:
        held = earlier.get(item.price_id)
        is_held = held is not None and held.status is EntitlementStatus.ACTIVE
        if held and is_held and not is_paid:
            await _revoke(unit, held, RevokeReason.MONEY_RETURNED, moment)
            await _close_gap(unit, held, moment)
        elif is_paid and not is_held and not (held and held.ends_at and held.ends_at <= moment):
            await _grant(unit, await _entitlement_for(unit, customer, payment, item, held, zone, moment))
        await unit.session.flush()


async def transfer(unit: UnitOfWork, held: Entitlement, customer_id: str) -> None:
    """Move an entitlement as a revoke and a grant, so that event consumers update both customers."""
    same = (
        "merchant_id",
        "livemode",
        "product_id",
        "price_id",
        "quantity",
        "subscription_id",
        "payment_id",
        "term_starts_at",
        "ends_at",
    )
    await _revoke(unit, held, RevokeReason.CUSTOMER_LINKED, now())
    await _grant(unit, Entitlement(customer_id=customer_id, **{name: getattr(held, name) for name in same}))


def ending(test_clock_id: str) -> Select[Entitlement]:
    """Select the prepaid terms at whose end a test clock stops, except those that are set aside."""
    terms = _ACTIVE.filter_by(test_clock_id=test_clock_id).where(Entitlement.ends_at.is_not(None))
    return terms.where(~set_aside.is_backing_off(CLOCK_EXPIRY, Entitlement))


async def expire(unit: UnitOfWork) -> int:
    """Revoke a batch of expired prepaid terms. Return the size of the batch."""
    over = _ACTIVE.filter_by(test_clock_id=None).where(Entitlement.ends_at <= now())
    batch = await set_aside.sweep(
        unit, "entitlement_expiry", over, partial(_expire, unit), limit=EXPIRY_BATCH
    )
    return len(batch.ids)


async def expire_on_clocks(unit: UnitOfWork, chosen: ColumnElement[bool]) -> int:
    """Like `expire`, for the terms on test clocks that match `chosen`."""
    its_time = select(TestClock.now).where(TestClock.id == Entitlement.test_clock_id).scalar_subquery()
    over = _ACTIVE.where(Entitlement.ends_at <= its_time)
    batch = await set_aside.sweep(
        unit, CLOCK_EXPIRY, over, partial(_expire, unit), limit=EXPIRY_BATCH, within=[chosen]
    )
    return len(batch.ids)


async def _expire(unit: UnitOfWork, entitlement: Entitlement) -> None:
    await _revoke(unit, entitlement, RevokeReason.EXPIRED, await time_on(unit, entitlement.test_clock_id))


async def _entitlement_for(
    unit: UnitOfWork,
    customer: Customer,
    payment: Payment,
    item: Item,
    before: Entitlement | None,
    zone: str,
    moment: datetime,
) -> Entitlement:
    """Build the entitlement for an item. If a refund revoked `before` and then failed, the new entitlement
    gets the rest of that term."""
    price = await unit.get(Price, item.price_id)
    entitlement = Entitlement(
        merchant_id=customer.merchant_id,
        customer_id=customer.id,
        livemode=payment.livemode,
        product_id=price.product_id,
        price_id=price.id,
        payment_id=payment.id,
        quantity=item.quantity,
        test_clock_id=customer.test_clock_id,
    )
    if months := item.prepaid_months or price.prepaid_months:
        # A purchase during a running term starts when that term ends.
        same = _ACTIVE.filter_by(
            customer_id=customer.id, product_id=price.product_id, livemode=payment.livemode
        )
        paid_until = await unit.session.scalar(same.with_only_columns(func.max(Entitlement.ends_at)))
        start = entitlement.term_starts_at = max(moment, paid_until or moment)
        whole = calendar.add(start, calendar.IntervalUnit.MONTH, months, zone)
        entitlement.ends_at = start + _unused(before, before.revoked_at or moment) if before else whole
    return entitlement


async def _close_gap(unit: UnitOfWork, revoked: Entitlement, moment: datetime) -> None:
    """Move later prepaid terms forward by the unused time of the refunded term."""
    if revoked.ends_at is None:
        return
    same = _ACTIVE.filter_by(
        customer_id=revoked.customer_id, product_id=revoked.product_id, livemode=revoked.livemode
    )
    for later in await unit.all(
        same.where(Entitlement.ends_at > revoked.ends_at).with_for_update(key_share=True)
    ):
        if later.term_starts_at and later.ends_at:
            later.term_starts_at -= _unused(revoked, moment)
            later.ends_at -= _unused(revoked, moment)


def _unused(term: Entitlement, moment: datetime) -> timedelta:
    return max((term.ends_at or moment) - max(moment, term.term_starts_at or moment), timedelta())


async def _grant(unit: UnitOfWork, entitlement: Entitlement) -> None:
    entitlement.status = EntitlementStatus.ACTIVE
    await emit(unit, unit.add(entitlement), EventType.ENTITLEMENT_GRANTED, views.Entitlement)


async def _revoke(unit: UnitOfWork, entitlement: Entitlement, reason: RevokeReason, moment: datetime) -> None:
    entitlement.status, entitlement.revoke_reason = EntitlementStatus.REVOKED, reason
    entitlement.revoked_at = moment
    await emit(unit, entitlement, EventType.ENTITLEMENT_REVOKED, views.Entitlement)
