"""Finds a row's discount and tax rate, and checks that they give the amounts that the row states."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain

from paykeel.billing.imports.rows import DiscountTerms, Row, TaxTerms
from paykeel.billing.pricing.coupons import create_coupon
from paykeel.billing.pricing.tax_rates import create_tax_rate, rates_for
from paykeel.billing.tables import Coupon, TaxRate
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CouponDuration, Plan
from paykeel.domain.errors import InvalidInput
from paykeel.domain.invoicing.calculator import Calculation, Charge, calculate
from paykeel.domain.invoicing.lines import Discount, LineTerms, Rate
from paykeel.domain.money import display
from paykeel.domain.parties import TaxStatus

# Marks the coupons and tax rates that an import creates.
_IMPORTED = {"created_by": "import"}
_RATE_PLACES = 4

# Prices a row's next invoice with these rates.
PriceWith = Callable[[Sequence[Rate]], Calculation]


@dataclass(frozen=True)
class RowPricing:
    # A discount or rate with no id is not in the catalog yet.
    discounts: list[Discount]
    # None means that tax follows the customer's address.
    rates: list[Rate] | None
    total: int


@dataclass
class PricingCatalog:
    """The merchant's coupons and active tax rates."""

    unit: UnitOfWork
    coupons: list[Coupon] = field(default_factory=list)
    tax_rates: list[TaxRate] = field(default_factory=list)

    async def price(self, row: Row, plan: Plan, customer: Customer) -> RowPricing:
        discounts = self._discounts(row.discount, plan.currency)
        charges = [
            Charge(LineTerms(id="", description="", amount=item.amount, product_id=item.product_id))
            for item in plan.all_items
        ]

        def price_with(rates: Sequence[Rate]) -> Calculation:
            return calculate(charges, discounts, rates, is_taxed=customer.tax_exempt is TaxStatus.NONE)

        rates = self._rates(row.tax, customer, price_with)
        by_address = await rates_for(self.unit, None, customer.address) if rates is None else []
        if (
            rates is None
            and row.total is not None
            and not (by_address and price_with(by_address).total == row.total)
        ):
            # The row states its total, so no tax may be added to it.
            rates = []
        invoice = price_with(by_address if rates is None else rates)
        for name, stated, actual in (
            ("tax_amount", row.tax.tax_amount, invoice.tax),
            ("total", row.total, invoice.total),
        ):
            if stated not in (None, actual):
                given = display(actual, plan.currency)
                message = f"The row's price, discount and tax give {given}. Add what is missing."
                raise InvalidInput("amount_mismatch", message, field=name)
        return RowPricing(discounts, rates, invoice.total)

    async def stored_discount(self, discount: Discount, currency: str) -> Discount:
        """Gives a discount its coupon. Rows with the same terms share one."""
        if discount.coupon_id:
            return discount
        terms = {
            "percent_off": discount.percent_off,
            "amount_off": discount.amount_off,
            "currency": currency if discount.amount_off else None,
            "duration": CouponDuration.REPEATING if discount.periods_left else CouponDuration.FOREVER,
            "duration_in_periods": discount.periods_left,
            "merchant_metadata": _IMPORTED,
        }
        same = (each for each in self.coupons if all(getattr(each, name) == terms[name] for name in terms))
        if (coupon := next(same, None)) is None:
            self.coupons.append(coupon := await create_coupon(self.unit, **terms))
        return coupon.discount

    async def stored_rate_id(self, rate: Rate) -> str:
        if rate.tax_rate_id:
            return rate.tax_rate_id
        terms = rate.model_dump(exclude={"tax_rate_id"})
        self.tax_rates.append(await create_tax_rate(self.unit, **terms, merchant_metadata=_IMPORTED))
        return self.tax_rates[-1].id

    def _discounts(self, terms: DiscountTerms, currency: str) -> list[Discount]:
        periods = terms.discount_periods
        if terms.percent_off and terms.amount_off:
            raise InvalidInput(
                "conflicting_fields", "Give this or percent_off, not both.", field="amount_off"
            )
        if terms.percent_off or terms.amount_off:
            named = "percent_off" if terms.percent_off else "amount_off"
            discount = Discount(
                coupon_id="", name="", percent_off=terms.percent_off, amount_off=terms.amount_off
            )
        elif terms.coupon:
            named, coupon = "coupon", self._coupon(terms.coupon, currency)
            discount = coupon.discount
            periods = periods or ("forever" if coupon.duration is CouponDuration.FOREVER else None)
        else:
            return []
        if periods is None:
            message = "The row does not say how long this lasts. Give discount_periods: a number, or forever."
            raise InvalidInput("missing_field", message, field=named)
        return [discount.model_copy(update={"periods_left": None if periods == "forever" else periods})]

    def _coupon(self, id_or_code: str, currency: str) -> Coupon:
        named = [each for each in self.coupons if each.id == id_or_code or each.code == id_or_code.upper()]
        if len(named) > 1:
            named = [each for each in named if each.active]
        if not named:
            message = "No coupon has this id or code. Create it, or give percent_off or amount_off."
            raise InvalidInput("no_such_coupon", message, field="coupon")
        if named[0].currency not in (None, currency):
            raise InvalidInput("currency_mismatch", f"The coupon is in {named[0].currency}.", field="coupon")
        return named[0]

    def _rates(self, terms: TaxTerms, customer: Customer, price_with: PriceWith) -> list[Rate] | None:
        if terms.tax_rate_id and (
            named := [each.rate for each in self.tax_rates if each.id == terms.tax_rate_id]
        ):
            return named
        inclusive, address = bool(terms.tax_inclusive), customer.address or {}
        known = [
            each.rate
            for each in self.tax_rates
            if each.inclusive == inclusive
            and each.country in (None, address.get("country"))
            and each.state in (None, address.get("state"))
        ]
        if terms.tax_percent:
            same = (each for each in known if each.percentage == terms.tax_percent)
            return [next(same, _new_rate(Decimal(terms.tax_percent), inclusive))]
        if terms.tax_amount:
            for rate in chain(known, _rates_near(terms.tax_amount, inclusive, price_with)):
                if price_with([rate]).tax == terms.tax_amount:
                    return [rate]
            raise InvalidInput("amount_mismatch", "No tax rate gives this amount.", field="tax_amount")
        if terms.tax_rate_id:
            message = "No active tax rate has this id. Give the id of one in Paykeel, or tax_percent."
            raise InvalidInput("no_such_tax_rate", message, field="tax_rate_id")
        return None


def _rates_near(tax: int, inclusive: bool, price_with: PriceWith) -> Iterator[Rate]:
    """Rates that may give this much tax, with the fewest decimals first."""
    net = price_with([]).total - (tax if inclusive else 0)
    if net < tax:
        return
    for places in range(_RATE_PLACES + 1):
        yield _new_rate(round(Decimal(100 * tax) / net, places), inclusive)

    # Tax is rounded on each line, so with several lines the overall ratio can miss.
    def rate_at(steps: int) -> Rate:
        return _new_rate(Decimal(steps).scaleb(-_RATE_PLACES), inclusive)

    yield rate_at(
        bisect_left(range(100 * 10**_RATE_PLACES), tax, key=lambda steps: price_with([rate_at(steps)]).tax)
    )


def _new_rate(percentage: Decimal, inclusive: bool) -> Rate:
    return Rate(name="Tax", percentage=f"{percentage.normalize():f}", inclusive=inclusive)
