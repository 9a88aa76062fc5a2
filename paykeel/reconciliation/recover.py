"""Rebuilds payments and refunds lost in a restore, from our ids in the provider's records."""

from paykeel.db import idempotency
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Fault, ProviderRecord, Subject
from paykeel.domain.payments import FailureCode, Reason, Source, Stage, TransactionType
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.locked import LockedPayment
from paykeel.payments.restore import recreate_payment
from paykeel.payments.route import primary_type
from paykeel.payments.state.payment_updates import root_for
from paykeel.payments.state.refund_updates import known_refund
from paykeel.payments.tables import Payment, Transaction
from paykeel.reconciliation.tables import ReconciliationRun


async def recover_payment(unit: UnitOfWork, run: ReconciliationRun, record: ProviderRecord) -> str | None:
    """Recreate the payment, unconfirmed, under its original id. Return None if the record is not ours."""
    payment_id, outcome = record.payment_id or "", record.report.outcome
    is_ours = IdKind.PAYMENT.matches(payment_id) and record.report.subject is Subject.PAYMENT
    if not (is_ours and outcome.result.is_about_money and record.asked_amount and outcome.currency):
        return None
    await unit.lock_name(payment_id)
    # Two merchants can share an account at the provider, so the id may be another merchant's.
    with unit.across_merchants():
        existing = await unit.session.get(Payment, payment_id)
    if existing:
        return existing.id if existing.connector_account_id == run.connector_account_id else None
    account = await unit.get(ConnectorAccount, run.connector_account_id)
    recreate_payment(unit, payment_id, account, record)
    unit.audit("payment.recovered", run.merchant_id, payment_id, run_id=run.id)
    await idempotency.remember_recovered(unit, payment_id, payment_id)
    return payment_id


async def recover_transaction(aggregate: LockedPayment, record: ProviderRecord, account_id: str) -> None:
    """Recreate a lost charge or refund. Its outcome stays open until the record is applied."""
    report, sent_as = record.report, record.report.transaction_id or ""
    if not (IdKind.TRANSACTION.matches(sent_as) and report.outcome.result.is_about_money):
        return
    with aggregate.unit.across_merchants():
        if aggregate.find(sent_as) or await aggregate.unit.session.get(Transaction, sent_as):
            return
    if report.subject is Subject.REFUND:
        await _recover_refund(aggregate, record, sent_as, account_id)
    elif not aggregate.roots:
        kind = primary_type(aggregate.payment)
        primary = aggregate.start(kind, aggregate.payment.amount, Reason.RECOVERED, None, sent_as)
        primary.stage, primary.last_fault = Stage.UNKNOWN, Fault.FORGOTTEN
        if aggregate.payment.status.is_final:
            # The merchant was told that the payment ended, so anything captured or held is late money.
            aggregate.fail(primary, FailureCode.CANCELED, Source.PAYKEEL)


async def _recover_refund(
    aggregate: LockedPayment, record: ProviderRecord, sent_as: str, account_id: str
) -> None:
    outcome = record.report.outcome
    # The refund's webhook may have come first, and been recorded under a new id.
    refund = known_refund(aggregate, record.report, account_id)
    root = root_for(aggregate, record.report.payment_reference, account_id)
    if refund is None and root and outcome.amount and outcome.currency:
        kind, reason = TransactionType.REFUND, Reason.RECOVERED
        refund = aggregate.observe(kind, outcome.amount, outcome.currency, reason, root, sent_as)
    if refund:
        await idempotency.remember_recovered(aggregate.unit, sent_as, refund.refund_id)
