"""The steps of a billing cycle's workflow, and finding the subscriptions that need one."""

from datetime import datetime

from sqlalchemy import select, tuple_

from paykeel.domain.billing import CancelReason
from paykeel.domain.progress import Cycle, Work
from paykeel.runtime.clock import now, seconds_until
from paykeel.runtime.settings import HOUR
from paykeel.store import set_aside
from paykeel.store.billing import collecting, dunning
from paykeel.store.billing.ledger import Ledger, open_ledger
from paykeel.store.database import Unit
from paykeel.store.restore_guard import RESTORE_RECHECK, in_restore_mode
from paykeel.store.tables.billing import Subscription
from paykeel.store.work import subscription_work

# Whatever ends a wait also signals the workflow. This is in case that signal is lost.
_RECHECK = 6 * HOUR
_BILLING_RUN = "billing_run"


async def find_due(unit: Unit, after: str | None, limit: int) -> tuple[list[Work], str | None]:
    """A page, longest overdue first, and the cursor of the next."""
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

    async def work_of(subscription: Subscription) -> Work:
        return subscription_work(subscription)

    ids = [each.id for each in page]
    return await set_aside.handle_each(unit, _BILLING_RUN, Subscription, ids, work_of), cursor


async def advance(unit: Unit, subscription_id: str, *, may_invoice: bool) -> Cycle:
    """Does what is due. A cycle's workflow passes `may_invoice` once, so that it makes one invoice."""
    async with open_ledger(unit, subscription_id) as ledger:
        subscription = ledger.subscription
        if not ledger.is_restoring:
            if ledger.is_period_over and subscription.cancel_at_period_end:
                ledger.cancel(CancelReason.REQUESTED, subscription.period_end)
            dunning.end_if_due(ledger)
            if may_invoice and ledger.is_period_over and not ledger.open_invoices:
                ledger.invoice_next_period()
            for invoice in ledger.open_invoices:
                await collecting.try_if_due(ledger, invoice)
    unit.take_over(subscription.id)
    return _standing(ledger)


def _standing(ledger: Ledger) -> Cycle:
    subscription, unpaid = ledger.subscription, ledger.open_invoices
    if ledger.is_restoring:
        return Cycle(subscription.status, due_in=RESTORE_RECHECK, is_held=True)
    if not unpaid:
        return Cycle(subscription.status, is_next_due=ledger.is_period_over)
    wake_at = None if subscription.test_clock_id else subscription.wake_at
    started = (ledger.unit.take_over(each.payment_id) for each in unpaid if each.payment_id)
    return Cycle(
        subscription.status,
        invoice_id=unpaid[0].id,
        payments=list(filter(None, started)),
        is_being_paid=unpaid[0].is_being_paid,
        retry_count=unpaid[0].retry_count,
        due_in=min(seconds_until(wake_at), _RECHECK) if wake_at else _RECHECK,
    )
