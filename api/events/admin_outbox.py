from collections.abc import Sequence
from functools import partial
from typing import Annotated, Literal, Self

from fastapi import APIRouter, Query, Response
from pydantic import Field, computed_field
from sqlalchemy import Text, cast, select

from api.events.views import Delivery
from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import MerchantId, NoFields
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, page_of_all
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import OutboxStatus
from paykeel.domain.ids import type_of
from paykeel.events import tables
from paykeel.events.outbox.requeue import discard_entry, requeue_entry

router = APIRouter(prefix="/admin/outbox", tags=["Admin: outbox"], route_class=JsonRoute)


class OutboxEntry(Delivery):
    object: Literal["outbox_entry"] = "outbox_entry"
    merchant_id: str
    target: str
    event_type: str = ""
    aggregate_id: str
    max_tries: int = Field(validation_alias="max_failures")
    """After this many failed attempts the entry is a dead letter. A requeue resets the count."""
    waiting: bool
    """The entry is due, but waits for an earlier entry."""

    @computed_field(description="Such as `payment` or `customer`.")  # type: ignore[prop-decorator]
    @property
    def aggregate_type(self) -> str | None:
        return type_of(self.aggregate_id)

    @classmethod
    async def all_of(cls, unit: UnitOfWork, entries: Sequence[tables.OutboxEntry]) -> list[Self]:
        views, event = await super().all_of(unit, entries), tables.Event
        # As text, so that a type which this version does not know can be shown too.
        query = select(event.id, cast(event.type, Text)).where(
            event.id.in_([each.event_id for each in views])
        )
        types = dict((await unit.session.execute(query)).all())
        for view in views:
            view.event_type = types[view.event_id]
        return views


class OutboxListing(Listing):
    status: OutboxStatus | None = None
    merchant_id: MerchantId | None = None
    target: str | None = None
    aggregate_id: str | None = None


@router.get("")
async def list_outbox_entries(
    operator: Operator, query: Annotated[OutboxListing, Query()]
) -> Page[OutboxEntry]:
    async with operator.transaction() as unit:
        page = await query.read(unit, tables.OutboxEntry)
        return await page_of_all(page, partial(OutboxEntry.all_of, unit))


@router.get("/{entry_id}")
async def get_outbox_entry(operator: Operator, entry_id: str) -> OutboxEntry:
    async with operator.transaction() as unit:
        return await OutboxEntry.of(unit, await unit.get(tables.OutboxEntry, entry_id))


@router.post("/{entry_id}/requeue", response_model=OutboxEntry)
async def requeue_outbox_entry(
    operator: Operator, post: PostDep, entry_id: str, body: NoFields = NoFields()
) -> Response:
    """Attempts the entry now, with a full set of retries."""

    async def change(unit: UnitOfWork) -> OutboxEntry:
        return await OutboxEntry.of(unit, await requeue_entry(unit, entry_id))

    return await post.once(operator, body, change)


@router.post("/{entry_id}/discard", response_model=OutboxEntry)
async def discard_outbox_entry(
    operator: Operator, post: PostDep, entry_id: str, body: NoFields = NoFields()
) -> Response:
    """Discards a dead letter permanently, so that the entries waiting behind it can run."""

    async def change(unit: UnitOfWork) -> OutboxEntry:
        return await OutboxEntry.of(unit, await discard_entry(unit, entry_id))

    return await post.once(operator, body, change)
