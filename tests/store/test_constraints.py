"""PostgreSQL itself refuses each broken invariant, whatever code or person sends the SQL."""

import re
from contextlib import closing, contextmanager
from importlib.resources import files
from uuid import uuid4

import psycopg
import pytest

from paykeel.runtime.settings import DatabaseSettings
from paykeel.store.schema import migrate
from tests.harness import eventually, sql
from tests.store.scratch import NOW, Books, empty_database, insert, merchant_rows


def changing(table, assignments):
    return lambda books: books.change(table, assignments)


def adding(table, **changes):
    return lambda books: books.add(table, **changes)


def starting(*kinds, **changes):
    return lambda books: [books.start(kind, **changes) for kind in kinds]


def running(statement):
    return lambda books: books.run(statement)


def changing_a_pending_refund(assignments):
    def breach(books):
        refund = books.start("refund", 100, sealed_request=b"request")
        books.check()
        books.change("transactions", assignments, refund)

    return breach


def refund_of_a_reversed_charge(books):
    books.change("transactions", "reversed_at = now()")
    books.start("refund", 1)


def refund_of_more_than_was_captured(books):
    hold = books.book("authorize", observed=True)
    books.book("capture", 400, parent_id=hold)
    books.start("refund", 401, parent_id=hold)


def refund_of_both_a_hold_and_its_capture(books):
    hold = books.book("authorize", observed=True)
    capture = books.book("capture", parent_id=hold)
    books.start("refund", parent_id=hold)
    books.start("refund", parent_id=capture)


def refund_after_one_at_the_provider(books):
    books.book("refund", 600, observed=True)
    books.start("refund", 401)


