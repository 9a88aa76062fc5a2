"""Changes a subscription's items or price, either now with proration or from the next period."""

import secrets
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.catalog import require_new_prices_on_sale
from paykeel.billing.credit import creditable_amount
from paykeel.billing.credit_notes.issue import credit_unused_time
from paykeel.billing.invoices import periods
from paykeel.billing.invoices.finalize import due_for, finalize, wait_for_tax
from paykeel.billing.invoices.periods import Period, Preview
from paykeel.billing.lock import lock_subscription
from paykeel.billing.pending_change import PendingChange
from paykeel.billing.pricing.lines import lines_of_plan
from paykeel.billing.provider_port import refuse_if_provider_billed
from paykeel.billing.renewable import require_chargeable
from paykeel.billing.subscriptions import require_not_canceled
from paykeel.billing.tables import LINES, Invoice, Subscription
from paykeel.billing.usage.invoices import preview_with_usage
from paykeel.billing.usage.periods import open_period, track_usage
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.invoicing import proration
from paykeel.domain.invoicing.amount_due import AmountDue
from paykeel.domain.invoicing.calculator import Calculation, Charge, calculate
from paykeel.domain.invoicing.credits import add_credited, limit_credits, lines_left, negated
from paykeel.domain.invoicing.lines import Discount, InvoiceLine, ProrationKind
from paykeel.domain.journal import Instruction

_PREVIEW_LIFETIME = timedelta(hours=1)


@dataclass(frozen=True)
class ChangePreview(Preview):
    prorated_at: datetime
    credit: int = 0
    charge: int = 0


@dataclass(frozen=True)
class _Proration:
    period: Period
    # The invoice that paid for the old plan. None if that was paid in another system.
    credited_invoice: Invoice | None
    credits: list[InvoiceLine]
    withheld: int
    charges: Calculation
    discounts: list[Discount]

    @property
    def credit(self) -> int:
        return sum(line.total for line in self.credits)

    @property
    def is_upgrade(self) -> bool:
        return self.charges.total > self.credit

    @property
    def calculation(self) -> Calculation:
        """An upgrade's invoice has the credit as lines. A downgrade's credit goes on a credit note."""
        invoice_id = self.credited_invoice.id if self.credited_invoice else None
        credits = [negated(line, credited_invoice_id=invoice_id) for line in self.credits]
        return Calculation((*credits, *self.charges.lines)) if self.is_upgrade else self.charges


async def preview_change(
    unit: UnitOfWork, subscription_id: str, plan: Plan, *, is_now: bool, prorated_at: datetime | None = None
) -> ChangePreview:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        await _check_plan(aggregate, plan)
        subscription, moment = aggregate.subscription, _check_moment(aggregate, prorated_at)
        if not is_now:
            period = periods.period_from(subscription, plan, subscription.period_end)
            return ChangePreview(**vars(await preview_with_usage(aggregate, period)), prorated_at=moment)
        _require_changeable(aggregate)
        balance = (await lock_balance(aggregate, subscription)).total
        if subscription.is_in_trial or plan == subscription.plan:
            return ChangePreview((), plan.currency, moment, subscription.period_end, 0, balance, moment)
        prorated = await _prorate(aggregate, plan, moment)
        calculation, credit, charge = prorated.calculation, prorated.credit, prorated.charges.total
        due = AmountDue(0, balance + charge - credit)
        if prorated.is_upgrade:
            due = await due_for(aggregate, calculation, plan.currency, balance)
        dates = (moment, prorated.period.end)
        return ChangePreview(
            calculation.lines,
            plan.currency,
            *dates,
            due.due,
            due.balance,
            moment,
            credit,
            charge,
            awaiting_tax=prorated.charges.awaiting_tax,
        )


async def upcoming_invoice(unit: UnitOfWork, subscription_id: str) -> Preview:
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription = require_not_canceled(aggregate, "invoiced again")
        refuse_if_provider_billed(aggregate, "preview the next invoice of")
        track_usage(aggregate)
        if subscription.cancel_at_period_end and not open_period(aggregate):
            message = "The subscription ends with this period, so it has no upcoming invoice."
            raise Conflict("wrong_status", message, field="cancel_at_period_end")
        period = periods.next_period(subscription)
        return await preview_with_usage(aggregate, period, usage_only=subscription.cancel_at_period_end)


