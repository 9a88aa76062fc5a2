import json
from datetime import date, timedelta

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.cli.nacha import nacha_records
from tests.connectors.epx import debit, pay_with, save, sent, transactions
from tests.harness import eventually, key_of, picked, refusal, run_command, sql

pytestmark = pytest.mark.slow


@pytest.fixture
def shop(open_shop):
    return open_shop("epx")


def enter(shop, reference, code="R01", **fields):
    return shop.admin.post("/admin/ach_returns", json={"reference": reference, "code": code, **fields})


def debited(shop, **fields):
    return shop.until(debit(shop, **fields), "succeeded")


def entries(shop, item):
    return [each for each in shop.audit_log(item["id"]) if each["action"] == "ach_return.entered"]


def test_a_debit_is_reversed_once_however_often_it_is_entered(shop, in_background):
    payment = debited(shop)
    names = [payment["id"], payment["provider_reference"]] * 3
    answers = [answer_of(each.result()) for each in [in_background(enter, shop, name) for name in names]]
    assert sum(each["is_new"] for each in answers) == 1
    assert picked(shop.read(payment), "status", "amount_reversed", "amount_refundable") == (
        "succeeded",
        2000,
        0,
    )
    assert [picked(each, "amount", "response_code") for each in transactions(shop, payment, "reversal")] == [
        (2000, "R01")
    ]
    assert shop.event_types(payment).count("payment.reversed") == 1
    (entry,) = entries(shop, payment)
    assert (entry["actor"].partition(":")[0], entry["after"]["code"]) == ("operator", "R01")
    assert (shop.taken(payment), shop.returned(payment)) == ([2000], [])


def test_only_a_code_that_forbids_presenting_again_deactivates_the_method(shop):
    method = shop.until(save(shop, "ach"), "ready")
    payment = shop.until(pay_with(shop, method), "succeeded")
    answer_of(enter(shop, payment["id"], "R01"))
    assert shop.read(method)["active"]
    assert picked(answer_of(enter(shop, payment["id"], " r10 ")), "is_new", "deactivates_method") == (
        False,
        True,
    )
    assert picked(shop.read(method), "active", "default") == (False, False)

    answer_of(shop.api.patch(f"/v1/payment_methods/{method['id']}", json={"active": True}))
    answer_of(enter(shop, payment["id"], "R10"))
    assert (shop.read(method)["active"], shop.read(payment)["amount_reversed"]) == (True, 1999)


def test_a_returned_credit_fails_its_refund(shop):
    payment = debited(shop)
    refund = shop.until(shop.refund(payment, 820), "succeeded")
    answers = [answer_of(enter(shop, refund["id"], "R03", amount=820)) for _ in range(2)]
    assert [picked(each, "entry", "is_new") for each in answers] == [("credit", True), ("credit", False)]
    assert shop.read(refund)["status"] == "failed"
    assert picked(shop.read(payment), "amount_refunded", "amount_refundable", "amount_reversed") == (
        0,
        2000,
        0,
    )
    assert shop.event_types(payment).count("refund.failed") == 1


def test_a_debit_that_comes_back_after_its_refund_opens_a_case(shop):
    payment = debited(shop)
    shop.until(shop.refund(payment), "succeeded")
    answer_of(enter(shop, payment["id"], "R10"))
    assert [case["kind"] for case in shop.cases(payment)] == ["over_refund"]


def test_a_return_resolves_a_debit_and_a_credit_whose_replies_were_lost(shop):
    paid = debited(shop)
    shop.provider.fault("refund", "drop_after")
    refund, unknown = shop.refund(paid), debit(shop, "lost_reply")
    eventually(lambda: shop.returned(paid) and shop.taken(unknown))
    for item in (refund, unknown):
        assert [answer_of(enter(shop, item["id"]))["is_new"] for _ in range(2)] == [True, False]
    assert shop.read(refund)["status"] == "failed"
    assert picked(shop.read(unknown), "amount_captured", "amount_reversed") == (2000, 2000)


