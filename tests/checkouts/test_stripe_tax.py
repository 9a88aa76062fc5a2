"""Checkouts of a merchant with Stripe Tax, paid at another provider."""

import httpx
import pytest

from tests.billing.subscriber import MONTHLY, configure, new_coupon, new_price, new_rate, seats
from tests.billing.tax_account import BERLIN, SEATTLE, TaxAccount
from tests.checkouts.buying import card, checkout, fields_of, pay_at_once, submit, taken, try_again
from tests.harness import picked, refusal

pytestmark = pytest.mark.slow

BERLINER = {"email": "buyer@example.com", "address": BERLIN}


@pytest.fixture
def shop(open_shop):
    return open_shop("mock")


@pytest.fixture
def tax(shop):
    return TaxAccount(shop)


def create(shop, headers=None, **fields):
    return shop.api.post("/v1/checkouts", json=fields_of(shop, **fields), headers=headers)


def page(made):
    return httpx.get(made["url"], trust_env=False).text


def refund(shop, paid, **fields):
    shop.post("/v1/refunds", payment_id=paid["payment"]["id"], **fields)


def test_a_repeated_purchase_is_taxed_and_recorded_once_and_refunds_reverse_it(shop, tax):
    key, fields = {"Idempotency-Key": "order-1"}, {"buyer": BERLINER, "payment_method": card(shop)}
    tax.provider.fault("calculate_tax", "error_before", times=None)
    assert refusal(create(shop, key, **fields))[:2] == (503, "tax_unavailable")
    assert shop.get("/v1/checkouts")["data"] == shop.get("/v1/customers")["data"] == []
    tax.provider.clear_faults()

    first = create(shop, key, **fields)
    calculations = len(tax.provider.requests("calculate_tax"))
    repeat = create(shop, key, **fields)

    assert (repeat.status_code, repeat.json()) == (201, first.json())
    assert len(tax.provider.requests("calculate_tax")) == calculations
    paid = shop.until(first.json(), "paid")
    assert (picked(paid, "amount", "tax"), taken(shop)) == ((2380, 380), [2380])
    tax.until_books((2000, 380))

    refund(shop, paid, amount=595)
    tax.until_books((2000, 380), (-500, -95))
    refund(shop, paid)
    tax.until_books((2000, 380), (-500, -95), (-1500, -285))


def test_a_subscription_on_the_page_is_taxed_after_its_coupon_and_recorded_when_paid(shop, tax):
    items = seats(new_price(shop, 1000, interval=MONTHLY), 2) + seats(new_price(shop, 4000), 1)
    made = checkout(shop, items=items, buyer=BERLINER, coupon_id=new_coupon(shop, percent_off=25))
    assert all(each in page(made) for each in ("$53.55", "(19%)", "plus any tax"))
    other = try_again(shop, made, card(shop), buyer={"email": "other@example.com", "address": SEATTLE})
    assert refusal(other)[:2] == (409, "wrong_customer")
    tax.until_books()

    submit(made, method="card", token=shop.provider.token())

    paid, (invoice,) = shop.until(made, "paid"), shop.get("/v1/invoices")["data"]
    assert picked(invoice, "status", "tax", "amount") == ("paid", 855, 5355)
    assert (invoice["automatic_tax"]["status"], taken(shop)) == ("calculated", [5355])
    assert len(tax.provider.requests("calculate_tax")) == 1
    refund(shop, paid)
    tax.until_books((4500, 855), (-4500, -855))


def test_a_trial_is_taxed_only_on_a_fee_and_a_sale_with_no_tax_is_recorded_too(shop, tax):
    def trial(*fees):
        price = new_price(shop, 1000, interval=MONTHLY, trial_days=7)
        customer = shop.new_customer(address=BERLIN)
        shop.until(pay_at_once(shop, items=[*seats(price, 1), *fees], customer_id=customer["id"]), "paid")

    trial()
    assert tax.provider.requests("calculate_tax") == []
    trial(*seats(new_price(shop, 5000), 1))
    exempt = shop.new_customer(address=BERLIN, tax_exempt="exempt")
    shop.until(pay_at_once(shop, customer_id=exempt["id"]), "paid")
    configure(shop, automatic_tax={"inclusive": True})
    shop.until(pay_at_once(shop, buyer=BERLINER, amount=1190), "paid")

    assert sorted(taken(shop)) == [1190, 2000, 5950]
    tax.until_books((5000, 950), (2000, 0), (1190, 190))


def test_what_would_go_untaxed_is_refused_unless_it_names_rates(shop, tax):
    extra, trial = new_price(shop, 500)["id"], new_price(shop, 1000, interval=MONTHLY, trial_days=7)["id"]
    unlocatable = BERLINER | {"address": SEATTLE | {"postal_code": "none"}}
    for fields, code, field in [
        ({}, "address_required", "buyer.address"),
        ({"buyer": {"email": "buyer@example.com"}, "price_id": trial}, "address_required", "buyer.address"),
        ({"buyer": unlocatable}, "address_invalid", "buyer.address"),
        ({"buyer": BERLINER, "allow_coupon_codes": True}, "not_supported", "allow_coupon_codes"),
        ({"buyer": BERLINER, "upsell_price_id": extra}, "not_supported", "upsell_price_id"),
        ({"buyer": BERLINER, "price_id": trial, "billed_by": "provider"}, "not_supported", "billed_by"),
    ]:
        assert refusal(create(shop, **fields)) == (422, code, field)
    paid = shop.until(pay_at_once(shop, buyer=BERLINER, save_payment_method=True), "paid")

    upsell = shop.api.post(f"/v1/checkouts/{paid['id']}/upsell", json={"price_id": extra})

    assert (refusal(upsell), taken(shop)) == ((409, "upsell_unavailable", "price_id"), [2380])
    assert checkout(shop, tax_rate_ids=[new_rate(shop)], allow_coupon_codes=True)["tax"] == 380
