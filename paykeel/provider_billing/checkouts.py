"""Ends or reopens the checkout that is waiting for a provider-billed subscription's first charge."""

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.provider_port import provider_billing
from paykeel.billing.tables import Invoice
from paykeel.checkouts.end import mark_paid_by_provider, reopen_after_provider_declined
from paykeel.checkouts.tables import Checkout
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.payments import FailureCode


async def update_checkout(aggregate: SubscriptionAggregate) -> None:
    """Call this only when all the provider's invoices are stored, or it has no such subscription.

    After a decline, the checkout reopens only once the subscription has ended at the provider. Until then the
    provider could still collect the invoice, and a second attempt would charge the buyer twice.
    """
    unit, subscription = aggregate.unit, aggregate.subscription
    waiting = select(Checkout).filter_by(subscription_id=subscription.id, status=CheckoutState.OPEN)
    checkout = await unit.session.scalar(waiting.with_for_update(key_share=True))
    if checkout is None:
        return
    invoices = select(Invoice).filter_by(subscription_id=subscription.id).order_by(Invoice.period_start)
    first = await unit.session.scalar(invoices.limit(1))
    is_collecting = first and first.is_open and not first.is_overdue
    if subscription.is_paid_up or (first and first.status is InvoiceStatus.PAID):
        await mark_paid_by_provider(unit, checkout, first.payment_id if first else None)
    elif subscription.canceled_at and not (is_collecting and subscription.due_at):
        decline = first.failure_code if first else None
        reopen_after_provider_declined(
            checkout, subscription.failure_code or decline or FailureCode.ABANDONED
        )
    elif first and not (is_collecting or subscription.canceled_at or subscription.cancel_requested_at):
        await provider_billing(unit).cancel(aggregate, at_period_end=False)
