from base64 import b64encode
from typing import Any

from pydantic import BaseModel, Field

from paykeel.connectors import (
    Credential,
    FailureCode,
    Outcome,
    ProviderClient,
    ProviderDetails,
    ProviderError,
    Reply,
    Result,
    parse_json,
)
from paykeel.connectors.json_api import JsonApi

_ACCESS_DENIED = {
    401: "Pagar.me does not accept the account's api_key.",
    403: "Pagar.me blocks calls from this IP address. Allow it in the dashboard.",
}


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
        """The expected Basic credentials. If only one half is set, it is still checked, not skipped."""
        parts = (self.webhook_user, self.webhook_secret)
        return _pair(*(each.get_secret_value() if each else "" for each in parts)) if any(parts) else None


PagarmeClient = ProviderClient[PagarmeSecret]


class Page(BaseModel):
    data: list[dict[str, Any]]
    paging: dict[str, Any] = Field(default_factory=dict)

    @property
    def has_next(self) -> bool:
        return bool(self.data and self.paging.get("next"))


def rejection(reply: Reply, code: FailureCode = FailureCode.PROVIDER_REJECTED) -> Outcome:
    """Reads a 4xx. Its `request` field echoes personal data, so only its messages are read."""
    request_id = reply.headers.get("request-id")
    if cause := _ACCESS_DENIED.get(reply.status):
        return Outcome(
            Result.REJECTED,
            failure_code=FailureCode.PROVIDER_CREDENTIALS,
            details=ProviderDetails(response_code=str(reply.status), response_text=cause),
            error=ProviderError(cause, request_id=request_id),
        )
    body = parse_json(reply.body)
    errors = body["errors"] if isinstance(body.get("errors"), dict) else {}
    parameter = next(iter(errors), None)
    complaints = errors[parameter] if isinstance(errors.get(parameter), list) else []
    message = " ".join(each for each in (body.get("message"), *complaints) if isinstance(each, str))
    text = f"Refused: {', '.join(errors)[:200]}" if errors else None
    return Outcome(
        Result.REJECTED,
        failure_code=code,
        details=ProviderDetails(response_code=str(reply.status), response_text=text),
        error=ProviderError(message or None, parameter, request_id),
    )


def is_missing(reply: Reply) -> bool:
    """Some routes report "not found" with a 400."""
    if reply.status not in (400, 404):
        return False
    message = str(parse_json(reply.body).get("message"))
    return reply.status == 404 or "not found" in message.lower()


def _pair(user: str, password: str) -> str:
    return b64encode(f"{user}:{password}".encode()).decode()


_API = JsonApi(rejection, is_missing)
accepted, fetch, find = _API.accepted, _API.fetch, _API.find
