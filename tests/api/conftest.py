from contextlib import closing

import pytest

from tests.api.routes import PopulatedShop
from tests.harness import Shop


@pytest.fixture(scope="module")
def module_shop(default_stack):
    with closing(Shop(default_stack, "mock")) as shop:
        shop.lose_webhooks()
        yield shop
        shop.provider.clear_faults()


@pytest.fixture
def quiet_shop(stack, module_shop):
    """Shared by a module's tests. Nothing happens to it unless they ask for it."""
    return module_shop


@pytest.fixture
def populated(stack, shop, receiver):
    shop.lose_webhooks()
    return PopulatedShop(stack, shop, receiver)
