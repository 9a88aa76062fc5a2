"""Under overload, a quick refusal is better than an answer that comes after its caller has left."""

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from api.problems import HttpRefusal

_RETRY_AFTER = 2


class Overloaded(HttpRefusal):
    def __init__(self) -> None:
        message = "Paykeel is overloaded. Send the request again, with the same Idempotency-Key."
        super().__init__(503, "overloaded", message, headers={"Retry-After": str(_RETRY_AFTER)})


class Admission:
    def __init__(self, places: int) -> None:
        self._free = places
        self._refused_at = -math.inf

    @property
    def is_overloaded(self) -> bool:
        """Until the last caller who was refused may come back."""
        return time.monotonic() < self._refused_at + _RETRY_AFTER

    @contextmanager
    def place(self) -> Iterator[None]:
        if self._free <= 0:
            self._refused_at = time.monotonic()
            raise Overloaded
        self._free -= 1
        try:
            yield
        finally:
            self._free += 1

    @contextmanager
    def stepping_aside(self) -> Iterator[None]:
        """For a wait that costs Paykeel nothing."""
        self._free += 1
        try:
            yield
        finally:
            self._free -= 1

    def keep_place_for(self, task: asyncio.Task[None]) -> None:
        """For work that was admitted, and may outlast its request."""
        self._free -= 1
        task.add_done_callback(self._give_back)

    def _give_back(self, _: object) -> None:
        self._free += 1
