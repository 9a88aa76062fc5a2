"""A merchant's webhook endpoint that records every delivery."""

import json
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Self

from paykeel.devtools.embedded.ports import HOST


@dataclass(frozen=True)
class Answer:
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes = b""


@dataclass
class Delivery:
    path: str
    headers: dict[str, str]
    body: bytes
    arrived_at: float
    # None until it has been answered.
    status: int | None = None

    @property
    def event(self) -> dict[str, Any]:
        event: dict[str, Any] = json.loads(self.body)
        return event

    def is_signed_with(self, secret: str) -> bool:
        """Verify with the Standard Webhooks library, which also rejects a signature over five minutes old."""
        from standardwebhooks import Webhook, WebhookVerificationError

        try:
            Webhook(secret).verify(self.body, self.headers)
        except WebhookVerificationError:
            return False
        return True


class Receiver(ThreadingHTTPServer):
    request_queue_size = 512

    def __init__(self) -> None:
        super().__init__((HOST, 0), _Handler)
        self.url = f"http://{HOST}:{self.server_port}/"
        self.deliveries: list[Delivery] = []
        self.answer: Callable[[Delivery], Answer] = lambda delivery: Answer()

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def accepted_events(self) -> list[dict[str, Any]]:
        """Return the events that were answered with a 2xx, without duplicates, in order of arrival."""
        accepted = (each.event for each in list(self.deliveries) if each.status and each.status < 300)
        return list({event["id"]: event for event in accepted}.values())


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        # The sender may be killed, or give up, at any moment.
        with suppress(OSError):
            length = int(self.headers["Content-Length"])
            if len(body := self.rfile.read(length)) == length:
                self._answer(Delivery(self.path, dict(self.headers), body, time.time()))

    def _answer(self, delivery: Delivery) -> None:
        self.server.deliveries.append(delivery)
        answer = self.server.answer(delivery)
        delivery.status = answer.status
        self.send_response(answer.status)
        for name, value in {"Content-Length": str(len(answer.body)), **answer.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(answer.body)

    def log_message(self, format: str, *args: Any) -> None:
        """Turn off the request log."""
