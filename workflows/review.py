from temporalio import workflow

from workflows.base import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.payments import PaymentActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.SECOND_LOOK.value)
class RecheckWorkflow(RetryingWorkflow):
    """Rechecks a review case at the provider, on an operator's request."""

    @workflow.run
    async def run(self, case: WorkflowInput) -> str:
        return await self.until_finished(case, PaymentActivities.look_again, "Ask the provider")
