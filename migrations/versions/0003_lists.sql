-- An index for each filter of a list. Where nearly every row has one value, it leaves that value out.
CREATE INDEX CONCURRENTLY IF NOT EXISTS payments_backdated ON payments (merchant_id, id)
    WHERE is_backdated(id, created_at);

CREATE INDEX CONCURRENTLY IF NOT EXISTS transactions_backdated ON transactions (merchant_id, id)
    WHERE is_backdated(id, created_at);

CREATE INDEX CONCURRENTLY IF NOT EXISTS transactions_by_type ON transactions (merchant_id, type, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS transactions_by_status ON transactions (merchant_id, status, id)
    WHERE status <> 'completed';

CREATE INDEX CONCURRENTLY IF NOT EXISTS refunds_failed ON transactions (merchant_id, id)
    WHERE type = 'refund' AND (status = 'failed' OR reversed_at IS NOT NULL);

CREATE INDEX CONCURRENTLY IF NOT EXISTS events_by_type ON events (merchant_id, type, position)
    WHERE position IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS events_unplaced ON events (merchant_id, created_at, id)
    WHERE position IS NULL;

DROP INDEX CONCURRENTLY IF EXISTS events_merchant_id_id_idx;

CREATE INDEX CONCURRENTLY IF NOT EXISTS checkouts_by_status ON checkouts (merchant_id, status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS customers_by_guest ON customers (merchant_id, is_guest, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS customers_deleted ON customers (id) WHERE deleted_at IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS payment_methods_by_account ON payment_methods (connector_account_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS payment_methods_by_type ON payment_methods (merchant_id, type, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS payment_methods_by_status ON payment_methods (merchant_id, status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS payment_methods_deleted ON payment_methods (id)
    WHERE deleted_at IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_by_price ON subscriptions (price_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS invoices_by_status ON invoices (merchant_id, status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS entitlements_by_product ON entitlements (product_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS entitlements_by_status ON entitlements (merchant_id, status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS entitlements_by_test_clock ON entitlements (test_clock_id)
    WHERE test_clock_id IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS disputes_by_status ON disputes (merchant_id, status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS disputes_by_account ON disputes (connector_account_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS review_cases_by_kind ON review_cases (kind, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS review_cases_by_account ON review_cases (connector_account_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS reconciliation_runs_by_status ON reconciliation_runs (status, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS reconciliation_runs_by_alert ON reconciliation_runs (alert, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS outbox_by_status ON integration.outbox (status, id)
    WHERE status <> 'completed';

CREATE INDEX CONCURRENTLY IF NOT EXISTS outbox_by_merchant_and_status ON integration.outbox (merchant_id, status, id)
    WHERE status <> 'completed';

CREATE INDEX CONCURRENTLY IF NOT EXISTS outbox_by_target ON integration.outbox (target, id)
    WHERE target <> 'webhook';

CREATE INDEX CONCURRENTLY IF NOT EXISTS outbox_webhooks ON integration.outbox (merchant_id, id)
    WHERE target = 'webhook';

CREATE INDEX CONCURRENTLY IF NOT EXISTS outbox_by_aggregate ON integration.outbox (aggregate_id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS inbound_by_merchant ON integration.inbound_events (merchant_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS inbound_by_status ON integration.inbound_events (status, id)
    WHERE status <> 'completed';

CREATE INDEX CONCURRENTLY IF NOT EXISTS inbound_by_type ON integration.inbound_events (type, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS audit_by_merchant ON audit_log (merchant_id, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS audit_by_action ON audit_log (action, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS audit_by_entity_type ON audit_log (split_part(entity_id, '_', 1), id);
