import pytest


@pytest.fixture
def shop(open_shop):
    """Gets its provider's webhooks, unlike the shop of the other billing tests."""
    return open_shop("mock")
