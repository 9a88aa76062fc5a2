"""One-off invoices, their numbers, and the customer's balance."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import Subscriber, new_coupon, new_price, new_rate
from tests.harness import key_of, picked, refusal, sql

TOTALS = ("subtotal", "discount", "tax", "total", "amount")
QUEBEC = {"line1": "1 Rue Peel", "city": "Montréal", "state": "qc", "postal_code": "H3C 1A1", "country": "CA"}


def post(subscriber, invoice, action, **fields):
    return subscriber.shop.api.post(f"/v1/invoices/{invoice['id']}/{action}", json=fields)


def test_a_draft_is_edited_finalized_and_then_paid(subscriber):
    shop = subscriber.shop
    per_call = new_price(shop, None, unit_amount_decimal="0.35")
    draft = subscriber.draft(500, coupon_id=new_coupon(shop, percent_off=10), tax_rate_ids=[new_rate(shop)])
    lines = [
        {"price_id": per_call["id"], "quantity": 12345},
        {"description": "Help", "amount": 999, "quantity": "1.5"},
    ]

    edited = answer_of(shop.api.patch(f"/v1/invoices/{draft['id']}", json={"lines": lines}))
    final = subscriber.act_on(draft, "finalize")

    assert picked(edited, "status", "number", *TOTALS) == ("draft", None, 5820, 582, 995, 6233, 6233)
    assert picked(final, "status", "number", "lines") == ("open", "TEST-INV-0001", edited["lines"])
    assert refusal(shop.api.patch(f"/v1/invoices/{draft['id']}", json={"lines": lines}))[1] == "wrong_status"
    assert refusal(shop.api.delete(f"/v1/invoices/{draft['id']}"))[1] == "wrong_status"
    assert subscriber.payments() == []
    shop.until(subscriber.act_on(final, "pay"), "paid")
    assert subscriber.taken() == [6233]


def test_numbers_have_no_gaps_under_concurrency_and_refusals(subscriber):
    shop, buyers = subscriber.shop, [subscriber.shop.new_customer()["id"] for _ in range(4)]
    scarce = new_coupon(shop, percent_off=5, max_redemptions=3)
    drafts = [
        subscriber.draft(1000, customer_id=buyers[n % 4], coupon_id=scarce if n % 2 else None)
        for n in range(12)
    ]
    assert shop.api.delete(f"/v1/invoices/{subscriber.draft(1000)['id']}").status_code == 204

    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda draft: post(subscriber, draft, "finalize"), drafts * 2))

    numbers = sorted(reply.json()["number"] for reply in replies if reply.is_success)
    assert numbers == [f"TEST-INV-{n:04}" for n in range(1, 10)]
    assert {refusal(each)[1] for each in replies if not each.is_success} == {"wrong_status", "coupon_used_up"}
    assert shop.get(f"/v1/coupons/{scarce}")["times_redeemed"] == 3


def test_paying_many_times_at_once_charges_once(subscriber):
    invoice = subscriber.finalized(2500)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda _: post(subscriber, invoice, "pay"), range(6)))

    subscriber.shop.until(invoice, "paid")
    assert subscriber.taken() == [2500]


@pytest.mark.slow
def test_live_and_test_invoices_have_their_own_series_and_money(shop):
    subscriber = Subscriber(shop, now=None)

    live, test = subscriber.finalized(1000, livemode=True), subscriber.finalized(1000)

    assert (live["number"], test["number"]) == ("INV-0001", "TEST-INV-0001")
    assert refusal(post(subscriber, live, "pay"))[1] == "livemode_mismatch"


def test_the_balance_is_spent_after_tax_and_a_small_rest_is_carried(subscriber):
    vat = [new_rate(subscriber.shop)]
    subscriber.adjust_balance(-1150)

    first, second = (subscriber.finalized(1000, tax_rate_ids=vat) for _ in range(2))

    assert picked(first, "status", "tax", "amount") == ("paid", 190, 0)
    assert picked(second, "status", "tax", "amount", "balance_applied") == ("open", 190, 1230, 40)
    assert subscriber.balance() == 0


def test_credit_is_spent_once_by_invoices_that_are_finalized_together(subscriber):
    subscriber.adjust_balance(-1500)
    drafts = [subscriber.draft(1000) for _ in range(4)]

    with ThreadPoolExecutor(4) as pool:
        finalized = list(pool.map(lambda draft: subscriber.act_on(draft, "finalize"), drafts))

    assert sorted(each["amount"] for each in finalized) == [0, 500, 1000, 1000]


def test_voiding_keeps_the_number_and_gives_back_the_balance_and_the_coupon(subscriber):
    coupon = new_coupon(subscriber.shop, amount_off=100, currency="USD", max_redemptions_per_customer=1)
    subscriber.adjust_balance(-400)
    invoice, second = subscriber.finalized(1000, coupon_id=coupon), subscriber.draft(1000, coupon_id=coupon)
    assert refusal(post(subscriber, second, "finalize"))[1] == "coupon_used_up"

    assert picked(subscriber.act_on(invoice, "void"), "status", "number") == ("void", "TEST-INV-0001")

    assert subscriber.balance() == -400
    assert picked(subscriber.act_on(second, "finalize"), "number", "amount") == ("TEST-INV-0002", 500)
    assert {refusal(post(subscriber, invoice, each))[1] for each in ("pay", "mark_paid", "void")} == {
        "wrong_status"
    }


@pytest.mark.slow
def test_a_declined_invoice_stays_open_and_an_uncollectible_one_can_still_be_paid(subscriber):
    invoice, declining = subscriber.finalized(1000), subscriber.new_card("insufficient_funds")

    subscriber.act_on(invoice, "pay", payment_method_id=declining["id"])
    subscriber.shop.until(invoice, "open", failure_code="insufficient_funds", next_retry_at=None)
    subscriber.act_on(invoice, "mark_uncollectible")
    subscriber.act_on(invoice, "pay", payment_method_id=subscriber.card["id"])

    subscriber.shop.until(invoice, "paid")
    assert subscriber.taken() == [0, 1000]


@pytest.mark.slow
def test_nothing_closes_an_invoice_whose_payment_is_under_way(subscriber):
    shop, invoice = subscriber.shop, subscriber.finalized(1000)
    shop.provider.fault("charge", "misreport", amount=1)
    shop.until({"object": "payment", "id": subscriber.act_on(invoice, "pay")["payment_id"]}, "manual_review")

    replies = [post(subscriber, invoice, each) for each in ("void", "mark_paid", "mark_uncollectible", "pay")]
    replies.append(shop.api.post("/v1/credit_notes", json={"invoice_id": invoice["id"]}))

    assert {refusal(each)[1] for each in replies} == {"outcome_pending"}


@pytest.mark.slow
def test_marking_a_renewal_paid_ends_its_dunning(shop):
    subscriber = Subscriber(shop, card="declined")
    subscriber.subscribe(new_price(shop, interval={"unit": "month"}))
    subscriber.until("past_due")

    paid = subscriber.act_on(subscriber.invoices()[0], "mark_paid", reference="Wire 77")
    subscriber.advance(days=20)

    assert picked(paid, "status", "paid_out_of_band", "payment_id") == ("paid", True, None)
    assert subscriber.until("active")
    assert (len(subscriber.payments()), subscriber.entitlements()[0]["status"]) == (1, "active")


def test_rates_follow_the_address_unless_named_and_spare_an_exempt_buyer(subscriber):
    shop = subscriber.shop
    for percentage, place in (("5", {}), ("9.975", {"state": "QC"}), ("7", {"state": "BC"})):
        new_rate(shop, percentage, country="CA", **place)
    local, exempt = (shop.new_customer(address=QUEBEC, tax_exempt=each)["id"] for each in ("none", "exempt"))
    own_rate = [{"description": "Book", "amount": 1000, "tax_rate_ids": [new_rate(shop, "1")]}]

    assert picked(subscriber.draft(14000, customer_id=local), "tax", "total") == (2097, 16097)
    assert subscriber.draft(14000, customer_id=local, tax_rate_ids=[])["tax"] == 0
    assert subscriber.draft(14000, customer_id=exempt)["tax"] == 0
    assert subscriber.draft(customer_id=local, lines=own_rate)["tax"] == 10


def test_the_database_refuses_to_change_a_finalized_invoice(stack, subscriber):
    invoice = subscriber.finalized(1000)

    with pytest.raises(psycopg.errors.CheckViolation, match="finalized_invoice_is_fixed"):
        sql(stack, "UPDATE invoices SET total = 1 WHERE id = %s", key_of(invoice["id"]))


def test_bad_invoices_are_refused_with_the_field_named(subscriber):
    shop, line = subscriber.shop, {"description": "Work", "amount": 100}
    in_euros = new_coupon(shop, amount_off=100, currency="EUR")
    expired = new_coupon(shop, percent_off=10, expires_at="2027-01-01T00:00:00Z")

    def refused(**fields):
        body = {"customer_id": subscriber.customer["id"], "currency": "USD", "lines": [line]}
        return refusal(shop.api.post("/v1/invoices", json=body | fields))[1:]

    assert len(subscriber.finalized(*[100] * 250)["lines"]) == 250
    assert refused(lines=[line] * 251) == ("invalid_field", "lines")
    assert refused(lines=[line, {"amount": 5}]) == ("missing_field", "lines.1.description")
    assert refused(lines=[line | {"amount": 1.5}]) == ("invalid_amount", "lines.0.amount")
    assert refused(lines=[line | {"amount": -100}]) == ("invalid_amount", "lines")
    assert refused(lines=[line | {"quantity": "999999999999"}]) == ("invalid_amount", "lines")
    assert refused(lines=[{"price_id": new_price(shop)["id"]}], currency="EUR")[1] == "lines.0.price_id"
    assert refused(coupon_id=in_euros) == ("currency_mismatch", "coupon_id")
    assert refused(coupon_id=expired) == ("coupon_expired", "coupon_id")
    assert refusal(post(subscriber, subscriber.draft(), "finalize"))[1] == "no_lines"
