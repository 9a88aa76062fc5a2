from collections.abc import Awaitable, Callable
from typing import Any

from temporalio import workflow

from workflows.base.command import CommandWorkflow
from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.disputes import DisputeActivities as Steps
    from paykeel.domain.progress import DisputeProgress, WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.DISPUTE.value)
class DisputeWorkflow(CommandWorkflow):
    """Polls a dispute at its provider until it is decided. A later update starts another run."""

    @workflow.run
    async def run(self, dispute: WorkflowInput) -> str:
        self.woken = False
        while True:
            progress = await _step(Steps.read_dispute, dispute, "Read the dispute at the provider")
            if progress.has_response_to_send:
                progress = await _step(Steps.send_response, dispute, "Send the merchant's response")
            if progress.is_reminder_due:
                progress = await _step(
                    Steps.remind_of_dispute, dispute, "Remind the merchant of the deadline"
                )
            self.show_status(progress.status)
            if progress.due_in is None:
                await self.finish(dispute)
                return progress.status
            self.keep_history_short(dispute)
            await self.woken_within(progress.due_in, "Waiting for an update, a response or the deadline")


async def _step(
    step: Callable[[Any, str], Awaitable[DisputeProgress]], dispute: WorkflowInput, summary: str
) -> DisputeProgress:
    progress: DisputeProgress = await workflow.execute_activity_method(
        step, dispute.id, summary=summary, **REGULAR
    )
    return progress
