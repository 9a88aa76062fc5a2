"""Stripe Tax calculates and records the tax, while another provider collects the payment."""

import pytest

from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.billing.tax_account import BERLIN, QUEBEC, SEATTLE, TaxAccount
from tests.harness import eventually, picked, refusal

# The first period of a `Subscriber` has 28 days.
HALF_A_PERIOD = {"days": 14}


@pytest.fixture
def tax(shop):
    return TaxAccount(shop)


def move(shop, customer, address):
    assert shop.api.patch(f"/v1/customers/{customer['id']}", json={"address": address}).is_success


@pytest.fixture
def berliner(shop, tax):
    subscriber = Subscriber(shop)
    move(shop, subscriber.customer, BERLIN)
    return subscriber


def finalized(shop, lines, address=BERLIN, customer=None, **fields):
    customer = customer or shop.new_customer(address=address)
    lines = [{"description": "Work", "amount": each} if isinstance(each, int) else each for each in lines]
    draft = shop.post(
        "/v1/invoices", **{"customer_id": customer["id"], "currency": "USD"} | fields, lines=lines
    )
    return shop.post(f"/v1/invoices/{draft['id']}/finalize")


def until_failure(shop, invoice, code):
    eventually(lambda: shop.read(invoice)["automatic_tax"]["failure_code"] == code)


def test_renewals_and_an_upgrade_are_taxed_charged_and_recorded(shop, tax, berliner):
    coupon = shop.post("/v1/coupons", percent_off="10", duration="forever")
    berliner.subscribe(new_price(shop, 3000, interval=MONTHLY), coupon_id=coupon["id"])
    berliner.until_invoices("paid")
    upcoming = shop.get(f"/v1/subscriptions/{berliner.subscription['id']}/upcoming_invoice")
    assert (upcoming["tax"], upcoming["automatic_tax"]["status"]) == (0, "not_calculated")

    berliner.advance(**HALF_A_PERIOD)
    berliner.do("change_price", price_id=new_price(shop, 6000, interval=MONTHLY)["id"])
    berliner.until_invoices("paid", "paid")
    berliner.advance("2027-04-01T00:00:00Z")

    assert [each["tax"] for each in berliner.invoices()] == [513, 513 - 257, 1026, 1026]
    assert berliner.taken() == [3213, 3213 - 1607, 6426, 6426]
    tax.until_books((2700, 513), (2700, 513), (-1350, -257), (5400, 1026), (5400, 1026))


def test_a_downgrade_reverses_the_unused_time_and_a_failed_upgrade_only_itself(shop, tax, berliner):
    berliner.subscribe()
    berliner.until_invoices("paid")
    berliner.advance(**HALF_A_PERIOD)

    berliner.do("change_price", amount=2000, currency="USD", interval=MONTHLY)
    berliner.until_invoices("paid", "paid")
    berliner.until(amount=2000, balance=1190 - 1785)
    berliner.change(payment_method_id=berliner.new_card("insufficient_funds")["id"])
    berliner.do("change_price", amount=8000, currency="USD", interval=MONTHLY)
    berliner.until_invoices("paid", "paid", "void")

    assert sum(berliner.taken()) == 3570
    tax.until_books((3000, 570), (-1500, -285), (1000, 190), (4000, 760), (-4000, -760))


def test_a_renewal_waits_while_the_provider_is_down_and_is_invoiced_once(shop, tax, berliner):
    berliner.subscribe()
    berliner.until_invoices("paid")
    tax.provider.fault("calculate_tax", "error_before", times=None)

    berliner.advance("2027-04-01T00:00:00Z")
    _, draft = berliner.until_invoices("paid", "draft")

    assert picked(draft["automatic_tax"], "status", "failure_code") == ("waiting", "provider_unavailable")
    assert [(each["kind"], each["evidence"]["invoice_id"]) for each in tax.open_cases()] == [
        ("tax_not_calculated", draft["id"])
    ]
    assert (draft["number"], berliner.taken()) == (None, [3570])

    tax.provider.clear_faults()
    shop.api.post(f"/v1/invoices/{draft['id']}/finalize")
    berliner.until_invoices("paid", "paid", "paid")

    assert berliner.taken() == [3570] * 3
    assert berliner.event_types("invoice").count("invoice.tax_failed") == 1
    assert tax.open_cases() == []
    tax.until_books(*[(3000, 570)] * 3)


