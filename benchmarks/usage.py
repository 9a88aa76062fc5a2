"""Compares storing usage over HTTP with a plain insert, and bills a period of few events and one of many."""

import json
import statistics
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any
from uuid import uuid4

import psutil
import psycopg

from benchmarks.measuring import Figure, Gauge, Outcome, open_loop
from paykeel.devtools.embedded.shop import Shop, answer_of
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure
from paykeel.domain.ids import key_of

BATCH, COMPARED_BATCHES, FEW, MANY = 1000, 50, 100_000, 1_000_000
PAYMENTS_PER_SECOND, PAYMENT_LIMIT_MS = 2, 1000
LEAST_SHARE_OF_RATE, SLOWDOWN_LIMIT, GROWTH_LIMIT = 0.5, 2, 1.1

_START = datetime(2027, 4, 1, tzinfo=UTC)
_PERIOD = timedelta(days=30)
_PLAIN_INSERT = """
    INSERT INTO usage_events (
        merchant_id, id, customer_id, event_name, value, occurred_at, received_at, position)
    SELECT %s, id, %s, event_name, value, timestamp, now(), 0
      FROM json_to_recordset(%s) AS batch (id text, event_name text, value numeric, timestamp timestamptz)
    ON CONFLICT DO NOTHING"""


class _Subscriber:
    """A customer who pays 1 for each event, and whose test clock stands at the end of the first period."""

    def __init__(self, shop: Shop, price_id: str) -> None:
        self.shop = shop
        self.clock_id = shop.post("/v1/test_clocks", now=_START.isoformat())["id"]
        self.id = shop.post("/v1/customers", email=f"{uuid4().hex}@example.com", test_clock_id=self.clock_id)[
            "id"
        ]
        card = shop.post("/v1/payment_methods", customer_id=self.id, type="card", token=shop.provider.token())
        own = {"customer_id": self.id, "payment_method_id": card["id"]}
        self.subscription_id = shop.post("/v1/subscriptions", price_id=price_id, **own)["id"]
        self.advance(_PERIOD - timedelta(seconds=1))

    def advance(self, since_start: timedelta) -> None:
        self.shop.post(f"/v1/test_clocks/{self.clock_id}/advance", to=(_START + since_start).isoformat())

    def batch(self, first: int, total: int) -> list[dict[str, Any]]:
        """The events of all batches are spread evenly over the period."""
        return [
            {"id": uuid4().hex, "customer_id": self.id, "event_name": "call", "value": 1}
            | {"timestamp": (_START + _PERIOD * number / total).isoformat()}
            for number in range(first, first + BATCH)
        ]

    def send(self, events: list[dict[str, Any]]) -> None:
        answer_of(self.shop.api.post("/v1/usage", json={"events": events}))

    def use(self, total: int) -> None:
        for first in range(0, total, BATCH):
            self.send(self.batch(first, total))

    def read_upcoming_invoice(self) -> None:
        self.shop.get(f"/v1/subscriptions/{self.subscription_id}/upcoming_invoice")

    def close_period(self, total: int) -> None:
        self.advance(_PERIOD + timedelta(hours=1))
        wait_for(
            lambda: total in [each["amount"] for each in self.shop.provider.charges()],
            "the charge for every event",
            60,
            interval=0.01,
        )


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        meter = shop.post("/v1/meters", name="Calls", event_name="call", aggregation="sum")
        product = shop.post("/v1/products", name="API", slug="api")
        monthly = {"amount": 1, "currency": "USD", "interval": {"unit": "month"}}
        price = shop.post("/v1/prices", product_id=product["id"], meter_id=meter["id"], **monthly)
        warm_up, compared, few, many = (_Subscriber(shop, price["id"]) for _ in range(4))
        warm_up.use(5 * BATCH)
        warm_up.close_period(5 * BATCH)
        gauges = _compare_rates(stack, shop, compared)
        few.use(FEW)
        with ThreadPoolExecutor(1) as sender:
            sending = sender.submit(many.use, MANY)
            beside = _pay_until(shop, sending)
            sending.result()
        small, large = _bill(stack, few, FEW), _bill(stack, many, MANY)
    for name, limit in (
        ("upcoming_ms", SLOWDOWN_LIMIT),
        ("close_ms", SLOWDOWN_LIMIT),
        ("worker_mb", GROWTH_LIMIT),
    ):
        gauges.append(Gauge(f"{name}_for_{FEW}", small[name], None))
        gauges.append(Gauge(f"{name}_for_{MANY}", large[name], limit * small[name]))
    return Outcome({"batch": BATCH}, [Figure.of("payment_meanwhile", beside, PAYMENT_LIMIT_MS)], gauges)


def _compare_rates(stack: Stack, shop: Shop, subscriber: _Subscriber) -> list[Gauge]:
    """The two ways take turns, so that both meet a table of the same size."""
    total, over_http, plain = COMPARED_BATCHES * BATCH, 0.0, 0.0
    with psycopg.connect(stack.info.database_url, autocommit=True) as database:

        def insert(events: list[dict[str, Any]]) -> None:
            database.execute(
                _PLAIN_INSERT, [key_of(shop.merchant_id), key_of(subscriber.id), json.dumps(events)]
            )

        for first in range(0, total, BATCH):
            over_http += _seconds(partial(subscriber.send, subscriber.batch(first, total)))
            plain += _seconds(partial(insert, subscriber.batch(first, total)))
    return [
        Gauge("plain_rows_a_second", total / plain, None),
        Gauge("events_a_second", total / over_http, None, LEAST_SHARE_OF_RATE * total / plain),
    ]


def _pay_until(shop: Shop, sending: Future[None]) -> list[float]:
    def pay(_: bool) -> None:
        if shop.pay()["status"] != "succeeded":
            raise Failure("A payment was not answered with its outcome.")

    timings = open_loop(pay, iter(sending.done, True), PAYMENTS_PER_SECOND)
    return [each.finished_at - each.due_at for each in timings]


def _bill(stack: Stack, subscriber: _Subscriber, total: int) -> dict[str, float]:
    return {
        "upcoming_ms": 1000 * statistics.median(_seconds(subscriber.read_upcoming_invoice) for _ in range(9)),
        "close_ms": 1000 * _seconds(partial(subscriber.close_period, total)),
        "worker_mb": psutil.Process(stack.processes.pid("worker")).memory_info().rss / 2**20,
    }


def _seconds(action: Callable[[], None]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started
