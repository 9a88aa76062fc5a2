"""Calls a JSON API whose credentials are the `headers` of the account's secret."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from paykeel.connectors.client import CallFailed, ProviderClient, ProviderRequest
from paykeel.connectors.wire import parse_json
from paykeel.domain.outcomes import Outcome, Result
from paykeel.runtime.http import Reply


async def call(line: ProviderClient[Any], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


@dataclass(frozen=True)
class JsonApi:
    # Reads a 4xx.
    rejection: Callable[[Reply], Outcome]
    # Whether a reply says that the provider has no such object.
    is_missing: Callable[[Reply], bool]

    def accepted(self, reply: Reply) -> dict[str, Any]:
        if reply.status >= 400:
            raise CallFailed(self.rejection(reply))
        return parse_json(reply.body)

    async def fetch(self, line: ProviderClient[Any], request: ProviderRequest) -> dict[str, Any]:
        """Reads an object. A refusal is `unknown`, since it says nothing about the object."""
        return self._fetched(await call(line, request))

    async def find(self, line: ProviderClient[Any], request: ProviderRequest) -> dict[str, Any] | None:
        """As `fetch`, but returns None if there is no such object."""
        reply = await call(line, request)
        return None if self.is_missing(reply) else self._fetched(reply)

    def _fetched(self, reply: Reply) -> dict[str, Any]:
        if reply.status >= 400:
            raise CallFailed(replace(self.rejection(reply), result=Result.UNKNOWN))
        return parse_json(reply.body)
