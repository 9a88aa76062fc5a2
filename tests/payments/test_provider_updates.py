"""Webhooks race replies, repeat, come in any order, and come late."""

from itertools import permutations

import pytest

from tests.harness import eventually, picked


@pytest.mark.parametrize("fault", ["early", "duplicate"])
def test_a_reply_and_its_webhook_together_are_booked_once(any_shop, in_background, fault):
    any_shop.provider.fault("webhook", fault, times=None)

    payments = [call.result() for call in [in_background(any_shop.paid) for _ in range(4)]]

    any_shop.deliver_all_webhooks()
    for payment in payments:
        assert any_shop.taken(payment) == [2000]
        assert any_shop.read(payment)["amount_captured"] == 2000
        assert len(any_shop.timeline(payment, "transaction")) == 1
        assert any_shop.event_types(payment) == ["payment.succeeded"]


def test_a_webhook_resolves_a_payment_whose_reply_never_comes(any_shop):
    any_shop.provider.fault("charge", "delay_after")

    payment = any_shop.paid()

    assert any_shop.timeline(payment, "transaction")[0]["settled_by"] == "webhook"
    assert [event["tries"] for event in any_shop.provider.events()] == [1]
    assert any_shop.taken(payment) == [2000]


@pytest.mark.parametrize(
    ("connector", "config"), [("mock", {"look_ups": False}), ("stripe", {})], ids=["events alone", "stripe"]
)
def test_pending_succeeded_and_refunded_end_the_same_in_every_order(
    open_shop, in_background, connector, config
):
    def end_state(order):
        shop = open_shop(connector, **config)
        shop.lose_webhooks()
        shop.provider.fault("charge", "pending")
        payment = shop.pay()
        charge_id = shop.charge_of(payment)["id"]
        shop.provider.act(charge_id, "succeed")
        shop.provider.act(charge_id, "refund", amount=500)
        events = shop.provider.events()
        for index in order:
            shop.deliver(events[index])
            shop.await_inbound()
        state = picked(
            shop.read(payment), "status", "amount_captured", "amount_refunded", "amount_refundable"
        )
        return state, tuple(sorted(shop.event_types(payment))), len(shop.cases(payment, status="open"))

    runs = [in_background(end_state, order) for order in permutations(range(3))]

    right = (("succeeded", 2000, 500, 1500), ("payment.succeeded", "refund.succeeded"), 0)
    assert {run.result() for run in runs} == {right}


def canceled_and_then_paid(shop):
    payment = shop.until(shop.pay("3ds"), "requires_action")
    shop.act_on(payment, "cancel")
    shop.until(payment, "canceled")
    shop.provider.act(payment["provider_reference"], "succeed")
    return shop.until(payment, "canceled", amount_captured=2000)


def redeliver_all_webhooks(shop):
    shop.deliver_all_webhooks()
    for event in shop.inbound_events():
        assert shop.admin.post(f"/admin/inbound_events/{event['id']}/replay").status_code == 200
    shop.await_inbound()


def test_success_twice_after_a_cancel_is_booked_once_with_one_case(any_shop):
    payment = canceled_and_then_paid(any_shop)

    redeliver_all_webhooks(any_shop)

    assert picked(any_shop.read(payment), "status", "amount_captured") == ("canceled", 2000)
    assert [picked(case, "kind", "status") for case in any_shop.cases(payment)] == [("late_money", "open")]
    assert any_shop.event_types(payment).count("payment.late_money") == 1
    assert any_shop.returned(payment) == []


def test_refunding_late_money_closes_its_case(any_shop):
    payment = canceled_and_then_paid(any_shop)

    any_shop.until(any_shop.refund(payment), "succeeded")

    assert [picked(case, "status", "reason") for case in any_shop.cases(payment)] == [
        ("resolved", "money_returned")
    ]


@pytest.mark.parametrize("connector", ["mock", "stripe"])
def test_late_money_is_refunded_once_where_the_merchant_chose_that(open_shop, connector):
    shop = open_shop(connector, late_money="refund")
    payment = canceled_and_then_paid(shop)

    shop.until(payment, "canceled", amount_refunded=2000)
    redeliver_all_webhooks(shop)

    assert shop.returned(payment) == [2000]
    assert shop.cases(payment) == []


def test_money_after_a_decline_is_booked_and_the_payment_stays_failed(any_shop):
    payment = any_shop.until(any_shop.pay("declined"), "failed")

    any_shop.provider.act(payment["provider_reference"], "succeed")

    any_shop.until(payment, "failed", amount_captured=2000, finalized_at=payment["finalized_at"])
    assert [case["kind"] for case in any_shop.cases(payment)] == ["late_money"]


def test_a_late_authorization_is_voided(any_shop):
    payment = any_shop.until(any_shop.pay("declined", capture_method="manual"), "failed")

    assert any_shop.provider.act(payment["provider_reference"], "succeed")["status"] == "authorized"

    eventually(lambda: any_shop.charge_of(payment)["status"] == "canceled")
    any_shop.deliver_all_webhooks()
    assert any_shop.read(payment)["status"] == "failed"
    assert any_shop.cases(payment) == []


def test_a_charge_for_less_than_was_asked_is_booked_and_waits_for_a_person(any_shop):
    any_shop.provider.fault("charge", "misreport", amount=1500)

    payment = any_shop.until(any_shop.pay(), "manual_review", amount_captured=1500)

    (case,) = any_shop.cases(payment)
    assert picked(case["evidence"], "amount", "asked_amount") == (1500, 2000)
    ruling = {"verdict": "succeeded", "reason": "merchant_accepts_less"}
    assert any_shop.admin.post(f"/admin/review_cases/{case['id']}/resolve", json=ruling).status_code == 200
    any_shop.until(payment, "succeeded", amount_refundable=1500)


def test_late_money_that_is_first_reported_through_its_dashboard_refund(open_shop):
    shop = open_shop("mock", late_money="refund")
    shop.lose_webhooks()
    payment = shop.until(shop.pay("declined"), "failed")
    shop.provider.act(payment["provider_reference"], "succeed")
    shop.provider.act(payment["provider_reference"], "refund", amount=500)

    shop.deliver(shop.provider.events()[-1])

    shop.until(payment, "failed", amount_captured=2000, amount_refunded=2000)
    assert shop.returned(payment) == [500, 1500]


def test_a_second_charge_is_booked_with_a_case_that_refunding_the_order_does_not_close(open_shop):
    shop = open_shop("mock", idempotency=False)
    payment = shop.paid()
    (request,) = shop.provider.requests("charge")
    headers = {"Authorization": f"Bearer {shop.provider.api_key}"}
    shop.provider.http.post("/mock/charges", headers=headers, content=request["body"])
    shop.until(payment, amount_captured=4000)

    shop.until(shop.refund(payment), "succeeded", amount=2000)

    (case,) = shop.open_cases()
    assert case["kind"] == "duplicate_charge"
    shop.on_case(case, "refund", reason="charged_twice")
    eventually(lambda: shop.open_cases() == [])
    assert [charge["amount_refunded"] for charge in shop.provider.charges()] == [2000, 2000]
