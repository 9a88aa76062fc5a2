import pytest

from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.harness import down, eventually, key_of, picked, refusal, sql

DAY = 86400


def overdue(shop, card="declined", **fields):
    """Its trial has just ended, on 1 February at noon, and the first charge has failed."""
    subscriber = Subscriber(shop, card=card)
    subscriber.subscribe(new_price(shop, interval=MONTHLY), trial_days=1, **fields)
    subscriber.advance(days=1)
    subscriber.until("past_due")
    return subscriber


def pay_now(subscriber):
    return subscriber.shop.api.post(f"/v1/invoices/{subscriber.invoices()[-1]['id']}/pay")


def pending_renewal(subscriber, **fields):
    subscriber.shop.provider.fault("charge", "pending")
    subscriber.subscribe(**fields)
    return eventually(subscriber.shop.provider.charges)[0]


def test_three_retries_follow_the_schedule_and_then_it_is_canceled(shop):
    subscriber = overdue(shop)
    subscriber.until(retry_count=0, next_retry_at="2027-02-02T12:00:00Z")
    subscriber.advance(days=4)
    subscriber.until("past_due", retry_count=2, next_retry_at="2027-02-10T12:00:00Z")
    assert subscriber.entitlements()[0]["status"] == "active"

    subscriber.advance(days=90)

    subscriber.until("canceled", cancel_reason="unpaid", canceled_at="2027-02-10T12:00:00Z")
    assert picked(*subscriber.invoices(), "status", "retry_count") == ("uncollectible", 3)
    assert subscriber.taken() == [0] * 4
    assert subscriber.entitlements()[0]["status"] == "revoked"


def test_it_can_stay_past_due_and_a_new_card_is_tried_at_once(shop):
    configure(shop, dunning={"retry_schedule": [DAY], "end": "stay_past_due"})
    subscriber = overdue(shop, max_retries=1)
    subscriber.advance(days=35)
    subscriber.until("past_due", retry_count=1, next_retry_at=None)

    subscriber.change(payment_method_id=subscriber.new_card()["id"])

    subscriber.until_invoices("paid", "paid")
    subscriber.until("active", retry_count=0)
    assert subscriber.taken() == [0, 0, 3000, 3000]


def test_a_hard_decline_is_never_retried_and_leaves_time_for_a_new_card(shop):
    subscriber = overdue(shop, card="stolen")

    assert refusal(pay_now(subscriber))[:2] == (409, "hard_declined")
    subscriber.advance(days=8)
    subscriber.until("past_due", next_retry_at=None)
    subscriber.advance(days=1)

    subscriber.until("canceled")
    assert subscriber.taken() == [0]


def test_a_card_past_its_stored_expiry_is_charged_if_the_issuer_renewed_it(shop):
    # Far ahead, since a card must be good in real time too.
    subscriber = Subscriber(shop, now="2090-01-31T12:00:00Z")
    subscriber.card = subscriber.new_card(exp_month=1, exp_year=2090)
    subscriber.subscribe()

    subscriber.advance(days=29)

    assert subscriber.taken() == [3000, 3000]


def test_a_card_past_its_stored_expiry_is_tried_only_once(shop):
    subscriber = Subscriber(shop, now="2090-01-31T12:00:00Z")
    subscriber.card = subscriber.new_card("insufficient_funds", exp_month=1, exp_year=2090)
    subscriber.subscribe(trial_days=2)

    subscriber.advance(days=8)

    assert subscriber.until_invoices("open")[0]["failure_code"] == "expired_card"
    assert len(subscriber.payments()) == 1


@pytest.mark.parametrize(("retries", "payments"), [(False, 1), (True, 4)])
def test_canceling_at_the_periods_end_stops_dunning_unless_the_merchant_chose_otherwise(
    shop, retries, payments
):
    configure(shop, dunning={"retry_after_cancel": retries})
    subscriber = overdue(shop)

    subscriber.do("cancel", at_period_end=True)
    subscriber.advance(days=40)

    assert subscriber.until("canceled")["cancel_reason"] == ("unpaid" if retries else "requested")
    assert len(subscriber.payments()) == payments
    assert subscriber.entitlements()[0]["revoke_reason"] == ("canceled" if retries else "unpaid")


