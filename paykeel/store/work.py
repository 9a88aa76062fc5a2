"""The workflow input for each kind of row."""

from paykeel.domain.billing import BilledBy
from paykeel.domain.money import display
from paykeel.domain.payments import Stage
from paykeel.domain.progress import WorkflowInput
from paykeel.domain.vault import MethodStatus
from paykeel.runtime.temporal import WorkflowName
from paykeel.store.tables.billing import Subscription, TestClock
from paykeel.store.tables.disputes import Dispute
from paykeel.store.tables.erasures import Erasure
from paykeel.store.tables.events import InboundEvent, OutboxEntry
from paykeel.store.tables.payments import Payment, ReviewCase, Transaction
from paykeel.store.tables.reconciliation import ReconciliationRun, Restore
from paykeel.store.tables.vault import PaymentMethod


def payment_work(payment: Payment, active_transaction: Transaction | None = None) -> WorkflowInput:
    summary = f"Payment of {display(payment.amount, payment.currency)} on {payment.connector}"
    return WorkflowInput(
        payment.id, payment.merchant_id, summary, payment.connector, *_if_untried(active_transaction)
    )


def refund_work(payment: Payment, refund: Transaction) -> WorkflowInput:
    summary = f"Refund of {display(refund.amount, refund.currency)} for {payment.id}"
    return WorkflowInput(
        refund.refund_id, refund.merchant_id, summary, payment.connector, *_if_untried(refund)
    )


def dispute_work(payment: Payment, dispute: Dispute) -> WorkflowInput:
    summary = f"Dispute of {display(dispute.amount, dispute.currency)} on {payment.id}"
    return WorkflowInput(dispute.id, dispute.merchant_id, summary, payment.connector)


def erasure_work(erasure: Erasure) -> WorkflowInput:
    return WorkflowInput(erasure.id, erasure.merchant_id, f"Erase {erasure.customer_id}")


def inbound_work(event: InboundEvent) -> WorkflowInput:
    return WorkflowInput(event.id, event.merchant_id, f"Provider event for {event.connector_account_id}")


def outbox_work(entry: OutboxEntry) -> WorkflowInput:
    return WorkflowInput(
        entry.id, entry.merchant_id, f"Deliver {entry.event_id} to {entry.endpoint_id or entry.target}"
    )


def method_work(method: PaymentMethod) -> WorkflowInput:
    if method.status is MethodStatus.DETACHING:
        summary = f"Have the provider forget a {method.type}"
        return WorkflowInput(method.id, method.merchant_id, summary, workflow=WorkflowName.DETACHMENT.value)
    return WorkflowInput(method.id, method.merchant_id, f"Save a {method.type} for {method.customer_id}")


def subscription_work(subscription: Subscription) -> WorkflowInput:
    price = display(subscription.amount, subscription.currency)
    if subscription.billed_by is BilledBy.PROVIDER:
        summary = f"Mirror a subscription of {price} for {subscription.customer_id}"
        mirroring = WorkflowName.PROVIDER_SUBSCRIPTION.value
        return WorkflowInput(subscription.id, subscription.merchant_id, summary, workflow=mirroring)
    return WorkflowInput(
        subscription.id, subscription.merchant_id, f"Bill {price} to {subscription.customer_id}"
    )


def clock_work(clock: TestClock) -> WorkflowInput:
    return WorkflowInput(
        clock.id, clock.merchant_id, f"Advance a test clock to {clock.advancing_to:%Y-%m-%d %H:%M} UTC"
    )


def case_work(case: ReviewCase) -> WorkflowInput:
    return WorkflowInput(case.id, case.merchant_id, f"Second look at {case.payment_id}")


def reconciliation_work(run: ReconciliationRun) -> WorkflowInput:
    return WorkflowInput(run.id, run.merchant_id, f"Reconcile {run.connector_account_id}")


def restore_work(restore: Restore) -> WorkflowInput:
    return WorkflowInput(restore.id, None, "Hold all sending until every account is reconciled")


def _if_untried(transaction: Transaction | None) -> tuple[str | None, str | None]:
    if transaction and transaction.stage is Stage.UNSENT and transaction.last_attempt == 0:
        return transaction.id, transaction.type
    return None, None
