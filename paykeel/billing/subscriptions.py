from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import select

from paykeel.billing import dunning
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.invoices import periods, status
from paykeel.billing.lock import lock_subscription, new_subscription
from paykeel.billing.pricing import coupons, tax_rates
from paykeel.billing.provider_port import provider_billing, refuse_if_provider_billed
from paykeel.billing.renewable import require_chargeable, use_method
from paykeel.billing.tables import LINES, Subscription
from paykeel.billing.tax.calculate import automatic_tax_of
from paykeel.customers import customers
from paykeel.customers.payment_methods import get_method, livemode_of
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain import calendar
from paykeel.domain.billing import BilledBy, CancelReason, Plan
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.lines import Discount
from paykeel.domain.journal import Instruction
from paykeel.domain.payment_options import PaymentOptions
from paykeel.runtime.clock import now

_JOURNALED = {
    "cancel_at_period_end": Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END,
    "max_retries": Instruction.SUBSCRIPTION_MAX_RETRIES,
}


@dataclass(frozen=True)
class Start:
    """When the first invoice is due. With none of these, it is due at once."""

    trial_days: int | None = None
    # The end of a trial that began in another system.
    trial_end: datetime | None = None
    # The subscription was paid for in another system until this time.
    paid_until: datetime | None = None
    # The billing anchor. It defaults to the first invoice's date.
    anchor: datetime | None = None


async def create_subscription(
    unit: UnitOfWork,
    *,
    customer_id: str,
    payment_method_id: str | None,
    plan: Plan,
    start: Start,
    terms: PaymentOptions,
    coupon_ids: Sequence[str] = (),
    imported_discounts: Sequence[Discount] = (),
    tax_rate_ids: list[str] | None = None,
    usage_thresholds: Sequence[Json] = (),
    livemode: bool | None = None,
    max_retries: int | None = None,
    metadata: dict[str, str] | None = None,
    reference: str | None = None,
    billed_by: BilledBy = BilledBy.PAYKEEL,
) -> Subscription:
    customer = await customers.get_customer(unit, customer_id, field="customer_id")
    if payment_method_id and livemode is None:
        livemode = (await get_method(unit, payment_method_id, field="payment_method_id")).livemode
    else:
        livemode = await livemode_of(unit, customer, livemode)
    subscription = Subscription(
        id=IdKind.SUBSCRIPTION.new(unit.fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=livemode,
        test_clock_id=customer.test_clock_id,
        billed_by=billed_by,
        terms=terms.model_dump(mode="json", exclude_defaults=True),
        max_retries=max_retries,
        merchant_metadata=metadata or {},
        reference=reference,
    )
    subscription.take_plan(plan)
    async with new_subscription(unit, subscription) as aggregate:
        begin(aggregate, start)
        if plan.items or not plan.amount:
            refuse_if_provider_billed(aggregate, "put quantities, several items or a free price on", "items")
        is_provider_billed = not aggregate.is_billed_by_paykeel
        if (
            is_provider_billed
            and tax_rate_ids is None
            and (await automatic_tax_of(unit)).connector_account_id
        ):
            message = (
                "Automatic tax cannot apply to a subscription that its provider bills. Pass an empty list."
            )
            raise InvalidInput("not_supported", message, field="tax_rate_ids")
        if payment_method_id:
            await use_method(aggregate, payment_method_id)
        await _set_pricing(aggregate, {"coupon_ids": coupon_ids, "tax_rate_ids": tax_rate_ids})
        if not payment_method_id:
            await require_chargeable(aggregate, plan)
        if imported_discounts:
            # They were redeemed in the other system, so their coupons' limits do not apply.
            subscription.stored_discounts = [each.model_dump(mode="json") for each in imported_discounts]
        await _set_thresholds(aggregate, usage_thresholds)
        if start.paid_until:
            await _record_imported_period(aggregate)
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).subscribe(aggregate)
    return subscription


async def transfer_subscriptions(unit: UnitOfWork, customer_id: str, to_customer_id: str) -> None:
    for subscription_id in list(
        await unit.session.scalars(select(Subscription.id).filter_by(customer_id=customer_id))
    ):
        async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
            aggregate.subscription.customer_id = to_customer_id
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


