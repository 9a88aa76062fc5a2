"""For each guard in the database, ways to try to get past it."""

from tests.db.scratch import NOW


def changing(table, assignments):
    return lambda books: books.change(table, assignments)


def adding(table, **changes):
    return lambda books: books.add(table, **changes)


def starting(*kinds, **changes):
    return lambda books: [books.start(kind, **changes) for kind in kinds]


def running(statement):
    return lambda books: books.run(statement)


def archiving_what_is_new(table):
    return running(f"SET LOCAL paykeel.archived_before = '2020-01-01'; DELETE FROM {table}")


def once_numbered(violation):
    return lambda books: [books.change("invoices", "number = 'INV-0001'"), violation(books)]


def refund_after_a_lost_dispute(books):
    books.record("reversal", 600, observed=True, reason="dispute_lost")
    books.start("refund", 401)


def changing_a_pending_refund(assignments):
    def violation(books):
        refund = books.start("refund", 100, sealed_request=b"request")
        books.check()
        books.change("transactions", assignments, refund)

    return violation


def refund_of_a_reversed_charge(books):
    books.change("transactions", "reversed_at = now()")
    books.start("refund", 1)


def refund_of_more_than_was_captured(books):
    hold = books.record("authorize", observed=True)
    books.record("capture", 400, parent_id=hold)
    books.start("refund", 401, parent_id=hold)


def refund_of_both_a_hold_and_its_capture(books):
    hold = books.record("authorize", observed=True)
    capture = books.record("capture", parent_id=hold)
    books.start("refund", parent_id=hold)
    books.start("refund", parent_id=capture)


def refund_after_one_at_the_provider(books):
    books.record("refund", 600, observed=True)
    books.start("refund", 401)


# By the guard that must refuse them.
VIOLATIONS = {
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
    "pricing_is_fixed": [changing("prices", "pricing = '{}'")],
    "metering_is_fixed": [changing("prices", "meter_id = NULL"), changing("prices", "minimum_amount = 1")],
    "meter_is_fixed": [changing("meters", "event_name = 'other'"), changing("meters", "aggregation = 'max'")],
    "one_active_coupon_per_code": [adding("coupons")],
    "tax_rate_is_fixed": [
        changing("tax_rates", "percentage = '7'"),
        changing("tax_rates", "inclusive = true"),
    ],
    "invoices_status_check": [changing("invoices", "status = 'sent'")],
    "invoices_reason_check": [changing("invoices", "reason = 'other'")],
    "finalized_invoice_is_fixed": [
        once_numbered(changing("invoices", each))
        for each in ("number = NULL", "lines = '[]'", "tax = 1", "status = 'draft'")
    ],
    "finalized_invoice_is_kept": [once_numbered(running("DELETE FROM invoices"))],
    "one_invoice_per_number": [once_numbered(adding("invoices", number="INV-0001", reason="one_off"))],
    "credit_notes_fit_their_invoice": [changing("invoices", "amount_credited = 1")],
    "one_credit_note_per_number": [adding("credit_notes")],
    "credit_note_is_fixed": [
        changing("credit_notes", "total = 1"),
        changing("credit_notes", "number = 'other'"),
    ],
    "credit_note_is_kept": [running("DELETE FROM credit_notes"), archiving_what_is_new("credit_notes")],
    "balance_transaction_is_fixed": [changing("balance_transactions", "amount = 1")],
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
        refund_after_a_lost_dispute,
    ],
    "transactions_are_kept": [running("DELETE FROM transactions"), archiving_what_is_new("transactions")],
    "transactions_are_not_truncated": [running("TRUNCATE transactions CASCADE")],
    "attempts_are_kept": [running("DELETE FROM attempts"), archiving_what_is_new("attempts")],
    "attempts_are_not_truncated": [running("TRUNCATE attempts CASCADE")],
    "one_dispute_per_case_number": [adding("disputes")],
    "open_dispute_has_a_due_time": [changing("disputes", "due_at = NULL")],
    "one_file_of_each_kind": [adding("evidence_files")],
    "one_erasure_per_customer": [adding("erasures")],
    "open_erasure_has_a_due_time": [changing("erasures", "due_at = NULL")],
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
    "audit_log_is_append_only": [changing("audit_log", "actor = 'somebody else'")],
    "audit_entries_are_kept": [
        archiving_what_is_new("audit_log"),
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
