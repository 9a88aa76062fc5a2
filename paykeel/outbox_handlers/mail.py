"""E-mails buyers. The address and name are read at each attempt, and are not stored in events."""

import json
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import Any

from sqlalchemy import select

from paykeel.billing import views as billing_views
from paykeel.billing.documents.pdfs import pdf_of
from paykeel.billing.tables import CreditNote, Invoice, Price, Product, Subscription
from paykeel.checkouts import tables
from paykeel.checkouts.views import Checkout
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db import views
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy, CancelReason, InvoiceReason, InvoiceStatus
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.dunning import is_our_fault
from paykeel.domain.emails import Email, EmailRenderer
from paykeel.domain.events import EventType
from paykeel.domain.payments import FailureCode
from paykeel.domain.text import one_line
from paykeel.events.bodies import body_of
from paykeel.events.outbox.handler import HandlerResult, Job, OutboxHandler
from paykeel.events.tables import Event
from paykeel.merchants.tables import Merchant
from paykeel.payments import views as payment_views
from paykeel.payments.tables import Payment
from paykeel.runtime import smtp
from paykeel.runtime.settings import Settings


class MailHandler(OutboxHandler):
    name = "email"

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._server = smtp.Server.at(settings.smtp_url.get_secret_value()) if settings.smtp_url else None
        self._sender = settings.mail_from or ""

    def concerns(self, event: EventType, data: views.View) -> bool:
        if self._server is None:
            return False
        match event, data:
            # An invoice or checkout sends the receipt from its own event, since late money can pay it.
            case EventType.PAYMENT_SUCCEEDED, payment_views.Payment() as payment:
                return payment.customer_id is not None and not (payment.invoice_id or payment.checkout_id)
            case EventType.PAYMENT_LATE_MONEY, payment_views.Payment() as payment:
                return payment.customer_id is not None and payment.checkout_id is not None
            case EventType.CHECKOUT_PAID, Checkout() as checkout:
                is_invoiced = checkout.subscription_id or (checkout.payment and checkout.payment.invoice_id)
                return bool(checkout.customer_id and checkout.payment and not is_invoiced)
            case EventType.INVOICE_PAID, billing_views.Invoice() as invoice:
                return invoice.payment_id is not None
            case EventType.INVOICE_PAYMENT_FAILED, billing_views.Invoice() as invoice:
                return not is_our_fault(invoice.failure_code)
            case EventType.SUBSCRIPTION_CANCELED, billing_views.Subscription() as subscription:
                return subscription.billed_by is BilledBy.PAYKEEL
        return event in (EventType.PAYMENT_METHOD_EXPIRING, EventType.CREDIT_NOTE_CREATED)

    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        if unit.is_replaying and event is EventType.SUBSCRIPTION_CANCELED:
            # A restore is repeating a cancel, whose e-mail was sent the first time.
            return []
        # The locked payment or subscription has usually loaded the merchant, so this seldom queries.
        return [None] if (await unit.session.get_one(Merchant, merchant_id)).send_email else []

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        if self._server is None:
            return HandlerResult("smtp_not_set")
        event = json.loads(job.body)
        async with job.transaction(database) as unit:
            merchant = await unit.get(Merchant, job.merchant_id)
            customer = await unit.get(Customer, event["data"]["customer_id"])
            locale = customer.locale or merchant.locale
            renderer = EmailRenderer(
                merchant.name, locale, merchant.time_zone, customer.name, event["livemode"]
            )
            is_wanted = merchant.send_email and not customer.deleted_at
            email = await _RENDERERS[event["type"]](unit, renderer, event["data"]) if is_wanted else None
        if email is None:
            return HandlerResult(excerpt="Not sent: it no longer applies.")
        pdfs = {}
        if (entity := _ATTACHED.get(event["type"])) and event["data"].get("number"):
            pdf = await pdf_of(partial(job.transaction, database), entity, event["data"]["id"])
            pdfs[pdf.file_name] = pdf.content
        mail = smtp.Mail(
            id=job.event_id,
            date=datetime.fromisoformat(event["timestamp"]),
            sender_name=one_line(merchant.name),
            sender=self._sender,
            recipient=customer.email,
            subject=email.subject,
            text=email.text,
            pdfs=pdfs,
        )
        try:
            await smtp.send(self._server, mail, self.timeout)
        except smtp.NotSent as error:
            return HandlerResult(error.cause, is_permanent=error.is_permanent)
        return HandlerResult()


