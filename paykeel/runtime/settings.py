"""Every setting, read from `PAYKEEL_*` variables. Times are in seconds."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    BeforeValidator,
    Field,
    HttpUrl,
    IPvAnyNetwork,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from paykeel.domain.errors import Failure
from paykeel.runtime.smtp import Server, ascii_address

PREFIX = "PAYKEEL_"
_CLI_ONLY_SETTINGS = ("api_url", "data_dir", "operator")

# In rising order: a provider call times out before its activity, and the activity before worker shutdown.
MAX_PROVIDER_TIMEOUT = 60
ACTIVITY_TIMEOUT = 100
SHUTDOWN_GRACE = 110

MINUTE, HOUR, DAY = 60, 3600, 86400

DEFAULT_STORAGE = "paykeel-files"


def _split_commas(value: Any) -> Any:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else value


Seconds = Annotated[float, Field(gt=0, le=3660 * DAY)]
Retention = Annotated[float, Field(gt=0, le=50 * 366 * DAY)]
Schedule = Annotated[tuple[Seconds, ...], NoDecode, BeforeValidator(_split_commas), Field(min_length=1)]
Networks = Annotated[tuple[IPvAnyNetwork, ...], NoDecode, BeforeValidator(_split_commas)]
Folders = Annotated[tuple[Path, ...], NoDecode, BeforeValidator(_split_commas)]
Key = Annotated[SecretStr, Field(min_length=32)]


class DatabaseSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, use_attribute_docstrings=True)

    database_url: SecretStr
    """PostgreSQL 15 or later, as `postgresql://user:password@host/database`."""

    @field_validator("database_url")
    @classmethod
    def _is_postgresql(cls, url: SecretStr) -> SecretStr:
        if url.get_secret_value().partition("://")[0] not in ("postgresql", "postgres", "postgresql+psycopg"):
            raise ValueError("it must start with postgresql://")
        return url


class Settings(DatabaseSettings):
    encryption_keys: Annotated[tuple[Key, ...], NoDecode, BeforeValidator(_split_commas), Field(min_length=1)]
    """The key ring: random strings of 32 characters or more. The first encrypts; all of them decrypt."""

    admin_key: Key | None = None
    """The bearer key for `/admin`, 32 characters or more. Without one, `/admin` refuses everybody."""

    public_url: HttpUrl | None = None
    """Where browsers and providers reach the API. Hosted pages, callbacks and installations need it."""

    sandbox_url: HttpUrl | None = None
    """Set by `dev`. For an account at the sandbox, a hosted page shows the sandbox's card form."""

    temporal_ui_url: HttpUrl | None = None
    """For the console's links: your namespace in the Temporal UI, as `https://host/namespaces/default`."""

    console_session_lifetime: Seconds = 8 * 3600
    """How long an operator stays signed in to the console."""

    storage: str = DEFAULT_STORAGE
    """Where evidence, archives and the journal go: a folder that every process shares, or `s3://bucket/prefix`."""

    metrics_key: Key | None = None
    """The bearer key for the API's `/metrics`, 32 characters or more. Without one, anybody can read them."""

    database_connections: int = Field(10, ge=2)
    """The most connections that one process holds."""

    database_timeout: Seconds = 3
    """How long to wait for a connection, or for any sign of life from PostgreSQL, before answering 503."""

    lock_timeout: Annotated[Seconds, Field(ge=0.01, le=DAY)] = 5
    """How long a statement waits for a lock. Then a request gets 503, and an activity is tried again."""

    statement_timeout: Annotated[Seconds, Field(ge=0.01, le=DAY)] = 15
    """The limit for one statement. Migrations, invariant checks, retention and archiving have none."""

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    """The least severe level that is logged."""

    first_outcome_wait: Seconds = 4
    """How long the API waits for a provider's answer before it says `processing`."""

    api_concurrency: int = Field(64, ge=1)
    """The most writes at once per API process, besides those at a provider. Then busy merchants get 503."""

    header_timeout: Seconds = 10
    """How long a new connection may stay silent, and a request's headers may take to arrive."""

    body_timeout: Seconds = 60
    """How long a request's body may take to arrive."""

    idempotency_key_lifetime: Seconds = DAY
    """How long a repeated `Idempotency-Key` gets the stored reply."""

    provider_timeout: Annotated[Seconds, Field(le=MAX_PROVIDER_TIMEOUT)] = 30
    """The limit for one call to a provider, 60 at most."""

    provider_concurrency: int = Field(100, ge=1, le=400)
    """The most concurrent calls from one worker to one provider, so a slow provider cannot block others."""

    breaker_failures: int = Field(5, ge=1)
    """How many sends in a row an account must fail before routing avoids it."""

    breaker_pause: Seconds = 30
    """How long routing avoids an account after its latest such failure."""

    secret_cache_lifetime: Annotated[Seconds, Field(le=5 * MINUTE)] = MINUTE
    """How long a secret from Vault or OCI is cached, 300 at most."""

    send_window: Seconds = 10
    """How long after claiming an attempt a worker may still send it."""

    network_retry_schedule: Schedule = (1, 2, 4)
    """Waits after a network error or a timeout."""

    server_error_retry_schedule: Schedule = (5, 10)
    """Waits after a provider's 5xx."""

    look_up_schedule: Schedule = (2, 5, 10, 30, MINUTE)
    """Waits between look-ups of an unknown outcome. The last repeats."""

    slow_look_up_schedule: Schedule = (5, 15, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR)
    """Waits between look-ups of what is pending, waiting for the buyer or in review. The last repeats."""

    processing_deadline: Seconds = 15 * MINUTE
    """How long an outcome may stay unknown before it goes to review."""

    pending_deadline: Seconds = 7 * DAY
    """How long a provider may keep a payment or refund pending before it goes to review."""

    action_deadline: Seconds = HOUR
    """How long a buyer has to act, unless the provider sets the time."""

    pix_grace: Seconds = MINUTE
    """How long after a Pix code expires its payment fails."""

    boleto_grace_days: int = Field(3, ge=0, le=30)
    """How many business days after a boleto is due its payment fails. Banks report payments late."""

    watch_interval: Seconds = 12 * HOUR
    """How often an expired payment that could not be closed is looked up, for late money."""

    card_expiry_notice: Seconds = 30 * DAY
    """How long before a saved card stops working `payment_method.expiring` is sent."""

    billing_interval: Annotated[Seconds, Field(ge=1)] = MINUTE
    """How often the Schedule looks for subscriptions that are due."""

    billing_concurrency: int = Field(5, ge=1, le=500)
    """How many due subscriptions are being charged at once. More is faster, and slows live payments."""

    mirror_interval: Seconds = DAY
    """The longest wait between syncs of a subscription that a provider bills."""

    authorization_deadline: Seconds = 7 * DAY
    """How long an authorization is kept uncaptured, unless the provider's hold ends sooner."""

    confirmation_deadline: Seconds = HOUR
    """How long a payment may stay unconfirmed before it is canceled, and hidden from its merchant."""

    dispute_reminders: Schedule = (3 * DAY, DAY)
    """How long before a dispute's deadline each `dispute.due_soon` is sent."""

    dispute_read_interval: Seconds = 12 * HOUR
    """How often an open dispute is read at its provider, in case a webhook was lost or is never sent."""

    dispute_poll_interval: Annotated[Seconds, Field(ge=1)] = HOUR
    """How often the Schedule asks North for EPX's new disputes."""

    webhook_timeout: Annotated[Seconds, Field(le=MAX_PROVIDER_TIMEOUT)] = 15
    """The limit for one delivery to a merchant, 60 at most."""

    webhook_retry_schedule: Schedule = (
        *(5, 5 * MINUTE, 30 * MINUTE),
        *(2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, DAY),
    )
    """Waits between deliveries to a merchant, each shifted at random by up to a tenth."""

    tax_retry_schedule: Schedule = (
        5,
        30,
        2 * MINUTE,
        10 * MINUTE,
        30 * MINUTE,
        *[HOUR] * 6,
        *[6 * HOUR] * 28,
    )
    """Waits between attempts to calculate or record an invoice's tax. The default lasts about a week."""

    webhook_concurrency: int = Field(10, ge=1, le=100)
    """The most deliveries in flight to one endpoint, over all workers."""

    webhook_disable_after: Seconds = 5 * DAY
    """How long an endpoint may fail every delivery before it is disabled."""

    webhook_allowed_networks: Networks = ()
    """Loopback, private or link-local networks that deliveries may reach, such as `10.1.0.0/16`."""

    smtp_url: SecretStr | None = None
    """`smtps://user:password@host`, or `smtp://` for STARTTLS. Without it, no e-mail is sent."""

    mail_from: str | None = Field(None, validate_default=True)
    """The address that e-mail comes from. It is shown under each merchant's name."""

    font_folders: Folders = (Path("/usr/share/fonts"),)
    """Fonts for the characters in PDFs that the built-in ones lack, such as Chinese, Japanese and Korean."""
    trusted_proxies: Networks = ()
    """Proxies whose `X-Forwarded-For` is believed, for IP allow-lists and the audit log."""

    inbound_retry_schedule: Schedule = (1, 5, 30, 5 * MINUTE, HOUR, 6 * HOUR, DAY)
    """Waits between attempts to apply a provider's event."""

    reconciliation_payment_window: Seconds = 8 * DAY
    """How far behind its watermark a reconciliation lists payments again, for late changes."""

    reconciliation_refund_window: Seconds = 35 * DAY
    """The same, for refunds and disputes. A refund can fail about 30 days after it succeeded."""

    reconciliation_retry_schedule: Schedule = (5, 30, 5 * MINUTE, 30 * MINUTE)
    """Waits between attempts to read a page of a provider's records. After the last, the run fails."""

    webhook_payload_retention: Retention = 90 * DAY
    """How long the payload of a provider's webhook is kept."""

    webhook_key_retention: Retention = 366 * DAY
    """How long a provider's webhook is recognized as a duplicate."""

    usage_grace_period: float = Field(HOUR, ge=0, le=72 * HOUR)
    """How long after its period an invoice with usage stays a draft, so that the last events can arrive."""

    usage_retention: float = Field(730 * DAY, ge=402 * DAY, le=36500 * DAY)
    """How long usage events and hourly totals are kept. A yearly price and its late events need 402 days."""

    journal_retention: Retention = 400 * DAY
    """How long cancels and erasures stay in the journal for a restore. It must exceed your backups' age."""

    unused_method_retention: Retention = 1096 * DAY
    """How long a saved method may go unused before it is deleted and detached: three years."""

    deleted_retention: Retention = 90 * DAY
    """How long a deleted record is kept before it is purged, if nothing refers to it."""

    payment_retention: Retention = 2557 * DAY
    """How long closed payments and their related records are kept before they are archived: seven years."""

    audit_retention: Retention = 2557 * DAY
    """How long audit log entries are kept before they are archived: seven years."""

    retention_dry_run: bool = False
    """Makes the Schedules for retention and the archive only count what is due."""

    set_aside_retry_schedule: Schedule = (1, 5, 30, MINUTE, 5 * MINUTE)
    """Waits before retrying a row on which a batch job or an activity failed. The last repeats."""

    relay_interval: Seconds = 1
    """How often the relay looks for overdue work."""

    relay_grace: Seconds = 5
    """How overdue work must be before the relay restarts it."""

    keeper_interval: Seconds = 5
    """How often each worker checks that the relay and the Schedules are in place."""

    @field_validator("storage")
    @classmethod
    def _is_a_folder_or_bucket(cls, location: str) -> str:
        if "://" in location and not re.fullmatch(r"s3://[^/@]+(/.*)?", location):
            raise ValueError("it must be a folder's path, or s3://bucket/prefix")
        return location

    @field_validator("smtp_url")
    @classmethod
    def _is_a_mail_server(cls, url: SecretStr | None) -> SecretStr | None:
        if url:
            Server.at(url.get_secret_value())
        return url

    @field_validator("mail_from")
    @classmethod
    def _is_a_sender(cls, address: str | None, info: ValidationInfo) -> str | None:
        if address is None and info.data.get("smtp_url"):
            raise ValueError(f"{PREFIX}SMTP_URL needs it")
        if address is not None and not (address := ascii_address(address.strip())).isascii():
            raise ValueError("the part before the @ must be ASCII")
        return address


class BadSettings(Failure):
    """The settings are invalid. The message names each variable at fault, but never its value."""


S = TypeVar("S", bound=BaseSettings)


def load(settings: type[S], **overrides: Any) -> S:
    try:
        return settings(**overrides)
    except ValidationError as error:
        faults = {
            f"{PREFIX}{str(fault['loc'][0]).upper()}": "is not set"
            if fault["type"] == "missing"
            else f"is wrong ({fault['msg'].removeprefix('Value error, ')})"
            for fault in reversed(error.errors())
        }
        raise BadSettings("; ".join(f"{name} {fault}" for name, fault in sorted(faults.items()))) from None


def unknown_variables() -> list[str]:
    known = {f"{PREFIX}{name.upper()}" for name in (*Settings.model_fields, *_CLI_ONLY_SETTINGS)}
    return sorted(name for name in os.environ if name.startswith(PREFIX) and name not in known)
