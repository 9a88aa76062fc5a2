import pytest

from tests.billing.subscriber import configure


@pytest.fixture
def brazil(open_shop):
    """Cards, Pix and boleto, at Pagar.me."""
    shop = open_shop("pagarme")
    configure(shop, checkout={"interest_free_installments": 3, "monthly_interest": 199})
    return shop
