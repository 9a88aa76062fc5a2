"""The HTTP client that a connector calls its provider with. It classifies the failures common to all."""

import secrets
import time
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Generic, TypeVar

import structlog
from pydantic import BaseModel

from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.runtime import metrics, traces
from paykeel.runtime.clock import now
from paykeel.runtime.http import HttpClient, NoReply, Reply, RequestNotSent

log = structlog.get_logger()

MAX_REPLY_BYTES = 1024 * 1024

SecretT = TypeVar("SecretT", bound=BaseModel)


@dataclass(frozen=True)
class ProviderRequest:
    """A request without its host or credentials."""

    method: str
    # A path under the account's `base_url`, or a full URL for a provider with several hosts.
    path: str
    body: str = field(default="", repr=False)
    headers: dict[str, str] = field(default_factory=dict)
    # The request's idempotency key or sequence number, which Paykeel records with the attempt.
    key: str | None = None


@dataclass(frozen=True)
class Upload:
    name: str
    media_type: str
    content: bytes = field(repr=False)


class CallFailed(Exception):
    """The call got no usable answer. A connector should let this propagate."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome.fault or outcome.failure_code)
        self.outcome = outcome

    @property
    def cause(self) -> str:
        """A code that is safe to put in a log or a workflow history."""
        return str(self.outcome.fault or self.outcome.failure_code or self.outcome.result)


# Counts a call against the account's quotas. Returns how long to wait, if it would exceed one.
Meter = Callable[[ProviderRequest], Awaitable[float | None]]


class ProviderClient(Generic[SecretT]):
    def __init__(
        self,
        connector: str,
        http: HttpClient,
        base_url: str,
        secret: SecretT,
        timeout: float,
        send_by: datetime | None = None,
        meter: Meter | None = None,
    ) -> None:
        self.secret = secret
        self.first_request: ProviderRequest | None = None
        self.first_reply: Reply | None = None
        self.base_url = base_url.rstrip("/")
        self._connector = connector
        self._http = http
        self._timeout = timeout
        self._send_by = send_by
        self._meter = meter

    async def exchange(
        self, request: ProviderRequest, credentials: Mapping[str, str], *, secret_body: str = ""
    ) -> Reply:
        """Sends a request and returns a 2xx or 4xx reply. 408, 409, 429 and all else raise CallFailed.

        `credentials` are headers. If the provider takes them in the body, `secret_body` is appended to it.
        """
        return await self._send(request, credentials, (request.body + secret_body).encode())

    async def upload(
        self, path: str, credentials: Mapping[str, str], fields: Mapping[str, str], file: Upload
    ) -> Reply:
        """Like `exchange`, but posts a multipart form whose last field is `file`."""
        boundary = secrets.token_hex(16)
        start = f"--{boundary}\r\nContent-Disposition: form-data; name="
        head = "".join(f'{start}"{name}"\r\n\r\n{value}\r\n' for name, value in fields.items())
        head += f'{start}"file"; filename="{file.name}"\r\nContent-Type: {file.media_type}\r\n\r\n'
        request = ProviderRequest(
            "POST", path, headers={"Content-Type": f"multipart/form-data; boundary={boundary}"}
        )
        return await self._send(
            request, credentials, head.encode() + file.content + f"\r\n--{boundary}--\r\n".encode()
        )

    async def aside(
        self, request: ProviderRequest, credentials: Mapping[str, str], *, secret_body: str = ""
    ) -> Reply:
        """Makes a preliminary call that moves no money, such as for an access token. It is not recorded or
        counted against quotas. If it fails, the main call is reported as not sent."""
        client = ProviderClient(self._connector, self._http, self.base_url, self.secret, self._timeout / 2)
        try:
            return await client.exchange(request, credentials, secret_body=secret_body)
        except CallFailed as failure:
            raise self._not_sent(
                failure.outcome.fault or Fault.NETWORK, failure.outcome.retry_after
            ) from None

    async def _send(self, request: ProviderRequest, credentials: Mapping[str, str], body: bytes) -> Reply:
        self.first_request = self.first_request or request
        if self._meter and (wait := await self._meter(request)):
            raise self._not_sent(Fault.RATE_LIMITED, wait)
        started, result = time.monotonic(), "interrupted"
        with traces.provider_span(self._connector, request.method) as attributes:
            try:
                reply = await self._request(request, credentials, body)
                result = "answered" if reply.status < 400 else f"http_{reply.status}"
                return reply
            except CallFailed as failure:
                result = str(failure.outcome.fault)
                raise
            finally:
                seconds, attributes["paykeel.result"] = time.monotonic() - started, result
                metrics.PROVIDER_CALLS.labels(self._connector, result).inc()
                metrics.PROVIDER_SECONDS.labels(self._connector).observe(seconds)
                # The path is not logged, since it can hold a token.
                log.info("provider call", connector=self._connector, result=result, ms=round(seconds * 1000))

    async def _request(self, request: ProviderRequest, credentials: Mapping[str, str], body: bytes) -> Reply:
        if self._send_by and not self.first_reply and now() > self._send_by:
            raise self._not_sent(Fault.CLAIM_EXPIRED)
        try:
            reply = await self._http.request(
                request.method,
                self.base_url + request.path if request.path.startswith("/") else request.path,
                headers={**request.headers, **credentials},
                body=body,
                timeout=self._timeout,
                limit=MAX_REPLY_BYTES,
            )
        except RequestNotSent:
            raise self._not_sent(Fault.NETWORK) from None
        except NoReply as error:
            raise _unknown(Fault.TIMEOUT if error.timed_out else Fault.NETWORK) from None

        failure = self._failure_in(reply)
        self.first_reply = self.first_reply or reply
        if failure:
            raise failure
        return reply

    def _failure_in(self, reply: Reply) -> CallFailed | None:
        match reply.status:
            case 429:
                return self._not_sent(Fault.RATE_LIMITED, reply.retry_after)
            case 408:
                return _unknown(Fault.TIMEOUT)
            case 409:
                return _unknown(Fault.IN_PROGRESS)
            case status if reply.is_whole and (200 <= status < 300 or 400 <= status < 500):
                return None
        return _unknown(Fault.SERVER_ERROR if reply.status >= 500 else Fault.UNREADABLE)

    def _not_sent(self, fault: Fault, retry_after: float | None = None) -> CallFailed:
        # Reports `not_sent`, or `unknown` if an earlier request from this client did reach the provider.
        result = Result.UNKNOWN if self.first_reply else Result.NOT_SENT
        return CallFailed(Outcome(result, fault=fault, retry_after=retry_after))


def _unknown(fault: Fault) -> CallFailed:
    return CallFailed(Outcome(Result.UNKNOWN, fault=fault))
