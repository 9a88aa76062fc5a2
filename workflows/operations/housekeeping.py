from contextlib import suppress

from temporalio import workflow
from temporalio.exceptions import ActivityError

from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.operations import OperationsActivities
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.HOUSEKEEPING.value)
class HousekeepingWorkflow:
    """Runs daily, on a Schedule. `ActivityGuard` records a step that fails, and the next still runs."""

    @workflow.run
    async def run(self) -> None:
        with suppress(ActivityError):
            await workflow.execute_activity_method(
                OperationsActivities.make_partitions_ahead,
                summary="Make the coming months' partitions",
                **REGULAR,
            )
        has_more = False
        with suppress(ActivityError):
            has_more = await workflow.execute_activity_method(
                OperationsActivities.announce_expiring_cards,
                summary="Emit events for cards that expire soon",
                **REGULAR,
            )
        if has_more:
            workflow.continue_as_new()
