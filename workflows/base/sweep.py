from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any

from temporalio import workflow
from temporalio.exceptions import ActivityError, ApplicationError, is_cancelled_exception

from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import SweepProgress


@dataclass
class Sweep:
    """A run's progress, carried over when the run continues as new."""

    names: list[str]
    cursor: str | None = None
    counts: dict[str, int] = field(default_factory=dict)
    failed: list[str] = field(default_factory=list)


async def sweep_all(
    sweep: Sweep, step: Callable[[Any, str, str | None], Awaitable[SweepProgress]]
) -> dict[str, int]:
    """Run the step for each name, batch by batch, and return the number of records per name.

    A name whose step fails is left for the next run. The others go on, and the workflow fails at the end.
    """
    while sweep.names:
        if workflow.info().is_continue_as_new_suggested():
            workflow.continue_as_new(sweep)
        name = sweep.names[0]
        try:
            progress: SweepProgress = await workflow.execute_activity_method(
                step, args=[name, sweep.cursor], summary=name, **REGULAR
            )
        except ActivityError as error:
            if is_cancelled_exception(error):
                raise
            progress = SweepProgress(0)
            sweep.failed.append(name)
        sweep.counts[name], sweep.cursor = sweep.counts.get(name, 0) + progress.count, progress.cursor
        if progress.cursor is None:
            sweep.names.pop(0)
    if sweep.failed:
        message = f"{', '.join(sweep.failed)}. Run `paykeel doctor`."
        raise ApplicationError(message, type="StepsFailed", non_retryable=True)
    return sweep.counts
