"""Usage on invoices. The subscriber's months begin on the 1st, and the grace period is an hour."""

import pytest

from tests.billing.subscriber import MONTHLY, configure, new_coupon, new_price, new_rate
from tests.checkouts.buying import checkout, submit
from tests.harness import eventually, picked, refusal
from tests.usage.metering import Metered

MAY, JUNE, JULY = (f"2027-{month:02}-01T01:00:00Z" for month in (5, 6, 7))


@pytest.fixture
def metered(shop):
    return Metered(shop)


def lines(invoice):
    return [picked(line, "usage", "quantity", "amount") for line in invoice["lines"]]


def test_usage_joins_the_next_fee_after_the_grace_period(metered):
    fee = new_price(metered.shop, 3000, interval=MONTHLY)
    metered.subscribe_to(fee, metered.price(free_units=1000), tax_rate_ids=[new_rate(metered.shop, "10")])
    metered.use(1400)
    assert metered.upcoming()["amount"] == 4180

    metered.advance("2027-05-01T00:30:00Z")
    assert picked(metered.invoices()[1], "status", "finalizes_at", "amount") == ("draft", MAY, 4180)
    metered.use(100, timestamp="2027-04-30T23:59:59Z")
    metered.use(5000, timestamp="2027-05-01T00:00:00Z")
    metered.advance(MAY)

    assert lines(metered.until_invoices("paid", "paid")[1]) == [(None, 1, 3000), ("usage", 1500, 1000)]
    assert (metered.taken(), metered.upcoming()["subtotal"]) == ([3300, 4400], 11000)
    assert metered.shop.api.get(f"/v1/invoices/{metered.invoices()[1]['id']}/pdf").status_code == 200


def test_late_events_are_billed_as_the_difference_that_they_make(metered):
    metered.subscribe_to(metered.price(free_units=1000))
    metered.use(900)
    metered.advance(MAY)

    metered.use(300, timestamp="2027-04-15T00:00:00Z")
    metered.advance(JULY)

    invoices = metered.until_invoices(*["paid"] * 4)
    assert [each["total"] for each in invoices] == [0, 0, 400, 0]
    assert (lines(invoices[2])[0], metered.taken()) == (("late", 300, 400), [400])


@pytest.mark.slow
def test_late_events_that_lower_the_cost_give_a_credit_note(metered):
    tiers = [{"up_to": 100, "unit_amount_decimal": "10"}, {"up_to": None, "unit_amount_decimal": "5"}]
    metered.subscribe_to(metered.price(None, tiers=tiers, tiers_mode="volume"))
    metered.use(100)
    metered.advance(MAY)

    metered.use(20, timestamp="2027-04-15T00:00:00Z")
    metered.advance(JULY)

    assert [picked(each, "reason", "total") for each in metered.credit_notes()] == [("late_usage", 400)]
    assert (metered.taken(), metered.balance()) == ([1000], -400)


@pytest.mark.slow
def test_events_that_race_the_close_of_their_period_are_billed_once(metered, in_background):
    metered.subscribe_to(metered.price(100))
    metered.advance("2027-05-01T00:59:00Z")

    def send_many():
        for _ in range(40):
            metered.use(1, timestamp="2027-04-30T23:00:00Z")

    senders = [in_background(send_many) for _ in range(2)]
    metered.advance(MAY)
    assert [each.result() for each in senders] == [None, None]
    metered.advance(JULY)

    assert sum(metered.taken()) == 8000


@pytest.mark.slow
def test_after_a_change_of_price_earlier_usage_keeps_the_old_one(metered):
    metered.subscribe_to(metered.price(free_units=1000))
    metered.until_invoices("paid")
    metered.use(1500)

    metered.do("change_items", items=[{"price_id": metered.price(1, free_units=1000)["id"]}])
    metered.advance(days=1)
    metered.use(1000)
    metered.advance(MAY)

    assert lines(metered.invoices()[-1]) == [("usage", 1500, 1000), ("usage", 1000, 1000)]
    assert metered.taken() == [2000]


@pytest.mark.slow
def test_a_trial_and_a_pause_are_free(metered):
    metered.subscribe_to(metered.price(100), trial_days=2)
    metered.use(1000)
    metered.advance(days=3)
    metered.use(3)
    metered.do("pause")
    metered.advance(days=40)
    metered.use(1000)
    metered.advance(days=1)
    metered.do("resume")
    metered.advance(days=1)
    metered.use(4)

    metered.advance(days=30)

    assert metered.taken() == [700]


