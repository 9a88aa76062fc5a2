"""Proration, and the amount due after an adjustment. All arithmetic is in integers."""

from dataclasses import dataclass
from datetime import datetime, timedelta

# A smaller amount moves to the next invoice: providers refuse tiny charges, which would start dunning.
SMALLEST_ADJUSTED_CHARGE = 100

_TICK = timedelta(microseconds=1)


@dataclass(frozen=True)
class Bill:
    due: int
    # Carried to the next invoice. Below zero, it is the customer's credit.
    balance: int


def rest_of_period(amount: int, start: datetime, end: datetime, moment: datetime) -> int:
    """The share of `amount` for the time from `moment` to the end. A half is rounded up."""
    length = (end - start) // _TICK
    left = min(max((end - moment) // _TICK, 0), length)
    return (2 * amount * left + length) // (2 * length) if length else 0


def bill(amount: int, adjustment: int) -> Bill:
    total = amount + adjustment
    return Bill(0, total) if adjustment and total < SMALLEST_ADJUSTED_CHARGE else Bill(total, 0)
