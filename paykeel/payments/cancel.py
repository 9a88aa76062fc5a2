from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, Stage, TransactionType
from paykeel.merchants.capabilities import require_operation
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment, require_reference
from paykeel.payments.tables import Payment


async def cancel_payment(unit: UnitOfWork, payment_id: str) -> Payment:
    async with lock_payment(unit, payment_id, for_request=True) as aggregate:
        primary, connector = aggregate.primary, aggregate.provider.connector
        aggregate.require_status("canceled", *(status for status in PaymentStatus if not status.is_final))
        if primary is None or is_unsent(aggregate):
            cancel_unsent(aggregate)
        elif primary.stage is Stage.UNKNOWN or aggregate.open_capture_or_void or aggregate.money(primary):
            message = (
                "The payment cannot be canceled while the outcome of its last step is open. Wait for it."
            )
            raise Conflict("outcome_pending", message, field="status")
        elif aggregate.can_void(primary):
            aggregate.start(
                TransactionType.VOID, primary.amount, Reason.REQUESTED, require_reference(primary)
            )
        elif primary.is_pending:
            message = f"{connector.name} cannot stop the buyer from paying this. Wait for it to expire."
            raise InvalidInput("not_supported", message)
        else:
            require_operation(connector, aggregate.payment.method_type, TransactionType.VOID)
    return aggregate.payment


def is_unsent(aggregate: LockedPayment) -> bool:
    return aggregate.primary is None or aggregate.primary.stage is Stage.UNSENT


def cancel_unsent(aggregate: LockedPayment) -> None:
    """Cancels a payment that was never sent, and journals it: no provider could show it after a restore."""
    if aggregate.primary:
        aggregate.fail(aggregate.primary, FailureCode.CANCELED, Source.PAYKEEL)
    aggregate.finalize(PaymentStatus.CANCELED)
    journal(aggregate.unit, Instruction.PAYMENT_CANCEL, aggregate.payment)
