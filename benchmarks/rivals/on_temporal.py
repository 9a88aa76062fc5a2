"""Three regular activities, and a workflow that does nothing."""

from datetime import timedelta

from temporalio import workflow
from temporalio.worker import UnsandboxedWorkflowRunner, Worker

from benchmarks.rivals.steps import Steps
from paykeel.domain.progress import Step
from paykeel.runtime import temporal
from paykeel.runtime.settings import ACTIVITY_TIMEOUT, Settings
from paykeel.store.database import Database
from paykeel.targets import all_targets

QUEUE = "rivals"


@workflow.defn
class Regular:
    @workflow.run
    async def run(self, step: Step) -> None:
        for each in (Steps.claim, Steps.call, Steps.record):
            await workflow.execute_activity_method(
                each, step, start_to_close_timeout=timedelta(seconds=ACTIVITY_TIMEOUT)
            )


@workflow.defn
class Empty:
    @workflow.run
    async def run(self) -> None:
        """The least that Temporal can be asked to do."""


async def work(settings: Settings) -> None:
    steps = Steps(Database(settings, None, all_targets(settings)))
    await Worker(
        await temporal.connect(lazy=False),
        task_queue=QUEUE,
        workflows=[Regular, Empty],
        activities=[steps.claim, steps.call, steps.record],
        workflow_runner=UnsandboxedWorkflowRunner(),
    ).run()
