"""Old closed records leave the database only once they can be read back."""

import json
from http.server import BaseHTTPRequestHandler

import httpx
import pytest
from moto.server import ThreadedMotoServer

from paykeel.devtools.embedded.receiver import Answer
from paykeel.domain.ids import IdKind
from tests.billing.subscriber import Subscriber
from tests.checkouts.buying import pay_at_once
from tests.cli.commands import free_port, serving
from tests.harness import PDF, eventually, key_of, run_command, sql, trigger, workflow_status
from tests.retention.sweeps import AT_ONCE, is_stored, sweep

pytestmark = pytest.mark.slow


@pytest.fixture
def chosen_stack(own_stack):
    return own_stack


@pytest.fixture
def s3():
    """The settings that lead to a bucket of a local S3 server."""
    server = ThreadedMotoServer("127.0.0.1", port := free_port(), verbose=False)
    server.start()
    url = f"http://127.0.0.1:{port}"
    httpx.put(f"{url}/books", trust_env=False).raise_for_status()
    yield {
        "PAYKEEL_STORAGE": "s3://books/paykeel",
        "AWS_ENDPOINT_URL": url,
        "AWS_ALLOW_HTTP": "true",
        "AWS_REGION": "us-east-1",
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
    }
    server.stop()


def archive(stack, *flags, **settings):
    return sweep(stack, "archive", "run", *flags, payment_retention=AT_ONCE, **settings)


def read_back(stack, *arguments, **environment):
    ran = run_command(stack, "archive", "read", *arguments, **environment)
    assert ran.returncode == 0, ran.stderr
    return [json.loads(line) for line in ran.stdout.splitlines()]


def at_rest(shop, payment):
    shop.deliver_all_webhooks()
    eventually(lambda: workflow_status(shop.stack, payment["id"]) != "RUNNING")
    return payment


def test_a_closed_payment_leaves_whole_and_reads_back_and_whatever_is_open_stays(shop, stack):
    closed = shop.paid(metadata={"note": "marked"}, customer_id=shop.customer["id"])
    shop.until(shop.refund(closed, 500), "succeeded")
    dispute, theirs = shop.dispute(closed, amount=100)
    shop.upload(dispute).raise_for_status()
    shop.provider.act(theirs, "lose")
    shop.until(dispute, "lost")
    held, disputed = shop.authorized(), shop.paid()
    shop.dispute(disputed)
    shop.provider.fault("charge", "misreport", amount=1)
    in_review = shop.until(shop.pay(), "manual_review")
    entries = shop.get(f"/v1/payments/{at_rest(shop, closed)['id']}/timeline")["data"]
    eventually(lambda: workflow_status(stack, dispute["id"]) != "RUNNING")
    assert sweep(stack, "archive", "run") == {}
    assert archive(stack, "--dry-run")["payments"] == 1
    assert is_stored(stack, "payments", closed)

    assert archive(stack)["payments"] == 1

    assert {each["id"] for each in shop.get("/v1/payments")["data"]} == {
        held["id"],
        disputed["id"],
        in_review["id"],
    }
    lines = read_back(stack)
    assert {entry["id"] for entry in entries} <= {line["row"].get("id") for line in lines}
    assert "marked" not in str(lines)
    (payment,) = (
        line["row"] for line in read_back(stack, "--find", closed["id"]) if line["table"] == "payments"
    )
    assert (payment["amount_captured"], payment["amount_refunded"], payment["amount_reversed"]) == (
        2000,
        500,
        100,
    )
    assert not list((stack.folder.path / "files" / "evidence" / dispute["id"]).glob("*"))
    assert run_command(stack, "doctor").returncode == 0


def test_a_purchase_leaves_only_as_a_whole(shop, stack):
    live, ended = Subscriber(shop), Subscriber(shop, now=None)
    for subscriber in (live, ended):
        subscriber.subscribe()
        subscriber.until_invoices("paid")
    ended.do("cancel")
    bought = shop.until(pay_at_once(shop), "paid")
    for payment in (*ended.payments(), bought["payment"]):
        at_rest(shop, payment)
    eventually(lambda: workflow_status(stack, ended.subscription["id"]) != "RUNNING")

    archive(stack)

    assert [each["id"] for each in shop.get("/v1/subscriptions")["data"]] == [live.subscription["id"]]
    assert shop.get("/v1/payments")["data"] == live.payments()
    assert not is_stored(stack, "checkouts", bought)
    live.advance(days=31)
    assert live.taken() == [3000, 3000]


