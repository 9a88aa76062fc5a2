ALTER TABLE payments
    ADD COLUMN description text,
    ADD COLUMN statement_descriptor text,
    ADD COLUMN reference text;

ALTER TABLE customers ADD COLUMN reference text;

ALTER TABLE subscriptions ADD COLUMN reference text;
