"""Times a new buyer's whole checkout, with simulated provider latency."""

import secrets
import time
from contextlib import closing
from dataclasses import dataclass

from benchmarks.measuring import Figure, Outcome, open_loop
from paykeel.devtools.embedded.shop import BUYER, Shop
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for

TOKENIZING, OTHER_CALLS = 0.8, 0.2
WARM_UP, SAMPLES, PER_SECOND = 3, 20, 1

_PATIENCE = 120


@dataclass(frozen=True)
class _Purchase:
    connector: str
    method: str
    has_token: bool
    limit_ms: int


_PURCHASES = {
    "pagarme_pix": _Purchase("pagarme", "pix", has_token=False, limit_ms=2000),
    "pagarme_card": _Purchase("pagarme", "card", has_token=True, limit_ms=3000),
    "stripe_intent": _Purchase("stripe", "card", has_token=False, limit_ms=1000),
    "appmax_card": _Purchase("appmax", "card", has_token=True, limit_ms=4000),
}


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack:
        figures = [Figure.of(name, _times(stack, each), each.limit_ms) for name, each in _PURCHASES.items()]
    return Outcome({"per_second": PER_SECOND}, figures)


def _times(stack: Stack, purchase: _Purchase) -> list[float]:
    with closing(Shop(stack, purchase.connector)) as shop:
        for operation in ("auth", "prepare", "charge", "look_up"):
            shop.provider.fault(operation, "delay_after", seconds=OTHER_CALLS, times=None)

        def buy(number: int) -> None:
            method = {"type": purchase.method}
            if purchase.has_token:
                time.sleep(TOKENIZING)
                method["token"] = shop.provider.token()
            made = shop.post(
                "/v1/checkouts",
                amount=2000,
                currency="BRL",
                buyer={"email": f"{secrets.token_hex(6)}@example.com", **BUYER},
                buyer_ip=f"203.0.113.{number}",
                payment_method=method,
            )
            expected = "succeeded" if purchase.has_token else "requires_action"
            if made["payment"]["status"] != expected:
                path = f"/v1/payments/{made['payment']['id']}"
                wait_for(lambda: shop.get(path)["status"] == expected, "a checkout's outcome", _PATIENCE)

        timings = open_loop(buy, range(WARM_UP + SAMPLES), PER_SECOND)
    return [each.finished_at - each.due_at for each in timings[WARM_UP:]]
