"""Records a merchant's commands on a provider-billed subscription, for its workflow to send."""

from collections.abc import Mapping
from typing import Any

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.provider_port import (
    ProviderBilling,
    refuse_if_provider_billed,
    require_subscription_provider,
)
from paykeel.customers.tables import PaymentMethod
from paykeel.domain.billing import SubscriptionStatus
from paykeel.domain.errors import InvalidInput
from paykeel.domain.events import EventType
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_billing.sync_state import (
    add_sync_state,
    make_due,
    subscription_provider_of,
    sync_state_of,
)
from paykeel.runtime.clock import now


class ProviderCommands(ProviderBilling):
    async def subscribe(self, aggregate: SubscriptionAggregate) -> None:
        unit, subscription = aggregate.unit, aggregate.subscription
        method = await unit.get(PaymentMethod, subscription.payment_method_id or "")
        subscription.connector_account_id = method.connector_account_id
        account = await unit.get(ConnectorAccount, method.connector_account_id)
        connector = require_subscription_provider(account, has_split=bool(subscription.terms.get("split")))
        if subscription.test_clock_id:
            refuse_if_provider_billed(aggregate, "put a test clock on", "customer_id")
        if subscription.max_retries is not None:
            refuse_if_provider_billed(aggregate, "set the retries of", "max_retries")
        connector.check_plan(subscription.plan)
        subscription.status = (
            SubscriptionStatus.TRIALING if subscription.trial_end else SubscriptionStatus.ACTIVE
        )
        make_due(aggregate, add_sync_state(unit, subscription))

    async def change(self, aggregate: SubscriptionAggregate, changes: Mapping[str, Any]) -> None:
        if changes.get("max_retries") is not None:
            refuse_if_provider_billed(aggregate, "set the retries of", "max_retries")
        if changes.get("cancel_at_period_end") not in (None, aggregate.subscription.cancel_at_period_end):
            await _request_change(aggregate, period_end_field="cancel_at_period_end")

    async def cancel(self, aggregate: SubscriptionAggregate, *, at_period_end: bool) -> None:
        subscription = aggregate.subscription
        await _request_change(aggregate, period_end_field="at_period_end" if at_period_end else None)
        if at_period_end and not subscription.cancel_at_period_end:
            subscription.cancel_at_period_end = True
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
        elif not at_period_end and not subscription.cancel_requested_at:
            subscription.cancel_requested_at = now()
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


async def _request_change(aggregate: SubscriptionAggregate, period_end_field: str | None) -> None:
    provider, connector = await subscription_provider_of(
        aggregate, "cancel a subscription. Do it there", period_end_field
    )
    if period_end_field and not connector.cancels_at_period_end:
        message = f"{provider.connector.name} can cancel a subscription only at once."
        raise InvalidInput("not_supported", message, field=period_end_field)
    sync_state = await sync_state_of(aggregate)
    sync_state.asked_at, sync_state.failures = sync_state.asked_at or now(), 0
    make_due(aggregate, sync_state)
