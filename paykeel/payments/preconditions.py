"""Checks that the commands on a payment share."""

from paykeel.domain.errors import Conflict
from paykeel.domain.payments import PaymentStatus
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Transaction


def require_reference(root: Transaction | None) -> Transaction:
    if root is None or root.provider_reference is None:
        message = (
            "An operator settled this payment without the provider's reference. Act on it at the provider."
        )
        raise Conflict("provider_reference_missing", message)
    return root


def require_status(aggregate: LockedPayment, done: str, *allowed: PaymentStatus) -> None:
    if aggregate.payment.status not in allowed:
        message = f"The payment's status is {aggregate.payment.status}, so it cannot be {done}."
        raise Conflict("wrong_status", message, field="status")
