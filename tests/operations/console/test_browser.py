"""The console in Chromium, as an operator uses it."""

import re

import pytest
from playwright.sync_api import expect

from paykeel.devtools.embedded.receiver import Answer
from tests.billing.subscriber import Subscriber
from tests.harness import charge_outside_paykeel, eventually
from tests.retention.sweeps import abandoned

pytestmark = pytest.mark.slow


@pytest.fixture
def console(page, stack):
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(f"{stack.info.api_url}/console")
    page.get_by_label("Your name").fill("on-call")
    page.get_by_label("Admin key").fill(stack.info.admin_key)
    page.keyboard.press("Enter")
    heading(page, "Overview")
    return page


def heading(page, text):
    expect(page.get_by_role("heading", level=1)).to_contain_text(text)


def open_list(page, name):
    page.get_by_role("navigation", name="Console").get_by_role("link", name=name).click()


def search(page, text):
    page.get_by_role("searchbox").fill(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def row(page, item):
    return page.locator(f"tr#{item['id']}")


def figures(page, connector):
    """Its payments and its success rate, as the overview has them."""
    page.reload()
    cells = page.get_by_role("row", name=connector).get_by_role("cell").all_inner_texts()
    return (int(cells[1]), cells[-1]) if cells else (0, None)


def test_the_overview_charts_each_providers_volume_and_success_rate(console, open_shop, stack):
    shop = open_shop("razorpay")
    before, _ = figures(console, "razorpay")
    for scenario, status in (*[("ok", "succeeded")] * 3, ("declined", "failed")):
        shop.until(shop.pay(scenario), status)

    count, rate = figures(console, "razorpay")

    assert count == before + 4
    assert rate == "75.0%" if before == 0 else re.fullmatch(r"\d+\.\d%", rate)
    blocks = console.locator(".volume rect title", has_text="razorpay").all_text_contents()
    assert sum(int(each.rpartition(" ")[2]) for each in blocks) == count


def test_a_payment_is_found_by_any_of_its_ids_and_links_to_its_workflow(console, shop):
    created = shop.api.post("/v1/payments", json=shop.payment_fields())
    payment = shop.until(created.json(), "succeeded")
    refund = shop.until(shop.refund(payment, 500), "succeeded")
    attempt = shop.timeline(payment, "attempt")[0]

    for text in (
        f" {payment['id']} ",
        payment["provider_reference"],
        refund["provider_reference"],
        refund["id"],
        attempt["id"],
    ):
        search(console, text)
        expect(console.locator("code")).to_have_text(payment["id"])
    expect(console.get_by_role("row", name="refund of 5.00 USD")).to_contain_text("completed")

    console.get_by_role("link", name=f"Workflow of {payment['id']}").click()
    expect(console.get_by_role("link", name=payment["id"]).first).to_be_visible()
    console.go_back()
    search(console, created.headers["request-id"])
    expect(row(console, payment)).to_be_visible()


def test_what_is_searched_for_stays_text_and_a_customer_shows_nothing_personal(console, shop):
    text = '"><img src=x onerror=alert(1)>'
    search(console, text)
    expect(console.get_by_text("Nothing has this id")).to_be_visible()
    assert (console.get_by_role("searchbox").input_value(), console.locator("img").count()) == (text, 0)

    search(console, shop.customer["id"])
    heading(console, "Customer")
    assert not any(shop.customer[name] in console.content() for name in ("email", "name", "document"))

    search(console, abandoned(shop)["id"])
    expect(console.get_by_text("This payment was never confirmed")).to_be_visible()


def test_a_case_is_resolved_in_the_operators_name(console, shop):
    shop.lose_webhooks()
    shop.provider.fault("charge", "misreport", amount=1)
    payment = shop.until(shop.pay(), "manual_review")
    (case,) = shop.cases(payment)
    open_list(console, "Review")
    row(console, case).get_by_role("link").first.click()

    def resolve(verdict):
        console.get_by_label("Verdict").select_option(verdict)
        console.get_by_label("Reason").first.fill("seen_in_dashboard")
        console.get_by_role("button", name="Resolve").click()

    resolve("dismissed")
    expect(console.get_by_role("alert")).to_contain_text("can only be succeeded or failed")
    console.go_back()
    resolve("succeeded")

    shop.until(payment, "succeeded")
    assert shop.cases(payment)[0]["resolved_by"] == "operator:on-call"


def test_late_money_is_refunded_once_though_the_form_is_sent_twice(console, shop):
    payment = shop.until(shop.pay("declined"), "failed")
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")
    (case,) = eventually(lambda: shop.cases(payment))
    search(console, case["id"])
    form = console.locator("form[action$=refund]")
    sent = {"form_token": form.locator("[name=form_token]").input_value(), "reason": "late"}
    url = f"{console.url}/refund"

    form.get_by_label("Reason").fill("late")
    form.get_by_role("button").click()
    eventually(lambda: shop.returned(payment))

    assert console.request.post(url, form=sent).status == 409
    assert shop.returned(payment) == [2000]


def test_a_dead_letter_is_tried_again_or_discarded(console, shop, receiver):
    receiver.answer = lambda delivery: Answer(500)
    endpoint = shop.post("/v1/webhook_endpoints", url=receiver.url)
    again, dropped = (shop.post(f"/v1/webhook_endpoints/{endpoint['id']}/test") for _ in range(2))
    eventually(lambda: len(shop.get("/v1/webhook_deliveries", status="dead_letter")["data"]) == 2)
    receiver.answer = lambda delivery: Answer(200)

    open_list(console, "Deliveries")
    row(console, dropped).get_by_role("button", name="Discard").click()
    expect(row(console, dropped)).to_have_count(0)
    row(console, again).get_by_role("button", name="Retry now").click()

    assert [event["id"] for event in eventually(receiver.accepted_events)] == [again["event_id"]]


def test_disputes_are_by_deadline_and_dunning_and_reports_are_listed(console, shop):
    payment = shop.paid()
    later, sooner = (shop.dispute(payment, amount=100, respond_within=seconds)[0] for seconds in (900, 600))
    subscriber = Subscriber(shop, card="declined")
    subscription = subscriber.subscribe()
    subscriber.until("past_due")
    stranger = charge_outside_paykeel(shop)
    run = shop.reconcile()["run"]

    open_list(console, "Disputes")
    assert row(console, sooner).bounding_box()["y"] < row(console, later).bounding_box()["y"]
    row(console, sooner).get_by_role("link").first.click()
    expect(console.get_by_text(sooner["case_number"]).first).to_be_visible()

    open_list(console, "Dunning")
    expect(row(console, subscription)).to_contain_text("30.00 USD")

    open_list(console, "Reconciliation")
    row(console, run).get_by_role("link").first.click()
    expect(console.get_by_role("row", name=stranger["id"])).to_contain_text("missing_here")
    with console.expect_download() as download:
        console.get_by_role("link", name="Download as CSV").click()
    assert stranger["id"] in download.value.path().read_text()
