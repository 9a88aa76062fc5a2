from datetime import datetime
from enum import StrEnum
from uuid import UUID

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Environment
from paykeel.store.tables.base import Id, Json, MerchantEntity


class InstallationStatus(StrEnum):
    PENDING = "pending"  # the merchant has yet to approve
    EXCHANGING = "exchanging"  # the credentials are being fetched
    INSTALLED = "installed"
    FAILED = "failed"


class Installation(MerchantEntity):
    __tablename__ = "installations"
    id_kind = IdKind.INSTALLATION
    noun = "installation"
    audited = ("status", "failure", "external_key", "external_id", "connector_account_id", "expires_at")

    connector_account_id: Mapped[str | None] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    connector: Mapped[str]
    environment: Mapped[Environment]
    name: Mapped[str]
    config: Mapped[Json]
    app_secret_ref: Mapped[str]
    app_number: Mapped[int]
    external_key: Mapped[str]
    external_id: Mapped[UUID | None]
    # These four, and the two times after them, are of the latest try.
    status: Mapped[InstallationStatus]
    failure: Mapped[str | None]
    token_hash: Mapped[bytes]
    expires_at: Mapped[datetime]
    exchange_began_at: Mapped[datetime | None]
    health_checked_at: Mapped[datetime | None]
    # They stay in use until a reinstall has fetched new ones.
    sealed_credentials: Mapped[bytes | None]
    installed_at: Mapped[datetime | None]
