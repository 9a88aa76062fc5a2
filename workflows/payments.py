"""The payment and refund workflows, which each drive transactions to their final outcome."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from temporalio import workflow
from temporalio.exceptions import ActivityError

from workflows.base import LOCAL, REGULAR, RowWorkflow

with workflow.unsafe.imports_passed_through():
    from activities.payments import PaymentActivities as Steps
    from paykeel.domain.progress import Phase, Progress, Step, WorkflowInput
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE, VERDICT_SIGNAL, WorkflowName

_WAITING_FOR = {
    Phase.UNSENT: "Not sent; waiting to try again",
    Phase.UNKNOWN: "Outcome unknown; waiting to look it up",
    Phase.AWAITING_PROVIDER: "Waiting for the provider",
    Phase.AWAITING_BUYER: "Waiting for the buyer",
    Phase.AWAITING_MERCHANT: "Waiting for the merchant",
    Phase.IN_REVIEW: "Waiting for a verdict, or for the provider",
    Phase.WATCHING: "It could not be closed; watching for late money",
}
_HOW_TO_RESOLVE = (
    "Check with the provider, then send the signal `verdict` with "
    '`{"verdict": "succeeded", "reason": "seen_in_dashboard", "provider_reference": "…"}` '
    'or `{"verdict": "failed", "reason": "provider_has_no_record"}`.'
)


class TransactionWorkflow(RowWorkflow):
    def __init__(self) -> None:
        super().__init__()
        self._verdicts: list[tuple[Any, datetime]] = []

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when there is nothing to do but wait.")
    async def first_outcome(self) -> None:
        self.wake()
        await workflow.wait_condition(lambda: self.is_idle and not self.woken)

    @workflow.signal(name=VERDICT_SIGNAL, description=_HOW_TO_RESOLVE)
    def verdict(self, ruling: Any = None) -> None:
        self._verdicts.append((ruling, workflow.now()))
        self.wake()

    async def begin(self, work: WorkflowInput) -> Progress:
        self.woken = bool(self._verdicts)
        if work.untried:
            return await self.send(Step(work.id, work.untried), work.operation)
        return await self.catch_up(work)

    async def resolve(self, progress: Progress, step: Step) -> Progress:
        """Take the next step that is due for an open transaction."""
        if progress.phase is Phase.UNSENT:
            return await self.send(step, progress.operation)

        # Before any resend, and before any deadline, ask the provider.
        progress = await workflow.execute_activity_method(
            Steps.look_up, step, summary=f"Look up the {progress.operation}", **REGULAR
        )
        if progress.step is None:
            return progress
        if progress.may_resend:
            return await self.send(progress.step, progress.operation)
        if progress.may_reverse:
            return await workflow.execute_activity_method(
                Steps.reverse,
                progress.step,
                summary=f"Undo the {progress.operation}, in case it arrived",
                **REGULAR,
            )
        if progress.past_deadline and progress.phase in (Phase.UNKNOWN, Phase.AWAITING_PROVIDER):
            return await workflow.execute_activity_method(
                Steps.escalate,
                progress.step,
                summary="No outcome by the deadline: open a review case",
                **REGULAR,
            )
        return progress

    async def send(self, step: Step, operation: str | None) -> Progress:
        if step.attempt == 1:
            return await workflow.execute_local_activity_method(
                Steps.send, step, summary=f"Send the {operation}", **LOCAL
            )
        return await workflow.execute_activity_method(
            Steps.send, step, summary=f"Send the {operation} again, attempt {step.attempt}", **REGULAR
        )

    async def is_woken_before_due(self, work: WorkflowInput, progress: Progress) -> bool:
        self.show_status(progress.status)
        self.keep_history_short(work)
        waiting_for = _WAITING_FOR.get(progress.phase, "")
        advice = f" {_HOW_TO_RESOLVE}" if progress.phase is Phase.IN_REVIEW else ""
        workflow.set_current_details(f"**{progress.status}**. {waiting_for}.{advice}")
        return await self.woken_within(progress.due_in, waiting_for)

    async def catch_up(self, work: WorkflowInput) -> Progress:
        while self._verdicts:
            # A rejected verdict shows as a failed activity, and the case stays open.
            with suppress(ActivityError):
                await workflow.execute_activity_method(
                    Steps.record_verdict,
                    args=[work.id, *self._verdicts.pop(0)],
                    summary="Record the operator's verdict",
                    **REGULAR,
                )
        return await workflow.execute_local_activity_method(
            Steps.read_progress, work.id, summary="Read what has changed", **LOCAL
        )

    def keep_history_short(self, work: WorkflowInput) -> None:
        if not self._verdicts:
            super().keep_history_short(work)

    async def is_finished(self, progress: Progress) -> bool:
        """Return whether the work is done, no signal is pending, and every waiting caller is answered."""
        if progress.phase is not Phase.DONE:
            return False
        self.show_status(progress.status)
        workflow.set_current_details(f"**{progress.status}** {progress.failure_code or ''}".strip())
        self.is_idle = True
        await workflow.wait_condition(lambda: self.woken or workflow.all_handlers_finished())
        self.is_idle = False
        return not self.woken


@workflow.defn(name=WorkflowName.PAYMENT.value)
class PaymentWorkflow(TransactionWorkflow):
    """Resolves the charge or authorization, then any capture or void. Expires a payment left unfinished."""

    @workflow.run
    async def run(self, payment: WorkflowInput) -> str:
        progress = await self.begin(payment)
        while not await self.is_finished(progress):
            if await self.is_woken_before_due(payment, progress):
                progress = await self.catch_up(payment)
            elif progress.step is None:
                progress = await self.expire(payment, "The merchant's time is up: cancel")
            else:
                progress = await self.resolve(progress, progress.step)
                if progress.phase is Phase.AWAITING_BUYER and progress.past_deadline:
                    progress = await self.expire(payment, "The buyer's time is up: close it at the provider")
        return progress.status

    async def expire(self, payment: WorkflowInput, summary: str) -> Progress:
        return await workflow.execute_activity_method(Steps.expire, payment.id, summary=summary, **REGULAR)


@workflow.defn(name=WorkflowName.REFUND.value)
class RefundWorkflow(TransactionWorkflow):
    """Resolves one refund. If the refund fails later, the provider's event reverses it without a workflow."""

    @workflow.run
    async def run(self, refund: WorkflowInput) -> str:
        progress = await self.begin(refund)
        while not await self.is_finished(progress):
            if await self.is_woken_before_due(refund, progress) or progress.step is None:
                progress = await self.catch_up(refund)
            else:
                progress = await self.resolve(progress, progress.step)
        return progress.status
