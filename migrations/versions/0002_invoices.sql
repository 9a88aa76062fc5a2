ALTER TABLE prices ADD COLUMN pricing jsonb;
CREATE TRIGGER pricing_is_fixed BEFORE UPDATE ON prices FOR EACH ROW
    WHEN (OLD.pricing IS DISTINCT FROM NEW.pricing) EXECUTE FUNCTION refuse();

CREATE TABLE coupons (
    id                           uuid PRIMARY KEY,
    merchant_id                  uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    name                         text,
    code                         text,
    percent_off                  text,
    amount_off                   minor_units,
    currency                     currency_code,
    duration                     text NOT NULL CHECK (duration IN ('once', 'repeating', 'forever')),
    duration_in_periods          integer,
    product_ids                  text[] NOT NULL,
    max_redemptions              integer,
    max_redemptions_per_customer integer,
    times_redeemed               integer NOT NULL,
    active                       boolean NOT NULL,
    metadata                     jsonb NOT NULL,
    last_event_sequence          integer NOT NULL,
    expires_at                   timestamptz,
    created_at                   timestamptz NOT NULL,
    UNIQUE (merchant_id, id)
);
CREATE UNIQUE INDEX one_active_coupon_per_code ON coupons (merchant_id, code) WHERE active;

CREATE TABLE coupon_redemptions (
    id          uuid PRIMARY KEY,
    merchant_id uuid NOT NULL,
    coupon_id   uuid NOT NULL,
    customer_id uuid NOT NULL,
    object_id   text NOT NULL,
    created_at  timestamptz NOT NULL,
    FOREIGN KEY (merchant_id, coupon_id) REFERENCES coupons (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) ON DELETE CASCADE INITIALLY DEFERRED
);
CREATE INDEX ON coupon_redemptions (customer_id, coupon_id);

CREATE TABLE tax_rates (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    name                text NOT NULL,
    percentage          text NOT NULL,
    inclusive           boolean NOT NULL,
    country             text,
    state               text,
    active              boolean NOT NULL,
    metadata            jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id)
);
CREATE TRIGGER tax_rate_is_fixed BEFORE UPDATE ON tax_rates FOR EACH ROW
    WHEN ((OLD.percentage, OLD.inclusive) IS DISTINCT FROM (NEW.percentage, NEW.inclusive))
    EXECUTE FUNCTION refuse();

ALTER TABLE subscriptions
    ADD COLUMN items               jsonb,
    ADD COLUMN pending_plan        jsonb,
    ADD COLUMN discounts           jsonb,
    ADD COLUMN tax_rate_ids        text[],
    ADD COLUMN imported_lines      jsonb,
    ADD COLUMN announced_trial_end timestamptz;

-- A subtotal can be negative, when a proration credit is taxed at a lower rate than its charge.
ALTER TABLE invoices
    ALTER COLUMN subscription_id DROP NOT NULL,
    ALTER COLUMN subtotal TYPE bigint,
    DROP CONSTRAINT invoices_status_check,
    DROP CONSTRAINT invoices_reason_check,
    ADD CONSTRAINT invoices_status_check CHECK (status IN ('draft', 'open', 'paid', 'uncollectible', 'void')) NOT VALID,
    ADD CONSTRAINT invoices_reason_check CHECK (reason IN ('cycle', 'price_change', 'one_off', 'usage')) NOT VALID,
    ADD COLUMN number                text,
    ADD COLUMN reissued              boolean NOT NULL DEFAULT false,
    ADD COLUMN sealed_parties        bytea,
    ADD COLUMN memo                  text,
    ADD COLUMN metadata              jsonb NOT NULL DEFAULT '{}',
    ADD COLUMN draft_terms           jsonb,
    ADD COLUMN pending_change        jsonb,
    ADD COLUMN lines                 jsonb,
    ADD COLUMN total                 bigint,
    ADD COLUMN discounts             jsonb,
    ADD COLUMN discount              bigint NOT NULL DEFAULT 0,
    ADD COLUMN tax                   bigint NOT NULL DEFAULT 0,
    ADD COLUMN balance_applied       bigint NOT NULL DEFAULT 0,
    ADD COLUMN amount_credited       bigint NOT NULL DEFAULT 0,
    ADD COLUMN credited_unpaid       bigint NOT NULL DEFAULT 0,
    ADD COLUMN credited              jsonb NOT NULL DEFAULT '{}',
    ADD COLUMN credit_given          bigint NOT NULL DEFAULT 0,
    ADD COLUMN noted_refunds         bigint NOT NULL DEFAULT 0,
    ADD COLUMN refunds_seen          jsonb NOT NULL DEFAULT '{}',
    ADD COLUMN out_of_band_reference text,
    ADD COLUMN paid_out_of_band      boolean NOT NULL DEFAULT false,
    ADD COLUMN finalized_at          timestamptz,
    ADD CONSTRAINT credit_notes_fit_their_invoice CHECK (amount_credited <= greatest(coalesce(total, subtotal), 0)) NOT VALID;

