ALTER TABLE attempts ADD COLUMN error_message text, ADD COLUMN error_parameter text;
ALTER TABLE payment_methods ADD COLUMN provider_error jsonb;
ALTER TABLE subscriptions ADD COLUMN provider_error jsonb;
