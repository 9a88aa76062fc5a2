"""Invoices, credit notes and balances, through export, erasure, linking and the archive."""

import json

import pytest

from tests.billing.documents.issuing import adjust_balance, credit, download, draft, finalized, printed
from tests.checkouts.buying import checkout, submit
from tests.harness import eventually, picked, run_command
from tests.retention.sweeps import AT_ONCE, is_stored, sweep

pytestmark = pytest.mark.slow

NOTED = {"memo": "marked", "metadata": {"note": "marked"}}


@pytest.fixture
def chosen_stack(own_stack):
    return own_stack


def export(shop, customer):
    return shop.get(f"/v1/customers/{customer['id']}/export")


def test_an_erasure_spares_issued_documents_until_their_retention_ends(shop, stack):
    customer = shop.new_customer(legal_name="Marked Ltda", tax_ids=[{"type": "ein", "value": "123456789"}])
    adjust_balance(shop, customer, -100, "marked")
    invoice = finalized(shop, customer, description="marked", **NOTED)
    note, unsent = credit(shop, invoice, 200, **NOTED), draft(shop, customer, **NOTED)
    other = finalized(shop, shop.customer)
    download(shop, invoice)

    shop.post(f"/v1/customers/{customer['id']}/erase")
    (event,) = eventually(lambda: shop.get("/v1/events", type="erasure.completed")["data"])

    assert picked(event["data"]["retained"], "invoices", "credit_notes") == (1, 1)
    assert not is_stored(stack, "invoices", unsent)
    assert all("Marked Ltda" in printed(shop, each) for each in (invoice, note))
    assert "marked" not in json.dumps(shop.get("/v1/events", limit="100")).lower()
    held = export(shop, customer)
    assert picked(held["customers"][0], "legal_name", "tax_ids") == (None, [])
    assert [each["metadata"] for each in (*held["invoices"], *held["credit_notes"])] == [{}, {}]
    assert [each["description"] for each in held["balance_transactions"]] == [None, None]
    assert [each["buyer"]["name"] for each in held["invoice_buyers"]] == ["Marked Ltda"]

    assert "erased_invoices" not in sweep(stack, "retention", "run")
    swept = sweep(stack, "retention", "run", payment_retention=AT_ONCE)

    assert picked(swept, "erased_invoices", "erased_credit_notes") == (1, 1)
    assert [download(shop, each).status_code for each in (invoice, note, other)] == [404, 404, 200]
    assert export(shop, customer)["invoice_buyers"] == []


def test_closed_invoices_and_balances_are_archived_without_what_names_the_buyer(shop, stack):
    customer, in_credit = shop.new_customer(legal_name="Marked Ltda"), shop.new_customer()
    spent, unspent = adjust_balance(shop, customer, -100, "marked"), adjust_balance(shop, in_credit, -100)
    closed = finalized(shop, customer, description="marked", **NOTED)
    note = credit(shop, closed, 200, **NOTED)
    shop.post(f"/v1/invoices/{closed['id']}/mark_paid", reference="marked")
    download(shop, closed)
    owed_from = adjust_balance(shop, shop.customer, -100)
    owed = finalized(shop, shop.customer)
    shop.api.delete(f"/v1/customers/{in_credit['id']}").raise_for_status()

    sweep(stack, "archive", "run", payment_retention=AT_ONCE)
    sweep(stack, "retention", "run", deleted_retention=AT_ONCE)

    assert [is_stored(stack, "invoices", each) for each in (closed, owed)] == [False, True]
    kept = [is_stored(stack, "balance_transactions", each) for each in (spent, unspent, owed_from)]
    assert kept == [False, True, True]
    assert is_stored(stack, "customers", in_credit)
    archived = run_command(stack, "archive", "read").stdout
    rows = {each["row"].get("id"): each["row"] for each in map(json.loads, archived.splitlines())}
    assert picked(rows[closed["id"]], "number", "total") == ("TEST-INV-0001", 1000)
    assert (rows[note["id"]]["total"], rows[spent["id"]]["amount"]) == (200, -100)
    assert ("marked" in archived.lower(), "sealed_" in archived) == (False, False)


def test_linking_a_guest_moves_their_documents_balance_and_coupon_uses(shop):
    submit(made := checkout(shop), method="card", token="tok_ok")
    guest = {"id": shop.until(made, "paid")["customer_id"]}
    coupon = shop.post("/v1/coupons", percent_off="10", duration="once")
    note = credit(shop, finalized(shop, guest, coupon_id=coupon["id"]), 200)
    adjust_balance(shop, guest, -300)
    adjust_balance(shop, shop.customer, -50)

    shop.post(f"/v1/customers/{guest['id']}/link", customer_id=shop.customer["id"])

    held = export(shop, shop.customer)
    moved = [each for name in ("invoices", "credit_notes", "coupon_redemptions") for each in held[name]]
    assert {each["customer_id"] for each in moved} == {shop.customer["id"]}
    assert (held["credit_notes"][0]["id"], len(held["coupon_redemptions"])) == (note["id"], 1)
    assert finalized(shop, shop.customer)["amount"] == 650
