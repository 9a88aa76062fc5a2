"""Subscriptions with items, coupons and tax, and changes to them."""

import random

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, Subscriber, new_coupon, new_price, new_rate, seats
from tests.harness import key_of, picked, refusal, sql

TOTALS = ("subtotal", "discount", "tax", "total", "amount")
YEARLY = {"unit": "year"}


def refused(subscriber, action, **fields):
    path = f"/v1/subscriptions/{subscriber.subscription['id']}/{action}"
    return refusal(subscriber.shop.api.post(path, json=fields))[1:]


def figures(invoice):
    return picked(invoice, *TOTALS), [{**line, "id": None} for line in invoice["lines"]]


def test_more_seats_cost_what_their_preview_showed(shop):
    subscriber, price = Subscriber(shop, now="2027-04-01T00:00:00Z"), new_price(shop, 1200, interval=MONTHLY)
    terms = {
        "coupon_id": new_coupon(shop, percent_off=25, duration="forever"),
        "tax_rate_ids": [new_rate(shop)],
    }
    subscriber.subscribe(items=seats(price, 3), **terms)
    subscriber.advance(days=20)

    preview = subscriber.do("preview_items_change", items=seats(price, 5))
    changed = subscriber.do("change_items", items=seats(price, 5), prorated_at=preview["prorated_at"])

    first, upgrade = subscriber.until_invoices("paid", "paid")
    assert [picked(line, "net", "tax") for line in upgrade["lines"]] == [(-900, -171), (1500, 285)]
    assert upgrade["lines"][0]["credited_line_id"] == first["lines"][0]["id"]
    assert figures(upgrade) == figures(preview)
    upcoming = subscriber.upcoming()
    subscriber.advance(days=10)
    assert figures(subscriber.invoices()[-1]) == figures(upcoming)
    assert subscriber.taken() == [3213, 714, 5355]
    assert shop.read(changed)["items"][0]["quantity"] == 5
    assert [picked(each, "status", "quantity") for each in subscriber.entitlements()] == [("active", 5)]


@pytest.mark.slow
def test_each_item_is_a_line_and_an_entitlement(subscriber):
    shop = subscriber.shop
    tiers = [
        {"up_to": 5, "unit_amount_decimal": "500", "flat_amount": 1000},
        {"up_to": None, "unit_amount_decimal": "300"},
    ]
    tiered = new_price(shop, None, interval=MONTHLY, tiers=tiers, tiers_mode="graduated")
    packages = new_price(shop, 500, interval=MONTHLY, package_size=100, free_units=100)

    subscription = subscriber.subscribe(items=seats(tiered, 7) + seats(packages, 201))

    assert [line["amount"] for line in subscriber.until_invoices("paid")[0]["lines"]] == [4100, 1000]
    assert [each["id"] for each in shop.get("/v1/subscriptions", price_id=packages["id"])["data"]] == [
        subscription["id"]
    ]
    subscriber.do("change_items", items=seats(tiered, 7))
    assert [picked(each, "quantity", "revoke_reason") for each in subscriber.entitlements()] == [
        (7, None),
        (201, "product_changed"),
    ]
    assert (subscriber.taken(), subscriber.balance()) == ([5100], -1000)


def test_an_upgrade_that_is_declined_leaves_the_paid_year_standing(subscriber):
    shop = subscriber.shop
    before = subscriber.subscribe(new_price(shop, 36500, interval=YEARLY))
    subscriber.advance(days=40)
    subscriber.adjust_balance(-100)
    subscriber.change(payment_method_id=subscriber.new_card("declined")["id"])

    subscriber.do("change_price", price_id=new_price(shop, 73000, interval=YEARLY)["id"])

    assert subscriber.until_invoices("paid", "void")[1]["failure_code"] == "card_declined"
    subscriber.advance(days=60)
    kept = ("price_id", "amount", "current_period_end", "pending_plan")
    assert picked(subscriber.until("active"), *kept) == picked(before, *kept)
    assert [picked(each, "product_id", "status") for each in subscriber.entitlements()] == [
        (before["product_id"], "active")
    ]
    assert (len(subscriber.payments()), subscriber.taken(), subscriber.balance()) == (2, [36500, 0], -100)
    assert (
        subscriber.do("preview_price_change", amount=1000, currency="USD", interval=YEARLY)["credit"] == 26500
    )