async def change_at_next_period(unit: UnitOfWork, subscription_id: str, plan: Plan | None) -> Subscription:
    """No plan, or the present one, withdraws a scheduled change, even if the present price is off sale."""
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "repriced")
        refuse_if_provider_billed(aggregate, "change the price of")
        plan = plan or subscription.plan
        if plan != subscription.plan:
            await _check_plan(aggregate, plan)
            _require_no_pending_upgrade(aggregate)
        aggregate.journal(Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=None)
        schedule_plan(aggregate, plan)
    return subscription


def schedule_plan(aggregate: SubscriptionAggregate, plan: Plan) -> None:
    subscription = aggregate.subscription
    subscription.next_plan = None if plan == subscription.plan else plan.model_dump(mode="json")
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


async def change_now(
    unit: UnitOfWork, subscription_id: str, plan: Plan, prorated_at: datetime | None
) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        await _check_plan(aggregate, plan)
        moment, fingerprint = _check_moment(aggregate, prorated_at), secrets.token_hex(8)[:FINGERPRINT_DIGITS]
        _require_changeable(aggregate)
        aggregate.journal(
            Instruction.SUBSCRIPTION_PRICE, plan=plan, prorated_at=moment, fingerprint=fingerprint
        )
        await switch_plan(aggregate, plan, moment, fingerprint)
    return aggregate.subscription


async def switch_plan(
    aggregate: SubscriptionAggregate, plan: Plan, moment: datetime, fingerprint: str
) -> None:
    """Invoice the change to `plan` from `moment` on. It takes effect when that invoice is paid.

    The invoice's id ends in `fingerprint`, by which its payment is recognized after a restore.
    """
    subscription = aggregate.subscription
    if subscription.is_in_trial or plan == subscription.plan:
        subscription.take_plan(plan)
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
        return
    prorated = await _prorate(aggregate, plan, moment)
    invoice = periods.add_draft(
        aggregate,
        InvoiceReason.PRICE_CHANGE,
        prorated.period,
        prorated.charges,
        prorated.discounts,
        fingerprint,
    )
    invoice.pending_change = PendingChange(plan=plan).model_dump(mode="json")
    subscription.pending_plan = plan.model_dump(mode="json")
    if prorated.charges.awaiting_tax:
        wait_for_tax(aggregate, invoice)
    else:
        await _credit_and_finalize(aggregate, invoice, prorated)


