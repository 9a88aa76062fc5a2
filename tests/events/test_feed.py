"""The event feed, and the events' description in OpenAPI."""

import psycopg

from paykeel.devtools.embedded.shop import every_item
from paykeel.domain.events import EventType
from tests.api.routes import BODIES, PopulatedShop
from tests.harness import eventually, key_of, refusal, sql


def ids_of(events):
    return [event["id"] for event in events]


def feed(shop, **filters):
    return shop.get("/v1/events", **filters)["data"]


def test_the_feed_is_paged_oldest_first_and_resumed_from_the_last_id(shop, endpoint):
    sent = [endpoint.send_test()["event_id"] for _ in range(5)]

    first = shop.get("/v1/events", limit="3")
    second = shop.get("/v1/events", limit="2", cursor=first["next_cursor"])

    assert (ids_of(first["data"]), ids_of(second["data"])) == (sent[:3], sent[3:])
    assert [event["sequence"] for event in first["data"] + second["data"]] == [1, 2, 3, 4, 5]
    assert second["next_cursor"] is None
    assert feed(shop, cursor=sent[-1]) == []
    later = endpoint.send_test()["event_id"]
    assert ids_of(feed(shop, cursor=sent[-1])) == [later]


def test_the_feed_is_filtered_by_type_wildcard_and_object(shop):
    paid = shop.paid()
    refund = shop.until(shop.refund(paid), "succeeded")
    declined = shop.until(shop.pay("declined"), "failed")

    def objects(**filters):
        return [event["data"]["id"] for event in feed(shop, **filters)]

    assert objects() == objects(type="*") == ids_of([paid, refund, declined])
    assert objects(type="payment.*") == ids_of([paid, declined])
    assert objects(type="payment.failed") == [declined["id"]]
    assert objects(object_id=refund["id"]) == [refund["id"]]
    assert refusal(shop.api.get("/v1/events?type=payment")) == (422, "unknown_event_type", "type")


def test_another_merchants_event_is_not_listed_read_or_taken_as_a_cursor(open_shop, endpoint):
    event_id, stranger = endpoint.send_test()["event_id"], open_shop()

    assert feed(stranger) == []
    assert stranger.api.get(f"/v1/events/{event_id}").status_code == 404
    for cursor in (event_id, "nonsense"):
        response = stranger.api.get("/v1/events", params={"cursor": cursor})
        assert refusal(response) == (422, "invalid_field", "cursor")


def test_an_earlier_write_that_commits_after_a_later_one_is_delivered_and_seen(
    stack, shop, endpoint, open_endpoint, in_background
):
    held = open_endpoint(shop, event_types=["payment.canceled"])
    unconfirmed = shop.pay(confirm=False)
    with psycopg.connect(stack.info.database_url) as holder:
        # A delivery's foreign key is checked at the commit, which therefore waits for this lock.
        holder.execute("SELECT FROM webhook_endpoints WHERE id = %s FOR UPDATE", [key_of(held.id)])
        slow = in_background(shop.act_on, unconfirmed, "cancel")
        blocked = "SELECT pid FROM pg_stat_activity WHERE %s = ANY(pg_blocking_pids(pid))"
        eventually(lambda: sql(stack, blocked, holder.info.backend_pid))
        shop.paid()
        (later,) = feed(shop)
    slow.result()

    (earlier,) = feed(shop, cursor=later["id"])

    assert (earlier["type"], later["type"]) == ("payment.canceled", "payment.succeeded")
    assert earlier["id"] < later["id"]
    endpoint.until_all("completed", 2)
    assert sorted(ids_of(endpoint.receiver.accepted_events())) == ids_of([earlier, later])


def test_readers_that_page_during_writes_all_see_every_event_once(shop, in_background):
    def cancel_one():
        return shop.act_on(shop.post("/v1/payments", amount=100, currency="USD"), "cancel")["id"]

    def follow():
        seen = []

        def has_all():
            seen.extend(feed(shop, limit="3", **({"cursor": seen[-1]["id"]} if seen else {})))
            return len(seen) >= 12

        eventually(has_all)
        return [event["data"]["id"] for event in seen]

    readers = [in_background(follow) for _ in range(2)]
    writers = [in_background(cancel_one) for _ in range(12)]

    first, second = (reader.result() for reader in readers)
    assert first == second
    assert sorted(first) == sorted(writer.result() for writer in writers)


def test_a_match_is_found_behind_thousands_of_unread_events(stack, shop, endpoint):
    copied = endpoint.send_test()["event_id"]
    sql(
        stack,
        "INSERT INTO events (id, merchant_id, object_id, sequence, type, sealed_body, created_at)"
        " SELECT (left(first_id_at(created_at - interval '1 hour')::text, 24) || lpad(n::text, 12, '0'))"
        "::uuid, merchant_id, object_id, -n, type, sealed_body, created_at"
        " FROM events, generate_series(1, 2500) n WHERE id = %s",
        key_of(copied),
    )
    payment = shop.paid()

    (event,) = every_item(shop.api, "/v1/events", type="payment.*")

    assert event["data"]["id"] == payment["id"]


def test_openapi_describes_every_event_as_it_is_sent(shop, endpoint):
    shop.lose_webhooks()
    shop.provider.act(shop.paid()["provider_reference"], "refund", amount=100)
    shop.reconcile()
    populated = PopulatedShop(shop.stack, shop, None)
    assert populated.subscription_id
    assert populated.checkout_id
    assert populated.pricing
    assert populated.credit_note_id
    assert populated.meter_id
    assert populated.credit_grant_id
    shop.post(
        f"/v1/customers/{populated.customer_id}/balance_transactions", **BODIES["adjust_balance"](populated)
    )
    assert populated.dispute_id
    assert populated.erased_customer_id
    eventually(lambda: shop.get("/v1/events", type="erasure.completed")["data"])
    endpoint.send_test()
    document = shop.get("/openapi.json")

    def properties(schema):
        return document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]["properties"]

    assert set(document["webhooks"]) == set(EventType)
    samples = {EventType(event["type"]).family: event for event in every_item(shop.api, "/v1/events")}
    for kind in EventType:
        operation, sample = document["webhooks"][kind]["post"], samples[kind.family]
        body = properties(operation["requestBody"]["content"]["application/json"]["schema"])
        assert operation["description"]
        headers = {each["name"] for each in operation["parameters"]}
        assert headers == {"webhook-id", "webhook-timestamp", "webhook-signature"}
        assert set(body) == set(sample)
        assert set(properties(body["data"])) == set(sample["data"])
