"""The operations that change a payment's records. `records` explains *root* and *primary*."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta

from paykeel.db.audit import Actor, audit_entry
from paykeel.db.rows import EntityT
from paykeel.disputes.tables import Dispute
from paykeel.domain.business_days import end_of_business_days
from paykeel.domain.customers import SavedMethod
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Outcome
from paykeel.domain.payments import (
    FailureCode,
    MethodType,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionStatus,
    TransactionType,
)
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.payments.state.records import PaymentRecords
from paykeel.payments.tables import Transaction
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after, now
from paykeel.runtime.settings import Settings


@dataclass(kw_only=True)
class PaymentAggregate(PaymentRecords):
    settings: Settings
    actor: Actor
    merchant: Merchant
    # In restore mode, nothing may be sent, expired or given up: see `paykeel.operations.restore`.
    is_restoring: bool = False
    least_sequence: int = 0
    # Events to publish, each about a refund, a dispute or (with None) the payment.
    pending_events: list[tuple[EventType, Transaction | Dispute | None]] = field(default_factory=list)

    rescheduled_disputes: list[Dispute] = field(default_factory=list)
    reported_method: SavedMethod | None = None

    def __post_init__(self) -> None:
        self.status_before = self.payment.status
        self.net_amount_before = self.payment.net_amount
        self.refunded_before = self.payment.amount_refunded
        if failed := self.failed_fulfillment:
            # The payables were last notified before that failure, so compare with the amounts of that time.
            before = failed.evidence["before"]
            self.net_amount_before, self.refunded_before = before["amount_kept"], before["amount_refunded"]
        self.disputes_before = {each.id: each.event_fields for each in self.disputes}
        self.was_unanswered = self.is_unanswered
        primary = self.primary
        # True if the first send did not resolve it. Provider events may then have arrived unmatched.
        self.was_in_doubt = bool(
            primary
            and (primary.last_fault or primary.look_ups or not primary.is_pending or primary.escalated_at)
        )

    @property
    def has_just_ended(self) -> bool:
        return self.payment.status.is_final and not self.status_before.is_final

    def add(self, row: EntityT) -> EntityT:
        """Every new row passes through here, so that `LockedPayment` can store it."""
        return row

    def move_to(self, account: ConnectorAccount, reason: str) -> None:
        self.accounts[account.id] = account
        self.payment.connector_account_id, self.payment.connector = account.id, account.connector
        self.payment.routing_reason = reason

    def keep_notes(self, root: Transaction, notes: Mapping[str, str]) -> None:
        if notes and (merged := (known := self.notes_of(root)) | dict(notes)) != known:
            root.sealed_notes = self.keys.encrypt_json(merged)

    def watch(self, root: Transaction) -> None:
        span = self.support_for(root).watch_after_expiry
        if span and self.recovery_of(root).look_up:
            root.deadline_at, root.escalated_at = now() + span, None
            self.look_again(root, self.watch_interval(root))

    def watch_interval(self, root: Transaction) -> float:
        """Seconds between look-ups. A watch has at least eight: some providers list only recent ones."""
        interval = self.settings.watch_interval
        return min(interval, self.support_for(root).watch_after_expiry.total_seconds() / 8 or interval)

    def start(
        self,
        kind: TransactionType,
        amount: int,
        reason: Reason,
        root: Transaction | None,
        id: str | None = None,
    ) -> Transaction:
        """Adds a transaction for a workflow to send."""
        currency = root.currency if root and kind is TransactionType.VOID else self.payment.currency
        return self._add(kind, root, id, observed=False, amount=amount, currency=currency, reason=reason)

    def observe(
        self,
        kind: TransactionType,
        amount: int,
        currency: str,
        reason: Reason,
        root: Transaction | None,
        id: str | None = None,
    ) -> Transaction:
        """Adds a provider-initiated transaction. The caller then completes or fails it."""
        return self._add(kind, root, id, observed=True, amount=amount, currency=currency, reason=reason)

    def _add(
        self, kind: TransactionType, root: Transaction | None, id: str | None, observed: bool, **rest: object
    ) -> Transaction:
        shares_reference = kind is not TransactionType.REFUND
        transaction = Transaction(
            id=id or IdKind.TRANSACTION.new(),
            merchant_id=self.payment.merchant_id,
            payment_id=self.payment.id,
            parent_id=root.id if root else None,
            connector_account_id=root.connector_account_id if root else self.payment.connector_account_id,
            livemode=(root or self.payment).livemode,
            routing_reason=None if root or observed else self.payment.routing_reason,
            request_id=None if observed else self.actor.request_id,
            type=kind,
            status=TransactionStatus.PENDING,
            stage=Stage.UNKNOWN if observed else Stage.UNSENT,
            observed=observed,
            provider_reference=root.provider_reference if root and shares_reference else None,
            due_at=now(),
            **rest,
        )
        self.transactions.append(self.add(transaction))
        return transaction

    def note(self, transaction: Transaction, outcome: Outcome) -> None:
        """Copies the provider's reference and response codes to the transaction."""
        transaction.provider_reference = transaction.provider_reference or outcome.reference
        for name, value in asdict(outcome.details).items():
            if value is not None:
                setattr(transaction, name, value[:500])

    def take_reference(self, transaction: Transaction, reference: str) -> None:
        """Sets the first reference, or replaces an unverified one, also on captures and voids."""
        if typed := transaction.provider_reference:
            for each in self.group(transaction, *TransactionType):
                if each.provider_reference == typed:
                    each.provider_reference = reference
            if typed != reference:
                changes = {"typed": typed, "provider_reference": reference}
                action, merchant_id = "transaction.reference_replaced", transaction.merchant_id
                entry = audit_entry(self.actor, action, merchant_id, transaction.id, None, changes)
                self.add(entry)
        transaction.provider_reference, transaction.reference_unverified = reference, False

    def accept(self, transaction: Transaction, stage: Stage, expires_at: datetime | None = None) -> None:
        """Records that the provider has the transaction, and has not decided it yet."""
        if transaction.stage is stage:
            return
        settings = self.settings
        patience = settings.action_deadline if stage is Stage.AWAITING_BUYER else settings.pending_deadline
        transaction.stage, transaction.escalated_at, transaction.look_ups = stage, None, 0
        transaction.deadline_at = self._with_grace(expires_at) if expires_at else after(patience)
        self.look_again(transaction, settings.slow_look_up_schedule[0])
        self.close_cases(transaction, CaseKind.UNKNOWN_OUTCOME, Verdict.DISMISSED, "provider_answered")

    def _with_grace(self, expires_at: datetime) -> datetime:
        settings, method = self.settings, self.payment.method_type
        if method is MethodType.BOLETO and settings.boleto_grace_days:
            return end_of_business_days(expires_at, settings.boleto_grace_days, "BR")
        return expires_at + timedelta(seconds=settings.pix_grace if method is MethodType.PIX else 0)

    def look_again(self, transaction: Transaction, seconds: float) -> None:
        deadline = None if transaction.escalated_at else transaction.deadline_at
        due_at = after(seconds)
        transaction.due_at = min(due_at, deadline) if deadline and deadline > now() else due_at

    def escalate(self, transaction: Transaction) -> None:
        transaction.escalated_at, transaction.look_ups = now(), 0
        self.look_again(transaction, self.settings.slow_look_up_schedule[0])
        self.open_case(
            CaseKind.UNKNOWN_OUTCOME,
            transaction,
            stage=transaction.stage,
            attempts=transaction.last_attempt,
            last_fault=transaction.last_fault,
        )

    def complete(self, transaction: Transaction, source: Source) -> None:
        self._settle(transaction, TransactionStatus.COMPLETED, Verdict.SUCCEEDED, source)

    def fail(self, transaction: Transaction, code: FailureCode, source: Source) -> None:
        transaction.failure_code = code
        self._settle(transaction, TransactionStatus.FAILED, Verdict.FAILED, source)

    def _settle(
        self, transaction: Transaction, status: TransactionStatus, verdict: Verdict, source: Source
    ) -> None:
        transaction.status, transaction.settled_by, transaction.settled_at = status, source, now()
        transaction.stage = transaction.due_at = transaction.deadline_at = None
        self.close_cases(transaction, CaseKind.UNKNOWN_OUTCOME, verdict, f"settled_by_{source}")

    def reverse(self, transaction: Transaction, source: Source, reason: Reason = Reason.REPORTED) -> None:
        """Undoes a completed transaction, which itself stays on the books."""
        if transaction.settled_by is Source.OPERATOR and source.is_provider:
            self.open_case(CaseKind.VERDICT_CONTRADICTED, transaction, verdict=Verdict.SUCCEEDED)
        transaction.reversed_at = now()
        amount, currency = transaction.amount, transaction.currency
        self.complete(self.observe(TransactionType.REVERSAL, amount, currency, reason, transaction), source)

    def finalize(self, status: PaymentStatus, failure_code: FailureCode | None = None) -> None:
        """Gives the payment its final status. Does nothing if it has one already."""
        if not self.payment.status.is_final:
            self.payment.status, self.payment.failure_code = status, failure_code
            self.payment.finalized_at = now()
            self.payment.sealed_next_action = None
            self.payment.hard_decline = bool(self.primary and self.primary.hard_decline)

    def emit(self, event: EventType, subject: Transaction | Dispute | None = None) -> None:
        if (event, subject) not in self.pending_events:
            self.pending_events.append((event, subject))

    def open_case(self, kind: CaseKind, transaction: Transaction, **evidence: object) -> ReviewCase:
        if already := self.open_cases(transaction, kind):
            return already[0]
        case = ReviewCase(
            merchant_id=self.payment.merchant_id,
            connector_account_id=transaction.connector_account_id,
            payment_id=self.payment.id,
            transaction_id=transaction.id,
            kind=kind,
            status=CaseStatus.OPEN,
            evidence={
                "transaction_type": transaction.type,
                "amount": transaction.amount,
                "currency": transaction.currency,
                "provider_reference": transaction.provider_reference,
                **evidence,
            },
        )
        self.cases.append(self.add(case))
        return case

    def close_cases(self, transaction: Transaction, kind: CaseKind, verdict: Verdict, reason: str) -> None:
        for case in self.open_cases(transaction, kind):
            case.resolve(verdict, reason, self.actor.name)
