CREATE INDEX CONCURRENTLY IF NOT EXISTS pre_notes_by_merchant ON payment_methods (merchant_id, id) WHERE pre_note
