import pytest
import stripe

from tests.devtools.sandbox.harness import Merchant, Receiver, SandboxProcess


def run_sandbox(directory):
    sandbox = SandboxProcess(directory)
    yield sandbox
    sandbox.kill()
    assert sandbox.log.read_text() == ""


@pytest.fixture(scope="package")
def shared_sandbox(tmp_path_factory):
    yield from run_sandbox(tmp_path_factory.mktemp("sandbox"))


@pytest.fixture
def own_sandbox(tmp_path):
    yield from run_sandbox(tmp_path)


@pytest.fixture
def mock_shop(shared_sandbox):
    return Merchant(shared_sandbox, "mock")


@pytest.fixture
def stripe_shop(shared_sandbox):
    return Merchant(shared_sandbox, "stripe")


@pytest.fixture
def sdk(stripe_shop):
    addresses = {"api": f"{stripe_shop.sandbox.url}/stripe"}
    return stripe.StripeClient(stripe_shop.api_key, base_addresses=addresses, max_network_retries=0).v1


@pytest.fixture
def hook():
    receiver = Receiver()
    yield receiver
    receiver.close()
