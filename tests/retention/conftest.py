import pytest

from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.conftest import QUICK_RETRIES


@pytest.fixture(scope="module")
def own_stack():
    """For tests that sweep or search a whole database."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES, packaged_only=True)) as stack:
        yield stack
