from typing import Literal

from fastapi import APIRouter
from sqlalchemy import select

from api.auth import Merchant
from api.lists import Page
from paykeel.connectors.registry import CONNECTORS, AnyConnector
from paykeel.domain.merchants import Environment
from paykeel.domain.payments import MethodType, TransactionType
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.views import View

router = APIRouter(prefix="/v1/connectors", tags=["Connectors"])


class Recovery(View):
    """How an unknown outcome is resolved."""

    look_up: bool
    resend_within_seconds: int | None
    """How long the same request may be sent again under its key. Null: it never is."""
    not_found_is_proof: bool


class AccountSummary(View):
    id: str
    name: str
    environment: Environment
    active: bool


class Connector(View):
    name: str
    object: Literal["connector"] = "connector"
    methods: list[MethodType]
    operations: list[TransactionType]
    partial_capture: bool
    partial_refund: bool
    client_confirmation: bool
    """A payment can start with no token, and be finished in the buyer's browser with a client secret."""
    recovery: Recovery
    accounts: list[AccountSummary]
    """Yours, at this provider."""


@router.get("")
async def list_connectors(merchant: Merchant) -> Page[Connector]:
    """What each installed connector declares that it can do."""
    async with merchant.transaction() as unit:
        own = select(ConnectorAccount).filter_by(merchant_id=merchant.merchant_id)
        accounts = await unit.all(own.order_by(ConnectorAccount.id))
    return Page(data=[_describe(connector, accounts) for connector in CONNECTORS.values()])


def _describe(connector: type[AnyConnector], accounts: list[ConnectorAccount]) -> Connector:
    declared = connector.declared
    key_lifetime = declared.recovery.key_lifetime
    return Connector(
        name=connector.name,
        methods=[method for method in MethodType if method in declared.methods],
        operations=[operation for operation in TransactionType if operation in declared.operations],
        partial_capture=declared.partial_capture,
        partial_refund=declared.partial_refund,
        client_confirmation=declared.client_confirmation,
        recovery=Recovery(
            look_up=declared.recovery.look_up,
            resend_within_seconds=int(key_lifetime.total_seconds()) if key_lifetime else None,
            not_found_is_proof=declared.recovery.not_found_is_proof_after is not None,
        ),
        accounts=[
            AccountSummary.model_validate(each) for each in accounts if each.connector == connector.name
        ],
    )