def test_taking_back_a_cancel_takes_dunning_up_again(shop):
    subscriber = overdue(shop)
    assert subscriber.do("cancel", at_period_end=True)["next_retry_at"] is None

    assert subscriber.change(cancel_at_period_end=False)["next_retry_at"] == "2027-02-02T12:00:00Z"


@pytest.mark.parametrize(("chase", "status"), [(False, "active"), (True, "canceled")])
def test_a_chargeback_on_an_old_period_leaves_the_paid_one_standing(subscriber, chase, status):
    shop = subscriber.shop
    configure(shop, dunning={"chase_old_chargebacks": chase})
    subscriber.subscribe()
    subscriber.advance(days=29)
    shop.provider.clear_faults()
    dispute, theirs = shop.dispute(subscriber.payments()[0])
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")

    subscriber.advance(days=15)

    assert shop.read(subscriber.subscription)["status"] == status
    subscriber.until_invoices("uncollectible", "paid")
    shop.provider.act(theirs, "win")
    subscriber.until_invoices("paid", "paid")


def test_the_networks_caps_outrank_the_merchants_schedule_and_pay_now(shop):
    configure(shop, dunning={"retry_schedule": [60], "max_retries": 15})
    subscriber = overdue(shop)

    subscriber.advance(hours=23)

    subscriber.until(retry_count=9, next_retry_at="2027-02-02T12:00:00Z")
    assert refusal(pay_now(subscriber))[:2] == (409, "retry_too_soon")
    assert subscriber.taken() == [0] * 10


def test_pay_now_uses_up_no_retry_and_is_sent_once_however_often_it_is_clicked(shop, in_background):
    subscriber = overdue(shop)
    subscriber.advance(hours=1)
    shop.provider.fault("charge", "pending")

    clicks = [call.result() for call in [in_background(pay_now, subscriber) for _ in range(4)]]

    assert sorted(each.status_code for each in clicks) == [200, 409, 409, 409]
    shop.provider.act(shop.charge_of(subscriber.payments()[1])["id"], "decline")
    shop.deliver_all_webhooks()
    subscriber.until("past_due", retry_count=0, next_retry_at="2027-02-02T12:00:00Z")
    assert subscriber.taken() == [0, 0]


def test_while_an_outcome_is_unknown_nothing_new_is_sent(shop):
    subscriber = overdue(shop)
    subscriber.change(payment_method_id=subscriber.new_card("never_answers")["id"])
    unknown = eventually(lambda: subscriber.payments()[1:])[0]

    subscriber.change(payment_method_id=subscriber.new_card()["id"])
    subscriber.advance(days=5)

    assert refusal(pay_now(subscriber))[:2] == (409, "outcome_pending")
    assert len(subscriber.payments()) == 2
    shop.provider.act(shop.charge_of(unknown)["id"], "succeed")
    shop.deliver_all_webhooks()
    subscriber.until("active")
    assert subscriber.taken() == [0, 3000]


@pytest.mark.parametrize(("action", "status", "taken"), [("succeed", "paid", 3000), ("decline", "void", 0)])
def test_a_cancel_holds_whatever_becomes_of_the_pending_renewal(subscriber, action, status, taken):
    charge = pending_renewal(subscriber)
    subscriber.do("cancel")

    subscriber.shop.provider.act(charge["id"], action)

    subscriber.shop.deliver_all_webhooks()
    subscriber.until_invoices(status)
    subscriber.advance(days=90)
    subscriber.until("canceled")
    assert (subscriber.taken(), subscriber.shop.open_cases()) == ([taken], [])


def test_no_attempt_starts_after_a_cancel_even_if_its_payment_was_made(shop, stack):
    subscriber = overdue(shop)

    with down(stack, "worker"):
        assert pay_now(subscriber).status_code == 200
        subscriber.do("cancel")

    shop.until(subscriber.payments()[1], "canceled")
    subscriber.until_invoices("void")
    subscriber.advance(days=30)
    assert len(shop.provider.requests("charge")) == 1


