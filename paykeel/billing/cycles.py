"""The steps of a billing cycle's workflow, and finding the subscriptions that need one."""

from datetime import datetime

from sqlalchemy import select, tuple_

from paykeel.billing import dunning
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.invoices import status
from paykeel.billing.invoices.collect import collect_if_due
from paykeel.billing.invoices.periods import invoice_next_period
from paykeel.billing.lock import lock_subscription
from paykeel.billing.tables import Subscription, subscription_work
from paykeel.billing.usage.invoices import invoice_usage
from paykeel.billing.usage.periods import track_usage
from paykeel.db import set_aside
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CancelReason
from paykeel.domain.progress import RESTORE_RECHECK, CycleProgress, WorkflowInput
from paykeel.runtime.clock import now, seconds_until
from paykeel.runtime.settings import HOUR

# Time between checks, in case the signal that normally wakes the workflow is lost.
_RECHECK = 6 * HOUR
_BILLING_RUN = "billing_run"


async def find_due(unit: UnitOfWork, after: str | None, limit: int) -> tuple[list[WorkflowInput], str | None]:
    """Return a page of due subscriptions, longest overdue first, and the next page's cursor."""
    if await in_restore_mode(unit):
        return [], None
    order = (Subscription.wake_at, Subscription.id)
    due = select(Subscription).filter_by(test_clock_id=None).where(Subscription.wake_at <= now())
    due = await set_aside.ready(unit, _BILLING_RUN, due)
    if after:
        moment, last_id = after.split("/")
        due = due.where(tuple_(*order) > (datetime.fromisoformat(moment), last_id))
    page = (await unit.session.execute(due.with_only_columns(*order).order_by(*order).limit(limit))).all()
    cursor = f"{page[-1].wake_at}/{page[-1].id}" if len(page) == limit else None

    async def work_of(subscription: Subscription) -> WorkflowInput:
        return subscription_work(subscription)

    ids = [each.id for each in page]
    return await set_aside.handle_each(unit, _BILLING_RUN, Subscription, ids, work_of), cursor


async def advance(unit: UnitOfWork, subscription_id: str, *, may_invoice: bool) -> CycleProgress:
    """Run the steps that are due. A workflow sets `may_invoice` only once, so it makes one invoice."""
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription = aggregate.subscription
        if not aggregate.is_restoring:
            await _end_period_if_over(aggregate)
            await dunning.end_if_due(aggregate)
            track_usage(aggregate)
            if may_invoice and aggregate.is_period_over and not aggregate.unpaid_invoices:
                await invoice_next_period(aggregate)
            await invoice_usage(aggregate)
            for invoice in aggregate.open_invoices:
                await collect_if_due(aggregate, invoice)
    unit.unschedule(subscription.id)
    return _progress(aggregate)


async def _end_period_if_over(aggregate: SubscriptionAggregate) -> None:
    subscription = aggregate.subscription
    if (
        subscription.period_end > aggregate.now
        or subscription.canceled_at
        or not aggregate.is_billed_by_paykeel
    ):
        return
    if upgrade := aggregate.pending_upgrade:
        await status.void(aggregate, upgrade)
    if subscription.cancel_at_period_end:
        ended_at = aggregate.now if subscription.paused_at else subscription.period_end
        await status.end_subscription(aggregate, CancelReason.REQUESTED, ended_at)


def _progress(aggregate: SubscriptionAggregate) -> CycleProgress:
    subscription, unpaid = aggregate.subscription, aggregate.unpaid_invoices
    if aggregate.is_restoring:
        return CycleProgress(subscription.status, due_in=RESTORE_RECHECK, is_held=True)
    if not unpaid:
        return CycleProgress(subscription.status, is_next_due=aggregate.is_period_over)
    wake_at = None if subscription.test_clock_id else subscription.wake_at
    started = (aggregate.unit.unschedule(each.payment_id) for each in unpaid if each.payment_id)
    return CycleProgress(
        subscription.status,
        invoice_id=unpaid[0].id,
        payments=list(filter(None, started)),
        # A caller who waits for the charge also waits for the tax that comes before it.
        is_being_paid=unpaid[0].is_being_paid or unpaid[0].is_tax_under_way,
        is_waiting_for_tax=unpaid[0].is_waiting_for_tax,
        retry_count=unpaid[0].retry_count,
        due_in=min(seconds_until(wake_at), _RECHECK) if wake_at else _RECHECK,
    )
