"""What one billing lock covers: a subscription with its invoices, or a single one-off invoice."""

from dataclasses import dataclass, field
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import ScalarSelect, select

from paykeel.billing.tables import CreditNote, Invoice, Subscription, UsagePeriod
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy, InvoiceReason, InvoiceStatus
from paykeel.domain.dunning import Dunning
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.merchants.tables import Merchant
from paykeel.payments.tables import Payment

_DUNNING = TypeAdapter(Dunning)

Document = Invoice | CreditNote


@dataclass(kw_only=True)
class InvoiceAggregate:
    unit: UnitOfWork
    merchant: Merchant
    # The customer's test clock time, if the customer has a test clock.
    now: datetime
    is_restoring: bool
    last_restore: datetime | None
    least_sequence: int
    # The invoices that were unpaid at locking, and any added or loaded since.
    invoices: list[Invoice] = field(default_factory=list)
    # These get their numbers when the lock's block ends.
    unnumbered: list[Document] = field(default_factory=list)
    # An event with no document is about the subscription.
    pending_events: list[tuple[EventType, Document | None]] = field(default_factory=list)

    @property
    def open_invoices(self) -> list[Invoice]:
        return [invoice for invoice in self.invoices if invoice.is_open]

    @property
    def is_billed_by_paykeel(self) -> bool:
        return True

    async def invoice(self, invoice_id: str) -> Invoice:
        if known := next((each for each in self.invoices if each.id == invoice_id), None):
            return known
        self.invoices.append(await self.unit.get(Invoice, invoice_id, lock=True))
        return self.invoices[-1]

    def emit(self, event: EventType, document: Document | None = None) -> None:
        self.pending_events.append((event, document))


@dataclass(kw_only=True)
class SubscriptionAggregate(InvoiceAggregate):
    subscription: Subscription
    # Those that are not final, oldest first.
    usage_periods: list[UsagePeriod] = field(default_factory=list)

    @property
    def unpaid_invoices(self) -> list[Invoice]:
        """The open invoices, and any draft that waits for its usage or its tax."""
        return [each for each in self.invoices if each.status in (InvoiceStatus.DRAFT, InvoiceStatus.OPEN)]

    @property
    def pending_upgrade(self) -> Invoice | None:
        return next((each for each in self.unpaid_invoices if each.pending_change), None)

    @property
    def dunning(self) -> Dunning:
        return _DUNNING.validate_python(self.merchant.dunning)

    @property
    def is_billed_by_paykeel(self) -> bool:
        return self.subscription.billed_by is BilledBy.PAYKEEL

    @property
    def may_charge(self) -> bool:
        return self.is_billed_by_paykeel and not (
            self.subscription.canceled_at or self.subscription.paused_at
        )

    def may_collect(self, invoice: Invoice) -> bool:
        """Whether the invoice may be charged by schedule. One for usage alone waits for older invoices."""
        is_next = invoice.reason is not InvoiceReason.USAGE or self.open_invoices[:1] in ([], [invoice])
        return is_next and (self.may_charge or invoice.is_final_usage_invoice)

    @property
    def is_period_over(self) -> bool:
        return self.may_charge and self.subscription.period_end <= self.now

    @property
    def first_invoice_of_period(self) -> ScalarSelect[str]:
        openers = select(Invoice.id).where(
            Invoice.subscription_id == self.subscription.id, Invoice.starts_a_period
        )
        latest = openers.order_by(Invoice.period_start.desc(), Invoice.id.desc()).limit(1)
        return latest.correlate(None).scalar_subquery()

    async def payments_of_period(self) -> list[Payment]:
        """Return the payments of the latest period's invoice and of any change of plan since."""
        # An imported subscription's first period has no invoice of its own.
        is_of_period = (Invoice.id >= self.first_invoice_of_period) | self.first_invoice_of_period.is_(None)
        paid = select(Invoice.payment_id).where(Invoice.subscription_id == self.subscription.id, is_of_period)
        paid = paid.where(Invoice.reason != InvoiceReason.USAGE)
        return await self.unit.all(select(Payment).where(Payment.id.in_(paid)))

    def journal(self, action: Instruction, **details: object) -> None:
        """Record an instruction for replay after a restore. Call this before the period's dates change,
        because a replay first invoices up to the recorded period."""
        subscription = self.subscription
        journal(self.unit, action, subscription, at=self.now, period_end=subscription.period_end, **details)
