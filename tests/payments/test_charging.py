import pytest

from tests.cli.commands import serving
from tests.harness import eventually, picked, refusal


def test_a_confirmed_payment_is_charged_once(any_shop):
    payment = any_shop.paid(amount=1999, currency="usd", metadata={"order": "A-17"})

    assert picked(payment, "amount_captured", "currency", "metadata") == (1999, "USD", {"order": "A-17"})
    assert payment["paid_at"]
    assert payment["provider_reference"] == any_shop.charge_of(payment)["id"]
    assert any_shop.taken(payment) == [1999]
    any_shop.deliver_all_webhooks()
    assert any_shop.event_types(payment) == ["payment.succeeded"]


def test_the_reply_waits_for_the_first_outcome(stack, any_shop, tmp_path):
    """The provider answers late, and the API's wait is long enough even for a busy machine."""
    any_shop.provider.fault("charge", "delay_before", seconds=0.5)
    settings = {**stack.environment, "PAYKEEL_FIRST_OUTCOME_WAIT": 25}

    with serving(settings, tmp_path / "log") as (_, api):
        api.headers["Authorization"] = f"Bearer {any_shop.api_key}"
        payment = api.post("/v1/payments", json=any_shop.payment_fields()).json()

    assert picked(payment, "status", "amount_captured") == ("succeeded", 2000)
    assert any_shop.taken(payment) == [2000]


@pytest.mark.parametrize(
    ("scenario", "code"), [("declined", "card_declined"), ("insufficient_funds", "insufficient_funds")]
)
def test_a_decline_is_created_and_failed(any_shop, scenario, code):
    response = any_shop.api.post("/v1/payments", json=any_shop.payment_fields(scenario))

    assert response.status_code == 201
    payment = any_shop.until(response.json(), "failed", failure_code=code, amount_captured=0)
    assert any_shop.taken(payment) == [0]
    any_shop.deliver_all_webhooks()
    assert any_shop.event_types(payment) == ["payment.failed"]


def test_a_token_that_the_provider_does_not_know_fails_the_payment(any_shop):
    payment = any_shop.pay(payment_method={"type": "card", "token": "pm_made_up"})

    any_shop.until(payment, "failed", failure_code="invalid_payment_method")
    assert any_shop.taken(payment) == []


def test_nothing_is_sent_until_it_is_confirmed(any_shop):
    payment = any_shop.post("/v1/payments", amount=700, currency="EUR")
    assert payment["status"] == "created"
    assert payment["expires_at"]
    without_method = any_shop.api.post(f"/v1/payments/{payment['id']}/confirm")
    assert refusal(without_method) == (422, "missing_field", "payment_method")
    assert any_shop.taken(payment) == []

    any_shop.act_on(
        payment, "confirm", payment_method={"type": "card", "token": any_shop.provider.token("ok")}
    )

    any_shop.until(payment, "succeeded", expires_at=None)
    assert any_shop.taken(payment) == [700]


@pytest.mark.parametrize(
    ("connector", "config"), [("mock", {"idempotency": False}), ("stripe", {})], ids=["no keys", "stripe"]
)
def test_confirming_many_times_at_once_charges_once(open_shop, in_background, connector, config):
    shop = open_shop(connector, **config)
    payment = shop.pay(confirm=False)

    clicks = [in_background(shop.api.post, f"/v1/payments/{payment['id']}/confirm") for _ in range(12)]

    responses = sorted((click.result() for click in clicks), key=lambda response: response.status_code)
    assert responses[0].status_code == 200
    assert {refusal(response) for response in responses[1:]} == {(409, "wrong_status", "status")}
    shop.until(payment, "succeeded")
    assert shop.taken(payment) == [2000]
    assert len(shop.provider.requests("charge")) == 1


def test_a_provider_slower_than_the_wait_gives_processing_and_then_the_outcome(any_shop):
    any_shop.lose_webhooks()
    any_shop.provider.fault("charge", "delay_after", times=None)
    any_shop.provider.fault("look_up", "error_before", times=None)

    payment = any_shop.pay()

    assert payment["status"] == "processing"
    any_shop.provider.clear_faults()
    any_shop.until(payment, "succeeded")
    assert any_shop.taken(payment) == [2000]


def test_a_pending_payment_follows_the_provider(any_shop):
    any_shop.provider.fault("charge", "pending")
    payment = any_shop.pay()
    assert payment["status"] == "processing"

    any_shop.provider.act(any_shop.charge_of(payment)["id"], "succeed")

    any_shop.until(payment, "succeeded", amount_captured=2000)


def test_the_timeline_lists_every_record_in_order(shop, receiver):
    shop.post("/v1/webhook_endpoints", url=receiver.url)
    shop.lose_webhooks()
    payment = shop.paid()
    shop.deliver_all_webhooks()
    eventually(lambda: shop.timeline(payment, "webhook_delivery")[0]["status"] == "completed")

    timeline = shop.get(f"/v1/payments/{payment['id']}/timeline")["data"]

    transaction, attempt, event, delivery, inbound = timeline
    assert picked(transaction, "type", "status", "settled_by") == ("charge", "completed", "reply")
    assert picked(attempt, "kind", "number", "http_status") == ("send", 1, 200)
    assert attempt["provider_key"] == transaction["id"]
    assert picked(event, "type", "sequence") == ("payment.succeeded", 1)
    assert [each["http_status"] for each in delivery["tries"]] == [200]
    assert picked(inbound, "type", "status") == ("charge.succeeded", "completed")


def test_every_change_is_in_the_audit_log_with_who_made_it(shop):
    shop.lose_webhooks()
    payment = shop.paid()

    created, succeeded = shop.audit_log(payment["id"])

    assert picked(created, "action", "before", "ip") == ("payment.created", None, "127.0.0.1")
    assert created["actor"].startswith("api_key:key_")
    assert created["request_id"].startswith("req_")
    assert picked(succeeded, "action", "actor") == ("payment.succeeded", f"workflow:{payment['id']}")
    assert succeeded["before"] == {"status": "processing", "amount_captured": 0}
    assert succeeded["after"] == {"status": "succeeded", "amount_captured": 2000}
