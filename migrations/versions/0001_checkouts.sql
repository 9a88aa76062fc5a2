CREATE TABLE checkouts (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    status               text NOT NULL CHECK (status IN ('open', 'paid', 'expired', 'canceled')),
    amount               minor_units NOT NULL,
    currency             currency_code NOT NULL,
    sold                 jsonb NOT NULL,
    price_id             uuid,
    upsell_price_id      uuid,
    upsell_of            uuid,
    customer_id          uuid,
    shows_saved_methods  boolean NOT NULL,
    connector_account_id uuid,
    locale               text NOT NULL,
    token_hash           bytea NOT NULL,
    sealed_token         bytea NOT NULL,
    sealed_return_url    bytea,
    tries                integer NOT NULL,
    payment_id           uuid,
    payment_method_id    uuid,
    subscription_id      uuid,
    metadata             jsonb NOT NULL,
    last_event_sequence  integer NOT NULL,
    created_at           timestamptz NOT NULL,
    expires_at           timestamptz NOT NULL,
    ended_at             timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, price_id) REFERENCES prices (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, upsell_price_id) REFERENCES prices (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, upsell_of) REFERENCES checkouts (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_method_id) REFERENCES payment_methods (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, subscription_id) REFERENCES subscriptions (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_checkout_per_url UNIQUE (token_hash)
);
CREATE UNIQUE INDEX one_upsell_per_price ON checkouts (upsell_of, price_id) WHERE upsell_of IS NOT NULL;
CREATE INDEX ON checkouts (expires_at) WHERE status = 'open';
CREATE INDEX ON checkouts (customer_id, id) WHERE customer_id IS NOT NULL;
CREATE INDEX ON checkouts (payment_method_id) WHERE payment_method_id IS NOT NULL;

CREATE TRIGGER ended_checkout_stays_ended BEFORE UPDATE ON checkouts FOR EACH ROW
    WHEN (OLD.status <> 'open' AND (OLD.status, OLD.payment_id) IS DISTINCT FROM (NEW.status, NEW.payment_id))
    EXECUTE FUNCTION refuse();

ALTER TABLE payments
    ADD COLUMN checkout_id uuid,
    ADD FOREIGN KEY (merchant_id, checkout_id) REFERENCES checkouts (merchant_id, id) INITIALLY DEFERRED;
CREATE UNIQUE INDEX one_open_payment_per_checkout ON payments (checkout_id) WHERE checkout_id IS NOT NULL AND finalized_at IS NULL;
CREATE INDEX ON payments (checkout_id, id) WHERE checkout_id IS NOT NULL;

CREATE TABLE card_tries (
    merchant_id   uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    key_hash      bytea NOT NULL,
    times         timestamptz[] NOT NULL,
    strikes       integer NOT NULL,
    blocked_until timestamptz,
    forget_at     timestamptz NOT NULL,
    PRIMARY KEY (merchant_id, key_hash)
);
CREATE INDEX ON card_tries (forget_at);
