import hmac
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from fastapi import APIRouter, Request, Response
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from api.http.auth import unauthorized
from api.http.backend import BackendDep
from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.reconciliation import RunStatus
from paykeel.operations.backlog import Backlog, latest_runs, read_backlog
from paykeel.reconciliation.tables import ReconciliationRun
from paykeel.runtime import metrics

router = APIRouter(tags=["Health"])

_TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8"


class _Gauges(Collector):
    def __init__(self, gauges: list[Metric]) -> None:
        self._gauges = gauges

    def collect(self) -> Iterable[Metric]:
        return self._gauges


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
async def get_metrics(request: Request, backend: BackendDep) -> Response:
    """Prometheus metrics. If `PAYKEEL_METRICS_KEY` is set, send it as a bearer token."""
    if key := backend.database.settings.metrics_key:
        offered = request.headers.get("authorization", "").encode("latin-1")
        if not hmac.compare_digest(offered, f"Bearer {key.get_secret_value()}".encode()):
            raise unauthorized("Send the metrics key, as `Authorization: Bearer <key>`.")
    gauges: list[Metric] = []
    with suppress(*UNAVAILABLE):
        async with backend.database.transaction(Actor("anonymous"), ALL_MERCHANTS) as unit:
            gauges = [*_of_backlog(await read_backlog(unit)), *_of_runs(await latest_runs(unit))]
    gauges.append(GaugeMetricFamily("paykeel_database_up", "Whether PostgreSQL answered.", bool(gauges)))
    return Response(
        generate_latest(metrics.registry()) + generate_latest(_Gauges(gauges)), media_type=_TEXT_FORMAT
    )


def _of_backlog(backlog: Backlog) -> list[Metric]:
    return [
        GaugeMetricFamily(
            "paykeel_webhook_lag_seconds", "The age of the oldest unattempted webhook.", backlog.webhook_lag
        ),
        _by(
            "target",
            "paykeel_outbox_age_seconds",
            "The age of the oldest unattempted outbox entry.",
            backlog.outbox_ages,
        ),
        _by("target", "paykeel_dead_letters", "Outbox entries that were given up.", backlog.dead_letters),
        _by("kind", "paykeel_open_review_cases", "Cases that wait for an operator.", backlog.open_cases),
        GaugeMetricFamily(
            "paykeel_disputes_to_answer", "Disputes that wait for a merchant.", backlog.disputes_to_answer
        ),
        GaugeMetricFamily(
            "paykeel_review_case_age_seconds", "The age of the oldest open case.", backlog.case_age
        ),
        _by("kind", "paykeel_overdue_seconds", "How late the most overdue one is.", backlog.overdue),
        _by("batch", "paykeel_set_aside_rows", "Rows that a batch job is failing on.", backlog.set_aside),
        _by(
            "activity",
            "paykeel_failing_activities",
            "Workflows whose activity is failing.",
            backlog.failing_activities,
        ),
    ]


def _of_runs(runs: Sequence[ReconciliationRun]) -> Iterator[Metric]:
    figures = {
        "records": "Records that the provider listed",
        "differences": "Records that differed",
        "missing": "Records that one side lacked",
    }
    for name, meaning in figures.items():
        values = {run.connector_account_id: getattr(run, name) for run in runs}
        yield _by("account", f"paykeel_reconciliation_{name}", f"{meaning}, in the last run.", values)
    failed = {run.connector_account_id: run.status is RunStatus.FAILED for run in runs}
    yield _by("account", "paykeel_reconciliation_failed", "Whether the last run failed.", failed)


def _by(label: str, name: str, meaning: str, values: Mapping[Any, float]) -> Metric:
    gauge = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in values.items():
        gauge.add_metric([str(key)], value)
    return gauge
