from temporalio import workflow

from workflows.base.command import CommandWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.retention import RetentionActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.ERASURE.value)
class ErasureWorkflow(CommandWorkflow):
    """Removes a customer's personal data from every record, waiting for records that are still open."""

    @workflow.run
    async def run(self, erasure: WorkflowInput) -> str:
        status = await self.until_finished(erasure, RetentionActivities.erase_records, "Erase each record")
        await self.finish(erasure)
        return status
