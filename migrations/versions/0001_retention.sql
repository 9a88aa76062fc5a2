CREATE TABLE erasures (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    customer_id         uuid NOT NULL,
    -- The customer's own id, and those of its earlier records.
    customer_ids        text[] NOT NULL,
    namesakes           text[] NOT NULL,
    waiting_for         text[] NOT NULL,
    cursor              text,
    passes              integer NOT NULL,
    last_event_sequence integer NOT NULL,
    due_at              timestamptz,
    revived_at          timestamptz,
    created_at          timestamptz NOT NULL,
    completed_at        timestamptz,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_erasure_per_customer UNIQUE (customer_id),
    CONSTRAINT open_erasure_has_a_due_time CHECK ((completed_at IS NULL) = (due_at IS NOT NULL))
);
CREATE INDEX ON erasures (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE console_sessions (
    token_hash bytea PRIMARY KEY,
    operator   text NOT NULL,
    expires_at timestamptz NOT NULL
);

-- What the rules and an erasure look for.
CREATE INDEX ON idempotency_keys (created_at);
CREATE INDEX ON idempotency_keys (object_id);
CREATE INDEX ON payments (id) WHERE deleted_at IS NOT NULL;
CREATE INDEX ON customers (linked_to) WHERE linked_to IS NOT NULL;
CREATE INDEX ON integration.inbound_events (id) WHERE payload IS NOT NULL;
CREATE INDEX ON integration.inbound_events (merchant_id) WHERE sealed_personal IS NOT NULL;

-- Deleting a row checks all that may refer to it. Without these, each check would read a merchant's every row.
CREATE INDEX ON payments (latest_attempt_id) WHERE latest_attempt_id IS NOT NULL;
CREATE INDEX ON payments (succeeded_attempt_id) WHERE succeeded_attempt_id IS NOT NULL;
CREATE INDEX ON transactions (payment_method_id) WHERE payment_method_id IS NOT NULL;
CREATE INDEX ON invoices (payment_id);
CREATE INDEX ON subscriptions (latest_invoice_id);
CREATE INDEX ON entitlements (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE INDEX ON checkouts (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX ON checkouts (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE INDEX ON reconciliation_differences (payment_id);
CREATE INDEX ON reconciliation_differences (transaction_id);
CREATE INDEX ON reconciliation_differences (case_id);

-- What the console looks for.
CREATE INDEX ON invoices (provider_reference) WHERE provider_reference IS NOT NULL;
CREATE INDEX ON subscriptions (id) WHERE status = 'past_due';
CREATE INDEX ON integration.inbound_events (provider_event_id);
CREATE INDEX ON integration.inbound_events (id) WHERE status = 'failed';
