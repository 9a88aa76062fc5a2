"""Starts the voids, refunds and review cases that a payment's state calls for. Each rule acts once."""

from paykeel.domain.merchants import LateMoneyPolicy
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, TransactionType
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction

_UNWANTED_MONEY = {Reason.LATE_MONEY: CaseKind.LATE_MONEY, Reason.DUPLICATE: CaseKind.DUPLICATE_CHARGE}
# For each type of transaction, the types that the provider would report if it had happened after all.
_EVIDENCE_TYPES = {
    TransactionType.CHARGE: (TransactionType.CHARGE,),
    TransactionType.AUTHORIZE: (TransactionType.AUTHORIZE, TransactionType.CHARGE),
    TransactionType.CAPTURE: (TransactionType.CAPTURE,),
    TransactionType.VOID: (TransactionType.VOID,),
}


def run_follow_ups(aggregate: PaymentAggregate) -> None:
    for root in aggregate.roots:
        _release_unwanted_hold(aggregate, root)
        for money in aggregate.money(root):
            if money.reason in _UNWANTED_MONEY:
                _deal_with_unwanted_money(aggregate, root, money)
        if root is aggregate.primary and aggregate.net_amount(root, aggregate.payment.currency) <= 0:
            aggregate.close_cases(root, CaseKind.DUPLICATE_CHARGE, Verdict.DISMISSED, "money_returned")
        _flag_over_refund(aggregate, root)
        _flag_contradicted_failures(aggregate, root)
    _close_refunded_cases(aggregate)


def _release_unwanted_hold(aggregate: PaymentAggregate, root: Transaction) -> None:
    hold = aggregate.hold(root)
    if hold is None or aggregate.money(root) or aggregate.open_capture_or_void:
        return
    is_final = aggregate.payment.status.is_final
    if not aggregate.can_void(root):
        # The hold lapses by itself. If it is captured first, that is late money.
        if not hold.observed and hold.currency != aggregate.payment.currency:
            aggregate.finalize(PaymentStatus.FAILED, FailureCode.CURRENCY_MISMATCH)
        return
    voids_since = [void for void in aggregate.voids(root) if void.created_at > hold.created_at]
    if hold.observed and is_final and not voids_since:
        aggregate.start(TransactionType.VOID, hold.amount, Reason.LATE_AUTHORIZATION, root)
    elif not hold.observed and not is_final and hold.currency != aggregate.payment.currency:
        aggregate.start(TransactionType.VOID, hold.amount, Reason.CURRENCY_MISMATCH, root)


def _deal_with_unwanted_money(aggregate: PaymentAggregate, root: Transaction, money: Transaction) -> None:
    kind = _UNWANTED_MONEY[money.reason]
    if aggregate.net_amount(root, money.currency) <= 0:
        aggregate.close_cases(money, kind, Verdict.DISMISSED, "money_returned")
        return
    # A case that was closed by a refund must open again if that refund fails later.
    if any(case.reason != "money_returned" for case in aggregate.cases_of(money, kind)):
        return
    ours = [refund for refund in aggregate.refunds(root) if refund.reason is Reason.LATE_MONEY]
    if any(refund.is_pending for refund in ours):
        return
    if not ours and _refunds_late_money(aggregate, root, money):
        aggregate.start(TransactionType.REFUND, aggregate.refundable(root), Reason.LATE_MONEY, root)
    else:
        aggregate.open_case(kind, money, payment_status=aggregate.payment.status)


def _refunds_late_money(aggregate: PaymentAggregate, root: Transaction, money: Transaction) -> bool:
    return (
        money.reason is Reason.LATE_MONEY
        and aggregate.merchant.late_money is LateMoneyPolicy.REFUND
        and TransactionType.REFUND in aggregate.support_for(root).operations
        and root.provider_reference is not None
        and aggregate.refundable(root) > 0
        and (
            aggregate.connector_of(root).capabilities.refund_ids
            or aggregate.refundable(root) == aggregate.net_amount(root, money.currency)
        )
    )


def _flag_over_refund(aggregate: PaymentAggregate, root: Transaction) -> None:
    kept = aggregate.net_amount(root, aggregate.payment.currency)
    if kept >= 0:
        aggregate.close_cases(root, CaseKind.OVER_REFUND, Verdict.DISMISSED, "books_balanced")
        return
    seen = aggregate.cases_of(root, CaseKind.OVER_REFUND)
    if not any(case.evidence["excess"] >= -kept and case.reason != "books_balanced" for case in seen):
        aggregate.open_case(CaseKind.OVER_REFUND, root, excess=-kept)


def _flag_contradicted_failures(aggregate: PaymentAggregate, root: Transaction) -> None:
    """Opens a case where an operator ruled `failed`, and the provider has since shown that it happened."""
    for ruled in aggregate.group(root, *_EVIDENCE_TYPES):
        if ruled.settled_by is not Source.OPERATOR or ruled.is_effective:
            continue
        reported = (each for each in aggregate.group(root, *_EVIDENCE_TYPES[ruled.type]) if each.observed)
        evidence_ids = [each.id for each in reported if each.created_at > ruled.created_at]
        # No second case is needed if the money that turned up has its own.
        has_case = any(case.transaction_id in evidence_ids for case in aggregate.cases)
        if evidence_ids and not (has_case or aggregate.cases_of(ruled, CaseKind.VERDICT_CONTRADICTED)):
            aggregate.open_case(CaseKind.VERDICT_CONTRADICTED, ruled, verdict=Verdict.FAILED)


def _close_refunded_cases(aggregate: PaymentAggregate) -> None:
    """Closes amount-mismatch cases whose money was refunded, and fails a payment that waited on one."""
    for case in aggregate.cases:
        if case.kind is not CaseKind.AMOUNT_MISMATCH or case.status is not CaseStatus.OPEN:
            continue
        money, is_held = aggregate[case.transaction_id], aggregate.is_held_for_review
        root = aggregate.root_of(money)
        is_all_back = money.type.takes_money and aggregate.net_amount(root, money.currency) <= 0
        if is_held and is_all_back:
            aggregate.finalize(PaymentStatus.FAILED, FailureCode.AMOUNT_MISMATCH)
        if is_all_back or (not is_held and case.refund_id and aggregate[case.refund_id].is_effective):
            aggregate.close_cases(money, case.kind, Verdict.DISMISSED, "money_returned")
