"""The rivals that run on the same Temporal server as Paykeel."""

import asyncio
from datetime import timedelta

from temporalio import workflow
from temporalio.client import Client
from temporalio.worker import UnsandboxedWorkflowRunner, Worker, WorkflowRunner
from temporalio.worker.workflow_sandbox import SandboxedWorkflowRunner

from activities.interceptor import ActivityGuard
from activities.payments import PaymentActivities
from benchmarks.rivals.steps import Steps, gateway_of
from paykeel.db.database import Database
from paykeel.domain.progress import Step
from paykeel.runtime import temporal
from paykeel.runtime.settings import ACTIVITY_TIMEOUT, Settings
from paykeel.wiring import open_database
from workflows.payments import PaymentWorkflow

QUEUE, SANDBOXED_QUEUE, EAGER_QUEUE = "rivals", "rivals-sandboxed", "rivals-eager"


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
        """Do nothing, to measure Temporal's own overhead."""


def payment_worker(client: Client, database: Database, queue: str, runner: WorkflowRunner) -> Worker:
    """Build a worker for Paykeel's payment workflow, with only the activities of a first attempt."""
    activities = PaymentActivities(database, gateway_of(database))
    return Worker(
        client,
        task_queue=queue,
        workflows=[PaymentWorkflow],
        activities=[activities.send, activities.read_progress],
        workflow_runner=runner,
        interceptors=[ActivityGuard(database)],
    )


async def work(settings: Settings) -> None:
    client, database = await temporal.connect(lazy=False), open_database(settings)
    steps = Steps(database)
    regular = Worker(
        client,
        task_queue=QUEUE,
        workflows=[Regular, Empty],
        activities=[steps.claim, steps.call, steps.record],
        workflow_runner=UnsandboxedWorkflowRunner(),
    )
    # Temporal's default sandbox passes through every module except the workflows' own.
    sandboxed = payment_worker(client, database, SANDBOXED_QUEUE, SandboxedWorkflowRunner())
    await asyncio.gather(regular.run(), sandboxed.run())
