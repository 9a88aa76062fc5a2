import pytest

from paykeel.connectors.registry import CONNECTORS
from paykeel.domain.payments import MethodType


def pytest_generate_tests(metafunc):
    """A test that takes `each_shop` runs on every connector whose declarations its `where` mark accepts."""
    if "each_shop" in metafunc.fixturenames:
        marks = [mark.kwargs["declared"] for mark in metafunc.definition.iter_markers("where")]
        names = [
            name
            for name, connector in CONNECTORS.items()
            if all(holds(connector.declared, connector.declared.methods[MethodType.CARD]) for holds in marks)
        ]
        assert names, "no connector would run this test"
        metafunc.parametrize("each_shop", names, indirect=True)


@pytest.fixture
def each_shop(request, open_shop):
    return open_shop(request.param)
