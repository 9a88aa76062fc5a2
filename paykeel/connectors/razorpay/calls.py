"""Authenticated calls to Razorpay, and its refusals."""

import base64
from dataclasses import replace
from typing import Any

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
    SigningSecrets,
    Unreadable,
    parse_json,
    scrub,
)
from paykeel.connectors.razorpay.replies import KEPT_FIELDS


class RazorpaySecret(SigningSecrets):
    key_id: Credential
    key_secret: Credential

    @property
    def headers(self) -> dict[str, str]:
        pair = f"{self.key_id.get_secret_value()}:{self.key_secret.get_secret_value()}"
        return {"Authorization": f"Basic {base64.b64encode(pair.encode()).decode()}"}


async def call(line: Line[RazorpaySecret], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


async def fetch(line: Line[RazorpaySecret], request: ProviderRequest) -> dict[str, Any]:
    """An unknown id is a 400 like many others, so no refusal is read as "not found"."""
    reply = await call(line, request)
    if reply.status >= 400:
        raise CallFailed(replace(rejection(reply), result=Result.UNKNOWN))
    return parse_json(reply.body)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(rejection(reply))
    return parse_json(reply.body)


def rejection(reply: Reply) -> Outcome:
    snapshot = scrub(parse_json(reply.body), KEPT_FIELDS)
    error = snapshot.get("error", {})
    if error.get("code") != "BAD_REQUEST_ERROR":
        raise Unreadable
    code = (
        FailureCode.INVALID_PAYMENT_METHOD if error.get("field") == "token" else FailureCode.PROVIDER_REJECTED
    )
    return Outcome(
        Result.REJECTED,
        failure_code=FailureCode.PROVIDER_CREDENTIALS if reply.status in (401, 403) else code,
        details=ProviderDetails(response_code=str(error.get("reason", "NA"))),
        snapshot=snapshot,
    )
