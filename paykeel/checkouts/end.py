"""Ends a checkout as paid, expired or canceled. The caller holds the checkout's lock."""

from sqlalchemy import func, select

from paykeel.billing import catalog, entitlements, sold
from paykeel.billing.pricing import coupons
from paykeel.billing.renewable import require_meters_not_in_use, subscription_with_same_meter
from paykeel.billing.tables import Price
from paykeel.checkouts import views
from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db import set_aside
from paykeel.db.idempotency import fingerprint_of
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy, Plan
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.customers import MethodStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import FailureCode
from paykeel.events.publish import PendingEvent, publish
from paykeel.merchants.tables import Merchant
from paykeel.payments.tables import Payment
from paykeel.payments.unfulfilled import unfulfilled_payment
from paykeel.runtime.clock import now

EXPIRY_BATCH = 100
# The job that reattaches payments lost in a restore to their checkouts.
RESTORE_ADOPTION = "restore_adoption"


async def mark_checkout_paid(unit: UnitOfWork, checkout: Checkout, payment: Payment) -> None:
    checkout.payment_id = payment.id
    order = checkout.order
    if checkout.customer_id and (order.interval or order.is_adjusted or order.tax_quote):
        # The customer is locked before any invoice is numbered, as it is everywhere else.
        customer = await unit.get(Customer, checkout.customer_id, lock=True)
        is_first_period = bool(order.interval and not order.trial_days)
        if order.interval:
            await _subscribe(unit, checkout, payment.payment_method_id, payment if is_first_period else None)
        if not is_first_period:
            await sold.add_paid_invoice(unit, customer, order, payment)
    await end_checkout(unit, checkout, CheckoutState.PAID)


async def complete_without_payment(unit: UnitOfWork, checkout: Checkout, customer: Customer) -> None:
    """End a checkout that is free, or whose trial needs no payment method."""
    if checkout.order.interval:
        await _subscribe(unit, checkout, None, None)
    await _grant_free_items(unit, checkout, customer)
    await end_checkout(unit, checkout, CheckoutState.PAID)


async def _grant_free_items(unit: UnitOfWork, checkout: Checkout, customer: Customer) -> None:
    if items := checkout.order.items:
        zone = (await unit.get(Merchant, checkout.merchant_id)).time_zone
        await entitlements.grant_free(unit, customer, items, zone, livemode=checkout.livemode)


async def plan_of(unit: UnitOfWork, checkout: Checkout) -> Plan:
    return checkout.order.plan or catalog.plan_of(await unit.get(Price, checkout.price_id or ""))


async def mark_paid_by_provider(unit: UnitOfWork, checkout: Checkout, payment_id: str | None) -> None:
    checkout.payment_id = payment_id
    await end_checkout(unit, checkout, CheckoutState.PAID)


def reopen_after_provider_declined(checkout: Checkout, code: FailureCode) -> None:
    checkout.subscription_id, checkout.failure_code = None, code


async def subscribe_with(unit: UnitOfWork, checkout: Checkout, method: PaymentMethod) -> None:
    """Start the subscription of a checkout that makes no payment of its own. If the provider bills it, the
    checkout stays open until the provider answers: see `provider_billing.checkouts`."""
    checkout.payment_method_id = method.id
    plan = await plan_of(unit, checkout)
    if await subscription_with_same_meter(unit, plan, method.customer_id, checkout.livemode):
        # Another checkout subscribed the buyer while this one's method was being saved.
        await end_checkout(unit, checkout, CheckoutState.CANCELED)
        return
    await _subscribe(unit, checkout, method.id, None)
    if checkout.order.billed_by is BilledBy.PAYKEEL:
        await _grant_free_items(unit, checkout, await unit.get(Customer, method.customer_id))
        await end_checkout(unit, checkout, CheckoutState.PAID)


async def expire_checkouts(unit: UnitOfWork) -> int:
    """Expire a batch of checkouts, and return its size. A checkout with an open payment, such as an unpaid
    boleto, stays open until that payment ends."""
    paying = select(Payment).where(Payment.checkout_id == Checkout.id, Payment.finalized_at.is_(None))
    saving = select(PaymentMethod).filter_by(id=Checkout.payment_method_id, status=MethodStatus.PENDING)
    over = select(Checkout).filter_by(status=CheckoutState.OPEN).where(Checkout.expires_at <= now())
    over = over.where(
        ~paying.exists(), ~saving.exists(), Checkout.subscription_id.is_(None), ~func.is_restoring()
    )
    over = over.where(~unfulfilled_payment(Payment.checkout_id == Checkout.id))
    # The checkout may have been paid by a payment that was lost in a restore.
    over = over.where(~set_aside.is_listed(RESTORE_ADOPTION, Checkout))
    batch = await set_aside.sweep(
        unit,
        "checkout_expiry",
        over,
        lambda each: end_checkout(unit, each, CheckoutState.EXPIRED),
        limit=EXPIRY_BATCH,
    )
    return len(batch.ids)


async def end_checkout(unit: UnitOfWork, checkout: Checkout, status: CheckoutState) -> None:
    checkout.status, checkout.ended_at = status, now()
    checkout.last_event_sequence += 1
    if status is not CheckoutState.PAID and checkout.customer_id and checkout.order.discounts:
        await coupons.release_redemptions(unit, checkout.customer_id, checkout.id)
    if status is CheckoutState.CANCELED:
        journal(unit, Instruction.CHECKOUT_CANCEL, checkout)
    await unit.session.flush()
    event, data = EventType(f"checkout.{status}"), await views.Checkout.of(unit, checkout)
    await publish(
        unit, checkout.merchant_id, [PendingEvent(event, checkout.id, checkout.last_event_sequence, data)]
    )


async def _subscribe(
    unit: UnitOfWork, checkout: Checkout, method_id: str | None, payment: Payment | None
) -> None:
    order, customer = checkout.order, await unit.get(Customer, checkout.customer_id or "")
    fingerprint = checkout.id[-FINGERPRINT_DIGITS:]
    if order.billed_by is BilledBy.PROVIDER:
        # Each attempt creates its own subscription at the provider, which is looked up by this fingerprint.
        fingerprint = fingerprint_of(f"{fingerprint}/subscription/{checkout.tries}")
    plan = await plan_of(unit, checkout)
    # If two checkouts of one meter are both paid, this sends the second payment to review.
    await require_meters_not_in_use(unit, plan, customer.id, checkout.livemode)
    subscription = await sold.start_subscription(
        unit,
        fingerprint=fingerprint,
        customer=customer,
        livemode=checkout.livemode,
        plan=plan,
        order=order,
        method_id=method_id,
        first_payment=payment,
        metadata=checkout.merchant_metadata,
    )
    checkout.subscription_id = subscription.id
