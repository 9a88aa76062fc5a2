"""Installing the app in a merchant's Appmax store."""

import json

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.connectors.appmax import App
from tests.harness import eventually, key_of, picked, refusal, run_command, sql

pytestmark = pytest.mark.slow

CARD = {"number": "4000000000000010", "cvv": "123", "expiration_month": "12", "expiration_year": "2099"}
NO_INSTALLATION = (404, "not_found", None)


@pytest.fixture
def shop(open_shop):
    return open_shop("appmax")


def tokenize(app, installation):
    """As Appmax's script does in the buyer's browser."""
    body = {"payment_data": {"credit_card": {**CARD, "holder_name": "Ana Lima"}}}
    headers = {"external-id": installation["external_id"]}
    return app.sandbox.post("/appmax/v1/payments/tokenize", json=body, headers=headers)


def pay_through(app, installation):
    method = {"type": "card", "token": answer_of(tokenize(app, installation))["data"]["token"]}
    payment = app.shop.paid(payment_method=method, connector_account_id=installation["connector_account_id"])
    books = answer_of(app.sandbox.get("/_books", params={"api_key": installation["external_key"]}))
    assert picked(books["charges"][-1], "order", "amount_captured") == (payment["id"], 2000)
    return payment


def check_health(app, **fields):
    return app.sandbox.post(app.health_check_url, json={"app_id": app.secret["app_number"], **fields})


def accounts_of(shop):
    return answer_of(shop.admin.get(shop.account_path.rpartition("/")[0]))["data"]


@pytest.mark.parametrize(
    ("order", "is_bare"),
    [("before", False), ("during", False), ("during", True), ("after", False), ("after", True)],
)
def test_the_health_check_can_come_at_any_point(shop, order, is_bare):
    app = App(shop, health_check=order, bare_health_check=is_bare)
    started = app.start()
    assert picked(started, "status", "connector_account_id", "external_id") == ("pending", None, None)

    assert app.sandbox.get(app.approve(started)).status_code == 200
    if order == "after":
        token = started["approval_url"].rpartition("/")[2]
        assert answer_of(app.sandbox.post(f"/appmax/_health_checks/{token}")) == {"status": 200}

    installed = app.read(started)
    assert installed["status"] == "installed"
    assert picked(accounts_of(shop)[0], "id", "secret_ref") == (
        installed["connector_account_id"],
        f"installation:{installed['id']}",
    )
    assert tokenize(app, installed).status_code == 201


def test_a_reinstall_keeps_the_account_and_renews_its_credentials_and_external_id(shop):
    app = App(shop)
    first = app.install()
    earlier = pay_through(app, first)
    abandoned = app.start(external_key=first["external_key"])
    pay_through(app, first)

    second = app.install(external_key=first["external_key"])

    assert picked(second, "id", "connector_account_id") == picked(first, "id", "connector_account_id")
    assert (len(accounts_of(shop)), tokenize(app, first).status_code) == (2, 404)
    pay_through(app, second)
    shop.until(shop.refund(earlier), "succeeded")
    assert refusal(app.sandbox.get(app.approve(abandoned))) == (404, "not_found", "token")
    received = {"connector_account_id": second["connector_account_id"]}
    eventually(lambda: answer_of(shop.admin.get("/admin/inbound_events", params=received))["data"])


def test_only_an_installation_under_way_gets_an_external_id(stack, shop):
    app = App(shop)
    assert refusal(check_health(app, external_key="nobody")) == NO_INSTALLATION
    started = app.start()
    own = {"external_key": started["external_key"]}
    planted = {**own, "client_id": "planted", "client_secret": "planted"}
    assert refusal(check_health(app)) == NO_INSTALLATION
    assert refusal(check_health(app, **own, app_id=1)) == NO_INSTALLATION
    assert refusal(check_health(app, app_id=[])) == (400, "unreadable_event", None)
    assert len({answer_of(check_health(app, **planted))["external_id"] for _ in range(2)}) == 2

    assert app.sandbox.get(app.approve(started)).status_code == 200

    installed = app.read(started)
    for fields in ({}, own, planted):
        assert refusal(check_health(app, **fields)) == NO_INSTALLATION
    assert app.read(started) == installed
    pay_through(app, installed)


