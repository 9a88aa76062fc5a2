"""New tables, columns and triggers. None rewrites or scans a large table, so the locks are brief."""

from pathlib import Path

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # Payments queue behind a statement that waits for a table lock, so it gives up instead.
    op.execute("SET LOCAL lock_timeout = '3s'")
    for path in sorted(Path(__file__).parent.glob("0002_*.sql")):
        op.get_bind().exec_driver_sql(path.read_text(), execution_options={"no_parameters": True})
