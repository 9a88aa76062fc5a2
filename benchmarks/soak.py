"""Checks that memory stays flat under a steady load, with inbound and outbound webhooks."""

from contextlib import closing

import psutil

from benchmarks.measuring import Gauge, Outcome
from benchmarks.paying import Payer
from paykeel.devtools.embedded.receiver import Receiver
from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from paykeel.domain.errors import Failure

MINUTES, WARM_MINUTES = 10, 3
PER_SECOND = 2
LIMIT_MB = 300
GROWTH_LIMIT = 1.05


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, Receiver() as receiver, closing(Shop(stack, "mock")) as shop:
        shop.post("/v1/webhook_endpoints", url=receiver.url)
        payer = Payer(f"{stack.info.api_url}/v1/payments", shop.api_key)
        sizes: dict[str, list[float]] = {"api": [], "worker": []}
        for _ in range(MINUTES):
            if not all(each.status for each in payer.open_loop(PER_SECOND, 60).replies):
                raise Failure("A payment was refused.")
            for name, megabytes in sizes.items():
                resident = psutil.Process(stack.processes.pid(name)).memory_info().rss
                megabytes.append(round(resident / 2**20, 1))
    gauges = []
    for name, megabytes in sizes.items():
        warm = megabytes[WARM_MINUTES - 1]
        gauges += [
            Gauge(f"{name}_mb_when_warm", warm, LIMIT_MB),
            Gauge(f"{name}_mb_at_most", max(megabytes), min(LIMIT_MB, GROWTH_LIMIT * warm)),
        ]
    return Outcome({"minutes": MINUTES, "per_second": PER_SECOND}, [], gauges)
