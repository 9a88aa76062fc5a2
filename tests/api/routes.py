"""Every route in the OpenAPI description, and a request to each that succeeds."""

import re
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from urllib.parse import urlencode

from api.app import create_app
from paykeel.devtools.embedded.receiver import Answer
from paykeel.devtools.embedded.shop import ProviderSide, answer_of
from paykeel.runtime.settings import Settings
from tests.billing.subscriber import unsettled_credit_note
from tests.checkouts.buying import checkout, submit
from tests.connectors.appmax import App
from tests.disputes.unmatched import unmatched_dispute
from tests.harness import PDF, eventually, key_of, sql

OPENAPI = create_app(Settings(database_url="postgresql://", encryption_keys="k" * 32)).openapi()

LONG_AGO = "2020-01-01T00:00:00Z"


@dataclass(frozen=True)
class Route:
    method: str
    path: str

    def __str__(self):
        return f"{self.method} {self.path}"

    @property
    def operation(self):
        return OPENAPI["paths"][self.path][self.method.lower()]

    @property
    def name(self):
        return self.operation["operationId"]

    @property
    def is_admin(self):
        return self.path.startswith("/admin/")

    @property
    def takes_json(self):
        return "application/json" in self.operation.get("requestBody", {}).get("content", {})

    def carrying(self, body):
        """As arguments of a request."""
        return {"files": body} if self.name == "upload_evidence" else {"json": body}

    def parameters(self, place):
        return [each["name"] for each in self.operation.get("parameters", []) if each["in"] == place]

    @property
    def required_query(self):
        wanted = [each for each in self.operation.get("parameters", []) if each["in"] == "query"]
        return {each["name"]: "x" for each in wanted if each["required"]}

    def path_with(self, segment):
        query = urlencode(self.required_query)
        return re.sub(r"{\w+}", segment, self.path) + (query and f"?{query}")

    def client(self, shop):
        return shop.admin if self.is_admin else shop.api


ROUTES = [Route(method.upper(), path) for path, methods in OPENAPI["paths"].items() for method in methods]
KEYED_ROUTES = [route for route in ROUTES if route.path.startswith(("/v1/", "/admin/"))]
MERCHANT_ROUTES = [route for route in KEYED_ROUTES if not route.is_admin]

