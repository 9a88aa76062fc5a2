"""Turns a guest into a full customer, or merges the guest into an existing customer."""

from sqlalchemy import select, update

from paykeel.billing import entitlements
from paykeel.billing.balance import transfer_balance
from paykeel.billing.subscriptions import transfer_subscriptions
from paykeel.billing.tables import (
    CouponRedemption,
    CreditGrant,
    CreditNote,
    Entitlement,
    Invoice,
    Subscription,
)
from paykeel.checkouts.tables import Checkout
from paykeel.customers import customers
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.billing import EntitlementStatus
from paykeel.domain.errors import Conflict
from paykeel.payments.tables import Payment, Transaction
from paykeel.runtime.clock import now
from paykeel.usage.tables import UsageHour


async def link_guest(unit: UnitOfWork, guest_id: str, customer_id: str | None) -> Customer:
    guest = await customers.get_customer(unit, guest_id)
    # Lock in the standard order, to avoid deadlocks.
    for entity in (Payment, Checkout, Subscription, Invoice):
        own = select(entity.id).where(entity.customer_id == guest.id).order_by(entity.id)
        await unit.session.execute(own.with_for_update(key_share=True))
    guest = await customers.get_customer(unit, guest_id, lock=True)
    if not guest.is_guest:
        raise Conflict("wrong_status", "This customer is not a guest.")
    if customer_id in (None, guest.id):
        guest.is_guest = False
        await customers.update_customer(unit, guest, guest.email)
        return guest
    customer = await customers.get_customer(unit, customer_id or "", lock=True, field="customer_id")
    if customer.is_guest or customer.test_clock_id:
        message = "A guest cannot join a guest, or a test clock's customer."
        raise Conflict("wrong_customer", message, field="customer_id")
    metered = select(Subscription.id).filter_by(customer_id=guest.id, has_usage=True)
    if await unit.session.scalar(
        select(metered.exists() | select(UsageHour.hour).filter_by(customer_id=guest.id).exists())
    ):
        message = "This guest has usage, which cannot move. Link it without a customer_id instead."
        raise Conflict("has_usage", message, field="customer_id")
    # The provider may need the guest's details for renewals.
    customers.fill_in(customer, {name: getattr(guest, name) for name in Customer.personal})
    await _move_records(unit, guest, customer)
    guest.linked_to, guest.deleted_at = customer.id, now()
    unit.audit("customer.linked", unit.merchant_id, guest.id, customer_id=customer.id)
    return customer


async def _move_records(unit: UnitOfWork, guest: Customer, customer: Customer) -> None:
    await transfer_balance(unit, guest.id, customer.id)
    await transfer_subscriptions(unit, guest.id, customer.id)
    held = select(Entitlement).filter_by(customer_id=guest.id, status=EntitlementStatus.ACTIVE)
    for entitlement in await unit.all(held.with_for_update(key_share=True)):
        await entitlements.transfer(unit, entitlement, customer.id)
    for method in await unit.all(select(PaymentMethod).filter_by(customer_id=guest.id)):
        method.customer_id, method.is_default = customer.id, False
    await unit.session.flush()
    for entity in (
        Payment,
        Transaction,
        Dispute,
        Invoice,
        CreditNote,
        CreditGrant,
        CouponRedemption,
        Checkout,
    ):
        await unit.session.execute(
            update(entity).where(entity.customer_id == guest.id).values(customer_id=customer.id)
        )
