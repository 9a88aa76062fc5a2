ALTER TABLE attempts ADD COLUMN error_message text, ADD COLUMN error_parameter text;
