"""SQLite, used straight from the event loop.

Nothing awaits inside a transaction, so each one runs alone and no other locking is needed.
"""

import json
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Generic, TypeVar

Record = TypeVar("Record")

sqlite3.register_adapter(dict, json.dumps)
sqlite3.register_converter("JSON", json.loads)
sqlite3.register_converter("BOOLEAN", lambda stored: stored == b"1")


class Database:
    def __init__(self, directory: Path) -> None:
        directory.mkdir(parents=True, exist_ok=True)
        self._connection = sqlite3.connect(
            directory / "sandbox.sqlite3", isolation_level=None, detect_types=sqlite3.PARSE_DECLTYPES
        )
        self._connection.row_factory = sqlite3.Row
        self._on_commit: list[Callable[[], object]] = []
        self.execute("PRAGMA journal_mode = WAL")
        self.execute("PRAGMA synchronous = NORMAL")
        schema = Path(__file__).with_name("schema.sql").read_text()
        self._connection.executescript(f"BEGIN; {schema} COMMIT;")

    def execute(self, statement: str, values: Sequence[object] = ()) -> list[sqlite3.Row]:
        return self._connection.execute(statement, values).fetchall()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Open a transaction. A nested one can roll back without affecting the outer one."""
        earlier_callbacks = len(self._on_commit)
        self.execute("SAVEPOINT step")
        try:
            yield
        except BaseException:
            self.execute("ROLLBACK TO step")
            del self._on_commit[earlier_callbacks:]
            raise
        finally:
            self.execute("RELEASE step")
        if not self._connection.in_transaction:
            callbacks, self._on_commit = self._on_commit, []
            for callback in callbacks:
                callback()

    def on_commit(self, callback: Callable[[], object]) -> None:
        self._on_commit.append(callback)

    def close(self) -> None:
        self._connection.close()


class Table(Generic[Record]):
    """Dataclasses stored one field to a column, under a unique `id`."""

    def __init__(self, database: Database, name: str, record: type[Record]) -> None:
        self._database = database
        self._name = name
        self._record = record

    def save(self, record: Record) -> None:
        fields = vars(record)
        columns = ", ".join(f'"{name}"' for name in fields)
        slots = ", ".join("?" * len(fields))
        changes = ", ".join(f'"{name}" = excluded."{name}"' for name in fields if name != "id")
        self._database.execute(
            f"INSERT INTO {self._name} ({columns}) VALUES ({slots}) ON CONFLICT (id) DO UPDATE SET {changes}",
            list(fields.values()),
        )

    def delete(self, record_id: str) -> None:
        self._database.execute(f"DELETE FROM {self._name} WHERE id = ?", [record_id])

    def first(self, **equal: object) -> Record | None:
        return next(iter(self.where(**equal)), None)

    def where(self, **equal: object) -> list[Record]:
        """Return the rows with these column values, oldest first. A value of None matches anything."""
        return self.select({}, newest_first=False, limit=-1, **equal)

    def select(
        self, conditions: dict[str, object], *, newest_first: bool = False, limit: int = -1, **equal: object
    ) -> list[Record]:
        """As `where`, plus `conditions`: SQL with one placeholder each, skipped if its value is None."""
        conditions = conditions | {f'"{column}" = ?': value for column, value in equal.items()}
        given = {condition: value for condition, value in conditions.items() if value is not None}
        rows = self._database.execute(
            f"SELECT * FROM {self._name} WHERE {' AND '.join(given) or 'TRUE'}"
            f" ORDER BY rowid {'DESC' if newest_first else 'ASC'} LIMIT ?",
            [*given.values(), limit],
        )
        return [self._record(**row) for row in rows]

    def position(self, record_id: str) -> int | None:
        """The record's rowid, for paging."""
        rows = self._database.execute(f"SELECT rowid FROM {self._name} WHERE id = ?", [record_id])
        return int(rows[0][0]) if rows else None
