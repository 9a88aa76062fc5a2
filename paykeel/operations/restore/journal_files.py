"""Reconciles the journal's rows with its files, after a storage outage and after a restore."""

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert

from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.journal.files import JournalUnreadable, list_stored_entries, read_entry, store_entries
from paykeel.db.tables import JournalEntry
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.integrations.files import StorageUnavailable
from paykeel.merchants.tables import Merchant
from paykeel.runtime.clock import after
from paykeel.runtime.settings import DAY

_STORING = "journal_storage"
_BATCH = 200


async def store_leftovers(database: Database, actor: Actor) -> bool:
    """Write a batch of the files that a crash or outage left unwritten. Return whether more may be left.

    While the storage fails, the oldest entry is set aside, so that metrics and `doctor` report it.
    """
    unstored = select(JournalEntry).where(~JournalEntry.is_stored).order_by(JournalEntry.id)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await set_aside.ready(unit, _STORING, unstored)
        ids = list(await unit.session.scalars(unstored.with_only_columns(JournalEntry.id).limit(_BATCH)))
    if not ids:
        return False
    try:
        await store_entries(database, actor, ids)
    except StorageUnavailable as error:
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            await set_aside.record(unit, _STORING, ids[0], error)
        return False
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await set_aside.clear(unit, _STORING, ids)
    return len(ids) == _BATCH


async def import_lost_entries(database: Database, actor: Actor) -> None:
    """Add a row, to be replayed, for each journal file of this installation's merchants that has none.

    If the journal may be incomplete, raise a Failure after importing what can be read.
    """
    # Older files may have been purged since the backup.
    kept_since = after(DAY - database.settings.journal_retention)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await unit.lift_statement_timeout()
        merchant_ids = set(await unit.session.scalars(select(Merchant.id)))
        known = set(await unit.session.scalars(select(JournalEntry.id)))
        stored = select(JournalEntry.id).where(JournalEntry.is_stored, JournalEntry.created_at > kept_since)
        newest = await unit.session.scalar(stored.order_by(JournalEntry.id.desc()).limit(1))
    listed, unreadable = await list_stored_entries(database.files), None
    for entry_id, merchant_id in listed.items():
        if merchant_id not in merchant_ids or entry_id in known:
            continue
        try:
            columns = await read_entry(database.files, merchant_id, entry_id)
        except JournalUnreadable as error:
            unreadable = error
            continue
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            row = insert(JournalEntry).values(**columns, is_stored=True, is_applied=False)
            await unit.session.execute(row.on_conflict_do_nothing())
    if unreadable:
        raise unreadable
    if newest and newest not in listed:
        raise JournalUnreadable(
            f"{database.files.location} lacks the journal entry {newest}, which this database wrote. "
            "Check PAYKEEL_STORAGE."
        )
