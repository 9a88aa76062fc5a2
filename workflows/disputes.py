from collections.abc import Awaitable, Callable
from typing import Any

from temporalio import workflow

from workflows.base import REGULAR, CommandWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.disputes import DisputeActivities as Steps
    from paykeel.domain.progress import DisputeProgress, WorkflowInput
    from paykeel.runtime.temporal import WorkflowName

_Step = Callable[[Any, str], Awaitable[DisputeProgress]]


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


async def _step(step: _Step, dispute: WorkflowInput, summary: str) -> DisputeProgress:
    return await workflow.execute_activity_method(step, dispute.id, summary=summary, **REGULAR)


@workflow.defn(name=WorkflowName.DISPUTE_POLL.value)
class DisputePollWorkflow:
    """Runs on a Schedule, and lists the disputes at each provider that sends no dispute webhooks."""

    @workflow.run
    async def run(self, after_account: str | None = None) -> None:
        while not workflow.info().is_continue_as_new_suggested():
            polled = await workflow.execute_activity_method(
                Steps.poll_disputes, after_account, summary="Ask the next account", **REGULAR
            )
            if (after_account := polled.cursor) is None:
                return
        workflow.continue_as_new(after_account)
