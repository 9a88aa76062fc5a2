"""Gives each request an id, a log line, a metric and a span. A crash becomes a problem that names the id."""

import time

import structlog
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.problems import HttpError, problem_response
from paykeel.domain.ids import IdKind
from paykeel.runtime import metrics, requester, traces
from paykeel.runtime.logs import on_behalf_of

log = structlog.get_logger()

_UNLOGGED = ("/healthz", "/readyz", "/metrics")


class Tracing:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        # Reset the requester, and let the database layer see when the caller disconnects.
        requester.NAME.set("")
        requester.HAS_LEFT.set(scope.get("has_left", lambda: False))
        request_id = scope["request_id"] = IdKind.REQUEST.new()
        started = scope["received_at"] = time.monotonic()
        status = None

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message).append("Request-Id", request_id)
            await send(message)

        if scope["path"] in _UNLOGGED:
            await self._app(scope, receive, send_with_id)
            return
        with on_behalf_of(request_id), traces.request_span(scope["method"]) as attributes:
            try:
                await self._app(scope, receive, send_with_id)
            except Exception:
                log.exception("request failed")
                if status is None:
                    message = f"Paykeel failed. The cause is in its log, under {request_id}."
                    crash = problem_response(HttpError(500, "internal_error", message))
                    await crash(scope, receive, send_with_id)
            # Log the route's pattern, since the path itself is caller input.
            route, seconds = getattr(scope.get("route"), "path", "unmatched"), time.monotonic() - started
            attributes |= {"http.route": route, "http.response.status_code": status or 0}
            metrics.HTTP_SECONDS.labels(scope["method"], route, status).observe(seconds)
            log.info("request", method=scope["method"], route=route, status=status, ms=round(seconds * 1000))
