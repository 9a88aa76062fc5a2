from datetime import datetime

from sqlalchemy.orm import Mapped

from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Environment, LateMoneyPolicy, Scope
from paykeel.store.tables.base import Entity, Json, MerchantEntity, starts_as


class Merchant(Entity):
    __tablename__ = "merchants"
    id_kind = IdKind.MERCHANT
    noun = "merchant"
    audited = ("name", "late_money")

    name: Mapped[str]
    late_money: Mapped[LateMoneyPolicy]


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
    # The watermark: when the last whole reconciliation began.
    reconciled_until: Mapped[datetime | None]
