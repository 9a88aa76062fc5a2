from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payments import PaymentStatus, Reason, TransactionType
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import require_reference
from paykeel.payments.tables import Payment


async def capture_payment(unit: UnitOfWork, payment_id: str, amount: int | None) -> Payment:
    async with lock_payment(unit, payment_id, for_request=True) as aggregate:
        payment, connector = aggregate.payment, aggregate.provider.connector
        aggregate.require_status("captured", PaymentStatus.AUTHORIZED)
        capturable = min(payment.amount, payment.amount_authorized)
        amount = amount or capturable
        if not 0 < amount <= capturable:
            raise InvalidInput("amount_too_large", f"At most {capturable} can be captured.", field="amount")
        if amount < capturable and not connector.capabilities.partial_capture:
            raise InvalidInput("not_supported", f"{connector.name} captures only in full.", field="amount")
        connector.check_amount(amount, payment.currency)
        hold = require_reference(aggregate.primary)
        aggregate.start(TransactionType.CAPTURE, amount, Reason.REQUESTED, hold)
    return payment
