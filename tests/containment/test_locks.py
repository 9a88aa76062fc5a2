"""A held lock, a slow statement or a frozen PostgreSQL must not take the API or the worker with it."""

import json
import socket
import time
from contextlib import contextmanager, suppress

import psutil
import psycopg
import pytest
from sqlalchemy import text
from sqlalchemy.exc import OperationalError

from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.runtime import requester
from paykeel.wiring import open_database
from tests.cli.commands import serving
from tests.events.harness import post_event, success_event
from tests.harness import PATIENCE, eventually, key_of, refusal, sql

pytestmark = pytest.mark.slow

# A statement that may not wait still shows as waiting for the millisecond of its lock timeout.
WAITING = "SELECT count(*) FROM pg_locks WHERE waitstart < clock_timestamp() - interval '100 ms'"


@contextmanager
def locked(stack, table, item):
    with psycopg.connect(stack.info.database_url) as holder:
        holder.execute(f"SELECT FROM {table} WHERE id = %s FOR UPDATE", [key_of(item["id"])])
        yield


def waiters(stack):
    return sql(stack, WAITING)[0]["count"]


@pytest.mark.parametrize(("keys", "most_waiters"), [("a" * 12, 3), ("abcdefghijkl", 2)])
def test_refunds_that_wait_for_one_payment_leave_the_pool_to_others(
    stack, shop, in_background, keys, most_waiters
):
    shop.lose_webhooks()
    payment, seen = shop.paid(), []

    def refund(key):
        fields = {"payment_id": payment["id"], "amount": 100}
        return shop.api.post("/v1/refunds", json=fields, headers={"Idempotency-Key": key})

    with locked(stack, "payments", payment):
        retries = [in_background(refund, key) for key in keys]
        eventually(lambda: seen.append(waiters(stack)) or sum(each.done() for each in retries) >= 9)
        assert shop.taken(shop.paid()) == [2000]
        assert {refusal(each.result(PATIENCE)) for each in retries} == {(503, "locked", None)}

    assert 0 < max(seen) <= most_waiters
    shop.until(refund("a").json(), "succeeded")
    assert shop.returned(payment) == [100]


def test_webhooks_that_wait_for_one_payment_do_not_stall_the_worker(stack, shop):
    shop.lose_webhooks()
    payment = shop.paid()
    charge = shop.charge_of(payment)

    with locked(stack, "payments", payment):
        for _ in range(15):
            assert post_event(shop, success_event(shop, charge)).status_code == 200
        eventually(lambda: waiters(stack))

        assert shop.taken(shop.paid()) == [2000]
        eventually(lambda: "paykeel_failing_activities{" in shop.api.get("/metrics").text)

    shop.await_inbound()
    assert {each["status"] for each in shop.inbound_events()} == {"completed"}


def test_a_caller_who_leaves_frees_their_connection(stack, shop, tmp_path):
    product, body = shop.post("/v1/products", name="Pro", slug="pro"), json.dumps({"name": "Left"})
    request = (
        f"PATCH /v1/products/{product['id']} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {shop.api_key}\r\n"
        f"Content-Length: {len(body)}\r\n\r\n{body}"
    )
    no_timeouts = {"PAYKEEL_LOCK_TIMEOUT": 600, "PAYKEEL_STATEMENT_TIMEOUT": 600}
    with serving({**stack.environment, **no_timeouts}, tmp_path / "log") as (_, api):
        with locked(stack, "products", product):
            with socket.create_connection((api.base_url.host, api.base_url.port)) as caller:
                caller.sendall(request.encode())
                eventually(lambda: waiters(stack))

            eventually(lambda: not waiters(stack))

        assert shop.read(product)["name"] == "Pro"


async def test_a_commit_is_not_canceled_when_its_caller_leaves(database):
    slow_commit = """CREATE TEMPORARY TABLE slow (id int);
        CREATE FUNCTION pg_temp.pause() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(1); RETURN NULL; END';
        CREATE CONSTRAINT TRIGGER pause AFTER INSERT ON slow INITIALLY DEFERRED
            FOR EACH ROW EXECUTE FUNCTION pg_temp.pause();
        INSERT INTO slow VALUES (1)"""

    async with database.transaction(Actor("operator:test"), ALL_MERCHANTS) as unit:
        await unit.session.execute(text(slow_commit))
        leaving = requester.HAS_LEFT.set(lambda: True)
    requester.HAS_LEFT.reset(leaving)
    async with database.transaction(Actor("operator:test"), ALL_MERCHANTS) as unit:
        count = await unit.session.scalar(text("SELECT count(*) FROM slow"))

    assert count == 1


async def test_a_statement_times_out_unless_its_job_is_a_long_one(stack):
    settings = stack.settings.model_copy(update={"statement_timeout": 0.3, "database_timeout": 1})

    async def sleep(database, *, is_long):
        async with database.transaction(Actor("operator:test"), ALL_MERCHANTS) as unit:
            if is_long:
                await unit.lift_statement_timeout()
            # Longer than both timeouts, so a live server must not be taken for a frozen one.
            await unit.session.execute(text("SELECT pg_sleep(2)"))

    database = open_database(settings, handlers=[])
    await sleep(database, is_long=True)
    with pytest.raises(OperationalError, match="statement timeout"):
        await sleep(database, is_long=False)
    await database.close()


@contextmanager
def frozen(stack):
    server = psutil.Process(stack.processes.pid("postgres"))
    server.suspend()
    processes = [server, *server.children(recursive=True)]
    try:
        for each in processes:
            with suppress(psutil.NoSuchProcess):
                each.suspend()
        yield
    finally:
        for each in processes:
            with suppress(psutil.NoSuchProcess):
                each.resume()


def test_a_frozen_database_gives_503_in_time_and_all_is_well_after(stack, shop, in_background):
    shop.paid()
    request = {"json": shop.payment_fields(), "headers": {"Idempotency-Key": "order 17"}}

    with frozen(stack):
        started = time.monotonic()
        asked = [in_background(shop.api.get, path) for path in ("/readyz", "/v1/payments") * 7]
        asked.append(in_background(shop.api.post, "/v1/payments", **request))
        assert {refusal(each.result(PATIENCE)) for each in asked} == {(503, "database_unavailable", None)}
        # The rest is for a crowded machine.
        assert time.monotonic() - started < 2 * stack.settings.database_timeout
        assert refusal(shop.api.get("/readyz"))[0] == 503
        assert "paykeel_database_up 0.0" in shop.api.get("/metrics").text

    eventually(lambda: shop.api.get("/readyz").status_code == 200)
    shop.until(shop.api.post("/v1/payments", **request).json(), "succeeded")
    assert [each["amount_captured"] for each in shop.provider.charges()] == [2000, 2000]
