"""Applies a payment, or a newly saved method, to the checkout that is waiting for it."""

from sqlalchemy import select

from paykeel.billing import entitlements
from paykeel.checkouts.end import mark_checkout_paid, subscribe_with
from paykeel.checkouts.tables import Checkout
from paykeel.customers.save_method import SavedMethodListener
from paykeel.customers.tables import PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.outcomes import LineItem
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import Debt


class CheckoutPayable(Debt):
    table, column, needs_net_amount = Checkout, "checkout_id", True

    async def lock(self, aggregate: LockedPayment) -> bool:
        unit, checkout_id = aggregate.unit, aggregate.payment.checkout_id or ""
        async with unit.locking(checkout_id):
            await unit.session.execute(
                select(Checkout.id).filter_by(id=checkout_id).with_for_update(key_share=True)
            )
        return True

    async def on_payment_changed(self, aggregate: LockedPayment, *, pays: bool) -> None:
        unit, payment, zone = aggregate.unit, aggregate.payment, aggregate.merchant.time_zone
        checkout = await unit.get(Checkout, payment.checkout_id or "", lock=pays)
        if pays:
            await mark_checkout_paid(unit, checkout, payment)
        is_paid_by_this = checkout.status is CheckoutState.PAID and checkout.payment_id == payment.id
        if is_paid_by_this and aggregate.terms.items:
            await entitlements.sync_payment(unit, payment, zone, is_paid=payment.net_amount > 0)

    async def line_items(self, aggregate: LockedPayment) -> tuple[LineItem, ...]:
        checkout = await aggregate.unit.get(Checkout, aggregate.payment.checkout_id or "")
        order = checkout.order
        if order.is_adjusted or order.trial_days or any(each.subtotal is not None for each in order.lines):
            return tuple(
                LineItem(each.description, each.total, 1, each.price_id)
                for each in order.priced
                if each.total
            )
        return tuple(
            LineItem(each.name, each.amount, each.quantity, each.price_id)
            for each in order.lines
            if each.amount
        )


class CheckoutMethodListener(SavedMethodListener):
    async def on_method_saved(self, unit: UnitOfWork, method: PaymentMethod) -> None:
        waiting = select(Checkout).filter_by(payment_method_id=method.id, status=CheckoutState.OPEN)
        if checkout := await unit.session.scalar(waiting.with_for_update(key_share=True)):
            await subscribe_with(unit, checkout, method)
