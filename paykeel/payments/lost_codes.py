"""A Pix or boleto whose code was lost with the provider's reply, and that no look-up brings back.

The buyer has nothing to pay with, so the payment fails and they can pay another way. The provider may
have sent them the code itself, so the order is still watched for late money, and there is no failover.
"""

from datetime import timedelta

from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.payments import FailureCode, MethodType, PaymentStatus, Source, Stage
from paykeel.payments import attempts
from paykeel.payments.locked import LockedPayment
from paykeel.payments.state.progress import is_past_deadline
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import now


def lacks_code(aggregate: LockedPayment, transaction: Transaction, answer: Outcome) -> bool:
    """Whether this look-up shows the Pix or boleto unpaid, with no code to give and no resend to get one."""
    payment = aggregate.payment
    is_candidate = (
        payment.method_type in (MethodType.PIX, MethodType.BOLETO)
        and transaction is aggregate.primary
        and transaction.stage in (Stage.UNKNOWN, Stage.ACCEPTED)
        and transaction.first_sent_at is not None
        and payment.sealed_next_action is None
        # Before a restore, the buyer may have been given the code.
        and not aggregate.is_restoring
        and transaction.last_fault is not Fault.FORGOTTEN
    )
    if not is_candidate or aggregate.recovery_of(transaction).key_lifetime:
        return False
    if answer.result is Result.NOT_FOUND:
        # An order that is searched for, and not read by its id, may yet be listed with its code.
        return transaction.provider_reference is not None or is_past_deadline(transaction)
    return answer.result is Result.NEEDS_ACTION and answer.next_action is None


async def fail_unless_reply_in_flight(aggregate: LockedPayment, primary: Transaction) -> None:
    """Fails the payment, unless the reply with its code may still be in flight, as after an early webhook."""
    longest_call = timedelta(seconds=2 * aggregate.settings.provider_timeout)
    for send in await attempts.sends_of(aggregate, primary):
        if send.finished_at is None and send.send_by and now() < send.send_by + longest_call:
            return
    aggregate.fail(primary, FailureCode.PROVIDER_UNAVAILABLE, Source.PAYKEEL)
    aggregate.finalize(PaymentStatus.FAILED, FailureCode.PROVIDER_UNAVAILABLE)
    aggregate.watch(primary)
