"""Subscriptions that Pagar.me charges by itself, and their invoices."""

from dataclasses import replace

from pydantic import BaseModel, Field

from paykeel.connectors import (
    Outcome,
    ProviderEvent,
    ProviderRecord,
    ProviderReport,
    ProviderRequest,
    RecordPage,
    Subject,
    Unreadable,
    WireAmount,
    WireCurrency,
    read_as,
)
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.json_api import call
from paykeel.connectors.pagarme import requests
from paykeel.connectors.pagarme.calls import PagarmeClient, Page, accepted, fetch
from paykeel.connectors.pagarme.orders import Charge, Listed, Moment, Word, read_charge
from paykeel.connectors.wire import Named, read_status
from paykeel.domain.billing import InvoiceReason, InvoiceStatus, Plan, SubscriptionStatus
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.provider_billing import (
    NewSubscription,
    ProviderInvoice,
    ProviderSubscription,
    SubscriptionNotification,
    SubscriptionSnapshot,
)

NOTIFICATION_FIELDS = (
    *("subscription.id", f"metadata.{requests.SUBSCRIPTION_KEY}"),
    f"subscription.metadata.{requests.SUBSCRIPTION_KEY}",
)

_MAX_PAGES = 100
_STATUSES = {
    "future": SubscriptionStatus.TRIALING,
    "active": SubscriptionStatus.ACTIVE,
    **dict.fromkeys(("canceled", "failed"), SubscriptionStatus.CANCELED),
}
_INVOICE_STATUSES = {
    **dict.fromkeys(("pending", "failed"), InvoiceStatus.OPEN),
    "paid": InvoiceStatus.PAID,
    "canceled": InvoiceStatus.VOID,
}


class _InvoiceCharge(Charge):
    order: Named | None = None

    @property
    def was_paid(self) -> bool:
        return bool(self.paid_amount) or self.status in ("paid", "chargedback")


class _Cycle(BaseModel):
    start_at: Moment
    end_at: Moment


class _Pricing(BaseModel):
    price: WireAmount | None = None


class _Item(BaseModel):
    quantity: int = 1
    pricing_scheme: _Pricing


class _Subscription(Named):
    status: Word
    currency: WireCurrency = "BRL"
    interval: IntervalUnit
    interval_count: int = Field(ge=1, le=10_000)
    items: list[_Item] = Field(default_factory=list)
    created_at: Moment
    start_at: Moment
    canceled_at: Moment | None = None
    current_cycle: _Cycle | None = None

    @property
    def plan(self) -> Plan | None:
        if len(self.items) != 1 or (price := self.items[0].pricing_scheme.price) is None:
            return None
        interval = Interval(self.interval, self.interval_count)
        return Plan(amount=price * self.items[0].quantity, currency=self.currency, interval=interval)


class _ListedInvoice(Named):
    created_at: Moment
    charge: _InvoiceCharge | None = None


class _Invoice(_ListedInvoice):
    status: Word
    amount: WireAmount
    cycle: _Cycle


