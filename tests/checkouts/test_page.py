"""The hosted page over plain HTTP: what it trusts, and what it gives away."""

import json

import httpx

from tests.billing.subscriber import MONTHLY, new_price
from tests.checkouts.buying import DETAILS, card, checkout, submit, taken, try_again
from tests.harness import picked, refusal

MARKUP = "<script>alert('\"&')</script>"


def visit(url):
    return httpx.get(url, trust_env=False, verify=False)


def test_a_typed_address_never_reveals_uses_or_overwrites_a_customer(brazil):
    known = brazil.new_customer(email=DETAILS["email"], name="Known Name")
    saved, made = brazil.saved_card(customer=known), checkout(brazil)

    assert submit(made, method=saved["id"]).status_code == 422
    submit(made, method="card", token=brazil.provider.token(), save="on")

    guest = brazil.get(f"/v1/customers/{brazil.until(made, 'paid')['customer_id']}")
    assert (guest["guest"], brazil.read(known)["name"]) == (True, "Known Name")
    assert [each["id"] for each in brazil.get("/v1/customers", email=known["email"])["data"]] == [known["id"]]
    assert [each["id"] for each in brazil.get("/v1/payment_methods", customer_id=known["id"])["data"]] == [
        saved["id"]
    ]
    sent = [
        json.loads(each["body"])
        for each in brazil.provider.requests("prepare")
        if each["path"].endswith("/customers")
    ]
    assert len({each["email"] for each in sent}) == 2


def test_saved_cards_are_offered_only_for_a_customer_named_by_id(shop):
    saved = shop.saved_card()
    by_email = checkout(shop, buyer={"email": shop.customer["email"]})
    by_id = checkout(shop, customer_id=shop.customer["id"])

    assert saved["id"] not in visit(by_email["url"]).text
    assert shop.customer["name"] not in visit(by_id["url"]).text
    submit(by_id, method=saved["id"], name="Another Name", email="other@example.com")

    assert shop.until(by_id, "paid")["payment"]["payment_method_id"] == saved["id"]
    assert picked(shop.read(shop.customer), "name", "email") == picked(shop.customer, "name", "email")


def test_naming_another_buyer_hides_saved_cards_again(shop):
    saved, made = shop.saved_card(), checkout(shop, customer_id=shop.new_customer()["id"])

    try_again(shop, made, card(shop, "declined"), buyer={"email": shop.customer["email"]}).raise_for_status()

    assert saved["id"] not in visit(shop.until(made, "open")["url"]).text


def test_what_renewals_need_comes_with_a_linked_guest_and_cannot_be_cleared(brazil):
    known = brazil.post("/v1/customers", email=DETAILS["email"])
    made = checkout(brazil, price_id=new_price(brazil, interval=MONTHLY)["id"])
    submit(made, method="card", token=brazil.provider.token())

    linked = brazil.post(
        f"/v1/customers/{brazil.until(made, 'paid')['customer_id']}/link", customer_id=known["id"]
    )

    assert linked["document"] == "12345678909"
    cleared = brazil.api.patch(f"/v1/customers/{known['id']}", json={"document": None})
    assert refusal(cleared)[:2] == (422, "customer_details_missing")


def test_the_merchant_links_a_guest_and_all_that_it_has(shop):
    known = shop.new_customer(email=DETAILS["email"])
    made = checkout(shop, price_id=new_price(shop, interval=MONTHLY)["id"])
    submit(made, method="card", token="tok_ok")
    link = f"/v1/customers/{shop.until(made, 'paid')['customer_id']}/link"
    assert refusal(shop.api.post(link))[:2] == (409, "email_in_use")

    shop.post(link, customer_id=known["id"])

    for records in ("payments", "payment_methods", "subscriptions", "invoices", "entitlements", "checkouts"):
        assert len(shop.get(f"/v1/{records}", customer_id=known["id"])["data"]) == 1, records
    assert [each["customer_id"] for each in shop.get("/v1/entitlements", status="active")["data"]] == [
        known["id"]
    ]
    assert [each["id"] for each in shop.get("/v1/customers")["data"]] == [known["id"]]


def test_the_browser_has_no_say_in_the_amount_and_a_form_sent_twice_pays_once(shop, in_background):
    made = checkout(shop)

    sent = [in_background(submit, made, method="card", token="tok_ok", amount="1") for _ in range(3)]

    assert [each.result().status_code for each in sent] == [303] * 3
    shop.until(made, "paid")
    assert submit(made, 1, method="card", token="tok_ok").status_code == 303
    assert taken(shop) == [2000]


def test_a_form_sent_again_does_not_replace_its_pix(brazil):
    made = checkout(brazil)

    for _ in range(2):
        submit(made, method="pix")
        brazil.until(made, "requires_action")

    assert len(brazil.provider.charges()) == 1


def test_a_wrong_detail_is_named_and_nothing_typed_is_lost(brazil):
    made = checkout(brazil, locale="pt-BR")

    page = submit(made, method="boleto", document="123.456.789-00", name=MARKUP)

    assert (page.status_code, "Este CPF ou CNPJ não é válido." in page.text) == (422, True)
    assert 'value="Rua das Flores"' in page.text
    assert MARKUP not in page.text
    assert submit(made, method="card", token="4242424242424242").status_code == 422
    assert brazil.get("/v1/customers")["data"] == []


def test_a_merchants_text_stays_text_under_a_strict_policy(shop):
    shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json={"name": MARKUP + "{total}"})

    page = visit(checkout(shop, name=MARKUP)["url"])

    assert (page.status_code, "<script>alert" in page.text) == (200, False)
    policy = page.headers["Content-Security-Policy"]
    assert ("default-src 'none'" in policy, "frame-ancestors 'none'" in policy, "unsafe" in policy) == (
        True,
        True,
        False,
    )
    assert picked(page.headers, "Referrer-Policy", "Cache-Control") == ("no-referrer", "no-store")


def test_the_url_is_unguessable_and_expires(shop):
    made = shop.until(checkout(shop, expires_in=1, name="A secret thing"), "expired")
    base, _, token = made["url"].rpartition("/")

    gone = visit(made["url"])

    assert (gone.status_code, "secret thing" in gone.text, len(token)) == (410, False, 43)
    assert visit(f"{base}/{made['id']}").status_code == 404
    assert submit(made, method="card", token="tok_ok").status_code == 410
    assert taken(shop) == []
