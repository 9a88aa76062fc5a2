"""Shared measuring tools: open-loop load, percentiles, and figures with limits."""

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Self, TypeVar

import psutil

T = TypeVar("T")

_MAX_IN_FLIGHT = 64


def percentile_ms(seconds: Sequence[float], share: float) -> float:
    return round(sorted(seconds)[math.ceil(share * len(seconds)) - 1] * 1000, 1)


class Steal:
    """Measures the CPU time that the hypervisor has withheld since this object was created."""

    def __init__(self) -> None:
        self._before = psutil.cpu_times()

    @property
    def percent(self) -> float:
        before, after = self._before, psutil.cpu_times()
        stolen: float = getattr(after, "steal", 0) - getattr(before, "steal", 0)
        return round(100 * stolen / (sum(after) - sum(before)), 1)


@dataclass(frozen=True)
class Figure:
    name: str
    samples: int
    p50_ms: float
    p95_ms: float
    max_ms: float
    p95_limit_ms: float

    @classmethod
    def of(cls, name: str, seconds: Sequence[float], p95_limit_ms: float) -> Self:
        p50, p95, most = (percentile_ms(seconds, share) for share in (0.5, 0.95, 1))
        return cls(name, len(seconds), p50, p95, most, p95_limit_ms)

    @property
    def is_met(self) -> bool:
        return self.p95_ms < self.p95_limit_ms


@dataclass(frozen=True)
class Gauge:
    """A figure that is not a time."""

    name: str
    value: float
    limit: float | None
    least: float = 0

    @property
    def is_met(self) -> bool:
        return self.value >= self.least and (self.limit is None or self.value < self.limit)


@dataclass(frozen=True)
class Outcome:
    # What the figures were measured under, such as the rate.
    conditions: dict[str, float]
    figures: list[Figure]
    gauges: Sequence[Gauge] = ()
    # Figures that have no limit of their own, by row and column.
    table: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @property
    def results(self) -> list[Figure | Gauge]:
        return [*self.figures, *self.gauges]


@dataclass(frozen=True)
class Timing:
    """Unix times of one call. It is timed from when it was due, so a late start counts against it."""

    due_at: float
    finished_at: float


def open_loop(call: Callable[[T], object], items: Iterable[T], per_second: float) -> list[Timing]:
    """Starts a call for each item at a steady rate, however slow the earlier ones are."""

    def timed(item: T, due_at: float) -> Timing:
        call(item)
        return Timing(due_at, time.time())

    with ThreadPoolExecutor(_MAX_IN_FLIGHT) as pool:
        start, calls = time.time(), []
        for number, item in enumerate(items):
            due_at = start + number / per_second
            time.sleep(max(0, due_at - time.time()))
            calls.append(pool.submit(timed, item, due_at))
    return [each.result() for each in calls]
