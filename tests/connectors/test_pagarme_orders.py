"""Parsing Pagar.me orders in states that the simulator never produces."""

import pytest

from paykeel.connectors import Unreadable
from paykeel.connectors.pagarme.connector import PagarmeConnector, PagarmeSecret
from paykeel.connectors.pagarme.orders import Order, read_order

pytestmark = pytest.mark.unit


def charge(status, step, **more):
    return {"id": "ch_1", "amount": 2000, "status": status, "last_transaction": {"status": step}, **more}


def read(*charges):
    return read_order(Order.model_validate({"id": "or_1", "charges": charges}))


@pytest.mark.parametrize(
    ("shown", "meaning"),
    [
        (charge("failed", "with_error"), ("pending", 2000, None, False)),
        (charge("failed", "failed"), ("declined", 2000, None, True)),
        (
            charge("PAID", "partial_capture", paid_amount=1200, canceled_amount=800),
            ("succeeded", 1200, None, False),
        ),
        (
            charge("processing", "pending_refund", paid_amount=2000, canceled_amount=2000),
            ("succeeded", 2000, None, False),
        ),
        (charge("canceled", "voided", paid_amount=2000), ("succeeded", 2000, 2000, False)),
    ],
)
def test_a_charge_is_read_with_its_transaction(shown, meaning):
    outcome = read(shown)

    assert (outcome.result, outcome.amount, outcome.refunded, outcome.hard_decline) == meaning


def test_a_reprocessed_charge_outweighs_the_one_that_failed():
    outcome = read(charge("failed", "not_authorized"), charge("paid", "captured", id="ch_2"))

    assert (outcome.result, outcome.reference, outcome.notes) == ("succeeded", "or_1", {"charge": "ch_2"})


def test_an_unlisted_status_says_nothing():
    with pytest.raises(Unreadable):
        read(charge("settling", "captured"))


def test_an_event_with_no_password_cannot_shadow_a_real_one():
    body = b'{"id": "hook_1", "type": "order.paid", "data": {"id": "or_1"}}'

    event = PagarmeConnector({}).verify_event(body, {}, PagarmeSecret(api_key="sk_test_1"))

    assert (event.id, event.payload) == (None, {"id": "or_1"})


def test_an_order_has_one_dispute_however_many_of_its_charges_are_taken_back():
    first, second = (
        charge("chargedback", "captured", id=each, paid_amount=2000) for each in ("ch_1", "ch_2")
    )

    readings = [read(first | {"status": "paid"}, second).dispute, read(first, second).dispute]

    assert [(each.case_number, each.amount) for each in readings] == [("or_1", 2000), ("or_1", 4000)]


@pytest.mark.parametrize(
    ("brand", "code", "failure", "is_hard"),
    [
        ("Visa", "04", "card_declined", True),
        ("Elo", "04", "card_declined", False),
        ("Visa", "R1", "card_declined", True),
        ("Visa", "0046", "account_unusable", True),
        ("Visa", "57", "card_declined", True),
        ("Mastercard", "57", "card_declined", False),
        ("Mastercard", "63", "suspected_fraud", False),
        ("Hipercard", "01", "card_declined", True),
        ("Elo", "59", "suspected_fraud", True),
        ("Amex", "101", "expired_card", True),
        ("Amex", "100", "card_declined", False),
        ("Amex", "43", "card_declined", True),
        ("Visa", "51", "insufficient_funds", False),
        (None, "83", "card_declined", True),
        (None, None, "card_declined", False),
    ],
)
def test_whether_a_decline_forbids_a_retry_depends_on_the_brand(brand, code, failure, is_hard):
    last = {"status": "not_authorized", "acquirer_return_code": code, "card": {"brand": brand}}

    outcome = read(charge("failed", "", last_transaction=last))

    assert (outcome.result, outcome.failure_code, outcome.hard_decline) == ("declined", failure, is_hard)


def test_a_charge_that_was_paid_in_spite_of_antifraud_is_paid():
    last = {"status": "captured", "antifraud_response": {"status": "reproved"}}

    assert read(charge("paid", "", last_transaction=last)).result == "succeeded"


@pytest.mark.parametrize(
    ("shown", "meaning"), [({}, ("canceled", None)), ({"paid_at": "2027-01-10"}, ("succeeded", 2000))]
)
def test_a_canceled_pix_was_refunded_only_if_it_was_paid(shown, meaning):
    outcome = read(charge("canceled", "refunded", payment_method="Pix", **shown))

    assert (outcome.result, outcome.refunded) == meaning
