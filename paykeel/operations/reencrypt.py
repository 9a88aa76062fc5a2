"""Re-encrypts all stored data under the key ring's first key, so that the other keys can be dropped."""

from dataclasses import dataclass
from typing import Any

from cryptography.fernet import InvalidToken
from sqlalchemy import Column, Table, select, tuple_, update

from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.rows import Row
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.disputes import evidence
from paykeel.disputes.tables import EvidenceFile

_BATCH = 500


def encrypted_columns() -> list[Column[Any]]:
    columns = (column for table in Row.metadata.sorted_tables for column in table.columns)
    return [column for column in columns if column.name.startswith("sealed_")]


@dataclass
class Reencrypted:
    # Values that were under an older key, or not encrypted.
    count: int = 0
    # Values that no key decrypts. They are left as they are.
    unreadable: int = 0
    # The primary key of the first unreadable value's row.
    example: str | None = None


async def reencrypt_column(database: Database, actor: Actor, column: Column[Any]) -> Reencrypted:
    """Re-encrypt one column. This is safe while payments are running."""
    table: Table = column.table
    key, done = list(table.primary_key), Reencrypted()
    query = page = select(column, *key).where(column.is_not(None)).order_by(*key).limit(_BATCH)
    while True:
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            rows = (await unit.session.execute(page)).all()
        for old, *row_key in rows:
            try:
                new = database.keys.reencrypt(old)
            except InvalidToken:
                done.unreadable += 1
                done.example = done.example or "/".join(map(str, row_key))
                continue
            if new != old:
                same_row = (each == value for each, value in zip(key, row_key, strict=True))
                # Update one row at a time to avoid deadlocks, and only if its value has not changed.
                async with database.transaction(actor, ALL_MERCHANTS) as unit:
                    await unit.session.execute(
                        update(table).where(*same_row, column == old).values({column: new})
                    )
                done.count += 1
        if len(rows) < _BATCH:
            return done
        page = query.where(tuple_(*key) > tuple_(*rows[-1][1:], types=[each.type for each in key]))


async def reencrypt_evidence(database: Database, actor: Actor) -> Reencrypted:
    """Re-encrypt the files that have rows. The storage may also hold another installation's files."""
    done = Reencrypted()
    query = page = select(EvidenceFile).order_by(EvidenceFile.id).limit(_BATCH)
    while True:
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            files = await unit.all(page)
        for file in files:
            try:
                if not await evidence.reencrypt(database, file):
                    continue
            except InvalidToken:
                done.unreadable, done.example = done.unreadable + 1, done.example or file.id
                continue
            done.count += 1
            async with database.transaction(actor, ALL_MERCHANTS) as unit:
                is_kept = await unit.session.get(EvidenceFile, file.id) is not None
            if not is_kept:
                # The file was deleted meanwhile, and the write may have recreated it.
                await evidence.delete(database, file)
        if len(files) < _BATCH:
            return done
        page = query.where(EvidenceFile.id > files[-1].id)
