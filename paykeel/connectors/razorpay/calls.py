import base64
import re
from dataclasses import replace
from typing import Any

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
    scrub,
)
from paykeel.connectors.razorpay.replies import FAILURES, KEPT_FIELDS

# An unknown id and a bad key can both be a plain 400, so they are recognized by the error's description.
_NO_SUCH_ID = re.compile(r"id provided does not exist|is not a valid id", re.IGNORECASE)
_BAD_KEY = re.compile(r"\bapi (key|secret)\b.*\b(invalid|expired)", re.IGNORECASE)


class RazorpaySecret(SigningSecrets):
    key_id: Credential
    key_secret: Credential

    @property
    def headers(self) -> dict[str, str]:
        pair = f"{self.key_id.get_secret_value()}:{self.key_secret.get_secret_value()}"
        return {"Authorization": f"Basic {base64.b64encode(pair.encode()).decode()}"}


async def call(line: ProviderClient[RazorpaySecret], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


async def fetch(line: ProviderClient[RazorpaySecret], request: ProviderRequest) -> dict[str, Any]:
    return _fetched(await call(line, request))


async def find(line: ProviderClient[RazorpaySecret], request: ProviderRequest) -> dict[str, Any] | None:
    """As `fetch`, but returns None if Razorpay says that it has no such id."""
    reply = await call(line, request)
    return None if is_missing(reply) else _fetched(reply)


def _fetched(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(replace(rejection(reply), result=Result.UNKNOWN))
    return parse_json(reply.body)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(rejection(reply))
    return parse_json(reply.body)


def is_missing(reply: Reply) -> bool:
    return reply.status == 400 and bool(_NO_SUCH_ID.search(provider_error(reply).message or ""))


def refuses_credentials(reply: Reply) -> bool:
    return reply.status in (401, 403) or (
        reply.status == 400 and bool(_BAD_KEY.search(provider_error(reply).message or ""))
    )


def rejection(reply: Reply) -> Outcome:
    snapshot = scrub(parse_json(reply.body), KEPT_FIELDS)
    error = snapshot.get("error", {})
    if error.get("code") != "BAD_REQUEST_ERROR":
        raise Unreadable
    code = (
        FailureCode.INVALID_PAYMENT_METHOD if error.get("field") == "token" else FailureCode.PROVIDER_REJECTED
    )
    code = FAILURES.get(error.get("reason"), code)
    return Outcome(
        Result.REJECTED,
        failure_code=FailureCode.PROVIDER_CREDENTIALS if refuses_credentials(reply) else code,
        details=ProviderDetails(response_code=str(error.get("reason", "NA"))),
        snapshot=snapshot,
        error=provider_error(reply),
    )


def provider_error(reply: Reply) -> ProviderError:
    error = scrub(parse_json(reply.body).get("error"), ("description", "field"))
    fields = {name: str(value) for name, value in error.items()}
    return ProviderError(fields.get("description"), fields.get("field"))
