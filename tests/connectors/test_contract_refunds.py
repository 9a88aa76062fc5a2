"""What must hold for a refund on every connector."""

import pytest

from tests.connectors.contract import lists_refunds, resends, shows_dashboard_refunds, where
from tests.harness import eventually, key_of, picked, refusal, sql


def test_of_two_refunds_at_once_that_exceed_the_payment_one_is_never_sent(each_shop, in_background):
    payment = each_shop.paid()
    each_shop.provider.fault("refund", "delay_before", seconds=1)

    fields = {"payment_id": payment["id"], "amount": 1200}
    calls = [in_background(each_shop.api.post, "/v1/refunds", json=fields) for _ in range(2)]

    accepted, refused = sorted((call.result() for call in calls), key=lambda each: each.status_code)
    assert (accepted.status_code, refusal(refused)) == (201, (409, "amount_too_large", "amount"))
    assert eventually(lambda: each_shop.returned(payment)) == [1200]
    assert len(each_shop.provider.requests("refund")) == 1


@where(lambda can, card: can.partial_refund)
def test_one_amount_under_two_keys_is_two_refunds(each_shop):
    payment = each_shop.paid()

    for key in "abab":
        fields = {"payment_id": payment["id"], "amount": 500}
        each_shop.until(
            each_shop.api.post("/v1/refunds", json=fields, headers={"Idempotency-Key": key}).json(),
            "succeeded",
        )

    each_shop.deliver_all_webhooks()
    assert each_shop.returned(payment) == [500, 500]
    assert each_shop.read(payment)["amount_refunded"] == 1000


@where(lambda can, card: not can.refund_ids)
def test_without_refund_ids_one_refund_is_in_flight_at_a_time(each_shop):
    payment = each_shop.paid()
    each_shop.provider.fault("refund", "delay_before")
    each_shop.refund(payment, 500)

    second = each_shop.api.post("/v1/refunds", json={"payment_id": payment["id"], "amount": 500})

    assert refusal(second) == (409, "refund_pending", "payment_id")


@pytest.mark.parametrize("fault", ["drop_after", "error_after"])
def test_a_refund_whose_reply_is_lost_is_made_once(each_shop, fault):
    each_shop.lose_webhooks()
    payment = each_shop.paid()
    each_shop.provider.fault("refund", fault)

    each_shop.until(each_shop.refund(payment), "succeeded")

    each_shop.deliver_all_webhooks()
    assert each_shop.returned(payment) == [each_shop.read(payment)["amount_refunded"]] == [2000]


def test_a_refund_that_never_arrived_is_resent_under_its_key_or_gets_a_case(each_shop, stack):
    payment = each_shop.paid()
    each_shop.provider.fault("refund", "drop_before")

    refund = each_shop.refund(payment)

    if resends(each_shop, "refund"):
        each_shop.until(refund, "succeeded")
        assert each_shop.returned(payment) == [2000]
        return
    eventually(lambda: each_shop.provider.requests("refund"))
    sql(stack, "UPDATE transactions SET deadline_at = now() WHERE id = %s", key_of(refund["id"]))
    assert eventually(each_shop.open_cases)[0]["kind"] == "unknown_outcome"
    assert len(each_shop.provider.requests("refund")) == 1


def test_our_refunds_webhook_before_and_again_after_its_reply_is_one_refund(each_shop):
    payment = each_shop.paid()
    each_shop.provider.fault("webhook", "early", times=None)

    refund = each_shop.until(each_shop.refund(payment), "succeeded")
    for event in each_shop.provider.events():
        each_shop.deliver(event)
    each_shop.await_inbound()

    assert [each["id"] for each in each_shop.get("/v1/refunds")["data"]] == [refund["id"]]
    assert each_shop.event_types(payment) == ["payment.succeeded", "refund.succeeded"]


@where(lambda can, card: shows_dashboard_refunds(can))
def test_dashboard_refunds_are_booked_by_webhook_or_by_reconciliation_and_only_once(each_shop):
    shop = each_shop
    notified, unnotified = shop.paid(), shop.paid()
    shop.provider.act(shop.charge_of(notified)["id"], "refund", amount=2000)
    shop.until(notified, amount_refunded=2000)
    shop.deliver_all_webhooks()
    shop.lose_webhooks()
    shop.provider.act(shop.charge_of(unnotified)["id"], "refund", amount=2000)

    report = shop.reconcile()

    lines = [picked(each, "kind", "resolution", "payment_id") for each in report["differences"]]
    assert ("refund_at_provider", "applied", unnotified["id"]) in lines
    assert shop.reconcile()["differences"] == []
    assert [shop.read(each)["amount_refunded"] for each in (notified, unnotified)] == [2000, 2000]


@lists_refunds
def test_a_refund_that_fails_days_later_is_refundable_again(each_shop):
    payment = each_shop.paid()
    refund = each_shop.until(each_shop.refund(payment), "succeeded")

    each_shop.provider.act(each_shop.provider.refunds()[0]["id"], "fail")
    each_shop.reconcile()

    each_shop.until(refund, "failed")
    assert each_shop.read(payment)["amount_refundable"] == 2000
    assert each_shop.event_types(payment)[-1] == "refund.failed"
