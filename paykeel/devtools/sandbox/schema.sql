-- Rows are read in rowid order, which is the order they were written in.

CREATE TABLE IF NOT EXISTS accounts (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL,
    webhook_url TEXT, webhook_secret TEXT NOT NULL, idempotency BOOLEAN NOT NULL,
    UNIQUE (api_key, connector)
);

CREATE TABLE IF NOT EXISTS cards (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL,
    scenario TEXT NOT NULL, method TEXT NOT NULL, exp_month INTEGER NOT NULL, exp_year INTEGER NOT NULL,
    created INTEGER NOT NULL, details JSON TEXT NOT NULL
);

CREATE TABLE IF NOT EXISTS notes (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, kind TEXT NOT NULL, key TEXT,
    data JSON TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS notes_by_key ON notes (key, kind);

CREATE TABLE IF NOT EXISTS charges (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, reference TEXT, "order" TEXT,
    amount INTEGER NOT NULL, currency TEXT NOT NULL, manual_capture BOOLEAN NOT NULL, status TEXT NOT NULL,
    method TEXT NOT NULL, expires_at INTEGER, amount_captured INTEGER NOT NULL, amount_refunded INTEGER NOT NULL,
    token TEXT, scenario TEXT, tries INTEGER NOT NULL, silent BOOLEAN NOT NULL,
    decline_code TEXT, auth_code TEXT, return_url TEXT, created INTEGER NOT NULL, details JSON TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS charges_by_account ON charges (api_key);
CREATE INDEX IF NOT EXISTS charges_by_reference ON charges (reference, api_key);
CREATE INDEX IF NOT EXISTS charges_by_order ON charges ("order", api_key);

CREATE TABLE IF NOT EXISTS refunds (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, reference TEXT, "order" TEXT,
    charge TEXT NOT NULL, status TEXT NOT NULL, amount INTEGER NOT NULL, currency TEXT NOT NULL,
    created INTEGER NOT NULL, details JSON TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS refunds_by_account ON refunds (api_key);
CREATE INDEX IF NOT EXISTS refunds_by_reference ON refunds (reference, api_key);
CREATE INDEX IF NOT EXISTS refunds_by_order ON refunds ("order", api_key);
CREATE INDEX IF NOT EXISTS refunds_by_charge ON refunds (charge, api_key);

CREATE TABLE IF NOT EXISTS disputes (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, "order" TEXT, charge TEXT NOT NULL,
    status TEXT NOT NULL, amount INTEGER NOT NULL, currency TEXT NOT NULL, respond_by INTEGER NOT NULL,
    evidence JSON TEXT NOT NULL, submissions INTEGER NOT NULL, appeals INTEGER NOT NULL, created INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS disputes_by_charge ON disputes (charge);
CREATE INDEX IF NOT EXISTS disputes_by_account ON disputes (api_key);

CREATE TABLE IF NOT EXISTS subscriptions (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, reference TEXT,
    customer TEXT NOT NULL, token TEXT NOT NULL, amount INTEGER NOT NULL, currency TEXT NOT NULL,
    interval TEXT NOT NULL, interval_count INTEGER NOT NULL, period_start INTEGER NOT NULL, period_end INTEGER NOT NULL,
    trial_end INTEGER, cancel_at_period_end BOOLEAN NOT NULL, ended INTEGER,
    created INTEGER NOT NULL, details JSON TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS subscriptions_by_account ON subscriptions (api_key);

CREATE TABLE IF NOT EXISTS invoices (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, subscription TEXT NOT NULL,
    number INTEGER NOT NULL, charge TEXT, amount INTEGER NOT NULL,
    period_start INTEGER NOT NULL, period_end INTEGER NOT NULL, voided BOOLEAN NOT NULL, created INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS invoices_by_subscription ON invoices (subscription);

CREATE TABLE IF NOT EXISTS events (
    id TEXT PRIMARY KEY, connector TEXT NOT NULL, api_key TEXT NOT NULL, "order" TEXT,
    type TEXT NOT NULL, object_id TEXT NOT NULL, body TEXT NOT NULL, fault TEXT,
    queued BOOLEAN NOT NULL, delivered BOOLEAN NOT NULL, tries INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS events_by_account ON events (api_key);
CREATE INDEX IF NOT EXISTS events_by_order ON events ("order", api_key);
CREATE INDEX IF NOT EXISTS events_to_send ON events (queued, api_key);

CREATE TABLE IF NOT EXISTS requests (
    id TEXT PRIMARY KEY, api_key TEXT, operation TEXT, method TEXT NOT NULL, path TEXT NOT NULL,
    idempotency_key TEXT, body TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS requests_by_account ON requests (api_key, operation);

CREATE TABLE IF NOT EXISTS idempotency_keys (
    id TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, created INTEGER NOT NULL,
    reply JSON TEXT, silent_charge TEXT
);

CREATE TABLE IF NOT EXISTS faults (
    id TEXT PRIMARY KEY, connector TEXT, api_key TEXT, operation TEXT NOT NULL, kind TEXT NOT NULL,
    times INTEGER, seconds REAL, status INTEGER NOT NULL, amount INTEGER, currency TEXT
);
CREATE INDEX IF NOT EXISTS faults_by_operation ON faults (operation);

CREATE TABLE IF NOT EXISTS timers (
    id TEXT PRIMARY KEY, job TEXT NOT NULL, argument TEXT NOT NULL, due_at REAL NOT NULL
);
