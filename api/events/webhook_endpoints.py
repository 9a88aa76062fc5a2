from typing import Annotated, Self

from fastapi import APIRouter, Query, Response
from pydantic import Field, StrictBool, StrictInt

from api.events.feed import EventFilter
from api.events.views import WebhookDelivery
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Moment, NoFields, Url
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.events import tables, webhook_deliveries, webhook_endpoints
from paykeel.events.views import WebhookEndpoint
from paykeel.events.webhook_deliveries import Recovered
from paykeel.runtime.settings import DAY

router = APIRouter(prefix="/v1/webhook_endpoints", tags=["Webhook endpoints"], route_class=JsonRoute)

EventFilters = Annotated[list[EventFilter], Field(min_length=1, max_length=100)]


class NewEndpoint(Fields):
    url: Url
    event_types: EventFilters = ["*"]


class EndpointChanges(Fields):
    url: Url | None = None
    event_types: EventFilters | None = None
    active: StrictBool | None = None


class Rotation(Fields):
    overlap_seconds: StrictInt = Field(DAY, ge=0, le=7 * DAY)
    """How long deliveries carry the old secret's signature as well."""


class RecoveryRequest(Fields):
    since: Moment


class EndpointListing(Listing):
    active: bool | None = None


class WebhookEndpointWithSecret(WebhookEndpoint):
    secret: str = ""
    """Shown only in this response. Use it to verify deliveries, with any Standard Webhooks library."""

    @classmethod
    def of(cls, unit: UnitOfWork, endpoint: tables.WebhookEndpoint) -> Self:
        view = cls.model_validate(endpoint)
        view.secret = unit.keys.decrypt(endpoint.sealed_secret)
        return view


@router.post("", status_code=201, response_model=WebhookEndpointWithSecret)
async def create_webhook_endpoint(merchant: Merchant, post: PostDep, body: NewEndpoint) -> Response:
    async def change(unit: UnitOfWork) -> WebhookEndpointWithSecret:
        endpoint = await webhook_endpoints.create_endpoint(unit, body.url, body.event_types)
        return WebhookEndpointWithSecret.of(unit, endpoint)

    return await post.once(merchant, body, change)


@router.get("")
async def list_webhook_endpoints(
    merchant: Merchant, query: Annotated[EndpointListing, Query()]
) -> Page[WebhookEndpoint]:
    is_kept = tables.WebhookEndpoint.deleted_at.is_(None)
    return await read_list(merchant, tables.WebhookEndpoint, query, WebhookEndpoint, is_kept)


@router.get("/{endpoint_id}")
async def get_webhook_endpoint(merchant: Merchant, endpoint_id: str) -> WebhookEndpoint:
    async with merchant.transaction() as unit:
        endpoint = await webhook_endpoints.get_endpoint(unit, endpoint_id)
    return WebhookEndpoint.model_validate(endpoint)


@router.patch("/{endpoint_id}")
async def update_webhook_endpoint(
    merchant: Merchant, endpoint_id: str, body: EndpointChanges
) -> WebhookEndpoint:
    async with merchant.transaction() as unit:
        endpoint = await webhook_endpoints.update_endpoint(unit, endpoint_id, **body.model_dump())
    return WebhookEndpoint.model_validate(endpoint)


@router.delete("/{endpoint_id}", status_code=204)
async def delete_webhook_endpoint(merchant: Merchant, endpoint_id: str) -> None:
    """Deletes the endpoint. Nothing more is sent to it, but its deliveries can still be read."""
    async with merchant.transaction() as unit:
        await webhook_endpoints.delete_endpoint(unit, endpoint_id)


@router.post("/{endpoint_id}/rotate_secret", response_model=WebhookEndpointWithSecret)
async def rotate_webhook_secret(
    merchant: Merchant, post: PostDep, endpoint_id: str, body: Rotation = Rotation()
) -> Response:
    async def change(unit: UnitOfWork) -> WebhookEndpointWithSecret:
        endpoint = await webhook_endpoints.rotate_secret(unit, endpoint_id, body.overlap_seconds)
        return WebhookEndpointWithSecret.of(unit, endpoint)

    return await post.once(merchant, body, change)


@router.post("/{endpoint_id}/test", status_code=201, response_model=WebhookDelivery)
async def send_test_event(
    merchant: Merchant, post: PostDep, endpoint_id: str, body: NoFields = NoFields()
) -> Response:
    """Sends `webhook_endpoint.test` to this endpoint alone, whatever its filter."""
    return await post.once(merchant, body, lambda unit: webhook_deliveries.send_test_event(unit, endpoint_id))


@router.post("/{endpoint_id}/recover", response_model=Recovered)
async def recover_deliveries(
    merchant: Merchant, post: PostDep, endpoint_id: str, body: RecoveryRequest
) -> Response:
    """Resends deliveries that failed after `since`, and events that the endpoint missed while disabled."""
    return await post.once(
        merchant, body, lambda unit: webhook_deliveries.recover(unit, endpoint_id, body.since)
    )
