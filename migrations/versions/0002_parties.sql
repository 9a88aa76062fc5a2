ALTER TABLE customers
    ADD COLUMN locale text,
    ADD COLUMN legal_name text,
    ADD COLUMN tax_ids jsonb NOT NULL DEFAULT '[]',
    ADD COLUMN tax_exempt text NOT NULL DEFAULT 'none';

ALTER TABLE merchants
    ADD COLUMN seller jsonb NOT NULL DEFAULT '{}',
    ADD COLUMN logo bytea,
    ADD COLUMN logo_sha256 text;
