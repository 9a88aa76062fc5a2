-- Rules for money that a CHECK cannot express. They hold against any code, and against psql.

CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE check_violation USING MESSAGE = 'refused by ' || TG_NAME, CONSTRAINT = TG_NAME;
END $$;

CREATE TRIGGER payment_amount_is_fixed BEFORE UPDATE ON payments FOR EACH ROW
    WHEN ((OLD.amount, OLD.currency, OLD.merchant_id) IS DISTINCT FROM (NEW.amount, NEW.currency, NEW.merchant_id))
    EXECUTE FUNCTION refuse();

CREATE TRIGGER final_payment_stays_final BEFORE UPDATE ON payments FOR EACH ROW
    WHEN (OLD.finalized_at IS NOT NULL AND (OLD.status, OLD.finalized_at) IS DISTINCT FROM (NEW.status, NEW.finalized_at))
    EXECUTE FUNCTION refuse();

CREATE TRIGGER settled_transaction_stays_settled BEFORE UPDATE ON transactions FOR EACH ROW
    WHEN (OLD.status <> 'pending' AND (OLD.status, OLD.amount, OLD.currency) IS DISTINCT FROM (NEW.status, NEW.amount, NEW.currency))
    EXECUTE FUNCTION refuse();

-- Only the provider's answer, which settles it, may change what was checked when it was started.
CREATE TRIGGER pending_amount_is_fixed BEFORE UPDATE ON transactions FOR EACH ROW
    WHEN (NEW.status = 'pending' AND (OLD.amount, OLD.currency) IS DISTINCT FROM (NEW.amount, NEW.currency))
    EXECUTE FUNCTION refuse();

CREATE TRIGGER transaction_keeps_its_place BEFORE UPDATE ON transactions FOR EACH ROW
    WHEN ((OLD.type, OLD.payment_id, OLD.parent_id, OLD.observed, OLD.connector_account_id)
        IS DISTINCT FROM (NEW.type, NEW.payment_id, NEW.parent_id, NEW.observed, NEW.connector_account_id))
    EXECUTE FUNCTION refuse();

CREATE TRIGGER frozen_request_stays_frozen BEFORE UPDATE ON transactions FOR EACH ROW
    WHEN (OLD.status = 'pending' AND OLD.sealed_request IS NOT NULL AND NEW.sealed_request IS NULL)
    EXECUTE FUNCTION refuse();

-- Only the archive deletes these. It says for its own transaction how old a row must be.
CREATE FUNCTION is_being_archived(created_at timestamptz) RETURNS boolean LANGUAGE sql STABLE
    RETURN coalesce(created_at < nullif(current_setting('paykeel.archived_before', true), '')::timestamptz, false);

CREATE TRIGGER transactions_are_kept BEFORE DELETE ON transactions
    FOR EACH ROW WHEN (NOT is_being_archived(OLD.created_at)) EXECUTE FUNCTION refuse();
CREATE TRIGGER transactions_are_not_truncated BEFORE TRUNCATE ON transactions
    FOR EACH STATEMENT EXECUTE FUNCTION refuse();

CREATE TRIGGER attempts_are_kept BEFORE DELETE ON attempts
    FOR EACH ROW WHEN (NOT is_being_archived(OLD.created_at)) EXECUTE FUNCTION refuse();
CREATE TRIGGER attempts_are_not_truncated BEFORE TRUNCATE ON attempts
    FOR EACH STATEMENT EXECUTE FUNCTION refuse();

-- Row triggers reach every partition; a statement trigger guards only the table that it is on.
CREATE TRIGGER audit_log_is_append_only BEFORE UPDATE ON audit_log
    FOR EACH ROW EXECUTE FUNCTION refuse();
CREATE TRIGGER audit_entries_are_kept BEFORE DELETE ON audit_log
    FOR EACH ROW WHEN (NOT is_being_archived(OLD.created_at)) EXECUTE FUNCTION refuse();
CREATE TRIGGER audit_log_is_kept BEFORE TRUNCATE ON audit_log
    FOR EACH STATEMENT EXECUTE FUNCTION refuse();

CREATE FUNCTION check_refund_fits() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    taken   numeric;
    returned numeric;
BEGIN
    -- Of two refunds that commit at once, the second waits here and then sees the first. A write, since
    -- under REPEATABLE READ a mere lock would let it go on with what it saw before.
    UPDATE payments SET amount_refundable = amount_refundable WHERE id = NEW.payment_id;
    -- Refunds are summed by their charge or authorization, so one that hangs elsewhere would not count.
    PERFORM FROM transactions WHERE id = NEW.parent_id AND type IN ('charge', 'authorize');
    IF NOT FOUND THEN
        RAISE check_violation USING MESSAGE = 'refused by ' || TG_NAME, CONSTRAINT = TG_NAME;
    END IF;
    SELECT coalesce(sum(amount) FILTER (WHERE type IN ('charge', 'capture') AND status = 'completed'), 0),
           coalesce(sum(amount) FILTER (WHERE (type = 'refund' OR reason = 'dispute_lost') AND status <> 'failed'), 0)
      INTO taken, returned
      FROM transactions
     WHERE payment_id = NEW.payment_id AND NEW.parent_id IN (id, parent_id)
       AND currency = NEW.currency AND reversed_at IS NULL;
    IF returned > taken THEN
        RAISE check_violation USING MESSAGE = 'refused by ' || TG_NAME, CONSTRAINT = TG_NAME;
    END IF;
    RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER refund_fits_what_is_left AFTER INSERT ON transactions INITIALLY DEFERRED FOR EACH ROW
    WHEN (NEW.type = 'refund' AND NOT NEW.observed)
    EXECUTE FUNCTION check_refund_fits();
