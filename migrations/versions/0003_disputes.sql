-- One row in each commit, since a worker may hold several of a payment's disputes.
DO $$
DECLARE
    dispute uuid;
BEGIN
    FOR dispute IN SELECT id FROM disputes WHERE customer_id IS NULL OR chargeback_date IS NULL LOOP
        UPDATE disputes SET customer_id = (SELECT customer_id FROM payments WHERE id = payment_id) WHERE id = dispute;
        UPDATE disputes SET chargeback_date = (opened_at AT TIME ZONE 'UTC')::date
            WHERE id = dispute AND chargeback_date IS NULL AND NOT allows_refund;
        BEGIN
            UPDATE disputes SET chargeback_date = (original ->> 'chargebackDate')::date
                WHERE id = dispute AND original ->> 'chargebackDate' ~ '^\d{4}-\d\d-\d\d$';
        EXCEPTION WHEN data_exception THEN
            NULL;
        END;
        COMMIT;
    END LOOP;
END $$;

CREATE INDEX CONCURRENTLY IF NOT EXISTS disputes_by_customer ON disputes (customer_id, id) WHERE customer_id IS NOT NULL;
