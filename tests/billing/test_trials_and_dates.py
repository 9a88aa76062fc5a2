import pytest

from tests.billing.subscriber import MONTHLY, new_price
from tests.harness import picked, refusal

pytestmark = pytest.mark.slow


def period_ends(subscriber):
    return [each["period_end"][:10] for each in subscriber.invoices()]


def test_a_free_plan_needs_no_card_until_it_is_upgraded(subscriber):
    shop = subscriber.shop
    subscriber.subscribe(new_price(shop, 0, interval=MONTHLY), payment_method_id=None)
    subscriber.advance(days=28)

    subscriber.until_invoices("paid", "paid")
    assert (subscriber.payments(), subscriber.entitlements()[0]["status"]) == ([], "active")
    path = f"/v1/subscriptions/{subscriber.subscription['id']}/change_price"
    upgrade = shop.api.post(path, json={"amount": 900, "currency": "USD", "interval": MONTHLY})
    assert refusal(upgrade) == (422, "missing_field", "payment_method_id")


def test_a_trial_with_no_card_is_paid_once_one_is_given(subscriber):
    subscriber.subscribe(trial_days=7, payment_method_id=None)
    subscriber.advance(days=7)
    subscriber.until("past_due")

    subscriber.change(payment_method_id=subscriber.card["id"])

    subscriber.until("active")
    assert subscriber.taken() == [3000]


def test_a_trials_end_is_announced_three_days_before_and_again_if_extended(subscriber):
    def announced():
        return subscriber.event_types("subscription").count("subscription.trial_ending")

    subscriber.subscribe(trial_days=7)
    subscriber.advance(days=3, hours=23)
    assert announced() == 0
    subscriber.advance(hours=1)
    assert announced() == 1

    subscriber.do("extend_trial", trial_end="2027-02-20T00:00:00Z")
    subscriber.advance("2027-02-19T00:00:00Z")

    assert (announced(), subscriber.payments()) == (2, [])
    subscriber.advance(days=1)
    assert (period_ends(subscriber), subscriber.taken()) == (["2027-03-20"], [3000])


def test_ending_a_trial_charges_now(subscriber):
    subscriber.subscribe(trial_days=30)
    subscriber.advance(days=2)

    subscriber.do("end_trial")

    subscriber.until_invoices("paid")
    assert (period_ends(subscriber), subscriber.taken()) == (["2027-03-02"], [3000])
    again = subscriber.shop.api.post(f"/v1/subscriptions/{subscriber.subscription['id']}/end_trial")
    assert refusal(again)[1] == "wrong_status"


def test_the_31st_survives_a_pause_in_february(subscriber):
    subscriber.subscribe()
    subscriber.advance(days=10)
    subscriber.do("pause")
    subscriber.advance(hours=1)
    subscriber.do("resume")

    subscriber.advance("2027-05-01T00:00:00Z")

    assert period_ends(subscriber) == ["2027-02-28", "2027-03-31", "2027-04-30", "2027-05-31"]


def test_the_31st_survives_a_change_of_interval_in_february(subscriber):
    subscriber.subscribe()
    quarterly = {"amount": 9000, "currency": "USD", "interval": {"unit": "month", "count": 3}}
    subscriber.do("change_price", when="next_period", **quarterly)

    subscriber.advance("2027-03-01T00:00:00Z")

    assert period_ends(subscriber) == ["2027-02-28", "2027-05-31"]


@pytest.mark.parametrize("days_paused", [0, 40])
def test_a_paused_subscription_ends_at_its_periods_end(subscriber, days_paused):
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    subscriber.do("pause")
    subscriber.advance(days=days_paused)

    subscriber.do("cancel", at_period_end=True)
    subscriber.advance(days=28)

    assert subscriber.until("canceled")["canceled_at"][:10] == ("2027-03-12" if days_paused else "2027-02-28")
    assert subscriber.taken() == [3000]


def test_an_entitlement_granted_by_hand_ends_on_its_date_or_when_revoked(subscriber):
    shop = subscriber.shop
    grant = {"customer_id": subscriber.customer["id"], "product_id": new_price(shop)["product_id"]}
    shop.post("/v1/entitlements", ends_at="2027-02-10T00:00:00Z", quantity=3, **grant)
    lasting = shop.post("/v1/entitlements", **grant)

    subscriber.advance(days=30)
    shop.post(f"/v1/entitlements/{lasting['id']}/revoke")

    assert [picked(each, "quantity", "revoke_reason") for each in subscriber.entitlements()] == [
        (3, "expired"),
        (1, "requested"),
    ]
