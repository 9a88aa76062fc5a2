"""Stripe's PaymentIntents, refunds and customers, for cards, Pix and boleto; and its billing."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from aiohttp import web
from yarl import URL

from paykeel.devtools.sandbox.billing import Change, SubscriptionProvider
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import (
    Call,
    CallError,
    Notice,
    Provider,
    Reply,
    Route,
    timestamped_signature,
)
from paykeel.devtools.sandbox.providers.stripe import (
    catalog,
    customers,
    disputes,
    errors,
    intents,
    objects,
    refunds,
    subscriptions,
    tax,
    vouchers,
)
from paykeel.devtools.sandbox.providers.stripe.forms import pairs
from paykeel.devtools.sandbox.records import (
    Cause,
    Charge,
    ChargeStatus,
    Dispute,
    Event,
    Invoice,
    Json,
    Operation,
    Refund,
    Scenario,
    Subscription,
    new_id,
    unix_now,
)
from paykeel.devtools.sandbox.world import World

API_VERSION = "2026-12-16.endive"
LONGEST_IDEMPOTENCY_KEY = 255
SECRET_KEYS = ("sk_test_", "sk_live_", "rk_test_", "rk_live_")
CONFIRM = "/v1/payment_intents/{id}/confirm"

INTENT_EVENTS: dict[ChargeStatus, str] = {
    "pending": "payment_intent.processing",
    "requires_action": "payment_intent.requires_action",
    "authorized": "payment_intent.amount_capturable_updated",
    "succeeded": "payment_intent.succeeded",
    "declined": "payment_intent.payment_failed",
    "canceled": "payment_intent.canceled",
}
BILLING_EVENTS: dict[Change, str] = {
    "created": "customer.subscription.created",
    "updated": "customer.subscription.updated",
    "renewed": "customer.subscription.updated",
    "canceled": "customer.subscription.deleted",
    "invoiced": "invoice.finalized",
    "paid": "invoice.paid",
    "failed": "invoice.payment_failed",
}


class Stripe(Provider, SubscriptionProvider):
    name = "stripe"
    token_prefix = "pm"
    named_tokens: ClassVar[Mapping[str, Scenario]] = {
        "pm_card_visa": "ok",
        "pm_card_mastercard": "ok",
        "pm_card_chargeDeclined": "declined",
        "pm_card_visa_chargeDeclined": "declined",
        "pm_card_chargeDeclinedInsufficientFunds": "insufficient_funds",
        "pm_card_visa_chargeDeclinedInsufficientFunds": "insufficient_funds",
        **dict.fromkeys(objects.RADAR_BLOCKS, "declined"),
        "pm_card_threeDSecure2Required": "3ds",
        "pm_card_authenticationRequired": "3ds",
    }
    cancelable = ("open", "declined", "requires_action", "authorized")
    buyer_can_pay = True
    reverses_captures = False
    remembers_server_errors = True
    key_lifetime = 24 * 60 * 60
    replay_headers: ClassVar[Mapping[str, str]] = {
        "Idempotent-Replayed": "true",
        "Stripe-Should-Retry": "false",
    }

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", "/v1/payment_intents", "prepare", intents.create),
            Route("POST", "/v1/customers", "prepare", customers.create),
            Route("GET", "/v1/customers/{id}", "look_up", customers.retrieve),
            Route("DELETE", "/v1/customers/{id}", "detach", customers.delete),
            Route("GET", "/v1/charges/{id}", "look_up", intents.retrieve_charge),
            Route("POST", "/v1/setup_intents", "prepare", customers.set_up),
            Route("POST", CONFIRM, "charge", intents.confirm),
            Route("POST", "/v1/payment_intents/{id}/capture", "capture", intents.capture),
            Route("POST", "/v1/payment_intents/{id}/cancel", "cancel", intents.cancel),
            Route("GET", "/v1/payment_intents/{id}", "look_up", intents.retrieve),
            Route("GET", "/v1/payment_intents", "look_up", intents.list_all),
            Route("POST", "/v1/refunds", "refund", refunds.create),
            Route("GET", "/v1/refunds/{id}", "look_up", refunds.retrieve),
            Route("GET", "/v1/refunds", "look_up", refunds.list_all),
            Route("GET", "/v1/disputes", "look_up", disputes.list_all),
            Route("GET", "/v1/disputes/{id}", "look_up", disputes.retrieve),
            Route("POST", "/v1/disputes/{id}", "dispute", disputes.update),
            Route("POST", "/v1/disputes/{id}/close", "dispute", disputes.close),
            Route("POST", "/v1/files", "prepare", disputes.create_file),
            Route("POST", "/v1/payment_methods/{id}/detach", "detach", customers.detach),
            Route("POST", "/v1/products", "prepare", catalog.create_product),
            Route("POST", "/v1/products/{id}", "prepare", catalog.update_product),
            Route("GET", "/v1/products/{id}", "look_up", catalog.retrieve_product),
            Route("POST", "/v1/prices", "prepare", catalog.create_price),
            Route("POST", "/v1/prices/{id}", "prepare", catalog.update_price),
            Route("GET", "/v1/prices", "look_up", catalog.list_prices),
            Route("POST", "/v1/subscriptions", "charge", subscriptions.create),
            Route("POST", "/v1/subscriptions/{id}", "cancel", subscriptions.update),
            Route("DELETE", "/v1/subscriptions/{id}", "cancel", subscriptions.cancel),
            Route("GET", "/v1/subscriptions/{id}", "look_up", subscriptions.retrieve),
            Route("GET", "/v1/subscriptions", "look_up", subscriptions.list_all),
            Route("GET", "/v1/invoices", "look_up", subscriptions.list_invoices),
            Route("POST", "/v1/tax/calculations", "calculate_tax", tax.calculate),
            Route("GET", "/v1/tax/calculations/{id}/line_items", "look_up", tax.list_items),
            Route("POST", "/v1/tax/transactions/create_from_calculation", "record_tax", tax.record),
            Route("POST", "/v1/tax/transactions/create_reversal", "record_tax", tax.reverse),
            Route("GET", "/v1/tax/transactions/{id}", "look_up", tax.retrieve_transaction),
            Route("GET", "/v1/tax/transactions/{id}/line_items", "look_up", tax.list_items),
        )

    def side_routes(self, world: World) -> list[web.RouteDef]:
        return [vouchers.country_route(world.books), tax.transactions_route(world.books)]

    def operation(self, call: Call, route: Route) -> Operation:
        if route.handler is intents.create and dict(pairs(call)).get("confirm") == "true":
            return "charge"
        return route.operation

    def admit(self, call: Call) -> None:
        is_browser_confirm = intents.from_browser(call) and call.route == CONFIRM
        if not (call.api_key.startswith(SECRET_KEYS) or is_browser_confirm):
            raise CallError(self.failure(401))
        if len(call.idempotency_key or "") > LONGEST_IDEMPOTENCY_KEY:
            raise errors.invalid(f"An idempotency key has at most {LONGEST_IDEMPOTENCY_KEY} characters.")

    def parameters(self, call: Call) -> str:
        return repr(sorted(pairs(call)))

    def failure(self, status: int) -> Reply:
        return errors.failure(status)

    def key_mismatch(self) -> Reply:
        message = "This idempotency key was first used with other parameters."
        return errors.envelope(400, "idempotency_error", message)

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return intents.confirmation_reply(self, call, charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        return [_notice(INTENT_EVENTS[charge.status], objects.intent(self, charge), cause)]

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        subject = objects.refund(refund, charge)
        notices = [_notice("refund.created" if new else "refund.updated", subject, cause)]
        if refund.status == "succeeded":
            notices.append(_notice("charge.refunded", objects.card_charge(charge), cause))
        elif refund.status == "failed":
            notices.append(_notice("refund.failed", subject, cause))
        return notices

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        change = "created" if new else "closed" if dispute.status in ("won", "lost") else "updated"
        return [_notice(f"charge.dispute.{change}", disputes.show(dispute, charge), Cause())]

    def invoice_charge(self, subscription: Subscription, invoice: Invoice) -> Charge:
        return subscriptions.intent_for(subscription, invoice)

    def billing_notice(
        self, books: Books, change: Change, subscription: Subscription, invoice: Invoice | None
    ) -> Notice | None:
        shown = (
            subscriptions.invoice(books, invoice)
            if invoice
            else subscriptions.subscription(books, subscription)
        )
        return _notice(BILLING_EVENTS[change], shown, Cause())

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return {"Stripe-Signature": timestamped_signature(event.body, secret)}

    def return_address(self, charge: Charge) -> str | None:
        if charge.return_url is None:
            return None
        query = {"payment_intent": charge.id, "payment_intent_client_secret": charge.details["client_secret"]}
        return str(URL(charge.return_url).update_query(query))


def _notice(event_type: str, subject: Json, cause: Cause) -> Notice:
    event_id = new_id("evt")
    envelope = {
        "id": event_id,
        "object": "event",
        "type": event_type,
        "created": unix_now(),
        "api_version": API_VERSION,
        "livemode": False,
        "data": {"object": subject},
        "request": {"id": cause.request_id, "idempotency_key": cause.idempotency_key},
    }
    return Notice(event_id, event_type, subject["id"], envelope)
