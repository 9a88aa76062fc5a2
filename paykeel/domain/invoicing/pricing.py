"""What a quantity costs under a price: per unit, per package, or in tiers."""

import math
from enum import StrEnum
from fractions import Fraction

from paykeel.domain.invoicing.lines import Frozen
from paykeel.domain.invoicing.rounding import round_half_up


class TiersMode(StrEnum):
    GRADUATED = "graduated"
    VOLUME = "volume"


class Tier(Frozen):
    up_to: int | None
    """The tier's last unit. Null in the last tier."""
    unit_amount_decimal: str = "0"
    flat_amount: int = 0


class Pricing(Frozen):
    # The price of one unit, or of one package.
    unit_amount_decimal: str | None = None
    package_size: int | None = None
    free_units: int = 0
    tiers: tuple[Tier, ...] = ()
    tiers_mode: TiersMode | None = None

    @property
    def price_of_every_unit(self) -> str | None:
        """The unit amount, if the cost is simply that times the quantity."""
        return None if self.package_size or self.free_units else self.unit_amount_decimal

    def cost(self, quantity: int | str) -> int:
        """Rounds once, at the end."""
        units = max(Fraction(quantity) - self.free_units, Fraction())
        if self.tiers:
            return round_half_up(self._cost_in_tiers(units))
        if self.package_size:
            units = Fraction(math.ceil(units / self.package_size))
        return round_half_up(units * Fraction(self.unit_amount_decimal or 0))

    def _cost_in_tiers(self, units: Fraction) -> Fraction:
        """The first tier is always reached, so a quantity of 0 costs its flat amount."""
        graduated, floor = Fraction(), 0
        for tier in self.tiers:
            unit_amount = Fraction(tier.unit_amount_decimal)
            if tier.up_to is None or units <= tier.up_to:
                break
            graduated += (tier.up_to - floor) * unit_amount + tier.flat_amount
            floor = tier.up_to
        if self.tiers_mode is TiersMode.VOLUME:
            return units * unit_amount + tier.flat_amount
        return graduated + (units - floor) * unit_amount + tier.flat_amount
