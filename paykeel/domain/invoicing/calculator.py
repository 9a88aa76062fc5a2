"""Applies discounts and tax to lines. Every invoice, preview and checkout is priced here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from paykeel.domain.invoicing.lines import Discount, InvoiceLine, LineDiscount, LineTax, LineTerms, Rate
from paykeel.domain.invoicing.rounding import round_half_up, spread


@dataclass(frozen=True)
class Charge:
    """A line to be priced."""

    terms: LineTerms
    # If set, these replace the invoice's rates.
    rates: Sequence[Rate] | None = None


@dataclass(frozen=True)
class Calculation:
    lines: tuple[InvoiceLine, ...]
    # The ids of the lines whose tax is left out, because a tax provider has yet to calculate it.
    awaiting_tax: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def subtotal(self) -> int:
        return sum(line.amount for line in self.lines)

    @property
    def discount(self) -> int:
        return sum(line.discount for line in self.lines)

    @property
    def tax(self) -> int:
        return sum(line.tax for line in self.lines)

    @property
    def total(self) -> int:
        return sum(line.total for line in self.lines)


def calculate(
    charges: Sequence[Charge],
    discounts: Sequence[Discount] = (),
    rates: Sequence[Rate] = (),
    *,
    is_taxed: bool = True,
) -> Calculation:
    """Prices the lines. A buyer who is not taxed pays the net amount, so inclusive tax comes off too."""
    lines = []
    for charge, taken in zip(charges, _discount([each.terms for each in charges], discounts), strict=True):
        discount = sum(each.amount for each in taken)
        discounted = charge.terms.amount - discount
        line = InvoiceLine(
            **dict(charge.terms), discounts=tuple(taken), discount=discount, net=discounted, total=discounted
        )
        taxes = taxes_on(discounted, rates if charge.rates is None else charge.rates)
        lines.append(with_taxes(line, taxes, is_taxed=is_taxed))
    return Calculation(tuple(lines))


def with_taxes(line: InvoiceLine, taxes: Sequence[LineTax], *, is_taxed: bool = True) -> InvoiceLine:
    """Applies taxes that were calculated on the line's discounted amount, from rates or by a provider."""
    net = line.amount - line.discount - sum(each.amount for each in taxes if each.inclusive)
    charged = tuple(taxes) if is_taxed else ()
    tax = sum(each.amount for each in charged)
    return line.model_copy(update={"net": net, "taxes": charged, "tax": tax, "total": net + tax})


def taxes_on(amount: int, rates: Sequence[Rate]) -> list[LineTax]:
    """Rounds each tax by itself. Rates never compound: all of them apply to the same net amount."""
    fractions = [Fraction(rate.percentage) / 100 for rate in rates]
    gross = 1 + sum(each for rate, each in zip(rates, fractions, strict=True) if rate.inclusive)
    included, net = {}, amount
    for index, rate in enumerate(rates):
        if rate.inclusive:
            # On an amount of a few minor units, several taxes that are rounded up could exceed it.
            included[index] = min(round_half_up(amount * fractions[index] / gross), net, key=abs)
            net -= included[index]
    return [
        LineTax(
            **rate.model_dump(include=set(Rate.model_fields)),
            amount=included[index] if rate.inclusive else round_half_up(net * fractions[index]),
        )
        for index, rate in enumerate(rates)
    ]


def _discount(lines: Sequence[LineTerms], discounts: Sequence[Discount]) -> list[list[LineDiscount]]:
    """Applies each discount to what the one before left. Credit lines take none."""
    left = [max(line.amount, 0) for line in lines]
    taken: list[list[LineDiscount]] = [[] for _ in lines]
    for discount in discounts:
        eligible = [
            amount if not discount.product_ids or line.product_id in discount.product_ids else 0
            for line, amount in zip(lines, left, strict=True)
        ]
        if discount.percent_off:
            off = round_half_up(sum(eligible) * Fraction(discount.percent_off) / 100)
        else:
            off = min(discount.amount_off or 0, sum(eligible))
        for index, share in enumerate(spread(off, eligible)):
            if share:
                left[index] -= share
                taken[index].append(LineDiscount(coupon_id=discount.coupon_id, amount=share))
    return taken
