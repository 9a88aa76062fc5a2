"""Puts usage on invoices: on the next period's, or on one of its own if there is none to join."""

from collections.abc import Sequence
from datetime import timedelta
from fractions import Fraction

from paykeel.billing import credit
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.credit_notes.issue import add_note, charges_left, settle_to_balance, total_left
from paykeel.billing.invoices import periods
from paykeel.billing.invoices.collect import credit_recovered_payment
from paykeel.billing.invoices.finalize import finalize
from paykeel.billing.pricing.lines import lines_of_plan
from paykeel.billing.tables import Invoice, UsagePeriod
from paykeel.billing.usage.grants import return_to_grants
from paykeel.billing.usage.lines import UsageOwed, billed_in, usage_owed
from paykeel.billing.usage.periods import closed_periods, end_of, late_events_end, open_period
from paykeel.customers.tables import Customer
from paykeel.db.idempotency import fingerprint_of
from paykeel.domain.billing import CreditNoteReason, InvoiceReason, InvoiceStatus
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.invoicing.credits import credit_share, limit_credits
from paykeel.domain.invoicing.lines import Discount, LineTerms


async def invoice_usage(aggregate: SubscriptionAggregate) -> None:
    """Bring the draft up to date with the closed periods' usage, and finalize it after the grace period."""
    closed = closed_periods(aggregate)
    draft = next((each for each in aggregate.unpaid_invoices if each.finalizes_at), None)
    if not (draft or _needs_own_invoice(aggregate, closed)):
        return
    grace = timedelta(seconds=aggregate.unit.settings.usage_grace_period)
    unbilled = [end_of(aggregate, each) for each in closed if each.billed is None]
    finalizes_at = max(unbilled) + grace if unbilled else aggregate.now
    # With daily periods and a longer grace, the next period joins the draft without delaying it.
    finalizes_at = min(finalizes_at, (draft and draft.finalizes_at) or finalizes_at)
    is_due = finalizes_at <= aggregate.now

    # An erasure deletes the customer's events, so what was billed can no longer be compared with them.
    customer = await aggregate.unit.session.get_one(Customer, aggregate.subscription.customer_id)
    owed = [] if customer.erased_at else await usage_owed(aggregate, closed)
    charges = [each for each in owed if each.line.amount >= 0]
    # A restore can have lost the events of an invoice that was paid. Making it again finds that payment.
    may_be_paid = bool(unbilled and charges and aggregate.last_restore)
    if draft is None and (not is_due or may_be_paid or any(each.line.amount for each in charges)):
        draft = _add_own_draft(aggregate, closed, has_unbilled_period=bool(unbilled))
    if draft:
        draft.finalizes_at = None if is_due else finalizes_at
        fees = [LineTerms(**dict(line)) for line in draft.lines]
        draft.take_calculation(await _price(aggregate, fees, charges, draft.discounts))
    if is_due:
        await _record(aggregate, closed, owed, draft)
    if is_due and draft:
        await finalize(aggregate, draft)
        if aggregate.last_restore and draft.amount == 0 and draft.status is InvoiceStatus.PAID:
            await credit_recovered_payment(aggregate, draft)


async def preview_with_usage(
    aggregate: SubscriptionAggregate, period: periods.Period, *, usage_only: bool = False
) -> periods.Preview:
    """Preview the next invoice, with the usage so far."""
    subscription = aggregate.subscription
    has_draft = any(each.finalizes_at for each in aggregate.unpaid_invoices)
    counted = [*([] if has_draft else closed_periods(aggregate)), *filter(None, [open_period(aggregate)])]
    charges = [each for each in await usage_owed(aggregate, counted) if each.line.amount >= 0]
    if usage_only:
        fees, discounts = [], _discounts_on_usage_alone(aggregate)
    else:
        fees = await lines_of_plan(aggregate.unit, period.plan, period.start, period.end)
        discounts = subscription.discounts
    return await periods.preview(aggregate, period, await _price(aggregate, fees, charges, discounts))


