"""Under overload, a quick refusal is better than an answer that comes after its caller has left."""

from collections.abc import Iterator
from contextlib import contextmanager

from api.problems import HttpRefusal


class Overloaded(HttpRefusal):
    def __init__(self) -> None:
        message = "Paykeel is overloaded. Send the request again, with the same Idempotency-Key."
        super().__init__(503, "overloaded", message, headers={"Retry-After": "2"})


class Admission:
    def __init__(self, places: int) -> None:
        self._free = places

    @contextmanager
    def place(self) -> Iterator[None]:
        if self._free <= 0:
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
