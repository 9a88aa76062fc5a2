import json
import subprocess
import sys

import pytest

from paykeel.devtools.drill.audit import FAILURES
from paykeel.devtools.drill.plan import Outage, make_plan

pytestmark = pytest.mark.slow


def test_the_promise_holds_through_every_outage():
    command = [sys.executable, "-m", "paykeel", "drill", "--payments", "150", "--seed", "1", "--json"]

    ran = subprocess.run(command, capture_output=True, text=True, timeout=900)

    assert ran.returncode == 0, ran.stderr
    result = json.loads(ran.stdout)
    assert list(result) == ["payments", "faults", *FAILURES, "manual_review", "seed"]
    assert [result[name] for name in ("payments", "seed", *FAILURES)] == [150, 1, 0, 0, 0, 0, 0, 0]
    assert set(result["faults"]) > {*Outage, "provider_reply_dropped", "webhook_lost", "client_double_click"}


def test_a_seed_decides_the_plan():
    assert make_plan(2000, 7) == make_plan(2000, 7) != make_plan(2000, 8)
    assert [each.outage for each in make_plan(2000, 7).schedule].count(Outage.DELETE_TEMPORAL_DATA) == 1
