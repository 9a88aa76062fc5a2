"""Measures default settings with a slow provider, at half load, at five times capacity, and idle."""

import time
from collections import Counter
from contextlib import closing

import psycopg

from benchmarks.measuring import Figure, Gauge, Outcome, Steal
from benchmarks.paying import Payer, await_quiet, others_cpu_seconds
from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

COUNT, AT_ONCE = 500, 50
SLOW_PROVIDER = 1
HALF_LOAD_SECONDS = 30
OVERLOAD, OVERLOAD_SECONDS = 5, 60
IDLE_SECONDS = 30

_PATIENCE = 600
_STATUSES = "SELECT status::text, count(*) FROM payments GROUP BY 1"


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        payer = Payer(f"{stack.info.api_url}/v1/payments", shop.api_key)
        shop.provider.fault("webhook", "lose", times=None)
        payer.closed_loop(AT_ONCE, 4).times()
        idle = _idle_percent()
        capacity = _settled_per_second(stack, shop, payer)

        shop.provider.fault("charge", "delay_after", seconds=SLOW_PROVIDER, times=None)
        slow_share = _settled_per_second(stack, shop, payer) / capacity
        steal = Steal()
        overhead = [each - SLOW_PROVIDER for each in payer.open_loop(capacity / 2, HALF_LOAD_SECONDS).times()]
        conditions = {"capacity_per_second": round(capacity, 1), "half_load_steal_percent": steal.percent}
        shop.provider.clear_faults()

        shop.provider.fault("webhook", "lose", times=None)
        overloaded = _overload(stack, shop, payer, OVERLOAD * capacity)
    gauges = [Gauge("slow_provider_share", round(slow_share, 2), None, 0.8), Gauge("idle_percent", idle, 5)]
    figures = [Figure.of("overhead_at_half_load", overhead, 150)]
    return Outcome(conditions, figures, [*gauges, *overloaded])


def _idle_percent() -> float:
    cpu = others_cpu_seconds()
    time.sleep(IDLE_SECONDS)
    return round(100 * (others_cpu_seconds() - cpu) / IDLE_SECONDS, 1)


def _settled_per_second(stack: Stack, shop: Shop, payer: Payer) -> float:
    before, started = len(shop.provider.charges()), time.monotonic()
    payer.closed_loop(COUNT, AT_ONCE)
    seconds = _when_settled(stack, shop, before + COUNT) - started
    await_quiet()
    return COUNT / seconds


def _when_settled(stack: Stack, shop: Shop, count: int) -> float:
    with psycopg.connect(stack.info.database_url, autocommit=True) as database:
        settled = [("succeeded", count)]
        wait_for(lambda: database.execute(_STATUSES).fetchall() == settled, "the backlog", _PATIENCE)
    moment = time.monotonic()
    if len(shop.provider.charges()) != count:
        raise Failure("The provider does not have one charge for each accepted payment.")
    return moment


def _overload(stack: Stack, shop: Shop, payer: Payer, per_second: float) -> list[Gauge]:
    before = len(shop.provider.charges())
    replies = payer.open_loop(per_second, OVERLOAD_SECONDS).replies
    ended, accepted = time.monotonic(), sum(each.status is not None for each in replies)
    if any(not (each.status or (each.http_status == 503 and each.has_retry_after)) for each in replies):
        raise Failure("An answer was neither a payment nor a 503 with Retry-After.")
    recovery = _when_settled(stack, shop, before + accepted) - ended
    answers = Counter(each.status or "refused" for each in replies)
    return [
        *(Gauge(f"overload_{name}", count, None) for name, count in sorted(answers.items())),
        Gauge("overload_slowest_seconds", round(max(each.seconds for each in replies), 2), 5),
        Gauge("overload_recovery_seconds", round(recovery), None),
    ]
