"""Metrics, logs and traces of a running stack."""

import json
import re
from collections import Counter
from contextlib import closing
from pathlib import Path

import httpx
import pytest
from opentelemetry.proto.collector.trace.v1.trace_service_pb2 import ExportTraceServiceRequest
from prometheus_client.parser import text_string_to_metric_families

from paykeel.devtools.embedded.ports import is_listening
from paykeel.devtools.embedded.receiver import Answer
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.cli.commands import free_port, serving, started
from tests.conftest import QUICK_RETRIES
from tests.harness import Shop, charge_outside_paykeel, down, eventually, key_of, sql

pytestmark = pytest.mark.slow

DEPLOYED = Path(__file__).parents[2] / "deploy" / "monitoring"


def scrape(shop):
    """By family, its samples."""
    return {each.name: each.samples for each in text_string_to_metric_families(shop.api.get("/metrics").text)}


def figure(families, name, **labels):
    samples = (
        sample for samples in families.values() for sample in samples if sample.name == f"paykeel_{name}"
    )
    return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


def test_payments_calls_and_errors_are_counted_once(open_shop):
    shop = open_shop("razorpay")
    before = scrape(shop)
    shop.paid()
    shop.until(shop.pay("insufficient_funds"), "failed")
    shop.api.post("/v1/payments", json={"amount": 0, "currency": "USD"})
    shop.deliver_all_webhooks()
    own = {"connector": "razorpay"}

    def added(name, **labels):
        return figure(scrape(shop), name, **labels) - figure(before, name, **labels)

    eventually(lambda: added("webhook_processing_seconds_count", **own) >= len(shop.inbound_events()))
    assert [
        added("payments_total", outcome=each, method="card", **own) for each in ("succeeded", "failed")
    ] == [1, 1]
    assert added("payment_failures_total", code="insufficient_funds", **own) == 1
    assert added("payment_create_seconds_count", **own) == 2
    assert added("provider_calls_total", result="answered", **own) >= 2
    assert added("http_errors_total", code="invalid_amount") == 1
    assert added("http_request_seconds_count", method="POST", route="/v1/payments", status="201") == 2


def test_the_backlog_is_read_from_the_database_and_deploy_names_only_real_metrics(shop, stack, receiver):
    before = scrape(shop)
    receiver.answer = lambda delivery: Answer(500)
    shop.post(f"/v1/webhook_endpoints/{shop.post('/v1/webhook_endpoints', url=receiver.url)['id']}/test")
    eventually(lambda: shop.get("/v1/webhook_deliveries", status="dead_letter")["data"])
    charge_outside_paykeel(shop)
    shop.reconcile()

    now = scrape(shop)

    assert figure(now, "dead_letters") > figure(before, "dead_letters")
    assert figure(now, "open_review_cases", kind="missing_here") > figure(
        before, "open_review_cases", kind="missing_here"
    )
    assert [
        figure(now, f"reconciliation_{each}", account=shop.account_id) for each in ("records", "missing")
    ] == [1, 1]
    used = {
        name for path in DEPLOYED.iterdir() for name in re.findall(r"(?<![:\w])paykeel_\w+", path.read_text())
    }
    assert len(used) > 12
    shop.until(shop.pay("declined"), "failed")
    shop.deliver_all_webhooks()
    shop.api.get("/v1/nothing")
    families = scrape(shop)
    # A gauge of what is failing has no samples while nothing is.
    assert used - {*families, *(sample.name for samples in families.values() for sample in samples)} == set()


def test_lag_and_outbox_age_show_while_no_worker_runs(shop, stack, receiver):
    endpoint = shop.post("/v1/webhook_endpoints", url=receiver.url)
    own = key_of(shop.merchant_id)
    with down(stack, "worker"):
        shop.post(f"/v1/webhook_endpoints/{endpoint['id']}/test")
        charge_outside_paykeel(shop)
        eventually(shop.inbound_events)
        sql(
            stack,
            "UPDATE integration.inbound_events SET due_at = now() - interval '1h' WHERE merchant_id = %s",
            own,
        )
        sql(
            stack,
            "UPDATE integration.outbox SET created_at = now() - interval '2h' WHERE merchant_id = %s",
            own,
        )

        assert figure(scrape(shop), "webhook_lag_seconds") // 3600 == 1
        assert figure(scrape(shop), "outbox_age_seconds", target="webhook") // 3600 == 2

    eventually(lambda: figure(scrape(shop), "webhook_lag_seconds") < 300)


def test_a_metrics_key_closes_the_route_and_a_worker_serves_its_own(stack, tmp_path):
    port, key = free_port(), "m" * 32
    settings = {**stack.environment, "PAYKEEL_METRICS_KEY": key, "PROMETHEUS_MULTIPROC_DIR": None}
    with (
        started("worker", f"--metrics-port={port}", output=tmp_path / "worker.log", settings=settings),
        serving(settings, tmp_path / "api.log") as (_, api),
    ):
        assert api.get("/metrics").status_code == 401
        assert api.get("/metrics", headers={"Authorization": f"Bearer {key}"}).status_code == 200
        eventually(lambda: is_listening(port))
        assert "paykeel_payments_total" in httpx.get(f"http://127.0.0.1:{port}/metrics", trust_env=False).text


def test_one_request_id_joins_the_logs_and_the_trace_from_the_api_to_every_attempt(receiver, monkeypatch):
    monkeypatch.setenv("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url)
    monkeypatch.setenv("OTEL_BSP_SCHEDULE_DELAY", "100")
    with throwaway_stack(Layout(settings=QUICK_RETRIES)) as stack, closing(Shop(stack, "mock")) as shop:
        shop.provider.fault("charge", "drop_before")
        created = shop.api.post("/v1/payments", json=shop.payment_fields())
        request_id, payment = created.headers["request-id"], shop.until(created.json(), "succeeded")
        calls = len(shop.timeline(payment, "attempt"))

        def spans():
            sent = (ExportTraceServiceRequest.FromString(each.body) for each in list(receiver.deliveries))
            every = (
                span
                for batch in sent
                for each in batch.resource_spans
                for scope in each.scope_spans
                for span in scope.spans
            )
            own = [span for span in every if request_id in str(span.attributes)]
            assert len(own) == calls + 1
            return sorted(own, key=lambda span: span.parent_span_id)

        root, *children = eventually(spans)
        lines = [
            json.loads(line)
            for name in ("api", "worker")
            for line in stack.processes.log_of(name).read_text().splitlines()
        ]

    assert calls >= 2
    assert root.name == "POST /v1/payments"
    assert {(span.trace_id, span.parent_span_id) for span in children} == {(root.trace_id, root.span_id)}
    events = Counter(line["event"] for line in lines if line.get("request_id") == request_id)
    assert (events["request"], events["provider call"]) == (1, calls)
