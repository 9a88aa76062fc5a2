"""Stripe's saved cards, Pix and boleto, end to end."""

import pytest

from tests.harness import picked, refusal
from tests.providers.vouchers import issue, run_out


@pytest.fixture
def shop(open_shop):
    return open_shop("stripe")


def test_a_card_that_needs_its_holder_is_saved_only_by_a_payment_and_fails_off_session(shop):
    customer_id, token = shop.customer["id"], shop.provider.token("3ds", exp_year=2090)
    alone = shop.post(
        "/v1/payment_methods", customer_id=customer_id, type="card", token=shop.provider.token("3ds")
    )
    shop.until(alone, "failed", failure_code="authentication_failed")

    first = shop.pay(
        customer_id=customer_id, payment_method={"type": "card", "token": token}, save_payment_method=True
    )
    shop.until(first, "requires_action")
    shop.provider.act(shop.charge_of(first)["id"], "authenticate")
    saved = shop.until(first, "succeeded")["payment_method_id"]
    renewal = shop.pay(payment_method=None, payment_method_id=saved, off_session=True)

    assert picked(shop.get(f"/v1/payment_methods/{saved}"), "last_four", "exp_year") == ("4242", 2090)
    shop.until(renewal, "failed", failure_code="authentication_failed")
    assert shop.taken(renewal) == [0]


def test_a_pix_whose_confirm_never_arrived_is_issued_paid_and_refunded(shop):
    shop.provider.fault("charge", "drop_before")
    payment = issue(shop, "pix", expires_in=5)
    assert payment["next_action"]["code"].startswith("000201")

    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(shop.refund(shop.until(payment, "succeeded"), 500), "succeeded")
    assert (shop.taken(payment), shop.returned(payment)) == ([2000], [500])


def test_a_boleto_is_paid_and_cannot_be_refunded(shop):
    payment = issue(shop, "boleto")
    assert len(payment["next_action"]["code"]) == 47

    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(payment, "succeeded")
    assert refusal(shop.api.post("/v1/refunds", json={"payment_id": payment["id"]}))[:2] == (
        422,
        "not_supported",
    )
    assert shop.taken(payment) == [2000]
    assert shop.reconcile()["differences"] == []


@pytest.mark.parametrize(("method", "at_stripe"), [("pix", "canceled"), ("boleto", "requires_action")])
def test_at_its_deadline_it_is_closed_if_it_can_be_and_money_after_that_is_late(shop, method, at_stripe):
    payment = issue(shop, method)

    assert run_out(shop, payment)["failure_code"] == "expired"
    assert shop.charge_of(payment)["status"] == at_stripe
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(payment, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.open_cases()] == ["late_money"]


def test_stripes_own_word_that_a_boleto_expired_fails_it(shop):
    payment = issue(shop, "boleto")

    shop.provider.act(shop.charge_of(payment)["id"], "expire")

    shop.until(payment, "failed", failure_code="expired")
    assert shop.taken(payment) == [0]
