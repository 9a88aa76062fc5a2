CREATE TABLE products (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    name                text NOT NULL,
    slug                text NOT NULL,
    description         text,
    active              boolean NOT NULL,
    nextcloud           jsonb,
    metadata            jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    CONSTRAINT one_product_per_slug UNIQUE (merchant_id, slug)
);

CREATE TABLE prices (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    product_id          uuid NOT NULL,
    name                text,
    amount              minor_units NOT NULL,
    currency            currency_code NOT NULL,
    interval_unit       text CHECK (interval_unit IN ('day', 'week', 'month', 'year')),
    interval_count      integer,
    trial_days          integer,
    prepaid_months      integer,
    active              boolean NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, product_id) REFERENCES products (merchant_id, id) INITIALLY DEFERRED
);
CREATE INDEX ON prices (product_id, id);

CREATE TRIGGER price_is_fixed BEFORE UPDATE ON prices FOR EACH ROW
    WHEN ((OLD.amount, OLD.currency, OLD.interval_unit, OLD.interval_count, OLD.prepaid_months)
        IS DISTINCT FROM (NEW.amount, NEW.currency, NEW.interval_unit, NEW.interval_count, NEW.prepaid_months))
    EXECUTE FUNCTION refuse();

CREATE TABLE test_clocks (
    id           uuid PRIMARY KEY,
    merchant_id  uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    now          timestamptz NOT NULL,
    advancing_to timestamptz,
    due_at       timestamptz,
    revived_at   timestamptz,
    created_at   timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    CONSTRAINT advancing_clock_has_a_due_time CHECK ((advancing_to IS NULL) = (due_at IS NULL))
);
CREATE INDEX ON test_clocks (due_at) WHERE due_at IS NOT NULL;

ALTER TABLE customers
    ADD COLUMN test_clock_id uuid,
    ADD FOREIGN KEY (merchant_id, test_clock_id) REFERENCES test_clocks (merchant_id, id) INITIALLY DEFERRED;

