"""Times a provider's webhook through to the merchant's, alone and then beside an endpoint that hangs."""

import hmac
import json
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import datetime

import psycopg

from benchmarks.measuring import Figure, Outcome, open_loop
from paykeel.devtools.embedded.receiver import Answer, Delivery, Receiver
from paykeel.devtools.embedded.shop import Json, Shop, answer_of, every_item
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

PER_SECOND = 5
SAMPLES = 200
WARM_UP = 20
WAITING = 500
LIMITS_MS = {"acknowledged": 100, "applied": 500, "delivered": 500}
SLOWDOWN_LIMIT = 2

# Each attempt that times out takes an entry out of the queue for a while.
_SPARE_WAITING = 60
_PATIENCE = 180


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, Receiver() as receiver, closing(Shop(stack, "mock")) as shop:
        charges = _capture_without_webhooks(shop, WARM_UP + 2 * SAMPLES)
        shop.post("/v1/webhook_endpoints", url=receiver.url, event_types=["payment.succeeded"])
        _measure(shop, receiver, charges[:WARM_UP])
        alone = _measure(shop, receiver, charges[WARM_UP:-SAMPLES])
        with _endpoint_hanging(stack, shop):
            beside = _measure(shop, receiver, charges[-SAMPLES:])
    figures = [Figure.of(name, alone[name], limit) for name, limit in LIMITS_MS.items()]
    figures += [
        Figure.of(f"{each.name}_beside_hanging", beside[each.name], SLOWDOWN_LIMIT * each.p95_ms)
        for each in figures
    ]
    return Outcome({"per_second": PER_SECOND, "deliveries_waiting": WAITING}, figures)


def _capture_without_webhooks(shop: Shop, count: int) -> list[Json]:
    """Capture charges at the provider without telling Paykeel, so each later webhook changes a payment."""

    def one(_: int) -> Json:
        path = f"/v1/payments/{shop.pay(capture_method='manual')['id']}"
        wait_for(lambda: shop.get(path)["status"] == "authorized", "an authorization", _PATIENCE)
        return shop.provider.act(shop.get(path)["provider_reference"], "capture")

    shop.provider.fault("webhook", "lose", times=None)
    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(one, range(count)))


def _measure(shop: Shop, receiver: Receiver, charges: Sequence[Json]) -> dict[str, list[float]]:
    receiver.deliveries.clear()
    timings = open_loop(lambda charge: _send_capture_webhook(shop, charge), charges, PER_SECOND)
    wait_for(lambda: len(receiver.deliveries) >= len(charges), "every delivery", _PATIENCE)
    delivered = Counter(each.event["data"]["id"] for each in receiver.deliveries)
    if unexpected := (delivered - Counter(charge["order"] for charge in charges)).total():
        raise Failure(f"{unexpected} deliveries were repeats. Was the machine idle?")
    stored = every_item(shop.admin, "/admin/inbound_events", connector_account_id=shop.account_id)
    applied_at = {event["payment_id"]: event["finished_at"] for event in stored}
    return {
        "acknowledged": [each.finished_at - each.due_at for each in timings],
        "applied": [
            _unix_time(applied_at[charge["order"]]) - timing.due_at
            for charge, timing in zip(charges, timings, strict=True)
        ],
        "delivered": [each.arrived_at - _unix_time(each.event["timestamp"]) for each in receiver.deliveries],
    }


def _send_capture_webhook(shop: Shop, charge: Json) -> None:
    """Send the provider's webhook directly, so that the sandbox's own queue is not measured."""
    body = json.dumps({"id": f"evt_{charge['id']}", "type": "charge.succeeded", "data": charge})
    secret, timestamp = shop.provider.account.keys["webhook_secret"], int(time.time())
    digest = hmac.digest(secret.encode(), f"{timestamp}.{body}".encode(), "sha256").hex()
    headers = {"Mock-Signature": f"t={timestamp},v1={digest}"}
    answer_of(shop.provider.http.post(shop.webhook_url, content=body, headers=headers))


@contextmanager
def _endpoint_hanging(stack: Stack, shop: Shop) -> Iterator[None]:
    """Give the merchant a second endpoint that hangs, with a backlog. It gets the measured events too."""
    released = threading.Event()

    def hang(_: Delivery) -> Answer:
        released.wait(_PATIENCE)
        return Answer(500)

    def is_backed_up() -> bool:
        with psycopg.connect(stack.info.database_url) as connection:
            query = "SELECT count(*) FILTER (WHERE waiting), count(*) FILTER (WHERE status = 'pending'"
            query += " AND NOT waiting) FROM integration.outbox"
            [(waiting, starting)] = connection.execute(query)
        return bool(waiting >= WAITING and not starting)

    with Receiver() as receiver:
        receiver.answer = hang
        path = f"/v1/webhook_endpoints/{shop.post('/v1/webhook_endpoints', url=receiver.url)['id']}"
        try:
            for _ in range(WAITING + _SPARE_WAITING):
                shop.post(f"{path}/test")
            wait_for(is_backed_up, f"{WAITING} deliveries to queue", _PATIENCE, interval=0.5)
            yield
            wait_for(is_backed_up, f"{WAITING} deliveries to be still queued", _PATIENCE, interval=0.5)
        finally:
            shop.api.delete(path)
            released.set()


def _unix_time(moment: str) -> float:
    return datetime.fromisoformat(moment).timestamp()
