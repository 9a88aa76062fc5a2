"""Encrypts everything again under the key ring's first key, so that the others can be dropped."""

from typing import Any

from sqlalchemy import Column, Table, select, tuple_, update

from paykeel.store.audit import Actor
from paykeel.store.database import Database
from paykeel.store.tables.base import Row

_BATCH = 500


def sealed_columns() -> list[Column[Any]]:
    columns = (column for table in Row.metadata.sorted_tables for column in table.columns)
    return [column for column in columns if column.name.startswith("sealed_")]


async def reseal(database: Database, actor: Actor, column: Column[Any]) -> int:
    """Returns how many values were under an older key. Payments can go on meanwhile."""
    table: Table = column.table
    key, count = list(table.primary_key), 0
    query = page = select(column, *key).where(column.is_not(None)).order_by(*key).limit(_BATCH)
    while True:
        async with database.transaction(actor) as unit:
            rows = (await unit.session.execute(page)).all()
        for old, *row_key in rows:
            if (new := database.keys.reseal(old)) != old:
                same_row = (each == value for each, value in zip(key, row_key, strict=True))
                # One row at a time, so it cannot deadlock; and a value that has changed since is left alone.
                async with database.transaction(actor) as unit:
                    await unit.session.execute(
                        update(table).where(*same_row, column == old).values({column: new})
                    )
                count += 1
        if len(rows) < _BATCH:
            return count
        page = query.where(tuple_(*key) > tuple_(*rows[-1][1:], types=[each.type for each in key]))
