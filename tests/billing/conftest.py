import pytest

pytest.register_assert_rewrite("tests.billing.subscriber")

from tests.billing.subscriber import Subscriber  # noqa: E402


@pytest.fixture
def shop(open_shop):
    shop = open_shop("mock")
    shop.lose_webhooks()
    return shop


@pytest.fixture
def subscriber(shop):
    return Subscriber(shop)
