"""Changing what a subscription bills: now, prorated, or from its next period."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from paykeel.domain import calendar
from paykeel.domain.billing import InvoiceReason, Plan
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.proration import bill, rest_of_period
from paykeel.store.billing.credit import account_for_change, still_held
from paykeel.store.billing.ledger import Ledger, open_ledger
from paykeel.store.billing.subscriptions import require_chargeable, require_live
from paykeel.store.database import Unit
from paykeel.store.mirroring.commands import refuse_unless_ours
from paykeel.store.tables.billing import Subscription

_PREVIEW_LIFETIME = timedelta(hours=1)


@dataclass(frozen=True)
class Proration:
    prorated_at: datetime
    # For the unused time on the old plan, and for the time from now on the new.
    credit: int
    charge: int
    amount_due: int
    balance: int
    currency: str
    period_end: datetime


async def preview(unit: Unit, merchant_id: str, subscription_id: str, plan: Plan) -> Proration:
    async with open_ledger(unit, subscription_id, merchant_id=merchant_id) as ledger:
        await _check_plan(ledger, plan)
        return await _prorate(ledger, plan, ledger.now)


async def change_at_next_period(
    unit: Unit, merchant_id: str, subscription_id: str, plan: Plan
) -> Subscription:
    async with open_ledger(unit, subscription_id, merchant_id=merchant_id) as ledger:
        await _check_plan(ledger, plan)
        ledger.journal(Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=None)
        ledger.subscription.next_plan = plan.model_dump(mode="json")
        ledger.announce(EventType.SUBSCRIPTION_UPDATED)
    return ledger.subscription


async def change_now(
    unit: Unit, merchant_id: str, subscription_id: str, plan: Plan, prorated_at: datetime | None
) -> Subscription:
    async with open_ledger(unit, subscription_id, merchant_id=merchant_id) as ledger:
        await _check_plan(ledger, plan)
        subscription, moment = ledger.subscription, prorated_at or ledger.now
        earliest = max(ledger.now - _PREVIEW_LIFETIME, subscription.repriced_at or subscription.period_start)
        if prorated_at and not earliest <= prorated_at <= ledger.now:
            message = "This must come from a preview of the last hour, with no change or renewal since."
            raise Conflict("preview_expired", message, field="prorated_at")
        ledger.journal(Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=moment)
        await switch_plan(ledger, plan, moment)
    return subscription


async def switch_plan(ledger: Ledger, plan: Plan, moment: datetime) -> None:
    """Bills `plan` from `moment` on, and invoices the prorated difference."""
    subscription = ledger.subscription
    proration = await _prorate(ledger, plan, moment)
    is_new_period = plan.interval != subscription.interval
    cost, unused = subscription.cost_of_period, _unused(subscription, moment)
    subscription.take_plan(plan)
    ledger.announce(EventType.SUBSCRIPTION_UPDATED)
    if not subscription.is_in_trial:
        await account_for_change(ledger, withheld=unused - proration.credit)
        subscription.repriced_cost = None if is_new_period else cost - unused + proration.charge
        if is_new_period:
            subscription.anchor = subscription.period_start = moment
        subscription.period_end, subscription.repriced_at = proration.period_end, moment
        invoice = ledger.add_invoice(InvoiceReason.PRICE_CHANGE, proration.charge, moment, proration.credit)
        invoice.starts_a_period = is_new_period


def can_change_now(ledger: Ledger) -> bool:
    return ledger.may_charge and not (ledger.open_invoices or ledger.is_period_over)


async def _check_plan(ledger: Ledger, plan: Plan) -> None:
    refuse_unless_ours(ledger, "change the price of")
    if plan.currency != require_live(ledger, "repriced").currency:
        raise InvalidInput("currency_mismatch", "A subscription keeps its currency.", field="price_id")
    await require_chargeable(ledger, plan.amount)


async def _prorate(ledger: Ledger, plan: Plan, moment: datetime) -> Proration:
    subscription = ledger.subscription
    if not can_change_now(ledger):
        message = "A price can change now only while the present period is paid, and is not paused."
        raise Conflict("wrong_status", message, field="status")
    start, end = subscription.period_start, subscription.period_end
    if subscription.is_in_trial:
        return Proration(moment, 0, 0, 0, subscription.balance, plan.currency, end)
    # What has been refunded or taken back cannot come back as credit too.
    credit = min(_unused(subscription, moment), await still_held(ledger))
    if plan.interval == subscription.interval:
        charge = rest_of_period(plan.amount, start, end, moment)
    else:
        charge = plan.amount
        end = calendar.boundary_after(moment, moment, plan.interval, subscription.time_zone)
    billed = bill(charge, subscription.balance - credit)
    return Proration(moment, credit, charge, billed.due, billed.balance, plan.currency, end)


def _unused(subscription: Subscription, moment: datetime) -> int:
    return rest_of_period(subscription.amount, subscription.period_start, subscription.period_end, moment)
