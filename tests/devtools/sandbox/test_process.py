import sqlite3
from contextlib import closing

import httpx
import pytest

from tests.devtools.sandbox.harness import Merchant, answer, eventually

pytestmark = pytest.mark.slow


def test_everything_survives_kill_9(own_sandbox, hook, in_background):
    shop = Merchant(own_sandbox, "mock")
    hook.status = 503
    shop.listen(hook)
    token = shop.token("ok")
    paid = answer(shop.charge(key="k", token=token))
    refund = answer(shop.refund(paid, 100))
    shop.fault("webhook", "reorder")
    answer(shop.charge("late_success", order="late"))
    slow = in_background(shop.charge, "slow", key="s", order="slow")
    eventually(lambda: len(shop.requests()) == 4)

    own_sandbox.kill()
    assert isinstance(slow.exception(), httpx.TransportError)
    hook.status = 200
    own_sandbox.start()

    assert len(shop.requests()) == 4
    assert answer(shop.charge(key="k", token=token)) == paid
    assert answer(shop.get(f"/refunds/{refund['id']}")) == refund
    eventually(lambda: shop.statuses() == ["succeeded"] * 3)
    assert answer(shop.charge("slow", key="s", order="slow"))["id"] == shop.charges(order="slow")[0]["id"]
    eventually(lambda: [event["delivered"] for event in shop.events()] == [True] * 5)
    assert answer(shop.charge(token=token))["status"] == "succeeded"


def test_sigterm_does_not_wait_for_hung_requests(own_sandbox, hook, in_background):
    shop = Merchant(own_sandbox, "mock")
    hook.gate.clear()
    shop.listen(hook)
    shop.fault("charge", "delay_after", seconds=60)
    hung = [in_background(shop.charge)]
    hook.received(1)
    hung += [in_background(shop.charge, scenario) for scenario in ("never_answers", "slow")]
    eventually(lambda: len(shop.requests()) == 3)

    own_sandbox.process.terminate()

    assert own_sandbox.process.wait(timeout=30) == 0
    for request in hung:
        with pytest.raises(httpx.TransportError):
            request.result()


def test_stripe_forgets_a_key_after_a_day(stripe_shop):
    asked = {"amount": 2000, "currency": "usd", "payment_method": "pm_card_visa", "confirm": "true"}
    answer(stripe_shop.post("/v1/payment_intents", asked, key="a-day-old"))
    with closing(sqlite3.connect(stripe_shop.sandbox.directory / "sandbox.sqlite3")) as books, books:
        books.execute("UPDATE idempotency_keys SET created = created - 86400 WHERE id LIKE '% a-day-old'")

    answer(stripe_shop.post("/v1/payment_intents", asked, key="a-day-old"))

    assert stripe_shop.statuses() == ["succeeded", "succeeded"]
