from datetime import datetime
from enum import StrEnum
from typing import Literal

from sqlalchemy import select

from paykeel.checkouts.offers import card_entry_of
from paykeel.connectors.client import CallFailed
from paykeel.connectors.gateway import Gateway, NoSuchCall, Provider
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.tenancy import TenantScope
from paykeel.db.views import View
from paykeel.domain.payments import FailureCode, MethodType
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.accounts import get_account, provider_of
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.provider_events.receive import CALLBACK
from paykeel.provider_events.tables import InboundEvent
from paykeel.runtime.settings import Settings


class CredentialStatus(StrEnum):
    VALID = "valid"
    REFUSED = "refused"
    WRONG_ENVIRONMENT = "wrong_environment"
    UNREADABLE = "unreadable"
    NO_ANSWER = "no_answer"
    NOT_CHECKED = "not_checked"


class AccountVerification(View):
    object: Literal["account_verification"] = "account_verification"
    connector_account_id: str
    credentials: CredentialStatus
    message: str
    """A readable explanation of the credentials' status."""
    last_webhook_at: datetime | None
    """Null if Paykeel has never accepted a webhook from the provider."""
    hosted_page_lacks: list[str]
    """The settings and config fields that the hosted page still needs for this account."""


async def verify_account(
    database: Database, gateway: Gateway, actor: Actor, merchant_id: str, account_id: str
) -> AccountVerification:
    """Check the account with one read-only provider call. No database connection is held during it."""
    async with database.transaction(actor, TenantScope(merchant_id)) as unit:
        account = await get_account(unit, account_id)
        webhooks = select(InboundEvent.created_at).filter_by(connector_account_id=account.id)
        latest = webhooks.where(InboundEvent.type != CALLBACK).order_by(InboundEvent.id.desc()).limit(1)
        last_webhook_at = await unit.session.scalar(latest)
    credentials, message = await _check_credentials(gateway, provider_of(unit, account))
    return AccountVerification(
        connector_account_id=account.id,
        credentials=credentials,
        message=message,
        last_webhook_at=last_webhook_at,
        hosted_page_lacks=_hosted_page_lacks(account, database.settings),
    )


async def _check_credentials(gateway: Gateway, provider: Provider) -> tuple[CredentialStatus, str]:
    name = provider.connector.name
    try:
        if mismatch := await provider.environment_mismatch():
            return CredentialStatus.WRONG_ENVIRONMENT, mismatch.message
        await gateway.ask(provider, provider.connector.verify_credentials)
    except SecretUnavailable as unavailable:
        return CredentialStatus.UNREADABLE, str(unavailable)
    except NoSuchCall:
        return CredentialStatus.NOT_CHECKED, f"{name} has no read-only call that would test them."
    except CallFailed as failure:
        said = f" It said: {error.message}" if (error := failure.outcome.error) and error.message else ""
        if failure.outcome.failure_code is FailureCode.PROVIDER_CREDENTIALS:
            return CredentialStatus.REFUSED, f"{name} refused them.{said}"
        return CredentialStatus.NO_ANSWER, f"{name} gave no usable answer ({failure.cause}).{said}"
    return CredentialStatus.VALID, f"{name} accepted them for a read. That does not prove write access."


def _hosted_page_lacks(account: ConnectorAccount, settings: Settings) -> list[str]:
    connector = connector_of(account)
    methods = connector.capabilities.methods
    lacks = ["PAYKEEL_PUBLIC_URL"] if methods and settings.public_url is None else []
    if MethodType.CARD in methods and card_entry_of(account, settings) is None:
        unset = [f"config.{name}" for name in connector.card_entry_needs if not account.config.get(name)]
        lacks += unset or ["a card form"]
    return lacks
