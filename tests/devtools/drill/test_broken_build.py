import sys
from dataclasses import replace

import pytest

from paykeel.devtools.drill.plan import MERCHANTS, Outage, make_plan
from paykeel.devtools.drill.running import LAYOUT, Drill
from paykeel.devtools.embedded.stack import throwaway_stack
from tests.devtools.drill import without_claims

pytestmark = pytest.mark.slow


def test_it_catches_a_build_whose_send_claim_is_switched_off():
    plan, each = make_plan(11 * len(MERCHANTS), seed=1), len(MERCHANTS)
    (scheduled,) = [
        scheduled for scheduled in plan.schedule if scheduled.outage is Outage.KILL_WORKERS_MID_CALL
    ]
    plan = replace(
        plan,
        orders=plan.orders[scheduled.after - each : scheduled.after],
        schedule=[replace(scheduled, after=each)],
    )
    # With a long timeout, the calls are certain to be in flight still when the workers are killed.
    settings = {**LAYOUT.settings, "provider_timeout": 30}
    broken = replace(LAYOUT, settings=settings, launcher=(sys.executable, "-P", without_claims.__file__))

    with throwaway_stack(broken) as stack:
        result = Drill(stack, plan, show=lambda doing, begun: None).run()

    # Only EPX and the mock with no keys take a repeat. The others have a key, or a token that works once.
    doubled = {MERCHANTS[int(line.split()[1]) % each].connector for line in result.findings["double_charges"]}
    assert doubled == {"mock", "epx"}
    assert not result.passed
