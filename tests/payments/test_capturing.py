import pytest

from tests.harness import eventually, picked, refusal


@pytest.mark.parametrize(("asked", "captured"), [(None, 2000), (1200, 1200)])
def test_an_authorization_is_captured_in_full_or_in_part(any_shop, asked, captured):
    payment = any_shop.authorized()
    assert picked(payment, "amount_authorized", "amount_captured") == (2000, 0)
    assert any_shop.taken(payment) == [0]

    any_shop.act_on(payment, "capture", amount=asked)

    any_shop.until(payment, "succeeded", amount_captured=captured, amount_refundable=captured)
    assert any_shop.taken(payment) == [captured]
    any_shop.deliver_all_webhooks()
    assert any_shop.event_types(payment) == ["payment.authorized", "payment.succeeded"]
    assert any_shop.cases(payment) == []


def test_more_than_was_authorized_cannot_be_captured(shop):
    payment = shop.authorized()

    response = shop.api.post(f"/v1/payments/{payment['id']}/capture", json={"amount": 2001})

    assert refusal(response) == (422, "amount_too_large", "amount")
    assert shop.read(payment) == payment
    assert shop.provider.requests("capture") == []


def test_cancelling_an_authorization_voids_it(any_shop):
    payment = any_shop.authorized()

    any_shop.act_on(payment, "cancel")

    any_shop.until(payment, "canceled", amount_captured=0)
    assert any_shop.charge_of(payment)["status"] == "canceled"
    any_shop.deliver_all_webhooks()
    assert any_shop.event_types(payment) == ["payment.authorized", "payment.canceled"]


def test_cancelling_before_confirming_never_reaches_the_provider(any_shop):
    payment = any_shop.pay(confirm=False)

    assert any_shop.act_on(payment, "cancel")["status"] == "canceled"

    assert refusal(any_shop.api.post(f"/v1/payments/{payment['id']}/confirm"))[:2] == (409, "wrong_status")
    assert any_shop.provider.requests("prepare") == any_shop.provider.requests("charge") == []


@pytest.mark.parametrize("action", ["confirm", "capture", "cancel"])
def test_a_succeeded_payment_takes_no_further_step(shop, action):
    payment = shop.paid()

    response = shop.api.post(f"/v1/payments/{payment['id']}/{action}")

    assert refusal(response) == (409, "wrong_status", "status")
    assert "succeeded" in response.json()["detail"]
    assert shop.read(payment) == payment


def test_of_captures_and_cancels_at_once_only_one_is_sent(any_shop, in_background):
    payment = any_shop.authorized()

    actions = ["capture", "cancel"] * 4
    calls = [in_background(any_shop.api.post, f"/v1/payments/{payment['id']}/{each}") for each in actions]

    (winner,) = [each for each, call in zip(actions, calls, strict=True) if call.result().status_code == 200]
    any_shop.until(payment, "succeeded" if winner == "capture" else "canceled")
    assert any_shop.taken(payment) == [2000 if winner == "capture" else 0]
    assert len(any_shop.provider.requests("capture") + any_shop.provider.requests("cancel")) == 1


@pytest.mark.parametrize("fault", ["drop_before", "drop_after", "error_before", "error_after", "garbage"])
@pytest.mark.parametrize(
    ("action", "status", "taken"), [("capture", "succeeded", 2000), ("cancel", "canceled", 0)]
)
def test_a_capture_or_void_whose_outcome_is_unknown_is_resolved(any_shop, fault, action, status, taken):
    any_shop.lose_webhooks()
    payment = any_shop.authorized()
    any_shop.provider.fault(action, fault)

    any_shop.act_on(payment, action)

    any_shop.until(payment, status, amount_captured=taken)
    assert picked(any_shop.charge_of(payment), "status", "amount_captured") == (status, taken)


def test_a_refused_capture_leaves_it_authorized_and_says_so(shop):
    payment = shop.authorized()
    shop.provider.fault("capture", "error_before", status=400)

    shop.act_on(payment, "capture")

    eventually(lambda: shop.event_types(payment) == ["payment.authorized", "payment.capture_failed"])
    assert shop.read(payment)["status"] == "authorized"
    shop.act_on(payment, "capture")
    shop.until(payment, "succeeded")
    assert shop.taken(payment) == [2000]


def test_a_cancel_that_loses_to_a_capture_in_the_dashboard_books_the_money(any_shop):
    any_shop.lose_webhooks()
    payment = any_shop.authorized()
    any_shop.provider.act(payment["provider_reference"], "capture")

    any_shop.act_on(payment, "cancel")

    any_shop.until(payment, "succeeded", amount_captured=2000)
    assert set(any_shop.event_types(payment)[1:]) == {"payment.succeeded", "payment.cancel_failed"}


def test_a_capture_of_a_hold_that_has_lapsed_cancels_the_payment(any_shop):
    any_shop.lose_webhooks()
    payment = any_shop.authorized()
    any_shop.provider.act(payment["provider_reference"], "cancel")

    any_shop.act_on(payment, "capture")

    any_shop.until(payment, "canceled", amount_captured=0)
    assert any_shop.taken(payment) == [0]


def test_when_the_provider_captures_less_only_that_can_be_refunded(any_shop):
    payment = any_shop.authorized()
    any_shop.provider.fault("capture", "misreport", amount=500)

    any_shop.act_on(payment, "capture")

    any_shop.until(payment, "succeeded", amount_captured=500, amount_refundable=500)
    too_much = any_shop.api.post("/v1/refunds", json={"payment_id": payment["id"], "amount": 501})
    assert refusal(too_much) == (409, "amount_too_large", "amount")
    assert [case["kind"] for case in any_shop.cases(payment)] == ["amount_mismatch"]
    any_shop.until(any_shop.refund(payment), "succeeded", amount=500)
    assert any_shop.returned(payment) == [500]


def test_a_capture_in_another_currency_goes_to_review_and_is_not_refundable(any_shop):
    payment = any_shop.authorized()

    any_shop.provider.act(payment["provider_reference"], "capture", currency="EUR")

    any_shop.until(payment, "manual_review", amount_captured=0, amount_refundable=0)
    (case,) = any_shop.cases(payment)
    assert case["kind"] == "currency_mismatch"
    assert picked(case["evidence"], "currency", "asked_currency") == ("EUR", "USD")


def test_a_capture_that_later_fails_is_reversed_and_the_merchant_is_notified(shop, receiver):
    shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["payment.reversed"])
    payment = shop.authorized()
    shop.act_on(payment, "capture")
    shop.until(payment, "succeeded")

    shop.provider.act(payment["provider_reference"], "reverse")

    shop.until(payment, "succeeded", amount_reversed=2000, amount_refundable=0)
    kinds = [each["type"] for each in shop.timeline(payment, "transaction")]
    assert kinds == ["authorize", "capture", "reversal"]
    (event,) = eventually(receiver.accepted_events)
    assert picked(event["data"], "id", "amount_reversed") == (payment["id"], 2000)
