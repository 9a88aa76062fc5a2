"""Providers' events are kept in monthly partitions."""

import secrets
from datetime import UTC, datetime, timedelta

import psycopg
import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.events.harness import post_event, provider_event
from tests.harness import eventually, key_of, sql, with_temporal

pytestmark = pytest.mark.slow

TABLE = "integration.inbound_events"


def start_of_month(months_ahead):
    today = datetime.now(UTC)
    year, month = divmod(today.year * 12 + today.month - 1 + months_ahead, 12)
    return datetime(year, month + 1, 1, tzinfo=UTC)


def partition_for(months_ahead):
    return f"{TABLE}_{start_of_month(months_ahead):%Y_%m}"


def stored_event(shop, body):
    answer_of(post_event(shop, body))
    shop.await_inbound()
    return shop.inbound_events()[-1]["id"]


def redate(stack, event_id, moment):
    """As if it had been received then. Returns its new id, and the partition that it is in."""
    key = f"{int(moment.timestamp() * 1000):012x}{secrets.token_hex(10)}"
    change = f"UPDATE {TABLE} SET id = %s, created_at = %s WHERE id = %s RETURNING tableoid::regclass::text"
    (row,) = sql(stack, change, key, moment, key_of(event_id))
    return f"in_{key}", row["tableoid"]


def without_locking_out(stack, statement):
    """A change to partitions gives way, rather than deadlock with the stack's other work."""

    def ran():
        try:
            sql(stack, f"SET lock_timeout = '100ms'; {statement}")
        except psycopg.errors.LockNotAvailable:
            return False
        return True

    eventually(ran)


def test_a_daily_schedule_makes_the_coming_months_partitions(stack):
    def on_schedule(method):
        return with_temporal(
            stack, lambda client: getattr(client.get_schedule_handle("paykeel-housekeeping"), method)()
        )

    def exists(name):
        return sql(stack, "SELECT to_regclass(%s) IS NOT NULL AS found", name)[0]["found"]

    assert [exists(partition_for(ahead)) for ahead in range(3)] == [True] * 3
    eventually(lambda: (info := on_schedule("describe").info).num_actions and not info.running_actions)
    assert [each.every for each in on_schedule("describe").schedule.spec.intervals] == [timedelta(days=1)]
    without_locking_out(stack, f"DROP TABLE {partition_for(2)}")

    on_schedule("trigger")

    eventually(lambda: exists(partition_for(2)))


def test_a_duplicate_is_caught_across_a_months_end(stack, any_shop):
    body = provider_event(any_shop)
    event_id = stored_event(any_shop, body)
    event_id, partition = redate(stack, event_id, start_of_month(1) - timedelta(milliseconds=1))
    assert partition == partition_for(0)
    # The clock cannot be moved over the month's end, so the first copy is.
    assert redate(stack, event_id, start_of_month(1))[1] == partition_for(1)

    assert answer_of(post_event(any_shop, body)) == {"duplicate": True}
    assert len(any_shop.inbound_events()) == 1


def test_an_event_of_a_month_with_no_partition_is_kept_and_applied(stack, shop):
    unprepared = start_of_month(-12)
    event_id, partition = redate(stack, stored_event(shop, provider_event(shop)), unprepared)
    assert partition == f"{TABLE}_default"

    without_locking_out(stack, f"SELECT make_monthly_partitions('{unprepared.isoformat()}', 1)")

    answer_of(shop.admin.post(f"/admin/inbound_events/{event_id}/replay"))
    shop.await_inbound()
    assert [each["id"] for each in shop.inbound_events(status="skipped")] == [event_id]
