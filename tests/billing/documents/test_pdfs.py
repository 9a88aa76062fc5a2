import pytest
from PIL import Image

from tests.billing.documents.issuing import adjust_balance, credit, download, draft, finalized, printed
from tests.billing.subscriber import Subscriber, configure
from tests.harness import key_of, run_command, sql


def stored_pdf(shop, invoice):
    return sql(shop.stack, "SELECT sealed_pdf FROM invoices WHERE id = %s", key_of(invoice["id"]))[0][
        "sealed_pdf"
    ]


def test_a_pdf_shows_the_invoice_as_it_was_issued_however_late_it_is_first_asked_for(shop):
    rates = {"national_currency": "EUR", "exchange_rates": {"USD": "0.5"}}
    configure(shop, seller={"legal_name": "Seller GmbH", **rates})
    customer = shop.new_customer(legal_name="Buyer Ltda")
    vat = shop.post("/v1/tax_rates", name="VAT", percentage="20", inclusive=False)
    adjust_balance(shop, customer, -150)
    invoice = finalized(shop, customer, tax_rate_ids=[vat["id"]], memo="Order 17")

    configure(shop, locale="pt_BR", seller={"legal_name": "Renamed", "exchange_rates": {"USD": "2"}})
    shop.api.patch(f"/v1/customers/{customer['id']}", json={"legal_name": "Renamed"}).raise_for_status()
    # It leaves 0.30, which is too little to charge and so is carried in the balance.
    note = credit(shop, invoice, 1020)

    text = printed(shop, invoice)
    assert "Seller GmbH Buyer Ltda" in text
    assert "CPF 123.456.789-09" in text
    assert "VAT 20% on $10.00 $2.00 Total $12.00 Credit applied -$1.50 Amount due $10.50" in text
    assert "Tax in EUR: €1.00, at 1 USD = 0.5 EUR. Order 17" in text
    assert "Credits invoice TEST-INV-0001" in (text := printed(shop, note))
    assert "VAT 20% on $8.50 $1.70 Total credited $10.20 Tax in EUR: €0.85" in text


def test_a_draft_and_a_void_invoice_are_marked_and_only_the_issued_pdf_is_stored(shop):
    invoice = draft(shop, shop.customer)
    assert "This is a draft" in printed(shop, invoice)
    assert stored_pdf(shop, invoice) is None

    shop.post(f"/v1/invoices/{invoice['id']}/finalize")
    issued, sealed = download(shop, invoice), stored_pdf(shop, invoice)
    assert issued.headers["content-disposition"] == 'attachment; filename="TEST-INV-0001.pdf"'
    assert "draft" not in printed(shop, invoice).lower()
    assert download(shop, invoice).content == issued.content
    assert b"%PDF" not in sealed

    shop.post(f"/v1/invoices/{invoice['id']}/void")
    assert "has been voided" in (text := printed(shop, invoice))
    assert ("TEST-INV-0001" in text, "Amount due" in text) == (True, False)
    assert stored_pdf(shop, invoice) == sealed


def test_a_pdf_with_a_missing_glyph_is_served_and_not_stored(shop):
    invoice = finalized(shop, shop.customer, description="Private \U000f8421 use")

    assert "Total $10.00" in printed(shop, invoice)
    assert stored_pdf(shop, invoice) is None


@pytest.mark.slow
def test_an_invoice_with_no_number_is_a_statement(open_shop):
    subscriber = Subscriber(open_shop("stripe"), now=None)
    subscriber.subscribe(billed_by="provider")
    (invoice,) = subscriber.until_invoices("paid")

    text = printed(subscriber.shop, invoice)
    assert text.startswith("Billing statement")
    assert ("not a tax invoice" in text, "Total $30.00" in text) == (True, True)


@pytest.mark.slow
def test_the_command_sets_the_seller_and_the_logo(shop, stack, tmp_path):
    Image.new("RGB", (90, 30), "teal").save(logo := tmp_path / "logo.jpg")
    address = [
        f"--address={each}" for each in ("line1=Ring 5", "postal_code=50667", "city=Köln", "country=DE")
    ]
    options = ["--tax-id=vat=DE123456788", "--footer=HRB 1", f"--logo={logo}", *address]

    ran = run_command(stack, "merchants", "update", shop.merchant_id, *options)

    assert ran.returncode == 0, ran.stderr
    text = printed(shop, invoice := draft(shop, shop.customer))
    assert all(each in text for each in ("50667 Köln", "Germany", "VAT DE123456788", "HRB 1"))
    assert b"/Subtype/Image" in download(shop, invoice).content.replace(b" ", b"")
