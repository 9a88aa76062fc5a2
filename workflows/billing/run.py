from contextlib import suppress

from temporalio import workflow
from temporalio.exceptions import ActivityError, ApplicationError

from workflows.base.options import LOCAL, REGULAR

with workflow.unsafe.imports_passed_through():
    from activities.billing import BillingActivities as Steps
    from paykeel.runtime.temporal import WorkflowName


@workflow.defn(name=WorkflowName.BILLING_RUN.value)
class BillingRunWorkflow:
    """Runs on a Schedule, and starts a cycle for each subscription that is due."""

    @workflow.run
    async def run(self, after: str | None = None) -> None:
        has_more = False
        # Renewals do not depend on this step. `ActivityGuard` has recorded its failure.
        with suppress(ActivityError, ApplicationError):
            has_more = await workflow.execute_local_activity_method(
                Steps.end_what_has_run_out,
                summary="End the prepaid terms and checkouts that are over",
                **LOCAL,
            )
        cursor = await workflow.execute_activity_method(
            Steps.start_due_cycles, after, summary="Bill a page of what is due", **REGULAR
        )
        if cursor or has_more:
            workflow.continue_as_new(cursor)