CREATE TABLE subscriptions (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL,
    customer_id          uuid NOT NULL,
    payment_method_id    uuid,
    test_clock_id        uuid,
    status               text NOT NULL CHECK (status IN ('trialing', 'active', 'past_due', 'paused', 'canceled')),
    billed_by            text NOT NULL CHECK (billed_by IN ('paykeel', 'provider')),
    connector_account_id uuid,
    provider_reference   text,
    failure_code         text,
    cancel_requested_at  timestamptz,
    price_id             uuid,
    product_id           uuid,
    amount               minor_units NOT NULL,
    currency             currency_code NOT NULL,
    interval_unit        text NOT NULL CHECK (interval_unit IN ('day', 'week', 'month', 'year')),
    interval_count       integer NOT NULL,
    next_plan            jsonb,
    terms                jsonb NOT NULL,
    balance              bigint NOT NULL,
    time_zone            text NOT NULL,
    anchor               timestamptz NOT NULL,
    period_start         timestamptz NOT NULL,
    period_end           timestamptz NOT NULL,
    trial_end            timestamptz,
    is_paid_up           boolean NOT NULL,
    max_retries          integer,
    retry_count          integer NOT NULL,
    next_retry_at        timestamptz,
    latest_invoice_id    uuid,
    cancel_at_period_end boolean NOT NULL,
    cancel_reason        text,
    import_key           text,
    metadata             jsonb NOT NULL,
    last_event_sequence  integer NOT NULL,
    wake_at              timestamptz,
    due_at               timestamptz,
    revived_at           timestamptz,
    created_at           timestamptz NOT NULL,
    repriced_at          timestamptz,
    repriced_cost        minor_units,
    paused_at            timestamptz,
    canceled_at          timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_method_id) REFERENCES payment_methods (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, test_clock_id) REFERENCES test_clocks (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, price_id) REFERENCES prices (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, product_id) REFERENCES products (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, connector_account_id) REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT provider_billed_is_never_scheduled CHECK (billed_by = 'paykeel' OR (wake_at IS NULL AND connector_account_id IS NOT NULL)),
    CONSTRAINT canceled_subscription_has_its_time CHECK ((status = 'canceled') = (canceled_at IS NOT NULL))
);
CREATE UNIQUE INDEX one_subscription_per_import_key ON subscriptions (merchant_id, import_key) WHERE import_key IS NOT NULL;
CREATE INDEX ON subscriptions (wake_at, id) WHERE wake_at IS NOT NULL AND test_clock_id IS NULL;
CREATE INDEX ON subscriptions (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX ON subscriptions (test_clock_id) WHERE test_clock_id IS NOT NULL;
CREATE INDEX ON subscriptions (customer_id, id);
CREATE INDEX ON subscriptions (payment_method_id);
CREATE INDEX ON subscriptions (merchant_id, status, id);
CREATE UNIQUE INDEX one_subscription_per_provider_id ON subscriptions (connector_account_id, provider_reference)
    WHERE provider_reference IS NOT NULL;

CREATE TABLE subscription_mirrors (
    merchant_id     uuid NOT NULL,
    subscription_id uuid NOT NULL,
    sealed_request  bytea,
    sends           integer NOT NULL,
    has_ended       boolean NOT NULL,
    is_cued         boolean NOT NULL,
    failures        integer NOT NULL,
    last_error      text,
    doubted_since   timestamptz,
    asked_at        timestamptz,
    as_of           timestamptz,
    PRIMARY KEY (merchant_id, subscription_id),
    FOREIGN KEY (merchant_id, subscription_id) REFERENCES subscriptions (merchant_id, id) INITIALLY DEFERRED
);
CREATE INDEX ON customer_providers (connector_account_id, provider_customer_id);

CREATE TRIGGER canceled_subscription_stays_canceled BEFORE UPDATE ON subscriptions FOR EACH ROW
    WHEN (OLD.canceled_at IS NOT NULL AND NEW.canceled_at IS NULL)
    EXECUTE FUNCTION refuse();

CREATE FUNCTION is_subscribed_with(method uuid) RETURNS boolean LANGUAGE sql
    RETURN EXISTS (SELECT FROM subscriptions WHERE payment_method_id = method AND canceled_at IS NULL);

CREATE TRIGGER subscribed_method_is_kept BEFORE UPDATE ON payment_methods FOR EACH ROW
    WHEN (OLD.deleted_at IS NULL AND NEW.deleted_at IS NOT NULL AND is_subscribed_with(OLD.id))
    EXECUTE FUNCTION refuse();

CREATE TABLE invoices (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    subscription_id     uuid NOT NULL,
    customer_id         uuid NOT NULL,
    provider_reference  text,
    status              text NOT NULL CHECK (status IN ('open', 'paid', 'uncollectible', 'void')),
    reason              text NOT NULL CHECK (reason IN ('cycle', 'price_change')),
    subtotal            minor_units NOT NULL,
    amount              minor_units NOT NULL,
    currency            currency_code NOT NULL,
    period_start        timestamptz NOT NULL,
    period_end          timestamptz NOT NULL,
    is_first            boolean NOT NULL,
    starts_a_period     boolean NOT NULL,
    payment_id          uuid,
    credit_used         minor_units NOT NULL,
    amount_set_off      minor_units NOT NULL,
    is_being_paid       boolean NOT NULL,
    is_overdue          boolean NOT NULL,
    tries               integer NOT NULL,
    retry_count         integer NOT NULL,
    failure_code        text,
    next_try_at         timestamptz,
    next_try_is_retry   boolean NOT NULL,
    dunning_ends_at     timestamptz,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    paid_at             timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, subscription_id) REFERENCES subscriptions (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED
);
CREATE UNIQUE INDEX one_invoice_per_period ON invoices (subscription_id, period_start)
    WHERE reason = 'cycle' AND provider_reference IS NULL;
CREATE UNIQUE INDEX one_invoice_per_provider_id ON invoices (subscription_id, provider_reference)
    WHERE provider_reference IS NOT NULL;
CREATE INDEX ON invoices (subscription_id, id);
CREATE INDEX ON invoices (customer_id, id);

ALTER TABLE subscriptions
    ADD FOREIGN KEY (merchant_id, latest_invoice_id) REFERENCES invoices (merchant_id, id) INITIALLY DEFERRED;

ALTER TABLE payments
    ADD COLUMN invoice_id uuid,
    ADD COLUMN billed_at  timestamptz,
    ADD FOREIGN KEY (merchant_id, invoice_id) REFERENCES invoices (merchant_id, id) INITIALLY DEFERRED;
CREATE UNIQUE INDEX one_open_payment_per_invoice ON payments (invoice_id) WHERE invoice_id IS NOT NULL AND finalized_at IS NULL;
CREATE INDEX ON payments (invoice_id, id) WHERE invoice_id IS NOT NULL;
CREATE INDEX ON payments (payment_method_id, id) WHERE payment_method_id IS NOT NULL;

CREATE TABLE entitlements (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    customer_id         uuid NOT NULL,
    product_id          uuid NOT NULL,
    price_id            uuid,
    quantity            integer NOT NULL,
    subscription_id     uuid,
    payment_id          uuid,
    test_clock_id       uuid,
    status              text NOT NULL CHECK (status IN ('active', 'revoked')),
    revoke_reason       text,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    term_starts_at      timestamptz,
    ends_at             timestamptz,
    revoked_at          timestamptz,
    UNIQUE (merchant_id, id),
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, product_id) REFERENCES products (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, price_id) REFERENCES prices (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, subscription_id) REFERENCES subscriptions (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, payment_id) REFERENCES payments (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, test_clock_id) REFERENCES test_clocks (merchant_id, id) INITIALLY DEFERRED
);
CREATE UNIQUE INDEX one_entitlement_per_subscription ON entitlements (subscription_id) WHERE status = 'active';
CREATE INDEX ON entitlements (customer_id, id);
CREATE INDEX ON entitlements (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX ON entitlements (ends_at) WHERE status = 'active' AND ends_at IS NOT NULL;
