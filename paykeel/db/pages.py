"""Reading lists. They run from newest to oldest, and a cursor is the last id of the page before.

A row that cannot be read is left out and named, so that it does not hide the rest of its page.
"""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any, Generic, TypeVar

import structlog
from sqlalchemy import ColumnElement, Select, func, select, text, union
from sqlalchemy.exc import DBAPIError

from paykeel.db.rows import Entity, EntityT
from paykeel.db.set_aside import entity_of
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.runtime import metrics

log = structlog.get_logger()

T = TypeVar("T")

# An id holds the time when it was made, and `created_at` is within this of it. `is_backdated` agrees.
_ID_MARGIN = timedelta(seconds=5)
_ID_TIMES = (datetime(2000, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC))


@dataclass(frozen=True)
class Window:
    limit: int
    cursor: str | None = None
    created_after: datetime | None = None
    created_before: datetime | None = None


@dataclass(frozen=True)
class Rows(Generic[T]):
    rows: list[T]
    next_cursor: str | None = None
    # The ids of rows that belong here, and could not be read.
    unreadable: list[str] = field(default_factory=list)


async def read_page(
    unit: UnitOfWork, entity: type[EntityT], window: Window, *conditions: ColumnElement[bool], **equal: Any
) -> Rows[EntityT]:
    """A filter in `equal` whose value is None is not applied."""
    query = select(entity).where(*conditions)
    query = query.filter_by(**{name: value for name, value in equal.items() if value is not None})
    if window.cursor:
        if not entity.id_kind.matches(window.cursor):
            raise InvalidInput("invalid_field", "This is not a `next_cursor` of this list.", field="cursor")
        query = query.where(entity.id < window.cursor)
    if window.created_after or window.created_before:
        query = await _within_times(unit, entity, query, window)
    return await read_rows(unit, query.order_by(entity.id.desc()), window.limit)


async def _within_times(
    unit: UnitOfWork, entity: type[EntityT], query: Select[EntityT], window: Window
) -> Select[EntityT]:
    """Bounds the ids as well as the times, so that an index on the id reads only the rows in question."""
    if window.created_after:
        query = query.where(entity.created_at >= window.created_after)
    if window.created_before:
        query = query.where(entity.created_at < window.created_before)
    by_id = query.where(*ids_made_between(entity, window.created_after, window.created_before))
    if not entity.can_be_backdated:
        return by_id
    # The planner cannot know how few rows are backdated, and would read the table instead of their index.
    await unit.session.execute(text("SET LOCAL enable_seqscan = off"))
    parts = (by_id, query.where(func.is_backdated(entity.id, entity.created_at)))
    newest = (each.with_only_columns(entity.id).order_by(entity.id.desc()) for each in parts)
    ids = await unit.session.scalars(union(*(each.limit(window.limit + 1) for each in newest)))
    return select(entity).where(entity.id.in_(ids.all()))


def ids_made_between(
    entity: type[Entity], after: datetime | None, before: datetime | None
) -> list[ColumnElement[bool]]:
    """Conditions on the id that every row created in this time meets, unless it is backdated."""

    def first_id(moment: datetime, margin: timedelta) -> str:
        return entity.id_kind.first_at(min(max(moment, _ID_TIMES[0]), _ID_TIMES[1]) + margin)

    return [
        *([entity.id >= first_id(after, -_ID_MARGIN)] if after else []),
        *([entity.id < first_id(before, _ID_MARGIN + timedelta(milliseconds=1))] if before else []),
    ]


async def read_rows(unit: UnitOfWork, query: Select[EntityT], limit: int | None = None) -> Rows[EntityT]:
    """Loads the rows at once or, if that fails, one by one. There is a cursor if more follow `limit`."""
    query = query.limit(limit + 1) if limit else query
    unreadable: list[str] = []
    try:
        rows = await unit.all(query)
        ids, rows = [row.id for row in rows], rows[:limit]
    except Exception as error:
        _raise_if_database_error(error)
        entity, rows = entity_of(query), []
        ids = list(await unit.session.scalars(query.with_only_columns(entity.id)))
        for row_id in ids[:limit]:
            with noting_unreadable(row_id, unreadable):
                rows += await unit.all(select(entity).filter_by(id=row_id))
    return Rows(rows, ids[limit - 1] if limit and len(ids) > limit else None, unreadable)


def show_each(page: Rows[EntityT], view: Callable[[EntityT], T]) -> Rows[T]:
    """Turns each row into its view, and lists as unreadable those that fail, as decrypting can."""
    shown, unreadable = [], list(page.unreadable)
    for row in page.rows:
        with noting_unreadable(row.id, unreadable):
            shown.append(view(row))
    return Rows(shown, page.next_cursor, unreadable)


async def show_all(page: Rows[EntityT], views: Callable[[Sequence[EntityT]], Awaitable[list[T]]]) -> Rows[T]:
    """As `show_each`, for views that need further queries. Tries all at once, and then one by one."""
    shown: list[T] = []
    unreadable = list(page.unreadable)
    try:
        shown = await views(page.rows)
    except Exception as error:
        _raise_if_database_error(error)
        for row in page.rows:
            with noting_unreadable(row.id, unreadable):
                shown += await views([row])
    return Rows(shown, page.next_cursor, unreadable)


@contextmanager
def noting_unreadable(row_id: str, unreadable: list[str]) -> Iterator[None]:
    """If the block fails, adds the id to `unreadable` instead of raising."""
    try:
        yield
    except Exception as error:
        _raise_if_database_error(error)
        log.exception("row cannot be read", row_id=row_id)
        metrics.UNREADABLE_ROWS.inc()
        unreadable.append(row_id)


def _raise_if_database_error(error: Exception) -> None:
    """Re-raises a database error, since no row caused it and the transaction cannot continue."""
    if isinstance(error, (DBAPIError, *UNAVAILABLE)):
        raise error
