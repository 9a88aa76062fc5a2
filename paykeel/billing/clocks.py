"""Advances a test clock from one due time to the next, waiting at each for the real workflows."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, func, select

from paykeel.billing import entitlements
from paykeel.billing.tables import (
    Entitlement,
    Invoice,
    Subscription,
    TestClock,
    clock_work,
    subscription_work,
)
from paykeel.customers import card_expiry
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import ClockStatus, InvoiceStatus
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.progress import AttemptResult
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import after, now

LONGEST_ADVANCE = timedelta(days=3660)

# Seconds between checks, in case the signal that normally wakes the clock is lost.
_RECHECK = 2
_BILLING = "test_clock_billing"


def create_clock(unit: UnitOfWork, moment: datetime | None) -> TestClock:
    return unit.add(TestClock(merchant_id=unit.merchant_id, now=moment or now()))


async def start_advancing(unit: UnitOfWork, clock_id: str, to: datetime) -> TestClock:
    clock = await unit.get(TestClock, clock_id, lock=True)
    if clock.advancing_to:
        raise Conflict(
            "wrong_status", "The clock is still advancing. Wait until it is ready.", field="status"
        )
    if not clock.now <= to <= clock.now + LONGEST_ADVANCE:
        raise InvalidInput("invalid_field", "A clock moves only forward, by ten years at most.", field="to")
    clock.advancing_to, clock.due_at = to, now()
    unit.start_after_commit(clock_work(clock))
    return clock


async def tick(unit: UnitOfWork, clock_id: str) -> AttemptResult:
    clock = await unit.get(TestClock, clock_id, lock=True)
    if clock.advancing_to is None:
        return AttemptResult(ClockStatus.READY, 0)
    clock.due_at = after(_RECHECK)
    if await _is_payment_under_way(unit, clock):
        return AttemptResult(clock.status, 0, _RECHECK, "a payment is under way")
    if await _is_tax_under_way(unit, clock):
        return AttemptResult(clock.status, 0, _RECHECK, "tax is being calculated")
    own = select(Subscription).filter_by(test_clock_id=clock.id)
    own = own.where(~set_aside.is_backing_off(_BILLING, Subscription))
    next_times = [
        await unit.session.scalar(own.with_only_columns(func.min(Subscription.wake_at))),
        await unit.session.scalar(
            entitlements.ending(clock.id).with_only_columns(func.min(Entitlement.ends_at))
        ),
        await card_expiry.next_notice_at(unit, clock.id),
        clock.advancing_to,
    ]
    clock.now = max(clock.now, min(filter(None, next_times)))
    await unit.session.flush()
    expired = await entitlements.expire_on_clocks(unit, Entitlement.test_clock_id == clock.id)
    announced = await card_expiry.emit_expiring_on_clocks(unit, Customer.test_clock_id == clock.id)
    due = await _start_due(unit, Subscription.test_clock_id == clock.id)
    if due or expired or announced or clock.now < clock.advancing_to:
        return AttemptResult(clock.status, 0, _RECHECK if due else 0, "billing what is due")
    clock.advancing_to = clock.due_at = None
    return AttemptResult(ClockStatus.READY, 0)


async def retry_set_aside(unit: UnitOfWork) -> None:
    """Retry the rows that failed while a clock advanced past them. The billing run calls this."""
    await entitlements.expire_on_clocks(unit, set_aside.is_listed(entitlements.CLOCK_EXPIRY, Entitlement))
    await card_expiry.emit_expiring_on_clocks(
        unit, set_aside.is_listed(card_expiry.CLOCK_NOTICES, PaymentMethod)
    )
    await _start_due(unit, set_aside.is_listed(_BILLING, Subscription))


async def _start_due(unit: UnitOfWork, chosen: ColumnElement[bool]) -> int:
    async def start(subscription: Subscription) -> None:
        unit.start_after_commit(subscription_work(subscription))

    its_time = select(TestClock.now).where(TestClock.id == Subscription.test_clock_id).scalar_subquery()
    due = select(Subscription).where(Subscription.wake_at <= its_time)
    return len(
        (await set_aside.sweep(unit, _BILLING, due, start, limit=None, within=[chosen], lock=False)).ids
    )


async def _is_payment_under_way(unit: UnitOfWork, clock: TestClock) -> bool:
    """Ignore payments older than the provider timeout: they could take days, and would stall the clock."""
    recent = after(-unit.settings.provider_timeout - unit.settings.send_window)
    paying = (
        select(Payment.id)
        .join(Invoice, Invoice.payment_id == Payment.id)
        .join(Subscription, Subscription.id == Invoice.subscription_id)
        .where(Subscription.test_clock_id == clock.id, Invoice.is_being_paid, Payment.created_at > recent)
    )
    return await unit.session.scalar(paying.limit(1)) is not None


async def _is_tax_under_way(unit: UnitOfWork, clock: TestClock) -> bool:
    """The clock goes on once an attempt has failed, as real time would."""
    drafts = (
        select(Invoice)
        .join(Subscription, Subscription.id == Invoice.subscription_id)
        .where(Subscription.test_clock_id == clock.id, Invoice.status == InvoiceStatus.DRAFT)
    )
    return any(each.is_tax_under_way for each in await unit.all(drafts))
