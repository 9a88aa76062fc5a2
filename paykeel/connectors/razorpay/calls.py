import base64
import re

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
    scrub,
)
from paykeel.connectors.json_api import JsonApi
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


RazorpayClient = ProviderClient[RazorpaySecret]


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
    is_token = error.get("field") == "token"
    code = FailureCode.INVALID_PAYMENT_METHOD if is_token else FailureCode.PROVIDER_REJECTED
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


_API = JsonApi(rejection, is_missing)
accepted, fetch, find = _API.accepted, _API.fetch, _API.find
