"""Prices and invoices a subscription's periods."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.invoices.finalize import due_for, finalize
from paykeel.billing.pricing import coupons
from paykeel.billing.pricing.lines import calculate_for, lines_of_plan
from paykeel.billing.tables import Invoice, Subscription
from paykeel.billing.usage.grants import draws_for
from paykeel.billing.usage.periods import closed_periods, track_usage
from paykeel.customers.tables import Customer
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan
from paykeel.domain.calendar import boundary_after, move_anchor
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.calculator import Calculation, Charge
from paykeel.domain.invoicing.lines import Discount, LineTerms
from paykeel.domain.tax import InvoiceTax


@dataclass(frozen=True)
class Period:
    plan: Plan
    anchor: datetime
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Preview(Calculation):
    """An invoice as it would be finalized now."""

    currency: str
    period_start: datetime
    period_end: datetime
    amount: int
    # The customer's balance afterwards.
    balance: int

    @property
    def balance_applied(self) -> int:
        return self.amount - self.total

    @property
    def automatic_tax(self) -> InvoiceTax | None:
        return InvoiceTax(line_ids=self.awaiting_tax) if self.awaiting_tax else None


def period_from(subscription: Subscription, plan: Plan, start: datetime) -> Period:
    anchor, zone = subscription.anchor, subscription.time_zone
    if plan.interval != subscription.interval:
        anchor = move_anchor(anchor, subscription.interval, start, plan.interval, zone)
    return Period(plan, anchor, start, boundary_after(start, anchor, plan.interval, zone))


def next_period(subscription: Subscription) -> Period:
    plan = Plan(**subscription.next_plan) if subscription.next_plan else subscription.plan
    return period_from(subscription, plan, subscription.period_end)


async def price_lines(
    aggregate: SubscriptionAggregate, lines: Sequence[LineTerms], discounts: Sequence[Discount]
) -> Calculation:
    unit, subscription = aggregate.unit, aggregate.subscription
    customer = await unit.session.get_one(Customer, subscription.customer_id)
    return await calculate_for(unit, customer, list(map(Charge, lines)), discounts, subscription.tax_rate_ids)


async def price_period(aggregate: SubscriptionAggregate, period: Period) -> Calculation:
    lines = await lines_of_plan(aggregate.unit, period.plan, period.start, period.end)
    return await price_lines(aggregate, lines, aggregate.subscription.discounts)


async def preview(aggregate: SubscriptionAggregate, period: Period, calculation: Calculation) -> Preview:
    subscription = aggregate.subscription
    balance = await lock_balance(aggregate, subscription)
    prepaid = sum(amount for _, amount in await draws_for(balance, calculation.lines))
    due = await due_for(aggregate, calculation, subscription.currency, balance.total - prepaid)
    figures = (subscription.currency, period.start, period.end, due.due, due.balance)
    return Preview(calculation.lines, *figures, awaiting_tax=calculation.awaiting_tax)


async def invoice_next_period(aggregate: SubscriptionAggregate) -> Invoice:
    period = next_period(aggregate.subscription)
    invoice = start_period(aggregate, period, await price_period(aggregate, period))
    if closed_periods(aggregate):
        # `invoice_usage` adds the usage, and finalizes it.
        invoice.finalizes_at = period.start + timedelta(seconds=aggregate.unit.settings.usage_grace_period)
    else:
        await finalize(aggregate, invoice)
    return invoice


def start_period(aggregate: SubscriptionAggregate, period: Period, calculation: Calculation) -> Invoice:
    """Move the subscription into the period, and add that period's draft invoice."""
    subscription = aggregate.subscription
    track_usage(aggregate, period.start)
    if subscription.next_plan:
        subscription.take_plan(period.plan)
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    subscription.anchor, subscription.repriced_at = period.anchor, None
    subscription.period_start, subscription.period_end = period.start, period.end
    track_usage(aggregate, period.start)
    invoice = add_draft(aggregate, InvoiceReason.CYCLE, period, calculation, subscription.discounts)
    coupons.count_period(subscription, subscription.discounts, 1)
    return invoice


def add_draft(
    aggregate: SubscriptionAggregate,
    reason: InvoiceReason,
    period: Period,
    calculation: Calculation,
    discounts: Sequence[Discount],
    fingerprint: str | None = None,
) -> Invoice:
    subscription, restored_at = aggregate.subscription, aggregate.last_restore
    was_due_before_restore = restored_at and period.start <= restored_at and not subscription.test_clock_id
    invoice = Invoice(
        id=IdKind.INVOICE.new(fingerprint),
        merchant_id=subscription.merchant_id,
        subscription_id=subscription.id,
        customer_id=subscription.customer_id,
        livemode=subscription.livemode,
        status=InvoiceStatus.DRAFT,
        reason=reason,
        currency=subscription.currency,
        period_start=period.start,
        period_end=period.end,
        is_first=subscription.latest_invoice_id is None,
        starts_a_period=reason is InvoiceReason.CYCLE,
        stored_discounts=[each.model_dump(mode="json") for each in discounts] or None,
        reissued=bool(aggregate.is_restoring or was_due_before_restore),
    )
    invoice.take_calculation(calculation)
    aggregate.invoices.append(aggregate.unit.add(invoice))
    subscription.latest_invoice_id = invoice.id
    return invoice
