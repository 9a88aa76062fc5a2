from datetime import datetime

from sqlalchemy import func
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, Id, Json, Row, starts_as
from paykeel.domain.events import InboundStatus
from paykeel.domain.ids import IdKind
from paykeel.domain.progress import WorkflowInput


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
    # The provider's id of the event's payment, while Paykeel does not know that payment yet.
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


def inbound_work(event: InboundEvent) -> WorkflowInput:
    return WorkflowInput(event.id, event.merchant_id, f"Provider event for {event.connector_account_id}")
