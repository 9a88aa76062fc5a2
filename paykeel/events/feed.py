"""The event feed, oldest first.

Ids are drawn before the commit, so paging by id would skip the event of a slow writer. Instead, a reader
gives each event its position once it is visible: an event that commits late gets a late position.
"""

from dataclasses import replace

from sqlalchemy import (
    ARRAY,
    BigInteger,
    Select,
    Uuid,
    any_,
    bindparam,
    func,
    literal,
    select,
    text,
    union_all,
    update,
)

from paykeel.db.pages import Rows, read_rows
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.ids import key_of
from paykeel.events.tables import Event

_BATCH = 1000
# How many batches one request places while it looks for its cursor.
_MOST_BATCHES = 5


async def read_feed(
    unit: UnitOfWork,
    *,
    cursor: str | None,
    limit: int,
    event_filter: str | None,
    object_id: str | None,
    livemode: bool | None,
) -> Rows[Event]:
    """While many events have no position yet, a page can be short or empty and still have a cursor."""
    await lock_feed(unit, unit.merchant_id)
    # If statistics say that few events are unplaced, PostgreSQL would fetch all of them and sort.
    await unit.session.execute(text("SET LOCAL enable_bitmapscan = off"))
    for _ in range(_MOST_BATCHES):
        placed = await _place_new_events(unit)
        # An id taken from a webhook can be far ahead of anything that the feed has shown.
        if (start := await _position_of(unit, cursor) if cursor else 0) is not None:
            break
    else:
        return Rows([], cursor)

    query = select(Event).where(Event.merchant_id == unit.merchant_id, Event.position > start)
    if livemode is not None:
        query = query.filter_by(livemode=livemode)
    types = [each for each in EventType if event_filter in each.filters]
    if object_id:
        query = query.filter_by(object_id=object_id).where(*([Event.type.in_(types)] if types else []))
    elif 0 < len(types) < len(EventType):
        query = select(Event).where(Event.id.in_(await _first_of_each_type(unit, query, types, limit + 1)))
    page = await read_rows(unit, query.order_by(Event.position), limit)
    if page.next_cursor is None and len(placed) == _BATCH:
        return replace(page, next_cursor=placed[-1])
    return page


async def lock_feed(unit: UnitOfWork, merchant_id: str) -> None:
    await unit.lock_name(f"feed/{merchant_id}")


async def _first_of_each_type(
    unit: UnitOfWork, query: Select[Event], types: list[EventType], count: int
) -> list[str]:
    """The index gives one type's events in order. For several at once, PostgreSQL would read them all."""
    first = query.with_only_columns(Event.id).order_by(Event.position).limit(count)
    return list(await unit.session.scalars(union_all(*(first.where(Event.type == each) for each in types))))


async def _position_of(unit: UnitOfWork, event_id: str) -> int | None:
    """It loads no other column, so that an event which cannot be read still works as a cursor."""
    query = select(Event.position).filter_by(merchant_id=unit.merchant_id, id=event_id)
    found = (await unit.session.execute(query)).first() if Event.id_kind.matches(event_id) else None
    if found is None:
        raise InvalidInput("invalid_field", "The cursor is not one of your events.", field="cursor")
    return found[0]


async def _place_new_events(unit: UnitOfWork) -> list[str]:
    """Returns their ids in order. It uses no join, since stale statistics could make one quadratic."""
    own = Event.merchant_id == unit.merchant_id
    # Only the index of unplaced events has this order. By id alone, PostgreSQL may read the placed ones too.
    unplaced = select(Event.id).where(own, Event.position.is_(None)).order_by(Event.created_at, Event.id)
    if ids := list(await unit.session.scalars(unplaced.limit(_BATCH))):
        last = await unit.session.scalar(select(func.max(Event.position)).where(own)) or 0
        keys = bindparam("keys", [key_of(each) for each in ids], ARRAY(Uuid))
        placing = update(Event).where(Event.id == any_(keys))
        placing = placing.values(position=literal(last, BigInteger) + func.array_position(keys, Event.id))
        await unit.session.execute(placing.execution_options(synchronize_session=False))
    return ids
