import base64
import json
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest
from standardwebhooks import Webhook

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.billing.subscriber import MONTHLY, new_price
from tests.harness import eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow

SECRET = "whsec_" + base64.b64encode(b"a secret for these tests only").decode()
AS_TEXT = base64.b64encode(SECRET.encode()).decode()
BUYER = {
    "customer_id": "c-1",
    "customer": {"id": "c-1", "email": "Marked@example.com", "name": "Marked Name"},
}


def subscription(month, status="active", **fields):
    period = {
        "current_period_start": f"2026-0{month}-01T00:00:00Z",
        "current_period_end": f"2026-0{month + 1}-01T00:00:00Z",
    }
    plan = {"product_id": "monthly", "amount": 3000, "currency": "usd", "recurring_interval": "month"}
    times = {"created_at": "2026-01-01T00:00:00Z", "modified_at": period["current_period_start"]}
    return {
        "id": "s-1",
        "status": status,
        "cancel_at_period_end": False,
        **BUYER,
        **period,
        **plan,
        **times,
        **fields,
    }


def order(month, status="paid", refunded=0, **fields):
    amounts = {
        "total_amount": 3300,
        "due_amount": 3300,
        "refunded_amount": refunded,
        "refunded_tax_amount": refunded // 10,
    }
    about = {
        "id": f"o-{month}",
        "status": status,
        "currency": "usd",
        "created_at": f"2026-0{month}-01T00:00:05Z",
    }
    return {
        **about,
        **amounts,
        **BUYER,
        "billing_reason": "subscription_cycle",
        "subscription": subscription(month),
        **fields,
    }


class Polar:
    def __init__(self, shop, folder):
        self.shop, self.prices = shop, {"monthly": new_price(shop, interval=MONTHLY), "once": new_price(shop)}
        (folder / "polar.json").write_text(json.dumps({"webhook_secret": SECRET}))
        config = {"products": {name: price["id"] for name, price in self.prices.items()}}
        wanted = {
            "connector": "polar",
            "environment": "test",
            "config": config,
            "secret_ref": f"file:{folder}/polar.json",
        }
        self.account = answer_of(
            shop.admin.post(f"/admin/merchants/{shop.merchant_id}/connector_accounts", json=wanted)
        )

    def send(self, kind, data, key=AS_TEXT, age=0, event_id=None):
        body, event_id = json.dumps({"type": kind, "data": data}), event_id or uuid4().hex
        at = datetime.now(UTC) - timedelta(seconds=age)
        headers = {"webhook-id": event_id, "webhook-timestamp": str(int(at.timestamp()))}
        headers["webhook-signature"] = Webhook(key).sign(event_id, at, body)
        return self.shop.api.post(self.account["webhook_path"], content=body, headers=headers)

    def events(self):
        return every_item(self.shop.admin, "/admin/inbound_events", connector_account_id=self.account["id"])

    def tell(self, *events):
        for event in events:
            answer_of(self.send(*event))
        eventually(lambda: {each["status"] for each in self.events()} == {"completed"})

    def all(self, kind, *fields):
        return sorted(picked(each, *fields) for each in every_item(self.shop.api, f"/v1/{kind}"))


@pytest.fixture
def polar(shop, tmp_path):
    return Polar(shop, tmp_path)


def test_both_forms_of_the_key_verify_and_nothing_else_does(polar):
    assert polar.send("product.created", {}, AS_TEXT, event_id="one").json() == {"duplicate": False}
    assert polar.send("product.created", {}, SECRET, event_id="one").json() == {"duplicate": True}
    for forged in (
        polar.send("order.paid", order(1), "b3RoZXI="),
        polar.send("order.paid", order(1), age=400),
    ):
        assert refusal(forged)[:2] == (400, "bad_signature")
    eventually(lambda: [each["status"] for each in polar.events()] == ["skipped"])


