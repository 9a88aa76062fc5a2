from temporalio import workflow

from workflows.base.retrying import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.customers import PaymentMethodActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.DETACHMENT.value)
class DetachmentWorkflow(RetryingWorkflow):
    """Detaches a deleted method's token at the provider. Its id is the method's."""

    @workflow.run
    async def run(self, method: WorkflowInput) -> str:
        return await self.until_finished(method, PaymentMethodActivities.detach, "Detach it at the provider")
