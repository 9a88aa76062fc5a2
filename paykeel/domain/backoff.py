"""A schedule is a list of waits in seconds."""

from collections.abc import Sequence


def nth_wait(schedule: Sequence[float], waits_so_far: int) -> float | None:
    """The next wait, or None once the schedule is used up."""
    return schedule[waits_so_far] if waits_so_far < len(schedule) else None


def nth_or_last_wait(schedule: Sequence[float], waits_so_far: int) -> float:
    """The next wait, of a schedule whose last wait repeats."""
    return schedule[min(waits_so_far, len(schedule) - 1)]


def jittered(wait: float, chance: float) -> float:
    """Within a tenth of `wait`, by a `chance` from 0 to 1, so that retries after an outage spread out."""
    return wait * (0.9 + 0.2 * chance)
