"""Simulates provider-managed subscriptions. They renew only when the control API says so."""

from abc import ABC, abstractmethod
from calendar import monthrange
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Literal

from paykeel.devtools.sandbox.bank import Bank
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Notice
from paykeel.devtools.sandbox.records import (
    Charge,
    Invoice,
    Scenario,
    Subscription,
    WrongState,
    new_id,
    unix_now,
)

Change = Literal["created", "updated", "canceled", "renewed", "invoiced", "paid", "failed"]


class SubscriptionProvider(ABC):
    """A mixin for a `Provider` that bills subscriptions itself."""

    @abstractmethod
    def invoice_charge(self, subscription: Subscription, invoice: Invoice) -> Charge:
        """Build a new, open charge for the invoice."""

    @abstractmethod
    def billing_notice(
        self, books: Books, change: Change, subscription: Subscription, invoice: Invoice | None
    ) -> Notice | None: ...


class Billing:
    """Bills subscriptions for one request, within the caller's database transaction."""

    def __init__(self, provider: object, books: Books, bank: Bank) -> None:
        assert isinstance(provider, SubscriptionProvider)
        self._provider, self._books, self._bank = provider, books, bank

    def start(self, subscription: Subscription) -> Charge | None:
        """Start the subscription and return its first charge, or None if there is nothing to pay yet."""
        subscription.period_start = subscription.created
        subscription.period_end = subscription.trial_end or _period_end(subscription)
        self._books.subscriptions.save(subscription)
        charge = None if subscription.trial_end else self.invoice(subscription, subscription.amount)
        self.save(subscription, "created")
        return charge

    def renew(self, subscription: Subscription, scenario: Scenario, seconds: int | None) -> None:
        """Invoice the next period. If `seconds` is given, that period begins now and lasts that long."""
        if subscription.ended or subscription.cancel_at_period_end:
            self.cancel(subscription)
            return
        subscription.period_start = unix_now() if seconds else subscription.period_end
        subscription.period_end = unix_now() + seconds if seconds else _period_end(subscription)
        self._books.subscriptions.save(subscription)
        self.invoice(subscription, subscription.amount, scenario)
        self.save(subscription, "renewed")

    def retry(self, subscription: Subscription, scenario: Scenario) -> None:
        invoices = self._books.invoices.where(subscription=subscription.id, voided=False)
        charge = self._books.charge_for(invoices[-1]) if invoices else None
        if charge is None:
            raise WrongState(subscription)
        self._collect(subscription, invoices[-1], charge, scenario)
        self.save(subscription, "renewed")

    def cancel(self, subscription: Subscription, *, void_unpaid: bool = False) -> None:
        if subscription.ended:
            raise WrongState(subscription)
        subscription.ended = unix_now()
        for invoice in self._books.invoices.where(subscription=subscription.id) if void_unpaid else ():
            if not self._books.is_paid(invoice):
                self._books.invoices.save(replace(invoice, voided=True))
        self.save(subscription, "canceled")

    def invoice(
        self, subscription: Subscription, amount: int, scenario: Scenario | None = None
    ) -> Charge | None:
        """Invoice and charge the current period. `scenario` overrides the card's own."""
        invoice = Invoice(
            id=new_id("in"),
            **subscription.owner,
            subscription=subscription.id,
            number=len(self._books.invoices.where(subscription=subscription.id)) + 1,
            amount=amount,
            period_start=subscription.period_start,
            period_end=subscription.period_end,
        )
        charge = self._provider.invoice_charge(subscription, invoice) if amount else None
        if charge:
            invoice.charge = charge.id
            self._books.charges.save(charge)
        self._books.invoices.save(invoice)
        self._emit("invoiced", subscription, invoice)
        if charge:
            self._collect(subscription, invoice, charge, scenario)
        return charge

    def save(self, subscription: Subscription, change: Change) -> None:
        self._books.subscriptions.save(subscription)
        self._emit(change, subscription, None)

    def _collect(
        self, subscription: Subscription, invoice: Invoice, charge: Charge, scenario: Scenario | None
    ) -> None:
        card = self._bank.find_card(subscription.token)
        assert card is not None
        self._bank.present(charge, replace(card, scenario=scenario or card.scenario), can_authenticate=False)
        if charge.status != "pending":
            self._emit("paid" if charge.status == "succeeded" else "failed", subscription, invoice)

    def _emit(self, change: Change, subscription: Subscription, invoice: Invoice | None) -> None:
        if notice := self._provider.billing_notice(self._books, change, subscription, invoice):
            self._bank.emit(notice, subscription)


def _period_end(subscription: Subscription) -> int:
    start, count = datetime.fromtimestamp(subscription.period_start, UTC), subscription.interval_count
    if days := {"day": 1, "week": 7}.get(subscription.interval):
        return int((start + timedelta(days=count * days)).timestamp())
    years, month = divmod(start.month - 1 + count * (12 if subscription.interval == "year" else 1), 12)
    year, month = start.year + years, month + 1
    return int(start.replace(year, month, min(start.day, monthrange(year, month)[1])).timestamp())
