"""A payment aggregate that is locked in a unit of work, so that its changes are stored."""

from dataclasses import dataclass

from paykeel.connectors.gateway import Provider
from paykeel.db.rows import EntityT
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict
from paykeel.domain.payments import PaymentStatus
from paykeel.domain.progress import Progress
from paykeel.merchants.accounts import provider_of
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.progress import progress_of
from paykeel.payments.tables import Transaction


@dataclass(kw_only=True)
class LockedPayment(PaymentAggregate):
    unit: UnitOfWork

    @property
    def provider(self) -> Provider:
        return provider_of(self.unit, self.account)

    def provider_of(self, transaction: Transaction) -> Provider:
        return provider_of(self.unit, self.accounts[transaction.connector_account_id])

    def add(self, row: EntityT) -> EntityT:
        return self.unit.add(row)

    def progress_for(self, workflow_id: str) -> Progress:
        """Returns the progress for an activity to give to this workflow, which then needs no signal."""
        self.unit.unschedule(workflow_id)
        return progress_of(self, workflow_id)

    def require_status(self, done: str, *allowed: PaymentStatus) -> None:
        if self.payment.status not in allowed:
            message = f"The payment's status is {self.payment.status}, so it cannot be {done}."
            raise Conflict("wrong_status", message, field="status")


def require_reference(root: Transaction | None) -> Transaction:
    if root is None or root.provider_reference is None:
        message = (
            "An operator settled this payment without the provider's reference. Act on it at the provider."
        )
        raise Conflict("provider_reference_missing", message)
    return root
