"""A provider's event is stored once, and applied to its own account's payment."""

import pytest

from paykeel.devtools.embedded.shop import ProviderSide, answer_of, every_item
from tests.events.harness import captured_without_webhook, post_event, provider_event, success_event
from tests.harness import eventually, picked


def outcomes(shop):
    shop.await_inbound()
    return [picked(event, "status", "error") for event in shop.inbound_events()]


def test_the_same_event_many_times_at_once_is_acknowledged_each_time_and_applied_once(
    any_shop, in_background
):
    payment, charge = captured_without_webhook(any_shop)
    body = success_event(any_shop, charge)

    calls = [in_background(post_event, any_shop, body) for _ in range(16)]

    assert sorted(answer_of(call.result())["duplicate"] for call in calls) == [False] + [True] * 15
    assert outcomes(any_shop) == [("completed", None)]
    any_shop.until(payment, "succeeded", amount_captured=2000)
    assert any_shop.event_types(payment) == ["payment.authorized", "payment.succeeded"]
    assert any_shop.taken(payment) == [2000]


@pytest.mark.parametrize("no_id", [None, ""])
def test_an_event_with_no_id_is_never_dropped_as_a_duplicate(shop, no_id):
    payment, charge = captured_without_webhook(shop)

    for body in (provider_event(shop, id=no_id), *[success_event(shop, charge, id=no_id)] * 2):
        assert answer_of(post_event(shop, body)) == {"duplicate": False}

    assert outcomes(shop) == [("skipped", "unknown_type"), ("completed", None), ("completed", None)]
    assert shop.event_types(payment) == ["payment.authorized", "payment.succeeded"]


def test_an_unknown_type_is_stored_as_skipped_without_its_personal_data(any_shop):
    body = provider_event(any_shop, "customer.created", {"id": "cus_1", "email": "buyer@example.com"})

    answer_of(post_event(any_shop, body))

    assert outcomes(any_shop) == [("skipped", "unknown_type")]
    assert picked(any_shop.inbound_events()[0], "type", "payload") == ("customer.created", {"id": "cus_1"})


def test_an_event_that_matches_nothing_is_kept_and_matched_even_after_its_last_retry(open_shop):
    shop = open_shop("mock", idempotency=False, look_ups=False)
    shop.lose_webhooks()
    payment = shop.pay("lost_reply")
    shop.provider.act(shop.charge_of(payment)["id"], "refund", amount=500)
    charged, refunded = shop.provider.events()
    shop.deliver(refunded)
    assert outcomes(shop) == [("skipped", "unmatched")]

    shop.deliver(charged)

    shop.until(payment, "succeeded", amount_refunded=500)
    assert outcomes(shop) == [("completed", None)] * 2
    assert (shop.taken(payment), shop.returned(payment)) == ([2000], [500])


def test_an_event_that_cannot_be_read_now_is_tried_again(open_shop):
    shop = open_shop("stripe")
    payment, charge = captured_without_webhook(shop)
    shop.provider.fault("look_up", "error_before", times=1)

    answer_of(post_event(shop, success_event(shop, charge)))

    assert outcomes(shop) == [("completed", None)]
    assert shop.inbound_events()[0]["tries"] == 2
    shop.until(payment, "succeeded")


def second_account(stack, shop):
    provider = ProviderSide(stack, shop.provider.connector)
    fields = {
        **{name: shop.admin.get(shop.account_path).json()[name] for name in ("connector", "config")},
        "environment": "test",
        "secret_ref": provider.account.secret_ref,
    }
    account = answer_of(shop.admin.post(shop.account_path.rpartition("/")[0], json=fields))
    provider.configure(webhook_url=stack.info.api_url + account["webhook_path"])
    provider.http.close()
    return provider.api_key, account["id"]


@pytest.mark.parametrize("owner", ["the same merchant", "another merchant"])
def test_another_accounts_charge_that_names_our_transaction_changes_nothing(
    stack, any_shop, open_shop, owner
):
    connector = any_shop.provider.connector
    key, account_id = second_account(stack, any_shop if "same" in owner else open_shop(connector))
    any_shop.provider.fault("charge", "pending")
    payment = any_shop.pay()
    ours = any_shop.charge_of(payment)["reference"]
    charge, bearer = {"amount": 2000, "currency": "USD"}, {"Authorization": f"Bearer {key}"}

    if connector == "mock":
        charge |= {"reference": ours, "order": "theirs", "token": "tok_ok", "capture": True}
        answer_of(any_shop.provider.http.post("/mock/charges", json=charge, headers=bearer))
    else:
        charge |= {
            "payment_method": "pm_card_visa",
            "confirm": "true",
            "allowed_payment_method_types[0]": "card",
        }
        charge |= {"currency": "usd", "metadata[paykeel_transaction]": ours}
        answer_of(any_shop.provider.http.post("/stripe/v1/payment_intents", data=charge, headers=bearer))

    def tried():
        events = every_item(any_shop.admin, "/admin/inbound_events", connector_account_id=account_id)
        return [picked(event, "error", "payment_id") for event in events if event["tries"]]

    assert eventually(tried) == [("unmatched", None)]
    assert picked(any_shop.read(payment), "status", "amount_captured") == ("processing", 0)
    assert any_shop.taken(payment) == [0]
    any_shop.provider.act(any_shop.charge_of(payment)["id"], "decline")
    any_shop.until(payment, "failed")


def test_another_accounts_event_with_our_charge_and_event_ids_neither_applies_nor_blocks_ours(
    shop, open_shop
):
    payment, charge = captured_without_webhook(shop)
    body, stranger = success_event(shop, charge), open_shop()

    answer_of(post_event(stranger, body))

    eventually(lambda: stranger.inbound_events()[0]["error"] == "unmatched")
    assert shop.read(payment)["status"] == "authorized"
    assert answer_of(post_event(shop, body)) == {"duplicate": False}
    shop.until(payment, "succeeded")


def test_unstorable_bytes_neither_lose_an_event_nor_repeat_it(any_shop):
    payment, charge = captured_without_webhook(any_shop)
    odd = {"auth_code": "a\x00\ud800", "description": "RAW", "\x00": float("nan"), "reference": "\x00"}
    body = success_event(any_shop, charge | odd, id="evt_\x00\udfff" + "x" * 5000).replace(
        b"RAW", b"\xff\xfe"
    )

    assert [answer_of(post_event(any_shop, body))["duplicate"] for _ in range(2)] == [False, True]

    assert outcomes(any_shop) == [("completed", None)]
    any_shop.until(payment, "succeeded", amount_captured=2000)


def test_events_whose_ids_differ_only_in_unstorable_bytes_are_both_kept(any_shop):
    for number, odd in enumerate(("\x00", "\ud800")):
        body = provider_event(any_shop, f"odd.{odd}", {"id": f"{number}{odd}"}, id=f"evt_{odd}")
        assert answer_of(post_event(any_shop, body)) == {"duplicate": False}

    assert outcomes(any_shop) == [("skipped", "unknown_type")] * 2
