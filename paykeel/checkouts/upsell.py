"""One-click upsell: a second checkout, created once per price and paid with the first checkout's card."""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import select

from paykeel.checkouts import views
from paykeel.checkouts.buyers import customer_of
from paykeel.checkouts.create import CheckoutOptions, create_checkout, set_order, upsell_order
from paykeel.checkouts.pay import CheckoutAttempt, pay_checkout
from paykeel.checkouts.pricing import price_order
from paykeel.checkouts.tables import Checkout
from paykeel.db.idempotency import fingerprint_of
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import CheckoutState, Order
from paykeel.domain.errors import Conflict
from paykeel.domain.payments import MethodType, PaymentStatus
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.payments.route import PaymentMethodInput
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import now

# The offer is short-lived, because later the link may be in someone else's hands.
_OFFER_LIFETIME = timedelta(hours=1)


async def create_upsell(unit: UnitOfWork, checkout_id: str, price_id: str) -> Checkout:
    paid = await unit.get(Checkout, checkout_id, lock=True)
    order, currency = await order_after(unit, paid, price_id)
    if earlier := await upsell_of(unit, paid, price_id):
        return earlier
    method_input = await one_click_method(unit, paid)
    if method_input is None:
        message = "An upsell needs a checkout paid within the hour, by a method that can be charged again."
        raise Conflict("upsell_unavailable", message, field="status")
    options = CheckoutOptions(
        split=tuple(share for share in paid.order.split if share.type == "percentage"),
        methods=paid.order.methods,
        return_url=unit.keys.decrypt(paid.sealed_return_url) if paid.sealed_return_url else None,
        locale=paid.locale,
        metadata=paid.merchant_metadata,
    )
    unit.fingerprint = fingerprint_of(f"{paid.id}/upsell/{price_id}")
    checkout = await create_checkout(unit, order, currency, options, paid.livemode)
    if checkout.order.automatic_tax:
        message = "Automatic tax cannot apply to an upsell. Create another checkout for this customer."
        raise Conflict("upsell_unavailable", message, field="price_id")
    checkout.upsell_of, checkout.customer_id = paid.id, paid.customer_id
    await set_order(unit, checkout, checkout.order)
    # After 3-D Secure a provider can append secrets to the return URL, so never use the merchant's.
    attempt = CheckoutAttempt(replace(method_input, return_url=views.url_of(unit, checkout)))
    await pay_checkout(unit, checkout, attempt)
    return checkout


async def order_after(unit: UnitOfWork, paid: Checkout, price_id: str) -> tuple[Order, str]:
    """Return an upsell's order, taxed as the paid checkout was, and its currency."""
    order, currency = await upsell_order(unit, price_id, field="price_id")
    order = order.model_copy(update={"tax_rate_ids": paid.order.tax_rate_ids})
    return await price_order(unit, order, await customer_of(unit, paid)), currency


async def upsell_of(unit: UnitOfWork, paid: Checkout, price_id: str) -> Checkout | None:
    return await unit.session.scalar(select(Checkout).filter_by(upsell_of=paid.id, price_id=price_id))


async def one_click_method(unit: UnitOfWork, paid: Checkout) -> PaymentMethodInput | None:
    if paid.status is not CheckoutState.PAID or (paid.ended_at or now()) + _OFFER_LIFETIME < now():
        return None
    if paid.payment_method_id or paid.payment_id is None:
        return PaymentMethodInput(payment_method_id=paid.payment_method_id)
    payment = await unit.get(Payment, paid.payment_id)
    ip = unit.keys.decrypt(payment.sealed_buyer_ip) if payment.sealed_buyer_ip else None
    if payment.payment_method_id:
        return PaymentMethodInput(payment_method_id=payment.payment_method_id, buyer_ip=ip)
    connector = connector_of(await unit.get(ConnectorAccount, payment.connector_account_id))
    was_card = payment.method_type is MethodType.CARD and payment.status is PaymentStatus.SUCCEEDED
    can_charge_again = was_card and connector.capabilities.upsell
    return PaymentMethodInput(upsell_of=payment.id, buyer_ip=ip) if can_charge_again else None
