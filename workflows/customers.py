from temporalio import workflow

from workflows.base import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.customers import PaymentMethodActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE, WorkflowName


@workflow.defn(name=WorkflowName.PAYMENT_METHOD.value)
class PaymentMethodWorkflow(RetryingWorkflow):
    """Saves a card or bank account at the provider, and waits for a pre-note's waiting period to end."""

    @workflow.run
    async def run(self, method: WorkflowInput) -> str:
        status = await self.until_finished(method, PaymentMethodActivities.enrol, "Save it at the provider")
        self.is_idle = True
        await workflow.wait_condition(workflow.all_handlers_finished)
        return status

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when there is nothing to do but wait.")
    async def first_outcome(self) -> None:
        await workflow.wait_condition(lambda: self.is_idle)


@workflow.defn(name=WorkflowName.DETACHMENT.value)
class DetachmentWorkflow(RetryingWorkflow):
    """Detaches a deleted method's token at the provider. Its id is the method's."""

    @workflow.run
    async def run(self, method: WorkflowInput) -> str:
        return await self.until_finished(method, PaymentMethodActivities.detach, "Detach it at the provider")
