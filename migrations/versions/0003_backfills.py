"""Backfills and indexes on large tables, run outside a transaction so that payments go on meanwhile.

Each statement is safe to run again, because an interrupted run starts from the first. A blank line ends a
statement.
"""

import re
from pathlib import Path
from typing import Any

from alembic import op
from sqlalchemy import CursorResult

revision = "0003"
down_revision = "0002"

_INDEX = re.compile(r"CREATE INDEX CONCURRENTLY IF NOT EXISTS (\w+)\s+ON ([\w.]+)\s+([^;]+)")


def upgrade() -> None:
    with op.get_context().autocommit_block():
        # An interrupted CREATE INDEX CONCURRENTLY leaves one, which IF NOT EXISTS would then pass over.
        invalid = "SELECT indexrelid::regclass::text FROM pg_index JOIN pg_class ON oid = indexrelid"
        for (name,) in (
            op.get_bind().exec_driver_sql(f"{invalid} WHERE NOT indisvalid AND relkind = 'i'").all()
        ):
            op.get_bind().exec_driver_sql(f"DROP INDEX CONCURRENTLY {name}")
        for path in sorted(Path(__file__).parent.glob("0003_*.sql")):
            for statement in path.read_text().split(";\n\n"):
                if index := _INDEX.search(statement):
                    _create_index(*index.groups())
                else:
                    _run(statement)


def _create_index(name: str, table: str, definition: str) -> None:
    """PostgreSQL cannot index a partitioned table concurrently, so this indexes each of its partitions."""
    schema = table[: table.find(".") + 1]
    children = f"SELECT inhrelid::regclass::text FROM pg_inherits WHERE inhparent = '{table}'::regclass"
    is_valid = f"SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass('{schema}{name}')"
    if _run(is_valid).scalar():
        return
    if partitions := _run(children).scalars().all():
        _run(f"CREATE INDEX IF NOT EXISTS {name} ON ONLY {table} {definition}")
        for partition in partitions:
            part = f"{partition.rpartition('.')[2]}_{name}"
            _create_index(part, partition, definition)
            _run(f"ALTER INDEX {schema}{name} ATTACH PARTITION {schema}{part}")
    else:
        _run(f"CREATE INDEX CONCURRENTLY {name} ON {table} {definition}")


def _run(statement: str) -> CursorResult[Any]:
    return op.get_bind().exec_driver_sql(statement, execution_options={"no_parameters": True})
