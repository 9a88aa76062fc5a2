-- Every foreign key between a merchant's rows includes merchant_id, so that none can point at another
-- merchant's. They are checked at commit, because a payment and its attempts point at each other.

CREATE SCHEMA integration;

CREATE DOMAIN minor_units AS bigint CHECK (VALUE >= 0);
CREATE DOMAIN currency_code AS text CHECK (VALUE ~ '^[A-Z]{3}$');

CREATE TABLE merchants (
    id         uuid PRIMARY KEY,
    name       text NOT NULL,
    late_money text NOT NULL CHECK (late_money IN ('review', 'refund')),
    routing    jsonb NOT NULL,
    time_zone  text NOT NULL,
    locale     text NOT NULL,
    dunning    jsonb NOT NULL,
    checkout   jsonb NOT NULL,
    send_email boolean NOT NULL,
    created_at timestamptz NOT NULL
);

CREATE TABLE api_keys (
    id          uuid PRIMARY KEY,
    merchant_id uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    name        text,
    scope       text NOT NULL CHECK (scope IN ('read', 'write')),
    key_hash    bytea NOT NULL UNIQUE,
    last_four   text NOT NULL,
    created_at  timestamptz NOT NULL,
    revoked_at  timestamptz
);
CREATE INDEX ON api_keys (merchant_id, id);

CREATE TABLE connector_accounts (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    connector           text NOT NULL,
    environment         text NOT NULL CHECK (environment IN ('test', 'production')),
    name                text NOT NULL,
    config              jsonb NOT NULL,
    secret_ref          text NOT NULL,
    active              boolean NOT NULL,
    webhook_allowed_ips text[] NOT NULL,
    webhook_rate_limit  integer NOT NULL CHECK (webhook_rate_limit > 0),
    events_paused       boolean NOT NULL,
    reconciled_until    timestamptz,
    failures_in_a_row   integer NOT NULL,
    breaker_open_until  timestamptz,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    CONSTRAINT one_account_per_secret UNIQUE (secret_ref),
    CONSTRAINT secret_is_a_reference CHECK (secret_ref ~ '^[a-z]+:.')
);

CREATE TABLE provider_usage (
    connector_account_id uuid NOT NULL REFERENCES connector_accounts INITIALLY DEFERRED,
    name                 text NOT NULL,
    window_start         timestamptz NOT NULL,
    calls                integer NOT NULL,
    PRIMARY KEY (connector_account_id, name)
);

-- For providers that want a number with each request. One for all accounts, so that no two ever share one.
CREATE SEQUENCE provider_numbers MAXVALUE 9999999999 CYCLE;

