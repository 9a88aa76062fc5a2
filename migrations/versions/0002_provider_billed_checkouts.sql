ALTER TABLE checkouts ADD COLUMN failure_code text;