@pytest.mark.slow
def test_an_upgrade_in_doubt_blocks_changes_and_ends_with_its_period(subscriber):
    shop, plan = subscriber.shop, {"amount": 9000, "currency": "USD", "interval": MONTHLY}
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    shop.provider.fault("charge", "misreport", amount=1)

    assert subscriber.do("change_price", **plan)["pending_plan"]["amount"] == 9000

    assert refused(subscriber, "change_price", **plan | {"amount": 100}) == ("wrong_status", "status")
    shop.until(subscriber.payments()[1], "manual_review")
    subscriber.advance(days=28)
    assert [each["amount"] for each in subscriber.until_invoices("paid", "void", "paid")] == [
        3000,
        6000,
        3000,
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("terms", "taken"),
    [
        ({"duration": "once"}, [1500, 3000, 3000]),
        ({"duration": "repeating", "duration_in_periods": 2}, [1500, 1500, 3000]),
        ({"duration": "forever"}, [1500, 1500, 1500]),
    ],
)
def test_a_coupon_lasts_its_billed_periods_and_a_trial_uses_none_up(subscriber, terms, taken):
    subscriber.subscribe(trial_days=1, coupon_id=new_coupon(subscriber.shop, percent_off="50", **terms))
    assert subscriber.upcoming()["amount"] == 1500

    subscriber.advance(days=62)

    assert subscriber.taken() == taken


@pytest.mark.slow
def test_a_voided_invoice_gives_its_discount_back_and_a_coupon_can_be_removed(shop):
    subscriber = Subscriber(shop, card="declined")
    subscriber.subscribe(coupon_id=new_coupon(shop, amount_off=500, currency="USD"))
    subscriber.until("past_due")
    assert subscriber.upcoming()["amount"] == 3000

    subscriber.act_on(subscriber.invoices()[0], "void")

    assert subscriber.upcoming()["amount"] == 2500
    assert subscriber.change(coupon_id=None)["discounts"] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("currency", "amount", "taken", "balance"),
    [("USD", 30, [60], 30), ("KWD", 12345, [12340, 12350, 12340], 5)],
)
def test_what_stripe_cannot_charge_is_carried(open_shop, currency, amount, taken, balance):
    subscriber = Subscriber(open_shop("stripe", settlement_currency="USD"))
    subscriber.subscribe(amount=amount, currency=currency, interval=MONTHLY)

    subscriber.advance(days=60)

    subscriber.until_invoices("paid", "paid", "paid")
    assert (subscriber.taken(), subscriber.until("active")["balance"]) == (taken, balance)


@pytest.mark.slow
def test_a_change_under_stripes_minimum_is_carried(open_shop):
    subscriber, pesos = Subscriber(open_shop("stripe")), {"currency": "MXN", "interval": MONTHLY}
    subscriber.subscribe(amount=20000, **pesos)
    subscriber.until_invoices("paid")

    assert picked(subscriber.do("change_price", amount=20500, **pesos), "amount", "balance") == (20500, 500)

    subscriber.advance(days=28)
    assert subscriber.taken() == [20000, 21000]


@pytest.mark.slow
@pytest.mark.parametrize("began", ["paid", "after a trial", "paid from credit"])
def test_a_refunded_upgrade_gives_no_credit_when_changed_back(subscriber, began):
    shop, plan = subscriber.shop, {"currency": "USD", "interval": MONTHLY}
    if began == "paid from credit":
        subscriber.adjust_balance(-2000)
    subscriber.subscribe(amount=2000, trial_days=1 if began == "after a trial" else None, **plan)
    subscriber.advance(days=10)
    subscriber.do("change_price", amount=20000, **plan)
    subscriber.until(amount=20000)

    shop.until(shop.refund(subscriber.payments()[-1]), "succeeded")

    assert subscriber.do("change_price", amount=2000, **plan)["balance"] == subscriber.balance() == 0


