"""Exporting a customer, and erasing one."""

import pytest

from paykeel.connectors.registry import CONNECTORS
from tests.billing.subscriber import Subscriber
from tests.harness import eventually, picked, refusal


def erase(shop, customer):
    return shop.api.post(f"/v1/customers/{customer['id']}/erase")


def erasure_of(shop, customer):
    return shop.get(f"/v1/customers/{customer['id']}/erasure")


def until_erased(shop, customer):
    eventually(lambda: erasure_of(shop, customer)["status"] == "completed")


def export(shop, customer):
    return shop.get(f"/v1/customers/{customer['id']}/export")


def test_an_export_has_the_customers_records_and_nobody_elses(shop):
    subscriber = Subscriber(shop)
    customer = subscriber.customer
    subscriber.subscribe()
    (invoice,) = subscriber.until_invoices("paid")
    payment = shop.paid(customer_id=customer["id"], buyer_ip="203.0.113.9", metadata={"order": "17"})
    refund = shop.until(shop.refund(payment, 100), "succeeded")
    dispute, _ = shop.dispute(payment, amount=100)
    shop.paid(customer_id=shop.customer["id"])

    exported = export(shop, customer)

    assert {name: [each["id"] for each in items] for name, items in exported.items() if items} == {
        "customers": [customer["id"]],
        "payment_methods": [subscriber.card["id"]],
        "payments": [payment["id"], invoice["payment_id"]],
        "refunds": [refund["id"]],
        "disputes": [dispute["id"]],
        "subscriptions": [subscriber.subscription["id"]],
        "invoices": [invoice["id"]],
        "invoice_buyers": [invoice["id"]],
    }
    assert exported["customers"][0]["email"] == customer["email"]
    assert picked(exported["payments"][0], "buyer_ip", "metadata") == ("203.0.113.9", {"order": "17"})


@pytest.mark.parametrize("connector", CONNECTORS)
def test_amounts_stay_and_can_still_be_refunded(open_shop, connector):
    shop = open_shop(connector)
    payment = shop.paid(customer_id=shop.customer["id"], metadata={"name": "Test Buyer"})

    erase(shop, shop.customer).raise_for_status()

    until_erased(shop, shop.customer)
    assert picked(shop.read(payment), "amount_captured", "metadata") == (2000, {})
    assert shop.api.get(f"/v1/customers/{shop.customer['id']}").status_code == 404
    shop.until(shop.refund(payment), "succeeded")
    assert shop.returned(payment) == [2000]
    assert len(shop.get("/v1/events", type="erasure.completed")["data"]) == 1


@pytest.mark.parametrize("connector", ["stripe", "pagarme"])
def test_a_token_is_detached_at_the_provider_though_that_fails_at_first(open_shop, connector):
    shop = open_shop(connector)
    shop.saved_card()
    shop.provider.fault("detach", "error_before")

    erase(shop, shop.customer)

    until_erased(shop, shop.customer)
    # The sandbox also counts the deletion of the customer as a detachment.
    paths = [each["path"] for each in shop.provider.requests("detach")]
    assert len([each for each in paths if "/cards/" in each or each.endswith("/detach")]) == 2
    (method,) = export(shop, shop.customer)["payment_methods"]
    assert picked(method, "status", "last_four", "brand") == ("detached", None, None)
    assert shop.open_cases() == []


def test_a_token_that_the_provider_will_not_detach_becomes_a_case(open_shop):
    shop = open_shop("stripe")
    card = shop.saved_card()
    shop.provider.fault("detach", "error_before", times=None)

    erase(shop, shop.customer)

    until_erased(shop, shop.customer)
    case, of_customer = shop.open_cases()
    assert (case["kind"], case["evidence"]["payment_method_id"]) == ("token_not_detached", card["id"])
    # The sandbox's fault refuses the deletion of the customer too.
    assert of_customer["kind"] == "customer_not_erased"


def test_it_waits_for_an_open_payment_which_still_resolves(shop):
    held = shop.authorized(customer_id=shop.customer["id"])
    unconfirmed = shop.pay(confirm=False, customer_id=shop.customer["id"])

    erase(shop, shop.customer)

    eventually(lambda: erasure_of(shop, shop.customer)["waiting_for"] == [held["id"]])
    assert (erasure_of(shop, shop.customer)["status"], shop.read(unconfirmed)["status"]) == (
        "pending",
        "canceled",
    )
    shop.act_on(held, "capture")
    until_erased(shop, shop.customer)
    assert shop.taken(held) == [2000]


def test_a_charge_of_unknown_outcome_is_still_resolved_and_made_once(shop):
    shop.lose_webhooks()
    shop.provider.fault("look_up", "error_before", times=None)
    shop.provider.fault("charge", "drop_after", times=None)
    payment = shop.pay(customer_id=shop.customer["id"])
    eventually(lambda: shop.taken(payment))

    erase(shop, shop.customer)
    eventually(lambda: payment["id"] in erasure_of(shop, shop.customer)["waiting_for"])
    shop.provider.clear_faults()

    shop.until(payment, "succeeded")
    until_erased(shop, shop.customer)
    assert shop.taken(payment) == [2000]


def test_a_subscriber_is_not_erased_until_the_subscription_is_canceled(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()

    assert refusal(erase(shop, subscriber.customer))[0] == 409

    assert shop.read(subscriber.customer)["email"] == subscriber.customer["email"]
    subscriber.until_invoices("paid")
    subscriber.do("cancel")
    erase(shop, subscriber.customer).raise_for_status()
    until_erased(shop, subscriber.customer)
