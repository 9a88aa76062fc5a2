"""Merchants, keys and connector accounts, and what the audit log says of them."""

import json
import os

import pytest

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.api.routes import nothing_changes
from tests.harness import picked, refusal, sql

pytestmark = pytest.mark.slow

SECRET = {"api_key": "sk_test_s3cret", "webhook_secret": "whsec_s3cret"}


@pytest.fixture
def add_account(populated):
    def add(**fields):
        path = f"/admin/merchants/{populated.merchant_id}/connector_accounts"
        response = populated.shop.admin.post(path, json=populated.account_fields() | fields)
        assert "s3cret" not in response.text
        return response

    return add


def test_a_merchant_is_created_changed_and_audited(shop):
    headers = {"Paykeel-Operator": "night shift", "User-Agent": "console/1"}
    response = shop.admin.post("/admin/merchants", json={"name": "  Café 東京 "}, headers=headers)
    path = f"/admin/merchants/{response.json()['id']}"

    for _ in range(2):
        changed = answer_of(shop.admin.patch(path, json={"late_money": "refund"}))

    assert picked(changed, "name", "late_money") == ("Café 東京", "refund")
    assert shop.admin.get(path).json() == shop.admin.get("/admin/merchants").json()["data"][0] == changed
    assert "api_key" not in changed
    created, updated = shop.audit_log(changed["id"])
    assert picked(created, "action", "actor", "ip", "user_agent", "request_id") == (
        *("merchant.created", "operator:night shift", "127.0.0.1", "console/1"),
        response.headers["request-id"],
    )
    assert picked(updated, "action", "actor") == ("merchant.updated", "operator:admin")
    assert picked(updated, "before", "after") == ({"late_money": "review"}, {"late_money": "refund"})


@pytest.mark.parametrize("name", ["", "   ", "x" * 201, 17])
def test_a_merchant_needs_a_name(stack, quiet_shop, name):
    with nothing_changes(stack, quiet_shop):
        response = quiet_shop.admin.post("/admin/merchants", json={"name": name})
    assert refusal(response) == (422, "invalid_field", "name")


def test_a_forwarded_address_is_not_believed_from_a_stranger(shop):
    forwarded = {"X-Forwarded-For": "203.0.113.9"}
    merchant = answer_of(shop.admin.post("/admin/merchants", json={"name": "Shop"}, headers=forwarded))

    assert shop.audit_log(merchant["id"])[0]["ip"] == "127.0.0.1"


def test_a_key_is_revoked_once_and_for_good(shop):
    keys = f"/admin/merchants/{shop.merchant_id}/api_keys"
    key = answer_of(shop.admin.post(keys, json={"scope": "read", "name": "reports"}))

    first, second = (answer_of(shop.admin.post(f"{keys}/{key['id']}/revoke")) for _ in range(2))

    assert first["revoked_at"]
    assert first == second == shop.admin.get(keys).json()["data"][0]
    created, revoked = shop.audit_log(key["id"])
    assert created["after"] == {"name": "reports", "scope": "read", "last_four": key["api_key"][-4:]}
    assert picked(revoked, "before", "after") == ({"revoked_at": None}, {"revoked_at": first["revoked_at"]})


def test_the_audit_log_by_each_filter(shop):
    shop.admin.patch(shop.account_path, json={"name": "Main"}, headers={"Paykeel-Operator": shop.merchant_id})

    def actions(**filters):
        return [entry["action"] for entry in every_item(shop.admin, "/admin/audit_log", **filters)]

    own = ["connector_account.updated", "connector_account.created", "api_key.created", "merchant.created"]
    assert actions(merchant_id=shop.merchant_id) == own
    assert actions(entity_id=shop.account_id) == own[:2]
    assert actions(actor=f"operator:{shop.merchant_id}") == own[:1]
    assert actions(merchant_id=shop.merchant_id, action="api_key.created") == ["api_key.created"]


def test_only_the_reference_to_a_secret_is_kept(stack, shop):
    payment = shop.paid()
    rows = sql(
        stack,
        """SELECT row::text FROM connector_accounts row UNION ALL SELECT row::text FROM audit_log row
           UNION ALL SELECT row::text FROM attempts row""",
    )
    kept = str(rows) + shop.admin.get(shop.account_path).text + stack.processes.log_of("worker").read_text()

    assert shop.provider.account.secret_ref in kept
    assert not [value for value in shop.provider.account.keys.values() if value in kept]
    assert shop.taken(payment) == [2000]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_secret_file_is_read_as_any_editor_saves_it(shop, add_account, tmp_path, encoding):
    path = tmp_path / "my secret.json"
    pasted = {name: f" {value}\n" for name, value in shop.provider.account.keys.items()}
    path.write_text(json.dumps(pasted, indent=2), encoding=encoding, newline="\r\n")

    account = answer_of(add_account(secret_ref=f"file:{path}"))

    assert shop.taken(shop.paid(connector_account_id=account["id"])) == [2000]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON"),
        (b"sk_test_s3cret", "not valid JSON"),
        (b'{\n"api_key": "s3cret"\n"webhook_secret": "s3cret"}', "line 3"),
        (b'{"api_key": "s3cret\xe9"}', "UTF-8"),
        (b'["s3cret"]', "JSON object"),
        (b'{"api_key": "s3cret"}', "webhook_secret"),
        (b'{"api_key": "s3cret\\r\\nX: y", "webhook_secret": "s3cret"}', "api_key"),
        (b'{"api_key": "old s3cret", "webhook_secret": "s3cret", "api_key": "s3cret"}', "twice"),
        pytest.param(json.dumps(SECRET).encode().ljust(65537), "64 KiB", id="large"),
    ],
)
def test_a_bad_secret_is_refused_with_its_cause(stack, shop, add_account, tmp_path, content, cause):
    (tmp_path / "secret").write_bytes(content)

    with nothing_changes(stack, shop):
        response = add_account(secret_ref=f"file:{tmp_path / 'secret'}")

    assert refusal(response) == (422, "secret_unavailable", "secret_ref")
    assert cause in response.json()["detail"]


