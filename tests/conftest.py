"""Tests run against real stacks. Each test has merchants and provider accounts of its own."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

pytest.register_assert_rewrite(
    "tests.api.routes",
    "tests.billing.subscriber",
    "tests.cli.commands",
    "tests.containment.damage",
    "tests.events.harness",
    "tests.harness",
    "tests.provider_billing.subscriber",
)

from paykeel.devtools.embedded.receiver import Receiver  # noqa: E402
from paykeel.devtools.embedded.stack import Layout, throwaway_stack  # noqa: E402
from paykeel.wiring import open_database  # noqa: E402
from tests.harness import Shop, leave_to_triggers, no_crashes  # noqa: E402

pytest_plugins = ["tests.browser", "tests.certificates", "tests.operator"]

QUICK_RETRIES = {
    "first_outcome_wait": 3,
    "provider_timeout": 4,
    "network_retry_schedule": "0.1,0.2,0.4",
    "server_error_retry_schedule": "0.2,0.4",
    "look_up_schedule": "0.2,0.5,1,1,2,2,4,4,8,30",
    # They thin out, so that what earlier tests leave open costs little.
    "slow_look_up_schedule": "0.5,0.5,1,2,4,8,16,600",
    "webhook_retry_schedule": "0.2,0.4,0.8",
    "tax_retry_schedule": "0.2,0.4,0.8,1,2,4",
    "webhook_timeout": 4,
    "inbound_retry_schedule": "0.2,0.5,1",
    "reconciliation_retry_schedule": "0.2,0.4",
    "watch_interval": 2,
    "relay_interval": 0.5,
    "relay_grace": 1,
    "keeper_interval": 3,
    "set_aside_retry_schedule": "0.5,2",
    # On a crowded machine, a transaction can hold its locks for seconds.
    "lock_timeout": 15,
    "statement_timeout": 30,
}
QUICK_DEADLINES = {
    "first_outcome_wait": 1,
    "send_window": 3,
    "processing_deadline": 2,
    "pending_deadline": 2,
    "action_deadline": 2,
    "authorization_deadline": 2,
    "confirmation_deadline": 2,
    "webhook_disable_after": 1,
}
LONGEST = ("test_drill.py", "test_contract_payments.py", "test_contract_refunds.py", "test_restore.py")


def pytest_collection_modifyitems(items):
    """Refuses a unit test that needs a stack, and starts the longest files first."""
    for item in items:
        if item.get_closest_marker("unit") and any(name.endswith("stack") for name in item.fixturenames):
            raise pytest.UsageError(f"{item.nodeid} is marked `unit`, but needs a stack.")
    items.sort(key=lambda item: item.path.name not in LONGEST)


@pytest.fixture(scope="session")
def default_stack():
    """The only stack that lasts the session. An idle stack still uses CPU, so scope any other narrowly."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES)) as stack:
        leave_to_triggers(stack)
        yield stack


@pytest.fixture(scope="module")
def short_deadline_stack():
    """A stack whose deadlines pass in seconds. A module that needs it overrides `chosen_stack`."""
    with throwaway_stack(Layout(settings=QUICK_RETRIES | QUICK_DEADLINES, packaged_only=True)) as stack:
        leave_to_triggers(stack)
        yield stack


@pytest.fixture
def chosen_stack(default_stack):
    return default_stack


@pytest.fixture
def stack(chosen_stack):
    with no_crashes(chosen_stack):
        yield chosen_stack


@pytest.fixture
async def database(stack):
    """The stack's database, with no outbox handlers and no connection to Temporal."""
    database = open_database(stack.settings, handlers=[])
    yield database
    await database.close()


@pytest.fixture
def open_shop(stack):
    with ExitStack() as on_exit:

        def open_one(connector="mock", **settings):
            shop = on_exit.enter_context(closing(Shop(stack, connector, **settings)))
            on_exit.callback(shop.provider.clear_faults)
            return shop

        yield open_one


@pytest.fixture
def shop(open_shop):
    return open_shop("mock")


@pytest.fixture(params=["mock", "stripe"])
def any_shop(request, open_shop):
    return open_shop(request.param)


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def in_background():
    with ThreadPoolExecutor(16) as pool:
        yield pool.submit
