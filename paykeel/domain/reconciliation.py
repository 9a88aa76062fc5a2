"""The vocabulary of comparing Paykeel's books with a provider's."""

from dataclasses import dataclass
from enum import StrEnum

from paykeel.domain.outcomes import Outcome, Result


class RunStatus(StrEnum):
    RUNNING = "running"
    COMPLETED = "completed"
    FAILED = "failed"


class Section(StrEnum):
    """A run goes through these in order. Refunds follow payments, since they need them booked."""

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
    """One side's account of a payment or refund."""

    result: Result
    amount: int | None
    currency: str | None

    @classmethod
    def of(cls, outcome: Outcome) -> "Snapshot":
        return cls(outcome.result, outcome.amount, outcome.currency)

    @property
    def has_money(self) -> bool:
        """Money has moved or is held, or, for a record that cannot be read, may have."""
        return self.result in (Result.SUCCEEDED, Result.AUTHORIZED, Result.UNKNOWN)

    def agrees_with(self, other: "Snapshot") -> bool:
        """All the ways of having no money agree with each other."""
        return self == other or not (self.has_money or other.has_money)

    def differs_by(self, other: "Snapshot") -> DifferenceKind:
        if self.result is not other.result:
            return DifferenceKind.STATUS
        return DifferenceKind.CURRENCY if self.currency != other.currency else DifferenceKind.AMOUNT


def is_alarming(*, compared: int, differences: int, missing: int) -> bool:
    """More than 1% differ, or more than 10 are missing."""
    return differences * 100 > compared or missing > 10
