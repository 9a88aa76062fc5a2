from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BeforeValidator, Field, IPvAnyNetwork, StrictBool, StrictInt, computed_field

from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Name
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, page_of
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.merchants import Environment
from paykeel.merchants import accounts, tables
from paykeel.merchants.delete_account import delete_account
from paykeel.merchants.merchants import act_for_merchant
from paykeel.operations.verify_account import AccountVerification, verify_account
from paykeel.provider_events.replay import release_held_events

router = APIRouter(
    prefix="/admin/merchants/{merchant_id}/connector_accounts",
    tags=["Admin: connector accounts"],
    route_class=JsonRoute,
)

SecretRef = Annotated[
    str,
    Field(
        max_length=1000,
        examples=["env:STRIPE_SECRET"],
        description="`env:NAME`, `file:/path`, `vault:mount/path` or `oci:<OCID>`, naming a JSON object.",
    ),
]
AllowedIps = Annotated[
    # Parse as text, or the number 1 would be accepted as 0.0.0.1.
    list[Annotated[IPvAnyNetwork, BeforeValidator(str)]],
    Field(max_length=200, description="Addresses or networks that webhooks may come from. Empty allows any."),
]
RateLimit = Annotated[
    StrictInt, Field(ge=1, le=100_000, description="Verified webhooks a second, for each API process.")
]


class NewAccount(Fields):
    connector: str = Field(examples=["stripe"])
    environment: Environment
    name: Name | None = None
    config: dict[str, Any] = {}
    """The connector's non-secret settings, such as `base_url`."""
    secret_ref: SecretRef
    webhook_allowed_ips: AllowedIps = []
    webhook_rate_limit: RateLimit = accounts.DEFAULT_WEBHOOK_RATE_LIMIT


class AccountChanges(Fields):
    name: Name | None = None
    config: dict[str, Any] | None = None
    """Replaces the whole config."""
    secret_ref: SecretRef | None = None
    active: StrictBool | None = None
    """An inactive account takes no new payments. Its captures, refunds and webhooks continue."""
    events_paused: StrictBool | None = None
    """While paused, the provider's events are stored but not applied."""
    webhook_allowed_ips: AllowedIps | None = None
    webhook_rate_limit: RateLimit | None = None


class ConnectorAccount(View):
    id: str
    object: Literal["connector_account"] = "connector_account"
    merchant_id: str
    connector: str
    environment: Environment
    name: str
    config: dict[str, Any]
    secret_ref: str
    active: bool
    events_paused: bool
    webhook_allowed_ips: list[str]
    webhook_rate_limit: int
    breaker_open_until: datetime | None
    """Routing avoids the account until this time."""
    created_at: datetime

    @computed_field(description="Where the provider must send its webhooks.")  # type: ignore[prop-decorator]
    @property
    def webhook_path(self) -> str:
        return accounts.webhook_path(self.connector, self.id)


@router.post("", status_code=201, response_model=ConnectorAccount)
async def create_connector_account(
    operator: Operator, post: PostDep, merchant_id: str, body: NewAccount
) -> Response:
    """Adds an account. The secret is read now, so a wrong reference is rejected here and not at the first
    payment. A key or host that belongs to the other environment is rejected too."""

    async def change(unit: UnitOfWork) -> ConnectorAccount:
        await act_for_merchant(unit, merchant_id)
        return ConnectorAccount.model_validate(await accounts.create_account(unit, **dict(body)))

    return await post.once(operator, body, change)


@router.get("")
async def list_connector_accounts(
    operator: Operator, merchant_id: str, query: Annotated[Listing, Query()]
) -> Page[ConnectorAccount]:
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        rows = await query.read(unit, tables.ConnectorAccount, tables.ConnectorAccount.deleted_at.is_(None))
    return page_of(rows, ConnectorAccount.model_validate)


@router.get("/{account_id}")
async def get_connector_account(operator: Operator, merchant_id: str, account_id: str) -> ConnectorAccount:
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        account = await accounts.get_account(unit, account_id)
    return ConnectorAccount.model_validate(account)


@router.patch("/{account_id}")
async def update_connector_account(
    operator: Operator, merchant_id: str, account_id: str, body: AccountChanges
) -> ConnectorAccount:
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        was_paused = (await accounts.get_account(unit, account_id, lock=True)).events_paused
        account = await accounts.update_account(unit, account_id, **dict(body))
        if was_paused and not account.events_paused:
            await release_held_events(unit, account.id)
    return ConnectorAccount.model_validate(account)


@router.delete("/{account_id}", status_code=204)
async def delete_connector_account(operator: Operator, merchant_id: str, account_id: str) -> None:
    """Deletes an account with no open records or subscriptions billing on it. Refunds and webhooks continue
    until it is purged."""
    async with operator.transaction() as unit:
        await act_for_merchant(unit, merchant_id)
        await delete_account(unit, account_id)


@router.get("/{account_id}/verification")
async def verify_connector_account(
    operator: Operator, merchant_id: str, account_id: str
) -> AccountVerification:
    """Makes one read-only call to the provider, and says whether the account is ready for payments."""
    async with operator.transaction() as unit:
        merchant = await act_for_merchant(unit, merchant_id)
    backend = operator.backend
    return await verify_account(backend.database, backend.gateway, operator.actor, merchant.id, account_id)
