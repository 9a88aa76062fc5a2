"""A connector's line to its provider. It sorts the failures that all providers share."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Generic, TypeVar

from pydantic import BaseModel

from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.runtime.clock import now
from paykeel.runtime.http import HttpClient, NeverLeft, NoReply, Reply

MAX_REPLY_BYTES = 1024 * 1024

SecretT = TypeVar("SecretT", bound=BaseModel)


@dataclass(frozen=True)
class ProviderRequest:
    """A request without its host or credentials."""

    method: str
    # Below the account's `base_url`; or a whole URL, for a provider with several hosts.
    path: str
    body: str = field(default="", repr=False)
    headers: dict[str, str] = field(default_factory=dict)
    # The idempotency key or sequence number in it, for the record.
    key: str | None = None


class CallFailed(Exception):
    """The call got no usable answer. A connector lets this pass."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome.fault or outcome.failure_code)
        self.outcome = outcome


# Counts a call against the account's quotas. Returns how long to wait, if it would exceed one.
Meter = Callable[[ProviderRequest], Awaitable[float | None]]


class Line(Generic[SecretT]):
    def __init__(
        self,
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
        self._http = http
        self._base_url = base_url.rstrip("/")
        self._timeout = timeout
        self._send_by = send_by
        self._meter = meter

    async def exchange(
        self, request: ProviderRequest, credentials: Mapping[str, str], *, secret_body: str = ""
    ) -> Reply:
        """Returns a 2xx or a refusal. Anything else raises CallFailed.

        `credentials` are headers. For a provider that takes them in the body, `secret_body` is added to it.
        """
        self.first_request = self.first_request or request
        if self._meter and (wait := await self._meter(request)):
            raise self._not_sent(Fault.RATE_LIMITED, wait)
        if self._send_by and not self.first_reply and now() > self._send_by:
            raise self._not_sent(Fault.CLAIM_EXPIRED)
        try:
            reply = await self._http.request(
                request.method,
                self._base_url + request.path if request.path.startswith("/") else request.path,
                headers={**request.headers, **credentials},
                body=(request.body + secret_body).encode(),
                timeout=self._timeout,
                limit=MAX_REPLY_BYTES,
            )
        except NeverLeft:
            raise self._not_sent(Fault.NETWORK) from None
        except NoReply as error:
            raise _unknown(Fault.TIMEOUT if error.timed_out else Fault.NETWORK) from None

        failure = self._failure_in(reply)
        self.first_reply = self.first_reply or reply
        if failure:
            raise failure
        return reply

    async def aside(
        self, request: ProviderRequest, credentials: Mapping[str, str], *, secret_body: str = ""
    ) -> Reply:
        """For a call that must come first and moves nothing, such as for an access token. It is not
        recorded or metered, and if it fails, the call that it was for was not sent."""
        side_line = Line(self._http, self._base_url, self.secret, self._timeout / 2)
        try:
            return await side_line.exchange(request, credentials, secret_body=secret_body)
        except CallFailed as failure:
            raise self._not_sent(
                failure.outcome.fault or Fault.NETWORK, failure.outcome.retry_after
            ) from None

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
        # Once one request on this line has arrived, a second that did not is no proof about the first.
        result = Result.UNKNOWN if self.first_reply else Result.NOT_SENT
        return CallFailed(Outcome(result, fault=fault, retry_after=retry_after))


def _unknown(fault: Fault) -> CallFailed:
    return CallFailed(Outcome(Result.UNKNOWN, fault=fault))
