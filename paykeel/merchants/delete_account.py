"""Deleting a connector account, and later its credentials. Its row stays, because payments refer to it."""

from typing import Any

from sqlalchemy import Select, select, update

from paykeel.billing.tables import Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import PaymentMethod
from paykeel.db.journal.record import journal
from paykeel.db.restore_mode import in_restore_mode, refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.errors import Conflict
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import TransactionStatus
from paykeel.domain.review import CaseStatus
from paykeel.merchants.accounts import get_account
from paykeel.merchants.tables import ConnectorAccount, Installation, InstallationStatus, Merchant
from paykeel.payments.tables import Payment, Transaction
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import now


async def delete_account(unit: UnitOfWork, account_id: str) -> None:
    """Deactivates and hides it. Refunds, webhooks and reconciliation go on until it is purged."""
    account = await get_account(unit, account_id, lock=True)
    refuse_if_restoring(await in_restore_mode(unit))
    merchant = await unit.get(Merchant, account.merchant_id)
    if merchant.automatic_tax.get("connector_account_id") == account.id:
        message = "This account calculates the merchant's tax. Change `automatic_tax` first."
        raise Conflict("account_in_use", message)
    await unit.lift_statement_timeout()
    for records in open_records(account.id):
        if found := await unit.session.scalar(records.limit(1)):
            raise Conflict(
                "account_in_use", f"{found} is still open on this account. End or settle it first."
            )
    account.active, account.deleted_at = False, now()
    journal(unit, Instruction.ACCOUNT_DELETE, account)


def open_records(account_id: Any) -> list[Select[str]]:
    """Queries for what still needs the account's credentials. The id can be a column of an outer query."""
    saved = select(PaymentMethod.id).where(PaymentMethod.connector_account_id == account_id)
    is_open = {
        Subscription: Subscription.canceled_at.is_(None) | Subscription.due_at.is_not(None),
        Payment: Payment.due_at.is_not(None),
        Transaction: Transaction.status == TransactionStatus.PENDING,
        Dispute: Dispute.closed_at.is_(None),
        Checkout: Checkout.status == CheckoutState.OPEN,
        PaymentMethod: PaymentMethod.due_at.is_not(None),
        ReviewCase: ReviewCase.status == CaseStatus.OPEN,
    }
    entities: list[Any] = list(is_open)
    return [
        saved.join(Subscription, Subscription.payment_method_id == PaymentMethod.id)
        .where(Subscription.canceled_at.is_(None) | Subscription.bills_usage_after_cancel)
        .with_only_columns(Subscription.id),
        *(select(each.id).where(each.connector_account_id == account_id, is_open[each]) for each in entities),
    ]


async def purge_credentials(unit: UnitOfWork, account: ConnectorAccount) -> None:
    """A secret in an outside store is the operator's to delete: Paykeel only forgets where it is."""
    account.secret_ref, account.purged_at = f"purged:{account.id}", now()
    installed = update(Installation).filter_by(connector_account_id=account.id)
    await unit.session.execute(
        installed.values(sealed_credentials=None, status=InstallationStatus.FAILED, failure="account_deleted")
    )
