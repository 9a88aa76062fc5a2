import base64
from io import BytesIO

from PIL import Image

from tests.harness import refusal


def image(size=(900, 300), kind="PNG"):
    Image.new("RGB", size, "teal").save(file := BytesIO(), kind)
    return file.getvalue()


def test_seller_details_are_merged_and_rates_go_with_their_currency(shop):
    def change(**seller):
        return shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json={"seller": seller})

    assert refusal(change(exchange_rates={"USD": "0.9"})) == (
        422,
        "missing_field",
        "seller.national_currency",
    )
    change(legal_name="Acme GmbH", footer="Thanks", national_currency="eur", exchange_rates={"usd": "0.92"})

    seller = change(footer=None, national_currency="EUR").json()["seller"]
    assert (seller["legal_name"], seller["footer"]) == ("Acme GmbH", None)
    assert seller["exchange_rates"] == {"USD": "0.92"}
    assert change(national_currency="PLN").json()["seller"]["exchange_rates"] == {}


def test_a_logo_is_a_complete_png_or_jpeg_of_limited_size(shop):
    def upload(content):
        logo = base64.b64encode(content).decode()
        return shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json={"logo": logo})

    assert upload(image(kind="JPEG")).json()["logo_sha256"]
    for bad in (image(kind="GIF"), image()[:200], image((4001, 1)), image() + bytes(512 * 1024), b"<svg/>"):
        assert refusal(upload(bad)) == (422, "invalid_logo", "logo")
    assert upload(b"").json()["logo_sha256"] is None
