from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.billing.fields import Livemode, Quantity
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import CustomerId, Fields, Moment, NoFields, ProductId, SubscriptionId
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import entitlements, tables
from paykeel.billing.views import Entitlement
from paykeel.domain.billing import EntitlementStatus

router = APIRouter(prefix="/v1/entitlements", tags=["Entitlements"], route_class=JsonRoute)


class EntitlementListing(ModeListing):
    customer_id: CustomerId | None = None
    product_id: ProductId | None = None
    subscription_id: SubscriptionId | None = None
    status: EntitlementStatus | None = None


class NewEntitlement(Fields):
    customer_id: str
    product_id: str
    quantity: Quantity = Field(1, ge=1)
    ends_at: Moment | None = None
    """By default, it lasts until you revoke it."""
    livemode: Livemode = None


@router.post("", status_code=201, response_model=Entitlement)
async def grant_entitlement(merchant: Merchant, post: PostDep, body: NewEntitlement) -> Response:
    """Grants a product by hand, with no payment or subscription."""
    return await post.once(merchant, body, lambda unit: entitlements.grant_by_hand(unit, **dict(body)))


@router.post("/{entitlement_id}/revoke", response_model=Entitlement)
async def revoke_entitlement(
    merchant: Merchant, post: PostDep, entitlement_id: str, body: NoFields = NoFields()
) -> Response:
    """Revokes an entitlement that was granted by hand."""
    return await post.once(merchant, body, lambda unit: entitlements.revoke_by_hand(unit, entitlement_id))


@router.get("")
async def list_entitlements(
    merchant: Merchant, query: Annotated[EntitlementListing, Query()]
) -> Page[Entitlement]:
    """A customer may use a product while any entitlement to it is `active`."""
    return await read_list(merchant, tables.Entitlement, query, Entitlement)


@router.get("/{entitlement_id}")
async def get_entitlement(merchant: Merchant, entitlement_id: str) -> Entitlement:
    return Entitlement.model_validate(await merchant.get(tables.Entitlement, entitlement_id))
