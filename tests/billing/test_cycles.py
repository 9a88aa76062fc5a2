from itertools import pairwise

import pytest

from paykeel.connectors.registry import CONNECTORS
from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.harness import down, eventually, key_of, picked, refusal, sql, trigger


def test_monthly_from_the_31st_takes_short_months_last_day_and_leaves_no_gap(subscriber):
    subscriber.subscribe()

    subscriber.advance("2027-05-01T00:00:00Z")

    invoices = subscriber.until_invoices(*["paid"] * 4)
    assert [each["period_start"][5:13] for each in invoices] == [
        "01-31T12",
        "02-28T12",
        "03-31T12",
        "04-30T12",
    ]
    assert all(first["period_end"] == second["period_start"] for first, second in pairwise(invoices))
    assert [each["paid_at"] for each in invoices] == [each["period_start"] for each in invoices]
    assert subscriber.taken() == [3000] * 4
    subscriber.until("active", current_period_end="2027-05-31T12:00:00Z")


def test_a_trial_across_daylight_saving_ends_on_the_merchants_date(shop):
    configure(shop, time_zone="America/New_York")
    subscriber = Subscriber(shop, now="2027-03-07T23:30:00-05:00")
    subscriber.subscribe(new_price(shop, interval=MONTHLY, trial_days=14))
    subscriber.until("trialing", trial_end="2027-03-22T03:30:00Z")

    subscriber.advance("2027-03-21T23:29:59-04:00")
    assert (subscriber.taken(), len(subscriber.entitlements())) == ([], 1)
    subscriber.advance(seconds=1)

    subscriber.until("active")
    assert subscriber.taken() == [3000]
    assert subscriber.event_types("subscription") == [
        f"subscription.{each}" for each in ("created", "trial_ending", "active")
    ]


@pytest.mark.parametrize(
    "connector", [name for name, each in CONNECTORS.items() if each.declared.methods["card"].saves]
)
def test_every_provider_that_saves_cards_renews(open_shop, connector):
    subscriber = Subscriber(open_shop(connector))
    subscriber.subscribe(interval={"unit": "week", "count": 2})

    subscriber.advance(days=14)

    subscriber.until_invoices("paid", "paid")
    assert subscriber.taken() == [3000, 3000]


def test_each_renewal_carries_the_subscriptions_split(open_shop):
    subscriber = Subscriber(open_shop("pagarme"))
    shares = [{"recipient": "rp_a", "type": "percentage", "amount": 100}]
    subscriber.subscribe(split=[shares[0] | dict.fromkeys(("liable", "pays_fee", "takes_remainder"), True)])

    subscriber.advance(days=28)

    subscriber.until_invoices("paid", "paid")
    assert ["rp_a" in each["body"] for each in subscriber.shop.provider.requests("charge")] == [True, True]


def test_after_downtime_the_schedule_bills_each_missed_period_once_in_order(shop, stack):
    subscriber = Subscriber(shop, now=None)
    subscription = subscriber.subscribe(interval={"unit": "day"}, trial_days=1)
    times = ", ".join(
        f"{each} = {each} - interval '3 days 1 hour'"
        for each in ("anchor", "period_start", "period_end", "trial_end", "wake_at")
    )
    sql(stack, f"UPDATE subscriptions SET {times} WHERE id = %s", key_of(subscription["id"]))

    trigger(stack, "paykeel-billing")

    invoices = subscriber.until_invoices("paid", "paid", "paid")
    assert all(first["period_end"] == second["period_start"] for first, second in pairwise(invoices))
    assert [each["invoice_id"] for each in subscriber.payments()] == [each["id"] for each in invoices]
    assert subscriber.taken() == [3000] * 3


