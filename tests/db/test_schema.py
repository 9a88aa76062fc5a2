import re

import psycopg
import pytest
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Enum
from sqlalchemy.dialects import postgresql

import api.routes  # noqa: F401  It imports every table.
from paykeel.db.rows import Row
from paykeel.db.schema import REVISION, migrate, require_migrated
from paykeel.domain.errors import Failure
from paykeel.runtime.settings import DatabaseSettings
from tests.cli.commands import run
from tests.db.scratch import Books, empty_database
from tests.harness import eventually, sql

COLUMNS = """
    SELECT attrelid::regclass::text AS table, attname AS name, NOT attnotnull AS nullable,
           coalesce(nullif(typbasetype, 0), atttypid)::regtype::text AS type,
           (SELECT pg_get_constraintdef(oid) FROM pg_constraint
             WHERE conrelid = attrelid AND conname = concat_ws('_', relname, attname, 'check')) AS check
      FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid JOIN pg_type ON pg_type.oid = atttypid
     WHERE relnamespace::regnamespace::text IN ('public', 'integration') AND relkind IN ('r', 'p')
       AND NOT relispartition AND relname NOT IN ('alembic_version', 'birthmark')
       AND attnum > 0 AND NOT attisdropped
"""
MAPPED = {
    (table.fullname, column.name): column for table in Row.metadata.tables.values() for column in table.c
}


@pytest.fixture
def url(stack):
    with empty_database(stack) as url:
        yield url


def execute(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def type_of(column):
    return "text" if isinstance(column.type, Enum) else column.type.compile(postgresql.dialect()).lower()


def test_the_mapped_columns_are_the_migrated_ones(stack):
    migrated = {
        # Python has one kind of integer.
        (row["table"], row["name"]): (row["type"].replace("integer", "bigint"), row["nullable"])
        for row in sql(stack, COLUMNS)
    }

    assert {key: (type_of(column), column.nullable) for key, column in MAPPED.items()} == migrated


def test_a_column_of_choices_takes_exactly_those_that_the_code_has(stack):
    checks = {(row["table"], row["name"]): row["check"] for row in sql(stack, COLUMNS)}
    allowed = {
        key: set(re.findall(r"'(\w+)'", check)) for key, check in checks.items() if "ANY" in (check or "")
    }

    assert ("payments", "status") in allowed
    assert allowed == {key: set(MAPPED[key].type.enums) for key in allowed}


def test_the_code_asks_for_the_newest_migration():
    config = Config()
    config.set_main_option("script_location", "migrations:.")

    assert ScriptDirectory.from_config(config).get_heads() == [REVISION]


def test_migrating_again_keeps_the_data(url):
    settings = DatabaseSettings(database_url=url)
    with pytest.raises(Failure, match="Run `paykeel migrate`"):
        require_migrated(settings)
    migrate(settings)
    with psycopg.connect(url) as connection:
        Books(connection)

    migrate(settings)

    require_migrated(settings)
    assert execute(url, "SELECT amount FROM payments") == [(1000,)]


def test_migrations_at_once_take_turns(url, in_background):
    name = url.rpartition("/")[2]
    execute(url, f"ALTER DATABASE {name} SET default_transaction_isolation = 'repeatable read'")
    waiting = f"SELECT pid FROM pg_stat_activity WHERE datname = '{name}' AND query = 'ROLLBACK'"
    with psycopg.connect(url) as gate:
        gate.execute("SELECT pg_advisory_xact_lock(hashtext('paykeel migrate'))")
        runs = [in_background(run, "migrate", settings={"PAYKEEL_DATABASE_URL": url}) for _ in range(2)]
        eventually(lambda: len(execute(url, waiting)) == 2)

    assert {(each.result().returncode, each.result().stdout) for each in runs} == {
        (0, "The database is up to date.\n")
    }
    assert execute(url, "SELECT version_num FROM alembic_version") == [(REVISION,)]


def test_a_newer_schema_is_left_alone_for_a_rolling_upgrade(url):
    settings = DatabaseSettings(database_url=url)
    migrate(settings)
    execute(url, "UPDATE alembic_version SET version_num = '9999'")

    migrate(settings)

    require_migrated(settings)
    assert execute(url, "SELECT version_num FROM alembic_version") == [("9999",)]


@pytest.mark.parametrize(
    ("theirs", "cause"),
    [
        ("CREATE TABLE alembic_version AS SELECT 'ae1027a6acf' AS version_num", "another application's"),
        ("CREATE TABLE events (id integer)", '"events" already exists'),
    ],
)
def test_another_applications_database_is_refused_and_left_as_it_was(url, theirs, cause):
    execute(url, theirs)

    with pytest.raises(Failure, match=cause):
        migrate(DatabaseSettings(database_url=url))

    assert execute(url, "SELECT to_regclass('merchants')") == [(None,)]


def test_audit_entries_go_to_their_months_partition(stack, shop):
    (entry,) = sql(
        stack,
        """SELECT tableoid::regclass::text AS partition,
                  to_char(created_at AT TIME ZONE 'UTC', 'YYYY_MM') AS month
             FROM audit_log WHERE entity_id = %s""",
        shop.merchant_id,
    )

    assert entry["partition"] == f"audit_log_{entry['month']}"
