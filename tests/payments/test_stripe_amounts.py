import pytest

from tests.harness import refusal

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("currency", "ours", "stripes"),
    [
        ("USD", 1999, 1999),
        ("JPY", 820, 820),
        ("COP", 999_999_999_999, 999_999_999_999),
        ("KWD", 5120, 5120),
        # ISO gives these no decimals, and Stripe two.
        ("ISK", 820, 82000),
        ("UGX", 4000, 400000),
        # ISO gives this two, and Stripe none.
        ("MGA", 500000, 5000),
    ],
)
def test_amounts_are_exact_both_ways(open_shop, currency, ours, stripes):
    shop = open_shop("stripe")

    payment = shop.paid(amount=ours, currency=currency)
    shop.until(shop.refund(payment), "succeeded", amount=ours)

    assert shop.taken(payment) == shop.returned(payment) == [stripes]
    shop.deliver_all_webhooks()
    shop.until(payment, amount_captured=ours, amount_refunded=ours)
    assert shop.cases(payment) == []


@pytest.mark.parametrize(("currency", "amount"), [("KWD", 5124), ("MGA", 500050), ("ISK", 10**10)])
def test_an_amount_that_stripe_cannot_express_is_refused_and_never_rounded(open_shop, currency, amount):
    shop = open_shop("stripe")

    response = shop.api.post("/v1/payments", json=shop.payment_fields(amount=amount, currency=currency))

    assert refusal(response) == (422, "amount_not_supported", "amount")
    assert shop.get("/v1/payments")["data"] == []


def test_an_amount_under_stripes_minimum_fails_with_the_reason(open_shop):
    shop = open_shop("stripe")

    shop.until(shop.pay(amount=49), "failed", failure_code="amount_not_supported")


def test_only_a_charge_in_the_settlement_currency_is_held_to_the_minimum_at_once(open_shop):
    shop = open_shop("stripe", settlement_currency="HUF")

    response = shop.api.post("/v1/payments", json=shop.payment_fields(amount=17499, currency="HUF"))

    assert refusal(response) == (422, "amount_not_supported", "amount")
    shop.until(shop.refund(shop.paid(amount=17500, currency="HUF"), 100), "succeeded")
    shop.until(shop.pay(amount=49), "failed", failure_code="amount_not_supported")
