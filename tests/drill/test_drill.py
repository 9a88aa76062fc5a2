import json
import subprocess
import sys
from dataclasses import replace

import pytest

from paykeel.drill.audit import FAILURES
from paykeel.drill.plan import COUNTERS, Outage, make_plan
from paykeel.drill.running import LAYOUT, Drill
from paykeel.embedded.stack import throwaway_stack
from tests.drill import without_claims


def test_the_promise_holds_through_every_outage():
    command = [sys.executable, "-m", "paykeel", "drill", "--payments", "150", "--seed", "1", "--json"]

    ran = subprocess.run(command, capture_output=True, text=True, timeout=900)

    assert ran.returncode == 0, ran.stderr
    result = json.loads(ran.stdout)
    assert list(result) == ["payments", "faults", *FAILURES, "manual_review", "seed"]
    assert [result[name] for name in ("payments", "seed", *FAILURES)] == [150, 1, 0, 0, 0, 0, 0, 0]
    assert set(result["faults"]) > {*Outage, "provider_reply_dropped", "webhook_lost", "client_double_click"}


@pytest.mark.slow
def test_it_catches_a_build_whose_send_claim_is_switched_off():
    plan, each = make_plan(11 * len(COUNTERS), seed=1), len(COUNTERS)
    (strike,) = [strike for strike in plan.strikes if strike.outage is Outage.KILL_WORKERS_MID_CALL]
    plan = replace(
        plan, orders=plan.orders[strike.after - each : strike.after], strikes=[replace(strike, after=each)]
    )
    # With a long timeout, the calls are certain to be in flight still when the workers are killed.
    settings = {**LAYOUT.settings, "provider_timeout": 30}
    broken = replace(LAYOUT, settings=settings, launcher=(sys.executable, "-P", without_claims.__file__))

    with throwaway_stack(broken) as stack:
        result = Drill(stack, plan, show=lambda doing, begun: None).run()

    # Only EPX and the mock with no keys take a repeat. The others have a key, or a token that works once.
    doubled = {COUNTERS[int(line.split()[1]) % each].connector for line in result.findings["double_charges"]}
    assert doubled == {"mock", "epx"}
    assert not result.passed


def test_a_seed_decides_the_plan():
    assert make_plan(2000, 7) == make_plan(2000, 7) != make_plan(2000, 8)
    assert [each.outage for each in make_plan(2000, 7).strikes].count(Outage.DELETE_TEMPORAL_DATA) == 1