def test_credentials_are_stored_encrypted_and_shown_nowhere(stack, shop, receiver):
    app = App(shop, validation_url=receiver.url, health_check="before")

    installed = app.install()

    secret = json.loads(receiver.deliveries[0].body)["client_secret"]
    (row,) = sql(stack, "SELECT * FROM installations WHERE id = %s", key_of(installed["id"]))
    assert row["sealed_credentials"]
    for shown in (row, installed, accounts_of(shop), shop.audit_log(installed["id"])):
        assert secret not in str(shown)
        assert app.secret["client_secret"] not in str(shown)


def test_a_failed_exchange_says_why_and_a_reload_finishes_it_once(shop, in_background):
    app = App(shop, exchange_timeouts=1)
    started = app.start()
    callback = app.approve(started)
    assert refusal(app.sandbox.get(callback)) == (502, "installation_failed", None)
    failed = app.read(started)
    assert (failed["status"], "server_error" in failed["failure"]) == ("failed", True)

    reloads = [each.result() for each in [in_background(app.sandbox.get, callback) for _ in range(4)]]

    assert {each.status_code for each in reloads} in ({200}, {200, 409})
    assert app.sandbox.get(callback).status_code == 200
    assert (picked(app.read(started), "status", "failure"), len(accounts_of(shop))) == (
        ("installed", None),
        2,
    )


def test_an_expired_link_finishes_nothing(stack, shop):
    app = App(shop)
    started = app.start()

    sql(
        stack,
        "UPDATE installations SET expires_at = now() - interval '1s' WHERE id = %s",
        key_of(started["id"]),
    )

    assert refusal(app.sandbox.get(app.approve(started))) == (409, "installation_expired", None)
    assert refusal(check_health(app, external_key=started["external_key"])) == NO_INSTALLATION
    assert picked(app.read(started), "expired", "connector_account_id") == (True, None)


def test_a_start_that_cannot_work_names_its_cause(shop, open_shop):
    app = App(shop)
    config, theirs = app.fields()["config"], App(open_shop()).start()["external_key"]

    def refused(**changes):
        return refusal(shop.admin.post(app.path, json=app.fields(**changes)))

    assert refused(connector="stripe") == (422, "not_installable", "connector")
    assert refused(environment="production") == (422, "https_required", "config.base_url")
    assert refused(config=config | {"approval_url": None}) == (422, "missing_field", "config.approval_url")
    assert refused(external_key=theirs) == (409, "external_key_in_use", "external_key")
    assert refused(app_secret_ref=shop.provider.account.secret_ref) == (
        422,
        "secret_unavailable",
        "app_secret_ref",
    )
    app.file.write_text(json.dumps(app.secret | {"client_secret": "wrong"}))
    assert refused() == (422, "provider_credentials", "app_secret_ref")
    assert answer_of(shop.admin.get(app.path))["data"] == []


def test_a_repeated_start_gets_the_same_link_and_asks_appmax_once(shop):
    app, keyed = App(shop), {"Idempotency-Key": shop.merchant_id}

    first, again = (answer_of(shop.admin.post(app.path, json=app.fields(), headers=keyed)) for _ in range(2))

    asked = app.sandbox.get("/_requests", params={"api_key": app.secret["app_id"], "operation": "prepare"})
    assert (first, len(answer_of(asked)["data"])) == (again, 1)


def test_an_operator_installs_from_the_command_line(stack, shop):
    app = App(shop)
    options = ["--environment", "test", "--app-secret-ref", f"file:{app.file}"]
    options += ["--config", json.dumps(app.fields()["config"])]

    started = json.loads(
        run_command(stack, "installations", "start", shop.merchant_id, "appmax", *options).stdout
    )
    app.sandbox.get(app.approve(started))

    listed = run_command(stack, "installations", "list", shop.merchant_id).stdout
    assert app.read(started)["connector_account_id"] in listed
