"""Bringing the database's schema up to date, and checking that it is."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import structlog
from sqlalchemy import URL, Connection, NullPool, create_engine, func, select, text
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from paykeel.db.database import connection_url
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Failure
from paykeel.runtime.settings import DatabaseSettings

log = structlog.get_logger()

# The revision that this code needs. A later one is accepted, so that rolling upgrades work.
REVISION = "0003"

_MONTHS_AHEAD = 3
_OWN_DATABASE = "Point PAYKEEL_DATABASE_URL at a database of Paykeel's own, on PostgreSQL 15 or later."


class _Unreachable(Failure):
    """PostgreSQL is down, or does not let us in."""


def migrate(settings: DatabaseSettings) -> None:
    """Applies pending migrations. It is safe to run again, and from several machines at once."""
    # No other process needs Alembic, which is slow to load.
    from alembic import command
    from alembic.config import Config

    with _migration_lock(settings), _connection(settings) as connection:
        is_up_to_date = _is_migrated(connection)
        connection.commit()
        if not is_up_to_date:
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", "migrations:.")
            command.upgrade(config, "head")


@contextmanager
def _migration_lock(settings: DatabaseSettings) -> Iterator[None]:
    """Holds the lock on a connection of its own, because a migration commits several times.

    It polls instead of waiting in PostgreSQL: CREATE INDEX CONCURRENTLY waits for older transactions,
    so it would deadlock with a second `migrate` that is waiting for this lock.
    """
    with _connection(settings) as connection:
        while not connection.scalar(select(func.pg_try_advisory_xact_lock(func.hashtext("paykeel migrate")))):
            connection.rollback()
            time.sleep(0.2)
        # As a simple query, this also closes the portal of the last one, which may hold a snapshot.
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
        yield


def require_migrated(settings: DatabaseSettings) -> None:
    """Raises if the schema is behind. An unreachable database passes, so a process can start in an outage."""
    try:
        with _connection(settings) as connection:
            if not _is_migrated(connection):
                raise Failure("The database is not up to date. Run `paykeel migrate` first.")
    except _Unreachable as failure:
        log.warning("starting without PostgreSQL", cause=str(failure))


async def is_migrated(unit: UnitOfWork) -> bool:
    return await (await unit.session.connection()).run_sync(_is_migrated)


def _is_migrated(connection: Connection) -> bool:
    if connection.scalar(text("SELECT to_regclass('alembic_version')")) is None:
        return False
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision is not None and not re.fullmatch(r"\d{4}", revision):
        raise Failure(f"The database is another application's. {_OWN_DATABASE}")
    return revision is not None and revision >= REVISION


@contextmanager
def _connection(settings: DatabaseSettings) -> Iterator[Connection]:
    engine = create_engine(
        _checked_url(settings),
        poolclass=NullPool,
        # Whatever the server's default is, a migration that waited must see what the one before it did.
        isolation_level="READ COMMITTED",
        # A prepared statement would outlive this connection behind a pooler.
        connect_args={"connect_timeout": 5, "prepare_threshold": None},
    )
    try:
        with engine.connect() as connection:
            yield connection
    except OperationalError as error:
        cause = " ".join(str(error.orig).split())
        raise _Unreachable(f"Cannot use PostgreSQL ({cause}). Check PAYKEEL_DATABASE_URL.") from None
    except DBAPIError as error:
        cause = str(error.orig).strip().partition("\n")[0]
        raise Failure(f"PostgreSQL refused ({cause}). {_OWN_DATABASE}") from None


def _checked_url(settings: DatabaseSettings) -> URL:
    """Refuses a malformed URL, whose password could be taken for the host and printed in an error."""
    with suppress(ArgumentError, ValueError):
        url = connection_url(settings)
        if "@" not in f"{url.host}/{url.database}":
            return url
    raise Failure(
        "PAYKEEL_DATABASE_URL is wrong. Write it as postgresql://user:password@host:port/database, "
        "with an @ in the password as %40."
    )


async def make_partitions_ahead(unit: UnitOfWork) -> int:
    made = await unit.session.execute(text(f"SELECT make_monthly_partitions(now(), {_MONTHS_AHEAD})"))
    return int(made.scalar_one())
