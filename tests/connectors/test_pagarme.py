"""Behaviour that is specific to Pagar.me, end to end."""

import json
from contextlib import suppress
from importlib.resources import files

import httpx
import pytest
from temporalio.service import RPCError

from paykeel.devtools.embedded.shop import answer_of
from tests.billing.subscriber import Subscriber
from tests.connectors.vouchers import issue, run_out
from tests.harness import eventually, key_of, picked, refusal, sql, with_temporal
from tests.provider_billing.subscriber import ProviderSubscriber

pytestmark = pytest.mark.slow


@pytest.fixture
def shop(open_shop):
    return open_shop("pagarme")


def sent(shop, operation):
    return [json.loads(each["body"]) for each in shop.provider.requests(operation)]


def payer_of(shop, payment):
    """The name and tax number on the order, as Pagar.me has it."""
    path = f"/pagarme/orders/{shop.charge_of(payment)['id']}"
    order = answer_of(shop.provider.http.get(path, auth=(shop.provider.api_key, "")))
    return picked(order["customer"], "name", "document")


def edit(shop, customer, **changes):
    answer_of(shop.api.patch(f"/v1/customers/{customer['id']}", json=changes))


def test_installments_split_and_the_buyer_reach_the_order(shop):
    buyer = shop.new_customer(document="7K.2M9.Q4X/0001-35", phone="(11) 3123-4567")
    split = [
        {
            "recipient": "rp_a",
            "type": "percentage",
            "amount": 90,
            "liable": True,
            "takes_remainder": True,
        },
        {"recipient": "rp_b", "type": "percentage", "amount": 10, "pays_fee": True},
    ]
    card = {"type": "card", "token": shop.provider.token(), "installments": 3}

    payment = shop.paid(customer_id=buyer["id"], payment_method=card, split=split)

    (customer, _), (order,) = sent(shop, "prepare"), sent(shop, "charge")
    assert picked(customer, "type", "document", "document_type") == ("company", "7K2M9Q4X000135", "CNPJ")
    assert customer["phones"] == {
        "home_phone": {"country_code": "55", "area_code": "11", "number": "31234567"}
    }
    assert customer["address"]["line_1"] == "120, Rua das Flores, Centro"
    (paying,) = order["payments"]
    assert picked(paying["credit_card"], "installments", "auto_recovery") == (3, False)
    shares = [picked(each, "recipient_id", "type", "amount") for each in paying["split"]]
    assert shares == [("rp_a", "percentage", 90), ("rp_b", "percentage", 10)]
    assert [each["options"] for each in paying["split"]] == [
        {"liable": True, "charge_processing_fee": False, "charge_remainder_fee": True},
        {"liable": False, "charge_processing_fee": True, "charge_remainder_fee": False},
    ]
    assert shop.taken(payment) == [2000]


@pytest.mark.parametrize("method", ["new card", "saved card", "boleto"])
def test_an_order_is_its_buyers_after_another_has_taken_over_the_email_address(shop, method):
    shop.lose_webhooks()
    card = shop.saved_card()
    edit(shop, shop.customer, email="moved@example.com", name="Renamed Buyer")
    other = shop.new_customer(email=shop.customer["email"], name="Other Buyer", document="012.345.678-90")
    others = shop.paid(customer_id=other["id"])

    if method == "boleto":
        payment = issue(shop, method)
    elif method == "saved card":
        payment = shop.paid(payment_method=None, payment_method_id=card["id"])
    else:
        payment = shop.paid()

    assert payer_of(shop, payment) == ("Renamed Buyer", "12345678909")
    assert payer_of(shop, others) == ("Other Buyer", "01234567890")


def test_details_that_pagarme_cannot_take_stop_a_boleto_but_not_a_saved_card(shop):
    shop.lose_webhooks()
    card, gone = shop.saved_card(), shop.new_customer()
    shop.paid(customer_id=gone["id"])
    shop.api.delete(f"/v1/customers/{gone['id']}").raise_for_status()

    for changes in ({"email": gone["email"]}, {"email": "moved@example.com", "phone": "+1 202 555 0123"}):
        edit(shop, shop.customer, name="Renamed Buyer", **changes)
        payment = shop.paid(payment_method=None, payment_method_id=card["id"], off_session=True)
        assert (shop.taken(payment), payer_of(shop, payment)[0]) == ([2000], "Test Buyer")
    boleto = shop.pay(payment_method={"type": "boleto"})

    shop.until(boleto, "failed", failure_code="provider_rejected")
    assert shop.taken(boleto) == []


