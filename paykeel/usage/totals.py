"""A meter's total for one customer. Whole hours come from the roll-ups, and only the rest from events."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from sqlalchemy import (
    ARRAY,
    ColumnElement,
    Numeric,
    Select,
    Text,
    false,
    func,
    literal,
    or_,
    select,
    union_all,
)
from sqlalchemy.dialects.postgresql import aggregate_order_by

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.usage import Aggregation
from paykeel.usage.tables import Meter, UsageEvent, UsageHour

HOUR = timedelta(hours=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

# Its end is excluded.
Span = tuple[datetime, datetime]


async def total_of(unit: UnitOfWork, meter: Meter, customer_id: str, spans: Sequence[Span]) -> Decimal:
    total, _ = _query(meter, customer_id, spans)
    return Decimal(await unit.session.scalar(total) or 0)


async def totals_by(
    unit: UnitOfWork, meter: Meter, customer_id: str, span: Span, step: timedelta
) -> list[tuple[datetime, Decimal]]:
    """Returns the start and total of each hour or day, in UTC, that has events."""
    total, moment = _query(meter, customer_id, [span])
    start = func.date_bin(step, moment, _EPOCH).label("start")
    found = await unit.session.execute(total.add_columns(start).group_by(start).order_by(start))
    return [(start, Decimal(value or 0)) for value, start in found]


def _query(meter: Meter, customer_id: str, spans: Sequence[Span]) -> tuple[Select[Any], ColumnElement[Any]]:
    """Returns the query for the total, and the column of times to group it by."""
    event, hour, own = UsageEvent, UsageHour, {"customer_id": customer_id, "event_name": meter.event_name}
    if meter.aggregation is Aggregation.UNIQUE:
        # Distinct counts cannot be added up, so this reads every event.
        value = func.coalesce(event.value_digest, func.trim_scale(event.value).cast(Text))
        distinct = select(func.count(value.distinct())).select_from(event).filter_by(**own)
        return distinct.where(_within(event.occurred_at, spans)), event.occurred_at.expression

    whole_hours, edges = [], []
    for start, end in spans:
        first, last = start + (_EPOCH - start) % HOUR, end - (end - _EPOCH) % HOUR
        whole_hours.append((first, last))
        edges += [(start, first), (last, end)] if first <= last else [(start, end)]
    rolled_up = select(
        hour.last_at,
        hour.events,
        hour.total,
        hour.highest,
        hour.last_value,
        hour.updated_at,
        literal(0).label("position"),
    )
    single = select(
        event.occurred_at,
        literal(1),
        event.value,
        event.value,
        event.value,
        event.received_at,
        event.position,
    )
    parts = (
        union_all(
            rolled_up.filter_by(**own).where(_within(hour.hour, whole_hours)),
            single.filter_by(**own).where(_within(event.occurred_at, edges)),
        )
        .subquery()
        .c
    )
    latest_first = aggregate_order_by(
        parts.last_value, parts.last_at.desc(), parts.updated_at.desc(), parts.position.desc()
    )
    totals: dict[Aggregation, Any] = {
        Aggregation.SUM: func.sum(parts.total),
        Aggregation.COUNT: func.sum(parts.events),
        Aggregation.MAX: func.max(parts.highest),
        Aggregation.LAST: func.array_agg(latest_first, type_=ARRAY(Numeric))[1],
    }
    return select(totals[meter.aggregation]), parts.last_at


def _within(moment: Any, spans: Sequence[Span]) -> ColumnElement[bool]:
    return or_(false(), *((moment >= start) & (moment < end) for start, end in spans if start < end))
