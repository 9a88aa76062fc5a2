"""Keeps in place what must always be in Temporal, so that even the loss of all its data heals by itself."""

import asyncio
from contextlib import suppress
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
HOUSEKEEPING_ID = "paykeel-housekeeping"

_CALL_TIMEOUT = 10


async def keep(client: Client, interval: float) -> None:
    while True:
        for ensure in (_ensure_search_attributes, _ensure_relay, _ensure_housekeeping):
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


async def _ensure_housekeeping(client: Client) -> None:
    schedule = Schedule(
        action=ScheduleActionStartWorkflow(
            WorkflowName.HOUSEKEEPING.value, id=HOUSEKEEPING_ID, task_queue=Queue.MAINTENANCE.value
        ),
        spec=ScheduleSpec(intervals=[ScheduleIntervalSpec(every=timedelta(days=1))]),
        policy=SchedulePolicy(overlap=ScheduleOverlapPolicy.SKIP),
    )
    with suppress(ScheduleAlreadyRunningError):
        await client.create_schedule(HOUSEKEEPING_ID, schedule, trigger_immediately=True)
