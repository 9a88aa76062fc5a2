import json
import os
import socket
import subprocess
import sys

import pytest
from sqlalchemy import text

from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from paykeel.operations.invariants import INVARIANTS, find_violation
from tests.billing.subscriber import Subscriber
from tests.conftest import QUICK_RETRIES
from tests.harness import eventually, key_of, run_command, sql, with_temporal

DAMAGE = {
    "totals_match_transactions": "UPDATE payments SET amount_refunded = 1 WHERE id = :id",
    "succeeded_has_money": "UPDATE transactions SET type = 'authorize' WHERE payment_id = :id",
    "excess_money_has_a_case": "UPDATE payments SET status = 'failed' WHERE id = :id",
    "over_refund_has_a_case": "UPDATE payments SET amount_refunded = 2001 WHERE id = :id",
    "review_has_a_case": "UPDATE payments SET status = 'manual_review', finalized_at = NULL, due_at = now() "
    "WHERE id = :id",
    "final_was_announced": "DELETE FROM events WHERE payment_id = :id",
    "nothing_is_hanging": "UPDATE payments SET due_at = now() - interval '11 minutes' WHERE id = :id",
    "billing_keeps_up": "UPDATE subscriptions SET due_at = NULL, wake_at = now() - interval '7 hours' "
    "WHERE latest_invoice_id = (SELECT invoice_id FROM payments WHERE id = :id)",
    "paid_invoice_has_money": "UPDATE payments SET amount_captured = 0, amount_refundable = 0 WHERE id = :id",
    "credit_notes_match_invoices": "UPDATE invoices SET amount_credited = 1 WHERE payment_id = :id",
    "test_money_pays_nothing_live": "UPDATE invoices SET livemode = true WHERE payment_id = :id",
    "guards_are_on": "ALTER TABLE attempts DISABLE TRIGGER attempts_are_kept",
}


@pytest.fixture(scope="module")
def chosen_stack():
    """The doctor examines a whole database, so no other test may have been at this one."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES)) as stack:
        eventually(lambda: run_command(stack, "doctor").returncode == 0)
        yield stack


def problems(stack, **environment):
    ran = run_command(stack, "doctor", "--json", **environment)
    found = [each for each in map(json.loads, ran.stdout.splitlines()) if each["level"] != "ok"]
    assert all(each["cure"] for each in found)
    assert ran.returncode == any(each["level"] == "problem" for each in found)
    return {each["check"]: each["message"] for each in found}


def schedule(stack, name, action):
    with_temporal(stack, lambda client: getattr(client.get_schedule_handle(name), action)())


@pytest.mark.slow
def test_a_healthy_dev_stack_is_found_by_its_folder_and_passes_every_check(shop, stack):
    shop.until(shop.refund(shop.paid(), 500), "succeeded")
    environment = {**os.environ, "PAYKEEL_DATA_DIR": str(stack.folder.path)}

    ran = subprocess.run(
        [sys.executable, "-m", "paykeel", "doctor"], env=environment, capture_output=True, text=True
    )

    assert ran.returncode == 0
    assert {line.split()[0] for line in ran.stdout.splitlines()} == {"ok"}
    for check in ("settings", "migrations", "secrets", "invariants", "temporal", "pollers", "schedules"):
        assert check in ran.stdout


@pytest.mark.parametrize("invariant", INVARIANTS, ids=lambda invariant: invariant.name)
async def test_each_invariant_notices_its_damage(shop, database, invariant):
    subscriber = Subscriber(shop, now=None)
    subscription = subscriber.subscribe(amount=2000)
    (invoice,), (payment,) = subscriber.until_invoices("paid"), subscriber.payments()

    async with database.transaction(Actor("test"), ALL_MERCHANTS) as unit:
        before = await find_violation(unit, invariant)
        await unit.session.execute(text("SET LOCAL session_replication_role = replica"))
        await unit.session.execute(text(DAMAGE[invariant.name]), {"id": key_of(payment["id"])})
        after = await find_violation(unit, invariant)
        await unit.session.rollback()

    assert before is None
    assert after.examples in ([payment["id"]], [subscription["id"]], [invoice["id"]], ["attempts_are_kept"])


@pytest.mark.slow
def test_it_names_each_fault_and_the_scheduled_check_fails_too(shop, stack):
    payment, secret = shop.paid(), shop.provider.account.path
    hidden = secret.rename(secret.with_suffix(".hidden"))
    sql(stack, "UPDATE payments SET amount_refunded = 1 WHERE id = %s", key_of(payment["id"]))
    schedule(stack, "paykeel-reconciliation", "pause")
    schedule(stack, "paykeel-invariants", "trigger")

    async def failed_checks(client):
        query = "WorkflowType = 'InvariantCheck' AND ExecutionStatus = 'Failed'"
        return (await client.count_workflows(query)).count

    try:
        found = problems(stack, PAYKEEL_ENCRYPTION_KEYS="x" * 32, PAYKEEL_PROVIDER_TIMOUT="5")
        eventually(lambda: with_temporal(stack, failed_checks))
    finally:
        hidden.rename(secret)
        sql(stack, "UPDATE payments SET amount_refunded = 0 WHERE id = %s", key_of(payment["id"]))
        schedule(stack, "paykeel-reconciliation", "unpause")

    assert set(found) == {"settings", "key ring", "secrets", "invariants", "schedules"}
    assert "PAYKEEL_PROVIDER_TIMOUT" in found["settings"]
    assert shop.account_id in found["secrets"]
    assert payment["id"] in found["invariants"]
    assert "paused" in found["schedules"]


@pytest.mark.slow
def test_an_unmigrated_database_and_a_namespace_with_no_worker(stack):
    empty = stack.info.database_url.removesuffix("/postgres") + "/template1"

    found = problems(stack, PAYKEEL_DATABASE_URL=empty, TEMPORAL_NAMESPACE="temporal-system")

    assert set(found) == {"migrations", "temporal", "pollers", "relay", "schedules"}


@pytest.mark.slow
def test_bad_settings_and_servers_that_do_not_answer(stack):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        nowhere = f"127.0.0.1:{unused.getsockname()[1]}"

    assert set(
        problems(stack, PAYKEEL_DATABASE_URL=f"postgresql://{nowhere}/x", TEMPORAL_ADDRESS=nowhere)
    ) == {
        "database",
        "temporal",
    }
    assert "PAYKEEL_SEND_WINDOW" in problems(stack, PAYKEEL_SEND_WINDOW="soon")["settings"]
