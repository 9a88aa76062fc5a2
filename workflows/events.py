from temporalio import workflow

from workflows.base import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.events import OutboxActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.OUTBOX_ENTRY.value)
class OutboxEntryWorkflow(RetryingWorkflow):
    """Delivers one event to one destination, until that succeeds or the entry becomes a dead letter."""

    @workflow.run
    async def run(self, entry: WorkflowInput) -> str:
        return await self.until_finished(entry, OutboxActivities.deliver, "Deliver")
