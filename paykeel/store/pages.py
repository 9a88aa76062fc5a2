"""Lists run from newest to oldest, and a cursor is the last id of the page before."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Generic

from sqlalchemy import ColumnElement, select

from paykeel.domain.errors import InvalidInput
from paykeel.store.database import EntityT, Unit


@dataclass(frozen=True)
class Window:
    limit: int
    cursor: str | None = None
    created_after: datetime | None = None
    created_before: datetime | None = None


@dataclass(frozen=True)
class Rows(Generic[EntityT]):
    rows: list[EntityT]
    next_cursor: str | None


async def read_page(
    unit: Unit, entity: type[EntityT], window: Window, *conditions: ColumnElement[bool], **equal: Any
) -> Rows[EntityT]:
    """A filter in `equal` whose value is None is not applied."""
    query = select(entity).where(*conditions)
    query = query.filter_by(**{name: value for name, value in equal.items() if value is not None})
    if window.cursor:
        if not entity.id_kind.matches(window.cursor):
            raise InvalidInput("invalid_field", "This is not a `next_cursor` of this list.", field="cursor")
        query = query.where(entity.id < window.cursor)
    if window.created_after:
        query = query.where(entity.created_at >= window.created_after)
    if window.created_before:
        query = query.where(entity.created_at < window.created_before)
    rows = await unit.all(query.order_by(entity.id.desc()).limit(window.limit + 1))
    page = rows[: window.limit]
    return Rows(page, page[-1].id if len(rows) > window.limit else None)