class PagarmeBilling(SubscriptionProvider):
    splits_subscriptions = True

    async def find_subscriptions(self, subscription: NewSubscription, line: PagarmeClient) -> list[str]:
        page = read_as(Page, await fetch(line, requests.search("subscriptions", code=subscription.code)))
        listed = (read_as(Listed, each) for each in page.data)
        return [each.id for each in listed if each.code == subscription.code]

    async def has_live_subscriptions(self, customer: str, line: PagarmeClient) -> bool:
        for status in ("active", "future"):
            request = requests.search("subscriptions", customer_id=customer, status=status, size=1)
            if read_as(Page, await fetch(line, request)).data:
                return True
        return False

    def describe_subscription(self, subscription: NewSubscription) -> ProviderRequest:
        return requests.create_subscription(subscription)

    async def subscribe(self, request: ProviderRequest, line: PagarmeClient) -> str:
        return read_as(Named, accepted(await call(line, request))).id

    async def cancel_subscription(self, reference: str, line: PagarmeClient) -> None:
        accepted(await call(line, requests.cancel_subscription(reference)))

    async def read_subscription(self, reference: str, line: PagarmeClient) -> SubscriptionSnapshot:
        subscription = read_as(_Subscription, await fetch(line, requests.get_subscription(reference)))
        invoices = await _invoices_of(line, reference)
        status = read_status(_STATUSES, subscription.status)
        # Pagar.me has no past-due status: a subscription whose charge failed is still `active`.
        latest = max(invoices, key=lambda each: each.cycle.start_at, default=None)
        if status is SubscriptionStatus.ACTIVE and latest and latest.status == "failed":
            status = SubscriptionStatus.PAST_DUE
        cycle = subscription.current_cycle or (latest and latest.cycle)
        parsed = ProviderSubscription(
            reference=subscription.id,
            status=status,
            period_start=cycle.start_at if cycle else min(subscription.created_at, subscription.start_at),
            period_end=cycle.end_at if cycle else subscription.start_at,
            plan=subscription.plan,
            trial_end=subscription.start_at if status is SubscriptionStatus.TRIALING else None,
            ended_at=subscription.canceled_at,
            has_lapsed=subscription.status == "failed",
        )
        return SubscriptionSnapshot(parsed, [_read_invoice(each, subscription.currency) for each in invoices])

    async def read_payment(self, payment: str, line: PagarmeClient) -> Outcome:
        return await read_invoice_charge(line, payment)

    def notification_in(self, event: ProviderEvent) -> SubscriptionNotification | None:
        kind = event.type.partition(".")[0]
        about = {"subscription": event.payload, "invoice": event.payload.get("subscription")}.get(kind)
        if not (about and about.get("id")):
            return None
        our_id = about.get("metadata", {}).get(requests.SUBSCRIPTION_KEY)
        return SubscriptionNotification(str(about["id"]), our_id and str(our_id))


async def read_invoice_charge(line: PagarmeClient, charge_id: str) -> Outcome:
    """Reads an invoice's charge. Its reference is its order's id or, with no order, its own."""
    charge = read_as(_InvoiceCharge, await fetch(line, requests.get("charges", charge_id)))
    return read_charge(charge, (charge.order or charge).id)


async def invoice_records(line: PagarmeClient, page: Page, next_cursor: str) -> RecordPage:
    """Records for paid invoice charges that belong to no order, and so are not in the list of orders."""
    records = []
    for invoice in (read_as(_ListedInvoice, each) for each in page.data):
        if (charge := invoice.charge) and charge.was_paid and charge.order is None:
            try:
                if charge.is_conclusive:
                    outcome = read_charge(charge, charge.id)
                else:
                    outcome = await read_invoice_charge(line, charge.id)
            except Unreadable as error:
                outcome = replace(error.outcome, reference=charge.id)
            report = ProviderReport(Subject.PAYMENT, outcome, None, outcome.reference)
            records.append(ProviderRecord(report, invoice.created_at))
    return RecordPage(records, next_cursor if page.has_next else None)


async def _invoices_of(line: PagarmeClient, reference: str) -> list[_Invoice]:
    invoices: list[_Invoice] = []
    for number in range(1, _MAX_PAGES + 1):
        request = requests.search("invoices", subscription_id=reference, page=number)
        page = read_as(Page, await fetch(line, request))
        invoices += (read_as(_Invoice, each) for each in page.data if each.get("status") != "scheduled")
        if not page.has_next:
            return invoices
    raise Unreadable


def _read_invoice(invoice: _Invoice, currency: str) -> ProviderInvoice:
    status = read_status(_INVOICE_STATUSES, invoice.status)
    # Money that came in is booked, even if it has gone back and the invoice no longer reads `paid`.
    was_paid = invoice.charge and invoice.charge.was_paid
    return ProviderInvoice(
        reference=invoice.id,
        status=InvoiceStatus.PAID if was_paid else status,
        reason=InvoiceReason.CYCLE,
        subtotal=invoice.amount,
        amount=invoice.amount,
        currency=currency,
        period_start=invoice.cycle.start_at,
        period_end=invoice.cycle.end_at,
        created_at=invoice.created_at,
        tries=int(invoice.status == "failed"),
        payment=invoice.charge.id if invoice.charge else None,
    )
