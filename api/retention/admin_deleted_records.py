from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import Field

from api.customers.customers import Customer
from api.http.auth import Operator
from api.http.fields import MerchantId
from api.http.lists import Listing, Page, page_of
from api.merchants.admin_accounts import ConnectorAccount
from paykeel.billing import tables
from paykeel.billing.views import Subscription
from paykeel.customers import tables as customer_tables
from paykeel.customers.views import PaymentMethod
from paykeel.db import views
from paykeel.disputes import tables as dispute_tables
from paykeel.events import tables as event_tables
from paykeel.events.views import WebhookEndpoint
from paykeel.merchants import tables as merchant_tables
from paykeel.payments import tables as payment_tables
from paykeel.payments.views import Dispute, Payment

router = APIRouter(prefix="/admin/deleted_records", tags=["Admin: retention"])

_KINDS: dict[str, tuple[Any, type[views.View]]] = {
    "payment": (payment_tables.Payment, Payment),
    "customer": (customer_tables.Customer, Customer),
    "payment_method": (customer_tables.PaymentMethod, PaymentMethod),
    "webhook_endpoint": (event_tables.WebhookEndpoint, WebhookEndpoint),
    "subscription": (tables.Subscription, Subscription),
    "dispute": (dispute_tables.Dispute, Dispute),
    "connector_account": (merchant_tables.ConnectorAccount, ConnectorAccount),
}


class DeletedRecord(views.View):
    id: str
    merchant_id: str
    deleted_at: datetime
    record: dict[str, Any]
    """The record as its merchant saw it."""


class DeletedListing(Listing):
    type: Literal[*_KINDS] = Field("payment", exclude=True)  # type: ignore[valid-type]
    merchant_id: MerchantId | None = None


@router.get("")
async def list_deleted_records(
    operator: Operator, query: Annotated[DeletedListing, Query()]
) -> Page[DeletedRecord]:
    """Lists records that merchants have deleted, for as long as their rows are kept."""
    entity, view = _KINDS[query.type]

    def show(row: Any) -> DeletedRecord:
        record = view.model_validate(row).model_dump(mode="json")
        return DeletedRecord(id=row.id, merchant_id=row.merchant_id, deleted_at=row.deleted_at, record=record)

    async with operator.transaction() as unit:
        return page_of(await query.read(unit, entity, entity.deleted_at.is_not(None)), show)
