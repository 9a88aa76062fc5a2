"""What follows when a receiver does not take a delivery."""

import socket
from itertools import pairwise

import pytest

from paykeel.devtools.embedded.ports import HOST
from paykeel.devtools.embedded.receiver import Answer
from paykeel.runtime.settings import DAY, Settings
from tests.events.harness import errors_of
from tests.harness import down, eventually, picked


def gaps_between(deliveries):
    return [later.arrived_at - earlier.arrived_at for earlier, later in pairwise(deliveries)]


@pytest.mark.unit
def test_by_default_retries_span_about_three_days_and_an_endpoint_may_fail_for_five():
    schedule = Settings.model_fields["webhook_retry_schedule"].default

    assert 2.9 * DAY < sum(schedule) < 3.3 * DAY
    assert list(schedule) == sorted(schedule)
    assert Settings.model_fields["webhook_disable_after"].default == 5 * DAY


def test_attempts_follow_the_schedule_and_end_in_a_dead_letter(stack, endpoint):
    endpoint.answers(500, 404, 429, Answer(503, body=b"Back soon"))

    delivery = endpoint.until(endpoint.send_test(), "dead_letter")

    assert [picked(each, "number", "http_status", "error", "excerpt") for each in delivery["tries"]] == [
        (1, 500, "http_500", ""),
        (2, 404, "http_404", ""),
        (3, 429, "http_429", ""),
        (4, 503, "http_503", "Back soon"),
    ]
    assert picked(delivery, "last_error", "next_try_at") == ("http_503", None)
    for gap, wait in zip(gaps_between(endpoint.received), stack.settings.webhook_retry_schedule, strict=True):
        assert gap >= 0.9 * wait
    assert endpoint.read()["active"]
    assert endpoint.read()["failing_since"]


def test_retry_after_is_heeded_and_the_retry_is_signed_afresh(endpoint):
    endpoint.answers(Answer(429, {"Retry-After": "1"}), 204)

    delivery = endpoint.until(endpoint.send_test(), "completed")

    assert errors_of(delivery) == ["http_429", None]
    first, second = endpoint.received
    assert second.arrived_at - first.arrived_at >= 1
    assert int(second.headers["webhook-timestamp"]) > int(first.headers["webhook-timestamp"])
    assert endpoint.read()["failing_since"] is None


def test_a_redirect_is_a_failure_and_is_not_followed(endpoint, receiver):
    endpoint.answers(Answer(307, {"Location": receiver.url}), 200)

    delivery = endpoint.until(endpoint.send_test(), "completed")

    assert errors_of(delivery) == ["http_307", None]
    assert receiver.deliveries == []


def test_a_refused_connection_is_tried_again(shop, open_endpoint):
    with socket.socket() as not_listening:
        not_listening.bind((HOST, 0))
        endpoint = open_endpoint(shop, url=f"http://{HOST}:{not_listening.getsockname()[1]}/")

        delivery = endpoint.until(endpoint.send_test(), "dead_letter")

    assert errors_of(delivery) == ["connection_failed"] * 4


def test_a_retry_goes_to_the_url_that_the_endpoint_has_by_then(endpoint, receiver):
    def move_and_fail():
        endpoint.change(url=receiver.url)
        return 500

    endpoint.answers(move_and_fail)

    delivery = endpoint.until(endpoint.send_test(), "completed")

    assert errors_of(delivery) == ["http_500", None]
    assert (len(endpoint.received), len(receiver.deliveries)) == (1, 1)


def test_a_receiver_fails_and_the_worker_is_killed_mid_attempt_and_the_receiver_recovers(
    stack, shop, endpoint
):
    endpoint.answers(500, lambda: endpoint.hang(then=500), 200)
    shop.lose_webhooks()
    payment = shop.paid()
    eventually(lambda: len(endpoint.received) == 2)

    with down(stack, "worker"):
        endpoint.released.set()

    (delivery,) = endpoint.until_all("completed", 1)
    assert errors_of(delivery) == ["http_500", "interrupted", None]
    assert [each.is_signed_with(endpoint.secret) for each in endpoint.received] == [True] * 3
    assert len({(each.headers["webhook-id"], each.body) for each in endpoint.received}) == 1
    assert shop.taken(payment) == [2000]