def test_a_dry_run_adds_nothing_to_the_metrics(shop):
    def counted():
        series = 'paykeel_payments_total{connector="epx",method="ach",outcome="succeeded"}'
        return [line for line in shop.api.get("/metrics").text.splitlines() if line.startswith(series)]

    unknown = debit(shop, "lost_reply")
    eventually(lambda: shop.taken(unknown))
    before, returns = counted(), [{"reference": unknown["id"], "code": "R01"}]

    answer_of(shop.admin.post("/admin/ach_returns/import", json={"returns": returns, "dry_run": True}))

    assert before
    assert counted() == before


def test_a_returned_pre_note_fails_its_method_and_silence_verifies_one(shop):
    returned, silent = (shop.until(save(shop, "ach", pre_note=True), "verifying") for _ in range(2))
    pair = "{BATCH_ID}-{TRAN_NBR}".format(**sent(shop, "prepare")[0])
    assert [answer_of(enter(shop, pair, "R03"))["is_new"] for _ in range(2)] == [True, False]
    assert picked(shop.read(returned), "status", "active", "verified") == ("failed", False, False)
    assert len(entries(shop, returned)) == 1

    own = key_of(silent["id"])
    (row,) = sql(shop.stack, "SELECT due_at - now() AS wait FROM payment_methods WHERE id = %s", own)
    assert 5 <= row["wait"].days <= 11
    sql(shop.stack, "UPDATE payment_methods SET due_at = now() - interval '1 minute' WHERE id = %s", own)
    shop.until(silent, "ready", verified=True)


def test_what_cannot_be_a_return_is_refused(shop):
    payment, by_card, declined = debited(shop), shop.paid(), shop.until(debit(shop, "declined"), "failed")
    assert refusal(enter(shop, by_card["id"])) == (404, "not_found", "reference")
    assert refusal(enter(shop, declined["id"])) == (409, "never_accepted", "reference")
    assert refusal(enter(shop, payment["id"], amount=1))[1:] == ("amount_mismatch", "amount")
    assert refusal(enter(shop, payment["id"], "C01"))[1:] == ("invalid_return_code", "code")
    assert shop.read(payment)["amount_reversed"] == 0


def test_a_file_is_imported_whole_or_not_at_all(shop, tmp_path):
    first, second = debited(shop, amount=123450), debited(shop, amount=820)
    file = tmp_path / "returns.csv"

    def run_import(last_amount, *options):
        rows = [
            f"{each['provider_reference'].replace('-', ';')};R01;{amount};Zoë"
            for each, amount in ((first, "1.234,50"), (second, last_amount))
        ]
        lines = ["Returns, March", "", "Batch ID;TRAN NBR;Return Code;Amount;Name", rows[0], ";;;;", rows[1]]
        file.write_bytes("\r\n".join(lines).encode("cp1252"))
        done = run_command(shop.stack, "ach-returns", "import", str(file), "--json", *options)
        return done, [shop.read(each)["amount_reversed"] for each in (first, second)]

    refused, reversed_amounts = run_import("8,21")
    assert (refused.returncode, reversed_amounts) == (1, [0, 0])
    assert "Row 6: amount: An entry comes back whole, and this one was for 8.20 USD." in refused.stderr
    rehearsed, reversed_amounts = run_import("8,2", "--dry-run")
    assert (reversed_amounts, entries(shop, first)) == ([0, 0], [])
    imported, reversed_amounts = run_import("8,2")
    assert (imported.stdout, reversed_amounts) == (rehearsed.stdout, [123450, 820])

    again = run_command(shop.stack, "ach-returns", "add", first["id"], "R01")
    assert json.loads(again.stdout)["is_new"] is False


def test_a_nacha_entry_must_match_in_number_date_and_direction(shop, tmp_path):
    payment = debited(shop)
    day, _, number = payment["provider_reference"].partition("-")

    def run_import(kind, days_later):
        effective = date.fromisoformat(day) + timedelta(days=days_later)
        records = nacha_records((kind, 2000, number.zfill(15), "R01"), effective=effective)
        (tmp_path / "returns.ach").write_text("\n".join(records))
        done = run_command(shop.stack, "ach-returns", "import", str(tmp_path / "returns.ach"))
        return done.stderr, shop.read(payment)["amount_reversed"]

    for kind, days_later, cause in [(26, 30, "Record 3: reference: "), (21, 1, "Record 3: direction: ")]:
        error, reversed_amount = run_import(kind, days_later)
        assert (cause in error, reversed_amount) == (True, 0), error
    assert run_import(26, 3) == ("", 2000)
