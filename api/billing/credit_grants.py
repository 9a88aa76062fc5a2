from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.billing.fields import Livemode
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Currency, CustomerId, Fields, Moment, NoFields
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.usage import grants
from paykeel.billing.views import CreditGrant

router = APIRouter(prefix="/v1/credit_grants", tags=["Usage"], route_class=JsonRoute)


class NewCreditGrant(Fields):
    customer_id: str
    amount: Amount
    currency: Currency
    expires_at: Moment | None = None
    """It pays for no period that begins from then on."""
    livemode: Livemode = None


class CreditGrantListing(ModeListing):
    customer_id: CustomerId | None = None


@router.post("", status_code=201, response_model=CreditGrant)
async def create_credit_grant(merchant: Merchant, post: PostDep, body: NewCreditGrant) -> Response:
    """Gives a customer prepaid credit, which pays for usage and for nothing else. It charges nothing."""
    return await post.once(merchant, body, lambda unit: grants.create_grant(unit, **dict(body)))


@router.get("")
async def list_credit_grants(
    merchant: Merchant, query: Annotated[CreditGrantListing, Query()]
) -> Page[CreditGrant]:
    return await read_list(merchant, tables.CreditGrant, query, CreditGrant)


@router.get("/{credit_grant_id}")
async def get_credit_grant(merchant: Merchant, credit_grant_id: str) -> CreditGrant:
    return CreditGrant.model_validate(await merchant.get(tables.CreditGrant, credit_grant_id))


@router.post("/{credit_grant_id}/revoke", response_model=CreditGrant)
async def revoke_credit_grant(
    merchant: Merchant, post: PostDep, credit_grant_id: str, body: NoFields = NoFields()
) -> Response:
    """Takes back what is left of it."""
    return await post.once(merchant, body, lambda unit: grants.revoke_grant(unit, credit_grant_id))
