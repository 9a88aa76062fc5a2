from typing import Annotated

from fastapi import APIRouter, Query

from api.auth import Merchant
from api.fields import CustomerId, ProductId, SubscriptionId
from api.lists import ModeListing, Page, read_list
from paykeel.domain.billing import EntitlementStatus
from paykeel.store.billing.views import Entitlement
from paykeel.store.tables import billing as tables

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
