"""Applies each outcome that a provider can report for a payment."""

from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import (
    CaptureMethod,
    FailureCode,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionType,
)
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.state import refund_totals
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.dispute_updates import apply_dispute_update
from paykeel.payments.state.money_updates import (
    complete_as_reported,
    confirm_verdict,
    record_capture,
    record_provider_reversal,
    reported_amount,
)
from paykeel.payments.state.rejections import end_after_void
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import after, now


def apply_payment_update(
    aggregate: PaymentAggregate, outcome: Outcome, source: Source, account_id: str
) -> None:
    root = root_for(aggregate, outcome.reference, account_id)
    root = root or _second_payment(aggregate, outcome, source, account_id)
    if root is None or _is_being_undone(aggregate, root, outcome, source):
        return
    aggregate.keep_notes(root, outcome.notes)
    if root is aggregate.primary:
        aggregate.reported_method = outcome.method or aggregate.reported_method
    match outcome.result:
        case Result.SUCCEEDED:
            record_capture(aggregate, root, outcome, source)
        case Result.REVERSED:
            record_provider_reversal(aggregate, root, outcome, source)
        case Result.AUTHORIZED:
            _authorized(aggregate, root, outcome, source)
        case Result.NEEDS_ACTION | Result.PENDING:
            _undecided(aggregate, root, outcome)
        case Result.DECLINED:
            _declined(aggregate, root, outcome, source)
        case Result.CANCELED:
            _canceled(aggregate, root, outcome, source)
    if outcome.refunded:
        refund_totals.apply_refund_total(aggregate, root, outcome, source)
    if outcome.dispute:
        apply_dispute_update(aggregate, root, outcome.dispute, source)


def root_for(aggregate: PaymentAggregate, reference: str | None, account_id: str) -> Transaction | None:
    """Finds the root for the provider's reference. Paykeel's own root takes the first reference that the
    provider gives, in place of any that an operator typed."""
    own = aggregate.own_root_at(account_id)
    if reference is None:
        return own
    at_account = (root for root in aggregate.roots if root.connector_account_id == account_id)
    if known := next((root for root in at_account if root.verified_reference == reference), None):
        return known
    if own and own.verified_reference is None:
        aggregate.take_reference(own, reference)
        return own
    return None


def _second_payment(
    aggregate: PaymentAggregate, outcome: Outcome, source: Source, account_id: str
) -> Transaction | None:
    """Records a second payment object at the provider as a duplicate, if it takes or holds money."""
    if outcome.result not in (Result.SUCCEEDED, Result.REVERSED, Result.AUTHORIZED):
        return None
    kind = TransactionType.AUTHORIZE if outcome.result is Result.AUTHORIZED else TransactionType.CHARGE
    amount, currency = reported_amount(outcome, aggregate.payment.amount, aggregate.payment.currency)
    root = aggregate.observe(kind, amount, currency, Reason.DUPLICATE, None)
    root.connector_account_id, root.livemode = account_id, aggregate.accounts[account_id].livemode
    aggregate.note(root, outcome)
    aggregate.complete(root, source)
    return root


def _is_being_undone(
    aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source
) -> bool:
    """Whether to ignore the outcome, because a reversal was sent and may have undone what it reports."""
    if root.undoing_until is None or not source.is_provider:
        return False
    if outcome.result is Result.CANCELED and root.is_pending:
        aggregate.note(root, outcome)
        aggregate.fail(root, FailureCode.PROVIDER_UNAVAILABLE, source)
        return True
    is_success = outcome.result in (Result.SUCCEEDED, Result.AUTHORIZED)
    return (
        is_success
        and not aggregate.hold(root)
        and ((source is Source.REPLY and not aggregate.money(root)) or now() < root.undoing_until)
    )


def _undecided(aggregate: PaymentAggregate, root: Transaction, outcome: Outcome) -> None:
    if not root.is_pending:
        return
    aggregate.note(root, outcome)
    if outcome.result is Result.PENDING:
        aggregate.accept(root, Stage.ACCEPTED)
        return
    if outcome.next_action:
        aggregate.payment.sealed_next_action = aggregate.keys.encrypt(outcome.next_action.model_dump_json())
    # With no link or code for the buyer, treat it as pending until a look-up returns one.
    stage = Stage.AWAITING_BUYER if aggregate.payment.sealed_next_action else Stage.ACCEPTED
    aggregate.accept(root, stage, outcome.expires_at)


