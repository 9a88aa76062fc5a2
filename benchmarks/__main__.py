"""Runs the cases, saves their figures, and exits 1 if one misses its limit."""

import argparse
import json
import os
import platform
import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from benchmarks import (
    billing,
    checkout,
    documents,
    events,
    load,
    payments,
    reconciliation,
    recovery,
    scale,
    soak,
    usage,
)
from benchmarks.measuring import Outcome, Steal
from paykeel.domain.errors import Failure
from paykeel.runtime.clock import now

CASES: dict[str, Callable[[], Outcome]] = {
    "payments": payments.run,
    "load": load.run,
    "checkout": checkout.run,
    "scale": scale.run,
    "soak": soak.run,
    "events": events.run,
    "recovery": recovery.run,
    "reconciliation": reconciliation.run,
    "billing": billing.run,
    "documents": documents.run,
    "usage": usage.run,
}
RESULTS = Path(__file__).with_name("results.json")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"By default all: {', '.join(CASES)}")
    names = parser.parse_args().cases or list(CASES)
    if unknown := [name for name in names if name not in CASES]:
        parser.error(f"there is no case {unknown[0]}. These exist: {', '.join(CASES)}")
    missed = []
    for name in names:
        print(f"Running {name}…", flush=True)
        steal = Steal()
        outcome = CASES[name]()
        outcome.conditions["steal_percent"] = steal.percent
        _show(outcome)
        _save(name, outcome)
        missed += [f"{name}.{each.name}" for each in outcome.results if not each.is_met]
    if missed:
        raise Failure(f"Over the limit: {', '.join(missed)}.")


def _show(outcome: Outcome) -> None:
    print(", ".join(f"{name} = {value}" for name, value in outcome.conditions.items()))
    for name, row in outcome.table.items():
        print(f"{name:32}" + "  ".join(f"{column} {value:7.1f}" for column, value in row.items()))
    for gauge in outcome.gauges:
        print(f"{gauge.name:32}{gauge.value:8.2f}  {'ok' if gauge.is_met else 'MISSED'}")
    if outcome.figures:
        print(f"{'ms':32}{'p50':>8}{'p95':>8}{'max':>8}{'p95 limit':>11}")
    for each in outcome.figures:
        figures = f"{each.p50_ms:8.0f}{each.p95_ms:8.0f}{each.max_ms:8.0f}{each.p95_limit_ms:11.0f}"
        print(f"{each.name:32}{figures}  {'ok' if each.is_met else 'MISSED'}")


def _save(name: str, outcome: Outcome) -> None:
    """Save this case's results, and keep those of the other cases."""
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    results[name] = {
        "measured_at": now().isoformat(timespec="seconds"),
        "machine": {"cpus": os.cpu_count(), "kind": platform.machine(), "python": platform.python_version()},
        "conditions": outcome.conditions,
        "figures": [asdict(each) | {"is_met": each.is_met} for each in outcome.results],
        **outcome.table,
    }
    RESULTS.write_text(json.dumps(results, indent=2) + "\n")


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(str(failure))
