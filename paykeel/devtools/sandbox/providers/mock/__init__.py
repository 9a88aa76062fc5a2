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
from paykeel.devtools.sandbox.providers.mock import handlers, objects
from paykeel.devtools.sandbox.providers.mock.handlers import error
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
            Route("POST", "/cards", "prepare", handlers.create_card),
            Route("POST", "/charges", "charge", handlers.create_charge),
            Route("POST", "/charges/{id}/capture", "capture", handlers.capture),
            Route("POST", "/charges/{id}/cancel", "cancel", handlers.cancel),
            Route("POST", "/refunds", "refund", handlers.create_refund),
            Route("GET", "/charges/{id}", "look_up", handlers.get_charge),
            Route("GET", "/refunds/{id}", "look_up", handlers.get_refund),
            Route("GET", "/charges", "look_up", handlers.find_charges),
            Route("GET", "/refunds", "look_up", handlers.find_refunds),
            Route("GET", "/disputes", "look_up", handlers.list_disputes),
            Route("GET", "/disputes/{id}", "look_up", handlers.get_dispute),
            Route("POST", "/disputes/{id}/submit", "dispute", handlers.answer_dispute),
            Route("POST", "/disputes/{id}/accept", "dispute", handlers.answer_dispute),
            Route("POST", "/files", "prepare", handlers.create_file),
            Route("DELETE", "/cards/{id}", "detach", handlers.delete_card),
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
