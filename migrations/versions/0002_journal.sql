CREATE TABLE journal_entries (
    id          uuid PRIMARY KEY,
    merchant_id uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    action      text NOT NULL,
    object_id   text NOT NULL,
    details     jsonb NOT NULL,
    is_stored   boolean NOT NULL,
    is_applied  boolean NOT NULL,
    created_at  timestamptz NOT NULL
);
CREATE INDEX ON journal_entries (object_id);
CREATE INDEX ON journal_entries (id) WHERE NOT is_stored;
CREATE INDEX ON journal_entries (created_at, id) WHERE NOT is_applied;

ALTER TABLE restores ADD COLUMN journal_read_at timestamptz;
