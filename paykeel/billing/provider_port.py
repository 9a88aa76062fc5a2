"""What billing needs from `provider_billing`, for a subscription that its provider bills."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.db.ports import Port
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.merchants.tables import ConnectorAccount, connector_of


class ProviderBilling(Port, ABC):
    """Each method only records the request. The subscription's workflow sends it to the provider."""

    @abstractmethod
    async def subscribe(self, aggregate: SubscriptionAggregate) -> None: ...

    @abstractmethod
    async def change(self, aggregate: SubscriptionAggregate, changes: Mapping[str, Any]) -> None:
        """Request the changes. Call this before applying them to the subscription."""

    @abstractmethod
    async def cancel(self, aggregate: SubscriptionAggregate, *, at_period_end: bool) -> None:
        """Request a cancel. The status stays until the provider confirms, since it may charge until then."""


def provider_billing(unit: UnitOfWork) -> ProviderBilling:
    return ProviderBilling.implementations(unit)[0]


def refuse_if_provider_billed(
    aggregate: SubscriptionAggregate, action: str, field: str | None = None
) -> None:
    if not aggregate.is_billed_by_paykeel:
        raise not_supported(action, field)


def not_supported(action: str, field: str | None) -> InvalidInput:
    message = f"Paykeel cannot {action} a subscription that its provider bills."
    return InvalidInput("not_supported", message, field=field)


def require_subscription_provider(account: ConnectorAccount, *, has_split: bool) -> SubscriptionProvider:
    connector = connector_of(account)
    if not isinstance(connector, SubscriptionProvider):
        message = f"Paykeel cannot have {connector.name} bill a subscription by itself."
        raise InvalidInput("not_supported", message, field="billed_by")
    if has_split and not connector.splits_subscriptions:
        raise not_supported("split", "split")
    return connector
