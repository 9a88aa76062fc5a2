from contextlib import suppress

from temporalio import workflow

from workflows.base.retrying import RetryingWorkflow

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import FIRST_OUTCOME_UPDATE


class CommandWorkflow(RetryingWorkflow):
    """A workflow that the API sends commands to, waiting briefly for the first outcome of each."""

    def __init__(self) -> None:
        super().__init__()
        self._is_done = False

    @workflow.update(name=FIRST_OUTCOME_UPDATE, description="Returns when there is nothing to do but wait.")
    async def first_outcome(self) -> None:
        self.wake()
        # Time out, because the caller is gone by then and only ten updates can be pending at once.
        with suppress(TimeoutError):
            await workflow.wait_condition(
                lambda: self._is_done or (self.is_idle and not self.woken),
                timeout=30,
                timeout_summary="A caller waits",
            )

    async def finish(self, work: WorkflowInput) -> None:
        """Let pending updates finish, and continue as new if a command arrived in the meantime."""
        self._is_done = True
        await workflow.wait_condition(workflow.all_handlers_finished)
        if self.woken:
            workflow.continue_as_new(work)
