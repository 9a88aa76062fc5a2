from contextlib import ExitStack

import pytest

from paykeel.devtools.embedded.receiver import Receiver
from tests.events.harness import Endpoint


@pytest.fixture
def open_endpoint(open_shop):
    """Each has a receiver of its own, and is deleted before that gives up its port."""
    with ExitStack() as on_exit:

        def open_one(shop, **fields):
            endpoint = Endpoint(shop, on_exit.enter_context(Receiver()), **fields)
            on_exit.callback(endpoint.close)
            return endpoint

        yield open_one


@pytest.fixture
def endpoint(shop, open_endpoint):
    return open_endpoint(shop)
