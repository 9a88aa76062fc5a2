"""A connector's line to its provider. It sorts the failures that all providers share."""

from collections.abc import Mapping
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


class Line(Generic[SecretT]):
    def __init__(
        self, http: HttpClient, base_url: str, secret: SecretT, timeout: float, send_by: datetime | None
    ) -> None:
        self.secret = secret
        self.first_request: ProviderRequest | None = None
        self.first_reply: Reply | None = None
        self._http = http
        self._base_url = base_url.rstrip("/")
        self._timeout = timeout
        self._send_by = send_by

    async def exchange(self, request: ProviderRequest, credentials: Mapping[str, str]) -> Reply:
        """Returns a 2xx or a refusal. Anything else raises CallFailed."""
        self.first_request = self.first_request or request
        if self._send_by and not self.first_reply and now() > self._send_by:
            raise self._not_sent(Fault.CLAIM_EXPIRED)
        try:
            reply = await self._http.request(
                request.method,
                self._base_url + request.path,
                headers={**request.headers, **credentials},
                body=request.body.encode(),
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
