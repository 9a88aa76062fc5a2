"""Which of the requests to a provider's webhook URL are taken."""

import time

import pytest

from paykeel.devtools.embedded.folder import write_private
from paykeel.devtools.embedded.ports import HOST
from tests.cli.commands import serving
from tests.events.harness import (
    captured_without_webhook,
    change_account,
    post_event,
    provider_event,
    signature,
    success_event,
)
from tests.harness import eventually, refusal

BAD_SIGNATURE = (400, "bad_signature", None)
NOT_ALLOWED = (403, "address_not_allowed", None)
PROVIDER_IP = "203.0.113.7"


@pytest.fixture
def api_behind_proxy(stack, tmp_path):
    """One more API process, which takes this machine for its proxy."""
    settings = {**stack.environment, "PAYKEEL_TRUSTED_PROXIES": "127.0.0.0/8"}
    with serving(settings, tmp_path / "api.log") as (_, client):
        yield str(client.base_url)


def test_an_event_without_the_accounts_signature_is_refused_and_not_stored(any_shop, open_shop):
    payment, charge = captured_without_webhook(any_shop)
    body = success_event(any_shop, charge)
    ((header, genuine),) = signature(any_shop, body).items()
    forgeries = [
        {},
        {header: b"t=1,v1=\xff"},
        {header: genuine.partition(",")[0]},
        {header: genuine.replace("t=", "t=0")},
        signature(any_shop, body + b" "),
        signature(any_shop, body, secret=open_shop().provider.account.keys["webhook_secret"]),
    ]

    for headers in forgeries:
        response = any_shop.provider.http.post(any_shop.webhook_url, content=body, headers=headers)
        assert refusal(response) == BAD_SIGNATURE

    assert any_shop.inbound_events() == []
    assert any_shop.read(payment)["status"] == "authorized"
    assert post_event(any_shop, body).status_code == 200
    any_shop.until(payment, "succeeded")


def test_a_signature_is_good_for_five_minutes_either_way(any_shop):
    def status_at(age):
        return post_event(any_shop, provider_event(any_shop), age=age).status_code

    assert [status_at(age) for age in (305, 280, -295, -320)] == [400, 200, 200, 400]


def test_both_secrets_are_taken_during_a_rotation_and_then_only_the_new(any_shop):
    secret = any_shop.provider.account
    old, new = secret.keys["webhook_secret"], "whsec_the_new_one"

    def statuses():
        return [
            post_event(any_shop, provider_event(any_shop), secret=each).status_code for each in (old, new)
        ]

    assert statuses() == [200, 400]
    write_private(secret.path, secret.keys | {"webhook_secret": new, "previous_webhook_secret": old})
    assert statuses() == [200, 200]
    write_private(secret.path, secret.keys | {"webhook_secret": new})
    assert statuses() == [400, 200]


def test_an_allow_list_goes_by_the_connection_and_not_by_an_untrusted_header(shop):
    body = provider_event(shop)
    change_account(shop, webhook_allowed_ips=["203.0.113.0/24"])

    assert refusal(post_event(shop, body)) == NOT_ALLOWED
    assert refusal(post_event(shop, body, headers={"X-Forwarded-For": PROVIDER_IP})) == NOT_ALLOWED
    assert shop.inbound_events() == []

    change_account(shop, webhook_allowed_ips=["2001:db8::/32", HOST])
    assert post_event(shop, body, headers={"X-Forwarded-For": PROVIDER_IP}).status_code == 200


def test_behind_a_trusted_proxy_an_allow_list_goes_by_the_last_hop_before_it(shop, api_behind_proxy):
    change_account(shop, webhook_allowed_ips=["203.0.113.0/24"])
    wanted = {
        PROVIDER_IP: 200,
        f"::ffff:{PROVIDER_IP}": 200,
        f"198.51.100.1, {PROVIDER_IP}, 127.0.0.2": 200,
        f"{PROVIDER_IP}, 198.51.100.1": 403,
        f"{PROVIDER_IP}, unknown": 403,
        "": 403,
    }

    def status_for(hops):
        url = f"{api_behind_proxy}/webhooks/{shop.account_id}"
        return post_event(shop, provider_event(shop), url=url, headers={"X-Forwarded-For": hops}).status_code

    assert {hops: status_for(hops) for hops in wanted} == wanted


def test_an_account_over_its_rate_is_asked_to_retry_and_holds_up_no_other(shop, open_shop):
    other, started = open_shop(), time.monotonic()
    for each in (shop, other):
        change_account(each, webhook_rate_limit=1)
    body = provider_event(shop)

    responses = [post_event(shop, provider_event(shop)) for _ in range(6)]

    refused = [each for each in responses if each.status_code != 200]
    assert {(*refusal(each), each.headers["Retry-After"]) for each in refused} == {
        (429, "rate_limited", None, "1")
    }
    assert 1 <= len(shop.inbound_events()) == 6 - len(refused) <= 1 + time.monotonic() - started
    # Unsigned requests use up nothing.
    assert refusal(post_event(other, body, secret="a stranger's")) == BAD_SIGNATURE
    assert post_event(other, body).status_code == 200
    assert eventually(lambda: post_event(shop, body).status_code == 200)


def test_an_unknown_account_an_unreadable_body_and_a_huge_one_are_refused(any_shop):
    for account in ("acct_" + "0" * 32, "%00"):
        url = any_shop.webhook_url.replace(any_shop.account_id, account)
        assert post_event(any_shop, b"{}", url=url).status_code == 404
    for body in (b"", b"\xff\x00", b"[]", b"{}", b'{"id": "evt_1", "type": 1}', b"[" * 100_000):
        assert refusal(post_event(any_shop, body)) == (400, "unreadable_event", None)
    assert refusal(post_event(any_shop, b" " * (2**20 + 1))) == (413, "body_too_large", None)

    assert any_shop.inbound_events() == []
