"""Checks that reads cost the same with ten times as many payments stored."""

import asyncio
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial

import psycopg

from benchmarks.measuring import Gauge, Outcome, percentile_ms
from paykeel.db.audit import Actor
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.devtools.embedded.shop import Shop, client_for
from paykeel.devtools.embedded.stack import Layout, Stack, throwaway_stack
from paykeel.domain.ids import key_of
from paykeel.operations import relay
from paykeel.wiring import open_database

FEW, MANY = 100_000, 1_000_000
SAMPLES = 50
SLOWDOWN_LIMIT = 2

# Copies of one payment and its charge, one for every ten seconds back in time, with ids to match.
_COPY = """
    WITH times AS (
        SELECT n, now() - n * interval '10 s' AS at FROM generate_series(%(first)s::int, %(last)s::int) n
    ), copies AS (
        SELECT n, at, (lpad(to_hex((extract(epoch FROM at) * 1000)::bigint), 12, '0')
            || '7000' || lpad(to_hex(n), 16, '8'))::uuid AS id FROM times
    ), paid AS (
        INSERT INTO payments SELECT made.* FROM copies, payments p, jsonb_populate_record(p,
            jsonb_build_object('id', copies.id, 'created_at', at, 'provider_reference', 'ch_' || n,
                'latest_attempt_id', NULL, 'succeeded_attempt_id', NULL)) made
         WHERE p.id = %(id)s
    )
    INSERT INTO transactions SELECT made.* FROM copies, transactions t, jsonb_populate_record(t,
        jsonb_build_object('id', copies.id, 'payment_id', copies.id, 'created_at', at,
            'provider_reference', 'ch_' || n)) made
     WHERE t.payment_id = %(id)s
"""
_OLD_REFERENCE = f"ch_{FEW // 2}"


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        original = shop.pay()["id"]
        _copy(stack, original, 1, FEW)
        few = _medians(stack, shop)
        _copy(stack, original, FEW + 1, MANY)
        many = _medians(stack, shop)
    table = {name: {"few_ms": few[name], "many_ms": many[name]} for name in few}
    gauges = [Gauge(f"{name}_slowdown", round(many[name] / few[name], 2), SLOWDOWN_LIMIT) for name in few]
    return Outcome({"few": FEW, "many": MANY}, [], gauges, table)


def _copy(stack: Stack, original_id: str, first: int, last: int) -> None:
    with psycopg.connect(stack.info.database_url, autocommit=True) as database:
        # Checking each foreign key would take most of the time.
        database.execute("SET session_replication_role = replica")
        database.execute(_COPY, {"id": key_of(original_id), "first": first, "last": last})
        database.execute("VACUUM ANALYZE payments, transactions")
        database.execute("CHECKPOINT")


def _medians(stack: Stack, shop: Shop) -> dict[str, float]:
    (old,) = shop.get("/v1/transactions", provider_reference=_OLD_REFERENCE)["data"]
    with client_for(stack.info.api_url) as console, asyncio.Runner() as loop:
        console.post("/console/sign_in", data={"name": "benchmark", "key": stack.info.admin_key})
        database = open_database(stack.settings, handlers=[])

        def open_page(path: str) -> None:
            page = console.get(path, follow_redirects=True).raise_for_status()
            assert "sign_in" not in page.url.path

        async def look_for_overdue_work() -> None:
            async with database.transaction(Actor("benchmark"), ALL_MERCHANTS) as unit:
                await relay.take_overdue(unit)

        reads: dict[str, Callable[[], object]] = {
            "get": partial(shop.get, f"/v1/payments/{old['payment_id']}"),
            "list": partial(shop.get, "/v1/payments", cursor=old["payment_id"]),
            "list_by_status": partial(shop.get, "/v1/payments", status="failed"),
            "list_by_unused_currency": partial(shop.get, "/v1/payments", currency="JPY"),
            "search": partial(shop.get, "/v1/transactions", provider_reference=_OLD_REFERENCE),
            "relay": lambda: loop.run(look_for_overdue_work()),
            "console_overview": partial(open_page, "/console"),
            "console_search": partial(open_page, f"/console/search?q={_OLD_REFERENCE}"),
        }
        medians = {name: _median_ms(read) for name, read in reads.items()}
        loop.run(database.close())
    return medians


def _median_ms(read: Callable[[], object]) -> float:
    seconds = []
    for _ in range(SAMPLES):
        started = time.monotonic()
        read()
        seconds.append(time.monotonic() - started)
    return percentile_ms(seconds, 0.5)
