"""Bringing the database's schema up to date, and checking that it is."""

from alembic import command
from alembic.config import Config
from sqlalchemy import NullPool, create_engine, func, select, text

from paykeel.runtime.settings import DatabaseSettings
from paykeel.store.database import Unit, connection_url

# The revision that this code needs. A later one is fine: it is what a rolling upgrade looks like.
REVISION = "0001"

_MONTHS_AHEAD = 3


def migrate(settings: DatabaseSettings) -> None:
    """Safe to run again, and from several machines at once."""
    engine = create_engine(connection_url(settings), poolclass=NullPool, connect_args={"connect_timeout": 10})
    with engine.begin() as connection:
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtext("paykeel migrate"))))
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", "migrations:.")
        command.upgrade(config, "head")


async def is_migrated(unit: Unit) -> bool:
    if await unit.session.scalar(text("SELECT to_regclass('alembic_version')")) is None:
        return False
    revision: str | None = await unit.session.scalar(text("SELECT version_num FROM alembic_version"))
    return revision is not None and revision >= REVISION


async def make_partitions_ahead(unit: Unit) -> int:
    made = await unit.session.execute(text(f"SELECT make_monthly_partitions(now(), {_MONTHS_AHEAD})"))
    return int(made.scalar_one())
