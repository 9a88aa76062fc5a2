"""Checkouts with seats, fees, coupons and tax, and the merchant's rules on repeat purchases."""

import httpx
import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, configure, new_coupon, new_price, new_rate, seats
from tests.checkouts.buying import DETAILS, card, checkout, pay_at_once, submit, taken, try_again
from tests.harness import key_of, picked, refusal, sql

pytestmark = pytest.mark.slow


@pytest.fixture
def shop(open_shop):
    return open_shop("mock")


def page(made):
    return httpx.get(made["url"], trust_env=False).text


def enter_code(made, code):
    return httpx.post(f"{made['url']}/code", data={"code": code}, trust_env=False, follow_redirects=True).text


def invoices(shop):
    return shop.get("/v1/invoices")["data"][::-1]


def refused(shop, **fields):
    return refusal(
        shop.api.post("/v1/checkouts", json={"buyer": DETAILS, "payment_method": card(shop), **fields})
    )[1]


def test_seats_and_a_set_up_fee_make_one_invoice_and_only_the_seats_renew(shop):
    seat, fee = new_price(shop, 1200, interval=MONTHLY), new_price(shop, 5000)
    terms = {"coupon_id": new_coupon(shop, percent_off=25), "tax_rate_ids": [new_rate(shop)]}
    made = checkout(shop, items=seats(seat, 3) + seats(fee, 1), **terms)
    assert all(each in page(made) for each in ("$76.76", "-$21.50", "VAT (19%)", "Then $42.84 every month"))

    submit(made, method="card", token=shop.provider.token())

    paid, (invoice,) = shop.until(made, "paid"), invoices(shop)
    assert taken(shop) == [7676]
    assert picked(invoice, "status", "subtotal", "discount", "tax", "amount") == (
        "paid",
        8600,
        2150,
        1226,
        7676,
    )
    subscription = f"/v1/subscriptions/{paid['subscription_id']}"
    assert shop.get(f"{subscription}/upcoming_invoice")["amount"] == 4284
    assert 3200 < shop.post(f"{subscription}/preview_items_change", items=seats(seat, 1))["credit"] <= 3213
    assert sorted(each["quantity"] for each in shop.get("/v1/entitlements")["data"]) == [1, 3]


def test_a_trial_charges_only_its_set_up_fee(shop):
    items = seats(new_price(shop, 1200, interval=MONTHLY, trial_days=7), 2) + seats(new_price(shop, 5000), 1)

    paid = shop.until(pay_at_once(shop, items=items), "paid")

    subscription = shop.get(f"/v1/subscriptions/{paid['subscription_id']}")
    assert picked(subscription, "status", "amount") == ("trialing", 2400)
    assert subscription["payment_method_id"]
    assert (taken(shop), [picked(each, "reason", "total") for each in invoices(shop)]) == (
        [5000],
        [("one_off", 5000)],
    )


def test_a_taxed_purchase_gets_an_invoice_and_its_refund_a_credit_note(shop):
    new_rate(shop, "10", country="BR")

    paid = shop.until(pay_at_once(shop, amount=2000, currency="USD"), "paid")
    shop.until(shop.refund(paid["payment"]), "succeeded")

    assert (taken(shop), picked(invoices(shop)[0], "number", "tax")) == ([2200], ("TEST-INV-0001", 200))
    assert shop.get("/v1/credit_notes")["data"][0]["tax"] == 200


def test_the_buyer_types_a_code_and_cannot_guess_for_ever(shop):
    new_coupon(shop, percent_off=50, code="Half", name="<b>Half</b>")
    made, guessed = (checkout(shop, allow_coupon_codes=True) for _ in range(2))

    assert "cannot be used" in enter_code(made, "WRONG")
    assert "&lt;b&gt;Half" in enter_code(made, " half ")
    for code in [*"0123456789", "HALF"]:
        enter_code(guessed, code)

    submit(made, method="card", token=shop.provider.token())
    shop.until(made, "paid")
    assert (taken(shop), shop.read(guessed)["amount"]) == ([1000], 2000)


