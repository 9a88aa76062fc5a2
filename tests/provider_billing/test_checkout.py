"""A checkout that starts a subscription which the provider bills."""

import httpx
import pytest

from tests.billing.subscriber import MONTHLY, START, new_price
from tests.checkouts.buying import DETAILS, card, checkout, pay_at_once, submit, taken, try_again
from tests.harness import eventually, picked, refusal, trigger
from tests.provider_billing.subscriber import ProviderSubscriber

pytestmark = pytest.mark.slow


def monthly(shop, **fields):
    return {"price_id": new_price(shop, interval=MONTHLY, **fields)["id"], "billed_by": "provider"}


def test_it_is_paid_by_the_providers_first_invoice(buyer):
    shop = buyer.shop

    paid = shop.until(pay_at_once(shop, **monthly(shop), metadata={"order": "17"}), "paid")

    subscription = shop.get(f"/v1/subscriptions/{paid['subscription_id']}")
    assert picked(subscription, "billed_by", "status", "metadata") == ("provider", "active", {"order": "17"})
    assert [each["id"] for each in buyer.at_provider()] == [subscription["provider_reference"]]
    assert picked(paid["payment"], "status", "amount_captured") == ("succeeded", 3000)
    assert taken(shop) == [3000]
    assert [each["status"] for each in shop.get("/v1/entitlements")["data"]] == ["active"]
    assert [each["data"]["id"] for each in shop.get("/v1/events", type="checkout.*")["data"]] == [paid["id"]]


def test_a_trial_begins_on_the_hosted_page_and_charges_nothing(buyer):
    shop = buyer.shop
    made = checkout(shop, **monthly(shop, trial_days=7))

    submit(made, method="card", token=shop.provider.token())

    paid = shop.until(made, "paid")
    assert shop.get(f"/v1/subscriptions/{paid['subscription_id']}")["status"] == "trialing"
    assert (len(buyer.at_provider()), taken(shop)) == (1, [])
    assert "Your trial has begun" in httpx.get(made["url"], trust_env=False).text


def test_a_decline_reopens_it_once_the_provider_can_no_longer_collect(buyer):
    shop, poor = buyer.shop, buyer.new_card("insufficient_funds")
    made = checkout(shop, **monthly(shop), customer_id=buyer.customer["id"], payment_method_id=poor["id"])

    shop.until(made, "open", failure_code="insufficient_funds", subscription_id=None)

    assert [each["status"] for each in shop.get("/v1/subscriptions")["data"]] == ["canceled"]
    assert {each["status"] for each in buyer.at_provider()} == {"ended"}
    assert try_again(shop, made, card(shop)).status_code == 200
    assert shop.until(made, "paid")["failure_code"] is None
    assert taken(shop) == [3000]


def test_while_the_provider_is_silent_it_takes_no_second_attempt_and_does_not_expire(stack, pagarme_buyer):
    shop, own = pagarme_buyer.shop, {"customer_id": pagarme_buyer.customer["id"]}
    shop.provider.fault("charge", "delay_before")
    made = checkout(shop, **monthly(shop), **own, payment_method_id=pagarme_buyer.card["id"], expires_in=2)
    unpaid = shop.until(checkout(shop, expires_in=2), "expired")

    assert refusal(try_again(shop, made, card(shop)))[:2] == (409, "outcome_pending")
    assert refusal(shop.api.post(f"/v1/checkouts/{made['id']}/cancel"))[:2] == (409, "outcome_pending")
    trigger(stack, "paykeel-billing")
    ended = eventually(lambda: shop.get("/v1/events", type="checkout.*")["data"])
    assert [each["data"]["id"] for each in ended] == [unpaid["id"]]
    assert shop.read(made)["status"] == "processing"

    shop.provider.clear_faults()

    shop.until(made, "paid")
    assert taken(shop) == [3000]


def test_what_a_provider_cannot_bill_is_refused_before_a_card_is_saved(open_shop, pagarme_buyer):
    shop, mock = pagarme_buyer.shop, open_shop("mock")
    on_a_clock = ProviderSubscriber(shop, START).customer["id"]
    saved_before = shop.get("/v1/payment_methods")["data"]

    def refused(shop, **fields):
        buyer = {} if "customer_id" in fields else {"buyer": DETAILS}
        body = {"payment_method": card(shop), **buyer, **monthly(shop), **fields}
        return refusal(shop.api.post("/v1/checkouts", json=body))[1:]

    assert refused(shop, price_id=new_price(shop)["id"]) == ("wrong_price_type", "billed_by")
    assert refused(shop, customer_id=on_a_clock) == ("not_supported", "customer_id")
    assert refused(mock) == ("not_supported", "billed_by")
    assert refusal(mock.api.post("/v1/checkouts", json=monthly(mock)))[1] == "no_connector_account"
    assert shop.get("/v1/payment_methods")["data"] == saved_before
