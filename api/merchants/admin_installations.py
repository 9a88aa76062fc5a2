import secrets
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Literal, NoReturn
from uuid import UUID

from fastapi import APIRouter, Query, Response
from pydantic import Field, computed_field

from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Name
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, page_of
from api.merchants.installations import CALLBACK_PATH, calling_as_app
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.errors import Conflict
from paykeel.domain.merchants import Environment
from paykeel.merchants import installations, tables
from paykeel.merchants.merchants import act_for_merchant
from paykeel.merchants.tables import InstallationStatus
from paykeel.runtime.clock import now

router = APIRouter(
    prefix="/admin/merchants/{merchant_id}/installations",
    tags=["Admin: installations"],
    route_class=JsonRoute,
)


class NewInstallation(Fields):
    connector: str = Field(examples=["appmax"])
    environment: Environment
    name: Name | None = None
    config: dict[str, Any] = {}
    """The config of the connector account that the installation creates."""
    app_secret_ref: str = Field(max_length=1000, examples=["env:APPMAX_APP"])
    """Names a JSON secret with your app's ids and credentials."""
    external_key: str | None = Field(None, pattern=r"^[A-Za-z0-9_.:-]{1,100}$")
    """Your name for the store; random by default. Give an earlier one to reinstall into the same account."""


class Installation(View):
    id: str
    object: Literal["installation"] = "installation"
    merchant_id: str
    connector: str
    environment: Environment
    name: str
    external_key: str
    external_id: UUID | None
    """The id that the provider's browser script needs. Every health check changes it."""
    status: InstallationStatus
    failure: str | None
    connector_account_id: str | None
    created_at: datetime
    expires_at: datetime
    health_checked_at: datetime | None
    installed_at: datetime | None

    @computed_field(description="It can no longer be finished: start it again.")  # type: ignore[prop-decorator]
    @property
    def expired(self) -> bool:
        return self.status is not InstallationStatus.INSTALLED and self.expires_at <= now()


class StartedInstallation(Installation):
    approval_url: str
    """Send the merchant here. The URL is shown only in this response."""


class _IsNew(Exception):
    """The request is valid and not a repeat. Raising this rolls back the claim on its idempotency key."""


@router.post("", status_code=201, response_model=StartedInstallation)
async def start_installation(
    operator: Operator, post: PostDep, merchant_id: str, body: NewInstallation
) -> Response:
    """Asks the provider for an approval link. The merchant's approval then makes a connector account."""
    database = operator.backend.database
    fields: dict[str, Any] = dict(body) | {"external_key": body.external_key or secrets.token_hex(16)}
    install_request = installations.InstallRequest(merchant_id, **fields)

    async def check(unit: UnitOfWork) -> NoReturn:
        await installations.check_start(unit, install_request)
        raise _IsNew

    with suppress(_IsNew):
        return await post.once(operator, body, check)

    if database.settings.public_url is None:
        raise Conflict(
            "public_url_missing", "Set PAYKEEL_PUBLIC_URL: the merchant's browser must come back to it."
        )
    callback_url = str(database.settings.public_url).rstrip("/") + CALLBACK_PATH
    async with calling_as_app(database, install_request) as (connector, client):
        approval = await connector.ask_approval(install_request.external_key, callback_url, client)

    async def change(unit: UnitOfWork) -> StartedInstallation:
        started = await installations.start(unit, install_request, client.secret.app_number, approval.token)
        return StartedInstallation(**dict(Installation.model_validate(started)), approval_url=approval.url)

    return await post.once(operator, body, change)


@router.get("")
async def list_installations(
    operator: Operator, merchant_id: str, query: Annotated[Listing, Query()]
) -> Page[Installation]:
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        return page_of(await query.read(unit, tables.Installation), Installation.model_validate)


@router.get("/{installation_id}")
async def get_installation(operator: Operator, merchant_id: str, installation_id: str) -> Installation:
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        installation = await unit.get(tables.Installation, installation_id)
    return Installation.model_validate(installation)
