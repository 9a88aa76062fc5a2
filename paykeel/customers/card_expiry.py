"""Emits `payment_method.expiring` once for each card, on real time or on its customer's test clock."""

from datetime import UTC, datetime, timedelta
from functools import partial

from sqlalchemy import ColumnElement, extract, func, select, tuple_

from paykeel.billing.tables import TestClock
from paykeel.customers.payment_methods import emit_event
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import MethodStatus
from paykeel.domain.events import EventType
from paykeel.runtime.clock import now

EXPIRY_BATCH = 100
CLOCK_NOTICES = "test_clock_expiring_cards"

_EXPIRY = (PaymentMethod.exp_year, PaymentMethod.exp_month)
_UNANNOUNCED = (
    select(PaymentMethod)
    .filter_by(status=MethodStatus.READY, active=True, expiry_announced_at=None, deleted_at=None)
    .join(Customer, Customer.id == PaymentMethod.customer_id)
)


async def emit_expiring_cards(unit: UnitOfWork) -> int:
    """Emits an event for a batch of the cards that expire within the notice period. Returns how many."""
    limit = now() + _notice(unit)
    due = _UNANNOUNCED.where(Customer.test_clock_id.is_(None), tuple_(*_EXPIRY) < (limit.year, limit.month))
    batch = await set_aside.sweep(unit, "expiring_cards", due, partial(_announce, unit), limit=EXPIRY_BATCH)
    return len(batch.ids)


async def emit_expiring_on_clocks(unit: UnitOfWork, chosen: ColumnElement[bool]) -> int:
    """Like `emit_expiring_cards`, for the cards of customers with a test clock that match `chosen`."""
    limit = func.timezone("UTC", TestClock.now) + _notice(unit)
    due = _UNANNOUNCED.join(TestClock, TestClock.id == Customer.test_clock_id).where(
        tuple_(*_EXPIRY) < tuple_(extract("year", limit), extract("month", limit))
    )
    batch = await set_aside.sweep(
        unit, CLOCK_NOTICES, due, partial(_announce, unit), limit=EXPIRY_BATCH, within=[chosen]
    )
    return len(batch.ids)


async def next_notice_at(unit: UnitOfWork, test_clock_id: str) -> datetime | None:
    """When the next event is due for a card on this clock, leaving out the cards that are set aside."""
    cards = _UNANNOUNCED.where(
        Customer.test_clock_id == test_clock_id,
        PaymentMethod.exp_year.is_not(None),
        ~set_aside.is_backing_off(CLOCK_NOTICES, PaymentMethod),
    )
    first = await unit.find(cards.with_only_columns(*_EXPIRY).order_by(*_EXPIRY).limit(1))
    if first is None:
        return None
    # A card works until its last month ends.
    year, month = first
    return datetime(year + month // 12, month % 12 + 1, 1, tzinfo=UTC) - _notice(unit)


def _notice(unit: UnitOfWork) -> timedelta:
    return timedelta(seconds=unit.settings.card_expiry_notice)


async def _announce(unit: UnitOfWork, method: PaymentMethod) -> None:
    method.expiry_announced_at = now()
    await emit_event(unit, method, EventType.PAYMENT_METHOD_EXPIRING)
