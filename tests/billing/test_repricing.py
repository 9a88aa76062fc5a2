import pytest

from tests.billing.subscriber import MONTHLY, new_price
from tests.harness import eventually, picked, refusal

pytestmark = pytest.mark.slow


@pytest.fixture
def subscribed(subscriber):
    """Ten days into a paid period of 28, at 3000."""
    subscriber.subscribe(new_price(subscriber.shop, interval=MONTHLY))
    subscriber.advance(days=10)
    return subscriber


def change_to(subscriber, amount):
    return subscriber.do("change_price", amount=amount, currency="USD", interval=MONTHLY)["balance"]


def refunded(shop, payment, amount=None):
    return shop.until(shop.refund(payment, amount), "succeeded")


def fail_late(shop, refund):
    shop.provider.clear_faults()
    shop.provider.act(refund["provider_reference"], "fail")
    shop.until(refund, "failed")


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
    change_to(subscribed, 3028)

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
    refunded(shop, paid, 2000)

    assert change_to(subscribed, 1000) == 643 - 1000
    refunded(shop, paid)

    subscribed.until(balance=0)


@pytest.mark.parametrize("refund_first", [True, False])
def test_returning_an_excess_costs_the_customer_no_credit(subscriber, refund_first):
    shop = subscriber.shop
    shop.provider.fault("charge", "misreport", amount=6000)
    subscriber.subscribe()
    subscriber.advance(days=10)
    steps = [lambda: refunded(shop, subscriber.payments()[0], 3000), lambda: change_to(subscriber, 1000)]

    for step in steps if refund_first else reversed(steps):
        step()

    assert shop.read(subscriber.subscription)["balance"] == 643 - 1929


def test_a_period_refunded_in_full_gives_no_credit_after_an_upgrade(subscribed):
    change_to(subscribed, 9000)
    subscribed.until_invoices("paid", "paid")
    for payment in subscribed.payments():
        refunded(subscribed.shop, payment)

    assert change_to(subscribed, 1000) == 0

    subscribed.until_invoices("paid", "paid", "paid")
    assert subscribed.taken() == [3000, 3857, 643]


def test_a_refund_that_used_up_credit_is_not_counted_again_at_the_next_change(subscribed):
    change_to(subscribed, 1000)
    refunded(subscribed.shop, subscribed.payments()[0], 1286)

    change_to(subscribed, 3000)

    subscribed.until_invoices("paid", "paid", "paid")
    assert subscribed.taken() == [3000, 1929 - 643]


def test_a_new_period_forgets_what_the_last_one_cost(subscribed):
    change_to(subscribed, 9000)
    subscribed.advance(days=18)

    assert change_to(subscribed, 1000) == 1000 - 9000


def test_credit_that_was_withheld_comes_when_its_refund_fails(subscribed):
    refund = refunded(subscribed.shop, subscribed.payments()[0], 2000)
    assert change_to(subscribed, 1000) == 643 - 1000

    fail_late(subscribed.shop, refund)

    subscribed.until(balance=643 - 1929)


def test_a_failed_refund_gives_back_only_credit_that_no_other_refund_needs(subscribed):
    shop, (paid,) = subscribed.shop, subscribed.payments()
    change_to(subscribed, 1000)
    first, second = refunded(shop, paid, 1286), refunded(shop, paid, 1000)

    fail_late(shop, second)
    assert shop.read(subscribed.subscription)["balance"] == 0
    fail_late(shop, first)
    assert shop.read(subscribed.subscription)["balance"] == -1286


def test_credit_comes_back_with_its_money_though_an_earlier_refund_remains(subscribed):
    shop, (paid,) = subscribed.shop, subscribed.payments()
    refunded(shop, paid, 1000)
    assert change_to(subscribed, 1000) == -1286
    later = refunded(shop, paid, 1000)
    subscribed.until(balance=-286)

    fail_late(shop, later)

    subscribed.until(balance=-1286)


def test_credit_that_one_payment_gives_back_goes_to_the_refund_of_another(subscribed):
    change_to(subscribed, 9000)
    subscribed.until_invoices("paid", "paid")
    assert change_to(subscribed, 1000) == -5143
    upgrade, _ = [refunded(subscribed.shop, each) for each in reversed(subscribed.payments())]

    fail_late(subscribed.shop, upgrade)

    subscribed.until(balance=3000 - 5143)


def test_credit_that_went_into_a_new_period_does_not_outlive_its_money(subscribed):
    subscribed.do("change_price", amount=30000, currency="USD", interval={"unit": "year"})
    subscribed.until_invoices("paid", "paid")
    for payment in subscribed.payments():
        refunded(subscribed.shop, payment)

    assert change_to(subscribed, 1000) == 0

    subscribed.until_invoices("paid", "paid", "paid")
    assert subscribed.taken() == [3000, 28071, 1000]


def test_a_refund_of_an_earlier_period_costs_no_credit_in_this_one(subscribed):
    refunded(subscribed.shop, subscribed.payments()[0])
    subscribed.advance(days=18)

    assert change_to(subscribed, 1000) == 1000 - 3000
    refunded(subscribed.shop, subscribed.payments()[1], 500)

    subscribed.until(balance=1000 - 3000 + 500)


