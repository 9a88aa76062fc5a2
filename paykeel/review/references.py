"""Validates a verdict's `provider_reference`. A mistyped reference would record the real charge twice, or
direct a refund at someone else's payment."""

from dataclasses import dataclass

from sqlalchemy import select

from paykeel.connectors.client import CallFailed
from paykeel.connectors.gateway import Gateway
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.outcomes import ProviderReport, Result
from paykeel.domain.payments import TransactionType
from paykeel.domain.review import Verdict
from paykeel.payments import attempts
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Transaction
from paykeel.review.tables import ReviewCase

_FIELD = "provider_reference"
_NOTHING_HAPPENED = (Result.DECLINED, Result.CANCELED, Result.NOT_FOUND)
_MONEY_MOVED = (Result.SUCCEEDED, Result.AUTHORIZED)


@dataclass(frozen=True)
class Reference:
    # The form that Paykeel stores, which can differ from the id in the provider's dashboard.
    value: str
    # None if the provider could not be asked, or did not answer.
    record: ProviderReport | None = None

    @property
    def is_verified(self) -> bool:
        """Whether the provider's record carries one of our ids, which `check_reference` compares."""
        return self.record is not None and self.record.transaction_id is not None


async def find_reference(
    database: Database, gateway: Gateway, actor: Actor, case: ReviewCase, typed: str | None
) -> Reference | None:
    """Fetch the provider's record that the operator named. No database connection is held during the call."""
    if typed is None or case.resolved_at or not (case.payment_id and case.transaction_id):
        return Reference(typed) if typed else None
    async with database.transaction(actor) as unit, lock_payment(unit, case.payment_id) as aggregate:
        transaction = aggregate[case.transaction_id]
        provider = aggregate.provider_of(transaction)
        operation = await attempts.operation_of(aggregate, transaction, 1)
    if typed == transaction.provider_reference:
        return Reference(typed)
    try:
        record = await gateway.ask(
            provider, lambda line: provider.connector.find_reference(typed, operation, line)
        )
    except CallFailed:
        return Reference(typed)
    if record is None:
        message = f"{provider.connector.name} has no record with this id. Copy it again, or leave it out."
        raise InvalidInput("provider_reference_unknown", message, field=_FIELD)
    return Reference(record.outcome.reference or typed, record)


async def check_reference(
    aggregate: LockedPayment, transaction: Transaction, reference: Reference, verdict: Verdict
) -> None:
    if transaction.provider_reference == reference.value:
        return
    same = select(Transaction).filter_by(
        connector_account_id=transaction.connector_account_id, provider_reference=reference.value
    )
    if transaction.provider_reference or await aggregate.unit.all(same.limit(1)):
        raise _conflict("it has another, or another transaction has this one")
    if (record := reference.record) is None:
        return
    outcome, ours = record.outcome, transaction if transaction.is_refund else aggregate.root_of(transaction)
    if record.transaction_id not in (None, ours.id):
        raise _conflict("the provider's record belongs to another one")
    is_same_money = outcome.amount in (None, ours.amount) and outcome.currency in (None, ours.currency)
    if not (reference.is_verified or is_same_money):
        raise _conflict("the provider's record is for another amount")
    contradicting = {Verdict.SUCCEEDED: _NOTHING_HAPPENED, Verdict.FAILED: _MONEY_MOVED}.get(verdict, ())
    if outcome.result in contradicting and transaction.type is not TransactionType.VOID:
        message = f"The provider's record of this id says {outcome.result}, so it has not {verdict}."
        raise Conflict("verdict_contradicted", message, field="verdict")


def _conflict(cause: str) -> Conflict:
    message = f"This is not the transaction's reference: {cause}."
    return Conflict("provider_reference_conflict", message, field=_FIELD)
