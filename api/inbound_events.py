"""Providers' webhooks. A 2xx means that the event is stored, and so will be applied."""

from ipaddress import IPv6Address, ip_address, ip_network

import structlog
from fastapi import APIRouter, Request

from api.auth import actor_of
from api.backend import BackendDep
from api.bodies import read_bytes
from api.problems import HttpRefusal
from paykeel.connectors import BadSignature, ProviderEvent, Unreadable
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.store.accounts import provider_of
from paykeel.store.inbound.receiving import receive
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.views import View

log = structlog.get_logger()

router = APIRouter(tags=["Provider webhooks"])


class Receipt(View):
    duplicate: bool


@router.post("/webhooks/{connector_account_id}")
async def receive_provider_event(request: Request, backend: BackendDep, connector_account_id: str) -> Receipt:
    """Give this URL to the provider. Its signature is the only credential."""
    actor = actor_of(request, f"provider:{connector_account_id}")
    async with backend.database.transaction(actor) as unit:
        account = await unit.get(ConnectorAccount, connector_account_id, merchant_id=None)
    if account.webhook_allowed_ips and not _is_among(actor.ip, account.webhook_allowed_ips):
        raise HttpRefusal(403, "address_not_allowed", "This account takes no webhooks from your address.")
    event = await _verify(request, account)
    # Only verified events count, or a stranger could use up the provider's allowance.
    if not backend.webhook_rates.allows(account.id, account.webhook_rate_limit):
        message = "This account is sending events faster than its limit."
        raise HttpRefusal(429, "rate_limited", message, headers={"Retry-After": "1"})
    async with backend.database.transaction(actor) as unit:
        return Receipt(duplicate=await receive(unit, account, event) is None)


async def _verify(request: Request, account: ConnectorAccount) -> ProviderEvent:
    body, provider = await read_bytes(request), provider_of(account)
    try:
        return provider.connector.verify_event(body, request.headers, await provider.secret())
    except BadSignature as error:
        raise HttpRefusal(400, "bad_signature", str(error)) from None
    except Unreadable:
        raise HttpRefusal(400, "unreadable_event", "The body is not one of this provider's events.") from None
    except SecretUnavailable as error:
        log.error("secret unavailable", secret_ref=account.secret_ref, cause=str(error))
        message = "The account's secret cannot be read now."
        raise HttpRefusal(503, "secret_unavailable", message, headers={"Retry-After": "5"}) from None


def _is_among(host: str | None, networks: list[str]) -> bool:
    try:
        address = ip_address(host or "")
    except ValueError:
        return False
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    return any(address in ip_network(network) for network in networks)
