"""A fault in what follows from a payment never undoes the record of it."""

from contextlib import contextmanager

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.checkouts.buying import card, checkout, pay_at_once, taken, try_again
from tests.harness import eventually, key_of, picked, refusal, sql
from tests.usage.metering import Metered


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


@contextmanager
def one_lock_timeout(shop, table):
    """The merchant's next insert into this table fails, as it would behind a migration's lock."""
    name = f"timeout_{key_of(shop.merchant_id)}"
    # A sequence keeps its count through a rollback.
    sql(shop.stack, f"CREATE SEQUENCE {name}")
    sql(
        shop.stack,
        f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
        f" IF nextval('{name}') = 1 THEN RAISE lock_not_available; END IF; RETURN NEW; END $$",
    )
    sql(
        shop.stack,
        f"CREATE TRIGGER {name} BEFORE INSERT ON {table} FOR EACH ROW"
        f" WHEN (NEW.merchant_id = '{key_of(shop.merchant_id)}') EXECUTE FUNCTION {name}()",
    )
    try:
        yield
        assert sql(shop.stack, f"SELECT last_value FROM {name} WHERE last_value > 1")
    finally:
        sql(shop.stack, f"DROP FUNCTION {name} CASCADE")
        sql(shop.stack, f"DROP SEQUENCE {name}")


def test_a_lock_timeout_while_a_charge_is_recorded_does_not_lose_the_providers_only_answer(open_shop):
    shop = open_shop("mock", idempotency=False, look_ups=False)
    shop.lose_webhooks()

    with one_lock_timeout(shop, "events"):
        shop.until(pay_at_once(shop, customer_id=shop.customer["id"]), "paid")

    assert (taken(shop), shop.open_cases()) == ([2000], [])


def test_a_checkout_that_is_paid_after_its_meter_was_taken_goes_to_review(shop):
    metered = Metered(shop)
    own = {"customer_id": metered.customer["id"]}
    items = [{"price_id": each["id"]} for each in (new_price(shop, 3000, interval=MONTHLY), metered.price())]
    made = checkout(shop, items=items, payment_method=card(shop, "3ds"), **own)
    payment = shop.until(made, "requires_action")["payment"]
    metered.subscribe_to(metered.price())

    shop.provider.act(shop.charge_of(payment)["id"], "authenticate")

    (case,) = eventually(lambda: shop.cases(payment))
    assert (case["kind"], len(shop.get("/v1/subscriptions", **own)["data"])) == ("fulfillment_failed", 1)
    metered.do("cancel")
    retry(shop, case)
    assert (shop.read(made)["status"], metered.taken()) == ("paid", [3000])
