"""A real sandbox process, a webhook receiver, and a merchant who talks to both."""

import json
import subprocess
import sys
import threading
import time
import uuid
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx

WEBHOOK_SECRET = "whsec_example"


def eventually(probe, timeout=10):
    deadline = time.monotonic() + timeout
    while not (result := probe()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return result


def answer(response, status=200):
    assert response.status_code == status, response.text
    return response.json()


class SandboxProcess:
    def __init__(self, directory):
        self.directory = directory
        self.log = directory / "stderr.log"
        self.start()

    def start(self):
        command = [sys.executable, "-m", "paykeel.sandbox", "--port", "0", "--data-dir", self.directory]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        with self.process.stdout:
            self.url = self.process.stdout.readline().strip()
        assert self.url, self.log.read_text()
        self.http = httpx.Client(base_url=self.url, timeout=10, trust_env=False)
        answer(self.http.get("/healthz"))

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.http.close()


@dataclass
class Delivery:
    headers: dict
    body: bytes

    @property
    def event(self):
        return json.loads(self.body)


class Receiver(ThreadingHTTPServer):
    """Answers `status`, once `gate` is open."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), ReceiverHandler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.status = 200
        self.deliveries = []
        self.gate = threading.Event()
        self.gate.set()
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def received(self, count):
        eventually(lambda: len(self.deliveries) >= count)
        return list(self.deliveries)

    def types(self, count):
        return [delivery.event["type"] for delivery in self.received(count)]

    def close(self):
        self.gate.set()
        self.shutdown()
        self.server_close()


class ReceiverHandler(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.deliveries.append(Delivery(dict(self.headers), body))
        self.server.gate.wait(10)
        self.send_response(status)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *arguments):
        pass


class Merchant:
    """One fresh account, and the control API limited to it."""

    def __init__(self, sandbox, connector):
        self.sandbox = sandbox
        self.connector = connector
        self.api_key = f"sk_test_{uuid.uuid4().hex}"

    @property
    def http(self):
        return self.sandbox.http

    def get(self, path, **query):
        return self.http.get(f"/{self.connector}{path}", params=query, headers=self._headers())

    def post(self, path, body=None, key=None, **options):
        encoded = {"json" if self.connector == "mock" else "data": body or {}}
        return self.http.post(f"/{self.connector}{path}", headers=self._headers(key), **encoded, **options)

    def charge(self, scenario="ok", key=None, timeout=10, **changes):
        body = {"reference": "txn_1", "order": "pay_1", "amount": 2000, "currency": "USD", "capture": True}
        return self.post("/charges", {**body, "token": f"tok_{scenario}", **changes}, key, timeout=timeout)

    def refund(self, charge, amount, key=None):
        return self.post("/refunds", {"reference": "txn_2", "charge": charge["id"], "amount": amount}, key)

    def configure(self, **settings):
        account = {"connector": self.connector, "api_key": self.api_key}
        return answer(self.http.put("/_accounts", json={**account, **settings}))

    def listen(self, receiver):
        self.configure(webhook_url=receiver.url, webhook_secret=WEBHOOK_SECRET)

    def token(self, scenario):
        asked = {"connector": self.connector, "scenario": scenario}
        return answer(self.http.post("/_tokens", json=asked), 201)["token"]

    def fault(self, operation, fault, **settings):
        asked = {"api_key": self.api_key, "operation": operation, "fault": fault, **settings}
        answer(self.http.post("/_faults", json=asked), 201)

    def clear_faults(self):
        answer(self.http.delete("/_faults", params={"api_key": self.api_key}))

    def act(self, subject, action, **body):
        kind = "refunds" if subject["id"].startswith("re_") else "charges"
        return self.http.post(f"/_{kind}/{subject['id']}/{action}", json=body or None)

    def charges(self, **filters):
        return self._inspect("/_books", filters)["charges"]

    def refunds(self, **filters):
        return self._inspect("/_books", filters)["refunds"]

    def statuses(self):
        return [charge["status"] for charge in self.charges()]

    def requests(self, **filters):
        return self._inspect("/_requests", filters)["data"]

    def events(self, **filters):
        return self._inspect("/_events", filters)["data"]

    def event_types(self):
        return [event["type"] for event in self.events()]

    def _inspect(self, path, filters):
        return answer(self.http.get(path, params={"api_key": self.api_key, **filters}))

    def _headers(self, key=None):
        return {"Authorization": f"Bearer {self.api_key}", **({"Idempotency-Key": key} if key else {})}
