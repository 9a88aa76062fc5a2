import math
from datetime import UTC, datetime, timedelta


def now() -> datetime:
    return datetime.now(UTC)


def after(seconds: float) -> datetime:
    return now() + timedelta(seconds=seconds)


def seconds_until(moment: datetime) -> float:
    """Rounded up to the millisecond, so that a timer set for it never fires early."""
    return max(0, math.ceil((moment - now()).total_seconds() * 1000) / 1000)