@pytest.mark.parametrize(
    "when",
    [
        "now",
        pytest.param("at_period_end", marks=pytest.mark.slow),
        pytest.param("in_grace", marks=pytest.mark.slow),
    ],
)
def test_a_cancel_makes_one_final_invoice_for_usage(metered, when):
    metered.subscribe_to(new_price(metered.shop, 3000, interval=MONTHLY), metered.price(100))
    metered.until_invoices("paid")
    metered.use(7)
    if when == "in_grace":
        metered.advance("2027-05-01T00:30:00Z")

    canceled = metered.do("cancel", at_period_end=when == "at_period_end")
    assert canceled["bills_usage_after_cancel"] == (when != "at_period_end")
    metered.advance(JULY)

    assert picked(metered.invoices()[-1], "reason", "status", "total") == ("usage", "paid", 700)
    assert metered.taken() == [3000, 700]
    assert metered.until("canceled")["bills_usage_after_cancel"] is False


@pytest.mark.slow
def test_events_that_come_after_the_final_invoice_are_invoiced_but_not_charged(metered):
    metered.subscribe_to(metered.price(100))
    metered.use(7)
    metered.advance(days=1)
    metered.do("cancel")
    metered.advance(days=1)

    metered.use(2, timestamp="2027-04-01T12:00:00Z")
    metered.use(50)
    metered.advance(JULY)

    assert metered.until_invoices("paid", "paid", "uncollectible")[2]["total"] == 200
    assert metered.taken() == [700]


@pytest.mark.slow
def test_usage_is_invoiced_on_time_while_a_fee_is_overdue_and_the_oldest_is_charged_first(shop):
    metered = Metered(shop, card="declined")
    configure(shop, dunning={"end": "stay_past_due"})
    metered.subscribe_to(new_price(shop, 3000, interval=MONTHLY), metered.price(100), max_retries=0)
    metered.until("past_due")
    metered.advance(days=1)
    metered.use(5)

    metered.advance("2027-05-10T00:00:00Z")
    assert [each["total"] for each in metered.until_invoices("open", "open")] == [3000, 500]
    metered.use(2)
    metered.change(payment_method_id=metered.new_card()["id"])
    metered.until_invoices("paid", "paid", "paid")
    metered.advance(JUNE)

    assert [each for each in metered.taken() if each] == [3000, 500, 3000, 3200]


@pytest.mark.slow
def test_a_cancel_never_voids_an_invoice_for_what_was_used(shop):
    metered = Metered(shop, card="insufficient_funds")
    metered.subscribe_to(metered.price(100))
    metered.use(5)
    metered.advance(MAY)
    metered.until("past_due")

    metered.do("cancel")

    assert picked(metered.invoices()[1], "status", "total") == ("uncollectible", 500)


@pytest.mark.slow
def test_a_minimum_spend_is_made_up_and_late_events_use_it_first(metered):
    metered.subscribe_to(metered.price(10, minimum_amount=1000))
    metered.use(30)
    metered.advance(MAY)
    metered.use(100, timestamp="2027-04-15T00:00:00Z")

    assert lines(metered.invoices()[1]) == [("usage", 30, 300), ("minimum", 1, 700)]
    assert lines(metered.upcoming()) == [("late", 100, 300), ("usage", 0, 0), ("minimum", 1, 1000)]


@pytest.mark.slow
def test_prepaid_credit_pays_for_usage_and_not_for_fees(metered):
    shop, own = metered.shop, {"customer_id": metered.customer["id"], "currency": "USD"}
    lasting = shop.post("/v1/credit_grants", amount=5000, **own)
    expiring = shop.post("/v1/credit_grants", amount=600, expires_at="2027-04-20T00:00:00Z", **own)
    coupon = new_coupon(shop, percent_off=50, duration="forever")
    metered.subscribe_to(new_price(shop, 3000, interval=MONTHLY), metered.price(100), coupon_id=coupon)
    metered.use(20)
    assert metered.upcoming()["amount"] == 1500

    metered.advance(MAY)

    assert (metered.taken(), metered.balance()) == ([1500, 1500], 0)
    assert [shop.read(each)["amount_left"] for each in (expiring, lasting)] == [0, 4600]


