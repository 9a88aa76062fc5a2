from temporalio import workflow

from workflows.base.options import REGULAR
from workflows.base.row import RowWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.reconciliation import ReconciliationActivities
    from paykeel.domain.progress import ReconciliationProgress, WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.RECONCILIATION.value)
class ReconciliationWorkflow(RowWorkflow):
    """Pages through one account's payments, refunds and disputes, and then looks for what was not listed."""

    @workflow.run
    async def run(self, run: WorkflowInput) -> str:
        progress = await self.compare_page(run, "Compare the next page")
        while progress.section:
            self.show_status(progress.status)
            self.keep_history_short(run)
            await self.woken_within(progress.retry_in, f"Waiting to try again: {progress.error}")
            progress = await self.compare_page(run, f"Compare {progress.section}, page {progress.pages + 1}")
        self.show_status(progress.status)
        return progress.status

    async def compare_page(self, run: WorkflowInput, summary: str) -> ReconciliationProgress:
        return await workflow.execute_activity_method(
            ReconciliationActivities.compare_page, run.id, summary=summary, **REGULAR
        )
