"""Wraps every activity to send heartbeats, and to keep error details out of workflow history.

A failing activity is also listed in the database until it succeeds, so that metrics and `doctor` show it.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

import structlog
from temporalio import activity
from temporalio.exceptions import ApplicationError
from temporalio.worker import ActivityInboundInterceptor, ExecuteActivityInput, Interceptor

from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UNAVAILABLE, is_outage
from paykeel.domain.errors import NotFound
from paykeel.runtime import metrics
from paykeel.runtime.schedule_manager import SCHEDULES
from paykeel.runtime.settings import ACTIVITY_TIMEOUT
from paykeel.runtime.temporal import WorkflowName

log = structlog.get_logger()

_ACTOR = Actor("worker")
_SCHEDULED = {each.workflow for each in SCHEDULES.values()}
# A scheduled workflow's step gives up after this many attempts, so as not to block later steps and runs.
_SCHEDULED_ATTEMPTS = 3


class ActivityGuard(Interceptor):
    def __init__(self, database: Database) -> None:
        self._database = database

    def intercept_activity(self, next: ActivityInboundInterceptor) -> ActivityInboundInterceptor:
        return _Guarded(next, self._database)


class _Guarded(ActivityInboundInterceptor):
    def __init__(self, next: ActivityInboundInterceptor, database: Database) -> None:
        super().__init__(next)
        self._database = database

    async def execute_activity(self, input: ExecuteActivityInput) -> Any:
        info = activity.info()
        beating = asyncio.create_task(_heartbeat()) if info.heartbeat_timeout else None
        try:
            with structlog.contextvars.bound_contextvars(workflow_id=info.workflow_id):
                return await self._execute(input, info)
        finally:
            if beating:
                beating.cancel()

    async def _execute(self, input: ExecuteActivityInput, info: activity.Info) -> Any:
        try:
            result = await self.next.execute_activity(input)
        except ApplicationError as error:
            # Activities raise these on purpose. Nobody watches a scheduled run, so record the error.
            if info.workflow_type in _SCHEDULED:
                await self._record(info, input.args, error)
            raise
        except NotFound:
            failure = ApplicationError("The database has no such row.", type="NotFound", non_retryable=True)
        except Exception as error:
            failure = await self._failure_for(info, input.args, error)
        else:
            if info.attempt > 1 or info.workflow_type in _SCHEDULED:
                await self._clear(info, input.args)
            return result
        # Raise outside the `except`, so that the original error and any data in it are not chained.
        raise failure

    async def _failure_for(
        self, info: activity.Info, args: Sequence[Any], error: Exception
    ) -> ApplicationError:
        if is_outage(error):
            log.warning("PostgreSQL is unavailable")
            return ApplicationError("PostgreSQL is unavailable.", type="DatabaseUnavailable")
        is_scheduled = info.workflow_type in _SCHEDULED
        gives_up = is_scheduled and info.attempt >= _SCHEDULED_ATTEMPTS
        if isinstance(error, UNAVAILABLE):
            await self._record(info, args, error)
            message = "A lock or a statement timed out."
            return ApplicationError(message, type="DatabaseTimeout", non_retryable=gives_up)
        log.error("activity failed", exc_info=error)
        wait = await self._record(info, args, error)
        # Only a single row's workflow backs off. The others serve every merchant.
        backs_off = not is_scheduled and info.workflow_type != WorkflowName.RELAY
        return ApplicationError(
            "The cause is in the worker's log.",
            type=type(error).__name__,
            non_retryable=gives_up,
            next_retry_delay=timedelta(seconds=wait) if wait and backs_off else None,
        )

    async def _record(self, info: activity.Info, args: Sequence[Any], error: Exception) -> float | None:
        """List the failure. Return the seconds until the retry, or None if the database is unavailable."""
        metrics.ACTIVITY_FAILURES.labels(info.activity_type).inc()
        # A scheduled step stays listed until a later run of it succeeds, which can be a month away.
        expires_after = None if info.workflow_type in _SCHEDULED else 2 * ACTIVITY_TIMEOUT
        with suppress(*UNAVAILABLE):
            async with self._database.transaction(_ACTOR) as unit:
                return await set_aside.record(
                    unit, *_listed_as(info, args), error, expires_after=expires_after
                )
        return None

    async def _clear(self, info: activity.Info, args: Sequence[Any]) -> None:
        job, row_id = _listed_as(info, args)
        with suppress(*UNAVAILABLE):
            async with self._database.transaction(_ACTOR) as unit:
                await set_aside.clear(unit, job, [row_id])


def _listed_as(info: activity.Info, args: Sequence[Any]) -> tuple[str, str]:
    """Return the job and row id. A scheduled run's id changes each time, so its workflow type is used."""
    job = f"{set_aside.ACTIVITY}{info.activity_type}"
    if info.workflow_type in (WorkflowName.RETENTION, WorkflowName.ARCHIVE) and args:
        # These run one activity for each rule or kind of record, whose name is the first argument.
        return job, f"{info.workflow_type}/{args[0]}"
    return job, str(info.workflow_type if info.workflow_type in _SCHEDULED else info.workflow_id)


async def _heartbeat() -> None:
    while True:
        activity.heartbeat()
        await asyncio.sleep(1)
