from collections.abc import Awaitable, Callable
from typing import Any

from temporalio import workflow

from workflows.base.options import LOCAL, REGULAR
from workflows.base.row import RowWorkflow

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import AttemptResult, WorkflowInput

TryStep = Callable[[Any, str], Awaitable[AttemptResult]]


class RetryingWorkflow(RowWorkflow):
    """Repeats one step until its row is finished. The row also gives the wait between attempts."""

    async def until_finished(self, work: WorkflowInput, step: TryStep, summary: str) -> str:
        self.woken = False
        tried = await _try_at_once(work, step, summary)
        while tried.due_in is not None or self.woken:
            self.show_status(tried.status)
            self.keep_history_short(work)
            if await self.woken_within(tried.due_in or 0, f"Waiting to try again: {tried.error}"):
                tried = await _try_at_once(work, step, summary)
            else:
                tried = await workflow.execute_activity_method(
                    step, work.id, summary=f"{summary}, try {tried.tries + 1}", **REGULAR
                )
        # Each search attribute change is a write to Temporal, so skip it for success on the first attempt.
        if tried.status != "completed" or self.shown_status:
            self.show_status(tried.status)
        return tried.status


async def _try_at_once(work: WorkflowInput, step: TryStep, summary: str) -> AttemptResult:
    tried: AttemptResult = await workflow.execute_local_activity_method(
        step, work.id, summary=summary, **LOCAL
    )
    return tried
