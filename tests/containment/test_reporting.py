"""What is late or failing shows in the metrics and in `doctor`."""

import json

import pytest

from tests.billing.subscriber import Subscriber
from tests.checkouts.buying import checkout
from tests.containment.damage import JUNK, UNKNOWN, change, damaged, until_cleared, until_set_aside
from tests.harness import down, eventually, key_of, late_money, run_command, sql
from tests.monitoring.test_signals import figure, scrape

pytestmark = pytest.mark.slow


def findings(stack):
    found = map(json.loads, run_command(stack, "doctor", "--json").stdout.splitlines())
    return [(each["check"], each["level"], each["message"]) for each in found if each["level"] != "ok"]


def test_late_work_has_a_metric_and_a_finding(stack, shop, receiver):
    _, case = late_money(shop)
    subscription, payment = Subscriber(shop, now=None).subscribe(trial_days=1), shop.paid()
    endpoint = shop.post("/v1/webhook_endpoints", url=receiver.url)

    with down(stack, "worker"):
        unsent, refund = shop.pay(), shop.refund(payment)
        entry = shop.post(f"/v1/webhook_endpoints/{endpoint['id']}/test")
        change(stack, "payments", unsent, "due_at = now() - interval '6 minutes'")
        change(stack, "transactions", refund, "due_at = now() - interval '7 minutes'")
        change(stack, "subscriptions", subscription, "wake_at = now() - interval '11 minutes'")
        change(stack, "integration.outbox", entry, "created_at = now() - interval '12 minutes'")
        change(stack, "review_cases", case, "created_at = now() - interval '25 hours'")
        figures, found = scrape(shop), findings(stack)

    late = [figure(figures, "overdue_seconds", kind=kind) // 60 for kind in ("payment", "refund", "renewal")]
    assert late == [6, 7, 11]
    assert figure(figures, "review_case_age_seconds") // 3600 == 25
    assert {
        *(("payments", "problem"), ("refunds", "problem"), ("renewals", "problem")),
        *(("outbox age", "warning"), ("review age", "warning")),
    } <= {each[:2] for each in found}
    eventually(lambda: figure(scrape(shop), "overdue_seconds") < 60)


def test_a_row_that_is_set_aside_and_a_failing_activity_have_a_metric_and_a_finding(stack, shop):
    made, payment = checkout(shop), shop.paid()
    (charge,) = shop.timeline(payment, "transaction")

    with damaged(stack, "checkouts", made, "sealed_token", JUNK):
        change(stack, "checkouts", made, "expires_at = now()")
        with down(stack, "worker"):
            refund = shop.refund(payment)
            change(stack, "transactions", charge, f"last_fault = '{UNKNOWN}'")
        until_set_aside(stack, "checkout_expiry", made["id"])
        failing = eventually(
            lambda: sql(stack, "SELECT job FROM set_aside_rows WHERE row_id = %s", refund["id"])
        )
        activity = failing[0]["job"].removeprefix("activity/")
        aging = "UPDATE set_aside_rows SET created_at = now() - interval '2 minutes' WHERE row_key = %s"
        sql(stack, aging, key_of(made["id"]))
        figures, found = scrape(shop), findings(stack)
        change(stack, "transactions", charge, "last_fault = NULL")

    assert figure(figures, "set_aside_rows", batch="checkout_expiry") == 1
    assert figure(figures, "failing_activities", activity=activity) == 1
    assert (
        "set aside",
        "problem",
        f"checkout_expiry fails for 1, such as {made['id']} (InvalidToken).",
    ) in found
    assert any(check == "activities" and refund["id"] in message for check, _, message in found)
    shop.until(refund, "succeeded")
    assert shop.returned(payment) == [2000]
    for each in (made, refund):
        until_cleared(stack, each["id"])