def test_a_bad_reference_is_refused_on_creation_and_on_change(stack, shop, add_account, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    causes = {
        "sk_test_s3cret": "env:NAME, file:",
        json.dumps(SECRET): "env:NAME, file:",
        "env:": "env:NAME, file:",
        "env:PAYKEEL_TEST_UNSET": "not set",
        "file:secret.json": "absolute",
        f"file:{tmp_path / 'absent'}": "no such file",
        f"file:{tmp_path}": "no such file",
        f"file:{tmp_path / 'pipe'}": "no such file",
        f"file:{tmp_path / ('x' * 300)}": "cannot be read",
    }
    with nothing_changes(stack, shop):
        for reference, cause in causes.items():
            change = {"name": "Renamed", "secret_ref": reference}
            for response in (add_account(**change), shop.admin.patch(shop.account_path, json=change)):
                assert refusal(response) == (422, "secret_unavailable", "secret_ref")
                assert cause in response.json()["detail"]


def test_of_accounts_made_at_once_with_one_secret_one_is_taken(populated, add_account, in_background):
    reference = populated.account_fields()["secret_ref"]

    tries = [in_background(add_account, secret_ref=reference) for _ in range(6)]

    taken, *others = sorted((each.result() for each in tries), key=lambda response: response.status_code)
    assert taken.status_code == 201
    assert {refusal(response) for response in others} == {(409, "secret_ref_in_use", "secret_ref")}


def test_bad_account_settings_are_named(stack, shop, add_account):
    url = f"{stack.info.sandbox_url}/mock"
    cases = [
        ({"connector": "s3cret"}, "unknown_connector", "connector"),
        ({"environment": "live"}, "invalid_field", "environment"),
        ({"environment": "production"}, "https_required", "config.base_url"),
        ({"config": {}}, "missing_field", "config.base_url"),
        ({"config": {"base_url": "s3cret"}}, "invalid_field", "config.base_url"),
        ({"config": {"base_url": url.replace("//", "//me:s3cret@")}}, "invalid_field", "config.base_url"),
        ({"config": {"base_url": url, "api_key": "s3cret"}}, "unknown_field", "config.api_key"),
        ({"webhook_allowed_ips": [1]}, "invalid_field", "webhook_allowed_ips.0"),
        ({"webhook_rate_limit": 0}, "invalid_field", "webhook_rate_limit"),
    ]
    with nothing_changes(stack, shop):
        for fields, code, field in cases:
            assert refusal(add_account(**fields)) == (422, code, field)


def test_a_production_account_cannot_be_moved_off_https(stack, shop, add_account):
    plain = {"base_url": f"{stack.info.sandbox_url}/mock"}
    secure = {"base_url": plain["base_url"].replace("http:", "https:")}
    account = answer_of(add_account(environment="production", config=secure))
    path = shop.account_path.replace(shop.account_id, account["id"])

    assert refusal(shop.admin.patch(path, json={"config": plain})) == (
        422,
        "https_required",
        "config.base_url",
    )
    assert shop.admin.get(path).json() == account


def test_a_deactivated_account_takes_no_new_payments_but_finishes_the_old(shop, add_account):
    held, unconfirmed = shop.authorized(), shop.pay(confirm=False)

    answer_of(shop.admin.patch(shop.account_path, json={"active": False}))

    by_default = shop.api.post("/v1/payments", json=shop.payment_fields())
    assert refusal(by_default) == (409, "no_connector_account", "connector_account_id")
    by_name = shop.api.post("/v1/payments", json=shop.payment_fields(connector_account_id=shop.account_id))
    for response in (by_name, shop.api.post(f"/v1/payments/{unconfirmed['id']}/confirm")):
        assert refusal(response) == (409, "connector_account_inactive", "connector_account_id")
    shop.until(shop.act_on(held, "capture"), "succeeded")
    shop.until(shop.refund(held, 500), "succeeded")
    assert (len(shop.provider.charges()), shop.taken(held), shop.returned(held)) == (1, [2000], [500])
    assert picked(shop.audit_log(shop.account_id)[-1], "before", "after") == (
        {"active": True},
        {"active": False},
    )

    spare = answer_of(add_account())
    assert shop.pay(confirm=False)["connector_account_id"] == spare["id"]
    answer_of(shop.admin.patch(shop.account_path, json={"active": True}))
    assert shop.pay(confirm=False)["connector_account_id"] == shop.account_id
