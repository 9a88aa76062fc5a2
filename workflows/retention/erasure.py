from temporalio import workflow

from workflows.base.command import CommandWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.retention import RetentionActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.ERASURE.value)
class ErasureWorkflow(CommandWorkflow):
    """Takes a customer's personal data out of every record, and waits for those that are still open."""

    @workflow.run
    async def run(self, erasure: WorkflowInput) -> str:
        status = await self.until_finished(erasure, RetentionActivities.erase_records, "Erase each record")
        await self.finish(erasure)
        return status