-- The snapshot is not listed, because rotating the key ring encrypts it again.
CREATE TRIGGER finalized_invoice_is_fixed BEFORE UPDATE ON invoices FOR EACH ROW
    WHEN (OLD.number IS NOT NULL AND (NEW.status = 'draft' OR
        (OLD.number, OLD.lines, OLD.subtotal, OLD.discount, OLD.tax, OLD.total, OLD.currency, OLD.memo, OLD.finalized_at)
        IS DISTINCT FROM
        (NEW.number, NEW.lines, NEW.subtotal, NEW.discount, NEW.tax, NEW.total, NEW.currency, NEW.memo, NEW.finalized_at)))
    EXECUTE FUNCTION refuse();
CREATE TRIGGER finalized_invoice_is_kept BEFORE DELETE ON invoices FOR EACH ROW
    WHEN (OLD.number IS NOT NULL AND NOT is_being_archived(OLD.created_at)) EXECUTE FUNCTION refuse();

CREATE TABLE credit_notes (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    invoice_id          uuid NOT NULL,
    customer_id         uuid NOT NULL,
    livemode            boolean,
    number              text,
    reason              text NOT NULL CHECK (reason IN ('requested', 'refund', 'price_change', 'late_usage')),
    memo                text,
    sealed_parties      bytea,
    lines               jsonb NOT NULL,
    subtotal            bigint NOT NULL,
    tax                 bigint NOT NULL,
    total               minor_units NOT NULL,
    currency            currency_code NOT NULL,
    amount_off_invoice  minor_units NOT NULL,
    amount_to_balance   minor_units NOT NULL,
    amount_out_of_band  minor_units NOT NULL,
    amount_unsettled    minor_units NOT NULL,
    refunds             jsonb NOT NULL,
    payment_id          uuid,
    metadata            jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    issued_at           timestamptz NOT NULL,
    created_at          timestamptz NOT NULL,
    UNIQUE (merchant_id, id),
    CONSTRAINT one_credit_note_per_number UNIQUE (merchant_id, number),
    FOREIGN KEY (merchant_id, invoice_id) REFERENCES invoices (merchant_id, id) INITIALLY DEFERRED,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED
);
CREATE INDEX ON credit_notes (invoice_id, id);
CREATE INDEX ON credit_notes (customer_id, id);
CREATE INDEX ON credit_notes (payment_id) WHERE payment_id IS NOT NULL;
CREATE TRIGGER credit_note_is_fixed BEFORE UPDATE ON credit_notes FOR EACH ROW
    WHEN (OLD.number IS NOT NULL AND
        (OLD.number, OLD.invoice_id, OLD.lines, OLD.subtotal, OLD.tax, OLD.total, OLD.currency, OLD.memo, OLD.issued_at)
        IS DISTINCT FROM
        (NEW.number, NEW.invoice_id, NEW.lines, NEW.subtotal, NEW.tax, NEW.total, NEW.currency, NEW.memo, NEW.issued_at))
    EXECUTE FUNCTION refuse();
CREATE TRIGGER credit_note_is_kept BEFORE DELETE ON credit_notes FOR EACH ROW
    WHEN (NOT is_being_archived(OLD.created_at)) EXECUTE FUNCTION refuse();

-- A balance outlives the invoices and credit notes that it came from, so those ids have no foreign keys.
CREATE TABLE balance_transactions (
    id                  uuid PRIMARY KEY,
    merchant_id         uuid NOT NULL,
    customer_id         uuid NOT NULL,
    livemode            boolean,
    amount              bigint NOT NULL,
    currency            currency_code NOT NULL,
    ending_balance      bigint NOT NULL,
    reason              text NOT NULL,
    description         text,
    source_key          uuid,
    invoice_id          uuid,
    credit_note_id      uuid,
    last_event_sequence integer NOT NULL,
    created_at          timestamptz NOT NULL,
    FOREIGN KEY (merchant_id, customer_id) REFERENCES customers (merchant_id, id) INITIALLY DEFERRED
);
CREATE INDEX ON balance_transactions (customer_id, id);
CREATE INDEX ON balance_transactions (source_key) WHERE source_key IS NOT NULL;
CREATE TRIGGER balance_transaction_is_fixed BEFORE UPDATE ON balance_transactions FOR EACH ROW
    WHEN ((OLD.amount, OLD.currency, OLD.livemode, OLD.source_key)
        IS DISTINCT FROM (NEW.amount, NEW.currency, NEW.livemode, NEW.source_key))
    EXECUTE FUNCTION refuse();

CREATE TABLE document_counters (
    merchant_id uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    series      text NOT NULL,
    last_number bigint NOT NULL,
    PRIMARY KEY (merchant_id, series)
);
