"""In every batch, a row that fails is set aside and retried, and the rest go on."""

from contextlib import contextmanager
from datetime import UTC, datetime

import pytest

from tests.billing.subscriber import Subscriber, new_price
from tests.checkouts.buying import checkout
from tests.containment.damage import JUNK, UNKNOWN, change, damaged, set_aside, until_cleared, until_set_aside
from tests.harness import down, eventually, key_of, picked, run_command, sql, trigger
from tests.retention.sweeps import AT_ONCE, abandoned, is_stored, sweep

pytestmark = pytest.mark.slow


def falling_due(stack, subscriber):
    subscription = subscriber.subscribe(trial_days=1)
    ended = "period_start = now() - interval '1 day', period_end = now(), trial_end = now(), anchor = now()"
    return lambda: change(stack, "subscriptions", subscription, f"{ended}, wake_at = now()")


def prepaid_term(subscriber):
    shop, own = subscriber.shop, {"customer_id": subscriber.customer["id"]}
    price = new_price(shop, 2000, prepaid_months=1)
    shop.paid(price_id=price["id"], **own)
    return subscriber.entitlements()[-1]


@contextmanager
def broken(stack, statement, repair):
    sql(stack, statement)
    try:
        yield
    finally:
        sql(stack, repair)


def test_an_unreadable_checkout_stops_no_other_expiry_and_no_renewal(stack, shop):
    bad, good, subscriber = checkout(shop), checkout(shop), Subscriber(shop, now=None)
    make_due = falling_due(stack, subscriber)

    with damaged(stack, "checkouts", bad, "sealed_token", JUNK):
        for each in (bad, good):
            change(stack, "checkouts", each, "expires_at = now()")
        make_due()

        subscriber.until_invoices("paid")
        shop.until(good, "expired")
        entry = until_set_aside(stack, "checkout_expiry", bad["id"], failures=2)
        assert entry["error"] == "InvalidToken"
        assert round((entry["retry_at"] - entry["failed_at"]).total_seconds()) == 2

    shop.until(bad, "expired")
    until_cleared(stack, bad["id"])
    assert subscriber.taken() == [3000]
    assert subscriber.event_types("checkout") == ["checkout.expired"] * 2


def test_a_row_that_is_no_longer_due_is_no_longer_reported(stack, shop):
    bad = checkout(shop)
    with damaged(stack, "checkouts", bad, "sealed_token", JUNK):
        change(stack, "checkouts", bad, "expires_at = now()")
        until_set_aside(stack, "checkout_expiry", bad["id"])

        change(stack, "checkouts", bad, "expires_at = now() + interval '1 day'")

        until_cleared(stack, bad["id"])


def test_the_relay_restarts_the_rest_of_a_batch_and_the_bad_payment_once_it_is_repaired(stack, shop):
    # The API and a running relay keep trying to start a workflow, so neither may outlive Temporal's outage.
    with down(stack, "worker"), down(stack, "temporal"):
        bad, good = shop.pay(), shop.pay()
        with down(stack, "api"):
            change(stack, "payments", bad, f"method_type = '{UNKNOWN}'")

    assert shop.taken(shop.until(good, "succeeded")) == [2000]
    assert until_set_aside(stack, "relay/payments", bad["id"])["error"] == "LookupError"
    assert shop.taken(bad) == []

    change(stack, "payments", bad, "method_type = 'card'")
    assert shop.taken(shop.until(bad, "succeeded")) == [2000]
    until_cleared(stack, bad["id"])


def test_the_billing_run_gets_past_a_subscription_that_fails_to_load_and_one_that_fails_to_bill(stack, shop):
    unloadable, unbillable, good = subscribers = [Subscriber(shop, now=None) for _ in range(3)]
    due = [falling_due(stack, each) for each in subscribers]

    with (
        damaged(stack, "subscriptions", unloadable.subscription, "cancel_reason", UNKNOWN),
        damaged(stack, "payment_methods", unbillable.card, "account_type", UNKNOWN),
    ):
        for make_due in due:
            make_due()

        good.until_invoices("paid")
        until_set_aside(stack, "billing_run", unloadable.subscription["id"])
        until_set_aside(stack, "activity/invoice_period", unbillable.subscription["id"], failures=2)

    for each in subscribers:
        each.until_invoices("paid")
        until_cleared(stack, each.subscription["id"])
    assert [each.taken() for each in subscribers] == [[3000]] * 3


