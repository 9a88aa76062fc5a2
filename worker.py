"""The Temporal worker, and the workflows and activities of each task queue."""

import asyncio
import signal
from contextlib import AsyncExitStack
from datetime import timedelta
from functools import partial

import structlog
import uvloop
from temporalio.client import Client
from temporalio.worker import UnsandboxedWorkflowRunner, Worker

from activities.base import Activities
from activities.billing import BillingActivities
from activities.customers import PaymentMethodActivities
from activities.disputes import DisputeActivities
from activities.events import OutboxActivities
from activities.interceptor import ActivityGuard
from activities.operations import OperationsActivities
from activities.payments import PaymentActivities
from activities.provider_billing import ProviderBillingActivities
from activities.provider_events import InboundEventActivities
from activities.reconciliation import ReconciliationActivities
from activities.retention import RetentionActivities
from paykeel.connectors.gateway import Gateway
from paykeel.db.database import Database
from paykeel.merchants.quotas import count_call
from paykeel.runtime import temporal
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.http import HttpClient
from paykeel.runtime.schedule_manager import maintain_schedules
from paykeel.runtime.settings import SHUTDOWN_GRACE, Settings
from paykeel.runtime.temporal import Queue
from paykeel.wiring import open_database
from workflows.billing import BillingCycleWorkflow, BillingRunWorkflow, ClockAdvanceWorkflow
from workflows.customers import DetachmentWorkflow, PaymentMethodWorkflow
from workflows.disputes import DisputePollWorkflow, DisputeWorkflow
from workflows.events import OutboxEntryWorkflow
from workflows.operations import HousekeepingWorkflow, InvariantCheckWorkflow, RelayWorkflow, RestoreWorkflow
from workflows.payments import PaymentWorkflow, RefundWorkflow
from workflows.provider_billing import ProviderSubscriptionWorkflow
from workflows.provider_events import InboundEventWorkflow
from workflows.reconciliation import DailyReconciliationWorkflow, ReconciliationWorkflow
from workflows.retention import ArchiveWorkflow, ErasureWorkflow, RetentionWorkflow
from workflows.review import RecheckWorkflow

log = structlog.get_logger()

WORKFLOWS: dict[Queue, list[type]] = {
    Queue.PAYMENTS: [
        PaymentWorkflow,
        RefundWorkflow,
        PaymentMethodWorkflow,
        DetachmentWorkflow,
        RecheckWorkflow,
    ],
    Queue.BILLING: [
        *(BillingRunWorkflow, BillingCycleWorkflow, PaymentWorkflow, ClockAdvanceWorkflow),
        ProviderSubscriptionWorkflow,
    ],
    Queue.INBOUND: [InboundEventWorkflow, DisputeWorkflow, DisputePollWorkflow],
    Queue.OUTBOX: [OutboxEntryWorkflow],
    Queue.RECONCILIATION: [ReconciliationWorkflow, DailyReconciliationWorkflow, RestoreWorkflow],
    Queue.RETENTION: [ErasureWorkflow, RetentionWorkflow, ArchiveWorkflow],
    Queue.MAINTENANCE: [RelayWorkflow, HousekeepingWorkflow, InvariantCheckWorkflow],
}

# Slots are many, because a step spends most of its time waiting for a provider or a receiver.
_SLOTS = {
    Queue.PAYMENTS: 800,
    Queue.BILLING: 400,
    Queue.INBOUND: 800,
    # One merchant's endpoints can occupy 200 slots if they all hang.
    Queue.OUTBOX: 1000,
    # Comparing a page is mostly database work, and payments need those connections more.
    Queue.RECONCILIATION: 3,
    Queue.RETENTION: 3,
    Queue.MAINTENANCE: 10,
}


def activities_by_queue(
    database: Database, gateway: Gateway, dispatcher: Dispatcher
) -> dict[Queue, list[Activities]]:
    payments = PaymentActivities(database, gateway)
    billing = [BillingActivities(database, dispatcher), ProviderBillingActivities(database, gateway)]
    return {
        Queue.PAYMENTS: [payments, PaymentMethodActivities(database, gateway)],
        Queue.BILLING: [payments, *billing],
        Queue.INBOUND: [InboundEventActivities(database, gateway), DisputeActivities(database, gateway)],
        Queue.OUTBOX: [OutboxActivities(database)],
        Queue.RECONCILIATION: [ReconciliationActivities(database, gateway)],
        Queue.RETENTION: [RetentionActivities(database, gateway)],
        Queue.MAINTENANCE: [OperationsActivities(database, dispatcher)],
    }


async def work(client: Client, settings: Settings, stop: asyncio.Event) -> None:
    """Poll every queue until `stop` is set, and then let running steps finish."""
    dispatcher, http = Dispatcher(client), HttpClient()
    database = open_database(settings, dispatcher)
    gateway = Gateway(
        http, settings.provider_timeout, settings.provider_concurrency, partial(count_call, database)
    )
    activities = activities_by_queue(database, gateway, dispatcher)
    workers = [
        Worker(
            client,
            task_queue=queue.value,
            workflows=WORKFLOWS[queue],
            activities=[step for each in activities[queue] for step in each.steps()],
            # The sandbox would import the workflow anew for each run. The replay tests run inside it.
            workflow_runner=UnsandboxedWorkflowRunner(),
            interceptors=[ActivityGuard(database)],
            max_concurrent_workflow_tasks=_SLOTS[queue],
            max_concurrent_activities=_SLOTS[queue],
            max_concurrent_local_activities=_SLOTS[queue],
            # How long a dead worker's workflows wait before another worker takes them.
            sticky_queue_schedule_to_start_timeout=timedelta(seconds=2),
            graceful_shutdown_timeout=timedelta(seconds=SHUTDOWN_GRACE),
        )
        for queue in Queue
    ]
    async with AsyncExitStack() as on_exit:
        for close in (http.close, database.close, dispatcher.drain):
            on_exit.push_async_callback(close)
        async with asyncio.TaskGroup() as tasks:
            for worker in workers:
                tasks.create_task(worker.run())
            schedule_manager = tasks.create_task(maintain_schedules(client, settings))
            log.info("worker started")
            await stop.wait()
            schedule_manager.cancel()
            await asyncio.gather(*(worker.shutdown() for worker in workers))


def run(settings: Settings) -> None:
    uvloop.run(_run_until_signalled(settings))


async def _run_until_signalled(settings: Settings) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    while not stop.is_set():
        try:
            client = await temporal.connect(lazy=False)
        except RuntimeError as error:
            log.warning("waiting for Temporal; check TEMPORAL_ADDRESS", cause=str(error))
            await asyncio.sleep(1)
        else:
            await work(client, settings, stop)
