"""How much of an invoice is charged now, given the customer's balance and what the provider can charge."""

from dataclasses import dataclass

# For a provider that declares no minimum. Providers refuse tiny charges, and a refusal would start dunning.
DEFAULT_MINIMUM = 100


@dataclass(frozen=True)
class ChargeLimits:
    minimum: int | None = None
    # The provider takes only multiples of this.
    step: int = 1


@dataclass(frozen=True)
class AmountDue:
    due: int
    # What is carried to the next invoice. Below zero, it is the customer's credit.
    balance: int


def amount_due(total: int, balance: int, limits: ChargeLimits, *, is_plain_price: bool = False) -> AmountDue:
    """`is_plain_price` means that the total is a fixed price with nothing added or taken off. The merchant
    chose that very amount, so only a minimum that the provider declares applies to it."""
    owed = total + balance
    due = max(0, owed - owed % limits.step)
    minimum = limits.minimum
    if minimum is None:
        minimum = 0 if is_plain_price and not balance else DEFAULT_MINIMUM
    return AmountDue(0, owed) if due < minimum else AmountDue(due, owed - due)
