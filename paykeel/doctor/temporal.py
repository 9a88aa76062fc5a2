import asyncio
from collections.abc import AsyncIterator
from datetime import UTC

from temporalio.api.enums.v1 import TaskQueueType
from temporalio.api.taskqueue.v1 import TaskQueue
from temporalio.api.workflowservice.v1 import DescribeNamespaceRequest, DescribeTaskQueueRequest
from temporalio.client import Client, WorkflowExecutionStatus
from temporalio.service import RPCError, RPCStatusCode

from paykeel.doctor.findings import Finding, fine, problem
from paykeel.runtime import temporal
from paykeel.runtime.clock import after
from paykeel.runtime.schedule_manager import RELAY_ID, SCHEDULES
from paykeel.runtime.temporal import SEARCH_ATTRIBUTES, Queue

_TIMEOUT = 15
# A poll lasts a minute, and Temporal goes on listing a dead worker for five.
_LONGEST_POLL = 75
_START_A_WORKER = "Run `paykeel worker`, with the same TEMPORAL_* settings."


async def check_temporal() -> AsyncIterator[Finding]:
    findings: list[Finding] = []
    try:
        async with asyncio.timeout(_TIMEOUT):
            client = await temporal.connect(lazy=False)
            await client.workflow_service.describe_namespace(
                DescribeNamespaceRequest(namespace=client.namespace)
            )
            findings.append(fine("temporal", f"It answers, for the namespace {client.namespace}."))
            for check in (_search_attributes, _pollers, _relay, _schedules):
                findings += await check(client)
    except (RuntimeError, RPCError, TimeoutError, ValueError) as error:
        cause = " ".join(str(error).split())[:200] or "no answer"
        cure = "Start it, or check TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE and its TLS settings."
        findings.append(problem("temporal", f"It cannot be used: {cause}", cure))
    for finding in findings:
        yield finding


async def _search_attributes(client: Client) -> list[Finding]:
    names = [key.name for key in SEARCH_ATTRIBUTES]
    try:
        await client.count_workflows(" AND ".join(f"{name} = 'none'" for name in names))
    except RPCError as error:
        if error.status is not RPCStatusCode.INVALID_ARGUMENT:
            raise
        cure = (
            f"Start a worker, which adds them if it may, or add these Keywords yourself: {', '.join(names)}."
        )
        return [problem("temporal", "Search attributes are missing, so no payment can start.", cure)]
    return []


async def _pollers(client: Client) -> list[Finding]:
    kinds = (TaskQueueType.TASK_QUEUE_TYPE_WORKFLOW, TaskQueueType.TASK_QUEUE_TYPE_ACTIVITY)
    unpolled = []
    for queue in Queue:
        for kind in kinds:
            described = await client.workflow_service.describe_task_queue(
                DescribeTaskQueueRequest(
                    namespace=client.namespace, task_queue=TaskQueue(name=queue.value), task_queue_type=kind
                )
            )
            seen = (poller.last_access_time.ToDatetime(UTC) for poller in described.pollers)
            if not any(moment > after(-_LONGEST_POLL) for moment in seen):
                unpolled.append(problem("pollers", f"No worker polls {queue}.", _START_A_WORKER))
                break
    return unpolled or [fine("pollers", f"All {len(Queue)} task queues were polled in the last minute.")]


async def _relay(client: Client) -> list[Finding]:
    try:
        status = (await client.get_workflow_handle(RELAY_ID).describe()).status
    except RPCError as error:
        if error.status is not RPCStatusCode.NOT_FOUND:
            raise
        status = None
    if status is WorkflowExecutionStatus.RUNNING:
        return [fine("relay", "It is running.")]
    return [problem("relay", "It is not running, so overdue work stays overdue.", _START_A_WORKER)]


async def _schedules(client: Client) -> list[Finding]:
    faults = []
    for name in SCHEDULES:
        try:
            if (await client.get_schedule_handle(name).describe()).schedule.state.paused:
                faults.append(problem("schedules", f"{name} is paused.", "Unpause it in the Temporal UI."))
        except RPCError as error:
            if error.status is not RPCStatusCode.NOT_FOUND:
                raise
            faults.append(problem("schedules", f"{name} is missing.", _START_A_WORKER))
    return faults or [fine("schedules", f"All {len(SCHEDULES)} are in place.")]
