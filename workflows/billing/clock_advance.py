from temporalio import workflow

from workflows.base.retrying import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.billing import BillingActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.CLOCK_ADVANCE.value)
class ClockAdvanceWorkflow(RetryingWorkflow):
    """Advances a test clock, stopping at each time when something falls due."""

    @workflow.run
    async def run(self, clock: WorkflowInput) -> str:
        return await self.until_finished(clock, BillingActivities.tick, "Move to what is due next")
