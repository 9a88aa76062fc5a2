import pytest


@pytest.fixture
def chosen_stack(hasty_stack):
    return hasty_stack
