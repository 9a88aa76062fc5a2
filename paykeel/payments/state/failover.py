"""A payment that provably took nothing goes on to its next account, or fails."""

from paykeel.domain.declines import is_worth_another_account
from paykeel.domain.outcomes import Fault
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, TransactionType
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction


async def fail_over_or_fail(aggregate: PaymentAggregate) -> None:
    payment, failed = aggregate.payment, aggregate.primary
    if payment.status.is_final or failed is None or failed.failure_code is None or failed.is_pending:
        return
    account = await _next_account(aggregate) if _is_safe(aggregate, failed, failed.failure_code) else None
    if account is None:
        aggregate.finalize(PaymentStatus.FAILED, failed.failure_code)
        return
    reason = f"Fallback, after {failed.failure_code} at {failed.connector_account_id}"
    tokens = aggregate.unit.keys.decrypt_json(payment.sealed_tokens)
    aggregate.move_to(account, reason)
    payment.sealed_token = aggregate.unit.keys.encrypt(tokens[account.id]) if account.id in tokens else None
    payment.fallbacks = [each for each in payment.fallbacks if each != account.id]
    aggregate.start(failed.type, payment.amount, Reason.FAILOVER, None)


def _is_safe(aggregate: PaymentAggregate, failed: Transaction, code: FailureCode) -> bool:
    """An operator's guess is no proof, a buyer who holds a link or a code could pay both, and a void
    means that it is no longer wanted."""
    return (
        is_worth_another_account(code, is_hard=failed.hard_decline)
        and failed.settled_by is not Source.OPERATOR
        and failed.last_fault is not Fault.FORGOTTEN
        and aggregate.payment.sealed_next_action is None
        and not aggregate.group(failed, TransactionType.VOID)
        and not aggregate.is_restoring
        and not any(aggregate.money(root) or aggregate.hold(root) for root in aggregate.roots)
    )


async def _next_account(aggregate: PaymentAggregate) -> ConnectorAccount | None:
    payment = aggregate.payment
    accounts = [
        await aggregate.unit.get(ConnectorAccount, each, merchant_id=payment.merchant_id)
        for each in payment.fallbacks
    ]
    # The list can be older than the merchant's first production account.
    same_mode = (
        each for each in accounts if each.livemode == payment.livemode == aggregate.merchant.livemode
    )
    active = [account for account in same_mode if account.active]
    return min(active, key=lambda account: account.is_failing, default=None)
