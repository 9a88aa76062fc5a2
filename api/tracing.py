"""Gives each request an id and a log line, and turns a crash into a problem that names the id."""

import time

import structlog
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.problems import HttpRefusal, problem_response
from paykeel.domain.ids import IdKind

log = structlog.get_logger()

_UNLOGGED = ("/healthz", "/readyz")


class Tracing:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request_id = scope["request_id"] = IdKind.REQUEST.new()
        started, status = time.monotonic(), None

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message).append("Request-Id", request_id)
            await send(message)

        with structlog.contextvars.bound_contextvars(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_id)
            except Exception:
                log.exception("request failed")
                if status is None:
                    message = f"Paykeel failed. The cause is in its log, under {request_id}."
                    crash = problem_response(HttpRefusal(500, "internal_error", message))
                    await crash(scope, receive, send_with_id)
            if scope["path"] not in _UNLOGGED:
                # The route's pattern, since the path itself is the caller's text.
                route = getattr(scope.get("route"), "path", None)
                milliseconds = round((time.monotonic() - started) * 1000)
                log.info("request", method=scope["method"], route=route, status=status, ms=milliseconds)
