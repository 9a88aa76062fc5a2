"""A restore forgets invoices. They are made again under new numbers, and none is charged twice."""

import re

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import MONTHLY, Subscriber, new_price
from tests.checkouts.buying import card, checkout, taken, try_again
from tests.harness import eventually, key_of, picked, sql
from tests.operations.restore.test_journal import MARCH, chosen_stack, forgotten, subscribed
from tests.operations.restore.test_restore import dump, is_restoring, load
from tests.usage.metering import Metered

__all__ = ["chosen_stack"]

pytestmark = pytest.mark.slow


def numbers(invoices):
    """Each number with the restore's time left out, and whether its invoice is marked as reissued."""
    return [(re.sub(r"R\d{12}", "R", each["number"]), each["reissued"]) for each in invoices]


def test_invoices_made_again_are_marked_and_numbered_in_a_new_series(open_shop, stack):
    """First in the file, so that the numbers before the backup are in the original series."""
    renewed, one_off = subscribed(open_shop("mock", idempotency=False)), Subscriber(open_shop("mock"))
    begun, shop = Subscriber(open_shop("mock", idempotency=False), now=None), open_shop("mock")
    finalized, draft = one_off.finalized(1000), one_off.draft(2000)
    sold = checkout(shop, price_id=new_price(shop, interval=MONTHLY)["id"], customer_id=shop.customer["id"])
    stack.processes.stop("worker")
    begun.subscribe()

    with forgotten(stack):
        stack.processes.restart("worker")
        begun.until_invoices("paid")
        renewed.advance(MARCH)
        renewed.do("change_price", amount=9000, currency="USD", interval=MONTHLY)
        charged = [each["amount"] for each in renewed.until_invoices("paid", "paid", "paid")]
        for invoice in (finalized, one_off.act_on(draft, "finalize")):
            one_off.shop.until(one_off.act_on(invoice, "pay"), "paid")
        try_again(shop, sold, card(shop))
        shop.until(sold, "paid")

    renewed.advance("2027-04-01T00:00:00Z")
    assert numbers(renewed.until_invoices(*["paid"] * 4)) == [
        ("TEST-INV-0001", False),
        ("TEST-INV-R-0001", True),
        ("TEST-INV-R-0002", True),
        ("TEST-INV-R-0003", False),
    ]
    assert sorted(taken(renewed.shop)) == sorted([*charged, 9000])
    assert (numbers(begun.until_invoices("paid")), taken(begun.shop)) == ([("TEST-INV-R-0001", True)], [3000])
    assert numbers(shop.get("/v1/invoices", reissued="true")["data"]) == [("TEST-INV-R-0001", True)]
    one_offs = [one_off.shop.read(finalized), one_off.act_on(draft, "finalize")]
    assert [each["status"] for each in one_offs] == ["paid", "paid"]
    assert numbers(one_offs) == [("TEST-INV-0001", False), ("TEST-INV-R-0001", True)]
    assert sorted(taken(one_off.shop)) == [1000, 2000]


def test_a_paid_upgrade_stands_and_one_that_failed_is_not_charged(open_shop, stack):
    late, retried = (subscribed(open_shop("mock", idempotency=False)) for _ in range(2))
    method_path = f"/v1/payment_methods/{retried.card['id']}"
    yearly = {"amount": 30000, "currency": "USD", "interval": {"unit": "year"}}
    backup = dump(stack)

    late.do("change_price", **yearly)
    late.until_invoices("paid", "paid")
    # The first upgrade fails before any payment is made, so the provider has no record of it.
    answer_of(retried.shop.api.patch(method_path, json={"active": False}))
    retried.do("change_price", **yearly)
    retried.until_invoices("paid", "void")
    answer_of(retried.shop.api.patch(method_path, json={"active": True}))
    retried.do("change_price", **yearly)
    retried.until_invoices("paid", "void", "paid")
    stack.processes.stop("api", "worker")
    load(stack, backup)
    # Real time does not go back with a restore. Here it has passed the end of the month that was paid.
    sql(stack, "UPDATE test_clocks SET now = %s WHERE id = %s", MARCH, key_of(late.clock["id"]))
    stack.processes.restart("api", "worker")
    eventually(lambda: not is_restoring(stack))

    for buyer in (late, retried):
        buyer.advance("2027-04-01T00:00:00Z")
    assert [(sorted(taken(each.shop)), each.until()["amount"]) for each in (late, retried)] == [
        ([3000, 27000], 30000)
    ] * 2
    assert picked(retried.until(), "status", "pending_plan") == ("active", None)


def test_usage_that_a_restore_lost_is_not_charged_again_when_it_is_resent(open_shop, stack):
    metered = Metered(open_shop("mock", idempotency=False))
    shop, own = metered.shop, {"customer_id": metered.customer["id"], "currency": "USD"}
    grant = shop.post("/v1/credit_grants", amount=500, **own)
    metered.subscribe_to(metered.price(100))
    metered.until_invoices("paid")
    event = metered.event(20, timestamp="2027-04-01T00:00:00Z")

    with forgotten(stack):
        shop.post(f"/v1/credit_grants/{grant['id']}/revoke")
        metered.send(event)
        metered.advance("2027-05-01T01:00:00Z")
        metered.until_invoices("paid", "paid")

    metered.advance("2027-05-02T00:00:00Z")
    assert (metered.balance(), shop.read(grant)["amount_left"]) == (-2000, 0)
    assert metered.send(event).json()["accepted"] == 1
    metered.advance("2027-06-01T01:00:00Z")

    assert metered.until_invoices("paid", "paid", "paid")[2]["total"] == 2000
    assert (metered.taken(), metered.balance()) == ([2000], 0)


def test_an_unpaid_invoice_that_was_credited_is_not_collected_in_full(open_shop, stack):
    one_off, overdue = Subscriber(open_shop("mock")), Subscriber(open_shop("mock"), card="insufficient_funds")
    overdue.subscribe()
    overdue.until("past_due")
    invoices = {one_off: one_off.finalized(3000), overdue: overdue.invoices()[0]}

    with forgotten(stack):
        for subscriber, invoice in invoices.items():
            subscriber.shop.post("/v1/credit_notes", invoice_id=invoice["id"], amount=1200)

    one_off.act_on(invoices[one_off], "pay")
    overdue.change(payment_method_id=overdue.new_card()["id"])
    for subscriber, invoice in invoices.items():
        subscriber.shop.until(invoice, "paid")
        assert (taken(subscriber.shop), [each["total"] for each in subscriber.credit_notes()]) == (
            [1800],
            [1200],
        )
