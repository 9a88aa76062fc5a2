import json

from temporalio.api.enums.v1 import EventType

from tests.harness import eventually, picked, refusal, run_command, with_temporal


def in_review(shop, fault):
    shop.provider.fault("charge", fault)
    payment = shop.until(shop.pay(), "manual_review")
    return payment, shop.cases(payment)[0]


def resolve(shop, case, verdict, **fields):
    ruling = {"verdict": verdict, "reason": "seen_in_dashboard", **fields}
    return shop.admin.post(
        f"/admin/review_cases/{case['id']}/resolve", json=ruling, headers={"Paykeel-Operator": "on-call"}
    )


def signal(stack, workflow_id, ruling):
    with_temporal(stack, lambda client: client.get_workflow_handle(workflow_id).signal("verdict", ruling))


def last_audited(shop, case):
    entry = shop.audit_log(case["id"])[-1]
    return entry["actor"], entry["after"]["verdict"], entry["after"]["reason"]


def test_a_verdict_through_admin_resolves_the_payment_and_is_audited(shop_without_look_ups):
    payment, case = in_review(shop_without_look_ups, "drop_after")
    reference = shop_without_look_ups.charge_of(payment)["id"]

    assert resolve(shop_without_look_ups, case, "succeeded", provider_reference=reference).status_code == 200

    shop_without_look_ups.until(payment, "succeeded", amount_captured=2000)
    assert last_audited(shop_without_look_ups, case) == ("operator:on-call", "succeeded", "seen_in_dashboard")
    assert refusal(resolve(shop_without_look_ups, case, "failed")) == (409, "case_resolved", "status")
    shop_without_look_ups.until(shop_without_look_ups.refund(payment, 500), "succeeded")
    shop_without_look_ups.deliver_all_webhooks()
    assert picked(shop_without_look_ups.read(payment), "amount_captured", "amount_refunded") == (2000, 500)
    assert shop_without_look_ups.cases(payment, status="open") == []


def test_a_verdict_from_the_command_line(shop_without_look_ups, stack):
    payment, case = in_review(shop_without_look_ups, "drop_before")

    def review(*arguments):
        return run_command(stack, "review", *arguments, PAYKEEL_OPERATOR="night").stdout

    assert case["id"] in review("list", "--payment", payment["id"])
    assert (
        json.loads(review("resolve", case["id"], "failed", "--reason", "no_record"))["status"] == "resolved"
    )

    shop_without_look_ups.until(payment, "failed", failure_code="operator_verdict")
    assert last_audited(shop_without_look_ups, case) == ("operator:night", "failed", "no_record")


def test_a_verdict_by_signal_and_a_mistyped_one_that_says_why(shop_without_look_ups, stack):
    payment, case = in_review(shop_without_look_ups, "drop_before")

    signal(stack, payment["id"], {"verdict": "maybe", "reason": "unsure"})

    def refusals():
        history = with_temporal(
            stack, lambda client: client.get_workflow_handle(payment["id"]).fetch_history()
        )
        failed = (
            each for each in history.events if each.event_type == EventType.EVENT_TYPE_ACTIVITY_TASK_FAILED
        )
        return [each.activity_task_failed_event_attributes.failure.message for each in failed]

    assert eventually(refusals)[0].startswith("verdict: ")
    assert shop_without_look_ups.read(payment)["status"] == "manual_review"

    signal(stack, payment["id"], {"verdict": "failed", "reason": "no_record"})

    shop_without_look_ups.until(payment, "failed")
    assert last_audited(shop_without_look_ups, case) == ("operator:temporal_ui", "failed", "no_record")


def test_an_open_outcome_cannot_be_dismissed_or_given_anothers_reference(shop_without_look_ups):
    other = shop_without_look_ups.paid()
    payment, case = in_review(shop_without_look_ups, "drop_after")

    dismissed = resolve(shop_without_look_ups, case, "dismissed")
    mistyped = resolve(
        shop_without_look_ups, case, "succeeded", provider_reference=other["provider_reference"]
    )

    assert refusal(dismissed) == (422, "verdict_not_allowed", "verdict")
    assert refusal(mistyped) == (409, "provider_reference_conflict", "provider_reference")
    assert shop_without_look_ups.read(payment)["status"] == "manual_review"


def test_money_that_an_operator_called_failed_is_booked_when_the_provider_speaks(shop_without_look_ups):
    payment, case = in_review(shop_without_look_ups, "drop_after")
    resolve(shop_without_look_ups, case, "failed")

    shop_without_look_ups.deliver_all_webhooks()

    shop_without_look_ups.until(payment, "failed", amount_captured=2000)
    assert [each["kind"] for each in shop_without_look_ups.cases(payment, status="open")] == ["late_money"]


