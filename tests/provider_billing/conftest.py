import pytest

from tests.provider_billing.subscriber import ProviderSubscriber


@pytest.fixture(params=["stripe", "pagarme"])
def buyer(request, open_shop):
    return ProviderSubscriber(open_shop(request.param))


@pytest.fixture
def stripe_buyer(open_shop):
    return ProviderSubscriber(open_shop("stripe"))


@pytest.fixture
def pagarme_buyer(open_shop):
    return ProviderSubscriber(open_shop("pagarme"))
