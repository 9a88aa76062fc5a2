ALTER TABLE invoices ADD COLUMN sealed_pdf bytea;
ALTER TABLE credit_notes ADD COLUMN sealed_pdf bytea;

ALTER TABLE erasures ADD COLUMN retained jsonb;
