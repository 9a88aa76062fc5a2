import pytest

from tests.harness import down, eventually, picked, refusal


def refunds_of(shop, payment):
    return shop.get("/v1/refunds", payment_id=payment["id"])["data"][::-1]


def test_a_payment_is_refunded_in_parts_until_nothing_is_left(any_shop):
    payment = any_shop.paid()

    part = any_shop.until(any_shop.refund(payment, 500), "succeeded")
    any_shop.until(any_shop.refund(payment), "succeeded", amount=1500)

    assert picked(part, "payment_id", "amount", "currency", "observed") == (payment["id"], 500, "USD", False)
    assert any_shop.returned(payment) == [500, 1500]
    one_more = any_shop.api.post("/v1/refunds", json={"payment_id": payment["id"], "amount": 1})
    assert refusal(one_more) == (409, "amount_too_large", "amount")
    any_shop.deliver_all_webhooks()
    assert any_shop.until(payment, "succeeded", amount_refunded=2000, amount_refundable=0)["refunded_at"]
    assert any_shop.event_types(payment) == ["payment.succeeded", "refund.succeeded", "refund.succeeded"]


@pytest.mark.parametrize(
    "fields", [{"confirm": False}, {"capture_method": "manual"}, {"scenario": "declined"}]
)
def test_a_payment_that_took_no_money_cannot_be_refunded(shop, fields):
    payment = shop.pay(**fields)

    response = shop.api.post("/v1/refunds", json={"payment_id": payment["id"]})

    assert refusal(response) == (409, "wrong_status", "payment_id")
    assert refunds_of(shop, payment) == []


def test_of_refunds_at_once_that_exceed_the_payment_the_rest_are_never_sent(any_shop, in_background):
    payment = any_shop.paid()
    any_shop.provider.fault("refund", "delay_before", seconds=1, times=None)

    fields = {"payment_id": payment["id"], "amount": 1200}
    calls = [in_background(any_shop.api.post, "/v1/refunds", json=fields) for _ in range(4)]

    accepted, *refused = sorted((call.result() for call in calls), key=lambda each: each.status_code)
    assert {refusal(each) for each in refused} == {(409, "amount_too_large", "amount")}
    any_shop.until(accepted.json(), "succeeded")
    assert any_shop.returned(payment) == [1200]
    assert len(any_shop.provider.requests("refund")) == 1


def test_the_same_amount_under_two_keys_is_two_refunds_however_often_each_is_repeated(any_shop):
    payment = any_shop.paid()
    fields = {"payment_id": payment["id"], "amount": 500}

    ids = [
        any_shop.api.post("/v1/refunds", json=fields, headers={"Idempotency-Key": key}).json()["id"]
        for key in "abab"
    ]

    assert ids[0] != ids[1]
    assert ids[2:] == ids[:2]
    any_shop.until(payment, amount_refunded=1000)
    assert any_shop.returned(payment) == [500, 500]


def test_the_provider_refunds_and_the_worker_dies_before_any_reply(open_shop, stack, in_background):
    shops = [open_shop("mock"), open_shop("mock", idempotency=False), open_shop("stripe")]
    payments = [shop.paid() for shop in shops]
    for shop in shops:
        shop.lose_webhooks()
        shop.provider.fault("refund", "delay_after")
    calls = [in_background(shop.refund, payment, 500) for shop, payment in zip(shops, payments, strict=True)]
    for shop in shops:
        eventually(shop.provider.refunds)

    with down(stack, "worker"):
        refunds = [call.result() for call in calls]
        assert [refund["status"] for refund in refunds] == ["pending"] * 3

    for shop, payment, refund in zip(shops, payments, refunds, strict=True):
        shop.until(refund, "succeeded")
        assert shop.returned(payment) == [500]
        assert shop.read(payment)["amount_refunded"] == 500


@pytest.mark.parametrize("fault", ["drop_before", "drop_after", "error_before", "error_after", "rate_limit"])
def test_a_refund_whose_request_or_reply_is_lost_is_made_once(any_shop, fault):
    any_shop.lose_webhooks()
    payment = any_shop.paid()
    any_shop.provider.fault("refund", fault)

    any_shop.until(any_shop.refund(payment, 500), "succeeded")

    assert any_shop.returned(payment) == [500]


def test_our_refunds_webhook_before_and_again_after_the_reply_is_one_refund(any_shop):
    payment = any_shop.paid()
    any_shop.provider.fault("refund", "delay_after")

    refund = any_shop.until(any_shop.refund(payment, 500), "succeeded")
    any_shop.provider.clear_faults()
    eventually(lambda: all(attempt["finished_at"] for attempt in any_shop.timeline(payment, "attempt")))
    for event in any_shop.inbound_events():
        any_shop.admin.post(f"/admin/inbound_events/{event['id']}/replay")
    any_shop.deliver_all_webhooks()

    assert any_shop.get(f"/v1/transactions/{refund['transaction_id']}")["settled_by"] == "webhook"
    assert refunds_of(any_shop, payment) == [refund]
    assert any_shop.returned(payment) == [500]
    assert any_shop.event_types(payment) == ["payment.succeeded", "refund.succeeded"]


def test_a_refund_made_in_the_dashboard_is_booked_as_provider_initiated(any_shop):
    payment = any_shop.paid()

    made = any_shop.provider.act(payment["provider_reference"], "refund", amount=300)

    any_shop.until(payment, amount_refunded=300, amount_refundable=1700)
    (refund,) = refunds_of(any_shop, payment)
    assert picked(refund, "status", "observed", "provider_reference") == ("succeeded", True, made["id"])


def test_a_refund_that_the_provider_refuses_frees_its_amount(any_shop):
    any_shop.lose_webhooks()
    payment = any_shop.paid()
    any_shop.provider.act(payment["provider_reference"], "refund", amount=1800)

    any_shop.until(any_shop.refund(payment, 500), "failed")

    assert any_shop.returned(payment) == [1800]
    any_shop.deliver_all_webhooks()
    any_shop.until(payment, amount_refunded=1800, amount_refundable=200)


@pytest.mark.parametrize(
    ("action", "status", "left"), [("succeed", "succeeded", 1500), ("fail", "failed", 2000)]
)
def test_a_pending_refund_holds_its_amount_until_the_provider_decides(any_shop, action, status, left):
    any_shop.lose_webhooks()
    payment = any_shop.paid()
    any_shop.provider.fault("refund", "pending")
    refund = any_shop.refund(payment, 500)
    assert picked(any_shop.read(payment), "amount_refunded", "amount_refundable") == (0, 1500)

    any_shop.provider.act(eventually(any_shop.provider.refunds)[0]["id"], action)

    any_shop.until(refund, status)
    assert any_shop.read(payment)["amount_refundable"] == left


def test_a_refund_that_fails_after_succeeding_is_refundable_again_and_the_merchant_is_notified(
    any_shop, receiver
):
    any_shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["refund.failed"])
    payment = any_shop.paid()
    refund = any_shop.until(any_shop.refund(payment), "succeeded")

    any_shop.provider.act(refund["provider_reference"], "fail")

    any_shop.until(refund, "failed")
    any_shop.until(payment, "succeeded", amount_refunded=0, amount_refundable=2000)
    (event,) = eventually(receiver.accepted_events)
    assert (event["data"]["id"], event["sequence"]) == (refund["id"], 2)
    any_shop.until(any_shop.refund(payment), "succeeded")
    assert any_shop.returned(payment) == [2000]
