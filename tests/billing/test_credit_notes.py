import pytest

from tests.billing.subscriber import MONTHLY, new_price, new_rate, unsettled_credit_note
from tests.harness import eventually, picked, refusal

SETTLED = (
    "amount_off_invoice",
    "amount_refunded",
    "amount_to_balance",
    "amount_out_of_band",
    "amount_unsettled",
)


@pytest.fixture
def paid(subscriber):
    """Net 1000, tax 190."""
    return subscriber.paid_invoice(1000, tax_rate_ids=[new_rate(subscriber.shop)])


def credit(shop, invoice, **fields):
    return shop.post("/v1/credit_notes", invoice_id=invoice["id"], **fields)


def refused(shop, invoice, **fields):
    return refusal(shop.api.post("/v1/credit_notes", json={"invoice_id": invoice["id"], **fields}))[1:]


def payment_of(invoice):
    return {"object": "payment", "id": invoice["payment_id"]}


def refund_of(shop, note):
    return shop.until({"object": "refund", "id": note["refund_ids"][0]}, "succeeded")


def test_a_lines_tax_follows_it_and_is_refunded(subscriber, paid):
    shop, line_id = subscriber.shop, paid["lines"][0]["id"]

    note = credit(shop, paid, lines=[{"line_id": line_id, "amount": 400}], settle="refund")

    refund_of(shop, note)
    assert picked(note, "number", "subtotal", "tax", "total") == ("TEST-CN-0001", 400, 76, 476)
    assert shop.returned(payment_of(paid)) == [476]
    assert len(subscriber.credit_notes()) == 1
    too_much = [{"line_id": line_id, "amount": 601}]
    assert refused(shop, paid, lines=too_much, settle="balance") == ("amount_too_large", "lines.0.amount")


def test_notes_add_up_to_their_invoice_and_no_further(subscriber, paid):
    shop, ways = subscriber.shop, {397: "balance", 396: "out_of_band"}

    notes = [credit(shop, paid, amount=amount, settle=ways[amount]) for amount in (397, 397, 396)]

    assert [each["tax"] for each in notes] == [63, 64, 63]
    assert (subscriber.balance(), shop.read(paid)["amount_credited"]) == (-794, 1190)
    assert refused(shop, paid, amount=1, settle="balance") == ("amount_too_large", "amount")


@pytest.mark.slow
def test_notes_at_the_same_time_cannot_exceed_their_invoice(subscriber, paid, in_background):
    shop, body = subscriber.shop, {"invoice_id": paid["id"], "amount": 700, "settle": "refund"}

    replies = [in_background(lambda: shop.api.post("/v1/credit_notes", json=body)) for _ in range(4)]

    assert sorted(each.result().status_code for each in replies) == [201, 409, 409, 409]
    refund_of(shop, subscriber.credit_notes()[0])
    assert shop.returned(payment_of(paid)) == [700]


def test_a_note_first_lowers_what_is_unpaid(subscriber):
    shop = subscriber.shop
    subscriber.adjust_balance(-300)
    invoice, other = subscriber.finalized(1000), subscriber.finalized(1000)

    credit(shop, other, amount=250)
    assert refused(shop, invoice) == ("missing_field", "settle")
    whole = credit(shop, invoice, settle="refund")

    assert picked(whole, *SETTLED) == (700, 0, 300, 0, 0)
    assert (shop.read(invoice)["status"], subscriber.balance()) == ("paid", -300)
    assert refusal(shop.api.post(f"/v1/invoices/{other['id']}/void"))[1] == "invoice_credited"
    shop.until(subscriber.act_on(other, "pay"), "paid")
    assert subscriber.taken() == [750]


@pytest.mark.slow
def test_a_note_is_settled_in_any_mix(subscriber, paid):
    shop, mix = subscriber.shop, {"refund": 500, "balance": 400, "out_of_band": 290}
    assert refused(shop, paid, amount=1000, settle_amounts=mix) == ("amount_mismatch", "settle_amounts")

    note = credit(shop, paid, settle_amounts=mix)

    refund_of(shop, note)
    assert picked(note, *SETTLED) == (0, 500, 400, 290, 0)
    assert (shop.returned(payment_of(paid)), subscriber.balance()) == ([500], -400)


def test_a_refund_without_a_note_gets_one(subscriber, paid):
    refund = subscriber.shop.until(subscriber.shop.refund(payment_of(paid), 595), "succeeded")

    (note,) = subscriber.credit_notes()
    assert picked(note, "reason", "tax", "total", "refund_ids") == ("refund", 95, 595, [refund["id"]])


@pytest.mark.slow
def test_a_refund_takes_back_the_credit_that_a_note_gave_for_the_same_money(subscriber, paid):
    credit(subscriber.shop, paid, amount=500, settle="balance")

    subscriber.shop.until(subscriber.shop.refund(payment_of(paid)), "succeeded")

    assert ([each["total"] for each in subscriber.credit_notes()], subscriber.balance()) == ([500, 690], 0)


@pytest.mark.slow
@pytest.mark.parametrize("again", ["balance", "refund", "plain refund"])
def test_a_note_whose_refund_fails_stands_and_is_settled_again(subscriber, paid, again):
    shop = subscriber.shop
    note = credit(shop, paid, amount=500, settle="refund")
    refund = refund_of(shop, note)
    shop.provider.clear_faults()
    shop.provider.act(refund["provider_reference"], "fail")
    shop.until(note, amount_unsettled=500, refund_ids=[])
    assert [each["id"] for each in shop.get("/v1/credit_notes", unsettled="true")["data"]] == [note["id"]]

    if again == "plain refund":
        shop.until(shop.refund(payment_of(paid), 500), "succeeded")
    else:
        shop.post(f"/v1/credit_notes/{note['id']}/settle", settle=again)

    refunded, balance = (0, -500) if again == "balance" else (500, 0)
    shop.until(payment_of(paid), amount_refunded=refunded)
    assert ([each["amount_unsettled"] for each in subscriber.credit_notes()], subscriber.balance()) == (
        [0],
        balance,
    )


@pytest.mark.slow
def test_a_refund_that_fails_while_pending_leaves_its_note_unsettled(subscriber, paid):
    note = unsettled_credit_note(subscriber.shop, paid["id"])

    assert picked(note, "total", "amount_refunded") == (100, 0)
    eventually(lambda: "credit_note.unsettled" in subscriber.event_types("credit_note"))


@pytest.mark.slow
def test_money_that_a_dispute_took_cannot_be_credited(subscriber, paid):
    shop = subscriber.shop
    shop.provider.clear_faults()
    dispute, theirs = shop.dispute(payment_of(paid), amount=1000)
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")

    assert refused(shop, paid, amount=191, settle="balance") == ("amount_too_large", "amount")


@pytest.mark.slow
def test_a_notes_refund_does_not_use_up_the_credit_of_a_downgrade(subscriber):
    shop = subscriber.shop
    subscriber.subscribe(new_price(shop, interval=MONTHLY))
    subscriber.advance(days=10)
    subscriber.do("change_price", amount=1000, currency="USD", interval=MONTHLY)

    refund_of(shop, credit(shop, subscriber.invoices()[0], settle="refund"))

    eventually(lambda: shop.returned(subscriber.payments()[0]) == [1071])
    assert [picked(each, "reason", "total") for each in subscriber.credit_notes()] == [
        ("price_change", 1929),
        ("requested", 1071),
    ]
    assert subscriber.balance() == -1286
