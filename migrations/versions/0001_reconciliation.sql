CREATE TABLE restores (
    id          uuid PRIMARY KEY,
    due_at      timestamptz,
    created_at  timestamptz NOT NULL,
    released_at timestamptz,
    released_by text,
    CONSTRAINT open_restore_has_a_due_time CHECK ((released_at IS NULL) = (due_at IS NOT NULL))
);
CREATE UNIQUE INDEX one_restore_at_a_time ON restores ((true)) WHERE released_at IS NULL;

CREATE TABLE reconciliation_runs (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    restore_id           uuid REFERENCES restores INITIALLY DEFERRED,
    status               text NOT NULL CHECK (status IN ('running', 'completed', 'failed')),
    payments_since       timestamptz NOT NULL,
    refunds_since        timestamptz NOT NULL,
    moves_watermark      boolean NOT NULL,
    section              text CHECK (section IN ('payments', 'refunds', 'disputes', 'ours')),
    cursor               text,
    pages                integer NOT NULL,
    failures             integer NOT NULL,
    error                text,
    records              bigint NOT NULL,
    differences          bigint NOT NULL,
    applied              bigint NOT NULL,
    missing              bigint NOT NULL,
    alert                boolean NOT NULL,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    finished_at          timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT open_run_has_a_due_time CHECK ((status = 'running') = (due_at IS NOT NULL))
);
CREATE UNIQUE INDEX one_run_at_a_time_per_account ON reconciliation_runs (connector_account_id) WHERE status = 'running';
CREATE INDEX ON reconciliation_runs (connector_account_id, id);
CREATE INDEX ON reconciliation_runs (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE reconciliation_differences (
    id                 uuid PRIMARY KEY,
    merchant_id        uuid NOT NULL,
    run_id             uuid NOT NULL,
    kind               text NOT NULL,
    subject            text NOT NULL,
    provider_reference text,
    payment_id         uuid,
    transaction_id     uuid,
    our_status         text,
    our_amount         minor_units,
    our_currency       currency_code,
    provider_status    text,
    provider_amount    minor_units,
    provider_currency  currency_code,
    case_id            uuid,
    created_at         timestamptz NOT NULL,
    FOREIGN KEY (merchant_id, run_id) REFERENCES reconciliation_runs (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, transaction_id) REFERENCES transactions (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, case_id) REFERENCES review_cases (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_difference_per_record UNIQUE NULLS NOT DISTINCT (run_id, subject, provider_reference, transaction_id)
);
CREATE INDEX ON reconciliation_differences (run_id, id);

-- What a running reconciliation has found at the provider, so that the rest is known to be missing there.
CREATE TABLE reconciliation_matches (
    run_id         uuid NOT NULL,
    transaction_id uuid NOT NULL,
    PRIMARY KEY (run_id, transaction_id)
);

-- Requests that a restored database had forgotten, and that reconciliation found at the provider.
CREATE TABLE recovered_requests (
    fingerprint text PRIMARY KEY,
    object_id   text NOT NULL,
    created_at  timestamptz NOT NULL
);

-- One row that names the transaction and table that wrote it. Loaded from a dump, it no longer fits them.
CREATE TABLE birthmark (mark text NOT NULL);

CREATE FUNCTION renew_birthmark() RETURNS void LANGUAGE sql AS $$
    DELETE FROM birthmark;
    INSERT INTO birthmark VALUES (pg_current_xact_id()::xid || '/' || 'birthmark'::regclass::oid);
$$;
SELECT renew_birthmark();

CREATE FUNCTION is_copy() RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM birthmark WHERE mark = xmin || '/' || tableoid);
END $$;

CREATE FUNCTION is_restoring() RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN is_copy() OR EXISTS (SELECT FROM restores WHERE released_at IS NULL);
END $$;

-- Events after a restore must outrank the forgotten ones, so their sequences go on from the clock.
CREATE FUNCTION least_event_sequence() RETURNS integer LANGUAGE plpgsql STABLE AS $$
DECLARE
    restored_at timestamptz := CASE WHEN is_copy() THEN now() ELSE (SELECT max(created_at) FROM restores) END;
BEGIN
    RETURN coalesce(extract(epoch FROM restored_at - '2026-01-01Z'::timestamptz)::integer, 0);
END $$;
