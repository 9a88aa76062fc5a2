"""What billing is told that it may charge, against what the providers take."""

import pytest

from paykeel.connectors import MethodType
from paykeel.connectors.registry import CONNECTORS, SERVICES
from paykeel.connectors.stripe.amounts import to_stripe
from paykeel.devtools.sandbox.providers.stripe import currencies
from tests.harness import key_of, sql

CARD = MethodType.CARD
# Units of account, and currencies that neither provider takes.
NOT_CHARGED = {"BOV", "COU", "IRR", "KPW", "MXV", "UYI", "UYW", "XAD", "CLF", "CUC", "ZWL"}


def smallest(connector, currency, default=100):
    step = connector.amount_step(currency)
    return -(-(connector.smallest_renewal(CARD, currency) or default) // step) * step


@pytest.mark.unit
@pytest.mark.parametrize(
    ("settles_in", "method", "currency", "least"),
    [
        ("MXN", CARD, "MXN", 1000),
        ("USD", CARD, "USD", 50),
        ("USD", CARD, "MXN", 2000),
        ("USD", CARD, "INR", 8000),
        (None, CARD, "USD", 80),
        (None, CARD, "JPY", 160),
        (None, CARD, "KWD", 320),
        ("BRL", MethodType.BOLETO, "BRL", 500),
    ],
)
def test_stripes_minimum_is_exact_only_in_the_settlement_currency(settles_in, method, currency, least):
    stripe = CONNECTORS["stripe"]({"settlement_currency": settles_in})

    assert stripe.smallest_renewal(method, currency) == least


@pytest.mark.unit
def test_stripe_takes_the_smallest_renewal_and_the_next_step_in_every_currency():
    stripe = CONNECTORS["stripe"]({})
    for currency in sorted(currencies.KNOWN - NOT_CHARGED):
        assert stripe.smallest_renewal(CARD, currency), currency
        least = smallest(stripe, currency)
        for amount in (least, least + stripe.amount_step(currency)):
            currencies.check_price(to_stripe(amount, currency), currency)


@pytest.mark.unit
@pytest.mark.parametrize("name", ["mock", "nextcloud"])
def test_a_connector_declares_no_rules_by_default(name):
    connector = SERVICES[name]({"base_url": "http://127.0.0.1"})

    assert (connector.amount_step("KWD"), connector.smallest_renewal(CARD, "USD")) == (1, None)


@pytest.mark.slow
def test_each_simulator_takes_the_smallest_renewal(each_shop):
    name = each_shop.provider.connector
    [account] = sql(
        each_shop.stack, "SELECT config FROM connector_accounts WHERE id = %s", key_of(each_shop.account_id)
    )
    connector = CONNECTORS[name](account["config"])
    allowed = connector.capabilities.methods[CARD].currencies

    for currency in sorted(allowed or {"INR", "KWD", "MGA", "MXN", "USD"}):
        amount = smallest(connector, currency)
        payment = each_shop.paid(amount=amount, currency=currency, customer_id=each_shop.customer["id"])
        assert payment["amount_captured"] == amount
