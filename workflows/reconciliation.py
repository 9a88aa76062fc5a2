from temporalio import workflow

from workflows.base import REGULAR, RowWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.reconciliation import ReconciliationActivities as Steps
    from paykeel.domain.progress import ReconciliationProgress, WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.DAILY_RECONCILIATION.value)
class DailyReconciliationWorkflow:
    """Runs on a Schedule, and starts a reconciliation for each account in use."""

    @workflow.run
    async def run(self, after_account: str | None = None) -> None:
        last = await workflow.execute_activity_method(
            Steps.start_reconciliations,
            after_account,
            summary="Start the next accounts' reconciliations",
            **REGULAR,
        )
        if last:
            workflow.continue_as_new(last)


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
        return await workflow.execute_activity_method(Steps.compare_page, run.id, summary=summary, **REGULAR)
