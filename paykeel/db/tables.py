"""Tables that every feature uses: idempotency keys, the audit log, the restore journal and set-aside rows."""

from datetime import datetime
from uuid import UUID

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, Entity, Id, Json, MerchantEntity, Row
from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.domain.progress import WorkflowInput


class IdempotencyKey(Row):
    __tablename__ = "idempotency_keys"

    owner: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_hash: Mapped[bytes]
    object_id: Mapped[str | None]
    sealed_reply: Mapped[bytes | None]
    created_at: Mapped[datetime]


class RecoveredRequest(Row):
    """A keyed request that was lost in a restore, and the object that reconciliation recovered for it."""

    __tablename__ = "recovered_requests"

    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    object_id: Mapped[str]
    created_at: Mapped[datetime]


class AuditEntry(BelongsToMerchant, Entity):
    __tablename__ = "audit_log"
    id_kind = IdKind.AUDIT_ENTRY
    noun = "audit entry"

    merchant_id: Mapped[str | None] = mapped_column(Id(IdKind.MERCHANT))  # type: ignore[assignment]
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


class JournalEntry(MerchantEntity):
    __tablename__ = "journal_entries"
    id_kind = IdKind.JOURNAL_ENTRY
    noun = "journal entry"

    action: Mapped[Instruction]
    object_id: Mapped[str]
    # Only ids, times and flags. An erasure cannot reach the file.
    details: Mapped[Json]
    # Its file has been written.
    is_stored: Mapped[bool]
    # False for one that a restore has read from the storage and has yet to replay.
    is_applied: Mapped[bool]


class SetAsideRow(Row):
    """A row that a job has failed on. It holds ids and an error's class name, and nothing personal."""

    __tablename__ = "set_aside_rows"

    job: Mapped[str] = mapped_column(primary_key=True)
    row_id: Mapped[str] = mapped_column(primary_key=True)
    # The uuid in `row_id`, if that is one of our ids, to compare with a table's primary key.
    row_key: Mapped[UUID | None]
    error: Mapped[str]
    failures: Mapped[int]
    created_at: Mapped[datetime]
    failed_at: Mapped[datetime]
    retry_at: Mapped[datetime]
    # For an activity: with no new failure by then, its workflow is gone and the entry no longer counts.
    expires_at: Mapped[datetime | None]


class Restore(Entity):
    __tablename__ = "restores"
    id_kind = IdKind.RESTORE
    noun = "restore"

    due_at: Mapped[datetime | None]
    journal_read_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    released_by: Mapped[str | None]


def restore_work(restore: Restore) -> WorkflowInput:
    return WorkflowInput(restore.id, None, "Hold all sending until every account is reconciled")
