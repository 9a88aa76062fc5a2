"""Activity options and base classes. Temporal retries only our own faults; waits for providers use timers."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from typing import Any

from temporalio import workflow
from temporalio.common import RetryPolicy
from temporalio.exceptions import ActivityError, ApplicationError, is_cancelled_exception

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import AttemptResult, SweepProgress, WorkflowInput
    from paykeel.runtime.settings import ACTIVITY_TIMEOUT
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE, STATUS, WAKE_SIGNAL

UNTIL_IT_WORKS = RetryPolicy(maximum_interval=timedelta(seconds=5))

# For first attempts and quick reads: no round trip to the server. Never run two local activities at once.
LOCAL: dict[str, Any] = {
    "start_to_close_timeout": timedelta(seconds=ACTIVITY_TIMEOUT),
    "retry_policy": UNTIL_IT_WORKS,
    "local_retry_threshold": timedelta(seconds=2),
}

# For everything else. The heartbeat detects a dead worker, and the UI shows the running activity.
REGULAR: dict[str, Any] = {
    "start_to_close_timeout": timedelta(seconds=ACTIVITY_TIMEOUT),
    "heartbeat_timeout": timedelta(seconds=5),
    "retry_policy": UNTIL_IT_WORKS,
}


class RowWorkflow:
    """A workflow for one database row. Its signal has no payload, and only means "reload the row"."""

    def __init__(self) -> None:
        self.woken = False
        self.is_idle = False
        self.shown_status: str | None = None

    @workflow.signal(name=WAKE_SIGNAL, description="Read the database again now.")
    def wake(self) -> None:
        self.woken = True

    async def woken_within(self, seconds: float, summary: str) -> bool:
        """Sleep until the timeout or a signal. Return whether a signal came, and clear it."""
        if seconds > 0 and not self.woken:
            self.is_idle = True
            with suppress(TimeoutError):
                await workflow.wait_condition(lambda: self.woken, timeout=seconds, timeout_summary=summary)
            self.is_idle = False
        woken, self.woken = self.woken, False
        return woken

    def show_status(self, status: str) -> None:
        if status != self.shown_status:
            self.shown_status = status
            workflow.upsert_search_attributes([STATUS.value_set(status)])

    def keep_history_short(self, work: WorkflowInput) -> None:
        if workflow.info().is_continue_as_new_suggested() and workflow.all_handlers_finished():
            workflow.continue_as_new(replace(work, untried=None))


RetriedStep = Callable[[Any, str], Awaitable[AttemptResult]]


class RetryingWorkflow(RowWorkflow):
    """Repeats one step until its row is finished. The row also gives the wait between attempts."""

    async def until_finished(self, work: WorkflowInput, step: RetriedStep, summary: str) -> str:
        self.woken = False
        result = await _attempt_locally(work, step, summary)
        while result.due_in is not None or self.woken:
            self.show_status(result.status)
            self.keep_history_short(work)
            if await self.woken_within(result.due_in or 0, f"Waiting to try again: {result.error}"):
                result = await _attempt_locally(work, step, summary)
            else:
                result = await workflow.execute_activity_method(
                    step, work.id, summary=f"{summary}, attempt {result.tries + 1}", **REGULAR
                )
        # Each search attribute change is a write to Temporal, so skip it for success on the first attempt.
        if result.status != "completed" or self.shown_status:
            self.show_status(result.status)
        return result.status


async def _attempt_locally(work: WorkflowInput, step: RetriedStep, summary: str) -> AttemptResult:
    return await workflow.execute_local_activity_method(step, work.id, summary=summary, **LOCAL)


class CommandWorkflow(RetryingWorkflow):
    """A workflow that the API sends commands to, waiting briefly for the first outcome of each."""

    def __init__(self) -> None:
        super().__init__()
        self._is_done = False

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when there is nothing to do but wait.")
    async def first_outcome(self) -> None:
        self.wake()
        # Time out, because the caller is gone by then and only ten updates can be pending at once.
        with suppress(TimeoutError):
            await workflow.wait_condition(
                lambda: self._is_done or (self.is_idle and not self.woken),
                timeout=30,
                timeout_summary="A caller waits",
            )

    async def finish(self, work: WorkflowInput) -> None:
        """Let pending updates finish, and continue as new if a command arrived in the meantime."""
        self._is_done = True
        await workflow.wait_condition(workflow.all_handlers_finished)
        if self.woken:
            workflow.continue_as_new(work)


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
