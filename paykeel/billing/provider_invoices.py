"""Derives a provider-billed subscription's state from its invoices, whatever order they arrived in."""

from sqlalchemy import select

from paykeel.billing.tables import Invoice, Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceStatus
from paykeel.payments.tables import Payment


async def derive_from_invoices(unit: UnitOfWork, subscription: Subscription) -> None:
    await unit.session.flush()
    kept = Payment.amount_captured - Payment.amount_refunded - Payment.amount_reversed
    own = select(Invoice.id).filter_by(subscription_id=subscription.id)
    latest = own.order_by(Invoice.period_start.desc(), Invoice.provider_reference.desc()).limit(1)
    paid = latest.filter_by(status=InvoiceStatus.PAID, starts_a_period=True)
    paid = paid.outerjoin(Payment, Payment.id == Invoice.payment_id)
    is_kept = await unit.session.scalar(paid.with_only_columns(Payment.id.is_(None) | (kept > 0)))
    had_trial = bool(subscription.provider_reference and subscription.trial_end)
    subscription.is_paid_up = had_trial if is_kept is None else is_kept
    subscription.latest_invoice_id = await unit.session.scalar(latest)