def test_a_payment_whose_webhook_is_still_owed_stays(shop, stack, receiver):
    receiver.answer = lambda delivery: Answer(503, headers={"Retry-After": "3600"})
    shop.post("/v1/webhook_endpoints", url=receiver.url)
    payment = at_rest(shop, shop.paid())

    archive(stack)

    assert is_stored(stack, "payments", payment)


class Forgetful(BaseHTTPRequestHandler):
    """A store that says yes to every write, and has nothing to read."""

    def do_PUT(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.answer(200)

    def do_GET(self):
        self.answer(404)

    def answer(self, status):
        self.send_response(status)
        self.send_header("ETag", '"1"')
        self.send_header("Content-Length", "0")
        self.end_headers()


def test_nothing_is_deleted_if_the_storage_fails_or_loses_what_it_was_given(
    shop, stack, tmp_path, receiver, s3
):
    payment = at_rest(shop, shop.paid())
    (tmp_path / "file").touch()
    receiver.RequestHandlerClass = Forgetful
    causes = {
        "Check PAYKEEL_STORAGE": {"PAYKEEL_STORAGE": str(tmp_path / "file" / "folder")},
        "did not read back": s3 | {"AWS_ENDPOINT_URL": receiver.url},
    }

    for cause, settings in causes.items():
        ran = run_command(stack, "archive", "run", PAYKEEL_PAYMENT_RETENTION=AT_ONCE, **settings)
        assert (ran.returncode, cause in ran.stderr) == (1, True), ran.stderr

    assert is_stored(stack, "payments", payment)


def test_archives_and_evidence_can_be_kept_in_s3(shop, stack, s3, tmp_path):
    payment = at_rest(shop, shop.paid())
    dispute, _ = shop.dispute(shop.paid())

    ran = run_command(stack, "archive", "run", PAYKEEL_PAYMENT_RETENTION=AT_ONCE, **s3)

    assert ran.returncode == 0, ran.stderr
    assert not is_stored(stack, "payments", payment)
    assert "payments" in {line["table"] for line in read_back(stack, "--find", payment["id"], **s3)}
    with serving({**stack.environment, **s3}, tmp_path / "api.log") as (_, api):
        api.headers, path = shop.api.headers, f"/v1/disputes/{dispute['id']}/evidence"
        file_id = api.post(path, files={"file": ("a.pdf", PDF)}).json()["id"]
        assert api.get(f"{path}/{file_id}").content == PDF
    assert not (stack.folder.path / "files" / "evidence" / dispute["id"]).exists()


def test_the_audit_log_has_its_own_period_and_a_damaged_file_is_named(shop, stack, tmp_path):
    entries = shop.audit_log(shop.merchant_id)
    assert "audit_log" not in archive(stack)
    assert shop.audit_log(shop.merchant_id) == entries

    sweep(stack, "archive", "run", audit_retention=AT_ONCE, storage=str(tmp_path))

    assert shop.audit_log(shop.merchant_id) == []
    found = read_back(stack, "--find", shop.merchant_id, PAYKEEL_STORAGE=str(tmp_path))
    assert {entry["id"] for entry in entries} <= {line["row"]["id"] for line in found}
    (file,) = tmp_path.glob("archives/audit_log/*")
    file.write_bytes(file.read_bytes()[:-1])
    ran = run_command(stack, "archive", "read", PAYKEEL_STORAGE=str(tmp_path))
    assert (ran.returncode, f"{file.name} is damaged" in ran.stderr) == (1, True)


def test_the_schedule_archives_what_is_seven_years_old(shop, stack):
    entry = """INSERT INTO audit_log (id, actor, action, entity_id, after, created_at) VALUES (
        %s, 'test', 'aged', %s, '{}', %s)"""
    for days in (2558, 2556):
        moment = sql(stack, "SELECT now() - %s * interval '1 day' AS at", days)[0]["at"]
        sql(stack, entry, key_of(IdKind.AUDIT_ENTRY.first_at(moment)), f"aged {days}", moment)

    trigger(stack, "paykeel-archive")

    eventually(lambda: shop.audit_log("aged 2558") == [])
    assert len(shop.audit_log("aged 2556")) == len(read_back(stack, "--find", "aged 2558")) == 1