# By operation: its body, where it needs one.
BODIES = {
    "create_payment": lambda own: own.shop.payment_fields(
        connector_account_id=own.account_id,
        customer_id=own.customer_id,
        payment_method_id=own.payment_method_id,
        payment_method=None,
        upsell_of=None,
        price_id=None,
    ),
    "confirm_payment": lambda own: {"payment_method_id": own.payment_method_id, "upsell_of": None},
    "create_customer": lambda own: {"email": "new@example.com", "test_clock_id": own.test_clock_id},
    "update_customer": lambda own: {"name": "Renamed"},
    "create_payment_method": lambda own: {
        "customer_id": own.customer_id,
        "type": "card",
        "token": own.shop.provider.token(),
        "connector_account_id": own.account_id,
    },
    "update_payment_method": lambda own: {"default": True},
    "create_product": lambda own: {"name": "New", "slug": "new"},
    "update_product": lambda own: {"name": "Renamed"},
    "create_price": lambda own: {
        "product_id": own.product_id,
        "meter_id": own.meter_id,
        "amount": 2000,
        "currency": "USD",
        "interval": {"unit": "month"},
    },
    "create_meter": lambda own: {"name": "Calls", "event_name": "call", "aggregation": "count"},
    "record_usage": lambda own: {"events": [own.usage_event()]},
    "create_credit_grant": lambda own: {"customer_id": own.customer_id, "amount": 500, "currency": "USD"},
    "update_price": lambda own: {"name": "Renamed"},
    "create_subscription": lambda own: {
        "customer_id": own.customer_id,
        "payment_method_id": own.payment_method_id,
        "price_id": own.price_id,
        "trial_days": 1,
        "items": None,
        "usage_thresholds": [],
        **own.pricing,
    },
    "update_subscription": lambda own: {
        "payment_method_id": own.payment_method_id,
        "usage_thresholds": [],
        **own.pricing,
    },
    **dict.fromkeys(
        ("preview_items_change", "change_items"), lambda own: {"items": [{"price_id": own.price_id}]}
    ),
    "extend_trial": lambda own: {"trial_end": (datetime.now(UTC) + timedelta(days=9)).isoformat()},
    "create_coupon": lambda own: {"percent_off": "10", "product_ids": [own.product_id]},
    "update_coupon": lambda own: {"name": "Renamed"},
    "create_tax_rate": lambda own: {"name": "VAT", "percentage": "19"},
    "update_tax_rate": lambda own: {"name": "Renamed"},
    "create_invoice": lambda own: {"customer_id": own.customer_id, "currency": "USD", **own.draft_fields},
    "update_invoice": lambda own: own.draft_fields,
    "pay_invoice": lambda own: {"payment_method_id": own.payment_method_id},
    "create_credit_note": lambda own: {
        "invoice_id": own.new_invoice("finalize"),
        "amount": 100,
        "lines": None,
    },
    "settle_credit_note": lambda own: {"settle": "out_of_band"},
    "adjust_balance": lambda own: {"amount": 1, "currency": "EUR", "description": "Rounding"},
    "grant_entitlement": lambda own: {"customer_id": own.customer_id, "product_id": own.product_id},
    "preview_price_change": lambda own: {"price_id": own.price_id},
    "change_price": lambda own: {"price_id": own.price_id},
    "advance_test_clock": lambda own: {"to": "2020-02-01T00:00:00Z"},
    "create_checkout": lambda own: {
        "price_id": own.one_time_price_id,
        "connector_account_id": own.account_id,
        **dict.fromkeys(("customer_id", "payment_method_id", "upsell_price_id")),
        "items": [],
        **own.pricing,
    },
    "pay_checkout": lambda own: {"customer_id": own.customer_id, "payment_method_id": own.payment_method_id},
    "upsell_checkout": lambda own: {"price_id": own.one_time_price_id},
    "link_customer": lambda own: {"customer_id": own.customer_id},
    "update_dispute": lambda own: {"internal_notes": "Ask the courier"},
    "submit_evidence": lambda own: {"response_notes": "It was delivered.", "manual": True},
    "accept_dispute": lambda own: {"manual": True},
    "record_dispute_outcome": lambda own: {"outcome": "won"},
    "upload_evidence": lambda own: {"file": ("receipt.pdf", PDF)},
    "set_routing": lambda own: {"rules": []},
    "create_refund": lambda own: {"payment_id": own.payment_id, "amount": 100},
    "create_webhook_endpoint": lambda own: {"url": f"{own.receiver.url}new"},
    "update_webhook_endpoint": lambda own: {"event_types": ["refund.*"]},
    "recover_deliveries": lambda own: {"since": LONG_AGO},
    "create_merchant": lambda own: {"name": "Another shop"},
    "update_merchant": lambda own: {"name": "Renamed"},
    "create_connector_account": lambda own: own.account_fields(),
    "update_connector_account": lambda own: {"name": "Renamed"},
    "start_installation": lambda own: App(own.shop).fields(),
    "resolve_review_case": lambda own: {"verdict": "succeeded", "reason": "seen_in_dashboard"},
    "refund_review_case": lambda own: {"reason": "underpaid"},
    "link_review_case": lambda own: {"payment_id": own.unreferenced_payment_id},
    "enter_ach_return": lambda own: own.ach_return_fields(),
    "import_ach_returns": lambda own: {"returns": [own.ach_return_fields()]},
    "import_subscriptions": lambda own: {
        "connector_account_id": own.account_id,
        "rows": [
            {"customer": {"email": "imported@example.com"}, "token": "tok_imported"}
            | {
                "amount": 900,
                "currency": "USD",
                "interval": {"unit": "month"},
                "next_billing_date": "2090-01-01",
            }
        ],
    },
    "start_reconciliation": lambda own: {"connector_account_id": own.shop.account_id},
    "replay_inbound_events": lambda own: {"connector_account_id": own.shop.account_id, "since": LONG_AGO},
}
# By operation: its subject, where the one that is named after its path parameter is in the wrong state.
SUBJECTS = {
    "confirm_payment": lambda own: own.shop.pay(confirm=False)["id"],
    "capture_payment": lambda own: own.shop.authorized()["id"],
    "cancel_payment": lambda own: own.shop.authorized()["id"],
    "delete_customer": lambda own: own.shop.new_customer()["id"],
    "delete_payment_method": lambda own: own.shop.saved_card()["id"],
    "cancel_subscription": lambda own: own.subscribe(trial_days=1),
    "pause_subscription": lambda own: own.subscribe(trial_days=1),
    "resume_subscription": lambda own: own.shop.post(
        f"/v1/subscriptions/{own.subscribe(trial_days=1)}/pause"
    )["id"],
    "delete_subscription": lambda own: own.shop.post(
        f"/v1/subscriptions/{own.subscribe(trial_days=1)}/cancel"
    )["id"],
    "delete_dispute": lambda own: own.shop.post(f"/v1/disputes/{own.new_dispute()}/accept", manual=True)[
        "id"
    ],
    "link_review_case": lambda own: own.unmatched_dispute_case_id,
    "erase_customer": lambda own: own.shop.new_customer()["id"],
    "get_erasure": lambda own: own.erased_customer_id,
    **dict.fromkeys(("submit_evidence", "accept_dispute", "upload_evidence"), lambda own: own.new_dispute()),
    "record_dispute_outcome": lambda own: own.new_dispute("appmax"),
    "pay_checkout": lambda own: checkout(own.shop)["id"],
    "cancel_checkout": lambda own: checkout(own.shop)["id"],
    "link_customer": lambda own: own.guest_id,
    **dict.fromkeys(("extend_trial", "end_trial"), lambda own: own.subscribe(trial_days=1)),
    **dict.fromkeys(("update_invoice", "delete_invoice", "finalize_invoice"), lambda own: own.new_invoice()),
    **dict.fromkeys(
        ("pay_invoice", "void_invoice", "mark_invoice_paid", "mark_invoice_uncollectible"),
        lambda own: own.new_invoice("finalize"),
    ),
    "settle_credit_note": lambda own: unsettled_credit_note(own.shop, own.invoice_id)["id"],
    "revoke_entitlement": lambda own: own.shop.post("/v1/entitlements", **BODIES["grant_entitlement"](own))[
        "id"
    ],
    "get_inbound_event": lambda own: own.inbound_event_id,
    "replay_inbound_event": lambda own: own.inbound_event_id,
    "discard_outbox_entry": lambda own: own.dead_letter_id,
}


