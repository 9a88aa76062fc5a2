import pytest


@pytest.fixture
def chosen_stack(hasty_stack):
    return hasty_stack


@pytest.fixture
def blind_shop(open_shop):
    """Its provider has no keys and no look-ups, and its webhooks are lost."""
    shop = open_shop("mock", idempotency=False, look_ups=False)
    shop.lose_webhooks()
    return shop
