import time

import httpx
import pytest

from tests.devtools.sandbox.harness import answer, eventually

pytestmark = pytest.mark.slow


def intent_with(shop, scenario):
    asked = {"amount": 2000, "currency": "usd", "payment_method": shop.token(scenario)}
    return answer(shop.post("/v1/payment_intents", asked))


def confirm(shop, intent, **options):
    return shop.post(f"/v1/payment_intents/{intent['id']}/confirm", key="confirm", **options)


@pytest.mark.parametrize(
    ("scenario", "decline_code"),
    [("declined", "card_declined"), ("insufficient_funds", "insufficient_funds")],
)
def test_a_decline_is_a_200(mock_shop, scenario, decline_code):
    charge = answer(mock_shop.charge(token=mock_shop.token(scenario)))
    assert (charge["status"], charge["decline_code"], charge["amount_captured"]) == (
        "declined",
        decline_code,
        0,
    )


def test_a_token_belongs_to_one_connector(mock_shop, stripe_shop):
    answer(mock_shop.charge(token=stripe_shop.token("ok")), 400)


@pytest.mark.parametrize(
    ("outcome", "status", "decline_code"),
    [("pass", "succeeded", None), ("fail", "declined", "authentication_failed")],
)
def test_the_3ds_page_decides_and_sends_the_buyer_back(mock_shop, outcome, status, decline_code):
    charge = answer(mock_shop.charge("3ds", order="<b>{x}", return_url="https://shop.example/back"))
    page = mock_shop.http.get(charge["action_url"]).text
    assert f'value="{outcome}"' in page
    assert "&lt;b&gt;{x}" in page

    for clicked in (outcome, "pass"):
        sent_back = mock_shop.http.post(charge["action_url"], data={"outcome": clicked})
        assert (sent_back.status_code, sent_back.headers["Location"]) == (303, "https://shop.example/back")

    charge = answer(mock_shop.get(f"/charges/{charge['id']}"))
    assert (charge["status"], charge["decline_code"]) == (status, decline_code)


def test_slow_calls_take_effect_only_when_they_are_answered(mock_shop, stripe_shop, in_background):
    intent = intent_with(stripe_shop, "slow")
    started = time.monotonic()
    charging = in_background(mock_shop.charge, "slow", key="k")
    holding = in_background(mock_shop.charge, "slow", capture=False)
    confirming = in_background(confirm, stripe_shop, intent)
    eventually(lambda: len(mock_shop.requests()) == 2 and stripe_shop.requests(operation="charge"))

    assert answer(mock_shop.charge("slow", key="k"), 409)["error"]["code"] == "in_progress"
    assert answer(confirm(stripe_shop, intent), 409)["error"]["code"] == "idempotency_key_in_use"
    assert (mock_shop.statuses(), mock_shop.events(), stripe_shop.statuses()) == ([], [], ["open"])
    paid, held = answer(charging.result()), answer(holding.result())
    assert time.monotonic() - started >= 2
    assert paid["status"] == answer(confirming.result())["status"] == "succeeded"

    refunding = [in_background(mock_shop.refund, paid, 1500) for _ in range(2)]
    capturing = in_background(mock_shop.post, f"/charges/{held['id']}/capture", {"amount": 2000})
    eventually(lambda: len(mock_shop.requests()) == 6)

    assert (sorted(mock_shop.statuses()), mock_shop.refunds()) == (["authorized", "succeeded"], [])
    assert sorted(each.result().status_code for each in refunding) == [200, 422]
    assert answer(capturing.result())["amount_captured"] == 2000


def test_a_lost_reply_has_still_charged(mock_shop, hook):
    mock_shop.listen(hook)
    with pytest.raises(httpx.RemoteProtocolError):
        mock_shop.charge("lost_reply", key="k")

    assert hook.types(1) == ["charge.succeeded"]
    charge = answer(mock_shop.charge("lost_reply", key="k"))
    assert answer(mock_shop.get("/charges", reference="txn_1")) == {"data": [charge]}
    assert answer(mock_shop.refund(charge, 100))["status"] == "succeeded"


def test_stripe_loses_the_reply_to_confirm_not_to_create(stripe_shop):
    intent = intent_with(stripe_shop, "lost_reply")
    with pytest.raises(httpx.RemoteProtocolError):
        confirm(stripe_shop, intent)
    assert answer(confirm(stripe_shop, intent))["status"] == "succeeded"


def test_never_answers_is_silent_until_resolved(mock_shop):
    with pytest.raises(httpx.ReadTimeout):
        mock_shop.charge("never_answers", key="k", timeout=0.2)
    (charge,) = eventually(mock_shop.charges)

    assert charge["status"] == "pending"
    answer(mock_shop.charge("never_answers", key="k"), 503)
    answer(mock_shop.get("/charges", reference="txn_1"), 503)
    answer(mock_shop.get(f"/charges/{charge['id']}"), 503)
    answer(mock_shop.post(f"/charges/{charge['id']}/cancel"), 503)
    assert mock_shop.events() == []

    answer(mock_shop.act(charge, "succeed"))
    assert answer(mock_shop.charge("never_answers", key="k"))["status"] == "succeeded"
    assert answer(mock_shop.get(f"/charges/{charge['id']}"))["status"] == "succeeded"
    assert (mock_shop.statuses(), mock_shop.event_types()) == (["succeeded"], ["charge.succeeded"])


def test_a_silent_intent_that_is_declined_answers_402(stripe_shop):
    intent = intent_with(stripe_shop, "never_answers")
    with pytest.raises(httpx.ReadTimeout):
        confirm(stripe_shop, intent, timeout=0.2)
    eventually(lambda: stripe_shop.statuses() == ["pending"])
    answer(confirm(stripe_shop, intent), 503)
    answer(stripe_shop.get(f"/v1/payment_intents/{intent['id']}"), 503)

    answer(stripe_shop.act(intent, "decline"))
    assert answer(confirm(stripe_shop, intent), 402)["error"]["code"] == "card_declined"


def test_late_success_follows_a_decline(mock_shop, stripe_shop):
    assert answer(mock_shop.charge("late_success"))["status"] == "declined"
    assert answer(mock_shop.charge("late_success", capture=False))["status"] == "declined"
    intent = intent_with(stripe_shop, "late_success")
    answer(confirm(stripe_shop, intent), 402)
    answer(stripe_shop.post(f"/v1/payment_intents/{intent['id']}/cancel"))

    eventually(lambda: stripe_shop.statuses() == ["succeeded"])
    assert mock_shop.statuses() == ["succeeded", "authorized"]
    assert mock_shop.event_types()[2:] == ["charge.succeeded", "charge.authorized"]
    assert stripe_shop.event_types()[-1] == "payment_intent.succeeded"
