from collections.abc import Sequence
from datetime import datetime
from typing import Literal, Self

from pydantic import Field

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import OutboxStatus
from paykeel.events import tables
from paykeel.events.outbox.attempts import tries_of


class DeliveryTry(View):
    number: int
    http_status: int | None
    error: str | None
    """Null if the attempt succeeded, or is still running."""
    excerpt: str | None
    """The first 500 printable characters of the reply."""
    duration_ms: int | None
    started_at: datetime


class Delivery(View):
    """The delivery of one event to one destination."""

    id: str
    event_id: str
    endpoint_id: str | None
    status: OutboxStatus
    """A `failed` delivery will be retried. A `dead_letter` will not, until it is requeued."""
    last_error: str | None
    next_try_at: datetime | None = Field(validation_alias="due_at")
    tries: list[DeliveryTry] = Field(default_factory=list, validation_alias="logged_tries")
    created_at: datetime
    finished_at: datetime | None

    @classmethod
    async def all_of(cls, unit: UnitOfWork, entries: Sequence[tables.OutboxEntry]) -> list[Self]:
        tries = await tries_of(unit, entries)
        views = [cls.model_validate(entry) for entry in entries]
        for view in views:
            view.tries = [DeliveryTry.model_validate(each) for each in tries[view.id]]
        return views

    @classmethod
    async def of(cls, unit: UnitOfWork, entry: tables.OutboxEntry) -> Self:
        return (await cls.all_of(unit, [entry]))[0]


class WebhookDelivery(Delivery):
    object: Literal["webhook_delivery"] = "webhook_delivery"
