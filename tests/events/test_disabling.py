"""Endpoints that are gone or keep failing. On this stack one may fail for a second."""

import pytest

from tests.events.harness import errors_of
from tests.harness import eventually, key_of, picked, sql

pytestmark = pytest.mark.slow


@pytest.fixture
def chosen_stack(short_deadline_stack):
    return short_deadline_stack


@pytest.fixture
def watcher(shop, open_endpoint):
    return open_endpoint(shop, event_types=["webhook_endpoint.disabled"])


def assert_emitted(watcher, endpoint, reason):
    assert picked(endpoint.read(), "active", "disabled_reason") == (False, reason)
    watcher.until_all("completed", 1)
    (event,) = watcher.receiver.accepted_events()
    assert picked(event["data"], "id", "active", "disabled_reason") == (endpoint.id, False, reason)
    assert {each.event["type"] for each in endpoint.received} == {"webhook_endpoint.test"}


def test_410_disables_at_once_and_emits_one_event(endpoint, watcher):
    endpoint.answers(lambda: endpoint.hang(then=410))
    for _ in range(3):
        endpoint.send_test()
    eventually(lambda: len(endpoint.received) == 3)

    endpoint.released.set()

    assert [errors_of(each) for each in endpoint.until_all("dead_letter", 3)] == [["http_410"]] * 3
    assert_emitted(watcher, endpoint, "gone")


def test_410_from_the_url_that_it_has_just_left_does_not_disable_an_endpoint(endpoint):
    endpoint.answers(lambda: endpoint.hang(then=410), 200)
    delivery = endpoint.send_test()
    eventually(lambda: endpoint.received)

    endpoint.change(url=f"{endpoint.receiver.url}new")
    endpoint.released.set()

    assert errors_of(endpoint.until(delivery, "completed")) == ["http_410", None]
    assert [each.path for each in endpoint.received] == ["/", "/new"]
    assert endpoint.read()["active"]


def test_failing_for_too_long_disables_and_emits_an_event(shop, endpoint, watcher):
    endpoint.answers(500)

    def is_disabled():
        if len(endpoint.deliveries(status="failed")) < 3:
            shop.api.post(f"{endpoint.path}/test")
        return not endpoint.read()["active"]

    eventually(is_disabled)

    assert_emitted(watcher, endpoint, "failing")
    assert picked(endpoint.change(active=True), "disabled_reason", "failing_since") == (None, None)


def test_an_old_failure_and_silence_since_is_not_a_run_of_failures(stack, endpoint):
    long_ago = "failing_since = now() - interval '1 hour', last_failed_at = now() - interval '1 hour'"
    sql(stack, f"UPDATE webhook_endpoints SET {long_ago} WHERE id = %s", key_of(endpoint.id))
    endpoint.answers(500, 200)

    assert errors_of(endpoint.until(endpoint.send_test(), "completed")) == ["http_500", None]
    assert picked(endpoint.read(), "active", "failing_since") == (True, None)
