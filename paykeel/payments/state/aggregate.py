"""A payment with its transactions, review cases and disputes, and the operations that change them.

A *root* is a charge or authorization that stands for one payment object at the provider. Its captures, voids
and refunds are its children. The *primary* transaction is Paykeel's own root at the payment's present
account. Other roots failed before a failover or, if the provider initiated them, are duplicate charges.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta

from paykeel.connectors.capabilities import MethodSupport
from paykeel.connectors.registry import AnyConnector
from paykeel.db.audit import Actor, audit_entry
from paykeel.db.rows import EntityT
from paykeel.disputes.tables import Dispute
from paykeel.domain.business_days import end_of_business_days
from paykeel.domain.customers import SavedMethod
from paykeel.domain.errors import NotFound
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Outcome
from paykeel.domain.payment_options import PaymentOptions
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
from paykeel.merchants.capabilities import method_support
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.payments.tables import Payment, Transaction
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after, now
from paykeel.runtime.keyring import KeyRing
from paykeel.runtime.settings import Settings


@dataclass
class PaymentAggregate:
    settings: Settings
    keys: KeyRing
    actor: Actor
    payment: Payment
    # By id: the payment's present account, and any that it has failed over from.
    accounts: dict[str, ConnectorAccount]
    merchant: Merchant
    transactions: list[Transaction]
    cases: list[ReviewCase]
    disputes: list[Dispute] = field(default_factory=list)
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

    # Reading

    @property
    def has_just_ended(self) -> bool:
        return self.payment.status.is_final and not self.status_before.is_final

    @property
    def failed_fulfillment(self) -> ReviewCase | None:
        failed = (case for case in self.cases if case.kind is CaseKind.FULFILLMENT_FAILED)
        return next((case for case in failed if case.status is CaseStatus.OPEN), None)

    @property
    def is_unanswered(self) -> bool:
        """Whether the payment is confirmed, and no provider has yet said what became of it."""
        return self.primary is not None and self.primary.stage in (Stage.UNSENT, Stage.UNKNOWN)

    @property
    def account(self) -> ConnectorAccount:
        return self.accounts[self.payment.connector_account_id]

    @property
    def terms(self) -> PaymentOptions:
        return PaymentOptions(**self.payment.terms)

    def connector_of(self, transaction: Transaction) -> AnyConnector:
        return connector_of(self.accounts[transaction.connector_account_id])

    def support_for(self, transaction: Transaction) -> MethodSupport:
        return method_support(self.connector_of(transaction), self.payment.method_type)

    def can_void(self, root: Transaction) -> bool:
        support = self.support_for(root)
        return support.closable if root.is_pending else TransactionType.VOID in support.operations

    def notes_of(self, root: Transaction) -> dict[str, str]:
        return self.keys.decrypt_json(root.sealed_notes)

    @property
    def primary(self) -> Transaction | None:
        return self.own_root_at(self.payment.connector_account_id)

    def own_root_at(self, account_id: str) -> Transaction | None:
        own = (root for root in self.roots if not root.observed)
        return next((root for root in own if root.connector_account_id == account_id), None)

    @property
    def watched(self) -> Transaction | None:
        """A root that Paykeel has ended, but still looks up because the provider could yet take the money."""
        roots = self.roots if self.payment.status.is_final else []
        return next((root for root in roots if not root.is_pending and root.due_at), None)

    @property
    def roots(self) -> list[Transaction]:
        return [each for each in self.transactions if each.parent_id is None]

    @property
    def open_capture_or_void(self) -> Transaction | None:
        kinds = (TransactionType.CAPTURE, TransactionType.VOID)
        return next((each for each in self.transactions if each.is_pending and each.type in kinds), None)

    @property
    def active_transaction(self) -> Transaction | None:
        """The pending transaction that the payment's workflow is resolving. Refunds have their own
        workflows."""
        primary = self.primary
        return self.open_capture_or_void or (primary if primary and primary.is_pending else None)

    def find(self, transaction_id: str | None) -> Transaction | None:
        return next((each for each in self.transactions if each.id == transaction_id), None)

    def __getitem__(self, transaction_id: str | None) -> Transaction:
        """Raises NotFound for a transaction lost in a restore. The workflow that names it is then
        restarted."""
        if transaction := self.find(transaction_id):
            return transaction
        raise NotFound(Transaction.noun)

    def root_of(self, transaction: Transaction) -> Transaction:
        return self.root_of(self[transaction.parent_id]) if transaction.parent_id else transaction

    def group(self, root: Transaction, *types: TransactionType) -> list[Transaction]:
        return [
            each for each in self.transactions if root.id in (each.id, each.parent_id) and each.type in types
        ]

    def money(self, root: Transaction) -> list[Transaction]:
        """The root's completed charges and captures, reversed ones too."""
        taking = self.group(root, TransactionType.CHARGE, TransactionType.CAPTURE)
        return [each for each in taking if each.status is TransactionStatus.COMPLETED]

    def hold(self, root: Transaction) -> Transaction | None:
        holds = self.group(root, TransactionType.AUTHORIZE)
        return next((each for each in holds if each.status is TransactionStatus.COMPLETED), None)

    def net_amount(self, root: Transaction, currency: str) -> int:
        """The money that the merchant keeps from this root. It is negative if more went back than came in."""
        refunds = self.group(root, TransactionType.REFUND)
        return total(self.money(root), currency) - total(refunds, currency) - self.lost(root, currency)

    def lost(self, root: Transaction, currency: str) -> int:
        """The amount that lost disputes have taken back."""
        reversals = self.group(root, TransactionType.REVERSAL)
        return total([each for each in reversals if each.reason is Reason.DISPUTE_LOST], currency)

    def dispute_against_refunds(self, root: Transaction) -> Dispute | None:
        """Returns a dispute that forbids refunds: one that is open, or that has taken all the money back."""
        for dispute in (each for each in self.disputes if each.transaction_id == root.id):
            status = dispute.status_now
            is_all_gone = self.net_amount(root, dispute.currency) <= 0
            if (status.costs_the_money and is_all_gone) or not (status.is_closed or dispute.allows_refund):
                return dispute
        return None

    def refundable(self, root: Transaction) -> int:
        currency = self.payment.currency
        pending = [each for each in self.group(root, TransactionType.REFUND) if each.is_pending]
        return max(
            0,
            self.net_amount(root, currency)
            - sum(each.amount for each in pending if each.currency == currency),
        )

    def open_cases(self, transaction: Transaction, *kinds: CaseKind) -> list[ReviewCase]:
        about = (case for case in self.cases if case.transaction_id == transaction.id and case.kind in kinds)
        return [case for case in about if case.status is CaseStatus.OPEN]

    # Writing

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
        if span and self.connector_of(root).capabilities.recovery.look_up:
            root.deadline_at, root.escalated_at = now() + span, None
            self.look_again(root, self.watch_interval(root))

    def watch_interval(self, root: Transaction) -> float:
        """The seconds between look-ups of a watched root: at least eight, as some providers list only recent
        ones."""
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
        return self._add(kind, amount, currency, reason, root, id, observed=False)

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
        return self._add(kind, amount, currency, reason, root, id, observed=True)

    def _add(
        self,
        kind: TransactionType,
        amount: int,
        currency: str,
        reason: Reason,
        root: Transaction | None,
        id: str | None,
        *,
        observed: bool,
    ) -> Transaction:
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
            reason=reason,
            observed=observed,
            amount=amount,
            currency=currency,
            provider_reference=root.provider_reference
            if root and kind is not TransactionType.REFUND
            else None,
            due_at=now(),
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
        """Sets the first reference, or replaces an unverified one, on the transaction and its captures and
        voids."""
        if typed := transaction.provider_reference:
            for each in self.group(transaction, *TransactionType):
                each.provider_reference = (
                    reference if each.provider_reference == typed else each.provider_reference
                )
            if typed != reference:
                changes = {"typed": typed, "provider_reference": reference}
                action = "transaction.reference_replaced"
                self.add(
                    audit_entry(self.actor, action, transaction.merchant_id, transaction.id, None, changes)
                )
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
        transaction.due_at = (
            min(after(seconds), deadline) if deadline and deadline > now() else after(seconds)
        )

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


def total(transactions: list[Transaction], currency: str) -> int:
    """Sums the effective transactions in one currency."""
    return sum(each.amount for each in transactions if each.is_effective and each.currency == currency)
