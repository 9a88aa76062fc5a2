"""A request reads about as many rows as it returns, however many are stored."""

from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import text

from paykeel.db.audit import Actor
from paykeel.db.pages import Window, read_page
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.events.feed import read_feed
from paykeel.payments.tables import Payment
from paykeel.wiring import open_database
from tests.containment.damage import change
from tests.harness import key_of, sql

pytestmark = pytest.mark.slow

ROWS = 30_000
TOUCHED = text(
    "SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables WHERE relname = :table"
)
# One row a second, up to an hour ago.
SECONDS = f"""(SELECT n, now() - interval '1 hour' - n * interval '1 second' AS at
    FROM generate_series(1, {ROWS}) n) seconds"""

# By list: its table. Products, prices, test clocks and endpoints are left out, since a merchant has few.
TABLES = {
    **{f"/v1/{name}": name for name in ("payments", "transactions", "checkouts", "customers", "disputes")},
    **{f"/v1/{name}": name for name in ("payment_methods", "subscriptions", "invoices", "entitlements")},
    **{f"/admin/{name}": name for name in ("review_cases", "reconciliation_runs", "audit_log")},
    **{f"/admin/{name}": f"integration.{name}" for name in ("outbox", "inbound_events")},
    "/v1/refunds": "transactions",
    "/v1/events": "events",
    "/v1/webhook_deliveries": "integration.outbox",
}
COLUMNS = {"email": "email_key", "guest": "is_guest", "entity_type": "split_part(entity_id, '_'::text, 1)"}


def copy_rows(stack, table, item, **changes):
    """Copies the row many times, each with the id and the time of another second."""
    columns = (
        "SELECT attname FROM pg_attribute WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped"
    )
    names = [each["attname"] for each in sql(stack, columns, table)]
    values = {
        "id": "(left(first_id_at(at)::text, 24) || right(id::text, 12))::uuid",
        "created_at": "at",
        **changes,
    }
    sql(
        stack,
        f"""SET session_replication_role = replica;
        INSERT INTO {table} ({", ".join(names)}) SELECT {", ".join(values.get(each, each) for each in names)}
        FROM {table}, {SECONDS} WHERE id = '{key_of(item["id"])}'""",
    )


async def rows_touched(stack, table, read):
    """Opens a new connection, since PostgreSQL's counts can include a connection's earlier transactions."""
    database = open_database(stack.settings, handlers=[])
    async with database.transaction(Actor("operator:test"), ALL_MERCHANTS) as unit:
        page = await read(unit)
        touched = await unit.session.scalar(TOUCHED, {"table": table})
    await database.close()
    return page, touched


async def feed_page(stack, shop, **options):
    options = {"cursor": None, "event_filter": None, "object_id": None, "livemode": None} | options

    async def read(unit):
        unit.restrict_to(shop.merchant_id)
        return await read_feed(unit, limit=20, **options)

    return await rows_touched(stack, "events", read)


async def test_reading_the_feed_is_bounded_from_the_first_time_and_for_any_filter(stack, shop):
    shop.paid()
    (event,) = sql(
        stack, "SELECT 'evt_' || id AS id FROM events WHERE merchant_id = %s", key_of(shop.merchant_id)
    )
    newest = event["id"].replace("-", "")
    copy_rows(stack, "events", event, sequence="-n", payment_id="NULL")

    page, touched = await feed_page(stack, shop)
    assert (len(page.rows), touched < 5_000) == (20, True), touched
    sql(stack, "ANALYZE events")
    requests = 0
    while (page := await feed_page(stack, shop, cursor=newest))[0].next_cursor:
        assert (page[0].rows, page[0].next_cursor, page[1] < 20_000) == ([], newest, True), page[1]
        requests += 1
    assert requests >= 5

    for statistics in ("SELECT", "ANALYZE events"):
        sql(stack, statistics)
        for event_filter, count in {"refund.failed": 0, "refund.*": 0, "payment.*": 20, "*": 20}.items():
            page, touched = await feed_page(stack, shop, event_filter=event_filter)
            assert (len(page.rows), touched < 500) == (count, True), (event_filter, touched)


async def test_a_time_filter_reads_only_its_own_rows_and_finds_a_backdated_one(stack, shop):
    copied, backdated = (shop.act_on(shop.pay(confirm=False), "cancel") for _ in "ab")
    copy_rows(stack, "payments", copied)
    change(stack, "payments", backdated, "created_at = '2020-06-01'")
    sql(stack, "ANALYZE payments")
    now = datetime.now(UTC)

    for after, before, count in [
        (now - timedelta(minutes=30), None, 1),
        (now - timedelta(hours=6), None, 20),
        (None, now - timedelta(hours=6), 20),
        (None, now - timedelta(days=1), 1),
    ]:
        window = Window(20, None, after, before)
        page, touched = await rows_touched(
            stack,
            "payments",
            lambda unit, it=window: read_page(unit, Payment, it, merchant_id=shop.merchant_id),
        )
        assert (len(page.rows), touched < 200) == (count, True), (window, touched)

    found = shop.get(
        "/v1/payments", created_after="2020-01-01T00:00:00Z", created_before="2021-01-01T00:00:00Z"
    )
    assert [each["id"] for each in found["data"]] == [backdated["id"]]


def test_every_filter_of_a_large_list_has_an_index(stack, shop):
    leading = """SELECT pg_get_indexdef(indexrelid, 1, true) AS first,
        pg_get_indexdef(indexrelid, 2, true) AS second
        FROM pg_index WHERE indrelid = %s::regclass AND indisvalid"""
    paths, missing = shop.get("/openapi.json")["paths"], []

    for path, table in TABLES.items():
        indexes = sql(stack, leading, table)
        indexed = {each["first"] for each in indexes}
        if path.startswith("/v1"):
            indexed |= {each["second"] for each in indexes if each["first"] == "merchant_id"}
        filters = {each["name"] for each in paths[path]["get"]["parameters"] if each["in"] == "query"}
        filters -= {"limit", "cursor", "created_after", "created_before"}
        missing += [f"{path}?{name}" for name in filters if COLUMNS.get(name, name) not in indexed]

    assert missing == []
