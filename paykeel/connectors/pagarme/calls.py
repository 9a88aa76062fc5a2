"""Authenticated calls to Pagar.me, and its refusals."""

from base64 import b64encode
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, Field

from paykeel.connectors import (
    CallFailed,
    Credential,
    FailureCode,
    Line,
    Outcome,
    ProviderDetails,
    ProviderRequest,
    Reply,
    Result,
    parse_json,
)


class PagarmeSecret(BaseModel):
    api_key: Credential
    # The user and password of the webhook endpoint, if it was given any in the dashboard.
    webhook_user: Credential | None = None
    webhook_secret: Credential | None = None

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Basic {_pair(self.api_key.get_secret_value(), '')}"}

    @property
    def webhook_credentials(self) -> str | None:
        """Half a pair is still demanded, so that a slip in the secret does not switch the check off."""
        parts = (self.webhook_user, self.webhook_secret)
        return _pair(*(each.get_secret_value() if each else "" for each in parts)) if any(parts) else None


class Page(BaseModel):
    data: list[dict[str, Any]]
    paging: dict[str, Any] = Field(default_factory=dict)

    @property
    def has_next(self) -> bool:
        return bool(self.data and self.paging.get("next"))


async def call(line: Line[PagarmeSecret], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


async def fetch(line: Line[PagarmeSecret], request: ProviderRequest) -> dict[str, Any]:
    reply = await call(line, request)
    if reply.status >= 400:
        raise CallFailed(replace(rejection(reply), result=Result.UNKNOWN))
    return parse_json(reply.body)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(rejection(reply))
    return parse_json(reply.body)


def rejection(reply: Reply, code: FailureCode = FailureCode.PROVIDER_REJECTED) -> Outcome:
    """Keeps only the names of the fields at fault, since the rest of an error echoes the request."""
    if reply.status in (401, 403):
        return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_CREDENTIALS)
    errors = parse_json(reply.body).get("errors")
    fields = ", ".join(errors)[:200] if isinstance(errors, dict) else ""
    text = f"Refused: {fields}" if fields else None
    details = ProviderDetails(response_code=str(reply.status), response_text=text)
    return Outcome(Result.REJECTED, failure_code=code, details=details)


def _pair(user: str, password: str) -> str:
    return b64encode(f"{user}:{password}".encode()).decode()
