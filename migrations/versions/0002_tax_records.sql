ALTER TABLE products ADD COLUMN tax_code text;

ALTER TABLE invoices
    ADD COLUMN automatic_tax jsonb,
    ADD COLUMN tax_records   jsonb;
