import json
import random
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table

from paykeel.devtools.embedded.waiting import stop_on_signals
from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from paykeel.devtools.drill.running import Result

_EXAMPLES = 5


def drill(
    payments: Annotated[int, typer.Option(min=1, max=100_000, help="How many orders to send.")] = 500,
    seed: Annotated[int | None, typer.Option(help="Repeats a plan. By default, a random one.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")] = False,
    data_dir: Annotated[
        Path | None, typer.Option(help="Keep the stack's data in this new folder, for `paykeel dev` to open.")
    ] = None,
) -> None:
    """Break everything on a throwaway stack while payments flow, then check that money moved once."""
    from paykeel.devtools.drill.plan import make_plan
    from paykeel.devtools.drill.running import LAYOUT, Drill
    from paykeel.devtools.embedded.stack import running_stack, throwaway_stack

    if data_dir and data_dir.exists():
        raise Failure(f"{data_dir} exists, and the drill would damage it. Pass a new --data-dir.")
    stop_on_signals()
    seed = random.randrange(1_000_000) if seed is None else seed
    errors = Console(stderr=True, highlight=False)
    errors.print(f"Drilling {payments} payments, with seed {seed}.")
    columns = ("{task.description:26}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as progress:
        task, shown = progress.add_task("Starting the stack", total=payments), set()

        def show(doing: str, begun: int) -> None:
            progress.update(task, description=doing, completed=begun)
            # When output is not a terminal, print a line for each tenth of the orders and each later step.
            stage = doing if begun == payments else 10 * begun // payments
            if not errors.is_terminal and stage not in shown:
                shown.add(stage)
                errors.print(f"{begun}/{payments} {doing}")

        with running_stack(data_dir, LAYOUT) if data_dir else throwaway_stack(LAYOUT) as stack:
            result = Drill(stack, make_plan(payments, seed), show).run()

    counts = {name: len(lines) for name, lines in result.findings.items()}
    if as_json:
        print(json.dumps({"payments": payments, "faults": result.faults, **counts, "seed": seed}))
    else:
        _print_tables(result, payments, seed)
    if not result.passed:
        for name, lines in result.findings.items():
            for line in lines[:_EXAMPLES] if name != "manual_review" else ():
                errors.print(f"{name}: {line}", markup=False, soft_wrap=True)
        raise typer.Exit(1)


def _print_tables(result: "Result", payments: int, seed: int) -> None:
    console = Console(highlight=False)
    faults = Table("Fault", "Times", box=box.SIMPLE_HEAD)
    for name, count in result.faults.items():
        faults.add_row(name, str(count))
    counts = Table(f"{payments} payments, seed {seed}", "Found", box=box.SIMPLE_HEAD)
    for name, lines in result.findings.items():
        counts.add_row(name, str(len(lines)), style="red" if lines and name != "manual_review" else None)
    console.print(faults, counts)
    if result.findings["manual_review"]:
        console.print("Those in review left no trace at a provider without idempotency keys.")
    console.print("[green]Money moved at most once." if result.passed else "[red]The promise was broken.")