# By the guard that must refuse them.
BREACHES = {
    "one_account_per_secret": [adding("connector_accounts")],
    "secret_is_a_reference": [adding("connector_accounts", secret_ref="sk_test_123")],
    "one_installation_per_external_key": [adding("installations", token_hash=b"new", external_id=None)],
    "one_installation_per_external_id": [adding("installations", token_hash=b"new", external_key="new")],
    "installed_has_its_account": [changing("installations", "status = 'installed'")],
    "one_customer_per_email": [adding("customers")],
    "one_record_per_customer_and_account": [adding("customer_providers")],
    "one_method_per_token": [adding("payment_methods")],
    "one_default_method": [
        lambda books: [
            books.add("payment_methods", token_hash=each, is_default=True) for each in (b"a", b"b")
        ]
    ],
    "open_method_has_a_due_time": [changing("payment_methods", "status = 'pending'")],
    "one_product_per_slug": [adding("products")],
    "price_is_fixed": [changing("prices", "amount = 1"), changing("prices", "interval_unit = 'day'")],
    "advancing_clock_has_a_due_time": [changing("test_clocks", "advancing_to = now()")],
    "canceled_subscription_has_its_time": [changing("subscriptions", "status = 'canceled'")],
    "canceled_subscription_stays_canceled": [
        lambda books: [
            books.change("subscriptions", each)
            for each in ("status = 'canceled', canceled_at = now()", "status = 'active', canceled_at = NULL")
        ]
    ],
    "subscribed_method_is_kept": [changing("payment_methods", "deleted_at = now()")],
    "provider_billed_is_never_scheduled": [
        changing("subscriptions", "billed_by = 'provider', wake_at = now()")
    ],
    "one_subscription_per_provider_id": [
        lambda books: [books.add("subscriptions", provider_reference="s") for _ in range(2)]
    ],
    "one_invoice_per_provider_id": [
        lambda books: [books.add("invoices", provider_reference="i") for _ in range(2)]
    ],
    "one_invoice_per_period": [adding("invoices")],
    "one_open_payment_per_invoice": [
        lambda books: [
            books.add("payments", status="processing", finalized_at=None, due_at=NOW, checkout_id=None)
            for _ in range(2)
        ]
    ],
    "one_checkout_per_url": [adding("checkouts", upsell_of=None)],
    "one_upsell_per_price": [adding("checkouts", token_hash=b"new")],
    "ended_checkout_stays_ended": [
        changing("checkouts", "status = 'open'"),
        changing("checkouts", "payment_id = NULL"),
    ],
    "one_open_payment_per_checkout": [
        lambda books: [
            books.add("payments", status="processing", finalized_at=None, due_at=NOW, invoice_id=None)
            for _ in range(2)
        ]
    ],
    "one_subscription_per_import_key": [
        lambda books: [books.add("subscriptions", import_key="same") for _ in range(2)]
    ],
    "one_entitlement_per_subscription": [adding("entitlements")],
    "payment_amount_is_positive": [adding("payments", amount=0)],
    "final_payment_has_its_time": [
        adding("payments", finalized_at=None, due_at=NOW),
        adding("payments", status="processing"),
    ],
    "open_payment_has_a_due_time": [adding("payments", status="processing", finalized_at=None)],
    "refundable_was_captured": [changing("payments", "amount_refundable = 1001")],
    "payment_amount_is_fixed": [
        changing("payments", assignment)
        for assignment in ("amount = 1", "currency = 'EUR'", "merchant_id = gen_random_uuid()")
    ],
    "final_payment_stays_final": [
        changing("payments", "status = 'failed'"),
        changing("payments", "status = 'processing', finalized_at = NULL, due_at = now()"),
        changing("payments", "finalized_at = finalized_at + '1s'"),
    ],
    "follow_up_has_a_parent": [
        starting(kind, parent_id=None) for kind in ("capture", "void", "refund", "reversal")
    ],
    "pending_transaction_has_a_due_time": [starting("refund", due_at=None), starting("refund", stage=None)],
    "settled_transaction_has_its_time": [
        starting("refund", status="failed"),
        starting("refund", settled_at=NOW),
    ],
    "started_amount_is_positive": [starting("refund", amount=0), starting("capture", amount=0)],
    "one_live_charge_per_payment": [starting("charge"), starting("authorize")],
    "one_open_capture_or_void": [starting("capture", "capture"), starting("capture", "void")],
    "one_reversal_per_transaction": [starting("reversal", "reversal", observed=True)],
    "settled_transaction_stays_settled": [
        changing("transactions", assignment)
        for assignment in ("status = 'failed'", "amount = 1", "currency = 'EUR'")
    ],
    "pending_amount_is_fixed": [
        changing_a_pending_refund("amount = 5000"),
        changing_a_pending_refund("currency = 'EUR'"),
    ],
    "transaction_keeps_its_place": [
        changing("transactions", assignment)
        for assignment in (
            "type = 'authorize'",
            "observed = true",
            "parent_id = id",
            "connector_account_id = gen_random_uuid()",
            "payment_id = gen_random_uuid()",
        )
    ],
    "frozen_request_stays_frozen": [changing_a_pending_refund("sealed_request = NULL")],
    "refund_fits_what_is_left": [
        starting("refund", amount=1001),
        starting("refund", "refund", amount=501),
        starting("refund", amount=1, currency="EUR"),
        refund_of_a_reversed_charge,
        refund_of_more_than_was_captured,
        refund_of_both_a_hold_and_its_capture,
        refund_after_one_at_the_provider,
    ],
    "transactions_are_kept": [running("DELETE FROM transactions"), running("TRUNCATE transactions CASCADE")],
    "attempts_are_kept": [running("DELETE FROM attempts"), running("TRUNCATE attempts CASCADE")],
    "one_claim_per_attempt": [adding("attempts")],
    "send_is_claimed": [adding("attempts", number=None), adding("attempts", number=0, send_by=None)],
    "resolved_case_says_why": [changing("review_cases", "status = 'resolved', verdict = 'failed'")],
    "one_open_case_per_cause": [adding("review_cases")],
    "case_has_a_subject": [
        changing("review_cases", f"{name} = NULL") for name in ("payment_id", "transaction_id")
    ],
    "one_case_per_provider_record": [
        lambda books: [
            books.add("review_cases", transaction_id=None, provider_reference="ch_1") for _ in range(2)
        ]
    ],
    "open_restore_has_a_due_time": [changing("restores", "released_at = NULL")],
    "one_restore_at_a_time": [
        lambda books: [books.add("restores", released_at=None, due_at=NOW) for _ in range(2)]
    ],
    "open_run_has_a_due_time": [changing("reconciliation_runs", "status = 'running'")],
    "one_run_at_a_time_per_account": [
        lambda books: [books.add("reconciliation_runs", status="running", due_at=NOW) for _ in range(2)]
    ],
    "one_difference_per_record": [adding("reconciliation_differences")],
    "one_request_per_key": [adding("idempotency_keys")],
    "one_event_per_sequence": [adding("events", position=2)],
    "one_event_per_position": [adding("events", sequence=2)],
    "one_endpoint_per_url": [adding("webhook_endpoints")],
    "one_entry_per_event_and_destination": [
        adding("integration.outbox"),
        lambda books: [books.add("integration.outbox", endpoint_id=None) for _ in range(2)],
    ],
    "open_entry_has_a_due_time": [
        changing("integration.outbox", "due_at = NULL"),
        changing("integration.outbox", "status = 'completed'"),
    ],
    "open_event_has_a_due_time": [
        changing("integration.inbound_events", "due_at = NULL"),
        changing("integration.inbound_events", "status = 'completed'"),
    ],
    "one_event_per_provider_id": [adding("integration.inbound_event_keys")],
    "audit_log_is_append_only": [
        changing("audit_log", "actor = 'somebody else'"),
        running("DELETE FROM audit_log"),
        running("DELETE FROM audit_log_default"),
    ],
    "audit_log_is_kept": [running("TRUNCATE audit_log")],
    # PostgreSQL names these.
    "minor_units_check": [changing("payments", "amount_refunded = -1")],
    "currency_code_check": [adding("payments", currency="usd")],
    "api_keys_key_hash_key": [adding("api_keys")],
    "outbox_tries_pkey": [adding("integration.outbox_tries")],
    "connector_accounts_webhook_rate_limit_check": [changing("connector_accounts", "webhook_rate_limit = 0")],
}


