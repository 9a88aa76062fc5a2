"""Backfills and indexes on large tables, run outside a transaction so that payments go on meanwhile.

Each statement is safe to run again, because an interrupted run starts from the first. A blank line ends a
statement.
"""

from pathlib import Path

from alembic import op

revision = "0003"
down_revision = "0002"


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
                op.get_bind().exec_driver_sql(statement, execution_options={"no_parameters": True})
