"""Measures how soon payments finish after the only worker is killed in the middle of their charges."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime

from benchmarks.measuring import Figure, Outcome
from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

KILLS = 3
IN_FLIGHT = 20
LIMIT_MS = 15_000

_PATIENCE = 90


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack:
        seconds = [each for _ in range(KILLS) for each in _kill_mid_charge(stack)]
    return Outcome(
        {"kills": KILLS, "in_flight": IN_FLIGHT}, [Figure.of("settled_after_kill", seconds, LIMIT_MS)]
    )


def _kill_mid_charge(stack: Stack) -> list[float]:
    with closing(Shop(stack, "mock", idempotency=False)) as shop, ThreadPoolExecutor(IN_FLIGHT) as buyers:
        shop.provider.fault("webhook", "lose", times=None)
        shop.provider.fault("charge", "delay_after", times=None)
        paying = [buyers.submit(shop.pay) for _ in range(IN_FLIGHT)]
        wait_for(lambda: len(shop.provider.charges()) == IN_FLIGHT, "the charges", _PATIENCE)
        stack.processes.send("worker", signal.SIGKILL)
        killed_at = time.time()
        for each in paying:
            each.result()

        def settled() -> list[str] | None:
            payments = shop.get("/v1/payments", status="succeeded", limit="100")["data"]
            return [each["finalized_at"] for each in payments] if len(payments) == IN_FLIGHT else None

        moments = wait_for(settled, "the payments to settle", _PATIENCE, interval=0.5)
        if len(shop.provider.charges()) != IN_FLIGHT:
            raise Failure("A payment was charged twice.")
        shop.provider.clear_faults()
    return [datetime.fromisoformat(moment).timestamp() - killed_at for moment in moments]
