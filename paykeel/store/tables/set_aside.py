from datetime import datetime
from uuid import UUID

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.store.tables.base import Row


class SetAsideRow(Row):
    """A row that a job has failed on. It holds ids and an error's class name, and nothing personal."""

    __tablename__ = "set_aside_rows"

    job: Mapped[str] = mapped_column(primary_key=True)
    row_id: Mapped[str] = mapped_column(primary_key=True)
    # The uuid in `row_id`, if that is one of our ids, to compare with a table's primary key.
    row_key: Mapped[UUID | None]
    error: Mapped[str]
    failures: Mapped[int]
    created_at: Mapped[datetime]
    failed_at: Mapped[datetime]
    retry_at: Mapped[datetime]
    # For an activity: with no new failure by then, its workflow is gone and the entry no longer counts.
    expires_at: Mapped[datetime | None]
