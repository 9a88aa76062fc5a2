from contextlib import suppress
from dataclasses import replace

from temporalio import workflow

with workflow.unsafe.imports_passed_through():
    from paykeel.domain.progress import WorkflowInput
    from paykeel.runtime.temporal import STATUS, WAKE_SIGNAL


class RowWorkflow:
    """A workflow for one database row. Its signal has no payload, and only means "reload the row"."""

    def __init__(self) -> None:
        self.woken = False
        self.is_idle = False
        self.shown_status: str | None = None

    @workflow.signal(name=WAKE_SIGNAL, description="Read the database again now.")
    def wake(self) -> None:
        self.woken = True

    async def woken_within(self, seconds: float, summary: str) -> bool:
        """Sleep until the timeout or a signal. Return whether a signal came, and clear it."""
        if seconds > 0 and not self.woken:
            self.is_idle = True
            with suppress(TimeoutError):
                await workflow.wait_condition(lambda: self.woken, timeout=seconds, timeout_summary=summary)
            self.is_idle = False
        woken, self.woken = self.woken, False
        return woken

    def show_status(self, status: str) -> None:
        if status != self.shown_status:
            self.shown_status = status
            workflow.upsert_search_attributes([STATUS.value_set(status)])

    def keep_history_short(self, work: WorkflowInput) -> None:
        if workflow.info().is_continue_as_new_suggested() and workflow.all_handlers_finished():
            workflow.continue_as_new(replace(work, untried=None))
