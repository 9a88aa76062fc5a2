from typing import Self

from fastapi import APIRouter
from pydantic import Field, StrictInt, TypeAdapter, ValidationInfo, field_validator

from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Amount, Country, Currency, Fields, refuse
from paykeel.domain import routing as domain
from paykeel.domain.payments import MethodType
from paykeel.merchants import routing
from paykeel.merchants.merchants import act_for_merchant
from paykeel.merchants.tables import Merchant

router = APIRouter(
    prefix="/admin/merchants/{merchant_id}/routing", tags=["Admin: routing"], route_class=JsonRoute
)


class RoutingCondition(Fields):
    """An omitted condition matches any payment."""

    methods: list[MethodType] | None = Field(None, min_length=1, max_length=10)
    currencies: list[Currency] | None = Field(None, min_length=1, max_length=200)
    countries: list[Country] | None = Field(None, min_length=1, max_length=300)
    min_amount: Amount | None = None
    max_amount: Amount | None = None

    @field_validator("max_amount")
    @classmethod
    def _is_in_order(cls, most: int | None, info: ValidationInfo) -> int | None:
        if most and most < (info.data.get("min_amount") or 0):
            raise refuse("invalid_field", "This is less than min_amount, so the rule would fit nothing")
        return most


class RoutingShare(Fields):
    connector_account_id: AccountId
    weight: StrictInt = Field(1, ge=1, le=1_000_000)


class RoutingRule(Fields):
    name: str = Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")
    when: RoutingCondition = RoutingCondition()
    split: list[RoutingShare] = Field(min_length=1, max_length=20)
    fallback: list[AccountId] = Field([], max_length=20)
    """The accounts to fail over to, in order."""


class Routing(Fields):
    rules: list[RoutingRule] = Field(max_length=100)
    """The first rule that matches a payment routes it."""

    @classmethod
    def of(cls, merchant: Merchant) -> Self:
        return cls(rules=merchant.routing.get("rules", []))


@router.get("")
async def get_routing(operator: Operator, merchant_id: str) -> Routing:
    async with operator.transaction() as unit:
        return Routing.of(await act_for_merchant(unit, merchant_id))


@router.put("")
async def set_routing(operator: Operator, merchant_id: str, body: Routing) -> Routing:
    """Replaces all the rules, from the next payment on."""
    rules = TypeAdapter(list[domain.Rule]).validate_python(body.model_dump()["rules"])
    async with operator.transaction() as unit:
        return Routing.of(await routing.set_rules(unit, merchant_id, rules))
