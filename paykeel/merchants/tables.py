from datetime import datetime
from enum import StrEnum
from uuid import UUID

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.connectors.registry import SERVICES, AnyConnector
from paykeel.db.rows import Entity, Id, Json, MerchantEntity, Row, starts_as
from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Environment, LateMoneyPolicy, Mode, Scope
from paykeel.runtime.clock import now


class Merchant(Entity):
    __tablename__ = "merchants"
    id_kind = IdKind.MERCHANT
    noun = "merchant"
    audited = (
        *("name", "mode", "late_money", "routing"),
        *("time_zone", "locale", "dunning", "checkout", "send_email", "seller", "logo_sha256"),
        "automatic_tax",
    )

    name: Mapped[str]
    mode: Mapped[Mode | None]
    # Its mode is `live`, or it has ever had a production account. A trigger sets it for that account.
    livemode: Mapped[bool] = starts_as(bool)
    late_money: Mapped[LateMoneyPolicy]
    routing: Mapped[Json] = starts_as(dict)
    time_zone: Mapped[str] = starts_as(lambda: "UTC")
    locale: Mapped[str] = starts_as(lambda: "en_US")
    dunning: Mapped[Json] = starts_as(dict)
    checkout: Mapped[Json] = starts_as(dict)
    send_email: Mapped[bool] = starts_as(lambda: True)
    # The fields of `paykeel.domain.parties.Seller`.
    seller: Mapped[Json] = starts_as(dict)
    # The fields of `paykeel.domain.tax.AutomaticTax`.
    automatic_tax: Mapped[Json] = starts_as(dict)
    # A PNG. It is not loaded with the row, since only documents need it.
    logo: Mapped[bytes | None] = mapped_column(deferred=True)
    logo_sha256: Mapped[str | None]


class ApiKey(MerchantEntity):
    __tablename__ = "api_keys"
    id_kind = IdKind.API_KEY
    noun = "API key"
    audited = ("name", "scope", "last_four", "revoked_at")

    name: Mapped[str | None]
    scope: Mapped[Scope]
    key_hash: Mapped[bytes]
    last_four: Mapped[str]
    revoked_at: Mapped[datetime | None]


class ConnectorAccount(MerchantEntity):
    __tablename__ = "connector_accounts"
    id_kind = IdKind.CONNECTOR_ACCOUNT
    noun = "connector account"
    audited = (
        "connector",
        "environment",
        "name",
        "config",
        "secret_ref",
        "active",
        "webhook_allowed_ips",
        "webhook_rate_limit",
        "events_paused",
        "deleted_at",
    )

    connector: Mapped[str]
    environment: Mapped[Environment]
    name: Mapped[str]
    config: Mapped[Json]
    secret_ref: Mapped[str]
    active: Mapped[bool]
    # Networks that the provider's webhooks may come from. Empty allows any.
    webhook_allowed_ips: Mapped[list[str]]
    webhook_rate_limit: Mapped[int]
    events_paused: Mapped[bool] = starts_as(bool)
    # When the last complete reconciliation began. The next one starts from here.
    reconciled_until: Mapped[datetime | None]
    failures_in_a_row: Mapped[int] = starts_as(int)
    breaker_open_until: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]
    # Its credentials are gone. The row stays, because payments refer to it.
    purged_at: Mapped[datetime | None]

    @property
    def livemode(self) -> bool:
        return self.environment is Environment.PRODUCTION

    @property
    def is_failing(self) -> bool:
        return self.breaker_open_until is not None and self.breaker_open_until > now()


class ProviderUsage(Row):
    """How many calls an account has made in the present window of one quota."""

    __tablename__ = "provider_usage"

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT), primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    window_start: Mapped[datetime]
    calls: Mapped[int]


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
    # These four columns, and the two times after them, describe the latest attempt to install.
    status: Mapped[InstallationStatus]
    failure: Mapped[str | None]
    token_hash: Mapped[bytes]
    expires_at: Mapped[datetime]
    exchange_began_at: Mapped[datetime | None]
    health_checked_at: Mapped[datetime | None]
    # They stay in use until a reinstall has fetched new ones.
    sealed_credentials: Mapped[bytes | None]
    installed_at: Mapped[datetime | None]


def connector_of(account: ConnectorAccount) -> AnyConnector:
    return SERVICES[account.connector](account.config)