async def _payment_receipt(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email:
    price = await unit.get(Price, data["price_id"]) if data["price_id"] else None
    product = await _name_of(unit, price.product_id if price else None)
    paid_at = datetime.fromisoformat(data["finalized_at"])
    return renderer.receipt(data["amount_captured"], data["currency"], paid_at, data["id"], product)


async def _checkout_receipt(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email:
    payment, paid_at = data["payment"], datetime.fromisoformat(data["ended_at"])
    bought = ", ".join(line["name"] for line in data["items"]) or None
    return renderer.receipt(payment["amount_captured"], payment["currency"], paid_at, payment["id"], bought)


async def _paid_twice(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email | None:
    """Notify a buyer who paid twice. Skip late money that paid its checkout, or whose checkout is unpaid."""
    checkout = await unit.get(tables.Checkout, data["checkout_id"])
    if checkout.status is not CheckoutState.PAID or checkout.payment_id == data["id"]:
        return None
    payment = await unit.get(Payment, data["id"])
    is_refunded = payment.net_amount <= 0
    return renderer.paid_twice(payment.amount_captured, payment.currency, payment.id, is_refunded=is_refunded)


async def _invoice_receipt(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email | None:
    invoice = billing_views.Invoice.model_validate(data)
    subscription = await _subscription_of(unit, invoice)
    if (subscription and subscription.billed_by is BilledBy.PROVIDER) or not (
        invoice.paid_at and invoice.payment_id
    ):
        return None
    product, period = None, None
    if subscription:
        product, period = await _products_of(unit, subscription), (invoice.period_start, invoice.period_end)
    return renderer.receipt(
        invoice.amount, invoice.currency, invoice.paid_at, invoice.payment_id, product, period, invoice.number
    )


async def _failed_payment(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email | None:
    then = billing_views.Invoice.model_validate(data)
    subscription = await _subscription_of(unit, then)
    if subscription and subscription.billed_by is BilledBy.PROVIDER:
        return None
    payment = await unit.get(Payment, then.payment_id) if then.payment_id else None
    failure = (then.amount, then.currency, then.failure_code or FailureCode.CARD_DECLINED)
    is_hard = bool(payment and payment.hard_decline)
    if then.status is InvoiceStatus.VOID and then.reason is InvoiceReason.PRICE_CHANGE:
        # If the plan has changed since, "your plan has not changed" would be false.
        is_outdated = (
            subscription and subscription.repriced_at and subscription.repriced_at > then.period_start
        )
        return None if is_outdated else renderer.failed_upgrade(*failure, is_hard=is_hard)
    if (await unit.get(Invoice, then.id)).status in (InvoiceStatus.PAID, InvoiceStatus.VOID):
        return None
    is_written_off = then.status is InvoiceStatus.UNCOLLECTIBLE
    if subscription is None or (is_written_off and not subscription.canceled_at):
        return renderer.failed_invoice(*failure, then.number or then.id, is_hard=is_hard)
    return renderer.failed_renewal(
        *failure,
        is_hard=is_hard,
        retry_at=then.next_retry_at,
        cancel_at=then.dunning_ends_at,
        is_canceled=is_written_off,
    )


async def _cancellation(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email | None:
    subscription = await unit.get(Subscription, data["id"])
    is_unpaid = subscription.cancel_reason is CancelReason.UNPAID
    if subscription.canceled_at is None or (
        is_unpaid and await _failure_announced_cancel(unit, subscription)
    ):
        return None
    product = await _products_of(unit, subscription)
    return renderer.cancellation(subscription.canceled_at, product, is_unpaid=is_unpaid)


async def _failure_announced_cancel(unit: UnitOfWork, subscription: Subscription) -> bool:
    """Whether a failed payment ended the subscription at once, so that its e-mail says so.

    Otherwise the subscription ended later, when the time to give another card ran out.
    """
    failures = select(Event).filter_by(
        object_id=subscription.latest_invoice_id, type=EventType.INVOICE_PAYMENT_FAILED
    )
    invoices = (json.loads(body_of(event, unit.keys))["data"] for event in await unit.all(failures))
    return any(each["status"] == InvoiceStatus.UNCOLLECTIBLE for each in invoices)


async def _credit_note(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email:
    note = await unit.get(CreditNote, data["id"])
    invoice = await unit.get(Invoice, note.invoice_id)
    return renderer.credit_note(
        data["number"],
        invoice.number or invoice.id,
        note.total,
        note.currency,
        off_invoice=note.amount_off_invoice,
        refunded=note.amount_refunded,
        to_balance=note.amount_to_balance,
    )


async def _subscription_of(unit: UnitOfWork, invoice: billing_views.Invoice) -> Subscription | None:
    return await unit.get(Subscription, invoice.subscription_id) if invoice.subscription_id else None


async def _products_of(unit: UnitOfWork, subscription: Subscription) -> str | None:
    names = [await _name_of(unit, item.product_id) for item in subscription.items]
    return ", ".join(dict.fromkeys(filter(None, names))) or None


async def _expiring_card(unit: UnitOfWork, renderer: EmailRenderer, data: dict[str, Any]) -> Email | None:
    card = await unit.get(PaymentMethod, data["id"])
    if card.deleted_at or not (card.active and card.exp_month and card.exp_year):
        return None
    return renderer.expiring_card(card.last_four, card.exp_month, card.exp_year)


async def _name_of(unit: UnitOfWork, product_id: str | None) -> str | None:
    return (await unit.get(Product, product_id)).name if product_id else None


_RENDERERS = {
    EventType.PAYMENT_SUCCEEDED: _payment_receipt,
    EventType.PAYMENT_LATE_MONEY: _paid_twice,
    EventType.CHECKOUT_PAID: _checkout_receipt,
    EventType.INVOICE_PAID: _invoice_receipt,
    EventType.INVOICE_PAYMENT_FAILED: _failed_payment,
    EventType.PAYMENT_METHOD_EXPIRING: _expiring_card,
    EventType.SUBSCRIPTION_CANCELED: _cancellation,
    EventType.CREDIT_NOTE_CREATED: _credit_note,
}
# These e-mails have the PDF of their event's object attached.
_ATTACHED: dict[EventType, type[Invoice] | type[CreditNote]] = {
    EventType.INVOICE_PAID: Invoice,
    EventType.CREDIT_NOTE_CREATED: CreditNote,
}