def test_a_worker_killed_mid_renewal_leaves_one_invoice_and_one_charge(open_shop, stack):
    subscriber = Subscriber(shop := open_shop("mock", idempotency=False))
    subscriber.subscribe(trial_days=1)
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after")
    shop.post(f"/v1/test_clocks/{subscriber.clock['id']}/advance", to="2027-02-02T00:00:00Z")

    eventually(shop.provider.charges)
    with down(stack, "worker"):
        assert [each["status"] for each in subscriber.invoices()] == ["open"]

    subscriber.until_invoices("paid")
    shop.until(subscriber.clock, "ready")
    subscriber.advance("2027-03-02T00:00:00Z")
    assert [each["number"] for each in subscriber.until_invoices("paid", "paid")] == [
        "TEST-INV-0001",
        "TEST-INV-0002",
    ]
    assert [each["amount_captured"] for each in shop.provider.charges()] == [3000, 3000]


def test_paused_time_is_never_billed_and_paid_time_is_kept(subscriber):
    subscriber.subscribe(new_price(subscriber.shop, interval=MONTHLY))
    subscriber.advance(days=20)

    subscriber.do("pause")
    subscriber.advance("2027-06-10T12:00:00Z")
    resumed = subscriber.do("resume")

    assert picked(resumed, "status", "current_period_end") == ("active", "2027-06-18T12:00:00Z")
    assert subscriber.taken() == [3000]
    assert [each["revoke_reason"] for each in subscriber.entitlements()] == ["paused", None]
    subscriber.advance(days=8)
    assert subscriber.until_invoices("paid", "paid")[1]["period_end"] == "2027-07-18T12:00:00Z"


def test_a_cancel_at_the_periods_end_can_be_taken_back_and_then_bills_nothing_more(subscriber):
    subscriber.subscribe(new_price(subscriber.shop, interval=MONTHLY))
    subscriber.do("cancel", at_period_end=True)
    subscriber.change(cancel_at_period_end=False)
    subscriber.advance(days=30)

    assert subscriber.do("cancel", at_period_end=True)["status"] == "active"
    subscriber.advance(days=90)

    subscriber.until("canceled", canceled_at="2027-03-31T12:00:00Z")
    assert subscriber.taken() == [3000, 3000]
    assert [each["revoke_reason"] for each in subscriber.entitlements()] == ["canceled"]


def test_what_a_subscription_needs_cannot_be_deleted(subscriber):
    subscriber.subscribe(trial_days=1)
    paths = [f"/v1/payment_methods/{subscriber.card['id']}", f"/v1/customers/{subscriber.customer['id']}"]

    assert [refusal(subscriber.shop.api.delete(path))[1] for path in paths] == ["in_use_by_subscription"] * 2
    subscriber.do("cancel")
    assert [subscriber.shop.api.delete(path).status_code for path in paths] == [204, 204]


def test_what_could_never_be_billed_is_refused_at_once(subscriber, stack):
    shop = subscriber.shop
    own = {"customer_id": subscriber.customer["id"], "payment_method_id": subscriber.card["id"]}
    plain = {"amount": 3000, "currency": "USD", "interval": MONTHLY}

    def refused(**fields):
        return refusal(shop.api.post("/v1/subscriptions", json=own | fields))[1:]

    assert refused(price_id=new_price(shop)["id"]) == ("wrong_price_type", "price_id")
    assert refused(price_id=new_price(shop, interval=MONTHLY)["id"], amount=1) == (
        "conflicting_fields",
        "amount",
    )
    assert refused(amount=3000, currency="USD") == ("missing_field", "interval")
    assert refused(**plain | {"interval": {"unit": "year", "count": 11}}) == (
        "invalid_field",
        "interval.count",
    )
    assert refused(**plain, payment_method_id=shop.saved_card()["id"]) == (
        "wrong_customer",
        "payment_method_id",
    )
    assert refused(**plain, split=[{"recipient": "r", "type": "percentage", "amount": 100}]) == (
        "not_supported",
        "split",
    )
    sql(
        stack,
        "UPDATE connector_accounts SET environment = 'production' WHERE id = %s",
        key_of(shop.account_id),
    )
    assert refused(**plain) == ("test_clock_in_production", "payment_method_id")
    backwards = shop.api.post(
        f"/v1/test_clocks/{subscriber.clock['id']}/advance", json={"to": "2026-01-01T00:00:00Z"}
    )
    assert refusal(backwards) == (422, "invalid_field", "to")
    assert shop.get("/v1/subscriptions")["data"] == []
