"""The hosted page in Chromium, as a buyer uses it."""

import json
import re
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

from tests.billing.subscriber import MONTHLY, new_price
from tests.checkouts.buying import DETAILS, TYPED, checkout, taken
from tests.cli.commands import free_port
from tests.harness import eventually

pytestmark = pytest.mark.slow

OK, DECLINED, THREE_DS = "4242 4242 4242 4242", "4000 0000 0000 0002", "4000 0000 0000 3220"


def fill_details(page):
    for name, value in TYPED.items():
        if (field := page.locator(f"[name={name}]")).is_visible():
            field.fill(value)


def fill_card(page, number=OK):
    frame = page.frame_locator("#card iframe")
    for name, value in {"number": number, "expiry": "12/40", "code": "123"}.items():
        frame.locator(f"[name={name}]").fill(value)


def pay_by_card(page, number=OK):
    fill_card(page, number)
    fill_details(page)
    page.locator("#submit").click()


def heading(page, text):
    expect(page.get_by_role("heading", name=text)).to_be_visible()


def test_a_card_is_paid_by_keyboard_alone_and_the_buyer_returns_to_the_shop(shop, page, stack):
    to_paykeel = []
    page.on(
        "request",
        lambda sent: sent.url.startswith(stack.info.api_url) and to_paykeel.append(sent.post_data or ""),
    )
    made = checkout(shop, name="Mug", return_url=f"{stack.info.sandbox_url}/healthz?order=7")
    page.goto(made["url"])
    expect(page.frame_locator("#card iframe").locator("[name=code]")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    for text in ("buyer@example.com", OK, "12/40", "123", "", ""):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    page.keyboard.press("Enter")

    heading(page, "Payment received")
    page.wait_for_url(f"**/healthz?order=7&checkout_id={made['id']}")
    assert taken(shop) == [2000]
    assert "4242" not in re.sub(r"tok_\w+", "", "".join(to_paykeel))


def test_a_decline_then_pix_which_the_bank_pays(brazil, page):
    page.goto(checkout(brazil, locale="pt_BR")["url"])
    pay_by_card(page, DECLINED)
    expect(page.get_by_role("alert")).to_contain_text("recusado")

    page.get_by_label("Pix", exact=True).check()
    page.get_by_role("button", name="Pagar").click()

    expect(page.get_by_alt_text("QR code do Pix")).to_be_visible()
    expect(page.get_by_role("timer")).to_have_text(re.compile(r"\d\d:\d\d"))
    page.get_by_role("button", name="Copiar código").click()
    assert page.evaluate("navigator.clipboard.readText()").startswith("000201")
    with page.expect_popup() as bank:
        page.get_by_role("link", name="Modo de teste").click()
    bank.value.get_by_role("button", name="Pay this Pix").click()
    heading(page, "Pagamento recebido")
    assert taken(brazil) == [2000]


def test_3ds_is_failed_and_then_passed(open_shop, page):
    shop = open_shop("stripe")
    page.goto(checkout(shop)["url"])

    pay_by_card(page, THREE_DS)
    page.get_by_role("button", name="Fail it").click()
    expect(page.get_by_role("alert")).to_contain_text("could not confirm that it is you")
    pay_by_card(page, THREE_DS)
    page.get_by_role("button", name="Pass 3-D Secure").click()

    heading(page, "Payment received")
    assert taken(shop) == [2000]


def test_a_boleto_shows_its_line_and_the_page_notices_its_payment(brazil, page):
    page.goto(checkout(brazil)["url"])
    page.get_by_label("Boleto").check()
    fill_details(page)
    page.locator("#submit").click()

    expect(page.get_by_label("Digitable line")).to_have_value(re.compile(r"[\d. ]{47,}"))
    expect(page.get_by_role("link", name="Open the boleto")).to_be_visible()
    brazil.provider.act(brazil.provider.charges()[0]["id"], "succeed")

    heading(page, "Payment received")


def test_a_subscription_and_its_upsell(shop, page):
    made = checkout(
        shop, price_id=new_price(shop, interval=MONTHLY)["id"], upsell_price_id=new_price(shop, 900)["id"]
    )
    page.goto(made["url"])
    expect(page.get_by_text("to charge it $30.00 every month")).to_be_visible()

    pay_by_card(page)
    page.get_by_role("button", name="Add for $9.00").dblclick()

    expect(page.locator(".amount")).to_have_text("$9.00")
    heading(page, "Payment received")
    assert shop.get(f"/v1/subscriptions/{shop.read(made)['subscription_id']}")["status"] == "active"
    assert taken(shop) == [3000, 900]


def test_a_double_click_and_a_refresh_pay_once(brazil, page):
    brazil.lose_webhooks()
    brazil.provider.fault("charge", "pending")
    page.goto(checkout(brazil, amount=100_000, buyer=DETAILS)["url"])
    fill_card(page)
    page.get_by_label("Installments").select_option("12")

    page.get_by_role("button", name="Pay R$1,134.12").dblclick()
    heading(page, "Confirming your payment")
    page.reload()
    brazil.provider.act(eventually(brazil.provider.charges)[0]["id"], "succeed")
    brazil.deliver_all_webhooks()

    heading(page, "Payment received")
    assert [each["amount_captured"] for each in brazil.provider.charges()] == [113_412]


def fill_own_card_fields(page):
    for label, value in {
        "Card number": OK,
        "Name on card": "Test Buyer",
        "Expiry": "12/40",
        "Security code": "123",
    }.items():
        page.get_by_label(label).fill(value)


def test_epx_takes_the_card_by_browser_post(open_shop, page):
    shop = open_shop("epx")
    page.goto(checkout(shop, buyer=DETAILS)["url"])
    page.locator("#submit").click()

    fill_own_card_fields(page)
    page.locator("#act").click()

    heading(page, "Payment received")
    assert taken(shop) == [2000]


# Stand-ins for providers' scripts. They check our side of each call, and know nothing of the real ones.
STRIPE_JS = """window.Stripe = (key) => ({
  elements: () => ({ create: () => ({ mount: (box) => (box.textContent = key) }) }),
  createPaymentMethod: async ({ card }) => card && { paymentMethod: { id: "pm_card_visa" } },
});"""
APPMAX_JS = """window.AppmaxScripts = { init(done) {
  done({ ip: "203.0.113.7" });
  const form = document.querySelector("[data-appmax-checkout]");
  form.onsubmit = () => new FormData(form).get("exp-year") === "2040" && [done("TOKEN"), done("again")];
} };"""


@pytest.mark.parametrize(
    ("connector", "config", "address", "answer"),
    [
        ("stripe", {"publishable_key": "pk_test_1"}, "https://js.stripe.com/v3/", STRIPE_JS),
        ("appmax", {"external_id": "0" * 36}, "https://scripts.appmax.com.br/appmax.min.js", APPMAX_JS),
        ("pagarme", {"public_key": "pk_test_1"}, "**/tokens?appId=pk_test_1", json.dumps({"id": "TOKEN"})),
    ],
    ids=["stripe", "appmax", "pagarme"],
)
def test_each_providers_own_card_entry_gives_the_token(open_shop, page, connector, config, address, answer):
    shop = open_shop(connector, **config)
    body, headers = answer.replace("TOKEN", shop.provider.token()), {"Access-Control-Allow-Origin": "*"}
    page.route(
        address, lambda route: route.fulfill(body=body, headers=headers, content_type="text/javascript")
    )
    page.goto(checkout(shop, buyer=DETAILS)["url"])

    if connector == "stripe":
        expect(page.locator("#card")).to_have_text("pk_test_1")
    else:
        fill_own_card_fields(page)
    page.locator("#submit").click()

    heading(page, "Payment received")
    assert taken(shop) == [2000]


def test_the_example_shop_sells_a_mug_and_believes_only_signed_webhooks(shop, page, stack, tmp_path):
    (tmp_path / "dev.json").write_text(json.dumps({"api_url": stack.info.api_url, "api_key": shop.api_key}))
    port = free_port()
    example = Path(__file__).parents[2] / "examples" / "shop.py"
    command = [sys.executable, example, "--dev-file", tmp_path / "dev.json", "--port", str(port)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as running:
        try:
            assert any("Uvicorn running" in line for line in running.stderr)
            page.goto(f"http://127.0.0.1:{port}/")
            page.get_by_role("button", name="Buy").click()

            pay_by_card(page)

            heading(page, "Your mug is on its way")
            forged = httpx.post(
                f"http://127.0.0.1:{port}/webhooks", json={"type": "checkout.paid"}, trust_env=False
            )
            assert (forged.status_code, taken(shop)) == (400, [1999])
        finally:
            running.terminate()