def begin(aggregate: SubscriptionAggregate, start: Start) -> None:
    subscription, zone = aggregate.subscription, aggregate.merchant.time_zone
    subscription.trial_end = start.trial_end
    if start.trial_days:
        subscription.trial_end = calendar.add(
            aggregate.now, calendar.IntervalUnit.DAY, start.trial_days, zone
        )
    first_due = start.paid_until or subscription.trial_end or aggregate.now
    subscription.time_zone, subscription.anchor = zone, start.anchor or first_due
    subscription.period_start, subscription.period_end = min(aggregate.now, first_due), first_due
    if start.paid_until:
        interval = subscription.interval
        subscription.period_start = calendar.boundary_before(first_due, subscription.anchor, interval, zone)
    subscription.is_paid_up = bool(start.paid_until or subscription.trial_end)


async def _record_imported_period(aggregate: SubscriptionAggregate) -> None:
    """Fix what the other system was paid, so that a later change of coupon or tax cannot alter its credit."""
    subscription = aggregate.subscription
    paid = periods.Period(
        subscription.plan, subscription.anchor, subscription.period_start, subscription.period_end
    )
    subscription.imported_lines = LINES.dump_python(
        (await periods.price_period(aggregate, paid)).lines, mode="json"
    )


async def _set_pricing(aggregate: SubscriptionAggregate, changes: dict[str, Any]) -> None:
    """Take `coupon_ids` and `tax_rate_ids` out of the changes. They apply from the next invoice on."""
    unit, subscription = aggregate.unit, aggregate.subscription
    for name, field in (("coupon_ids", "coupon_id"), ("tax_rate_ids", "tax_rate_ids")):
        if changes.get(name):
            refuse_if_provider_billed(aggregate, "put a coupon or a tax rate on", field)
    if "tax_rate_ids" in changes:
        ids = changes.pop("tax_rate_ids")
        added = [each for each in ids or () if each not in (subscription.tax_rate_ids or ())]
        await tax_rates.require_active_rates(unit, added)
        subscription.tax_rate_ids = ids
    if "coupon_ids" in changes:
        # A coupon that is already attached keeps the periods that it has left.
        ids, attached = changes.pop("coupon_ids"), {each.coupon_id: each for each in subscription.discounts}
        added = [each for each in ids if each not in attached]
        attached |= {
            each.coupon_id: each for each in await coupons.redeem(unit, added, subscription, aggregate.now)
        }
        subscription.stored_discounts = [attached[each].model_dump(mode="json") for each in ids] or None


async def _set_thresholds(aggregate: SubscriptionAggregate, wanted: Sequence[Json]) -> None:
    """A threshold that is kept stays reached."""
    subscription = aggregate.subscription
    reached = {
        (each["meter_id"], each["quantity"]): each["reached_at"]
        for each in subscription.usage_thresholds or ()
    }
    if any(each["meter_id"] not in subscription.plan.metered_prices for each in wanted):
        raise NotFound("meter on this subscription", field="usage_thresholds")
    subscription.usage_thresholds = [
        each | {"reached_at": reached.get((each["meter_id"], each["quantity"]))} for each in wanted
    ] or None


async def update_subscription(
    unit: UnitOfWork,
    subscription_id: str,
    *,
    payment_method_id: str | None = None,
    **changes: Any,
) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "changed")
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).change(aggregate, changes)
        if payment_method_id not in (None, subscription.payment_method_id):
            refuse_if_provider_billed(aggregate, "change the method of", "payment_method_id")
            await use_method(aggregate, payment_method_id or "")
            aggregate.journal(Instruction.SUBSCRIPTION_METHOD, payment_method_id=payment_method_id)
            for invoice in aggregate.open_invoices:
                dunning.retry_now(aggregate, invoice)
        if changes.keys() & {"coupon_ids", "tax_rate_ids"}:
            await _set_pricing(aggregate, changes)
            pricing = {"discounts": subscription.stored_discounts, "tax_rate_ids": subscription.tax_rate_ids}
            if aggregate.is_billed_by_paykeel:
                aggregate.journal(Instruction.SUBSCRIPTION_PRICING, **pricing)
        if "usage_thresholds" in changes:
            await _set_thresholds(aggregate, changes.pop("usage_thresholds"))
        cancels = changes.get("cancel_at_period_end")
        if aggregate.is_billed_by_paykeel and cancels not in (None, subscription.cancel_at_period_end):
            aggregate.journal(Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END, cancel_at_period_end=cancels)
            await dunning.set_cancel_at_period_end(aggregate, cancels=bool(cancels))
        for name, value in changes.items():
            if name in _JOURNALED and value != getattr(subscription, name):
                aggregate.journal(_JOURNALED[name], **{name: value})
            setattr(subscription, name, value)
        if unit.session.is_modified(subscription):
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    return subscription


