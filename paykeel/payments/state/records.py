"""A payment with its transactions, review cases and disputes, and what can be read from them.

A *root* is a charge or authorization that stands for one payment object at the provider. Its captures, voids
and refunds are its children. The *primary* transaction is Paykeel's own root at the payment's present
account. Other roots failed before a failover or, if the provider initiated them, are duplicate charges.
"""

from dataclasses import dataclass, field

from paykeel.connectors.capabilities import MethodSupport, Recovery
from paykeel.connectors.registry import AnyConnector
from paykeel.disputes.tables import Dispute
from paykeel.domain.errors import NotFound
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import PaymentStatus, Reason, Stage, TransactionStatus, TransactionType
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.merchants.capabilities import method_support
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.payments.tables import Payment, Transaction
from paykeel.review.tables import ReviewCase
from paykeel.runtime.keyring import KeyRing


@dataclass
class PaymentRecords:
    keys: KeyRing
    payment: Payment
    # By id: the payment's present account, and any that it has failed over from.
    accounts: dict[str, ConnectorAccount]
    transactions: list[Transaction] = field(default_factory=list)
    cases: list[ReviewCase] = field(default_factory=list)
    disputes: list[Dispute] = field(default_factory=list)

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

    def recovery_of(self, transaction: Transaction) -> Recovery:
        return self.connector_of(transaction).capabilities.recovery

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
    def is_held_for_review(self) -> bool:
        """Whether the payment is in review because the provider took the wrong amount or currency."""
        return self.payment.status is PaymentStatus.MANUAL_REVIEW and self.active_transaction is None

    @property
    def active_transaction(self) -> Transaction | None:
        """The pending transaction that the payment's workflow is resolving. Each refund has its own."""
        primary = self.primary
        return self.open_capture_or_void or (primary if primary and primary.is_pending else None)

    def find(self, transaction_id: str | None) -> Transaction | None:
        return next((each for each in self.transactions if each.id == transaction_id), None)

    def __getitem__(self, transaction_id: str | None) -> Transaction:
        """Raises NotFound for a transaction lost in a restore, which restarts the workflow that names it."""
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

    def refunds(self, root: Transaction) -> list[Transaction]:
        return self.group(root, TransactionType.REFUND)

    def voids(self, root: Transaction) -> list[Transaction]:
        return self.group(root, TransactionType.VOID)

    def hold(self, root: Transaction) -> Transaction | None:
        holds = self.group(root, TransactionType.AUTHORIZE)
        return next((each for each in holds if each.status is TransactionStatus.COMPLETED), None)

    def net_amount(self, root: Transaction, currency: str) -> int:
        """The money that the merchant keeps from this root. It is negative if more went back than came in."""
        returned = total(self.refunds(root), currency) + self.lost(root, currency)
        return total(self.money(root), currency) - returned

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
        pending = [each for each in self.refunds(root) if each.is_pending and each.currency == currency]
        return max(0, self.net_amount(root, currency) - sum(each.amount for each in pending))

    def cases_of(self, transaction: Transaction, *kinds: CaseKind) -> list[ReviewCase]:
        return [case for case in self.cases if case.transaction_id == transaction.id and case.kind in kinds]

    def open_cases(self, transaction: Transaction, *kinds: CaseKind) -> list[ReviewCase]:
        return [case for case in self.cases_of(transaction, *kinds) if case.status is CaseStatus.OPEN]


def total(transactions: list[Transaction], currency: str) -> int:
    """Sums the effective transactions in one currency."""
    return sum(each.amount for each in transactions if each.is_effective and each.currency == currency)
