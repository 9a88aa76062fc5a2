"""Runs a connector's calls. Whatever goes wrong, the answer is an outcome, and never a guess."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import structlog
from pydantic import BaseModel, ValidationError

from paykeel.connectors.contract import ProviderEvent
from paykeel.connectors.line import CallFailed, Line, ProviderRequest
from paykeel.connectors.registry import AnyConnector
from paykeel.connectors.wire import Unreadable
from paykeel.domain.outcomes import Fault, Operation, Outcome, RecordPage, Report, Result, Subject
from paykeel.integrations.secrets import SecretUnavailable, read_secret
from paykeel.runtime.clock import now
from paykeel.runtime.http import HttpClient

log = structlog.get_logger()


@dataclass(frozen=True)
class Provider:
    """One account at a provider."""

    connector: AnyConnector
    secret_ref: str

    async def secret(self) -> BaseModel:
        try:
            secret: BaseModel = self.connector.secret_model.model_validate(await read_secret(self.secret_ref))
        except ValidationError as error:
            names = ", ".join(sorted({str(fault["loc"][0]) for fault in error.errors()}))
            raise SecretUnavailable(f"The secret lacks a usable {names}.") from None
        return secret


@dataclass(frozen=True)
class Call:
    """One call to a provider, as it is recorded."""

    outcome: Outcome
    started_at: datetime
    finished_at: datetime
    request: ProviderRequest | None = None
    http_status: int | None = None
    request_id: str | None = None


class Gateway:
    def __init__(self, http: HttpClient, timeout: float) -> None:
        self._http = http
        self._timeout = timeout

    async def prepare(self, provider: Provider, operation: Operation) -> Call:
        return await self._call(provider, lambda line: provider.connector.prepare(operation, line))

    async def send(
        self, provider: Provider, operation: Operation, request: ProviderRequest, send_by: datetime
    ) -> Call:
        call = await self._call(
            provider, lambda line: provider.connector.send(operation, request, line), send_by
        )
        if call.outcome.result in (Result.NOT_FOUND, Result.PREPARED):
            return replace(call, outcome=replace(call.outcome, result=Result.UNKNOWN, fault=Fault.UNREADABLE))
        return call

    async def look_up(self, provider: Provider, operation: Operation) -> Call:
        return await self._call(provider, lambda line: provider.connector.look_up(operation, line))

    async def read_event(self, provider: Provider, event: ProviderEvent) -> list[Report]:
        """Raises CallFailed if the event cannot be read now."""
        return await provider.connector.read_event(event, await self._line(provider, None))

    async def list_records(
        self, provider: Provider, subject: Subject, since: datetime, cursor: str | None
    ) -> RecordPage:
        """Raises CallFailed if the page cannot be read now."""
        page = await provider.connector.list_records(subject, since, cursor, await self._line(provider, None))
        if cursor and page.next_cursor == cursor:
            raise Unreadable
        return page

    async def _line(self, provider: Provider, send_by: datetime | None) -> Line[Any]:
        try:
            secret = await provider.secret()
        except SecretUnavailable as error:
            log.error("secret unavailable", secret_ref=provider.secret_ref, cause=str(error))
            raise CallFailed(Outcome(Result.NOT_SENT, fault=Fault.SECRET_UNAVAILABLE)) from None
        return Line(self._http, str(provider.connector.config.base_url), secret, self._timeout, send_by)

    async def _call(
        self,
        provider: Provider,
        talk: Callable[[Line[Any]], Awaitable[Outcome]],
        send_by: datetime | None = None,
    ) -> Call:
        started_at, line = now(), None
        try:
            line = await self._line(provider, send_by)
            outcome = await talk(line)
        except CallFailed as failure:
            outcome = failure.outcome
        except Exception:
            log.exception("connector failed", connector=provider.connector.name)
            outcome = Outcome(Result.UNKNOWN, fault=Fault.CONNECTOR_ERROR)
        request, reply = (line.first_request, line.first_reply) if line else (None, None)
        if reply is None:
            return Call(outcome, started_at, now(), request)
        return Call(outcome, started_at, now(), request, reply.status, reply.headers.get("request-id"))
