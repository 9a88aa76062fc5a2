"""Runs a connector's calls, and turns every failure into an outcome, which is `unknown` if in doubt."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

import structlog
from pydantic import BaseModel, SecretStr, ValidationError

from paykeel.connectors.client import CallFailed, ProviderClient, ProviderRequest
from paykeel.connectors.contract import ProviderEvent
from paykeel.connectors.environments import config_mismatch, secret_mismatch
from paykeel.connectors.registry import AnyConnector
from paykeel.connectors.wire import Unreadable
from paykeel.domain.errors import InvalidInput
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import (
    Fault,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderError,
    ProviderReport,
    RecordPage,
    Result,
    Subject,
)
from paykeel.domain.payments import FailureCode
from paykeel.domain.provider_errors import personal_values, scrubbed
from paykeel.integrations.secrets import Secrets, SecretUnavailable
from paykeel.runtime.clock import now
from paykeel.runtime.http import HttpClient
from paykeel.runtime.logs import on_behalf_of

log = structlog.get_logger()

T = TypeVar("T")
_BUSY = Outcome(Result.NOT_SENT, fault=Fault.BUSY)


class NoSuchCall(CallFailed):
    """The connector does not implement what was asked, because its provider has no call for it."""


@dataclass(frozen=True)
class Provider:
    """One account at a provider."""

    connector: AnyConnector
    account_id: str
    secret_ref: str
    secrets: Secrets
    environment: Environment
    # For calls that anyone can trigger: the name of the share of the account's quotas that limits them.
    quota_share: str | None = None

    async def secret(self) -> BaseModel:
        stored = await self.secrets.read(self.secret_ref)
        try:
            secret: BaseModel = self.connector.secret_model.model_validate(stored)
        except ValidationError as error:
            names = ", ".join(sorted({str(fault["loc"][0]) for fault in error.errors()}))
            raise SecretUnavailable(f"The secret lacks a usable {names}.") from None
        return secret

    async def environment_mismatch(self) -> InvalidInput | None:
        """Raises SecretUnavailable if the config is right and the secret cannot be read."""
        return config_mismatch(self.connector, self.environment) or secret_mismatch(
            self.connector, await self.secret(), self.environment
        )


@dataclass(frozen=True)
class Call:
    """One call to a provider, as it is recorded."""

    outcome: Outcome
    started_at: datetime
    finished_at: datetime
    request: ProviderRequest | None = None
    http_status: int | None = None
    request_id: str | None = None


# Counts a call against its account's quotas. Returns how long to wait, if it would exceed one.
CallCounter = Callable[[Provider, ProviderRequest], Awaitable[float | None]]


class Gateway:
    def __init__(
        self, http: HttpClient, timeout: float, concurrency: int, count: CallCounter | None = None
    ) -> None:
        self._http, self._timeout, self._concurrency, self._count = http, timeout, concurrency, count
        self._slots: dict[str, set[object]] = defaultdict(set)

    def take_slot(self, provider: Provider) -> bool:
        """Takes one of the provider's concurrency slots, so that a slow provider cannot fill the worker. All
        its accounts share them. The task holds the slot until its call ends or it calls `release_slot`."""
        holders, task = self._slots[_concurrency_key(provider)], asyncio.current_task()
        if len(holders) < self._concurrency:
            holders.add(task)
        return task in holders

    def release_slot(self) -> None:
        for holders in self._slots.values():
            holders.discard(asyncio.current_task())

    async def prepare(self, provider: Provider, operation: Operation) -> Call:
        make_call = partial(provider.connector.prepare, operation)
        return await self._call(provider, operation, make_call, is_new=operation.type.opens_payment)

    async def send(
        self, provider: Provider, operation: Operation, request: ProviderRequest, send_by: datetime
    ) -> Call:
        make_call = partial(provider.connector.send, operation, request)
        call = await self._call(provider, operation, make_call, send_by, is_new=operation.type.opens_payment)
        if call.outcome.result in (Result.NOT_FOUND, Result.PREPARED):
            return replace(call, outcome=replace(call.outcome, result=Result.UNKNOWN, fault=Fault.UNREADABLE))
        return call

    async def reverse(self, provider: Provider, operation: Operation, send_by: datetime | None) -> Call:
        return await self._call(provider, operation, partial(provider.connector.reverse, operation), send_by)

    async def look_up(self, provider: Provider, operation: Operation) -> Call:
        if not self.take_slot(provider):
            return Call(_BUSY, now(), now())
        return await self._call(provider, operation, partial(provider.connector.look_up, operation))

    async def enrol(self, provider: Provider, enrolment: PaymentMethodSetup) -> Call:
        if not self.take_slot(provider):
            return Call(_BUSY, now(), now())
        return await self._call(
            provider, enrolment, partial(provider.connector.enrol, enrolment), is_new=True
        )

    async def read_event(self, provider: Provider, event: ProviderEvent) -> list[ProviderReport]:
        """Raises CallFailed if the event cannot be read now."""
        if not self.take_slot(provider):
            raise CallFailed(_BUSY)
        async with self._open_client(provider) as line:
            return await provider.connector.read_event(event, line)

    async def list_records(
        self, provider: Provider, subject: Subject, since: datetime, cursor: str | None
    ) -> RecordPage:
        """Raises CallFailed if the page cannot be read now."""
        async with self._open_client(provider) as line:
            page = await provider.connector.list_records(subject, since, cursor, line)
        if cursor and page.next_cursor == cursor:
            raise Unreadable
        return page

    async def ask(
        self,
        provider: Provider,
        make_call: Callable[[ProviderClient[Any]], Awaitable[T]],
        send_by: datetime | None = None,
        *,
        is_new: bool = False,
    ) -> T:
        """Makes a call that returns something other than an outcome. Every failure raises CallFailed."""
        if not self.take_slot(provider):
            raise CallFailed(_BUSY)
        line = None
        try:
            async with self._open_client(provider, send_by, is_new=is_new) as line:
                return await make_call(line)
        except CallFailed as failure:
            failure.outcome = _with_scrubbed_error(failure.outcome, line)
            raise
        except NotImplementedError:
            raise NoSuchCall(Outcome(Result.UNKNOWN, fault=Fault.CONNECTOR_ERROR)) from None
        except Exception:
            log.exception("connector failed", connector=provider.connector.name)
            raise CallFailed(Outcome(Result.UNKNOWN, fault=Fault.CONNECTOR_ERROR)) from None

    @asynccontextmanager
    async def _open_client(
        self, provider: Provider, send_by: datetime | None = None, *, is_new: bool = False
    ) -> AsyncIterator[ProviderClient[Any]]:
        """Opens a client. `is_new` marks a call that starts a payment, saved method or subscription. Only
        those are refused if a key or host contradicts the account's environment; old work can finish."""
        connector = provider.connector
        meter = partial(self._count, provider) if self._count and connector.capabilities.quotas else None
        self._slots[_concurrency_key(provider)].add(asyncio.current_task())
        try:
            if is_new and (mismatch := await provider.environment_mismatch()):
                log.error("wrong environment", account_id=provider.account_id, cause=mismatch.message)
                error = ProviderError(mismatch.message, mismatch.field)
                code = FailureCode.PROVIDER_CREDENTIALS
                raise CallFailed(Outcome(Result.REJECTED, failure_code=code, error=error))
            yield ProviderClient(
                connector.name,
                self._http,
                str(connector.config.base_url),
                await provider.secret(),
                self._timeout,
                send_by,
                meter,
            )
        except SecretUnavailable as error:
            log.error("secret unavailable", secret_ref=provider.secret_ref, cause=str(error))
            raise CallFailed(Outcome(Result.NOT_SENT, fault=Fault.SECRET_UNAVAILABLE)) from None
        finally:
            self.release_slot()

    async def _call(
        self,
        provider: Provider,
        purpose: Operation | PaymentMethodSetup,
        make_call: Callable[[ProviderClient[Any]], Awaitable[Outcome]],
        send_by: datetime | None = None,
        *,
        is_new: bool = False,
    ) -> Call:
        started_at, line = now(), None
        try:
            with on_behalf_of(purpose.request_id):
                async with self._open_client(provider, send_by, is_new=is_new) as line:
                    outcome = await make_call(line)
        except CallFailed as failure:
            outcome = failure.outcome
        except Exception:
            log.exception("connector failed", connector=provider.connector.name)
            outcome = Outcome(Result.UNKNOWN, fault=Fault.CONNECTOR_ERROR)
        outcome = _with_scrubbed_error(outcome, line, purpose.token, *personal_values(purpose.buyer))
        request, reply = (line.first_request, line.first_reply) if line else (None, None)
        if reply is None:
            return Call(outcome, started_at, now(), request)
        return Call(outcome, started_at, now(), request, reply.status, reply.headers.get("request-id"))


def _with_scrubbed_error(
    outcome: Outcome, line: ProviderClient[Any] | None, *personal: str | None
) -> Outcome:
    if outcome.error is None:
        return outcome
    fields = (value for _, value in (line.secret if line else ()))
    secrets = [each.get_secret_value() for each in fields if isinstance(each, SecretStr)]
    return replace(outcome, error=scrubbed(outcome.error, [*personal, *secrets]))


def _concurrency_key(provider: Provider) -> str:
    return f"{provider.connector.name} {provider.connector.config.base_url}"