def test_a_coupons_limit_counts_checkouts_being_paid_and_frees_those_that_end_unpaid(shop):
    coupon = new_coupon(shop, percent_off=50, max_redemptions=1)
    first, second = (checkout(shop, coupon_id=coupon, buyer=DETAILS) for _ in range(2))
    answer_of(try_again(shop, first, card(shop, "declined")))
    shop.until(first, "open", failure_code="card_declined")

    assert refusal(try_again(shop, second, card(shop)))[1] == "coupon_used_up"
    shop.post(f"/v1/checkouts/{first['id']}/cancel")
    answer_of(try_again(shop, second, card(shop)))

    shop.until(second, "paid")
    assert taken(shop) == [1000]


@pytest.mark.parametrize(
    ("price", "fields"),
    [
        ({"amount": 0}, {}),
        ({"amount": 0, "interval": MONTHLY}, {}),
        ({"interval": MONTHLY, "trial_days": 7}, {"trial_needs_payment_method": False}),
    ],
)
def test_what_is_free_needs_no_card(shop, price, fields):
    made = checkout(shop, price_id=new_price(shop, **price)["id"], **fields)
    assert 'id="confirm"' in page(made)

    submit(made)

    shop.until(made, "paid")
    shop.until(shop.until_listed("/v1/entitlements"), "active")
    assert shop.provider.charges() == []


def test_a_first_period_that_is_free_still_saves_the_card(shop):
    price, coupon = new_price(shop, interval=MONTHLY), new_coupon(shop, percent_off=100)

    paid = shop.until(pay_at_once(shop, price_id=price["id"], coupon_id=coupon), "paid")

    assert shop.until(shop.until_listed("/v1/invoices"), "paid")["total"] == 0
    assert shop.get(f"/v1/subscriptions/{paid['subscription_id']}/upcoming_invoice")["amount"] == 3000
    assert shop.get(f"/v1/subscriptions/{paid['subscription_id']}")["payment_method_id"]


def test_one_buyer_subscribes_once_to_a_product_however_many_pages_they_open(shop, in_background):
    price = new_price(shop, interval=MONTHLY)
    pages = [checkout(shop, price_id=price["id"]) for _ in range(3)]

    sent = [in_background(lambda made=made: submit(made, method="card", token="tok_ok")) for made in pages]

    assert sorted(each.result().status_code for each in sent) == [303, 422, 422]
    shop.until_listed("/v1/subscriptions")
    assert (taken(shop), refused(shop, price_id=price["id"])) == ([3000], "already_subscribed")


def test_a_second_trial_is_refused_or_not_offered(shop):
    price = new_price(shop, interval=MONTHLY, trial_days=7)
    first = shop.until(pay_at_once(shop, price_id=price["id"]), "paid")
    shop.post(f"/v1/subscriptions/{first['subscription_id']}/cancel")

    assert refused(shop, price_id=price["id"]) == "trial_already_used"
    assert checkout(shop, price_id=price["id"], buyer=DETAILS)["trial_days"] is None
    configure(shop, checkout={"allow_repeat_trial": True})
    assert checkout(shop, price_id=price["id"], buyer=DETAILS)["trial_days"] == 7


def test_a_retired_price_stops_an_open_page_except_for_a_merchant_from_before_the_rule(stack, shop):
    price = new_price(shop)
    made = checkout(shop, price_id=price["id"])
    answer_of(shop.api.patch(f"/v1/prices/{price['id']}", json={"active": False}))

    assert "no longer on sale" in submit(made, method="card", token="tok_ok").text
    assert taken(shop) == []

    sql(stack, "UPDATE merchants SET checkout = '{}' WHERE id = %s", key_of(shop.merchant_id))
    submit(made, method="card", token="tok_ok")
    shop.until(made, "paid")


def test_flat_shares_add_up_to_the_amount_after_its_discount(brazil):
    share = {"recipient": "rp_a", "type": "flat", "liable": True, "pays_fee": True, "takes_remainder": True}
    sale = {"amount": 2000, "currency": "BRL", "coupon_id": new_coupon(brazil, percent_off=25)}

    assert checkout(brazil, split=[share | {"amount": 1500}], **sale)["amount"] == 1500
    assert refused(brazil, split=[share | {"amount": 2000}], **sale) == "invalid_split"
