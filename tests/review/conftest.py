import pytest


@pytest.fixture
def chosen_stack(short_deadline_stack):
    return short_deadline_stack


@pytest.fixture
def shop_without_look_ups(open_shop):
    """Its provider has no keys and no look-ups, and its webhooks are lost."""
    shop = open_shop("mock", idempotency=False, look_ups=False)
    shop.lose_webhooks()
    return shop
