import hmac
import time

import pytest

from tests.devtools.sandbox.harness import WEBHOOK_SECRET, Merchant, answer, eventually

pytestmark = pytest.mark.slow


def test_an_event_is_signed_and_shows_the_object_as_it_was(mock_shop, hook):
    mock_shop.listen(hook)
    charge = answer(mock_shop.charge())

    (delivery,) = hook.received(1)
    signature = dict(part.split("=") for part in delivery.headers["Mock-Signature"].split(","))
    signed = signature["t"].encode() + b"." + delivery.body
    assert signature["v1"] == hmac.digest(WEBHOOK_SECRET.encode(), signed, "sha256").hex()
    assert abs(int(signature["t"]) - time.time()) < 30
    event_id = delivery.event["id"]
    assert delivery.event == {"id": event_id, "type": "charge.succeeded", "data": charge}
    listed = {
        "id": event_id,
        "type": "charge.succeeded",
        "object_id": charge["id"],
        "delivered": True,
        "tries": 1,
    }
    eventually(lambda: mock_shop.events(order="pay_1") == [listed])
    assert mock_shop.events(order="pay_2") == []


def test_an_event_is_retried_until_it_is_taken(mock_shop, hook):
    hook.status = 500
    mock_shop.listen(hook)
    answer(mock_shop.charge())
    hook.received(1)
    assert not mock_shop.events()[0]["delivered"]

    hook.status = 204
    eventually(lambda: mock_shop.events()[0]["delivered"])
    assert len(hook.deliveries) == mock_shop.events()[0]["tries"] >= 2
    assert len({delivery.body for delivery in hook.deliveries}) == 1


def test_events_wait_for_the_account_to_have_a_url(mock_shop, hook):
    answer(mock_shop.charge())
    (event,) = mock_shop.events()
    answer(mock_shop.http.post(f"/_events/{event['id']}/deliver"), 409)

    mock_shop.listen(hook)
    assert hook.received(1)[0].event["id"] == event["id"]


def test_a_receiver_that_hangs_holds_up_no_other_account(mock_shop, hook):
    hook.gate.clear()
    mock_shop.listen(hook)
    for _ in range(33):
        answer(mock_shop.charge())
    other = Merchant(mock_shop.sandbox, "mock")
    other.listen(hook)

    charge = answer(other.charge())
    eventually(lambda: charge in [delivery.event["data"] for delivery in hook.deliveries], timeout=5)
    hook.gate.set()
    eventually(lambda: all(event["delivered"] for event in mock_shop.events() + other.events()))


def test_duplicate(mock_shop, hook):
    mock_shop.listen(hook)
    mock_shop.fault("webhook", "duplicate")
    answer(mock_shop.charge())

    first, second = hook.received(2)
    assert first.body == second.body


def test_early_holds_the_reply_until_the_event_is_taken(mock_shop, hook, in_background):
    hook.gate.clear()
    mock_shop.listen(hook)
    mock_shop.fault("webhook", "early")
    charging = in_background(mock_shop.charge)

    charge = hook.received(1)[0].event["data"]
    assert answer(mock_shop.get(f"/charges/{charge['id']}")) == charge
    with pytest.raises(TimeoutError):
        charging.result(timeout=0.1)
    hook.gate.set()
    assert answer(charging.result()) == charge
    assert mock_shop.events()[0]["delivered"]


def test_reorder_lets_the_next_event_pass(mock_shop, hook):
    mock_shop.listen(hook)
    mock_shop.fault("webhook", "reorder", times=2)
    charge = answer(mock_shop.charge(capture=False))
    answer(mock_shop.act(charge, "capture"))
    answer(mock_shop.refund(charge, 100))

    assert hook.types(3) == ["refund.succeeded", "charge.succeeded", "charge.authorized"]


def test_a_lost_event_is_sent_only_when_asked_for(mock_shop, hook):
    mock_shop.listen(hook)
    mock_shop.fault("webhook", "lose")
    answer(mock_shop.refund(answer(mock_shop.charge()), 100))
    eventually(lambda: mock_shop.events()[1]["delivered"])
    lost = mock_shop.events()[0]
    assert (lost["delivered"], lost["tries"]) == (False, 0)

    hook.status = 202
    assert answer(mock_shop.http.post(f"/_events/{lost['id']}/deliver")) == {"status": 202}
    assert hook.types(2) == ["refund.succeeded", "charge.succeeded"]
