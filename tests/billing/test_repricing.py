import pytest

from tests.billing.subscriber import MONTHLY, new_price
from tests.harness import picked, refusal


@pytest.fixture
def subscribed(subscriber):
    """Ten days into a paid period of 28, at 3000."""
    subscriber.subscribe(new_price(subscriber.shop, interval=MONTHLY))
    subscriber.advance(days=10)
    return subscriber


def test_an_upgrade_charges_exactly_what_its_preview_showed(subscribed):
    dearer = new_price(subscribed.shop, 5000, interval=MONTHLY)
    preview = subscribed.do("preview_price_change", price_id=dearer["id"])
    subscribed.advance(minutes=59)

    subscribed.do("change_price", price_id=dearer["id"], prorated_at=preview["prorated_at"])

    assert picked(preview, "credit", "charge", "amount_due") == (1929, 3214, 1285)
    subscribed.advance(days=18)
    assert subscribed.taken() == [3000, 1285, 5000]
    assert [picked(each, "status", "revoke_reason") for each in subscribed.entitlements()] == [
        ("revoked", "product_changed"),
        ("active", None),
    ]


def test_a_downgrade_leaves_credit_that_later_invoices_use_up(subscribed):
    cheaper = new_price(subscribed.shop, 1000, interval=MONTHLY)

    assert subscribed.do("change_price", price_id=cheaper["id"])["balance"] == 643 - 1929

    subscribed.advance("2027-04-30T12:00:00Z")
    assert [each["amount"] for each in subscribed.until_invoices(*["paid"] * 5)] == [3000, 0, 0, 714, 1000]
    assert subscribed.taken() == [3000, 714, 1000]


def test_a_sum_too_small_to_charge_waits_for_the_next_invoice(subscribed):
    subscribed.do("change_price", amount=3028, currency="USD", interval=MONTHLY)

    subscribed.advance(days=18)

    assert subscribed.taken() == [3000, 3028 + 18]


def test_another_interval_begins_a_new_period_now(subscribed):
    yearly = new_price(subscribed.shop, 30000, interval={"unit": "year"})

    subscribed.do("change_price", price_id=yearly["id"])

    subscribed.until_invoices("paid", "paid")
    subscribed.until(current_period_end="2028-02-10T12:00:00Z")
    assert subscribed.taken() == [3000, 30000 - 1929]


def test_a_change_at_the_next_period_prorates_nothing(subscribed):
    weekly = new_price(subscribed.shop, 900, interval={"unit": "week"})

    changed = subscribed.do("change_price", price_id=weekly["id"], when="next_period")

    assert (changed["amount"], changed["next_plan"]["amount"]) == (3000, 900)
    subscribed.advance(days=25)
    assert subscribed.taken() == [3000, 900, 900]


def test_an_old_preview_and_another_currency_are_refused(subscribed):
    plan, path = (
        {"amount": 9000, "currency": "USD", "interval": MONTHLY},
        f"/v1/subscriptions/{subscribed.subscription['id']}/change_price",
    )
    preview = subscribed.do("preview_price_change", **plan)
    subscribed.advance(minutes=61)

    late = subscribed.shop.api.post(path, json=plan | {"prorated_at": preview["prorated_at"]})
    foreign = subscribed.shop.api.post(path, json=plan | {"currency": "EUR"})
    later = subscribed.shop.api.post(
        path, json=plan | {"prorated_at": preview["prorated_at"], "when": "next_period"}
    )

    assert (refusal(late)[1], refusal(foreign)[1]) == ("preview_expired", "currency_mismatch")
    assert refusal(later) == (422, "invalid_field", "prorated_at")
    assert subscribed.taken() == [3000]


def test_money_that_is_refunded_is_no_credit_whichever_comes_first(subscribed):
    shop, (paid,) = subscribed.shop, subscribed.payments()
    shop.until(shop.refund(paid, 2000), "succeeded")

    assert (
        subscribed.do("change_price", amount=1000, currency="USD", interval=MONTHLY)["balance"] == 643 - 1000
    )
    shop.until(shop.refund(paid), "succeeded")

    subscribed.until(balance=0)


def lose_dispute(subscribed, amount):
    shop = subscribed.shop
    shop.provider.clear_faults()
    dispute, theirs = shop.dispute(subscribed.payments()[0], amount=amount)
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")
    return theirs


def test_money_that_a_dispute_took_back_is_no_credit(subscribed):
    lose_dispute(subscribed, 2000)

    changed = subscribed.do("change_price", amount=1000, currency="USD", interval=MONTHLY)

    assert changed["balance"] == 643 - 1000


def test_a_lost_dispute_uses_up_credit_and_a_late_win_gives_it_back(subscribed):
    subscribed.do("change_price", amount=1000, currency="USD", interval=MONTHLY)

    theirs = lose_dispute(subscribed, 1000)
    subscribed.until(balance=-286)
    subscribed.shop.provider.act(theirs, "win")

    subscribed.until(balance=-1286)


@pytest.mark.parametrize("losses", [[3000], [1000, 2000]])
def test_credit_stays_if_disputes_make_the_invoice_owed_again(subscribed, losses):
    subscribed.do("change_price", amount=1000, currency="USD", interval=MONTHLY)

    for amount in losses:
        lose_dispute(subscribed, amount)

    assert subscribed.invoices()[0]["status"] == "open"
    assert subscribed.shop.read(subscribed.subscription)["balance"] == -1286


def test_the_entitlement_lasts_while_any_of_the_periods_money_is_kept(subscribed):
    shop, product = subscribed.shop, subscribed.subscription["product_id"]
    subscribed.do("change_price", price_id=new_price(shop, 9000, product, interval=MONTHLY)["id"])
    subscribed.until_invoices("paid", "paid")

    for payment, status in zip(subscribed.payments(), ("active", "revoked"), strict=True):
        shop.until(shop.refund(payment), "succeeded")
        assert [each["status"] for each in subscribed.entitlements()] == [status]
