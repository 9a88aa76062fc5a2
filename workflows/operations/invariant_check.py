from datetime import timedelta

from temporalio import workflow
from temporalio.exceptions import ApplicationError

from workflows.base.options import REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.operations import OperationsActivities
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.INVARIANT_CHECK.value)
class InvariantCheckWorkflow:
    """Runs on a Schedule. It fails if an invariant is broken, so that it stands out in the UI."""

    @workflow.run
    async def run(self) -> None:
        broken = await workflow.execute_activity_method(
            OperationsActivities.check_invariants,
            summary="Check the whole database",
            **{**REGULAR, "start_to_close_timeout": timedelta(hours=1)},
        )
        if broken:
            message = f"{', '.join(broken)}. Run `paykeel doctor`."
            raise ApplicationError(message, type="InvariantsBroken", non_retryable=True)
