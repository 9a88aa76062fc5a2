"""Unsigned events and callbacks must not use up the provider calls that payments and real events need."""

import json

import pytest

from paykeel.devtools.embedded.folder import write_private
from tests.connectors.appmax import hint_at
from tests.events.harness import change_account
from tests.harness import eventually

pytestmark = pytest.mark.slow

FLOOD = 30


def open_unsigned_shop(open_shop, connector, **config):
    shop = open_shop(connector, **config)
    shop.lose_webhooks()
    if connector == "pagarme":
        path = shop.provider.account.path
        write_private(path, json.loads(path.read_text()) | {"webhook_user": None, "webhook_secret": None})
    return shop


def post_hint(shop, reference, url=None):
    batch, _, number = reference.partition("-")
    bodies = {
        "appmax": {"json": {"event": "order_paid", "data": {"order_id": reference}}},
        "pagarme": {"json": {"type": "order.paid", "data": {"id": reference}}},
        "epx": {"data": {"BATCH_ID": batch, "TRAN_NBR": number}},
    }
    return shop.provider.http.post(url or shop.webhook_url, **bodies[shop.provider.connector]).status_code


@pytest.mark.parametrize(
    ("connector", "unknown"), [("appmax", "999999999"), ("pagarme", "or_1"), ("epx", "20200101-1")]
)
def test_a_real_event_is_taken_and_applied_after_a_flood_of_forged_ones(open_shop, connector, unknown):
    shop = open_unsigned_shop(open_shop, connector)
    other, payment = shop.paid(), shop.paid()
    change_account(shop, webhook_rate_limit=1)
    own_url = f"{shop.stack.info.api_url}/webhooks/{shop.account_id}"
    shop.provider.act(shop.charge_of(payment)["id"], "reverse")

    strays = [post_hint(shop, unknown, own_url) for _ in range(5)]
    answers = {post_hint(shop, other["provider_reference"]) for _ in range(FLOOD)}
    answers.add(post_hint(shop, payment["provider_reference"]))

    assert (429 in strays, answers) == (True, {200})
    shop.until(payment, amount_reversed=2000)
    assert len([each for each in shop.inbound_events() if each["payment_id"] == other["id"]]) < FLOOD / 2


def test_a_flood_about_one_payment_is_looked_up_less_and_less_but_once_more_after_its_end(open_shop):
    shop = open_unsigned_shop(open_shop, "appmax")
    payment = shop.paid()

    assert {post_hint(shop, payment["provider_reference"]) for _ in range(2 * FLOOD)} == {200}
    shop.provider.act(payment["provider_reference"], "reverse")
    assert post_hint(shop, payment["provider_reference"]) == 200

    shop.until(payment, amount_reversed=2000)
    assert len(shop.inbound_events()) <= FLOOD


def test_unsigned_events_leave_provider_calls_for_payments_and_for_events_about_open_payments(open_shop):
    shop = open_unsigned_shop(open_shop, "appmax", calls_per_month=30)
    old = shop.paid()

    for _ in range(9):
        hint_at(shop, old)
    for _ in range(11):
        post_hint(shop, old["provider_reference"])
    shop.await_inbound()

    assert len(shop.provider.requests("look_up")) == 1 + 9
    assert shop.taken(shop.paid()) == [2000]
    pix = shop.until(shop.pay(payment_method={"type": "pix"}), "requires_action")
    hint_at(shop, pix)
    assert shop.inbound_events()[-1]["status"] == "completed"


def test_forged_callbacks_do_not_turn_a_returning_buyer_away(open_shop):
    shop = open_unsigned_shop(open_shop, "epx")
    other, payment = shop.paid(), shop.until(shop.pay(payment_method={"type": "card"}), "requires_action")
    change_account(shop, webhook_rate_limit=1)

    def call_back(about):
        return shop.provider.http.post(f"{shop.stack.info.api_url}/callbacks/{about['id']}").status_code

    answers = [call_back(other) for _ in range(10)] + [call_back(payment)]

    assert max(answers) < 400
    eventually(
        lambda: [
            each for each in shop.inbound_events(status="completed") if each["payment_id"] == payment["id"]
        ]
    )
