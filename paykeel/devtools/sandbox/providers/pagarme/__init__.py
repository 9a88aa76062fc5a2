"""Pagar.me's Core API v5, as a PSP account."""

from base64 import b64decode, b64encode
from collections.abc import Sequence

from aiohttp import web

from paykeel.devtools.sandbox.billing import Change, SubscriptionProvider
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallError, Notice, Provider, Reply, Route
from paykeel.devtools.sandbox.providers.pagarme import chargebacks, objects, orders, subscriptions, wallet
from paykeel.devtools.sandbox.records import (
    Cause,
    Charge,
    Dispute,
    Event,
    Invoice,
    Json,
    Operation,
    Refund,
    Subscription,
    new_id,
    unix_now,
)
from paykeel.devtools.sandbox.world import World

WEBHOOK_USER = "sandbox"
FAILURES = {401: "Authorization has been denied for this request.", 404: "Not found."}
EVENTS = {
    "processing": ("charge.processing",),
    "pending": ("charge.pending",),
    "paid": ("charge.paid", "order.paid"),
    "underpaid": ("charge.underpaid",),
    "overpaid": ("charge.overpaid",),
    "failed": ("charge.payment_failed", "order.payment_failed"),
    "canceled": ("order.canceled",),
    "chargedback": ("charge.chargedback",),
}
# Pagar.me sends no event when a subscription starts its next cycle.
BILLING_EVENTS: dict[Change, str] = {
    "created": "subscription.created",
    "canceled": "subscription.canceled",
    "invoiced": "invoice.created",
    "paid": "invoice.paid",
    "failed": "invoice.payment_failed",
}


class Pagarme(Provider, SubscriptionProvider):
    name = "pagarme"
    token_prefix = "token"
    cancelable = ("authorized", "requires_action")
    reverses_captures = True
    forgets_key_after_server_error = True
    key_lifetime = 5 * 60

    @classmethod
    def paykeel_account(cls, base_url: str, api_key: str, webhook_secret: str) -> tuple[Json, Json]:
        config, secret = super().paykeel_account(base_url, api_key, webhook_secret)
        config["disputes_url"], secret["webhook_user"] = base_url + chargebacks.STONE, WEBHOOK_USER
        return config, secret

    def side_routes(self, world: World) -> list[web.RouteDef]:
        self._books = world.books
        return []

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", "/customers", "prepare", wallet.create_customer),
            Route("GET", "/customers/{id}", "look_up", wallet.read_customer),
            Route("PUT", "/customers/{id}", "prepare", wallet.update_customer),
            Route("POST", "/customers/{id}/cards", "prepare", wallet.create_card),
            Route("DELETE", "/customers/{id}/cards/{card}", "detach", wallet.delete_card),
            Route("POST", "/orders", "charge", orders.create),
            Route("GET", "/orders", "look_up", orders.list_all),
            Route("GET", "/orders/{id}", "look_up", orders.read_order),
            Route("GET", "/charges/{id}", "look_up", orders.read_charge),
            Route("POST", "/charges/{id}/capture", "capture", orders.capture),
            Route("DELETE", "/charges/{id}", "cancel", orders.cancel),
            Route("POST", "/subscriptions", "charge", subscriptions.create),
            Route("GET", "/subscriptions", "look_up", subscriptions.list_all),
            Route("GET", "/subscriptions/{id}", "look_up", subscriptions.read),
            Route("DELETE", "/subscriptions/{id}", "cancel", subscriptions.cancel),
            Route("GET", "/invoices", "look_up", subscriptions.list_invoices),
            Route("GET", "/invoices/{id}", "look_up", subscriptions.read_invoice),
            Route("GET", "/payables", "look_up", chargebacks.list_payables),
            Route("GET", chargebacks.STONE + "/v1/disputes", "dispute", chargebacks.list_disputes),
        )

    def operation(self, call: Call, route: Route) -> Operation:
        """Classify the call for faults and the log only. The charge's state decides what a DELETE does."""
        return "refund" if route.operation == "cancel" and '"amount"' in call.body else route.operation

    def api_key(self, call: Call, books: Books) -> str:
        scheme, _, pair = call.headers.get("authorization", "").partition(" ")
        try:
            return b64decode(pair).decode().partition(":")[0] if scheme.lower() == "basic" else ""
        except ValueError:
            return ""

    def admit(self, call: Call) -> None:
        if not call.api_key.startswith("sk_"):
            raise CallError(self.failure(401))

    def idempotency_key(self, call: Call) -> str | None:
        return super().idempotency_key(call) if call.route == "/orders" else None

    def parameters(self, call: Call) -> str:
        return ""  # another body under the same key gets the first order

    def failure(self, status: int) -> Reply:
        return Reply(status, {"message": FAILURES.get(status, "An error has occurred.")})

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return Reply(200, objects.order(charge, None), charge=charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        if charge.decline_code == "expired" and charge.method != "card":
            return []
        types = EVENTS[objects.statuses(charge, None)[0]]
        if "invoice" in charge.details:
            types = tuple(each for each in types if not each.startswith("order."))
        return [_notice(each, charge, None) for each in types]

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        types = {"refunded": "charge.refunded", "partial_refunded": "charge.partial_canceled"}
        return [_notice(types.get(objects.statuses(charge, refund)[1], "charge.updated"), charge, refund)]

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        """Pagar.me sends an event only when a chargeback opens."""
        if not new:
            return []
        charge.details["charged_back"] = True
        self._books.charges.save(charge)
        return [_notice("charge.chargedback", charge, None)]

    def invoice_charge(self, subscription: Subscription, invoice: Invoice) -> Charge:
        return subscriptions.charge_for(subscription, invoice)

    def billing_notice(
        self, books: Books, change: Change, subscription: Subscription, invoice: Invoice | None
    ) -> Notice | None:
        shown = subscriptions.invoice(books, invoice) if invoice else subscriptions.subscription(subscription)
        return _enveloped(BILLING_EVENTS[change], shown) if change in BILLING_EVENTS else None

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return {"Authorization": "Basic " + b64encode(f"{WEBHOOK_USER}:{secret}".encode()).decode()}


def _notice(event_type: str, charge: Charge, refund: Refund | None) -> Notice:
    data = (objects.order if event_type.startswith("order.") else objects.charge)(charge, refund)
    return _enveloped(event_type, data)


def _enveloped(event_type: str, data: Json) -> Notice:
    envelope = {
        "id": (event_id := new_id("hook")),
        "account": {"id": "acc_sandbox", "name": "Sandbox"},
        "type": event_type,
        "created_at": objects.timestamp(unix_now()).removesuffix("Z"),
        "data": data,
    }
    return Notice(event_id, event_type, data["id"], envelope)
