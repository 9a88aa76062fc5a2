"""Waiting for a condition. It is also where a request to stop takes effect."""

import signal
import time
from collections.abc import Callable
from typing import TypeVar

from paykeel.domain.errors import Failure

T = TypeVar("T")

_stop_signals_received: list[int] = []


class TimedOut(Failure):
    """The condition never came true."""


def stop_on_signals() -> None:
    """From now on, a signal ends the present or the next wait with a KeyboardInterrupt.

    Raised from the handler, it could be swallowed by a library, or cut the clean-up short.
    """
    numbers = [signal.SIGINT, signal.SIGTERM]
    # Under nohup, a closed terminal is no reason to stop.
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda received, _: _stop_signals_received.append(received))


def wait_for(probe: Callable[[], T | None], what: str, timeout: float, *, interval: float = 0.05) -> T:
    """Returns the probe's first answer that is true."""
    deadline = time.monotonic() + timeout
    while not _stop_signals_received:
        if answer := probe():
            return answer
        if time.monotonic() > deadline:
            raise TimedOut(f"Gave up waiting for {what}, after {timeout:g} seconds.")
        time.sleep(interval)
    raise KeyboardInterrupt
