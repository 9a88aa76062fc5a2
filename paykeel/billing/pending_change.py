"""A change of plan that is invoiced, and that takes effect only once its invoice is paid."""

from pydantic import BaseModel

from paykeel.billing import credit
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.pricing import coupons
from paykeel.billing.tables import Invoice
from paykeel.billing.usage.periods import end_period_now
from paykeel.domain.billing import Plan
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.credits import add_credited, negated


class PendingChange(BaseModel):
    plan: Plan
    # The invoice that paid for the old plan. None if that was paid in another system.
    credited_invoice_id: str | None = None
    credit: int = 0
    # The part of the unused time's value that is not credited, because it was refunded or reversed.
    withheld: int = 0


async def apply_change(aggregate: SubscriptionAggregate, invoice: Invoice, change: PendingChange) -> None:
    subscription, plan, moment = aggregate.subscription, change.plan, invoice.period_start
    if plan.interval != subscription.interval:
        end_period_now(aggregate)
        subscription.move_anchor_to(moment, plan.interval)
        subscription.period_start, subscription.period_end = moment, invoice.period_end
        invoice.starts_a_period = True
        coupons.count_period(subscription, invoice.discounts, 1)
    subscription.take_plan(plan)
    subscription.repriced_at, subscription.pending_plan, invoice.pending_change = moment, None, None
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    if change.credited_invoice_id:
        credited = await aggregate.invoice(change.credited_invoice_id)
        await credit.give_credit(aggregate.unit, credited, change.credit, change.withheld)


async def abandon_change(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    """Leave the old plan standing, and make its unused time creditable again."""
    aggregate.subscription.pending_plan = None
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    for line in invoice.lines:
        if line.credited_invoice_id:
            credited = await aggregate.invoice(line.credited_invoice_id)
            credited.credited = add_credited(credited.credited, [negated(line)], -1)
