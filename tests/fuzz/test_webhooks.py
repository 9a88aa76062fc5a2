"""Whatever a provider signs, the answer is no 5xx, and the worker does not crash on it."""

from types import SimpleNamespace

import pytest

from paykeel.connectors.registry import CONNECTORS
from paykeel.devtools.embedded.seeding import SIMULATORS
from tests.fuzz.mutations import SCALE, mutations
from tests.harness import PATIENCE, eventually, key_of, sql

pytestmark = pytest.mark.slow

UNTRIED = """SELECT type, status FROM integration.inbound_events
              WHERE connector_account_id = %s AND tries = 0 AND finished_at IS NULL"""


@pytest.mark.parametrize("connector", CONNECTORS)
def test_damaged_webhooks(stack, open_shop, receiver, connector):
    shop = open_shop(connector)
    shop.provider.configure(webhook_url=receiver.url)
    payment = shop.paid()
    shop.until(shop.refund(payment, 500), "succeeded")
    if connector != "epx":
        shop.provider.act(shop.charge_of(payment)["id"], "dispute")
    eventually(lambda: all(event["delivered"] for event in shop.provider.events()))
    secret, statuses = shop.provider.account.keys["webhook_secret"], set()

    for real in list(receiver.deliveries):
        for number, body in enumerate(mutations(real.body, 8)):
            # Or every copy but the first would be dropped as a duplicate.
            text = (
                body.decode(errors="replace")
                .replace('"evt_', f'"evt_{number}')
                .replace('"hook_', f'"hook_{number}')
            )
            event = SimpleNamespace(id=f"evt_{number}_{real.arrived_at}", body=text)
            headers = SIMULATORS[connector].signature_headers(None, event, secret)
            response = shop.provider.http.post(shop.webhook_url, content=text.encode(), headers=headers)
            assert response.status_code in (200, 400), text
            statuses.add(response.status_code)

    assert 200 in statuses

    def none_is_untried():
        assert sql(stack, UNTRIED, key_of(shop.account_id)) == []
        return True

    eventually(none_is_untried, PATIENCE * SCALE)
    assert (shop.taken(payment), shop.returned(payment)) == ([2000], [500])
