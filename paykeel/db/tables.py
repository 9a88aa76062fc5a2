"""What is remembered of who asked for what."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.domain.ids import IdKind
from paykeel.store.tables.base import Entity, Id, Json, Row


class IdempotencyKey(Row):
    __tablename__ = "idempotency_keys"

    owner: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_hash: Mapped[bytes]
    object_id: Mapped[str | None]
    sealed_reply: Mapped[bytes | None]
    created_at: Mapped[datetime]


class RecoveredRequest(Row):
    """A keyed request that a restored database had forgotten, and what it had made."""

    __tablename__ = "recovered_requests"

    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    object_id: Mapped[str]
    created_at: Mapped[datetime]


class ConsoleSession(Row):
    __tablename__ = "console_sessions"

    token_hash: Mapped[bytes] = mapped_column(primary_key=True)
    operator: Mapped[str]
    expires_at: Mapped[datetime]


class AuditEntry(Entity):
    __tablename__ = "audit_log"
    id_kind = IdKind.AUDIT_ENTRY
    noun = "audit entry"

    merchant_id: Mapped[str | None] = mapped_column(Id(IdKind.MERCHANT))
    actor: Mapped[str]
    action: Mapped[str]
    entity_id: Mapped[str]
    before: Mapped[Json | None]
    after: Mapped[Json]
    ip: Mapped[str | None]
    user_agent: Mapped[str | None]
    request_id: Mapped[str | None]
    # SQLAlchemy reserves the name `metadata`.
    context: Mapped[Json] = mapped_column(name="metadata")
