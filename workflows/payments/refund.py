from temporalio import workflow

from workflows.payments.transaction import TransactionWorkflow

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.REFUND.value)
class RefundWorkflow(TransactionWorkflow):
    """Resolves one refund. If the refund fails later, the provider's event reverses it without a workflow."""

    @workflow.run
    async def run(self, refund: WorkflowInput) -> str:
        progress = await self.begin(refund)
        while not await self.is_finished(progress):
            if await self.is_woken_before_due(refund, progress) or progress.step is None:
                progress = await self.catch_up(refund)
            else:
                progress = await self.resolve(progress, progress.step)
        return progress.status
