"""The event feed, oldest first.

Ids and sequences are drawn before the commit, so a reader going by them would pass over a slow writer's
event. Instead a reader gives events their positions, once they are visible: a late commit gets a late one.
"""

from sqlalchemy import func, select, update

from paykeel.domain.errors import InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.store.database import Unit
from paykeel.store.pages import Rows
from paykeel.store.tables.events import Event

_BATCH = 1000


async def read_feed(
    unit: Unit,
    merchant_id: str,
    *,
    cursor: str | None,
    limit: int,
    event_filter: str | None,
    object_id: str | None,
    livemode: bool | None,
) -> Rows[Event]:
    await lock_feed(unit, merchant_id)
    is_behind = await _place_new_events(unit, merchant_id) == _BATCH
    start = await _position_of(unit, merchant_id, cursor) if cursor else 0

    placed = select(Event).where(Event.merchant_id == merchant_id, Event.position > start)
    wanted = placed.filter_by(object_id=object_id) if object_id else placed
    if livemode is not None:
        wanted = wanted.filter_by(livemode=livemode)
    if event_filter:
        wanted = wanted.where(Event.type.in_([each for each in EventType if event_filter in each.filters]))
    events = await unit.all(wanted.order_by(Event.position).limit(limit + 1))
    if len(events) > limit:
        return Rows(events[:limit], events[limit - 1].id)
    if is_behind:
        newest = await unit.all(placed.order_by(Event.position.desc()).limit(1))
        return Rows(events, newest[0].id if newest else cursor)
    return Rows(events, None)


async def lock_feed(unit: Unit, merchant_id: str) -> None:
    await unit.lock_name(f"feed/{merchant_id}")


async def _position_of(unit: Unit, merchant_id: str, event_id: str) -> int:
    try:
        event = await unit.get(Event, event_id, merchant_id=merchant_id)
    except NotFound:
        raise InvalidInput("invalid_field", "The cursor is not one of your events.", field="cursor") from None
    # An id taken from a webhook can be far ahead of anything that the feed has shown.
    while event.position is None:
        await _place_new_events(unit, merchant_id)
        await unit.session.refresh(event)
    return event.position


async def _place_new_events(unit: Unit, merchant_id: str) -> int:
    own = Event.merchant_id == merchant_id
    last = select(func.coalesce(func.max(Event.position), 0)).where(own).scalar_subquery()
    batch = select(Event.id).where(own, Event.position.is_(None)).order_by(Event.id).limit(_BATCH).subquery()
    numbered = select(batch.c.id, func.row_number().over(order_by=batch.c.id).label("number")).subquery()
    placing = update(Event).where(Event.id == numbered.c.id).values(position=last + numbered.c.number)
    placed = await unit.session.scalars(
        placing.returning(Event.id).execution_options(synchronize_session=False)
    )
    return len(placed.all())
