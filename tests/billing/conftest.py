import pytest

from tests.billing.subscriber import Subscriber


@pytest.fixture
def shop(open_shop):
    shop = open_shop("mock")
    shop.lose_webhooks()
    return shop


@pytest.fixture
def subscriber(shop):
    return Subscriber(shop)
