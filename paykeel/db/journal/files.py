"""A journal entry's file: `journal/<merchant id>/<entry id>.json`.

Merchant ids are random, so installs that share a storage each find only their own entries.
"""

import asyncio
import re
from collections.abc import Collection
from typing import TYPE_CHECKING, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, ValidationError
from sqlalchemy import select, update

from paykeel.db.audit import Actor
from paykeel.db.rows import Json
from paykeel.db.tables import JournalEntry
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.domain.errors import Failure
from paykeel.domain.journal import Instruction
from paykeel.integrations.files import Files, StorageUnavailable

if TYPE_CHECKING:
    from paykeel.db.database import Database

_FOLDER = "journal"
_PATH = re.compile(rf"{_FOLDER}/(mer_[0-9a-f]{{32}})/(jrn_[0-9a-f]{{32}})\.json")
# A merchant's request waits for the write.
_WRITE_TIMEOUT = 5


class JournalUnreadable(Failure):
    pass


class _File(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    paykeel_journal: Literal[1] = 1
    action: Instruction
    object_id: str
    details: Json
    created_at: AwareDatetime


def entry_path(merchant_id: str, entry_id: str) -> str:
    return f"{_FOLDER}/{merchant_id}/{entry_id}.json"


async def store_entries(database: "Database", actor: Actor, entry_ids: Collection[str]) -> None:
    """Writes the files of those entries that were committed. No connection is held while it does."""
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        entries = await unit.all(select(JournalEntry).where(JournalEntry.id.in_(entry_ids)))
    for entry in entries:
        content = _File.model_validate(entry).model_dump_json().encode()
        try:
            async with asyncio.timeout(_WRITE_TIMEOUT):
                await database.files.write(entry_path(entry.merchant_id, entry.id), content)
        except TimeoutError:
            raise StorageUnavailable(f"{database.files.location} does not answer.") from None
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await unit.session.execute(
            update(JournalEntry).where(JournalEntry.id.in_(entry_ids)).values(is_stored=True)
        )


async def list_stored_entries(files: Files) -> dict[str, str]:
    """Maps each stored entry's id to its merchant's id."""
    return {found[2]: found[1] for found in map(_PATH.fullmatch, await files.paths_in(_FOLDER)) if found}


async def read_entry(files: Files, merchant_id: str, entry_id: str) -> Json:
    """Returns the columns of the entry's row."""
    path = entry_path(merchant_id, entry_id)
    try:
        stored = _File.model_validate_json(await files.read(path))
    except ValidationError:
        raise JournalUnreadable(f"{path} is damaged, or was written by a later Paykeel.") from None
    return {"id": entry_id, "merchant_id": merchant_id, **stored.model_dump(exclude={"paykeel_journal"})}
