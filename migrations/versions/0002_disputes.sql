ALTER TABLE disputes ADD COLUMN customer_id uuid, ADD COLUMN chargeback_date date;
