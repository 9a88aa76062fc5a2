"""The demo's scenarios. Each returns what must be true of its payment afterwards."""

import signal
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Stack
from paykeel.devtools.embedded.waiting import wait_for


@dataclass(frozen=True)
class Expected:
    payment_id: str
    status: str
    captured: int
    refunded: int
    events: tuple[str, ...]


Story = Callable[[Stack, Shop], Expected]


def payment(stack: Stack, shop: Shop) -> Expected:
    paid = shop.pay("ok", amount=1999)
    return Expected(paid["id"], "succeeded", 1999, 0, ("payment.succeeded",))


def decline(stack: Stack, shop: Shop) -> Expected:
    declined = shop.pay("insufficient_funds", amount=4200)
    return Expected(declined["id"], "failed", 0, 0, ("payment.failed",))


def partial_refund(stack: Stack, shop: Shop) -> Expected:
    payment_id = shop.pay("ok", amount=5000)["id"]
    wait_for(lambda: shop.get(f"/v1/payments/{payment_id}")["status"] == "succeeded", "the payment", 30)
    shop.post("/v1/refunds", payment_id=payment_id, amount=1500)
    return Expected(payment_id, "succeeded", 5000, 1500, ("payment.succeeded", "refund.succeeded"))


def lost_reply(stack: Stack, shop: Shop) -> Expected:
    provider = shop.provider
    wait_for(lambda: all(event["delivered"] for event in provider.events()), "earlier webhooks", 30)
    charged_before = len(provider.charges())
    provider.fault("charge", "delay_after")
    provider.fault("webhook", "lose")
    with ThreadPoolExecutor(1) as buyer:
        paying = buyer.submit(shop.pay, "ok", amount=7500)
        wait_for(lambda: len(provider.charges()) > charged_before, "the provider to charge", 30)
        stack.processes.send("worker", signal.SIGKILL)
        return Expected(paying.result()["id"], "succeeded", 7500, 0, ("payment.succeeded",))


STORIES: dict[str, Story] = {
    "A payment": payment,
    "A decline": decline,
    "A partial refund": partial_refund,
    "A charge whose reply and webhook are lost, while the worker is killed": lost_reply,
}
