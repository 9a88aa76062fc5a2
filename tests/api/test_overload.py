"""An API process with room for only one or two changes at once."""

import json
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import psycopg
import pytest

from tests.checkouts.buying import checkout, submit
from tests.cli.commands import serving
from tests.harness import PATIENCE, down, eventually, key_of, refusal, sql

pytestmark = pytest.mark.slow

LOCKED_OUT = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"


@pytest.fixture
def api(stack, shop, tmp_path):
    """A process for each test, since work can keep its slot after its request is answered."""
    narrow = {"PAYKEEL_API_CONCURRENCY": 2, "PAYKEEL_FIRST_OUTCOME_WAIT": 25}
    with serving({**stack.environment, **narrow}, tmp_path / "log") as (_, client):
        client.headers["Authorization"] = f"Bearer {shop.api_key}"
        yield client


def connection_to(client):
    return closing(HTTPConnection(client.base_url.host, client.base_url.port, timeout=PATIENCE))


@contextmanager
def outcomes_held_back(stack, shop):
    """So that requests go on waiting after the provider's timeout."""
    with psycopg.connect(stack.info.database_url) as holder:
        holder.execute("SELECT FROM payments WHERE merchant_id = %s FOR UPDATE", [key_of(shop.merchant_id)])
        yield


def test_one_change_too_many_is_refused_and_can_be_sent_again(stack, shop, api, in_background):
    # Its row is not a payment's, so no worker can be among those who wait for it.
    held = shop.post("/v1/products", name="Pro", slug="pro")
    fields, key = shop.payment_fields(), {"Idempotency-Key": "order-1"}
    made, form = checkout(shop), {"method": "card", "token": shop.provider.token()}
    hosted = {"url": made["url"].replace(stack.info.api_url, str(api.base_url))}
    with psycopg.connect(stack.info.database_url) as holder:
        holder.execute("SELECT FROM products WHERE id = %s FOR UPDATE", [key_of(held["id"])])
        stuck = [in_background(api.patch, f"/v1/products/{held['id']}", json={"name": name}) for name in "AB"]
        eventually(lambda: sql(stack, LOCKED_OUT)[0]["count"] >= 2)

        refused = api.post("/v1/payments", json=fields, headers=key)
        assert refusal(refused) == (503, "overloaded", None)
        assert refused.headers["Retry-After"] == "2"
        page = submit(hosted, **form)
        assert (page.status_code, page.headers["Retry-After"]) == (503, "2")
        assert "reload it shortly" in page.text
        assert api.get(f"/v1/products/{held['id']}").status_code == 200
    assert [each.result().status_code for each in stuck] == [200, 200]

    assert shop.provider.charges() == []
    payment = api.post("/v1/payments", json=fields, headers=key).json()
    assert shop.taken(shop.until(payment, "succeeded")) == [2000]
    assert submit(hosted, **form).status_code == 303
    assert shop.taken(shop.until(made, "paid")["payment"]) == [2000]


@pytest.mark.parametrize("keys", ["ab", "aaa"])
def test_payments_that_wait_for_their_provider_leave_room_as_do_their_repeats(
    stack, shop, api, in_background, keys
):
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after", times=None)
    bodies = {key: shop.payment_fields() for key in keys}

    def pay(key):
        def admitted():
            reply = api.post("/v1/payments", json=bodies[key], headers={"Idempotency-Key": key})
            return reply.status_code != 503 and reply

        return eventually(admitted)

    waiting = [in_background(pay, key) for key in keys]
    eventually(lambda: len(shop.provider.charges()) == len(bodies))

    with outcomes_held_back(stack, shop):
        eventually(lambda: api.post("/v1/products", json={"name": "Pro", "slug": "pro"}).status_code == 201)
        assert not any(each.done() for each in waiting)

    shop.provider.clear_faults()
    assert [each.result().status_code for each in waiting] == [201] * len(keys)


def test_under_overload_a_payment_is_answered_early_and_counts_until_a_worker_has_it(
    stack, shop, api, in_background
):
    def is_refused():
        return api.post("/v1/products", json={}).status_code == 503

    with down(stack, "worker"):
        waiting = [in_background(api.post, "/v1/payments", json=shop.payment_fields()) for _ in "ab"]
        eventually(lambda: len(shop.get("/v1/payments")["data"]) == 2)
        eventually(lambda: is_refused() and all(each.done() for each in waiting))

        payments = [each.result().json() for each in waiting]
        assert [each["status"] for each in payments] == ["processing", "processing"]
        assert is_refused()

    assert [shop.taken(shop.until(each, "succeeded")) for each in payments] == [[2000], [2000]]
    eventually(lambda: not is_refused())


def test_a_payment_that_a_worker_takes_up_late_leaves_room_from_then(stack, shop, in_background, tmp_path):
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after", times=None)
    one_place = {"PAYKEEL_API_CONCURRENCY": 1, "PAYKEEL_FIRST_OUTCOME_WAIT": 6 * PATIENCE}
    with serving({**stack.environment, **one_place}, tmp_path / "log") as (_, api):
        api.headers["Authorization"] = f"Bearer {shop.api_key}"
        with down(stack, "worker"):
            paying = in_background(api.post, "/v1/payments", json=shop.payment_fields(), timeout=None)
            eventually(lambda: shop.get("/v1/payments")["data"])
            assert api.post("/v1/products", json={}).status_code == 503
        eventually(shop.provider.charges)

        with outcomes_held_back(stack, shop):
            eventually(lambda: api.post("/v1/products", json={}).status_code == 422)
            assert not paying.done()

        shop.provider.clear_faults()
        assert shop.taken(shop.until(paying.result().json(), "succeeded")) == [2000]


@contextmanager
def stalled_upload(api, path):
    """The server asks for the body only once the upload has its place."""
    headers = {
        "Authorization": api.headers["Authorization"],
        "Content-Type": "multipart/form-data; boundary=edge",
        "Content-Length": "100",
        "Expect": "100-continue",
    }
    with connection_to(api) as connection:
        connection.request("POST", path, headers=headers)
        assert connection.sock.recv(4096).startswith(b"HTTP/1.1 100 ")
        yield


def test_slow_uploads_are_limited_and_bar_no_payment(shop, api):
    dispute, _ = shop.dispute(shop.paid())
    path = f"/v1/disputes/{dispute['id']}/evidence"

    with stalled_upload(api, path), stalled_upload(api, path):
        assert refusal(api.post(path)) == (503, "overloaded", None)
        assert api.post("/v1/payments", json=shop.payment_fields()).status_code == 201

    eventually(lambda: api.post(path).status_code == 415)


def test_a_body_that_stalls_is_given_up_on(stack, shop, tmp_path):
    with (
        serving({**stack.environment, "PAYKEEL_BODY_TIMEOUT": 0.2}, tmp_path / "log") as (_, client),
        connection_to(client) as connection,
    ):
        headers = {"Authorization": f"Bearer {shop.api_key}", "Content-Length": "100"}
        connection.request("POST", "/v1/payments", b'{"amount":', headers)
        reply = connection.getresponse()

        assert (reply.status, json.load(reply)["code"]) == (408, "body_too_slow")
