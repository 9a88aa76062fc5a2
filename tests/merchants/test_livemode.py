"""Test money and real money never mix."""

import httpx
import pytest

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.checkouts.buying import DETAILS, checkout, pay_at_once, taken, try_again
from tests.harness import eventually, key_of, picked, refusal, sql
from tests.outbox_handlers.test_email import mail_to
from tests.outbox_handlers.test_nextcloud import Cloud
from tests.payments.routing.conftest import Routed

LISTS = (
    *("payments", "refunds", "transactions", "payment_methods", "checkouts"),
    *("subscriptions", "invoices", "entitlements", "disputes"),
)


def card_at(provider, scenario="ok"):
    return {"type": "card", "token": provider.token(scenario)}


def save_at(shop, provider):
    saved = shop.post(
        "/v1/payment_methods",
        customer_id=shop.customer["id"],
        connector_account_id=provider.account_id,
        **card_at(provider),
    )
    return shop.until(saved, "ready")


def deactivate(shop, provider):
    path = f"/admin/merchants/{shop.merchant_id}/connector_accounts/{provider.account_id}"
    answer_of(shop.admin.patch(path, json={"active": False}))


def test_a_merchant_that_goes_live_has_its_orders_sent_to_the_production_account(shop):
    assert shop.paid()["livemode"] is False
    live = shop.add_live_account()

    paid = shop.until(pay_at_once(shop), "paid")
    named = shop.paid(connector_account_id=shop.account_id)

    assert picked(paid["payment"], "connector_account_id", "livemode") == (live.account_id, True)
    assert [each["amount_captured"] for each in live.charges()] == [2000]
    assert picked(named, "connector_account_id", "livemode") == (shop.account_id, False)


def test_it_is_not_routed_to_a_test_account_even_once_its_production_account_is_off(shop):
    deactivate(shop, shop.add_live_account())
    saving = {"customer_id": shop.customer["id"], **card_at(shop.provider)}

    for path, body in {
        "/v1/payments": shop.payment_fields(),
        "/v1/checkouts": {"amount": 2000, "currency": "USD"},
        "/v1/payment_methods": saving,
    }.items():
        refused = shop.api.post(path, json=body)
        assert refusal(refused) == (409, "no_connector_account", "connector_account_id")
        assert "production account" in refused.json()["detail"]
    assert taken(shop) == []


def test_rules_and_failover_pass_over_test_accounts(shop):
    routed = Routed(shop, "mock")
    live = shop.make_live(routed.providers[1])
    routed.set_rules(
        routed.rule("only_test", {0: 1}, max_amount=100), routed.rule("both", {0: 99, 1: 1}, [0])
    )

    small = shop.until(routed.pay(amount=100), "succeeded")
    live.fault("charge", "error_before", status=401, times=None)
    refused = shop.until(routed.pay(), "failed")
    live.clear_faults()

    assert routed.taken(small) == [0, 100]
    assert routed.taken(refused) == [0, 0]


def test_a_payment_under_way_when_the_merchant_goes_live_does_not_fail_over_to_a_test_account(shop):
    routed = Routed(shop, "mock")
    routed.set_rules(routed.rule("all", {0: 1}, [1]))
    created = routed.pay(confirm=False)
    shop.add_live_account()
    shop.provider.fault("charge", "error_before", status=401, times=None)

    failed = shop.until(shop.act_on(created, "confirm"), "failed")

    assert routed.taken(failed) == [0, 0]


def test_a_test_card_pays_no_live_checkout_subscription_or_payment(shop):
    test_card = shop.saved_card()
    live_card = save_at(shop, shop.add_live_account())
    own = {"customer_id": shop.customer["id"]}
    price = new_price(shop, interval=MONTHLY)
    subscription = shop.post(
        "/v1/subscriptions", price_id=price["id"], payment_method_id=live_card["id"], **own
    )
    trial = new_price(shop, interval=MONTHLY, trial_days=7)
    by_test_card = {"payment_method_id": test_card["id"]}

    for refused in (
        shop.api.post(f"/v1/checkouts/{checkout(shop, **own)['id']}/pay", json=by_test_card),
        shop.api.post("/v1/checkouts", json={"price_id": trial["id"], **own, **by_test_card}),
        shop.api.patch(f"/v1/subscriptions/{subscription['id']}", json=by_test_card),
        shop.api.post(f"/v1/payments/{shop.pay(confirm=False)['id']}/confirm", json=by_test_card),
    ):
        assert refusal(refused) == (409, "livemode_mismatch", "payment_method_id")
    page = httpx.get(checkout(shop, **own)["url"], trust_env=False).text

    assert (live_card["id"] in page, test_card["id"] in page) == (True, False)
    assert taken(shop) == []


