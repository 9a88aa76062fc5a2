"""Checks that a backlog of renewals is billed at a steady rate, in flat memory, beside live payments."""

import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass

import psutil
import psycopg
from temporalio.client import Client

from benchmarks.measuring import Figure, Gauge, Outcome, open_loop
from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure
from paykeel.domain.ids import key_of
from paykeel.runtime.schedule_manager import BILLING_SCHEDULE

WARM_UP, FEW, MANY = 50, 200, 2_000
LIVE_PER_SECOND = 1
LIVE_LIMIT_MS = 1000
LEAST_SHARE_OF_RATE = 0.7
GROWTH_LIMIT = 1.1

_PATIENCE = 1800
# Copies of one subscription, each with a customer and a card of its own, and all due now.
_COPY = """
    WITH copies AS (
        SELECT gen_random_uuid() AS customer, gen_random_uuid() AS method FROM generate_series(1, %(count)s)
    ), s AS (SELECT * FROM subscriptions WHERE id = %(id)s),
    customers AS (
        INSERT INTO customers SELECT (jsonb_populate_record(c,
            jsonb_build_object('id', customer, 'email_key', customer))).*
          FROM copies, s JOIN customers c ON c.id = s.customer_id
    ), methods AS (
        INSERT INTO payment_methods SELECT (jsonb_populate_record(m,
            jsonb_build_object('id', method, 'customer_id', customer, 'token_hash', method))).*
          FROM copies, s JOIN payment_methods m ON m.id = s.payment_method_id
    )
    INSERT INTO subscriptions SELECT (jsonb_populate_record(original, jsonb_build_object(
        'id', gen_random_uuid(), 'customer_id', customer, 'payment_method_id', method,
        'anchor', now(), 'period_end', now(), 'trial_end', now(), 'wake_at', now()))).*
      FROM copies, subscriptions original WHERE original.id = %(id)s
"""
_PAID = "SELECT count(*) FROM invoices WHERE status = 'paid'"


@dataclass(frozen=True)
class _Backlog:
    per_second: float
    peak_megabytes: float
    live_seconds: list[float]


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        own = {"customer_id": shop.customer["id"]}
        card = shop.post("/v1/payment_methods", type="card", token=shop.provider.token(), **own)
        plan = {"amount": 900, "currency": "USD", "interval": {"unit": "month"}, "trial_days": 1}
        original = shop.post("/v1/subscriptions", payment_method_id=card["id"], **own, **plan)
        _, few, many = (_bill(stack, shop, original["id"], count) for count in (WARM_UP, FEW, MANY))
        if [each["amount"] for each in shop.provider.charges()].count(900) != WARM_UP + FEW + MANY:
            raise Failure("The provider does not have one charge for each subscription.")
    gauges = [
        Gauge(f"billed_a_minute_of_{FEW}", 60 * few.per_second, None),
        Gauge(
            f"billed_a_minute_of_{MANY}",
            60 * many.per_second,
            None,
            60 * LEAST_SHARE_OF_RATE * few.per_second,
        ),
        Gauge(f"worker_mb_for_{FEW}", few.peak_megabytes, None),
        Gauge(f"worker_mb_for_{MANY}", many.peak_megabytes, GROWTH_LIMIT * few.peak_megabytes),
    ]
    live = Figure.of("live_payment", many.live_seconds, LIVE_LIMIT_MS)
    return Outcome({"subscriptions": MANY, "live_per_second": LIVE_PER_SECOND}, [live], gauges)


def _bill(stack: Stack, shop: Shop, original_id: str, count: int) -> _Backlog:
    worker, sizes, is_over = psutil.Process(stack.processes.pid("worker")), [], threading.Event()
    with (
        psycopg.connect(stack.info.database_url, autocommit=True) as database,
        ThreadPoolExecutor(1) as buyers,
    ):
        ((before,),) = database.execute(_PAID).fetchall()

        def is_all_paid() -> bool:
            sizes.append(worker.memory_info().rss)
            return bool(database.execute(_PAID).fetchall() == [(before + count,)])

        database.execute(_COPY, {"id": key_of(original_id), "count": count})
        started, live = time.monotonic(), buyers.submit(_pay_until, shop, is_over)
        try:
            asyncio.run(_trigger(stack))
            wait_for(is_all_paid, "the renewals", _PATIENCE, interval=0.25)
            seconds = time.monotonic() - started
        finally:
            is_over.set()
    return _Backlog(count / seconds, round(max(sizes) / 2**20, 1), live.result())


def _pay_until(shop: Shop, is_over: threading.Event) -> list[float]:
    def pay(_: bool) -> None:
        if shop.pay()["status"] != "succeeded":
            raise Failure("A live payment was not answered with its outcome.")

    timings = open_loop(pay, iter(is_over.is_set, True), LIVE_PER_SECOND)
    return [each.finished_at - each.due_at for each in timings]


async def _trigger(stack: Stack) -> None:
    client = await Client.connect(stack.info.temporal_address)
    await client.get_schedule_handle(BILLING_SCHEDULE).trigger()
