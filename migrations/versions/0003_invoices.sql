ALTER TABLE invoices
    VALIDATE CONSTRAINT invoices_status_check,
    VALIDATE CONSTRAINT invoices_reason_check,
    VALIDATE CONSTRAINT credit_notes_fit_their_invoice;

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one_invoice_per_number ON invoices (merchant_id, number)
    WHERE number IS NOT NULL;

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one_entitlement_per_subscribed_product
    ON entitlements (subscription_id, product_id) WHERE status = 'active';

DROP INDEX CONCURRENTLY IF EXISTS one_entitlement_per_subscription;

ALTER INDEX one_entitlement_per_subscribed_product RENAME TO one_entitlement_per_subscription;

CREATE INDEX CONCURRENTLY IF NOT EXISTS subscriptions_by_item ON subscriptions USING gin (items jsonb_path_ops)
    WHERE items IS NOT NULL;

CREATE INDEX CONCURRENTLY IF NOT EXISTS invoices_by_reason ON invoices (merchant_id, reason, id);

CREATE INDEX CONCURRENTLY IF NOT EXISTS invoices_by_reissued ON invoices (merchant_id, reissued, id) WHERE reissued;

-- Release 0.1 did not wake a subscription for these two.
UPDATE subscriptions SET wake_at = period_end
    WHERE billed_by = 'paykeel' AND status = 'paused' AND cancel_at_period_end;

UPDATE subscriptions SET wake_at = trial_end - interval '3 days'
    WHERE billed_by = 'paykeel' AND status = 'trialing' AND wake_at = trial_end