def test_an_accepted_underpayment_is_credited_as_no_more_than_it_was(subscriber):
    shop = subscriber.shop
    shop.provider.fault("charge", "misreport", amount=1000)
    subscriber.subscribe()
    (case,) = eventually(shop.open_cases)
    assert shop.on_case(case, "resolve", verdict="succeeded", reason="close_enough").status_code == 200
    subscriber.advance(days=10)

    assert change_to(subscriber, 1000) == 643 - 1000
    change_to(subscriber, 3000)

    assert subscriber.until_invoices("paid", "paid", "paid")[2]["amount"] == 1929 - 1000


def lose_dispute(subscribed, amount):
    shop = subscribed.shop
    shop.provider.clear_faults()
    dispute, theirs = shop.dispute(subscribed.payments()[0], amount=amount)
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")
    return theirs


def test_money_that_a_dispute_took_back_is_no_credit(subscribed):
    lose_dispute(subscribed, 2000)

    assert change_to(subscribed, 1000) == 643 - 1000


def test_a_lost_dispute_uses_up_credit_and_a_late_win_gives_it_back(subscribed):
    change_to(subscribed, 1000)

    theirs = lose_dispute(subscribed, 1000)
    subscribed.until(balance=-286)
    subscribed.shop.provider.act(theirs, "win")

    subscribed.until(balance=-1286)


@pytest.mark.parametrize("losses", [[3000], [1000, 2000]])
def test_credit_stays_if_disputes_make_the_invoice_owed_again(subscribed, losses):
    change_to(subscribed, 1000)

    for amount in losses:
        lose_dispute(subscribed, amount)

    assert subscribed.invoices()[0]["status"] == "open"
    assert subscribed.shop.read(subscribed.subscription)["balance"] == -1286


@pytest.mark.parametrize("is_tried_meanwhile", [False, True])
@pytest.mark.parametrize(("change_first", "balance"), [(True, -286), (False, -1286)])
def test_once_a_late_win_pays_the_invoice_again_only_a_loss_since_the_change_uses_up_credit(
    subscribed, change_first, balance, is_tried_meanwhile
):
    shop, steps = (
        subscribed.shop,
        [lambda: change_to(subscribed, 1000), lambda: lose_dispute(subscribed, 1000)],
    )
    for step in steps if change_first else reversed(steps):
        step()
    larger = lose_dispute(subscribed, 2000)
    if is_tried_meanwhile:
        subscribed.change(payment_method_id=subscribed.new_card("insufficient_funds")["id"])
        eventually(lambda: subscribed.invoices()[0]["failure_code"] == "insufficient_funds")

    shop.provider.act(larger, "win")

    subscribed.until_invoices("paid", "paid")
    assert shop.read(subscribed.subscription)["balance"] == balance


def test_a_refund_of_the_payment_that_pays_a_reopened_invoice_uses_up_credit(subscribed):
    shop = subscribed.shop
    lose_dispute(subscribed, 1000)
    change_to(subscribed, 1000)
    lose_dispute(subscribed, 2000)
    shop.post(f"/v1/invoices/{subscribed.invoices()[0]['id']}/pay")
    subscribed.until_invoices("paid", "paid")

    refunded(shop, subscribed.payments()[1], 1000)

    subscribed.until(balance=-286)


@pytest.fixture
def overcharged(subscriber):
    subscriber.shop.provider.fault("charge", "misreport", amount=6000)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    return subscriber


@pytest.mark.parametrize(("refund", "status"), [(3000, "open"), (3001, "paid")])
def test_returning_an_excess_waives_nothing_of_what_a_dispute_takes_back(overcharged, refund, status):
    refunded(overcharged.shop, overcharged.payments()[0], refund)

    lose_dispute(overcharged, 3000)

    assert overcharged.invoices()[0]["status"] == status


def test_a_refund_after_a_dispute_took_the_excess_leaves_nothing_owed(overcharged):
    lose_dispute(overcharged, 3000)

    refunded(overcharged.shop, overcharged.payments()[0], 3000)

    assert overcharged.invoices()[0]["status"] == "paid"


def test_an_excess_whose_refund_fails_pays_the_invoice_that_a_dispute_reopened(overcharged):
    refund = refunded(overcharged.shop, overcharged.payments()[0], 3000)
    lose_dispute(overcharged, 3000)

    fail_late(overcharged.shop, refund)

    assert overcharged.invoices()[0]["status"] == "paid"


def test_the_entitlement_lasts_while_any_of_the_periods_money_is_kept(subscribed):
    shop, product = subscribed.shop, subscribed.subscription["product_id"]
    subscribed.do("change_price", price_id=new_price(shop, 9000, product, interval=MONTHLY)["id"])
    subscribed.until_invoices("paid", "paid")

    for payment, status in zip(subscribed.payments(), ("active", "revoked"), strict=True):
        refunded(shop, payment)
        assert [each["status"] for each in subscribed.entitlements()] == [status]
