import asyncio
import time

import structlog
from temporalio import activity

from activities.base import Activities
from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.progress import AttemptResult
from paykeel.events.outbox import attempts
from paykeel.events.outbox.handler import HandlerResult, handlers_by_name
from paykeel.runtime.clock import seconds_until

log = structlog.get_logger()


class OutboxActivities(Activities):
    @activity.defn
    async def deliver(self, entry_id: str) -> AttemptResult:
        """Make one delivery attempt, if the entry is due and its concurrency key has a free slot."""
        lease = await self._transact(attempts.claim, entry_id)
        if isinstance(lease, AttemptResult):
            return lease
        started = time.monotonic()
        result = await self._handle(lease)
        duration = time.monotonic() - started
        return await self._record(attempts.record, job=lease.job, result=result, duration=duration)

    async def _handle(self, lease: attempts.Lease) -> HandlerResult:
        time_left = seconds_until(lease.ends_at)
        if time_left == 0:
            return HandlerResult("interrupted")
        try:
            async with asyncio.timeout(time_left):
                handler = handlers_by_name(self._database)[lease.job.target]
                return await handler.handle(self._database, lease.job)
        except TimeoutError:
            return HandlerResult("timeout")
        except UNAVAILABLE:
            # Our own outage must not use up the entry's attempts. Temporal runs the activity again.
            raise
        except Exception:
            log.exception("outbox handler failed", target=lease.job.target, entry_id=lease.job.entry_id)
            return HandlerResult("internal_error")
