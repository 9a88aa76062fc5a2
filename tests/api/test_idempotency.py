import json

import httpx
import pytest
from cryptography.fernet import InvalidToken
from pydantic import SecretStr

from paykeel.runtime.keyring import KeyRing
from tests.api.routes import KEYED_ROUTES, ROUTES, nothing_changes
from tests.cli.commands import serving
from tests.harness import eventually, refusal, sql

pytestmark = pytest.mark.slow

POSTS = [route for route in KEYED_ROUTES if route.method == "POST"]
REUSED = (409, "idempotency_key_reused", "Idempotency-Key")


def keyed(key="order 17"):
    return {"Idempotency-Key": key}


def pay(shop, fields, key="order 17"):
    return shop.api.post("/v1/payments", json=fields, headers=keyed(key))


def is_replay(response):
    return response.headers.get("idempotent-replayed") == "true"


def test_every_post_but_those_of_providers_and_browsers_takes_a_key():
    unkeyed = [
        route.path
        for route in ROUTES
        if route.method == "POST" and "Idempotency-Key" not in route.parameters("header")
    ]
    assert {path.split("/")[1] for path in unkeyed} == {"webhooks", "callbacks", "installations"}


@pytest.mark.parametrize("route", POSTS, ids=str)
def test_a_repeat_gets_the_first_reply_and_a_used_key_gets_nothing_done(stack, populated, route):
    shop, client = populated.shop, route.client(populated.shop)
    path, body = populated.request_to(route)
    # All operators share their keys, so these are this test's own.
    used, fresh = keyed(f"used {shop.merchant_id}"), keyed(f"fresh {shop.merchant_id}")
    if route.is_admin:
        client.post("/admin/merchants", json={"name": "Earlier"}, headers=used).raise_for_status()
    else:
        client.post("/v1/payments", json={"amount": 1, "currency": "USD"}, headers=used).raise_for_status()
    with nothing_changes(stack, shop):
        assert refusal(client.post(path, **route.carrying(body), headers=used)) == REUSED

    first = client.post(path, **route.carrying(body), headers=fresh)

    assert str(first.status_code) in route.operation["responses"], first.text
    assert not is_replay(first)
    eventually(lambda: not shop.get("/v1/transactions", status="pending")["data"])
    with nothing_changes(stack, shop):
        again = client.post(path, **route.carrying(body), headers=fresh)
    assert is_replay(again)
    assert (again.status_code, again.content) == (first.status_code, first.content)
    assert again.headers["content-type"] == first.headers["content-type"]


def test_any_difference_that_matters_is_another_request(stack, shop):
    fields = shop.payment_fields()
    payment = shop.until(pay(shop, fields).json(), "succeeded")
    differences = [
        *({"amount": 2001}, {"currency": "EUR"}, {"confirm": False}, {"capture_method": "manual"}),
        *({"metadata": {"a": "b"}}, {"payment_method": {"type": "card", "token": "tok_declined"}}),
    ]

    with nothing_changes(stack, shop):
        for difference in differences:
            assert refusal(pay(shop, fields | difference)) == REUSED

    assert shop.taken(payment) == [2000]


def test_the_same_action_on_another_payment_is_another_request(shop):
    first, second = shop.pay(confirm=False), shop.pay(confirm=False)
    shop.api.post(f"/v1/payments/{first['id']}/cancel", headers=keyed()).raise_for_status()

    assert refusal(shop.api.post(f"/v1/payments/{second['id']}/cancel", headers=keyed())) == REUSED
    assert shop.read(second)["status"] == "created"


def test_order_spacing_letter_case_and_spelled_out_defaults_do_not_matter(shop):
    fields = shop.payment_fields(metadata={"a": "é", "b": "2"})
    first = pay(shop, fields)
    respelled = dict(reversed(fields.items())) | {
        "currency": "usd",
        "metadata": {"b": "2", "a": "é"},
        "capture_method": "automatic",
        "return_url": None,
    }

    again = shop.api.post("/v1/payments", content=json.dumps(respelled, indent=4), headers=keyed())

    assert is_replay(again)
    assert again.content == first.content


def test_a_replay_is_the_first_reply_even_after_the_payment_has_moved_on(shop):
    fields = shop.payment_fields(confirm=False)
    first = pay(shop, fields)
    shop.until(shop.act_on(first.json(), "confirm"), "succeeded")

    assert pay(shop, fields).content == first.content


def test_duplicates_at_once_join_and_charge_once(open_shop, in_background):
    shop = open_shop("mock", idempotency=False)
    fields = shop.payment_fields()
    shop.provider.fault("charge", "delay_after", seconds=0.5)

    responses = [each.result() for each in [in_background(pay, shop, fields) for _ in range(16)]]

    assert len({(response.status_code, response.content) for response in responses}) == 1
    assert sum(not is_replay(response) for response in responses) == 1
    shop.until(responses[0].json(), "succeeded")
    assert [charge["amount_captured"] for charge in shop.provider.charges()] == [2000]