def test_a_decline_that_an_operator_called_paid_is_reversed_when_the_provider_speaks(shop_without_look_ups):
    shop_without_look_ups.provider.fault("charge", "drop_after")
    payment = shop_without_look_ups.until(shop_without_look_ups.pay("declined"), "manual_review")
    resolve(shop_without_look_ups, shop_without_look_ups.cases(payment)[0], "succeeded")

    shop_without_look_ups.deliver_all_webhooks()

    shop_without_look_ups.until(payment, "succeeded", amount_reversed=2000, amount_refundable=0)
    assert [each["kind"] for each in shop_without_look_ups.cases(payment, status="open")] == [
        "verdict_contradicted"
    ]


def test_a_refund_that_an_operator_called_failed_is_booked_when_the_provider_speaks(
    shop_without_look_ups, stack
):
    payment = shop_without_look_ups.paid()
    shop_without_look_ups.provider.fault("refund", "drop_after")
    refund = shop_without_look_ups.refund(payment, 500)
    eventually(lambda: shop_without_look_ups.cases(payment, status="open"))
    signal(stack, refund["id"], {"verdict": "failed", "reason": "no_record"})
    shop_without_look_ups.until(refund, "failed")
    assert shop_without_look_ups.read(payment)["amount_refundable"] == 2000

    shop_without_look_ups.deliver_all_webhooks()

    shop_without_look_ups.until(payment, amount_refunded=500, amount_refundable=1500)
    assert [each["kind"] for each in shop_without_look_ups.cases(payment, status="open")] == [
        "verdict_contradicted"
    ]


def test_a_void_that_an_operator_called_failed_opens_a_new_case_when_the_provider_speaks(
    shop_without_look_ups,
):
    shop_without_look_ups.provider.fault("cancel", "drop_after")
    payment = shop_without_look_ups.until(shop_without_look_ups.pay(capture_method="manual"), "manual_review")
    resolve(shop_without_look_ups, shop_without_look_ups.cases(payment)[0], "failed")

    shop_without_look_ups.deliver_all_webhooks()

    assert [each["kind"] for each in shop_without_look_ups.open_cases()] == ["verdict_contradicted"]


def test_a_contradicted_verdict_opens_a_case_even_where_late_money_is_refunded(open_shop):
    shop = open_shop("mock", late_money="refund", idempotency=False, look_ups=False)
    shop.lose_webhooks()
    payment, case = in_review(shop, "drop_after")
    resolve(shop, case, "failed")

    shop.deliver_all_webhooks()

    shop.until(payment, "failed", amount_refunded=2000)
    assert [each["kind"] for each in shop.open_cases()] == ["verdict_contradicted"]


def test_a_success_that_the_provider_never_had_is_found_by_reconciliation_and_written_off(
    shop_without_look_ups,
):
    payment, case = in_review(shop_without_look_ups, "drop_before")
    resolve(shop_without_look_ups, case, "succeeded")

    (difference,) = shop_without_look_ups.reconcile()["differences"]

    assert picked(difference, "kind", "payment_id", "our_amount") == ("missing_there", payment["id"], 2000)
    (case,) = shop_without_look_ups.open_cases()
    assert picked(case, "id", "kind") == (difference["case_id"], "missing_there")
    assert resolve(shop_without_look_ups, case, "failed").status_code == 200
    shop_without_look_ups.until(payment, "succeeded", amount_reversed=2000, amount_refundable=0)
    assert shop_without_look_ups.event_types(payment)[-1] == "payment.reversed"
    assert shop_without_look_ups.reconcile()["differences"] == shop_without_look_ups.open_cases() == []


def test_a_refund_that_the_provider_never_had_is_found_and_becomes_refundable_again(shop_without_look_ups):
    payment = shop_without_look_ups.paid()
    shop_without_look_ups.provider.fault("refund", "drop_before")
    refund = shop_without_look_ups.refund(payment, 500)
    resolve(shop_without_look_ups, eventually(shop_without_look_ups.open_cases)[0], "succeeded")

    (difference,) = shop_without_look_ups.reconcile()["differences"]

    assert picked(difference, "kind", "subject") == ("missing_there", "refund")
    resolve(shop_without_look_ups, shop_without_look_ups.open_cases()[0], "failed")
    shop_without_look_ups.until(refund, "failed")
    shop_without_look_ups.until(payment, "succeeded", amount_refundable=2000)