@pytest.mark.slow
def test_a_threshold_is_announced_once_in_each_period(metered):
    def announced():
        return metered.event_types("subscription").count("subscription.usage_threshold_reached")

    metered.subscribe_to(
        metered.price(), usage_thresholds=[{"meter_id": metered.meter["id"], "quantity": 100}]
    )
    counts = []
    for value in (99, 1, 500):
        metered.use(value)
        counts.append(announced())
    metered.advance(MAY)
    metered.use(100)

    assert (counts, announced()) == ([0, 1, 1], 2)


def test_a_meter_is_billed_by_one_item_of_one_subscription(metered):
    first, second = metered.price(), metered.price()

    def refused(*items, **fields):
        own = {"customer_id": metered.customer["id"], "payment_method_id": metered.card["id"]}
        return refusal(metered.shop.api.post("/v1/subscriptions", json=own | {"items": items} | fields))[1:]

    assert refused({"price_id": first["id"]}, {"price_id": second["id"]}) == ("invalid_field", "items")
    assert refused({"price_id": first["id"], "quantity": 2}) == ("invalid_field", "items")
    assert refused({"price_id": first["id"]}, payment_method_id=None) == (
        "missing_field",
        "payment_method_id",
    )
    unbilled = metered.shop.post("/v1/meters", name="Other", event_name="other", aggregation="count")
    thresholds = [{"meter_id": unbilled["id"], "quantity": 1}]
    assert refused({"price_id": first["id"]}, usage_thresholds=thresholds) == (
        "not_found",
        "usage_thresholds",
    )
    metered.subscribe_to(first)
    assert refused({"price_id": second["id"]}) == ("meter_in_use", "items")


@pytest.mark.slow
def test_a_checkout_of_a_metered_price_saves_the_card_that_usage_is_charged_to(metered):
    shop = metered.shop
    made = checkout(shop, price_id=metered.price(100)["id"], customer_id=metered.customer["id"])
    assert "plus usage" in shop.api.get(made["url"]).text

    submit(made, method=metered.card["id"])

    metered.subscription = {"object": "subscription", "id": shop.until(made, "paid")["subscription_id"]}
    eventually(metered.entitlements)
    metered.use(9)
    metered.advance(MAY)
    assert metered.taken() == [900]


@pytest.mark.slow
def test_a_cancel_at_the_end_of_a_period_that_is_long_over_bills_the_usage_since(shop):
    metered = Metered(shop, card="declined")
    configure(shop, dunning={"end": "stay_past_due"})
    metered.subscribe_to(new_price(shop, 3000, interval=MONTHLY), metered.price(100), max_retries=0)
    metered.until("past_due")
    metered.advance("2027-05-15T00:00:00Z")
    # April's invoice for no usage is paid, and that must not stand in for the fee.
    assert ([each["status"] for each in metered.invoices()], metered.entitlements()) == (["open", "paid"], [])
    metered.use(5)

    metered.do("cancel", at_period_end=True)
    metered.advance(days=1)

    assert picked(metered.invoices()[-1], "reason", "total") == ("usage", 500)


@pytest.mark.slow
def test_voiding_an_invoice_returns_its_prepaid_credit_to_the_grant(shop):
    metered = Metered(shop, card="insufficient_funds")
    grant = shop.post("/v1/credit_grants", customer_id=metered.customer["id"], amount=600, currency="USD")
    metered.subscribe_to(metered.price(100))
    metered.use(20)
    metered.advance(MAY)
    metered.until("past_due")
    assert (metered.invoices()[1]["amount"], shop.read(grant)["amount_left"]) == (1400, 0)

    metered.act_on(metered.invoices()[1], "void")

    assert (metered.balance(), shop.read(grant)["amount_left"]) == (0, 600)


@pytest.mark.slow
def test_a_customer_stays_until_their_final_usage_is_charged(metered):
    path = f"/v1/customers/{metered.customer['id']}"
    metered.subscribe_to(metered.price(100))
    metered.use(7)
    metered.do("cancel")

    assert refusal(metered.shop.api.delete(path))[:2] == (409, "in_use_by_subscription")
    metered.advance(days=1)

    assert (metered.taken(), metered.shop.api.delete(path).is_success) == ([700], True)
