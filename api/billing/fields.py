from typing import Annotated

from pydantic import Field, StrictInt, ValidationInfo, field_validator

from api.http.fields import Amount, Currency, Fields, refuse
from paykeel.billing import catalog
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.dunning import MOST_RETRIES
from paykeel.domain.errors import InvalidInput

TrialDays = Annotated[StrictInt, Field(ge=0, le=730)]
MaxRetries = Annotated[StrictInt, Field(ge=0, le=MOST_RETRIES)]

_LONGEST_DAYS = 120 * 31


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
        return catalog.plan_of(await catalog.price_on_sale(unit, self.price_id or ""))
