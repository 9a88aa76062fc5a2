SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA integration;
CREATE DOMAIN public.currency_code AS text
	CONSTRAINT currency_code_check CHECK ((VALUE ~ '^[A-Z]{3}$'::text));
CREATE DOMAIN public.minor_units AS bigint
	CONSTRAINT minor_units_check CHECK ((VALUE >= 0));
CREATE FUNCTION public.check_refund_fits() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
CREATE FUNCTION public.first_id_at(moment timestamp with time zone) RETURNS uuid
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT rpad(lpad(to_hex(floor(extract(epoch FROM moment) * 1000)::bigint), 12, '0'), 32, '0')::uuid
$$;
CREATE FUNCTION public.is_being_archived(created_at timestamp with time zone) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN COALESCE((created_at < (NULLIF(current_setting('paykeel.archived_before'::text, true), ''::text))::timestamp with time zone), false);
CREATE FUNCTION public.is_copy() RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM birthmark WHERE mark = xmin || '/' || tableoid);
END $$;
CREATE FUNCTION public.is_restoring() RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN is_copy() OR EXISTS (SELECT FROM restores WHERE released_at IS NULL);
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.subscriptions (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    payment_method_id uuid,
    test_clock_id uuid,
    status text NOT NULL,
    billed_by text NOT NULL,
    connector_account_id uuid,
    provider_reference text,
    failure_code text,
    cancel_requested_at timestamp with time zone,
    price_id uuid,
    product_id uuid,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    interval_unit text NOT NULL,
    interval_count integer NOT NULL,
    next_plan jsonb,
    terms jsonb NOT NULL,
    balance bigint NOT NULL,
    time_zone text NOT NULL,
    anchor timestamp with time zone NOT NULL,
    period_start timestamp with time zone NOT NULL,
    period_end timestamp with time zone NOT NULL,
    trial_end timestamp with time zone,
    is_paid_up boolean NOT NULL,
    max_retries integer,
    retry_count integer NOT NULL,
    next_retry_at timestamp with time zone,
    latest_invoice_id uuid,
    cancel_at_period_end boolean NOT NULL,
    cancel_reason text,
    import_key text,
    metadata jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    wake_at timestamp with time zone,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    repriced_at timestamp with time zone,
    repriced_cost public.minor_units,
    paused_at timestamp with time zone,
    canceled_at timestamp with time zone,
    CONSTRAINT canceled_subscription_has_its_time CHECK (((status = 'canceled'::text) = (canceled_at IS NOT NULL))),
    CONSTRAINT provider_billed_is_never_scheduled CHECK (((billed_by = 'paykeel'::text) OR ((wake_at IS NULL) AND (connector_account_id IS NOT NULL)))),
    CONSTRAINT subscriptions_billed_by_check CHECK ((billed_by = ANY (ARRAY['paykeel'::text, 'provider'::text]))),
    CONSTRAINT subscriptions_interval_unit_check CHECK ((interval_unit = ANY (ARRAY['day'::text, 'week'::text, 'month'::text, 'year'::text]))),
    CONSTRAINT subscriptions_status_check CHECK ((status = ANY (ARRAY['trialing'::text, 'active'::text, 'past_due'::text, 'paused'::text, 'canceled'::text])))
);
CREATE FUNCTION public.is_subscribed_with(method uuid) RETURNS boolean
    LANGUAGE sql
    RETURN (EXISTS (SELECT FROM public.subscriptions WHERE ((subscriptions.payment_method_id = is_subscribed_with.method) AND (subscriptions.canceled_at IS NULL))));
CREATE FUNCTION public.least_event_sequence() RETURNS integer
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    restored_at timestamptz := CASE WHEN is_copy() THEN now() ELSE (SELECT max(created_at) FROM restores) END;
BEGIN
    RETURN coalesce(extract(epoch FROM restored_at - '2026-01-01Z'::timestamptz)::integer, 0);
END $$;
CREATE FUNCTION public.make_monthly_partitions(moment timestamp with time zone, months integer) RETURNS integer
    LANGUAGE plpgsql
    SET "TimeZone" TO 'UTC'
    SET lock_timeout TO '2s'
    AS $$
DECLARE
    parent    text;
    month     timestamptz;
    partition text;
    made      integer := 0;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('make_monthly_partitions'));
    FOREACH parent IN ARRAY ARRAY['audit_log', 'integration.inbound_events'] LOOP
        FOR ahead IN 0 .. months - 1 LOOP
            month := date_trunc('month', moment) + make_interval(months => ahead);
            partition := parent || to_char(month, '_YYYY_MM');
            CONTINUE WHEN to_regclass(partition) IS NOT NULL;
            BEGIN
                EXECUTE format(
                    'CREATE TABLE %s PARTITION OF %s FOR VALUES FROM (%L) TO (%L)',
                    partition, parent, first_id_at(month), first_id_at(month + interval '1 month')
                );
                made := made + 1;
            EXCEPTION WHEN check_violation THEN
                -- The month began with no partition. Its rows are safe in the default one, and stay there.
                NULL;
            END;
        END LOOP;
    END LOOP;
    RETURN made;
END $$;
CREATE FUNCTION public.refuse() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE check_violation USING MESSAGE = 'refused by ' || TG_NAME, CONSTRAINT = TG_NAME;
END $$;
CREATE FUNCTION public.renew_birthmark() RETURNS void
    LANGUAGE sql
    AS $$
    DELETE FROM birthmark;
    INSERT INTO birthmark VALUES (pg_current_xact_id()::xid || '/' || 'birthmark'::regclass::oid);
