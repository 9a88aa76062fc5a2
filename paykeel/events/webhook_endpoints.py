"""Where a merchant wants its events sent."""

from contextlib import suppress
from datetime import datetime, timedelta
from ipaddress import ip_address
from urllib.parse import urlsplit

from sqlalchemy import select, update

from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import DisabledReason, EventType
from paykeel.domain.journal import Instruction
from paykeel.events import views
from paykeel.events.publish import PendingEvent, publish
from paykeel.events.tables import WebhookEndpoint
from paykeel.integrations.standard_webhooks import new_secret
from paykeel.runtime.address_guard import AddressGuard
from paykeel.runtime.clock import after, now

MAX_ENDPOINTS = 20


async def create_endpoint(unit: UnitOfWork, url: str, event_types: list[str]) -> WebhookEndpoint:
    endpoint = WebhookEndpoint(
        merchant_id=unit.merchant_id,
        event_types=event_types,
        sealed_secret=unit.keys.encrypt(new_secret()),
        active=True,
    )
    await _aim(unit, endpoint, url)
    return unit.add(endpoint)


async def get_endpoint(unit: UnitOfWork, endpoint_id: str, *, lock: bool = False) -> WebhookEndpoint:
    endpoint = await unit.get(WebhookEndpoint, endpoint_id, lock=lock)
    if endpoint.deleted_at:
        raise NotFound(WebhookEndpoint.noun)
    return endpoint


async def update_endpoint(
    unit: UnitOfWork, endpoint_id: str, *, url: str | None, event_types: list[str] | None, active: bool | None
) -> WebhookEndpoint:
    endpoint = await get_endpoint(unit, endpoint_id, lock=True)
    endpoint.event_types = event_types or endpoint.event_types
    if url and url != endpoint.url:
        await _aim(unit, endpoint, url)
        endpoint.failing_since = None
    if active is not None:
        set_active(unit, endpoint, active=active)
    return endpoint


def set_active(unit: UnitOfWork, endpoint: WebhookEndpoint, *, active: bool) -> None:
    journal(unit, Instruction.ENDPOINT_ACTIVE, endpoint, active=active)
    if active != endpoint.active:
        endpoint.active, endpoint.failing_since = active, None
        endpoint.disabled_reason = None if active else DisabledReason.REQUESTED


async def delete_endpoint(unit: UnitOfWork, endpoint_id: str) -> None:
    """Hides the endpoint. The row stays, because its deliveries refer to it."""
    endpoint = await get_endpoint(unit, endpoint_id, lock=True)
    endpoint.active, endpoint.deleted_at = False, now()
    journal(unit, Instruction.ENDPOINT_DELETE, endpoint)


async def rotate_secret(unit: UnitOfWork, endpoint_id: str, overlap: float) -> WebhookEndpoint:
    endpoint = await get_endpoint(unit, endpoint_id, lock=True)
    endpoint.sealed_previous_secret = endpoint.sealed_secret
    endpoint.previous_secret_expires_at = after(overlap)
    endpoint.sealed_secret = unit.keys.encrypt(new_secret())
    return endpoint


def signing_secrets(unit: UnitOfWork, endpoint: WebhookEndpoint, at: datetime) -> list[str]:
    sealed = [endpoint.sealed_secret]
    if endpoint.sealed_previous_secret and at < (endpoint.previous_secret_expires_at or at):
        sealed.append(endpoint.sealed_previous_secret)
    return [unit.keys.decrypt(each) for each in sealed]


async def note_success(unit: UnitOfWork, endpoint_id: str) -> None:
    failing = update(WebhookEndpoint).where(WebhookEndpoint.failing_since.is_not(None))
    await unit.session.execute(failing.filter_by(id=endpoint_id).values(failing_since=None))


async def note_failure(unit: UnitOfWork, endpoint: WebhookEndpoint, *, is_gone: bool) -> None:
    patience = timedelta(seconds=unit.settings.webhook_disable_after)
    # A failure after a long gap begins a new run of failures.
    if endpoint.failing_since is None or now() - (endpoint.last_failed_at or now()) > patience:
        endpoint.failing_since = now()
    endpoint.last_failed_at = now()
    if endpoint.active and (is_gone or now() - endpoint.failing_since >= patience):
        endpoint.active = False
        endpoint.disabled_reason = DisabledReason.GONE if is_gone else DisabledReason.FAILING
        await unit.session.flush()
        await publish(
            unit, endpoint.merchant_id, [pending_event(endpoint, EventType.WEBHOOK_ENDPOINT_DISABLED)]
        )


def pending_event(endpoint: WebhookEndpoint, event: EventType) -> PendingEvent:
    endpoint.last_event_sequence += 1
    data = views.WebhookEndpoint.model_validate(endpoint)
    return PendingEvent(event, endpoint.id, endpoint.last_event_sequence, data)


async def _aim(unit: UnitOfWork, endpoint: WebhookEndpoint, url: str) -> None:
    _refuse_plainly_forbidden(unit, url)
    await unit.lock_name(f"endpoints/{endpoint.merchant_id}")
    existing = await unit.all(
        select(WebhookEndpoint).filter_by(merchant_id=endpoint.merchant_id, deleted_at=None)
    )
    others = [each.url for each in existing if each is not endpoint]
    if url in others:
        raise Conflict("url_in_use", "You already have an endpoint with this URL.", field="url")
    if len(others) >= MAX_ENDPOINTS:
        raise Conflict(
            "too_many_endpoints", f"A merchant can have {MAX_ENDPOINTS} endpoints. Delete one first."
        )
    endpoint.url = url


def _refuse_plainly_forbidden(unit: UnitOfWork, url: str) -> None:
    """Refuses an obviously forbidden URL early. The real check is at each connection, after DNS."""
    host = (urlsplit(url).hostname or "").rstrip(".")
    with suppress(ValueError):
        address = ip_address("127.0.0.1" if host.rpartition(".")[2] == "localhost" else host)
        if not AddressGuard(unit.settings.webhook_allowed_networks).allows(address):
            message = (
                "This is a loopback, private or link-local address, and the operator has not allowed it."
            )
            raise InvalidInput("forbidden_address", message, field="url")
