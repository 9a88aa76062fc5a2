import hashlib

import pytest

from paykeel.devtools.embedded.shop import answer_of, client_for
from tests.api.routes import KEYED_ROUTES, MERCHANT_ROUTES, ROUTES, nothing_changes
from tests.cli.commands import serving
from tests.harness import key_of, refusal, sql

UNAUTHORIZED = (401, "unauthorized", "Authorization")


@pytest.fixture
def stranger(stack):
    with client_for(stack.info.api_url) as client:
        yield client


def new_key(shop, **fields):
    return answer_of(shop.admin.post(f"/admin/merchants/{shop.merchant_id}/api_keys", json=fields))


def bearing(key):
    return {"Authorization": f"Bearer {key}"}


def test_only_probes_and_providers_webhooks_take_no_key():
    assert {str(route) for route in ROUTES if not route.operation.get("security")} == {
        "GET /healthz",
        "GET /readyz",
        "GET /metrics",
        "POST /callbacks/{payment_id}",
        "POST /callbacks/{payment_id}/{token}",
        "GET /installations/callback",
        "POST /installations/{connector}/health_check",
        "POST /webhooks/{connector_account_id}",
    }


def test_every_route_refuses_all_but_its_own_kind_of_key(stack, shop, stranger):
    with nothing_changes(stack, shop):
        for route in KEYED_ROUTES:
            right, other = stack.info.admin_key, shop.api_key
            if not route.is_admin:
                right, other = other, right
            for headers in ({}, bearing(other), bearing(right[:-1])):
                response = stranger.request(route.method, route.path_with("x"), headers=headers)
                assert refusal(response) == UNAUTHORIZED, route
                assert response.headers["www-authenticate"] == "Bearer"
                assert right[:-1] not in response.text


@pytest.mark.parametrize("header", [b"Bearer", b"Basic dXNlcjpwYXNz", b"Bearer \xff\xed\xa0\x80", b""])
def test_a_malformed_authorization_is_a_401(stranger, header):
    for path in ("/v1/payments", "/admin/merchants"):
        assert refusal(stranger.get(path, headers={"Authorization": header})) == UNAUTHORIZED


def test_a_read_only_key_reads_everything_and_changes_nothing(stack, populated, stranger):
    reader = bearing(new_key(populated.shop, scope="read")["api_key"])

    for route in (route for route in MERCHANT_ROUTES if route.method == "GET"):
        assert stranger.get(populated.request_to(route)[0], headers=reader).status_code == 200, route
    with nothing_changes(stack, populated.shop):
        for route in (route for route in MERCHANT_ROUTES if route.method != "GET"):
            response = stranger.request(route.method, route.path_with("x"), headers=reader)
            assert refusal(response) == (403, "read_only_key", "Authorization"), route


def test_a_revoked_key_stops_at_once_and_gets_no_replay(shop, stranger):
    key = new_key(shop)
    request = {
        "json": {"amount": 1, "currency": "USD"},
        "headers": bearing(key["api_key"]) | {"Idempotency-Key": "first"},
    }
    assert stranger.post("/v1/payments", **request).status_code == 201

    answer_of(shop.admin.post(f"/admin/merchants/{shop.merchant_id}/api_keys/{key['id']}/revoke"))

    assert refusal(stranger.post("/v1/payments", **request)) == UNAUTHORIZED
    assert len(shop.get("/v1/payments")["data"]) == 1


def test_only_a_keys_hash_is_kept(stack, shop):
    key = new_key(shop)
    secret = key["api_key"]

    (row,) = sql(
        stack, "SELECT key_hash, api_keys::text AS all FROM api_keys WHERE id = %s", key_of(key["id"])
    )

    assert row["key_hash"] == hashlib.sha256(secret.encode()).digest()
    listed = shop.admin.get(f"/admin/merchants/{shop.merchant_id}/api_keys").text
    for text in (row["all"], listed, str(shop.audit_log(key["id"]))):
        assert secret[-4:] in text
        assert secret[-16:] not in text


def test_admin_is_closed_when_no_admin_key_is_set(stack, shop, tmp_path):
    with serving({**stack.environment, "PAYKEEL_ADMIN_KEY": None}, tmp_path / "log") as (_, client):
        for headers in ({}, {"Authorization": "Bearer"}, bearing("None"), bearing(stack.info.admin_key)):
            response = client.get("/admin/merchants", headers=headers)
            assert refusal(response) == UNAUTHORIZED
            assert "PAYKEEL_ADMIN_KEY is not set" in response.json()["detail"]
        assert client.get("/v1/payments", headers=bearing(shop.api_key)).status_code == 200
