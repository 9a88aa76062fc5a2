"""Optional OpenTelemetry spans: one for an API request, and under it one for each call to a provider.

A trace's ids are made from the request's id, which is stored with the work. So a call that a worker makes
hours later, after any crash, joins the same trace, and nothing has to travel through Temporal.
"""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

import structlog

from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from opentelemetry.trace import Tracer

Attributes = dict[str, str | int]

_ENDPOINTS = ("OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT")

_tracer: "Tracer | None" = None
_next_ids: ContextVar[tuple[int, int]] = ContextVar("next_ids")


def configure_traces() -> None:
    global _tracer
    if not any(os.environ.get(name) for name in _ENDPOINTS):
        return
    try:
        from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
        from opentelemetry.sdk.trace import TracerProvider
        from opentelemetry.sdk.trace.export import BatchSpanProcessor
        from opentelemetry.sdk.trace.id_generator import IdGenerator
    except ImportError:
        raise Failure(
            "An OTLP endpoint is set, and traces need the extra `otel`. Install it, or unset that."
        ) from None

    class ChosenIds(IdGenerator):
        def generate_trace_id(self) -> int:
            return _next_ids.get()[0]

        def generate_span_id(self) -> int:
            return _next_ids.get()[1]

    os.environ.setdefault("OTEL_SERVICE_NAME", "paykeel")
    # Not set as the global provider, or libraries would add their own spans, with URLs that hold tokens.
    provider = TracerProvider(id_generator=ChosenIds())
    provider.add_span_processor(BatchSpanProcessor(OTLPSpanExporter()))
    _tracer = provider.get_tracer("paykeel")


def request_span(method: str) -> AbstractContextManager[Attributes]:
    """Starts a span for an API request. Add `http.route` to its attributes to put the route in its name."""
    return _span(method, {"http.request.method": method}, is_request=True)


def provider_span(connector: str, method: str) -> AbstractContextManager[Attributes]:
    attributes: Attributes = {"http.request.method": method, "paykeel.connector": connector}
    return _span(f"{method} {connector}", attributes, is_request=False)


@contextmanager
def _span(name: str, attributes: Attributes, *, is_request: bool) -> Iterator[Attributes]:
    if _tracer is None:
        yield attributes
        return
    from opentelemetry import trace
    from opentelemetry.context import Context

    bound = structlog.contextvars.get_contextvars()
    attributes |= {f"paykeel.{key}": bound[key] for key in ("request_id", "workflow_id") if key in bound}
    digest = hashlib.sha256(bound.get("request_id", secrets.token_hex()).encode()).digest()
    trace_id, root_id = int.from_bytes(digest[:16]), int.from_bytes(digest[16:24])
    parent = Context()
    if not is_request and "request_id" in bound:
        root = trace.SpanContext(
            trace_id, root_id, is_remote=True, trace_flags=trace.TraceFlags(trace.TraceFlags.SAMPLED)
        )
        parent = trace.set_span_in_context(trace.NonRecordingSpan(root), parent)
    _next_ids.set((trace_id, root_id if is_request else secrets.randbits(63) + 1))
    span = _tracer.start_span(name, parent, trace.SpanKind.SERVER if is_request else trace.SpanKind.CLIENT)
    try:
        yield attributes
    finally:
        if route := attributes.get("http.route"):
            span.update_name(f"{name} {route}")
        span.set_attributes(attributes)
        span.end()
