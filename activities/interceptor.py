"""Wraps every activity: it heartbeats, and its failures reach the history as a class name and no more."""

import asyncio
from typing import Any

import structlog
from temporalio import activity
from temporalio.exceptions import ApplicationError
from temporalio.worker import ActivityInboundInterceptor, ExecuteActivityInput, Interceptor

from paykeel.domain.errors import NotFound
from paykeel.store.database import UNAVAILABLE

log = structlog.get_logger()


class ActivityGuard(Interceptor):
    def intercept_activity(self, next: ActivityInboundInterceptor) -> ActivityInboundInterceptor:
        return _Guarded(next)


class _Guarded(ActivityInboundInterceptor):
    async def execute_activity(self, input: ExecuteActivityInput) -> Any:
        info = activity.info()
        beating = asyncio.create_task(_heartbeat()) if info.heartbeat_timeout else None
        try:
            with structlog.contextvars.bound_contextvars(workflow_id=info.workflow_id):
                return await self._execute(input)
        finally:
            if beating:
                beating.cancel()

    async def _execute(self, input: ExecuteActivityInput) -> Any:
        try:
            return await self.next.execute_activity(input)
        except ApplicationError:
            raise
        except NotFound:
            failure = ApplicationError("The database has no such row.", type="NotFound", non_retryable=True)
        except UNAVAILABLE:
            log.warning("PostgreSQL is unavailable")
            failure = ApplicationError("PostgreSQL is unavailable.", type="DatabaseUnavailable")
        except Exception as error:
            log.exception("activity failed")
            failure = ApplicationError("The cause is in the worker's log.", type=type(error).__name__)
        # Raised out here, so that the original error and whatever it quotes is not attached to it.
        raise failure


async def _heartbeat() -> None:
    while True:
        activity.heartbeat()
        await asyncio.sleep(1)
