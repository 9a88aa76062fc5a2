"""Stripe's own library, on products, prices, subscriptions and invoices."""

import pytest

from tests.devtools.sandbox.test_stripe_intents import refused

pytestmark = pytest.mark.slow

MONTHLY = {"product": "pro", "currency": "usd", "unit_amount": 3000, "recurring": {"interval": "month"}}


def test_ids_and_lookup_keys_are_unique_and_an_amount_is_fixed(sdk):
    sdk.products.create({"id": "pro", "name": "Pro"})
    price = sdk.prices.create({**MONTHLY, "lookup_key": "k"})

    assert refused(sdk.products.create, {"id": "pro", "name": "Pro"}).code == "resource_already_exists"
    assert refused(sdk.prices.create, {**MONTHLY, "lookup_key": "k"}).param == "lookup_key"
    assert refused(sdk.prices.update, price.id, {"unit_amount": 1}).code == "parameter_unknown"
    assert sdk.products.update("pro", {"name": "Max"}).name == "Max"
    sdk.prices.update(price.id, {"active": False})
    assert sdk.prices.list({"lookup_keys": ["k"]}).data == []


def test_a_subscription_is_billed_renewed_and_canceled(sdk, stripe_shop):
    sdk.products.create({"id": "pro", "name": "Pro"})
    customer, card = sdk.customers.create().id, stripe_shop.token("ok")
    wanted = {
        "customer": customer,
        "default_payment_method": card,
        "items": [{"price": sdk.prices.create(MONTHLY).id}],
    }
    assert refused(sdk.subscriptions.create, wanted).param == "default_payment_method"
    sdk.setup_intents.create({"customer": customer, "payment_method": card, "confirm": True})

    subscription = sdk.subscriptions.create(wanted)
    stripe_shop.http.post(f"/_subscriptions/{subscription.id}/renew", json={"outcome": "failed"})

    assert (subscription.status, sdk.subscriptions.retrieve(subscription.id).status) == ("active", "past_due")
    failed, paid = sdk.invoices.list({"subscription": subscription.id, "expand": ["data.payments"]}).data
    assert (failed.status, paid.status) == ("open", "paid")
    assert failed.lines.data[0].period.start == subscription["items"].data[0].current_period_end
    assert sdk.payment_intents.retrieve(paid.payments.data[0].payment.payment_intent).amount_received == 3000
    assert "payments" not in sdk.invoices.list().data[0]
    assert sdk.subscriptions.update(subscription.id, {"cancel_at_period_end": True}).cancel_at_period_end
    assert [each.id for each in sdk.subscriptions.list()] == [subscription.id]
    assert sdk.subscriptions.cancel(subscription.id).status == "canceled"
    assert refused(sdk.subscriptions.cancel, subscription.id).code == "resource_missing"
    assert [len(sdk.subscriptions.list(asked).data) for asked in ({}, {"status": "all"})] == [0, 1]
