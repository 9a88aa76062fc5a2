from dataclasses import dataclass
from enum import StrEnum

from paykeel.domain.outcomes import Outcome, Result


class RunStatus(StrEnum):
    RUNNING = "running"
    COMPLETED = "completed"
    FAILED = "failed"


class Section(StrEnum):
    """A run compares these in order. Payments come first, since a refund needs its payment recorded."""

    PAYMENTS = "payments"
    REFUNDS = "refunds"
    DISPUTES = "disputes"
    # What Paykeel has and the provider did not list.
    OURS = "ours"


class DifferenceKind(StrEnum):
    MISSING_HERE = "missing_here"
    MISSING_THERE = "missing_there"
    AMOUNT = "amount"
    CURRENCY = "currency"
    STATUS = "status"
    REFUND_AT_PROVIDER = "refund_at_provider"


@dataclass(frozen=True)
class Snapshot:
    """A payment or refund as one side, Paykeel or the provider, records it."""

    result: Result
    amount: int | None
    currency: str | None

    @classmethod
    def of(cls, outcome: Outcome) -> "Snapshot":
        return cls(outcome.result, outcome.amount, outcome.currency)

    @property
    def has_money(self) -> bool:
        """Whether money has moved or is held. An unreadable record counts, since it might have."""
        return self.result in (Result.SUCCEEDED, Result.AUTHORIZED, Result.UNKNOWN)

    def agrees_with(self, other: "Snapshot") -> bool:
        """Whether the snapshots are equal, or neither has any money."""
        return self == other or not (self.has_money or other.has_money)

    def differs_by(self, other: "Snapshot") -> DifferenceKind:
        if self.result is not other.result:
            return DifferenceKind.STATUS
        return DifferenceKind.CURRENCY if self.currency != other.currency else DifferenceKind.AMOUNT


def is_alarming(*, compared: int, differences: int, missing: int) -> bool:
    """More than 1% differ, or more than 10 are missing."""
    return differences * 100 > compared or missing > 10
