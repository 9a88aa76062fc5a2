"""The demo's last scenario: a subscription with seats, a coupon and tax, and the PDF of its first invoice."""

from contextlib import closing
from pathlib import Path

from rich.console import Console

from paykeel.devtools.embedded.shop import Json, Shop, answer_of
from paykeel.devtools.embedded.stack import Stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure
from paykeel.domain.money import display

# Five seats at 12.00 are 60.00. A quarter off leaves 45.00, and 19% of that is 8.55.
_TOTAL = 5355
_SELLER = {
    "legal_name": "Example Software GmbH",
    "address": {"line1": "Musterstraße 5", "postal_code": "50667", "city": "Köln", "country": "DE"},
    "tax_ids": [{"type": "vat", "value": "DE123456788"}],
    "support_email": "billing@example.com",
}
_BUYER = {
    "email": "accounts@example.org",
    "legal_name": "Example Design AG",
    "address": {
        "line1": "Beispielweg 12",
        "postal_code": "80331",
        "city": "München",
        "state": "Bayern",
        "country": "DE",
    },
}


def bill_seats(console: Console, stack: Stack, pdf_path: Path) -> bool:
    """Saves the invoice's PDF, and returns whether the invoice and the provider have the right total."""
    with closing(Shop(stack, "mock")) as shop:
        path = f"/v1/invoices/{_subscribe(shop)['latest_invoice_id']}"
        wait_for(lambda: shop.get(path)["status"] == "paid", "the invoice to be paid", 30)
        invoice, pdf = shop.get(path), shop.api.get(f"{path}/pdf").raise_for_status().content
        charged = [charge["amount_captured"] for charge in shop.provider.charges()]
    figures = (f"{name} {display(invoice[name], 'EUR')}" for name in ("subtotal", "discount", "tax", "total"))
    console.print(f"   {invoice['number']}: {', '.join(figures)}")
    if (invoice["total"], charged) != (_TOTAL, [_TOTAL]):
        console.print(f"  ✗ {_TOTAL} was due, and the provider charged {charged}", style="red", markup=False)
        return False
    try:
        pdf_path.write_bytes(pdf)
    except OSError as error:
        raise Failure(f"Cannot write {pdf_path} ({error.strerror}). Choose another with --pdf.") from None
    console.print("\n  [green]✓[/] The provider charged the total, once.")
    return True


def _subscribe(shop: Shop) -> Json:
    answer_of(shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json={"seller": _SELLER}))
    own = {"customer_id": shop.post("/v1/customers", **_BUYER)["id"]}
    card = shop.post("/v1/payment_methods", **own, type="card", token=shop.provider.token())
    product = shop.post("/v1/products", name="Team plan", slug="team")
    monthly = {"amount": 1200, "currency": "EUR", "interval": {"unit": "month"}}
    price = shop.post("/v1/prices", product_id=product["id"], **monthly)
    coupon = shop.post("/v1/coupons", percent_off="25", duration="once")
    vat = shop.post("/v1/tax_rates", name="VAT", percentage="19", inclusive=False)
    return shop.post(
        "/v1/subscriptions",
        **own,
        payment_method_id=card["id"],
        items=[{"price_id": price["id"], "quantity": 5}],
        coupon_id=coupon["id"],
        tax_rate_ids=[vat["id"]],
    )
