"""The merchant's rules on repeat subscriptions, repeat trials and prices that were taken off sale.

Buyers are compared by e-mail address, because every checkout on the hosted page makes a new guest.
"""

from sqlalchemy import ColumnElement, Select, select

from paykeel.billing import catalog
from paykeel.billing.renewable import require_meters_not_in_use
from paykeel.billing.tables import Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan
from paykeel.domain.checkouts import CheckoutSettings, CheckoutState
from paykeel.domain.customers import MethodStatus
from paykeel.domain.errors import Conflict
from paykeel.domain.payments import PaymentStatus
from paykeel.payments.tables import Payment


async def require_allowed(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, settings: CheckoutSettings
) -> None:
    if not settings.allow_retired_price:
        for line in checkout.order.lines:
            if line.price_id:
                await catalog.price_on_sale(unit, line.price_id)
    await require_not_subscribed(unit, checkout, customer, settings)
    if plan := checkout.order.plan:
        await require_meters_not_in_use(unit, plan, customer.id, checkout.livemode)
    if await is_repeat_trial(unit, checkout, customer, settings):
        message = "The buyer has had this product's trial. Create a checkout with a trial_days of 0."
        raise Conflict("trial_already_used", message, field="trial_days")


async def require_not_subscribed(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, settings: CheckoutSettings
) -> None:
    plan = checkout.order.plan
    if settings.allow_repeat_subscription or plan is None:
        return
    await unit.lock_name(f"subscribers/{customer.merchant_id}/{customer.email_key}")
    # Attempts are read first. One that succeeds between the two reads is then found as a subscription.
    paying = select(Payment.id).filter_by(id=Checkout.payment_id)
    paying = paying.where(
        Payment.status.not_in([PaymentStatus.FAILED, PaymentStatus.CANCELED, PaymentStatus.REQUIRES_ACTION])
    )
    saving = select(PaymentMethod.id).filter_by(id=Checkout.payment_method_id, status=MethodStatus.PENDING)
    others = select(Checkout).filter_by(status=CheckoutState.OPEN, livemode=checkout.livemode)
    others = others.where(Checkout.id != checkout.id, Checkout.customer_id.in_(_same_buyer(customer)))
    for other in await unit.all(others.where(paying.exists() | saving.exists())):
        if (theirs := other.order.plan) and _share_a_product(plan, theirs):
            message = f"The buyer is paying for this product in the checkout {other.id}."
            raise Conflict("already_subscribed", message, field="customer_id")
    if held := await _subscription_to(unit, checkout, customer, Subscription.canceled_at.is_(None)):
        message = f"The buyer already has this product, in the subscription {held.id}."
        raise Conflict("already_subscribed", message, field="customer_id")


async def is_repeat_trial(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, settings: CheckoutSettings
) -> bool:
    if settings.allow_repeat_trial or not checkout.order.trial_days:
        return False
    # A provider-billed subscription that its provider refused never began its trial.
    had_trial = Subscription.trial_end.is_not(None) & Subscription.failure_code.is_(None)
    return await _subscription_to(unit, checkout, customer, had_trial) is not None


async def _subscription_to(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, condition: ColumnElement[bool]
) -> Subscription | None:
    plan, theirs = checkout.order.plan, select(Subscription).filter_by(livemode=checkout.livemode)
    found = await unit.all(theirs.where(Subscription.customer_id.in_(_same_buyer(customer)), condition))
    return next((each for each in found if plan and _share_a_product(plan, each.plan)), None)


def _same_buyer(customer: Customer) -> Select[str]:
    return select(Customer.id).filter_by(merchant_id=customer.merchant_id, email_key=customer.email_key)


def _share_a_product(one: Plan, other: Plan) -> bool:
    return bool({item.product_id for item in one.all_items} & {item.product_id for item in other.all_items})
