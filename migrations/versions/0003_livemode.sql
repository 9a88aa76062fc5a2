-- In batches that each commit, so that no row stays locked for long. Rows that are in use are left for the end.
DO $$
DECLARE
    name  text;
    after uuid;
    upto  uuid;
BEGIN
    FOREACH name IN ARRAY ARRAY[
        'payments', 'transactions', 'payment_methods', 'disputes', 'checkouts', 'subscriptions', 'invoices',
        'entitlements', 'events'
    ] LOOP
        after := '00000000-0000-0000-0000-000000000000';
        LOOP
            EXECUTE format(
                'SELECT id FROM (SELECT id FROM %I WHERE id > $1 ORDER BY id LIMIT 1000) batch ORDER BY id DESC LIMIT 1',
                name
            ) INTO upto USING after;
            EXIT WHEN upto IS NULL;
            EXECUTE format(
                'UPDATE %1$I r SET livemode = derived_livemode(r) WHERE id = ANY (ARRAY(SELECT id FROM %1$I
                    WHERE id > $1 AND id <= $2 AND livemode IS NULL FOR NO KEY UPDATE SKIP LOCKED))',
                name
            ) USING after, upto;
            COMMIT;
            after := upto;
        END LOOP;
        EXECUTE format('UPDATE %I r SET livemode = derived_livemode(r) WHERE livemode IS NULL', name);
        COMMIT;
    END LOOP;
END $$;

CREATE INDEX CONCURRENTLY IF NOT EXISTS payments_by_livemode ON payments (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS transactions_by_livemode ON transactions (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS payment_methods_by_livemode ON payment_methods (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS disputes_by_livemode ON disputes (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS checkouts_by_livemode ON checkouts (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_by_livemode ON subscriptions (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS invoices_by_livemode ON invoices (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS entitlements_by_livemode ON entitlements (merchant_id, livemode, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS events_by_livemode ON events (merchant_id, livemode, position)
    WHERE position IS NOT NULL;
