from contextlib import suppress
from datetime import timedelta

from temporalio import workflow
from temporalio.exceptions import ActivityError, ApplicationError

from workflows.base import REGULAR, RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.operations import RELAY_RUN_TIME
    from activities.operations import OperationsActivities as Steps
    from activities.reconciliation import ReconciliationActivities
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.RELAY.value)
class RelayWorkflow:
    """Restarts overdue work, so that a lost start or a lost workflow cannot leave a row hanging."""

    @workflow.run
    async def run(self) -> None:
        await workflow.execute_activity_method(
            Steps.revive_overdue_work,
            summary="Restart overdue work",
            **{**REGULAR, "start_to_close_timeout": timedelta(seconds=2 * RELAY_RUN_TIME)},
        )
        workflow.continue_as_new()


@workflow.defn(name=WorkflowName.HOUSEKEEPING.value)
class HousekeepingWorkflow:
    """Runs daily, on a Schedule. `ActivityGuard` records a step that fails, and the next still runs."""

    @workflow.run
    async def run(self) -> None:
        with suppress(ActivityError):
            await workflow.execute_activity_method(
                Steps.make_partitions_ahead, summary="Make the coming months' partitions", **REGULAR
            )
        has_more = False
        with suppress(ActivityError):
            has_more = await workflow.execute_activity_method(
                Steps.announce_expiring_cards, summary="Emit events for cards that expire soon", **REGULAR
            )
        if has_more:
            workflow.continue_as_new()


@workflow.defn(name=WorkflowName.INVARIANT_CHECK.value)
class InvariantCheckWorkflow:
    """Runs on a Schedule. It fails if an invariant is broken, so that it stands out in the UI."""

    @workflow.run
    async def run(self) -> None:
        broken = await workflow.execute_activity_method(
            Steps.check_invariants,
            summary="Check the whole database",
            **{**REGULAR, "start_to_close_timeout": timedelta(hours=1)},
        )
        if broken:
            message = f"{', '.join(broken)}. Run `paykeel doctor`."
            raise ApplicationError(message, type="InvariantsBroken", non_retryable=True)


@workflow.defn(name=WorkflowName.RESTORE.value)
class RestoreWorkflow(RetryingWorkflow):
    """Reconciles every account after a restore from backup, and then ends restore mode."""

    @workflow.run
    async def run(self, restore: WorkflowInput) -> str:
        return await self.until_finished(
            restore, ReconciliationActivities.advance_restore, "Reconcile what is left, or release"
        )
