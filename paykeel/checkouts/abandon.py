"""Abandons a checkout's last attempt, so that another can begin. The provider is always checked first,
because the buyer may have paid and the webhook been lost."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from datetime import datetime, timedelta

from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import MethodStatus
from paykeel.domain.errors import Conflict
from paykeel.domain.payments import AttemptKind, FailureCode, PaymentStatus, Reason, Source, TransactionType
from paykeel.domain.progress import WorkflowInput
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Attempt, Payment, Transaction, payment_work
from paykeel.payments.unfulfilled import is_paid_unfulfilled
from paykeel.runtime.clock import now

# When a provider check was requested, by payment id.
ProviderChecks = Mapping[str, datetime]

# Reloading the page must not use up the provider's rate limit.
_LOOK_UP_SPACING = timedelta(seconds=2)


class ProviderCheckNeeded(Exception):
    """A valid command was rolled back. Call `request_provider_check`, wait for its workflow, and retry."""

    def __init__(self, payment_id: str) -> None:
        self.payment_id = payment_id


@asynccontextmanager
async def new_attempt(
    unit: UnitOfWork, checkout_id: str, checks: ProviderChecks, *, tries_seen: int | None = None
) -> AsyncIterator[Checkout]:
    """Lock the checkout and abandon any payment awaiting the buyer, before the command inside the block.

    If the provider must be checked first, ProviderCheckNeeded is raised only after the command has run. So an
    invalid command, such as a mistyped e-mail address, does not cancel the buyer's Pix code. A stale
    `tries_seen` is rejected, so that a double submit cannot pay twice.
    """
    checkout = await unit.get(Checkout, checkout_id)
    tries_seen = checkout.tries if tries_seen is None else tries_seen
    unchecked = None
    if checkout.payment_id and checkout.is_open:
        async with lock_payment(unit, checkout.payment_id, for_request=True) as aggregate:
            await _lock_unchanged(unit, checkout, tries_seen)
            if not aggregate.payment.status.is_final:
                primary = _awaiting_buyer(aggregate, checks)
                if not await _is_known_unpaid(aggregate, primary, checks):
                    unchecked = aggregate.payment.id
                _abandon(aggregate, primary)
        await unit.session.flush()
    else:
        await _lock_unchanged(unit, checkout, tries_seen)
    yield checkout
    if unchecked:
        raise ProviderCheckNeeded(unchecked)


async def request_provider_check(unit: UnitOfWork, payment_id: str) -> tuple[ProviderChecks, WorkflowInput]:
    """Schedule a void of the payment, or else a look-up. Either call reveals whether it was paid."""
    async with lock_payment(unit, payment_id, for_request=True) as aggregate:
        primary, requested_at = aggregate.primary, now()
        if primary and aggregate.payment.status is PaymentStatus.REQUIRES_ACTION:
            primary.due_at = requested_at
            if _can_close(aggregate, primary):
                aggregate.start(TransactionType.VOID, primary.amount, Reason.ABANDONED, primary)
    work = unit.unschedule(payment_id) or payment_work(aggregate.payment)
    return {payment_id: requested_at}, work


async def look_up_on_return(unit: UnitOfWork, payment_id: str) -> WorkflowInput | None:
    """Bring the next look-up forward, since the buyer may have just paid. Return its work if due now."""
    async with lock_payment(unit, payment_id) as aggregate:
        primary, payment = aggregate.primary, aggregate.payment
        if not (primary and primary.due_at and payment.status is PaymentStatus.REQUIRES_ACTION):
            return None
        last_id = payment.latest_attempt_id
        last = await unit.session.get(Attempt, last_id) if last_id else None
        primary.due_at = min(primary.due_at, last.created_at + _LOOK_UP_SPACING if last else now())
        if is_due := primary.due_at <= now():
            primary.due_at = now()
    return unit.unschedule(payment_id) if is_due else None


def _can_close(aggregate: LockedPayment, primary: Transaction) -> bool:
    """Return whether the payment can be voided, and no earlier attempt to abandon it has tried that."""
    voids = aggregate.voids(primary)
    return aggregate.can_void(primary) and not any(void.reason is Reason.ABANDONED for void in voids)


def _awaiting_buyer(aggregate: LockedPayment, checks: ProviderChecks) -> Transaction:
    primary, void = aggregate.primary, aggregate.open_capture_or_void
    if void and void.reason is Reason.ABANDONED:
        # A void is already in flight, so a repeated request waits for the same answer.
        raise _unconfirmed() if aggregate.payment.id in checks else ProviderCheckNeeded(aggregate.payment.id)
    if primary is None or aggregate.payment.status is not PaymentStatus.REQUIRES_ACTION:
        raise _attempt_in_progress()
    return primary


async def _is_known_unpaid(aggregate: LockedPayment, primary: Transaction, checks: ProviderChecks) -> bool:
    """Return False if the provider has not been checked yet. Raise if the check gave no answer."""
    if not (_can_close(aggregate, primary) or aggregate.provider.connector.capabilities.recovery.look_up):
        return True
    payment = aggregate.payment
    if payment.id not in checks:
        return False
    if payment.latest_attempt_id:
        last = await aggregate.unit.session.get_one(Attempt, payment.latest_attempt_id)
        has_answer = last.result is not None and last.result.is_answer
        # Only a look-up begun after the request counts: an earlier one may predate the buyer's payment.
        if last.kind is AttemptKind.LOOK_UP and last.created_at >= checks[payment.id] and has_answer:
            return True
    raise _unconfirmed()


def _abandon(aggregate: LockedPayment, primary: Transaction) -> None:
    """Cancel the payment. If it is paid later, it pays the checkout if still open, or else is late money."""
    can_void = aggregate.can_void(primary)
    aggregate.fail(primary, FailureCode.ABANDONED, Source.PAYKEEL)
    aggregate.finalize(PaymentStatus.CANCELED, FailureCode.ABANDONED)
    if can_void:
        aggregate.start(TransactionType.VOID, primary.amount, Reason.ABANDONED, primary)
    else:
        aggregate.watch(primary)


async def _lock_unchanged(unit: UnitOfWork, checkout: Checkout, tries_seen: int) -> None:
    await unit.get(Checkout, checkout.id, lock=True)
    if not checkout.is_open:
        raise Conflict("wrong_status", f"The checkout is {checkout.status}.", field="status")
    saving = checkout.payment_method_id and await unit.get(PaymentMethod, checkout.payment_method_id)
    is_saving = saving and saving.status is MethodStatus.PENDING
    is_busy = is_saving or checkout.awaits_provider_billing
    if (
        checkout.tries != tries_seen
        or is_busy
        or (checkout.payment_id and await is_paid_unfulfilled(unit, Payment.checkout_id == checkout.id))
    ):
        raise _attempt_in_progress()


def _attempt_in_progress() -> Conflict:
    return Conflict("outcome_pending", "Another attempt is under way. Wait for its outcome.", field="status")


def _unconfirmed() -> Conflict:
    message = "The provider has not yet said whether the last attempt was paid. Try again in a moment."
    return Conflict("outcome_pending", message, field="payment")