@pytest.fixture(scope="module")
def database_url(patient_stack):
    with empty_database(patient_stack) as url:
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
    assert set(named) - set(BREACHES) == set()


@pytest.mark.parametrize(
    ("guard", "breach"), [(guard, each) for guard in BREACHES for each in BREACHES[guard]]
)
def test_a_breach_is_refused(books, guard, breach):
    with refused_by(guard, books):
        breach(books)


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
            books.run("DELETE FROM subscription_mirrors")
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
    books.book("charge", observed=True)
    books.book("refund", 5000, observed=True)
    books.book("refund", 1, observed=True, currency="EUR")
    books.start("capture")
    books.start("void", observed=True)
    books.start("refund", 0, observed=True)
    books.change("payments", "amount_captured = 2000, amount_refunded = 5000")

    books.check()

    booked = "SELECT count(*) FROM transactions WHERE observed AND payment_id = %s"
    assert books.connection.execute(booked, [books.rows["payments"]["id"]]).fetchone() == (5,)


def test_what_failed_or_came_back_leaves_room_to_try_again(books):
    books.book("charge", status="failed")
    books.book("refund", status="failed")
    books.book("refund", reversed_at=NOW)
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
    patient_stack, database_url, in_background, isolation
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
        eventually(lambda: committing.done() or sql(patient_stack, waiting, pid))

        first.commit()

        assert isinstance(
            committing.exception(), psycopg.errors.CheckViolation | psycopg.errors.SerializationFailure
        )
        refunds = "SELECT amount FROM transactions WHERE type = 'refund' AND payment_id = %s"
        assert first.execute(refunds, [books.rows["payments"]["id"]]).fetchall() == [(600,)]