$$;
CREATE TABLE integration.inbound_event_keys (
    connector_account_id uuid NOT NULL,
    event_id_hash bytea NOT NULL
);
CREATE TABLE integration.inbound_events (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id text,
    type text NOT NULL,
    payload jsonb,
    sealed_personal bytea,
    payment_id uuid,
    awaited_reference text,
    status text NOT NULL,
    tries integer NOT NULL,
    error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT inbound_events_status_check CHECK ((status = ANY (ARRAY['received'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'skipped'::text]))),
    CONSTRAINT open_event_has_a_due_time CHECK (((status = ANY (ARRAY['received'::text, 'processing'::text])) = (due_at IS NOT NULL)))
)
PARTITION BY RANGE (id);
CREATE TABLE integration.inbound_events_2026_12 (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id text,
    type text NOT NULL,
    payload jsonb,
    sealed_personal bytea,
    payment_id uuid,
    awaited_reference text,
    status text NOT NULL,
    tries integer NOT NULL,
    error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT inbound_events_status_check CHECK ((status = ANY (ARRAY['received'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'skipped'::text]))),
    CONSTRAINT open_event_has_a_due_time CHECK (((status = ANY (ARRAY['received'::text, 'processing'::text])) = (due_at IS NOT NULL)))
);
CREATE TABLE integration.inbound_events_2027_01 (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id text,
    type text NOT NULL,
    payload jsonb,
    sealed_personal bytea,
    payment_id uuid,
    awaited_reference text,
    status text NOT NULL,
    tries integer NOT NULL,
    error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT inbound_events_status_check CHECK ((status = ANY (ARRAY['received'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'skipped'::text]))),
    CONSTRAINT open_event_has_a_due_time CHECK (((status = ANY (ARRAY['received'::text, 'processing'::text])) = (due_at IS NOT NULL)))
);
CREATE TABLE integration.inbound_events_2027_02 (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id text,
    type text NOT NULL,
    payload jsonb,
    sealed_personal bytea,
    payment_id uuid,
    awaited_reference text,
    status text NOT NULL,
    tries integer NOT NULL,
    error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT inbound_events_status_check CHECK ((status = ANY (ARRAY['received'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'skipped'::text]))),
    CONSTRAINT open_event_has_a_due_time CHECK (((status = ANY (ARRAY['received'::text, 'processing'::text])) = (due_at IS NOT NULL)))
);
CREATE TABLE integration.inbound_events_default (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_event_id text,
    type text NOT NULL,
    payload jsonb,
    sealed_personal bytea,
    payment_id uuid,
    awaited_reference text,
    status text NOT NULL,
    tries integer NOT NULL,
    error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT inbound_events_status_check CHECK ((status = ANY (ARRAY['received'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'skipped'::text]))),
    CONSTRAINT open_event_has_a_due_time CHECK (((status = ANY (ARRAY['received'::text, 'processing'::text])) = (due_at IS NOT NULL)))
);
CREATE TABLE integration.outbox (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    event_id uuid NOT NULL,
    target text NOT NULL,
    endpoint_id uuid,
    aggregate_id text NOT NULL,
    lane text NOT NULL,
    "position" bigint NOT NULL,
    waiting boolean NOT NULL,
    status text NOT NULL,
    tries integer NOT NULL,
    failures integer NOT NULL,
    max_failures integer NOT NULL,
    last_error text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT open_entry_has_a_due_time CHECK (((status = ANY (ARRAY['completed'::text, 'dead_letter'::text])) = (due_at IS NULL))),
    CONSTRAINT outbox_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'processing'::text, 'completed'::text, 'failed'::text, 'dead_letter'::text])))
);
ALTER TABLE integration.outbox ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME integration.outbox_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE integration.outbox_tries (
    merchant_id uuid NOT NULL,
    entry_id uuid NOT NULL,
    number integer NOT NULL,
    http_status integer,
    error text,
    excerpt text,
    duration_ms integer,
    started_at timestamp with time zone NOT NULL
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.api_keys (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    name text,
    scope text NOT NULL,
    key_hash bytea NOT NULL,
    last_four text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    CONSTRAINT api_keys_scope_check CHECK ((scope = ANY (ARRAY['read'::text, 'write'::text])))
);
CREATE TABLE public.attempts (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    transaction_id uuid NOT NULL,
    kind text NOT NULL,
    number integer,
    status text NOT NULL,
    result text,
    error text,
    provider_key text,
    request_line text,
    request_id text,
    http_status integer,
    reply jsonb,
    send_by timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT attempts_kind_check CHECK ((kind = ANY (ARRAY['prepare'::text, 'send'::text, 'look_up'::text, 'reverse'::text]))),
    CONSTRAINT attempts_status_check CHECK ((status = ANY (ARRAY['started'::text, 'succeeded'::text, 'failed'::text, 'unknown'::text]))),
    CONSTRAINT send_is_claimed CHECK (((kind <> 'send'::text) OR ((number IS NOT NULL) AND (send_by IS NOT NULL))))
);
CREATE TABLE public.audit_log (
    id uuid NOT NULL,
    merchant_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    entity_id text NOT NULL,
    before jsonb,
    after jsonb NOT NULL,
    ip text,
    user_agent text,
    request_id text,
    created_at timestamp with time zone NOT NULL
)
PARTITION BY RANGE (id);
CREATE TABLE public.audit_log_2026_12 (
    id uuid NOT NULL,
    merchant_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    entity_id text NOT NULL,
    before jsonb,
    after jsonb NOT NULL,
    ip text,
    user_agent text,
    request_id text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.audit_log_2027_01 (
    id uuid NOT NULL,
    merchant_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    entity_id text NOT NULL,
    before jsonb,
    after jsonb NOT NULL,
    ip text,
    user_agent text,
    request_id text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.audit_log_2027_02 (
    id uuid NOT NULL,
    merchant_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    entity_id text NOT NULL,
    before jsonb,
    after jsonb NOT NULL,
    ip text,
    user_agent text,
    request_id text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.audit_log_default (
    id uuid NOT NULL,
    merchant_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    entity_id text NOT NULL,
    before jsonb,
    after jsonb NOT NULL,
    ip text,
    user_agent text,
    request_id text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.birthmark (
    mark text NOT NULL
);
CREATE TABLE public.card_tries (
    merchant_id uuid NOT NULL,
    key_hash bytea NOT NULL,
    times timestamp with time zone[] NOT NULL,
    strikes integer NOT NULL,
    blocked_until timestamp with time zone,
    forget_at timestamp with time zone NOT NULL
);
CREATE TABLE public.checkouts (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    status text NOT NULL,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    sold jsonb NOT NULL,
    price_id uuid,
    upsell_price_id uuid,
    upsell_of uuid,
    customer_id uuid,
    shows_saved_methods boolean NOT NULL,
    connector_account_id uuid,
    locale text NOT NULL,
    token_hash bytea NOT NULL,
    sealed_token bytea NOT NULL,
    sealed_return_url bytea,
    tries integer NOT NULL,
    payment_id uuid,
    payment_method_id uuid,
    subscription_id uuid,
    metadata jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    CONSTRAINT checkouts_status_check CHECK ((status = ANY (ARRAY['open'::text, 'paid'::text, 'expired'::text, 'canceled'::text])))
);
CREATE TABLE public.connector_accounts (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector text NOT NULL,
    environment text NOT NULL,
    name text NOT NULL,
    config jsonb NOT NULL,
    secret_ref text NOT NULL,
    active boolean NOT NULL,
    webhook_allowed_ips text[] NOT NULL,
    webhook_rate_limit integer NOT NULL,
    events_paused boolean NOT NULL,
    reconciled_until timestamp with time zone,
    failures_in_a_row integer NOT NULL,
    breaker_open_until timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT connector_accounts_environment_check CHECK ((environment = ANY (ARRAY['test'::text, 'production'::text]))),
    CONSTRAINT connector_accounts_webhook_rate_limit_check CHECK ((webhook_rate_limit > 0)),
    CONSTRAINT secret_is_a_reference CHECK ((secret_ref ~ '^[a-z]+:.'::text))
);
CREATE TABLE public.console_sessions (
    token_hash bytea NOT NULL,
    operator text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.customer_providers (
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    provider_customer_id text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.customers (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    email text NOT NULL,
    email_key text NOT NULL,
    name text,
    phone text,
    document text,
    address jsonb,
    is_guest boolean NOT NULL,
    metadata jsonb NOT NULL,
    created_at timestamp with time zone NOT NULL,
    linked_to uuid,
    deleted_at timestamp with time zone,
    erased_at timestamp with time zone,
    test_clock_id uuid
);
CREATE TABLE public.disputes (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    payment_id uuid NOT NULL,
    transaction_id uuid NOT NULL,
    reversal_id uuid,
    connector_account_id uuid NOT NULL,
    case_number text NOT NULL,
    status text NOT NULL,
    reported_status text NOT NULL,
    recorded_outcome text,
    provider_status text NOT NULL,
    phase text,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    reason_code text,
    reason_text text,
    allows_refund boolean NOT NULL,
    original jsonb NOT NULL,
    response_notes text,
    internal_notes text,
    response_type text,
    response_status text,
    response_error text,
    request_id text,
    failures integer NOT NULL,
    last_event_sequence integer NOT NULL,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    next_read_at timestamp with time zone,
    read_at timestamp with time zone,
    cued_at timestamp with time zone,
    reminded_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    opened_at timestamp with time zone NOT NULL,
    respond_by timestamp with time zone,
    response_tried_at timestamp with time zone,
    responded_at timestamp with time zone,
    closed_at timestamp with time zone,
    CONSTRAINT disputes_response_status_check CHECK ((response_status = ANY (ARRAY['sending'::text, 'sent'::text, 'recorded'::text, 'failed'::text]))),
    CONSTRAINT disputes_response_type_check CHECK ((response_type = ANY (ARRAY['submit'::text, 'accept'::text]))),
    CONSTRAINT disputes_status_check CHECK ((status = ANY (ARRAY['new'::text, 'pending'::text, 'responded'::text, 'won'::text, 'lost'::text, 'accepted'::text]))),
    CONSTRAINT open_dispute_has_a_due_time CHECK (((closed_at IS NOT NULL) OR (due_at IS NOT NULL)))
);
CREATE TABLE public.entitlements (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    product_id uuid NOT NULL,
    price_id uuid,
    quantity integer NOT NULL,
    subscription_id uuid,
    payment_id uuid,
    test_clock_id uuid,
    status text NOT NULL,
    revoke_reason text,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    term_starts_at timestamp with time zone,
    ends_at timestamp with time zone,
    revoked_at timestamp with time zone,
    CONSTRAINT entitlements_status_check CHECK ((status = ANY (ARRAY['active'::text, 'revoked'::text])))
);
CREATE TABLE public.erasures (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    customer_ids text[] NOT NULL,
    namesakes text[] NOT NULL,
    waiting_for text[] NOT NULL,
    cursor text,
    passes integer NOT NULL,
    last_event_sequence integer NOT NULL,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    completed_at timestamp with time zone,
    CONSTRAINT open_erasure_has_a_due_time CHECK (((completed_at IS NULL) = (due_at IS NOT NULL)))
);
CREATE TABLE public.events (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    payment_id uuid,
    object_id text NOT NULL,
    sequence integer NOT NULL,
    "position" bigint,
    type text NOT NULL,
    sealed_body bytea NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.evidence_files (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    dispute_id uuid NOT NULL,
    kind text NOT NULL,
    media_type text NOT NULL,
    size integer NOT NULL,
    provider_reference text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.idempotency_keys (
    owner text NOT NULL,
    key text NOT NULL,
    request_hash bytea NOT NULL,
    object_id text,
    sealed_reply bytea,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.installations (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid,
    connector text NOT NULL,
    environment text NOT NULL,
    name text NOT NULL,
    config jsonb NOT NULL,
    app_secret_ref text NOT NULL,
    app_number bigint NOT NULL,
    external_key text NOT NULL,
    external_id uuid,
    status text NOT NULL,
    failure text,
    token_hash bytea NOT NULL,
    sealed_credentials bytea,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    exchange_began_at timestamp with time zone,
    health_checked_at timestamp with time zone,
    installed_at timestamp with time zone,
    CONSTRAINT installations_environment_check CHECK ((environment = ANY (ARRAY['test'::text, 'production'::text]))),
    CONSTRAINT installations_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'exchanging'::text, 'installed'::text, 'failed'::text]))),
    CONSTRAINT installed_has_its_account CHECK (((status <> 'installed'::text) OR (num_nulls(connector_account_id, sealed_credentials, installed_at) = 0)))
);
CREATE TABLE public.invoices (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    provider_reference text,
    status text NOT NULL,
    reason text NOT NULL,
    subtotal public.minor_units NOT NULL,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    period_start timestamp with time zone NOT NULL,
    period_end timestamp with time zone NOT NULL,
    is_first boolean NOT NULL,
    starts_a_period boolean NOT NULL,
    payment_id uuid,
    credit_used public.minor_units NOT NULL,
    amount_set_off public.minor_units NOT NULL,
    is_being_paid boolean NOT NULL,
    is_overdue boolean NOT NULL,
    tries integer NOT NULL,
    retry_count integer NOT NULL,
    failure_code text,
    next_try_at timestamp with time zone,
    next_try_is_retry boolean NOT NULL,
    dunning_ends_at timestamp with time zone,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    paid_at timestamp with time zone,
    CONSTRAINT invoices_reason_check CHECK ((reason = ANY (ARRAY['cycle'::text, 'price_change'::text]))),
    CONSTRAINT invoices_status_check CHECK ((status = ANY (ARRAY['open'::text, 'paid'::text, 'uncollectible'::text, 'void'::text])))
);
CREATE TABLE public.merchants (
    id uuid NOT NULL,
    name text NOT NULL,
    late_money text NOT NULL,
    routing jsonb NOT NULL,
    time_zone text NOT NULL,
    locale text NOT NULL,
    dunning jsonb NOT NULL,
    checkout jsonb NOT NULL,
    send_email boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT merchants_late_money_check CHECK ((late_money = ANY (ARRAY['review'::text, 'refund'::text])))
);
CREATE TABLE public.payment_methods (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    type text NOT NULL,
    status text NOT NULL,
    failure_code text,
    sealed_token bytea NOT NULL,
    token_hash bytea NOT NULL,
    sealed_notes bytea,
    brand text,
    last_four text,
    exp_month integer,
    exp_year integer,
    bank text,
    account_type text,
    pre_note boolean NOT NULL,
    pre_note_reference text,
    is_default boolean NOT NULL,
    active boolean NOT NULL,
    verified boolean NOT NULL,
    request_id text,
    tries integer NOT NULL,
    last_event_sequence integer NOT NULL,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    last_used_at timestamp with time zone,
    expiry_announced_at timestamp with time zone,
    deleted_at timestamp with time zone,
    CONSTRAINT open_method_has_a_due_time CHECK (((status = ANY (ARRAY['pending'::text, 'verifying'::text, 'detaching'::text])) = (due_at IS NOT NULL))),
    CONSTRAINT payment_methods_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'verifying'::text, 'ready'::text, 'failed'::text, 'detaching'::text, 'detached'::text])))
);
CREATE TABLE public.payments (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    connector text NOT NULL,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    status text NOT NULL,
    capture_method text NOT NULL,
    method_type text,
    customer_id uuid,
    payment_method_id uuid,
    terms jsonb NOT NULL,
    routing_reason text,
    fallbacks text[] NOT NULL,
    sealed_token bytea,
    sealed_tokens bytea,
    sealed_buyer_ip bytea,
    sealed_return_url bytea,
    sealed_next_action bytea,
    metadata jsonb NOT NULL,
    amount_authorized public.minor_units NOT NULL,
    amount_captured public.minor_units NOT NULL,
    amount_refunded public.minor_units NOT NULL,
    amount_reversed public.minor_units NOT NULL,
    amount_disputed public.minor_units NOT NULL,
    amount_refundable public.minor_units NOT NULL,
    failure_code text,
    hard_decline boolean NOT NULL,
    retry_wait integer,
    provider_reference text,
    provider_charge_reference text,
    latest_attempt_id uuid,
    succeeded_attempt_id uuid,
    last_event_sequence integer NOT NULL,
    deadline_at timestamp with time zone,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    paid_at timestamp with time zone,
    captured_at timestamp with time zone,
    refunded_at timestamp with time zone,
    disputed_at timestamp with time zone,
    finalized_at timestamp with time zone,
    deleted_at timestamp with time zone,
    invoice_id uuid,
    billed_at timestamp with time zone,
    checkout_id uuid,
    CONSTRAINT final_payment_has_its_time CHECK (((status = ANY (ARRAY['succeeded'::text, 'failed'::text, 'canceled'::text])) = (finalized_at IS NOT NULL))),
    CONSTRAINT open_payment_has_a_due_time CHECK (((finalized_at IS NOT NULL) OR (due_at IS NOT NULL))),
    CONSTRAINT payment_amount_is_positive CHECK (((amount)::bigint > 0)),
    CONSTRAINT payments_capture_method_check CHECK ((capture_method = ANY (ARRAY['automatic'::text, 'manual'::text]))),
    CONSTRAINT payments_status_check CHECK ((status = ANY (ARRAY['created'::text, 'processing'::text, 'requires_action'::text, 'authorized'::text, 'manual_review'::text, 'succeeded'::text, 'failed'::text, 'canceled'::text]))),
    CONSTRAINT refundable_was_captured CHECK (((amount_refundable)::bigint <= (amount_captured)::bigint))
);
CREATE TABLE public.prices (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    product_id uuid NOT NULL,
    name text,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    interval_unit text,
    interval_count integer,
    trial_days integer,
    prepaid_months integer,
    active boolean NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT prices_interval_unit_check CHECK ((interval_unit = ANY (ARRAY['day'::text, 'week'::text, 'month'::text, 'year'::text])))
);
CREATE TABLE public.products (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    name text NOT NULL,
    slug text NOT NULL,
    description text,
    active boolean NOT NULL,
    nextcloud jsonb,
    metadata jsonb NOT NULL,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE SEQUENCE public.provider_numbers
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    MAXVALUE 9999999999
    CACHE 1
    CYCLE;
CREATE TABLE public.provider_usage (
    connector_account_id uuid NOT NULL,
    name text NOT NULL,
    window_start timestamp with time zone NOT NULL,
    calls integer NOT NULL
);
CREATE TABLE public.reconciliation_differences (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    run_id uuid NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    provider_reference text,
    payment_id uuid,
    transaction_id uuid,
    our_status text,
    our_amount public.minor_units,
    our_currency public.currency_code,
    provider_status text,
    provider_amount public.minor_units,
    provider_currency public.currency_code,
    case_id uuid,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.reconciliation_matches (
    run_id uuid NOT NULL,
    transaction_id uuid NOT NULL
);
CREATE TABLE public.reconciliation_runs (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    restore_id uuid,
    status text NOT NULL,
    payments_since timestamp with time zone NOT NULL,
    refunds_since timestamp with time zone NOT NULL,
    moves_watermark boolean NOT NULL,
    section text,
    cursor text,
    pages integer NOT NULL,
    failures integer NOT NULL,
    error text,
    records bigint NOT NULL,
    differences bigint NOT NULL,
    applied bigint NOT NULL,
    missing bigint NOT NULL,
    alert boolean NOT NULL,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT open_run_has_a_due_time CHECK (((status = 'running'::text) = (due_at IS NOT NULL))),
    CONSTRAINT reconciliation_runs_section_check CHECK ((section = ANY (ARRAY['payments'::text, 'refunds'::text, 'disputes'::text, 'ours'::text]))),
    CONSTRAINT reconciliation_runs_status_check CHECK ((status = ANY (ARRAY['running'::text, 'completed'::text, 'failed'::text])))
);
CREATE TABLE public.recovered_requests (
    fingerprint text NOT NULL,
    object_id text NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.restores (
    id uuid NOT NULL,
    due_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    released_at timestamp with time zone,
    released_by text,
    CONSTRAINT open_restore_has_a_due_time CHECK (((released_at IS NULL) = (due_at IS NOT NULL)))
);
CREATE TABLE public.review_cases (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    connector_account_id uuid NOT NULL,
    payment_id uuid,
    transaction_id uuid,
    provider_reference text,
    kind text NOT NULL,
    status text NOT NULL,
    evidence jsonb NOT NULL,
    refund_id uuid,
    last_answer text,
    verdict text,
    reason text,
    resolved_by text,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    looked_at timestamp with time zone,
    resolved_at timestamp with time zone,
    CONSTRAINT case_has_a_subject CHECK (((num_nonnulls(payment_id, transaction_id) = 2) OR ((transaction_id IS NULL) AND (provider_reference IS NOT NULL)))),
    CONSTRAINT resolved_case_says_why CHECK (((status = 'open'::text) OR (num_nulls(verdict, reason, resolved_by, resolved_at) = 0))),
    CONSTRAINT review_cases_status_check CHECK ((status = ANY (ARRAY['open'::text, 'resolved'::text]))),
    CONSTRAINT review_cases_verdict_check CHECK ((verdict = ANY (ARRAY['succeeded'::text, 'failed'::text, 'dismissed'::text])))
);
CREATE TABLE public.subscription_mirrors (
    merchant_id uuid NOT NULL,
    subscription_id uuid NOT NULL,
    sealed_request bytea,
    sends integer NOT NULL,
    has_ended boolean NOT NULL,
    is_cued boolean NOT NULL,
    failures integer NOT NULL,
    last_error text,
    doubted_since timestamp with time zone,
    asked_at timestamp with time zone,
    as_of timestamp with time zone
);
CREATE TABLE public.test_clocks (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    now timestamp with time zone NOT NULL,
    advancing_to timestamp with time zone,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT advancing_clock_has_a_due_time CHECK (((advancing_to IS NULL) = (due_at IS NULL)))
);
CREATE TABLE public.transactions (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    payment_id uuid NOT NULL,
    parent_id uuid,
    connector_account_id uuid NOT NULL,
    customer_id uuid,
    payment_method_id uuid,
    routing_reason text,
    request_id text,
    number bigint,
    type text NOT NULL,
    status text NOT NULL,
    stage text,
    reason text NOT NULL,
    observed boolean NOT NULL,
    amount public.minor_units NOT NULL,
    currency public.currency_code NOT NULL,
    metadata jsonb NOT NULL,
    failure_code text,
    hard_decline boolean NOT NULL,
    settled_by text,
    provider_reference text,
    charge_reference text,
    provider_status text,
    response_code text,
    response_text text,
    auth_code text,
    card_brand text,
    avs_result text,
    cvv_result text,
    sealed_notes bytea,
    sealed_request bytea,
    last_attempt integer NOT NULL,
    last_fault text,
    look_ups integer NOT NULL,
    last_event_sequence integer NOT NULL,
    deadline_at timestamp with time zone,
    due_at timestamp with time zone,
    revived_at timestamp with time zone,
    created_at timestamp with time zone NOT NULL,
    first_sent_at timestamp with time zone,
    undoing_until timestamp with time zone,
    escalated_at timestamp with time zone,
    settled_at timestamp with time zone,
    reversed_at timestamp with time zone,
    CONSTRAINT follow_up_has_a_parent CHECK (((type = ANY (ARRAY['charge'::text, 'authorize'::text])) OR (parent_id IS NOT NULL))),
    CONSTRAINT pending_transaction_has_a_due_time CHECK (((status <> 'pending'::text) OR ((due_at IS NOT NULL) AND (stage IS NOT NULL)))),
    CONSTRAINT settled_transaction_has_its_time CHECK (((status = 'pending'::text) = (settled_at IS NULL))),
    CONSTRAINT started_amount_is_positive CHECK ((observed OR (status <> 'pending'::text) OR (type = 'void'::text) OR ((amount)::bigint > 0))),
    CONSTRAINT transactions_stage_check CHECK ((stage = ANY (ARRAY['unsent'::text, 'unknown'::text, 'accepted'::text, 'awaiting_buyer'::text]))),
    CONSTRAINT transactions_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'completed'::text, 'failed'::text]))),
    CONSTRAINT transactions_type_check CHECK ((type = ANY (ARRAY['charge'::text, 'authorize'::text, 'capture'::text, 'void'::text, 'refund'::text, 'reversal'::text])))
);
CREATE TABLE public.webhook_endpoints (
    id uuid NOT NULL,
    merchant_id uuid NOT NULL,
    url text NOT NULL,
    event_types text[] NOT NULL,
    sealed_secret bytea NOT NULL,
    sealed_previous_secret bytea,
    previous_secret_expires_at timestamp with time zone,
    active boolean NOT NULL,
    disabled_reason text,
    failing_since timestamp with time zone,
    last_failed_at timestamp with time zone,
    last_event_sequence integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    deleted_at timestamp with time zone
);
ALTER TABLE ONLY integration.inbound_events ATTACH PARTITION integration.inbound_events_2026_12 FOR VALUES FROM ('01a22ee6-b000-0000-0000-000000000000') TO ('01a2ce8b-d400-0000-0000-000000000000');
ALTER TABLE ONLY integration.inbound_events ATTACH PARTITION integration.inbound_events_2027_01 FOR VALUES FROM ('01a2ce8b-d400-0000-0000-000000000000') TO ('01a36e30-f800-0000-0000-000000000000');
ALTER TABLE ONLY integration.inbound_events ATTACH PARTITION integration.inbound_events_2027_02 FOR VALUES FROM ('01a36e30-f800-0000-0000-000000000000') TO ('01a3fe63-0800-0000-0000-000000000000');
ALTER TABLE ONLY integration.inbound_events ATTACH PARTITION integration.inbound_events_default DEFAULT;
ALTER TABLE ONLY public.audit_log ATTACH PARTITION public.audit_log_2026_12 FOR VALUES FROM ('01a22ee6-b000-0000-0000-000000000000') TO ('01a2ce8b-d400-0000-0000-000000000000');
ALTER TABLE ONLY public.audit_log ATTACH PARTITION public.audit_log_2027_01 FOR VALUES FROM ('01a2ce8b-d400-0000-0000-000000000000') TO ('01a36e30-f800-0000-0000-000000000000');
ALTER TABLE ONLY public.audit_log ATTACH PARTITION public.audit_log_2027_02 FOR VALUES FROM ('01a36e30-f800-0000-0000-000000000000') TO ('01a3fe63-0800-0000-0000-000000000000');
ALTER TABLE ONLY public.audit_log ATTACH PARTITION public.audit_log_default DEFAULT;
COPY integration.inbound_event_keys (connector_account_id, event_id_hash) FROM stdin;
01a2980d-17f9-74ce-9841-655180377acc	\\xea5fa1927680f2e87bba6948946debeb24390446658c13b6414ba900b61c862a
01a2980d-17f9-74ce-9841-655180377acc	\\x2bd91e3c76e14711749c9216af352269dd1ccd729bf329790cd0b98bd5232954
01a2980d-17f9-74ce-9841-655180377acc	\\xd7c12e8fedb1cb3d9b84aecdb5d10b36d984f837c4258f5276d186e0901de4ee
01a2980d-17f9-74ce-9841-655180377acc	\\xcc8c78dd3bb9a743f7f40bf0b84e92b6b681ed560bac09ef836c556deea99fec
01a2980d-17f9-74ce-9841-655180377acc	\\xa07bf8fe53b42c89ab59fd3dcea6b28cfbfdcab830a36020e39aa55af5231666
01a2980d-17f9-74ce-9841-655180377acc	\\x77ed4bd8e72607a7df1c7487dea37b654bcc1516fc6394fe830736f89f4f7791
01a2980d-17f9-74ce-9841-655180377acc	\\x8a8294f385f17a36e61377a7b26c6eeabc3b7549c1c2a1f18c11b1e4bfbaa5d7
01a2980d-17f9-74ce-9841-655180377acc	\\xebe2360245852b9b7f1e7b955476441a7016f786de5ea91e57888fad3e1dc003
\.
COPY integration.inbound_events_2026_12 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a2980d-21cc-7781-9b96-3927151a9dad	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_e1f1254ce9f45dd701dd0fc3	charge.succeeded	{"id": "ch_5d2dd5f158fec557ca6d09da", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "595239", "reference": "txn_01a2980d1ce674acb05e5e2e48cbe1f3", "amount_captured": 2000}	\N	01a2980d-1cdb-72f9-8bf3-6927b9f14f72	\N	completed	1	\N	\N	\N	2026-12-21 10:02:07.180954+00	2026-12-21 10:02:07.251771+00
01a2980d-1ac2-7319-866a-25337ff9789e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_bac528f4881ce9cebdfa456b	charge.succeeded	{"id": "ch_0cb72da235aa31815bd2ed55", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "323419", "reference": "txn_01a2980d18da71659cf49899ae308617", "amount_captured": 2000}	\N	01a2980d-18c8-707f-8cdf-c6ffa29462c8	\N	completed	1	\N	\N	\N	2026-12-21 10:02:05.378118+00	2026-12-21 10:02:05.461393+00
01a2980d-21e7-74e8-bfdd-b0f1ff35b633	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_75a750a4bb08c1402637861f	charge.succeeded	{"id": "ch_ba6435a282ffc2eeeb460d14", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "137693", "reference": "txn_01a2980d1efd77cea25f7703e54c8781", "amount_captured": 1}	\N	01a2980d-1ef4-74a6-8698-377a19441465	\N	completed	1	\N	\N	\N	2026-12-21 10:02:07.207718+00	2026-12-21 10:02:07.253607+00
01a2980d-1ada-77ef-ba9e-1081a95f85b6	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_2c4c127cc550dd8aa7d7b658	charge.succeeded	{"id": "ch_a59167ff58e666417d957c88", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "199170", "reference": "txn_01a2980d19867698bfc8601bd4ca831d", "amount_captured": 2000}	\N	01a2980d-197e-72a1-8c01-833e9427e2a2	\N	completed	1	\N	\N	\N	2026-12-21 10:02:05.402311+00	2026-12-21 10:02:05.511712+00
01a2980d-1af1-76b6-b3fd-0292b8dbe603	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_727a3c76bc950ae2106fd1a3	refund.succeeded	{"id": "re_d7e4977756cdf629400e862b", "amount": 100, "charge": "ch_a59167ff58e666417d957c88", "status": "succeeded", "currency": "USD", "reference": "txn_01a2980d19f373d3b9d6ee317a2c58ae"}	\N	01a2980d-197e-72a1-8c01-833e9427e2a2	\N	completed	1	\N	\N	\N	2026-12-21 10:02:05.42503+00	2026-12-21 10:02:05.549751+00
01a2980d-2205-7122-b17d-b99ecd467563	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_4100c80764dd305e049876f0	charge.succeeded	{"id": "ch_0ebac890fb19c383df506750", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "182511", "reference": "txn_01a2980d2134757a9d486be648909294", "amount_captured": 2000}	\N	01a2980d-212e-7304-947c-084303c45272	\N	completed	1	\N	\N	\N	2026-12-21 10:02:07.237032+00	2026-12-21 10:02:07.278002+00
01a2980d-1afe-73a3-a215-291a056d2aff	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_e3975e9e637acced53415c4a	charge.succeeded	{"id": "ch_3cd32ecd1dd299f104446fa3", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "708250", "reference": "txn_01a2980d1a6e7095b8e4d6a3cc9e00ad", "amount_captured": 2000}	\N	01a2980d-1a6a-71b1-b822-68015ff524be	\N	completed	1	\N	\N	\N	2026-12-21 10:02:05.438099+00	2026-12-21 10:02:05.565564+00
01a2980d-1b08-7543-916f-0b88110d182e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	evt_00c2c91f0600dfe0c41ff1f2	dispute.needs_response	{"id": "dp_7dee4272773cecca78b6b3ce", "amount": 2000, "charge": "ch_3cd32ecd1dd299f104446fa3", "status": "needs_response", "currency": "USD"}	\N	01a2980d-1a6a-71b1-b822-68015ff524be	\N	completed	1	\N	\N	\N	2026-12-21 10:02:05.448843+00	2026-12-21 10:02:05.592396+00
\.
COPY integration.inbound_events_2027_01 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_2027_02 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_default (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.outbox (id, merchant_id, event_id, target, endpoint_id, aggregate_id, lane, "position", waiting, status, tries, failures, max_failures, last_error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a2980d-1e05-777a-bc76-8fa568cead39	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1e04-7315-a1f0-43c6bddba5be	webhook	01a2980d-1df5-72ad-8fca-e7b8bb85e78f	hook_01a2980d1df572ad8fcae7b8bb85e78f	webhook/hook_01a2980d1df572ad8fcae7b8bb85e78f	1	f	completed	1	0	4	\N	\N	\N	2026-12-21 10:02:06.21314+00	2026-12-21 10:02:06.330324+00
01a2980d-1f35-7376-9824-44a2e8954d7b	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1f34-7724-83eb-199deed56f50	webhook	01a2980d-1df5-72ad-8fca-e7b8bb85e78f	pay_01a2980d1ef474a68698377a19441465	webhook/hook_01a2980d1df572ad8fcae7b8bb85e78f	2	f	completed	1	0	4	\N	\N	\N	2026-12-21 10:02:06.517282+00	2026-12-21 10:02:06.591817+00
01a2980d-2188-7320-8557-079cc8d7171a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-217f-777a-845c-be12a4410492	webhook	01a2980d-1df5-72ad-8fca-e7b8bb85e78f	pay_01a2980d212e7304947c084303c45272	webhook/hook_01a2980d1df572ad8fcae7b8bb85e78f	3	f	completed	1	0	4	\N	\N	\N	2026-12-21 10:02:07.112893+00	2026-12-21 10:02:07.210898+00
01a2980d-22ae-748b-a525-d210c5cb7e8f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-22ac-72b2-b853-d28425908bc0	webhook	01a2980d-1df5-72ad-8fca-e7b8bb85e78f	pay_01a2980d2278768c864cad04e60fb652	webhook/hook_01a2980d1df572ad8fcae7b8bb85e78f	4	f	completed	1	0	4	\N	\N	\N	2026-12-21 10:02:07.406977+00	2026-12-21 10:02:07.538625+00
\.
COPY integration.outbox_tries (merchant_id, entry_id, number, http_status, error, excerpt, duration_ms, started_at) FROM stdin;
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1e05-777a-bc76-8fa568cead39	1	200	\N		51	2026-12-21 10:02:06.260817+00
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1f35-7376-9824-44a2e8954d7b	1	200	\N		8	2026-12-21 10:02:06.572759+00
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-2188-7320-8557-079cc8d7171a	1	200	\N		21	2026-12-21 10:02:07.177761+00
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-22ae-748b-a525-d210c5cb7e8f	1	200	\N		12	2026-12-21 10:02:07.467806+00
\.
COPY public.alembic_version (version_num) FROM stdin;
0001
\.
COPY public.api_keys (id, merchant_id, name, scope, key_hash, last_four, created_at, revoked_at) FROM stdin;
01a2980d-0ae4-768f-9ba1-7dead53d16ea	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	dev	write	\\x91e2a44cf52991c981c7359e562e2f7cb23f0c86b1e1ef713392d1a66b590bf1	7532	2026-12-21 10:02:01.316177+00	\N
01a2980d-17e1-75db-9cd4-9e98160d55b0	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	write	\\x5b668e487669e84419e88fcc353cc80f66a64eabdcdc7f53e2be3687e03a97ab	56e3	2026-12-21 10:02:04.641858+00	\N
\.
COPY public.attempts (id, merchant_id, transaction_id, kind, number, status, result, error, provider_key, request_line, request_id, http_status, reply, send_by, created_at, finished_at) FROM stdin;
01a2980d-1926-7685-9fcb-6463bb976c38	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-18da-7165-9cf4-9899ae308617	send	1	succeeded	succeeded	\N	txn_01a2980d18da71659cf49899ae308617	POST /charges	req_5e424134f2bd4c20793b21b0	200	{"id": "ch_0cb72da235aa31815bd2ed55", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "323419", "reference": "txn_01a2980d18da71659cf49899ae308617", "amount_captured": 2000}	2026-12-21 10:02:14.966341+00	2026-12-21 10:02:04.96623+00	2026-12-21 10:02:04.984872+00
01a2980d-19a8-7018-8d8d-5e2ee07ced48	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1986-7698-bfc8-601bd4ca831d	send	1	succeeded	succeeded	\N	txn_01a2980d19867698bfc8601bd4ca831d	POST /charges	req_b41ff09e5b86b0164161a0ed	200	{"id": "ch_a59167ff58e666417d957c88", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "199170", "reference": "txn_01a2980d19867698bfc8601bd4ca831d", "amount_captured": 2000}	2026-12-21 10:02:15.096813+00	2026-12-21 10:02:05.096723+00	2026-12-21 10:02:05.104593+00
01a2980d-1a13-774d-b42a-e22dad8c7855	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-19f3-73d3-b9d6-ee317a2c58ae	send	1	succeeded	succeeded	\N	txn_01a2980d19f373d3b9d6ee317a2c58ae	POST /refunds	req_c677481a44d84bb184de53a3	200	{"id": "re_d7e4977756cdf629400e862b", "amount": 100, "charge": "ch_a59167ff58e666417d957c88", "status": "succeeded", "currency": "USD", "reference": "txn_01a2980d19f373d3b9d6ee317a2c58ae"}	2026-12-21 10:02:15.203957+00	2026-12-21 10:02:05.203868+00	2026-12-21 10:02:05.214684+00
01a2980d-1a88-77bf-b07e-b90ef09f1a18	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1a6e-7095-b8e4-d6a3cc9e00ad	send	1	succeeded	succeeded	\N	txn_01a2980d1a6e7095b8e4d6a3cc9e00ad	POST /charges	req_5b43aeb339b3de8ef91b761d	200	{"id": "ch_3cd32ecd1dd299f104446fa3", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "708250", "reference": "txn_01a2980d1a6e7095b8e4d6a3cc9e00ad", "amount_captured": 2000}	2026-12-21 10:02:15.320749+00	2026-12-21 10:02:05.320657+00	2026-12-21 10:02:05.330252+00
01a2980d-1d2c-7752-b0cf-576fa84d26df	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1ce6-74ac-b05e-5e2e48cbe1f3	send	1	succeeded	succeeded	\N	txn_01a2980d1ce674acb05e5e2e48cbe1f3	POST /charges	req_20db740b52d86c09cb228c9f	200	{"id": "ch_5d2dd5f158fec557ca6d09da", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "595239", "reference": "txn_01a2980d1ce674acb05e5e2e48cbe1f3", "amount_captured": 2000}	2026-12-21 10:02:15.996863+00	2026-12-21 10:02:05.996783+00	2026-12-21 10:02:06.008324+00
01a2980d-1f1f-7302-8240-95912d903392	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1efd-77ce-a25f-7703e54c8781	send	1	succeeded	succeeded	\N	txn_01a2980d1efd77cea25f7703e54c8781	POST /charges	req_034b7924940755fbb8cb17c8	200	{"id": "ch_ba6435a282ffc2eeeb460d14", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "137693", "reference": "txn_01a2980d1efd77cea25f7703e54c8781", "amount_captured": 1}	2026-12-21 10:02:16.495927+00	2026-12-21 10:02:06.49584+00	2026-12-21 10:02:06.50504+00
01a2980d-2165-77bf-b596-9abf82339705	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-2134-757a-9d48-6be648909294	send	1	succeeded	succeeded	\N	txn_01a2980d2134757a9d486be648909294	POST /charges	req_58775453e1816af5d8aa6d0a	200	{"id": "ch_0ebac890fb19c383df506750", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "182511", "reference": "txn_01a2980d2134757a9d486be648909294", "amount_captured": 2000}	2026-12-21 10:02:17.07753+00	2026-12-21 10:02:07.077446+00	2026-12-21 10:02:07.090365+00
01a2980d-229d-7693-8963-54b878411c31	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-227d-7203-869f-2f6cc276a0dd	send	1	succeeded	authorized	\N	txn_01a2980d227d7203869f2f6cc276a0dd	POST /charges	req_cb3090ca90628935ec638973	200	{"id": "ch_54ed53632ab92a9205864f0d", "save": false, "amount": 2000, "status": "authorized", "currency": "USD", "auth_code": "535105", "reference": "txn_01a2980d227d7203869f2f6cc276a0dd", "amount_captured": 0}	2026-12-21 10:02:17.389205+00	2026-12-21 10:02:07.389093+00	2026-12-21 10:02:07.399441+00
\.
COPY public.audit_log_2026_12 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
01a2980d-0ae4-768f-9ba1-7deb0ae5d520	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	merchant.created	mer_01a2980d0ae37162a6fc36d77b9a70a1	\N	{"name": "Dev shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": true}	\N	\N	\N	2026-12-21 10:02:01.316668+00
01a2980d-0ae4-768f-9ba1-7deca8c8e841	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	api_key.created	key_01a2980d0ae4768f9ba17dead53d16ea	\N	{"name": "dev", "scope": "write", "last_four": "7532"}	\N	\N	\N	2026-12-21 10:02:01.316803+00
01a2980d-0b16-7527-841c-cffa602ff347	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0af6729b97e17b470b9a4303	\N	{"name": "mock sandbox", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:27739/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.366067+00
01a2980d-0b16-7527-841c-cffb09ee726c	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0afe7528909cd6948dcad357	\N	{"name": "stripe sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:27739/stripe", "sync_catalog": true, "publishable_key": null}, "connector": "stripe", "secret_ref": "file:/data/secrets/stripe.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.36621+00
01a2980d-0b16-7527-841c-cffc3dff4c40	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0b037010b3127723579d0b2a	\N	{"name": "pagarme sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:27739/pagarme", "public_key": null}, "connector": "pagarme", "secret_ref": "file:/data/secrets/pagarme.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.366317+00
01a2980d-0b16-7527-841c-cffdd528e968	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0b0974049e4711916c19fa82	\N	{"name": "razorpay sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:27739/razorpay/v1"}, "connector": "razorpay", "secret_ref": "file:/data/secrets/razorpay.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.366416+00
01a2980d-0b16-7527-841c-cffe43cc9b27	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0b0d733bad82a19ba29adaf7	\N	{"name": "epx sandbox", "active": true, "config": {"dba_nbr": "3", "base_url": "http://127.0.0.1:27739/epx", "cust_nbr": "1111", "merch_nbr": "139415085028", "north_url": "http://127.0.0.1:27739/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:27739/epx/custompay", "north_auth_url": "http://127.0.0.1:27739/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:27739/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:27739/epx/keyexchange", "north_merchant_id": "139415085028", "not_found_is_proof_after": 6.0}, "connector": "epx", "secret_ref": "file:/data/secrets/epx.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.36652+00
01a2980d-0b1a-7061-a3f2-0efbe0bcb78a	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	operator:dev	connector_account.created	acct_01a2980d0b12724fab4d46244ea1634d	\N	{"name": "appmax sandbox", "active": true, "config": {"auth_url": "http://127.0.0.1:27739/appmax/auth", "base_url": "http://127.0.0.1:27739/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:27739/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}, "connector": "appmax", "secret_ref": "file:/data/secrets/appmax.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 10:02:01.370102+00
01a2980d-17e2-71c3-a14e-04077c92ac2e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	operator:admin	merchant.created	mer_01a2980d17e175db9cd49e97bd9f1f56	\N	{"name": "mock shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": false}	127.0.0.1	python-httpx/0.29.0	req_01a2980d17ac7304be96636880c03b0d	2026-12-21 10:02:04.64279+00
01a2980d-17e2-71c3-a14e-04080bbd709f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	operator:admin	api_key.created	key_01a2980d17e175db9cd49e98160d55b0	\N	{"scope": "write", "last_four": "56e3"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d17ac7304be96636880c03b0d	2026-12-21 10:02:04.642951+00
01a2980d-1803-73a6-863a-18f26df5e76c	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	operator:admin	connector_account.created	acct_01a2980d17f974ce9841655180377acc	\N	{"name": "mock", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:27739/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock-774cae51254c643c.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	127.0.0.1	python-httpx/0.29.0	req_01a2980d17f376bab6efbb8e0262289b	2026-12-21 10:02:04.675153+00
01a2980d-182b-7251-8f98-41b8d80f235f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	customer.created	cus_01a2980d1826737a91161e3148626dab	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a2980d180f7631b79d7dd8b4849af3	2026-12-21 10:02:04.715194+00
01a2980d-1844-757b-aab3-fe9accf36972	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment_method.created	mth_01a2980d184372b28e730580bad22144	\N	{"type": "card", "active": true, "status": "pending", "verified": false, "is_default": false, "customer_id": "cus_01a2980d1826737a91161e3148626dab", "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d183371f79e54b9c7c4b70632	2026-12-21 10:02:04.740077+00
01a2980d-188c-7601-8ce9-8b66512d372a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:mth_01a2980d184372b28e730580bad22144	payment_method.ready	mth_01a2980d184372b28e730580bad22144	{"status": "pending", "verified": false, "is_default": false}	{"status": "ready", "verified": true, "is_default": true}	\N	\N	\N	2026-12-21 10:02:04.812714+00
01a2980d-18b7-744c-8e20-ac4f827a4e36	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	checkout.created	chk_01a2980d18b27149bfb2c91422bbab66	\N	{"amount": 2000, "status": "open", "currency": "USD", "customer_id": "cus_01a2980d1826737a91161e3148626dab"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d18ad75329ee274e6be11e5fb	2026-12-21 10:02:04.855738+00
01a2980d-18db-7546-8b38-d48e3c97150b	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	checkout.updated	chk_01a2980d18b27149bfb2c91422bbab66	{"payment_id": null}	{"payment_id": "pay_01a2980d18c8707f8cdfc6ffa29462c8"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d18ad75329ee274e6be11e5fb	2026-12-21 10:02:04.89157+00
01a2980d-18db-7546-8b38-d48f244474f7	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d18c8707f8cdfc6ffa29462c8	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a2980d1826737a91161e3148626dab", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a2980d184372b28e730580bad22144", "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d18ad75329ee274e6be11e5fb	2026-12-21 10:02:04.891893+00
01a2980d-18dc-7284-8e7b-7e1d4353b70c	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d18da71659cf49899ae308617	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d18c8707f8cdfc6ffa29462c8"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d18ad75329ee274e6be11e5fb	2026-12-21 10:02:04.892158+00
01a2980d-1987-7374-ab66-827100701601	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d197e72a18c01833e9427e2a2	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a2980d1826737a91161e3148626dab", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a2980d184372b28e730580bad22144", "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d197a7799be89cde4aab9f178	2026-12-21 10:02:05.063656+00
01a2980d-1987-7374-ab66-82723b6d7d61	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d19867698bfc8601bd4ca831d	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d197e72a18c01833e9427e2a2"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d197a7799be89cde4aab9f178	2026-12-21 10:02:05.063811+00
01a2980d-19f5-741a-8b9d-cdb2619d6b4c	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d19f373d3b9d6ee317a2c58ae	\N	{"type": "refund", "amount": 100, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d197e72a18c01833e9427e2a2"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d19d9728db0ef71f40e366b18	2026-12-21 10:02:05.173446+00
01a2980d-1a6f-77b4-bbca-853f76cbe00b	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d1a6a71b1b82268015ff524be	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1a6774ec879b9f9a136b6ea1	2026-12-21 10:02:05.29571+00
01a2980d-1a6f-77b4-bbca-85408819ec27	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d1a6e7095b8e4d6a3cc9e00ad	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d1a6a71b1b82268015ff524be"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1a6774ec879b9f9a136b6ea1	2026-12-21 10:02:05.295879+00
01a2980d-1c06-7439-a2e4-5a104b58adda	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	customer.created	cus_01a2980d1c0476a385f8d3601908bf3f	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c01700692a79fd108f02ffd	2026-12-21 10:02:05.702747+00
01a2980d-1c21-7466-82eb-c02be58251e0	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	customer.erasure_requested	cus_01a2980d1c0476a385f8d3601908bf3f	\N	{"erasure_id": "ers_01a2980d1c1b7463adff73d6518d4a31"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c0a7174b75d3593cf179d93	2026-12-21 10:02:05.729157+00
01a2980d-1c21-7466-82eb-c02c360818ea	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	customer.updated	cus_01a2980d1c0476a385f8d3601908bf3f	{"deleted_at": null}	{"deleted_at": "2026-12-21T10:02:05.719268Z"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c0a7174b75d3593cf179d93	2026-12-21 10:02:05.729633+00
01a2980d-1c21-7466-82eb-c02d03467914	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	erasure.created	ers_01a2980d1c1b7463adff73d6518d4a31	\N	{"customer_id": "cus_01a2980d1c0476a385f8d3601908bf3f"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c0a7174b75d3593cf179d93	2026-12-21 10:02:05.729713+00
01a2980d-1c79-7270-abb2-48d0812d5046	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	product.created	prod_01a2980d1c727713b2a9ef74617d4236	\N	{"name": "Pro", "slug": "pro", "active": true}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c6f7436a11095ecd150de32	2026-12-21 10:02:05.817165+00
01a2980d-1c8b-772e-8030-c2d3f52d7541	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	price.created	price_01a2980d1c877707a6e1b17278219845	\N	{"active": true, "amount": 2000, "currency": "USD", "product_id": "prod_01a2980d1c727713b2a9ef74617d4236", "interval_unit": "month", "interval_count": 1}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c8072de99e5ce941724e37f	2026-12-21 10:02:05.835116+00
01a2980d-1cab-72db-8516-1e0b43045ac4	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	subscription.created	sub_01a2980d1ca07146996120c05f25d68e	\N	{"amount": 2000, "status": "active", "balance": 0, "currency": "USD", "price_id": "price_01a2980d1c877707a6e1b17278219845", "period_end": "2026-12-21T10:02:05.858961Z", "customer_id": "cus_01a2980d1826737a91161e3148626dab", "interval_unit": "month", "interval_count": 1, "payment_method_id": "mth_01a2980d184372b28e730580bad22144", "cancel_at_period_end": false}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1c94731e95d5c872a353dcbe	2026-12-21 10:02:05.867378+00
01a2980d-1df9-7525-91bd-93830e6a1ead	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	webhook_endpoint.created	hook_01a2980d1df572ad8fcae7b8bb85e78f	\N	{"url": "http://127.0.0.1:36701/", "active": true, "event_types": ["*"]}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1df175acb26e675242af1f2a	2026-12-21 10:02:06.201285+00
01a2980d-1ee0-71f1-af9a-9d24609b97db	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	operator:admin	installation.created	inst_01a2980d1edf763dac5cc5556e8d87fb	\N	{"status": "pending", "expires_at": "2026-12-21T11:02:06.432081Z", "external_key": "187c9413add16c8e8ba985ece2c3fc54"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1e987069aa283f944b02db78	2026-12-21 10:02:06.43263+00
01a2980d-1efe-7142-bde4-a4cc6581ceb2	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d1ef474a68698377a19441465	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1eee72d9bf2c7544590dcdfa	2026-12-21 10:02:06.462239+00
01a2980d-1efe-7142-bde4-a4cd0e3c834e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d1efd77cea25f7703e54c8781	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d1ef474a68698377a19441465"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1eee72d9bf2c7544590dcdfa	2026-12-21 10:02:06.462377+00
01a2980d-1fac-7039-abf0-5abbf322652f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	operator:admin	reconciliation_run.created	rec_01a2980d1fac7039abf05aba9b9805af	\N	{"alert": false, "status": "running", "payments_since": "2026-12-21T10:02:04.665974Z", "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d1fa073d3a9df371849df74ad	2026-12-21 10:02:06.636897+00
01a2980d-2135-75ec-9e58-59005a76b781	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d212e7304947c084303c45272	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d212a731fb2f225e1f0b3dfdf	2026-12-21 10:02:07.029129+00
01a2980d-1945-7301-a63f-732f32b30f84	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d18c8707f8cdfc6ffa29462c8	checkout.paid	chk_01a2980d18b27149bfb2c91422bbab66	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 10:02:04.997488+00
01a2980d-1945-7301-a63f-7330285dc5bc	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d18c8707f8cdfc6ffa29462c8	payment.succeeded	pay_01a2980d18c8707f8cdfc6ffa29462c8	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 10:02:04.997654+00
01a2980d-1945-7301-a63f-7331d3fa06ae	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d18c8707f8cdfc6ffa29462c8	transaction.completed	txn_01a2980d18da71659cf49899ae308617	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:04.997777+00
01a2980d-19b7-7546-9762-36a6e96d922a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d197e72a18c01833e9427e2a2	payment.succeeded	pay_01a2980d197e72a18c01833e9427e2a2	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 10:02:05.111494+00
01a2980d-19b7-7546-9762-36a79d9c6974	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d197e72a18c01833e9427e2a2	transaction.completed	txn_01a2980d19867698bfc8601bd4ca831d	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:05.111637+00
01a2980d-1a26-70b9-a446-0146cc707e37	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:ref_01a2980d19f373d3b9d6ee317a2c58ae	payment.updated	pay_01a2980d197e72a18c01833e9427e2a2	{"amount_refunded": 0}	{"amount_refunded": 100}	\N	\N	\N	2026-12-21 10:02:05.222743+00
01a2980d-1a26-70b9-a446-014784652325	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:ref_01a2980d19f373d3b9d6ee317a2c58ae	transaction.completed	txn_01a2980d19f373d3b9d6ee317a2c58ae	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:05.222966+00
01a2980d-1a99-72f3-9d55-fbf08b5a7733	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1a6a71b1b82268015ff524be	payment.succeeded	pay_01a2980d1a6a71b1b82268015ff524be	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 10:02:05.337867+00
01a2980d-1a9a-71fa-9621-86aa6cc2766f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1a6a71b1b82268015ff524be	transaction.completed	txn_01a2980d1a6e7095b8e4d6a3cc9e00ad	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:05.338173+00
01a2980d-1b98-7266-a80c-54cfd6921dd3	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:in_01a2980d1b087543916f0b88110d182e	dispute.created	dsp_01a2980d1b90777b9852ce1bf1830ebe	\N	{"amount": 2000, "status": "new", "currency": "USD", "payment_id": "pay_01a2980d1a6a71b1b82268015ff524be", "respond_by": "2026-12-28T10:02:05Z", "case_number": "dp_7dee4272773cecca78b6b3ce"}	\N	\N	\N	2026-12-21 10:02:05.592849+00
01a2980d-1c53-7295-aed2-f342ac3bad3a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:ers_01a2980d1c1b7463adff73d6518d4a31	customer.updated	cus_01a2980d1c0476a385f8d3601908bf3f	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": null}	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": "2026-12-21T10:02:05.778342Z"}	\N	\N	\N	2026-12-21 10:02:05.779801+00
01a2980d-1c5d-73e7-b06d-848cdf525fea	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:ers_01a2980d1c1b7463adff73d6518d4a31	erasure.updated	ers_01a2980d1c1b7463adff73d6518d4a31	{"completed_at": null}	{"completed_at": "2026-12-21T10:02:05.788687Z"}	\N	\N	\N	2026-12-21 10:02:05.789971+00
01a2980d-1ce7-7719-9b44-f379d57b4b8d	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:sub_01a2980d1ca07146996120c05f25d68e	subscription.updated	sub_01a2980d1ca07146996120c05f25d68e	{"period_end": "2026-12-21T10:02:05.858961Z"}	{"period_end": "2027-01-21T10:02:05.858961Z"}	\N	\N	\N	2026-12-21 10:02:05.927439+00
01a2980d-1ce7-7719-9b44-f37ab8ff40c7	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:sub_01a2980d1ca07146996120c05f25d68e	invoice.created	inv_01a2980d1cd276589c95cca35e56edd8	\N	{"amount": 2000, "status": "open", "currency": "USD", "payment_id": "pay_01a2980d1cdb72f98bf36927b9f14f72", "period_start": "2026-12-21T10:02:05.858961Z", "subscription_id": "sub_01a2980d1ca07146996120c05f25d68e"}	\N	\N	\N	2026-12-21 10:02:05.927598+00
01a2980d-1ce7-7719-9b44-f37b79695d2e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:sub_01a2980d1ca07146996120c05f25d68e	payment.created	pay_01a2980d1cdb72f98bf36927b9f14f72	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a2980d1826737a91161e3148626dab", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a2980d184372b28e730580bad22144", "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	\N	\N	\N	2026-12-21 10:02:05.92777+00
01a2980d-1ce7-7719-9b44-f37cb1d88752	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:sub_01a2980d1ca07146996120c05f25d68e	transaction.created	txn_01a2980d1ce674acb05e5e2e48cbe1f3	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d1cdb72f98bf36927b9f14f72"}	\N	\N	\N	2026-12-21 10:02:05.927911+00
01a2980d-1d42-7534-8edd-26f606a3f39f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1cdb72f98bf36927b9f14f72	payment.succeeded	pay_01a2980d1cdb72f98bf36927b9f14f72	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 10:02:06.018342+00
01a2980d-1d42-7534-8edd-26f78810821e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1cdb72f98bf36927b9f14f72	transaction.completed	txn_01a2980d1ce674acb05e5e2e48cbe1f3	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:06.018517+00
01a2980d-1d55-74ea-98f1-379ee45633b3	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1cdb72f98bf36927b9f14f72	invoice.paid	inv_01a2980d1cd276589c95cca35e56edd8	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 10:02:06.037485+00
01a2980d-1d55-74ea-98f1-379fcc9cd66f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1cdb72f98bf36927b9f14f72	entitlement.created	ent_01a2980d1d5276b5a3b881e7a13e9a86	\N	{"status": "active", "product_id": "prod_01a2980d1c727713b2a9ef74617d4236", "customer_id": "cus_01a2980d1826737a91161e3148626dab", "subscription_id": "sub_01a2980d1ca07146996120c05f25d68e"}	\N	\N	\N	2026-12-21 10:02:06.037601+00
01a2980d-1f35-7376-9824-44a39bf2023a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1ef474a68698377a19441465	payment.manual_review	pay_01a2980d1ef474a68698377a19441465	{"status": "processing", "amount_captured": 0}	{"status": "manual_review", "amount_captured": 1}	\N	\N	\N	2026-12-21 10:02:06.517733+00
01a2980d-1f35-7376-9824-44a4b59a9fb9	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1ef474a68698377a19441465	transaction.completed	txn_01a2980d1efd77cea25f7703e54c8781	{"amount": 2000, "status": "pending", "settled_by": null}	{"amount": 1, "status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:06.517863+00
01a2980d-1f35-7376-9824-44a55971f026	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d1ef474a68698377a19441465	review_case.created	case_01a2980d1f3374bf8ae531f334e14e8e	\N	{"kind": "amount_mismatch", "status": "open", "payment_id": "pay_01a2980d1ef474a68698377a19441465", "transaction_id": "txn_01a2980d1efd77cea25f7703e54c8781"}	\N	\N	\N	2026-12-21 10:02:06.517965+00
01a2980d-20b0-705f-8e77-05a5f4235598	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:rec_01a2980d1fac7039abf05aba9b9805af	reconciliation_run.completed	rec_01a2980d1fac7039abf05aba9b9805af	{"status": "running"}	{"status": "completed"}	\N	\N	\N	2026-12-21 10:02:06.896406+00
01a2980d-218c-754f-ab65-b2015a67bb21	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d212e7304947c084303c45272	payment.succeeded	pay_01a2980d212e7304947c084303c45272	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 10:02:07.116888+00
01a2980d-2135-75ec-9e58-59013b7e7fed	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d2134757a9d486be648909294	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d212e7304947c084303c45272"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d212a731fb2f225e1f0b3dfdf	2026-12-21 10:02:07.029271+00
01a2980d-227e-7126-abc7-00c6db78d850	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	payment.created	pay_01a2980d2278768c864cad04e60fb652	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a2980d17f974ce9841655180377acc"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d227472b2aef2d2b8e22a5de9	2026-12-21 10:02:07.358386+00
01a2980d-227e-7126-abc7-00c707c7e2ce	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	api_key:key_01a2980d17e175db9cd49e98160d55b0	transaction.created	txn_01a2980d227d7203869f2f6cc276a0dd	\N	{"type": "authorize", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2980d2278768c864cad04e60fb652"}	127.0.0.1	python-httpx/0.29.0	req_01a2980d227472b2aef2d2b8e22a5de9	2026-12-21 10:02:07.358518+00
01a2980d-218d-74f0-ac93-6bcd2b723b2a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d212e7304947c084303c45272	transaction.completed	txn_01a2980d2134757a9d486be648909294	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:07.11704+00
01a2980d-22af-7354-ba2a-7e55bc5bce7a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d2278768c864cad04e60fb652	payment.authorized	pay_01a2980d2278768c864cad04e60fb652	{"status": "processing", "amount_authorized": 0}	{"status": "authorized", "amount_authorized": 2000}	\N	\N	\N	2026-12-21 10:02:07.407661+00
01a2980d-22af-7354-ba2a-7e568a57f0c9	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	workflow:pay_01a2980d2278768c864cad04e60fb652	transaction.completed	txn_01a2980d227d7203869f2f6cc276a0dd	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 10:02:07.407804+00
\.
COPY public.audit_log_2027_01 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
\.
COPY public.audit_log_2027_02 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
\.
COPY public.audit_log_default (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
\.
COPY public.birthmark (mark) FROM stdin;
731/17009
\.
COPY public.card_tries (merchant_id, key_hash, times, strikes, blocked_until, forget_at) FROM stdin;
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\\x9713e194da6974dda18e6b7a457af447a2a48034ffeb2dc60b565c4974f9d89e	{"2026-12-21 10:02:04.871476+00"}	0	\N	2026-12-22 10:02:04.871488+00
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\\x9c7ce1076a4cd4c84108f95b4ddd9e31a459326825fb2053bfa69c90e2c1d27a	{"2026-12-21 10:02:04.87153+00"}	0	\N	2026-12-22 10:02:04.871538+00
\.
COPY public.checkouts (id, merchant_id, status, amount, currency, sold, price_id, upsell_price_id, upsell_of, customer_id, shows_saved_methods, connector_account_id, locale, token_hash, sealed_token, sealed_return_url, tries, payment_id, payment_method_id, subscription_id, metadata, last_event_sequence, created_at, expires_at, ended_at) FROM stdin;
01a2980d-18b2-7149-bfb2-c91422bbab66	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	paid	2000	USD	{"lines": [{"name": "", "amount": 2000}]}	\N	\N	\N	01a2980d-1826-737a-9116-1e3148626dab	t	\N	en_US	\\xbd1114ad7f2850498a61768f210d3844aa2e95d8df6abcd7ca1a12fd03ac74a8	\\x67414141414142724b506b6335546653494d7039714164426c32656d37676d636f582d4e4372696a7065726f7472772d66356c6e5f664f624955526747716839715138592d4b4d4e5f464553507951524b5444565f4442696e627261327558674647665f6a3733397a50574155636c616758547869667862415f374f6a324d466c7934525f31384f30566c4a	\N	1	01a2980d-18c8-707f-8cdf-c6ffa29462c8	\N	\N	{}	1	2026-12-21 10:02:04.850955+00	2026-12-22 10:02:04.850845+00	2026-12-21 10:02:04.997264+00
\.
COPY public.connector_accounts (id, merchant_id, connector, environment, name, config, secret_ref, active, webhook_allowed_ips, webhook_rate_limit, events_paused, reconciled_until, failures_in_a_row, breaker_open_until, created_at) FROM stdin;
01a2980d-0af6-729b-97e1-7b470b9a4303	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	mock	test	mock sandbox	{"lists": true, "base_url": "http://127.0.0.1:27739/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a2980d0af6729b97e17b470b9a4303	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.334549+00
01a2980d-0afe-7528-909c-d6948dcad357	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	stripe	test	stripe sandbox	{"base_url": "http://127.0.0.1:27739/stripe", "sync_catalog": true, "publishable_key": null}	env:SECRET_01a2980d0afe7528909cd6948dcad357	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.342398+00
01a2980d-0b03-7010-b312-7723579d0b2a	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	pagarme	test	pagarme sandbox	{"base_url": "http://127.0.0.1:27739/pagarme", "public_key": null}	env:SECRET_01a2980d0b037010b3127723579d0b2a	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.34749+00
01a2980d-0b09-7404-9e47-11916c19fa82	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	razorpay	test	razorpay sandbox	{"base_url": "http://127.0.0.1:27739/razorpay/v1"}	env:SECRET_01a2980d0b0974049e4711916c19fa82	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.353765+00
01a2980d-0b0d-733b-ad82-a19ba29adaf7	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	epx	test	epx sandbox	{"dba_nbr": "3", "base_url": "http://127.0.0.1:27739/epx", "cust_nbr": "1111", "merch_nbr": "139415085028", "north_url": "http://127.0.0.1:27739/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:27739/epx/custompay", "north_auth_url": "http://127.0.0.1:27739/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:27739/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:27739/epx/keyexchange", "north_merchant_id": "139415085028", "not_found_is_proof_after": 6.0}	env:SECRET_01a2980d0b0d733bad82a19ba29adaf7	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.357994+00
01a2980d-0b12-724f-ab4d-46244ea1634d	01a2980d-0ae3-7162-a6fc-36d77b9a70a1	appmax	test	appmax sandbox	{"auth_url": "http://127.0.0.1:27739/appmax/auth", "base_url": "http://127.0.0.1:27739/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:27739/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	env:SECRET_01a2980d0b12724fab4d46244ea1634d	t	{}	200	f	\N	0	\N	2026-12-21 10:02:01.362716+00
01a2980d-17f9-74ce-9841-655180377acc	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	mock	test	mock	{"lists": true, "base_url": "http://127.0.0.1:27739/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a2980d17f974ce9841655180377acc	t	{}	200	f	2026-12-21 10:02:06.6363+00	0	\N	2026-12-21 10:02:04.665974+00
\.
COPY public.console_sessions (token_hash, operator, expires_at) FROM stdin;
\.
COPY public.customer_providers (merchant_id, customer_id, connector_account_id, provider_customer_id, created_at) FROM stdin;
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-17f9-74ce-9841-655180377acc	\N	2026-12-21 10:02:04.782231+00
\.
COPY public.customers (id, merchant_id, email, email_key, name, phone, document, address, is_guest, metadata, created_at, linked_to, deleted_at, erased_at, test_clock_id) FROM stdin;
01a2980d-1826-737a-9116-1e3148626dab	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	8761ef749922@example.com	8761ef749922@example.com	Test Buyer	+5511991234567	12345678909	{"city": "São Paulo", "line1": "Rua das Flores", "line2": null, "state": "SP", "number": "120", "country": "BR", "district": "Centro", "postal_code": "01001000"}	f	{}	2026-12-21 10:02:04.710523+00	\N	\N	\N	\N
01a2980d-1c04-76a3-85f8-d3601908bf3f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56			\N	\N	\N	\N	f	{}	2026-12-21 10:02:05.700393+00	\N	2026-12-21 10:02:05.719268+00	2026-12-21 10:02:05.778342+00	\N
\.
COPY public.disputes (id, merchant_id, payment_id, transaction_id, reversal_id, connector_account_id, case_number, status, reported_status, recorded_outcome, provider_status, phase, amount, currency, reason_code, reason_text, allows_refund, original, response_notes, internal_notes, response_type, response_status, response_error, request_id, failures, last_event_sequence, due_at, revived_at, next_read_at, read_at, cued_at, reminded_at, created_at, opened_at, respond_by, response_tried_at, responded_at, closed_at) FROM stdin;
01a2980d-1b90-777b-9852-ce1bf1830ebe	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1a6a-71b1-b822-68015ff524be	01a2980d-1a6e-7095-b8e4-d6a3cc9e00ad	\N	01a2980d-17f9-74ce-9841-655180377acc	dp_7dee4272773cecca78b6b3ce	new	new	\N	needs_response	\N	2000	USD	fraudulent	fraudulent	f	{"id": "dp_7dee4272773cecca78b6b3ce", "amount": 2000, "charge": "ch_3cd32ecd1dd299f104446fa3", "reason": "fraudulent", "status": "needs_response", "created": 1797847325, "currency": "USD", "respond_by": 1798452125}	\N	\N	\N	\N	\N	\N	0	1	2026-12-21 22:02:05.651091+00	\N	2026-12-21 22:02:05.651091+00	2026-12-21 10:02:05.641062+00	\N	\N	2026-12-21 10:02:05.584577+00	2026-12-21 10:02:05+00	2026-12-28 10:02:05+00	\N	\N	\N
\.
COPY public.entitlements (id, merchant_id, customer_id, product_id, price_id, quantity, subscription_id, payment_id, test_clock_id, status, revoke_reason, last_event_sequence, created_at, term_starts_at, ends_at, revoked_at) FROM stdin;
01a2980d-1d52-76b5-a3b8-81e7a13e9a86	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1c72-7713-b2a9-ef74617d4236	01a2980d-1c87-7707-a6e1-b17278219845	1	01a2980d-1ca0-7146-9961-20c05f25d68e	\N	\N	active	\N	1	2026-12-21 10:02:06.034055+00	\N	\N	\N
\.
COPY public.erasures (id, merchant_id, customer_id, customer_ids, namesakes, waiting_for, cursor, passes, last_event_sequence, due_at, revived_at, created_at, completed_at) FROM stdin;
01a2980d-1c1b-7463-adff-73d6518d4a31	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1c04-76a3-85f8-d3601908bf3f	{cus_01a2980d1c0476a385f8d3601908bf3f}	{}	{}	\N	0	1	\N	\N	2026-12-21 10:02:05.723546+00	2026-12-21 10:02:05.788687+00
\.
COPY public.events (id, merchant_id, payment_id, object_id, sequence, "position", type, sealed_body, created_at) FROM stdin;
01a2980d-1888-73f8-87bd-83c0717b2b5a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	mth_01a2980d184372b28e730580bad22144	1	\N	payment_method.saved	\\x67414141414142724b506b63347450664f6155556841375646595a786d7252447059394f6252527130436c58686248494a4f496747495869584b586e736e5a69387565544471414c7348414b46696a31517a58664436613141746536663468526a6a455634766c4854457547316453584a415a713571696d4f64414f626a4637415432563845486369425a414a42716c755479703878377854337067573875636a325072475f6e2d4d3038796a344963537264796e6f723571373042784f6a4b4b5a5a4370484e537146335f34634e72714a433862497070524f664d59326b31796972776e44375f3435524965654b6474326c52494a4c675851496c6a6253754c4b67382d4451765845624675575144504c765169693968444d4b466f4a5a5a2d41347134305862483158715f6951724a4f764742784e4856567a393444527054486541314e557a384e553643753074626b567a372d4a615a6261426c6d4849733970784a773148507872366c6c6f383072307442366b665637647a5f6b3576765148664f7651646a725075355f77625a706c567066336c6e464b4d75775037674163696f4c5f5052526d3852486353684b59327479656b436c517259344a34703047746363383830554c3866483777337a317735585045744a6d6662676249466f506e5a53694a32716f2d557862724c424f61674b354d4c7837596732574f71472d37745a75597a39425a75396e52594e675a5571354f4d47645a447061363168555a4766554e6e5238762d2d4175505a776d4b5f66377a4436434b655f4a46536278545a794250505052626f4c757830634244314c4658736a5a313862494d694b6152764d77337763435a5f424965474b6b3247563447416e784e54434f386168436c4949627874614742624b4b48704d4a4e5038495f69306a5a63513345414b674a6d4e4a7a3171396c36686b6d364a384773454f792d7775703854634e5867635f54436b61594d722d71426144644f6d5255347a724b5f356c535f75554f4531395167745744336b4e734e6b6542634d366d4e4b31336f724f675853653943544a7754787a45595a34786a5f655146506d764e6d44467445426b4339304c58787452366f65445556385f357243663071334a32577146735f4b5a57656d5573496741644e5a35346c32334b6235694c65556552794c4a58394e734d4864673d3d	2026-12-21 10:02:04.808528+00
01a2980d-1942-76e2-bf11-910a91054db0	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-18c8-707f-8cdf-c6ffa29462c8	pay_01a2980d18c8707f8cdfc6ffa29462c8	1	\N	payment.succeeded	\\x67414141414142724b506b636475484468696e5766774738754c32553376534a4e6737583466315055765775396170382d5666694c6d626f5a5877347458766b47572d2d66675752464468596b63356f6c6d677969546375413739534f343739787162525135596b634d62486d65796a6f4b52724d4e39682d6b744c4872774330575035394c4946673963444c45712d4d716f46377159567770534a65326a6738563179465044494d714e61326877697958615369354e6d42674f616230507945703947454a4b5f6a4c68706750797a456f317352364c66674475495952516438534132535438487350387a4e5149476971684859794e574c4b6f6c4863695a386163526a4f6a583638474662304d6f67794b655974376e2d43366d485439743567476d6a553450517a577772666557544d74363662696252577877646353427a54507743366257617435757174616e454d5548336d35735f7053725f39447972573341307438567256654b69386a47776b71367a6639713035336e70617333727a796256786a796445454a3878796a4f314b507371654b71313554354a6c53494a6b7370765f686d354751496b6f4b6373464a33575439554549495f70315867494a664478585a695948475138505653746d4e306a4b55544132774134615f7366656e4e58515f786852735f35376d4c6f7a56653058663533576534765a676c345a6746677570594656675032413532704d685a52796f3834726b334d71375a42727a4d4258414b484946334266614c57575a366b79724e6652714b6c58333258394f6150394b4c507354715f6e736d68516e525345455f64746b7176634b5161657732497667796550637938633244635854574c4164673543477a55383347484b50596b47726a364a494d354d526b656a4b5136307954496e6b567576457a693965726e39336c6c6b574f365a4731746653686650526730645f7064506e3374624e5a2d37396b45565a32796f6c4b7662726c5245456b6a3458477251746f47666d6c6c7634424e5f486971574646715a376335706c5649393851714b4c644a42546c4d6d4b6c67557532472d3368386762767067657a415a4630673059694d557270726662774b4b3347735872746150717362427732357278424673554c34424163795579534369582d4a6f414e4746723071516e674f46596646366264426d4d306d6e5a355166457334483739466c3955667673564d5475584459567031657a62736134484e786235345f7143716d677a445f5330395655735a4a525275314252314a4f77426242667a7a6668623932476a5a343652304f3938677548517479636a2d5f774639304f56367974764f553445345a5367614f6e727030372d7365542d6d35456a61696e30687365566e72504c5362377935792d4d4a73432d6578347167525a355f664b546334766d4c73703545636f6a416f6f45416c476e7254623869415974664661446674744d4444565a6f46686d727a706c505644494c6f67366d742d4b337059337a53434a58342d416130746237766e795a6b7459324867316b4a767649337852744e326f70565968527a3254435234672d6a774e6f4348794a4f4a345a497a444c6d576b796d4d5154654c616f52306f4c7255746643514e6a6e754b56543866367939734170763670615a314a796d67482d6f3147314c76686c6d635331657275464444316c767961635446736d6e524375466764485565776c6e42496c3269446c796d6a627544582d3679676f485046654b525a58535f31466e646e6d6c7158313073457237586d6b4d31476c4153322d31635344636a5163353830324a31387334645a33793232764c5473306668584e5148766c4a6d36704c5058597a3438347a696a59546156377854366d6a394956554d72757a79473573774c386852667547696f336f4563417a515556716370355f4775546a444d55767a4c515a41393266356b44325639523131557054485a706535674e707254686f5a682d467672666a555a563675553930363650427343445f386b5f504c4f3876335679455839697939456d38636a79765679676e5751546e396a6e4d65534c6b6936707562327a764f6554364f386b4f65336c7a426a5f582d53744876316b37587463563472784b5738537939736b6f4b355a68474b4f53725946777066564e68434b42747a4b55365439715a4161376c31586d62646759554d614a5a4568785a6f70	2026-12-21 10:02:04.994147+00
01a2980d-1950-76d2-9162-ce2b80a11623	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	chk_01a2980d18b27149bfb2c91422bbab66	1	\N	checkout.paid	\\x67414141414142724b506b6431457831516873636d36504c786e714f634d67724d502d76613341554e44445037483235707276336d564633467a3741573170444f4352484f3573372d4143396e5869334863302d777834496b6e41365f35514a345658706777336c3032574743466c344f785943524174413255695a372d6b34506377623261626a6952496a574979377876327054396556667230356b5a503077784c795979584c6676534c67694d51456c334f4841505f42637873596670725f456751697262674a572d5255544b78336a763863784871664d73346f722d7534494770636177446d4f795a73375f786e7272445552735743424e38726250334d306a6b374a71466d72316a69775068587a456b5a366f417067724235414d79586c64376d413453515f4a7276474c6678337449376a6c3845663254644f72763147446270714f4958566b5839754b4468754d48746a6437756677694274414a4f7578586a6c56446f6f747943326258544b386764355a445066614a5736556e4e3170757377324459615855534e32563070306b71566b30584f44386e4c77354732694e59414843502d4871483266494d3737556e4d4e374e765657354d6a6848304e4a77314139515a2d344c76386658697a4a784c4c523676345179774d46364a346f585a6c66786a4363465a76436532546e37783369514e3045636a614f71717245383065524a784875376f425264665a7339616c585438467035354573547539317959715f324c546f516e6a42447963666e725743444a756e333068523366487a686c7556566169456b4d4a4431616f6c5f65326e75434668705279454c463134546a59784c3347393839303236346a6f4f51743742546b416d6e335630686452666b7077625353514c395a6844396c496a315344432d6a636f7a566a596e517144394651476c543136746878544a6a7956657368794f587450413039374173744361514f38496a3446793950614f57535f6a484b4c6d31697a6f36687036344f68455f324e4456423733706c4b593179694c5f6a426c4f324a524a7a51374c596271645772636b6f5857764b393072426f7362665f423543357273554d38593450377854596c46545a5f306b334a6b363565707163654b4470434b6d4a5a4a5648444b3270546d526a395648526a6642734d57704553565869636857764e6e524c75306d767a6f61344b4f3269342d3235733179456735316466574d342d6b6e77594a46443147475a6b664f454b684564656f442d74745a676336375146515168695a4a55494d31767174765a46783150427a354b33427a454b396f556b6d4656384a425a63426f4e74644953796e766a3953467879454e434d363134696d616a307a3833645752376c373376645730396e5565552d6e2d627047433439464e556e614437736e6e71544f4a5f517242684c5234756a5041515f4f723469324d4f38726936536f3331556867385968746968657a4c4b685246457370426a6355385670735f744a5879324e556d58344e374a30746953565377387a74584c4963305977746b507a455844512d6c6c54704b6d575869415659785f577155384963374f5f58714252376c52726d74694b366c5151506338626a514575506f564145727965386873777376326d42646c376f694a69727659674679656556314656414d7a636659417a52662d46576c576f6b6e457139664d746e544a53694442667176354c304157346b365249753531704d656f367a54444355566b706a456b6f414649705f307661504436715f754e68785937653077756372424e72616c636a6473716d7471343063614648694b743749755351305662563170436d7247564f5f7733705a65705571624666352d63695779767144324f5855797a5f326c6b436446315245755a4c634b375f75477358785031724752334a4647455a4b664250344d5835456b52696f685653305070516259474e506154335a6334644373395a46315a70414d30793651306c72357371376973616f6b49786a48694a63486757704f4d536e5141333671546e5f57646f4c39763574536965776f6c525046654977686e43395842454b622d79324c7264505270416c643076304a6d5672716d534254643979394531676277437a6234784f71784c683367666c524c7969554d32694d35565f373966326e657667316864376978525152556c7474326b48796c4b316b4f41746e5a664e4e766f564952597a495865323559397443415a53334135684a45486673424b4b474d6a2d75392d535863487a4d56517936456d37645169345859414b543734583966727271627658634f53377875324432317258757a4b653432634534476f6537566976396f7a4d50736f3462686a655a704b347570315236343572652d6c3232317548574261555f315a45355a6b4242555466644265377767544736426d54554a50584c6274304a675841434e66354c51774844514a38556a756a49436f3062424d593772645546343931546e384a524c384669636231614b6e4a30664b444b756f3332456746525365775a552d663837466d366f33796f754d666d6b714c464677697366413974502d767947314e70793149616870767676764d6574436150566769627866574172324e4a65494d4e74444c4e46527a79726d6d4442315258624e656e477169596f7349774f304e65493651326e3444596f4246334b6c4a756a5234354c586663573572483642684d47654f7549474b58384a4f4f5f51434e624546676d634362517a7154332d414f63614648675473415872596157694d666d783277766c37527a476e76374b45434e6e6b55376344753930777571446967614e345368306936356b54523658455f4e58716c42347444467a3551694945493630442d6c37634b5761304e5f6265776e744259303767396472445f3571745939492d32654f5241774a52375a5950444a50426950546f472d5135776837665669795559376d6a5549665274445049376d305245626c4e6d5a64726a4d37526a504b445f59586b47316b4d443870512d6f743253385466636f433251686c426e483330784d754866582d6d2d7747667a5f33326962775373583856554167764872316f6f314664636b6d43714865627677344661484a6d4a58794c72705163667862766b62306b634665654d554d575847416f7a326c67455353445062624b7169653654536d4449786743396c685435302d6f2d4568694761576e61646f4934354647736c6d5f723870695639445f316b4a786e4c364e4d504c4b2d594b775734334d316d484d42565052467a723766637237756d5f7237532d5646674e544242586b703763483452724d777754486e333549336e4f4f65732d566e724b6d784451345741537078545a666e694b52725130736346446e5651714a4d653063677731334c333971594e322d703466704e78646f366841464343534c6c436c6551634e5f514f416f3334765f7a6c4d5837313831425267306d39513761754a5569676f536277486c5a625545776c4e51486d632d7870414d7052387264626a2d724d4863632d64736776673979424941736b72592d513d3d	2026-12-21 10:02:05.00839+00
01a2980d-19b5-72d7-9a13-fb9010436c9a	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-197e-72a1-8c01-833e9427e2a2	pay_01a2980d197e72a18c01833e9427e2a2	1	\N	payment.succeeded	\\x67414141414142724b506b646e4768554a66792d31706842356d554774394b2d36336342454e5a64316154353539424c4d5077536d5476486a56306b754b595a353952347a764a7930737a584a7955454854555163587152627a537a48353048626368384f5056535a7668677275573766516933737434656469552d733152586c4b383266386756753847646c74506f554444434b4a50426676444848776d387057777850624c66387036554b623373536f30476a73397853456f49634375736e2d303844594579756376515544525659736c5461734d5042596a7a394e344232487949734b456d78705477494b38324f4a35464d4c42794136773159704e5448624679324a73504d56464c5243477267474a5152314c446f39446b447063596e39756a44615354584f766f787a452d506d564c54577a504875695a34316b487978797633636c444c707a7232742d624f7758654e756a3876626c346f693965644f4358494d35417772456b666c6139437157674143724e305a37536a553750727a42434c5133647475336462502d435245794a6c59614b443756577035787a467a6a53675a766a4370684c39412d71312d4f6f663169694d396e464b4f4b5155787762514776703031522d706b6c6956596f727030355a4541594e6c3266477a42556535464c484f33324b493978335a4351473666466a4b537a6f386f375359353366386f315f766b556a62376d6d77626d767464504b6b6e68796275464c6a715051454b706b4d384966647158697361644e44686431645a36677768735a79496f4b45336a55766f4837525a327364776458364d4c79556b4f363735564b2d324536475f4677566455586e553357434e4e74556d472d793969536e694c552d78443462336965704c357152494b6c64584b424674686d735949516f547044685f796b4d5a70586d734a6479565866463934686d795636584839416356496a5a692d445a4e67656b4f4869344f7930346432705a77504f435a624437344a504d6f4c444539536362703078565f6f7a6a77657937417167347835714a4b524c7571546147416c5a6f61716b37376c376c3645687a516245624e6a6b454d745f79347041536875587776786f534a6c6556515f65466653743264436f69614b74534a386f65504f77357937486f494f564a447a71355547466d5249796b35665538635a485a4f55663748564237746975475f6e7153644f5f377735785237356244647439617336772d6b61663861667a6f59323354416a664f396263784b5a763038523852457076687571762d4a48504e395a67642d4a4b5a4a5934587631784d394b517251434a414c5f555162546d3532636d36324c637545745f6b66647166795033414f463764475f6b6a7971524d6a6b794c576d2d33645930787a5269767a683530534f76714e4951583670757263557136384b4e44584e736e74774e4f4b5168577a755443552d543249776c636e5837576366684e4764444959304c6a4b7a367657516c5753495a4e71594f68534d31563955726b384b385a552d3553516d73626156367538536c716b505266626c44375a784b4d65656f44304a4331355f6e4465336c666a52322d6f616e5a766370646f6a69615576447a41637179324f7376566437487759794734455257645f55447172453933444876645f6a71476538525568583861506e6638674c4e686f6a467575375a314e787775774646526e4f6d37644745504c3268614377483973666d304b2d54426679374251547254455039536136344850654d70613852377a394f39525235736a3537745f49553730685954544d2d3074316c48582d4c354175303135743433476c6f59454a535636755f6836685f6a5757344e6962764f6a3170722d3267497a30683243747a422d72334c6f65356952495a786c6f532d2d39543751667357574a5a6c434a6c354267305466775f385969624b30443750464d7871775a787269384c4b614a4c6f5161324e75676c56413937632d45505359326b70785a30334b43784d7343637a63664f5f5a6b32796a676f4f47355a3976764b6e5a5f6870355f496e744d694e69662d4d35505655797a565133795a435a324b695343703553634e543373434c744c487734644a75776336566f424a69736f4f4c5a6e58524e686177446252673d3d	2026-12-21 10:02:05.109893+00
01a2980d-1a25-7576-9a0c-9f86efa8f578	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-197e-72a1-8c01-833e9427e2a2	ref_01a2980d19f373d3b9d6ee317a2c58ae	1	\N	refund.succeeded	\\x67414141414142724b506b646b52554e43702d5279786743627864594b47736f3033745576687752634d31346932516447366c6342564b4448726630702d6e597038635269546462525f46523378425366597570437435724b6758554c624e6b6b6d48764843546d533051435967553836356753764a575467785152755343714e3475714a36547a356a615553456f594b6b4d444546617143384a654f3153617366534e35464d3150336c37566b7734717a4362396e46576e7457676769457a7252504e773738554c5948355249393731446d44566b4f51623861306348316c4871497a5f2d4c49776648664d7a655254613039645a626968756e4e6751324b4e4b515261444e434d55316870692d50775f48794e71775432697854324a326e54545967612d57464739795a4d78577176365663583461366570614b2d6e5f4131503154423178636267524d4b3156596368776543704c516c66722d526c46594a416364394d496273487263724376635f6c6b4b6b612d7132756c6555377546336c507530316f576151645f3530616a6f50337661743952656b644472346f666f6948453577436248584750355a396f3056584d326661714e4177675f42584477625154326d69673258374f715f782d495f7551544c78316c3648714e79654d396f6c50376c4e704c4d614b63736b48514b487248313971617061534a524b6b4e644d65636b32394a5a7469496c3646474c61714755626750484f6d4861484234424a65745f454658776a615f4c5f4c436339453367393345383644765779714f6d5578516f304e735046356a4d6c686f6953305f4d335f7a4f725345504b6d575a56507334304c7a504764645239716670374778704c6a52523962585f6d71664431494530726a736a66586942707a52626156616d5843592d78386a51644169552d44347039587144427a4d5476472d45654b766b794235366339716c68576a6248626e6e37586a68784f3755444c52454d4e7369474d4e7a494c4f5074347739747a7a743061697a49336d4d4d65324630464754506e4179526766724d67596670794f4670676264425467734b49364556326f4e723730716651386f4d6d34793272434147754a5276646b33417376626a52566d733d	2026-12-21 10:02:05.221435+00
01a2980d-1a98-72af-979e-2c61e7079b0f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1a6a-71b1-b822-68015ff524be	pay_01a2980d1a6a71b1b82268015ff524be	1	\N	payment.succeeded	\\x67414141414142724b506b642d4b4a724c574f495477466a375977596261376c613366377072523959736b3450316e4c666d52616c356e553736444f4c696e7a674369725a626d725743564d577735686375434c7a304f6355785874526a4e646946507363634352583444566d7257556942324a415735503075596a544e754e4d54575f3768317538614b6d496458314b4a446d437758345637746b3661616f447864554a437330565659444f715f50476e5767686253564e762d58444e4e4f64594b5759484c6c497a7438584634575844304c53623639454a43646c436d63504c4f4f775f54762d43675567314e66726c61454b6c7439566c434f55686b526249477159497731436a6d30385f766f7a6132383968695667513545314f4a725a44685a506749644741666f4e7953596e594d593837456764415952766231715073567843706b4736706b4979317833644a6f42786639692d77667732724546545f485644526a426b394d6245717068796839743367465669366536584e5a46456942417a34587a62627252536a5566626c74506d755672536442504a6f7a77597176697661547767446963797171744e356d34706c567868473939566b736f62707a627944356e644a4e45483966504f5f646158695943726d6e704b772d664c6a6e704b443138545a3337385371314275676965744b55437247734b67556d574938313534776d614d7a56435a66336b6530585a7772727a736a7974785a7265774557396161707657564a756362734c526c314941524958484e454742366d2d3953634e547a675850373542586772784f79793957686b54533531787a667562767254564279676f6a726a32677579664d54704e35384e46555a5f4a656e643456474e6b723456426b4f5f7138717a6f704c617170496d415676686b636e6a38706e2d327367797451774f394e55596b6a7157794166314a7a693538535453754c715961644c425754754f5469326e556f75487059376d6271316946506c6357416c4e6f4d75754f384343693961575745653548796f4b55764164673655646b48732d553051713867586758784847657761695370313635726f5f4767723555373477434c5a4950693643755f4830314b3174626c6a7a6841504f4a3778726c354d53594a57376f31557075445344354f7a70794942444775614b7339467135556c6c306c57777657625268734962414f66784738427746465a544e634d727a394b724a57423759644c31425451736138795864676239354b7837345f677a4d375f684f6a6677675a48485a423343356d4f754d323953355a496a3473656f68546f315362304246457972484136616b49493156776e776d39633148734362555255486575477443356951423251497255447a71684a7762734c5244664d4353436b696f76527a556545585557786978326a63514d502d4a4f586b794163654239796e7a71706e683845414b684a56446b6f457666776b464379304e324766314276426c726b494e726d592d39714d3352345763714a77325139564e5576774469654d474e325579495054304254785a39526d59564c7063702d4b4555574c67724a2d5645425f5a4b376b675f614761514c4e41326d765f4237705776732d62574345325249316f53504c3672567237496c66556649304a5a4d6549426f356334364c364e7478663656774f5579764e7a346439375032344f4f7449434e575564615a5456503057374f646674795f5a7a7738747463676d537770396f6274594d38553477476c5176304970577543554b357447744d554948613574665754426f6f724b6c31396939613645737243536c567162417a70353877326858634a4c4e5334447735796b586179334e4335486d2d57474557796d4e524e356b4850792d3051395a6a4e664a6f6f5a5a4543554b4c385f626556516a326676783255784755304f4765506b6b656541685335367154617755716a6f474c47592d445f33784c666e6837676538706b326a6c684e67474a4e66667738334a44664a5367516d464a5664775f5455456f	2026-12-21 10:02:05.33625+00
01a2980d-1e04-7315-a1f0-43c6bddba5be	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	hook_01a2980d1df572ad8fcae7b8bb85e78f	1	\N	webhook_endpoint.test	\\x67414141414142724b506b65496c44566a744c6f31323253744f4f377a465a5a615a56395a793961345570784d696c4c41394e7747652d4e3459497244496a6644345842415133704c4f67396a4b50457251706738746773457862614778416f3048686b2d5f3046777277464a736641346c4e4a34326d644e356e43327a6a6c714c6c4a5849645f656568513347652d4356534369636d794f656f6b4d596234554f654a6c46544c4e4d71756e76684249455f4839787075324261675a52564758324632447174336b64726e752d6f356233697a68655a3650703339784875585544375a4966694c6572367731434b7661513043523376756d5f7a50474e6b77474b576e445f4c6e6a7143396e754b436e37734b697435734c3347795f3571434e3974432d416172695848535a69655f46567953496b7274343858492d75544a63572d4237797445716744623075365835436d527a6e796c526d4835392d7967614b72524859673059713777326e75302d5532566b773461584d65586d66624e426e316d5f332d7638576754734f50504e54565373324738633436617954636f6554412d79706c55775661507070496b6c4d4874786144396a4a4539345366586d537639675731523747414742305f7a6d6964646e6238324b533868344876534b377535624d506c78494b6e426a6765704e6e463044725266414d613074717846436b536a43494c56506937504276632d343161454e67543364624a593455645f38485656585f674d467965464e7258336c47615a36436952525444764a57766d533530355551304d4367564e774732575972506b685148593759734c4d33627736395f687837363732734173726f64744669767137383d	2026-12-21 10:02:06.212768+00
01a2980d-1b91-734a-8d21-93043a12c4ce	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1a6a-71b1-b822-68015ff524be	dsp_01a2980d1b90777b9852ce1bf1830ebe	1	\N	dispute.created	\\x67414141414142724b506b646237324a3556594330654547344a51366e38637076326646626f33496a71576a6877334254735868666349616c56446a6b7476504439474933555367614d657452344f536435423974444242726f374374626e43394d454d354b624a4f562d304b4b48794837367241573736374d4f367341723354795444596a304d35376172706957795f764d74416e6956514646797970526f5f536633677741494e6f384f616b3350364467666831635a45694731387a6776527344746d3664714b456c3738613075756d4673637a427861736b78434941634f496f2d64467535306678493861384a3654746c675045616c4c30744c4c615a3142362d385062717376616b6d516b4d51533233517a514a4f586966707241794937377777677a3254764b6e344a59666e32666c424d4d5267596c705477694b746369333541306f5968796d36615636655969454e643559565a327a314c42586e77512d5a466a6736547957485f6a75724e64546d723675546a4251345f4a46635a664a41686e4731596f56517a61424b41764b732d6459756e3279434931637463413749546e784e6261724651456433374c4b50436c5a4869567937716d50586c564258524139414c30566d3957346e34516c783055515f6e32666e616959466c344c6d4677634142504f646d31536b446b356e5348547949442d566f6a76364c596f6d4f5676527844686a7459587353686455585539456d7442744d6730465f335f4745646e357346644d2d3238506473354d676b30366d4e392d773170774576675a62356e6b447335746a5939624850306f5264326a3448436f7762677331513142656f6e6c723450316d30307343793139496d6a6263516e53537056474a58374b456f2d47422d334e63633861776b4938613657513372564d6c6a437376417074797166595833797454657057675a475563734a48616942433044633971785f6950525f5a42776e6c3975774b7a56615839667753794169313630456b32364e786d37586d5a496d6f65433170746a5f324832526a70736a437956724c6e5667634e4259614f353065764b4c7861365f6a6c536d4453635048453564505f51304a5f78794f51667a3555796e4a3532734b575a6a6444526f616a363361716d776657693147506242783268426a6d78374b5944566e4a6c4854596357794e6c457758597143526e39554e6130716674386442336e474c5f5a617373716a5632705f676b7a4f36507248545a487a53416d7254556d457a623378642d5f7a736c5943414e4d5242746d30387868664f7777444336424a4c4332685f7a68553264566c784f474b4a645244714255564a576147446f4b666d63416f6542767a56526873736d526669544437613753634f6b47704b6936595249696f2d6e346a6252534f3456705230524d3971664f3774777332667433324d746a715755454374545855626d6862756f55795a61584b4d4c647a6f5f676866394d5a676148544b426576706f69464e35754d526448724f59386f416e77516f69484c755376734d39554655517a64577a716975353472685746306157473158726e45315f555f4a476e51585a2d47545f4d6334514f686d55514c31555847356a736d6f4d324f794d55786c6439564b4f64596b335349307a48654c394a4e305669307030512d694b4461534f3259385f6d577130497750596d3469384d377a687a5646717a4a6f3639353170464b6a6c59595347384339566b37516831474471486e4e54707142512d5963714f44555236774544746f416c664e4f695376426e4c7a342d2d506f6f6d5a31794533795333686351434a5f626c6c7a48363972356b4e36662d356b306b4148346d633258645a63527841424766484a4c4d68477858576f3161566363424532704170795872585972337975696b554534534d69676b61416f6a566366646559586371655575444a51305a456932734a5032494d4674324f34613769666b526a413665676e6f4772756843436e625775584f356d51585365424c59635558434635756a635270316e4a364346546e79763647517077654439676637426f5075453063623577536545654f62524c567536383d	2026-12-21 10:02:05.585349+00
01a2980d-1c5c-7750-9d9a-6c25cd815f48	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	ers_01a2980d1c1b7463adff73d6518d4a31	1	\N	erasure.completed	\\x67414141414142724b506b644a4664636a766259744b7148427a5542446b71387359656d456473684a356466695a566764786779372d474c7250634666557674335966596c4c7344556557367331576864392d736a316d716969762d3047316c364c3155505a3434364175445a354f6e7a72705431644c4b6e484b526735517a7a50436a79506c4a415148483769546a582d41682d6f635a61705f475465674b61555f7a6555554c63673058464b476c7a62375f59793536384d4f3936306730444f654d6956585157724f7a68596b305466556963344e762d665a337043536e74664563395268765435394c466a734d76654335773065784e384930517252686e636d37534b756532356458374f5a7856432d784c345170624275433973374961734b4743367957796c6a447235626939716443465f55306a6a47667864645a38507641615f5572546c6b4158636d326c733666587832736b594b676b75434537664938447149504670456d476876794c634668724464726466304b54754b6f5a7536676e5775552d6636566b77366f4b34644f5547344f555632444351336c4f6b676949775a446e75677157634a5a7a436776796256633359444e5f6f4e7249707969665f645539476e396e386638704a677847676e44324d357947337965785a4f37396b306136574f75433259374c67774d6b6667556547757832366c6e71536c676d4f356c716261676869344f535f4d38326779524351474f6a73776f68475f4e71634d70784678324739554935732d4b47786b6f77554f76434444347466477446783032647a7676636851475638657572474f73556772416747694562413d3d	2026-12-21 10:02:05.788939+00
01a2980d-1c76-7457-afd8-b53a3262d3f5	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	prod_01a2980d1c727713b2a9ef74617d4236	1	\N	product.created	\\x67414141414142724b506b646979577654596c52705748495679634130477931384d2d6b4a712d7571386339364d4d584a505449594d6763524374564b38547947646f62577050334e6a6572755f70466956645864504e7037483978774159584a2d4176623343703055303335376e69475a3849435f70796f4359364351684e524f416e58676768782d6e355654426f466372335f4d7046464f74314330367657706f69754e3638496b7647303164546a68666b4a373756684264494f6c6d424f7a3334523139596a42656849687a396a666952635933794b4f6b5f4c5a72362d69667a414e744a357871326f4f6f56544e65466d4f636d4830447a354d676934647571332d49352d543943572d76394a6f664c6c726532756239616b64494736763433376a4a2d61564f784a525673794259527249637174564c4958634c684b4179547a5248774f3830565752377376636d486145674972444d7070556b6567505a5a3665784c5647315631795165623434504b695039664766493835584e567455396c4a61316d34502d2d7a79365775416c37417071434b797072684b4e4f7466386230456277544861494c5a7245456e2d31794c63344931477141674f64374a7a493875536e4a66664a38522d3034526348524e384f5030416b43375f72324b784e5a3237477250326e74522d697a787753724675697938643554356166704a58353243707537736a	2026-12-21 10:02:05.814175+00
01a2980d-1c88-755e-9835-0c96598a2b36	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	price_01a2980d1c877707a6e1b17278219845	1	\N	price.created	\\x67414141414142724b506b644d794369594d49446b444141677761484874674735524e56413645694241633265747371547a78655a5f59725a626d4257336b7152522d7455786272496d374d6536393167472d5366516b556d427038724246426f6666615f7363494870764534765166497372384457684e3162434451412d6538646f6a664e4e7030677163306574544a4f494f495f706a6e42487761374347724b5557447a556d6a336d64497139393047674836347a4e6a77654e746a55705472747635595f354444693169746c47417478516779543351623578483179566d346c61433668655f556a4850356e79464755726e4835717653373869345550486331474b64712d35727533665a436d67614f317776354b374e7443547466513576725875424b67773171764d3757484b684c5169547a4579487044306f4e676841476833512d32595a2d3233466d72765f504e38316e6d476c4e6e4932675955314454715f54453536366d7436324530616c783433686264325f42386d396e786b764b6b5939743164456b797841743147485f6b613074324a32703536467771317a706f33393649326342426234633539586448743979686c707a447755453349386b3957476b5343633131576f484b2d6e7557387539625371636774455649676b3141365f327469775567396b347a5133666b4b3231796f75526835675f5a7255755638364b4739726d4272456863585753336e476772325a427238346a67784d70755f49596445684a4534716a632d2d50536264424b726b7267376771794744696b58496a484a504c78627a4b74565142445968413232675a534972576161564563416f36484b3334576e7a387878434d3365516c717358476f766f7353397a66504d6f5732524f4e3147704163354e793770316a665a71744b71724b65413d3d	2026-12-21 10:02:05.832184+00
01a2980d-1ca9-76cf-98af-e64ebea1838e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	sub_01a2980d1ca07146996120c05f25d68e	1	\N	subscription.created	\\x67414141414142724b506b644d34387a743259486538344d6346673268424f6f5f586f4b6d77466b6738503946784f4f7748434253726539466e33794b7749415f584c36526b68547a5855424531316639486b574365536b6772524a4a67627079664f446c455941364c65623278494b4a686f4d4f587257797470394c71506e32734438726b4b786a375934675a516636737551794e69613348524331476f5a5a54775f515f315a456a38734775385253624554596a2d2d3864417575706956524a6b5130684f4d614b72695768654f774241585351785770727a617447754177305347646c6a4852507844445a6448486e3147767133676f47484c63506d36756e6e37774c536655524f516a48787a494e785871416b3568456a442d4c61556c4e4463325f5a37656e55626237484a517837736633612d7945536a537152647731307657677a4f497a746c737431595f673834553939636462706738356f536a586b724343667a696f4662526a3032526865396e30314a5a30653054456e386d7667716b4d5059516d496475616c6b51755256704561325f4a4a754f312d394c4c4a744c6c41736e436368632d7773636b4b5a4d6e6a6561354970784c574277695039416b38514453664c355f7739316b7a616b445f41456e506e626f6e756e5a6d4e694e353166556568304d53486f63656b53414b59617a4466494d52422d744c51484f6471703865767a656e47574979486b483874474d53416c796a39585f57697936586f59746641597170616646657161612d31556969774e64464563336b49665a6a636575376b714a4e6c72465a47706538515556725a74763651344e5a57744c702d58384f387663615452745536555f32797167474a657575304c4e6547654d61684e346a564558656144705767483554556e712d4c3356493630455f64494c463535366559366451456d443162365a68536b77616d355957556d366c6e796f4d6e5466537032725072305672305836747a6447434e4147564646335248447961576e4e4b49316f655a575750475a30676c7a46585168364a4230306448757173764f6a54517155364551455a3239345471457241473042624a496d41686c7665496943785f796a5f495f4c4336317567474c44466961544137616575333176767a54574951454f37493571515377444e4f54485f4367724a7a5a725472377a396c61776a4277356b5379316d4e596e574472346669694f544e6f384b6134545673725333714d57636a7a59663858754153386338775146367a77644a72453773686d596539444d5a59436f7179547a334b69694d7062357548435a387455786556736844674d4954305a7458326d415652394b76787a4d4e555a7852674259616b524850695f483572457948494447765f647770444942737258425735354e557543517765693939515367686f776b485f585a724a777075355a345561546d5269733678424868746a6d35474d6431636c36654c764a4e2d53617447585a444c39633861574730714959617962366e3369744f7332766c765657756c5a48397a4b2d383249613433365932434f6e48504b7951584a4832476c4c71716f79656942506964486e77576b365365475378453055394e326d415376426c786e7351617368586951497049374f4d4f32737778724c776a636d48476238794e4d325867616e5f552d557771695539353449736734597651787138523967734e716f664468624b586947636a3049566b795279767a62747550493939526a6671556b523554624c4d373656574e444e453156473369587a7577374f6f4f6461634b714e58666137596877646436756b3769536c6977485f4e50775a596674496d545f594e392d51695369497a4a374e77487639363356374354547657415a357043334859617a526e6c38484a755f30644f5638394a744a6b4e53437351474b375657593170455a6c476f4b556f31563536344d515a3575726f58304c6d35774a766766486d5364736f6755776a356e6b6a55466d307a5844544568426873545a6d657742457347424d794f50524b6c6177334e454544436c634d334b68465831614646374d336352757538517979762d7133395f4b2d6736796d625932416a656959693242734f4a63	2026-12-21 10:02:05.865792+00
01a2980d-1d40-715f-b460-5795c4be35e8	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1cdb-72f9-8bf3-6927b9f14f72	pay_01a2980d1cdb72f98bf36927b9f14f72	1	\N	payment.succeeded	\\x67414141414142724b506b654436534257703544677873705943587a566177464d7748736a5131455157384f52474d7857534266316e70476536564555736a574a534835704859317950345a52306d4b335a6e684e42416239554e384f687530526532787046334a4832694b686f6e66797935647a5a66556d4d30374e413149566c6c4c63724a436a322d456750354d7a6a4d354677717562544746676d683049714a6d53736877387a44624e325047494d71454f6c6d68595a73785a54704f756b53566d77756654727a637a6a505f2d715a5647795467776d5741724576314b517a5f42384f4d3952774b6a4478593837646f394276727145644d784d4c30616150727177655247356e314e5332762d783349585869556c5a50752d4e75386462767639586f7977577a335046365337534d74787a3241504a79774d2d34467a6e6f4a574954767970397a684a31444a7a56685047425834523071645f4d58476d6961727444416b5a347973436e6c54395a3337433457636b4d4730534c735a4177532d707056686836447748734c735375415245556d317867347164385a7775625357703738324931365857636b356936654e5038676f356d62564e6d685942696c7448616d456156424c46714d396e4246315958675568754a556b4a683435787248784337506836496e4c2d646c723644356c6b7747745747694e465f664862554a694a305045564d437a4438326a53677a7179794644674e425a7a6469334e7657565965546e6137623079755f48796b566d4b7236565171426a377944624d693247336e3848494464572d6d352d4532526a356c6d69336c7738386c385f57325a755f35553735786a38776544746e716a6d4d652d65716647454976766c4a326c706c7a424f4b6b574632556c532d726c695f79754e31304c624f727641496d766d686a4a5f73554b71504d5773416a5744734c6f4b63667635304673597a6f71326443766c5f5477577547515373525f354f773353434b75694e4d614d68344c4976447a55437376725f52754f4d483335784d66316345376b70426d2d7777414e6866383276707a516e64386a766d344b4c534842503272537168747a4752686262577873524654673444335537664d6e53734861366149356551544d7661546c4a34796f4a314777704c36356b537876303258316c6476547a4e43755f433351335647596d576535687a796d6c4b5f5862682d70796f4933336672755a584b6f4c4861757a69466a53334847384970524f75484142364b4a5a7a6a6d5a6a33486b436133394d4b69315348676a4b35617a4841655541797551417a3739523370744c7974594e5878706461424534384a376e3050566f394376566846733648366c56662d3032714e465a46627a584a2d6f72302d476a47564a6a6a346d59493365487268754e6b654f52654f52673438683058314d7859365739453035664f686c5366397632466f717544765a2d5a7a344459524938724969793870426241737234765078474b487979437443535744413641337955644e307836536448434e5842487357704e577a764867527a494c6a732d455462474c2d55793653536d5a6c3168444131746651555f7271617868564c36694a727a70514d443857717a4d514e7675435249655549636e4b37513277337a4d367547303033525662776d654b48674672584d7632424a716d614a493056537646756b64436b6c577767654d47397878463151577353516859786d475453563654554c7232566a77324754504b356655667351714a5269496e614b3557626250394c35684c51306165476c5779595643384f39493357696442344a66504c35474956685f30632d4e6755574f6e62324c436630426e7668592d617a7947445a695371687179652d7448427432317148753379396f66784943304e6362614a51797750794f554b4967596e56587864367552506d4b6a59375a6f375a4b623562374e476730393661684a5763704a324b44373869617a4146783739695a7178666e68784f656d437575673242705a526e42507737306d4c56315575332d42316b765a3971616348785a7635413957456f7643524a4451464b616c316c5f434b774f734e44483038724f4e67494167734544596a6c4e6f6e5a616d66714d706b475443307a416357756e3955447849755a6e7433635a4951566f6d567262665f4a2d4b374c7667356b394c46653252334c6c636f	2026-12-21 10:02:06.017003+00
01a2980d-1d4e-74a2-a028-1a7b5b1f279e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	inv_01a2980d1cd276589c95cca35e56edd8	1	\N	invoice.paid	\\x67414141414142724b506b657a693261543162323337577045695a2d42554c634444314953674d38745048544f65737850425948526e73344d314561446957316a414d5444354f5651446b316669746a34727475647346656b72614d335f4e745254737844686c637a4f714a45616568554473586537336533627736767661366b69687845642d7956773774456b657746347830674a4647566559554f7562496a4877762d364a677a696c6b632d4f4f6f565450422d6756734a576761413241374277674e7a474f4159683242554a5347797076366b5971514c64484568534c4770324c42536e6c674c3335456a6d536c486838764b5157395f727446317943624a616b5250434a394e4f46494359542d683734397035562d7346794b49526735655531427a34466d62446b6d34645941346f6e54524d7971534c66326d79646d6662365f767379524b6a59624848693167694e696f4f795050687474323844334a4b4461714c687879435878504c6b747435796a63564a643759414c577242516f78734252766e64324b3630474f526151754550506e673349427843426d70345f3056357a766a4a482d77735950733131373569617253364b41732d42436b787067494d7255316d76644c5546594d52795f48595867776e754d5a4b426f6d4f4e65744f7168514931446b495878565770414e2d70417157484f2d41445134654c444268636a466368457a4f6d554b33695a54624a51314b364a53644b557a614a6b5242624a4b594b735554437734324c6c7359556a787a422d7331704e7955306c4345527a7048545a6434526a714f4732555955686e457a4b686767686e6c77656753714b355a586e79665878696a76516a46796e506a494238534533794c7744765f426b5f5a43346a533166445a6c704e344941316369793549447a6179634a704745374a34575564382d44416c374f4555533050326a4130536478573757765a6361496e745a30556b506c736e526d4833483150685f34344f536b386c43736e4b644a615163636e2d68464179754e4270775862746c495435714f546d5963317943556864704730434a35645159546a47596f35616951713630476c2d7735355a7038796330794668756c6e7675545a48694f56463647334969346b7a643076784744464b4e49666f6a47632d57464b704e496e576c4d4a6342574b7367306f2d677145436d764a49667157595847365262584c685261416841373956704f346244427439537831766456767a56784b6173435158415831345f444e507570566e644f7a4e30616a4f4b6a585a6a435a53437364796b303775496e30653734452d57574e79556556634e5a70434773674b6b41576f683157385a5456746a6b6f767430614433313361306157344d6e586b746e6c70436f385046454f555142736a41465531376836	2026-12-21 10:02:06.030423+00
01a2980d-1d52-76b5-a3b8-81e859ffa2c3	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	ent_01a2980d1d5276b5a3b881e7a13e9a86	1	\N	entitlement.granted	\\x67414141414142724b506b657239565a6161534a476559494d346453755753444b4d7667584f2d6d4944354c774d644337307a3274596b4963334e47356b4f6a4c34613961543064314273306b5453447343483071745341673457504961736a3659786c316f435f62774866316f5270337977374259707941703979536e4d465f796c436e726d5a6b584f6439744b705a776b414144626c61694e4172415a4b316d5978555755785a786e627646447a35437430376e466a38496a6f45705132485763676e5f436b68765350746d6f7935386c37556d63697055553537726b654e6e4f53767363756b50593759634439706c6e52584f67374337437a6b5644464252417a31454b65544f34785545466261325a75394a356c317564754e3472615876464f59437751786b6c674d49796e4e694a4e6e4f4d2d486e773166594d556b3534384978484f69714c6b4373334c615973566e4b62726e634d426f414c6f45736a6168486d6c7542786c784d676a46667a7935663165304861516e36357067575461355a5f706e2d6451344e6c595f6f796f5f537951424b68575368726c4e763661563756344149465255674c3562785044612d6c306535586a52793778575f444568372d4c796d424b6f345676304a63302d4134576567354a2d617a4f316769655870714845534a516b52712d2d394173396377444e684b6b4f47747a4c3858306c542d453152305749616855466d41595a41646b72594d6d794e41444a717a3742527a657335454a7a7470464155385563643773613974564a493750494e6449585f6e4c444f6676504331646a7771357379416750314836666a48446f2d2d49394a5747307863436b44632d73675133576a3032315a4c6c5f4d327035733551734230316330414d443749774e4c4c744f3632645576355150734543494e74434d3661706e4439733030556777397874664139426b5749596f38654d307a746e77515348545973675436745f444c4c69636572765343684f36397936437a613677724a46434543386a4f624b6d366f476b6d364543396a64683559636a664d484a6c662d69594c6b4d30763965545f5562766b657662794c516e5f56446178657238762d772d5574444d743351795f5a5a5331796c4956524d544746444a3879336c7a7373525648	2026-12-21 10:02:06.034282+00
01a2980d-1f34-7724-83eb-199deed56f50	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1ef4-74a6-8698-377a19441465	pay_01a2980d1ef474a68698377a19441465	1	\N	payment.manual_review	\\x67414141414142724b506b654d4e6a37665655415a42395045773346457464757674314e64347a566a706462496f336937666c486b49555153734c4a6c5931312d46634c46503833383169364f7a724e49444a7151395f66724f65557448336c6a5759594354654d564e6c7968664e6e4e5f656b586b557647496d6e52716b7a744a665436736c6c426b654869524f356851446b456e535755655547493778476e5f6534316244484f5a336654584131796d5942786b346b7a36666977756e4f776b444d6a704664374478635f394c42737a65506c794e496e4b444573653432595a5f5748445761775438455659675f386f55555f68655459305f4a7359663039306f6635506c514a517556564e456a4c7565364d476d72656773374e577437707441623652564931534a7a674743786c56306c356561663647477855694f4e4647494c773671423854457375667975486a5178725f575947347149315a3842486e55536c534a304569344857576d42774769554e4f6e645231584758494d6b665a717236466c4b6c742d474b4a583832775376555f6a4f4173766271573333525a633948446953513454746643776e7a77654e44397953384838384365654241654259534451497873485a364378494959487a4b66547a763069573161437668477130724f69573644586d515a664d574741754c38346d68546e636463764336656a743057346b675f764c6a7257556732714f666c626367375664744734375f386d7a544f41346e4138745a7230687a39466f367251674b4862634e69335846504f516b5442324653546e5556475448444f49546f64394b6939333465696165704e73417168745a784a3630655250725a4c6e63484b314a313077316b4f697a6b4d435f675073483055335f54365362314238714657695561777967652d353649637170324b75696449744b423266666b33795049795871344d34646762304d4e75654965593575545635442d6631366e6156494230426764794d626f696737415a4451716f732d63345a6a3630694f76584f474a787971534d715158585f4c49556d496146376d777634596d6562795255353379395a4e52497a4646356947734577796269497248707633494a38454f69305f644941764d525a36575a2d49714c4d774a486d3544553033634947436d6477446c513737487167594f4c3944534438624f5a5a53354c32704f4d54476b496c63766a69676d4930494e5569442d54433569443777576a784b364654594671493455756b486150597a58433477586f66697630334d696c734c644c6b6e6251336c7a37584a50786e78794532596f724e3341472d624d6c4f70354d7049487035315138697a4d7356645f586c346977633867614b32336731694d5359303262367446344f4a4869536f3262325354785978616d41482d55644e64487733795756686147796a323678384e515155467744474132445f6e4e5f2d78734f316434395538453137706b784b5668463173476e584b72715431306f3372636d674b6a44317631476976525f58454a52374644664c4170585468657251663238484c38654877684f372d5f76797971304d6d4d5a736a37544b61524130333837466a6e6577634c326f6c503970706e6b594c3644753076714c66576133304f4e333674376e354a314767687265483374507076537838734463317869727a69634c73423251686a6a56385337756b7863564642363865515052703568553975694148725175485747376a61445278476975534c7177524c4e685554545f5f4d345033734f3772674376775a43696b4e6b4c41474152697974534e54792d6963765558356265307478594250476868464667646a634752316f6e3354665039624736424f5236344f526871523466783155303062416b63457644434b6c5a4c646c677a3741412d4b667063385733736955794d7643382d5a616a583941616a31423533434c6b564768746a4953635631566f773d3d	2026-12-21 10:02:06.51612+00
01a2980d-217f-777a-845c-be12a4410492	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-212e-7304-947c-084303c45272	pay_01a2980d212e7304947c084303c45272	1	\N	payment.succeeded	\\x67414141414142724b506b66376e61695759667a513850463952377153324b4c3235766c6c766c5732326835615571643861645751366a5a5135317a6349536b46766f59504959596d344c683353486a53457339464b715a6d6131726b48415749317a6c6e75566d45366d6c6f62634f7a2d6a6779747a3856637233333468666d6d7870684e76745f53725750746a39644c7963314b5764697a4c6d5f75386158306333703059574d6942473277316c7333565742494b4f65785a6a582d7449773462535a596c394159395f686437354b6745364a594e537965342d33515a4533684b5367677445376b593374554f53325053475a526d306b685273326863384676756352386a6f6336772d5275716a316865535269764d5a4f573831564b5231746b66445f5f66795739376e2d7047426f4471447a4555525f735a5939664a74674c4c77686435694c3151394f53374d644a34674372773650434b456544775f317a72365a33474a645f5f7a7a5a7959626f356a433269553275473557384b385037794c6179716b3061563730394e704e583151564c556f516f687a6f31684a3953357166362d5f46666a314457547951506a52655077313043584b4c3776316e7343394e54495f4a36527062647630435a4f707253666c6c784d302d7a5a42774635347a766b7771444e5f6f713870556b77614f6959366d664e536e345f6f7649544e4339775a56647378457058416c6a37756f756d596f524c6330413739686c6d453235614e5555774f3453464c634d547959473331442d547469547044676635744e435258764461506957354c30643574744f6c656b466a7372774132764851577646764f4455316f2d4336706d5a6e324a58536e6b4875534165667a6576747141576c6c565a4c6a4b6d42744d496f515f485a456c6e50594152784838484d505671625a704e6f666551376e7a43422d7338686176736441376d516a7132715378384d43682d535f595f6357375235654a784978374254725f63436b65374b4f61572d546b774576456a772d6d71635948744d4832582d4430723154485253424846714b436362685a342d65776a4d7957416b3239396c667530634333456a5531646d7530686738634458776a5f4237666356476632557a73746c3267365a34426c594467735550654c51344943485741502d78615236444c6d793947794972347831764c666254394465706c67656a4d647a575f5a43482d4c68675f4a4b5245464c47566b335479706f393963445537504e734e32312d786e6c524d47756653454170456f78764c62644173656c4f717732346e334a68684a4a5a656258547637686c4b455f4b7730596e385270624d65366f336a5573474138354d494332786341725156346672765f6c376f2d556856785f56746b54513270695669634c593143616566336551733337545770615f4f68384f764274546a646a373149466c4e5541742d344e52514a394977486b57456e4336775457796734547a4f384a466365573654373462516b646951446936756c4a58344476625a736c3558587a614970327578667062777950656e35556447367755756874694c756f68644f7a446a6a6c385548544c546c645966756f332d434165497075376663756e425564536f73642d70316b5038594330424c774451354935727033426864694566666b303069714c346271774a776e475f624239465079416a636262306c4d7259503239584b48443971614538497970435a4c4e49334a63616e627938644d4843634e75414c744467703850774c6d7137695050672d4a7064334d6638523038744d76376b426a6e666f715657757347546752584b435f5a74784b70345662394f67425a322d66777a4b356647716171764e6f6f775a77524f7576366c6d6b455247526f3774446746456e7471476b7630736e596131317651356b57515778425f317332526c776354337076584178464d73514b43457875625638587a514b45564a59436f344338634c7847345f4659755f4e4279304e55754d6e597034384f48534673564662536a31	2026-12-21 10:02:07.103735+00
01a2980d-22ac-72b2-b853-d28425908bc0	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-2278-768c-864c-ad04e60fb652	pay_01a2980d2278768c864cad04e60fb652	1	\N	payment.authorized	\\x67414141414142724b506b66655778314b5075566e636f4533716a7a6547385638382d6d43394773317866634e66504b32315973734b6e314f334131342d6c35654a49346f2d4e634132455a794b38394c655934474557637835344a4d6f6263483852685335496342646431337733686e49326d2d3630336d4b6a587a6753515237626d5a6e6f2d6770515f316a64344d6831614459585333344e3063794c626e2d6c6e476b75532d484232787768536c616544676638434e386e78454c4b595058506830374c6c6d372d4670334a5970633974433843674848565567615f4f67684a694662707231676865646830685a414d42535276426953672d733867766536316b59775a414a68356a6f533731714e435932576b576e586e37484258555668734c464342736553586c697a36535253414b6d425841644d68666843526644356349655f5a424f34744b734e54796d5a48724f79597561676441384550794667356753584f335a43647137555862586c6d6d6531586b784a56444a626b524869765536684f6a71583173495947532d6144676149554c744251743355676e52544370705a4e7737753465336e4550346e684469755a4c6979303067735034795266495567453641414d736d474344696a4d675271686b33776b387a33414d725031557246795f545137672d6a4a734257424d5f4137534341793947466474445155724f517735327051686f72416d4f415269746b3232426f57494e516e5a614e466b796b464d4c476478506347485931364947326f616a673556746458414d757448646745473953744f7255434b397a58616a726e706748614f3353443663436f586b6a4b4f6b6e6e4b786e363755416c554f762d6d626b5a45366a6555436247593837567256614d4969563458446473336a50547976325377524d7676316132666850565744496569704e64655839664547366d437957414257723077526578324b632d65435a642d5250386f4f3162586e6b364a556e485864634a5a534732796a674f317442747076392d68594f62474a556264446b72366d3965354567536835734f774f624c384e31696c66774d325539556f59325458466e774956785a546f66634b795a6f43724c6d4c6b306b314d7975734f3358685532357a54314d5f6f47354658344f6b4d4b5774624a58645477442d72544a546466687246745a5a3078714c59342d4843475034386f636755614b35454d655a756f71426d5834774f6743426159326f7a36575149354c593746515735476e49315f734232726e7662336b4e394a79444f71395f64516e62436a5043765554774b79482d73457274386d427445417449754a474e5347736a6d5f4645646d5969444d6e4b61545a6c59644138745252724d724e765f4d314147474e7a476242744f5f32796f6833656d4578654257464a697534365a385a6265704645394c6562695f796b455264434777586e7156464c7741695f45566e75746737374a6a357a453235386d4c69705573345a65666f3332414759505268463373744b7264784562457a44746663516b6a6179724c4e46734268734c6b4772456a6d4131614a6b78717553516f3539335a4f2d6375797051394d55426d526a6b673341706172374e7166526431715732494c5436594d7a4c633343663558363830375a673239495a762d6841532d61442d4837663362525f4d44463159623451414372785a30326930516e5a4e4b6e55554a66576b524668737a6349696e7977713148684a7970476343454952424869526d4873537430587077764d76345673327364423631414c6c323738672d777a626e666c6f5a775f4e44327a76336d3376514a5f4e74375541332d596274615a307a6e59306f7273664d63537261513736716944434265564163665850665759316e316b634465637a6f4e6f35424c77326464732d53435a57616b69497a6854637a783263305f6b74744c667a3539505f4c662d4371376a54646c64413d3d	2026-12-21 10:02:07.404401+00
\.
COPY public.evidence_files (id, merchant_id, dispute_id, kind, media_type, size, provider_reference, created_at) FROM stdin;
\.
COPY public.idempotency_keys (owner, key, request_hash, object_id, sealed_reply, created_at) FROM stdin;
\.
COPY public.installations (id, merchant_id, connector_account_id, connector, environment, name, config, app_secret_ref, app_number, external_key, external_id, status, failure, token_hash, sealed_credentials, created_at, expires_at, exchange_began_at, health_checked_at, installed_at) FROM stdin;
01a2980d-1edf-763d-ac5c-c5556e8d87fb	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	\N	appmax	test	appmax	{"auth_url": "http://127.0.0.1:27739/appmax/auth", "base_url": "http://127.0.0.1:27739/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:27739/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	file:/data/secrets/app-0d5184623e7239db.json	7001	187c9413add16c8e8ba985ece2c3fc54	\N	pending	\N	\\xeb15ca9e2ed1b6ffcd46800755166ed2b11d9d98ca49dfd57da735696b317ec0	\N	2026-12-21 10:02:06.431866+00	2026-12-21 11:02:06.432081+00	\N	\N	\N
\.
COPY public.invoices (id, merchant_id, subscription_id, customer_id, provider_reference, status, reason, subtotal, amount, currency, period_start, period_end, is_first, starts_a_period, payment_id, credit_used, amount_set_off, is_being_paid, is_overdue, tries, retry_count, failure_code, next_try_at, next_try_is_retry, dunning_ends_at, last_event_sequence, created_at, paid_at) FROM stdin;
01a2980d-1cd2-7658-9c95-cca35e56edd8	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1ca0-7146-9961-20c05f25d68e	01a2980d-1826-737a-9116-1e3148626dab	\N	paid	cycle	2000	2000	USD	2026-12-21 10:02:05.858961+00	2027-01-21 10:02:05.858961+00	t	t	01a2980d-1cdb-72f9-8bf3-6927b9f14f72	0	0	f	f	1	0	\N	\N	f	\N	1	2026-12-21 10:02:05.906864+00	2026-12-21 10:02:06.02922+00
\.
COPY public.merchants (id, name, late_money, routing, time_zone, locale, dunning, checkout, send_email, created_at) FROM stdin;
01a2980d-0ae3-7162-a6fc-36d77b9a70a1	Dev shop	review	{}	UTC	en_US	{}	{}	t	2026-12-21 10:02:01.315825+00
01a2980d-17e1-75db-9cd4-9e97bd9f1f56	mock shop	review	{}	UTC	en_US	{}	{}	f	2026-12-21 10:02:04.64157+00
\.
COPY public.payment_methods (id, merchant_id, customer_id, connector_account_id, type, status, failure_code, sealed_token, token_hash, sealed_notes, brand, last_four, exp_month, exp_year, bank, account_type, pre_note, pre_note_reference, is_default, active, verified, request_id, tries, last_event_sequence, due_at, revived_at, created_at, last_used_at, expiry_announced_at, deleted_at) FROM stdin;
01a2980d-1843-72b2-8e73-0580bad22144	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-17f9-74ce-9841-655180377acc	card	ready	\N	\\x67414141414142724b506b634441745752477250357471684c6161726a4d4e756871554e2d4f7242796d783759645049364f6c5139423344765f62323761654c46497036734274673752763647495a4c3949472d4f372d2d31526c4561736e727862612d4e67517264624d59585051352d5549416133493d	\\x76633fe0d4f03113797498e69e4fb6e4e3da71b9f39f93a581c4a8b592eb1784	\N	visa	4242	12	2099	\N	\N	f	\N	t	t	t	req_01a2980d183371f79e54b9c7c4b70632	0	1	\N	\N	2026-12-21 10:02:04.739295+00	2026-12-21 10:02:05.926186+00	\N	\N
\.
COPY public.payments (id, merchant_id, connector_account_id, connector, amount, currency, status, capture_method, method_type, customer_id, payment_method_id, terms, routing_reason, fallbacks, sealed_token, sealed_tokens, sealed_buyer_ip, sealed_return_url, sealed_next_action, metadata, amount_authorized, amount_captured, amount_refunded, amount_reversed, amount_disputed, amount_refundable, failure_code, hard_decline, retry_wait, provider_reference, provider_charge_reference, latest_attempt_id, succeeded_attempt_id, last_event_sequence, deadline_at, due_at, revived_at, created_at, paid_at, captured_at, refunded_at, disputed_at, finalized_at, deleted_at, invoice_id, billed_at, checkout_id) FROM stdin;
01a2980d-18c8-707f-8cdf-c6ffa29462c8	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	succeeded	automatic	card	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b506b635a303444396966425f3535366c70453141716d38634f7933707152364e5a78366a79467975797a35345f3644436d514d2d766265496d6743736c5f5a77326c39414d554c64524d444134774f76354f7251557048423052786e4f616458745358764541484d345255754e413d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_0cb72da235aa31815bd2ed55	\N	01a2980d-1926-7685-9fcb-6463bb976c38	01a2980d-1926-7685-9fcb-6463bb976c38	1	\N	\N	\N	2026-12-21 10:02:04.872874+00	2026-12-21 10:02:04.992223+00	2026-12-21 10:02:04.992225+00	\N	\N	2026-12-21 10:02:04.992253+00	\N	\N	\N	01a2980d-18b2-7149-bfb2-c91422bbab66
01a2980d-1cdb-72f9-8bf3-6927b9f14f72	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	succeeded	automatic	card	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	{"off_session": true, "is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b506b6436645468424464416b62457269784133327a704a595f776b4c625a37532d4335695a7035644564456437766952573541775830716544786170784a433934494a36517a51556b384c39595379586e43696d4668726b6f7750546b4e347a664e41354f7779725068774b32553d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_5d2dd5f158fec557ca6d09da	\N	01a2980d-1d2c-7752-b0cf-576fa84d26df	01a2980d-1d2c-7752-b0cf-576fa84d26df	1	\N	\N	\N	2026-12-21 10:02:05.91563+00	2026-12-21 10:02:06.013463+00	2026-12-21 10:02:06.013464+00	\N	\N	2026-12-21 10:02:06.013487+00	\N	01a2980d-1cd2-7658-9c95-cca35e56edd8	2026-12-21 10:02:05.900839+00	\N
01a2980d-197e-72a1-8c01-833e9427e2a2	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	succeeded	automatic	card	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b506b647a2d336b6638566c6e444d5862735a4777586e36417375535a4147795156533951414a5a69336a556a456a64506b516535383576736f4e536b415071706c646f71413657415176564e7247365467516d756a5a316b613645723064586d324537644e526b54554267575f493d	\N	\N	\N	\N	{}	0	2000	100	0	0	1900	\N	f	\N	ch_a59167ff58e666417d957c88	\N	01a2980d-1a13-774d-b42a-e22dad8c7855	01a2980d-19a8-7018-8d8d-5e2ee07ced48	1	\N	\N	\N	2026-12-21 10:02:05.054249+00	2026-12-21 10:02:05.109105+00	2026-12-21 10:02:05.109106+00	2026-12-21 10:02:05.220926+00	\N	2026-12-21 10:02:05.109127+00	\N	\N	\N	\N
01a2980d-1a6a-71b1-b822-68015ff524be	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b506b6447645a685962524d4359495a6a704955504a7854686c33665353725071586f6c576b347a7231385f7a5a59664b794d694f5644415f6c7643726c38412d795244584b637850656a42354859325772667847724f49506d6771486d456e756871673763635251547a333145453d	\N	\N	\N	\N	{}	0	2000	0	0	2000	2000	\N	f	\N	ch_3cd32ecd1dd299f104446fa3	\N	01a2980d-1a88-77bf-b07e-b90ef09f1a18	01a2980d-1a88-77bf-b07e-b90ef09f1a18	1	\N	\N	\N	2026-12-21 10:02:05.290715+00	2026-12-21 10:02:05.335268+00	2026-12-21 10:02:05.33527+00	\N	2026-12-21 10:02:05.584742+00	2026-12-21 10:02:05.335293+00	\N	\N	\N	\N
01a2980d-212e-7304-947c-084303c45272	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b506b666f65677432596e3978465830473569315f4743336b7141735a485f6d5f52386a4c593576363438666a3965744d614255376e3271326e507a58474979655f55666d705543317755446a5869564565586c576f4b444f5f313562634e5474326d7431306c626a704d627858673d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_0ebac890fb19c383df506750	\N	01a2980d-2165-77bf-b596-9abf82339705	01a2980d-2165-77bf-b596-9abf82339705	1	\N	\N	\N	2026-12-21 10:02:07.022999+00	2026-12-21 10:02:07.102904+00	2026-12-21 10:02:07.102906+00	\N	\N	2026-12-21 10:02:07.10293+00	\N	\N	\N	\N
01a2980d-1ef4-74a6-8698-377a19441465	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	manual_review	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b506b6564434a663044656c67312d6b4a54484e72595a5f5074706c356e38686470745f33427a70517649447151706e4750555f54326a414e314d7069325a55414a645269545a6f4c307665754949795a57506a5130504845442d4264314e6e30597a616a6e6e4e725345384f5a343d	\N	\N	\N	\N	{}	0	1	0	0	0	1	\N	f	\N	ch_ba6435a282ffc2eeeb460d14	\N	01a2980d-1f1f-7302-8240-95912d903392	01a2980d-1f1f-7302-8240-95912d903392	1	\N	2026-12-21 10:12:07.253532+00	\N	2026-12-21 10:02:06.453344+00	2026-12-21 10:02:06.515209+00	2026-12-21 10:02:06.515212+00	\N	\N	\N	\N	\N	\N	\N
01a2980d-2278-768c-864c-ad04e60fb652	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	mock	2000	USD	authorized	manual	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b506b666a525644734d794a346a30534b427951355459636d4e6b6e3945466b535a5147357650666542787374394745755263464c6574785a33656f6961366a3874613267572d7a67467a6965694e45737537584273586343316e72375870514a515f765335466c6b3430356a756f3d	\N	\N	\N	\N	{}	2000	0	0	0	0	0	\N	f	\N	ch_54ed53632ab92a9205864f0d	\N	01a2980d-229d-7693-8963-54b878411c31	\N	1	2026-12-28 10:02:07.403564+00	2026-12-28 10:02:07.403564+00	\N	2026-12-21 10:02:07.352838+00	2026-12-21 10:02:07.403577+00	\N	\N	\N	\N	\N	\N	\N	\N
\.
COPY public.prices (id, merchant_id, product_id, name, amount, currency, interval_unit, interval_count, trial_days, prepaid_months, active, last_event_sequence, created_at) FROM stdin;
01a2980d-1c87-7707-a6e1-b17278219845	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1c72-7713-b2a9-ef74617d4236	\N	2000	USD	month	1	\N	\N	t	1	2026-12-21 10:02:05.831699+00
\.
COPY public.products (id, merchant_id, name, slug, description, active, nextcloud, metadata, last_event_sequence, created_at) FROM stdin;
01a2980d-1c72-7713-b2a9-ef74617d4236	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	Pro	pro	\N	t	\N	{}	1	2026-12-21 10:02:05.81086+00
\.
COPY public.provider_usage (connector_account_id, name, window_start, calls) FROM stdin;
\.
COPY public.reconciliation_differences (id, merchant_id, run_id, kind, subject, provider_reference, payment_id, transaction_id, our_status, our_amount, our_currency, provider_status, provider_amount, provider_currency, case_id, created_at) FROM stdin;
\.
COPY public.reconciliation_matches (run_id, transaction_id) FROM stdin;
\.
COPY public.reconciliation_runs (id, merchant_id, connector_account_id, restore_id, status, payments_since, refunds_since, moves_watermark, section, cursor, pages, failures, error, records, differences, applied, missing, alert, due_at, revived_at, created_at, finished_at) FROM stdin;
01a2980d-1fac-7039-abf0-5aba9b9805af	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	\N	completed	2026-12-21 10:02:04.665974+00	2026-12-21 10:02:04.665974+00	t	\N	\N	4	0	\N	7	0	0	0	f	\N	\N	2026-12-21 10:02:06.6363+00	2026-12-21 10:02:06.89345+00
\.
COPY public.recovered_requests (fingerprint, object_id, created_at) FROM stdin;
\.
COPY public.restores (id, due_at, created_at, released_at, released_by) FROM stdin;
\.
COPY public.review_cases (id, merchant_id, connector_account_id, payment_id, transaction_id, provider_reference, kind, status, evidence, refund_id, last_answer, verdict, reason, resolved_by, due_at, revived_at, created_at, looked_at, resolved_at) FROM stdin;
01a2980d-1f33-74bf-8ae5-31f334e14e8e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-17f9-74ce-9841-655180377acc	01a2980d-1ef4-74a6-8698-377a19441465	01a2980d-1efd-77ce-a25f-7703e54c8781	\N	amount_mismatch	open	{"amount": 1, "currency": "USD", "asked_amount": 2000, "asked_currency": "USD", "transaction_type": "charge", "provider_reference": "ch_ba6435a282ffc2eeeb460d14"}	\N	\N	\N	\N	\N	\N	\N	2026-12-21 10:02:06.515122+00	\N	\N
\.
COPY public.subscription_mirrors (merchant_id, subscription_id, sealed_request, sends, has_ended, is_cued, failures, last_error, doubted_since, asked_at, as_of) FROM stdin;
\.
COPY public.subscriptions (id, merchant_id, customer_id, payment_method_id, test_clock_id, status, billed_by, connector_account_id, provider_reference, failure_code, cancel_requested_at, price_id, product_id, amount, currency, interval_unit, interval_count, next_plan, terms, balance, time_zone, anchor, period_start, period_end, trial_end, is_paid_up, max_retries, retry_count, next_retry_at, latest_invoice_id, cancel_at_period_end, cancel_reason, import_key, metadata, last_event_sequence, wake_at, due_at, revived_at, created_at, repriced_at, repriced_cost, paused_at, canceled_at) FROM stdin;
01a2980d-1ca0-7146-9961-20c05f25d68e	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	\N	active	paykeel	\N	\N	\N	\N	01a2980d-1c87-7707-a6e1-b17278219845	01a2980d-1c72-7713-b2a9-ef74617d4236	2000	USD	month	1	\N	{}	0	UTC	2026-12-21 10:02:05.858961+00	2026-12-21 10:02:05.858961+00	2027-01-21 10:02:05.858961+00	\N	t	\N	0	\N	01a2980d-1cd2-7658-9c95-cca35e56edd8	f	\N	\N	{}	1	2027-01-21 10:02:05.858961+00	\N	\N	2026-12-21 10:02:05.856689+00	\N	\N	\N	\N
\.
COPY public.test_clocks (id, merchant_id, now, advancing_to, due_at, revived_at, created_at) FROM stdin;
01a2980d-1ddb-7740-85b6-4a164c289efb	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	2020-01-01 00:00:00+00	\N	\N	\N	2026-12-21 10:02:06.171866+00
\.
COPY public.transactions (id, merchant_id, payment_id, parent_id, connector_account_id, customer_id, payment_method_id, routing_reason, request_id, number, type, status, stage, reason, observed, amount, currency, metadata, failure_code, hard_decline, settled_by, provider_reference, charge_reference, provider_status, response_code, response_text, auth_code, card_brand, avs_result, cvv_result, sealed_notes, sealed_request, last_attempt, last_fault, look_ups, last_event_sequence, deadline_at, due_at, revived_at, created_at, first_sent_at, undoing_until, escalated_at, settled_at, reversed_at) FROM stdin;
01a2980d-18da-7165-9cf4-9899ae308617	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-18c8-707f-8cdf-c6ffa29462c8	\N	01a2980d-17f9-74ce-9841-655180377acc	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	The saved method belongs to it	req_01a2980d18ad75329ee274e6be11e5fb	2	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_0cb72da235aa31815bd2ed55	\N	succeeded	\N	\N	323419	\N	\N	\N	\N	\\x67414141414142724b506b63724d5739682d42427647734b7a5a6877734c6f4c5a4f7a6f3054624c74617353334d5446716a703259656d6272786a65756f4151343951445f5965556a414a5f30556634373162496b6e6d5563736250313144324844716e424a6569786e7875454d5374745255377a6a59514c63617136567456494d3839315935614f3962554c516643544957782d4232316a4f4a5264777752304e334274683469474d5946352d68786142366b75624e5952543738346f79696c5f744a454f4777546f5f54306e37706f43787a76694b647336325549517a52715a754179473866674c69577a776d504f6f68344a77757a476378524e3635614a6c6571756747514f6148504c4a6b4d5a7739566d7a5f72747045593576777130645078447558385a635966787979474b6248755a3862747447436c76736f56723946303769533164727875724d784d4d6c3274427942586e5571744b35527333674356385f33657956625047746b7949356b7a615976342d4c4f4b7458585366334b7942522d664b78706435456d2d4e6f673869734654587a704f702d78474970322d31583361576f784b4f42664761374f5149357a77394763554e5437455174485a6c574e6570775f32397568634a70396950616f346b514c77476a626f5f77337a6c5862614662325f386375664d66577479356a4435597177544c416f4b53656961456b424d505675656d7444795f48766f4a627170646c4e567474372d6d61644c704b636730377539387a494f452d69496b69745957797749313631793774315f41725f4a4448585a6d4755336e613472776d336d357a576479347474352d6e63653745696971355538537345734b53686669317061566e32785654546e437931643145784e314b5355435232506d533950535a4765445a726d713739773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:04.890438+00	2026-12-21 10:02:04.966372+00	\N	\N	2026-12-21 10:02:04.992193+00	\N
01a2980d-1986-7698-bfc8-601bd4ca831d	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-197e-72a1-8c01-833e9427e2a2	\N	01a2980d-17f9-74ce-9841-655180377acc	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	The saved method belongs to it	req_01a2980d197a7799be89cde4aab9f178	3	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_a59167ff58e666417d957c88	\N	succeeded	\N	\N	199170	\N	\N	\N	\N	\\x67414141414142724b506b646f6a3934783346477965384739676d495949477845466b75385a3150344469744f44546234395f76774430664242455f72715659356a4f34414a5f774d466b777a477739557553594c4d6343777852336848693330467a4d3077554a4a4a75617a73583378656f71414e6243764466524162785f52734866694643496636795f334b4d34324e794e30735464666532776f4978514f773278763468695f4a496b5667536b53684276706e4c66384941553763783236467979645f52594c374f73544f3150395a3435617848522d7367574d6561414a356961706c68366a66583548443333577167445f5f5950376f55434e6867586e615f494e76476f7146664b53305f4464545246744c6e4d765136746242666f6e68654d4f766b76506b5a42704d3676717a61757345476343584343746b5554664d744c38446434534f426d344f70617567796344393939784a6e49474264322d4e376764375057382d503058444148636732493463664d2d354d6e756a4130615572367a33636f4e506b506c6d7145476f63506f6241723968575062747547346f414f6d3073774c49382d39656f7035675345525966367247674e5832695335354250556547734b62576a6e6339674431334c744877496a476477582d54497458356a325079496464706e4a6931525875494434555541735473493531416c5a4f4e33317833566d727076446a775674594f6b7171355061566f79795a464f6c4b5733656b797167426f5f467954666657515667777274525f536f714761476839302d436c71376d4d757a735155394d7032546a6238334e6d6c45646c38786a6151377a7738585230523848535a4d485071506b7a6648715862514e6c30753331674656596b675373395969764275764f377033356d6c365f6d7871664a3267773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:05.062555+00	2026-12-21 10:02:05.096841+00	\N	\N	2026-12-21 10:02:05.10908+00	\N
01a2980d-19f3-73d3-b9d6-ee317a2c58ae	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-197e-72a1-8c01-833e9427e2a2	01a2980d-1986-7698-bfc8-601bd4ca831d	01a2980d-17f9-74ce-9841-655180377acc	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	\N	req_01a2980d19d9728db0ef71f40e366b18	4	refund	completed	\N	requested	f	100	USD	{}	\N	f	reply	re_d7e4977756cdf629400e862b	\N	succeeded	\N	\N	\N	\N	\N	\N	\N	\\x67414141414142724b506b646c7777586b43456a665747697636505632446e7052537a58624f683266775937472d4f5648682d756f6a39556c67486a632d7532307257716d6c554565744333794148377237474752317962344c48305777733143306e7462765174486c73666655494c355f6c6e586768583150386459465f4c6372673350304b4f4b696874566134566342385a6a325844654b796a6343363677732d57505031674d546f6c656352686269376f42506e5a594a4732364f6836484e7a44534d5171466b354a6b325442724c747378486a6c795238775531665946766272342d35364845446973775f6f5f4d534b347834506c445371414e6a2d394532496631554738496c5a766c616d4d396d35656873327753414970717543474f74585a6d49486364443575534d7a7165656a496c674e545a436c54634d7576664c3633775a6d5538524b5733484430445774426f7345543667434961336750765a63335f4c574273483642566c35725173757a6b5a33786f463853396870302d494777387754673952786b7242437373705978494c326955714134537136616468496743772d6e7662754d46315166434d2d55724d735563334e4d494843584c446f34437954566e474a3756694f494b6e65484a6c6374476645536f46753977696a6b6548516e76476c43416d52545f38777232784b4b717a78724f53334c774f347657657551726245	1	\N	0	1	\N	\N	\N	2026-12-21 10:02:05.172008+00	2026-12-21 10:02:05.203982+00	\N	\N	2026-12-21 10:02:05.220737+00	\N
01a2980d-1a6e-7095-b8e4-d6a3cc9e00ad	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1a6a-71b1-b822-68015ff524be	\N	01a2980d-17f9-74ce-9841-655180377acc	\N	\N	The oldest active account that takes it; no rule fits	req_01a2980d1a6774ec879b9f9a136b6ea1	5	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_3cd32ecd1dd299f104446fa3	\N	succeeded	\N	\N	708250	\N	\N	\N	\N	\\x67414141414142724b506b644d773230713061494b6d766e4a61335747436b38706574626a7a5a3266627139567541326978717770575570655032614c394f5041704c7742425f557745644f70473570746a3075487744336c78344b4944726c6f726776783830623064327a595942534947597459706648336d6c333174794e7176484a2d5165696f326c6f565a6f794d4f39786c362d34574d54523245515177786d2d3975704f7658446d4f74504239764138704a6e3352787235554839344144734c5f517763685a6c2d6f525f4a77744a774e3733713669524b4e3159677062383738782d35484a5163426a57547539672d434966395457596e546b37654e684a7537585f6e6a4b50707439796b4d636b3965634156666554336e733174775a5a4351706a3761544d6b3763613156354e4470556b576e394471764469755241714d525a66517741735f79576b546d624c77523265335734704e6357724a4670484f57526943655830796e7a787679595f45435567446b653133576f70544d59556e4d4158724c71544b75464f704336663438485a6a426c44626d7156755235745a66626866436b4e666a6f58516d7a425849387243626e6c71504d5072354e797751313048714a344d34566e756277724b616c4d77425351344c6e365869412d684351765f31685a6d535458655754514948305235663277486c536e46374272494b50623447567130457455416e7739565132495371724d3978596952547341466252696d3650304a412d484f524150367455717377325132524479485962546d39724f564b7236344f324531385566696952684b4a6d6a3550614c68514e5f4c6b65675570466844705a4c72694454644262795937585162416746616c4e72496e425648517237554477416c716a665f5f76446f46766b394d47497474513d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:05.294752+00	2026-12-21 10:02:05.320777+00	\N	\N	2026-12-21 10:02:05.335224+00	\N
01a2980d-1ce6-74ac-b05e-5e2e48cbe1f3	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1cdb-72f9-8bf3-6927b9f14f72	\N	01a2980d-17f9-74ce-9841-655180377acc	01a2980d-1826-737a-9116-1e3148626dab	01a2980d-1843-72b2-8e73-0580bad22144	The saved method belongs to it	\N	6	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_5d2dd5f158fec557ca6d09da	\N	succeeded	\N	\N	595239	\N	\N	\N	\N	\\x67414141414142724b506b6449634471457538776d6e6c30547a394c53706343396b6b5a4752615a59765a5f4275634e563659753246675853574a75385f584236704b50767a4c43317071316336394a634f6634335530774278674137346b6a6933584b357145787a3657477331614c74323438614e34587347487163327a762d42585f675338746e4d477830636e6a3568496b717a64494d48633471324c4d734c64706c477472622d583555554364365278625f5a77534f326b577241544d4f505542727236724369525658587678795a445a6a4f316a643169667659784551736169304b5672456f38305a7033796c6a6f576d6963426677474c4e594b344f7a41707975747663443752355343706c58784e45513139586c42306d7455764d4a3041503442564c4b4c6975757a4c654d6769486e6a66785668525564504c62343350764f756d55776b4f5f6c31594977374a783073756a356a345074763361385962743876564e5f5f496b704132735151744a373377634970527364466370777862617865665a6f3477525a6e6d617170584a463659645a6c515a6830776c4e6a4f4871504f304c79384238376579445f635951373577416e4c35414b684f526e5f577a7243584f6543794c39557a6850766553535738672d4b6f6163625a752d69495f64476d675f7a67714d7939576d6c4b5a596c52715f783979486e4b77756b4971645764746e722d6a7a66522d30777576374e414f716665577737627a65704f5a534d3174626f556b496b587a346a53446f5767686349457a3176546a772d5369694f69445f6b335f2d704d516768435661777a4263615869693652344f3142324b55737a4b66494c4c75524f7764465868746f6e75384c734256383242533077365559454667377363716733756b61647873737157666253614367673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:05.926352+00	2026-12-21 10:02:05.996886+00	\N	\N	2026-12-21 10:02:06.013439+00	\N
01a2980d-1efd-77ce-a25f-7703e54c8781	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-1ef4-74a6-8698-377a19441465	\N	01a2980d-17f9-74ce-9841-655180377acc	\N	\N	The oldest active account that takes it; no rule fits	req_01a2980d1eee72d9bf2c7544590dcdfa	7	charge	completed	\N	requested	f	1	USD	{}	\N	f	reply	ch_ba6435a282ffc2eeeb460d14	\N	succeeded	\N	\N	137693	\N	\N	\N	\N	\\x67414141414142724b506b656b6f69663665326c6176623569476f4866447750503469415a76636658747a4e47336272777a304f76414b71393142783532356c3261743769646847735a6c2d3658567954306f36644633504e663038576c4546754b74505a6e4137376c45516f4f7130487656524d68336a633952653653726b3946626d487569565f49554553706a4533686b6e73316664494c32626b534452612d752d504c3579716455356866467050724e6c4c44774873787070366e646941454e396e48376f697076797570534e51514472733668466934576f383050376d754c656d374e72645f6579797a5341673671464477694e707a3931317172414541476363505561502d373736745233366d3431394e32626762542d33774b6734705f6562366778576a447641326d4c47596e7a433072585f6f4266763734586f344341756667494f3434313046516a336a38644e46646d32484b7071493241655156796a3467764d723634334c6939694c4556394a5573614c6c50387044775678674f5f7a5a774539683254726971757a657a56446b3261514753706c7073444f396772532d595136596d3859754c37463233504177336f41507a6d636479445233415a744b5639337a707531314b73726155594d6c49463971655763754961464a6f6e4f3667766e50495638534a6f795865645639344167633632787473787158707a6a7a79646e654c5645507243783364476a764541536f304b42504a41724c3565305a6f61314a72694e30686678366c383978302d434c45636931367455307a496c4d4578466b72764652665a7a386f474445666b69784330544545344a417139315a6b6f7330636159785867764d347072563747677766456b32757636617866584a3744326750645971724171644e645a504c30513958344a49535a413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:06.461416+00	2026-12-21 10:02:06.49595+00	\N	\N	2026-12-21 10:02:06.514983+00	\N
01a2980d-2134-757a-9d48-6be648909294	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-212e-7304-947c-084303c45272	\N	01a2980d-17f9-74ce-9841-655180377acc	\N	\N	The oldest active account that takes it; no rule fits	req_01a2980d212a731fb2f225e1f0b3dfdf	8	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_0ebac890fb19c383df506750	\N	succeeded	\N	\N	182511	\N	\N	\N	\N	\\x67414141414142724b506b666573315939726b3933663067574b776a74394f6f7952366a7a4345346f416c4730534f51656a38556d612d74566144774c4e456f706e31536d4b317a776938566b5676303374704134456a6633316b3577554b777877643536544b634d653737594b5458734866396f6a426d6c545333726b5277713838346c4e756d443179534c716a686648567553744176383431534f686a6246537a614865724478676a7164653770473667475445684871427131334f675674796456565439324e4c7242446e57386b70533479664b564a6e6b363031772d42614f3345644a7a394c307834495a74395054476b4f385449336e3232466f316e6267685866546d7a51766b5352315063307371677564464a4d335276734d4f546966336271625a37455a69755a523736717369424a6b5943692d5375396f395566734c394e356f776e467674476577316f595f64484f35486d4b4b334f57574b4a4b624158657630776b7057356149584970305248464c4957576c784869622d44494b58586b74486576324f667a565250585169744f4953335279453358494c58543177564f6858504a632d435244387042577556765a5a73373163554b68386d4a582d747578586774556542526647794a75546645376a394e5473684c4a6a58766a38305054326a6b6c314858614538306f77384250505242373066736543492d4571396c4d4b6e4e364e3262414b3569373534566335386e74775750757a706c566b5134705f575235342d5570717564724f63396b342d6a6849475268486a4c796a424a6f6e4e346f5355666d424c30327856616f714f496b5a596d74486a747449456b697a33564a764e4d584b5374563049616a3671766c5455557433385a386a476645647534494d694461697a6336335f796f485452504770335859413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:07.028339+00	2026-12-21 10:02:07.077553+00	\N	\N	2026-12-21 10:02:07.102875+00	\N
01a2980d-227d-7203-869f-2f6cc276a0dd	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	01a2980d-2278-768c-864c-ad04e60fb652	\N	01a2980d-17f9-74ce-9841-655180377acc	\N	\N	The oldest active account that takes it; no rule fits	req_01a2980d227472b2aef2d2b8e22a5de9	9	authorize	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_54ed53632ab92a9205864f0d	\N	authorized	\N	\N	535105	\N	\N	\N	\N	\\x67414141414142724b506b66697531346967557a4b2d73566e6c6348507a61514f37664b503068493072584f7236433355377457687676416759485f33535878566555335a5579724d4c44614653735974734a5f68544b70766f4b5a71305771596e524e624132566937413152737736666c5950696a36563336413337766870654a5f756354784b5f3466627a49424b6e4b354a324f7250564a493244516f41527536742d46724d7745755f5f737851582d414d464a72715050464a396e5938394d32327433484c344b33423971704f484f3868394149686a4d647176614e437353544b4f616b554756724a71654e4e343256374e7570563377455677474368346b75694658786e2d33754c6c596a4b3551676e596d645238696c4b615a4f54534259752d6d513448526b51666c6768596b674a6c373079656c4d76644e586f73495757434976775851306c6d655f344e585f427670734238327247614e394c727839506a5275654e537271625647384a506e376d644f2d5474786c39376b7833557446707048626a45365074506257736355693147434f4b3162722d30375142734c397a7442504a7661467a5a326368566f3963696d2d6765332d696e314f64624857354b5146316c77534e507278674d4358676b664d6c62625f78514b4f393237346e727270596d3135685f344d72746e3865494470705044726d6163617848784f6750344766625a4d4a3735776b483476413161453043344a507273787236374b5155674679625045724148674d3744702d30505367674439695f7a75466a6b55533766315a35336f636e515137796734796d6c714a6f496653764e393330535870334e627a6d554b73433932464935777155452d706a7568743864444f6e52324d33766f727232452d71712d684f71726d716736656934716b2d544730413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 10:02:07.357612+00	2026-12-21 10:02:07.389231+00	\N	\N	2026-12-21 10:02:07.403536+00	\N
\.
COPY public.webhook_endpoints (id, merchant_id, url, event_types, sealed_secret, sealed_previous_secret, previous_secret_expires_at, active, disabled_reason, failing_since, last_failed_at, last_event_sequence, created_at, deleted_at) FROM stdin;
01a2980d-1df5-72ad-8fca-e7b8bb85e78f	01a2980d-17e1-75db-9cd4-9e97bd9f1f56	http://127.0.0.1:36701/	{*}	\\x67414141414142724b506b6532376c7651336a5268654a6b66506a6e747146744a686b4f4676366f514b4e644f496758396561745352464c314a477663526f5872347250466a4a6b5f4346664b375863432d7757754f4e3968724c55427045715a3950536c7169325478734446334e396632697652426b6d5a48456b6b486173663744666d4b6a48795a4e366e6c664d3838434e4876377757377734554d727a78513d3d	\N	\N	t	\N	\N	\N	1	2026-12-21 10:02:06.197088+00	\N
\.
SELECT pg_catalog.setval('integration.outbox_position_seq', 4, true);
SELECT pg_catalog.setval('public.provider_numbers', 9, true);
ALTER TABLE ONLY integration.inbound_events
    ADD CONSTRAINT inbound_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.inbound_events_2026_12
    ADD CONSTRAINT inbound_events_2026_12_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.inbound_events_2027_01
    ADD CONSTRAINT inbound_events_2027_01_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.inbound_events_2027_02
    ADD CONSTRAINT inbound_events_2027_02_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.inbound_events_default
    ADD CONSTRAINT inbound_events_default_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.outbox
    ADD CONSTRAINT one_entry_per_event_and_destination UNIQUE NULLS NOT DISTINCT (event_id, target, endpoint_id, aggregate_id);
ALTER TABLE ONLY integration.inbound_event_keys
    ADD CONSTRAINT one_event_per_provider_id PRIMARY KEY (connector_account_id, event_id_hash);
ALTER TABLE ONLY integration.outbox
    ADD CONSTRAINT outbox_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY integration.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY integration.outbox_tries
    ADD CONSTRAINT outbox_tries_pkey PRIMARY KEY (entry_id, number);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_key_hash_key UNIQUE (key_hash);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_log_2026_12
    ADD CONSTRAINT audit_log_2026_12_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_log_2027_01
    ADD CONSTRAINT audit_log_2027_01_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_log_2027_02
    ADD CONSTRAINT audit_log_2027_02_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_log_default
    ADD CONSTRAINT audit_log_default_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.card_tries
    ADD CONSTRAINT card_tries_pkey PRIMARY KEY (merchant_id, key_hash);
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.connector_accounts
    ADD CONSTRAINT connector_accounts_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.connector_accounts
    ADD CONSTRAINT connector_accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.console_sessions
    ADD CONSTRAINT console_sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT erasures_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.evidence_files
    ADD CONSTRAINT evidence_files_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT installations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT installations_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT invoices_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT invoices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.merchants
    ADD CONSTRAINT merchants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.connector_accounts
    ADD CONSTRAINT one_account_per_secret UNIQUE (secret_ref);
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT one_checkout_per_url UNIQUE (token_hash);
ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT one_claim_per_attempt UNIQUE (transaction_id, number);
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT one_difference_per_record UNIQUE NULLS NOT DISTINCT (run_id, subject, provider_reference, transaction_id);
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT one_dispute_per_case_number UNIQUE (connector_account_id, case_number);
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT one_erasure_per_customer UNIQUE (customer_id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT one_event_per_sequence UNIQUE (object_id, sequence);
ALTER TABLE ONLY public.evidence_files
    ADD CONSTRAINT one_file_of_each_kind UNIQUE (dispute_id, kind);
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT one_installation_per_external_id UNIQUE (external_id);
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT one_installation_per_external_key UNIQUE (external_key);
ALTER TABLE ONLY public.products
    ADD CONSTRAINT one_product_per_slug UNIQUE (merchant_id, slug);
ALTER TABLE ONLY public.customer_providers
    ADD CONSTRAINT one_record_per_customer_and_account PRIMARY KEY (customer_id, connector_account_id);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT one_request_per_key PRIMARY KEY (owner, key);
ALTER TABLE ONLY public.payment_methods
    ADD CONSTRAINT payment_methods_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.payment_methods
    ADD CONSTRAINT payment_methods_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT prices_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT prices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.provider_usage
    ADD CONSTRAINT provider_usage_pkey PRIMARY KEY (connector_account_id, name);
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT reconciliation_differences_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.reconciliation_matches
    ADD CONSTRAINT reconciliation_matches_pkey PRIMARY KEY (run_id, transaction_id);
ALTER TABLE ONLY public.reconciliation_runs
    ADD CONSTRAINT reconciliation_runs_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.reconciliation_runs
    ADD CONSTRAINT reconciliation_runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.recovered_requests
    ADD CONSTRAINT recovered_requests_pkey PRIMARY KEY (fingerprint);
ALTER TABLE ONLY public.restores
    ADD CONSTRAINT restores_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.subscription_mirrors
    ADD CONSTRAINT subscription_mirrors_pkey PRIMARY KEY (merchant_id, subscription_id);
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.test_clocks
    ADD CONSTRAINT test_clocks_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.test_clocks
    ADD CONSTRAINT test_clocks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_payment_id_id_key UNIQUE (payment_id, id);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_merchant_id_id_key UNIQUE (merchant_id, id);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_pkey PRIMARY KEY (id);
CREATE INDEX inbound_events_connector_account_id_awaited_reference_idx ON ONLY integration.inbound_events USING btree (connector_account_id, awaited_reference) WHERE (awaited_reference IS NOT NULL);
CREATE INDEX inbound_events_2026_12_connector_account_id_awaited_referen_idx ON integration.inbound_events_2026_12 USING btree (connector_account_id, awaited_reference) WHERE (awaited_reference IS NOT NULL);
CREATE INDEX inbound_events_connector_account_id_id_idx ON ONLY integration.inbound_events USING btree (connector_account_id, id);
CREATE INDEX inbound_events_2026_12_connector_account_id_id_idx ON integration.inbound_events_2026_12 USING btree (connector_account_id, id);
CREATE INDEX inbound_events_due_at_idx ON ONLY integration.inbound_events USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX inbound_events_2026_12_due_at_idx ON integration.inbound_events_2026_12 USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX inbound_events_id_idx ON ONLY integration.inbound_events USING btree (id) WHERE (payload IS NOT NULL);
CREATE INDEX inbound_events_2026_12_id_idx ON integration.inbound_events_2026_12 USING btree (id) WHERE (payload IS NOT NULL);
CREATE INDEX inbound_events_id_idx1 ON ONLY integration.inbound_events USING btree (id) WHERE (status = 'failed'::text);
CREATE INDEX inbound_events_2026_12_id_idx1 ON integration.inbound_events_2026_12 USING btree (id) WHERE (status = 'failed'::text);
CREATE INDEX inbound_events_merchant_id_idx ON ONLY integration.inbound_events USING btree (merchant_id) WHERE (sealed_personal IS NOT NULL);
CREATE INDEX inbound_events_2026_12_merchant_id_idx ON integration.inbound_events_2026_12 USING btree (merchant_id) WHERE (sealed_personal IS NOT NULL);
CREATE INDEX inbound_events_payment_id_idx ON ONLY integration.inbound_events USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX inbound_events_2026_12_payment_id_idx ON integration.inbound_events_2026_12 USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX inbound_events_provider_event_id_idx ON ONLY integration.inbound_events USING btree (provider_event_id);
CREATE INDEX inbound_events_2026_12_provider_event_id_idx ON integration.inbound_events_2026_12 USING btree (provider_event_id);
CREATE INDEX inbound_events_2027_01_connector_account_id_awaited_referen_idx ON integration.inbound_events_2027_01 USING btree (connector_account_id, awaited_reference) WHERE (awaited_reference IS NOT NULL);
CREATE INDEX inbound_events_2027_01_connector_account_id_id_idx ON integration.inbound_events_2027_01 USING btree (connector_account_id, id);
CREATE INDEX inbound_events_2027_01_due_at_idx ON integration.inbound_events_2027_01 USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX inbound_events_2027_01_id_idx ON integration.inbound_events_2027_01 USING btree (id) WHERE (payload IS NOT NULL);
CREATE INDEX inbound_events_2027_01_id_idx1 ON integration.inbound_events_2027_01 USING btree (id) WHERE (status = 'failed'::text);
CREATE INDEX inbound_events_2027_01_merchant_id_idx ON integration.inbound_events_2027_01 USING btree (merchant_id) WHERE (sealed_personal IS NOT NULL);
CREATE INDEX inbound_events_2027_01_payment_id_idx ON integration.inbound_events_2027_01 USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX inbound_events_2027_01_provider_event_id_idx ON integration.inbound_events_2027_01 USING btree (provider_event_id);
CREATE INDEX inbound_events_2027_02_connector_account_id_awaited_referen_idx ON integration.inbound_events_2027_02 USING btree (connector_account_id, awaited_reference) WHERE (awaited_reference IS NOT NULL);
CREATE INDEX inbound_events_2027_02_connector_account_id_id_idx ON integration.inbound_events_2027_02 USING btree (connector_account_id, id);
CREATE INDEX inbound_events_2027_02_due_at_idx ON integration.inbound_events_2027_02 USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX inbound_events_2027_02_id_idx ON integration.inbound_events_2027_02 USING btree (id) WHERE (payload IS NOT NULL);
CREATE INDEX inbound_events_2027_02_id_idx1 ON integration.inbound_events_2027_02 USING btree (id) WHERE (status = 'failed'::text);
CREATE INDEX inbound_events_2027_02_merchant_id_idx ON integration.inbound_events_2027_02 USING btree (merchant_id) WHERE (sealed_personal IS NOT NULL);
CREATE INDEX inbound_events_2027_02_payment_id_idx ON integration.inbound_events_2027_02 USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX inbound_events_2027_02_provider_event_id_idx ON integration.inbound_events_2027_02 USING btree (provider_event_id);
CREATE INDEX inbound_events_default_connector_account_id_awaited_referen_idx ON integration.inbound_events_default USING btree (connector_account_id, awaited_reference) WHERE (awaited_reference IS NOT NULL);
CREATE INDEX inbound_events_default_connector_account_id_id_idx ON integration.inbound_events_default USING btree (connector_account_id, id);
CREATE INDEX inbound_events_default_due_at_idx ON integration.inbound_events_default USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX inbound_events_default_id_idx ON integration.inbound_events_default USING btree (id) WHERE (payload IS NOT NULL);
CREATE INDEX inbound_events_default_id_idx1 ON integration.inbound_events_default USING btree (id) WHERE (status = 'failed'::text);
CREATE INDEX inbound_events_default_merchant_id_idx ON integration.inbound_events_default USING btree (merchant_id) WHERE (sealed_personal IS NOT NULL);
CREATE INDEX inbound_events_default_payment_id_idx ON integration.inbound_events_default USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX inbound_events_default_provider_event_id_idx ON integration.inbound_events_default USING btree (provider_event_id);
CREATE INDEX outbox_due_at_idx ON integration.outbox USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX outbox_endpoint_id_id_idx ON integration.outbox USING btree (endpoint_id, id);
CREATE INDEX outbox_id_idx ON integration.outbox USING btree (id) WHERE (status = 'dead_letter'::text);
CREATE INDEX outbox_lane_position_idx ON integration.outbox USING btree (lane, "position") WHERE waiting;
CREATE INDEX outbox_lane_status_position_idx ON integration.outbox USING btree (lane, status, "position") WHERE (status <> 'completed'::text);
CREATE INDEX api_keys_merchant_id_id_idx ON public.api_keys USING btree (merchant_id, id);
CREATE INDEX audit_log_actor_id_idx ON ONLY public.audit_log USING btree (actor, id);
CREATE INDEX audit_log_2026_12_actor_id_idx ON public.audit_log_2026_12 USING btree (actor, id);
CREATE INDEX audit_log_entity_id_id_idx ON ONLY public.audit_log USING btree (entity_id, id);
CREATE INDEX audit_log_2026_12_entity_id_id_idx ON public.audit_log_2026_12 USING btree (entity_id, id);
CREATE INDEX audit_log_2027_01_actor_id_idx ON public.audit_log_2027_01 USING btree (actor, id);
CREATE INDEX audit_log_2027_01_entity_id_id_idx ON public.audit_log_2027_01 USING btree (entity_id, id);
CREATE INDEX audit_log_2027_02_actor_id_idx ON public.audit_log_2027_02 USING btree (actor, id);
CREATE INDEX audit_log_2027_02_entity_id_id_idx ON public.audit_log_2027_02 USING btree (entity_id, id);
CREATE INDEX audit_log_default_actor_id_idx ON public.audit_log_default USING btree (actor, id);
CREATE INDEX audit_log_default_entity_id_id_idx ON public.audit_log_default USING btree (entity_id, id);
CREATE INDEX card_tries_forget_at_idx ON public.card_tries USING btree (forget_at);
CREATE INDEX checkouts_customer_id_id_idx ON public.checkouts USING btree (customer_id, id) WHERE (customer_id IS NOT NULL);
CREATE INDEX checkouts_expires_at_idx ON public.checkouts USING btree (expires_at) WHERE (status = 'open'::text);
CREATE INDEX checkouts_payment_id_idx ON public.checkouts USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX checkouts_payment_method_id_idx ON public.checkouts USING btree (payment_method_id) WHERE (payment_method_id IS NOT NULL);
CREATE INDEX checkouts_subscription_id_idx ON public.checkouts USING btree (subscription_id) WHERE (subscription_id IS NOT NULL);
CREATE INDEX customer_providers_connector_account_id_provider_customer_i_idx ON public.customer_providers USING btree (connector_account_id, provider_customer_id);
CREATE INDEX customers_linked_to_idx ON public.customers USING btree (linked_to) WHERE (linked_to IS NOT NULL);
CREATE INDEX customers_merchant_id_email_key_idx ON public.customers USING btree (merchant_id, email_key);
CREATE INDEX disputes_case_number_idx ON public.disputes USING btree (case_number);
CREATE INDEX disputes_due_at_idx ON public.disputes USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX disputes_payment_id_idx ON public.disputes USING btree (payment_id);
CREATE INDEX disputes_respond_by_idx ON public.disputes USING btree (respond_by) WHERE (closed_at IS NULL);
CREATE INDEX entitlements_customer_id_id_idx ON public.entitlements USING btree (customer_id, id);
CREATE INDEX entitlements_ends_at_idx ON public.entitlements USING btree (ends_at) WHERE ((status = 'active'::text) AND (ends_at IS NOT NULL));
CREATE INDEX entitlements_payment_id_idx ON public.entitlements USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX entitlements_subscription_id_idx ON public.entitlements USING btree (subscription_id) WHERE (subscription_id IS NOT NULL);
CREATE INDEX erasures_due_at_idx ON public.erasures USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX events_merchant_id_id_idx ON public.events USING btree (merchant_id, id) WHERE ("position" IS NULL);
CREATE INDEX events_payment_id_idx ON public.events USING btree (payment_id);
CREATE INDEX idempotency_keys_created_at_idx ON public.idempotency_keys USING btree (created_at);
CREATE INDEX idempotency_keys_object_id_idx ON public.idempotency_keys USING btree (object_id);
CREATE INDEX installations_app_number_expires_at_idx ON public.installations USING btree (app_number, expires_at);
CREATE INDEX installations_merchant_id_id_idx ON public.installations USING btree (merchant_id, id);
CREATE INDEX invoices_customer_id_id_idx ON public.invoices USING btree (customer_id, id);
CREATE INDEX invoices_payment_id_idx ON public.invoices USING btree (payment_id);
CREATE INDEX invoices_provider_reference_idx ON public.invoices USING btree (provider_reference) WHERE (provider_reference IS NOT NULL);
CREATE INDEX invoices_subscription_id_id_idx ON public.invoices USING btree (subscription_id, id);
CREATE UNIQUE INDEX one_case_per_provider_record ON public.review_cases USING btree (connector_account_id, kind, provider_reference) WHERE (provider_reference IS NOT NULL);
CREATE UNIQUE INDEX one_customer_per_email ON public.customers USING btree (merchant_id, email_key) WHERE ((deleted_at IS NULL) AND (NOT is_guest));
CREATE UNIQUE INDEX one_default_method ON public.payment_methods USING btree (customer_id) WHERE is_default;
CREATE UNIQUE INDEX one_endpoint_per_url ON public.webhook_endpoints USING btree (merchant_id, md5(url)) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX one_entitlement_per_subscription ON public.entitlements USING btree (subscription_id) WHERE (status = 'active'::text);
CREATE UNIQUE INDEX one_event_per_position ON public.events USING btree (merchant_id, "position") WHERE ("position" IS NOT NULL);
CREATE UNIQUE INDEX one_invoice_per_period ON public.invoices USING btree (subscription_id, period_start) WHERE ((reason = 'cycle'::text) AND (provider_reference IS NULL));
CREATE UNIQUE INDEX one_invoice_per_provider_id ON public.invoices USING btree (subscription_id, provider_reference) WHERE (provider_reference IS NOT NULL);
CREATE UNIQUE INDEX one_live_charge_per_payment ON public.transactions USING btree (payment_id) WHERE ((type = ANY (ARRAY['charge'::text, 'authorize'::text])) AND (status <> 'failed'::text) AND (NOT observed));
CREATE UNIQUE INDEX one_method_per_token ON public.payment_methods USING btree (connector_account_id, token_hash) WHERE ((deleted_at IS NULL) AND (status <> 'failed'::text));
CREATE UNIQUE INDEX one_open_capture_or_void ON public.transactions USING btree (payment_id) WHERE ((type = ANY (ARRAY['capture'::text, 'void'::text])) AND (status = 'pending'::text) AND (NOT observed));
CREATE UNIQUE INDEX one_open_case_per_cause ON public.review_cases USING btree (transaction_id, kind) WHERE (status = 'open'::text);
CREATE UNIQUE INDEX one_open_payment_per_checkout ON public.payments USING btree (checkout_id) WHERE ((checkout_id IS NOT NULL) AND (finalized_at IS NULL));
CREATE UNIQUE INDEX one_open_payment_per_invoice ON public.payments USING btree (invoice_id) WHERE ((invoice_id IS NOT NULL) AND (finalized_at IS NULL));
CREATE UNIQUE INDEX one_restore_at_a_time ON public.restores USING btree ((true)) WHERE (released_at IS NULL);
CREATE UNIQUE INDEX one_reversal_per_transaction ON public.transactions USING btree (parent_id) WHERE ((type = 'reversal'::text) AND (reason <> 'dispute_lost'::text));
CREATE UNIQUE INDEX one_run_at_a_time_per_account ON public.reconciliation_runs USING btree (connector_account_id) WHERE (status = 'running'::text);
CREATE UNIQUE INDEX one_subscription_per_import_key ON public.subscriptions USING btree (merchant_id, import_key) WHERE (import_key IS NOT NULL);
CREATE UNIQUE INDEX one_subscription_per_provider_id ON public.subscriptions USING btree (connector_account_id, provider_reference) WHERE (provider_reference IS NOT NULL);
CREATE UNIQUE INDEX one_upsell_per_price ON public.checkouts USING btree (upsell_of, price_id) WHERE (upsell_of IS NOT NULL);
CREATE INDEX payment_methods_customer_id_id_idx ON public.payment_methods USING btree (customer_id, id);
CREATE INDEX payment_methods_due_at_idx ON public.payment_methods USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX payment_methods_exp_year_exp_month_idx ON public.payment_methods USING btree (exp_year, exp_month) WHERE ((expiry_announced_at IS NULL) AND (deleted_at IS NULL));
CREATE INDEX payment_methods_pre_note_reference_idx ON public.payment_methods USING btree (pre_note_reference) WHERE (pre_note_reference IS NOT NULL);
CREATE INDEX payments_checkout_id_id_idx ON public.payments USING btree (checkout_id, id) WHERE (checkout_id IS NOT NULL);
CREATE INDEX payments_connector_account_id_id_idx ON public.payments USING btree (connector_account_id, id);
CREATE INDEX payments_customer_id_id_idx ON public.payments USING btree (customer_id, id) WHERE (customer_id IS NOT NULL);
CREATE INDEX payments_due_at_idx ON public.payments USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX payments_id_idx ON public.payments USING btree (id) WHERE (deleted_at IS NOT NULL);
CREATE INDEX payments_invoice_id_id_idx ON public.payments USING btree (invoice_id, id) WHERE (invoice_id IS NOT NULL);
CREATE INDEX payments_latest_attempt_id_idx ON public.payments USING btree (latest_attempt_id) WHERE (latest_attempt_id IS NOT NULL);
CREATE INDEX payments_merchant_id_connector_id_idx ON public.payments USING btree (merchant_id, connector, id);
CREATE INDEX payments_merchant_id_currency_id_idx ON public.payments USING btree (merchant_id, currency, id);
CREATE INDEX payments_merchant_id_status_id_idx ON public.payments USING btree (merchant_id, status, id);
CREATE INDEX payments_payment_method_id_id_idx ON public.payments USING btree (payment_method_id, id) WHERE (payment_method_id IS NOT NULL);
CREATE INDEX payments_succeeded_attempt_id_idx ON public.payments USING btree (succeeded_attempt_id) WHERE (succeeded_attempt_id IS NOT NULL);
CREATE INDEX prices_product_id_id_idx ON public.prices USING btree (product_id, id);
CREATE INDEX reconciliation_differences_case_id_idx ON public.reconciliation_differences USING btree (case_id);
CREATE INDEX reconciliation_differences_payment_id_idx ON public.reconciliation_differences USING btree (payment_id);
CREATE INDEX reconciliation_differences_run_id_id_idx ON public.reconciliation_differences USING btree (run_id, id);
CREATE INDEX reconciliation_differences_transaction_id_idx ON public.reconciliation_differences USING btree (transaction_id);
CREATE INDEX reconciliation_runs_connector_account_id_id_idx ON public.reconciliation_runs USING btree (connector_account_id, id);
CREATE INDEX reconciliation_runs_due_at_idx ON public.reconciliation_runs USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX review_cases_due_at_idx ON public.review_cases USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX review_cases_payment_id_idx ON public.review_cases USING btree (payment_id);
CREATE INDEX review_cases_status_id_idx ON public.review_cases USING btree (status, id);
CREATE INDEX subscriptions_customer_id_id_idx ON public.subscriptions USING btree (customer_id, id);
CREATE INDEX subscriptions_due_at_idx ON public.subscriptions USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX subscriptions_id_idx ON public.subscriptions USING btree (id) WHERE (status = 'past_due'::text);
CREATE INDEX subscriptions_latest_invoice_id_idx ON public.subscriptions USING btree (latest_invoice_id);
CREATE INDEX subscriptions_merchant_id_status_id_idx ON public.subscriptions USING btree (merchant_id, status, id);
CREATE INDEX subscriptions_payment_method_id_idx ON public.subscriptions USING btree (payment_method_id);
CREATE INDEX subscriptions_test_clock_id_idx ON public.subscriptions USING btree (test_clock_id) WHERE (test_clock_id IS NOT NULL);
CREATE INDEX subscriptions_wake_at_id_idx ON public.subscriptions USING btree (wake_at, id) WHERE ((wake_at IS NOT NULL) AND (test_clock_id IS NULL));
CREATE INDEX test_clocks_due_at_idx ON public.test_clocks USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX transactions_charge_reference_idx ON public.transactions USING btree (charge_reference) WHERE (charge_reference IS NOT NULL);
CREATE INDEX transactions_customer_id_id_idx ON public.transactions USING btree (customer_id, id) WHERE (customer_id IS NOT NULL);
CREATE INDEX transactions_due_at_idx ON public.transactions USING btree (due_at) WHERE ((type = 'refund'::text) AND (due_at IS NOT NULL));
CREATE INDEX transactions_merchant_id_id_idx ON public.transactions USING btree (merchant_id, id) WHERE (type = 'refund'::text);
CREATE INDEX transactions_payment_method_id_idx ON public.transactions USING btree (payment_method_id) WHERE (payment_method_id IS NOT NULL);
CREATE INDEX transactions_provider_reference_idx ON public.transactions USING btree (provider_reference) WHERE (provider_reference IS NOT NULL);
ALTER INDEX integration.inbound_events_connector_account_id_awaited_reference_idx ATTACH PARTITION integration.inbound_events_2026_12_connector_account_id_awaited_referen_idx;
ALTER INDEX integration.inbound_events_connector_account_id_id_idx ATTACH PARTITION integration.inbound_events_2026_12_connector_account_id_id_idx;
ALTER INDEX integration.inbound_events_due_at_idx ATTACH PARTITION integration.inbound_events_2026_12_due_at_idx;
ALTER INDEX integration.inbound_events_id_idx ATTACH PARTITION integration.inbound_events_2026_12_id_idx;
ALTER INDEX integration.inbound_events_id_idx1 ATTACH PARTITION integration.inbound_events_2026_12_id_idx1;
ALTER INDEX integration.inbound_events_merchant_id_idx ATTACH PARTITION integration.inbound_events_2026_12_merchant_id_idx;
ALTER INDEX integration.inbound_events_payment_id_idx ATTACH PARTITION integration.inbound_events_2026_12_payment_id_idx;
ALTER INDEX integration.inbound_events_pkey ATTACH PARTITION integration.inbound_events_2026_12_pkey;
ALTER INDEX integration.inbound_events_provider_event_id_idx ATTACH PARTITION integration.inbound_events_2026_12_provider_event_id_idx;
ALTER INDEX integration.inbound_events_connector_account_id_awaited_reference_idx ATTACH PARTITION integration.inbound_events_2027_01_connector_account_id_awaited_referen_idx;
ALTER INDEX integration.inbound_events_connector_account_id_id_idx ATTACH PARTITION integration.inbound_events_2027_01_connector_account_id_id_idx;
ALTER INDEX integration.inbound_events_due_at_idx ATTACH PARTITION integration.inbound_events_2027_01_due_at_idx;
ALTER INDEX integration.inbound_events_id_idx ATTACH PARTITION integration.inbound_events_2027_01_id_idx;
ALTER INDEX integration.inbound_events_id_idx1 ATTACH PARTITION integration.inbound_events_2027_01_id_idx1;
ALTER INDEX integration.inbound_events_merchant_id_idx ATTACH PARTITION integration.inbound_events_2027_01_merchant_id_idx;
ALTER INDEX integration.inbound_events_payment_id_idx ATTACH PARTITION integration.inbound_events_2027_01_payment_id_idx;
ALTER INDEX integration.inbound_events_pkey ATTACH PARTITION integration.inbound_events_2027_01_pkey;
ALTER INDEX integration.inbound_events_provider_event_id_idx ATTACH PARTITION integration.inbound_events_2027_01_provider_event_id_idx;
ALTER INDEX integration.inbound_events_connector_account_id_awaited_reference_idx ATTACH PARTITION integration.inbound_events_2027_02_connector_account_id_awaited_referen_idx;
ALTER INDEX integration.inbound_events_connector_account_id_id_idx ATTACH PARTITION integration.inbound_events_2027_02_connector_account_id_id_idx;
ALTER INDEX integration.inbound_events_due_at_idx ATTACH PARTITION integration.inbound_events_2027_02_due_at_idx;
ALTER INDEX integration.inbound_events_id_idx ATTACH PARTITION integration.inbound_events_2027_02_id_idx;
ALTER INDEX integration.inbound_events_id_idx1 ATTACH PARTITION integration.inbound_events_2027_02_id_idx1;
ALTER INDEX integration.inbound_events_merchant_id_idx ATTACH PARTITION integration.inbound_events_2027_02_merchant_id_idx;
ALTER INDEX integration.inbound_events_payment_id_idx ATTACH PARTITION integration.inbound_events_2027_02_payment_id_idx;
ALTER INDEX integration.inbound_events_pkey ATTACH PARTITION integration.inbound_events_2027_02_pkey;
ALTER INDEX integration.inbound_events_provider_event_id_idx ATTACH PARTITION integration.inbound_events_2027_02_provider_event_id_idx;
ALTER INDEX integration.inbound_events_connector_account_id_awaited_reference_idx ATTACH PARTITION integration.inbound_events_default_connector_account_id_awaited_referen_idx;
ALTER INDEX integration.inbound_events_connector_account_id_id_idx ATTACH PARTITION integration.inbound_events_default_connector_account_id_id_idx;
ALTER INDEX integration.inbound_events_due_at_idx ATTACH PARTITION integration.inbound_events_default_due_at_idx;
ALTER INDEX integration.inbound_events_id_idx ATTACH PARTITION integration.inbound_events_default_id_idx;
ALTER INDEX integration.inbound_events_id_idx1 ATTACH PARTITION integration.inbound_events_default_id_idx1;
ALTER INDEX integration.inbound_events_merchant_id_idx ATTACH PARTITION integration.inbound_events_default_merchant_id_idx;
ALTER INDEX integration.inbound_events_payment_id_idx ATTACH PARTITION integration.inbound_events_default_payment_id_idx;
ALTER INDEX integration.inbound_events_pkey ATTACH PARTITION integration.inbound_events_default_pkey;
ALTER INDEX integration.inbound_events_provider_event_id_idx ATTACH PARTITION integration.inbound_events_default_provider_event_id_idx;
ALTER INDEX public.audit_log_actor_id_idx ATTACH PARTITION public.audit_log_2026_12_actor_id_idx;
ALTER INDEX public.audit_log_entity_id_id_idx ATTACH PARTITION public.audit_log_2026_12_entity_id_id_idx;
ALTER INDEX public.audit_log_pkey ATTACH PARTITION public.audit_log_2026_12_pkey;
ALTER INDEX public.audit_log_actor_id_idx ATTACH PARTITION public.audit_log_2027_01_actor_id_idx;
ALTER INDEX public.audit_log_entity_id_id_idx ATTACH PARTITION public.audit_log_2027_01_entity_id_id_idx;
ALTER INDEX public.audit_log_pkey ATTACH PARTITION public.audit_log_2027_01_pkey;
ALTER INDEX public.audit_log_actor_id_idx ATTACH PARTITION public.audit_log_2027_02_actor_id_idx;
ALTER INDEX public.audit_log_entity_id_id_idx ATTACH PARTITION public.audit_log_2027_02_entity_id_id_idx;
ALTER INDEX public.audit_log_pkey ATTACH PARTITION public.audit_log_2027_02_pkey;
ALTER INDEX public.audit_log_actor_id_idx ATTACH PARTITION public.audit_log_default_actor_id_idx;
ALTER INDEX public.audit_log_entity_id_id_idx ATTACH PARTITION public.audit_log_default_entity_id_id_idx;
ALTER INDEX public.audit_log_pkey ATTACH PARTITION public.audit_log_default_pkey;
CREATE TRIGGER attempts_are_kept BEFORE DELETE ON public.attempts FOR EACH ROW WHEN ((NOT public.is_being_archived(old.created_at))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER attempts_are_not_truncated BEFORE TRUNCATE ON public.attempts FOR EACH STATEMENT EXECUTE FUNCTION public.refuse();
CREATE TRIGGER audit_entries_are_kept BEFORE DELETE ON public.audit_log FOR EACH ROW WHEN ((NOT public.is_being_archived(old.created_at))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER audit_log_is_append_only BEFORE UPDATE ON public.audit_log FOR EACH ROW EXECUTE FUNCTION public.refuse();
CREATE TRIGGER audit_log_is_kept BEFORE TRUNCATE ON public.audit_log FOR EACH STATEMENT EXECUTE FUNCTION public.refuse();
CREATE TRIGGER canceled_subscription_stays_canceled BEFORE UPDATE ON public.subscriptions FOR EACH ROW WHEN (((old.canceled_at IS NOT NULL) AND (new.canceled_at IS NULL))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER ended_checkout_stays_ended BEFORE UPDATE ON public.checkouts FOR EACH ROW WHEN (((old.status <> 'open'::text) AND ((old.status IS DISTINCT FROM new.status) OR (old.payment_id IS DISTINCT FROM new.payment_id)))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER final_payment_stays_final BEFORE UPDATE ON public.payments FOR EACH ROW WHEN (((old.finalized_at IS NOT NULL) AND ((old.status IS DISTINCT FROM new.status) OR (old.finalized_at IS DISTINCT FROM new.finalized_at)))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER frozen_request_stays_frozen BEFORE UPDATE ON public.transactions FOR EACH ROW WHEN (((old.status = 'pending'::text) AND (old.sealed_request IS NOT NULL) AND (new.sealed_request IS NULL))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER payment_amount_is_fixed BEFORE UPDATE ON public.payments FOR EACH ROW WHEN (((((old.amount)::bigint IS DISTINCT FROM (new.amount)::bigint) OR ((old.currency)::text IS DISTINCT FROM (new.currency)::text)) OR (old.merchant_id IS DISTINCT FROM new.merchant_id))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER pending_amount_is_fixed BEFORE UPDATE ON public.transactions FOR EACH ROW WHEN (((new.status = 'pending'::text) AND (((old.amount)::bigint IS DISTINCT FROM (new.amount)::bigint) OR ((old.currency)::text IS DISTINCT FROM (new.currency)::text)))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER price_is_fixed BEFORE UPDATE ON public.prices FOR EACH ROW WHEN (((((((old.amount)::bigint IS DISTINCT FROM (new.amount)::bigint) OR ((old.currency)::text IS DISTINCT FROM (new.currency)::text)) OR (old.interval_unit IS DISTINCT FROM new.interval_unit)) OR (old.interval_count IS DISTINCT FROM new.interval_count)) OR (old.prepaid_months IS DISTINCT FROM new.prepaid_months))) EXECUTE FUNCTION public.refuse();
CREATE CONSTRAINT TRIGGER refund_fits_what_is_left AFTER INSERT ON public.transactions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (((new.type = 'refund'::text) AND (NOT new.observed))) EXECUTE FUNCTION public.check_refund_fits();
CREATE TRIGGER settled_transaction_stays_settled BEFORE UPDATE ON public.transactions FOR EACH ROW WHEN (((old.status <> 'pending'::text) AND (((old.status IS DISTINCT FROM new.status) OR ((old.amount)::bigint IS DISTINCT FROM (new.amount)::bigint)) OR ((old.currency)::text IS DISTINCT FROM (new.currency)::text)))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER subscribed_method_is_kept BEFORE UPDATE ON public.payment_methods FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (new.deleted_at IS NOT NULL) AND public.is_subscribed_with(old.id))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER transaction_keeps_its_place BEFORE UPDATE ON public.transactions FOR EACH ROW WHEN ((((((old.type IS DISTINCT FROM new.type) OR (old.payment_id IS DISTINCT FROM new.payment_id)) OR (old.parent_id IS DISTINCT FROM new.parent_id)) OR (old.observed IS DISTINCT FROM new.observed)) OR (old.connector_account_id IS DISTINCT FROM new.connector_account_id))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER transactions_are_kept BEFORE DELETE ON public.transactions FOR EACH ROW WHEN ((NOT public.is_being_archived(old.created_at))) EXECUTE FUNCTION public.refuse();
CREATE TRIGGER transactions_are_not_truncated BEFORE TRUNCATE ON public.transactions FOR EACH STATEMENT EXECUTE FUNCTION public.refuse();
ALTER TABLE ONLY integration.inbound_event_keys
    ADD CONSTRAINT inbound_event_keys_connector_account_id_fkey FOREIGN KEY (connector_account_id) REFERENCES public.connector_accounts(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE integration.inbound_events
    ADD CONSTRAINT inbound_events_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE integration.inbound_events
    ADD CONSTRAINT inbound_events_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY integration.outbox
    ADD CONSTRAINT outbox_merchant_id_endpoint_id_fkey FOREIGN KEY (merchant_id, endpoint_id) REFERENCES public.webhook_endpoints(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY integration.outbox
    ADD CONSTRAINT outbox_merchant_id_event_id_fkey FOREIGN KEY (merchant_id, event_id) REFERENCES public.events(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY integration.outbox_tries
    ADD CONSTRAINT outbox_tries_merchant_id_entry_id_fkey FOREIGN KEY (merchant_id, entry_id) REFERENCES integration.outbox(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_merchant_id_transaction_id_fkey FOREIGN KEY (merchant_id, transaction_id) REFERENCES public.transactions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.card_tries
    ADD CONSTRAINT card_tries_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_payment_method_id_fkey FOREIGN KEY (merchant_id, payment_method_id) REFERENCES public.payment_methods(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_price_id_fkey FOREIGN KEY (merchant_id, price_id) REFERENCES public.prices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_subscription_id_fkey FOREIGN KEY (merchant_id, subscription_id) REFERENCES public.subscriptions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_upsell_of_fkey FOREIGN KEY (merchant_id, upsell_of) REFERENCES public.checkouts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.checkouts
    ADD CONSTRAINT checkouts_merchant_id_upsell_price_id_fkey FOREIGN KEY (merchant_id, upsell_price_id) REFERENCES public.prices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.connector_accounts
    ADD CONSTRAINT connector_accounts_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.customer_providers
    ADD CONSTRAINT customer_providers_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.customer_providers
    ADD CONSTRAINT customer_providers_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_merchant_id_test_clock_id_fkey FOREIGN KEY (merchant_id, test_clock_id) REFERENCES public.test_clocks(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_payment_id_reversal_id_fkey FOREIGN KEY (payment_id, reversal_id) REFERENCES public.transactions(payment_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes
    ADD CONSTRAINT disputes_payment_id_transaction_id_fkey FOREIGN KEY (payment_id, transaction_id) REFERENCES public.transactions(payment_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_price_id_fkey FOREIGN KEY (merchant_id, price_id) REFERENCES public.prices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_product_id_fkey FOREIGN KEY (merchant_id, product_id) REFERENCES public.products(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_subscription_id_fkey FOREIGN KEY (merchant_id, subscription_id) REFERENCES public.subscriptions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_merchant_id_test_clock_id_fkey FOREIGN KEY (merchant_id, test_clock_id) REFERENCES public.test_clocks(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT erasures_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.evidence_files
    ADD CONSTRAINT evidence_files_merchant_id_dispute_id_fkey FOREIGN KEY (merchant_id, dispute_id) REFERENCES public.disputes(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT installations_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.installations
    ADD CONSTRAINT installations_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT invoices_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT invoices_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT invoices_merchant_id_subscription_id_fkey FOREIGN KEY (merchant_id, subscription_id) REFERENCES public.subscriptions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payment_methods
    ADD CONSTRAINT payment_methods_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payment_methods
    ADD CONSTRAINT payment_methods_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_checkout_id_fkey FOREIGN KEY (merchant_id, checkout_id) REFERENCES public.checkouts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_invoice_id_fkey FOREIGN KEY (merchant_id, invoice_id) REFERENCES public.invoices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_latest_attempt_id_fkey FOREIGN KEY (merchant_id, latest_attempt_id) REFERENCES public.attempts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_payment_method_id_fkey FOREIGN KEY (merchant_id, payment_method_id) REFERENCES public.payment_methods(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_merchant_id_succeeded_attempt_id_fkey FOREIGN KEY (merchant_id, succeeded_attempt_id) REFERENCES public.attempts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT prices_merchant_id_product_id_fkey FOREIGN KEY (merchant_id, product_id) REFERENCES public.products(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.provider_usage
    ADD CONSTRAINT provider_usage_connector_account_id_fkey FOREIGN KEY (connector_account_id) REFERENCES public.connector_accounts(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT reconciliation_differences_merchant_id_case_id_fkey FOREIGN KEY (merchant_id, case_id) REFERENCES public.review_cases(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT reconciliation_differences_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT reconciliation_differences_merchant_id_run_id_fkey FOREIGN KEY (merchant_id, run_id) REFERENCES public.reconciliation_runs(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_differences
    ADD CONSTRAINT reconciliation_differences_merchant_id_transaction_id_fkey FOREIGN KEY (merchant_id, transaction_id) REFERENCES public.transactions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_runs
    ADD CONSTRAINT reconciliation_runs_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.reconciliation_runs
    ADD CONSTRAINT reconciliation_runs_restore_id_fkey FOREIGN KEY (restore_id) REFERENCES public.restores(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_payment_id_refund_id_fkey FOREIGN KEY (payment_id, refund_id) REFERENCES public.transactions(payment_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.review_cases
    ADD CONSTRAINT review_cases_payment_id_transaction_id_fkey FOREIGN KEY (payment_id, transaction_id) REFERENCES public.transactions(payment_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscription_mirrors
    ADD CONSTRAINT subscription_mirrors_merchant_id_subscription_id_fkey FOREIGN KEY (merchant_id, subscription_id) REFERENCES public.subscriptions(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_latest_invoice_id_fkey FOREIGN KEY (merchant_id, latest_invoice_id) REFERENCES public.invoices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_payment_method_id_fkey FOREIGN KEY (merchant_id, payment_method_id) REFERENCES public.payment_methods(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_price_id_fkey FOREIGN KEY (merchant_id, price_id) REFERENCES public.prices(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_product_id_fkey FOREIGN KEY (merchant_id, product_id) REFERENCES public.products(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_merchant_id_test_clock_id_fkey FOREIGN KEY (merchant_id, test_clock_id) REFERENCES public.test_clocks(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.test_clocks
    ADD CONSTRAINT test_clocks_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_merchant_id_connector_account_id_fkey FOREIGN KEY (merchant_id, connector_account_id) REFERENCES public.connector_accounts(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_merchant_id_customer_id_fkey FOREIGN KEY (merchant_id, customer_id) REFERENCES public.customers(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_merchant_id_payment_id_fkey FOREIGN KEY (merchant_id, payment_id) REFERENCES public.payments(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_merchant_id_payment_method_id_fkey FOREIGN KEY (merchant_id, payment_method_id) REFERENCES public.payment_methods(merchant_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT transactions_payment_id_parent_id_fkey FOREIGN KEY (payment_id, parent_id) REFERENCES public.transactions(payment_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_merchant_id_fkey FOREIGN KEY (merchant_id) REFERENCES public.merchants(id) DEFERRABLE INITIALLY DEFERRED;
