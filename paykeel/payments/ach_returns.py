"""ACH entries that a bank sent back. No API reports them, so an operator enters them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from sqlalchemy import select

from paykeel.customers.payment_methods import deactivate_method, emit_event, lock_method
from paykeel.customers.tables import PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import MethodStatus
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.money import display
from paykeel.domain.outcomes import Outcome, ProviderDetails, Result
from paykeel.domain.payments import (
    FailureCode,
    MethodType,
    Reason,
    Source,
    Stage,
    TransactionStatus,
    TransactionType,
)
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.tables import Payment, Transaction
from paykeel.runtime.clock import now

# Returns for insufficient funds. After any other, Nacha's rules forbid debiting the same details again.
MAY_PRESENT_AGAIN = ("R01", "R09")
# How many days before its effective date an entry may have been sent. In UTC it can be the day after.
_DAYS_BEFORE_EFFECT = range(-1, 11)


@dataclass(frozen=True)
class Notice:
    reference: str
    code: str
    amount: int | None = None
    direction: Literal["debit", "credit"] | None = None
    effective_date: date | None = None
    # The notice's path in the request, for error messages.
    field_prefix: str = ""

    def field(self, name: str) -> str:
        return self.field_prefix + name

    @property
    def provider_references(self) -> list[str]:
        """A provider reference is the day of sending and a number. A NACHA entry may have only the number."""
        if self.effective_date is None or not re.fullmatch("[0-9]+", self.reference):
            return [self.reference]
        days = (self.effective_date - timedelta(days=before) for before in _DAYS_BEFORE_EFFECT)
        return [f"{day:%Y%m%d}-{int(self.reference)}" for day in days]


@dataclass
class Entered:
    entry: Literal["debit", "credit", "pre_note"]
    object_id: str
    code: str
    amount: int
    payment_method_id: str | None
    is_new: bool = False
    deactivates_method: bool = False


async def enter_returns(unit: UnitOfWork, notices: Sequence[Notice]) -> list[Entered]:
    """Records the returns. To avoid deadlocks, it locks payments before customers, each in id order."""
    subjects = [await _subject_of(unit, notice) for notice in notices]
    entered: dict[int, Entered] = {}
    money = [
        (each.payment_id, at, each.id) for at, each in enumerate(subjects) if isinstance(each, Transaction)
    ]
    for payment_id, at, transaction_id in sorted(money):
        async with lock_payment(unit, payment_id, for_request=True) as aggregate:
            entered[at] = _return_money(aggregate, aggregate[transaction_id], notices[at])
    for _, at in sorted((each.customer_id or "", at) for at, each in enumerate(subjects)):
        await unit.session.flush()
        if isinstance(subject := subjects[at], PaymentMethod):
            entered[at] = await _return_pre_note(unit, subject.id, notices[at])
        elif entered[at].deactivates_method and (method_id := entered[at].payment_method_id):
            deactivate_method(unit, await lock_method(unit, method_id))
    return [entered[at] for at in range(len(notices))]


async def rehearse_returns(unit: UnitOfWork, notices: Sequence[Notice]) -> list[Entered]:
    """Enters the returns and rolls them back, so that a dry run cannot differ from the real one."""
    rehearsal = await unit.session.begin_nested()
    entered = await enter_returns(unit, notices)
    await unit.session.flush()
    await rehearsal.rollback()
    unit.to_start.clear()
    unit.to_wake.clear()
    unit.to_count.clear()
    return entered


async def _subject_of(unit: UnitOfWork, notice: Notice) -> Transaction | PaymentMethod:
    reference, field = notice.reference, notice.field("reference")
    entries = select(Transaction).join(Payment, Payment.id == Transaction.payment_id)
    entries = entries.where(Payment.method_type == MethodType.ACH, ~Transaction.observed)
    entries = entries.where(Transaction.type.in_((TransactionType.CHARGE, TransactionType.REFUND)))
    pre_notes = select(PaymentMethod).where(PaymentMethod.pre_note_reference.is_not(None))
    found: list[Transaction | PaymentMethod]
    if IdKind.PAYMENT.matches(reference):
        at_its_account = Transaction.connector_account_id == Payment.connector_account_id
        debits = entries.where(Payment.id == reference, Transaction.parent_id.is_(None), at_its_account)
        found = [*await unit.all(debits)]
    elif IdKind.REFUND.matches(reference) or IdKind.TRANSACTION.matches(reference):
        found = [
            *await unit.all(entries.where(Transaction.id == IdKind.TRANSACTION.recast(reference))),
            *await unit.all(pre_notes.where(PaymentMethod.id == IdKind.PAYMENT_METHOD.recast(reference))),
        ]
    elif IdKind.PAYMENT_METHOD.matches(reference):
        found = [*await unit.all(pre_notes.where(PaymentMethod.id == reference))]
    else:
        found = [
            *await unit.all(entries.where(Transaction.provider_reference.in_(notice.provider_references))),
            *await unit.all(
                pre_notes.where(PaymentMethod.pre_note_reference.in_(notice.provider_references))
            ),
        ]
    if not found:
        raise NotFound("ACH debit, credit or pre-note", field=field)
    if len(found) > 1:
        message = "Several entries have this reference. Give the id of the payment, refund or saved method."
        raise Conflict("ambiguous_reference", message, field=field)
    return found[0]


def _return_money(aggregate: LockedPayment, entry: Transaction, notice: Notice) -> Entered:
    _check_amount(notice, entry.amount, entry.currency)
    entered = Entered(
        "credit" if entry.is_refund else "debit",
        entry.refund_id if entry.is_refund else entry.payment_id,
        notice.code,
        entry.amount,
        aggregate.payment.payment_method_id,
    )
    if notice.direction not in (None, entered.entry):
        message = f"This entry is a {entered.entry}, and the return is of a {notice.direction}."
        raise InvalidInput("direction_mismatch", message, field=notice.field("direction"))
    record = _record_of_return(aggregate, entry)
    if record is None:
        _require_sent(entry, notice)
        outcome = Outcome(Result.DECLINED if entry.is_refund else Result.REVERSED, entry.provider_reference)
        # A return is the bank's own report, so a later look-up must not overrule it as it would a verdict.
        apply_outcome(aggregate, entry, outcome, Source.RECONCILIATION)
        record, entered.is_new = _reversal_of(aggregate, entry) or entry, True
    # A more serious code can correct a mistyped one. Any other repeat changes nothing.
    elif notice.code in MAY_PRESENT_AGAIN or _forbids_presenting(record.response_code):
        entered.code = record.response_code or notice.code
        return entered
    aggregate.note(record, Outcome(Result.REVERSED, details=ProviderDetails(response_code=notice.code)))
    entered.deactivates_method = bool(entered.payment_method_id) and _forbids_presenting(notice.code)
    _audit(aggregate.unit, aggregate.payment.merchant_id, entered)
    return entered


def _reversal_of(aggregate: LockedPayment, entry: Transaction) -> Transaction | None:
    undone = [entry] if entry.is_refund else aggregate.money(entry)
    reversals = (each for each in aggregate.transactions if each.type is TransactionType.REVERSAL)
    reported = (each for each in reversals if each.reason is Reason.REPORTED)
    return next((each for each in reported if aggregate.find(each.parent_id) in undone), None)


def _record_of_return(aggregate: LockedPayment, entry: Transaction) -> Transaction | None:
    """The transaction that shows the return: its reversal, or a pending refund that the return failed."""
    return _reversal_of(aggregate, entry) or (entry if _is_return_code(entry.response_code) else None)


def _require_sent(entry: Transaction, notice: Notice) -> None:
    was_refused = entry.status is TransactionStatus.FAILED and entry.settled_by is not Source.OPERATOR
    if was_refused or entry.stage is Stage.UNSENT:
        message = "The provider never accepted this entry, so no bank can have returned it."
        raise Conflict("never_accepted", message, field=notice.field("reference"))


async def _return_pre_note(unit: UnitOfWork, method_id: str, notice: Notice) -> Entered:
    _check_amount(notice, 0, "USD")
    method = await lock_method(unit, method_id)
    is_new = method.status is not MethodStatus.FAILED
    entered = Entered("pre_note", method.id, notice.code, 0, method.id, is_new, deactivates_method=is_new)
    if is_new:
        deactivate_method(unit, method)
        method.status, method.failure_code = MethodStatus.FAILED, FailureCode.ACCOUNT_UNUSABLE
        method.verified, method.due_at = False, None
        method.pre_note_code, method.pre_note_settled_at = notice.code, now()
        unit.to_wake.add(method.id)
        await emit_event(unit, method, EventType.PAYMENT_METHOD_FAILED)
        _audit(unit, method.merchant_id, entered)
    return entered


def _check_amount(notice: Notice, amount: int, currency: str) -> None:
    if notice.amount not in (None, amount):
        message = f"An entry comes back whole, and this one was for {display(amount, currency)}."
        raise InvalidInput("amount_mismatch", message, field=notice.field("amount"))


def _is_return_code(code: str | None) -> bool:
    return code is not None and len(code) == 3 and code[0] == "R" and code[1:].isdigit()


def _forbids_presenting(code: str | None) -> bool:
    return _is_return_code(code) and code not in MAY_PRESENT_AGAIN


def _audit(unit: UnitOfWork, merchant_id: str, entered: Entered) -> None:
    details = {"entry": entered.entry, "code": entered.code, "amount": entered.amount}
    unit.audit("ach_return.entered", merchant_id, entered.object_id, **details)
