"""Checking keys, resolving an operator's reference and erasing a customer, on the simulators."""

from types import SimpleNamespace
from uuid import uuid4

import pytest

from paykeel.connectors import CallFailed, ProviderClient, TransactionType
from paykeel.connectors.registry import SERVICES
from paykeel.runtime.http import HttpClient
from tests.connectors.vouchers import issue

pytestmark = pytest.mark.slow

BOTH = pytest.mark.parametrize("name", ["stripe", "razorpay"])
CHARGE, REFUND = (SimpleNamespace(type=each) for each in (TransactionType.CHARGE, TransactionType.REFUND))


def secret_of(name, key):
    fields = {
        "stripe": {"api_key": key},
        "razorpay": {"key_id": "rzp_test_sandbox", "key_secret": key},
        "nextcloud": {"username": key, "password": "sandbox"},
    }
    return {**fields[name], "webhook_secret": "unused"}


async def ask(shop, hook, *arguments, name=None, **secret):
    name = name or shop.provider.connector
    base_url = f"{shop.stack.info.sandbox_url}/{name}{'/v1' if name == 'razorpay' else ''}"
    connector = SERVICES[name]({"base_url": base_url})
    credentials = connector.secret_model(**secret_of(name, shop.provider.api_key) | secret)

    http = HttpClient()
    try:
        return await getattr(connector, hook)(
            *arguments, ProviderClient(name, http, base_url, credentials, 10)
        )
    finally:
        await http.close()


async def failure_of(*arguments, **options):
    with pytest.raises(CallFailed) as failure:
        await ask(*arguments, **options)
    return failure.value.outcome


def read_at_provider(shop, path):
    key, name = shop.provider.api_key, shop.provider.connector
    login = (
        {"auth": ("rzp_test_1", key)}
        if name == "razorpay"
        else {"headers": {"Authorization": f"Bearer {key}"}}
    )
    return shop.provider.http.get(f"/{name}/v1/{path}", **login).json()


def dashboard_id(shop, payment):
    order = payment["provider_reference"]
    if shop.provider.connector == "stripe":
        return read_at_provider(shop, f"payment_intents/{order}")["latest_charge"]
    return read_at_provider(shop, f"orders/{order}/payments")["items"][0]["id"]


@pytest.mark.parametrize(
    ("name", "field", "key", "environment"),
    [
        ("stripe", "api_key", "sk_test_live_1", "test"),
        ("stripe", "api_key", "rk_test_1", "test"),
        ("stripe", "api_key", "sk_live_test_1", "production"),
        ("stripe", "api_key", "rk_live_1", "production"),
        ("stripe", "api_key", "placeholder", None),
        ("razorpay", "key_id", "rzp_test_1", "test"),
        ("razorpay", "key_id", "rzp_live_1", "production"),
        ("razorpay", "key_id", "placeholder", None),
    ],
)
def test_a_keys_prefix_shows_its_environment(name, field, key, environment):
    connector = SERVICES[name]({})
    secret = connector.secret_model(**secret_of(name, "any") | {field: key})

    assert connector.secret_environments(secret) == ({field: environment} if environment else {})


@pytest.mark.parametrize(
    ("name", "config", "shown"),
    [
        ("stripe", {"publishable_key": "pk_live_1"}, {"publishable_key": "production"}),
        ("stripe", {"publishable_key": "pk_test_1"}, {"publishable_key": "test"}),
        ("stripe", {}, {}),
        ("polar", {"base_url": "https://sandbox-api.polar.sh"}, {"base_url": "test"}),
        ("polar", {}, {}),
    ],
)
def test_a_public_key_or_a_sandbox_host_shows_its_environment(name, config, shown):
    assert SERVICES[name](config).config_environments() == shown


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("stripe", {"api_key": "rk_live_1"}, {"api_key": "pk_live_1"}),
        ("razorpay", {"key_id": "rzp_live_1"}, {"key_id": "wrong"}),
        ("nextcloud", {}, {"password": "wrong"}),
    ],
)
async def test_good_credentials_verify_and_bad_ones_are_named(shop, name, good, bad):
    await ask(shop, "verify_credentials", name=name, **good)

    failure = await failure_of(shop, "verify_credentials", name=name, **bad)
    assert failure.failure_code == "provider_credentials"


