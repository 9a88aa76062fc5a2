from temporalio import workflow

from workflows.base.retrying import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.reconciliation import ReconciliationActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.RESTORE.value)
class RestoreWorkflow(RetryingWorkflow):
    """Reconciles every account after a restore from backup, and then ends restore mode."""

    @workflow.run
    async def run(self, restore: WorkflowInput) -> str:
        return await self.until_finished(
            restore, ReconciliationActivities.advance_restore, "Reconcile what is left, or release"
        )
