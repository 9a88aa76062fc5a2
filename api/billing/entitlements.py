from typing import Annotated

from fastapi import APIRouter, Query

from api.http.auth import Merchant
from api.http.fields import CustomerId, ProductId, SubscriptionId
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.views import Entitlement
from paykeel.domain.billing import EntitlementStatus

router = APIRouter(prefix="/v1/entitlements", tags=["Entitlements"])


class EntitlementListing(ModeListing):
    customer_id: CustomerId | None = None
    product_id: ProductId | None = None
    subscription_id: SubscriptionId | None = None
    status: EntitlementStatus | None = None


@router.get("")
async def list_entitlements(
    merchant: Merchant, query: Annotated[EntitlementListing, Query()]
) -> Page[Entitlement]:
    """A customer may use a product while any entitlement to it is `active`."""
    return await read_list(merchant, tables.Entitlement, query, Entitlement)


@router.get("/{entitlement_id}")
async def get_entitlement(merchant: Merchant, entitlement_id: str) -> Entitlement:
    return Entitlement.model_validate(await merchant.get(tables.Entitlement, entitlement_id))
