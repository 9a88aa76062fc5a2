"""For each rule: what goes, and what must stay."""

import pytest

from tests.billing.subscriber import Subscriber
from tests.harness import eventually, key_of, sql, trigger
from tests.retention.sweeps import AT_ONCE, abandoned, is_stored, sweep

pytestmark = pytest.mark.slow


@pytest.fixture
def chosen_stack(own_stack):
    return own_stack


def run_rules(stack, *flags, **settings):
    return sweep(stack, "retention", "run", *flags, **settings)


def age(stack, table, item, days, *columns):
    changes = ", ".join(f"{column} = {column} - interval '{days} days'" for column in columns)
    sql(stack, f"UPDATE {table} SET {changes} WHERE id = %s", key_of(item["id"]))


def status_of(stack, method):
    return sql(stack, "SELECT status FROM payment_methods WHERE id = %s", key_of(method["id"]))[0]["status"]


def test_the_schedule_drops_keys_after_a_day_and_no_sooner(shop, stack):
    def create(key):
        return shop.api.post(
            "/v1/payments", json={"amount": 5, "currency": "USD"}, headers={"Idempotency-Key": key}
        )

    for key, hours in (("old", 25), ("young", 23)):
        create(key)
        sql(
            stack,
            "UPDATE idempotency_keys SET created_at = now() - %s * interval '1h' WHERE key = %s",
            hours,
            key,
        )

    trigger(stack, "paykeel-retention")

    eventually(lambda: sql(stack, "SELECT key FROM idempotency_keys") == [{"key": "young"}])
    assert create("young").headers["idempotent-replayed"] == "true"


def test_an_old_payload_goes_but_its_duplicate_is_still_caught_and_an_unapplied_one_stays(open_shop, stack):
    shop, paused = open_shop(), open_shop()
    paused.admin.patch(paused.account_path, json={"events_paused": True}).raise_for_status()
    payment = shop.paid()
    shop.deliver_all_webhooks()
    paused.paid()
    eventually(paused.inbound_events)
    events = shop.inbound_events()
    assert "webhook_payloads" not in run_rules(stack)

    counted = run_rules(stack, "--dry-run", webhook_payload_retention=AT_ONCE)
    assert shop.inbound_events() == events
    assert run_rules(stack, webhook_payload_retention=AT_ONCE) == counted == {"webhook_payloads": len(events)}

    for event in shop.provider.events():
        shop.deliver(event)
    assert [(each["id"], each["payload"]) for each in shop.inbound_events()] == [
        (each["id"], None) for each in events
    ]
    assert len(shop.timeline(payment, "inbound_event")) == len(events)
    assert all(each["payload"] for each in paused.inbound_events())


def test_a_method_unused_for_three_years_is_detached_unless_something_needs_it(open_shop, stack):
    shop = open_shop("stripe")
    unused, lately_used, holding = (shop.saved_card() for _ in range(3))
    old_payment, _ = (
        shop.paid(payment_method=None, payment_method_id=each["id"]) for each in (unused, lately_used)
    )
    shop.authorized(payment_method=None, payment_method_id=holding["id"])
    subscriber = Subscriber(shop)
    subscriber.subscribe(trial_days=700)
    for method in (unused, holding, subscriber.card):
        age(stack, "payment_methods", method, 1097, "created_at", "last_used_at")
    age(stack, "payment_methods", lately_used, 1095, "last_used_at")
    age(stack, "payment_methods", lately_used, 2000, "created_at")

    assert run_rules(stack) == {"unused_methods": 1}

    eventually(lambda: status_of(stack, unused) == "detached")
    assert len(shop.provider.requests("detach")) == 1
    kept = {each["id"] for each in shop.get("/v1/payment_methods")["data"]}
    assert kept == {lately_used["id"], holding["id"], subscriber.card["id"]}
    shop.until(shop.refund(old_payment), "succeeded")


def test_an_abandoned_payment_is_purged_after_90_days_and_one_that_reached_a_provider_never(shop, stack):
    old, young, declined = abandoned(shop), abandoned(shop), shop.until(shop.pay("declined"), "failed")
    age(stack, "payments", old, 91, "deleted_at")
    age(stack, "payments", young, 89, "deleted_at")
    sql(stack, "UPDATE payments SET deleted_at = '2020-01-01' WHERE id = %s", key_of(declined["id"]))

    assert run_rules(stack) == {"deleted_payments": 1}

    assert [is_stored(stack, "payments", each) for each in (old, young, declined)] == [False, True, True]
    assert shop.audit_log(old["id"])[-1]["action"] == "payment.purged"
    assert len(shop.get("/v1/events", type="payment.canceled")["data"]) == 2


def test_deleted_customers_methods_and_endpoints_are_purged_unless_a_kept_record_needs_them(
    shop, stack, receiver
):
    idle, buyer, living = (shop.new_customer() for _ in range(3))
    spare, used, kept = (shop.saved_card(customer=each) for each in (idle, buyer, living))
    called, never_called = (shop.post("/v1/webhook_endpoints", url=receiver.url + each) for each in "ab")
    shop.api.delete(f"/v1/webhook_endpoints/{never_called['id']}").raise_for_status()
    payment = shop.paid(payment_method=None, payment_method_id=used["id"])
    eventually(receiver.accepted_events)
    for item in (idle, buyer, called):
        shop.api.delete(f"/v1/{item['object']}s/{item['id']}").raise_for_status()
    assert run_rules(stack) == {}

    assert run_rules(stack, deleted_retention=AT_ONCE)["deleted_tokens"] == 2
    eventually(lambda: status_of(stack, used) == "detached")
    eventually(
        lambda: not is_stored(stack, "payment_methods", spare) or status_of(stack, spare) == "detached"
    )
    run_rules(stack, deleted_retention=AT_ONCE)

    assert [is_stored(stack, "customers", each) for each in (idle, buyer, living)] == [False, True, True]
    assert [is_stored(stack, "payment_methods", each) for each in (spare, used, kept)] == [False, True, True]
    assert [is_stored(stack, "webhook_endpoints", each) for each in (never_called, called)] == [False, True]
    assert status_of(stack, kept) == "ready"
    shop.until(shop.refund(payment), "succeeded")
