import json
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
from paykeel.connectors.mock.replies import KEPT_FIELDS, read_charge

_FAILURES = {
    "invalid_token": FailureCode.INVALID_PAYMENT_METHOD,
    "card_declined": FailureCode.CARD_DECLINED,
    "disputed": FailureCode.PAYMENT_DISPUTED,
}


class MockSecret(SigningSecrets):
    api_key: Credential

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.api_key.get_secret_value()}"}


async def call(line: ProviderClient[MockSecret], request: ProviderRequest) -> Reply:
    return await line.exchange(request, line.secret.headers)


async def post(line: ProviderClient[MockSecret], path: str, **fields: object) -> Reply:
    return await call(
        line, ProviderRequest("POST", path, json.dumps(fields), {"Content-Type": "application/json"})
    )


async def fetch(line: ProviderClient[MockSecret], path: str) -> dict[str, Any]:
    reply = await call(line, ProviderRequest("GET", path))
    if reply.status >= 400:
        raise CallFailed(Outcome(Result.UNKNOWN, failure_code=_failure_code(reply, None)))
    return parse_json(reply.body)


def accepted(reply: Reply) -> dict[str, Any]:
    if reply.status >= 400:
        raise CallFailed(read_refusal(reply))
    return parse_json(reply.body)


def read_refusal(reply: Reply) -> Outcome:
    body = parse_json(reply.body)
    error = scrub(body, ["error.code", "error.message"]).get("error", {})
    code = error.get("code")
    if code is None or code == "idempotency_mismatch":
        raise Unreadable
    if code == "wrong_state":
        # The charge may be past this step because the step is already done.
        charge = read_charge(body.get("charge"))
        if charge.result in (Result.SUCCEEDED, Result.CANCELED, Result.DECLINED, Result.REVERSED):
            return charge
    return Outcome(
        Result.REJECTED,
        failure_code=_failure_code(reply, code),
        replayed=reply.headers.get("idempotent-replayed") == "true",
        details=ProviderDetails(response_code=str(code)),
        snapshot=scrub(body, KEPT_FIELDS),
        error=ProviderError(str(error.get("message", "")) or None),
    )


def _failure_code(reply: Reply, code: str | None) -> FailureCode:
    if reply.status in (401, 403):
        return FailureCode.PROVIDER_CREDENTIALS
    return _FAILURES.get(code or "", FailureCode.PROVIDER_REJECTED)
