import re
from collections.abc import Awaitable, Callable, Sequence
from typing import Annotated, Any, Generic, TypeVar

from pydantic import Field, model_validator
from sqlalchemy import ColumnElement, literal_column

from api.http.auth import Caller
from api.http.fields import Fields, Metadata, Moment
from paykeel.db.pages import Rows, Window, read_page, show_all, show_each
from paykeel.db.rows import Entity, EntityT
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import GenericView, ViewT

ItemT = TypeVar("ItemT")

UnreadableIds = Annotated[
    list[str],
    Field(
        exclude_if=lambda ids: not ids,
        description="Present only if records were left out because Paykeel cannot read them: their ids.",
    ),
]


class Paging(Fields):
    limit: int = Field(20, ge=1, le=100)
    cursor: str | None = Field(None, pattern=r"^[a-z]+_[0-9a-f]{32}$")
    """The `next_cursor` of the previous page."""


class Listing(Paging):
    """Newest first."""

    created_after: Moment | None = None
    """Only records created at or after this time, such as `2027-01-01T00:00:00Z`."""
    created_before: Moment | None = None

    @property
    def window(self) -> Window:
        return Window(self.limit, self.cursor, self.created_after, self.created_before)

    @property
    def filters(self) -> dict[str, Any]:
        """The fields that a subclass adds. Each is named for the column that it must equal."""
        return self.model_dump(exclude=set(Listing.model_fields))

    async def read(
        self, unit: UnitOfWork, entity: type[EntityT], *conditions: ColumnElement[bool], **equal: Any
    ) -> Rows[EntityT]:
        """Read the page. It names the unit's merchant, if there is one, so that the index on it is used."""
        equal = {"merchant_id": unit.scope.merchant_id} | self.filters | equal
        return await read_page(unit, entity, self.window, *conditions, **equal)


class ModeListing(Listing):
    livemode: bool | None = None
    """Only live records, or only test ones. By default, both."""


class SearchListing(Listing):
    """For records that have the merchant's own `reference` and `metadata`."""

    reference: str | None = Field(None, min_length=1, max_length=200)
    """Only records with exactly this reference."""
    metadata: Metadata | None = None
    """Only records with all of these values, each given as `metadata[key]=value`."""

    @model_validator(mode="before")
    @classmethod
    def _gather_metadata(cls, query: dict[str, Any]) -> dict[str, Any]:
        keys = {name: found[1] for name in query if (found := re.fullmatch(r"metadata\[(.*)\]", name, re.S))}
        others = {name: value for name, value in query.items() if name not in keys}
        return ({"metadata": {key: query[name] for name, key in keys.items()}} if keys else {}) | others

    async def read(
        self, unit: UnitOfWork, entity: type[EntityT], *conditions: ColumnElement[bool], **equal: Any
    ) -> Rows[EntityT]:
        if self.metadata:
            column = entity.__table__.c["metadata"]
            # The index leaves out empty metadata, and is used only by a query that does so too.
            conditions += (column.contains(self.metadata), column != literal_column("'{}'"))
        return await super().read(unit, entity, *conditions, **equal, metadata=None)


class Page(GenericView, Generic[ItemT]):
    data: list[ItemT]
    next_cursor: str | None = Field(None, description="Null on the last page.")
    unreadable: UnreadableIds = []


def page_of(rows: Rows[EntityT], view: Callable[[EntityT], ItemT]) -> Page[ItemT]:
    return _page(show_each(rows, view))


async def page_of_all(
    rows: Rows[EntityT], views: Callable[[Sequence[EntityT]], Awaitable[list[ItemT]]]
) -> Page[ItemT]:
    return _page(await show_all(rows, views))


def _page(shown: Rows[ItemT]) -> Page[ItemT]:
    return Page(data=shown.rows, next_cursor=shown.next_cursor, unreadable=shown.unreadable)


async def read_list(
    caller: Caller, entity: type[Entity], query: Listing, view: type[ViewT], *conditions: ColumnElement[bool]
) -> "Page[ViewT]":
    async with caller.transaction() as unit:
        return page_of(await query.read(unit, entity, *conditions), view.model_validate)
