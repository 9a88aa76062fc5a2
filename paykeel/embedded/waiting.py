import time
from collections.abc import Callable
from typing import TypeVar

from paykeel.domain.errors import Failure

T = TypeVar("T")


def wait_for(probe: Callable[[], T | None], what: str, timeout: float, *, interval: float = 0.05) -> T:
    """Returns the probe's first answer that is true."""
    deadline = time.monotonic() + timeout
    while not (answer := probe()):
        if time.monotonic() > deadline:
            raise Failure(f"Gave up waiting for {what}, after {timeout:g} seconds.")
        time.sleep(interval)
    return answer
