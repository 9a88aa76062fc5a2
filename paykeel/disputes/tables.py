import mimetypes
from datetime import date, datetime

from sqlalchemy import ColumnElement
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, HasLivemode, Id, Json, MerchantEntity, starts_as
from paykeel.domain.disputes import DisputeStatus, EvidenceKind, ResponseStatus, ResponseType
from paykeel.domain.ids import IdKind


class Dispute(HasLivemode, DueEntity):
    """Change a dispute only while holding its payment's lock."""

    __tablename__ = "disputes"
    id_kind = IdKind.DISPUTE
    noun = "dispute"
    personal = ("response_notes", "internal_notes")
    audited = (
        *("status", "payment_id", "case_number", "amount", "currency", "respond_by"),
        *("response_type", "response_status", "recorded_outcome", "deleted_at", *personal),
    )

    payment_id: Mapped[str] = mapped_column(Id(IdKind.PAYMENT))
    # Copied from the payment.
    customer_id: Mapped[str | None] = mapped_column(Id(IdKind.CUSTOMER))
    # The disputed charge or authorization, and the reversal that records the lost money.
    transaction_id: Mapped[str] = mapped_column(Id(IdKind.TRANSACTION))
    reversal_id: Mapped[str | None] = mapped_column(Id(IdKind.TRANSACTION))
    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    case_number: Mapped[str]
    # Derived from the provider's status, the response, and any outcome that the merchant recorded.
    status: Mapped[DisputeStatus]
    reported_status: Mapped[DisputeStatus]
    recorded_outcome: Mapped[DisputeStatus | None]
    provider_status: Mapped[str]
    phase: Mapped[str | None]
    amount: Mapped[int]
    currency: Mapped[str]
    reason_code: Mapped[str | None]
    reason_text: Mapped[str | None]
    allows_refund: Mapped[bool]
    original: Mapped[Json]
    response_notes: Mapped[str | None]
    internal_notes: Mapped[str | None]
    response_type: Mapped[ResponseType | None]
    response_status: Mapped[ResponseStatus | None]
    response_error: Mapped[str | None]
    # The id of the API request that gave the response.
    request_id: Mapped[str | None]
    # The number of consecutive failed reads or sends.
    failures: Mapped[int] = starts_as(int)
    last_event_sequence: Mapped[int] = starts_as(int)
    next_read_at: Mapped[datetime | None]
    # When the last applied read began, and when an update last requested another read.
    read_at: Mapped[datetime | None]
    read_requested_at: Mapped[datetime | None] = mapped_column("cued_at")
    reminded_at: Mapped[datetime | None]
    opened_at: Mapped[datetime]
    chargeback_date: Mapped[date | None]
    respond_by: Mapped[datetime | None]
    response_tried_at: Mapped[datetime | None]
    responded_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]
    purged_at: Mapped[datetime | None]

    @hybrid_property
    def is_deleted(self) -> bool:
        """After a restore, `deleted_at` can be set before the provider reports the dispute closed again."""
        return self.deleted_at is not None and self.closed_at is not None

    @is_deleted.inplace.expression
    @classmethod
    def _is_deleted(cls) -> ColumnElement[bool]:
        return cls.deleted_at.is_not(None) & cls.closed_at.is_not(None)

    @property
    def is_answered(self) -> bool:
        return self.response_status in (ResponseStatus.SENT, ResponseStatus.RECORDED)

    @property
    def is_being_answered(self) -> bool:
        return self.response_status is ResponseStatus.SENDING

    @property
    def event_fields(self) -> tuple[object, ...]:
        """The fields whose change emits an event."""
        return self.status, self.phase, self.amount, self.currency, self.respond_by, self.response_status

    @property
    def status_now(self) -> DisputeStatus:
        """The derived status. Once the provider has closed the dispute, the provider's status wins."""
        is_conceded = self.is_answered and self.response_type is ResponseType.ACCEPT
        status = self.reported_status
        if not status.is_closed:
            if self.recorded_outcome:
                return self.recorded_outcome
            status = DisputeStatus.RESPONDED if self.is_answered else status
        return DisputeStatus.ACCEPTED if is_conceded and status is not DisputeStatus.WON else status


class EvidenceFile(MerchantEntity):
    """The uploaded file name is not stored, since it can contain the buyer's name."""

    __tablename__ = "evidence_files"
    id_kind = IdKind.EVIDENCE
    noun = "evidence file"
    audited = ("dispute_id", "kind", "media_type", "size")

    dispute_id: Mapped[str] = mapped_column(Id(IdKind.DISPUTE))
    kind: Mapped[EvidenceKind]
    media_type: Mapped[str]
    size: Mapped[int]
    provider_reference: Mapped[str | None]

    @property
    def file_name(self) -> str:
        """The name used for provider uploads and for downloads."""
        return f"{self.kind}{mimetypes.guess_extension(self.media_type)}"

    @property
    def path(self) -> str:
        return f"{evidence_folder(self.dispute_id)}/{self.id}"


def evidence_folder(dispute_id: str) -> str:
    return f"evidence/{dispute_id}"
