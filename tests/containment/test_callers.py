"""A caller with no key, too many requests or nothing to say must not cost the others."""

import asyncio
import json
import select
import socket
from contextlib import ExitStack, closing, suppress
from http.client import HTTPConnection

import psycopg
import pytest

from api.http.key_guesses import KeyGuesses
from api.http.problems import HttpError
from paykeel.db.audit import Actor
from paykeel.db.pool_queue import PoolQueue
from tests.api.routes import KEYED_ROUTES
from tests.cli.commands import serving
from tests.harness import PATIENCE, eventually, key_of, refusal, sql

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def api(stack, tmp_path_factory):
    narrow = {"PAYKEEL_API_CONCURRENCY": 4, "PAYKEEL_HEADER_TIMEOUT": 1, "PAYKEEL_LOCK_TIMEOUT": PATIENCE}
    behind_a_proxy = {"PAYKEEL_TRUSTED_PROXIES": "127.0.0.1"}
    log = tmp_path_factory.mktemp("api") / "log"
    with serving({**stack.environment, **narrow, **behind_a_proxy}, log) as (_, client):
        yield client


def bearing(key, **headers):
    return {"Authorization": f"Bearer {key}", **headers}


@pytest.mark.parametrize("headers", [{}, bearing("wrong")], ids=["no key", "a wrong key"])
def test_the_key_is_checked_before_any_body_is_read(api, headers):
    for route in (route for route in KEYED_ROUTES if route.method != "GET"):
        with closing(HTTPConnection(api.base_url.host, api.base_url.port, timeout=PATIENCE)) as connection:
            connection.request(
                route.method, route.path_with("x"), headers={**headers, "Content-Length": "1000"}
            )
            reply = connection.getresponse()

            assert (reply.status, json.load(reply)["code"]) == (401, "unauthorized"), route


def test_the_merchant_who_fills_the_api_gets_the_refusals(stack, open_shop, api, in_background):
    noisy, quiet = open_shop(), open_shop()
    products = [noisy.post("/v1/products", name="Pro", slug=f"pro-{number}") for number in range(4)]
    waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"

    def pay(shop):
        return api.post("/v1/payments", json=shop.payment_fields(), headers=bearing(shop.api_key))

    def rename(product):
        return api.patch(f"/v1/products/{product['id']}", json={"name": "A"}, headers=bearing(noisy.api_key))

    with psycopg.connect(stack.info.database_url) as holder:
        holder.execute("SELECT FROM products WHERE merchant_id = %s FOR UPDATE", [key_of(noisy.merchant_id)])
        flood = [in_background(rename, each) for each in products]
        eventually(lambda: sql(stack, waiting)[0]["count"] == len(products))

        for _ in range(2):
            assert refusal(pay(noisy)) == (503, "overloaded", None)
            assert quiet.taken(quiet.until(pay(quiet).json(), "succeeded")) == [2000]

    assert [each.result().status_code for each in flood] == [200] * 4
    assert noisy.provider.charges() == []


async def test_database_connections_go_to_each_merchant_in_rotation():
    queue, served = PoolQueue(1), []

    async def use(name):
        await queue.wait(name, PATIENCE)
        served.append(name)
        queue.give_back()

    assert queue.take_if_free()
    with pytest.raises(TimeoutError):
        await queue.wait("gone", 0)
    waiting = asyncio.gather(*map(use, ["noisy"] * 4 + ["quiet"] * 2))
    await asyncio.sleep(0)
    queue.give_back()
    await waiting

    assert served == ["noisy", "quiet"] * 2 + ["noisy"] * 2
    assert (queue.take_if_free(), queue.take_if_free()) == (True, False)


@pytest.mark.parametrize(("address", "way"), [("203.0.113.1", "api"), ("203.0.113.2", "console")])
def test_admin_key_guesses_are_throttled_and_recorded_and_lock_nobody_out(
    stack, shop, api, in_background, address, way
):
    def offer(key, address=address):
        forwarded = {"X-Forwarded-For": address}
        if way == "api":
            return api.get("/admin/merchants", headers=bearing(key, **forwarded))
        return api.post("/console/sign_in", data={"name": "ana", "key": key}, headers=forwarded)

    statuses = [
        each.result().status_code for each in [in_background(offer, f"guess {n}") for n in range(100)]
    ]

    # The window of a minute can end once meanwhile.
    assert 10 <= statuses.count(401) <= 20
    assert statuses.count(401) + statuses.count(429) == 100
    assert offer(stack.info.admin_key).status_code in (200, 303)
    assert offer("a typo", "203.0.113.9").status_code == 401
    actions = [each["action"] for each in shop.audit_log("admin_key") if each["ip"] == address]
    assert set(actions) == {"admin_key.refused", "admin_key.throttled"}
    assert len(actions) <= 4


async def test_guesses_sent_all_at_once_are_not_all_checked(database):
    async def checked_of_a_burst(address):
        guesses = KeyGuesses(database)
        for number in range(11):
            with suppress(HttpError):
                await guesses.note_wrong_key(Actor("anonymous", ip="203.0.113.3"), b"%d" % number)
        turns = (guesses.wait_for_turn(Actor("anonymous", ip=address)) for _ in range(500))
        results = await asyncio.gather(*turns, return_exceptions=True)
        return results.count(None)

    assert 0 < await checked_of_a_burst("203.0.113.3") < 50
    assert await checked_of_a_burst("203.0.113.4") == 500


def test_connections_that_send_nothing_or_drip_are_closed(api):
    refused_early = b"POST /v1/payments HTTP/1.1\r\nHost: x\r\nContent-Length: 100000\r\n\r\n"
    openings = {
        "silent": (b"", b""),
        "blank lines": (b"", b"\r\n"),
        "headers": (b"GET /healthz HTTP/1.1\r\nSlow: ", b"x"),
        "second request": (b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n", b""),
        "body of a refused request": (refused_early, b"x"),
    }

    def is_open(connection, drip):
        with suppress(ConnectionError):
            connection.sendall(drip)
            return not select.select([connection], [], [], 0)[0] or bool(connection.recv(65536))
        return False

    with ExitStack() as on_exit:
        address = (api.base_url.host, api.base_url.port)
        connections = {name: on_exit.enter_context(socket.create_connection(address)) for name in openings}
        for name, connection in connections.items():
            connection.sendall(openings[name][0])

        def still_open():
            return [name for name, each in connections.items() if is_open(each, openings[name][1])]

        # One that was answered is kept for its next request, whose headers then have their own time.
        eventually(lambda: still_open() == ["second request"])
        connections["second request"].sendall(b"GET /hea")
        eventually(lambda: not still_open())
