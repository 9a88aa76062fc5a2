"""Load shedding. Under overload, a quick 503 is better than an answer after the caller has given up."""

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from api.http.problems import HttpError
from paykeel.runtime import requester

_RETRY_AFTER = 2


class Overloaded(HttpError):
    def __init__(self) -> None:
        message = "Paykeel is overloaded. Send the request again, with the same Idempotency-Key."
        super().__init__(503, "overloaded", message, headers={"Retry-After": str(_RETRY_AFTER)})


class Admission:
    """Limits concurrent write requests, and counts them by merchant.

    Anybody can take a free slot. When none is free, a merchant who holds less than an equal share is still
    admitted, up to twice the limit in all. So the merchant who causes the overload gets the rejections.
    """

    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._taken = 0
        self._held: dict[str, int] = {}
        self._refused_at: dict[str, float] = {}

    @property
    def is_overloaded(self) -> bool:
        """Whether the current merchant had a request rejected within the last `Retry-After` period."""
        return time.monotonic() < self._refused_at.get(requester.NAME.get(), -math.inf) + _RETRY_AFTER

    @contextmanager
    def slot(self) -> Iterator[None]:
        name = requester.NAME.get()
        if not self._has_room_for(name):
            self._refused_at[name] = time.monotonic()
            raise Overloaded
        self._count(name, 1)
        try:
            yield
        finally:
            self._count(name, -1)

    @contextmanager
    def releasing_slot(self) -> Iterator[None]:
        """Release the slot during a wait that puts no load on Paykeel."""
        name = requester.NAME.get()
        self._count(name, -1)
        try:
            yield
        finally:
            self._count(name, 1)

    def keep_slot_for(self, task: asyncio.Task[None]) -> None:
        """Hold a slot until the task ends, since admitted work can outlast its request."""
        name = requester.NAME.get()
        self._count(name, 1)
        task.add_done_callback(lambda _: self._count(name, -1))

    def _has_room_for(self, name: str) -> bool:
        if self._taken < self._slots:
            return True
        equal_share = max(1, self._slots // (len(self._held) + (name not in self._held)))
        return self._held.get(name, 0) < equal_share and self._taken < 2 * self._slots

    def _count(self, name: str, change: int) -> None:
        self._taken += change
        if held := self._held.pop(name, 0) + change:
            self._held[name] = held


class RateLimiter:
    """Token buckets. They are per process."""

    def __init__(self) -> None:
        self._buckets: dict[str, tuple[float, float]] = {}

    def allows(self, name: str, per_second: int) -> bool:
        """Take a token, if one is left. A full bucket holds one second's worth."""
        moment = time.monotonic()
        tokens, filled_at = self._buckets.get(name, (per_second, moment))
        tokens = min(per_second, tokens + (moment - filled_at) * per_second)
        allowed = tokens >= 1
        self._buckets[name] = (tokens - 1 if allowed else tokens, moment)
        return allowed