def test_a_spent_token_and_a_card_that_fails_verification_charge_nothing(shop):
    card = {"type": "card", "token": shop.provider.token()}
    shop.paid(payment_method=card)

    again = shop.until(shop.pay(payment_method=card), "failed", failure_code="invalid_payment_method")
    token = shop.provider.token("declined")
    saving = shop.post("/v1/payment_methods", customer_id=shop.customer["id"], type="card", token=token)

    shop.until(saving, "failed", failure_code="card_declined")
    assert shop.taken(again) == []


def test_an_order_behind_a_500_is_not_sent_again_while_it_cannot_be_found(shop):
    shop.lose_webhooks()
    shop.provider.fault("charge", "error_after")
    shop.provider.fault("look_up", "error_before", times=2)

    assert shop.taken(shop.paid()) == [2000]
    assert len(sent(shop, "charge")) == 1


def test_a_void_is_not_sent_for_a_charge_captured_in_the_dashboard(shop):
    shop.lose_webhooks()
    payment = shop.authorized()
    shop.provider.act(shop.charge_of(payment)["id"], "capture")

    shop.act_on(payment, "cancel")

    shop.until(payment, "succeeded", amount_captured=2000, amount_refunded=0)
    assert shop.provider.requests("cancel") == shop.provider.refunds() == []


def test_a_void_that_a_capture_overtakes_is_booked_as_the_refund_it_became(shop, in_background):
    shop.lose_webhooks()
    payment = shop.authorized()
    shop.provider.fault("cancel", "delay_before", times=None)
    canceling = in_background(shop.act_on, payment, "cancel")
    eventually(lambda: shop.provider.requests("cancel"))

    shop.provider.act(shop.charge_of(payment)["id"], "capture")
    shop.provider.clear_faults()

    canceling.result()
    eventually(lambda: shop.returned(payment))
    shop.deliver_all_webhooks()
    shop.until(payment, "succeeded", amount_captured=2000, amount_refunded=2000)
    assert shop.returned(payment) == [2000]


def test_a_pix_is_paid_and_its_refund_waits_for_the_bank(shop):
    payment = issue(shop, "pix", expires_in=1800)
    assert payment["next_action"]["code"].startswith("000201")
    assert sent(shop, "charge")[0]["payments"][0]["pix"] == {"expires_in": 1800}
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")
    shop.until(payment, "succeeded")

    refund = shop.refund(payment, 500)
    (pending,) = eventually(shop.provider.refunds)
    shop.deliver_all_webhooks()
    assert shop.read(refund)["status"] == "pending"
    shop.provider.act(pending["id"], "succeed")

    shop.until(refund, "succeeded")
    assert shop.returned(payment) == [500]


@pytest.mark.parametrize("method", ["pix", "boleto"])
def test_it_expires_unclosed_and_money_after_that_is_late(shop, method):
    payment = issue(shop, method)

    assert run_out(shop, payment)["failure_code"] == "expired"
    assert shop.provider.requests("cancel") == []
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")

    shop.until(payment, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.open_cases()] == ["late_money"]


@pytest.mark.parametrize(
    ("paid", "status", "cases"),
    [
        (2000, "succeeded", []),
        (1500, "manual_review", ["amount_mismatch"]),
        (2100, "succeeded", ["amount_mismatch"]),
    ],
)
def test_a_boleto_is_booked_for_what_was_paid(shop, paid, status, cases):
    payment = issue(shop, "boleto")
    assert payment["next_action"]["code"].endswith("0000002000")

    shop.provider.act(shop.charge_of(payment)["id"], "succeed", amount=paid)

    shop.until(payment, status, amount_captured=paid)
    assert shop.taken(payment) == [paid]
    assert [case["kind"] for case in shop.open_cases()] == cases
    if not cases:
        refunding = shop.api.post("/v1/refunds", json={"payment_id": payment["id"]})
        assert refusal(refunding)[:2] == (422, "not_supported")