def test_a_renewal_that_was_lost_on_its_way_is_not_sent_again_after_a_cancel(subscriber, stack):
    shop = subscriber.shop
    shop.provider.fault("charge", "drop_before", times=None)
    subscriber.subscribe()
    (payment,) = eventually(subscriber.payments)
    eventually(lambda: shop.provider.requests("charge"))
    subscriber.do("cancel")
    eventually(lambda: all(each["finished_at"] for each in shop.timeline(payment, "attempt")))

    shop.provider.clear_faults()

    sql(
        stack,
        "UPDATE transactions SET deadline_at = now() + '3s' WHERE payment_id = %s",
        key_of(payment["id"]),
    )
    shop.until(payment, "manual_review")
    assert shop.provider.charges() == []


@pytest.mark.parametrize("learned_by", ["webhook", "reconciliation"])
def test_a_failure_starts_the_same_schedule_once_however_it_is_learned(subscriber, learned_by):
    shop = subscriber.shop
    shop.provider.act(pending_renewal(subscriber)["id"], "decline")

    for tell in (shop.deliver_all_webhooks, shop.reconcile)[:: 1 if learned_by == "webhook" else -1]:
        tell()
        subscriber.until("past_due", retry_count=0, next_retry_at="2027-02-01T12:00:00Z")

    assert subscriber.event_types("invoice") == ["invoice.finalized", "invoice.payment_failed"]


def test_late_money_pays_an_open_invoice_and_is_a_case_on_a_paid_one(shop):
    subscriber = overdue(shop)
    subscriber.advance(days=1)
    first, second = subscriber.payments()

    for payment in (first, second):
        shop.provider.act(shop.charge_of(payment)["id"], "succeed")
        shop.deliver_all_webhooks()

    subscriber.until("active", next_retry_at=None)
    assert subscriber.until_invoices("paid")[0]["payment_id"] == first["id"]
    assert [picked(case, "kind", "payment_id") for case in shop.open_cases()] == [
        ("late_money", second["id"])
    ]


def test_a_retry_that_succeeds_after_late_money_paid_the_invoice_goes_back(open_shop):
    subscriber = overdue(shop := open_shop("mock", late_money="refund"))
    shop.provider.fault("charge", "pending")
    pay_now(subscriber)
    late, retry = subscriber.payments()
    retry_charge = shop.charge_of(retry)
    shop.provider.act(shop.charge_of(late)["id"], "succeed")
    subscriber.until_invoices("paid")

    shop.provider.act(retry_charge["id"], "succeed")

    shop.until(retry, "succeeded", amount_refunded=3000)
    assert (shop.returned(late), shop.returned(retry)) == ([], [3000])
    assert subscriber.entitlements()[-1]["status"] == "active"


def test_our_own_outage_uses_up_no_retry(subscriber):
    shop = subscriber.shop
    subscriber.subscribe(trial_days=1, max_retries=0)
    shop.admin.patch(shop.account_path, json={"active": False})
    subscriber.advance(days=1, hours=2)
    subscriber.until("active", retry_count=0, next_retry_at="2027-02-01T15:00:00Z")

    shop.admin.patch(shop.account_path, json={"active": True})
    subscriber.advance(hours=1)

    subscriber.until_invoices("paid")
    assert subscriber.taken() == [3000]


def test_money_that_the_bank_takes_back_is_owed_again_and_not_charged_unasked(subscriber):
    shop = subscriber.shop
    subscriber.subscribe(new_price(shop, interval=MONTHLY))
    subscriber.until_invoices("paid")

    shop.provider.act(shop.provider.charges()[0]["id"], "reverse")

    shop.deliver_all_webhooks()
    subscriber.advance(days=5)
    subscriber.until("past_due", next_retry_at=None)
    assert len(subscriber.payments()) == 1
    assert subscriber.entitlements()[0]["revoke_reason"] == "money_returned"
    pay_now(subscriber).raise_for_status()
    subscriber.until("active")


def test_an_invoice_that_its_last_retry_paid_has_all_its_time_again_when_the_money_is_taken_back(subscriber):
    shop = subscriber.shop
    shop.provider.act(pending_renewal(subscriber, max_retries=1)["id"], "decline")
    shop.deliver_all_webhooks()
    subscriber.until("past_due")
    subscriber.advance(days=1)
    assert subscriber.until_invoices("paid")[0]["retry_count"] == 1

    shop.provider.act(shop.provider.charges()[-1]["id"], "reverse")

    shop.deliver_all_webhooks()
    subscriber.until_invoices("open")
    subscriber.advance(days=5)
    subscriber.until("canceled", canceled_at="2027-02-02T12:00:00Z")
