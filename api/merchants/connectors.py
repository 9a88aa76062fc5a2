from datetime import timedelta
from typing import Literal

from fastapi import APIRouter
from sqlalchemy import select

from api.http.auth import Merchant
from api.http.lists import Page
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.capabilities import BuyerDetail, MethodSupport
from paykeel.connectors.disputes import DisputeResponder
from paykeel.connectors.registry import CONNECTORS, AnyConnector
from paykeel.db.views import View
from paykeel.domain.merchants import Environment
from paykeel.domain.outcomes import Subject
from paykeel.domain.payments import MethodType, TransactionType
from paykeel.merchants.tables import ConnectorAccount

router = APIRouter(prefix="/v1/connectors", tags=["Connectors"])


class SupportedMethod(View):
    type: MethodType
    operations: list[TransactionType]
    currencies: list[str] | None
    """Null means any currency."""
    token: Literal["required", "optional", "none"]
    saves: bool
    saves_on_payment: bool
    """A payment can save the method. Without `saves`, nothing else can, and subscriptions cannot use it."""
    takes_expiry: bool
    """You can set a saved card's expiry, because the provider does not report it."""
    pre_note: bool
    max_installments: int
    buyer_needs: list[BuyerDetail]
    """The details that the customer must have. `ip` is the payment's `buyer_ip`."""
    closable: bool
    """A payment that waits for the buyer can be canceled."""


class Recovery(View):
    """How an unknown outcome is resolved."""

    look_up: bool
    resend_within_seconds: int | None
    """How long the same request may be sent again. Null means that it is never resent."""
    resends: list[TransactionType]
    reverse_within_seconds: int | None
    not_found_is_proof: bool


class AccountSummary(View):
    id: str
    name: str
    environment: Environment
    active: bool


class Connector(View):
    name: str
    object: Literal["connector"] = "connector"
    methods: list[SupportedMethod]
    partial_capture: bool
    partial_refund: bool
    refund_ids: bool
    """Whether the provider gives refunds ids. If not, a payment can have one pending refund at a time."""
    split: bool
    upsell: bool
    bills_subscriptions: bool
    """A subscription can have `billed_by: provider`."""
    answers_disputes: bool
    """Evidence can be submitted, and a dispute accepted, through Paykeel."""
    lists: list[Subject]
    """What reconciliation can list at the provider."""
    recovery: Recovery
    accounts: list[AccountSummary]
    """Your accounts at this provider."""


@router.get("")
async def list_connectors(merchant: Merchant) -> Page[Connector]:
    """What each installed connector declares that it can do."""
    async with merchant.transaction() as unit:
        own = select(ConnectorAccount).filter_by(merchant_id=merchant.merchant_id, deleted_at=None)
        accounts = await unit.all(own.order_by(ConnectorAccount.id))
    return Page(data=[describe(connector, accounts) for connector in CONNECTORS.values()])


def describe(connector: type[AnyConnector], accounts: list[ConnectorAccount]) -> Connector:
    declared, recovery = connector.declared, connector.declared.recovery
    return Connector(
        name=connector.name,
        methods=[_describe_method(kind, support) for kind, support in declared.methods.items()],
        partial_capture=declared.partial_capture,
        partial_refund=declared.partial_refund,
        refund_ids=declared.refund_ids,
        split=declared.split,
        upsell=declared.upsell,
        bills_subscriptions=issubclass(connector, SubscriptionProvider),
        answers_disputes=issubclass(connector, DisputeResponder),
        lists=[subject for subject in Subject if subject in declared.lists],
        recovery=Recovery(
            look_up=recovery.look_up,
            resend_within_seconds=_seconds(recovery.key_lifetime),
            resends=[each for each in TransactionType if recovery.key_lifetime and each in recovery.resends],
            reverse_within_seconds=_seconds(recovery.reverse_within),
            not_found_is_proof=recovery.not_found_is_proof_after is not None,
        ),
        accounts=[
            AccountSummary.model_validate(each) for each in accounts if each.connector == connector.name
        ],
    )


def _describe_method(kind: MethodType, support: MethodSupport) -> SupportedMethod:
    return SupportedMethod(
        type=kind,
        operations=[operation for operation in TransactionType if operation in support.operations],
        currencies=sorted(support.currencies) if support.currencies else None,
        token=support.token,
        saves=support.saves,
        saves_on_payment=support.saves or support.saves_on_payment,
        takes_expiry=support.takes_expiry,
        pre_note=support.pre_note,
        max_installments=support.max_installments,
        buyer_needs=sorted(support.buyer_needs),
        closable=support.closable,
    )


def _seconds(span: timedelta | None) -> int | None:
    return int(span.total_seconds()) if span else None
