"""Keeps the relay, Schedules and search attributes in Temporal, recreating them if its data is lost."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from operator import attrgetter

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
    ScheduleUpdate,
    ScheduleUpdateInput,
)
from temporalio.common import WorkflowIDConflictPolicy, WorkflowIDReusePolicy
from temporalio.service import RPCError, RPCStatusCode

from paykeel.runtime.settings import Settings
from paykeel.runtime.temporal import SEARCH_ATTRIBUTES, Queue, WorkflowName

log = structlog.get_logger()

RELAY_ID = "paykeel-relay"


@dataclass(frozen=True)
class Periodic:
    workflow: WorkflowName
    queue: Queue
    # When the workflow runs, or a function that reads its interval from the settings.
    when: ScheduleSpec | Callable[[Settings], float]
    starts_at_once: bool = False

    def spec(self, settings: Settings) -> ScheduleSpec:
        if isinstance(self.when, ScheduleSpec):
            return self.when
        return _every(timedelta(seconds=round(self.when(settings))))


def _every(interval: timedelta, offset: timedelta | None = None) -> ScheduleSpec:
    return ScheduleSpec(intervals=[ScheduleIntervalSpec(interval, offset)])


def _daily_at(utc_hour: int) -> ScheduleSpec:
    return _every(timedelta(days=1), timedelta(hours=utc_hour))


BILLING_SCHEDULE = "paykeel-billing"
SCHEDULES = {
    BILLING_SCHEDULE: Periodic(
        WorkflowName.BILLING_RUN, Queue.BILLING, attrgetter("billing_interval"), starts_at_once=True
    ),
    "paykeel-disputes": Periodic(
        WorkflowName.DISPUTE_POLL, Queue.INBOUND, attrgetter("dispute_poll_interval")
    ),
    "paykeel-housekeeping": Periodic(
        WorkflowName.HOUSEKEEPING, Queue.MAINTENANCE, _daily_at(0), starts_at_once=True
    ),
    "paykeel-reconciliation": Periodic(WorkflowName.DAILY_RECONCILIATION, Queue.RECONCILIATION, _daily_at(3)),
    "paykeel-invariants": Periodic(WorkflowName.INVARIANT_CHECK, Queue.MAINTENANCE, _daily_at(5)),
    "paykeel-retention": Periodic(
        WorkflowName.RETENTION, Queue.RETENTION, _every(timedelta(hours=1), timedelta(minutes=30))
    ),
    "paykeel-archive": Periodic(
        WorkflowName.ARCHIVE, Queue.RETENTION, ScheduleSpec(cron_expressions=["0 6 1 * *"])
    ),
}

_CALL_TIMEOUT = 10


async def maintain_schedules(client: Client, settings: Settings) -> None:
    steps: dict[str, Callable[[], Awaitable[None]]] = {
        "search attributes": partial(_ensure_search_attributes, client),
        "relay": partial(_ensure_relay, client),
        "schedules": partial(_ensure_schedules, client, settings),
        "intervals": partial(_set_intervals, client, settings),
    }
    while True:
        for name, ensure in list(steps.items()):
            try:
                async with asyncio.timeout(_CALL_TIMEOUT):
                    await ensure()
            except Exception as error:
                log.warning("could not check Temporal", step=name, cause=repr(error))
            else:
                if name == "intervals":
                    del steps[name]
        await asyncio.sleep(settings.keeper_interval)


async def _ensure_search_attributes(client: Client) -> None:
    try:
        known = await client.operator_service.list_search_attributes(
            ListSearchAttributesRequest(namespace=client.namespace)
        )
    except RPCError as error:
        # Temporal Cloud allows this only in its console, so the operator adds the attributes there.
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
        static_summary="Restarts overdue payments, refunds, events and deliveries",
    )


async def _ensure_schedules(client: Client, settings: Settings) -> None:
    """Creates missing Schedules. Existing ones are left alone, so that an operator can change their times."""
    listed = {each.id async for each in await client.list_schedules()}
    for schedule_id, periodic in SCHEDULES.items():
        if schedule_id in listed:
            continue
        schedule = Schedule(
            action=ScheduleActionStartWorkflow(
                periodic.workflow.value, id=schedule_id, task_queue=periodic.queue.value
            ),
            spec=periodic.spec(settings),
            policy=SchedulePolicy(overlap=ScheduleOverlapPolicy.SKIP),
        )
        # The list is eventually consistent, so the Schedule may exist already.
        with suppress(ScheduleAlreadyRunningError):
            await client.create_schedule(schedule_id, schedule, trigger_immediately=periodic.starts_at_once)


async def _set_intervals(client: Client, settings: Settings) -> None:
    """Applies the interval settings to the Schedules. It runs once, when a worker starts."""

    def change(spec: ScheduleSpec, found: ScheduleUpdateInput) -> ScheduleUpdate | None:
        schedule = found.description.schedule
        is_same = [each.every for each in schedule.spec.intervals] == [spec.intervals[0].every]
        return None if is_same else ScheduleUpdate(replace(schedule, spec=spec))

    for schedule_id, periodic in SCHEDULES.items():
        if callable(periodic.when):
            await client.get_schedule_handle(schedule_id).update(partial(change, periodic.spec(settings)))
