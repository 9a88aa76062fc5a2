"""Credits against an invoice's lines, for credit notes and for the unused time of a plan.

Each takes the lines as they are left after earlier credits. So the last credit takes the remainder, and the
credits of a line add up to exactly its net amount and its taxes.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import taxes_on
from paykeel.domain.invoicing.lines import InvoiceLine
from paykeel.domain.invoicing.rounding import round_half_up, spread

# By line id: how much of its net amount, and of each of its taxes, has been credited.
Credited = Mapping[str, list[int]]


def lines_left(lines: Sequence[InvoiceLine], credited: Credited) -> list[InvoiceLine]:
    """Returns the lines with what is left of each."""
    return [line.with_parts(_add(line.parts, credited.get(line.id), -1)) for line in lines]


def add_credited(credited: Credited, credits: Sequence[InvoiceLine], sign: int = 1) -> dict[str, list[int]]:
    updated = dict(credited)
    for credit in credits:
        line_id = credit.credited_line_id or ""
        updated[line_id] = _add([sign * part for part in credit.parts], updated.get(line_id), 1)
    return updated


def credit_net_amount(left: InvoiceLine, net: int) -> InvoiceLine:
    """Credits part of a line's net amount, and the same share of its taxes."""
    return _credit(left, [round_half_up(Fraction(part * net, left.net)) for part in left.parts])


def credit_total(left: Sequence[InvoiceLine], total: int) -> list[InvoiceLine]:
    """Credits an amount that includes tax, spread over the lines and their taxes."""
    shares = iter(spread(total, [abs(part) for line in left for part in line.parts]))
    credits = [_credit(line, [next(shares) for _ in line.parts]) for line in left]
    return [credit for credit in credits if credit.total]


def credit_share(line: InvoiceLine, share: Fraction) -> InvoiceLine:
    """Credits a share of a line's discounted amount, taxed as that line was."""
    amount = round_half_up(line.with_parts(line.parts).amount * share)
    if all(each.tax_rate_id for each in line.taxes):
        taxes = [each.amount for each in taxes_on(amount, line.taxes)]
    else:
        # A tax provider's percentage may apply to only a part of the line.
        taxes = [round_half_up(each.amount * share) for each in line.taxes]
    included = sum(tax for tax, each in zip(taxes, line.taxes, strict=True) if each.inclusive)
    return _credit(line, [max(0, amount - included), *taxes])


def limit_credits(
    credits: Sequence[InvoiceLine], left: Sequence[InvoiceLine], most: int
) -> list[InvoiceLine]:
    """Cuts each credit to what is left of its line, and then all of them to `most` in total."""
    allowed = [
        line.with_parts(list(map(min, credit.parts, line.parts)))
        for credit, line in zip(credits, left, strict=True)
    ]
    return credit_total(allowed, min(most, sum(each.total for each in allowed)))


def negated(line: InvoiceLine, **changes: object) -> InvoiceLine:
    return line.with_parts([-part for part in line.parts], **changes)


def _credit(line: InvoiceLine, parts: list[int]) -> InvoiceLine:
    return line.with_parts(parts, id=IdKind.LINE.new(), credited_line_id=line.id)


def _add(parts: list[int], others: list[int] | None, sign: int) -> list[int]:
    return [part + sign * other for part, other in zip(parts, others or [0] * len(parts), strict=True)]
