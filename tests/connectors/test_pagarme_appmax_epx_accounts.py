"""Environments, credential checks, operators' references, errors and erasure at Pagar.me, Appmax and EPX."""

import json
from dataclasses import replace

import pytest

from paykeel.connectors import CallFailed, ProviderRequest
from paykeel.connectors.registry import CONNECTORS
from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.sandbox.providers.epx.wire import new_bric
from tests.connectors.direct import call, operation_of
from tests.connectors.epx import sent

pytestmark = pytest.mark.slow

TERMINAL = dict.fromkeys(("cust_nbr", "merch_nbr", "dba_nbr", "terminal_nbr"), "1")
NORTH = {
    "north_merchant_id": "1",
    "north_auth_url": "https://enrollment-api-auth.paymentshub.com/oauth/token",
}


@pytest.fixture
def open_quiet_shop(open_shop):
    def open_one(connector):
        shop = open_shop(connector)
        shop.lose_webhooks()
        return shop

    return open_one


def summary(report):
    return report.outcome.result, report.outcome.reference, report.outcome.amount, report.transaction_id


@pytest.mark.parametrize(
    ("connector", "config", "expected"),
    [
        ("pagarme", {}, {}),
        ("pagarme", {"public_key": "pk_test_1"}, {"public_key": "test"}),
        ("pagarme", {"public_key": "pk_testAbc"}, {"public_key": "production"}),
        (
            "appmax",
            {"base_url": "https://API.sandboxappmax.com.br.", "auth_url": "https://auth.appmax.com.br"},
            {"base_url": "test", "auth_url": "production"},
        ),
        (
            "appmax",
            {"base_url": "https://notappmax.com.br", "auth_url": "https://a.appmax.com.br.example"},
            {},
        ),
        (
            "epx",
            {"base_url": "https://secure.epx.com", "custom_pay_url": "https://epi.epxuap.com", **TERMINAL},
            {"base_url": "production", "custom_pay_url": "test"},
        ),
        (
            "epx",
            {"base_url": "https://a.epx.com", "north_url": "https://enrollment-api.paymentshub.com"}
            | NORTH
            | TERMINAL,
            {"north_url": "production"},
        ),
    ],
)
def test_known_hosts_and_key_prefixes_tell_the_environment(connector, config, expected):
    assert CONNECTORS[connector](config).config_environments() == expected


def test_any_pagarme_secret_key_but_a_test_one_is_live():
    connector = CONNECTORS["pagarme"]({})
    secrets = [connector.secret_model(api_key=key) for key in ("sk_test_1", "sk_1", "other")]

    found = [connector.secret_environments(each).get("api_key") for each in secrets]

    assert found == ["test", "production", None]


@pytest.mark.parametrize(
    ("connector", "wrong"),
    [
        ("pagarme", {"api_key": "pk_test_1"}),
        ("appmax", {"client_secret": "wrong"}),
        ("epx", {"custom_pay_key": "wrong"}),
        ("epx", {"config": {"terminal_nbr": "9"}}),
    ],
)
async def test_credentials_are_verified_by_one_read(open_shop, connector, wrong):
    shop = open_shop(connector)

    await call(shop, "verify_credentials")
    assert [each["method"] for each in shop.provider.requests("look_up")] == ["GET"]

    with pytest.raises(CallFailed) as refused:
        await call(shop, "verify_credentials", **wrong)
    assert refused.value.outcome.failure_code == "provider_credentials"
    assert refused.value.outcome.error.message
    shop.provider.fault("look_up", "error_before")
    with pytest.raises(CallFailed) as down:
        await call(shop, "verify_credentials")
    assert down.value.outcome.failure_code is None


async def test_pagarme_takes_a_live_key_and_a_blocked_address_is_named(open_shop):
    shop = open_shop("pagarme")
    await call(shop, "verify_credentials", api_key="sk_0123456789abcdef")
    shop.provider.fault("look_up", "error_before", status=403)

    with pytest.raises(CallFailed) as blocked:
        await call(shop, "verify_credentials")

    assert "IP address" in blocked.value.outcome.error.message


