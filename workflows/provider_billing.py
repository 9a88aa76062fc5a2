from temporalio import workflow

from workflows.base import CommandWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.provider_billing import ProviderBillingActivities as Steps
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.PROVIDER_SUBSCRIPTION.value)
class ProviderSubscriptionWorkflow(CommandWorkflow):
    """Creates a subscription at its provider, and syncs our copy. Its id is the subscription's.

    It ends once the copy is current. A webhook, a cancel or the next due time starts another run.
    """

    @workflow.run
    async def run(self, subscription: WorkflowInput) -> str:
        await self.until_finished(
            subscription, Steps.subscribe_at_provider, "Find it at the provider, or make it"
        )
        status = await self.until_finished(
            subscription, Steps.mirror_subscription, "Send any cancel, and sync its state and invoices"
        )
        await self.finish(subscription)
        return status
