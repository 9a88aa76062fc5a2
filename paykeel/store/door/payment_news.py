"""What each fact about the provider's payment does to the book."""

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
from paykeel.runtime.clock import after, now
from paykeel.store.door import dispute_news, money_news, refund_totals
from paykeel.store.door.book import Book
from paykeel.store.door.refusals import end_after_void
from paykeel.store.tables.payments import Transaction


def apply(book: Book, outcome: Outcome, source: Source, account_id: str) -> None:
    root = root_for(book, outcome.reference, account_id) or _second_payment(book, outcome, source, account_id)
    if root is None or _is_being_undone(book, root, outcome, source):
        return
    book.keep_notes(root, outcome.notes)
    if root is book.opening:
        book.method_heard_of = outcome.method or book.method_heard_of
    match outcome.result:
        case Result.SUCCEEDED:
            money_news.captured(book, root, outcome, source)
        case Result.REVERSED:
            money_news.reversed_(book, root, outcome, source)
        case Result.AUTHORIZED:
            _authorized(book, root, outcome, source)
        case Result.NEEDS_ACTION | Result.PENDING:
            _undecided(book, root, outcome)
        case Result.DECLINED:
            _declined(book, root, outcome, source)
        case Result.CANCELED:
            _canceled(book, root, outcome, source)
    if outcome.refunded:
        refund_totals.apply(book, root, outcome, source)
    if outcome.dispute:
        dispute_news.apply(book, root, outcome.dispute, source)


def root_for(book: Book, reference: str | None, account_id: str) -> Transaction | None:
    """The root that stands for this provider payment. Our own takes the first reference that the provider
    gives, in place of any that an operator typed."""
    own = book.own_root_at(account_id)
    if reference is None:
        return own
    at_account = (root for root in book.roots if root.connector_account_id == account_id)
    if known := next((root for root in at_account if root.verified_reference == reference), None):
        return known
    if own and own.verified_reference is None:
        book.take_reference(own, reference)
        return own
    return None


def _second_payment(book: Book, outcome: Outcome, source: Source, account_id: str) -> Transaction | None:
    """The provider has another payment object for this payment. It matters once it takes or holds money."""
    if outcome.result not in (Result.SUCCEEDED, Result.REVERSED, Result.AUTHORIZED):
        return None
    kind = TransactionType.AUTHORIZE if outcome.result is Result.AUTHORIZED else TransactionType.CHARGE
    amount, currency = money_news.reported(outcome, book.payment.amount, book.payment.currency)
    root = book.observe(kind, amount, currency, Reason.DUPLICATE, None)
    root.connector_account_id, root.livemode = account_id, book.accounts[account_id].livemode
    book.note(root, outcome)
    book.complete(root, source)
    return root


def _is_being_undone(book: Book, root: Transaction, outcome: Outcome, source: Source) -> bool:
    """Once a reversal has been sent, the charge's reply is out of date, as is all news until it lands."""
    if root.undoing_until is None or not source.is_provider:
        return False
    if outcome.result is Result.CANCELED and root.is_pending:
        book.note(root, outcome)
        book.fail(root, FailureCode.PROVIDER_UNAVAILABLE, source)
        return True
    is_success = outcome.result in (Result.SUCCEEDED, Result.AUTHORIZED)
    return (
        is_success
        and not book.hold(root)
        and ((source is Source.REPLY and not book.money(root)) or now() < root.undoing_until)
    )


def _undecided(book: Book, root: Transaction, outcome: Outcome) -> None:
    if not root.is_pending:
        return
    book.note(root, outcome)
    if outcome.result is Result.PENDING:
        book.accept(root, Stage.ACCEPTED)
        return
    if outcome.next_action:
        book.payment.sealed_next_action = book.unit.keys.seal(outcome.next_action.model_dump_json())
    # With nothing to give the buyer, it is as good as pending, until a look-up brings the link.
    stage = Stage.AWAITING_BUYER if book.payment.sealed_next_action else Stage.ACCEPTED
    book.accept(root, stage, outcome.expires_at)


