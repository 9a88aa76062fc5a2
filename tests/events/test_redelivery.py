"""Sending again: one delivery, all that failed since a time, or an operator's dead letters."""

import json

import pytest

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.events.harness import command_output, errors_of, run_command, this_moment
from tests.harness import eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow


def dead_letter(endpoint):
    """By the quickest way, which leaves the endpoint active and answering 200."""
    endpoint.answers(410, 200)
    delivery = endpoint.until(endpoint.send_test(), "dead_letter")
    endpoint.change(active=True)
    return delivery


def test_a_redelivery_has_the_same_id_and_bytes(shop, endpoint):
    delivery = endpoint.until(endpoint.send_test(), "completed")

    shop.post(f"/v1/webhook_deliveries/{delivery['id']}/redeliver")

    assert errors_of(endpoint.until(delivery, "completed")) == [None, None]
    first, again = endpoint.received
    assert (first.headers["webhook-id"], first.body) == (again.headers["webhook-id"], again.body)
    assert [each["id"] for each in endpoint.deliveries(event_id=first.event["id"])] == [delivery["id"]]


def test_a_redelivery_that_had_used_up_its_retries_gets_new_ones(stack, shop, endpoint):
    delivery = dead_letter(endpoint)
    sql(stack, "UPDATE integration.outbox SET failures = max_failures WHERE id = %s", key_of(delivery["id"]))
    endpoint.answers(500, 200)

    shop.post(f"/v1/webhook_deliveries/{delivery['id']}/redeliver")

    assert errors_of(endpoint.until(delivery, "completed")) == ["http_410", "http_500", None]


def test_redelivery_is_refused_during_an_attempt_and_for_a_disabled_endpoint(shop, endpoint):
    endpoint.answers(endpoint.hang)
    delivery = endpoint.until(endpoint.send_test(), "processing")
    path = f"/v1/webhook_deliveries/{delivery['id']}/redeliver"

    assert refusal(shop.api.post(path)) == (409, "wrong_status", "status")
    endpoint.change(active=False)
    assert refusal(shop.api.post(path)) == (409, "endpoint_disabled", "active")


def test_recovery_sends_what_failed_or_was_missed_since_a_time_and_nothing_else(shop, open_endpoint):
    endpoint = open_endpoint(shop, event_types=["payment.succeeded", "webhook_endpoint.*"])
    too_old = dead_letter(endpoint)
    since = this_moment()
    endpoint.until(endpoint.send_test(), "completed")
    failed = dead_letter(endpoint)
    endpoint.change(active=False)
    missed = shop.paid()
    shop.until(shop.pay("declined"), "failed")
    endpoint.change(active=True)
    endpoint.received.clear()

    assert shop.post(f"{endpoint.path}/recover", since=since) == {"count": 2, "has_more": False}

    eventually(lambda: len(endpoint.deliveries(status="completed")) == 3)
    received = {each.event["type"]: each.event for each in endpoint.received}
    assert len(endpoint.received) == 2
    assert received["webhook_endpoint.test"]["id"] == failed["event_id"]
    assert received["payment.succeeded"]["data"]["id"] == missed["id"]
    assert [each["id"] for each in endpoint.deliveries(status="dead_letter")] == [too_old["id"]]
    assert shop.post(f"{endpoint.path}/recover", since=since)["count"] == 0


def test_recovering_more_than_fit_at_once_and_twice_at_once_sends_each_once(
    stack, shop, endpoint, in_background
):
    count = stack.settings.webhook_concurrency + 2
    endpoint.change(active=False)
    for _ in range(count):
        shop.act_on(shop.post("/v1/payments", amount=100, currency="USD"), "cancel")
    endpoint.change(active=True)

    since = "0001-01-02T00:00:00+14:00"
    calls = [in_background(shop.post, f"{endpoint.path}/recover", since=since) for _ in range(2)]

    assert sorted(call.result()["count"] for call in calls) == [0, count]
    endpoint.until_all("completed", count)
    assert len(endpoint.received) == count


def test_an_operator_lists_and_requeues_dead_letters(shop, endpoint):
    endpoint.until(endpoint.send_test(), "completed")
    delivery = dead_letter(endpoint)

    (entry,) = every_item(shop.admin, "/admin/outbox", merchant_id=shop.merchant_id, status="dead_letter")
    assert picked(entry, "id", "target", "last_error") == (delivery["id"], "webhook", "http_410")
    assert shop.api.post(f"/admin/outbox/{entry['id']}/requeue").status_code == 401
    answer_of(shop.admin.post(f"/admin/outbox/{entry['id']}/requeue"))

    assert errors_of(endpoint.until(delivery, "completed")) == ["http_410", None]
    assert [each["action"] for each in shop.audit_log(entry["id"])] == ["outbox_entry.requeued"]


def test_the_command_line_lists_and_requeues_dead_letters(stack, shop, endpoint):
    delivery = dead_letter(endpoint)

    table = command_output(stack, "outbox", "list", "--status=dead_letter", f"--merchant={shop.merchant_id}")
    _, row = table.splitlines()
    assert row.split()[:5] == [delivery["id"], "webhook", endpoint.id, "dead_letter", "http_410"]
    assert json.loads(command_output(stack, "outbox", "requeue", delivery["id"]))["status"] == "pending"

    endpoint.until(delivery, "completed")
    refused = run_command(stack, "outbox", "discard", delivery["id"])
    assert refused.returncode == 1
    assert "Only a dead letter can be discarded" in refused.stderr
