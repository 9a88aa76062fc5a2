"""An account's environment, its merchant's mode, and the checks that an operator runs before going live."""

import json

import pytest

from paykeel.devtools.embedded.shop import ProviderSide, answer_of
from tests.harness import picked, refusal, run_command

pytestmark = pytest.mark.slow

STRIPE = {"base_url": "https://127.0.0.1:1"}


def add(shop, merchant_id, environment, config=STRIPE, **secret):
    provider = ProviderSide(shop.stack, "stripe")
    provider.http.close()
    rewrite(provider, **secret)
    wanted = {"environment": environment, "config": config, "secret_ref": provider.account.secret_ref}
    return shop.admin.post(
        f"/admin/merchants/{merchant_id}/connector_accounts", json={"connector": "stripe", **wanted}
    )


def rewrite(provider, **secret):
    path = provider.account.path
    path.write_text(json.dumps(json.loads(path.read_text()) | secret))


def verify(stack, shop, **settings):
    ran = run_command(stack, "accounts", "verify", shop.merchant_id, shop.account_id, **settings)
    return ran.returncode, ran.stdout


@pytest.mark.parametrize(
    ("mode", "taken", "other"), [("test", "test", "production"), ("live", "production", "test")]
)
def test_a_merchant_with_a_mode_takes_only_accounts_of_that_kind(shop, paykeel, mode, taken, other):
    merchant = paykeel("merchants", "create", "Acme", "--mode", mode)
    keys = {"test": "sk_test_1", "production": "sk_live_1"}

    assert picked(merchant, "mode", "livemode") == (mode, mode == "live")
    assert refusal(add(shop, merchant["id"], other, api_key=keys[other])) == (
        422,
        "mode_mismatch",
        "environment",
    )
    assert add(shop, merchant["id"], taken, api_key=keys[taken]).status_code == 201
    changed = shop.admin.patch(f"/admin/merchants/{merchant['id']}", json={"mode": "test"})
    assert refusal(changed) == (422, "unknown_field", "mode")


def test_a_key_of_the_other_environment_is_refused_when_an_account_is_made_or_changed(open_shop):
    shop = open_shop("stripe")
    live_key = ProviderSide(shop.stack, "stripe")
    live_key.http.close()
    rewrite(live_key, api_key="rk_live_1")
    live_page = {**shop.provider.account.config, "publishable_key": "pk_live_1"}

    for refused, field in [
        (add(shop, shop.merchant_id, "production"), "secret_ref"),
        (add(shop, shop.merchant_id, "test", api_key="sk_live_1"), "secret_ref"),
        (add(shop, shop.merchant_id, "test", live_page), "config.publishable_key"),
        (shop.admin.patch(shop.account_path, json={"secret_ref": live_key.account.secret_ref}), "secret_ref"),
        (shop.admin.patch(shop.account_path, json={"config": live_page}), "config.publishable_key"),
    ]:
        assert refusal(refused) == (422, "environment_mismatch", field)
        assert "_live_" not in refused.text
    assert shop.admin.get(f"/admin/merchants/{shop.merchant_id}").json()["livemode"] is False
    assert shop.paid()


def test_an_account_that_is_already_wrong_sends_no_charge_still_refunds_and_is_reported(stack, open_shop):
    shop = open_shop("stripe")
    earlier = shop.paid()
    shop.make_live(shop.provider)

    failed = shop.until(shop.pay(), "failed")
    shop.until(shop.refund(earlier), "succeeded")
    doctor, verified = run_command(stack, "doctor").stdout, verify(stack, shop)
    answer_of(shop.admin.patch(shop.account_path, json={"active": False}))

    assert failed["failure_code"] == "provider_credentials"
    assert "test environment" in shop.timeline(failed, "attempt")[0]["error_message"]
    assert len(shop.provider.charges()) == 1
    assert any(line.startswith("problem") and shop.account_id in line for line in doctor.splitlines())
    assert verified[0] == 1
    assert "wrong_environment" in verified[1]


def test_verify_says_whether_credentials_work_and_a_webhook_has_come(stack, open_shop):
    shop = open_shop("stripe")
    before = verify(stack, shop)
    assert shop.provider.charges() == []
    shop.paid()
    shop.deliver_all_webhooks()
    after = verify(stack, shop)
    shop.provider.fault("look_up", "error_before", status=401, times=None)
    refused = verify(stack, shop)

    assert (before[0], after[0], refused[0]) == (0, 0, 1)
    assert "Credentials: valid" in before[1]
    assert f"None has arrived. Send them to /webhooks/{shop.account_id}" in before[1]
    assert "The last arrived at" in after[1]
    assert "Credentials: refused" in refused[1]


def test_verify_names_what_the_hosted_page_lacks_and_a_provider_that_does_not_answer(shop):
    account = answer_of(add(shop, shop.merchant_id, "test"))
    path = f"/admin/merchants/{shop.merchant_id}/connector_accounts/{account['id']}/verification"

    found = answer_of(shop.admin.get(path))

    assert picked(found, "credentials", "hosted_page_lacks") == ("no_answer", ["config.publishable_key"])


def test_doctor_warns_of_no_public_url_no_mail_server_and_open_metrics(stack):
    ran = run_command(stack, "doctor", "--json", PAYKEEL_PUBLIC_URL="", PAYKEEL_SMTP_URL="")

    warned = {
        each["check"] for each in map(json.loads, ran.stdout.splitlines()) if each["level"] == "warning"
    }
    assert {"public url", "mail", "metrics"} <= warned
