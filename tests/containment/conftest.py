import pytest

from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from tests.conftest import QUICK_RETRIES
from tests.harness import leave_to_triggers

SETTINGS = {"lock_timeout": 5, "billing_interval": 2, "first_outcome_wait": 1}


@pytest.fixture(scope="package")
def stack():
    """These tests damage rows, hold locks and freeze PostgreSQL, so they expect errors in its logs."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES | SETTINGS)) as stack:
        leave_to_triggers(stack)
        yield stack
