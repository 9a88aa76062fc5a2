from temporalio import workflow

from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.reconciliation import ReconciliationActivities
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.DAILY_RECONCILIATION.value)
class DailyReconciliationWorkflow:
    """Runs on a Schedule, and starts a reconciliation for each account in use."""

    @workflow.run
    async def run(self, after_account: str | None = None) -> None:
        last = await workflow.execute_activity_method(
            ReconciliationActivities.start_reconciliations,
            after_account,
            summary="Start the next accounts' reconciliations",
            **REGULAR,
        )
        if last:
            workflow.continue_as_new(last)
