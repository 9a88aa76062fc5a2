"""A customer's credit is always backed by money, and its lock does not deadlock."""

import psycopg
import pytest

from tests.billing.subscriber import MONTHLY
from tests.harness import eventually, key_of, refusal, sql

pytestmark = pytest.mark.slow

DEADLOCKS = "SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()"
WAITING = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"


@pytest.fixture
def downgraded(subscriber):
    """Paid 3000, of which 2000 became credit."""
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    subscriber.do("change_price", amount=1000, currency="USD", interval=MONTHLY)
    assert subscriber.balance() == -2000
    return subscriber


def refund_in_full(subscriber):
    subscriber.shop.until(subscriber.shop.refund(subscriber.payments()[0]), "succeeded")


def refused_note(shop, invoice, **fields):
    body = {"invoice_id": invoice["id"], "settle": "balance", **fields}
    return refusal(shop.api.post("/v1/credit_notes", json=body))[1]


def test_voiding_an_invoice_does_not_bring_back_credit_that_was_refunded(downgraded):
    invoice = downgraded.finalized(2500)
    refund_in_full(downgraded)

    downgraded.act_on(invoice, "void")

    assert downgraded.balance() == 0


def test_a_note_on_an_open_invoice_does_not_bring_back_credit_that_was_refunded(downgraded):
    shop, invoice = downgraded.shop, downgraded.finalized(2500)
    refund_in_full(downgraded)

    assert refused_note(shop, invoice, amount=501) == "amount_too_large"
    assert shop.post("/v1/credit_notes", invoice_id=invoice["id"])["amount_off_invoice"] == 500
    assert downgraded.balance() == 0


def test_a_refund_follows_its_credit_past_a_void_invoice(downgraded):
    downgraded.act_on(downgraded.finalized(2500), "void")
    paid_by_credit = downgraded.finalized(2000)
    refund_in_full(downgraded)

    assert refused_note(downgraded.shop, paid_by_credit, amount=1) == "amount_too_large"


def test_a_late_win_that_pays_a_void_invoice_spends_its_credit_again(subscriber):
    shop = subscriber.shop
    subscriber.adjust_balance(-1000)
    invoice = subscriber.paid_invoice(3000)
    shop.provider.clear_faults()
    dispute, theirs = shop.dispute(subscriber.payments()[0])
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")
    subscriber.act_on(invoice, "void")
    assert subscriber.balance() == -1000

    shop.provider.act(theirs, "win")

    eventually(lambda: shop.read(invoice)["status"] == "paid")
    assert subscriber.balance() == 0


def test_a_note_cannot_credit_again_what_a_change_in_release_0_1_credited(stack, subscriber):
    subscriber.subscribe()
    subscriber.advance(days=7)
    subscriber.do("change_price", amount=1000, currency="USD", interval=MONTHLY)
    first, own = subscriber.invoices()[0], key_of(subscriber.subscription["id"])
    with psycopg.connect(stack.info.database_url) as old:
        old.execute("SET session_replication_role = replica")
        old.execute("DELETE FROM credit_notes WHERE invoice_id = %s", [key_of(first["id"])])
        old.execute("DELETE FROM balance_transactions WHERE source_key = %s", [own])
        old.execute("UPDATE subscriptions SET balance = -1500 WHERE id = %s", [own])
        old.execute(
            "UPDATE invoices SET number = NULL, lines = NULL, total = NULL, amount_credited = 0, "
            "credited = '{}', credit_given = 0, balance_applied = 0 WHERE subscription_id = %s",
            [own],
        )

    assert refused_note(subscriber.shop, first, amount=751) == "amount_too_large"
    assert subscriber.shop.post("/v1/credit_notes", invoice_id=first["id"], settle="balance")["total"] == 750


def test_an_adjustment_during_a_renewal_does_not_deadlock(stack, subscriber, in_background):
    subscriber.subscribe()
    subscriber.until_invoices("paid")
    deadlocks_before = sql(stack, DEADLOCKS)

    with psycopg.connect(stack.info.database_url) as holder:
        customer = key_of(subscriber.customer["id"])
        holder.execute("SELECT FROM customers WHERE id = %s FOR NO KEY UPDATE", [customer])
        adjusting = in_background(lambda: subscriber.adjust_balance(-500))
        eventually(lambda: sql(stack, WAITING)[0]["count"] >= 1)
        renewing = in_background(lambda: subscriber.advance(days=28))
        eventually(lambda: sql(stack, WAITING)[0]["count"] >= 2)

    adjusting.result()
    renewing.result()
    assert (subscriber.taken(), subscriber.balance()) == ([3000, 2500], 0)
    assert sql(stack, DEADLOCKS) == deadlocks_before
