"""Refuses, while the caller can see the error, anything that would make every renewal fail."""

import math

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.tables import Subscription
from paykeel.customers import customers
from paykeel.customers.payment_methods import get_method, lock_method, require_usable
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import MethodType, TransactionType
from paykeel.merchants.accounts import require_active
from paykeel.merchants.capabilities import (
    method_support,
    require_buyer,
    require_method,
    require_operation,
    require_recurring,
    require_terms,
)
from paykeel.merchants.livemode import require_same_mode
from paykeel.merchants.tables import ConnectorAccount, connector_of


async def use_method(aggregate: SubscriptionAggregate, method_id: str) -> None:
    unit, subscription, field = aggregate.unit, aggregate.subscription, "payment_method_id"
    method = await get_method(unit, method_id, field=field)
    require_usable(await lock_method(unit, method.id), field=field, at=aggregate.now)
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    require_test_account(await unit.get(Customer, subscription.customer_id), account)
    require_same_mode(subscription.livemode, account, Subscription.noun, field=field)
    subscription.payment_method_id = method.id
    await require_chargeable(aggregate, subscription.plan)


async def require_chargeable(aggregate: SubscriptionAggregate, plan: Plan) -> None:
    """A subscription needs no method while it is in its trial, or its next period is free."""
    unit, subscription = aggregate.unit, aggregate.subscription
    await require_meters_not_in_use(
        unit, plan, subscription.customer_id, subscription.livemode, subscription.id
    )
    if subscription.payment_method_id is None:
        is_free = not (plan.amount or plan.metered_prices) or any(
            each.is_total for each in subscription.discounts
        )
        if not (aggregate.is_billed_by_paykeel and (is_free or subscription.is_in_trial)):
            message = "Only a trial or a free plan that Paykeel bills needs no payment method."
            raise InvalidInput("missing_field", message, field="payment_method_id")
        return
    method = await get_method(unit, subscription.payment_method_id)
    customer = await unit.get(Customer, subscription.customer_id)
    terms = PaymentOptions(**subscription.terms)
    await require_billable(unit, customer, method, plan.amount, plan.currency, terms)


async def require_meters_not_in_use(
    unit: UnitOfWork, plan: Plan, customer_id: str, livemode: bool, own_id: str | None = None
) -> None:
    """Usage belongs to the customer, so two subscriptions with one meter would each bill it."""
    if other_id := await subscription_with_same_meter(unit, plan, customer_id, livemode, own_id):
        message = f"The subscription {other_id} already bills this customer for that meter."
        raise Conflict("meter_in_use", message, field="items")


async def subscription_with_same_meter(
    unit: UnitOfWork, plan: Plan, customer_id: str, livemode: bool, own_id: str | None = None
) -> str | None:
    if not plan.metered_prices:
        return None
    await unit.get(Customer, customer_id, lock=True)
    active = select(Subscription).filter_by(customer_id=customer_id, livemode=livemode, canceled_at=None)
    for other in await unit.all(active):
        plans = [other.plan, *(Plan(**each) for each in (other.next_plan, other.pending_plan) if each)]
        if other.id != own_id and any(plan.metered_prices.keys() & each.metered_prices for each in plans):
            return other.id
    return None


async def require_billable(
    unit: UnitOfWork,
    customer: Customer,
    method: PaymentMethod,
    amount: int,
    currency: str,
    terms: PaymentOptions,
) -> None:
    if method.customer_id != customer.id:
        raise Conflict("wrong_customer", "The method belongs to another customer.", field="payment_method_id")
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    require_renewable(account, customer, method.type, amount, currency, terms)


def require_renewable(
    account: ConnectorAccount,
    customer: Customer,
    kind: MethodType,
    amount: int,
    currency: str,
    terms: PaymentOptions,
) -> None:
    require_active(account)
    require_test_account(customer, account)
    connector = connector_of(account)
    support = require_method(connector, kind, currency)
    require_recurring(connector, kind, "payment_method_id")
    # What is under the provider's minimum or step is carried to the next invoice, so it is no obstacle.
    step, least = connector.amount_step(currency), connector.smallest_renewal(kind, currency) or 1
    connector.check_amount(math.ceil(max(amount, least) / step) * step, currency)
    require_operation(connector, kind, TransactionType.CHARGE)
    require_terms(connector, support, terms, has_token=True)
    require_buyer(connector, support.buyer_needs, customers.as_buyer(customer), None)


async def require_details_for_renewals(unit: UnitOfWork, customer: Customer) -> None:
    """Reject a customer who lacks a detail that the provider needs, since renewals would then fail."""
    in_use = select(PaymentMethod).join(Subscription, Subscription.payment_method_id == PaymentMethod.id)
    in_use = in_use.where(Subscription.customer_id == customer.id, Subscription.canceled_at.is_(None))
    for method in await unit.all(in_use):
        account = await unit.get(ConnectorAccount, method.connector_account_id)
        connector = connector_of(account)
        needs = method_support(connector, method.type).buyer_needs
        require_buyer(connector, needs - {"ip"}, customers.as_buyer(customer), None)


def require_test_account(customer: Customer, account: ConnectorAccount) -> None:
    if customer.test_clock_id and account.livemode:
        message = "A customer with a test clock can subscribe only on a test account."
        raise InvalidInput("test_clock_in_production", message, field="payment_method_id")