async def finalize_taxed_change(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    """Go on with a change whose charges now have their tax. Its credit is worked out only now, since money
    may have gone back meanwhile, and since the tax decides whether it is an upgrade."""
    plan = PendingChange.model_validate(invoice.pending_change).plan
    prorated = await _prorate(aggregate, plan, invoice.period_start)
    await _credit_and_finalize(aggregate, invoice, replace(prorated, charges=invoice.calculation))


async def _credit_and_finalize(
    aggregate: SubscriptionAggregate, invoice: Invoice, prorated: _Proration
) -> None:
    credited = prorated.credited_invoice
    if not prorated.is_upgrade:
        await credit_unused_time(aggregate, credited, prorated.credits)
    elif credited:
        credited.credited = add_credited(credited.credited, prorated.credits)
    invoice.take_calculation(prorated.calculation)
    change = PendingChange(
        plan=prorated.period.plan,
        credited_invoice_id=credited.id if credited else None,
        credit=prorated.credit,
        withheld=prorated.withheld,
    )
    invoice.pending_change = change.model_dump(mode="json")
    await finalize(aggregate, invoice, may_charge=prorated.is_upgrade)


def can_change_now(aggregate: SubscriptionAggregate) -> bool:
    return aggregate.may_charge and not (aggregate.unpaid_invoices or aggregate.is_period_over)


async def _prorate(aggregate: SubscriptionAggregate, plan: Plan, moment: datetime) -> _Proration:
    """Every item is credited and charged again. So one invoice always holds all the lines that are in use."""
    unit, subscription = aggregate.unit, aggregate.subscription
    time_left, invoice = subscription.period_end - moment, await _invoice_of_present_plan(aggregate)
    lines = invoice.lines if invoice else await _imported_lines(aggregate)
    # Usage is not credited. Nor is a checkout's set-up fee, which has no period.
    lines = tuple(each for each in lines if each.meter_id is None)
    lines = tuple(each for each in lines if each.period_end and each.proration is not ProrationKind.CREDIT)
    unused = proration.unused_time(lines, time_left)
    most = sum(line.total for line in unused)
    if invoice:
        most = await creditable_amount(unit, invoice) if invoice.status is InvoiceStatus.PAID else 0
    credits = limit_credits(unused, lines_left(lines, invoice.credited if invoice else {}), most)
    marks = {"proration": ProrationKind.CREDIT, "period_start": moment, "period_end": subscription.period_end}
    credits = [line.model_copy(update=marks) for line in credits]

    if plan.interval == subscription.interval:
        period = Period(plan, subscription.anchor, moment, subscription.period_end)
        share = proration.share_left(time_left, subscription.period_end - subscription.period_start)
        whole = await lines_of_plan(unit, plan, period.start, period.end)
        discounts = invoice.discounts if invoice else subscription.discounts
        remaining = [proration.remaining_time(line, share) for line in whole]
        charges = await periods.price_lines(
            aggregate, remaining, proration.prorate_discounts(discounts, share)
        )
    else:
        period, discounts = periods.period_from(subscription, plan, moment), subscription.discounts
        charges = await periods.price_period(aggregate, period)
    withheld = sum(line.total for line in unused) - sum(line.total for line in credits)
    return _Proration(period, invoice, credits, withheld, charges, discounts)


async def _invoice_of_present_plan(aggregate: SubscriptionAggregate) -> Invoice | None:
    await aggregate.unit.session.flush()
    took_effect = select(Invoice.id).filter_by(subscription_id=aggregate.subscription.id)
    took_effect = took_effect.where(
        Invoice.pending_change.is_(None), Invoice.reason != InvoiceReason.USAGE
    ).order_by(Invoice.id.desc())
    invoice_id = await aggregate.unit.session.scalar(took_effect.limit(1))
    return await aggregate.invoice(invoice_id) if invoice_id else None


async def _imported_lines(aggregate: SubscriptionAggregate) -> tuple[InvoiceLine, ...]:
    subscription = aggregate.subscription
    if subscription.imported_lines is not None:
        return LINES.validate_python(subscription.imported_lines)
    lines = await lines_of_plan(
        aggregate.unit, subscription.plan, subscription.period_start, subscription.period_end
    )
    return calculate(list(map(Charge, lines))).lines


async def _check_plan(aggregate: SubscriptionAggregate, plan: Plan) -> None:
    refuse_if_provider_billed(aggregate, "change the price of")
    subscription, field = require_not_canceled(aggregate, "repriced"), "items" if plan.items else "price_id"
    if plan.currency != subscription.currency:
        raise InvalidInput("currency_mismatch", "A subscription keeps its currency.", field=field)
    await require_new_prices_on_sale(aggregate.unit, plan, subscription.plan)
    await require_chargeable(aggregate, plan)


def _check_moment(aggregate: SubscriptionAggregate, prorated_at: datetime | None) -> datetime:
    subscription = aggregate.subscription
    earliest = max(aggregate.now - _PREVIEW_LIFETIME, subscription.repriced_at or subscription.period_start)
    if prorated_at and not earliest <= prorated_at <= aggregate.now:
        message = "This must come from a preview of the last hour, with no change or renewal since."
        raise Conflict("preview_expired", message, field="prorated_at")
    return prorated_at or aggregate.now


def _require_changeable(aggregate: SubscriptionAggregate) -> None:
    _require_no_pending_upgrade(aggregate)
    if not can_change_now(aggregate):
        message = "A price can change now only while the present period is paid, and is not paused."
        raise Conflict("wrong_status", message, field="status")


def _require_no_pending_upgrade(aggregate: SubscriptionAggregate) -> None:
    if upgrade := aggregate.pending_upgrade:
        message = f"The invoice {upgrade.id} for an earlier change is not paid yet. Wait for its outcome."
        raise Conflict("wrong_status", message, field="status")
