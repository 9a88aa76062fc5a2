"""`mock`: a small JSON provider with no quirks of its own."""

import math
from collections.abc import Mapping, Sequence
from typing import ClassVar, get_args

from paykeel.devtools.sandbox.provider import (
    Call,
    CallError,
    Notice,
    Provider,
    Reply,
    Route,
    timestamped_signature,
)
from paykeel.devtools.sandbox.providers.mock import cards, disputes, objects, payments
from paykeel.devtools.sandbox.providers.mock.wire import error
from paykeel.devtools.sandbox.records import Cause, Charge, Dispute, Event, Json, Refund, Scenario, new_id

FAILURES = {
    401: ("unauthorized", "Send a valid key as `Authorization: Bearer <key>`."),
    403: ("forbidden", "This key may not do that."),
    404: ("not_found", "There is nothing at this address."),
    409: ("in_progress", "A request with this idempotency key is still running."),
    429: ("rate_limited", "Too many requests."),
    503: ("unavailable", "Try again later."),
}


class Mock(Provider):
    name = "mock"
    token_prefix = "tok"
    named_tokens: ClassVar[Mapping[str, Scenario]] = {f"tok_{name}": name for name in get_args(Scenario)}
    cancelable = ("pending", "requires_action", "authorized")
    reverses_captures = True
    key_lifetime = math.inf
    replay_headers: ClassVar[Mapping[str, str]] = {"Idempotent-Replayed": "true"}

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", "/cards", "prepare", cards.create),
            Route("POST", "/charges", "charge", payments.create_charge),
            Route("POST", "/charges/{id}/capture", "capture", payments.capture),
            Route("POST", "/charges/{id}/cancel", "cancel", payments.cancel),
            Route("POST", "/refunds", "refund", payments.create_refund),
            Route("GET", "/charges/{id}", "look_up", payments.get_charge),
            Route("GET", "/refunds/{id}", "look_up", payments.get_refund),
            Route("GET", "/charges", "look_up", payments.find_charges),
            Route("GET", "/refunds", "look_up", payments.find_refunds),
            Route("GET", "/disputes", "look_up", disputes.list_all),
            Route("GET", "/disputes/{id}", "look_up", disputes.read),
            Route("POST", "/disputes/{id}/submit", "dispute", disputes.answer),
            Route("POST", "/disputes/{id}/accept", "dispute", disputes.answer),
            Route("POST", "/files", "prepare", disputes.create_file),
            Route("DELETE", "/cards/{id}", "detach", cards.delete),
        )

    def admit(self, call: Call) -> None:
        if not call.api_key:
            raise CallError(self.failure(401))

    def failure(self, status: int) -> Reply:
        usual = (
            ("server_error", "Something went wrong.") if status >= 500 else ("invalid_request", "Refused.")
        )
        return error(status, *FAILURES.get(status, usual))

    def key_mismatch(self) -> Reply:
        return error(400, "idempotency_mismatch", "This idempotency key was used for another request.")

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return Reply(200, objects.charge(self, charge), charge=charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        return [_notice(objects.charge(self, charge))]

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        return [_notice(objects.refund(refund))]

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        return [_notice(objects.dispute(dispute))]

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return {"Mock-Signature": timestamped_signature(event.body, secret)}


def _notice(subject: Json) -> Notice:
    event_id, event_type = new_id("evt"), f"{subject['object']}.{subject['status']}"
    return Notice(event_id, event_type, subject["id"], {"id": event_id, "type": event_type, "data": subject})
