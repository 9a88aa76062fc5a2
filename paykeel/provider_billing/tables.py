from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import BelongsToMerchant, Id, Row
from paykeel.domain.ids import IdKind


class SyncState(BelongsToMerchant, Row):
    """How far Paykeel has come with a provider's subscription. Whoever changes it holds that one's lock."""

    __tablename__ = "subscription_mirrors"

    merchant_id: Mapped[str] = mapped_column(Id(IdKind.MERCHANT), primary_key=True)
    subscription_id: Mapped[str] = mapped_column(Id(IdKind.SUBSCRIPTION), primary_key=True)
    sealed_request: Mapped[bytes | None]
    # Raising it by one is the claim on that send.
    sends: Mapped[int]
    # Since then, the provider may have a subscription that Paykeel has not heard of.
    doubted_since: Mapped[datetime | None]
    # Since then, a cancel or a change of `cancel_at_period_end` has been waiting for the provider to agree.
    asked_at: Mapped[datetime | None]
    # The provider has said that it is over.
    has_ended: Mapped[bool]
    # Something happened after the present step began.
    is_cued: Mapped[bool]
    # The time of the last reading that was applied.
    as_of: Mapped[datetime | None]
    # Steps in a row that did not get what they were after, and why the last did not.
    failures: Mapped[int]
    last_error: Mapped[str | None]