def test_a_failing_step_of_the_billing_run_stops_no_later_step(stack, shop):
    subscriber, made = Subscriber(shop, now=None), checkout(shop)
    make_due = falling_due(stack, subscriber)
    renaming = "ALTER TABLE entitlements RENAME {} TO {}"

    with broken(stack, renaming.format("ends_at", "gone"), renaming.format("gone", "ends_at")):
        change(stack, "checkouts", made, "expires_at = now()")
        make_due()

        shop.until(made, "expired")
        subscriber.until_invoices("paid")
        until_set_aside(stack, "activity/end_what_has_run_out", "BillingRun")

    until_cleared(stack, "BillingRun")


def test_prepaid_terms_expire_past_an_unreadable_one(stack, shop):
    subscriber = Subscriber(shop, now=None)
    bad, good = prepaid_term(subscriber), prepaid_term(subscriber)

    with damaged(stack, "entitlements", bad, "revoke_reason", UNKNOWN):
        for each in (bad, good):
            change(stack, "entitlements", each, "ends_at = now()")
        shop.until(good, "revoked")
        until_set_aside(stack, "entitlement_expiry", bad["id"])

    shop.until(bad, "revoked")


def test_a_test_clock_moves_past_an_unreadable_subscription_and_term(stack, shop):
    subscriber = Subscriber(shop)
    term = prepaid_term(subscriber)
    bad, good = subscriber.subscribe(trial_days=1), subscriber.subscribe(trial_days=1)

    with (
        damaged(stack, "subscriptions", bad, "cancel_reason", UNKNOWN),
        damaged(stack, "entitlements", term, "revoke_reason", UNKNOWN),
    ):
        subscriber.advance("2027-02-28T13:00:00Z")

        assert shop.read(good)["status"] == "active"
        assert set(set_aside(stack, bad["id"]) | set_aside(stack, term["id"])) == {
            "test_clock_billing",
            "test_clock_expiry",
        }

    shop.until(bad, "active")
    shop.until(term, "revoked")


def test_housekeeping_emits_card_expiry_events_past_a_failing_step_and_an_unreadable_card(stack, shop):
    today = datetime.now(UTC)
    bad, good = shop.saved_card(), shop.saved_card()
    for each in (bad, good):
        change(stack, "payment_methods", each, f"exp_year = {today.year - 1}")
    renaming = "ALTER FUNCTION {} RENAME TO {}"

    def emitted():
        return [each["data"]["id"] for each in shop.get("/v1/events", type="payment_method.expiring")["data"]]

    with (
        broken(
            stack,
            renaming.format("make_monthly_partitions", "gone"),
            renaming.format("gone", "make_monthly_partitions"),
        ),
        damaged(stack, "payment_methods", bad, "account_type", UNKNOWN),
    ):
        trigger(stack, "paykeel-housekeeping")
        assert eventually(emitted) == [good["id"]]
        until_set_aside(stack, "activity/make_partitions_ahead", "Housekeeping")
        entry = until_set_aside(stack, "expiring_cards", bad["id"])

    eventually(lambda: datetime.now(UTC) > entry["retry_at"])
    trigger(stack, "paykeel-housekeeping")
    eventually(lambda: emitted() == [good["id"], bad["id"]])
    until_cleared(stack, "Housekeeping")


def test_a_reconciliation_compares_the_other_records_and_does_not_count_as_complete(stack, shop):
    shop.lose_webhooks()
    bad, good = shop.paid(), shop.paid()
    shop.provider.act(good["provider_reference"], "refund", amount=100)

    with damaged(stack, "payments", bad, "method_type", UNKNOWN):
        run = shop.reconcile()["run"]

        assert picked(run, "status", "error") == ("failed", "records_set_aside")
        assert shop.read(good)["amount_refunded"] == 100
        assert shop.open_cases() == []
        assert set(set_aside(stack, shop.account_id)) == {"reconciliation"}

    assert shop.reconcile()["run"]["status"] == "completed"
    assert set_aside(stack, shop.account_id) == {}


