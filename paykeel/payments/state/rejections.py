"""Applies the rejection of a transaction that Paykeel sent, and the end of a void."""

from paykeel.domain.events import EventType
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, TransactionType
from paykeel.domain.review import CaseKind
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction


def record_rejection(
    aggregate: PaymentAggregate, transaction: Transaction, code: FailureCode, source: Source
) -> None:
    if not transaction.is_pending:
        return
    aggregate.fail(transaction, code, source)
    match transaction.type:
        case TransactionType.REFUND:
            aggregate.emit(EventType.REFUND_FAILED, transaction)
        case TransactionType.CAPTURE:
            aggregate.emit(EventType.PAYMENT_CAPTURE_FAILED)
        case TransactionType.VOID:
            _void_refused(aggregate, transaction, source)


def end_after_void(aggregate: PaymentAggregate, root: Transaction, void: Transaction, source: Source) -> None:
    """Ends the payment, with the status that the void's reason calls for."""
    if root is not aggregate.primary:
        return
    was_authorized = not root.is_pending
    status, code = PaymentStatus.CANCELED, None
    match void.reason:
        case Reason.DECLINED:
            status, code = PaymentStatus.FAILED, root.failure_code
        case Reason.ABANDONED:
            code = FailureCode.ABANDONED
        case Reason.CURRENCY_MISMATCH:
            status, code = PaymentStatus.FAILED, FailureCode.CURRENCY_MISMATCH
        case Reason.EXPIRED if was_authorized:
            code = FailureCode.AUTHORIZATION_EXPIRED
        case Reason.EXPIRED:
            status, code = PaymentStatus.FAILED, FailureCode.EXPIRED
    if root.is_pending:
        aggregate.fail(root, code or FailureCode.CANCELED, source)
    aggregate.finalize(status, code)


def _void_refused(aggregate: PaymentAggregate, void: Transaction, source: Source) -> None:
    root = aggregate.root_of(void)
    if void.reason is Reason.REQUESTED or (void.reason is Reason.ABANDONED and root.is_pending):
        aggregate.emit(EventType.PAYMENT_CANCEL_FAILED)
    elif root.is_pending:
        # It cannot be closed and the buyer could still pay, so keep watching it.
        aggregate.escalate(root)
    else:
        # The hold lapses by itself. If it is captured first, that is late money.
        aggregate.open_case(CaseKind.HOLD_NOT_RELEASED, root, void_failure=void.failure_code)
        end_after_void(aggregate, root, void, source)
