"""What must hold for a payment on every connector. Each assertion about money is on the provider's books."""

from itertools import permutations

import pytest

from paykeel.connectors.registry import CONNECTORS
from tests.connectors.contract import authorizes, declared, resends, saves, shows_dashboard_refunds, voids
from tests.harness import down, eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow


def test_amounts_are_exact_and_every_record_is_left(each_shop):
    shop, customer = each_shop, each_shop.customer

    for amount in (820, 1999):
        payment = shop.paid(amount=amount, customer_id=customer["id"])
        assert shop.taken(payment) == [payment["amount_captured"]] == [amount]

    shop.deliver_all_webhooks()
    assert shop.event_types(payment) == ["payment.succeeded"]
    assert [each["connector_account_id"] for each in shop.read(customer)["providers"]] == [shop.account_id]
    assert len(shop.get("/v1/transactions", customer_id=customer["id"])["data"]) == 2
    assert shop.reconcile()["differences"] == []


def test_a_decline_fails_it_with_words_for_the_buyer(each_shop):
    payment = each_shop.until(each_shop.pay("declined"), "failed")

    assert picked(payment, "failure_code", "failure_advice") == ("card_declined", "use_other_method")
    assert "declined" in payment["failure_message"]
    assert sum(each_shop.taken(payment)) == 0


def test_confirming_many_times_at_once_charges_once(each_shop, in_background):
    payment = each_shop.pay(confirm=False)

    clicks = [in_background(each_shop.api.post, f"/v1/payments/{payment['id']}/confirm") for _ in range(6)]

    assert sorted(click.result().status_code for click in clicks) == [200] + [409] * 5
    each_shop.until(payment, "succeeded")
    assert each_shop.taken(payment) == [2000]


@pytest.mark.parametrize("fault", ["drop_after", "error_after"])
def test_a_charge_whose_reply_is_lost_is_found_and_not_made_again(each_shop, fault):
    each_shop.lose_webhooks()
    each_shop.provider.fault("charge", fault)

    payment = each_shop.paid()

    assert each_shop.taken(payment) == [2000]


def test_the_worker_dies_with_a_charge_and_a_refund_made_and_unanswered(open_shop, stack, in_background):
    shops = [open_shop(name) for name in CONNECTORS]
    earlier = [shop.paid() for shop in shops]
    for shop in shops:
        shop.lose_webhooks()
        shop.provider.fault("charge", "delay_after")
        shop.provider.fault("refund", "delay_after")
    paying = [in_background(shop.pay) for shop in shops]
    refunding = [in_background(shop.refund, paid) for shop, paid in zip(shops, earlier, strict=True)]
    for shop in shops:
        eventually(lambda shop=shop: len(shop.provider.charges()) == 2 and shop.provider.refunds())

    with down(stack, "worker"):
        answers = [(pay.result(), refund.result()) for pay, refund in zip(paying, refunding, strict=True)]

    for shop, paid, (payment, refund) in zip(shops, earlier, answers, strict=True):
        shop.until(payment, "succeeded")
        shop.until(refund, "succeeded")
        assert shop.taken(payment) == shop.returned(paid) == [2000]


def test_a_request_that_never_arrived_is_resent_unchanged_or_reversed_or_goes_to_review(each_shop, stack):
    shop = each_shop
    shop.provider.fault("charge", "drop_before", times=None)
    payment = shop.pay(customer_id=shop.customer["id"])
    eventually(lambda: shop.provider.requests("charge"))
    shop.api.patch(f"/v1/customers/{shop.customer['id']}", json={"name": "Edited Buyer"}).raise_for_status()

    shop.provider.clear_faults()

    if resends(shop, "charge"):
        shop.until(payment, "succeeded")
        assert shop.taken(payment) == [2000]
        first, *again = shop.provider.requests("charge")
        assert again == [first] * len(again) != []
        return
    if not declared(shop).recovery.reverse_within:
        sql(stack, "UPDATE transactions SET deadline_at = now() WHERE payment_id = %s", key_of(payment["id"]))
    shop.until(payment, "failed" if declared(shop).recovery.reverse_within else "manual_review")
    assert shop.taken(payment) == []
    assert len(shop.provider.requests("charge")) == 1


def test_a_reply_and_its_webhook_together_are_booked_once(each_shop):
    each_shop.provider.fault("webhook", "early", times=None)

    payment = each_shop.paid()

    each_shop.deliver_all_webhooks()
    assert each_shop.read(payment)["amount_captured"] == 2000
    assert each_shop.event_types(payment) == ["payment.succeeded"]


def test_a_webhook_resolves_a_payment_whose_reply_never_comes(each_shop):
    each_shop.provider.fault("charge", "delay_after")

    payment = each_shop.paid()

    eventually(lambda: each_shop.timeline(payment, "inbound_event"))
    assert {event["tries"] for event in each_shop.provider.events() if event["delivered"]} == {1}
    assert each_shop.taken(payment) == [2000]


