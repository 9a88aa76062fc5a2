-- The fields of `paykeel.domain.tax.AutomaticTax`.
ALTER TABLE merchants ADD COLUMN automatic_tax jsonb NOT NULL DEFAULT '{}';