@pytest.mark.slow
def test_credit_from_one_subscription_pays_any_invoice_but_credit_from_release_0_1_stays(stack, subscriber):
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    subscriber.do("change_price", amount=1000, currency="USD", interval=MONTHLY)
    sql(stack, "UPDATE subscriptions SET balance = -700 WHERE id = %s", key_of(subscriber.subscription["id"]))

    assert subscriber.finalized(2500)["amount"] == 500

    assert subscriber.shop.read(subscriber.subscription)["balance"] == -700
    subscriber.advance(days=28)
    assert (subscriber.taken(), subscriber.until("active")["balance"], subscriber.balance()) == (
        [3000, 300],
        0,
        0,
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_sequence_of_changes_and_refunds_gives_more_credit_than_was_paid(subscriber, seed):
    shop, chance = subscriber.shop, random.Random(seed)
    base = new_price(shop, 1999, interval=MONTHLY)
    prices = [
        base,
        new_price(shop, 777, base["product_id"], interval=MONTHLY),
        new_price(shop, 9001, interval=YEARLY),
    ]
    rates = [new_rate(shop, "9.975", inclusive=bool(seed % 2))]
    coupon = new_coupon(shop, amount_off=333, currency="USD", duration="forever")
    subscriber.subscribe(items=seats(base, 4), tax_rate_ids=rates, coupon_id=coupon)
    subscriber.until_invoices("paid")

    def change(items):
        preview = subscriber.do("preview_items_change", items=items)
        subscriber.do("change_items", items=items)
        subscriber.until(pending_plan=None)
        if preview["lines"]:
            assert figures(subscriber.invoices()[-1]) == figures(preview)
        assert subscriber.balance() == preview["balance"]

    for _ in range(12):
        step, payments = (
            chance.random(),
            [each for each in subscriber.payments() if each["amount_refundable"]],
        )
        if step < 0.3 and payments:
            payment = chance.choice(payments)
            amount = chance.choice([None, chance.randint(1, payment["amount_refundable"])])
            shop.until(shop.refund(payment, amount), "succeeded")
        elif step < 0.45:
            subscriber.advance(days=chance.randint(1, 12))
        else:
            change(seats(chance.choice(prices), chance.randint(1, 9)))
    change(seats(base, 0))

    kept = sum(subscriber.taken()) - sum(sum(shop.returned(each)) for each in subscriber.payments())
    invoices, notes = subscriber.invoices(), subscriber.credit_notes()
    assert -subscriber.balance() <= kept
    assert (
        sum(each["total"] for each in invoices) - sum(each["total"] for each in notes)
        == kept + subscriber.balance()
    )
    assert all(
        0 <= sum(n["total"] for n in notes if n["invoice_id"] == each["id"]) <= each["total"]
        for each in invoices
    )


@pytest.mark.slow
def test_a_change_to_a_plain_amount_revokes_for_the_true_reason(subscriber):
    subscriber.subscribe(new_price(subscriber.shop, interval=MONTHLY))
    subscriber.until_invoices("paid")

    subscriber.do("change_price", amount=3000, currency="USD", interval=MONTHLY)

    assert subscriber.entitlements()[0]["revoke_reason"] == "product_changed"


@pytest.mark.slow
@pytest.mark.parametrize("by_route", [True, False])
def test_a_scheduled_change_is_withdrawn_though_the_old_price_is_off_sale(subscriber, by_route):
    shop, old = subscriber.shop, new_price(subscriber.shop, interval=MONTHLY)
    subscriber.subscribe(old)
    subscriber.do("change_items", items=seats(new_price(shop, 1000, interval=MONTHLY), 2), when="next_period")
    assert subscriber.upcoming()["amount"] == 2000
    answer_of(shop.api.patch(f"/v1/prices/{old['id']}", json={"active": False}))

    if by_route:
        subscriber.do("withdraw_change")
    else:
        subscriber.do("change_price", price_id=old["id"], when="next_period")

    assert (shop.read(subscriber.subscription)["next_plan"], subscriber.upcoming()["amount"]) == (None, 3000)
    assert subscriber.do("preview_items_change", items=seats(old, 2), when="next_period")["amount"] == 6000


def test_bad_prices_and_items_are_refused_with_the_field_named(subscriber):
    shop, monthly = subscriber.shop, new_price(subscriber.shop, interval=MONTHLY)
    open_tier = {"up_to": None, "unit_amount_decimal": "1"}

    def price(**fields):
        return refusal(
            shop.api.post(
                "/v1/prices", json={"product_id": monthly["product_id"], "currency": "USD"} | fields
            )
        )[1:]

    def subscription(items, **fields):
        own = {"customer_id": subscriber.customer["id"], "payment_method_id": subscriber.card["id"]}
        return refusal(shop.api.post("/v1/subscriptions", json=own | {"items": items} | fields))[1:]

    assert price() == ("missing_field", "amount")
    assert price(amount=1, unit_amount_decimal="1") == ("conflicting_fields", "unit_amount_decimal")
    assert (
        price(unit_amount_decimal=0.35)
        == price(unit_amount_decimal="1e3")
        == ("invalid_field", "unit_amount_decimal")
    )
    assert price(tiers=[open_tier]) == ("missing_field", "tiers_mode")
    for tiers in ([{"up_to": 5}], [open_tier, open_tier], [{"up_to": 5}, {"up_to": 5}, open_tier]):
        assert price(tiers=tiers, tiers_mode="volume") == ("invalid_field", "tiers")
    assert (
        subscription(seats(monthly, 1) * 21)
        == subscription(seats(monthly, 1) * 2)
        == ("invalid_field", "items")
    )
    assert subscription(seats(monthly, 1) + seats(new_price(shop, interval=YEARLY), 1)) == (
        "interval_mismatch",
        "items",
    )
    assert subscription(seats(monthly, 10**9)) == ("invalid_amount", "items")
    assert subscription(seats(monthly, 1), price_id=monthly["id"]) == ("conflicting_fields", "price_id")
    assert subscription(seats(monthly, 2), billed_by="provider") == ("not_supported", "items")
    assert subscription(seats(monthly, 1), payment_method_id=None) == ("missing_field", "payment_method_id")
