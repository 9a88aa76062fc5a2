CREATE TABLE customers (
    id          uuid PRIMARY KEY,
    merchant_id uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    email       text NOT NULL,
    email_key   text NOT NULL,
    name        text,
    phone       text,
    document    text,
    address     jsonb,
    is_guest    boolean NOT NULL,
    metadata    jsonb NOT NULL,
    created_at  timestamptz NOT NULL,
    linked_to   uuid,
    deleted_at  timestamptz,
    erased_at   timestamptz,
    UNIQUE (merchant_id, id)
);
CREATE UNIQUE INDEX one_customer_per_email ON customers (merchant_id, email_key) WHERE deleted_at IS NULL AND NOT is_guest;
CREATE INDEX ON customers (merchant_id, email_key);

CREATE TABLE customer_providers (
    merchant_id          uuid NOT NULL,
    customer_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_customer_id text,
    created_at           timestamptz NOT NULL,
    CONSTRAINT one_record_per_customer_and_account PRIMARY KEY (customer_id, connector_account_id),
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED
);

CREATE TABLE payment_methods (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    customer_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    type                 text NOT NULL,
    status               text NOT NULL CHECK (status IN ('pending', 'verifying', 'ready', 'failed', 'detaching', 'detached')),
    failure_code         text,
    sealed_token         bytea NOT NULL,
    token_hash           bytea NOT NULL,
    sealed_notes         bytea,
    brand                text,
    last_four            text,
    exp_month            integer,
    exp_year             integer,
    bank                 text,
    account_type         text,
    pre_note             boolean NOT NULL,
    pre_note_reference   text,
    is_default           boolean NOT NULL,
    active               boolean NOT NULL,
    verified             boolean NOT NULL,
    request_id           text,
    tries                integer NOT NULL,
    last_event_sequence  integer NOT NULL,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    last_used_at         timestamptz,
    expiry_announced_at  timestamptz,
    deleted_at           timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT open_method_has_a_due_time CHECK ((status IN ('pending', 'verifying', 'detaching')) = (due_at IS NOT NULL))
);
CREATE UNIQUE INDEX one_method_per_token ON payment_methods (connector_account_id, token_hash)
    WHERE deleted_at IS NULL AND status <> 'failed';
CREATE UNIQUE INDEX one_default_method ON payment_methods (customer_id) WHERE is_default;
CREATE INDEX ON payment_methods (customer_id, id);
CREATE INDEX ON payment_methods (pre_note_reference) WHERE pre_note_reference IS NOT NULL;
CREATE INDEX ON payment_methods (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX ON payment_methods (exp_year, exp_month) WHERE expiry_announced_at IS NULL AND deleted_at IS NULL;

ALTER TABLE payments
    ADD FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    ADD FOREIGN KEY (merchant_id, payment_method_id) REFERENCES payment_methods (merchant_id, id) INITIALLY DEFERRED;
ALTER TABLE transactions
    ADD FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    ADD FOREIGN KEY (merchant_id, payment_method_id) REFERENCES payment_methods (merchant_id, id) INITIALLY DEFERRED;
CREATE INDEX ON payments (customer_id, id) WHERE customer_id IS NOT NULL;
CREATE INDEX ON transactions (customer_id, id) WHERE customer_id IS NOT NULL;
