from datetime import datetime
from typing import Generic, Literal, TypeVar

from pydantic import Field

from paykeel.db.views import GenericView, View
from paykeel.domain.events import DisabledReason, EventType

DataT = TypeVar("DataT")


class WebhookEndpoint(View):
    id: str
    object: Literal["webhook_endpoint"] = "webhook_endpoint"
    url: str
    event_types: list[str]
    active: bool
    disabled_reason: DisabledReason | None
    """`requested` by you, `gone` after a 410, or `failing` for five days."""
    failing_since: datetime | None
    previous_secret_expires_at: datetime | None
    """Until then, deliveries are signed with the previous secret as well."""
    created_at: datetime


class Event(GenericView, Generic[DataT]):
    """The body of a webhook, and an item of the feed."""

    id: str
    type: EventType
    livemode: bool = Field(description="That of its object. If that has none, whether the merchant is live.")
    timestamp: datetime
    sequence: int = Field(
        description="Counts up for each object. Deliveries can arrive in any order: keep the highest."
    )
    data: DataT
