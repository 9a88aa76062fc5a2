from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from paykeel.connectors import (
    CallFailed,
    Credential,
    FailureCode,
    Outcome,
    ProviderClient,
    ProviderDetails,
    ProviderError,
    ProviderRequest,
    Reply,
    Result,
    SigningSecrets,
    Unreadable,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.stripe.replies import KEPT_FIELDS, Error


class StripeSecret(SigningSecrets):
    api_key: Credential

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.api_key.get_secret_value()}"}


class Page(BaseModel):
    data: list[dict[str, Any]]
    has_more: bool


async def call(line: ProviderClient[StripeSecret], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


async def fetch(line: ProviderClient[StripeSecret], request: ProviderRequest) -> dict[str, Any]:
    return _fetched(await call(line, request))


async def find(line: ProviderClient[StripeSecret], request: ProviderRequest) -> dict[str, Any] | None:
    """As `fetch`, but returns None if Stripe says that it has no such object."""
    reply = await call(line, request)
    return None if is_missing(reply) else _fetched(reply)


def is_missing(reply: Reply) -> bool:
    """Checks the error code too, since a 404 alone could be about the URL or come from a proxy."""
    return reply.status == 404 and error_in(reply).code == "resource_missing"


def _fetched(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(replace(rejection(reply), result=Result.UNKNOWN))
    return parse_json(reply.body)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(rejection(reply))
    return parse_json(reply.body)


def error_in(reply: Reply) -> Error:
    error = read_as(Error, parse_json(reply.body).get("error"))
    if error.type == "idempotency_error":
        # Some request ran under this key, and it may have charged.
        raise Unreadable
    return error


def rejection(reply: Reply) -> Outcome:
    error = error_in(reply)
    by_status = {
        401: FailureCode.PROVIDER_CREDENTIALS,
        402: FailureCode.CARD_DECLINED,
        403: FailureCode.PROVIDER_CREDENTIALS,
    }
    return Outcome(
        Result.REJECTED,
        failure_code=error.failure_code(by_status.get(reply.status, FailureCode.PROVIDER_REJECTED)),
        replayed=reply.headers.get("idempotent-replayed") == "true",
        details=ProviderDetails(response_code=error.reason),
        snapshot=scrub(parse_json(reply.body), KEPT_FIELDS),
        error=provider_error(reply),
    )


def provider_error(reply: Reply) -> ProviderError:
    error = error_in(reply)
    return ProviderError(error.message, error.param, reply.headers.get("request-id"))
