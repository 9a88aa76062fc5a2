"""Pays a checkout. Each attempt is an ordinary payment, and only one is open at a time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from paykeel.billing import renewable
from paykeel.billing.customer_time import time_on
from paykeel.billing.pricing import coupons
from paykeel.billing.provider_port import not_supported, require_subscription_provider
from paykeel.checkouts import buyers, card_limits, rules
from paykeel.checkouts.abandon import ProviderChecks, new_attempt
from paykeel.checkouts.create import settings_of
from paykeel.checkouts.end import complete_without_payment, end_checkout, plan_of, subscribe_with
from paykeel.checkouts.offers import require_billing_account
from paykeel.checkouts.restore import MOST_TRIES, adopt_payments, fingerprint_of_attempt
from paykeel.checkouts.tables import Checkout
from paykeel.customers import customers
from paykeel.customers.payment_methods import get_method, require_usable, time_for
from paykeel.customers.save_method import create_method
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.restore_mode import in_restore_mode, refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import MethodType
from paykeel.domain.routing import Route
from paykeel.merchants.capabilities import require_recurring
from paykeel.merchants.livemode import require_same_mode
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.payments.create import create_payment
from paykeel.payments.route import PaymentMethodInput
from paykeel.runtime.clock import now


@dataclass(frozen=True, repr=False)
class CheckoutAttempt:
    method_input: PaymentMethodInput
    save_method: bool = False
    # From the hosted page: what the buyer typed, and the account whose card form it showed.
    typed: Mapping[str, Any] | None = None
    route: Route | None = None


async def cancel_checkout(unit: UnitOfWork, checkout_id: str, checks: ProviderChecks) -> Checkout:
    async with new_attempt(unit, checkout_id, checks) as checkout:
        await end_checkout(unit, checkout, CheckoutState.CANCELED)
    return checkout


async def pay_checkout(unit: UnitOfWork, checkout: Checkout, attempt: CheckoutAttempt) -> None:
    """Start an attempt. The checkout must be new, or locked by `new_attempt`."""
    refuse_if_restoring(await in_restore_mode(unit))
    if checkout.expires_at <= now() or checkout.tries >= MOST_TRIES:
        message = "The checkout is out of time or attempts. Create a new one."
        raise Conflict("checkout_expired", message, field="status")
    if checkout.order.awaiting_tax:
        raise RuntimeError(f"The tax of {checkout.id} has not been calculated.")
    if attempt.typed is not None:
        await buyers.apply_typed_details(unit, checkout, attempt.typed)
    await unit.session.flush()
    if checkout.customer_id is None:
        message = "To be paid, a checkout needs a buyer or a customer_id."
        raise InvalidInput("missing_field", message, field="buyer")
    customer = await customers.get_customer(unit, checkout.customer_id, lock=True)
    merchant = await unit.get(Merchant, checkout.merchant_id)
    if await adopt_payments(unit, checkout):
        return
    await rules.require_allowed(unit, checkout, customer, settings_of(merchant))
    if checkout.tries == 0:
        moment, ids = (
            await time_on(unit, customer.test_clock_id),
            [each.coupon_id for each in checkout.order.discounts],
        )
        await coupons.redeem(unit, ids, checkout, moment)
    has_method = attempt.method_input.method or attempt.method_input.payment_method_id
    if not checkout.order.needs_method and not (has_method and checkout.order.interval):
        checkout.tries += 1
        await complete_without_payment(unit, checkout, customer)
        return
    kind = await _method_type(unit, checkout, attempt.method_input)
    if checkout.order.methods and kind not in checkout.order.methods and not checkout.upsell_of:
        message = "The checkout does not offer this method."
        raise InvalidInput("not_supported", message, field="payment_method.type")
    if kind is MethodType.CARD and not (checkout.upsell_of and checkout.tries == 0):
        await card_limits.count_attempt(
            unit, checkout, customer, attempt.method_input.buyer_ip, settings_of(merchant)
        )
    checkout.tries += 1
    if checkout.order.only_saves_method:
        await _save_method(unit, checkout, customer, attempt)
    else:
        await _charge(unit, checkout, customer, attempt)


async def _charge(unit: UnitOfWork, checkout: Checkout, customer: Customer, attempt: CheckoutAttempt) -> None:
    order, method_input = checkout.order, attempt.method_input
    count = method_input.installments or (method_input.method.installments if method_input.method else 1)
    totals = {1: checkout.amount} | {quote.installments: quote.total for quote in order.quotes}
    if count not in totals:
        message = "The checkout has no quote for this many: see its `installments`."
        raise InvalidInput("not_supported", message, field="payment_method.installments")
    must_save = bool(order.interval and method_input.method)
    return_url = method_input.return_url or (
        checkout.sealed_return_url and unit.keys.decrypt(checkout.sealed_return_url)
    )
    payment = await create_payment(
        unit,
        amount=totals[count],
        currency=checkout.currency,
        method_input=replace(method_input, return_url=return_url or None),
        confirm=True,
        terms=PaymentOptions(
            items=order.items, split=order.split, save_method=attempt.save_method or must_save
        ),
        customer_id=customer.id,
        connector_account_id=attempt.route.account_id if attempt.route else checkout.connector_account_id,
        routing_reason=attempt.route.reason if attempt.route else None,
        metadata=checkout.merchant_metadata,
        fingerprint=fingerprint_of_attempt(checkout.id, checkout.tries - 1),
        livemode=checkout.livemode,
    )
    if order.interval:
        account = await unit.get(ConnectorAccount, payment.connector_account_id)
        renewable.require_test_account(customer, account)
        require_recurring(connector_of(account), payment.method_type, "save_payment_method")
    payment.assign_to_checkout(checkout.id, customer.id)
    checkout.payment_id = unit.awaited = payment.id


async def _save_method(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, attempt: CheckoutAttempt
) -> None:
    new = attempt.method_input.method
    if new is None:
        method = await get_method(
            unit, attempt.method_input.payment_method_id or "", field="payment_method_id"
        )
    elif new.token is None:
        message = "This checkout saves the method first, and so needs a token."
        raise InvalidInput("missing_field", message, field="payment_method.token")
    else:
        method = await create_method(
            unit,
            customer_id=customer.id,
            type=new.type,
            token=new.token,
            connector_account_id=attempt.route.account_id if attempt.route else checkout.connector_account_id,
            account_type=new.account_type,
            pre_note=False,
            amount=checkout.order.renewal_amount,
            currency=checkout.currency,
            check_account=partial(require_billing_account, checkout.order, new.type),
        )
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    require_same_mode(checkout.livemode, account, Checkout.noun, field="payment_method_id")
    await renewable.require_billable(
        unit, customer, method, checkout.amount, checkout.currency, PaymentOptions(split=checkout.order.split)
    )
    if checkout.order.billed_by is BilledBy.PROVIDER:
        await _require_provider_billing(unit, checkout, customer, method, account)
    checkout.failure_code = None
    if new:
        checkout.payment_method_id = unit.awaited = method.id
    else:
        require_usable(method, field="payment_method_id", at=await time_for(unit, method))
        await subscribe_with(unit, checkout, method)


async def _require_provider_billing(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, method: PaymentMethod, account: ConnectorAccount
) -> None:
    """Reject now, while the caller can see the error, what would fail after the method is saved."""
    require_billing_account(checkout.order, method.type, account)
    if customer.test_clock_id:
        raise not_supported("put a test clock on", "customer_id")
    plan = await plan_of(unit, checkout)
    require_subscription_provider(account, has_split=bool(checkout.order.split)).check_plan(plan)


async def _method_type(unit: UnitOfWork, checkout: Checkout, method_input: PaymentMethodInput) -> MethodType:
    if method_input.payment_method_id:
        field = "payment_method_id"
        saved = await get_method(unit, method_input.payment_method_id, field=field)
        return saved.type
    return method_input.method.type if method_input.method else MethodType.CARD
