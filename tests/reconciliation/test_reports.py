import csv
import io
import json

import pytest

from api.http.spreadsheets import csv_lines
from paykeel.domain.reconciliation import is_alarming
from tests.harness import eventually, key_of, picked, run_command, sql


@pytest.mark.unit
@pytest.mark.parametrize(
    ("compared", "differences", "missing", "alarming"),
    [(0, 0, 0, False), (100, 1, 0, False), (99, 1, 0, True), (5000, 10, 10, False), (5000, 11, 11, True)],
)
def test_the_alert_is_for_more_than_one_in_a_hundred_or_more_than_ten_missing(
    compared, differences, missing, alarming
):
    assert is_alarming(compared=compared, differences=differences, missing=missing) is alarming


def test_an_alert_is_an_event_and_an_exit_code_and_the_report_comes_as_json_and_csv(shop, stack, receiver):
    shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["reconciliation.*"])
    shop.lose_webhooks()
    shop.provider.act(shop.paid()["provider_reference"], "refund", amount=300)

    ran = run_command(stack, "reconciliation", "run", shop.account_id)

    run = json.loads(ran.stdout)
    assert (ran.returncode, *picked(run, "alert", "differences", "applied")) == (1, True, 1, 1)
    assert [event["data"] for event in eventually(receiver.accepted_events)] == [run]
    report = json.loads(run_command(stack, "reconciliation", "report", run["id"]).stdout)
    sheet = run_command(stack, "reconciliation", "report", run["id"], "--format", "csv").stdout
    (row,) = csv.DictReader(io.StringIO(sheet.removeprefix("\ufeff")))
    assert report["run"] == run
    assert [row] == [
        {name: str(value or "") for name, value in each.items()} for each in report["differences"]
    ]


def test_a_report_longer_than_a_page_is_whole_and_a_providers_text_stays_text(shop, stack):
    run = shop.reconcile()["run"]
    plant = """INSERT INTO reconciliation_differences (id, merchant_id, run_id, kind, subject,
        provider_reference, created_at)
        SELECT gen_random_uuid(), %s, %s, 'missing_here', 'payment', '=' || n, now()
        FROM generate_series(1, 1200) n"""
    sql(stack, plant, key_of(shop.merchant_id), key_of(run["id"]))
    path = f"/admin/reconciliation_runs/{run['id']}/report"

    as_json, as_csv = shop.admin.get(path).json(), shop.admin.get(path, params={"format": "csv"})

    assert {each["provider_reference"] for each in as_json["differences"]} == {
        f"={n}" for n in range(1, 1201)
    }
    rows = csv.DictReader(io.StringIO(as_csv.content.decode("utf-8-sig")))
    assert {row["provider_reference"] for row in rows} == {f"'={n}" for n in range(1, 1201)}


@pytest.mark.unit
@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "00123", "1e5", "12-11"])
def test_text_that_a_spreadsheet_would_run_or_convert_is_marked_as_text(text):
    (row,) = csv.reader(io.StringIO(csv_lines([[text, 'ch_1, "a"', 500, None]])))

    assert row == [f"'{text}", 'ch_1, "a"', "500", ""]