def test_test_money_that_was_under_way_at_an_upgrade_does_not_pay_a_live_checkout(shop):
    made = shop.until(pay_at_once(shop, card_at(shop.provider, "3ds")), "requires_action")
    shop.add_live_account()
    sql(shop.stack, "UPDATE checkouts SET livemode = true WHERE id = %s", key_of(made["id"]))

    shop.provider.act(made["provider_order_id"], "authenticate")

    assert [case["kind"] for case in eventually(lambda: shop.cases(made["payment"]))] == ["late_money"]
    assert shop.read(made)["status"] == "open"
    assert shop.until(try_again(shop, made, card_at(shop.provider)).json(), "paid")["payment"]["livemode"]


def test_every_record_and_event_says_its_mode_and_lists_filter_by_it(shop, receiver):
    shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["checkout.paid"])
    price = new_price(shop, interval=MONTHLY)
    for provider in (shop.provider, shop.add_live_account()):
        named = {"connector_account_id": provider.account_id, "buyer": DETAILS}
        made = shop.post("/v1/checkouts", price_id=price["id"], payment_method=card_at(provider), **named)
        payment = shop.until(made, "paid")["payment"]
        shop.until(shop.refund(payment, 100), "succeeded")
        provider.act(payment["provider_reference"], "dispute")
        eventually(lambda payment=payment: shop.disputes(payment))

    for livemode in (False, True):
        chosen = {"livemode": str(livemode).lower()}
        for name in LISTS:
            found = every_item(shop.api, f"/v1/{name}", **chosen)
            assert {each["livemode"] for each in found} == {livemode}, name
            assert 2 * len(found) == len(every_item(shop.api, f"/v1/{name}")), name
        events = every_item(shop.api, "/v1/events", **chosen)
        assert {each["livemode"] for each in events} == {livemode}
        assert {each["data"].get("livemode", livemode) for each in events} == {livemode}
    delivered = eventually(lambda: len(receiver.accepted_events()) == 2 and receiver.accepted_events())
    assert {(each["livemode"], each["data"]["livemode"]) for each in delivered} == {
        (True, True),
        (False, False),
    }


def test_a_prepaid_test_term_does_not_delay_a_live_one_or_open_a_production_nextcloud(shop, tmp_path):
    cloud, live = Cloud(shop, tmp_path), shop.add_live_account()
    sql(
        shop.stack,
        "UPDATE connector_accounts SET environment = 'production' WHERE id = %s",
        key_of(cloud.account["id"]),
    )
    price = new_price(shop, product=cloud.offer(1000, "pro")["id"], prepaid_months=1)
    buying = {"amount": 3000, "price_id": price["id"], "customer_id": shop.customer["id"]}

    shop.paid(connector_account_id=shop.account_id, **buying)
    synced = {"merchant_id": shop.merchant_id, "aggregate_id": shop.customer["id"], "status": "completed"}
    eventually(lambda: every_item(shop.admin, "/admin/outbox", **synced))
    assert cloud.users() == {}
    shop.paid(connector_account_id=live.account_id, **buying)

    eventually(cloud.users)
    real, test = every_item(shop.api, "/v1/entitlements")
    assert (real["livemode"], test["livemode"]) == (True, False)
    assert real["ends_at"][:7] == test["ends_at"][:7]


def test_the_page_and_the_mail_mark_test_data_and_only_that(shop):
    configure(shop, send_email=True, name="Acme")
    live = shop.add_live_account()
    for count, (provider, is_test) in enumerate([(shop.provider, True), (live, False)], 1):
        named = {"connector_account_id": provider.account_id, "customer_id": shop.customer["id"]}
        page = httpx.get(checkout(shop, **named)["url"], trust_env=False).text
        shop.paid(**named)
        mail = mail_to(shop, shop.customer, count)[-1]

        assert ("Test mode" in page) is is_test
        assert mail["subject"] == "[Test] " * is_test + "Your receipt from Acme"
        assert ("No real money" in mail["text"]) is is_test


def test_a_subscription_with_a_test_card_is_a_test_one_even_for_a_live_merchant(shop):
    subscriber = Subscriber(shop)
    shop.add_live_account()

    subscriber.subscribe(new_price(shop, interval=MONTHLY))
    subscriber.advance(days=32)

    records = [
        subscriber.until("active"),
        *subscriber.until_invoices("paid", "paid"),
        *subscriber.entitlements(),
    ]
    assert [each["livemode"] for each in records] == [False] * 4


@pytest.mark.parametrize("is_trial", [False, True], ids=["saved method", "trial checkout"])
def test_saving_a_card_follows_the_routing_rules(shop, is_trial):
    routed = Routed(shop, "stripe")
    routed.set_rules(
        routed.rule("euros", {0: 1}, currencies=["EUR"]), routed.rule("cards", {1: 1}, methods=["card"])
    )
    card = card_at(routed.providers[1])

    if is_trial:
        price = new_price(shop, interval=MONTHLY, trial_days=7)
        shop.until(pay_at_once(shop, card, price_id=price["id"]), "paid")
    else:
        shop.until(shop.post("/v1/payment_methods", customer_id=shop.customer["id"], **card), "ready")

    (saved,) = every_item(shop.api, "/v1/payment_methods")
    assert saved["connector_account_id"] == routed.ids[1]
