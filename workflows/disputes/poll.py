from temporalio import workflow

from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.disputes import DisputeActivities
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.DISPUTE_POLL.value)
class DisputePollWorkflow:
    """Runs on a Schedule, and lists the disputes at each provider that sends no dispute webhooks."""

    @workflow.run
    async def run(self, after_account: str | None = None) -> None:
        while not workflow.info().is_continue_as_new_suggested():
            polled = await workflow.execute_activity_method(
                DisputeActivities.poll_disputes, after_account, summary="Ask the next account", **REGULAR
            )
            if (after_account := polled.cursor) is None:
                return
        workflow.continue_as_new(after_account)
