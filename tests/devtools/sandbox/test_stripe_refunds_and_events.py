import pytest
import stripe

from tests.devtools.sandbox.harness import WEBHOOK_SECRET, answer

pytestmark = pytest.mark.slow

PAYMENT = {"amount": 2000, "currency": "usd", "payment_method": "pm_card_visa", "confirm": True}


def refusal(sdk, **asked):
    with pytest.raises(stripe.InvalidRequestError) as caught:
        sdk.refunds.create(asked)
    return caught.value


def verified(hook, count):
    events = [
        stripe.Webhook.construct_event(delivery.body, delivery.headers["Stripe-Signature"], WEBHOOK_SECRET)
        for delivery in hook.received(count)
    ]
    return {event.type: event for event in events}


def test_refunds_stop_at_the_total(sdk, stripe_shop):
    intent = sdk.payment_intents.create({**PAYMENT, "metadata": {"paykeel_payment": "pay_1"}})
    metadata = {"paykeel_transaction": "txn_2"}

    first = sdk.refunds.create({"payment_intent": intent.id, "amount": 500, "metadata": metadata})
    assert refusal(sdk, payment_intent=intent.id, amount=1501).code == "amount_too_large"
    rest = sdk.refunds.create({"charge": intent.latest_charge})
    assert refusal(sdk, payment_intent=intent.id, amount=1).code == "charge_already_refunded"

    assert (first.status, rest.amount) == ("succeeded", 1500)
    assert sdk.refunds.retrieve(first.id).metadata.to_dict() == metadata
    booked = [(each["reference"], each["charge"]) for each in stripe_shop.refunds(order="pay_1")]
    assert booked == [("txn_2", intent.id), (None, intent.id)]
    assert sdk.payment_intents.retrieve(intent.id, {"expand": ["latest_charge"]}).latest_charge.refunded


def test_refunds_that_cannot_be_made(sdk):
    held = sdk.payment_intents.create({**PAYMENT, "capture_method": "manual"})
    kronur = sdk.payment_intents.create({**PAYMENT, "currency": "isk"})

    assert refusal(sdk, payment_intent=held.id).code == "payment_intent_unexpected_state"
    assert refusal(sdk, payment_intent=kronur.id, amount=150).param == "amount"
    assert refusal(sdk, payment_intent="pi_none").code == "resource_missing"
    assert refusal(sdk, amount=100).code == "parameter_missing"


def test_refunds_are_listed_by_intent(sdk):
    intent, other = (sdk.payment_intents.create(PAYMENT) for _ in range(2))
    made = [sdk.refunds.create({"payment_intent": intent.id, "amount": 100}).id for _ in range(5)]
    sdk.refunds.create({"payment_intent": other.id})

    listed = sdk.refunds.list({"payment_intent": intent.id, "limit": 2})

    assert [refund.id for refund in listed.auto_paging_iter()] == made[::-1]


def test_intent_events_verify(sdk, stripe_shop, hook):
    stripe_shop.listen(hook)
    intent = sdk.payment_intents.create(
        {**PAYMENT, "payment_method": "pm_card_threeDSecure2Required", "capture_method": "manual"}
    )
    answer(stripe_shop.act(intent, "fail_authentication"))
    sdk.payment_intents.confirm(intent.id, {"payment_method": "pm_card_visa"})
    sdk.payment_intents.capture(intent.id, None, {"idempotency_key": "k"})

    events = verified(hook, 4)

    assert {name: event.data.object.status for name, event in events.items()} == {
        "payment_intent.requires_action": "requires_action",
        "payment_intent.payment_failed": "requires_payment_method",
        "payment_intent.amount_capturable_updated": "requires_capture",
        "payment_intent.succeeded": "succeeded",
    }
    assert events["payment_intent.succeeded"].request.idempotency_key == "k"
    assert events["payment_intent.succeeded"].api_version == stripe.api_version


def test_refund_events_verify(sdk, stripe_shop, hook):
    stripe_shop.listen(hook)
    intent = sdk.payment_intents.create(PAYMENT)
    refund = answer(stripe_shop.act(intent, "refund", amount=700))
    answer(stripe_shop.act(refund, "fail"))

    events = verified(hook, 5)

    created, failed = events["refund.created"].data.object, events["refund.failed"].data.object
    assert (created.id, created.payment_intent, created.status) == (refund["id"], intent.id, "succeeded")
    assert events["charge.refunded"].data.object.amount_refunded == 700
    assert failed.status == events["refund.updated"].data.object.status == "failed"
    assert sdk.refunds.create({"payment_intent": intent.id}).amount == 2000
