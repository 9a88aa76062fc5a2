"""Stripe's own library, on saved cards, Pix and boleto."""

import pytest
import stripe

from tests.devtools.sandbox.test_stripe_intents import pay, refused

pytestmark = pytest.mark.slow

REAIS = {"amount": 2000, "currency": "brl", "confirm": True}
BILLING = {"name": "Test Buyer", "email": "buyer@example.com", "address": {"line1": "Rua A", "country": "BR"}}
BOLETO = {"type": "boleto", "boleto": {"tax_id": "12345678909"}, "billing_details": BILLING}


def test_a_saved_card_works_only_for_its_customer(sdk, stripe_shop):
    owner, other = (sdk.customers.create({"email": "buyer@example.com"}).id for _ in range(2))
    token = stripe_shop.token("ok")

    setup = sdk.setup_intents.create(
        {"customer": owner, "payment_method": token, "confirm": True, "expand": ["payment_method"]}
    )

    assert (setup.status, setup.payment_method.card.last4) == ("succeeded", "4242")
    assert pay(sdk, token, customer=owner, off_session=True).status == "succeeded"
    assert (
        refused(pay, sdk, token, customer=other).param == refused(pay, sdk, token).param == "payment_method"
    )
    assert sdk.customers.retrieve(owner).email == "buyer@example.com"


def test_a_payment_saves_its_card_only_when_asked(sdk, stripe_shop):
    customer = sdk.customers.create().id
    kept, spent = stripe_shop.token("ok"), stripe_shop.token("ok")
    pay(sdk, kept, customer=customer, setup_future_usage="off_session")
    pay(sdk, spent, customer=customer)

    assert pay(sdk, kept, customer=customer, off_session=True).status == "succeeded"
    assert refused(pay, sdk, spent, customer=customer, off_session=True).param == "payment_method"


def test_a_stolen_card_is_declined(sdk, stripe_shop):
    assert (
        refused(pay, sdk, stripe_shop.token("stolen"), error=stripe.CardError).error.decline_code
        == "stolen_card"
    )


def test_a_pix_shows_its_code_until_it_expires(sdk, stripe_shop):
    intent = sdk.payment_intents.create({**REAIS, "payment_method_data": {"type": "pix"}})
    assert "540520.00" in intent.next_action.pix_display_qr_code.data

    stripe_shop.act({"id": intent.id}, "expire")

    assert (
        sdk.payment_intents.retrieve(intent.id).last_payment_error.code
        == "payment_intent_payment_attempt_expired"
    )


def test_a_boleto_can_be_neither_canceled_nor_refunded(sdk, stripe_shop):
    intent = sdk.payment_intents.create({**REAIS, "payment_method_data": BOLETO})
    assert intent.next_action.boleto_display_details.number.endswith("0000002000")

    assert refused(sdk.payment_intents.cancel, intent.id).code == "payment_intent_unexpected_state"
    stripe_shop.act({"id": intent.id}, "succeed")
    assert "boleto" in refused(sdk.refunds.create, {"payment_intent": intent.id}).user_message


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"amount": 499}, "amount_too_small"),
        ({"payment_method_data": BOLETO | {"boleto": {"tax_id": "1"}}}, "tax_id_invalid"),
    ],
)
def test_a_boleto_that_cannot_be_issued_is_refused(sdk, change, code):
    assert (
        refused(sdk.payment_intents.create, {**REAIS, "payment_method_data": BOLETO, **change}).code == code
    )
