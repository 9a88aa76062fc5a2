import pytest
import stripe

from tests.devtools.sandbox.harness import answer

pytestmark = pytest.mark.slow

PAYMENT = {"amount": 2000, "currency": "usd", "payment_method": "pm_card_visa", "confirm": True}
KEY = {"idempotency_key": "k"}


def test_the_same_parameters_replay_and_others_are_refused(sdk, stripe_shop):
    first = sdk.payment_intents.create(PAYMENT, KEY)
    replay = sdk.payment_intents.create(dict(reversed(PAYMENT.items())), KEY)

    assert (replay.id, replay.last_response.headers["Idempotent-Replayed"]) == (first.id, "true")
    with pytest.raises(stripe.IdempotencyError):
        sdk.payment_intents.create({**PAYMENT, "amount": 2001}, KEY)
    with pytest.raises(stripe.IdempotencyError):
        sdk.payment_intents.confirm(first.id, PAYMENT, KEY)
    assert stripe_shop.statuses() == ["succeeded"]


def test_a_decline_is_replayed_even_after_the_intent_is_paid(sdk, stripe_shop):
    declined = {**PAYMENT, "payment_method": "pm_card_chargeDeclined"}
    with pytest.raises(stripe.CardError):
        sdk.payment_intents.create(declined, KEY)
    answer(stripe_shop.act(stripe_shop.charges()[0], "succeed"))

    with pytest.raises(stripe.CardError):
        sdk.payment_intents.create(declined, KEY)
    assert stripe_shop.statuses() == ["succeeded"]


def test_a_500_after_the_charge_is_what_the_key_keeps(sdk, stripe_shop):
    stripe_shop.fault("charge", "error_after")
    for _ in range(2):
        with pytest.raises(stripe.APIError) as caught:
            sdk.payment_intents.create(PAYMENT, KEY)

    headers = caught.value.headers
    assert (headers["Idempotent-Replayed"], headers["Stripe-Should-Retry"]) == ("true", "false")
    assert stripe_shop.statuses() == ["succeeded"]


def test_refusals_before_the_work_leave_the_key_free(sdk, stripe_shop):
    stripe_shop.fault("charge", "rate_limit")
    stripe_shop.fault("charge", "error_before", status=401)
    stripe_shop.fault("charge", "drop_before")
    for error in (stripe.RateLimitError, stripe.AuthenticationError, stripe.APIConnectionError):
        with pytest.raises(error):
            sdk.payment_intents.create(PAYMENT, KEY)
    with pytest.raises(stripe.InvalidRequestError):
        sdk.payment_intents.create({**PAYMENT, "amount": 1}, KEY)

    assert sdk.payment_intents.create(PAYMENT, KEY).status == "succeeded"


def test_the_librarys_own_retry_charges_once(sdk, stripe_shop):
    stripe_shop.fault("charge", "drop_after")
    assert sdk.payment_intents.create(PAYMENT, {"max_network_retries": 1}).status == "succeeded"
    assert (len(stripe_shop.requests()), stripe_shop.statuses()) == (2, ["succeeded"])


def test_a_key_has_at_most_255_characters(sdk):
    with pytest.raises(stripe.InvalidRequestError, match="255"):
        sdk.payment_intents.create(PAYMENT, {"idempotency_key": "k" * 256})
