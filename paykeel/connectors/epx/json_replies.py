"""Parses the JSON responses of Custom Pay and North."""

import json
from typing import Any

from paykeel.connectors import CallFailed, FailureCode, Outcome, ProviderError, Reply, Result, Unreadable

_ACCESS_DENIED = {
    401: "The account's custom_pay_key, or its North client id and secret, are not accepted.",
    403: "The account's four-part key, or its north_merchant_id, has no access.",
}


def require_access(reply: Reply) -> None:
    if cause := _ACCESS_DENIED.get(reply.status):
        error = ProviderError(cause, request_id=reply.headers.get("request-id"))
        raise CallFailed(Outcome(Result.UNKNOWN, failure_code=FailureCode.PROVIDER_CREDENTIALS, error=error))


def json_in(reply: Reply) -> dict[str, Any]:
    """Parses a 200 or 201. For a token request, North's specification says 201 and its sample code 200."""
    require_access(reply)
    try:
        # Keep amounts as text, so that they never become floats.
        body = json.loads(reply.body.decode(errors="replace"), parse_float=str)
    except (ValueError, RecursionError):
        raise Unreadable from None
    if reply.status not in (200, 201) or not isinstance(body, dict):
        raise Unreadable
    return body
