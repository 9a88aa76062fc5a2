"""Stripe's saved cards, Pix and boleto, end to end."""

import httpx
import pytest

from paykeel.connectors.stripe.replies import read_intent
from tests.billing.subscriber import new_price
from tests.checkouts.buying import card, pay_at_once
from tests.connectors.vouchers import issue, run_out
from tests.harness import picked, refusal

pytestmark = pytest.mark.slow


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


def test_a_seller_outside_brazil_needs_and_sends_the_tax_id_for_a_pix(open_shop):
    shop = open_shop("stripe", country="US")
    shop.provider.http.put(f"/stripe/_accounts/{shop.provider.api_key}/country/US").raise_for_status()
    anonymous = shop.payment_fields(currency="BRL", payment_method={"type": "pix"})

    assert refusal(shop.api.post("/v1/payments", json=anonymous))[1] == "customer_details_missing"
    assert issue(shop, "pix")["next_action"]["code"]


def test_a_new_card_cannot_be_saved_by_a_payment_with_no_buyer(shop):
    both = {"customer_id": shop.customer["id"], "off_session": True, "save_payment_method": True}

    response = shop.api.post("/v1/payments", json=shop.payment_fields(**both))

    assert refusal(response) == (422, "not_supported", "save_payment_method")
    shop.paid(payment_method=None, payment_method_id=shop.saved_card()["id"], **both)


@pytest.mark.parametrize(
    ("token", "status", "code", "taken_elsewhere"),
    [
        ("pm_card_radarBlock", "failed", "suspected_fraud", []),
        ("pm_card_riskLevelHighest", "failed", "suspected_fraud", []),
        ("pm_card_chargeDeclined", "succeeded", None, [2000]),
    ],
)
def test_a_card_that_radar_blocked_does_not_fail_over(shop, token, status, code, taken_elsewhere):
    shop.lose_webhooks()
    other = shop.add_account("mock")
    rule = {
        "name": "all",
        "split": [{"connector_account_id": shop.account_id}],
        "fallback": [other.account_id],
    }
    shop.admin.put(f"/admin/merchants/{shop.merchant_id}/routing", json={"rules": [rule]}).raise_for_status()
    tokens = {shop.account_id: token, other.account_id: other.token()}

    shop.until(shop.pay(payment_method={"type": "card", "tokens": tokens}), status, failure_code=code)

    assert [each["amount_captured"] for each in other.charges()] == taken_elsewhere


@pytest.mark.parametrize(
    "refused",
    [
        {"last_payment_error": {"code": "card_declined", "decline_code": "merchant_blacklist"}},
        {"last_payment_error": {"code": "card_declined", "decline_code": "security_violation"}},
        # An update to the intent has wiped its error.
        {"latest_charge": {"outcome": {"type": "issuer_declined", "reason": "stolen_card"}}},
    ],
)
def test_every_sign_of_fraud_is_a_hard_decline(refused):
    amounts = {"amount": 2000, "amount_capturable": 0, "amount_received": 0, "currency": "usd"}

    outcome = read_intent({"id": "pi_1", "status": "requires_payment_method", **amounts, **refused})

    assert (outcome.failure_code, outcome.hard_decline) == ("suspected_fraud", True)


def test_after_3d_secure_an_upsell_returns_to_its_page_and_the_shop_gets_no_client_secret(shop):
    def authenticate(made):
        link = shop.until(made, "requires_action")["next_action"]["url"]
        back = httpx.post(link, data={"outcome": "pass"}, trust_env=False).headers["location"]
        shop.until(made, "paid")
        return back

    thanks = "https://shop.example/thanks"
    first = pay_at_once(shop, card(shop, "3ds"), save_payment_method=True, return_url=thanks)
    authenticate(first)
    upsell = shop.post(f"/v1/checkouts/{first['id']}/upsell", price_id=new_price(shop, 900)["id"])

    back = authenticate(upsell)

    assert back.startswith(upsell["url"])
    page = httpx.get(back, trust_env=False, follow_redirects=True)
    assert f'"{thanks}?checkout_id={first["id"]}"' in page.text
    assert page.headers["referrer-policy"] == "no-referrer"
