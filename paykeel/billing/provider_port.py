"""What billing needs from `provider_billing`, for a subscription that its provider bills."""

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.domain.errors import InvalidInput
from paykeel.merchants.accounts import connector_of
from paykeel.merchants.tables import ConnectorAccount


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