def _authorized(book: Book, root: Transaction, outcome: Outcome, source: Source) -> None:
    if hold := book.hold(root):
        money_news.confirm_verdict(hold, source)
        return
    if book.money(root):
        return
    payment = book.payment
    amount, currency = money_news.reported(outcome, root.amount, root.currency)
    if not root.is_pending:
        late = book.observe(TransactionType.AUTHORIZE, amount, currency, Reason.LATE_AUTHORIZATION, root)
        book.note(late, outcome)
        book.complete(late, source)
        return
    book.note(root, outcome)
    if payment.capture_method is CaptureMethod.AUTOMATIC:
        # The provider has yet to take the money.
        book.accept(root, Stage.ACCEPTED)
        if outcome.needs_capture and (amount, currency) == (root.amount, root.currency):
            _capture_late_authorization(book, root)
        return
    money_news.complete_as_reported(book, root, amount, currency, source)
    latest = after(book.unit.settings.authorization_deadline)
    payment.deadline_at = min(latest, outcome.expires_at or latest)
    payment.paid_at = now()


def _capture_late_authorization(book: Book, root: Transaction) -> None:
    """Tried once. The money is booked on the charge, which supersedes the capture; a refused one lapses."""
    is_wanted = root is book.opening and not book.payment.status.is_final
    if is_wanted and not book.group(root, TransactionType.CAPTURE, TransactionType.VOID):
        book.start(TransactionType.CAPTURE, root.amount, Reason.LATE_AUTHORIZATION, root)


def _declined(book: Book, root: Transaction, outcome: Outcome, source: Source) -> None:
    code = outcome.failure_code or FailureCode.CARD_DECLINED
    if not root.is_pending:
        _contradict_verdict(book, root, code, source)
        return
    book.note(root, outcome)
    root.hard_decline = outcome.hard_decline
    book.payment.retry_wait = round(outcome.retry_after) if outcome.retry_after else None
    if not (outcome.still_payable and book.payment.sealed_next_action):
        book.fail(root, code, source)
        _end_void(book, root, source)
        if outcome.still_payable and not book.support_for(root).closable:
            book.watch(root)
    elif book.payment.sealed_token is None:
        # The buyer is at the provider's own form, and may try another card until the deadline.
        book.accept(root, Stage.AWAITING_BUYER)
    elif not book.can_void(root):
        book.fail(root, code, source)
        book.watch(root)
    elif not (
        book.open_capture_or_void or any(void.reason is Reason.DECLINED for void in _voids(book, root))
    ):
        # The buyer could still pay, so the payment fails only once the provider has closed it.
        root.failure_code = code
        book.start(TransactionType.VOID, root.amount, Reason.DECLINED, root)


def _canceled(book: Book, root: Transaction, outcome: Outcome, source: Source) -> None:
    _contradict_verdict(book, root, FailureCode.CANCELED, source)
    if any(each.stands for each in book.money(root)):
        return
    void = _end_void(book, root, source)
    if void is None and not any(each.stands for each in _voids(book, root)):
        void = book.observe(TransactionType.VOID, root.amount, root.currency, Reason.REPORTED, root)
        book.complete(void, source)
    if void:
        book.note(void, outcome)
        book.close_cases(root, CaseKind.HOLD_NOT_RELEASED, Verdict.DISMISSED, "released")
        end_after_void(book, root, void, source)


def _voids(book: Book, root: Transaction) -> list[Transaction]:
    return book.group(root, TransactionType.VOID)


def _end_void(book: Book, root: Transaction, source: Source) -> Transaction | None:
    """The provider's payment is over with no money taken: a void has what it wanted, and a capture cannot."""
    waiting = book.open_capture_or_void
    if waiting is None or waiting.parent_id != root.id:
        return None
    if waiting.type is TransactionType.CAPTURE:
        book.fail(waiting, FailureCode.AUTHORIZATION_EXPIRED, source)
        return None
    book.complete(waiting, source)
    return waiting


def _contradict_verdict(book: Book, root: Transaction, code: FailureCode, source: Source) -> None:
    """The provider says that nothing was paid. Against its own earlier word, that is stale news;
    against an operator's, it wins."""
    if not source.is_provider:
        return
    for money in book.money(root):
        if money.stands and money.settled_by is Source.OPERATOR:
            book.reverse(money, source)
            book.announce(EventType.PAYMENT_REVERSED)
    hold = book.hold(root)
    if (
        hold
        and hold.settled_by is Source.OPERATOR
        and code is not FailureCode.CANCELED
        and not book.money(root)
    ):
        hold.settled_by = source
        book.open_case(CaseKind.VERDICT_CONTRADICTED, hold, verdict=Verdict.SUCCEEDED)
        _end_void(book, root, source)
        book.finalize(PaymentStatus.FAILED, code)
