from datetime import timedelta

from temporalio import workflow

from workflows.base.options import HEARTBEAT_TIMEOUT, UNTIL_IT_WORKS

with workflow.unsafe.imports_passed_through():
    from activities.operations import RELAY_RUN_TIME, OperationsActivities
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.RELAY.value)
class RelayWorkflow:
    """Restarts overdue work, so that a lost start or a lost workflow cannot leave a row hanging."""

    @workflow.run
    async def run(self) -> None:
        await workflow.execute_activity_method(
            OperationsActivities.revive_overdue_work,
            summary="Restart overdue work",
            start_to_close_timeout=timedelta(seconds=2 * RELAY_RUN_TIME),
            heartbeat_timeout=HEARTBEAT_TIMEOUT,
            retry_policy=UNTIL_IT_WORKS,
        )
        workflow.continue_as_new()
