"""The outbox itself, on two workers. Its relay pauses for an hour, so it hides no start that was missed."""

import sys
import threading
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError
from temporalio.client import Client
from temporalio.testing import ActivityEnvironment

from activities.events import OutboxActivities
from paykeel.db.audit import Actor
from paykeel.devtools.embedded.receiver import Answer, Receiver
from paykeel.devtools.embedded.shop import answer_of, every_item
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from paykeel.events.webhook_deliveries import send_test_event
from paykeel.operations import relay
from paykeel.outbox_handlers.webhooks import WebhookHandler
from paykeel.runtime.schedule_manager import RELAY_ID
from paykeel.runtime.settings import DAY, HOUR
from paykeel.wiring import open_database
from tests.events.harness import errors_of
from tests.harness import PATIENCE, eventually, picked, refusal, workflow_status

pytestmark = pytest.mark.slow

SETTINGS = {
    "relay_interval": HOUR,
    "relay_grace": 0.001,
    "keeper_interval": 0.5,
    "webhook_retry_schedule": "1000,2000",
    "webhook_timeout": 60,
}


@pytest.fixture(scope="module")
def recorder_server():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture(scope="module")
def chosen_stack(recorder_server):
    launcher = (
        sys.executable,
        "-P",
        str(Path(__file__).with_name("handler_launcher.py")),
        recorder_server.url,
    )
    layout = Layout(workers=("worker", "worker2"), settings=SETTINGS, launcher=launcher)
    with throwaway_stack(layout) as stack:
        yield stack


@pytest.fixture
def recorder(recorder_server):
    yield recorder_server
    recorder_server.answer = lambda delivery: Answer()


async def with_database(stack, handler, use):
    """Starts no workflow, like a process that dies right after each commit."""

    database = open_database(stack.settings, handlers=[handler])
    try:
        return await use(database)
    finally:
        await database.close()


async def commit_without_starting(stack, endpoint, count):
    async def commit(database):
        async with database.transaction(Actor("operator:test")) as unit:
            entries = []
            for _ in range(count):
                entries.append(await send_test_event(unit, endpoint.id))
                await unit.session.flush()
        return [entry.id for entry in entries]

    return await with_database(stack, WebhookHandler(stack.settings), commit)


def wait_after(delivery):
    last_try = delivery["tries"][-1]
    waited = datetime.fromisoformat(delivery["next_try_at"]) - datetime.fromisoformat(last_try["started_at"])
    return waited.total_seconds() - last_try["duration_ms"] / 1000


def recorder_entries(shop, payment):
    return every_item(shop.admin, "/admin/outbox", target="recorder", aggregate_id=payment["id"])[::-1]


def await_entries(shop, payment, *wanted):
    def probe():
        entries = recorder_entries(shop, payment)
        assert ["waiting" if each["waiting"] else each["status"] for each in entries] == list(wanted)
        return entries

    return eventually(probe)


def calls_about(recorder, payment):
    return [each for each in recorder.deliveries if each.path == f"/{payment['id']}"]


def test_an_entry_is_a_workflow_that_starts_without_the_relay(stack, shop, endpoint):
    shop.paid()

    (delivery,) = endpoint.until_all("completed", 1)

    eventually(lambda: workflow_status(stack, delivery["id"]) == "COMPLETED")


async def test_the_relay_drains_more_than_a_batch_of_lost_starts_without_a_pause(stack, endpoint):
    count = relay.BATCH + 5
    await commit_without_starting(stack, endpoint, count)

    # A worker replaces it, and the new one looks for work before its first pause.
    temporal = await Client.connect(stack.info.temporal_address)
    await temporal.get_workflow_handle(RELAY_ID).terminate()

    eventually(lambda: len(endpoint.received) >= count)
    endpoint.until_all("completed", count)
    assert len(endpoint.received) == len(endpoint.receiver.accepted_events()) == count


def test_waits_are_jittered_and_a_requeue_cuts_one_short(shop, endpoint):
    endpoint.answers(500)
    for _ in range(8):
        endpoint.send_test()

    deliveries = endpoint.until_all("failed", 8)

    waits = [wait_after(each) for each in deliveries]
    assert 900 <= min(waits) < max(waits) - 15 < 1100
    endpoint.answers(200)
    answer_of(shop.admin.post(f"/admin/outbox/{deliveries[0]['id']}/requeue"))
    assert errors_of(endpoint.until(deliveries[0], "completed")) == ["http_500", None]


@pytest.mark.parametrize(("asked", "wait"), [("0", 1000), ("5000", 5000), ("9" * 40, DAY)])
def test_retry_after_lengthens_a_wait_up_to_a_day_and_never_shortens_it(endpoint, asked, wait):
    endpoint.answers(Answer(503, {"Retry-After": asked}))

    assert wait_after(endpoint.until(endpoint.send_test(), "failed")) == pytest.approx(wait, abs=110)


