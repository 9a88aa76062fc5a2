"""Stores a batch of usage events, all or none, with their hourly roll-ups in the same statement."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NotRequired

from pydantic_core import to_json
from sqlalchemy import select, text
from typing_extensions import TypedDict

from paykeel.billing.tables import TestClock
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.ids import IdKind, key_of
from paykeel.domain.usage import MAX_CLOCK_SKEW, MAX_EVENT_AGE
from paykeel.runtime.clock import now
from paykeel.usage.tables import Meter

_NUMBER = re.compile(r"[0-9]{1,15}(\.[0-9]{1,12})?")
_BATCH = """SELECT (e->>0) COLLATE "C" AS id, CAST(e->>1 AS uuid) AS customer_id, e->>2 AS event_name,
        CAST(e->>3 AS numeric) AS value, e->>4 AS value_digest, CAST(e->>5 AS timestamptz) AS occurred_at,
        CAST(e->>6 AS boolean) AS has_timestamp, place - 1 AS position
    FROM jsonb_array_elements(CAST(:events AS jsonb)) WITH ORDINALITY AS batch (e, place)"""
# Both inserts go in the order of their keys, so that batches which overlap cannot deadlock.
_STORE = text(f"""
    WITH stored AS (
        INSERT INTO usage_events (
            merchant_id, id, customer_id, event_name, value, value_digest, occurred_at, received_at, position)
        SELECT :merchant, id, customer_id, event_name, value, value_digest, occurred_at, now(), position
        FROM ({_BATCH}) AS batch ORDER BY id, position
        ON CONFLICT DO NOTHING RETURNING customer_id, event_name, value, occurred_at, position
    ), rolled_up AS (
        INSERT INTO usage_hours AS h (
            merchant_id, customer_id, event_name, hour,
            events, total, highest, last_value, last_at, updated_at)
        SELECT :merchant, customer_id, event_name, date_bin('1 hour', occurred_at, 'epoch'),
            count(*), sum(value), max(value), (array_agg(value ORDER BY occurred_at DESC, position DESC))[1],
            max(occurred_at), now()
        FROM stored GROUP BY 2, 3, 4 ORDER BY 2, 3, 4
        ON CONFLICT (customer_id, event_name, hour) DO UPDATE SET
            events = h.events + excluded.events,
            total = coalesce(h.total + excluded.total, h.total, excluded.total),
            highest = greatest(h.highest, excluded.highest),
            last_value = CASE WHEN excluded.last_at < h.last_at THEN h.last_value
                ELSE excluded.last_value END,
            last_at = greatest(h.last_at, excluded.last_at),
            updated_at = now()
    )
    SELECT count(*) FROM stored""")
_COMPARE = text(f"""
    SELECT batch.position, kept.received_at = now() AS is_new,
        (kept.customer_id, kept.event_name, kept.value, kept.value_digest)
            IS DISTINCT FROM (batch.customer_id, batch.event_name, batch.value, batch.value_digest)
        OR (has_timestamp AND kept.occurred_at <> batch.occurred_at) AS differs
    FROM ({_BATCH}) AS batch JOIN usage_events kept ON kept.merchant_id = :merchant AND kept.id = batch.id
    ORDER BY batch.position""")


class NewEvent(TypedDict):
    id: str
    customer_id: str
    event_name: str
    value: NotRequired[Any]
    timestamp: NotRequired[datetime | None]


async def store_events(unit: UnitOfWork, events: Sequence[NewEvent]) -> int:
    """Returns how many were new. An id that is stored already must come with the same content."""
    times = await _present_times(unit, {event["customer_id"] for event in events})
    needs_number: dict[str, bool] = {}
    named = select(Meter).filter_by(merchant_id=unit.merchant_id)
    for meter in await unit.all(named.where(Meter.event_name.in_({event["event_name"] for event in events}))):
        needs_number[meter.event_name] = needs_number.get(meter.event_name) or meter.aggregation.needs_numbers

    rows, untimely = [], set()
    for index, event in enumerate(events):
        present, name = times.get(event["customer_id"]), event["event_name"]
        if present is None:
            raise NotFound(Customer.noun, field=f"events.{index}.customer_id")
        if name not in needs_number:
            raise NotFound("meter for this event name", field=f"events.{index}.event_name")
        timestamp = event.get("timestamp")
        if timestamp and not -MAX_EVENT_AGE <= timestamp - present <= MAX_CLOCK_SKEW:
            untimely.add(index)
        value = _read_value(unit, event.get("value"), index, needs_number=needs_number[name])
        customer_key = event["customer_id"].partition("_")[2]
        rows.append((event["id"], customer_key, name, *value, timestamp or present, timestamp is not None))

    batch = {"merchant": key_of(unit.merchant_id), "events": to_json(rows).decode()}
    stored: int = (await unit.session.execute(_STORE, batch)).scalar_one()
    # An old event that is only being sent again is no error, so its age is judged after the insert.
    for index, is_new, differs in (
        await unit.session.execute(_COMPARE, batch) if untimely or stored < len(rows) else ()
    ):
        if differs:
            raise Conflict("id_in_use", "Another event has this id.", field=f"events.{index}.id")
        if is_new and index in untimely:
            days = MAX_EVENT_AGE.days
            message = f"This can be {days} days before the customer's time at most, and 5 minutes after."
            raise InvalidInput("timestamp_out_of_range", message, field=f"events.{index}.timestamp")
    return stored


def _read_value(
    unit: UnitOfWork, value: object, index: int, *, needs_number: bool
) -> tuple[str | None, str | None]:
    """Returns the value as a number, or else its digest."""
    is_text = type(value) in (int, str)
    if is_text and _NUMBER.fullmatch(str(value)):
        return str(value), None
    if needs_number or not (is_text or value is None):
        message = "This must be a number that is not negative: an integer, or a decimal in a string."
        code = "missing_field" if value is None else "invalid_field"
        raise InvalidInput(code, message, field=f"events.{index}.value")
    if value is None:
        return None, None
    return None, hashlib.sha256(f"{unit.merchant_id}/{value}".encode()).hexdigest()[:32]


async def _present_times(unit: UnitOfWork, customer_ids: set[str]) -> dict[str, datetime]:
    """Returns the present time of each customer who exists: their test clock's, if they have one."""
    customers = select(Customer.id, TestClock.now).outerjoin(
        TestClock, TestClock.id == Customer.test_clock_id
    )
    known = customers.where(
        Customer.id.in_(list(filter(IdKind.CUSTOMER.matches, customer_ids))), Customer.deleted_at.is_(None)
    )
    moment = now()
    return {customer_id: on_clock or moment for customer_id, on_clock in await unit.session.execute(known)}
