from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query

from api.admin.accounts import ConnectorAccount
from api.auth import Operator
from api.fields import MerchantId
from api.lists import Listing, Page, page_of
from api.v1.customers import Customer
from paykeel.store import views
from paykeel.store.billing.views import Subscription
from paykeel.store.pages import read_page
from paykeel.store.tables import billing, disputes, events, merchants, payments, vault

router = APIRouter(prefix="/admin/deleted_records", tags=["Admin: retention"])

_KINDS: dict[str, tuple[Any, type[views.View]]] = {
    "payment": (payments.Payment, views.Payment),
    "customer": (vault.Customer, Customer),
    "payment_method": (vault.PaymentMethod, views.PaymentMethod),
    "webhook_endpoint": (events.WebhookEndpoint, views.WebhookEndpoint),
    "subscription": (billing.Subscription, Subscription),
    "dispute": (disputes.Dispute, views.Dispute),
    "connector_account": (merchants.ConnectorAccount, ConnectorAccount),
}


class DeletedRecord(views.View):
    id: str
    merchant_id: str
    deleted_at: datetime
    record: dict[str, Any]
    """As its merchant saw it."""


class DeletedListing(Listing):
    type: Literal[
        "payment",
        "customer",
        "payment_method",
        "webhook_endpoint",
        "subscription",
        "dispute",
        "connector_account",
    ] = "payment"
    merchant_id: MerchantId | None = None


@router.get("")
async def list_deleted_records(
    operator: Operator, query: Annotated[DeletedListing, Query()]
) -> Page[DeletedRecord]:
    """What merchants no longer see, for as long as its row is kept."""
    entity, view = _KINDS[query.type]

    def show(row: Any) -> DeletedRecord:
        record = view.model_validate(row).model_dump(mode="json")
        return DeletedRecord(id=row.id, merchant_id=row.merchant_id, deleted_at=row.deleted_at, record=record)

    async with operator.transaction() as unit:
        rows = await read_page(
            unit, entity, query.window, entity.deleted_at.is_not(None), merchant_id=query.merchant_id
        )
    return page_of(rows, show)
