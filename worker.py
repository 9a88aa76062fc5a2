"""The Temporal worker, and the workflows and activities of each task queue."""

import asyncio
import signal
from collections.abc import Callable
from contextlib import AsyncExitStack
from datetime import timedelta
from functools import partial
from typing import Any

import structlog
import uvloop
from temporalio.client import Client
from temporalio.worker import UnsandboxedWorkflowRunner, Worker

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
from workflows.billing.clock_advance import ClockAdvanceWorkflow
from workflows.billing.cycle import BillingCycleWorkflow
from workflows.billing.run import BillingRunWorkflow
from workflows.customers.detachment import DetachmentWorkflow
from workflows.customers.payment_method import PaymentMethodWorkflow
from workflows.disputes.dispute import DisputeWorkflow
from workflows.disputes.poll import DisputePollWorkflow
from workflows.events.outbox_entry import OutboxEntryWorkflow
from workflows.operations.housekeeping import HousekeepingWorkflow
from workflows.operations.invariant_check import InvariantCheckWorkflow
from workflows.operations.relay import RelayWorkflow
from workflows.operations.restore import RestoreWorkflow
from workflows.payments.payment import PaymentWorkflow
from workflows.payments.refund import RefundWorkflow
from workflows.provider_billing.subscription import ProviderSubscriptionWorkflow
from workflows.provider_events.inbound_event import InboundEventWorkflow
from workflows.reconciliation.daily import DailyReconciliationWorkflow
from workflows.reconciliation.run import ReconciliationWorkflow
from workflows.retention.archive import ArchiveWorkflow
from workflows.retention.erasure import ErasureWorkflow
from workflows.retention.rules import RetentionWorkflow
from workflows.review.recheck import RecheckWorkflow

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
) -> dict[Queue, list[Callable[..., Any]]]:
    payments = PaymentActivities(database, gateway)
    reconciliation = ReconciliationActivities(database, gateway)
    maintenance = OperationsActivities(database, dispatcher)
    billing = BillingActivities(database, dispatcher)
    provider_billing = ProviderBillingActivities(database, gateway)
    methods, disputes = PaymentMethodActivities(database, gateway), DisputeActivities(database, gateway)
    retention = RetentionActivities(database, gateway)
    transaction_steps: list[Callable[..., Any]] = [
        *(payments.send, payments.look_up, payments.reverse, payments.read_progress),
        *(payments.escalate, payments.expire, payments.record_verdict),
    ]
    return {
        Queue.PAYMENTS: [*transaction_steps, payments.look_again, methods.enrol, methods.detach],
        Queue.BILLING: [
            *transaction_steps,
            *(billing.start_due_cycles, billing.end_what_has_run_out),
            *(billing.invoice_period, billing.collect, billing.tick),
            *(provider_billing.subscribe_at_provider, provider_billing.mirror_subscription),
        ],
        Queue.INBOUND: [
            InboundEventActivities(database, gateway).apply_event,
            *(
                disputes.read_dispute,
                disputes.send_response,
                disputes.remind_of_dispute,
                disputes.poll_disputes,
            ),
        ],
        Queue.OUTBOX: [OutboxActivities(database).deliver],
        Queue.RECONCILIATION: [
            reconciliation.start_reconciliations,
            reconciliation.compare_page,
            reconciliation.advance_restore,
        ],
        Queue.RETENTION: [
            retention.erase_records,
            *(retention.list_rules, retention.apply_rule, retention.list_archives, retention.archive),
        ],
        Queue.MAINTENANCE: [
            maintenance.revive_overdue_work,
            maintenance.make_partitions_ahead,
            maintenance.check_invariants,
            maintenance.announce_expiring_cards,
        ],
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
            activities=activities[queue],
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
