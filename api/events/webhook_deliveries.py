from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.events.views import WebhookDelivery
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import EndpointId, EventId, NoFields
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, page_of_all
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import OutboxStatus
from paykeel.events import webhook_deliveries
from paykeel.events.tables import OutboxEntry

router = APIRouter(prefix="/v1/webhook_deliveries", tags=["Webhook deliveries"], route_class=JsonRoute)


class DeliveryListing(Listing):
    endpoint_id: EndpointId | None = None
    event_id: EventId | None = None
    status: OutboxStatus | None = None


@router.get("")
async def list_webhook_deliveries(
    merchant: Merchant, query: Annotated[DeliveryListing, Query()]
) -> Page[WebhookDelivery]:
    async with merchant.transaction() as unit:
        page = await query.read(unit, OutboxEntry, target=webhook_deliveries.WEBHOOK_TARGET)
        return await page_of_all(page, partial(WebhookDelivery.all_of, unit))


@router.get("/{delivery_id}")
async def get_webhook_delivery(merchant: Merchant, delivery_id: str) -> WebhookDelivery:
    async with merchant.transaction() as unit:
        entry, _ = await webhook_deliveries.get_delivery(unit, delivery_id)
        return await WebhookDelivery.of(unit, entry)


@router.post("/{delivery_id}/redeliver", response_model=WebhookDelivery)
async def redeliver(
    merchant: Merchant, post: PostDep, delivery_id: str, body: NoFields = NoFields()
) -> Response:
    """Sends the event again now, with the same id and body, and a full set of retries."""

    async def change(unit: UnitOfWork) -> WebhookDelivery:
        entry = await webhook_deliveries.redeliver(unit, delivery_id)
        return await WebhookDelivery.of(unit, entry)

    return await post.once(merchant, body, change)
