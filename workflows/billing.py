from contextlib import suppress

from temporalio import workflow
from temporalio.common import WorkflowIDReusePolicy
from temporalio.exceptions import ActivityError, ApplicationError, WorkflowAlreadyStartedError

from workflows.base import LOCAL, REGULAR, RetryingWorkflow, RowWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.billing import BillingActivities as Steps
    from paykeel.domain.progress import CycleProgress, WorkflowInput
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE, WorkflowName, search_attributes_of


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


@workflow.defn(name=WorkflowName.BILLING_CYCLE.value)
class BillingCycleWorkflow(RowWorkflow):
    """Bills one period, and runs dunning until it is paid or written off. Its id is the subscription's."""

    def __init__(self) -> None:
        super().__init__()
        self._has_first_outcome = False

    @workflow.run
    async def run(self, subscription: WorkflowInput) -> str:
        self.woken = False
        cycle: CycleProgress = await workflow.execute_local_activity_method(
            Steps.invoice_period, subscription.id, summary="Invoice the period, and move the date", **LOCAL
        )
        while cycle.due_in is not None or self.woken:
            for payment in cycle.payments:
                await self.pay(payment)
            self._has_first_outcome = not cycle.is_being_paid
            await self.woken_within(cycle.due_in or 0, _waiting_for(cycle))
            self.keep_history_short(subscription)
            self._has_first_outcome = False
            cycle = await workflow.execute_local_activity_method(
                Steps.collect, subscription.id, summary="Read the outcome, and retry if that is due", **LOCAL
            )
        self._has_first_outcome = True
        await workflow.wait_condition(workflow.all_handlers_finished)
        if cycle.is_next_due or self.woken:
            workflow.continue_as_new(subscription)
        return cycle.status

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when no payment is under way.")
    async def first_outcome(self) -> None:
        if self.is_idle:
            self._has_first_outcome = False
            self.wake()
        # Time out, because the caller is gone by then and only ten updates can be pending at once.
        with suppress(TimeoutError):
            await workflow.wait_condition(
                lambda: self._has_first_outcome, timeout=30, timeout_summary="A caller waits"
            )

    async def pay(self, payment: WorkflowInput) -> None:
        """Start the payment as a child that can outlive this workflow, unless the relay started it first."""
        with suppress(WorkflowAlreadyStartedError):
            await workflow.start_child_workflow(
                WorkflowName.PAYMENT.value,
                payment,
                id=payment.id,
                id_reuse_policy=WorkflowIDReusePolicy.ALLOW_DUPLICATE,
                parent_close_policy=workflow.ParentClosePolicy.ABANDON,
                search_attributes=search_attributes_of(payment),
                static_summary=payment.summary,
            )


def _waiting_for(cycle: CycleProgress) -> str:
    if cycle.is_held:
        return "Held until the restored database has been checked"
    if cycle.is_waiting_for_tax:
        return f"Waiting for the tax of {cycle.invoice_id}"
    if cycle.is_being_paid:
        return f"Waiting for the payment of {cycle.invoice_id}"
    return f"{cycle.invoice_id} is unpaid after {cycle.retry_count} retries"


@workflow.defn(name=WorkflowName.CLOCK_ADVANCE.value)
class ClockAdvanceWorkflow(RetryingWorkflow):
    """Advances a test clock, stopping at each time when something falls due."""

    @workflow.run
    async def run(self, clock: WorkflowInput) -> str:
        return await self.until_finished(clock, Steps.tick, "Move to what is due next")
