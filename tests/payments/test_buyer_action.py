import httpx
import pytest

from tests.harness import eventually, refusal, sql

RETURN_URL = "https://shop.example/back"


def challenged(shop, **fields):
    return shop.until(shop.pay("3ds", return_url=RETURN_URL, **fields), "requires_action")


@pytest.mark.parametrize(("capture_method", "status"), [("automatic", "succeeded"), ("manual", "authorized")])
def test_the_payment_goes_on_when_the_buyer_passes_the_challenge(any_shop, capture_method, status):
    payment = challenged(any_shop, capture_method=capture_method)
    assert payment["next_action"]["type"] == "redirect"
    assert httpx.get(payment["next_action"]["url"], trust_env=False).status_code == 200

    any_shop.provider.act(payment["provider_reference"], "authenticate")

    any_shop.until(payment, status, next_action=None)
    assert any_shop.event_types(payment) == ["payment.requires_action", f"payment.{status}"]
    assert any_shop.charge_of(payment)["status"] == status


def test_it_needs_no_webhook_to_learn_that(any_shop):
    any_shop.lose_webhooks()
    payment = challenged(any_shop)

    any_shop.provider.act(payment["provider_reference"], "authenticate")

    any_shop.until(payment, "succeeded")


def test_a_failed_challenge_fails_the_payment_once_nobody_can_pay_it(any_shop):
    payment = challenged(any_shop)

    any_shop.provider.act(payment["provider_reference"], "fail_authentication")

    any_shop.until(payment, "failed", failure_code="authentication_failed")
    # Stripe lets whoever has the link try again, until the intent is canceled.
    closed = {"mock": "declined", "stripe": "canceled"}[payment["connector"]]
    assert any_shop.charge_of(payment)["status"] == closed


def test_cancelling_closes_it_at_the_provider_first(any_shop):
    payment = challenged(any_shop)
    any_shop.provider.fault("cancel", "error_before", times=None)

    assert any_shop.act_on(payment, "cancel")["status"] == "processing"
    assert refusal(any_shop.api.post(f"/v1/payments/{payment['id']}/cancel"))[:2] == (409, "outcome_pending")
    any_shop.provider.clear_faults()

    any_shop.until(payment, "canceled")
    assert any_shop.charge_of(payment)["status"] == "canceled"


def test_with_no_token_stripe_gives_a_client_secret_and_the_buyer_may_try_several_cards(open_shop, stack):
    shop = open_shop("stripe")
    payment = shop.until(shop.pay(payment_method={"type": "card"}), "requires_action")
    action, intent = payment["next_action"], payment["provider_reference"]
    assert action["type"] == "client_secret"
    assert action["client_secret"].startswith(f"{intent}_secret_")
    for table in ("payments", "transactions", "attempts", "events", "audit_log"):
        assert sql(stack, f"SELECT id FROM {table} t WHERE t::text LIKE %s", f"%{intent}\\_secret%") == []

    shop.provider.act(intent, "pay", token=shop.provider.token("declined"))
    eventually(shop.inbound_events)
    shop.await_inbound()
    assert shop.read(payment)["next_action"] == action
    shop.provider.act(intent, "pay", token=shop.provider.token("ok"))

    shop.until(payment, "succeeded")
    assert shop.taken(payment) == [2000]
    assert shop.provider.requests("charge") == []


def test_a_connector_with_no_client_secrets_asks_for_a_token(shop):
    response = shop.api.post("/v1/payments", json=shop.payment_fields(payment_method={"type": "card"}))

    assert refusal(response) == (422, "missing_field", "payment_method.token")
