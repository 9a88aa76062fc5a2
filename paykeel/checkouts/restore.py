"""After a restore, reattaches the payments that reconciliation recovered to their checkouts."""

from functools import partial

from sqlalchemy import select

from paykeel.billing import entitlements
from paykeel.checkouts.end import RESTORE_ADOPTION, mark_checkout_paid
from paykeel.checkouts.tables import Checkout
from paykeel.db import idempotency, set_aside
from paykeel.db.tables import RecoveredRequest
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.payment_options import PaymentOptions
from paykeel.merchants.tables import Merchant
from paykeel.payments.restore import recovered_payment
from paykeel.payments.tables import Payment

MOST_TRIES = 30


def fingerprint_of_attempt(checkout_id: str, number: int) -> str:
    return idempotency.fingerprint_of(f"{checkout_id[-FINGERPRINT_DIGITS:]}/checkout/{number}")


async def adopt_all_payments(unit: UnitOfWork) -> None:
    recovered = set(await unit.session.scalars(select(RecoveredRequest.fingerprint)))
    still_open = select(Checkout.id, Checkout.tries).filter_by(status=CheckoutState.OPEN)
    ids = [
        checkout_id
        for checkout_id, tries in ((await unit.session.execute(still_open)).all() if recovered else ())
        if any(
            fingerprint_of_attempt(checkout_id, number) in recovered for number in range(tries, MOST_TRIES)
        )
    ]
    await set_aside.handle_each(unit, RESTORE_ADOPTION, Checkout, ids, partial(_lock_and_adopt, unit))


async def retry_adoptions(unit: UnitOfWork) -> None:
    """Retry failed adoptions. Until one succeeds, its checkout neither expires nor takes a payment."""
    job, still_open = RESTORE_ADOPTION, select(Checkout).filter_by(status=CheckoutState.OPEN)
    listed = [set_aside.is_listed(job, Checkout)]
    await set_aside.sweep(unit, job, still_open, partial(_lock_and_adopt, unit), limit=None, within=listed)


async def _lock_and_adopt(unit: UnitOfWork, checkout: Checkout) -> None:
    await adopt_payments(unit, await unit.get(Checkout, checkout.id, lock=True))


async def adopt_payments(unit: UnitOfWork, checkout: Checkout) -> bool:
    """Attach the checkout's recovered payments. Return whether one has paid it, or still may."""
    numbers = {fingerprint_of_attempt(checkout.id, each): each for each in range(checkout.tries, MOST_TRIES)}
    found = await unit.session.scalars(
        select(RecoveredRequest.fingerprint).where(RecoveredRequest.fingerprint.in_(numbers))
    )
    for fingerprint in sorted(found, key=lambda each: numbers[each]):
        payment = await recovered_payment(unit, fingerprint)
        if payment is None or payment.checkout_id or payment.livemode != checkout.livemode:
            continue
        is_paid, checkout.tries = payment.net_amount >= payment.amount, numbers[fingerprint] + 1
        if not (is_paid or payment.status.is_final) and await _has_open_payment(unit, checkout):
            continue
        # A guest created after the backup is lost, so there may be no customer to grant the items to.
        terms = PaymentOptions(items=checkout.order.items if checkout.customer_id else ())
        payment.assign_to_checkout(checkout.id, checkout.customer_id)
        payment.restore_details(terms, checkout.merchant_metadata)
        if is_paid:
            await mark_checkout_paid(unit, checkout, payment)
        if is_paid and terms.items:
            merchant = await unit.get(Merchant, checkout.merchant_id)
            await entitlements.sync_payment(unit, payment, merchant.time_zone, is_paid=True)
        if is_paid or not payment.status.is_final:
            checkout.payment_id = payment.id
            return True
    return False


async def _has_open_payment(unit: UnitOfWork, checkout: Checkout) -> bool:
    still_open = select(Payment.id).filter_by(checkout_id=checkout.id, finalized_at=None)
    return await unit.session.scalar(still_open) is not None
