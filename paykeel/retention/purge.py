"""Purges deleted subscriptions, disputes and accounts. A row that the books refer to is only blanked."""

from datetime import datetime

from sqlalchemy import Select, delete, select, update

from paykeel.billing.tables import Entitlement, Invoice, Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.sync import lock_dispute
from paykeel.disputes.tables import Dispute, EvidenceFile
from paykeel.merchants.delete_account import open_records, purge_credentials
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_billing.tables import SyncState
from paykeel.retention.erasure.copies import scrub_copies
from paykeel.runtime.clock import now


def deleted_subscriptions(before: datetime) -> Select[Subscription]:
    unpurged = select(Subscription).filter_by(purged_at=None, due_at=None)
    return unpurged.where(Subscription.is_deleted, Subscription.deleted_at < before)


async def purge_subscriptions(unit: UnitOfWork, due: Select[Subscription]) -> int:
    subscriptions = await unit.all(due.with_for_update(skip_locked=True))
    for subscription in sorted(subscriptions, key=lambda each: each.merchant_id):
        own = {"subscription_id": subscription.id}
        await scrub_copies(unit, subscription.merchant_id, [subscription.id])
        referrers = (select(each).filter_by(**own).exists() for each in (Invoice, Checkout, SyncState))
        # The import key stops a repeated import from subscribing the buyer again.
        if subscription.import_key or any((await unit.session.execute(select(*referrers))).one()):
            subscription.merchant_metadata, subscription.reference, subscription.purged_at = {}, None, now()
            await unit.session.execute(update(SyncState).filter_by(**own).values(sealed_request=None))
        else:
            await unit.session.execute(delete(Entitlement).filter_by(**own))
            await unit.session.delete(subscription)
        unit.audit("subscription.purged", subscription.merchant_id, subscription.id)
    return len(subscriptions)


def deleted_disputes(before: datetime) -> Select[Dispute]:
    return select(Dispute).filter_by(purged_at=None).where(Dispute.is_deleted, Dispute.deleted_at < before)


async def purge_disputes(unit: UnitOfWork, due: Select[Dispute]) -> int:
    """Blank the disputes. The rows stay, or the provider's next report would record the loss again."""
    purged = []
    for dispute_id in list(await unit.session.scalars(due.with_only_columns(Dispute.id))):
        async with lock_dispute(unit, dispute_id) as (_, dispute):
            if dispute.is_deleted:
                dispute.response_notes = dispute.internal_notes = None
                dispute.original, dispute.purged_at = {}, now()
                await unit.session.execute(delete(EvidenceFile).filter_by(dispute_id=dispute.id))
                unit.audit("dispute.purged", dispute.merchant_id, dispute.id)
                purged.append(dispute)
    for dispute in sorted(purged, key=lambda each: each.merchant_id):
        await scrub_copies(unit, dispute.merchant_id, [dispute.id])
    return len(purged)


def deleted_accounts(before: datetime) -> Select[ConnectorAccount]:
    is_idle = (~each.exists() for each in open_records(ConnectorAccount.id))
    # A lost dispute is still polled for a while, since it can be won after all.
    being_read = select(Dispute.id).where(
        Dispute.connector_account_id == ConnectorAccount.id, Dispute.due_at.is_not(None)
    )
    unpurged = select(ConnectorAccount).filter_by(purged_at=None).where(~being_read.exists())
    return unpurged.where(ConnectorAccount.deleted_at < before, *is_idle)


async def purge_accounts(unit: UnitOfWork, due: Select[ConnectorAccount]) -> int:
    accounts = await unit.all(due.with_for_update(skip_locked=True, of=ConnectorAccount))
    for account in accounts:
        await purge_credentials(unit, account)
        unit.audit("connector_account.purged", account.merchant_id, account.id)
    return len(accounts)
