"""Operators list, pause, resume and replay providers' events."""

import json

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.events.harness import (
    captured_without_webhook,
    change_account,
    command_output,
    post_event,
    provider_event,
    success_event,
    this_moment,
)
from tests.harness import eventually, picked, refusal

pytestmark = pytest.mark.slow

REPLAY = "/admin/inbound_events/replay"


def replay_range(shop, **fields):
    return answer_of(shop.admin.post(REPLAY, json={"connector_account_id": shop.account_id, **fields}))[
        "count"
    ]


def test_a_paused_account_stores_events_and_applies_them_when_resumed(any_shop, open_shop):
    payment, charge = captured_without_webhook(any_shop)
    change_account(any_shop, events_paused=True)
    other = open_shop()

    answer_of(post_event(any_shop, success_event(any_shop, charge)))
    (held,) = any_shop.inbound_events()
    answer_of(any_shop.admin.post(f"/admin/inbound_events/{held['id']}/replay"))
    answer_of(post_event(other, provider_event(other)))

    other.await_inbound()
    # Even a replay finds it paused, and puts it off again.
    eventually(lambda: any_shop.inbound_events()[0]["next_try_at"] > held["next_try_at"])
    assert any_shop.read(payment)["status"] == "authorized"
    change_account(any_shop, events_paused=False)
    any_shop.until(payment, "succeeded")


def test_no_event_is_left_held_when_resuming_races_with_arrivals(shop, in_background):
    change_account(shop, events_paused=True)

    calls = [in_background(post_event, shop, provider_event(shop)) for _ in range(12)]
    calls[0].result()
    change_account(shop, events_paused=False)

    assert [call.result().status_code for call in calls] == [200] * 12
    shop.await_inbound()
    assert len(shop.inbound_events(status="skipped")) == 12


def test_replaying_one_event_or_all_repeats_no_effect(any_shop):
    since, payment = this_moment(), any_shop.paid()
    any_shop.until(any_shop.refund(payment, 300), "succeeded")
    charge_id = payment["provider_reference"]
    any_shop.provider.act(charge_id, "refund", amount=500)
    bounced = any_shop.provider.act(charge_id, "refund", amount=700)
    any_shop.deliver_all_webhooks()
    any_shop.provider.act(bounced["id"], "fail")
    any_shop.deliver_all_webhooks()

    def effects():
        transactions = any_shop.timeline(payment, "transaction")
        return any_shop.read(payment), transactions, any_shop.get("/v1/events"), any_shop.cases(payment)

    before, events = effects(), any_shop.inbound_events()
    assert before[0]["amount_refunded"] == 800

    for event in reversed(events):
        answer_of(any_shop.admin.post(f"/admin/inbound_events/{event['id']}/replay"))
    any_shop.await_inbound()
    assert effects() == before
    assert replay_range(any_shop, since=since) == len(events)
    any_shop.await_inbound()

    assert effects() == before
    for was, now in zip(events, any_shop.inbound_events(), strict=True):
        assert now["status"] == was["status"]
        assert now["finished_at"] > was["finished_at"]
    assert (any_shop.taken(payment), any_shop.returned(payment)) == ([2000], [300, 500])


def test_replaying_applies_an_event_that_had_failed(open_shop):
    shop, since = open_shop("stripe"), this_moment()
    payment, charge = captured_without_webhook(shop)
    shop.provider.fault("look_up", "error_before", times=None)
    for body in (success_event(shop, charge), provider_event(shop)):
        answer_of(post_event(shop, body))
    shop.await_inbound()
    (failed,) = shop.inbound_events(status="failed")
    assert picked(failed, "tries", "error", "next_try_at") == (4, "server_error", None)
    shop.provider.clear_faults()

    assert replay_range(shop, since=since, status="failed") == 1

    shop.until(payment, "succeeded")
    assert picked(shop.inbound_events(payment_id=payment["id"])[0], "id", "error") == (failed["id"], None)


def test_a_range_is_one_accounts_events_within_its_times(shop, open_shop):
    other, moments = open_shop(), []
    for _ in range(3):
        moments.append(this_moment())
        for each in (shop, other):
            answer_of(post_event(each, provider_event(each)))

    assert replay_range(shop, since=moments[1], until=moments[2]) == 1
    assert replay_range(shop, since=moments[1]) == 2
    assert [each["after"]["count"] for each in shop.audit_log(shop.account_id)[1:]] == [1, 2]
    backwards = {"connector_account_id": shop.account_id, "since": moments[2], "until": moments[1]}
    assert refusal(shop.admin.post(REPLAY, json=backwards)) == (422, "invalid_field", "until")
    assert shop.api.post(REPLAY, json=backwards).status_code == 401


def test_the_command_line_pauses_lists_resumes_and_replays(stack, shop):
    account, since = (shop.merchant_id, shop.account_id), this_moment()

    assert json.loads(command_output(stack, "accounts", "pause-events", *account))["events_paused"]
    answer_of(post_event(shop, provider_event(shop, "odd\x1b[2J")))
    _, row = command_output(stack, "inbound", "list", f"--account={shop.account_id}").splitlines()
    event_id, kind, status = row.split()[:3]
    assert (kind, status) == ("odd?[2J", "received")

    command_output(stack, "accounts", "resume-events", *account)
    shop.await_inbound()

    assert json.loads(command_output(stack, "inbound", "replay", event_id))["status"] == "received"
    replayed = command_output(stack, "inbound", "replay-range", shop.account_id, f"--since={since}")
    assert json.loads(replayed) == {"count": 1}
