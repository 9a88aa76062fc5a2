ALTER TABLE payments ADD COLUMN last_idempotency_key text;
ALTER TABLE integration.inbound_events ADD COLUMN processing_started_at timestamptz;
ALTER TABLE audit_log ADD COLUMN metadata jsonb NOT NULL DEFAULT '{}';
