"""A merchant's commands on a subscription that a provider bills. Its workflow carries them out."""

from collections.abc import Mapping
from typing import Any

from paykeel.connectors.billing import Biller
from paykeel.domain.billing import SubscriptionStatus
from paykeel.domain.errors import InvalidInput
from paykeel.domain.events import EventType
from paykeel.runtime.clock import now
from paykeel.store.accounts import connector_of
from paykeel.store.billing.ledger import Ledger
from paykeel.store.mirroring.mirrors import add_mirror, biller_of, make_due, mirror_of
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.tables.vault import PaymentMethod


def refuse_unless_ours(ledger: Ledger, action: str, field: str | None = None) -> None:
    if not ledger.is_ours:
        raise not_supported(action, field)


def not_supported(action: str, field: str | None) -> InvalidInput:
    message = f"Paykeel cannot {action} a subscription that its provider bills."
    return InvalidInput("not_supported", message, field=field)


def require_biller(account: ConnectorAccount, *, has_split: bool) -> Biller:
    connector = connector_of(account)
    if not isinstance(connector, Biller):
        message = f"Paykeel cannot have {connector.name} bill a subscription by itself."
        raise InvalidInput("not_supported", message, field="billed_by")
    if has_split and not connector.splits_subscriptions:
        raise not_supported("split", "split")
    return connector


async def hand_to_provider(ledger: Ledger) -> None:
    unit, subscription = ledger.unit, ledger.subscription
    method = await unit.get(PaymentMethod, subscription.payment_method_id or "", merchant_id=None)
    subscription.connector_account_id = method.connector_account_id
    account = await unit.get(ConnectorAccount, method.connector_account_id, merchant_id=None)
    biller = require_biller(account, has_split=bool(subscription.terms.get("split")))
    if subscription.test_clock_id:
        refuse_unless_ours(ledger, "put a test clock on", "customer_id")
    if subscription.max_retries is not None:
        refuse_unless_ours(ledger, "set the retries of", "max_retries")
    biller.check_plan(subscription.plan)
    subscription.status = SubscriptionStatus.TRIALING if subscription.trial_end else SubscriptionStatus.ACTIVE
    make_due(ledger, add_mirror(unit, subscription))


async def ask_to_change(ledger: Ledger, changes: Mapping[str, Any]) -> None:
    """The caller then makes the changes."""
    if changes.get("max_retries") is not None:
        refuse_unless_ours(ledger, "set the retries of", "max_retries")
    if changes.get("cancel_at_period_end") not in (None, ledger.subscription.cancel_at_period_end):
        await _ask(ledger, period_end_field="cancel_at_period_end")


async def ask_to_cancel(ledger: Ledger, *, at_period_end: bool) -> None:
    """The status stays until the provider has agreed, since until then it may still charge."""
    subscription = ledger.subscription
    await _ask(ledger, period_end_field="at_period_end" if at_period_end else None)
    if at_period_end and not subscription.cancel_at_period_end:
        subscription.cancel_at_period_end = True
        ledger.announce(EventType.SUBSCRIPTION_UPDATED)
    elif not at_period_end and not subscription.cancel_requested_at:
        subscription.cancel_requested_at = now()
        ledger.announce(EventType.SUBSCRIPTION_UPDATED)


async def _ask(ledger: Ledger, period_end_field: str | None) -> None:
    provider, biller = await biller_of(ledger, "cancel a subscription. Do it there", period_end_field)
    if period_end_field and not biller.cancels_at_period_end:
        message = f"{provider.connector.name} can cancel a subscription only at once."
        raise InvalidInput("not_supported", message, field=period_end_field)
    mirror = await mirror_of(ledger)
    mirror.asked_at, mirror.failures = mirror.asked_at or now(), 0
    make_due(ledger, mirror)
