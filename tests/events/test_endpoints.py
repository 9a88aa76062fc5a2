"""Managing endpoints, and which events each one gets."""

import pytest

from paykeel.events.webhook_endpoints import MAX_ENDPOINTS
from tests.events.harness import errors_of, this_moment
from tests.harness import eventually, picked, refusal

ENDPOINTS = "/v1/webhook_endpoints"


def types_received(endpoint):
    return sorted(event["type"] for event in endpoint.receiver.accepted_events())


def test_an_endpoint_is_read_listed_and_changed_but_its_secret_is_shown_once(shop, endpoint):
    shown = {name: value for name, value in endpoint.created.items() if name != "secret"}
    assert picked(shown, "event_types", "active", "disabled_reason") == (["*"], True, None)
    assert endpoint.read() == shown
    assert shop.get(ENDPOINTS)["data"] == [shown]

    wanted = {"url": f"{endpoint.receiver.url}new?shop=1", "event_types": ["refund.*"]}
    assert endpoint.change(**wanted) == shown | wanted

    endpoint.until(endpoint.send_test(), "completed")
    assert [each.path for each in endpoint.received] == ["/new?shop=1"]
    assert endpoint.secret not in str(shop.audit_log(endpoint.id))


def test_each_endpoint_gets_what_its_filter_selects(shop, open_endpoint):
    filters = (["*"], ["payment.*", "payment.failed"], ["payment.failed", "refund.*"], ["payment.canceled"])
    everything, payments, mixed, nothing = (open_endpoint(shop, event_types=each) for each in filters)

    shop.until(shop.refund(shop.paid()), "succeeded")
    shop.until(shop.pay("declined"), "failed")

    for each, count in ((everything, 3), (payments, 2), (mixed, 2)):
        each.until_all("completed", count)
    assert types_received(everything) == ["payment.failed", "payment.succeeded", "refund.succeeded"]
    assert types_received(payments) == ["payment.failed", "payment.succeeded"]
    assert types_received(mixed) == ["payment.failed", "refund.succeeded"]
    assert nothing.deliveries() == []


def test_a_test_event_goes_to_that_endpoint_alone_whatever_its_filter(shop, endpoint, open_endpoint):
    tested = open_endpoint(shop, event_types=["refund.failed"])

    tested.until(tested.send_test(), "completed")

    (event,) = tested.receiver.accepted_events()
    assert (event["type"], event["data"]["id"]) == ("webhook_endpoint.test", tested.id)
    assert "secret" not in event["data"]
    assert endpoint.deliveries() == []


def test_a_disabled_endpoint_gets_nothing_until_it_is_enabled(shop, endpoint):
    assert picked(endpoint.change(active=False), "active", "disabled_reason") == (False, "requested")
    assert shop.get(ENDPOINTS, active="true")["data"] == []
    assert refusal(shop.api.post(f"{endpoint.path}/test")) == (409, "endpoint_disabled", "active")
    shop.paid()

    assert picked(endpoint.change(active=True), "active", "disabled_reason") == (True, None)
    later = shop.paid()

    endpoint.until_all("completed", 1)
    assert [each.event["data"]["id"] for each in endpoint.received] == [later["id"]]


def test_deleting_stops_the_retries_keeps_the_log_and_frees_the_url(shop, endpoint, open_endpoint):
    endpoint.answers(lambda: endpoint.hang(then=500))
    delivery = endpoint.send_test()
    eventually(lambda: endpoint.received)

    assert shop.api.delete(endpoint.path).status_code == 204
    endpoint.released.set()

    assert errors_of(endpoint.until(delivery, "dead_letter")) == ["http_500", "endpoint_deleted"]
    assert len(endpoint.received) == 1
    assert shop.api.get(endpoint.path).status_code == 404
    assert shop.get(ENDPOINTS)["data"] == []
    assert open_endpoint(shop, url=endpoint.receiver.url).id != endpoint.id


def test_bad_fields_are_refused_by_name(shop, endpoint):
    url = endpoint.receiver.url
    faults = [
        ({"url": "not a url"}, (422, "invalid_url", "url")),
        ({"url": url.replace("http", "ftp")}, (422, "invalid_url", "url")),
        ({"url": url.replace("//", "//user:password@")}, (422, "invalid_url", "url")),
        ({"url": url + "\x00"}, (422, "invalid_text", "url")),
        ({"url": url + "a" * 2000}, (422, "invalid_field", "url")),
        ({"url": url + "a", "event_types": []}, (422, "invalid_field", "event_types")),
        ({"url": url + "a", "event_types": ["payment.s*"]}, (422, "unknown_event_type", "event_types.0")),
    ]

    for fields, problem in faults:
        assert refusal(shop.api.post(ENDPOINTS, json=fields)) == problem
        assert refusal(shop.api.patch(endpoint.path, json=fields)) == problem


def test_a_url_is_used_once_for_each_merchant(shop, open_shop, endpoint, open_endpoint):
    url, in_use = {"url": endpoint.receiver.url}, (409, "url_in_use", "url")

    assert refusal(shop.api.post(ENDPOINTS, json=url)) == in_use
    assert refusal(shop.api.patch(open_endpoint(shop).path, json=url)) == in_use
    assert endpoint.change(**url)["url"] == open_endpoint(open_shop(), **url).created["url"]


def test_the_limit_on_endpoints_holds_when_they_are_made_at_once(shop, receiver, in_background):
    urls = (f"{receiver.url}{number}" for number in range(MAX_ENDPOINTS + 3))

    calls = [in_background(shop.api.post, ENDPOINTS, json={"url": url}) for url in urls]

    refused = [refusal(each) for each in (call.result() for call in calls) if each.status_code != 201]
    assert refused == [(409, "too_many_endpoints", None)] * 3


@pytest.mark.parametrize("by", ["another merchant", "the owner of a deleted endpoint"])
def test_an_endpoint_is_out_of_reach_of(shop, open_shop, endpoint, by):
    delivery = endpoint.until(endpoint.send_test(), "completed")
    if by == "another merchant":
        api = open_shop().api
        assert api.get(f"/v1/webhook_deliveries/{delivery['id']}").status_code == 404
        assert api.get("/v1/webhook_deliveries", params={"endpoint_id": endpoint.id}).json()["data"] == []
    else:
        api = shop.api
        api.delete(endpoint.path)

    responses = [
        api.get(endpoint.path),
        api.patch(endpoint.path, json={"active": True}),
        api.delete(endpoint.path),
        api.post(f"{endpoint.path}/test"),
        api.post(f"{endpoint.path}/rotate_secret"),
        api.post(f"{endpoint.path}/recover", json={"since": this_moment()}),
        api.post(f"/v1/webhook_deliveries/{delivery['id']}/redeliver"),
    ]

    assert [each.status_code for each in responses] == [404] * 7
