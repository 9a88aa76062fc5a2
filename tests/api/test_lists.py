from contextlib import closing
from datetime import datetime, timedelta, timezone

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.api.routes import PopulatedShop
from tests.harness import Shop

LISTS = ["/v1/payments", "/v1/refunds", "/v1/transactions"]


@pytest.fixture(scope="module")
def history(default_stack):
    """A shop with two accounts, and its payments and refunds by name."""
    with closing(Shop(default_stack, "mock")) as shop:
        fields = PopulatedShop(default_stack, shop, None).account_fields("stripe")
        stripe = answer_of(shop.admin.post(shop.account_path.rpartition("/")[0], json=fields))
        made = {
            "paid": shop.paid(),
            "declined": shop.until(shop.pay("declined", currency="EUR"), "failed"),
            "captured": shop.until(shop.act_on(shop.authorized(), "capture"), "succeeded"),
            "unconfirmed": shop.post(
                "/v1/payments", amount=900, currency="EUR", connector_account_id=stripe["id"]
            ),
        }
        made["refunded"] = shop.until(shop.refund(made["paid"], 100), "succeeded")
        made["bounced"] = shop.until(shop.refund(made["paid"], 200), "succeeded")
        shop.provider.act(made["bounced"]["provider_reference"], "fail")
        shop.until(made["bounced"], "failed")
        shop.provider.fault("refund", "pending")
        made["pending"] = shop.refund(made["captured"], 300)
        yield shop, made


def ids(items):
    return [item["id"] for item in items]


def test_payments_and_refunds_by_each_filter(stack, history):
    shop, made = history
    names = {item["id"]: name for name, item in made.items()}

    def found(kind, **filters):
        return [names[item["id"]] for item in shop.get(f"/v1/{kind}", **filters)["data"]]

    assert found("payments") == ["unconfirmed", "captured", "declined", "paid"]
    assert found("payments", status="succeeded") == ["captured", "paid"]
    assert found("payments", currency="eur") == ["unconfirmed", "declined"]
    assert found("payments", connector="stripe") == ["unconfirmed"]
    assert found("payments", connector_account_id=shop.account_id) == ["captured", "declined", "paid"]
    assert found("payments", currency="EUR", connector="mock") == ["declined"]
    assert found("payments", connector="' OR true --") == []
    assert found("refunds") == ["pending", "bounced", "refunded"]
    assert found("refunds", payment_id=made["paid"]["id"]) == ["bounced", "refunded"]
    assert found("refunds", status="succeeded") == ["refunded"]
    assert found("refunds", status="failed") == ["bounced"]
    assert found("refunds", status="pending") == ["pending"]


def test_transactions_by_each_filter(stack, history):
    shop, made = history

    def found(**filters):
        return [(each["type"], each["amount"]) for each in shop.get("/v1/transactions", **filters)["data"]]

    assert found(payment_id=made["captured"]["id"]) == [
        ("refund", 300),
        ("capture", 2000),
        ("authorize", 2000),
    ]
    assert found(type="reversal") == [("reversal", 200)]
    assert found(status="failed") == [("charge", 2000)]
    assert found(type="refund", status="completed") == [("refund", 200), ("refund", 100)]
    assert found(provider_reference=made["refunded"]["provider_reference"]) == [("refund", 100)]


@pytest.mark.parametrize("path", LISTS)
def test_pages_hold_everything_once_and_the_last_has_no_cursor(stack, history, path):
    shop, _ = history
    everything = shop.get(path)["data"]

    for limit in (1, 2, len(everything)):
        pages = [shop.get(path, limit=limit)]
        while pages[-1]["next_cursor"]:
            pages.append(shop.get(path, limit=limit, cursor=pages[-1]["next_cursor"]))
        assert [ids(page["data"]) for page in pages] == [
            ids(everything[start : start + limit]) for start in range(0, len(everything), limit)
        ]
    assert shop.get(f"{path}/{everything[-1]['id']}") == everything[-1]


@pytest.mark.parametrize("path", LISTS)
def test_a_time_splits_a_list_in_two_in_whatever_zone_it_is_given(stack, history, path):
    shop, _ = history
    everything = shop.get(path)["data"]
    moment = datetime.fromisoformat(everything[1]["created_at"])

    for hours in (0, -3, 5.5, 23):
        given = moment.astimezone(timezone(timedelta(hours=hours))).isoformat()
        assert ids(shop.get(path, created_after=given)["data"]) == ids(everything[:2])
        assert ids(shop.get(path, created_before=given)["data"]) == ids(everything[2:])
    all_time = {"created_after": "0001-01-01T00:00:00Z", "created_before": "9999-12-31T23:59:59Z"}
    assert ids(shop.get(path, **all_time)["data"]) == ids(everything)


def test_new_payments_do_not_shift_the_next_page(shop):
    created = [shop.post("/v1/payments", amount=1, currency="USD") for _ in range(22)]
    first = shop.get("/v1/payments")

    shop.post("/v1/payments", amount=1, currency="USD")

    second = shop.get("/v1/payments", cursor=first["next_cursor"])
    assert len(first["data"]) == 20
    assert ids(first["data"] + second["data"]) == ids(reversed(created))


def test_connectors_say_what_they_can_do_and_which_accounts_are_yours(shop):
    connectors = {each["name"]: each for each in shop.get("/v1/connectors")["data"]}

    assert set(connectors) == {"mock", "stripe", "pagarme", "appmax", "epx", "razorpay"}
    own = {"id": shop.account_id, "name": "mock", "environment": "test", "active": True}
    assert [account for each in connectors.values() for account in each["accounts"]] == [own]
    assert [each["type"] for each in connectors["epx"]["methods"]] == ["card", "ach"]
    assert connectors["appmax"]["methods"][0]["operations"] == ["charge", "refund"]
    assert [connectors[name]["recovery"]["resend_within_seconds"] for name in ("stripe", "epx")] == [
        72000,
        None,
    ]
