"""Connector accounts: a merchant's accounts at providers."""

from collections.abc import Sequence
from contextlib import suppress

from pydantic import HttpUrl, IPvAnyNetwork, ValidationError
from sqlalchemy import Select, bindparam, select

from paykeel.connectors.environments import config_mismatch, secret_mismatch
from paykeel.connectors.gateway import Provider
from paykeel.connectors.registry import CONNECTORS, SERVICES
from paykeel.db.journal.record import journal
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, NotFound, RequestError
from paykeel.domain.journal import Instruction
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import Subject
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.livemode import require_allowed_environment
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import after
from paykeel.runtime.settings import DAY

DEFAULT_WEBHOOK_RATE_LIMIT = 200

_OWN = select(ConnectorAccount).filter_by(merchant_id=bindparam("merchant")).order_by(ConnectorAccount.id)


def provider_of(unit: UnitOfWork, account: ConnectorAccount) -> Provider:
    return Provider(connector_of(account), account.id, account.secret_ref, unit.secrets, account.environment)


def webhook_path(connector: str, account_id: str) -> str:
    return f"/webhooks/{connector if SERVICES[connector].declared.shared_webhook else account_id}"


async def create_account(
    unit: UnitOfWork,
    *,
    connector: str,
    environment: Environment,
    name: str | None,
    config: Json,
    secret_ref: str,
    webhook_allowed_ips: Sequence[IPvAnyNetwork] = (),
    webhook_rate_limit: int = DEFAULT_WEBHOOK_RATE_LIMIT,
) -> ConnectorAccount:
    merchant = await unit.get(Merchant, unit.merchant_id)
    if connector not in SERVICES:
        message = f"There is no such connector. These are installed: {', '.join(SERVICES)}."
        raise InvalidInput("unknown_connector", message, field="connector")
    require_allowed_environment(merchant, environment)
    account = ConnectorAccount(
        merchant_id=merchant.id,
        connector=connector,
        environment=environment,
        name=name or connector,
        active=True,
        webhook_allowed_ips=[str(network) for network in webhook_allowed_ips],
        webhook_rate_limit=webhook_rate_limit,
    )
    account.config = checked_config(account.connector, account.environment, config)
    await _use_secret(unit, account, secret_ref)
    return unit.add(account)


async def get_account(unit: UnitOfWork, account_id: str, *, lock: bool = False) -> ConnectorAccount:
    account = await unit.get(ConnectorAccount, account_id, lock=lock)
    if account.deleted_at:
        raise NotFound(ConnectorAccount.noun)
    return account


async def update_account(
    unit: UnitOfWork,
    account_id: str,
    *,
    name: str | None = None,
    config: Json | None = None,
    secret_ref: str | None = None,
    active: bool | None = None,
    events_paused: bool | None = None,
    webhook_allowed_ips: Sequence[IPvAnyNetwork] | None = None,
    webhook_rate_limit: int | None = None,
) -> ConnectorAccount:
    account = await get_account(unit, account_id, lock=True)
    account.name = name or account.name
    if config is not None:
        account.config = checked_config(account.connector, account.environment, config)
    if secret_ref is not None:
        await _use_secret(unit, account, secret_ref)
    elif config is not None or active:
        # If it cannot be read now, the gateway checks it before a charge is sent.
        with suppress(SecretUnavailable):
            await _check_secret(unit, account)
    if active is not None:
        account.active = active
        journal(unit, Instruction.ACCOUNT_ACTIVE, account, active=active)
    if events_paused is not None:
        account.events_paused = events_paused
    if webhook_allowed_ips is not None:
        account.webhook_allowed_ips = [str(network) for network in webhook_allowed_ips]
    account.webhook_rate_limit = webhook_rate_limit or account.webhook_rate_limit
    return account


async def payment_accounts(unit: UnitOfWork) -> list[ConnectorAccount]:
    """The merchant's accounts at providers that take payments, oldest first."""
    own = await unit.session.scalars(_OWN, {"merchant": unit.merchant_id})
    return [account for account in own if account.connector in CONNECTORS]


async def active_accounts(unit: UnitOfWork) -> list[ConnectorAccount]:
    return [account for account in await payment_accounts(unit) if account.active]


def no_account(*, livemode: bool = False) -> RequestError:
    kind = "production" if livemode else "connector"
    message = f"The merchant has no active {kind} account that takes this. An operator must add one."
    return Conflict("no_connector_account", message, field="connector_account_id")


def require_active(account: ConnectorAccount) -> None:
    """Refuses a deactivated account for a new payment. Captures, refunds and webhooks do not need this."""
    if not account.active:
        message = "The connector account is deactivated and takes no new payments."
        raise Conflict("connector_account_inactive", message, field="connector_account_id")


def require_credentials(account: ConnectorAccount, *, field: str) -> None:
    if account.purged_at:
        message = (
            f"The account {account.id} was deleted, and its credentials are purged. Act at the provider."
        )
        raise Conflict("connector_account_deleted", message, field=field)


def checked_config(connector: str, environment: Environment, config: Json) -> Json:
    try:
        configured = SERVICES[connector](config)
    except ValidationError as error:
        raise InvalidInput.from_validation(error.errors()[0], within="config") from None
    if mismatch := config_mismatch(configured, environment):
        raise mismatch
    checked = configured.config
    for name, value in checked if environment is Environment.PRODUCTION else ():
        if isinstance(value, HttpUrl) and value.scheme != "https":
            raise InvalidInput(
                "https_required", "A production account must use https.", field=f"config.{name}"
            )
    stored: Json = checked.model_dump(mode="json")
    return stored


async def _use_secret(unit: UnitOfWork, account: ConnectorAccount, secret_ref: str) -> None:
    account.secret_ref = secret_ref
    try:
        await _check_secret(unit, account)
    except SecretUnavailable as error:
        raise InvalidInput("secret_unavailable", str(error), field="secret_ref") from None
    await unit.lock_name(secret_ref)
    others = (
        select(ConnectorAccount).filter_by(secret_ref=secret_ref).where(ConnectorAccount.id != account.id)
    )
    with unit.across_merchants():
        is_in_use = bool(await unit.all(others))
    if is_in_use:
        raise Conflict("secret_ref_in_use", "Another account already uses this secret.", field="secret_ref")


async def _check_secret(unit: UnitOfWork, account: ConnectorAccount) -> None:
    provider = provider_of(unit, account)
    if mismatch := secret_mismatch(provider.connector, await provider.secret(), account.environment):
        raise mismatch


_IDLE_AFTER = 180 * DAY


def accounts_in_use() -> Select[ConnectorAccount]:
    """Selects active accounts, and deactivated ones whose recent payments can be refunded or disputed."""
    recent = select(Payment).where(
        Payment.merchant_id == ConnectorAccount.merchant_id,
        Payment.connector_account_id == ConnectorAccount.id,
        Payment.created_at > after(-_IDLE_AFTER),
    )
    return (
        select(ConnectorAccount)
        .where(ConnectorAccount.active | recent.exists(), ConnectorAccount.connector.in_(CONNECTORS))
        .filter_by(purged_at=None)
        .order_by(ConnectorAccount.id)
    )


def can_list(account: ConnectorAccount) -> bool:
    return Subject.PAYMENT in connector_of(account).capabilities.lists
