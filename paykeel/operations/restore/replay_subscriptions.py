"""Replays an instruction on a subscription, as of the time when it was given."""

from datetime import datetime

from sqlalchemy import Text, cast, select

from paykeel.billing import dunning, subscriptions
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.change_plan import can_change_now, schedule_plan, switch_plan
from paykeel.billing.credit_notes.create import credit_again
from paykeel.billing.invoices.collect import adopt_recovered
from paykeel.billing.invoices.commands import close_as
from paykeel.billing.invoices.periods import invoice_next_period
from paykeel.billing.invoices.status import end_subscription
from paykeel.billing.lock import lock_subscription
from paykeel.billing.provider_port import provider_billing
from paykeel.billing.tables import Invoice, Price, Product, Subscription, TaxRate
from paykeel.billing.trials import move_trial_end
from paykeel.billing.usage.invoices import invoice_usage
from paykeel.billing.usage.periods import track_usage
from paykeel.customers.tables import PaymentMethod
from paykeel.db.rows import Json
from paykeel.db.tables import JournalEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CancelReason, InvoiceStatus, Plan, PlanItem
from paykeel.domain.errors import Conflict
from paykeel.domain.events import EventType
from paykeel.domain.ids import FINGERPRINT_DIGITS, IdKind
from paykeel.domain.journal import Instruction
from paykeel.provider_billing.sync_state import make_due, sync_state_of


class WaitingForTax(Exception):
    """The entry follows a draft that cannot take its recovered payment until its tax is calculated.

    It is raised after the draft is written. Keep that write, and replay the entry again later.
    """


async def replay_subscription_entry(unit: UnitOfWork, entry: JournalEntry) -> None:
    subscription_id, must_wait = await _current_id(unit, entry), False
    if subscription_id is None:
        return
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription = aggregate.subscription
        if entry.action is Instruction.SUBSCRIPTION_DELETE:
            subscription.deleted_at = subscription.deleted_at or entry.created_at
        elif subscription.canceled_at:
            return
        elif aggregate.is_billed_by_paykeel:
            present, aggregate.now = aggregate.now, datetime.fromisoformat(entry.details["at"])
            await _catch_up(aggregate, datetime.fromisoformat(entry.details["period_end"]))
            must_wait = any(each.is_tax_under_way for each in aggregate.invoices)
            if not (subscription.canceled_at or must_wait):
                await _apply(aggregate, entry)
            aggregate.now = present
        else:
            await _replay_at_provider(aggregate, entry)
    if must_wait:
        raise WaitingForTax


async def stop_using(unit: UnitOfWork, method_id: str) -> None:
    """Remove a method that is being deleted from the subscriptions that still use it in the backup."""
    using = select(Subscription.id).filter_by(payment_method_id=method_id, canceled_at=None)
    for subscription_id in list(await unit.session.scalars(using)):
        async with lock_subscription(unit, subscription_id) as aggregate:
            aggregate.subscription.payment_method_id = None
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
        await unit.session.flush()


async def _current_id(unit: UnitOfWork, entry: JournalEntry) -> str | None:
    """Return the current id of the entry's subscription.

    When a checkout gets back a payment lost in the restore, it recreates its subscription. The new id has a
    later timestamp but the same fingerprint suffix.
    """
    own = select(Subscription.id).filter_by(merchant_id=entry.merchant_id)
    digits = cast(Subscription.id, Text).regexp_replace("-", "", flags="g")
    made_again = own.where(
        Subscription.id >= IdKind.SUBSCRIPTION.first_at(entry.created_at),
        digits.endswith(entry.object_id[-FINGERPRINT_DIGITS:]),
    )
    same = own.filter_by(id=entry.object_id)
    return await unit.session.scalar(same) or await unit.session.scalar(made_again.limit(1))


async def _catch_up(aggregate: SubscriptionAggregate, period_end: datetime) -> None:
    """Invoice the periods up to `period_end`, and attach the payments that reconciliation recovered.

    Otherwise a cancel would cut off time that was paid for. And a resume would shift the dates by which those
    payments are recognized, so that their periods would be charged again.
    """
    while True:
        track_usage(aggregate)
        await invoice_usage(aggregate)
        for invoice in aggregate.open_invoices:
            if not invoice.is_being_paid:
                await adopt_recovered(aggregate, invoice)
        if (
            aggregate.unpaid_invoices
            or not aggregate.is_period_over
            or aggregate.subscription.period_end >= period_end
        ):
            return
        await invoice_next_period(aggregate)


