CREATE TABLE meters (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    name                text NOT NULL,
    event_name          text NOT NULL,
    aggregation         text NOT NULL CHECK (aggregation IN ('sum', 'count', 'max', 'last', 'unique')),
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id)
);
CREATE TRIGGER meter_is_fixed BEFORE UPDATE ON meters FOR EACH ROW
    WHEN ((OLD.event_name, OLD.aggregation) IS DISTINCT FROM (NEW.event_name, NEW.aggregation))
    EXECUTE FUNCTION refuse();

-- Partitioned by id and not by time, because a unique key must include the partition key, and an id must be
-- unique whatever its event's time. It has no foreign key, which would cost a query for each event. The same
-- statement writes usage_hours, whose key checks the customer.
CREATE TABLE usage_events (
    merchant_id  uuid NOT NULL,
    id           text COLLATE "C" NOT NULL,
    customer_id  uuid NOT NULL,
    event_name   text COLLATE "C" NOT NULL,
    value        numeric,
    value_digest text,
    occurred_at  timestamptz NOT NULL,
    received_at  timestamptz NOT NULL,
    position     integer NOT NULL,
    PRIMARY KEY (merchant_id, id)
) PARTITION BY HASH (id);
DO $$
BEGIN
    FOR part IN 0 .. 7 LOOP
        EXECUTE format(
            'CREATE TABLE usage_events_%s PARTITION OF usage_events FOR VALUES WITH (MODULUS 8, REMAINDER %s)', part, part
        );
    END LOOP;
END $$;
CREATE INDEX ON usage_events (customer_id, event_name, occurred_at);
CREATE INDEX ON usage_events USING brin (received_at);

CREATE TABLE usage_hours (
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    event_name  text NOT NULL,
    hour        timestamptz NOT NULL,
    events      bigint NOT NULL,
    total       numeric,
    highest     numeric,
    last_value  numeric,
    last_at     timestamptz NOT NULL,
    updated_at  timestamptz NOT NULL,
    PRIMARY KEY (customer_id, event_name, hour),
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) ON DELETE CASCADE INITIALLY DEFERRED
);

CREATE TABLE usage_periods (
    id              uuid PRIMARY KEY,
    merchant_id     uuid NOT NULL,
    subscription_id uuid NOT NULL,
    starts_at       timestamptz NOT NULL,
    ends_at         timestamptz,
    segments        jsonb NOT NULL,
    billed          jsonb,
    is_final        boolean NOT NULL,
    created_at      timestamptz NOT NULL,
    FOREIGN KEY (merchant_id, subscription_id) REFERENCES subscriptions (merchant_id, id) ON DELETE CASCADE INITIALLY DEFERRED
);
CREATE INDEX ON usage_periods (subscription_id, id);

CREATE TABLE credit_grants (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    customer_id         uuid NOT NULL,
    livemode            boolean,
    amount              minor_units NOT NULL,
    amount_left         minor_units NOT NULL,
    currency            currency_code NOT NULL,
    last_event_sequence integer NOT NULL,
    expires_at          timestamptz,
    revoked_at          timestamptz,
    created_at          timestamptz NOT NULL,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) ON DELETE CASCADE INITIALLY DEFERRED
);
CREATE INDEX ON credit_grants (customer_id, id);

ALTER TABLE balance_transactions ADD COLUMN credit_grant_id uuid;

ALTER TABLE prices
    ADD COLUMN meter_id       uuid,
    ADD COLUMN minimum_amount minor_units,
    ADD FOREIGN KEY (merchant_id, meter_id) REFERENCES meters (merchant_id, id) INITIALLY DEFERRED;
CREATE TRIGGER metering_is_fixed BEFORE UPDATE ON prices FOR EACH ROW
    WHEN ((OLD.meter_id, OLD.minimum_amount) IS DISTINCT FROM (NEW.meter_id, NEW.minimum_amount))
    EXECUTE FUNCTION refuse();

ALTER TABLE subscriptions
    ADD COLUMN has_usage                boolean NOT NULL DEFAULT false,
    ADD COLUMN bills_usage_after_cancel boolean NOT NULL DEFAULT false,
    ADD COLUMN usage_thresholds         jsonb;

ALTER TABLE invoices
    ADD COLUMN finalizes_at         timestamptz,
    ADD COLUMN is_final_usage_invoice boolean NOT NULL DEFAULT false;
