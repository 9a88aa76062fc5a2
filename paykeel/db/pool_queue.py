"""The queue for a database connection."""

import asyncio
from collections import deque


class PoolQueue:
    """Serves the requesters in rotation, and each one's transactions in the order that they came.

    So a merchant who floods the API waits behind its own requests, and others do not. SQLAlchemy's pool
    would let newcomers overtake, and under load some would starve.
    """

    def __init__(self, connections: int) -> None:
        self._free = connections
        self._waiting: dict[str, deque[asyncio.Future[None]]] = {}

    def take_if_free(self) -> bool:
        if self._free == 0:
            return False
        self._free -= 1
        return True

    async def wait(self, requester: str, timeout: float) -> None:
        """Returns once a connection is the caller's, or raises `TimeoutError`."""
        granted: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._waiting.setdefault(requester, deque()).append(granted)
        try:
            async with asyncio.timeout(timeout):
                await granted
        except BaseException:
            if granted.done() and not granted.cancelled():
                self.give_back()
            raise

    def give_back(self) -> None:
        while self._waiting:
            requester = next(iter(self._waiting))
            queue = self._waiting.pop(requester)
            granted = queue.popleft()
            if queue:
                self._waiting[requester] = queue
            if not granted.done():
                granted.set_result(None)
                return
        self._free += 1
