from datetime import datetime

from sqlalchemy import Identity
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, DueEntity, HasLivemode, Id, MerchantEntity, Row, starts_as
from paykeel.domain.events import DisabledReason, EventType, OutboxStatus
from paykeel.domain.ids import IdKind
from paykeel.domain.progress import WorkflowInput


class Event(HasLivemode, MerchantEntity):
    __tablename__ = "events"
    id_kind = IdKind.EVENT
    noun = "event"

    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    object_id: Mapped[str]
    sequence: Mapped[int]
    position: Mapped[int | None]
    type: Mapped[EventType]
    # The exact bytes that every delivery sends. They are encrypted, since they can hold a client secret.
    sealed_body: Mapped[bytes]


class WebhookEndpoint(MerchantEntity):
    __tablename__ = "webhook_endpoints"
    id_kind = IdKind.WEBHOOK_ENDPOINT
    noun = "webhook endpoint"
    audited = ("url", "event_types", "active", "disabled_reason", "previous_secret_expires_at", "deleted_at")

    url: Mapped[str]
    event_types: Mapped[list[str]]
    sealed_secret: Mapped[bytes]
    sealed_previous_secret: Mapped[bytes | None]
    previous_secret_expires_at: Mapped[datetime | None]
    active: Mapped[bool]
    disabled_reason: Mapped[DisabledReason | None]
    failing_since: Mapped[datetime | None]
    last_failed_at: Mapped[datetime | None]
    last_event_sequence: Mapped[int] = starts_as(int)
    deleted_at: Mapped[datetime | None]


class OutboxEntry(DueEntity):
    __tablename__ = "outbox"
    __table_args__ = ({"schema": "integration"},)
    id_kind = IdKind.OUTBOX_ENTRY
    noun = "outbox entry"

    event_id: Mapped[str] = mapped_column(Id(IdKind.EVENT))
    target: Mapped[str]
    endpoint_id: Mapped[str | None] = mapped_column(Id(IdKind.WEBHOOK_ENDPOINT))
    aggregate_id: Mapped[str]
    # The concurrency key. Entries with the same key share a limit on how many run at once.
    lane: Mapped[str]
    # Drawn under the aggregate's lock, so within an aggregate it is the order of commits.
    position: Mapped[int] = mapped_column(Identity(always=True))
    # The entry is due, but waits for a free slot under its concurrency key.
    waiting: Mapped[bool] = starts_as(bool)
    status: Mapped[OutboxStatus]
    tries: Mapped[int] = starts_as(int)
    # Failures since it was queued or last requeued.
    failures: Mapped[int] = starts_as(int)
    max_failures: Mapped[int]
    last_error: Mapped[str | None]
    finished_at: Mapped[datetime | None]


class OutboxTry(BelongsToMerchant, Row):
    __tablename__ = "outbox_tries"
    __table_args__ = ({"schema": "integration"},)

    entry_id: Mapped[str] = mapped_column(Id(IdKind.OUTBOX_ENTRY), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    http_status: Mapped[int | None]
    error: Mapped[str | None]
    excerpt: Mapped[str | None]
    duration_ms: Mapped[int | None]
    started_at: Mapped[datetime]


def outbox_work(entry: OutboxEntry) -> WorkflowInput:
    return WorkflowInput(
        entry.id, entry.merchant_id, f"Deliver {entry.event_id} to {entry.endpoint_id or entry.target}"
    )
