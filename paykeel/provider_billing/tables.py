from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, Id, Row
from paykeel.domain.ids import IdKind


class SyncState(BelongsToMerchant, Row):
    """Sync state of a provider-billed subscription. Change it only while holding the subscription's lock."""

    __tablename__ = "subscription_mirrors"

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT), primary_key=True)
    subscription_id: Mapped[str] = mapped_column(Id(IdKind.SUBSCRIPTION), primary_key=True)
    sealed_request: Mapped[bytes | None]
    # The number of create requests claimed. Incrementing it claims the next send.
    sends: Mapped[int]
    # Set while a create request's outcome is unknown, so that the subscription may exist at the provider.
    doubted_since: Mapped[datetime | None]
    # Set while a cancel, or a change of `cancel_at_period_end`, awaits the provider's confirmation.
    asked_at: Mapped[datetime | None]
    # The provider has reported the subscription as ended.
    has_ended: Mapped[bool]
    # Another sync was requested after the current step began.
    is_sync_requested: Mapped[bool] = mapped_column("is_cued")
    # The time of the last snapshot that was applied.
    as_of: Mapped[datetime | None]
    # The number of consecutive failed steps, and the last one's error.
    failures: Mapped[int]
    last_error: Mapped[str | None]
