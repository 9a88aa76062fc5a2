"""Entitlements: what a customer may use. They come from subscriptions and payments, or by hand."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial

from sqlalchemy import ColumnElement, Select, select

from paykeel.billing import views
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.customer_time import time_on
from paykeel.billing.tables import Entitlement, Price, Product, Subscription, TestClock
from paykeel.customers.customers import get_customer
from paykeel.customers.payment_methods import livemode_of
from paykeel.customers.tables import Customer
from paykeel.db import set_aside
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain import calendar
from paykeel.domain.billing import EntitlementStatus, RevokeReason, SubscriptionStatus
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.payment_options import Item, PaymentOptions
from paykeel.domain.payments import FailureCode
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


def granted_by(subscription: Subscription) -> dict[str, int]:
    """Return the quantity of each product that is granted now. It lasts through dunning."""
    granted: Counter[str] = Counter()
    if _gives_access(subscription):
        for item in subscription.items:
            if item.product_id and item.quantity:
                granted[item.product_id] += item.quantity
    return dict(granted)


async def sync_subscription(aggregate: SubscriptionAggregate) -> None:
    unit, subscription = aggregate.unit, aggregate.subscription
    granted = granted_by(subscription)
    for held in await unit.all(_ACTIVE.filter_by(subscription_id=subscription.id).order_by(Entitlement.id)):
        if (quantity := granted.pop(held.product_id, None)) is None:
            await _revoke(unit, held, _reason_for_revoking(aggregate), aggregate.now)
        elif quantity != held.quantity:
            held.quantity = quantity
            await emit(unit, held, EventType.ENTITLEMENT_UPDATED, views.Entitlement)
    for product_id, quantity in granted.items():
        entitlement = Entitlement(
            merchant_id=subscription.merchant_id,
            customer_id=subscription.customer_id,
            livemode=subscription.livemode,
            product_id=product_id,
            price_id=next(item.price_id for item in subscription.items if item.product_id == product_id),
            quantity=quantity,
            subscription_id=subscription.id,
        )
        await _grant(unit, entitlement)


def _gives_access(subscription: Subscription) -> bool:
    return subscription.is_paid_up and subscription.status not in _ENDED_BY


def _reason_for_revoking(aggregate: SubscriptionAggregate) -> RevokeReason:
    subscription = aggregate.subscription
    if _gives_access(subscription):
        return RevokeReason.PRODUCT_CHANGED
    failures = {each.failure_code for each in aggregate.open_invoices if each.is_overdue}
    is_unpaid = subscription.cancel_at_period_end and failures - {FailureCode.REVERSED}
    return _ENDED_BY.get(
        subscription.status, RevokeReason.UNPAID if is_unpaid else RevokeReason.MONEY_RETURNED
    )


async def grant_by_hand(
    unit: UnitOfWork,
    customer_id: str,
    product_id: str,
    quantity: int,
    ends_at: datetime | None,
    livemode: bool | None,
) -> Entitlement:
    customer = await get_customer(unit, customer_id, lock=True, field="customer_id")
    product = await unit.get(Product, product_id, field="product_id")
    if ends_at and ends_at <= await time_on(unit, customer.test_clock_id):
        raise InvalidInput("invalid_field", "This must be in the future.", field="ends_at")
    entitlement = Entitlement(
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=await livemode_of(unit, customer, livemode),
        product_id=product.id,
        quantity=quantity,
        test_clock_id=customer.test_clock_id,
        ends_at=ends_at,
    )
    await _grant(unit, entitlement)
    return entitlement


async def revoke_by_hand(unit: UnitOfWork, entitlement_id: str) -> Entitlement:
    held = await unit.get(Entitlement, entitlement_id, lock=True)
    if source := held.subscription_id or held.payment_id:
        raise Conflict("not_granted_by_hand", f"It comes from {source}. Cancel or refund that instead.")
    if held.status is not EntitlementStatus.ACTIVE:
        raise Conflict("wrong_status", "The entitlement is revoked already.", field="status")
    journal(unit, Instruction.ENTITLEMENT_REVOKE, held)
    await _revoke(unit, held, RevokeReason.REQUESTED, await time_on(unit, held.test_clock_id))
    return held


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
            entitlement = await _entitlement_for(unit, customer, payment.livemode, item, held, zone, moment)
            entitlement.payment_id = payment.id
            await _grant(unit, entitlement)
        await unit.session.flush()


async def grant_free(
    unit: UnitOfWork, customer: Customer, items: Sequence[Item], zone: str, *, livemode: bool
) -> None:
    moment = await time_on(unit, customer.test_clock_id)
    for item in items:
        await _grant(unit, await _entitlement_for(unit, customer, livemode, item, None, zone, moment))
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
    livemode: bool,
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
        livemode=livemode,
        product_id=price.product_id,
        price_id=price.id,
        quantity=item.quantity,
        test_clock_id=customer.test_clock_id,
    )
    if months := item.prepaid_months or price.prepaid_months:
        # A purchase during a running term starts when that term ends.
        same = select(Entitlement).filter_by(
            customer_id=customer.id, product_id=price.product_id, livemode=livemode
        )
        terms = await unit.all(
            same.where(Entitlement.ends_at.is_not(None)).order_by(Entitlement.ends_at.desc())
        )
        running = (each.ends_at for each in terms if each.status is EntitlementStatus.ACTIVE and each.ends_at)
        start = entitlement.term_starts_at = max([moment, *running])
        whole = _end_of_term(start, months, terms, zone)
        entitlement.ends_at = start + _unused(before, before.revoked_at or moment) if before else whole
    return entitlement


def _end_of_term(start: datetime, months: int, terms: list[Entitlement], zone: str) -> datetime:
    """Count from the start of the unbroken run of terms before it, so that the 31st survives February."""
    first_start, monthly = start, calendar.Interval(calendar.IntervalUnit.MONTH)
    for term in terms:
        if term.ends_at == first_start and term.term_starts_at:
            first_start = term.term_starts_at
    anchor, end = calendar.move_anchor(first_start, monthly, start, monthly, zone), start
    for _ in range(months):
        end = calendar.boundary_after(end, anchor, monthly, zone)
    return end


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
