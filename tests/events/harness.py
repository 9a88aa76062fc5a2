"""A merchant's endpoint, a provider's signature and an operator's shell, for the tests of events."""

import hmac
import json
import os
import secrets
import socketserver
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from datetime import UTC, datetime

from paykeel.devtools.embedded.ports import HOST
from paykeel.devtools.embedded.receiver import Answer
from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.harness import PATIENCE, eventually

SUCCESS_TYPES = {"mock": "charge.succeeded", "stripe": "payment_intent.succeeded"}


def this_moment():
    return datetime.now(UTC).isoformat()


class Endpoint:
    def __init__(self, shop, receiver, **fields):
        self.shop, self.receiver = shop, receiver
        self.created = shop.post("/v1/webhook_endpoints", **{"url": receiver.url, **fields})
        self.id, self.secret = self.created["id"], self.created["secret"]
        self.path = f"/v1/webhook_endpoints/{self.id}"
        self.released = threading.Event()

    @property
    def received(self):
        return self.receiver.deliveries

    def answers(self, *answers):
        """In turn, and the last from then on. Each is a status, an `Answer`, or a function that gives one."""
        script = list(answers)

        def answer(delivery):
            step = script.pop(0) if len(script) > 1 else script[0]
            step = step() if callable(step) else step
            return Answer(step) if isinstance(step, int) else step

        self.receiver.answer = answer

    def hang(self, then=200):
        """An answer that comes only once `released` is set."""
        self.released.wait(PATIENCE)
        return then

    def read(self):
        return self.shop.get(self.path)

    def change(self, **fields):
        return answer_of(self.shop.api.patch(self.path, json=fields))

    def send_test(self):
        return self.shop.post(f"{self.path}/test")

    def deliveries(self, **filters):
        return every_item(self.shop.api, "/v1/webhook_deliveries", endpoint_id=self.id, **filters)[::-1]

    def until(self, delivery, status):
        def probe():
            now = self.shop.get(f"/v1/webhook_deliveries/{delivery['id']}")
            assert now["status"] == status
            return now

        return eventually(probe)

    def until_all(self, status, count):
        def probe():
            deliveries = self.deliveries()
            assert [each["status"] for each in deliveries] == [status] * count
            return deliveries

        return eventually(probe)

    def close(self):
        self.shop.api.delete(self.path)
        self.released.set()


def errors_of(delivery):
    return [each["error"] for each in delivery["tries"]]


@contextmanager
def raw_server(opening, drip=b""):
    """Sends `opening`, and then `drip` again and again until the client leaves. Yields its URL."""
    closed = threading.Event()

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                self.request.recv(65536)
                self.request.sendall(opening)
                while drip and not closed.wait(0.02):
                    self.request.sendall(drip)
                self.request.shutdown(1)
                while self.request.recv(65536):
                    pass

    with socketserver.ThreadingTCPServer((HOST, 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_address[1]}/"
        finally:
            closed.set()
            server.shutdown()


def provider_event(shop, kind="something.new", subject=None, **envelope):
    subject = subject or {}
    data = {"object": subject} if shop.provider.connector == "stripe" else subject
    return json.dumps({"id": f"evt_{secrets.token_hex(8)}", "type": kind, "data": data, **envelope}).encode()


def success_event(shop, charge, **envelope):
    return provider_event(shop, SUCCESS_TYPES[shop.provider.connector], charge, **envelope)


def signature(shop, body, *, secret=None, age=0):
    secret = secret or shop.provider.account.keys["webhook_secret"]
    timestamp = int(time.time()) - age
    digest = hmac.digest(secret.encode(), f"{timestamp}.".encode() + body, "sha256").hex()
    return {f"{shop.provider.connector}-signature": f"t={timestamp},v1={digest}"}


def post_event(shop, body, *, url=None, headers=None, **signing):
    signed = signature(shop, body, **signing) | (headers or {})
    return shop.provider.http.post(url or shop.webhook_url, content=body, headers=signed)


def captured_without_webhook(shop):
    """An authorized payment, and its charge, which the provider has captured without telling Paykeel."""
    shop.lose_webhooks()
    payment = shop.authorized()
    return payment, shop.provider.act(payment["provider_reference"], "capture")


def change_account(shop, **fields):
    return answer_of(shop.admin.patch(shop.account_path, json=fields))


def run_command(stack, *words):
    access = {"PAYKEEL_API_URL": stack.info.api_url, "PAYKEEL_ADMIN_KEY": stack.info.admin_key}
    command = [sys.executable, "-m", "paykeel", *words]
    return subprocess.run(command, env=os.environ | access, capture_output=True, text=True, timeout=PATIENCE)


def command_output(stack, *words):
    done = run_command(stack, *words)
    assert done.returncode == 0, done.stderr
    return done.stdout
