"""Databases that no worker looks at, and one row for every table, written in plain SQL."""

from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import psycopg

NOW = datetime.now(UTC)


@contextmanager
def empty_database(stack):
    """Yields its URL."""
    name = f"scratch_{uuid4().hex}"
    with psycopg.connect(stack.info.database_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{stack.info.database_url.rpartition('/')[0]}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def insert(connection, table, row):
    marks = ", ".join(["%s"] * len(row))
    connection.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks})", list(row.values()))


def zeros(names):
    return dict.fromkeys(names.split(), 0)


def merchant_rows():
    """By table: a merchant with a payment of 1000 that was charged, and all that hangs on it."""
    merchant, account, payment, charge, attempt, event, endpoint, entry = (uuid4() for _ in range(8))
    case, restore, run, customer, method = (uuid4() for _ in range(5))

    product, price, clock, subscription, invoice, checkout, dispute, coupon = (uuid4() for _ in range(8))

    meter = uuid4()

    def row(key=None, **columns):
        return {"id": key or uuid4(), "merchant_id": merchant, "created_at": NOW, **columns}

    money = {"amount": 1000, "currency": "USD", "metadata": "{}"}
    buyer = {"customer_id": customer, "payment_method_id": method}
    bought = {"product_id": product, "price_id": price, "test_clock_id": clock}
    # So that rows of two merchants never clash on a key that a test is not about.
    word, number = uuid4().hex, uuid4().int % 2**31
    period = {"period_start": NOW - timedelta(seconds=number), "period_end": NOW}
    return {
        "merchants": {
            "id": merchant,
            "name": "Shop",
            "late_money": "review",
            "routing": "{}",
            "dunning": "{}",
            "checkout": "{}",
            "time_zone": "UTC",
            "locale": "en",
            "send_email": True,
            "created_at": NOW,
        },
        "api_keys": row(scope="write", key_hash=word.encode(), last_four="abcd"),
        "connector_accounts": row(
            account, connector="mock", environment="test", name="mock", config="{}", secret_ref=f"env:{word}"
        )
        | {"active": True, "webhook_allowed_ips": "{}", "webhook_rate_limit": 1, "events_paused": False}
        | zeros("failures_in_a_row"),
        "provider_usage": {"connector_account_id": account, "name": "month", "window_start": NOW, "calls": 1},
        "customers": row(
            customer, email=word, email_key=word, is_guest=False, test_clock_id=clock, metadata="{}"
        ),
        "customer_providers": {"merchant_id": merchant, "created_at": NOW, "connector_account_id": account}
        | {"customer_id": customer},
        "payment_methods": row(method, customer_id=customer, connector_account_id=account, type="card")
        | {"status": "ready", "sealed_token": b"", "token_hash": word.encode(), "pre_note": False}
        | {"is_default": False, "active": True, "verified": True}
        | zeros("tries last_event_sequence"),
        "installations": row(connector_account_id=account, connector="appmax", environment="test", name=word)
        | {"config": "{}", "app_secret_ref": "env:APP", "app_number": 1, "status": "pending"}
        | {"external_key": word, "external_id": uuid4(), "token_hash": word.encode(), "expires_at": NOW},
        "payments": row(payment, connector_account_id=account, connector="mock", capture_method="automatic")
        | money
        | {"status": "succeeded", "finalized_at": NOW, "amount_captured": 1000, "amount_refundable": 1000}
        | {
            "terms": "{}",
            "fallbacks": "{}",
            "invoice_id": invoice,
            "checkout_id": checkout,
            "hard_decline": False,
            **buyer,
        }
        | {"latest_attempt_id": attempt, "succeeded_attempt_id": attempt}
        | zeros("amount_authorized amount_refunded amount_reversed amount_disputed last_event_sequence"),
        "transactions": row(charge, payment_id=payment, type="charge", status="completed", settled_at=NOW)
        | money
        | {
            "reason": "requested",
            "observed": False,
            "hard_decline": False,
            "connector_account_id": account,
            **buyer,
        }
        | zeros("last_attempt look_ups last_event_sequence"),
        "attempts": row(
            attempt, transaction_id=charge, kind="send", number=number, send_by=NOW, status="started"
        ),
        "review_cases": row(
            case, payment_id=payment, transaction_id=charge, kind=word, status="open", evidence="{}"
        )
        | {"connector_account_id": account, "refund_id": charge},
        "disputes": row(
            dispute, payment_id=payment, transaction_id=charge, reversal_id=charge, case_number=word
        )
        | {"connector_account_id": account, "amount": 1000, "currency": "USD", "original": "{}"}
        | dict.fromkeys(("status", "reported_status", "provider_status"), "new")
        | {"allows_refund": False, "opened_at": NOW, "due_at": NOW, **zeros("failures last_event_sequence")},
        "evidence_files": row(dispute_id=dispute, kind=word, media_type="application/pdf", size=1),
        "erasures": row(customer_id=customer, due_at=NOW, **zeros("passes last_event_sequence"))
        | dict.fromkeys(("customer_ids", "namesakes", "waiting_for"), "{}"),
        "journal_entries": row(action="api_key.revoke", object_id=word, details="{}")
        | {"is_stored": True, "is_applied": True},
        "restores": {"id": restore, "created_at": NOW, "released_at": NOW},
        "reconciliation_runs": row(run, connector_account_id=account, restore_id=restore, status="completed")
        | {
            "payments_since": NOW,
            "refunds_since": NOW,
            "moves_watermark": True,
            "alert": False,
        }
        | zeros("pages failures records differences applied missing"),
        "reconciliation_differences": row(run_id=run, kind="status", subject="payment", case_id=case)
        | {"payment_id": payment, "transaction_id": charge},
        "products": row(product, name=word, slug=word, active=True, metadata="{}", last_event_sequence=0),
        "meters": row(meter, name=word, event_name="call", aggregation="sum", last_event_sequence=0),
        "prices": row(price, product_id=product, meter_id=meter, amount=1000, currency="USD", active=True)
        | zeros("last_event_sequence"),
        "usage_events": {"merchant_id": merchant, "id": word, "customer_id": customer, "event_name": "call"}
        | {"occurred_at": NOW, "received_at": NOW, "position": 0},
        "usage_hours": {"merchant_id": merchant, "customer_id": customer, "event_name": word, "events": 1}
        | dict.fromkeys(("hour", "last_at", "updated_at"), NOW),
        "usage_periods": row(subscription_id=subscription, starts_at=NOW, segments="[]", is_final=False),
        "credit_grants": row(customer_id=customer, currency="USD")
        | zeros("amount amount_left last_event_sequence"),
        "test_clocks": row(clock, now=NOW),
        "subscriptions": row(subscription, status="active", billed_by="paykeel", latest_invoice_id=invoice)
        | {**buyer, **money, **bought, **period, "anchor": NOW, "time_zone": "UTC", "terms": "{}"}
        | {"interval_unit": "month", "is_paid_up": True, "cancel_at_period_end": False}
        | {"connector_account_id": account}
        | zeros("interval_count balance retry_count last_event_sequence"),
        "subscription_mirrors": {"merchant_id": merchant, "subscription_id": subscription}
        | {"has_ended": False, "is_cued": False, **zeros("sends failures")},
        "invoices": row(invoice, subscription_id=subscription, customer_id=customer, payment_id=payment)
        | {
            "status": "paid",
            "reason": "cycle",
            "currency": "USD",
            "credit_used": 0,
            "amount_set_off": 0,
            **period,
        }
        | dict.fromkeys(
            ("is_first", "starts_a_period", "is_being_paid", "is_overdue", "next_try_is_retry"), False
        )
        | zeros("subtotal amount tries retry_count last_event_sequence"),
        "coupons": row(coupon, duration="once", product_ids="{}", active=True, metadata="{}", code=word)
        | zeros("times_redeemed last_event_sequence"),
        "coupon_redemptions": row(coupon_id=coupon, customer_id=customer, object_id=word),
        "tax_rates": row(name="VAT", percentage="19", inclusive=False, active=True, metadata="{}")
        | zeros("last_event_sequence"),
        "credit_notes": row(
            invoice_id=invoice, customer_id=customer, number=word, reason="refund", issued_at=NOW
        )
        | {"lines": "[]", "refunds": "{}", "metadata": "{}", "currency": "USD"}
        | zeros("subtotal tax total amount_off_invoice amount_to_balance amount_out_of_band amount_unsettled")
        | zeros("last_event_sequence"),
        "balance_transactions": row(customer_id=customer, currency="USD", reason="adjustment")
        | zeros("amount ending_balance last_event_sequence"),
        "document_counters": {"merchant_id": merchant, "series": word, "last_number": 1},
        "entitlements": row(customer_id=customer, subscription_id=subscription, payment_id=payment, **bought)
        | {"status": "active", "quantity": 1, "last_event_sequence": 0},
        "checkouts": row(
            checkout, status="paid", sold="{}", locale="en", shows_saved_methods=False, **buyer, **money
        )
        | {
            "price_id": price,
            "upsell_price_id": price,
            "upsell_of": checkout,
            "connector_account_id": account,
        }
        | {"payment_id": payment, "subscription_id": subscription, "expires_at": NOW}
        | {"token_hash": word.encode(), "sealed_token": b"", "tries": 1, "last_event_sequence": 0},
        "card_tries": {
            "merchant_id": merchant,
            "key_hash": b"",
            "times": "{}",
            "strikes": 0,
            "forget_at": NOW,
        },
        "idempotency_keys": {"owner": word, "key": "k", "request_hash": b"", "created_at": NOW},
        "events": row(
            event, payment_id=payment, object_id=word, sequence=1, position=1, type="t", sealed_body=b""
        ),
        "webhook_endpoints": row(endpoint, url="https://shop.example/", event_types="{}", sealed_secret=b"")
        | {"active": True, "last_event_sequence": 0},
        "integration.outbox": row(entry, event_id=event, target="webhook", endpoint_id=endpoint, lane=word)
        | {"aggregate_id": word, "waiting": False, "status": "pending", "due_at": NOW}
        | zeros("tries failures max_failures"),
        "integration.outbox_tries": {
            "merchant_id": merchant,
            "entry_id": entry,
            "number": number,
            "started_at": NOW,
        },
        "integration.inbound_events": row(
            connector_account_id=account, payment_id=payment, type="t", payload="{}"
        )
        | {"status": "received", "tries": 0, "due_at": NOW},
        "integration.inbound_event_keys": {"connector_account_id": account, "event_id_hash": word.encode()},
        "audit_log": row(actor="operator:admin", action="a", entity_id=word, after="{}"),
    }


