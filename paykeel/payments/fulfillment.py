"""Runs what follows from a payment: saving its method, and updating its invoice, checkout or entitlements.

It runs in a savepoint of the commit that records the payment, so a fault in it cannot undo that record.
After a fault, a review case holds what the retry needs and when it is due, and the relay starts it then.
"""

from collections.abc import Awaitable, Callable

import structlog

from paykeel.customers.payment_methods import add_missing_notes
from paykeel.db.unit_of_work import is_outage
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.events import EventType
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import payables_of
from paykeel.payments.save_method import keep_for_retry, method_to_save, notes_for_method, save_method
from paykeel.runtime.clock import after, now

log = structlog.get_logger()


async def try_saving_method(aggregate: LockedPayment) -> Exception | None:
    """Saves the payment's method, and returns any fault. It runs before the event that names the method."""
    if notes := notes_for_method(aggregate):
        # A fault here is not retried, since the method's next payment brings such notes again.
        method_id = aggregate.payment.payment_method_id or ""
        await _in_savepoint(aggregate, lambda: add_missing_notes(aggregate.unit, method_id, notes))
    saved = method_to_save(aggregate)
    if saved and (fault := await _in_savepoint(aggregate, lambda: save_method(aggregate, saved))):
        keep_for_retry(aggregate, saved)
        return fault
    aggregate.payment.sealed_unsaved_method = None
    return None


async def fulfill(aggregate: LockedPayment, *, pays: bool, fault: Exception | None) -> None:
    """Notifies the payables, unless saving the method raised `fault`. In that case they are notified on the
    retry, because a subscription needs the saved method."""
    has_changed = aggregate.has_just_ended or aggregate.payment.net_amount != aggregate.net_amount_before
    has_changed |= any(event is EventType.REFUND_FAILED for event, _ in aggregate.pending_events)
    payables = payables_of(aggregate) if has_changed or pays or aggregate.failed_fulfillment else []

    async def notify_payables() -> None:
        for payable in payables:
            await payable.on_payment_changed(aggregate, pays=pays)

    if fault is None and payables:
        fault = await _in_savepoint(aggregate, notify_payables)
    if fault:
        _retry_later(aggregate, fault, pays=pays)
    elif case := aggregate.failed_fulfillment:
        case.due_at = None
        case.resolve(Verdict.DISMISSED, "fulfilled", aggregate.unit.actor.name)


async def _in_savepoint(aggregate: LockedPayment, step: Callable[[], Awaitable[None]]) -> Exception | None:
    # Writing the payment's own record is not part of the step. If that fails, the caller must try it again.
    await aggregate.unit.session.flush()
    try:
        async with aggregate.unit.savepoint():
            await step()
    except Exception as fault:
        if is_outage(fault):
            raise
        log.exception("fulfillment failed", payment_id=aggregate.payment.id)
        return fault
    return None


def _retry_later(aggregate: LockedPayment, fault: Exception, *, pays: bool) -> None:
    before = {"amount_kept": aggregate.net_amount_before, "amount_refunded": aggregate.refunded_before}
    case = aggregate.failed_fulfillment or aggregate.open_case(
        CaseKind.FULFILLMENT_FAILED, aggregate.primary or aggregate.roots[0], before=before, failures=0
    )
    failures = case.evidence["failures"]
    if case.due_at is None or case.due_at <= now():
        case.due_at = after(nth_or_last_wait(aggregate.settings.set_aside_retry_schedule, failures))
        failures += 1
    # Only the fault's class, since its message could quote personal data.
    case.evidence = case.evidence | {"pays": pays, "failures": failures, "error": type(fault).__name__}