def _authorized(aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source) -> None:
    if hold := aggregate.hold(root):
        confirm_verdict(hold, source)
        return
    if aggregate.money(root):
        return
    payment = aggregate.payment
    amount, currency = reported_amount(outcome, root.amount, root.currency)
    if not root.is_pending:
        late = aggregate.observe(TransactionType.AUTHORIZE, amount, currency, Reason.LATE_AUTHORIZATION, root)
        aggregate.note(late, outcome)
        aggregate.complete(late, source)
        return
    aggregate.note(root, outcome)
    if payment.capture_method is CaptureMethod.AUTOMATIC:
        # The provider has yet to take the money.
        aggregate.accept(root, Stage.ACCEPTED)
        if outcome.needs_capture and (amount, currency) == (root.amount, root.currency):
            _capture_late_authorization(aggregate, root)
        return
    complete_as_reported(aggregate, root, amount, currency, source)
    latest = after(aggregate.settings.authorization_deadline)
    payment.deadline_at = min(latest, outcome.expires_at or latest)
    payment.paid_at = now()


def _capture_late_authorization(aggregate: PaymentAggregate, root: Transaction) -> None:
    """Captures once. If it works, the money is booked on the charge. If it is rejected, the hold lapses."""
    is_wanted = root is aggregate.primary and not aggregate.payment.status.is_final
    if is_wanted and not aggregate.group(root, TransactionType.CAPTURE, TransactionType.VOID):
        aggregate.start(TransactionType.CAPTURE, root.amount, Reason.LATE_AUTHORIZATION, root)


def _declined(aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source) -> None:
    code = outcome.failure_code or FailureCode.CARD_DECLINED
    if not root.is_pending:
        _contradict_verdict(aggregate, root, code, source)
        return
    aggregate.note(root, outcome)
    root.hard_decline = outcome.hard_decline
    aggregate.payment.retry_wait = round(outcome.retry_after) if outcome.retry_after else None
    if not (outcome.still_payable and aggregate.payment.sealed_next_action):
        aggregate.fail(root, code, source)
        _end_void(aggregate, root, source)
        if outcome.still_payable and not aggregate.support_for(root).closable:
            aggregate.watch(root)
    elif aggregate.payment.sealed_token is None:
        # The buyer is at the provider's own form, and may try another card until the deadline.
        aggregate.accept(root, Stage.AWAITING_BUYER)
    elif not aggregate.can_void(root):
        aggregate.fail(root, code, source)
        aggregate.watch(root)
    elif not (
        aggregate.open_capture_or_void
        or any(void.reason is Reason.DECLINED for void in aggregate.voids(root))
    ):
        # The buyer could still pay, so the payment fails only once the provider has closed it.
        root.failure_code = code
        aggregate.start(TransactionType.VOID, root.amount, Reason.DECLINED, root)


def _canceled(aggregate: PaymentAggregate, root: Transaction, outcome: Outcome, source: Source) -> None:
    _contradict_verdict(aggregate, root, FailureCode.CANCELED, source)
    if any(each.is_effective for each in aggregate.money(root)):
        return
    void = _end_void(aggregate, root, source)
    if void is None and not any(each.is_effective for each in aggregate.voids(root)):
        void = aggregate.observe(TransactionType.VOID, root.amount, root.currency, Reason.REPORTED, root)
        aggregate.complete(void, source)
    if void:
        aggregate.note(void, outcome)
        aggregate.close_cases(root, CaseKind.HOLD_NOT_RELEASED, Verdict.DISMISSED, "released")
        end_after_void(aggregate, root, void, source)


def _end_void(aggregate: PaymentAggregate, root: Transaction, source: Source) -> Transaction | None:
    """The provider's payment ended unpaid, so completes and returns a pending void, or fails a capture."""
    waiting = aggregate.open_capture_or_void
    if waiting is None or waiting.parent_id != root.id:
        return None
    if waiting.type is TransactionType.CAPTURE:
        aggregate.fail(waiting, FailureCode.AUTHORIZATION_EXPIRED, source)
        return None
    aggregate.complete(waiting, source)
    return waiting


def _contradict_verdict(
    aggregate: PaymentAggregate, root: Transaction, code: FailureCode, source: Source
) -> None:
    """The provider says that nothing was paid. That overrules a verdict, but not its own earlier report."""
    if not source.is_provider:
        return
    for money in aggregate.money(root):
        if money.is_effective and money.settled_by is Source.OPERATOR:
            aggregate.reverse(money, source)
            aggregate.emit(EventType.PAYMENT_REVERSED)
    hold = aggregate.hold(root)
    is_declined = code is not FailureCode.CANCELED and not aggregate.money(root)
    if hold and hold.settled_by is Source.OPERATOR and is_declined:
        hold.settled_by = source
        aggregate.open_case(CaseKind.VERDICT_CONTRADICTED, hold, verdict=Verdict.SUCCEEDED)
        _end_void(aggregate, root, source)
        aggregate.finalize(PaymentStatus.FAILED, code)