CREATE TABLE payments (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    connector            text NOT NULL,
    amount               minor_units NOT NULL,
    currency             currency_code NOT NULL,
    status               text NOT NULL CHECK (status IN (
        'created', 'processing', 'requires_action', 'authorized', 'manual_review',
        'succeeded', 'failed', 'canceled'
    )),
    capture_method       text NOT NULL CHECK (capture_method IN ('automatic', 'manual')),
    method_type          text,
    customer_id          uuid,
    payment_method_id    uuid,
    terms                jsonb NOT NULL,
    routing_reason       text,
    fallbacks            text[] NOT NULL,
    sealed_token         bytea,
    sealed_tokens        bytea,
    sealed_buyer_ip      bytea,
    sealed_return_url    bytea,
    sealed_next_action   bytea,
    metadata             jsonb NOT NULL,
    amount_authorized    minor_units NOT NULL,
    amount_captured      minor_units NOT NULL,
    amount_refunded      minor_units NOT NULL,
    amount_reversed      minor_units NOT NULL,
    amount_disputed      minor_units NOT NULL,
    amount_refundable    minor_units NOT NULL,
    failure_code         text,
    hard_decline         boolean NOT NULL,
    retry_wait           integer,
    provider_reference   text,
    provider_charge_reference text,
    latest_attempt_id    uuid,
    succeeded_attempt_id uuid,
    last_event_sequence  integer NOT NULL,
    deadline_at          timestamptz,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    paid_at              timestamptz,
    captured_at          timestamptz,
    refunded_at          timestamptz,
    disputed_at          timestamptz,
    finalized_at         timestamptz,
    deleted_at           timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT payment_amount_is_positive CHECK (amount > 0),
    CONSTRAINT final_payment_has_its_time CHECK ((status IN ('succeeded', 'failed', 'canceled')) = (finalized_at IS NOT NULL)),
    CONSTRAINT open_payment_has_a_due_time CHECK (finalized_at IS NOT NULL OR due_at IS NOT NULL),
    CONSTRAINT refundable_was_captured CHECK (amount_refundable <= amount_captured)
);
CREATE INDEX ON payments (merchant_id, status, id);
CREATE INDEX ON payments (merchant_id, currency, id);
CREATE INDEX ON payments (merchant_id, connector, id);
CREATE INDEX ON payments (connector_account_id, id);
CREATE INDEX ON payments (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE transactions (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    payment_id           uuid NOT NULL,
    parent_id            uuid,
    connector_account_id uuid NOT NULL,
    customer_id          uuid,
    payment_method_id    uuid,
    routing_reason       text,
    request_id           text,
    number               bigint,
    type                 text NOT NULL CHECK (type IN ('charge', 'authorize', 'capture', 'void', 'refund', 'reversal')),
    status               text NOT NULL CHECK (status IN ('pending', 'completed', 'failed')),
    stage                text CHECK (stage IN ('unsent', 'unknown', 'accepted', 'awaiting_buyer')),
    reason               text NOT NULL,
    observed             boolean NOT NULL,
    amount               minor_units NOT NULL,
    currency             currency_code NOT NULL,
    metadata             jsonb NOT NULL,
    failure_code         text,
    hard_decline         boolean NOT NULL,
    settled_by           text,
    provider_reference   text,
    charge_reference     text,
    provider_status      text,
    response_code        text,
    response_text        text,
    auth_code            text,
    card_brand           text,
    avs_result           text,
    cvv_result           text,
    sealed_notes         bytea,
    sealed_request       bytea,
    last_attempt         integer NOT NULL,
    last_fault           text,
    look_ups             integer NOT NULL,
    last_event_sequence  integer NOT NULL,
    deadline_at          timestamptz,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    first_sent_at        timestamptz,
    undoing_until        timestamptz,
    escalated_at         timestamptz,
    settled_at           timestamptz,
    reversed_at          timestamptz,
    UNIQUE (merchant_id, id),
    UNIQUE (payment_id, id),
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (payment_id, parent_id) REFERENCES transactions (payment_id, id) INITIALLY DEFERRED,
    CONSTRAINT follow_up_has_a_parent CHECK (type IN ('charge', 'authorize') OR parent_id IS NOT NULL),
    CONSTRAINT pending_transaction_has_a_due_time CHECK (status <> 'pending' OR (due_at IS NOT NULL AND stage IS NOT NULL)),
    CONSTRAINT settled_transaction_has_its_time CHECK ((status = 'pending') = (settled_at IS NULL)),
    CONSTRAINT started_amount_is_positive CHECK (observed OR status <> 'pending' OR type = 'void' OR amount > 0)
);
-- These limit what Paykeel starts. What a provider reports is booked whatever it is, as observed.
CREATE UNIQUE INDEX one_live_charge_per_payment ON transactions (payment_id)
    WHERE type IN ('charge', 'authorize') AND status <> 'failed' AND NOT observed;
CREATE UNIQUE INDEX one_open_capture_or_void ON transactions (payment_id)
    WHERE type IN ('capture', 'void') AND status = 'pending' AND NOT observed;
CREATE UNIQUE INDEX one_reversal_per_transaction ON transactions (parent_id)
    WHERE type = 'reversal' AND reason <> 'dispute_lost';
CREATE INDEX ON transactions (provider_reference) WHERE provider_reference IS NOT NULL;
CREATE INDEX ON transactions (charge_reference) WHERE charge_reference IS NOT NULL;
CREATE INDEX ON transactions (merchant_id, id) WHERE type = 'refund';
CREATE INDEX ON transactions (due_at) WHERE type = 'refund' AND due_at IS NOT NULL;

CREATE TABLE attempts (
    id              uuid PRIMARY KEY,
    merchant_id     uuid NOT NULL,
    transaction_id  uuid NOT NULL,
    kind            text NOT NULL CHECK (kind IN ('prepare', 'send', 'look_up', 'reverse')),
    number          integer,
    status          text NOT NULL CHECK (status IN ('started', 'succeeded', 'failed', 'unknown')),
    result          text,
    error           text,
    provider_key    text,
    request_line    text,
    request_id      text,
    http_status     integer,
    reply           jsonb,
    send_by         timestamptz,
    created_at      timestamptz NOT NULL,
    finished_at     timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, transaction_id) REFERENCES transactions (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_claim_per_attempt UNIQUE (transaction_id, number),
    CONSTRAINT send_is_claimed CHECK (kind <> 'send' OR (number IS NOT NULL AND send_by IS NOT NULL))
);
ALTER TABLE payments
    ADD FOREIGN KEY (merchant_id, latest_attempt_id) REFERENCES attempts (merchant_id, id) INITIALLY DEFERRED,
    ADD FOREIGN KEY (merchant_id, succeeded_attempt_id) REFERENCES attempts (merchant_id, id) INITIALLY DEFERRED;

CREATE TABLE review_cases (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    payment_id           uuid,
    transaction_id       uuid,
    provider_reference   text,
    kind                 text NOT NULL,
    status               text NOT NULL CHECK (status IN ('open', 'resolved')),
    evidence             jsonb NOT NULL,
    refund_id            uuid,
    last_answer          text,
    verdict              text CHECK (verdict IN ('succeeded', 'failed', 'dismissed')),
    reason               text,
    resolved_by          text,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    looked_at            timestamptz,
    resolved_at          timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (payment_id, transaction_id) REFERENCES transactions (payment_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (payment_id, refund_id) REFERENCES transactions (payment_id, id) INITIALLY DEFERRED,
    CONSTRAINT case_has_a_subject CHECK (num_nonnulls(payment_id, transaction_id) = 2 OR (transaction_id IS NULL AND provider_reference IS NOT NULL)),
    CONSTRAINT resolved_case_says_why CHECK (status = 'open' OR num_nulls(verdict, reason, resolved_by, resolved_at) = 0)
);
CREATE UNIQUE INDEX one_case_per_provider_record ON review_cases (connector_account_id, kind, provider_reference)
    WHERE provider_reference IS NOT NULL;
CREATE INDEX ON review_cases (due_at) WHERE due_at IS NOT NULL;
CREATE UNIQUE INDEX one_open_case_per_cause ON review_cases (transaction_id, kind) WHERE status = 'open';
CREATE INDEX ON review_cases (payment_id);
CREATE INDEX ON review_cases (status, id);

CREATE TABLE idempotency_keys (
    -- A merchant's id, or 'admin'.
    owner        text NOT NULL,
    key          text NOT NULL,
    request_hash bytea NOT NULL,
    object_id    text,
    sealed_reply bytea,
    created_at   timestamptz NOT NULL,
    CONSTRAINT one_request_per_key PRIMARY KEY (owner, key)
);

CREATE TABLE events (
    id          uuid PRIMARY KEY,
    merchant_id uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    payment_id  uuid,
    object_id   text NOT NULL,
    sequence    integer NOT NULL,
    -- Its place in the merchant's feed, given after it has committed.
    position    bigint,
    type        text NOT NULL,
    sealed_body bytea NOT NULL,
    created_at  timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_event_per_sequence UNIQUE (object_id, sequence)
);
CREATE UNIQUE INDEX one_event_per_position ON events (merchant_id, position) WHERE position IS NOT NULL;
CREATE INDEX ON events (merchant_id, id) WHERE position IS NULL;
CREATE INDEX ON events (payment_id);

CREATE TABLE webhook_endpoints (
    id                         uuid PRIMARY KEY,
    merchant_id                uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    url                        text NOT NULL,
    event_types                text[] NOT NULL,
    sealed_secret              bytea NOT NULL,
    sealed_previous_secret     bytea,
    previous_secret_expires_at timestamptz,
    active                     boolean NOT NULL,
    disabled_reason            text,
    failing_since              timestamptz,
    last_failed_at             timestamptz,
    last_event_sequence        integer NOT NULL,
    created_at                 timestamptz NOT NULL,
    deleted_at                 timestamptz,
    UNIQUE (merchant_id, id)
);
CREATE UNIQUE INDEX one_endpoint_per_url ON webhook_endpoints (merchant_id, md5(url)) WHERE deleted_at IS NULL;

CREATE TABLE integration.outbox (
    id           uuid PRIMARY KEY,
    merchant_id  uuid NOT NULL,
    event_id     uuid NOT NULL,
    target       text NOT NULL,
    endpoint_id  uuid,
    aggregate_id text NOT NULL,
    lane         text NOT NULL,
    position     bigint GENERATED ALWAYS AS IDENTITY,
    waiting      boolean NOT NULL,
    status       text NOT NULL CHECK (status IN ('pending', 'processing', 'completed', 'failed', 'dead_letter')),
    tries        integer NOT NULL,
    failures     integer NOT NULL,
    max_failures integer NOT NULL,
    last_error   text,
    due_at       timestamptz,
    revived_at   timestamptz,
    created_at   timestamptz NOT NULL,
    finished_at  timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, event_id) REFERENCES events (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, endpoint_id) REFERENCES webhook_endpoints (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_entry_per_event_and_destination UNIQUE NULLS NOT DISTINCT (event_id, target, endpoint_id, aggregate_id),
    CONSTRAINT open_entry_has_a_due_time CHECK ((status IN ('completed', 'dead_letter')) = (due_at IS NULL))
);
CREATE INDEX ON integration.outbox (endpoint_id, id);
CREATE INDEX ON integration.outbox (lane, status, position) WHERE status <> 'completed';
CREATE INDEX ON integration.outbox (lane, position) WHERE waiting;
CREATE INDEX ON integration.outbox (id) WHERE status = 'dead_letter';
CREATE INDEX ON integration.outbox (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE integration.outbox_tries (
    merchant_id uuid NOT NULL,
    entry_id    uuid NOT NULL,
    number      integer NOT NULL,
    http_status integer,
    error       text,
    excerpt     text,
    duration_ms integer,
    started_at  timestamptz NOT NULL,
    PRIMARY KEY (entry_id, number),
    FOREIGN KEY (merchant_id, entry_id) REFERENCES integration.outbox (merchant_id, id) INITIALLY DEFERRED
);

CREATE TABLE integration.inbound_events (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id    text,
    type                 text NOT NULL,
    -- Null once its retention is over.
    payload              jsonb,
    sealed_personal      bytea,
    payment_id           uuid,
    awaited_reference    text,
    status               text NOT NULL CHECK (status IN ('received', 'processing', 'completed', 'failed', 'skipped')),
    tries                integer NOT NULL,
    error                text,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    finished_at          timestamptz,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT open_event_has_a_due_time CHECK ((status IN ('received', 'processing')) = (due_at IS NOT NULL))
) PARTITION BY RANGE (id);
CREATE INDEX ON integration.inbound_events (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX ON integration.inbound_events (connector_account_id, id);
CREATE INDEX ON integration.inbound_events (connector_account_id, awaited_reference) WHERE awaited_reference IS NOT NULL;
CREATE INDEX ON integration.inbound_events (due_at) WHERE due_at IS NOT NULL;

-- A unique key cannot span partitions, so duplicates are caught here.
CREATE TABLE integration.inbound_event_keys (
    connector_account_id uuid NOT NULL REFERENCES connector_accounts INITIALLY DEFERRED,
    event_id_hash        bytea NOT NULL,
    CONSTRAINT one_event_per_provider_id PRIMARY KEY (connector_account_id, event_id_hash)
);

CREATE TABLE audit_log (
    id          uuid PRIMARY KEY,
    merchant_id uuid,
    actor       text NOT NULL,
    action      text NOT NULL,
    entity_id   text NOT NULL,
    before      jsonb,
    after       jsonb NOT NULL,
    ip          text,
    user_agent  text,
    request_id  text,
    created_at  timestamptz NOT NULL
) PARTITION BY RANGE (id);
CREATE INDEX ON audit_log (entity_id, id);
CREATE INDEX ON audit_log (actor, id);