def test_a_webhook_needs_its_password_and_still_only_triggers_a_look_up(shop):
    payment = issue(shop, "pix")
    order = {"id": shop.charge_of(payment)["id"], "status": "paid", "customer": {"name": "Test Buyer"}}
    event = {"id": "hook_1", "type": "order.paid", "data": order}
    right = ("sandbox", shop.provider.account.keys["webhook_secret"])

    answers = [
        httpx.post(shop.webhook_url, json=event, auth=auth, trust_env=False).is_success
        for auth in (None, ("sandbox", "wrong"), right)
    ]

    assert answers == [False, False, True]
    shop.await_inbound()
    assert picked(shop.read(payment), "status", "amount_captured") == ("requires_action", 0)
    (heard,) = (each for each in shop.inbound_events() if each["type"] == "order.paid")
    stored = answer_of(shop.admin.get(f"/admin/inbound_events/{heard['id']}"))
    assert stored["payload"] == {"id": order["id"], "status": "paid"}


def test_a_chargeback_takes_the_money_back(shop):
    payment = shop.paid()

    shop.provider.act(shop.charge_of(payment)["id"], "reverse")

    shop.until(payment, "succeeded", amount_reversed=2000)
    assert [picked(each, "status", "amount") for each in shop.disputes(payment)] == [("lost", 2000)]


def await_next_reading(shop, dispute):
    """Waits until no event is left to prompt a reading, and the next one is scheduled."""
    shop.lose_webhooks()
    shop.await_inbound()
    query = "SELECT id FROM disputes WHERE id = %s AND next_read_at > now()"
    eventually(lambda: sql(shop.stack, query, key_of(dispute["id"])))


def wake(shop, dispute):
    # The relay may have woken it first, and it may have ended.
    with suppress(RPCError):
        with_temporal(shop.stack, lambda client: client.get_workflow_handle(dispute["id"]).signal("wake"))


def act_and_read_again(shop, dispute, theirs, action):
    await_next_reading(shop, dispute)
    shop.provider.act(theirs, action)
    query = "UPDATE disputes SET next_read_at = now(), due_at = now() WHERE id = %s AND next_read_at > now()"
    if sql(shop.stack, f"{query} RETURNING id", key_of(dispute["id"])):
        wake(shop, dispute)


def test_a_chargeback_is_followed_at_stone_until_it_is_won(shop):
    payment = shop.paid()
    dispute, theirs = shop.dispute(payment, amount=1999)
    assert shop.until(dispute, "new", amount=1999, reason_code="4853")["respond_by"]
    assert picked(shop.read(payment), "amount_disputed", "amount_reversed") == (1999, 0)

    for action, status, reversed_amount in (
        ("review", "pending", 0),
        ("lose", "lost", 1999),
        ("win", "won", 0),
    ):
        act_and_read_again(shop, dispute, theirs, action)
        shop.until(dispute, status)
        assert shop.read(payment)["amount_reversed"] == reversed_amount


@pytest.mark.parametrize("stone", ["not set", "refuses the key"])
def test_without_stone_a_chargeback_is_lost_until_its_money_comes_back(open_shop, stone):
    shop = open_shop("pagarme", **{"disputes_url": None} if stone == "not set" else {})
    shop.provider.fault("dispute", "error_before", status=401, times=None)
    dispute, theirs = shop.dispute(payment := shop.paid())
    shop.until(payment, amount_reversed=2000)

    act_and_read_again(shop, dispute, theirs, "win")

    shop.until(dispute, "won")
    shop.reconcile()
    assert picked(shop.read(payment), "amount_reversed", "amount_disputed") == (0, 0)
    assert (shop.read(dispute)["status"], shop.open_cases()) == ("won", [])


