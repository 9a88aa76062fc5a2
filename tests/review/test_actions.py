import json

import pytest

from tests.harness import eventually, key_of, late_money, picked, refusal, run_command, sql

pytestmark = pytest.mark.slow


@pytest.fixture
def chosen_stack(default_stack):
    return default_stack


def actions_on(shop, case):
    return [picked(entry, "action", "actor") for entry in shop.audit_log(case["id"])[1:]]


def test_one_queue_lists_every_kind_with_its_evidence_and_age(shop, stack):
    _, late = late_money(shop)
    shop.provider.fault("charge", "misreport", amount=1500)
    shop.until(shop.pay(), "manual_review")
    sql(
        stack,
        "UPDATE review_cases SET created_at = now() - interval '2 hours' WHERE id = %s",
        key_of(late["id"]),
    )

    old, new = shop.open_cases()

    assert (old["kind"], old["evidence"]["amount"], old["age_seconds"] // 3600) == ("late_money", 2000, 2)
    assert (new["kind"], new["evidence"]["amount"], new["age_seconds"] // 3600) == (
        "amount_mismatch",
        1500,
        0,
    )
    table = run_command(stack, "review", "list", "--merchant", shop.merchant_id).stdout.splitlines()
    assert all(part in table[2] for part in (late["id"], "late_money", " 2:0", "amount=2000"))


def test_looking_again_asks_the_provider_now_and_books_its_answer(any_shop, stack):
    any_shop.lose_webhooks()
    payment = any_shop.paid()
    any_shop.provider.act(payment["provider_reference"], "amend", status="declined")
    any_shop.reconcile()
    (case,) = any_shop.open_cases()

    still = json.loads(run_command(stack, "review", "look-again", case["id"]).stdout)
    assert picked(still, "status", "last_answer") == ("open", "declined")
    any_shop.provider.act(payment["provider_reference"], "amend", status="succeeded")
    assert any_shop.on_case(case, "look_again").status_code == 202

    eventually(lambda: any_shop.open_cases() == [])
    assert picked(any_shop.cases(payment)[0], "reason", "last_answer") == ("books_agree", "succeeded")
    assert ("review_case.look_requested", "operator:admin") in actions_on(any_shop, case)


def test_refunding_a_case_sends_the_money_back_once_and_then_closes_it(any_shop, in_background):
    payment, case = late_money(any_shop)
    any_shop.provider.fault("refund", "pending")

    clicks = [in_background(any_shop.on_case, case, "refund", reason="not_shipped") for _ in range(4)]

    assert sorted(click.result().status_code for click in clicks) == [202, 409, 409, 409]
    (made,) = eventually(any_shop.provider.refunds)
    (still_open,) = any_shop.open_cases()
    any_shop.provider.act(made["id"], "succeed")
    any_shop.until({"object": "refund", "id": still_open["refund_id"]}, "succeeded")
    assert any_shop.open_cases() == []
    assert any_shop.returned(payment) == [2000]
    assert actions_on(any_shop, case)[0] == ("review_case.refunded", "operator:admin")


def test_money_is_refunded_from_a_payment_that_its_merchant_no_longer_sees(shop, stack):
    payment, case = late_money(shop)
    sql(stack, "UPDATE payments SET deleted_at = now() WHERE id = %s", key_of(payment["id"]))

    assert shop.on_case(case, "refund", reason="not_shipped").status_code == 202

    eventually(lambda: shop.open_cases() == [])
    assert shop.returned(payment) == [2000]


def test_a_case_whose_refund_fails_stays_open_and_can_be_refunded_again(shop, stack):
    payment, case = late_money(shop)
    shop.provider.fault("refund", "error_before", status=400)
    refund_id = shop.on_case(case, "refund", reason="not_shipped").json()["refund_id"]
    shop.until({"object": "refund", "id": refund_id}, "failed")

    assert run_command(stack, "review", "refund", case["id"], "--reason", "second_try").returncode == 0

    eventually(lambda: shop.open_cases() == [])
    assert shop.returned(payment) == [2000]


def test_a_refund_command_repeated_with_the_key_that_it_printed_refunds_once(shop, stack):
    payment, case = late_money(shop)
    command = ("review", "refund", case["id"], "--reason=part_shipped", "--amount=500")
    first = run_command(stack, *command)
    shop.until(payment, amount_refunded=500)

    repeat = run_command(stack, *command, first.stderr.split()[-1])
    mistyped = run_command(stack, *command, "--idempotency-key=clé")

    assert (repeat.returncode, repeat.stdout) == (0, first.stdout)
    assert (mistyped.returncode, "ASCII" in mistyped.stderr) == (1, True)
    assert len(shop.get("/v1/refunds")["data"]) == 1
    assert shop.returned(payment) == [500]


def test_refunding_an_underpaid_charge_fails_the_payment(shop):
    shop.provider.fault("charge", "misreport", amount=1500)
    payment = shop.until(shop.pay(), "manual_review")

    shop.on_case(shop.cases(payment)[0], "refund", reason="underpaid")

    shop.until(payment, "failed", failure_code="amount_mismatch", amount_refunded=1500)
    assert shop.open_cases() == []


def test_refunding_only_the_excess_of_an_overpaid_charge(shop):
    shop.provider.fault("charge", "misreport", amount=2500)
    payment = shop.paid()

    shop.on_case(shop.cases(payment)[0], "refund", reason="overpaid", amount=500)

    shop.until(payment, "succeeded", amount_refunded=500, amount_refundable=2000)
    assert shop.open_cases() == []


def test_dismissing_keeps_the_money_and_ends_every_action(shop):
    payment, case = late_money(shop)

    assert shop.on_case(case, "resolve", verdict="dismissed", reason="shipped_anyway").status_code == 200

    assert actions_on(shop, case) == [("review_case.resolved", "operator:admin")]
    assert refusal(shop.on_case(case, "refund", reason="too_late"))[:2] == (409, "case_resolved")
    assert refusal(shop.on_case(case, "look_again"))[:2] == (409, "case_resolved")
    assert shop.reconcile()["differences"] == shop.open_cases() == shop.returned(payment) == []