@BOTH
async def test_every_id_in_the_dashboard_resolves_and_any_other_text_does_not(open_shop, name):
    shop = open_shop(name)
    payment = shop.paid()
    refund = shop.until(shop.refund(payment, 500), "succeeded")
    reference, ours = payment["provider_reference"], shop.charge_of(payment)["reference"]

    for named in (reference, dashboard_id(shop, payment)):
        found = await ask(shop, "find_reference", named, CHARGE)
        assert (found.outcome.reference, found.transaction_id) == (reference, ours)
        assert (found.outcome.result, found.outcome.amount) == ("succeeded", 2000)
    found = await ask(shop, "find_reference", refund["provider_reference"], REFUND)
    assert (found.outcome.amount, found.payment_reference) == (500, reference)
    typos = (
        f"{reference}0",
        f"{dashboard_id(shop, payment)}0",
        f"{reference}?a=b",
        f"x/../{reference}",
        "..",
    )
    for text in (*typos, refund["provider_reference"]):
        assert await ask(shop, "find_reference", text, CHARGE) is None, text
    assert await ask(shop, "find_reference", reference, REFUND) is None


async def test_the_charge_of_a_pix_resolves(open_shop):
    shop = open_shop("stripe")
    payment = issue(shop, "pix")
    shop.provider.act(payment["provider_reference"], "succeed")
    named = dashboard_id(shop, payment)

    assert named.startswith("py_")
    found = await ask(shop, "find_reference", named, CHARGE)
    assert found.outcome.reference == payment["provider_reference"]


@BOTH
@pytest.mark.parametrize("status", [401, 404, 500])
async def test_no_other_refusal_is_taken_for_a_missing_record(open_shop, name, status):
    shop = open_shop(name)
    shop.provider.fault("look_up", "error_before", status=status)
    shop.provider.fault("detach", "error_before", status=status)

    assert (await failure_of(shop, "find_reference", "any", CHARGE)).result == "unknown"
    assert (await failure_of(shop, "erase_customer", "any")).result in ("rejected", "unknown")


@BOTH
async def test_an_erased_customer_leaves_no_detail_and_can_be_erased_again(open_shop, name):
    shop = open_shop(name)
    buyers = [SimpleNamespace(id=each, name="Ana Lima", phone="+5511991234567") for each in "ab"]
    for buyer in buyers:
        buyer.email = buyer.own_email = f"ana.{buyer.id}@example.com"
        enrolment = SimpleNamespace(buyer=buyer, notes={}, method_id=uuid4().hex, number=1)
        customer = (await ask(shop, "enrol", enrolment)).notes["customer"]
        assert "Ana" in str(read_at_provider(shop, f"customers/{customer}"))

        erased = [await ask(shop, "erase_customer", each) for each in (customer, customer, "gone")]
        assert erased == [True] * 3

        left = read_at_provider(shop, f"customers/{customer}")
        assert left["id"] == customer
        assert not any(detail in str(left) for detail in (buyer.name, buyer.email, buyer.phone))


@pytest.mark.parametrize(("name", "parameter"), [("stripe", "customer"), ("razorpay", "customer_id")])
async def test_a_rejection_keeps_the_providers_own_words(open_shop, name, parameter):
    enrolment = SimpleNamespace(notes={"customer": "gone"}, token="any", method_id=uuid4().hex, number=1)

    error = (await ask(open_shop(name), "enrol", enrolment)).error

    assert error.message in ("No such customer: 'gone'", "The id provided does not exist")
    assert error.parameter == parameter
    assert (error.request_id or "").startswith("req_") == (name == "stripe")