async def _apply(aggregate: SubscriptionAggregate, entry: JournalEntry) -> None:
    subscription, details = aggregate.subscription, entry.details
    match entry.action:
        case Instruction.SUBSCRIPTION_CANCEL:
            await end_subscription(
                aggregate, CancelReason(details["reason"]), datetime.fromisoformat(details["canceled_at"])
            )
            return
        case Instruction.SUBSCRIPTION_PAUSE if details["paused"]:
            subscription.paused_at = subscription.paused_at or aggregate.now
            return
        case Instruction.SUBSCRIPTION_PAUSE:
            subscriptions.end_pause(aggregate)
            return
        case Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END:
            await dunning.set_cancel_at_period_end(aggregate, cancels=details["cancel_at_period_end"])
        case Instruction.SUBSCRIPTION_TRIAL_END:
            if subscription.is_in_trial:
                move_trial_end(aggregate, datetime.fromisoformat(details["trial_end"]))
        case Instruction.SUBSCRIPTION_PRICING:
            # A discount holds its own terms. A tax rate that was created after the backup is lost.
            ids = details["tax_rate_ids"]
            if all([await aggregate.unit.session.get(TaxRate, each) for each in ids or ()]):
                subscription.tax_rate_ids = ids
            subscription.stored_discounts = details["discounts"]
        case Instruction.SUBSCRIPTION_INVOICE_CLOSE:
            for invoice in _unpaid_invoices_named(aggregate, details):
                await replay_closing(aggregate, invoice, entry)
        case Instruction.SUBSCRIPTION_INVOICE_CREDIT:
            for invoice in _unpaid_invoices_named(aggregate, details):
                await credit_again(aggregate, invoice, details["amount"])
        case Instruction.SUBSCRIPTION_MAX_RETRIES:
            subscription.max_retries = details["max_retries"]
        case Instruction.SUBSCRIPTION_METHOD:
            # The old method must not be charged. If the new one was lost, the next renewal goes to dunning.
            kept = select(PaymentMethod.id).filter_by(
                id=details["payment_method_id"], customer_id=subscription.customer_id, deleted_at=None
            )
            subscription.payment_method_id = await aggregate.unit.session.scalar(kept)
        case Instruction.SUBSCRIPTION_PRICE:
            await _change_price(aggregate, details)
        case _:
            raise NotImplementedError(entry.action)
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


def _unpaid_invoices_named(aggregate: SubscriptionAggregate, details: Json) -> list[Invoice]:
    named = (details["reason"], datetime.fromisoformat(details["invoice_start"]))
    return [each for each in aggregate.unpaid_invoices if (each.reason, each.period_start) == named]


async def replay_closing(aggregate: InvoiceAggregate, invoice: Invoice, entry: JournalEntry) -> None:
    outcome = InvoiceStatus(entry.details["outcome"])
    if invoice.is_waiting_for_tax and outcome is not InvoiceStatus.VOID:
        raise Conflict("wrong_status", "The invoice cannot be closed until its tax is calculated.")
    if invoice.status not in (InvoiceStatus.PAID, InvoiceStatus.VOID, outcome):
        await close_as(aggregate, invoice, outcome)


async def _change_price(aggregate: SubscriptionAggregate, details: Json) -> None:
    """Recreate a prorated invoice under its fingerprint, so that it finds its recovered payment."""
    plan = Plan(**details["plan"])
    items = [await _without_lost_ids(aggregate, item) for item in plan.all_items]
    sold = {"price_id": items[0].price_id, "product_id": items[0].product_id}
    plan = plan.model_copy(update=sold | {"items": tuple(items) if plan.items else ()})
    if details["prorated_at"] and can_change_now(aggregate):
        await switch_plan(
            aggregate, plan, datetime.fromisoformat(details["prorated_at"]), details["fingerprint"]
        )
    else:
        schedule_plan(aggregate, plan)


async def _without_lost_ids(aggregate: SubscriptionAggregate, item: PlanItem) -> PlanItem:
    """A price that was created after the backup is lost, but its amount still applies."""
    session = aggregate.unit.session
    if item.price_id is None or await session.get(Price, item.price_id) is not None:
        return item
    is_known = await session.get(Product, item.product_id) is not None
    product_id = item.product_id if is_known else aggregate.subscription.product_id
    return item.model_copy(update={"price_id": None, "product_id": product_id})


async def _replay_at_provider(aggregate: SubscriptionAggregate, entry: JournalEntry) -> None:
    """Replay on a provider-billed subscription. If the provider was already told, nothing is resent."""
    if entry.action is Instruction.SUBSCRIPTION_CANCEL:
        await provider_billing(aggregate.unit).cancel(aggregate, at_period_end=False)
    elif entry.action is Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END:
        cancels = entry.details["cancel_at_period_end"]
        if entry.details.get("by_provider"):
            await _withdraw_request(aggregate)
        elif cancels:
            await provider_billing(aggregate.unit).change(aggregate, {"cancel_at_period_end": True})
        else:
            # Do not resend: the buyer may since have canceled at the provider, and this would undo that.
            await _withdraw_request(aggregate)
            make_due(aggregate, await sync_state_of(aggregate))
        aggregate.subscription.cancel_at_period_end = cancels


async def _withdraw_request(aggregate: SubscriptionAggregate) -> None:
    """Stop sending an earlier `cancel_at_period_end`, so that the next sync takes the provider's value."""
    if not aggregate.subscription.cancel_requested_at:
        (await sync_state_of(aggregate)).asked_at = None
