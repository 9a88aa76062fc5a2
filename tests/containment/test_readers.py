"""Readers get past a row that cannot be read, and can tell that they did."""

import csv
import io
from contextlib import ExitStack

import pytest

from paykeel.devtools.embedded.shop import answer_of, client_for
from tests.checkouts.buying import checkout
from tests.connectors.epx import save
from tests.containment.damage import JUNK, UNKNOWN, damaged
from tests.harness import charge_outside_paykeel, down, eventually, key_of, picked, sql

pytestmark = pytest.mark.slow


def walk(shop, path, **filters):
    """Page by page: the ids that were shown, and those that were left out."""
    pages, paging = [], {}
    while True:
        page = shop.get(path, limit="1", **filters, **paging)
        pages.append(([each["id"] for each in page["data"]], page.get("unreadable")))
        if page["next_cursor"] is None:
            return pages
        paging = {"cursor": page["next_cursor"]}


@pytest.fixture
def console(stack):
    with client_for(stack.info.api_url) as client:
        client.post("/console/sign_in", data={"name": "operator", "key": stack.info.admin_key})
        yield client


@pytest.mark.parametrize(("column", "value"), [("sealed_body", JUNK), ("type", UNKNOWN)])
def test_the_feed_gets_past_an_event_whose_delivery_ends_as_a_dead_letter(
    stack, shop, receiver, column, value
):
    repair = ExitStack()
    endpoint = shop.post("/v1/webhook_endpoints", url=receiver.url)

    def deliveries():
        return shop.get("/v1/webhook_deliveries")["data"][::-1]

    with down(stack, "worker"):
        first, bad, last = (
            shop.post(f"/v1/webhook_endpoints/{endpoint['id']}/test")["event_id"] for _ in "abc"
        )
        repair.enter_context(damaged(stack, "events", {"id": bad}, column, value))

    assert walk(shop, "/v1/events") == [([first], None), ([], [bad]), ([last], None)]
    assert shop.get("/v1/events")["unreadable"] == [bad]
    eventually(lambda: [each["status"] for each in deliveries()] == ["completed", "dead_letter", "completed"])
    assert deliveries()[1]["last_error"] == deliveries()[1]["tries"][0]["error"] == "event_unreadable"
    assert picked(shop.read(endpoint), "active", "failing_since") == (True, None)

    repair.close()
    shop.post(f"/v1/webhook_deliveries/{deliveries()[1]['id']}/redeliver")
    eventually(lambda: bad in [each["id"] for each in receiver.accepted_events()])


def test_lists_the_export_and_the_console_name_the_rows_that_they_leave_out(stack, shop, console):
    own = {"customer_id": shop.customer["id"]}
    first, bad, last = (shop.paid(**own) for _ in "abc")
    bad_checkout, good_checkout = checkout(shop, **own), checkout(shop, **own)
    (attempt,) = shop.timeline(last, "attempt")

    with (
        damaged(stack, "payments", bad, "method_type", UNKNOWN),
        damaged(stack, "checkouts", bad_checkout, "sealed_token", JUNK),
        damaged(stack, "attempts", attempt, "result", UNKNOWN),
    ):
        payments, checkouts = walk(shop, "/v1/payments"), walk(shop, "/v1/checkouts")
        export = shop.get(f"/v1/customers/{shop.customer['id']}/export")
        timeline = shop.get(f"/v1/payments/{last['id']}/timeline")
        page, found = (
            console.get(f"/console/records/{last['id']}"),
            console.get(f"/console/search?q={bad['id']}"),
        )
        record = console.get(f"/console/records/{bad['id']}")

    assert payments == [([last["id"]], None), ([], [bad["id"]]), ([first["id"]], None)]
    assert checkouts == [([good_checkout["id"]], None), ([], [bad_checkout["id"]])]
    assert [each["id"] for each in export["payments"]] == [last["id"], first["id"]]
    assert export["unreadable"] == [bad["id"], bad_checkout["id"]]
    assert timeline["unreadable"] == [attempt["id"]]
    assert "transaction" in [each["object"] for each in timeline["data"]]
    assert f"cannot read them: {attempt['id']}" in page.text
    assert f"cannot read them: {bad['id']}" in found.text
    assert "cannot read this record" in record.text
    assert "paykeel_unreadable_rows_total 0.0" not in shop.api.get("/metrics").text


def test_a_report_the_review_queue_and_the_metrics_get_past_an_unreadable_row(stack, shop, console):
    shop.lose_webhooks()
    for _ in range(2):
        charge_outside_paykeel(shop)
    run, (bad_case, good_case) = shop.reconcile()["run"], shop.open_cases()
    own = (
        "SELECT 'dif_' || replace(id::text, '-', '') AS id FROM reconciliation_differences WHERE run_id = %s"
    )
    bad, _ = sql(stack, own, key_of(run["id"]))
    path = f"/admin/reconciliation_runs/{run['id']}/report"

    with (
        damaged(stack, "reconciliation_differences", bad, "kind", UNKNOWN),
        damaged(stack, "review_cases", bad_case, "kind", UNKNOWN),
    ):
        report, sheet = answer_of(shop.admin.get(path)), shop.admin.get(path, params={"format": "csv"}).text
        queue, metrics = console.get("/console/review").text, shop.api.get("/metrics").text

    assert (len(report["differences"]), report["unreadable"]) == (1, [bad["id"]])
    assert [line[0] for line in csv.reader(io.StringIO(sheet))][1:] == ["missing_here", "unreadable"]
    assert f"cannot read them: {bad_case['id']}" in queue
    assert good_case["id"] in queue
    assert f'paykeel_open_review_cases{{kind="{UNKNOWN}"}} 1.0' in metrics


def test_an_unreadable_pre_note_keeps_its_place_among_the_transactions(stack, open_shop):
    shop = open_shop("epx")
    shop.paid()
    method = shop.until(save(shop, "ach", pre_note=True), "verifying")
    pre_note, charge = (each["id"] for each in shop.get("/v1/transactions")["data"])

    with damaged(stack, "payment_methods", method, "failure_code", UNKNOWN):
        assert walk(shop, "/v1/transactions") == [([], [pre_note]), ([charge], None)]
