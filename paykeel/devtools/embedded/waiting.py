"""Waits for conditions. A stop signal takes effect during these waits."""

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
    """Make a stop signal raise KeyboardInterrupt from the current or next `wait_for`.

    An exception from the handler itself could be swallowed by a library, or interrupt the clean-up.
    """
    numbers = [signal.SIGINT, signal.SIGTERM]
    # Under nohup, keep running when the terminal closes.
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda received, _: _stop_signals_received.append(received))


def wait_for(probe: Callable[[], T | None], what: str, timeout: float, *, interval: float = 0.05) -> T:
    """Call `probe` until it returns a true value, and return that value."""
    deadline = time.monotonic() + timeout
    while not _stop_signals_received:
        if answer := probe():
            return answer
        if time.monotonic() > deadline:
            raise TimedOut(f"Gave up waiting for {what}, after {timeout:g} seconds.")
        time.sleep(interval)
    raise KeyboardInterrupt
