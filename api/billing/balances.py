from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel

from api.billing.fields import Livemode
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Currency, Fields, ShortText, SignedAmount
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import balance, tables
from paykeel.billing.views import BalanceTransaction, CustomerBalance
from paykeel.customers.customers import get_customer
from paykeel.domain.errors import InvalidInput

router = APIRouter(prefix="/v1/customers", tags=["Invoices"], route_class=JsonRoute)


class BalanceAdjustment(Fields):
    amount: SignedAmount
    """Below zero, it gives the customer credit. Above zero, it is added to their next invoice."""
    currency: Currency
    description: ShortText
    """The reason for the adjustment."""
    livemode: Livemode = None


class CustomerBalances(BaseModel):
    data: list[CustomerBalance]


class BalanceListing(ModeListing):
    currency: Currency | None = None


@router.get("/{customer_id}/balances")
async def list_balances(merchant: Merchant, customer_id: str) -> CustomerBalances:
    """A customer has one balance for each currency and mode."""
    async with merchant.transaction() as unit:
        return CustomerBalances(data=await balance.balances_of(unit, customer_id))


@router.post("/{customer_id}/balance_transactions", status_code=201, response_model=BalanceTransaction)
async def adjust_balance(
    merchant: Merchant, post: PostDep, customer_id: str, body: BalanceAdjustment
) -> Response:
    """The balance is applied when an invoice is finalized, so open invoices do not change."""
    if body.amount == 0:
        raise InvalidInput("invalid_amount", "An adjustment cannot be zero.", field="amount")
    return await post.once(
        merchant, body, lambda unit: balance.adjust_balance(unit, customer_id, **dict(body))
    )


@router.get("/{customer_id}/balance_transactions")
async def list_balance_transactions(
    merchant: Merchant, customer_id: str, query: Annotated[BalanceListing, Query()]
) -> Page[BalanceTransaction]:
    async with merchant.transaction() as unit:
        is_theirs = tables.BalanceTransaction.customer_id == (await get_customer(unit, customer_id)).id
    return await read_list(merchant, tables.BalanceTransaction, query, BalanceTransaction, is_theirs)
