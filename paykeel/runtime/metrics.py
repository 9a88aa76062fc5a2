"""Per-process metrics. Metrics read from the database are in `paykeel.operations.backlog`."""

import os

from prometheus_client import REGISTRY, CollectorRegistry, Counter, Histogram, disable_created_metrics
from prometheus_client.multiprocess import MultiProcessCollector

SHARED_FOLDER = "PROMETHEUS_MULTIPROC_DIR"

# Every alert threshold is a bucket boundary, so that quantiles are not interpolated across one.
_SECONDS = (0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 4, 5, 6, 10, 30, 60, 300)

disable_created_metrics()  # type: ignore[no-untyped-call]

PAYMENTS = Counter("paykeel_payments", "Payments that ended.", ("connector", "method", "outcome"))
PAYMENT_FAILURES = Counter(
    "paykeel_payment_failures", "Payments that failed, by `failure_code`.", ("connector", "code")
)
FIRST_ANSWER_SECONDS = Histogram(
    "paykeel_payment_create_seconds",
    "From confirming a payment to the provider's first answer about it.",
    ("connector", "method"),
    buckets=_SECONDS,
)
HTTP_SECONDS = Histogram(
    "paykeel_http_request_seconds", "Requests to the API.", ("method", "route", "status"), buckets=_SECONDS
)
HTTP_ERRORS = Counter("paykeel_http_errors", "Error responses of the API, by `code`.", ("code",))
PROVIDER_CALLS = Counter(
    "paykeel_provider_calls", "Requests to providers, by how they ended.", ("connector", "result")
)
PROVIDER_SECONDS = Histogram(
    "paykeel_provider_call_seconds", "Requests to providers.", ("connector",), buckets=_SECONDS
)
WEBHOOK_SECONDS = Histogram(
    "paykeel_webhook_processing_seconds",
    "From storing a provider's webhook to the end of the first attempt to apply it.",
    ("connector",),
    buckets=_SECONDS,
)

ACTIVITY_FAILURES = Counter(
    "paykeel_activity_failures", "Activities that failed, other than in a database outage.", ("activity",)
)
UNREADABLE_ROWS = Counter("paykeel_unreadable_rows", "Rows that a list or an export had to leave out.")


def registry() -> CollectorRegistry:
    """This process's metrics or, with a shared folder, those of every process that writes to it."""
    if not os.environ.get(SHARED_FOLDER):
        return REGISTRY
    shared = CollectorRegistry()
    MultiProcessCollector(shared)  # type: ignore[no-untyped-call]
    return shared
