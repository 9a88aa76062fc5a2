"""Stripe Tax's units and replies, on the simulator. `tests/billing/test_automatic_tax.py` covers invoices."""

import pytest

from paykeel.connectors.tax import ReversedLine, TaxableLine, TaxableSale, TaxEntry, TaxRefused
from tests.connectors.test_stripe_razorpay_accounts import ask

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("currency", "country", "is_inclusive", "amount", "tax", "at_stripe"),
    [
        ("ISK", "IS", False, 1999, 480, (199_900, 47_976)),
        ("MGA", "DE", False, 10_050, 1900, (101, 19)),
        ("KWD", "DE", True, 12_345, 1971, (12_345, 1971)),
    ],
)
async def test_reversals_add_up_to_the_sale_in_stripes_units(
    open_shop, currency, country, is_inclusive, amount, tax, at_stripe
):
    shop = open_shop("stripe")
    sale = TaxableSale(currency, (TaxableLine("a", amount),), {"country": country}, is_inclusive=is_inclusive)

    calculation = await ask(shop, "calculate_tax", sale)
    recorded = await ask(shop, "record_tax", TaxEntry("sale", "0"), calculation.reference)
    net = amount - tax * is_inclusive
    for key, part in enumerate([(50, 9, 0, 0), (net - 50, tax - 9, 50, 9)], start=1):
        await ask(
            shop, "reverse_tax", TaxEntry(f"note {key}", str(key)), recorded, [ReversedLine("a", *part)]
        )

    assert [each.amount for each in calculation.taxes["a"]] == [tax]
    books = shop.provider.http.get(f"/stripe/_accounts/{shop.provider.api_key}/tax_transactions").json()[
        "data"
    ]
    sold, *reversals = [(item["amount"], item["amount_tax"]) for each in books for item in each["line_items"]]
    assert sold == at_stripe == tuple(-sum(column) for column in zip(*reversals, strict=True))


async def test_an_address_that_stripe_cannot_locate_is_refused(open_shop):
    sale = TaxableSale("USD", (TaxableLine("a", 1000),), {"country": "US", "state": "WA"})

    with pytest.raises(TaxRefused) as refused:
        await ask(open_shop("stripe"), "calculate_tax", sale)

    assert refused.value.failure == "address_invalid"