def test_pending_succeeded_and_refunded_end_the_same_in_every_order(each_shop):
    shop, ends, sees_refund = each_shop, set(), shows_dashboard_refunds(declared(each_shop))
    shop.lose_webhooks()
    for order in permutations(range(3)):
        shop.provider.fault("charge", "pending")
        payment = shop.pay()
        charge_id, steps = shop.charge_of(payment)["id"], [shop.provider.events(payment["id"])]
        for action, body in (("succeed", {}), ("refund", {"amount": 2000})):
            shop.provider.act(charge_id, action, **body)
            steps.append(shop.provider.events(payment["id"])[sum(map(len, steps)) :])
        for event in (event for index in order for event in steps[index]):
            shop.deliver(event)
        shop.until(payment, "succeeded", amount_captured=2000, amount_refunded=2000 * sees_refund)
        shop.await_inbound()
        ends.add(tuple(sorted(shop.event_types(payment))))

    assert ends == {("payment.succeeded", "refund.succeeded")[: 1 + sees_refund]}
    assert shop.open_cases() == []


def test_success_after_the_end_is_booked_once_with_one_case(each_shop):
    payment = each_shop.until(each_shop.pay("declined"), "failed")
    each_shop.provider.fault("webhook", "duplicate")

    each_shop.provider.act(each_shop.charge_of(payment)["id"], "succeed")

    each_shop.deliver_all_webhooks()
    for _ in range(2):
        each_shop.reconcile()
    assert picked(each_shop.read(payment), "status", "amount_captured") == ("failed", 2000)
    assert [case["kind"] for case in each_shop.open_cases()] == ["late_money"]


@authorizes
@pytest.mark.parametrize("fault", [None, "drop_after"])
def test_an_authorization_is_captured_once(each_shop, fault):
    each_shop.lose_webhooks()
    payment, amount = each_shop.authorized(), 1200 if declared(each_shop).partial_capture else 2000
    if fault:
        each_shop.provider.fault("capture", fault)

    each_shop.act_on(payment, "capture", amount=amount)

    each_shop.until(payment, "succeeded", amount_captured=amount)
    assert each_shop.taken(payment) == [amount]
    each_shop.until(each_shop.refund(payment), "succeeded", amount=amount)


@authorizes
def test_a_capture_of_less_than_was_asked_limits_the_refund(each_shop):
    payment = each_shop.authorized()
    each_shop.provider.fault("capture", "misreport", amount=500)

    each_shop.act_on(payment, "capture")

    each_shop.until(payment, amount_captured=500, amount_refundable=500)
    assert [case["kind"] for case in each_shop.open_cases()] == ["amount_mismatch"]


@voids
def test_an_authorization_is_voided(each_shop):
    payment = each_shop.authorized()

    each_shop.act_on(payment, "cancel")

    each_shop.until(payment, "canceled")
    assert each_shop.charge_of(payment)["status"] == "canceled"


@saves
def test_a_card_is_saved_by_a_payment_or_alone_and_charged_with_no_buyer(each_shop):
    shop, customer_id = each_shop, each_shop.customer["id"]
    by_payment = shop.paid(customer_id=customer_id, save_payment_method=True)["payment_method_id"]
    alone = shop.post(
        "/v1/payment_methods", customer_id=customer_id, type="card", token=shop.provider.token()
    )
    shop.until(alone, "ready", default=False)

    for saved in (by_payment, alone["id"]):
        payment = shop.paid(payment_method=None, payment_method_id=saved, off_session=True)
        assert shop.taken(payment) == [2000]
        (charge,) = shop.timeline(payment, "transaction")
        assert picked(charge, "customer_id", "payment_method_id") == (customer_id, saved)

    assert shop.get(f"/v1/payment_methods/{by_payment}")["last_four"]
    assert len(shop.read(shop.customer)["providers"]) == 1


def test_what_is_not_declared_is_refused_and_never_sent(each_shop):
    shop, can = each_shop, declared(each_shop)
    card, token = can.methods["card"], {"type": "card", "token": shop.provider.token()}
    undeclared = {
        "payment_method.installments": {
            "payment_method": token | {"installments": card.max_installments + 1}
        },
        "payment_method.type": {"payment_method": {"type": "ach" if "ach" not in can.methods else "pix"}},
        "capture_method": "authorize" not in card.operations and {"capture_method": "manual"},
        "save_payment_method": not (card.saves or card.saves_on_payment) and {"save_payment_method": True},
        "split": not can.split and {"split": [{"recipient": "r", "type": "percentage", "amount": 100}]},
        "currency": card.currencies and {"currency": "CHF"},
    }

    for field, fields in undeclared.items():
        if fields:
            response = shop.api.post(
                "/v1/payments", json=shop.payment_fields(customer_id=shop.customer["id"], **fields)
            )
            assert refusal(response) == (422, "not_supported", field)

    assert shop.provider.requests("prepare") == shop.provider.requests("charge") == []
