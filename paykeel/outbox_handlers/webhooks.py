from collections.abc import Sequence
from dataclasses import replace

from aiohttp import AsyncResolver
from aiohttp.abc import AbstractResolver
from sqlalchemy import bindparam, select

from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import EventType
from paykeel.domain.text import excerpt
from paykeel.events.outbox.handler import HandlerResult, HttpHandler, Job
from paykeel.events.tables import WebhookEndpoint
from paykeel.events.webhook_deliveries import WEBHOOK_TARGET
from paykeel.events.webhook_endpoints import note_failure, note_success, signing_secrets
from paykeel.integrations.standard_webhooks import signed_headers
from paykeel.runtime.address_guard import AddressGuard
from paykeel.runtime.clock import now
from paykeel.runtime.http import HttpClient, NoReply, RequestNotSent
from paykeel.runtime.settings import Settings

MAX_REPLY_BYTES = 4096
EXCERPT_LENGTH = 500

_ACTIVE = select(WebhookEndpoint.id, WebhookEndpoint.event_types).filter_by(
    merchant_id=bindparam("merchant"), active=True
)


class WebhookHandler(HttpHandler):
    name = WEBHOOK_TARGET

    def __init__(self, settings: Settings, resolver: AbstractResolver | None = None) -> None:
        super().__init__(settings)
        self._guard = AddressGuard(settings.webhook_allowed_networks)
        self._resolver = resolver

    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        endpoints = await unit.session.execute(_ACTIVE, {"merchant": merchant_id})
        return [endpoint_id for endpoint_id, filters in endpoints if set(filters) & set(event.filters)]

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        async with job.transaction(database) as unit:
            endpoint = await _endpoint_of(unit, job)
        if not endpoint.active:
            return HandlerResult(
                "endpoint_deleted" if endpoint.deleted_at else "endpoint_disabled", is_permanent=True
            )
        headers = signed_headers(job.event_id, job.body, signing_secrets(unit, endpoint, now()), now())
        result = await self.post(endpoint.url, headers, job.body)
        if not result.is_permanent:
            return result
        # If the endpoint's URL changed meanwhile, a 410 from the old URL must not disable it.
        async with job.transaction(database) as unit:
            return replace(result, is_permanent=(await _endpoint_of(unit, job)).url == endpoint.url)

    async def post(self, url: str, headers: dict[str, str], body: bytes) -> HandlerResult:
        # Avoid the system resolver: a merchant's slow DNS could block the few threads that providers need.
        self._http = self._http or HttpClient(self._guard, self._resolver or AsyncResolver())
        try:
            reply = await self._http.request(
                "POST", url, headers=headers, body=body, timeout=self.timeout, limit=MAX_REPLY_BYTES
            )
        except RequestNotSent as error:
            return HandlerResult(error.cause)
        except NoReply as error:
            return HandlerResult("timeout" if error.timed_out else "connection_lost")
        return HandlerResult(
            error=None if 200 <= reply.status < 300 else f"http_{reply.status}",
            is_permanent=reply.status == 410,
            retry_after=reply.retry_after,
            http_status=reply.status,
            excerpt=excerpt(reply.body, EXCERPT_LENGTH),
        )

    async def note_result(self, unit: UnitOfWork, job: Job, result: HandlerResult) -> None:
        if result.error is None:
            await note_success(unit, job.endpoint_id or "")
            return
        endpoint = await _endpoint_of(unit, job, lock=True)
        if endpoint.active:
            await note_failure(unit, endpoint, is_gone=result.is_permanent and result.http_status == 410)


async def _endpoint_of(unit: UnitOfWork, job: Job, *, lock: bool = False) -> WebhookEndpoint:
    return await unit.get(WebhookEndpoint, job.endpoint_id or "", lock=lock)
