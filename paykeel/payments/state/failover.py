"""Moves a payment that provably took no money to its next account, or fails it."""

from collections.abc import Sequence

from paykeel.domain.declines import is_worth_another_account
from paykeel.domain.outcomes import Fault
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction


def may_fail_over(aggregate: PaymentAggregate) -> bool:
    failed = _failed_primary(aggregate)
    return bool(failed and failed.failure_code and _is_safe(aggregate, failed, failed.failure_code))


def fail_over_or_fail(aggregate: PaymentAggregate, fallbacks: Sequence[ConnectorAccount]) -> None:
    """`fallbacks` are the accounts in `Payment.fallbacks`. They are needed only if `may_fail_over`."""
    payment, failed = aggregate.payment, _failed_primary(aggregate)
    if failed is None:
        return
    account = _next_account(aggregate, fallbacks) if may_fail_over(aggregate) else None
    if account is None:
        aggregate.finalize(PaymentStatus.FAILED, failed.failure_code)
        return
    reason = f"Fallback, after {failed.failure_code} at {failed.connector_account_id}"
    tokens = aggregate.keys.decrypt_json(payment.sealed_tokens)
    aggregate.move_to(account, reason)
    payment.sealed_token = aggregate.keys.encrypt(tokens[account.id]) if account.id in tokens else None
    payment.fallbacks = [each for each in payment.fallbacks if each != account.id]
    aggregate.start(failed.type, payment.amount, Reason.FAILOVER, None)


def _is_safe(aggregate: PaymentAggregate, failed: Transaction, code: FailureCode) -> bool:
    """Whether the failure is proof. A verdict is not; a buyer who holds a link or code could pay twice; and a
    void means that the payment is no longer wanted."""
    return (
        is_worth_another_account(code, is_hard=failed.hard_decline)
        and failed.settled_by is not Source.OPERATOR
        and failed.last_fault is not Fault.FORGOTTEN
        and aggregate.payment.sealed_next_action is None
        and not aggregate.voids(failed)
        and not aggregate.is_restoring
        and not any(aggregate.money(root) or aggregate.hold(root) for root in aggregate.roots)
    )


def _failed_primary(aggregate: PaymentAggregate) -> Transaction | None:
    primary = aggregate.primary
    has_failed = primary and primary.failure_code and not primary.is_pending
    return primary if has_failed and not aggregate.payment.status.is_final else None


def _next_account(
    aggregate: PaymentAggregate, accounts: Sequence[ConnectorAccount]
) -> ConnectorAccount | None:
    payment = aggregate.payment
    # The list can be older than the merchant's first production account.
    same_mode = (
        each for each in accounts if each.livemode == payment.livemode == aggregate.merchant.livemode
    )
    active = [account for account in same_mode if account.active]
    return min(active, key=lambda account: account.is_failing, default=None)
