from datetime import datetime

from sqlalchemy import Identity, func
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.domain.events import DisabledReason, EventType, InboundStatus, OutboxStatus
from paykeel.domain.ids import IdKind
from paykeel.store.tables.base import DueEntity, HasLivemode, Id, Json, MerchantEntity, Row, starts_as


class Event(HasLivemode, MerchantEntity):
    __tablename__ = "events"
    id_kind = IdKind.EVENT
    noun = "event"

    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    object_id: Mapped[str]
    sequence: Mapped[int]
    position: Mapped[int | None]
    type: Mapped[EventType]
    # The very bytes that every delivery sends. They can hold a client secret.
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
    # Entries in one lane share a limit on how many run at once.
    lane: Mapped[str]
    # Drawn under the aggregate's lock, so within an aggregate it is the order of commits.
    position: Mapped[int] = mapped_column(Identity(always=True))
    # Due, but held until an entry ahead of it in the lane is done.
    waiting: Mapped[bool] = starts_as(bool)
    status: Mapped[OutboxStatus]
    tries: Mapped[int] = starts_as(int)
    # Since it was queued or last requeued.
    failures: Mapped[int] = starts_as(int)
    max_failures: Mapped[int]
    last_error: Mapped[str | None]
    finished_at: Mapped[datetime | None]


class OutboxTry(Row):
    __tablename__ = "outbox_tries"
    __table_args__ = ({"schema": "integration"},)

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT))
    entry_id: Mapped[str] = mapped_column(Id(IdKind.OUTBOX_ENTRY), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    http_status: Mapped[int | None]
    error: Mapped[str | None]
    excerpt: Mapped[str | None]
    duration_ms: Mapped[int | None]
    started_at: Mapped[datetime]


class InboundEvent(DueEntity):
    __tablename__ = "inbound_events"
    __table_args__ = ({"schema": "integration"},)
    id_kind = IdKind.INBOUND_EVENT
    noun = "inbound event"

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    provider_event_id: Mapped[str | None]
    type: Mapped[str]
    payload: Mapped[Json | None]
    # Kept only until the event is applied.
    sealed_personal: Mapped[bytes | None]
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    # The provider's id of a payment that it is about, and that Paykeel does not know yet.
    awaited_reference: Mapped[str | None]
    status: Mapped[InboundStatus]
    tries: Mapped[int] = starts_as(int)
    error: Mapped[str | None]
    processing_started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]


class InboundEventKey(Row):
    __tablename__ = "inbound_event_keys"
    __table_args__ = ({"schema": "integration"},)

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT), primary_key=True)
    event_id_hash: Mapped[bytes] = mapped_column(primary_key=True)
    created_at: Mapped[datetime] = mapped_column(server_default=func.now())
