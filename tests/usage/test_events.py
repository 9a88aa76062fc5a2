"""Storing usage events, and reading their totals."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from tests.harness import eventually, key_of, picked, refusal, sql
from tests.retention.sweeps import sweep
from tests.usage.metering import Metered

NOW = datetime(2027, 4, 1, tzinfo=UTC)


def test_an_id_counts_once_however_often_and_however_simultaneously_it_is_sent(shop):
    metered = Metered(shop)
    events = [metered.event(3) for _ in range(200)]
    batches = [random.Random(seed).sample(events, 150) + events[:2] for seed in range(8)] + [events]

    with ThreadPoolExecutor(9) as pool:
        receipts = [reply.json() for reply in pool.map(lambda batch: metered.send(*batch), batches)]

    assert sum(each["accepted"] for each in receipts) == 200
    assert metered.usage()["total"] == 600


def test_a_bad_event_is_named_and_its_whole_batch_is_left_out(shop):
    metered = Metered(shop)
    stored = metered.event(5, timestamp="2027-03-01T00:00:00Z")
    metered.send(stored)

    def refused(**fields):
        return refusal(metered.send(metered.event(), metered.event(**fields)))[1:]

    assert refused(id=stored["id"]) == ("id_in_use", "events.1.id")
    assert refused(customer_id="cus_none") == ("not_found", "events.1.customer_id")
    assert refused(event_name="cal") == ("not_found", "events.1.event_name")
    assert {refused(value=each) for each in (-1, 1.5, "1e3", True, [1], "many")} == {
        ("invalid_field", "events.1.value")
    }
    assert refused(value=None) == ("missing_field", "events.1.value")
    for timestamp in ("2027-02-24T00:00:00Z", "2027-04-01T00:06:00Z", "0001-01-01T00:00:00Z"):
        assert refused(timestamp=timestamp) == ("timestamp_out_of_range", "events.1.timestamp")
    assert refusal(metered.send(*[metered.event()] * 1001))[2] == "events"
    assert metered.usage()["total"] == 5
    metered.advance(days=30)
    assert picked(metered.send(stored).json(), "accepted", "duplicates") == (0, 1)


@pytest.mark.parametrize(
    ("aggregation", "total_of"),
    [
        ("sum", sum),
        ("count", len),
        ("max", max),
        ("last", lambda values: values[-1]),
        ("unique", lambda values: len(set(values))),
    ],
)
def test_a_total_over_any_time_equals_that_of_its_events(shop, aggregation, total_of):
    metered, chance = Metered(shop, aggregation), random.Random(1)
    used = [
        (NOW - timedelta(minutes=chance.randrange(0, 3000, 20)), chance.randint(0, 40)) for _ in range(400)
    ]
    for first in range(0, 400, 100):
        metered.send(
            *(
                metered.event(value, timestamp=moment.isoformat())
                for moment, value in used[first : first + 100]
            )
        )
    used.sort(key=lambda each: each[0])

    for earliest, latest in ((3000, 0), (2890, 110), (100, 70), (130, 40)):
        start, end = NOW - timedelta(minutes=earliest), NOW - timedelta(minutes=latest)
        within = [(moment, value) for moment, value in used if start <= moment < end]
        usage = metered.usage(start=start.isoformat(), end=end.isoformat(), granularity="hour")
        hours = sorted({moment.replace(minute=0) for moment, _ in within})
        assert usage["total"] == total_of([value for _, value in within])
        assert [each["value"] for each in usage["data"]] == [
            total_of([value for moment, value in within if moment.replace(minute=0) == hour])
            for hour in hours
        ]


def test_decimals_are_exact_and_text_is_counted_without_being_kept(stack, shop):
    summed = Metered(shop)
    summed.send(summed.event("0.1"), summed.event("0.20"))
    users = shop.post("/v1/meters", name="Users", event_name="login", aggregation="unique")
    summed.send(
        *(summed.event(each, event_name="login") for each in ("ana@example.com", "bo", "bo", 7, "7.0"))
    )

    assert summed.usage()["total"] == "0.3"
    assert shop.get(f"/v1/meters/{users['id']}/usage", customer_id=summed.customer["id"])["total"] == 3
    assert "ana@" not in str(
        sql(stack, "SELECT * FROM usage_events WHERE merchant_id = %s", key_of(shop.merchant_id))
    )


@pytest.mark.slow
def test_events_are_exported_and_erased_with_their_customer(stack, shop):
    metered = Metered(shop)
    path = f"/v1/customers/{metered.customer['id']}/"
    for _ in range(2):
        metered.send(*(metered.event() for _ in range(600)))

    assert (
        len({each["id"] for each in json.loads(shop.api.get(path + "export").text)["usage_events"]}) == 1200
    )
    shop.post(path + "erase")

    eventually(lambda: shop.get(path + "erasure")["status"] == "completed")
    assert shop.get(path + "export")["usage_events"] == []


@pytest.mark.slow
def test_old_events_and_totals_are_deleted(stack, shop):
    metered = Metered(shop)
    metered.use(1, timestamp="2027-03-20T00:00:00Z")
    for table, column in (("usage_events", "received_at"), ("usage_hours", "updated_at")):
        aging = f"UPDATE {table} SET {column} = now() - interval '731 days' WHERE merchant_id = %s"
        sql(stack, aging, key_of(shop.merchant_id))
    metered.use(5)

    swept = sweep(stack, "retention", "run")

    assert (swept["usage_events"], swept["usage_hours"], metered.usage()["total"]) == (1, 1, 5)
