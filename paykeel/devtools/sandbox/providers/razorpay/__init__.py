"""Razorpay's orders, payments, refunds and recurring tokens."""

import base64
import hmac
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import ClassVar

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallError, Notice, Provider, Reply, Route
from paykeel.devtools.sandbox.providers.razorpay import disputes, objects, reading, wire, writing
from paykeel.devtools.sandbox.records import Cause, Charge, Dispute, Event, Json, Refund, Scenario
from paykeel.devtools.sandbox.world import World

_PAYMENT_EVENTS = {
    "authorized": "payment.authorized",
    "succeeded": "payment.captured",
    "declined": "payment.failed",
}
_REFUND_EVENTS = {"pending": "refund.created", "succeeded": "refund.processed", "failed": "refund.failed"}


class Razorpay(Provider):
    name = "razorpay"
    token_prefix = "token"
    named_tokens: ClassVar[Mapping[str, Scenario]] = dict.fromkeys(objects.FAILING_TOKENS, "declined")
    cancelable = ("authorized",)
    buyer_can_pay = True
    reverses_captures = False
    key_lifetime = 15 * 60

    @classmethod
    def paykeel_account(cls, base_url: str, api_key: str, webhook_secret: str) -> tuple[Json, Json]:
        secret = {"key_id": "rzp_test_sandbox", "key_secret": api_key, "webhook_secret": webhook_secret}
        return {"base_url": f"{base_url}/v1"}, secret

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", "/v1/customers", "prepare", writing.create_customer),
            Route("PUT", "/v1/customers/{id}", "detach", writing.edit_customer),
            Route("GET", "/v1/customers/{id}", "look_up", reading.get_customer),
            Route("POST", "/v1/orders", "prepare", writing.create_order),
            Route("POST", "/v1/payments/create/recurring", "charge", writing.debit),
            Route("POST", "/v1/payments/{id}/capture", "capture", writing.capture),
            Route("POST", "/v1/payments/{id}/refund", "refund", writing.refund),
            Route("GET", "/v1/customers/{id}/tokens/{token}", "prepare", reading.get_token),
            Route("GET", "/v1/orders", "look_up", reading.list_orders),
            Route("GET", "/v1/orders/{id}", "look_up", reading.get_order),
            Route("GET", "/v1/orders/{id}/payments", "look_up", reading.get_order_payments),
            Route("GET", "/v1/payments/{id}", "look_up", reading.get_payment),
            Route("GET", "/v1/payments/{id}/refunds", "look_up", reading.list_refunds),
            Route("GET", "/v1/refunds", "look_up", reading.list_refunds),
            Route("GET", "/v1/refunds/{id}", "look_up", reading.get_refund),
            Route("GET", "/v1/disputes", "look_up", reading.list_disputes),
            Route("GET", "/v1/disputes/{id}", "look_up", disputes.read),
            Route("PATCH", "/v1/disputes/{id}/contest", "dispute", disputes.contest),
            Route("POST", "/v1/disputes/{id}/accept", "dispute", disputes.accept),
            Route("POST", "/v1/documents", "prepare", disputes.create_document),
            Route("DELETE", "/v1/customers/{id}/tokens/{token}", "detach", writing.delete_token),
        )

    def side_routes(self, world: World) -> list[web.RouteDef]:
        return [web.post("/razorpay/_orders/{id}/authorize_late", partial(writing.authorize_late, world))]

    def api_key(self, call: Call, books: Books) -> str:
        scheme, _, pair = call.headers.get("authorization", "").partition(" ")
        with suppress(ValueError):
            key_id, _, key_secret = base64.b64decode(pair).decode("ascii").partition(":")
            return key_secret if scheme == "Basic" and key_id.startswith(("rzp_test_", "rzp_live_")) else ""
        return ""

    def idempotency_key(self, call: Call) -> str | None:
        return call.headers.get("x-refund-idempotency") if call.route == "/v1/payments/{id}/refund" else None

    def admit(self, call: Call) -> None:
        if "authorization" not in call.headers:
            raise CallError(self.failure(401))
        if not call.api_key:
            raise wire.bad_request("The api key provided is invalid")

    def failure(self, status: int) -> Reply:
        return wire.error(400 if status == 404 else status, "The request could not be served")

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        """Razorpay's response has the payment's id, but no status."""
        return Reply(200, {"razorpay_payment_id": objects.payment_id(charge)}, charge=charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        if charge.status not in _PAYMENT_EVENTS:
            return []
        payment = objects.payment(charge)
        notices = [wire.notice(_PAYMENT_EVENTS[charge.status], payment=payment)]
        if charge.status == "succeeded":
            notices.append(wire.notice("order.paid", payment=payment, order=objects.order(charge)))
        return notices

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        entities = {"refund": objects.refund(refund, charge), "payment": objects.payment(charge)}
        return [wire.notice(_REFUND_EVENTS[refund.status], **entities)]

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        change = "created" if new else dispute.status.replace("needs_response", "action_required")
        entities = {"dispute": objects.dispute(dispute, charge), "payment": objects.payment(charge)}
        return [wire.notice(f"payment.dispute.{change}", **entities)]

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        signature = hmac.digest(secret.encode(), event.body.encode(), "sha256").hex()
        return {"X-Razorpay-Signature": signature, "x-razorpay-event-id": event.id}