def test_a_chargeback_that_an_earlier_release_closed_as_lost_is_read_again_after_the_upgrade(open_shop):
    shop = open_shop("pagarme", disputes_url=None)
    dispute, theirs = shop.dispute(payment := shop.paid())
    shop.until(dispute, "lost")
    await_next_reading(shop, dispute)
    sql(
        shop.stack,
        "UPDATE disputes SET next_read_at = NULL, due_at = NULL WHERE id = %s",
        key_of(dispute["id"]),
    )
    shop.provider.act(theirs, "win")

    sql(shop.stack, (files("migrations") / "versions/0003_pagarme_chargebacks.sql").read_text())
    # Not at once: a worker of the earlier release would take the reading, and schedule no other.
    later = "SELECT 1 FROM disputes WHERE id = %s AND due_at > now() + interval '12 hours'"
    assert sql(shop.stack, later, key_of(dispute["id"]))
    sql(
        shop.stack,
        "UPDATE disputes SET next_read_at = now(), due_at = now() WHERE id = %s",
        key_of(dispute["id"]),
    )
    wake(shop, dispute)

    shop.until(dispute, "won")
    assert shop.read(payment)["amount_reversed"] == 0


def test_an_account_without_stone_is_stored_with_only_the_fields_that_the_earlier_release_reads(open_shop):
    shop = open_shop("pagarme", disputes_url=None)

    (row,) = sql(shop.stack, "SELECT config FROM connector_accounts WHERE id = %s", key_of(shop.account_id))

    assert row["config"].keys() == {"base_url", "public_key"}


def test_a_fraud_refusal_does_not_fail_over(shop):
    other = shop.add_account("mock")
    rule = {
        "name": "all",
        "split": [{"connector_account_id": shop.account_id, "weight": 1}],
        "fallback": [other.account_id],
    }
    answer_of(shop.admin.put(f"/admin/merchants/{shop.merchant_id}/routing", json={"rules": [rule]}))
    tokens = {each.account_id: each.token() for each in (shop.provider, other)}
    buyer = shop.new_customer(document="111.111.112-00")

    payment = shop.pay(customer_id=buyer["id"], payment_method={"type": "card", "tokens": tokens})

    shop.until(payment, "failed", failure_code="suspected_fraud")
    assert (shop.taken(payment), other.charges()) == ([0], [])


def series(shop):
    cards = [order["payments"][0]["credit_card"] for order in sent(shop, "charge")]
    return [(each.get("recurrence_cycle"), each.get("payment_origin", {}).get("charge_id")) for each in cards]


def test_renewals_name_the_payment_that_saved_the_card(shop):
    shop.lose_webhooks()
    first = shop.paid(save_payment_method=True)

    for off_session in (True, False, True):
        shop.paid(payment_method=None, payment_method_id=first["payment_method_id"], off_session=off_session)

    later = ("subsequent", first["provider_charge_reference"])
    assert series(shop) == [("first", None), later, (None, None), later]


def test_a_card_saved_with_no_origin_gets_one_from_its_first_renewal_that_is_paid(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    subscriber.until_invoices("paid")

    subscriber.advance(days=32)

    subscriber.until_invoices("paid", "paid")
    origin = shop.provider.charges()[0]["id"].replace("or_", "ch_")
    assert (series(shop), subscriber.taken()) == ([("first", None), ("subsequent", origin)], [3000, 3000])


def test_a_pix_that_is_canceled_unpaid_is_not_booked_as_paid_and_refunded(shop):
    payment = issue(shop, "pix")

    shop.provider.act(shop.charge_of(payment)["id"], "cancel")

    shop.until(payment, "canceled", amount_captured=0, amount_refunded=0)


def test_a_subscription_that_pagarme_bills_is_split(shop):
    subscriber = ProviderSubscriber(shop)
    split = [
        {"recipient": "rp_a", "type": "percentage", "amount": 90, "takes_remainder": True},
        {"recipient": "rp_b", "type": "percentage", "amount": 10},
    ]

    subscriber.subscribe(split=split)

    subscriber.until_invoices("paid")
    path = f"/pagarme/charges/{shop.provider.charges()[0]['id']}"
    charge = answer_of(shop.provider.http.get(path, auth=(shop.provider.api_key, "")))
    shares = [picked(each, "recipient_id", "amount") for each in charge["last_transaction"]["split"]]
    assert shares == [("rp_a", 90), ("rp_b", 10)]
