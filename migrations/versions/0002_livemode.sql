ALTER TABLE merchants
    ADD COLUMN mode text CHECK (mode IN ('test', 'live')),
    ADD COLUMN livemode boolean NOT NULL DEFAULT false;

-- A merchant is live from its first production account on, whatever later becomes of that account.
CREATE FUNCTION mark_merchant_live() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE merchants SET livemode = true WHERE id = NEW.merchant_id AND NOT livemode;
    RETURN NULL;
END $$;
CREATE TRIGGER production_account_makes_merchant_live AFTER INSERT OR UPDATE OF environment ON connector_accounts
    FOR EACH ROW WHEN (NEW.environment = 'production') EXECUTE FUNCTION mark_merchant_live();
UPDATE merchants SET livemode = true
    WHERE id IN (SELECT merchant_id FROM connector_accounts WHERE environment = 'production');

-- These are nullable only because release 0.1 does not set them. A trigger does it for that release.
ALTER TABLE payments ADD COLUMN livemode boolean;
ALTER TABLE transactions ADD COLUMN livemode boolean;
ALTER TABLE payment_methods ADD COLUMN livemode boolean;
ALTER TABLE disputes ADD COLUMN livemode boolean;
ALTER TABLE checkouts ADD COLUMN livemode boolean;
ALTER TABLE subscriptions ADD COLUMN livemode boolean;
ALTER TABLE invoices ADD COLUMN livemode boolean;
ALTER TABLE entitlements ADD COLUMN livemode boolean;
ALTER TABLE events ADD COLUMN livemode boolean;

CREATE FUNCTION account_livemode(uuid) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT environment = 'production' FROM connector_accounts WHERE id = $1 $$;
CREATE FUNCTION payment_livemode(uuid) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode(connector_account_id) FROM payments WHERE id = $1 $$;
CREATE FUNCTION method_livemode(uuid) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode(connector_account_id) FROM payment_methods WHERE id = $1 $$;
CREATE FUNCTION merchant_livemode(uuid) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT livemode FROM merchants WHERE id = $1 $$;

-- derived_livemode(row) is the mode of a row that release 0.1 wrote: that of the account which takes its money.
CREATE FUNCTION derived_livemode(payments) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode($1.connector_account_id) $$;
CREATE FUNCTION derived_livemode(transactions) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode($1.connector_account_id) $$;
CREATE FUNCTION derived_livemode(payment_methods) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode($1.connector_account_id) $$;
CREATE FUNCTION derived_livemode(disputes) RETURNS boolean LANGUAGE sql STABLE
    AS $$ SELECT account_livemode($1.connector_account_id) $$;

-- An open checkout that names no account is a real order if the merchant is live, wherever it was last tried.
CREATE FUNCTION derived_livemode(checkouts) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(
        CASE WHEN $1.status <> 'open'
            THEN coalesce(payment_livemode($1.payment_id), method_livemode($1.payment_method_id)) END,
        account_livemode($1.connector_account_id),
        merchant_livemode($1.merchant_id)
    )
$$;

CREATE FUNCTION derived_livemode(subscriptions) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(
        $1.livemode,
        account_livemode($1.connector_account_id),
        method_livemode($1.payment_method_id),
        (SELECT payment_livemode(payment_id) FROM invoices
            WHERE subscription_id = $1.id AND payment_id IS NOT NULL ORDER BY id DESC LIMIT 1),
        merchant_livemode($1.merchant_id)
    )
$$;

CREATE FUNCTION derived_livemode(invoices) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(
        CASE WHEN $1.status = 'paid' THEN payment_livemode($1.payment_id) END,
        (SELECT derived_livemode(s) FROM subscriptions s WHERE s.id = $1.subscription_id)
    )
$$;

CREATE FUNCTION derived_livemode(entitlements) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(
        payment_livemode($1.payment_id),
        (SELECT derived_livemode(s) FROM subscriptions s WHERE s.id = $1.subscription_id)
    )
$$;

CREATE FUNCTION derived_livemode(event events) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    object uuid := substring(event.object_id FROM '_([0-9a-f]{32})$');
BEGIN
    RETURN coalesce(
        CASE split_part(event.type, '.', 1)
            WHEN 'refund' THEN (SELECT derived_livemode(t) FROM transactions t WHERE t.id = object)
            WHEN 'dispute' THEN (SELECT derived_livemode(d) FROM disputes d WHERE d.id = object)
            WHEN 'payment_method' THEN method_livemode(object)
            WHEN 'checkout' THEN (SELECT derived_livemode(c) FROM checkouts c WHERE c.id = object)
            WHEN 'subscription' THEN (SELECT derived_livemode(s) FROM subscriptions s WHERE s.id = object)
            WHEN 'invoice' THEN (SELECT derived_livemode(i) FROM invoices i WHERE i.id = object)
            WHEN 'entitlement' THEN (SELECT derived_livemode(e) FROM entitlements e WHERE e.id = object)
            WHEN 'reconciliation'
                THEN (SELECT account_livemode(connector_account_id) FROM reconciliation_runs WHERE id = object)
        END,
        payment_livemode(event.payment_id),
        merchant_livemode(event.merchant_id)
    );
END $$;

CREATE FUNCTION derive_livemode() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('UPDATE %s r SET livemode = derived_livemode(r) WHERE id = $1', TG_RELID::regclass) USING NEW.id;
    RETURN NULL;
END $$;

-- At the commit, since a row can be inserted before the one that its mode comes from.
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY ARRAY[
        'payments', 'transactions', 'payment_methods', 'disputes', 'checkouts', 'subscriptions', 'invoices',
        'entitlements', 'events'
    ] LOOP
        EXECUTE format(
            'CREATE CONSTRAINT TRIGGER missing_livemode_is_derived AFTER INSERT ON %I INITIALLY DEFERRED
                FOR EACH ROW WHEN (NEW.livemode IS NULL) EXECUTE FUNCTION derive_livemode()',
            name
        );
    END LOOP;
END $$;

-- Release 0.1 can move a payment to an account of the other mode.
CREATE FUNCTION take_account_livemode() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.livemode := account_livemode(NEW.connector_account_id);
    RETURN NEW;
END $$;
CREATE TRIGGER payment_has_its_accounts_mode BEFORE UPDATE ON payments FOR EACH ROW
    WHEN (OLD.connector_account_id <> NEW.connector_account_id) EXECUTE FUNCTION take_account_livemode();
