"""The two ways in which billing turns a fraction into minor units."""

from collections.abc import Sequence
from fractions import Fraction


def round_half_up(value: Fraction) -> int:
    """Rounds to the nearest integer. A half goes away from zero, so a credit mirrors its charge."""
    magnitude = int(abs(value) + Fraction(1, 2))
    return magnitude if value >= 0 else -magnitude


def spread(amount: int, weights: Sequence[int]) -> list[int]:
    """Splits an amount in proportion to the weights, by largest remainder. Ties go to the earlier part."""
    if amount == 0:
        return [0] * len(weights)
    whole = sum(weights)
    shares = [divmod(amount * weight, whole) for weight in weights]
    by_remainder = sorted(range(len(shares)), key=lambda index: -shares[index][1])
    rounded_up = set(by_remainder[: amount - sum(share for share, _ in shares)])
    return [share + (index in rounded_up) for index, (share, _) in enumerate(shares)]
