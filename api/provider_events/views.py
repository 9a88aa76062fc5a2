from datetime import datetime
from typing import Any, Literal

from pydantic import Field

from paykeel.db.views import View
from paykeel.domain.events import InboundStatus


class InboundEvent(View):
    """A provider's webhook."""

    id: str
    object: Literal["inbound_event"] = "inbound_event"
    connector_account_id: str
    provider_event_id: str | None
    type: str
    payload: dict[str, Any] | None
    """The payload, reduced to fields that are known to be safe to store. Null after 90 days."""
    payment_id: str | None
    status: InboundStatus
    tries: int
    error: str | None
    next_try_at: datetime | None = Field(validation_alias="due_at")
    created_at: datetime
    processing_started_at: datetime | None
    """When a worker first started on the event."""
    finished_at: datetime | None
