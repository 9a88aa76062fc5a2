"""Whatever a receiver sends back, the attempt ends in bounded time and space, and is logged."""

import asyncio
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from paykeel.devtools.embedded.receiver import Answer
from paykeel.outbox_handlers.webhooks import EXCERPT_LENGTH, WebhookHandler
from paykeel.runtime.http import Reply
from tests.events.harness import raw_server

ENDLESS = b"HTTP/1.1 200 OK\r\nContent-Length: 999999999999\r\n\r\n"


async def post_once(stack, url, timeout):
    handler = WebhookHandler(stack.settings.model_copy(update={"webhook_timeout": timeout}))
    try:
        async with asyncio.timeout(20):
            return await handler.post(url, {}, b"{}")
    finally:
        await handler.close()


def test_the_log_keeps_a_clean_and_bounded_excerpt_and_nothing_is_sent_twice(endpoint):
    replies = {
        b"nul\x00byte": "nul byte",
        b"\xff\xed\xa0\x80 caf\xc3\xa9": "\ufffd" * 4 + " café",
        b"\x1b[2Jtwo\r\nlines \xe2\x80\xae": "[2Jtwo lines",
        b"x" * 5_000_000: "x" * EXCERPT_LENGTH,
    }

    for body, excerpt in replies.items():
        endpoint.answers(Answer(200, {"X-Note": "\xff"}, body))
        (logged,) = endpoint.until(endpoint.send_test(), "completed")["tries"]
        assert logged["excerpt"] == excerpt
        assert logged["duration_ms"] >= 0

    assert len(endpoint.received) == len(replies)


async def test_an_endless_reply_is_read_only_up_to_a_size(stack):
    with raw_server(ENDLESS, drip=b"x" * 3000) as url:
        handled = await post_once(stack, url, timeout=60)

    assert (handled.error, handled.excerpt) == (None, "x" * EXCERPT_LENGTH)


@pytest.mark.parametrize(
    ("opening", "error"),
    [(ENDLESS, None), (b"HTTP/1.1 200 OK\r\nX-Slow: ", "timeout")],
    ids=["in the body, after a 200", "in the headers"],
)
async def test_a_dripping_reply_is_read_only_up_to_a_time(stack, opening, error):
    with raw_server(opening, drip=b"x") as url:
        assert (await post_once(stack, url, timeout=1)).error == error


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"", "connection_lost"),
        (b"\x00\xff not HTTP\r\n\r\n", "connection_lost"),
        (b"HTTP/1.1 200 OK\r\nX-Long: " + b"x" * 100_000 + b"\r\n\r\n", "connection_lost"),
        (b"HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\ncut short", None),
        (b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 3\r\n\r\nabc", None),
        (b"HTTP/1.1 999 \xff\r\nRetry-After: \xff\r\n\r\n", "http_999"),
    ],
    ids=["none", "not HTTP", "a huge header", "cut short", "false gzip", "an odd status"],
)
async def test_a_broken_reply_is_an_outcome_and_not_a_crash(stack, reply, error):
    with raw_server(reply) as url:
        assert (await post_once(stack, url, timeout=10)).error == error


async def test_a_receiver_that_does_not_speak_tls_is_named_as_such(stack):
    with raw_server(b"HTTP/1.1 400 Bad Request\r\n\r\n") as url:
        assert (await post_once(stack, url.replace("http", "https"), timeout=10)).error == "tls_failed"


@pytest.mark.unit
def test_retry_after_is_seconds_or_a_date_and_anything_else_is_ignored():
    def read(value):
        return Reply(429, {"retry-after": value}, b"", True).retry_after

    in_an_hour = datetime.now(UTC) + timedelta(hours=1)

    assert read(" 120 ") == read("0000000000120") == 120
    assert read("9" * 5000) > 86400
    assert read(format_datetime(in_an_hour, usegmt=True)) == pytest.approx(3600, abs=60)
    assert read(in_an_hour.ctime()) == pytest.approx(3600, abs=60)
    assert read("Sun, 06 Nov 1994 08:49:37 GMT") == 0
    assert [read(each) for each in ("", "soon", "-1", "nan", "²", "1 Jan 99999999999 0:0")] == [None] * 6
