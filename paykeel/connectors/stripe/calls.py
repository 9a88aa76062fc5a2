from typing import Any

from pydantic import BaseModel

from paykeel.connectors import (
    Credential,
    FailureCode,
    Outcome,
    ProviderClient,
    ProviderDetails,
    ProviderError,
    Reply,
    Result,
    SigningSecrets,
    Unreadable,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.json_api import JsonApi
from paykeel.connectors.stripe.replies import KEPT_FIELDS, Error


class StripeSecret(SigningSecrets):
    api_key: Credential

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.api_key.get_secret_value()}"}


StripeClient = ProviderClient[StripeSecret]


class Page(BaseModel):
    data: list[dict[str, Any]]
    has_more: bool


def is_missing(reply: Reply) -> bool:
    """Checks the error code too, since a 404 alone could be about the URL or come from a proxy."""
    return reply.status == 404 and error_in(reply).code == "resource_missing"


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


_API = JsonApi(rejection, is_missing)
accepted, fetch, find = _API.accepted, _API.fetch, _API.find
