CREATE INDEX CONCURRENTLY IF NOT EXISTS inbound_event_keys_by_age ON integration.inbound_event_keys (created_at);

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_deleted ON subscriptions (id) WHERE deleted_at IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS disputes_deleted ON disputes (id) WHERE deleted_at IS NOT NULL;