class PopulatedShop:
    """A shop with one of everything. Each is made on first use, and named as the API's parameters are."""

    def __init__(self, stack, shop, receiver):
        self.stack, self.shop, self.receiver = stack, shop, receiver
        self.merchant_id = shop.merchant_id
        self.account_id = self.connector_account_id = shop.account_id

    def request_to(self, route):
        """The path and the body. A route with a new kind of id fails here, until it is added below."""
        subject = SUBJECTS.get(route.name)
        ids = {name: subject(self) if subject else getattr(self, name) for name in route.parameters("path")}
        if route.name == "delete_connector_account":
            ids["account_id"] = self.shop.add_account("mock").account_id
        query = f"?customer_id={self.customer_id}" if route.name == "get_usage" else ""
        return route.path.format(**ids) + query, BODIES[route.name](self) if route.name in BODIES else None

    def account_fields(self, connector="mock"):
        provider = ProviderSide(self.stack, connector)
        provider.http.close()
        return {
            "connector": connector,
            "environment": "test",
            "config": {"base_url": f"{self.stack.info.sandbox_url}/{connector}"},
            "secret_ref": provider.account.secret_ref,
        }

    def ach_return_fields(self):
        provider = self.shop.add_account("epx")
        provider.fault("webhook", "lose", times=None)
        debit = self.shop.paid(
            connector_account_id=provider.account_id,
            customer_id=self.shop.customer["id"],
            payment_method={"type": "ach", "token": provider.token(method="ach")},
        )
        return {"reference": debit["id"], "code": "R01"}

    def new_dispute(self, connector="mock"):
        """At an account of its own, whose webhooks arrive."""
        provider = self.shop.add_account(connector)
        buyer = {"customer_id": self.shop.new_customer()["id"], "buyer_ip": "203.0.113.7", "currency": "BRL"}
        card = {"type": "card", "token": provider.token()}
        payment = self.shop.paid(connector_account_id=provider.account_id, payment_method=card, **buyer)
        provider.act(provider.charges()[0]["id"], "dispute")
        (dispute,) = eventually(lambda: self.shop.disputes(payment))
        provider.fault("webhook", "lose", times=None)
        return dispute["id"]

    @cached_property
    def dispute_id(self):
        self.shop.provider.act(
            self.shop.charge_of(self.shop.paid(customer_id=self.customer_id))["id"], "dispute"
        )
        self.shop.deliver_all_webhooks()
        return self.shop.get("/v1/disputes", connector_account_id=self.account_id)["data"][0]["id"]

    @cached_property
    def _unmatched_dispute(self):
        provider = self.shop.add_account("mock")
        return unmatched_dispute(self.shop, provider)

    @property
    def unreferenced_payment_id(self):
        return self._unmatched_dispute[0]["id"]

    @property
    def unmatched_dispute_case_id(self):
        return self._unmatched_dispute[1]["id"]

    @cached_property
    def file_id(self):
        return answer_of(self.shop.upload({"id": self.dispute_id}))["id"]

    @cached_property
    def erased_customer_id(self):
        return self.shop.post(f"/v1/customers/{self.shop.new_customer()['id']}/erase")["customer_id"]

    @cached_property
    def payment_id(self):
        return self.shop.paid(payment_method=None, payment_method_id=self.payment_method_id)["id"]

    @cached_property
    def customer_id(self):
        return self.shop.customer["id"]

    @cached_property
    def payment_method_id(self):
        return self.shop.saved_card()["id"]

    @cached_property
    def product_id(self):
        return self.shop.post("/v1/products", name="Pro", slug="pro")["id"]

    @cached_property
    def price_id(self):
        monthly = {"amount": 2000, "currency": "USD", "interval": {"unit": "month"}}
        return self.shop.post("/v1/prices", product_id=self.product_id, **monthly)["id"]

    @cached_property
    def one_time_price_id(self):
        return self.shop.post("/v1/prices", product_id=self.product_id, amount=900, currency="USD")["id"]

    @cached_property
    def checkout_id(self):
        made = checkout(self.shop, customer_id=self.customer_id, payment_method_id=self.payment_method_id)
        return self.shop.until(made, "paid")["id"]

    @cached_property
    def guest_id(self):
        submit(made := checkout(self.shop), method="card", token="tok_ok")
        return self.shop.until(made, "paid")["customer_id"]

    @cached_property
    def test_clock_id(self):
        return self.shop.post("/v1/test_clocks", now=LONG_AGO)["id"]

    def subscribe(self, **fields):
        own = {"customer_id": self.customer_id, "payment_method_id": self.payment_method_id}
        return self.shop.post("/v1/subscriptions", **own | fields, price_id=self.price_id)["id"]

    @cached_property
    def subscription_id(self):
        subscription_id = self.subscribe()
        eventually(lambda: self.shop.get("/v1/entitlements", subscription_id=subscription_id)["data"])
        return subscription_id

    @cached_property
    def invoice_id(self):
        return self.shop.get(f"/v1/subscriptions/{self.subscription_id}")["latest_invoice_id"]

    @property
    def line_id(self):
        return self.shop.get(f"/v1/invoices/{self.invoice_id}")["lines"][0]["id"]

    @cached_property
    def coupon_id(self):
        return self.shop.post("/v1/coupons", percent_off="10")["id"]

    @cached_property
    def tax_rate_id(self):
        return self.shop.post("/v1/tax_rates", name="VAT", percentage="19")["id"]

    @property
    def pricing(self):
        return {"coupon_id": self.coupon_id, "coupon_ids": None, "tax_rate_ids": [self.tax_rate_id]}

    @property
    def draft_fields(self):
        return {"lines": [{"price_id": self.one_time_price_id}], **self.pricing}

    def new_invoice(self, action=None):
        invoice_id = self.shop.post("/v1/invoices", **BODIES["create_invoice"](self))["id"]
        return self.shop.post(f"/v1/invoices/{invoice_id}/{action}")["id"] if action else invoice_id

    @cached_property
    def credit_note_id(self):
        return self.shop.post(
            "/v1/credit_notes", invoice_id=self.invoice_id, amount=100, settle="out_of_band"
        )["id"]

    @cached_property
    def meter_id(self):
        return self.shop.post("/v1/meters", **BODIES["create_meter"](self))["id"]

    def usage_event(self):
        assert self.meter_id
        return {"id": "first", "customer_id": self.customer_id, "event_name": "call"}

    @cached_property
    def credit_grant_id(self):
        return self.shop.post("/v1/credit_grants", **BODIES["create_credit_grant"](self))["id"]

    @cached_property
    def entitlement_id(self):
        return self.shop.get("/v1/entitlements", subscription_id=self.subscription_id)["data"][0]["id"]

    @cached_property
    def refund_id(self):
        return self.shop.until(self.shop.refund({"id": self.payment_id}, 100), "succeeded")["id"]

    @cached_property
    def transaction_id(self):
        return self.shop.timeline({"id": self.payment_id}, "transaction")[0]["id"]

    @cached_property
    def event_id(self):
        return self.shop.timeline({"id": self.payment_id}, "event")[0]["id"]

    @cached_property
    def endpoint_id(self):
        return self.shop.post("/v1/webhook_endpoints", url=self.receiver.url)["id"]

    @cached_property
    def delivery_id(self):
        return self._delivery_that_ends("completed")

    @cached_property
    def entry_id(self):
        return self.delivery_id

    @cached_property
    def dead_letter_id(self):
        self.receiver.answer = lambda delivery: Answer(500)
        return self._delivery_that_ends("dead_letter")

    @cached_property
    def installation_id(self):
        return App(self.shop).start()["id"]

    @cached_property
    def key_id(self):
        return answer_of(self.shop.admin.post(f"/admin/merchants/{self.merchant_id}/api_keys"))["id"]

    @cached_property
    def case_id(self):
        self.shop.provider.fault("charge", "misreport", amount=1)
        return self.shop.cases(self.shop.until(self.shop.pay(), "manual_review"))[0]["id"]

    @cached_property
    def run_id(self):
        return self.shop.reconcile()["run"]["id"]

    @cached_property
    def inbound_event_id(self):
        self.shop.paid()
        self.shop.deliver_all_webhooks()
        return self.shop.inbound_events()[0]["id"]

    def _delivery_that_ends(self, status):
        delivery_id = self.shop.post(f"/v1/webhook_endpoints/{self.endpoint_id}/test")["id"]
        eventually(lambda: self.shop.get(f"/v1/webhook_deliveries/{delivery_id}")["status"] == status)
        return delivery_id