class Books:
    """One merchant's rows in a database, and ways to add to them."""

    def __init__(self, connection, rows=None):
        self.connection, self.rows = connection, rows or merchant_rows()
        for table, row in self.rows.items():
            insert(connection, table, row)

    def add(self, table, **changes):
        """Another row like the table's first."""
        row = self.rows[table] | changes
        if "id" in row:
            row["id"] = uuid4()
        insert(self.connection, table, row)
        return row.get("id")

    def start(self, kind, amount=1000, **changes):
        """A pending transaction, which follows the charge unless it opens a payment."""
        parent = None if kind in ("charge", "authorize") else self.rows["transactions"]["id"]
        pending = {
            "status": "pending",
            "stage": "unsent",
            "due_at": NOW,
            "settled_at": None,
            "parent_id": parent,
        }
        return self.add("transactions", type=kind, amount=amount, **pending | changes)

    def record(self, kind, amount=1000, **changes):
        return self.start(kind, amount, **{"status": "completed", "settled_at": NOW} | changes)

    def change(self, table, assignments, key=None):
        self.connection.execute(
            f"UPDATE {table} SET {assignments} WHERE id = %s", [key or self.rows[table]["id"]]
        )

    def run(self, statement):
        self.connection.execute(statement)

    def check(self):
        """Runs what waits for the commit."""
        self.run("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")