@pytest.mark.parametrize("arrival", ["in order", "backwards", "at once"])
def test_any_order_of_events_gives_the_same_books(polar, arrival):
    story = [
        ("order.created", order(1, "pending")),
        ("order.paid", order(1)),
        ("order.paid", order(2)),
        ("order.refunded", order(1, "refunded", 3000, subscription=subscription(2))),
        (
            "subscription.canceled",
            subscription(2, cancel_at_period_end=True, modified_at="2026-02-09T00:00:00Z"),
        ),
    ]

    if arrival == "at once":
        polar.tell(*story, *story)
    else:
        for event in story if arrival == "in order" else story[::-1]:
            polar.tell(event)

    assert polar.all("subscriptions", "status", "cancel_at_period_end", "current_period_end", "price_id") == [
        ("active", True, "2026-03-01T00:00:00Z", polar.prices["monthly"]["id"])
    ]
    assert polar.all("invoices", "provider_reference", "status") == [("o-1", "paid"), ("o-2", "paid")]
    assert polar.all("payments", "provider_reference", "amount_captured", "amount_refunded") == [
        ("o-1", 3300, 3300),
        ("o-2", 3300, 0),
    ]
    assert polar.all("entitlements", "status").count(("active",)) == 1
    assert polar.all("customers", "email", "name") == [("Marked@example.com", "Marked Name")]

    ((subscription_id,),) = polar.all("subscriptions", "id")
    assert refusal(polar.shop.api.post(f"/v1/subscriptions/{subscription_id}/cancel"))[:2] == (
        422,
        "not_supported",
    )
    polar.tell(("subscription.revoked", subscription(3, "canceled")))
    assert set(polar.all("entitlements", "status")) == {("revoked",)}


def test_a_purchase_goes_to_the_customer_with_that_address_and_leaves_no_trace_of_it(stack, polar):
    customer = polar.shop.new_customer(email="marked@example.com")
    bought = {"subscription": None, "product_id": "once", "billing_reason": "purchase"}

    polar.tell(("order.paid", order(1, **bought)))

    assert polar.all("customers", "email", "name") == [picked(customer, "email", "name")]
    assert polar.all("entitlements", "customer_id", "status") == [(customer["id"], "active")]
    stored = "SELECT * FROM integration.inbound_events WHERE connector_account_id = %s"
    (event,) = sql(stack, stored, key_of(polar.account["id"]))
    assert ("Marked" in str(event), event["sealed_personal"]) == (False, None)
    ((payment_id,),) = polar.all("payments", "id")
    refund = polar.shop.api.post("/v1/refunds", json={"payment_id": payment_id})
    assert refusal(refund) == (422, "not_supported", "payment_id")

    polar.tell(("order.refunded", order(1, "refunded", 3000, **bought)))
    assert polar.all("entitlements", "status") == [("revoked",)]


def test_another_merchants_price_in_the_config_fails_the_event_until_it_is_mended(open_shop, polar):
    def map_to(price):
        path = f"/admin/merchants/{polar.shop.merchant_id}/connector_accounts/{polar.account['id']}"
        answer_of(polar.shop.admin.patch(path, json={"config": {"products": {"monthly": price["id"]}}}))

    map_to(new_price(open_shop(), interval=MONTHLY))
    polar.send("order.paid", order(1))
    eventually(
        lambda: [picked(each, "status", "error") for each in polar.events()] == [("failed", "unknown_price")]
    )

    map_to(polar.prices["monthly"])
    answer_of(polar.shop.admin.post(f"/admin/inbound_events/{polar.events()[0]['id']}/replay"))

    eventually(lambda: polar.all("entitlements", "status") == [("active",)])


def test_another_update_on_a_sale_does_not_bring_back_an_erased_buyer(polar):
    bought = {"subscription": None, "product_id": "once", "billing_reason": "purchase"}
    polar.tell(("order.paid", order(1, **bought)))
    ((customer_id,),) = polar.all("customers", "id")
    polar.shop.post(f"/v1/customers/{customer_id}/erase")
    eventually(lambda: polar.shop.get(f"/v1/customers/{customer_id}/erasure")["completed_at"])

    polar.tell(("order.refunded", order(1, "refunded", 3000, **bought)))

    assert (polar.all("customers", "id"), polar.all("payments", "amount_refunded")) == ([], [(3300,)])


@pytest.mark.parametrize(
    ("currency", "theirs", "ours"), [("isk", 330_049, 3300), ("ugx", 329_950, 3300), ("mga", 33, 3300)]
)
def test_amounts_in_stripes_units_are_converted_and_rounded(polar, currency, theirs, ours):
    plan = subscription(1, amount=theirs, currency=currency)
    paid = order(1, currency=currency, total_amount=theirs, due_amount=theirs, subscription=plan)
    refunded = {"status": "refunded", "refunded_amount": theirs - 30, "refunded_tax_amount": 30}

    polar.tell(("order.paid", paid), ("order.refunded", paid | refunded))

    assert polar.all("payments", "amount_captured", "amount_refunded") == [(ours, ours)]
    assert polar.all("subscriptions", "amount") == polar.all("invoices", "amount") == [(ours,)]