async def cancel_subscription(unit: UnitOfWork, subscription_id: str, *, at_period_end: bool) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "canceled")
        if at_period_end:
            aggregate.journal(Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END, cancel_at_period_end=True)
        elif not aggregate.is_billed_by_paykeel:
            aggregate.journal(Instruction.SUBSCRIPTION_CANCEL)
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).cancel(aggregate, at_period_end=at_period_end)
        elif not at_period_end:
            await status.end_subscription(aggregate, CancelReason.REQUESTED)
        elif not subscription.cancel_at_period_end:
            await dunning.set_cancel_at_period_end(aggregate, cancels=True)
    return subscription


async def pause_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "paused")
        refuse_if_provider_billed(aggregate, "pause")
        if subscription.paused_at:
            raise Conflict("wrong_status", "The subscription is paused already.", field="status")
        aggregate.journal(Instruction.SUBSCRIPTION_PAUSE, paused=True)
        subscription.paused_at = aggregate.now
        if (upgrade := aggregate.pending_upgrade) and not upgrade.is_being_paid:
            await status.void(aggregate, upgrade)
    return subscription


async def resume_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "resumed")
        refuse_if_provider_billed(aggregate, "resume")
        if subscription.paused_at is None:
            raise Conflict("wrong_status", "The subscription is not paused.", field="status")
        aggregate.journal(Instruction.SUBSCRIPTION_PAUSE, paused=False)
        end_pause(aggregate)
    return subscription


def end_pause(aggregate: SubscriptionAggregate) -> None:
    """Resume billing. Dates shift by the length of the pause, so the customer loses no paid time."""
    subscription = aggregate.subscription
    # After a restore, a test clock can be earlier than `paused_at`.
    pause = max(aggregate.now - (subscription.paused_at or aggregate.now), timedelta())
    was_in_trial = subscription.is_in_trial
    subscription.paused_at, subscription.repriced_at = None, aggregate.now
    subscription.period_start += pause
    subscription.period_end += pause
    if pause:
        subscription.move_anchor_to(subscription.period_end)
    subscription.trial_end = subscription.period_end if was_in_trial else subscription.trial_end
    for invoice in aggregate.open_invoices:
        invoice.dunning_ends_at = invoice.dunning_ends_at and invoice.dunning_ends_at + pause


async def get_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    subscription = await unit.get(Subscription, subscription_id)
    if subscription.is_deleted:
        raise NotFound(Subscription.noun)
    return subscription


async def delete_subscription(unit: UnitOfWork, subscription_id: str) -> None:
    """Hide a canceled subscription. Its invoices and payments stay."""
    await get_subscription(unit, subscription_id)
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = aggregate.subscription
        if subscription.canceled_at is None:
            message = f"The subscription's status is {subscription.status}. Cancel it first."
            raise Conflict("wrong_status", message, field="status")
        if aggregate.unpaid_invoices or subscription.due_at:
            message = "The subscription may still take a payment. Wait for its last invoice to close."
            raise Conflict("outcome_pending", message, field="status")
        subscription.deleted_at = subscription.deleted_at or now()
        aggregate.journal(Instruction.SUBSCRIPTION_DELETE)


def require_not_canceled(aggregate: SubscriptionAggregate, done: str) -> Subscription:
    if aggregate.subscription.is_deleted:
        raise NotFound(Subscription.noun)
    if aggregate.subscription.canceled_at:
        raise Conflict(
            "wrong_status", f"The subscription is canceled, so it cannot be {done}.", field="status"
        )
    return aggregate.subscription