def test_a_hanging_endpoint_is_capped_and_delays_no_other_and_no_payment(stack, shop, open_endpoint):
    def waiting():
        entries = every_item(shop.admin, "/admin/outbox", merchant_id=shop.merchant_id)
        return sum(each["waiting"] for each in entries)

    cap = stack.settings.webhook_concurrency
    hanging, healthy = open_endpoint(shop), open_endpoint(shop)
    hanging.answers(hanging.hang)
    for _ in range(cap + 5):
        hanging.send_test()
    eventually(lambda: (len(hanging.received), waiting()) == (cap, 5))

    payment = shop.paid()

    healthy.until_all("completed", 1)
    assert shop.taken(payment) == [2000]
    eventually(lambda: waiting() == 6)
    assert [each.status for each in hanging.received] == [None] * cap

    hanging.released.set()

    assert [errors_of(each) for each in hanging.until_all("completed", cap + 6)] == [[None]] * (cap + 6)
    assert len(hanging.received) == cap + 6


async def test_a_database_outage_during_an_attempt_is_not_held_against_the_endpoint(stack, endpoint):
    class CutOff(WebhookHandler):
        async def handle(self, database, job):
            raise OperationalError(None, None, OSError())

    async def deliver_with(handler):
        activity = ActivityEnvironment()
        activity.info = replace(activity.info, workflow_id=entry_id)
        return await with_database(
            stack, handler, lambda db: activity.run(OutboxActivities(db).deliver, entry_id)
        )

    (entry_id,) = await commit_without_starting(stack, endpoint, 1)

    with pytest.raises(OperationalError):
        await deliver_with(CutOff(stack.settings))

    assert endpoint.read()["failing_since"] is None
    assert (await deliver_with(WebhookHandler(stack.settings))).status == "completed"
    assert errors_of(endpoint.deliveries()[0]) == ["interrupted", None]


def test_a_stateful_handler_gets_one_aggregates_entries_singly_and_in_order(shop, recorder, in_background):
    released, running, overlaps = threading.Event(), set(), []

    def hold_the_first_and_refuse_the_second_once(delivery):
        if delivery.path in running:
            overlaps.append(delivery)
        running.add(delivery.path)
        if delivery.event["type"] == "payment.authorized":
            released.wait(PATIENCE)
        running.discard(delivery.path)
        return Answer(500 if len(calls_about(recorder, payment)) == 2 else 200)

    payment = shop.pay(capture_method="manual", confirm=False)
    recorder.answer = hold_the_first_and_refuse_the_second_once
    shop.act_on(payment, "confirm")
    shop.until(payment, "authorized")
    shop.act_on(payment, "capture")
    shop.until(payment, "succeeded")
    for refund in [in_background(shop.refund, payment, 100) for _ in range(3)]:
        shop.until(refund.result(), "succeeded")
    await_entries(shop, payment, "processing", *["waiting"] * 4)
    await_entries(shop, shop.paid(), "completed")

    released.set()

    await_entries(shop, payment, *["completed"] * 5)
    first, second, *rest = (event["id"] for event in shop.timeline(payment, "event"))
    assert [each.event["id"] for each in calls_about(recorder, payment)] == [first, second, second, *rest]
    assert overlaps == []


@pytest.mark.parametrize(("remedy", "last_error"), [("requeue", None), ("discard", "discarded")])
def test_a_dead_letter_holds_back_its_aggregate_until_an_operator_acts(shop, recorder, remedy, last_error):
    recorder.answer = lambda delivery: Answer(500)
    payment = shop.paid()
    shop.until(shop.refund(payment), "succeeded")
    dead, behind = await_entries(shop, payment, "dead_letter", "waiting")
    assert errors_of(dead) == ["refused"] * 2
    recorder.answer = lambda delivery: Answer()
    answer_of(shop.admin.post(f"/admin/outbox/{behind['id']}/requeue"))
    await_entries(shop, payment, "dead_letter", "waiting")

    answer_of(shop.admin.post(f"/admin/outbox/{dead['id']}/{remedy}"))

    first, _ = await_entries(shop, payment, "completed", "completed")
    assert picked(first, "id", "last_error") == (dead["id"], last_error)
    taken = [each.event["type"] for each in calls_about(recorder, payment) if each.status == 200]
    assert taken == ["payment.succeeded"] * (remedy == "requeue") + ["refund.succeeded"]
    again = shop.admin.post(f"/admin/outbox/{dead['id']}/requeue")
    assert refusal(again) == (409, "wrong_status", "status")
    assert shop.get("/v1/webhook_deliveries")["data"] == []
    assert shop.api.get(f"/v1/webhook_deliveries/{dead['id']}").status_code == 404
