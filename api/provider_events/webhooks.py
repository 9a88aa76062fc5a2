"""Providers' webhooks. A 2xx means that the event is stored, and so will be applied."""

from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import IPv6Address, ip_address, ip_network

import structlog
from fastapi import APIRouter, Request

from api.http.auth import actor_of
from api.http.backend import Backend, BackendDep
from api.http.bodies import read_bytes
from api.http.problems import HttpError
from paykeel.connectors import BadSignature, ProviderEvent, ProviderReport, Unreadable
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.registry import CONNECTORS, AnyConnector
from paykeel.db.tenancy import ALL_MERCHANTS, TenantScope
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.errors import NotFound
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_billing.sync import find_subscription
from paykeel.provider_events.apply import matching_transaction
from paykeel.provider_events.hints import receive_hint
from paykeel.provider_events.receive import accounts_with, receive_event
from paykeel.provider_events.tables import InboundEvent

log = structlog.get_logger()

router = APIRouter(tags=["Provider webhooks"])


class Receipt(View):
    duplicate: bool


@router.post("/webhooks/{connector_account_id}")
async def receive_provider_event(request: Request, backend: BackendDep, connector_account_id: str) -> Receipt:
    """Give this URL to the provider. The event's signature is the only credential. If a provider has one URL
    for all accounts, use the connector's name in place of the id."""
    shared = CONNECTORS.get(connector_account_id)
    if shared and shared.declared.shared_webhook:
        return await _receive_shared(request, backend, shared)
    actor = actor_of(request, f"provider:{connector_account_id}")
    async with backend.database.transaction(actor) as unit:
        account = await unit.get(ConnectorAccount, connector_account_id)
    if account.purged_at:
        raise NotFound(ConnectorAccount.noun)
    if not _may_come_from(actor.ip, account):
        raise HttpError(403, "address_not_allowed", "This account takes no webhooks from your address.")
    body, provider = await read_bytes(request), provider_of(unit, account)
    with refusing_unverified(account):
        event = provider.connector.verify_event(body, request.headers, await provider.secret())
    if event.is_signed:
        _require_allowance(backend, account.id, account)
    async with backend.database.transaction(actor, TenantScope(account.merchant_id)) as unit:
        if event.is_signed:
            return Receipt(duplicate=await receive_event(unit, account, event) is None)
        return Receipt(
            duplicate=await _receive_unsigned(backend, unit, account, provider.connector, event) is None
        )


async def _receive_unsigned(
    backend: Backend,
    unit: UnitOfWork,
    account: ConnectorAccount,
    connector: AnyConnector,
    event: ProviderEvent,
) -> InboundEvent | None:
    """Store an unsigned event. Unmatched events have their own rate limit, so they crowd out no others."""
    if event.hint and (transaction := await matching_transaction(unit, account.id, event.hint)):
        return await take_hint(backend, unit, account, event, transaction.payment_id)
    notification = connector.notification_in(event) if isinstance(connector, SubscriptionProvider) else None
    subscription_id = await find_subscription(unit, account.id, notification) if notification else None
    _require_allowance(backend, subscription_id or f"unmatched/{account.id}", account)
    return await receive_event(unit, account, event)


async def take_hint(
    backend: Backend, unit: UnitOfWork, account: ConnectorAccount, hint: ProviderEvent, payment_id: str
) -> InboundEvent | None:
    """Store a hint. Over the rate limit its look-up is delayed, never rejected, since it may be real."""
    is_within_rate = backend.webhook_rates.allows(f"hints/{account.id}", account.webhook_rate_limit)
    return await receive_hint(unit, account, hint, payment_id, is_within_rate=is_within_rate)


async def _receive_shared(request: Request, backend: Backend, connector: type[AnyConnector]) -> Receipt:
    """Handle a connector-wide webhook. An event about no known payment is acknowledged, but not stored."""
    actor = actor_of(request, f"provider:{connector.name}")
    try:
        reference, event = connector.read_shared_event(await read_bytes(request))
    except Unreadable:
        raise _unreadable() from None
    async with backend.database.transaction(actor, ALL_MERCHANTS) as unit:
        for account in await accounts_with(unit, connector.name, reference) if reference else ():
            named = await matching_transaction(
                unit, account.id, ProviderReport.hint(payment_reference=reference)
            )
            if named and _may_come_from(actor.ip, account):
                await take_hint(backend, unit, account, event, named.payment_id)
    return Receipt(duplicate=False)


def _require_allowance(backend: Backend, bucket: str, account: ConnectorAccount) -> None:
    if not backend.webhook_rates.allows(bucket, account.webhook_rate_limit):
        message = "This account is sending events faster than its limit."
        raise HttpError(429, "rate_limited", message, headers={"Retry-After": "1"})


@contextmanager
def refusing_unverified(account: ConnectorAccount) -> Iterator[None]:
    try:
        yield
    except BadSignature as error:
        raise HttpError(400, "bad_signature", str(error)) from None
    except Unreadable:
        raise _unreadable() from None
    except SecretUnavailable as error:
        log.error("secret unavailable", secret_ref=account.secret_ref, cause=str(error))
        message = "The account's secret cannot be read now."
        raise HttpError(503, "secret_unavailable", message, headers={"Retry-After": "5"}) from None


def _unreadable() -> HttpError:
    return HttpError(400, "unreadable_event", "The body is not one of this provider's events.")


def _may_come_from(host: str | None, account: ConnectorAccount) -> bool:
    if not (networks := account.webhook_allowed_ips):
        return True
    try:
        address = ip_address(host or "")
    except ValueError:
        return False
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    return any(address in ip_network(network) for network in networks)