def test_duplicate_refunds_at_once_refund_once(open_shop, in_background):
    shop = open_shop("mock", idempotency=False)
    payment = shop.paid()
    request = {"json": {"payment_id": payment["id"], "amount": 100}, "headers": keyed()}

    clicks = [in_background(shop.api.post, "/v1/refunds", **request) for _ in range(12)]

    (reply,) = {click.result().content for click in clicks}
    shop.until(json.loads(reply), "succeeded")
    assert shop.returned(payment) == [100]
    assert shop.read(payment)["amount_refundable"] == 1900


def test_duplicates_at_once_make_one_api_key(shop, in_background):
    path = f"/admin/merchants/{shop.merchant_id}/api_keys"

    clicks = [in_background(shop.admin.post, path, headers=keyed(shop.merchant_id)) for _ in range(12)]

    assert len({click.result().json()["api_key"] for click in clicks}) == 1
    assert len(shop.admin.get(path).json()["data"]) == 2


def test_of_different_requests_at_once_under_one_key_one_is_taken(shop, in_background):
    fields = shop.payment_fields()

    clicks = [in_background(pay, shop, fields | {"amount": amount}) for amount in range(100, 108)]

    taken, *others = sorted((click.result() for click in clicks), key=lambda response: response.status_code)
    assert {refusal(response) for response in others} == {REUSED}
    payment = shop.until(taken.json(), "succeeded")
    assert [charge["amount_captured"] for charge in shop.provider.charges()] == [payment["amount"]]


def test_each_merchant_has_keys_of_its_own(open_shop):
    responses = [pay(open_shop(), {"amount": 1, "currency": "USD"}) for _ in range(2)]

    assert not any(map(is_replay, responses))
    assert len({response.json()["id"] for response in responses}) == 2


def test_a_request_error_does_not_use_up_the_key(shop):
    fields = shop.payment_fields()
    assert pay(shop, fields | {"amount": 0}).status_code == 422
    assert pay(shop, fields | {"connector_account_id": f"acct_{'0' * 32}"}).status_code == 404
    shop.admin.patch(shop.account_path, json={"active": False})
    assert pay(shop, fields).status_code == 409
    shop.admin.patch(shop.account_path, json={"active": True})

    taken = pay(shop, fields)

    assert not is_replay(taken)
    assert shop.taken(shop.until(taken.json(), "succeeded")) == [2000]


def test_a_key_lasts_24_hours(stack, shop):
    def age(interval):
        change = "UPDATE idempotency_keys SET created_at = now() - %s::interval WHERE owner = %s"
        sql(stack, change, interval, shop.merchant_id)

    fields = {"amount": 1, "currency": "USD"}
    first = pay(shop, fields)
    age("23:58")
    assert pay(shop, fields).content == first.content

    age("24:01")
    second = pay(shop, fields | {"amount": 2})

    assert (is_replay(second), second.json()["amount"]) == (False, 2)
    assert pay(shop, fields | {"amount": 2}).content == second.content


def test_a_repeat_answers_for_a_first_request_whose_api_died(stack, open_shop, in_background, tmp_path):
    shop = open_shop("mock", idempotency=False)
    fields = shop.payment_fields()
    shop.lose_webhooks()
    shop.provider.fault("charge", "delay_after")
    shop.provider.fault("look_up", "error_before", times=None)
    settings = {**stack.environment, "PAYKEEL_FIRST_OUTCOME_WAIT": 60}
    with serving(settings, tmp_path / "log") as (doomed, client):
        headers = keyed() | {"Authorization": f"Bearer {shop.api_key}"}
        first = in_background(client.post, "/v1/payments", json=fields, headers=headers)
        (charge,) = eventually(shop.provider.charges)
        doomed.kill()
        assert isinstance(first.exception(), httpx.TransportError)
    shop.provider.clear_faults()

    again = pay(shop, fields)

    assert (again.status_code, is_replay(again), again.json()["id"]) == (201, True, charge["order"])
    assert pay(shop, fields).content == again.content
    shop.until(again.json(), "succeeded")
    assert [each["amount_captured"] for each in shop.provider.charges()] == [2000]


def test_a_stored_reply_is_encrypted(stack, shop):
    created = shop.admin.post("/admin/merchants", json={"name": "Sealed"}, headers=keyed(shop.merchant_id))

    (row,) = sql(stack, "SELECT * FROM idempotency_keys WHERE key = %s", shop.merchant_id)

    assert created.json()["api_key"] not in str(row)
    assert KeyRing(stack.settings.encryption_keys).decrypt(row["sealed_reply"]) == created.text
    with pytest.raises(InvalidToken):
        KeyRing([SecretStr("another key")]).decrypt(row["sealed_reply"])
