"""Keeps in place what must always be in Temporal, so that even the loss of all its data heals by itself."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

import structlog
from temporalio.api.enums.v1 import IndexedValueType
from temporalio.api.operatorservice.v1 import AddSearchAttributesRequest, ListSearchAttributesRequest
from temporalio.client import (
    Client,
    Schedule,
    ScheduleActionStartWorkflow,
    ScheduleAlreadyRunningError,
    ScheduleIntervalSpec,
    ScheduleOverlapPolicy,
    SchedulePolicy,
    ScheduleSpec,
)
from temporalio.common import WorkflowIDConflictPolicy, WorkflowIDReusePolicy
from temporalio.service import RPCError, RPCStatusCode

from paykeel.runtime.temporal import SEARCH_ATTRIBUTES, Queue, WorkflowName

log = structlog.get_logger()

RELAY_ID = "paykeel-relay"


@dataclass(frozen=True)
class Daily:
    workflow: WorkflowName
    queue: Queue
    # In UTC.
    hour: int
    starts_at_once: bool = False


SCHEDULES = {
    "paykeel-housekeeping": Daily(WorkflowName.HOUSEKEEPING, Queue.MAINTENANCE, 0, starts_at_once=True),
    "paykeel-reconciliation": Daily(WorkflowName.DAILY_RECONCILIATION, Queue.RECONCILIATION, 3),
    "paykeel-invariants": Daily(WorkflowName.INVARIANT_CHECK, Queue.MAINTENANCE, 5),
}

_CALL_TIMEOUT = 10


async def keep(client: Client, interval: float) -> None:
    while True:
        for ensure in (_ensure_search_attributes, _ensure_relay, _ensure_schedules):
            try:
                async with asyncio.timeout(_CALL_TIMEOUT):
                    await ensure(client)
            except Exception as error:
                log.warning("could not check Temporal", step=ensure.__name__, cause=repr(error))
        await asyncio.sleep(interval)


async def _ensure_search_attributes(client: Client) -> None:
    try:
        known = await client.operator_service.list_search_attributes(
            ListSearchAttributesRequest(namespace=client.namespace)
        )
    except RPCError as error:
        # Temporal Cloud keeps this to its own console, where the operator has added them.
        if error.status in (RPCStatusCode.PERMISSION_DENIED, RPCStatusCode.UNIMPLEMENTED):
            return
        raise
    keyword = IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD
    if missing := {key.name: keyword for key in SEARCH_ATTRIBUTES if key.name not in known.custom_attributes}:
        await client.operator_service.add_search_attributes(
            AddSearchAttributesRequest(namespace=client.namespace, search_attributes=missing)
        )


async def _ensure_relay(client: Client) -> None:
    await client.start_workflow(
        WorkflowName.RELAY.value,
        id=RELAY_ID,
        task_queue=Queue.MAINTENANCE.value,
        id_reuse_policy=WorkflowIDReusePolicy.ALLOW_DUPLICATE,
        id_conflict_policy=WorkflowIDConflictPolicy.USE_EXISTING,
        static_summary="Revives overdue payments, refunds, events and deliveries",
    )


async def _ensure_schedules(client: Client) -> None:
    """One that exists is left as it is, so an operator can change its time."""
    for schedule_id, daily in SCHEDULES.items():
        every_day = ScheduleIntervalSpec(every=timedelta(days=1), offset=timedelta(hours=daily.hour))
        schedule = Schedule(
            action=ScheduleActionStartWorkflow(
                daily.workflow.value, id=schedule_id, task_queue=daily.queue.value
            ),
            spec=ScheduleSpec(intervals=[every_day]),
            policy=SchedulePolicy(overlap=ScheduleOverlapPolicy.SKIP),
        )
        with suppress(ScheduleAlreadyRunningError):
            await client.create_schedule(schedule_id, schedule, trigger_immediately=daily.starts_at_once)
