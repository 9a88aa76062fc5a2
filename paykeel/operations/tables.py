from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import Row


class ConsoleSession(Row):
    __tablename__ = "console_sessions"

    token_hash: Mapped[bytes] = mapped_column(primary_key=True)
    operator: Mapped[str]
    expires_at: Mapped[datetime]
