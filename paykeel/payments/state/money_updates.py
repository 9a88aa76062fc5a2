"""Records money that the provider says it took, or took back."""

from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, Stage, TransactionType
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import now


def record_capture(aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source) -> None:
    waiting = aggregate.open_capture_or_void
    waiting = waiting if waiting and waiting.parent_id == root.id else None
    capture = waiting if waiting and waiting.type is TransactionType.CAPTURE else None
    expected = capture or next(iter(aggregate.money(root)), root)
    amount, currency = reported_amount(outcome, expected.amount, expected.currency)

    booked = _booked_already(aggregate, root, amount, currency, source)
    if booked is not None and amount <= booked:
        return

    if root.is_pending and root.type is TransactionType.AUTHORIZE:
        aggregate.complete(root, source)
    if root.is_pending:
        money = root
    elif capture and capture.stage is not Stage.UNSENT:
        money = capture
    else:
        money = _observe(aggregate, root, amount - (booked or 0), currency)
    aggregate.note(money, outcome)

    if money.observed:
        aggregate.complete(money, source)
        _check_observed(aggregate, root, money, amount)
    else:
        complete_as_reported(aggregate, money, amount, currency, source)
    if waiting and waiting.is_pending:
        aggregate.fail(waiting, FailureCode.SUPERSEDED, source)
        if waiting.reason is Reason.REQUESTED and waiting.type is TransactionType.VOID:
            aggregate.emit(EventType.PAYMENT_CANCEL_FAILED)

    payment = aggregate.payment
    payment.paid_at, payment.captured_at = payment.paid_at or now(), payment.captured_at or now()
    underpaid = money.type is TransactionType.CHARGE and amount < payment.amount
    # If it was underpaid or in another currency, the payment waits in review for an operator.
    if root is aggregate.primary and currency == payment.currency and amount > 0 and not underpaid:
        aggregate.finalize(PaymentStatus.SUCCEEDED)


def record_provider_reversal(
    aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source
) -> None:
    # The reversal can be reported before the capture is.
    record_capture(aggregate, root, outcome, source)
    for money in aggregate.money(root):
        if money.is_effective:
            aggregate.reverse(money, source)
            aggregate.emit(EventType.PAYMENT_REVERSED)


def reported_amount(outcome: Outcome, amount: int, currency: str) -> tuple[int, str]:
    """The outcome's amount and currency. If it names none, it agrees with what was asked."""
    return (amount if outcome.amount is None else outcome.amount), outcome.currency or currency


def complete_as_reported(
    aggregate: PaymentAggregate, transaction: Transaction, amount: int, currency: str, source: Source
) -> None:
    """Books what the provider did, not what it was asked to do, and opens a case if those differ."""
    asked = {"asked_amount": transaction.amount, "asked_currency": transaction.currency}
    kind = CaseKind.CURRENCY_MISMATCH if currency != transaction.currency else CaseKind.AMOUNT_MISMATCH
    differs = (amount, currency) != (transaction.amount, transaction.currency)
    transaction.amount, transaction.currency = amount, currency
    aggregate.complete(transaction, source)
    if differs:
        aggregate.open_case(kind, transaction, **asked)


def confirm_verdict(transaction: Transaction, source: Source) -> None:
    """Credits the outcome to the provider, once the provider agrees with an operator's verdict."""
    if transaction.settled_by is Source.OPERATOR and source.is_provider:
        transaction.settled_by = source


def _booked_already(
    aggregate: PaymentAggregate, root: Transaction, amount: int, currency: str, source: Source
) -> int | None:
    """Returns how much is booked for this root already. First confirms or reverses any operator's verdict."""
    for guess in aggregate.money(root):
        if guess.is_effective and guess.settled_by is Source.OPERATOR and source.is_provider:
            if (guess.amount, guess.currency) == (amount, currency):
                confirm_verdict(guess, source)
            else:
                aggregate.reverse(guess, source)
    believed = [
        each for each in aggregate.money(root) if each.is_effective or each.settled_by is not Source.OPERATOR
    ]
    amounts = [each.amount for each in believed if each.currency == currency]
    return sum(amounts) if amounts else None


def _observe(aggregate: PaymentAggregate, root: Transaction, amount: int, currency: str) -> Transaction:
    kind = TransactionType.CAPTURE if aggregate.hold(root) else TransactionType.CHARGE
    if root.observed:
        return aggregate.observe(kind, amount, currency, Reason.DUPLICATE, root)
    has_ended_unpaid = aggregate.payment.status in (PaymentStatus.FAILED, PaymentStatus.CANCELED)
    if root is not aggregate.primary or has_ended_unpaid:
        aggregate.emit(EventType.PAYMENT_LATE_MONEY)
        return aggregate.observe(kind, amount, currency, Reason.LATE_MONEY, root)
    return aggregate.observe(kind, amount, currency, Reason.REPORTED, root)


def _check_observed(
    aggregate: PaymentAggregate, root: Transaction, money: Transaction, total_reported: int
) -> None:
    """Opens a case for a provider-initiated charge, unless it is a plain capture of all or part of a hold."""
    payment = aggregate.payment
    asked = {"asked_amount": payment.amount, "asked_currency": payment.currency}
    if money.currency != payment.currency:
        aggregate.open_case(CaseKind.CURRENCY_MISMATCH, money, **asked)
    elif money.reason is Reason.REPORTED and not (0 < total_reported == money.amount <= payment.amount):
        aggregate.open_case(CaseKind.AMOUNT_MISMATCH, money, **asked)
    aggregate.close_cases(root, CaseKind.HOLD_NOT_RELEASED, Verdict.DISMISSED, "captured")
