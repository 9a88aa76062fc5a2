ALTER TABLE transactions ADD COLUMN reference_unverified boolean NOT NULL DEFAULT false;
