"""The lines of a change of plan in mid-period."""

from collections.abc import Sequence
from datetime import timedelta
from fractions import Fraction

from paykeel.domain.invoicing.credits import credit_share
from paykeel.domain.invoicing.lines import Discount, InvoiceLine, LineTerms, ProrationKind
from paykeel.domain.invoicing.rounding import round_half_up

_TICK = timedelta(microseconds=1)


def share_left(time_left: timedelta, period: timedelta) -> Fraction:
    length = period // _TICK
    return Fraction(min(max(time_left // _TICK, 0), length), length) if length > 0 else Fraction()


def unused_time(lines: Sequence[InvoiceLine], time_left: timedelta) -> list[InvoiceLine]:
    """Credits each line's unused time. It counts the time left, since a pause moves the period's dates."""
    return [credit_share(line, share_left(time_left, line.period_length)) for line in lines]


def remaining_time(line: LineTerms, share: Fraction) -> LineTerms:
    amount = round_half_up(line.amount * share)
    return line.model_copy(
        update={"amount": amount, "unit_amount_decimal": None, "proration": ProrationKind.CHARGE}
    )


def prorate_discounts(discounts: Sequence[Discount], share: Fraction) -> list[Discount]:
    """A percentage stays as it is. An amount is reduced by the same share as the lines."""
    return [
        each.model_copy(update={"amount_off": each.amount_off and round_half_up(each.amount_off * share)})
        for each in discounts
    ]
