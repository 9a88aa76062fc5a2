"""A card's expiry follows its customer's test clock, and never real time."""

from tests.billing.subscriber import Subscriber
from tests.harness import refusal, with_temporal


def announced(shop):
    return [each["data"]["id"] for each in shop.get("/v1/events", type="payment_method.expiring")["data"]]


def test_the_notice_comes_once_30_days_before_the_clock_reaches_the_expiry(shop):
    subscriber = Subscriber(shop, now="2090-01-01T00:00:00Z")
    card = subscriber.new_card(exp_month=12, exp_year=2090)

    subscriber.advance("2090-12-01T23:59:59Z")
    assert announced(shop) == []
    subscriber.advance("2090-12-02T00:00:00Z")
    assert announced(shop) == [card["id"]]
    subscriber.advance("2091-06-01T00:00:00Z")
    assert announced(shop) == [card["id"]]

    late = shop.api.patch(f"/v1/payment_methods/{card['id']}", json={"default": True})
    assert refusal(late) == (409, "expired_card", "default")


def test_a_card_that_has_expired_only_in_real_time_works_and_gets_no_notice(shop, stack):
    subscriber = Subscriber(shop, now="2020-01-01T00:00:00Z")
    card = subscriber.new_card(exp_month=6, exp_year=2020)
    real = shop.saved_card(exp_month=6, exp_year=2020)

    with_temporal(
        stack,
        lambda client: client.execute_workflow(
            "Housekeeping", id=card["id"], task_queue="paykeel-maintenance"
        ),
    )
    payment = shop.pay(payment_method=None, payment_method_id=card["id"])

    assert announced(shop) == [real["id"]]
    assert shop.taken(shop.until(payment, "succeeded")) == [2000]
