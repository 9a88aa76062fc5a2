"""Nothing stays open for good. Here every deadline is two seconds."""

import pytest

from tests.harness import eventually, picked, refusal

pytestmark = pytest.mark.slow


def test_an_unconfirmed_payment_is_canceled_and_only_operators_see_it(shop):
    payment, kept = shop.pay(confirm=False), shop.until(shop.pay("declined"), "failed")

    eventually(lambda: shop.api.get(f"/v1/payments/{payment['id']}").status_code == 404)

    assert [each["id"] for each in shop.get("/v1/payments")["data"]] == [kept["id"]]
    assert refusal(shop.api.post(f"/v1/payments/{payment['id']}/confirm"))[0] == 404
    (event,) = shop.get("/v1/events", object_id=payment["id"])["data"]
    assert (event["type"], event["data"]["failure_code"]) == ("payment.canceled", "expired")
    (deleted,) = shop.admin.get("/admin/deleted_records", params={"merchant_id": shop.merchant_id}).json()[
        "data"
    ]
    assert picked(deleted["record"], "id", "status") == (payment["id"], "canceled")


def test_an_uncaptured_authorization_is_voided(any_shop):
    payment = any_shop.pay(capture_method="manual")

    any_shop.until(payment, "canceled", failure_code="authorization_expired")

    assert any_shop.charge_of(payment)["status"] == "canceled"


def test_a_challenge_that_nobody_answers_is_closed_and_success_after_that_is_late_money(any_shop):
    payment = any_shop.until(any_shop.pay("3ds"), "failed", failure_code="expired")
    assert any_shop.charge_of(payment)["status"] == "canceled"

    any_shop.provider.fault("webhook", "duplicate")
    any_shop.provider.act(payment["provider_reference"], "succeed")

    any_shop.until(payment, "failed", amount_captured=2000)
    any_shop.deliver_all_webhooks()
    assert [case["kind"] for case in any_shop.cases(payment)] == ["late_money"]


def test_a_challenge_that_cannot_be_closed_is_polled_until_the_buyer_pays(shop):
    shop.lose_webhooks()
    shop.provider.fault("cancel", "error_before", status=400, times=None)
    payment = shop.until(shop.pay("3ds"), "manual_review")

    shop.provider.act(payment["provider_reference"], "authenticate")

    shop.until(payment, "succeeded")
    assert shop.cases(payment, status="open") == []


def test_with_no_keys_a_request_that_never_arrived_goes_to_review_and_is_never_resent(open_shop):
    shop = open_shop("mock", idempotency=False)
    shop.provider.fault("charge", "drop_before")

    payment = shop.until(shop.pay(), "manual_review")

    (case,) = shop.cases(payment)
    assert picked(case, "kind", "status") == ("unknown_outcome", "open")
    assert "not_found" in {attempt["result"] for attempt in shop.timeline(payment, "attempt")}
    assert len(shop.provider.requests("charge")) == 1
    assert shop.event_types(payment) == ["payment.manual_review"]


@pytest.mark.parametrize(("action", "status"), [("succeed", "succeeded"), ("decline", "failed")])
def test_look_ups_go_on_in_review_and_the_truth_closes_the_case(any_shop, action, status):
    any_shop.lose_webhooks()
    payment = any_shop.until(any_shop.pay("never_answers"), "manual_review")

    any_shop.provider.act(any_shop.charge_of(payment)["id"], action)

    any_shop.until(payment, status)
    (case,) = any_shop.cases(payment)
    assert picked(case, "status", "verdict", "reason") == ("resolved", status, "settled_by_look_up")
    assert len(any_shop.taken(payment)) == 1


def test_a_payment_that_stays_pending_goes_to_review(any_shop):
    any_shop.provider.fault("charge", "pending")

    payment = any_shop.until(any_shop.pay(), "manual_review")

    assert any_shop.cases(payment)[0]["evidence"]["stage"] == "accepted"


def test_an_unknown_refund_gets_a_case_and_keeps_its_amount_set_aside(open_shop):
    shop = open_shop("mock", idempotency=False)
    payment = shop.paid()
    shop.provider.fault("refund", "drop_before")

    refund = shop.refund(payment, 500)

    (case,) = eventually(lambda: shop.cases(payment, status="open"))
    assert picked(case, "kind", "transaction_id") == ("unknown_outcome", refund["transaction_id"])
    assert shop.read(refund)["status"] == "pending"
    assert picked(shop.read(payment), "status", "amount_refundable") == ("succeeded", 1500)
    assert len(shop.provider.requests("refund")) == 1


def test_an_unknown_void_gets_a_case(open_shop):
    shop = open_shop("mock", idempotency=False)
    shop.provider.fault("cancel", "drop_before")

    payment = shop.until(shop.pay(capture_method="manual"), "manual_review")

    assert shop.cases(payment)[0]["evidence"]["transaction_type"] == "void"