_ASKED_FOR = """
    SELECT (SELECT count(*) FROM merchants) AS merchants,
           (SELECT count(*) FROM idempotency_keys) AS idempotency_keys,
           (SELECT count(*) FROM audit_log WHERE actor ~ '^(api_key|operator):') AS audit_entries,
           (SELECT array_agg((id, status, amount_refundable, sealed_token)::text ORDER BY id)
              FROM payments WHERE merchant_id = own) AS payments,
           (SELECT array_agg((id, status)::text ORDER BY id)
              FROM transactions WHERE merchant_id = own) AS transactions,
           (SELECT array_agg((url, event_types, sealed_secret, active, deleted_at)::text ORDER BY id)
              FROM webhook_endpoints WHERE merchant_id = own) AS endpoints,
           (SELECT array_agg((id, status, amount, payment_method_id, cancel_at_period_end)::text ORDER BY id)
              FROM subscriptions WHERE merchant_id = own) AS subscriptions,
           (SELECT count(*) FROM evidence_files WHERE merchant_id = own) AS evidence,
           (SELECT count(*) FROM integration.outbox WHERE merchant_id = own) AS deliveries
      FROM (SELECT %s::uuid AS own) AS merchant
"""


def state_of(stack, shop):
    """What a request could change, here and at the provider."""
    (state,) = sql(stack, _ASKED_FOR, key_of(shop.merchant_id))
    own = {"api_key": shop.provider.api_key}
    calls = answer_of(shop.provider.http.get("/_requests", params=own))["data"]
    return state | {"provider calls": [call for call in calls if call["operation"] != "look_up"]}


@contextmanager
def nothing_changes(stack, shop):
    before = state_of(stack, shop)
    yield
    assert state_of(stack, shop) == before
