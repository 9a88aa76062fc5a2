"""Keeps the transactions that wait for one lock from filling the connection pool."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

# For one lock, in one process: how many transactions may wait in PostgreSQL for the whole lock timeout.
_MOST_WAITERS = 2


@dataclass
class _Queue:
    slots: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(_MOST_WAITERS))
    members: int = 0
    # When a member last got the lock, by the monotonic clock.
    moved_at: float = field(default_factory=time.monotonic)


class LockQueues:
    """Further transactions queue here, but only while the lock keeps passing from one to the next.

    So a busy row serves everybody in order, and a row that somebody holds for long costs two connections.
    """

    def __init__(self, stuck_after: float) -> None:
        self._stuck_after = stuck_after
        self._queues: dict[str, _Queue] = {}

    @asynccontextmanager
    async def join(self, name: str) -> AsyncIterator[bool]:
        """Wraps the statement that takes the lock. Yields whether that statement may wait for it."""
        queue = self._queues.get(name) or self._queues.setdefault(name, _Queue())
        queue.members, has_slot = queue.members + 1, False
        try:
            has_slot = await self._take_slot(queue)
            yield has_slot
            queue.moved_at = time.monotonic()
        finally:
            if has_slot:
                queue.slots.release()
            queue.members -= 1
            if queue.members == 0:
                del self._queues[name]

    async def _take_slot(self, queue: _Queue) -> bool:
        if not queue.slots.locked():
            return await queue.slots.acquire()
        while (time_left := queue.moved_at + self._stuck_after - time.monotonic()) > 0:
            with suppress(TimeoutError):
                async with asyncio.timeout(time_left):
                    return await queue.slots.acquire()
        return False
