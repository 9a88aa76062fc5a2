ALTER TABLE payments ADD COLUMN sealed_unsaved_method bytea;