async def test_pagarme_finds_an_order_by_any_id_in_its_dashboard(open_quiet_shop):
    shop = open_quiet_shop("pagarme")
    payment, other = shop.paid(), shop.paid(amount=700)
    operation, order = operation_of(shop, payment, payment_reference=None), payment["provider_reference"]

    for reference in (order, "ch" + order[2:], "tran" + order[2:], operation.transaction_id):
        found = await call(shop, "find_reference", reference, operation)
        assert summary(found) == ("succeeded", order, 2000, operation.transaction_id), reference
    found = await call(shop, "find_reference", other["provider_charge_reference"], operation)
    assert found.transaction_id == operation_of(shop, other).transaction_id
    for typo in (order[:-1], "ch_1", "in_1", "1", f"or_1/../{order}", f"{order}?a=b", "..", "a&code="):
        assert await call(shop, "find_reference", typo, operation) is None, typo


async def test_appmax_finds_an_order_by_its_number(open_quiet_shop):
    shop = open_quiet_shop("appmax")
    payment = shop.paid()
    operation, order = operation_of(shop, payment), payment["provider_reference"]

    found = await call(shop, "find_reference", f"#{order}", operation)
    unclaimed = await call(shop, "find_reference", order, replace(operation, payment_reference=None))

    assert summary(found) == ("succeeded", order, 2000, operation.transaction_id)
    assert summary(unclaimed) == ("succeeded", order, 2000, None)
    for typo in ("999999999", f"1/../{order}", ".."):
        assert await call(shop, "find_reference", typo, operation) is None


async def test_epx_finds_a_sale_by_pair_number_or_bric_and_cannot_rule_out_a_pair(open_quiet_shop):
    shop = open_quiet_shop("epx")
    payment, other = shop.paid(), shop.paid(amount=700)
    refund = shop.until(shop.refund(payment, 500), "succeeded")
    operation, pair = operation_of(shop, payment), payment["provider_reference"]

    for reference in (pair, pair.partition("-")[2], sent(shop, "refund")[0]["ORIG_AUTH_GUID"]):
        found = await call(shop, "find_reference", reference, operation)
        assert summary(found) == ("succeeded", pair, 2000, operation.transaction_id)
    found = await call(shop, "find_reference", other["provider_reference"], operation)
    assert (*summary(found), found.outcome.notes) == ("succeeded", other["provider_reference"], 700, None, {})
    found = await call(
        shop, "find_reference", refund["provider_reference"], operation_of(shop, payment, "refund")
    )
    assert summary(found) == ("succeeded", refund["provider_reference"], 500, refund["transaction_id"])
    for typo in (new_bric(), "../sale"):
        assert await call(shop, "find_reference", typo, operation) is None
    with pytest.raises(NotImplementedError):
        await call(shop, "find_reference", "20200101-1", operation)


@pytest.mark.parametrize("connector", ["pagarme", "appmax", "epx"])
async def test_a_provider_that_is_down_has_not_said_that_there_is_no_such_record(open_quiet_shop, connector):
    shop = open_quiet_shop(connector)
    payment = shop.paid()
    shop.provider.fault("look_up", "error_before", times=None)

    with pytest.raises(CallFailed):
        await call(shop, "find_reference", payment["provider_reference"], operation_of(shop, payment))


@pytest.mark.parametrize(
    ("connector", "path", "parameter"),
    [("pagarme", "/orders", "items"), ("appmax", "/v1/payments/pix", "order_id"), ("epx", "/", "TRAN_TYPE")],
)
async def test_a_rejection_carries_the_providers_message_and_parameter(
    open_quiet_shop, connector, path, parameter
):
    shop = open_quiet_shop(connector)
    operation = operation_of(shop, shop.paid(), payment_reference=None)
    headers = dict.fromkeys(("Content-Type", "Accept"), "application/json")
    body = "{}"
    if connector == "epx":
        body = shop.provider.requests("charge")[0]["body"].replace("CCE1", "NONE")

    outcome = await call(shop, "send", operation, ProviderRequest("POST", path, body, headers))

    assert (outcome.result, outcome.error.parameter) == ("rejected", parameter)
    assert ("Invalid" if connector == "epx" else "required") in outcome.error.message
    assert connector == "epx" or outcome.error.request_id.startswith("req_")


async def test_erasing_overwrites_the_customer_at_pagarme(open_quiet_shop):
    shop = open_quiet_shop("pagarme")
    shop.paid()
    customer = json.loads(shop.provider.requests("charge")[0]["body"])["customer_id"]

    erased = [await call(shop, "erase_customer", each) for each in (customer, customer, "cus_gone")]
    assert erased == [True] * 3

    kept = answer_of(
        shop.provider.http.get(f"/pagarme/customers/{customer}", auth=(shop.provider.api_key, ""))
    )
    assert kept == {"id": customer, "name": "Erased", "email": f"{customer}@erased.invalid"}
