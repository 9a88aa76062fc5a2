from temporalio import workflow

from workflows.base.options import REGULAR
from workflows.payments.transaction import TransactionWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.payments import PaymentActivities as Steps
    from paykeel.domain.progress import Phase, Progress, WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.PAYMENT.value)
class PaymentWorkflow(TransactionWorkflow):
    """Resolves the charge or authorization, then any capture or void. Expires a payment left unfinished."""

    @workflow.run
    async def run(self, payment: WorkflowInput) -> str:
        progress = await self.begin(payment)
        while not await self.is_finished(progress):
            if await self.is_woken_before_due(payment, progress):
                progress = await self.catch_up(payment)
            elif progress.step is None:
                progress = await self.expire(payment, "The merchant's time is up: cancel")
            else:
                progress = await self.resolve(progress, progress.step)
                if progress.phase is Phase.AWAITING_BUYER and progress.past_deadline:
                    progress = await self.expire(payment, "The buyer's time is up: close it at the provider")
        return progress.status

    async def expire(self, payment: WorkflowInput, summary: str) -> Progress:
        return await workflow.execute_activity_method(Steps.expire, payment.id, summary=summary, **REGULAR)