def test_the_daily_reconciliation_and_the_dispute_poll_get_past_a_bad_account_and_payment(stack, open_shop):
    bad_shop, shop = open_shop("epx"), open_shop("epx")
    payments = bad, good = shop.paid(), shop.paid(amount=2100)
    for each in payments:
        shop.provider.act(shop.charge_of(each)["id"], "dispute")

    def runs():
        own = {"connector_account_id": shop.account_id}
        return shop.admin.get("/admin/reconciliation_runs", params=own).json()["data"]

    with (
        damaged(stack, "connector_accounts", {"id": bad_shop.account_id}, "config", "[]"),
        damaged(stack, "payments", bad, "method_type", UNKNOWN),
    ):
        trigger(stack, "paykeel-disputes")
        eventually(lambda: shop.disputes(good))
        until_set_aside(stack, "dispute_poll/accounts", bad_shop.account_id)
        until_set_aside(stack, "dispute_poll", shop.account_id)

        trigger(stack, "paykeel-reconciliation")
        eventually(lambda: runs() and runs()[0]["finished_at"])
        until_set_aside(stack, "daily_reconciliation", bad_shop.account_id)

    trigger(stack, "paykeel-disputes")
    eventually(lambda: shop.disputes(bad))
    eventually(lambda: "dispute_poll" not in set_aside(stack, shop.account_id))


def test_an_erasure_goes_on_with_the_other_records_and_waits_for_the_unreadable_one(stack, shop):
    own = {"customer_id": shop.customer["id"], "metadata": {"name": "Ana"}}
    bad, good = shop.paid(**own), shop.paid(**own)
    path = f"/v1/customers/{shop.customer['id']}"

    with damaged(stack, "payments", bad, "method_type", UNKNOWN):
        shop.post(f"{path}/erase")
        shop.until(good, metadata={})
        eventually(lambda: bad["id"] in shop.get(f"{path}/erasure")["waiting_for"])

    eventually(lambda: shop.get(f"{path}/erasure")["status"] == "completed")
    assert set_aside(stack, bad["id"]) == {}


def test_retention_purges_the_other_rows(stack, shop):
    bad, good = abandoned(shop), abandoned(shop)

    with damaged(stack, "payments", bad, "method_type", UNKNOWN):
        assert sweep(stack, "retention", "run", deleted_retention=AT_ONCE)["deleted_payments"] == 1

    assert [is_stored(stack, "payments", each) for each in (bad, good)] == [True, False]
    assert set(set_aside(stack, bad["id"])) == {"retention/deleted_payments"}


def test_key_rotation_encrypts_the_rest_and_names_what_it_cannot(stack, shop):
    bad, good = checkout(shop), checkout(shop)
    old_ring = stack.environment["PAYKEEL_ENCRYPTION_KEYS"]

    def sealed():
        return sql(stack, "SELECT sealed_token FROM checkouts WHERE id = %s", key_of(good["id"]))

    before = sealed()
    with down(stack, "worker"), damaged(stack, "checkouts", bad, "sealed_token", JUNK):
        ran = run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=f"{'n' * 32},{old_ring}")
        after = sealed()
        run_command(stack, "keyring", "rotate", PAYKEEL_ENCRYPTION_KEYS=f"{old_ring},{'n' * 32}")

    assert ran.returncode == 1
    assert f"checkouts.sealed_token (1, such as in {bad['id']})" in ran.stderr
    assert after != before


def test_a_restore_ends_past_an_unreadable_payment_which_is_still_never_sent(stack, shop):
    with down(stack, "worker"):
        bad, good = shop.pay(), shop.pay()
        assert run_command(stack, "restore", "begin").returncode == 0
        with damaged(stack, "payments", bad, "method_type", UNKNOWN):
            assert run_command(stack, "restore", "release").returncode == 0
        (charge,) = shop.timeline(bad, "transaction")
        assert set(set_aside(stack, charge["id"])) == {"restore_release"}

    for each in (bad, good):
        eventually(lambda each=each: "look_up" in [call["kind"] for call in shop.timeline(each, "attempt")])
    until_cleared(stack, charge["id"])
    assert shop.provider.requests("charge") == []


def test_the_archive_takes_the_other_records(stack, shop):
    shop.lose_webhooks()
    bad, good = shop.paid(), shop.paid()

    with damaged(stack, "payments", bad, "method_type", UNKNOWN):
        sweep(stack, "archive", "run", payment_retention=AT_ONCE)

    assert [is_stored(stack, "payments", each) for each in (bad, good)] == [True, False]
    assert set(set_aside(stack, bad["id"])) == {"archive/payments"}
