"""The merchants, keys, accounts and audit commands."""

import json
import re
import socket

import pytest

from paykeel.devtools.embedded.ports import HOST
from paykeel.devtools.embedded.shop import client_for
from paykeel.domain.errors import Failure
from tests.api.routes import PopulatedShop
from tests.cli.commands import free_port
from tests.harness import picked


def test_a_merchant_and_its_keys(stack, paykeel):
    def status_with(key):
        with client_for(stack.info.api_url, key["api_key"]) as client:
            return client.post("/v1/payments", json={"amount": 1, "currency": "USD"}).status_code

    merchant = paykeel("merchants", "create", "Café", "--late-money=refund")
    assert picked(paykeel("merchants", "update", merchant["id"], "--name=Bar"), "name", "late_money") == (
        "Bar",
        "refund",
    )
    reader = paykeel("keys", "create", merchant["id"], "--scope=read", "--name=reports")
    # The first key may write, but the merchant has no account yet.
    assert (status_with(merchant), status_with(reader)) == (409, 403)

    revoked_at = paykeel("keys", "revoke", merchant["id"], reader["id"])["revoked_at"]

    assert status_with(reader) == 401
    header, newest, _ = (line.split() for line in paykeel("keys", "list", merchant["id"]))
    assert header == ["ID", "NAME", "SCOPE", "LAST_FOUR", "REVOKED_AT"]
    assert newest == [reader["id"], "reports", "read", reader["last_four"], revoked_at]
    entries = [line.split()[1:] for line in paykeel("audit", "list", f"--entity={merchant['id']}")[1:]]
    assert entries == [
        ["operator:on_call", action, merchant["id"]] for action in ("merchant.updated", "merchant.created")
    ]


def test_an_account_is_added_changed_and_deactivated(stack, shop, paykeel):
    fields = PopulatedShop(stack, shop, None).account_fields()
    options = (f"--secret-ref={fields['secret_ref']}", f"--config={json.dumps(fields['config'])}")

    account = paykeel("accounts", "create", shop.merchant_id, "mock", "--environment=test", *options)

    assert picked(account, "secret_ref", "environment") == (fields["secret_ref"], "test")
    assert shop.paid(connector_account_id=account["id"])["connector_account_id"] == account["id"]

    def after(command, *options):
        return paykeel("accounts", command, shop.merchant_id, account["id"], *options)

    limited = after("update", "--webhook-allowed-ips=192.0.2.0/24, ::1", "--webhook-rate-limit=5")
    assert picked(limited, "webhook_allowed_ips", "webhook_rate_limit") == (["192.0.2.0/24", "::1/128"], 5)
    assert after("update", "--webhook-allowed-ips=")["webhook_allowed_ips"] == []
    assert [after(command)["events_paused"] for command in ("pause-events", "resume-events")] == [True, False]
    assert [after(command)["active"] for command in ("deactivate", "activate")] == [False, True]
    listed = [json.loads(line)["id"] for line in paykeel("accounts", "list", shop.merchant_id, "--json")]
    assert listed == [account["id"], shop.account_id]


def test_a_list_runs_over_pages_up_to_its_limit(shop, paykeel):
    for number in range(100):
        shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json={"name": str(number)})

    def count(limit):
        return len(
            set(paykeel("audit", "list", f"--merchant={shop.merchant_id}", f"--limit={limit}", "--json"))
        )

    assert (count(101), count(500)) == (101, 103)
    assert paykeel("audit", "list", "--actor=nobody") == ["None."]


def test_a_name_cannot_drive_the_terminal(paykeel):
    paykeel("merchants", "create", "a\x1b[2J\nb[red]")

    _, row = paykeel("merchants", "list", "--limit=1")

    assert "a?[2J?b[red]" in row


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("merchants", "create", " "), r"^name: .*\(invalid_field\)$"),
        (("merchants", "create", "caf\udce9"), "not UTF-8"),
        (("keys", "list", "caf\udce9"), "no such merchant"),
        (("keys", "list", "mer_1"), "no such merchant"),
        (("keys", "list", ".."), "no such merchant"),
        (("keys", "list", "?limit=1#"), "no such merchant"),
        (("keys", "list", ""), "no such merchant"),
        (
            ("accounts", "update", "mer_1", "acct_1", "--config={base_url: 1}"),
            "--config must be a JSON object",
        ),
    ],
)
def test_a_bad_argument_is_named(paykeel, arguments, cause):
    with pytest.raises(Failure, match=cause):
        paykeel(*arguments)


def test_a_bad_connection_setting_is_named(stack, paykeel, tmp_path):
    (tmp_path / "dev.json").write_text("{")
    causes = [
        ({"admin_key": "wrong"}, "Send the admin key"),
        ({"admin_key": "clé"}, "PAYKEEL_ADMIN_KEY is wrong"),
        ({"admin_key": None}, "set PAYKEEL_ADMIN_KEY too"),
        ({"api_url": f"http://{HOST}:{free_port()}"}, "No answer from Paykeel"),
        ({"api_url": stack.info.api_url.removeprefix("http://")}, "PAYKEEL_API_URL"),
        ({"api_url": stack.info.sandbox_url}, "is not Paykeel"),
        ({"api_url": stack.info.temporal_ui_url}, "is not Paykeel"),
        ({"api_url": None, "admin_key": None, "data_dir": str(tmp_path)}, "Cannot read"),
        (
            {"api_url": None, "admin_key": None, "data_dir": str(tmp_path / "absent")},
            "a running dev's folder",
        ),
    ]
    for settings, cause in causes:
        with pytest.raises(Failure, match=cause):
            paykeel("merchants", "list", **settings)
    assert paykeel("audit", "list", "--actor=nobody", admin_key=f"{stack.info.admin_key}\n") == ["None."]


@pytest.mark.parametrize("answer", [b"", b"HTTP/1.1 504 Gateway Timeout\r\nContent-Length: 0\r\n\r\n"])
def test_a_change_whose_answer_is_lost_may_have_been_carried_out(paykeel, in_background, answer):
    request = bytearray()
    with socket.create_server((HOST, 0)) as server:

        def hang_up():
            with server.accept()[0] as connection:
                for received in iter(lambda: connection.recv(4096), b""):
                    request.extend(received)
                    if received.endswith(b"}"):
                        break
                connection.sendall(answer)

        in_background(hang_up)
        with pytest.raises(Failure, match="may have been carried out") as failure:
            paykeel("merchants", "create", "Lost", api_url=f"http://{HOST}:{server.getsockname()[1]}")

    key = re.search(rb"Idempotency-Key: (\w+)", request)[1].decode()
    assert f"--idempotency-key={key}" in str(failure.value)
