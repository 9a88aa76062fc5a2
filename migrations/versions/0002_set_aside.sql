CREATE TABLE set_aside_rows (
    job        text NOT NULL,
    row_id     text NOT NULL,
    row_key    uuid,
    error      text NOT NULL,
    failures   integer NOT NULL,
    created_at timestamptz NOT NULL,
    failed_at  timestamptz NOT NULL,
    retry_at   timestamptz NOT NULL,
    expires_at timestamptz,
    PRIMARY KEY (job, row_id)
);
