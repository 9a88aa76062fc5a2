"""PostgreSQL itself refuses each broken invariant, whatever code or person sends the SQL."""

import re
from contextlib import closing, contextmanager
from importlib.resources import files
from uuid import uuid4

import psycopg
import pytest

from paykeel.db.schema import migrate
from paykeel.runtime.settings import DatabaseSettings
from tests.db.scratch import NOW, Books, empty_database, insert, merchant_rows
from tests.db.violations import VIOLATIONS
from tests.harness import eventually, sql

# These set a column, and refuse nothing.
FILLING_TRIGGERS = {
    "missing_livemode_is_derived",
    "payment_has_its_accounts_mode",
    "production_account_makes_merchant_live",
}


@pytest.fixture(scope="module")
def database_url(default_stack):
    with empty_database(default_stack) as url:
        migrate(DatabaseSettings(database_url=url))
        yield url


@pytest.fixture(scope="module")
def connection(database_url):
    with closing(psycopg.connect(database_url)) as connection:
        yield connection


@pytest.fixture
def books(connection):
    with connection.transaction(force_rollback=True):
        books = Books(connection)
        books.check()
        yield books


@contextmanager
def refused_by(guard, books):
    with books.connection.transaction(force_rollback=True):
        try:
            yield
            books.check()
        except psycopg.IntegrityError as error:
            refuser = error.diag.constraint_name
        else:
            refuser = None
    assert refuser == guard


def test_every_named_guard_has_a_case():
    scripts = [
        each.read_text() for each in (files("migrations") / "versions").iterdir() if each.suffix == ".sql"
    ]

    named = re.findall(r"(?:CONSTRAINT|TRIGGER|UNIQUE INDEX) ([a-z]\w+)", "\n".join(scripts))

    assert "refund_fits_what_is_left" in named
    assert set(named) - set(VIOLATIONS) == FILLING_TRIGGERS


@pytest.mark.parametrize(
    ("guard", "violation"), [(guard, each) for guard in VIOLATIONS for each in VIOLATIONS[guard]]
)
def test_a_violation_is_refused(books, guard, violation):
    with refused_by(guard, books):
        violation(books)


def constraints(connection, kind):
    """Table, name, definition and columns."""
    query = """
        SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid),
               (SELECT array_agg(attname::text ORDER BY place)
                  FROM unnest(conkey) WITH ORDINALITY key(number, place)
                  JOIN pg_attribute ON attrelid = conrelid AND attnum = number)
          FROM pg_constraint WHERE contype = %s AND conrelid <> 0 AND coninhcount = 0 AND conparentid = 0
    """
    return connection.execute(query, [kind]).fetchall()


def test_no_row_can_point_at_another_merchants_or_at_nothing(books):
    foreign_keys = constraints(books.connection, "f")
    assert {table for table, *_ in foreign_keys} == set(books.rows) - {
        "merchants",
        "idempotency_keys",
        "restores",
        "audit_log",
        # The statement that stores these also writes usage_hours, whose key checks their customer.
        "usage_events",
    }

    for table, name, _, columns in foreign_keys:
        column = columns[-1]
        theirs = books.rows[table].get(column) or books.rows["transactions"]["id"]
        rows = merchant_rows()
        # So that no unique index refuses it first.
        rows["transactions"]["observed"], rows["entitlements"]["status"] = True, "revoked"
        rows["checkouts"]["price_id" if column == "upsell_of" else "upsell_of"] = None
        # A key of one column names the row's owner; any other must stay within what that owner has.
        assert (
            len(columns) > 1 or column in ("merchant_id", "restore_id") or "merchant_id" not in rows[table]
        ), name
        rows[table][column] = theirs if len(columns) > 1 else uuid4()
        with refused_by(name, books):
            books.run("DELETE FROM subscription_mirrors; DELETE FROM erasures")
            Books(books.connection, rows)
            # This one first, since rows that point at the changed one are now wrong too.
            books.run(f"SET CONSTRAINTS {table.rpartition('.')[0] or 'public'}.{name} IMMEDIATE")


def test_a_column_of_choices_takes_no_other_word(books):
    choices = [
        each for each in constraints(books.connection, "c") if re.match(r"CHECK \(\(\w+ = ANY", each[2])
    ]
    assert len(choices) >= 14

    for table, name, _, (column,) in choices:
        row = books.rows[table] | {"id": uuid4(), column: "other"}
        # Checks run in the order of their names, and one that reads this column too may come first.
        same_column = [
            each[1] for each in constraints(books.connection, "c") if each[0] == table and column in each[3]
        ]
        with books.connection.transaction(force_rollback=True):
            for other in set(same_column) - {name}:
                books.run(f"ALTER TABLE {table} DROP CONSTRAINT {other}")
            with refused_by(name, books):
                insert(books.connection, table, row)


def test_what_a_provider_reports_is_booked_past_every_limit(books):
    books.record("charge", observed=True)
    books.record("refund", 5000, observed=True)
    books.record("refund", 1, observed=True, currency="EUR")
    books.start("capture")
    books.start("void", observed=True)
    books.start("refund", 0, observed=True)
    books.change("payments", "amount_captured = 2000, amount_refunded = 5000")

    books.check()

    booked = "SELECT count(*) FROM transactions WHERE observed AND payment_id = %s"
    assert books.connection.execute(booked, [books.rows["payments"]["id"]]).fetchone() == (5,)


def test_what_failed_or_came_back_leaves_room_to_try_again(books):
    books.record("charge", status="failed")
    books.record("refund", status="failed")
    books.record("refund", reversed_at=NOW)
    books.start("refund", 999)
    last = books.start("refund", 1)
    books.check()

    books.change("transactions", "status = 'completed', settled_at = now(), amount = 7", last)

    with refused_by("refund_fits_what_is_left", books):
        books.start("refund", 1)


@pytest.mark.parametrize(
    "isolation", [psycopg.IsolationLevel.READ_COMMITTED, psycopg.IsolationLevel.REPEATABLE_READ]
)
def test_of_two_refunds_that_commit_at_once_only_one_fits(
    default_stack, database_url, in_background, isolation
):
    with closing(psycopg.connect(database_url)) as first, closing(psycopg.connect(database_url)) as second:
        books = Books(first)
        first.commit()
        second.isolation_level = isolation
        for books.connection in (second, first):
            books.start("refund", 600)
        books.check()
        committing = in_background(second.commit)
        waiting = "SELECT 1 FROM pg_locks WHERE pid = %s AND NOT granted"
        pid = second.info.backend_pid
        eventually(lambda: committing.done() or sql(default_stack, waiting, pid))

        first.commit()

        assert isinstance(
            committing.exception(), psycopg.errors.CheckViolation | psycopg.errors.SerializationFailure
        )
        refunds = "SELECT amount FROM transactions WHERE type = 'refund' AND payment_id = %s"
        assert first.execute(refunds, [books.rows["payments"]["id"]]).fetchall() == [(600,)]
