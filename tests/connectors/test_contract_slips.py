"""What must hold for a Pix or a boleto, on every connector that declares one."""

from datetime import UTC, datetime

import pytest

from paykeel.connectors.registry import CONNECTORS
from tests.harness import eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow

SLIPS = [
    (name, kind)
    for name, each in CONNECTORS.items()
    for kind in ("pix", "boleto")
    if kind in each.declared.methods
]


@pytest.fixture(params=SLIPS, ids="-".join)
def issued(request, open_shop):
    connector, kind = request.param
    shop = open_shop(connector)
    fields = {"currency": "BRL", "customer_id": shop.customer["id"], "payment_method": {"type": kind}}
    payment = shop.until(shop.pay(**fields), "requires_action")
    return shop, payment, CONNECTORS[connector].declared.methods[kind]


def run_out(shop, payment):
    for table, column in (("transactions", "payment_id"), ("payments", "id")):
        times = "due_at = now(), deadline_at = now()" if table == "transactions" else "due_at = now()"
        sql(shop.stack, f"UPDATE {table} SET {times} WHERE {column} = %s", key_of(payment["id"]))


def test_it_is_shown_and_paid_and_refunded_where_that_is_declared(issued):
    shop, payment, support = issued
    action = payment["next_action"]
    assert action["type"] == payment["payment_method"]["type"]
    assert len(action["code"]) >= 44
    assert datetime.fromisoformat(action["expires_at"]) > datetime.now(UTC)

    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(payment, "succeeded", amount_captured=2000, next_action=None)
    response = shop.api.post("/v1/refunds", json={"payment_id": payment["id"]})
    if "refund" in support.operations:
        if (refund := eventually(shop.provider.refunds)[0])["status"] == "pending":
            shop.provider.act(refund["id"], "succeed")
        shop.until(response.json(), "succeeded")
        assert shop.returned(payment) == [2000]
    else:
        assert refusal(response)[:2] == (422, "not_supported")


def test_the_last_look_up_finds_money_that_no_webhook_reported(issued):
    shop, payment, _ = issued
    shop.lose_webhooks()
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    run_out(shop, payment)

    shop.until(payment, "succeeded")


def test_it_expires_and_money_after_that_is_late(issued):
    shop, payment, support = issued

    run_out(shop, payment)

    assert picked(shop.until(payment, "failed"), "failure_code", "next_action") == ("expired", None)
    assert (shop.charge_of(payment)["status"] == "canceled") == support.closable
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")
    shop.until(payment, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.cases(payment)] == ["late_money"]
