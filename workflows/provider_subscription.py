from contextlib import suppress

from temporalio import workflow

from workflows.trying import Trying

with workflow.unsafe.imports_passed_through():
    from activities.mirroring import MirroringActivities as Steps
    from paykeel.domain.progress import Work
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE, WorkflowName


@workflow.defn(name=WorkflowName.PROVIDER_SUBSCRIPTION.value)
class ProviderSubscriptionWorkflow(Trying):
    """Has a provider bill a subscription, and brings our copy up to date. Its id is the subscription's.

    It ends once the copy is current. A webhook, a cancel or the next due time starts another run.
    """

    def __init__(self) -> None:
        super().__init__()
        self._is_done = False

    @workflow.run
    async def run(self, subscription: Work) -> str:
        await self.until_finished(
            subscription, Steps.subscribe_at_provider, "Find it at the provider, or make it"
        )
        status = await self.until_finished(
            subscription, Steps.mirror_subscription, "Pass on any cancel, and copy its state and invoices"
        )
        self._is_done = True
        await workflow.wait_condition(workflow.all_handlers_finished)
        if self.woken:
            workflow.continue_as_new(subscription)
        return status

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when there is nothing to do but wait.")
    async def first_outcome(self) -> None:
        self.wake()
        # Its caller has long gone by then, and only ten updates can wait at once.
        with suppress(TimeoutError):
            await workflow.wait_condition(
                lambda: self._is_done or (self.is_idle and not self.woken),
                timeout=30,
                timeout_summary="A caller waits",
            )
