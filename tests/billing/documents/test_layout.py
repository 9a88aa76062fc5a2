from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from paykeel.billing.documents.content import Document, DocumentKind, content_of
from paykeel.billing.documents.phrases import PHRASES
from paykeel.billing.documents.render import render
from paykeel.domain.invoicing.calculator import Charge, calculate
from paykeel.domain.invoicing.lines import Discount, LineTerms, Rate
from paykeel.domain.parties import BillTo, Parties, Seller
from tests.billing.documents.reading import text_of

pytestmark = pytest.mark.unit

FONTS = Path("/usr/share/fonts")
INCLUSIVE = Rate(name="VAT", percentage="10", inclusive=True)


def invoice(amounts=(10000,), rates=(), discounts=(), status="none", text="Pro", seller=None, **changes):
    charges = [Charge(LineTerms(id=str(n), description=text, amount=each)) for n, each in enumerate(amounts)]
    parties = Parties(
        seller=Seller(legal_name=text, footer=text, **seller or {}),
        buyer=BillTo(name=text, email="buyer@example.com"),
        locale="en_US",
        time_zone="UTC",
        tax_status=status,
    )
    lines = calculate(charges, discounts, rates, is_taxed=status == "none").lines
    issued_at = datetime(2027, 1, 31, tzinfo=UTC)
    document = Document(DocumentKind.INVOICE, "inv_1", "INV-0001", issued_at, True, "USD", parties, lines)
    return replace(document, **changes)


def totals(document):
    return [f"{row['label']} {row['amount']}" for row in content_of(document)["totals"]]


def test_every_language_has_every_phrase():
    assert PHRASES["pt"].keys() == PHRASES["en"].keys()


def test_each_rate_shows_its_taxable_amount_and_an_inclusive_price_shows_itself_before_tax():
    rates = [INCLUSIVE, Rate(name="Levy", percentage="2")]
    document = invoice([11000, 5500], rates, [Discount(coupon_id="c", name="c", percent_off="20")])

    assert totals(document) == [
        *("Subtotal $165.00", "Discount -$33.00", "Total before tax $120.00"),
        *("VAT 10% incl. on $120.00 $12.00", "Levy 2% on $120.00 $2.40", "Total $134.40"),
    ]
    assert content_of(document)["lines"][0]["unit_price"] == ["$110.00", "$100.00 before tax"]


def test_an_untaxed_buyer_sees_the_tax_come_off_and_the_ground_for_it():
    exempt = invoice(rates=[INCLUSIVE], status="exempt", seller={"exemption_ground": "Article 132"})

    assert totals(exempt) == ["Subtotal $100.00", "Included tax, not charged -$9.09", "Total $90.91"]
    assert content_of(exempt)["notes"] == ["Exempt from tax.", "Article 132"]
    assert content_of(invoice(status="reverse"))["notes"][0].startswith("Reverse charge")


@pytest.mark.parametrize(
    ("balance", "due", "rows"),
    [
        (-1150, 0, ["Credit applied -$11.50", "Carried to the next invoice -$0.40", "Amount due $0.00"]),
        (40, 1230, ["Carried from earlier invoices $0.40", "Amount due $12.30"]),
        (-5000, 0, ["Credit applied -$11.90", "Amount due $0.00"]),
    ],
)
def test_the_rows_after_the_total_add_up_to_the_amount_due(balance, due, rows):
    assert totals(invoice([1190], starting_balance=balance, amount_due=due))[2:] == rows


def test_tax_is_converted_between_currencies_with_different_decimals():
    seller = {"national_currency": "EUR", "exchange_rates": {"JPY": "0.0061"}}
    document = invoice(rates=[Rate(name="VAT", percentage="19")], seller=seller, currency="JPY")

    assert content_of(document)["notes"] == ["Tax in EUR: €11.59, at 1 JPY = 0.0061 EUR."]


async def test_text_stays_text_and_the_bytes_repeat():
    text = '#panic("x") *b* $x$ <a> @b \\ -- // Conceição'
    first, second = [await render(invoice(text=text), None, ()) for _ in range(2)]

    assert text_of(first.content).count(text) == 4
    assert first == second


async def test_a_long_invoice_has_every_line_and_its_header_on_every_page():
    text = text_of((await render(invoice(range(1001, 1251)), None, ())).content)

    assert all(f"${amount // 100}.{amount % 100:02}" in text for amount in range(1001, 1251))
    assert text.count("Unit price") >= text.count("Page ") - 1 > 3


@pytest.mark.skipif(not any(FONTS.rglob("*CJK*")), reason="It needs a CJK font, such as fonts-noto-cjk.")
async def test_cjk_needs_the_font_folders_and_a_missing_font_is_noticed():
    document = invoice(text="株式会社 北京 한국어")
    without, complete = [await render(document, None, folders) for folders in ((), (FONTS,))]

    assert (without.has_all_glyphs, complete.has_all_glyphs) == (False, True)
    assert "株式会社 北京 한국어" in text_of(complete.content)
