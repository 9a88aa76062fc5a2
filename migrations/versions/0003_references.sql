-- The reference comes first, so that the console can search all merchants.
CREATE INDEX CONCURRENTLY IF NOT EXISTS payments_by_own_reference ON payments (reference, merchant_id, id)
    WHERE reference IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS payments_by_metadata ON payments USING gin (metadata jsonb_path_ops)
    WHERE metadata <> '{}';

CREATE INDEX CONCURRENTLY IF NOT EXISTS customers_by_own_reference ON customers (reference, merchant_id, id)
    WHERE reference IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS customers_by_metadata ON customers USING gin (metadata jsonb_path_ops)
    WHERE metadata <> '{}';

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_by_own_reference ON subscriptions (reference, merchant_id, id)
    WHERE reference IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_by_metadata ON subscriptions USING gin (metadata jsonb_path_ops)
    WHERE metadata <> '{}';
