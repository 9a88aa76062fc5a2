from temporalio import workflow

from workflows.base import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.provider_events import InboundEventActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.INBOUND_EVENT.value)
class InboundEventWorkflow(RetryingWorkflow):
    """Applies a stored provider event, which signals the payment. An unmatched event is retried later."""

    @workflow.run
    async def run(self, event: WorkflowInput) -> str:
        return await self.until_finished(event, InboundEventActivities.apply_event, "Apply the event")
