import pytest

from paykeel.embedded.stack import Layout, throwaway_stack
from tests.conftest import OLDEST_POSTGRES, QUICK_RETRIES


@pytest.fixture(scope="module")
def own_stack():
    """For tests that sweep or search a whole database."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES, postgres=OLDEST_POSTGRES)) as stack:
        yield stack
