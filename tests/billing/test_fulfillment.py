"""A fault in what follows from a payment never undoes the record of it."""

from contextlib import contextmanager

import pytest

from paykeel.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.checkout.buying import card, pay_at_once, taken, try_again
from tests.harness import eventually, key_of, picked, refusal, sql


@pytest.fixture
def stack(chosen_stack):
    """These faults are logged as crashes, on purpose."""
    return chosen_stack


@contextmanager
def failing(shop, table, operation, timing="INITIALLY IMMEDIATE"):
    """The merchant's writes to this table fail meanwhile."""
    name, own = f"fault_{key_of(shop.merchant_id)}", f"NEW.merchant_id = '{key_of(shop.merchant_id)}'"
    sql(
        shop.stack,
        f"CREATE CONSTRAINT TRIGGER {name} AFTER {operation} ON {table} {timing}"
        f" FOR EACH ROW WHEN ({own}) EXECUTE FUNCTION refuse()",
    )
    try:
        yield
    finally:
        sql(shop.stack, f"DROP TRIGGER {name} ON {table}")


def retry(shop, case):
    answer_of(shop.on_case(case, "look_again"))
    eventually(lambda: not shop.open_cases())


@pytest.mark.parametrize(
    ("table", "timing"),
    [
        ("subscriptions", "INITIALLY IMMEDIATE"),
        ("entitlements", "INITIALLY DEFERRED"),
        ("payment_methods", ""),
    ],
)
def test_a_checkouts_charge_is_recorded_cannot_be_paid_again_and_is_fulfilled_later(shop, table, timing):
    shop.lose_webhooks()
    price = new_price(shop, interval=MONTHLY)
    with failing(shop, table, "INSERT", timing):
        made = pay_at_once(shop, price_id=price["id"])
        payment = shop.until(made["payment"], "succeeded", amount_captured=3000)
        (case,) = shop.open_cases()

        assert (case["kind"], shop.event_types(payment)) == ("fulfillment_failed", ["payment.succeeded"])
        assert shop.read(made)["status"] == "processing"
        assert refusal(try_again(shop, made, card(shop)))[:2] == (409, "outcome_pending")
        dismissal = shop.on_case(case, "resolve", verdict="dismissed", reason="seen")
        assert refusal(dismissal) == (422, "verdict_not_allowed", "verdict")

    retry(shop, case)

    subscription = shop.get(f"/v1/subscriptions/{shop.until(made, 'paid')['subscription_id']}")
    assert picked(subscription, "status", "payment_method_id") == (
        "active",
        shop.read(payment)["payment_method_id"],
    )
    assert subscription["payment_method_id"]
    assert (taken(shop), len(shop.get("/v1/entitlements")["data"])) == ([3000], 1)


def test_a_renewal_is_recorded_though_its_subscription_cannot_be_read_and_is_retried_unasked(shop):
    subscriber = Subscriber(shop, now=None)
    shop.provider.fault("charge", "pending")
    subscription = key_of(subscriber.subscribe()["id"])
    (payment,) = eventually(subscriber.payments)
    charge = shop.charge_of(payment)
    sql(
        shop.stack,
        "UPDATE subscriptions SET failure_code = 'from_a_later_release' WHERE id = %s",
        subscription,
    )

    shop.provider.act(charge["id"], "succeed")

    shop.until(payment, "succeeded", amount_captured=3000)
    (case,) = shop.open_cases()
    sql(shop.stack, "UPDATE subscriptions SET failure_code = NULL WHERE id = %s", subscription)
    sql(shop.stack, "UPDATE review_cases SET due_at = now() WHERE id = %s", key_of(case["id"]))
    subscriber.until_invoices("paid")
    assert (subscriber.taken(), shop.open_cases()) == ([3000], [])


def test_a_refund_is_recorded_though_its_entitlement_cannot_be_revoked_yet(shop):
    payment = shop.paid(amount=3000, price_id=new_price(shop)["id"], customer_id=shop.customer["id"])
    with failing(shop, "entitlements", "UPDATE"):
        shop.until(shop.refund(payment), "succeeded")
        (case,) = shop.open_cases()

    retry(shop, case)

    assert [each["status"] for each in shop.get("/v1/entitlements")["data"]] == ["revoked"]
