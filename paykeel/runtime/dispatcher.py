"""Starts and wakes workflows, best effort. If a call fails, the relay starts the committed work later."""

import asyncio
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager, suppress
from datetime import timedelta
from typing import Any

import structlog
from temporalio.client import Client, WithStartWorkflowOperation
from temporalio.common import WorkflowIDConflictPolicy, WorkflowIDReusePolicy
from temporalio.service import RPCError, RPCStatusCode

from paykeel.domain.ids import IdKind, kind_of
from paykeel.domain.progress import WorkflowInput
from paykeel.runtime.temporal import (
    FIRST_OUTCOME_UPDATE,
    WAKE_SIGNAL,
    Queue,
    WorkflowName,
    search_attributes_of,
)

log = structlog.get_logger()

_CALL_TIMEOUT = 5
_WORKFLOWS = {
    IdKind.PAYMENT: (WorkflowName.PAYMENT, Queue.PAYMENTS),
    IdKind.REFUND: (WorkflowName.REFUND, Queue.PAYMENTS),
    IdKind.INBOUND_EVENT: (WorkflowName.INBOUND_EVENT, Queue.INBOUND),
    IdKind.OUTBOX_ENTRY: (WorkflowName.OUTBOX_ENTRY, Queue.OUTBOX),
    IdKind.PAYMENT_METHOD: (WorkflowName.PAYMENT_METHOD, Queue.PAYMENTS),
    IdKind.SUBSCRIPTION: (WorkflowName.BILLING_CYCLE, Queue.BILLING),
    IdKind.TEST_CLOCK: (WorkflowName.CLOCK_ADVANCE, Queue.BILLING),
    IdKind.REVIEW_CASE: (WorkflowName.SECOND_LOOK, Queue.PAYMENTS),
    IdKind.RECONCILIATION_RUN: (WorkflowName.RECONCILIATION, Queue.RECONCILIATION),
    IdKind.DISPUTE: (WorkflowName.DISPUTE, Queue.INBOUND),
    IdKind.ERASURE: (WorkflowName.ERASURE, Queue.RETENTION),
    IdKind.RESTORE: (WorkflowName.RESTORE, Queue.RECONCILIATION),
}


class Dispatcher:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._background: set[asyncio.Task[None]] = set()

    async def start(self, work: WorkflowInput) -> None:
        """Starts the workflow, or wakes it if it is running."""
        async with _best_effort(work.id, _CALL_TIMEOUT):
            await self._client.start_workflow(**start_options(work), start_signal=WAKE_SIGNAL)

    async def wake_if_running(self, workflow_id: str) -> None:
        async with _best_effort(workflow_id, _CALL_TIMEOUT):
            try:
                await self._client.get_workflow_handle(workflow_id).signal(WAKE_SIGNAL)
            except RPCError as error:
                if error.status is not RPCStatusCode.NOT_FOUND:
                    raise

    async def start_and_wait(self, work: WorkflowInput, timeout: float) -> None:
        """Starts or wakes the workflow, and returns once it has done what it can for now."""
        start: WithStartWorkflowOperation[Any, Any] = WithStartWorkflowOperation(**start_options(work))
        async with _best_effort(work.id, timeout):
            await self._client.execute_update_with_start_workflow(
                FIRST_OUTCOME_UPDATE, start_workflow_operation=start
            )
            return
        # The SDK leaves the same error on the handle, and asyncio would log it as never retrieved.
        with suppress(Exception, asyncio.CancelledError):
            async with asyncio.timeout(0):
                await start.workflow_handle()

    def in_background(self, call: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(call)
        self._background.add(task)
        task.add_done_callback(self._background.discard)
        return task

    async def drain(self) -> None:
        await asyncio.gather(*self._background)

    async def is_reachable(self) -> bool:
        async with _best_effort("health", 1):
            return await self._client.service_client.check_health(timeout=timedelta(seconds=1))
        return False


def has_workflow(object_id: str) -> bool:
    return kind_of(object_id) in _WORKFLOWS


def start_options(work: WorkflowInput) -> dict[str, Any]:
    name, queue = _WORKFLOWS[kind_of(work.id)]
    return {
        "workflow": work.workflow or name.value,
        "arg": work,
        "id": work.id,
        "task_queue": queue.value,
        # A late update can reopen finished work. The database, not the workflow id, prevents repeats.
        "id_reuse_policy": WorkflowIDReusePolicy.ALLOW_DUPLICATE,
        "id_conflict_policy": WorkflowIDConflictPolicy.USE_EXISTING,
        "search_attributes": search_attributes_of(work),
        "static_summary": work.summary,
    }


@asynccontextmanager
async def _best_effort(workflow_id: str, timeout: float) -> AsyncIterator[None]:
    limit = asyncio.timeout(timeout)
    try:
        async with limit:
            yield
    except Exception as error:
        # The SDK turns the timeout's cancellation into errors of its own.
        cause = "no answer in time" if limit.expired() else repr(error)
        log.warning("stopped waiting for Temporal", workflow_id=workflow_id, cause=cause)
