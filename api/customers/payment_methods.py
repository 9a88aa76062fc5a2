import re
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import AfterValidator, Field, StrictBool, StrictInt, StringConstraints

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Currency, CustomerId, Fields, Token, refuse
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.customers import tables
from paykeel.customers.payment_methods import Details, delete_method, get_method, update_method
from paykeel.customers.save_method import create_method
from paykeel.customers.views import PaymentMethod
from paykeel.domain.customers import BankAccountType, MethodStatus
from paykeel.domain.payments import MethodType

router = APIRouter(prefix="/v1/payment_methods", tags=["Payment methods"], route_class=JsonRoute)


def _without_account_number(name: str) -> str:
    if re.search(r"(\d[ -]?){6}", name):
        raise refuse("invalid_field", "Give the bank's name, with no account or routing number")
    return name


BankName = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=100),
    AfterValidator(_without_account_number),
]


class MethodDetails(Fields):
    bank_name: BankName | None = None
    """The name of the bank, for a bank account."""
    exp_month: StrictInt | None = Field(None, ge=1, le=12)
    """Set this and `exp_year` for a card whose provider does not report its expiry, such as EPX."""
    exp_year: StrictInt | None = Field(None, ge=2000, le=2099)

    @property
    def details(self) -> Details:
        return Details(self.bank_name, self.exp_month, self.exp_year)

    @property
    def other_fields(self) -> dict[str, Any]:
        return {name: value for name, value in self if name not in MethodDetails.model_fields}


class MethodToSave(MethodDetails):
    customer_id: str
    type: MethodType
    token: Token
    connector_account_id: str | None = Field(None, min_length=1)
    """The account that the token was made for. By default your routing rules choose, as for a payment."""
    currency: Currency | None = None
    """The currency that you will charge in, for routing rules that depend on currency."""
    account_type: BankAccountType | None = None
    pre_note: StrictBool = False
    """Verify a bank account first. It stays `verifying`, and cannot be charged, for some banking days."""


class MethodChanges(MethodDetails):
    default: StrictBool | None = None
    active: StrictBool | None = None


class MethodListing(ModeListing):
    customer_id: CustomerId | None = None
    connector_account_id: AccountId | None = None
    type: MethodType | None = None
    status: MethodStatus | None = None


@router.post("", status_code=201, response_model=PaymentMethod)
async def create_payment_method(merchant: Merchant, post: PostDep, body: MethodToSave) -> Response:
    """Saves the method at the provider, charging nothing. If that is rejected, the status is `failed`."""
    create = partial(create_method, details=body.details, **body.other_fields)
    return await post.once_and_wait(
        merchant, body, create, merchant.reader(tables.PaymentMethod, PaymentMethod)
    )


@router.get("")
async def list_payment_methods(
    merchant: Merchant, query: Annotated[MethodListing, Query()]
) -> Page[PaymentMethod]:
    is_kept = tables.PaymentMethod.deleted_at.is_(None)
    return await read_list(merchant, tables.PaymentMethod, query, PaymentMethod, is_kept)


@router.get("/{payment_method_id}")
async def get_payment_method(merchant: Merchant, payment_method_id: str) -> PaymentMethod:
    async with merchant.transaction() as unit:
        return PaymentMethod.model_validate(await get_method(unit, payment_method_id))


@router.patch("/{payment_method_id}")
async def update_payment_method(
    merchant: Merchant, payment_method_id: str, body: MethodChanges
) -> PaymentMethod:
    async with merchant.transaction() as unit:
        method = await update_method(unit, payment_method_id, details=body.details, **body.other_fields)
    return PaymentMethod.model_validate(method)


@router.delete("/{payment_method_id}", status_code=204)
async def delete_payment_method(merchant: Merchant, payment_method_id: str) -> None:
    """Deletes the method, so that it can no longer be charged. Its payments can still be refunded."""
    async with merchant.transaction() as unit:
        await delete_method(unit, payment_method_id)
