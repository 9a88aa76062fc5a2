CREATE INDEX CONCURRENTLY IF NOT EXISTS customers_by_test_clock ON customers (test_clock_id)
    WHERE test_clock_id IS NOT NULL;
