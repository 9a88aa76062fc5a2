"""Bringing the database's schema up to date, and checking that it is."""

from contextlib import suppress

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, Engine, NullPool, create_engine, func, select, text
from sqlalchemy.exc import OperationalError

from paykeel.domain.errors import Failure
from paykeel.runtime.settings import DatabaseSettings
from paykeel.store.database import Unit, connection_url

# The revision that this code needs. A later one is fine: it is what a rolling upgrade looks like.
REVISION = "0001"

_MONTHS_AHEAD = 3


def migrate(settings: DatabaseSettings) -> None:
    """Safe to run again, and from several machines at once."""
    try:
        with _engine(settings).begin() as connection:
            connection.execute(select(func.pg_advisory_xact_lock(func.hashtext("paykeel migrate"))))
            if _is_migrated(connection):
                return
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", "migrations:.")
            command.upgrade(config, "head")
    except OperationalError as error:
        cause = " ".join(str(error.orig).split())
        raise Failure(f"Cannot use PostgreSQL ({cause}). Check PAYKEEL_DATABASE_URL.") from None


def require_migrated(settings: DatabaseSettings) -> None:
    """A database that is down passes: a process must be able to start during an outage."""
    with suppress(OperationalError), _engine(settings).connect() as connection:
        if not _is_migrated(connection):
            raise Failure("The database is not up to date. Run `paykeel migrate` first.")


async def is_migrated(unit: Unit) -> bool:
    return await (await unit.session.connection()).run_sync(_is_migrated)


def _is_migrated(connection: Connection) -> bool:
    if connection.scalar(text("SELECT to_regclass('alembic_version')")) is None:
        return False
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision is not None and revision >= REVISION


def _engine(settings: DatabaseSettings) -> Engine:
    return create_engine(connection_url(settings), poolclass=NullPool, connect_args={"connect_timeout": 5})


async def make_partitions_ahead(unit: Unit) -> int:
    made = await unit.session.execute(text(f"SELECT make_monthly_partitions(now(), {_MONTHS_AHEAD})"))
    return int(made.scalar_one())
