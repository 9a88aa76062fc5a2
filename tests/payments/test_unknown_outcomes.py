from datetime import datetime

import pytest

from paykeel.runtime.keyring import KeyRing
from tests.harness import down, eventually, key_of, picked, refusal, sql

EVERY_KIND_OF_PROVIDER = pytest.mark.parametrize(
    ("connector", "config"),
    [("mock", {}), ("mock", {"idempotency": False}), ("stripe", {})],
    ids=["mock", "no keys", "stripe"],
)


def sends(shop, payment):
    return [attempt for attempt in shop.timeline(payment, "attempt") if attempt["kind"] == "send"]


@EVERY_KIND_OF_PROVIDER
@pytest.mark.parametrize("fault", ["drop_after", "error_after", "garbage"])
def test_a_charge_whose_reply_is_lost_is_looked_up_and_not_sent_again(open_shop, connector, config, fault):
    shop = open_shop(connector, **config)
    shop.lose_webhooks()
    shop.provider.fault("charge", fault)

    payment = shop.paid()

    assert shop.taken(payment) == [2000]
    assert len(shop.provider.requests("charge")) == 1
    assert [send["status"] for send in sends(shop, payment)] == ["unknown"]
    assert shop.timeline(payment, "transaction")[0]["settled_by"] == "look_up"


def test_the_provider_charges_and_the_worker_dies_before_any_reply(open_shop, stack, in_background):
    shops = [open_shop("mock"), open_shop("mock", idempotency=False), open_shop("stripe")]
    for shop in shops:
        shop.lose_webhooks()
        shop.provider.fault("charge", "delay_after")
    paying = [in_background(shop.pay) for shop in shops]
    for shop in shops:
        eventually(shop.provider.charges)

    with down(stack, "worker"):
        payments = [call.result() for call in paying]
        assert [payment["status"] for payment in payments] == ["processing"] * 3

    for shop, payment in zip(shops, payments, strict=True):
        shop.until(payment, "succeeded")
        assert shop.taken(payment) == [2000]
        assert len(shop.provider.requests("charge")) == 1
        assert shop.event_types(payment) == ["payment.succeeded"]


@pytest.mark.parametrize("fault", ["drop_before", "error_before"])
def test_a_request_that_never_arrived_is_resent_under_its_key(any_shop, fault):
    any_shop.provider.fault("charge", fault, times=2)

    payment = any_shop.paid()

    assert any_shop.taken(payment) == [2000]
    first, *resends = any_shop.provider.requests("charge")
    assert resends == [first, first]
    assert [send["number"] for send in sends(any_shop, payment)] == [1, 2, 3]


def test_a_resend_is_the_same_bytes_whatever_has_changed_since(any_shop, stack):
    any_shop.provider.fault("charge", "drop_before", times=None)
    payment = any_shop.pay(return_url="https://shop.example/first")
    eventually(lambda: any_shop.provider.requests("charge"))
    keys = KeyRing(stack.settings.encryption_keys)
    change = "UPDATE payments SET sealed_token = %s, sealed_return_url = %s WHERE id = %s"
    other_card = any_shop.provider.token("declined")
    sql(
        stack,
        change,
        keys.encrypt(other_card),
        keys.encrypt("https://shop.example/second"),
        key_of(payment["id"]),
    )

    any_shop.provider.clear_faults()

    any_shop.until(payment, "succeeded")
    first, *resends = any_shop.provider.requests("charge")
    assert resends
    assert all(resend == first for resend in resends)


def test_a_request_that_arrives_after_its_resend_charges_nothing_more(any_shop):
    any_shop.provider.fault("charge", "delay_before")

    payment = any_shop.paid()
    any_shop.provider.clear_faults()

    eventually(lambda: len(any_shop.provider.requests("charge")) == 2)
    any_shop.deliver_all_webhooks()
    assert any_shop.taken(payment) == [2000]


def test_a_429_is_retried_no_sooner_than_the_provider_asks_even_with_no_keys(open_shop):
    shop = open_shop("mock", idempotency=False)
    shop.provider.fault("charge", "rate_limit", seconds=1)

    payment = shop.paid()

    refused, accepted = sends(shop, payment)
    assert picked(refused, "result", "error") == ("not_sent", "rate_limited")
    waited = datetime.fromisoformat(accepted["created_at"]) - datetime.fromisoformat(refused["finished_at"])
    assert waited.total_seconds() >= 1
    assert shop.taken(payment) == [2000]


@pytest.mark.parametrize("status", [401, 429])
def test_a_refusal_of_a_resend_says_nothing_of_the_first_send(any_shop, status):
    any_shop.lose_webhooks()
    any_shop.provider.fault("look_up", "error_before", times=None)
    any_shop.provider.fault("charge", "drop_after")
    any_shop.provider.fault("charge", "error_before", status=status, times=None)

    payment = any_shop.pay()

    eventually(lambda: [send["status"] for send in sends(any_shop, payment)][:2] == ["unknown", "failed"])
    assert any_shop.read(payment)["status"] == "processing"
    any_shop.provider.clear_faults()
    any_shop.until(payment, "succeeded")
    assert any_shop.taken(payment) == [2000]


def test_a_refusal_of_the_first_send_fails_the_payment_with_no_retry(any_shop):
    any_shop.provider.fault("charge", "error_before", status=401)

    any_shop.until(any_shop.pay(), "failed", failure_code="provider_credentials")

    assert len(any_shop.provider.requests("charge")) == 1


def test_a_payment_that_could_never_be_sent_fails_after_its_retries(shop):
    shop.provider.account.path.unlink()

    payment = shop.until(shop.pay(), "failed", failure_code="provider_unavailable")

    assert [picked(send, "result", "error") for send in sends(shop, payment)] == [
        ("not_sent", "secret_unavailable")
    ] * 4
    assert shop.provider.requests("charge") == []


def test_an_unreachable_provider_is_retried_safely_even_with_no_keys(open_shop, stack):
    shop = open_shop("mock", idempotency=False)
    fields = shop.payment_fields()

    with down(stack, "sandbox"):
        payment = shop.until(shop.post("/v1/payments", **fields), "failed")

    assert payment["failure_code"] == "provider_unavailable"
    assert shop.taken(payment) == []


@pytest.mark.parametrize("fault", ["drop_after", "error_after"])
def test_losing_the_reply_that_names_a_stripe_intent_moves_no_money(open_shop, fault):
    shop = open_shop("stripe")
    shop.provider.fault("prepare", fault)

    payment = shop.paid()

    assert shop.taken(payment) == [2000]


def test_not_found_fails_a_payment_only_where_the_provider_makes_it_proof(open_shop):
    shop = open_shop("mock", idempotency=False, not_found_is_proof_after=0.3)
    shop.provider.fault("charge", "drop_before")

    payment = shop.until(shop.pay(), "failed", failure_code="provider_unavailable")

    assert shop.taken(payment) == []
    assert len(shop.provider.requests("charge")) == 1


def test_a_payment_whose_outcome_is_unknown_cannot_be_canceled(any_shop):
    any_shop.provider.fault("charge", "drop_before", times=None)
    payment = any_shop.pay()
    eventually(lambda: any_shop.provider.requests("charge"))

    response = any_shop.api.post(f"/v1/payments/{payment['id']}/cancel")

    assert refusal(response) == (409, "outcome_pending", "status")
    any_shop.provider.clear_faults()
    any_shop.until(payment, "succeeded")