def _needs_own_invoice(aggregate: SubscriptionAggregate, closed: list[UsagePeriod]) -> bool:
    if aggregate.is_period_over and not aggregate.unpaid_invoices:
        # The next period's invoice is about to be made.
        return False
    is_canceled = aggregate.subscription.canceled_at is not None
    return any(
        each.billed is None or (is_canceled and late_events_end(aggregate, each) <= aggregate.now)
        for each in closed
    )


def _add_own_draft(
    aggregate: SubscriptionAggregate, closed: list[UsagePeriod], *, has_unbilled_period: bool
) -> Invoice:
    subscription = aggregate.subscription
    covered = [each for each in closed if each.billed is None] or closed
    start, end = covered[0].starts_at, end_of(aggregate, covered[-1])
    # After a restore, the same period gets the same fingerprint, and so finds its payment.
    fingerprint = fingerprint_of(
        f"{subscription.id[-FINGERPRINT_DIGITS:]}/usage/{start.timestamp():.0f}/{has_unbilled_period}"
    )
    dates = periods.Period(subscription.plan, subscription.anchor, start, end)
    discounts = _discounts_on_usage_alone(aggregate)
    draft = periods.add_draft(aggregate, InvoiceReason.USAGE, dates, Calculation(()), discounts, fingerprint)
    draft.is_final_usage_invoice = has_unbilled_period and subscription.canceled_at is not None
    return draft


def _discounts_on_usage_alone(aggregate: SubscriptionAggregate) -> list[Discount]:
    """An amount off is for a whole period, and the invoice with that period's fees takes it."""
    return [each for each in aggregate.subscription.discounts if each.percent_off]


async def _price(
    aggregate: SubscriptionAggregate,
    fees: list[LineTerms],
    charges: list[UsageOwed],
    discounts: Sequence[Discount],
) -> Calculation:
    lines = [*(line for line in fees if line.meter_id is None), *(each.line for each in charges)]
    # With no usage left to bill, as after an erasure, the draft keeps the lines that it has.
    return await periods.price_lines(aggregate, lines or fees, discounts)


async def _record(
    aggregate: SubscriptionAggregate, closed: list[UsagePeriod], owed: list[UsageOwed], draft: Invoice | None
) -> None:
    for period in closed:
        own = [each for each in owed if each.period is period]
        billed = [
            each.as_billed(draft.id if draft and each.line.amount >= 0 else None)
            for each in own
            if each.line.amount >= 0 or await _credit_late_usage(aggregate, each)
        ]
        # A credit that waits for an unpaid invoice is tried again with the next period's invoice.
        is_credit_waiting = len(billed) < len(own) and not aggregate.subscription.canceled_at
        period.is_final = not is_credit_waiting and (
            not any(each.invoice_id for each in billed)
            and late_events_end(aggregate, period) <= aggregate.now
        )
        period.billed = [*(period.billed or ()), *(each.model_dump(mode="json") for each in billed)]


async def _credit_late_usage(aggregate: SubscriptionAggregate, owed: UsageOwed) -> bool:
    """Give a credit note for late events that lowered a period's cost, and return True. While an invoice
    that billed the period is unpaid, do nothing and return False."""
    billed = [each for each in billed_in(owed.period, owed.line.meter_id) if each.invoice_id and each.amount]
    invoices = [await aggregate.invoice(each.invoice_id or "") for each in billed]
    if any(each in aggregate.unpaid_invoices for each in invoices):
        return False
    rest = -owed.line.amount
    for entry, invoice in reversed(list(zip(billed, invoices, strict=True))):
        left = [line for line in charges_left(invoice) if line.id == entry.line_id]
        share, rest = min(rest, entry.amount), max(0, rest - entry.amount)
        if left and share and invoice.status is InvoiceStatus.PAID:
            line = next(line for line in invoice.lines if line.id == entry.line_id)
            most = min(total_left(invoice), await credit.creditable_amount(aggregate.unit, invoice))
            if credits := limit_credits([credit_share(line, Fraction(share, entry.amount))], left, most):
                note = await add_note(aggregate, invoice, credits, CreditNoteReason.LATE_USAGE)
                await credit.give_credit(aggregate.unit, invoice, note.total)
                await settle_to_balance(aggregate, invoice, note, note.total)
                balance = await lock_balance(aggregate, invoice)
                await return_to_grants(balance, invoice, note.total, balance.own)
    return True
