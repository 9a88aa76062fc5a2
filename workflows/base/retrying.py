from collections.abc import Awaitable, Callable
from typing import Any

from temporalio import workflow

from workflows.base.options import LOCAL, REGULAR
from workflows.base.row import RowWorkflow

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import AttemptResult, WorkflowInput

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
    result: AttemptResult = await workflow.execute_local_activity_method(
        step, work.id, summary=summary, **LOCAL
    )
    return result
