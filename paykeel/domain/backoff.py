"""A schedule is a list of waits in seconds."""

from collections.abc import Sequence


def nth_wait(schedule: Sequence[float], waits_so_far: int) -> float | None:
    """The next wait, or None once the schedule is used up."""
    return schedule[waits_so_far] if waits_so_far < len(schedule) else None


def nth_or_last_wait(schedule: Sequence[float], waits_so_far: int) -> float:
    """The next wait. Once the schedule is used up, its last wait repeats."""
    return schedule[min(waits_so_far, len(schedule) - 1)]


def jittered(wait: float, chance: float) -> float:
    """Shifts `wait` by up to 10%, so that retries spread out. `chance` is a random number from 0 to 1."""
    return wait * (0.9 + 0.2 * chance)
