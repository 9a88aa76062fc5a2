"""Changes a subscription's price, either now with proration or from the next period."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from paykeel.billing.aggregate import SubscriptionAggregate, lock_subscription
from paykeel.billing.credit import account_for_change, creditable_amount
from paykeel.billing.provider_port import refuse_if_provider_billed
from paykeel.billing.subscriptions import require_chargeable, require_not_canceled
from paykeel.billing.tables import Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain import calendar
from paykeel.domain.billing import InvoiceReason, Plan
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.proration import bill, rest_of_period

_PREVIEW_LIFETIME = timedelta(hours=1)


@dataclass(frozen=True)
class Proration:
    prorated_at: datetime
    # The credit is for unused time on the old plan. The charge is for the remaining time on the new plan.
    credit: int
    charge: int
    amount_due: int
    balance: int
    currency: str
    period_end: datetime


async def preview_change(unit: UnitOfWork, subscription_id: str, plan: Plan) -> Proration:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        await _check_plan(aggregate, plan)
        return await _prorate(aggregate, plan, aggregate.now)


async def change_at_next_period(unit: UnitOfWork, subscription_id: str, plan: Plan) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        await _check_plan(aggregate, plan)
        aggregate.journal(Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=None)
        aggregate.subscription.next_plan = plan.model_dump(mode="json")
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    return aggregate.subscription


async def change_now(
    unit: UnitOfWork, subscription_id: str, plan: Plan, prorated_at: datetime | None
) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        await _check_plan(aggregate, plan)
        subscription, moment = aggregate.subscription, prorated_at or aggregate.now
        earliest = max(
            aggregate.now - _PREVIEW_LIFETIME, subscription.repriced_at or subscription.period_start
        )
        if prorated_at and not earliest <= prorated_at <= aggregate.now:
            message = "This must come from a preview of the last hour, with no change or renewal since."
            raise Conflict("preview_expired", message, field="prorated_at")
        aggregate.journal(Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=moment)
        await switch_plan(aggregate, plan, moment)
    return subscription


async def switch_plan(aggregate: SubscriptionAggregate, plan: Plan, moment: datetime) -> None:
    """Bill `plan` from `moment` on, and invoice the prorated difference."""
    subscription = aggregate.subscription
    proration = await _prorate(aggregate, plan, moment)
    is_new_period = plan.interval != subscription.interval
    cost, unused = subscription.cost_of_period, _unused(subscription, moment)
    subscription.take_plan(plan)
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    if not subscription.is_in_trial:
        await account_for_change(aggregate, withheld=unused - proration.credit)
        subscription.repriced_cost = None if is_new_period else cost - unused + proration.charge
        if is_new_period:
            subscription.anchor = subscription.period_start = moment
        subscription.period_end, subscription.repriced_at = proration.period_end, moment
        invoice = aggregate.add_invoice(
            InvoiceReason.PRICE_CHANGE, proration.charge, moment, proration.credit
        )
        invoice.starts_a_period = is_new_period


def can_change_now(aggregate: SubscriptionAggregate) -> bool:
    return aggregate.may_charge and not (aggregate.open_invoices or aggregate.is_period_over)


async def _check_plan(aggregate: SubscriptionAggregate, plan: Plan) -> None:
    refuse_if_provider_billed(aggregate, "change the price of")
    if plan.currency != require_not_canceled(aggregate, "repriced").currency:
        raise InvalidInput("currency_mismatch", "A subscription keeps its currency.", field="price_id")
    await require_chargeable(aggregate, plan.amount)


async def _prorate(aggregate: SubscriptionAggregate, plan: Plan, moment: datetime) -> Proration:
    subscription = aggregate.subscription
    if not can_change_now(aggregate):
        message = "A price can change now only while the present period is paid, and is not paused."
        raise Conflict("wrong_status", message, field="status")
    start, end = subscription.period_start, subscription.period_end
    if subscription.is_in_trial:
        return Proration(moment, 0, 0, 0, subscription.balance, plan.currency, end)
    # Money that was refunded or reversed must not also be given as credit.
    credit = min(_unused(subscription, moment), await creditable_amount(aggregate))
    if plan.interval == subscription.interval:
        charge = rest_of_period(plan.amount, start, end, moment)
    else:
        charge = plan.amount
        end = calendar.boundary_after(moment, moment, plan.interval, subscription.time_zone)
    billed = bill(charge, subscription.balance - credit)
    return Proration(moment, credit, charge, billed.due, billed.balance, plan.currency, end)


def _unused(subscription: Subscription, moment: datetime) -> int:
    return rest_of_period(subscription.amount, subscription.period_start, subscription.period_end, moment)
