"""Client connections: idle timeouts, and detecting that a caller has disconnected."""

import asyncio

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from api.http.problems import HttpError, problem_response


def protocol_with(header_timeout: float) -> type[HttpToolsProtocol]:
    return type("Protocol", (_Protocol,), {"header_timeout": header_timeout})


class _Protocol(HttpToolsProtocol):
    """Closes a connection that does not send its request's headers in time.

    Uvicorn's own timer runs only between requests, and any byte stops it. `read_bytes` limits a body's time.
    """

    header_timeout: float

    _closing: asyncio.TimerHandle | None = None
    _is_reading_body = False

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._close_after(self.header_timeout)

    def connection_lost(self, exc: Exception | None) -> None:
        self._close_after(None)
        super().connection_lost(exc)

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._close_after(self.header_timeout)

    def on_headers_complete(self) -> None:
        self._close_after(None)
        self._is_reading_body = True
        super().on_headers_complete()
        cycle = self.cycle
        self.scope["has_left"] = lambda: cycle.disconnected  # type: ignore[typeddict-unknown-key]

    def on_message_complete(self) -> None:
        super().on_message_complete()
        self._is_reading_body = False
        if self.cycle.response_complete:
            self._close_after(self.timeout_keep_alive)

    def on_response_complete(self) -> None:
        super().on_response_complete()
        # If incomplete, a pipelined request is in progress. A rejected request's body may still be arriving.
        if self.cycle.response_complete:
            self._close_after(self.header_timeout if self._is_reading_body else self.timeout_keep_alive)

    def send_400_response(self, msg: str) -> None:
        """Answer malformed HTTP, which never reaches the app, with a problem instead of plain text."""
        message = "The request is not valid HTTP. Look for a control character in its path or headers."
        problem = problem_response(HttpError(400, "bad_request", message, headers={"Connection": "close"}))
        headers = b"".join(b"%s: %s\r\n" % header for header in problem.raw_headers)
        self.transport.write(b"HTTP/1.1 400 Bad Request\r\n" + headers + b"\r\n" + problem.body)
        self.transport.close()

    def _close_after(self, seconds: float | None) -> None:
        if self._closing:
            self._closing.cancel()
        is_timed = seconds is not None and not self.transport.is_closing()
        self._closing = self.loop.call_later(seconds, self.transport.close) if seconds and is_timed else None