def test_an_unusable_address_holds_a_draft_until_it_is_corrected_or_voided(shop, tax):
    customer = shop.new_customer(address=SEATTLE | {"postal_code": "none"})
    invoice = finalized(shop, [10_000], customer=customer)
    unwanted = finalized(shop, [500], address=None)
    until_failure(shop, invoice, "address_invalid")
    until_failure(shop, unwanted, "address_invalid")

    assert refusal(shop.api.post(f"/v1/invoices/{invoice['id']}/pay"))[:2] == (409, "wrong_status")
    assert refusal(shop.api.patch(f"/v1/invoices/{invoice['id']}", json={"lines": []}))[0] == 409
    assert shop.post(f"/v1/invoices/{unwanted['id']}/void")["number"] is None
    move(shop, customer, SEATTLE)
    shop.api.post(f"/v1/invoices/{invoice['id']}/finalize")

    eventually(lambda: shop.read(invoice)["number"])
    assert picked(shop.read(invoice), "number", "tax", "amount") == ("TEST-INV-0001", 1035, 11_035)
    assert tax.open_cases() == []
    tax.until_books((10_000, 1035))


def opened(shop, invoice):
    eventually(lambda: shop.read(invoice)["number"])
    return shop.read(invoice)


def test_rates_and_tax_codes_decide_line_by_line_and_credit_notes_reverse(shop, tax):
    rate = shop.post("/v1/tax_rates", name="Levy", percentage="10", inclusive=False, country="CA")
    book = shop.post("/v1/products", name="Book", slug="book", tax_code="txcd_00000000")
    own_rate = {"description": "Room", "amount": 1000, "tax_rate_ids": [rate["id"]]}
    lines = [14_000, {"price_id": new_price(shop, 2000, book["id"])["id"]}, own_rate]

    invoice = opened(shop, finalized(shop, lines, QUEBEC))

    assert [[each["amount"] for each in line["taxes"]] for line in invoice["lines"]] == [
        [700, 1397],
        [],
        [100],
    ]
    assert invoice["automatic_tax"]["zero_tax_reasons"] == ["product_exempt"]
    half = [{"line_id": invoice["lines"][0]["id"], "amount": 7000}]
    shop.post("/v1/credit_notes", invoice_id=invoice["id"], lines=half)
    shop.post("/v1/credit_notes", invoice_id=invoice["id"])
    tax.until_books((16_000, 2097), (-7000, -1049), (-9000, -1048))

    named = finalized(shop, [1000], QUEBEC, tax_rate_ids=[rate["id"]])
    assert picked(named, "status", "tax", "automatic_tax") == ("open", 100, None)


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["drop_after", "error_before"])
def test_a_long_inclusive_invoice_and_its_void_are_each_recorded_once(shop, tax, fault):
    configure(shop, automatic_tax={"inclusive": True})
    tax.provider.fault("record_tax", fault, times=2)
    invoice = opened(shop, finalized(shop, [1190] * 101))
    assert picked(invoice, "tax", "total") == (190 * 101, 1190 * 101)
    tax.until_books((119_000, 19_000), (1190, 190))

    tax.provider.fault("record_tax", "error_after")
    shop.post(f"/v1/invoices/{invoice['id']}/void")

    tax.until_books((119_000, 19_000), (1190, 190), (-119_000, -19_000), (-1190, -190))
    assert tax.open_cases() == []


@pytest.mark.slow
def test_a_reversal_goes_to_review_if_a_server_error_hid_the_id_of_its_sale(shop, tax):
    tax.provider.fault("record_tax", "error_after")
    invoice = opened(shop, finalized(shop, [1000]))
    shop.post(f"/v1/invoices/{invoice['id']}/void")

    (case,) = eventually(tax.open_cases)

    assert (case["kind"], *picked(case["evidence"], "type", "net", "tax")) == (
        "tax_not_recorded",
        "reversal",
        1000,
        190,
    )
    tax.until_books((1000, 190))


@pytest.mark.slow
def test_zero_tax_has_its_reason_and_a_negative_line_is_refused(shop, tax):
    business = shop.new_customer(address=BERLIN, tax_ids=[{"type": "vat", "value": "DE136695976"}])
    invoices = [
        finalized(shop, [1000], customer=business),
        finalized(shop, [1000], BERLIN | {"country": "AT"}),
    ]

    reasons = [opened(shop, each)["automatic_tax"]["zero_tax_reasons"] for each in invoices]

    assert reasons == [["reverse_charge"], ["not_collecting"]]
    lines = [{"description": "Work", "amount": each} for each in (1000, -100)]
    negative = shop.api.post(
        "/v1/invoices", json={"customer_id": business["id"], "currency": "USD", "lines": lines}
    )
    assert refusal(negative) == (422, "invalid_amount", "lines")


@pytest.mark.slow
def test_a_test_account_never_taxes_a_live_invoice(shop, tax):
    shop.add_live_account()

    invoice = finalized(shop, [1000], livemode=True)

    until_failure(shop, invoice, "livemode_mismatch")
    assert tax.provider.requests("calculate_tax") == []

    configure(shop, automatic_tax={"connector_account_id": None})
    shop.post("/v1/tax_rates", name="VAT", percentage="7", inclusive=False, country="DE")
    shop.api.post(f"/v1/invoices/{invoice['id']}/finalize")
    assert picked(opened(shop, invoice), "tax", "automatic_tax") == (70, None)
