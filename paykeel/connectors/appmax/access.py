"""Calls Appmax with an OAuth token. Appmax grants five a minute, so the whole process shares each token."""

import asyncio
import hashlib
import time
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel, Field

from paykeel.connectors import (
    CallFailed,
    Credential,
    FailureCode,
    Fault,
    Outcome,
    ProviderClient,
    ProviderRequest,
    Reply,
    Result,
    parse_json,
    read_as,
)
from paykeel.connectors.appmax.replies import error_in

# The fraction of a token's lifetime after which it is renewed.
_RENEW_AT = 0.9
# After a 403, a token at least this many seconds old is replaced. That keeps within five tokens a minute.
_REPLACE_AFTER = 15


class Forbidden(CallFailed):
    """A 403 response. Appmax sends it for a bad token, and also for a while after a burst of calls."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(Outcome(Result.NOT_SENT, fault=Fault.RATE_LIMITED, error=error_in(reply)))


class ClientCredentials(BaseModel):
    client_id: Credential
    client_secret: Credential

    @property
    def revealed(self) -> dict[str, str]:
        return {
            "client_id": self.client_id.get_secret_value(),
            "client_secret": self.client_secret.get_secret_value(),
        }


class _Grant(BaseModel):
    access_token: Credential
    expires_in: int = Field(gt=0, lt=10**9)


@dataclass(frozen=True)
class _Token:
    value: str = field(repr=False)
    fetched_at: float
    renew_at: float


_tokens: dict[bytes, _Token] = {}
_fetches: dict[bytes, asyncio.Task[_Token]] = {}


class Access:
    def __init__(self, auth_url: str, line: ProviderClient[Any]) -> None:
        self._line = line
        self._url = f"{auth_url.rstrip('/')}/oauth2/token"
        self._form = urlencode(line.secret.revealed)
        self._key = hashlib.sha256(f"{self._url} {self._form}".encode()).digest()

    async def call(self, request: ProviderRequest) -> Reply:
        """Returns a 2xx, or a refusal that is not about the credentials."""
        cached = _tokens.get(self._key)
        token = cached if cached and time.monotonic() < cached.renew_at else await self._shared_fetch()
        reply = await self._line.exchange(request, {"Authorization": f"Bearer {token.value}"})
        is_suspect = reply.status == 403 and time.monotonic() > token.fetched_at + _REPLACE_AFTER
        if (reply.status == 401 or is_suspect) and _tokens.get(self._key) is token:
            del _tokens[self._key]
        if reply.status == 401 and token is cached:
            # The cached token was refused, so the request did not run. The next attempt fetches a new token.
            raise CallFailed(Outcome(Result.NOT_SENT, fault=Fault.SECRET_UNAVAILABLE))
        if reply.status == 403:
            raise Forbidden(reply)
        if reply.status == 401:
            raise _bad_credentials(reply)
        return reply

    def forget_token(self) -> None:
        _tokens.pop(self._key, None)

    async def _shared_fetch(self) -> _Token:
        if self._key not in _fetches:
            _fetches[self._key] = asyncio.create_task(self._fetch())
            _fetches[self._key].add_done_callback(lambda _: _fetches.pop(self._key))
        # Other callers share this fetch, so canceling one caller must not cancel it.
        return await asyncio.shield(_fetches[self._key])

    async def _fetch(self) -> _Token:
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
        request = ProviderRequest("POST", self._url, "grant_type=client_credentials&", headers)
        asked_at = time.monotonic()
        try:
            reply = await self._line.aside(request, {}, secret_body=self._form)
            grant = read_as(_Grant, parse_json(reply.body)) if reply.status < 400 else None
        except CallFailed as failure:
            # No call that waits for this token was sent, whatever else this client has sent before.
            raise CallFailed(replace(failure.outcome, result=Result.NOT_SENT)) from None
        if reply.status == 403:
            raise Forbidden(reply)
        if grant is None:
            raise _bad_credentials(reply)
        for key in [key for key, token in _tokens.items() if token.renew_at < asked_at]:
            del _tokens[key]
        token = _Token(
            grant.access_token.get_secret_value(), asked_at, asked_at + grant.expires_in * _RENEW_AT
        )
        _tokens[self._key] = token
        return token


def _bad_credentials(reply: Reply) -> CallFailed:
    code = FailureCode.PROVIDER_CREDENTIALS
    return CallFailed(Outcome(Result.REJECTED, failure_code=code, error=error_in(reply)))
