"""Creating a refund. A refund is a transaction of its payment, shown under an id of its own."""

from collections.abc import Sequence

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.ids import IdKind
from paykeel.domain.payments import Reason, TransactionType
from paykeel.merchants.accounts import require_credentials
from paykeel.merchants.capabilities import require_operation
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment, require_reference
from paykeel.payments.tables import Transaction


async def create_refund(
    unit: UnitOfWork, payment_id: str, amount: int | None, metadata: dict[str, str]
) -> Transaction:
    """Reserves the amount now, before anything is sent. With no amount, it refunds all that is left."""
    async with lock_payment(unit, payment_id, field="payment_id", for_request=True) as aggregate:
        if aggregate.payment.amount_captured == 0:
            message = (
                f"The payment's status is {aggregate.payment.status}, and it has no captured money to refund."
            )
            raise Conflict("wrong_status", message, field="payment_id")
        # If the provider charged twice, refund the payment's own charge first. The other has a review case.
        roots = sorted(aggregate.roots, key=lambda root: root is not aggregate.primary)
        refund = start_refund(aggregate, roots, amount)
        refund.merchant_metadata = metadata
    return refund


def start_refund(aggregate: LockedPayment, roots: Sequence[Transaction], amount: int | None) -> Transaction:
    """Refunds the first of these charges that has enough left."""
    enough = [root for root in roots if aggregate.refundable(root) >= (amount or 1)]
    if dispute := aggregate.dispute_against_refunds((enough or roots)[0]):
        message = f"The dispute {dispute.id} is {dispute.status}, so a refund could pay the buyer twice."
        raise Conflict("payment_disputed", message, field="payment_id")
    if not enough:
        left = max(aggregate.refundable(root) for root in roots)
        message = f"At most {left} can still be refunded, counting refunds that are pending."
        raise Conflict("amount_too_large", message, field="amount")
    root = require_reference(enough[0])
    require_credentials(aggregate.accounts[root.connector_account_id], field="payment_id")
    connector = aggregate.connector_of(root)
    require_operation(connector, aggregate.payment.method_type, TransactionType.REFUND, field="payment_id")
    if not connector.capabilities.refund_ids and any(each.is_pending for each in aggregate.refunds(root)):
        message = (
            f"{connector.name} gives refunds no ids, so a payment has one pending at a time. Wait for it."
        )
        raise Conflict("refund_pending", message, field="payment_id")
    amount = amount or aggregate.refundable(root)
    if amount < aggregate.refundable(root) and not connector.capabilities.partial_refund:
        raise InvalidInput("not_supported", f"{connector.name} refunds only in full.", field="amount")
    connector.check_amount(amount, aggregate.payment.currency)
    refund_id = IdKind.TRANSACTION.new(aggregate.unit.fingerprint)
    return aggregate.start(TransactionType.REFUND, amount, Reason.REQUESTED, root, refund_id)
