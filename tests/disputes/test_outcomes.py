"""How disputes come in, and what they do to a payment's money."""

import pytest

from paykeel.devtools.embedded.shop import every_item
from tests.billing.subscriber import Subscriber
from tests.harness import (
    charge_outside_paykeel,
    eventually,
    key_of,
    picked,
    refusal,
    sql,
    trigger,
    with_temporal,
    workflow_status,
)


@pytest.fixture(params=["mock", "stripe", "razorpay"])
def dispute_shop(request, open_shop):
    return open_shop(request.param)


def events_of(shop, dispute):
    return [event["type"] for event in every_item(shop.api, "/v1/events", object_id=dispute["id"])]


def reversals(shop, payment):
    booked = shop.get("/v1/transactions", payment_id=payment["id"], type="reversal")["data"][::-1]
    return [picked(each, "reason", "amount") for each in booked]


def test_a_dispute_arrives_with_its_facts_and_takes_no_money_until_it_is_lost(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()

    dispute, theirs = shop.dispute(payment, amount=1500)

    assert picked(dispute, "status", "amount", "currency") == ("new", 1500, shop.currency)
    assert dispute["transaction_id"] == shop.timeline(payment, "transaction")[0]["id"]
    assert dispute["case_number"].endswith(theirs.removeprefix("dp_"))
    assert all(picked(dispute, "reason_code", "respond_by", "opened_at", "original"))
    assert picked(shop.read(payment), "amount_disputed", "amount_reversed") == (1500, 0)

    shop.provider.act(theirs, "review")
    shop.until(dispute, "pending")
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")

    money = picked(shop.read(payment), "status", "amount_disputed", "amount_reversed", "amount_refundable")
    assert money == ("succeeded", 0, 1500, 500)
    assert events_of(shop, dispute) == ["dispute.created", "dispute.updated", "dispute.closed"]


def test_a_refund_of_a_disputed_payment_is_refused_at_once_and_allowed_after_a_win(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()
    dispute, theirs = shop.dispute(payment)

    refused = shop.api.post("/v1/refunds", json={"payment_id": payment["id"]})

    assert refusal(refused) == (409, "payment_disputed", "payment_id")
    assert shop.provider.requests("refund") == []
    shop.provider.act(theirs, "win")
    shop.until(dispute, "won")
    shop.until(shop.refund(payment), "succeeded")
    assert shop.returned(payment) == [2000]


def test_a_refund_that_meets_a_dispute_not_yet_reported_fails_with_no_retry(any_shop):
    payment = any_shop.paid()
    any_shop.lose_webhooks()
    any_shop.provider.act(payment["provider_reference"], "dispute")

    any_shop.until(any_shop.refund(payment), "failed", failure_code="payment_disputed")

    assert (len(any_shop.provider.requests("refund")), any_shop.returned(payment)) == (1, [])


def test_two_disputes_on_one_payment_each_have_their_own_deadline_outcome_and_money(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()
    first, first_id = shop.dispute(payment, amount=700, respond_within=10 * 86400)
    second, second_id = shop.dispute(payment, amount=900, respond_within=20 * 86400)
    assert first["respond_by"] < second["respond_by"]
    assert shop.read(payment)["amount_disputed"] == 1600

    shop.provider.act(first_id, "win")
    shop.provider.act(second_id, "lose")

    assert shop.until(first, "won")["reversal_id"] is None
    assert shop.until(second, "lost")["reversal_id"]
    assert reversals(shop, payment) == [("dispute_lost", 900)]
    too_much = shop.api.post("/v1/refunds", json={"payment_id": payment["id"], "amount": 1101})
    assert too_much.is_client_error
    shop.until(shop.refund(payment), "succeeded")
    assert shop.returned(payment) == [1100]


def test_a_win_on_appeal_restores_the_money_once_though_the_loss_is_reported_again(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()
    dispute, theirs = shop.dispute(payment)
    for action, status in (("lose", "lost"), ("appeal", "new"), ("win", "won")):
        shop.provider.act(theirs, action)
        shop.until(dispute, status)

    for event in reversed(shop.provider.events()):
        shop.deliver(event)
    for event in shop.inbound_events():
        shop.admin.post(f"/admin/inbound_events/{event['id']}/replay")
    shop.await_inbound()

    assert shop.read(dispute)["status"] == "won"
    assert reversals(shop, payment) == [("dispute_lost", 2000), ("funds_restored", 2000)]
    assert picked(shop.read(payment), "amount_reversed", "amount_refundable") == (0, 2000)


def test_updates_that_come_out_of_order_end_in_the_providers_state(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()
    shop.lose_webhooks()
    theirs = shop.provider.act(shop.charge_of(payment)["id"], "dispute")["id"]
    for action in ("review", "lose"):
        shop.provider.act(theirs, action)

    for event in reversed(shop.provider.events()):
        shop.deliver(event)
    shop.await_inbound()

    (dispute,) = shop.disputes(payment)
    shop.until(dispute, "lost")
    assert reversals(shop, payment) == [("dispute_lost", 2000)]


def test_a_dispute_of_a_captured_authorization_is_about_its_whole_group(any_shop):
    payment = any_shop.authorized()
    any_shop.act_on(payment, "capture", amount=1200)
    any_shop.until(payment, "succeeded")
    dispute, theirs = any_shop.dispute(payment)

    any_shop.provider.act(theirs, "lose")

    any_shop.until(payment, amount_reversed=1200, amount_refundable=0)
    summary = any_shop.get(f"/v1/disputes/{dispute['id']}/summary")
    assert [each["type"] for each in summary["timeline"]][:2] == ["authorize", "capture"]


def test_a_dispute_that_matches_no_payment_becomes_one_review_case(shop):
    stranger = charge_outside_paykeel(shop)
    theirs = shop.provider.act(stranger["id"], "dispute")
    shop.provider.act(theirs["id"], "lose")

    eventually(shop.open_cases)
    shop.reconcile()

    (case,) = (each for each in shop.open_cases() if each["kind"] == "dispute")
    assert picked(case["evidence"], "provider_reference", "provider_amount") == (theirs["id"], 900)
    assert shop.get("/v1/disputes")["data"] == []


def test_the_merchant_is_reminded_once_even_if_the_workflow_is_terminated(shop, stack):
    payment = shop.paid()
    far, _ = shop.dispute(payment, amount=100)
    near, _ = shop.dispute(payment, amount=100, respond_within=3 * 86400 + 8)
    assert eventually(lambda: with_temporal(stack, lambda client: _terminate(client, near["id"])))

    eventually(lambda: "dispute.due_soon" in events_of(shop, near))

    assert events_of(shop, near) == ["dispute.created", "dispute.due_soon"]
    assert events_of(shop, far) == ["dispute.created"]


async def _terminate(client, workflow_id):
    async for run in client.list_workflows(f"WorkflowId = '{workflow_id}' AND ExecutionStatus = 'Running'"):
        await client.get_workflow_handle(run.id).terminate()
        return True
    return False


def test_a_lost_renewal_reopens_its_invoice_and_a_win_pays_it_again_with_no_new_charge(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    _, theirs = shop.dispute(subscriber.payments()[0])

    shop.provider.act(theirs, "lose")
    subscriber.until_invoices("open")
    shop.provider.act(theirs, "win")

    subscriber.until_invoices("paid")
    subscriber.until("active")
    assert subscriber.taken() == [3000]


def test_appmax_reports_a_chargeback_through_its_order(open_shop):
    shop = open_shop("appmax")
    dispute, theirs = shop.dispute(payment := shop.paid())
    assert picked(dispute, "status", "amount") == ("new", 2000)

    shop.provider.act(theirs, "win")

    shop.until(dispute, "won")
    assert shop.read(payment)["amount_reversed"] == 0


def test_north_is_polled_and_each_case_finds_its_own_epx_payment(open_shop, stack):
    shop = open_shop("epx")
    buyer = shop.new_customer(
        address={
            "line1": "1 Main St",
            "city": "Springfield",
            "state": "NY",
            "postal_code": "00000",
            "country": "US",
        }
    )
    spared, disputed = shop.paid(), shop.paid(customer_id=buyer["id"])
    theirs = shop.provider.act(shop.charge_of(disputed)["id"], "dispute", amount=1999)

    trigger(stack, "paykeel-disputes")

    (dispute,) = eventually(lambda: shop.disputes(disputed))
    assert picked(dispute, "status", "amount", "reason_code") == ("new", 1999, "10.4")
    assert "4242" not in str(dispute["original"].get("cardNumberLastFour"))
    summary = shop.get(f"/v1/disputes/{dispute['id']}/summary")
    (charge,) = shop.timeline(disputed, "transaction")
    assert picked(summary, "auth_code", "avs_result") == picked(charge, "auth_code", "avs_result")
    assert f"Authorization code: {charge['auth_code']}\nAVS result: street_only" in summary["text"]

    shop.provider.act(theirs["id"], "lose")
    trigger(stack, "paykeel-disputes")

    shop.until(disputed, amount_reversed=1999)
    assert (len(shop.disputes(disputed)), shop.disputes(spared)) == (1, [])


def test_a_win_pays_an_invoice_that_was_written_off_meanwhile(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    _, theirs = shop.dispute(subscriber.payments()[0])
    shop.provider.act(theirs, "lose")
    subscriber.until_invoices("open")
    subscriber.do("cancel")
    subscriber.until_invoices("void")

    shop.provider.act(theirs, "win")

    subscriber.until_invoices("paid")
    assert shop.read(subscriber.subscription)["status"] == "canceled"


def test_refunding_what_a_dispute_left_does_not_make_the_invoice_owed_again(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    dispute, theirs = shop.dispute(payment := subscriber.payments()[0], amount=900)
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")

    shop.until(shop.refund(payment), "succeeded")

    assert (shop.returned(payment), subscriber.invoices()[0]["status"]) == ([2100], "paid")


def test_a_refund_that_never_arrived_is_not_sent_again_once_there_is_a_dispute(shop):
    payment = shop.paid()
    shop.provider.fault("refund", "drop_before", times=None)
    shop.refund(payment)
    eventually(lambda: shop.provider.requests("refund"))
    shop.provider.act(payment["provider_reference"], "dispute")
    eventually(lambda: shop.disputes(payment))
    shop.provider.clear_faults()
    sends, calls = attempts(shop, payment, "send"), attempts(shop, payment, "look_up")

    eventually(lambda: attempts(shop, payment, "look_up") >= calls + 2)

    assert (attempts(shop, payment, "send"), shop.returned(payment)) == (sends, [])


def attempts(shop, payment, kind):
    return sum(each["kind"] == kind for each in shop.timeline(payment, "attempt"))


def test_an_update_on_a_dispute_that_closed_long_ago_outlasts_a_failed_read(shop, stack):
    dispute, theirs = shop.dispute(payment := shop.paid())
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")
    shop.await_inbound()
    eventually(lambda: workflow_status(stack, dispute["id"]) == "COMPLETED")
    sql(
        stack,
        "UPDATE disputes SET opened_at = now() - interval '1 year' WHERE id = %s",
        key_of(dispute["id"]),
    )
    shop.provider.fault("look_up", "error_before", times=2)

    shop.provider.act(theirs, "win")

    shop.until(payment, amount_reversed=0)
