from datetime import datetime

from paykeel.devtools.embedded.shop import answer_of
from tests.harness import eventually, picked


def test_renewals_failures_and_the_end_are_synced(buyer):
    buyer.subscribe_and_pay()
    assert buyer.access() == ["active"]

    buyer.play("renew", outcome="failed")
    buyer.until("past_due")
    assert buyer.until_invoices("paid", "open")[1]["failure_code"] == "insufficient_funds"
    theirs = buyer.play("retry")
    first, second = buyer.until_invoices("paid", "paid")

    synced = buyer.until("active", provider_reference=theirs["id"], latest_invoice_id=second["id"])
    assert 0 <= theirs["period_end"] - datetime.fromisoformat(synced["current_period_end"]).timestamp() <= 1
    assert first["period_end"] <= second["period_start"] < second["period_end"]
    assert [picked(each, "status", "invoice_id", "provider_reference") for each in buyer.payments()] == [
        ("succeeded", invoice["id"], charge["id"])
        for invoice, charge in zip((first, second), buyer.provider.charges(), strict=True)
    ]

    buyer.play("cancel")
    buyer.until("canceled", cancel_reason="provider")
    replay = {"connector_account_id": buyer.shop.account_id, "since": synced["created_at"]}
    assert answer_of(buyer.shop.admin.post("/admin/inbound_events/replay", json=replay))["count"]
    buyer.shop.await_inbound()
    assert buyer.event_types("invoice") == ["invoice.paid", "invoice.payment_failed", "invoice.paid"]
    assert (buyer.access(), buyer.taken()) == (["revoked"], [3000, 3000])
    assert len(buyer.provider.requests("charge")) == 1


def test_a_synced_payment_is_refunded_from_either_side_and_reconciles(buyer):
    shop = buyer.shop
    payment = {"object": "payment", "id": buyer.subscribe_and_pay()["payment_id"]}

    shop.until(shop.refund(payment, 1000), "succeeded")
    buyer.provider.act(buyer.provider.charges()[0]["id"], "refund", amount=2000)

    shop.until(payment, amount_refunded=3000)
    assert [each["amount"] for each in buyer.provider.refunds()] == [1000, 2000]
    assert buyer.access() == ["revoked"]
    run = shop.reconcile()["run"]
    assert (run["status"], run["differences"], shop.open_cases()) == ("completed", 0, [])
    assert run["records"] >= 1


def test_reconciliation_and_the_payments_own_webhook_can_come_first(buyer):
    shop = buyer.shop
    shop.lose_webhooks()
    buyer.subscribe_and_pay()
    buyer.play("renew")
    renewal = buyer.provider.charges()[1]["id"]
    shop.deliver(next(each for each in buyer.provider.events() if each["object_id"] == renewal))
    shop.await_inbound()
    shop.reconcile()
    assert [case["kind"] for case in shop.open_cases()] == ["missing_here"]

    shop.deliver([each for each in buyer.provider.events() if each["type"] == "invoice.paid"][-1])

    paid = buyer.until_invoices("paid", "paid")[1]
    eventually(lambda: shop.inbound_events()[0]["payment_id"] == paid["payment_id"])
    assert (shop.reconcile()["run"]["differences"], shop.open_cases(), len(buyer.payments())) == (0, [], 2)


def test_with_no_webhook_it_is_read_again_after_the_periods_end(buyer):
    buyer.subscribe_and_pay()
    buyer.play("renew", seconds=3)
    eventually(lambda: len(buyer.payments()) == 2)
    buyer.shop.await_inbound()
    buyer.shop.lose_webhooks()

    buyer.play("renew")

    buyer.until_invoices("paid", "paid", "paid")
    assert buyer.taken() == [3000] * 3


def test_a_trial_entitles_with_no_charge(buyer):
    buyer.subscribe(trial_days=7)
    eventually(lambda: buyer.access() == ["active"])
    assert (buyer.until()["status"], buyer.taken()) == ("trialing", [])

    buyer.play("renew")

    eventually(buyer.payments)
    buyer.until("active")
    assert (buyer.taken(), buyer.access()) == ([3000], ["active"])


def test_a_declined_first_charge_entitles_to_nothing(buyer):
    buyer.card = buyer.new_card("insufficient_funds")

    buyer.subscribe()

    buyer.until_invoices("open")
    ended = {"stripe": ("past_due", None), "pagarme": ("canceled", "unpaid")}[buyer.provider.connector]
    assert picked(buyer.until(), "status", "cancel_reason") == ended
    assert (buyer.access(), buyer.payments(), buyer.taken()) == ([], [], [0])
