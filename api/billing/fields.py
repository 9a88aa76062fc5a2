import re
from decimal import Decimal
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    StrictInt,
    ValidationInfo,
    field_validator,
)

from api.http.fields import Amount, Changes, Currency, Fields, refuse
from paykeel.billing import catalog
from paykeel.billing.tables import Price
from paykeel.billing.trials import LONGEST_TRIAL_DAYS
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import MOST_ITEMS, Plan
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.dunning import MOST_RETRIES
from paykeel.domain.errors import InvalidInput

TrialDays = Annotated[StrictInt, Field(ge=0, le=LONGEST_TRIAL_DAYS)]
MaxRetries = Annotated[StrictInt, Field(ge=0, le=MOST_RETRIES)]

_LONGEST_DAYS = 120 * 31


MOST_UNITS = 10**9
_DECIMAL = re.compile(r"[0-9]{1,12}(\.[0-9]{1,12})?")


def _read_decimal(text: Any) -> str:
    if type(text) is int:
        text = str(text)
    if not (isinstance(text, str) and _DECIMAL.fullmatch(text)):
        message = 'This must be a decimal in a string, such as "0.35", with up to 12 digits on each side'
        raise refuse("invalid_field", message)
    return format(Decimal(text).normalize(), "f")


def _read_percentage(value: Any) -> str:
    """A JSON number is taken as it was written, which for so few digits a float's shortest form is."""
    text = _read_decimal(repr(value) if type(value) is float else value)
    if Decimal(text) > 100:
        raise refuse("invalid_field", "A percentage can be 100 at most")
    return text


def _without_repeats(ids: list[str]) -> list[str]:
    if len(set(ids)) < len(ids):
        raise refuse("invalid_field", "An id appears twice")
    return ids


DecimalText = Annotated[str, Field(examples=["0.35"]), BeforeValidator(_read_decimal)]
Percentage = Annotated[str, Field(examples=["19"]), BeforeValidator(_read_percentage)]
Quantity = Annotated[StrictInt, Field(ge=0, le=MOST_UNITS)]
Ids = Annotated[list[str], Field(max_length=10), AfterValidator(_without_repeats)]
Livemode = Annotated[
    StrictBool | None,
    Field(
        description="By default, the mode of the customer's default payment method, or else the merchant's."
    ),
]


class CouponChoice(Fields):
    coupon_id: str | None = Field(None, min_length=1)
    coupon_ids: Ids | None = None
    """Several coupons, in place of `coupon_id`. Each applies to what the one before left."""

    @property
    def coupons(self) -> list[str]:
        if self.coupon_id and self.coupon_ids:
            raise InvalidInput("conflicting_fields", "Give this or coupon_id, not both.", field="coupon_ids")
        return [self.coupon_id] if self.coupon_id else self.coupon_ids or []


class PricingChanges(Changes, CouponChoice):
    """A null `coupon_id` removes every coupon. With a null `tax_rate_ids`, tax follows the address again."""

    tax_rate_ids: Ids | None = None

    @property
    def changes(self) -> dict[str, Any]:
        changes = {name: value for name, value in super().changes.items() if name != "coupon_id"}
        if self.model_fields_set & {"coupon_id", "coupon_ids"}:
            changes["coupon_ids"] = self.coupons
        if "tax_rate_ids" in self.model_fields_set:
            changes["tax_rate_ids"] = self.tax_rate_ids
        return changes


class BillingInterval(Fields):
    unit: IntervalUnit
    count: StrictInt = Field(1, ge=1)

    @field_validator("count")
    @classmethod
    def _is_within_ten_years(cls, count: int, info: ValidationInfo) -> int:
        if Interval(info.data.get("unit", IntervalUnit.DAY), count).most_days > _LONGEST_DAYS:
            raise refuse("invalid_field", "An interval can be ten years at most")
        return count

    @property
    def value(self) -> Interval:
        return Interval(self.unit, self.count)


class PlanChoice(Fields):
    price_id: str | None = Field(None, min_length=1)
    """A recurring price. Or give `amount`, `currency` and `interval`."""
    amount: Amount | None = None
    currency: Currency | None = None
    interval: BillingInterval | None = None

    async def plan(self, unit: UnitOfWork) -> Plan:
        for name in ("amount", "currency", "interval"):
            if self.price_id and getattr(self, name):
                raise InvalidInput("conflicting_fields", "The price decides this.", field=name)
            if not (self.price_id or getattr(self, name)):
                raise InvalidInput("missing_field", "With no price_id, this is required.", field=name)
        if self.amount and self.currency and self.interval:
            return Plan(amount=self.amount, currency=self.currency, interval=self.interval.value)
        return catalog.plan_of(await unit.get(Price, self.price_id or "", field="price_id"))


class ItemChoice(Fields):
    price_id: str
    quantity: Quantity = 1


Items = Annotated[list[ItemChoice], Field(min_length=1, max_length=MOST_ITEMS)]


async def plan_of(unit: UnitOfWork, items: list[ItemChoice]) -> Plan:
    prices = [
        await unit.get(Price, each.price_id, field=f"items.{n}.price_id") for n, each in enumerate(items)
    ]
    return catalog.plan_of_items([(price, each.quantity) for price, each in zip(prices, items, strict=True)])
