\restrict qgwvIZIG86IaKoWh965KYBYJWulkjhx5BRCyimOlT2Fqosi6Ae0A3lgMftRU925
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
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\xf593446a8cc1033c8d589a4ad23fd219aeeb592dfecdc3b6eb54b114a2903c54
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x2164acbd28fbdf7476a5084c3dde7ae229b3801054e592e3d6a5111c68afef58
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x2c7606ac5f79506ee7f445e5f5a620cc3e606d9873b5986c56c4d02c05bd4959
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x1b4475d1e93196441b84c2e31b40709082eeb9965bc63c26d93a4b802ebd0788
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x4268e10b7c7575443f485609082a0dc4b4f671ba07196c197fdaef91e7572395
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x4d5cd5e79c645b9f0caa23d0527e6f351982acb248264e32b6285cc85f5a40f7
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\xdb3d62589448b26e8d03b657ce6258d62023761f75c7aa32ac5aa2b05d5b8270
01a296b7-8f45-7392-9e3e-98ed6d532d7e	\\x2d77f5df7add05a94db140100a23fa5f318fc5112f4f48a055904bea3f569a8c
\.
COPY integration.inbound_events_2026_12 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a296b7-ab0f-7799-8ac6-b7b471f877e4	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_e7b6ac2ac582e5019ef2047b	charge.succeeded	{"id": "ch_e5301dec1f20215f7f916971", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "230539", "reference": "txn_01a296b7a581704fbfd7a91fb34ef734", "amount_captured": 1}	\N	01a296b7-a553-76c0-9abf-00ef19cf9819	\N	completed	1	\N	\N	\N	2026-12-21 03:49:09.007503+00	2026-12-21 03:49:09.10557+00
01a296b7-985a-70c8-9197-ffa8f997720d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_5053a23f3ced1c124b5ea1de	charge.succeeded	{"id": "ch_15aea200ef893ea2664ae991", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "835372", "reference": "txn_01a296b79314723588f0170332cec570", "amount_captured": 2000}	\N	01a296b7-92e2-742a-b152-c7546dc68f03	\N	completed	1	\N	\N	\N	2026-12-21 03:49:04.218448+00	2026-12-21 03:49:04.364589+00
01a296b7-9896-75bc-8e2d-816ebb7bd166	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_2629caead8d0cdce9dbdd505	charge.succeeded	{"id": "ch_2eddf96460f648ba8d1740c4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "856983", "reference": "txn_01a296b7958470b99b9a29e214b40bd3", "amount_captured": 2000}	\N	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	\N	completed	1	\N	\N	\N	2026-12-21 03:49:04.278236+00	2026-12-21 03:49:04.409246+00
01a296b7-ab6a-7046-b5da-281b72b1a6af	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_2aabda0a881ae4cd01070e1d	charge.succeeded	{"id": "ch_fc5fbfdd28ce396e1f68f642", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "080216", "reference": "txn_01a296b7a9b677f5bbe99c57dcc11c1a", "amount_captured": 2000}	\N	01a296b7-a9a8-72da-81ad-d54a8369c8f6	\N	completed	1	\N	\N	\N	2026-12-21 03:49:09.098875+00	2026-12-21 03:49:09.205451+00
01a296b7-98e6-735f-b528-d70b2f1242af	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_e7c5e70e09feb974aa3ff10b	refund.succeeded	{"id": "re_a51c3a7622794186ce397570", "amount": 100, "charge": "ch_2eddf96460f648ba8d1740c4", "status": "succeeded", "currency": "USD", "reference": "txn_01a296b796a87328bc4c2fad9c8e4527"}	\N	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	\N	completed	1	\N	\N	\N	2026-12-21 03:49:04.358379+00	2026-12-21 03:49:04.513565+00
01a296b7-9929-75c5-bdac-7abd32acabbb	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_9b2b6c94b054d0d16b5bcb0c	charge.succeeded	{"id": "ch_e935dcbae452faf1a343a32c", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "248166", "reference": "txn_01a296b797a97124a6b93be3d135258b", "amount_captured": 2000}	\N	01a296b7-97a4-7402-b081-858e911bed77	\N	completed	1	\N	\N	\N	2026-12-21 03:49:04.425233+00	2026-12-21 03:49:04.583948+00
01a296b7-996b-74e4-ae9c-99fb70d1f38b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_74720f2f99072ef9fa9c2b6d	dispute.needs_response	{"id": "dp_c7558bca2c8f6fb87f2cbe0b", "amount": 2000, "charge": "ch_e935dcbae452faf1a343a32c", "status": "needs_response", "currency": "USD"}	\N	01a296b7-97a4-7402-b081-858e911bed77	\N	completed	1	\N	\N	\N	2026-12-21 03:49:04.491167+00	2026-12-21 03:49:04.667922+00
01a296b7-aadb-7736-bab3-89733d8fb7db	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	evt_e4f4228e29053286e3f11c9d	charge.succeeded	{"id": "ch_6d796269ea131287539c7c23", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "801040", "reference": "txn_01a296b79e207026808ddaf804079c12", "amount_captured": 2000}	\N	01a296b7-9dee-739b-9317-12393eb397e0	\N	completed	1	\N	\N	\N	2026-12-21 03:49:08.955051+00	2026-12-21 03:49:09.037803+00
\.
COPY integration.inbound_events_2027_01 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_2027_02 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_default (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.outbox (id, merchant_id, event_id, target, endpoint_id, aggregate_id, lane, "position", waiting, status, tries, failures, max_failures, last_error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a296b7-a25c-7175-abcb-63eab79cc134	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a25c-7175-abcb-63e97bd30b7d	webhook	01a296b7-a220-708a-bfa4-975361f18544	hook_01a296b7a220708abfa4975361f18544	webhook/hook_01a296b7a220708abfa4975361f18544	1	f	completed	1	0	4	\N	\N	\N	2026-12-21 03:49:06.780796+00	2026-12-21 03:49:07.213581+00
01a296b7-a659-7721-8a27-4513f79254b6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a651-730b-8158-db3ba094d690	webhook	01a296b7-a220-708a-bfa4-975361f18544	pay_01a296b7a55376c09abf00ef19cf9819	webhook/hook_01a296b7a220708abfa4975361f18544	2	f	completed	1	0	4	\N	\N	\N	2026-12-21 03:49:07.801215+00	2026-12-21 03:49:07.99969+00
01a296b7-aa16-75c3-a1a3-27d9a4687a9d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-aa11-772f-85cc-9194fa362229	webhook	01a296b7-a220-708a-bfa4-975361f18544	pay_01a296b7a9a872da81add54a8369c8f6	webhook/hook_01a296b7a220708abfa4975361f18544	3	f	completed	1	0	4	\N	\N	\N	2026-12-21 03:49:08.75835+00	2026-12-21 03:49:08.95185+00
01a296b7-ad05-7265-aae7-8b37d186a68c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-acff-70f2-ac09-fc9665d1260b	webhook	01a296b7-a220-708a-bfa4-975361f18544	pay_01a296b7ac3c70acbbe93a8edf8318d0	webhook/hook_01a296b7a220708abfa4975361f18544	4	f	completed	1	0	4	\N	\N	\N	2026-12-21 03:49:09.509425+00	2026-12-21 03:49:09.670635+00
\.
COPY integration.outbox_tries (merchant_id, entry_id, number, http_status, error, excerpt, duration_ms, started_at) FROM stdin;
01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a25c-7175-abcb-63eab79cc134	1	200	\N		110	2026-12-21 03:49:06.938206+00
01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a659-7721-8a27-4513f79254b6	1	200	\N		14	2026-12-21 03:49:07.946907+00
01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-aa16-75c3-a1a3-27d9a4687a9d	1	200	\N		27	2026-12-21 03:49:08.852337+00
01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-ad05-7265-aae7-8b37d186a68c	1	200	\N		15	2026-12-21 03:49:09.603157+00
\.
COPY public.alembic_version (version_num) FROM stdin;
0001
\.
COPY public.api_keys (id, merchant_id, name, scope, key_hash, last_four, created_at, revoked_at) FROM stdin;
01a296b7-6ab4-74e6-9c77-28a089c5e677	01a296b7-6ab3-7485-9465-018da9673cb3	dev	write	\\x13a0c4a3f68c767868705662a1d693806d7c696b274d7a018a73d0af9be4e470	74f1	2026-12-21 03:48:52.532465+00	\N
01a296b7-8ef8-74da-b64b-06f0cece92e6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	write	\\x3bd73c2c35ffed218e4d7396a2b7b0f39174867b933eaa956618a6a760037d7b	62bd	2026-12-21 03:49:01.816533+00	\N
\.
COPY public.attempts (id, merchant_id, transaction_id, kind, number, status, result, error, provider_key, request_line, request_id, http_status, reply, send_by, created_at, finished_at) FROM stdin;
01a296b7-9485-7236-a669-a4802d06c464	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9314-7235-88f0-170332cec570	send	1	succeeded	succeeded	\N	txn_01a296b79314723588f0170332cec570	POST /charges	req_6c235e91f585554350aa54cf	200	{"id": "ch_15aea200ef893ea2664ae991", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "835372", "reference": "txn_01a296b79314723588f0170332cec570", "amount_captured": 2000}	2026-12-21 03:49:13.237831+00	2026-12-21 03:49:03.237687+00	2026-12-21 03:49:03.275291+00
01a296b7-95df-7116-b941-06dfdbb712b3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9584-70b9-9b9a-29e214b40bd3	send	1	succeeded	succeeded	\N	txn_01a296b7958470b99b9a29e214b40bd3	POST /charges	req_638e55be3eec26748ff0047f	200	{"id": "ch_2eddf96460f648ba8d1740c4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "856983", "reference": "txn_01a296b7958470b99b9a29e214b40bd3", "amount_captured": 2000}	2026-12-21 03:49:13.583759+00	2026-12-21 03:49:03.583667+00	2026-12-21 03:49:03.626359+00
01a296b7-96dc-726f-9617-8e157a3ec42d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-96a8-7328-bc4c-2fad9c8e4527	send	1	succeeded	succeeded	\N	txn_01a296b796a87328bc4c2fad9c8e4527	POST /refunds	req_92885f06356c5b93e072c312	200	{"id": "re_a51c3a7622794186ce397570", "amount": 100, "charge": "ch_2eddf96460f648ba8d1740c4", "status": "succeeded", "currency": "USD", "reference": "txn_01a296b796a87328bc4c2fad9c8e4527"}	2026-12-21 03:49:13.836653+00	2026-12-21 03:49:03.836496+00	2026-12-21 03:49:03.869779+00
01a296b7-97d2-7599-93e8-824b9e34c221	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-97a9-7124-a6b9-3be3d135258b	send	1	succeeded	succeeded	\N	txn_01a296b797a97124a6b93be3d135258b	POST /charges	req_0a93035369e7f7d405c76905	200	{"id": "ch_e935dcbae452faf1a343a32c", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "248166", "reference": "txn_01a296b797a97124a6b93be3d135258b", "amount_captured": 2000}	2026-12-21 03:49:14.082413+00	2026-12-21 03:49:04.082297+00	2026-12-21 03:49:04.093554+00
01a296b7-9ea7-71eb-8360-0e53817ec27d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9e20-7026-808d-daf804079c12	send	1	succeeded	succeeded	\N	txn_01a296b79e207026808ddaf804079c12	POST /charges	req_1155e20a94fbfbac310c3416	200	{"id": "ch_6d796269ea131287539c7c23", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "801040", "reference": "txn_01a296b79e207026808ddaf804079c12", "amount_captured": 2000}	2026-12-21 03:49:15.831447+00	2026-12-21 03:49:05.831335+00	2026-12-21 03:49:05.847114+00
01a296b7-a60f-7624-8f20-ee3dee2252c5	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a581-704f-bfd7-a91fb34ef734	send	1	succeeded	succeeded	\N	txn_01a296b7a581704fbfd7a91fb34ef734	POST /charges	req_c8de9f8ba5a65d9337936a1a	200	{"id": "ch_e5301dec1f20215f7f916971", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "230539", "reference": "txn_01a296b7a581704fbfd7a91fb34ef734", "amount_captured": 1}	2026-12-21 03:49:17.728486+00	2026-12-21 03:49:07.727251+00	2026-12-21 03:49:07.762224+00
01a296b7-a9e5-7176-9238-d5e9f7544e9d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a9b6-77f5-bbe9-9c57dcc11c1a	send	1	succeeded	succeeded	\N	txn_01a296b7a9b677f5bbe99c57dcc11c1a	POST /charges	req_21028cf09c73f514b6c0e1fe	200	{"id": "ch_fc5fbfdd28ce396e1f68f642", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "080216", "reference": "txn_01a296b7a9b677f5bbe99c57dcc11c1a", "amount_captured": 2000}	2026-12-21 03:49:18.709459+00	2026-12-21 03:49:08.709339+00	2026-12-21 03:49:08.743177+00
01a296b7-acaa-72b6-bab6-9f16806e311c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-ac5c-72c8-a578-5c2ea4fbc36a	send	1	succeeded	authorized	\N	txn_01a296b7ac5c72c8a5785c2ea4fbc36a	POST /charges	req_9871c0a1ddfa45f7d2ff0e47	200	{"id": "ch_5c7dce60f9f299eeb8a4ac6b", "save": false, "amount": 2000, "status": "authorized", "currency": "USD", "auth_code": "301842", "reference": "txn_01a296b7ac5c72c8a5785c2ea4fbc36a", "amount_captured": 0}	2026-12-21 03:49:19.419123+00	2026-12-21 03:49:09.419003+00	2026-12-21 03:49:09.476174+00
\.
COPY public.audit_log_2026_12 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
01a296b7-6ab5-7647-8d69-f82394cd4bd2	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	merchant.created	mer_01a296b76ab374859465018da9673cb3	\N	{"name": "Dev shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": true}	\N	\N	\N	2026-12-21 03:48:52.533009+00
01a296b7-6ab5-7647-8d69-f824e1c35286	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	api_key.created	key_01a296b76ab474e69c7728a089c5e677	\N	{"name": "dev", "scope": "write", "last_four": "74f1"}	\N	\N	\N	2026-12-21 03:48:52.533167+00
01a296b7-6b52-7380-8fe9-50213c3ff6e3	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76af87602ba415c3703a9d21f	\N	{"name": "mock sandbox", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:31317/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.690709+00
01a296b7-6b52-7380-8fe9-5022748430dd	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76b1077a5bd52436ab6836a90	\N	{"name": "stripe sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:31317/stripe", "sync_catalog": true, "publishable_key": null}, "connector": "stripe", "secret_ref": "file:/data/secrets/stripe.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.690907+00
01a296b7-6b53-7790-892b-ab08014f16ad	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76b1f71c49a261c1fa537ddf0	\N	{"name": "pagarme sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:31317/pagarme", "public_key": null}, "connector": "pagarme", "secret_ref": "file:/data/secrets/pagarme.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.69105+00
01a296b7-6b53-7790-892b-ab09c53abed9	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76b2c75ccafe4face143c292b	\N	{"name": "razorpay sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:31317/razorpay/v1"}, "connector": "razorpay", "secret_ref": "file:/data/secrets/razorpay.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.691186+00
01a296b7-6b57-7296-a08e-06b3a8647bc0	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76b3c74768bd2b22dc2fc8744	\N	{"name": "epx sandbox", "active": true, "config": {"dba_nbr": "3", "base_url": "http://127.0.0.1:31317/epx", "cust_nbr": "1111", "merch_nbr": "865043837795", "north_url": "http://127.0.0.1:31317/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:31317/epx/custompay", "north_auth_url": "http://127.0.0.1:31317/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:31317/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:31317/epx/keyexchange", "north_merchant_id": "865043837795", "not_found_is_proof_after": 6.0}, "connector": "epx", "secret_ref": "file:/data/secrets/epx.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.695537+00
01a296b7-6b58-741e-a618-f8145b4cb222	01a296b7-6ab3-7485-9465-018da9673cb3	operator:dev	connector_account.created	acct_01a296b76b4c77ce858de3d796d61738	\N	{"name": "appmax sandbox", "active": true, "config": {"auth_url": "http://127.0.0.1:31317/appmax/auth", "base_url": "http://127.0.0.1:31317/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:31317/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}, "connector": "appmax", "secret_ref": "file:/data/secrets/appmax.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 03:48:52.696041+00
01a296b7-8ef9-73c3-b516-b4a05b7c260c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	operator:admin	merchant.created	mer_01a296b78ef874dab64b06ef6fdf1204	\N	{"name": "mock shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": false}	127.0.0.1	python-httpx/0.29.0	req_01a296b78e9f754a90e469db53f3e2ef	2026-12-21 03:49:01.817554+00
01a296b7-8ef9-73c3-b516-b4a125047c76	01a296b7-8ef8-74da-b64b-06ef6fdf1204	operator:admin	api_key.created	key_01a296b78ef874dab64b06f0cece92e6	\N	{"scope": "write", "last_four": "62bd"}	127.0.0.1	python-httpx/0.29.0	req_01a296b78e9f754a90e469db53f3e2ef	2026-12-21 03:49:01.817739+00
01a296b7-8f52-761a-a8ba-c5ea03c30ae1	01a296b7-8ef8-74da-b64b-06ef6fdf1204	operator:admin	connector_account.created	acct_01a296b78f4573929e3e98ed6d532d7e	\N	{"name": "mock", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:31317/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock-abf0fd68c90b52a2.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	127.0.0.1	python-httpx/0.29.0	req_01a296b78f29769d9ccd081db7f5470e	2026-12-21 03:49:01.906897+00
01a296b7-9026-72a8-b2a9-aba674858987	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	customer.created	cus_01a296b7900b73fe926ce4505a3c3a84	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a296b78f8571ec8c4805f13f63dc95	2026-12-21 03:49:02.118425+00
01a296b7-907a-7495-a8d4-8b04581e8f36	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment_method.created	mth_01a296b7907975b589ace76544de59b6	\N	{"type": "card", "active": true, "status": "pending", "verified": false, "is_default": false, "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b790367687a512f2d5183ccb6b	2026-12-21 03:49:02.20242+00
01a296b7-91ad-7492-a92d-dc0aa21521af	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:mth_01a296b7907975b589ace76544de59b6	payment_method.ready	mth_01a296b7907975b589ace76544de59b6	{"status": "pending", "verified": false, "is_default": false}	{"status": "ready", "verified": true, "is_default": true}	\N	\N	\N	2026-12-21 03:49:02.509783+00
01a296b7-9289-76b3-b86f-adf4e32af42d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	checkout.created	chk_01a296b792727448be6f26ab4f404b20	\N	{"amount": 2000, "status": "open", "currency": "USD", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7924b70369bd94f0b17339ae2	2026-12-21 03:49:02.729514+00
01a296b7-9317-708d-a8c3-fba6ea24c8f1	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	checkout.updated	chk_01a296b792727448be6f26ab4f404b20	{"payment_id": null}	{"payment_id": "pay_01a296b792e2742ab152c7546dc68f03"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7924b70369bd94f0b17339ae2	2026-12-21 03:49:02.87163+00
01a296b7-9318-7678-ac62-53ddc28190e8	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b792e2742ab152c7546dc68f03	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a296b7907975b589ace76544de59b6", "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7924b70369bd94f0b17339ae2	2026-12-21 03:49:02.87214+00
01a296b7-9318-7678-ac62-53de03bc2305	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b79314723588f0170332cec570	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b792e2742ab152c7546dc68f03"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7924b70369bd94f0b17339ae2	2026-12-21 03:49:02.872308+00
01a296b7-94ce-734e-b0ef-b3f5b3daa2f5	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b792e2742ab152c7546dc68f03	checkout.paid	chk_01a296b792727448be6f26ab4f404b20	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 03:49:03.310395+00
01a296b7-94ce-734e-b0ef-b3f64dbdb416	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b792e2742ab152c7546dc68f03	payment.succeeded	pay_01a296b792e2742ab152c7546dc68f03	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 03:49:03.310591+00
01a296b7-94ce-734e-b0ef-b3f73617cccd	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b792e2742ab152c7546dc68f03	transaction.completed	txn_01a296b79314723588f0170332cec570	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:03.310729+00
01a296b7-9589-7111-b930-214db9e2a96f	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b7957675f7bfaa0ab63c9e8bd1	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a296b7907975b589ace76544de59b6", "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7955d7278bf215c2961ffd775	2026-12-21 03:49:03.497533+00
01a296b7-9589-7111-b930-214e074c1e0a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b7958470b99b9a29e214b40bd3	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b7957675f7bfaa0ab63c9e8bd1"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7955d7278bf215c2961ffd775	2026-12-21 03:49:03.49789+00
01a296b7-9647-7128-991f-c452866c2ce5	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7957675f7bfaa0ab63c9e8bd1	payment.succeeded	pay_01a296b7957675f7bfaa0ab63c9e8bd1	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 03:49:03.687931+00
01a296b7-9648-760c-a9fc-399c104c54c8	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7957675f7bfaa0ab63c9e8bd1	transaction.completed	txn_01a296b7958470b99b9a29e214b40bd3	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:03.688053+00
01a296b7-96a9-7378-b32f-253f0efa79b3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b796a87328bc4c2fad9c8e4527	\N	{"type": "refund", "amount": 100, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b7957675f7bfaa0ab63c9e8bd1"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7967675659624552055df4d40	2026-12-21 03:49:03.785246+00
01a296b7-97aa-7200-bea1-dfe86c854e78	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b797a47402b081858e911bed77	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7979d7635a6c72c81de06e0e6	2026-12-21 03:49:04.042304+00
01a296b7-97aa-7200-bea1-dfe9b30eb200	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b797a97124a6b93be3d135258b	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b797a47402b081858e911bed77"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7979d7635a6c72c81de06e0e6	2026-12-21 03:49:04.042456+00
01a296b7-97e5-75b0-acec-8f98f6d8ee9a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b797a47402b081858e911bed77	payment.succeeded	pay_01a296b797a47402b081858e911bed77	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 03:49:04.10121+00
01a296b7-97e5-75b0-acec-8f99d93a0524	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b797a47402b081858e911bed77	transaction.completed	txn_01a296b797a97124a6b93be3d135258b	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:04.101423+00
01a296b7-9ae0-7124-a958-cb1eed2df8fb	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	customer.created	cus_01a296b79ad2728b97e6ff242e78eba0	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a296b79ac275abb134469fb28698f9	2026-12-21 03:49:04.864838+00
01a296b7-9b61-74a2-9006-67970d7ce270	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	customer.erasure_requested	cus_01a296b79ad2728b97e6ff242e78eba0	\N	{"erasure_id": "ers_01a296b79b4f76a7ae79260511a7e2a1"}	127.0.0.1	python-httpx/0.29.0	req_01a296b79af0760a877cee2ad4c447cc	2026-12-21 03:49:04.993236+00
01a296b7-9b61-74a2-9006-67985d2b3a39	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	customer.updated	cus_01a296b79ad2728b97e6ff242e78eba0	{"deleted_at": null}	{"deleted_at": "2026-12-21T03:49:04.960285Z"}	127.0.0.1	python-httpx/0.29.0	req_01a296b79af0760a877cee2ad4c447cc	2026-12-21 03:49:04.993971+00
01a296b7-9b62-70ae-9234-39cb016f2c31	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	erasure.created	ers_01a296b79b4f76a7ae79260511a7e2a1	\N	{"customer_id": "cus_01a296b79ad2728b97e6ff242e78eba0"}	127.0.0.1	python-httpx/0.29.0	req_01a296b79af0760a877cee2ad4c447cc	2026-12-21 03:49:04.994083+00
01a296b7-9c86-771b-896d-2b5893fc2090	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	product.created	prod_01a296b79c6d7186b67c6045cd8d7f9a	\N	{"name": "Pro", "slug": "pro", "active": true}	127.0.0.1	python-httpx/0.29.0	req_01a296b79c5d744fb330bb9b7fc99301	2026-12-21 03:49:05.286418+00
01a296b7-9cb6-7412-9397-5032913988e7	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	price.created	price_01a296b79caf7078aa42dbb071e8917f	\N	{"active": true, "amount": 2000, "currency": "USD", "product_id": "prod_01a296b79c6d7186b67c6045cd8d7f9a", "interval_unit": "month", "interval_count": 1}	127.0.0.1	python-httpx/0.29.0	req_01a296b79ca0766790692e65acd4a1ff	2026-12-21 03:49:05.334526+00
01a296b7-9d7a-72b0-a7ac-93c3be970c9b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	subscription.created	sub_01a296b79d177366aa296c93f40cca0c	\N	{"amount": 2000, "status": "active", "balance": 0, "currency": "USD", "price_id": "price_01a296b79caf7078aa42dbb071e8917f", "period_end": "2026-12-21T03:49:05.449263Z", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "interval_unit": "month", "interval_count": 1, "payment_method_id": "mth_01a296b7907975b589ace76544de59b6", "cancel_at_period_end": false}	127.0.0.1	python-httpx/0.29.0	req_01a296b79ccc71a0938461dbc082e792	2026-12-21 03:49:05.530235+00
01a296b7-a236-76f5-9cca-124016866900	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	webhook_endpoint.created	hook_01a296b7a220708abfa4975361f18544	\N	{"url": "http://127.0.0.1:34383/", "active": true, "event_types": ["*"]}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a214710688a042dae05d501e	2026-12-21 03:49:06.742718+00
01a296b7-9728-72ca-88f5-7c2e9fd1f820	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:ref_01a296b796a87328bc4c2fad9c8e4527	payment.updated	pay_01a296b7957675f7bfaa0ab63c9e8bd1	{"amount_refunded": 0}	{"amount_refunded": 100}	\N	\N	\N	2026-12-21 03:49:03.912754+00
01a296b7-9728-72ca-88f5-7c2fd78907eb	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:ref_01a296b796a87328bc4c2fad9c8e4527	transaction.completed	txn_01a296b796a87328bc4c2fad9c8e4527	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:03.912917+00
01a296b7-9a1c-709c-bb89-76111857aaa6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:in_01a296b7996b74e4ae9c99fb70d1f38b	dispute.created	dsp_01a296b79a177479b10dd6c72b34c3ab	\N	{"amount": 2000, "status": "new", "currency": "USD", "payment_id": "pay_01a296b797a47402b081858e911bed77", "respond_by": "2026-12-28T03:49:04Z", "case_number": "dp_c7558bca2c8f6fb87f2cbe0b"}	\N	\N	\N	2026-12-21 03:49:04.668308+00
01a296b7-9bf4-74af-acb9-19d12fe74be7	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:ers_01a296b79b4f76a7ae79260511a7e2a1	customer.updated	cus_01a296b79ad2728b97e6ff242e78eba0	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": null}	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": "2026-12-21T03:49:05.136923Z"}	\N	\N	\N	2026-12-21 03:49:05.140425+00
01a296b7-9c1a-72be-b2fe-22c3e4efb45d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:ers_01a296b79b4f76a7ae79260511a7e2a1	erasure.updated	ers_01a296b79b4f76a7ae79260511a7e2a1	{"completed_at": null}	{"completed_at": "2026-12-21T03:49:05.173371Z"}	\N	\N	\N	2026-12-21 03:49:05.178458+00
01a296b7-9e22-731e-8493-8f699f16ad1d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:sub_01a296b79d177366aa296c93f40cca0c	subscription.updated	sub_01a296b79d177366aa296c93f40cca0c	{"period_end": "2026-12-21T03:49:05.449263Z"}	{"period_end": "2027-01-21T03:49:05.449263Z"}	\N	\N	\N	2026-12-21 03:49:05.698017+00
01a296b7-9e22-731e-8493-8f6ad6705185	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:sub_01a296b79d177366aa296c93f40cca0c	invoice.created	inv_01a296b79dcf71eca517c451c4f3bcc5	\N	{"amount": 2000, "status": "open", "currency": "USD", "payment_id": "pay_01a296b79dee739b931712393eb397e0", "period_start": "2026-12-21T03:49:05.449263Z", "subscription_id": "sub_01a296b79d177366aa296c93f40cca0c"}	\N	\N	\N	2026-12-21 03:49:05.6982+00
01a296b7-9e22-731e-8493-8f6ba9221b46	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:sub_01a296b79d177366aa296c93f40cca0c	payment.created	pay_01a296b79dee739b931712393eb397e0	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a296b7907975b589ace76544de59b6", "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	\N	\N	\N	2026-12-21 03:49:05.698347+00
01a296b7-9e22-731e-8493-8f6ce111b2e0	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:sub_01a296b79d177366aa296c93f40cca0c	transaction.created	txn_01a296b79e207026808ddaf804079c12	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b79dee739b931712393eb397e0"}	\N	\N	\N	2026-12-21 03:49:05.698482+00
01a296b7-9ef7-73c5-9fc6-e79a28d22e04	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b79dee739b931712393eb397e0	payment.succeeded	pay_01a296b79dee739b931712393eb397e0	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 03:49:05.911373+00
01a296b7-9ef7-73c5-9fc6-e79b9244629b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b79dee739b931712393eb397e0	transaction.completed	txn_01a296b79e207026808ddaf804079c12	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:05.911514+00
01a296b7-9f73-71c0-a3a6-d8c67c3eab0d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b79dee739b931712393eb397e0	invoice.paid	inv_01a296b79dcf71eca517c451c4f3bcc5	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 03:49:06.035853+00
01a296b7-9f74-7019-9f32-a36a4fc49709	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b79dee739b931712393eb397e0	entitlement.created	ent_01a296b79f5a7652ba1ae460e20b5812	\N	{"status": "active", "product_id": "prod_01a296b79c6d7186b67c6045cd8d7f9a", "customer_id": "cus_01a296b7900b73fe926ce4505a3c3a84", "subscription_id": "sub_01a296b79d177366aa296c93f40cca0c"}	\N	\N	\N	2026-12-21 03:49:06.036006+00
01a296b7-a659-7721-8a27-4514ada93b72	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7a55376c09abf00ef19cf9819	payment.manual_review	pay_01a296b7a55376c09abf00ef19cf9819	{"status": "processing", "amount_captured": 0}	{"status": "manual_review", "amount_captured": 1}	\N	\N	\N	2026-12-21 03:49:07.801891+00
01a296b7-a65a-741c-8315-7e20a506c1c3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7a55376c09abf00ef19cf9819	transaction.completed	txn_01a296b7a581704fbfd7a91fb34ef734	{"amount": 2000, "status": "pending", "settled_by": null}	{"amount": 1, "status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:07.802081+00
01a296b7-a65a-741c-8315-7e21578a9fd6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7a55376c09abf00ef19cf9819	review_case.created	case_01a296b7a65075bf92ad69dbb639d1f3	\N	{"kind": "amount_mismatch", "status": "open", "payment_id": "pay_01a296b7a55376c09abf00ef19cf9819", "transaction_id": "txn_01a296b7a581704fbfd7a91fb34ef734"}	\N	\N	\N	2026-12-21 03:49:07.802228+00
01a296b7-a8d8-71f3-85c6-320073c8b8d0	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:rec_01a296b7a72576359febf10effb6b1c3	reconciliation_run.completed	rec_01a296b7a72576359febf10effb6b1c3	{"status": "running"}	{"status": "completed"}	\N	\N	\N	2026-12-21 03:49:08.440571+00
01a296b7-aa16-75c3-a1a3-27da9741595f	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7a9a872da81add54a8369c8f6	payment.succeeded	pay_01a296b7a9a872da81add54a8369c8f6	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 03:49:08.758779+00
01a296b7-aa16-75c3-a1a3-27db00f3462d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7a9a872da81add54a8369c8f6	transaction.completed	txn_01a296b7a9b677f5bbe99c57dcc11c1a	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:08.75888+00
01a296b7-a517-7572-b423-f3706aba3345	01a296b7-8ef8-74da-b64b-06ef6fdf1204	operator:admin	installation.created	inst_01a296b7a51273c88ec85000ce6f8aff	\N	{"status": "pending", "expires_at": "2026-12-21T04:49:07.474555Z", "external_key": "3518869f6a12f4c7a0961998b1029967"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a45e7356999b72fbfffa52e6	2026-12-21 03:49:07.479742+00
01a296b7-a582-7207-b02f-11bd70101775	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b7a55376c09abf00ef19cf9819	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a536765fb1958851e6f86d44	2026-12-21 03:49:07.586704+00
01a296b7-a582-7207-b02f-11be97896ad4	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b7a581704fbfd7a91fb34ef734	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b7a55376c09abf00ef19cf9819"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a536765fb1958851e6f86d44	2026-12-21 03:49:07.586886+00
01a296b7-a725-7635-9feb-f10f5ae3d003	01a296b7-8ef8-74da-b64b-06ef6fdf1204	operator:admin	reconciliation_run.created	rec_01a296b7a72576359febf10effb6b1c3	\N	{"alert": false, "status": "running", "payments_since": "2026-12-21T03:49:01.893021Z", "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a6f8756d9b7c604c7df41464	2026-12-21 03:49:08.005824+00
01a296b7-a9b6-77f5-bbe9-9c591ba4843f	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b7a9a872da81add54a8369c8f6	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a99f70f0ae545d8ee38929d6	2026-12-21 03:49:08.662926+00
01a296b7-a9b7-7096-87cf-a0cb44a46c2c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b7a9b677f5bbe99c57dcc11c1a	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b7a9a872da81add54a8369c8f6"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7a99f70f0ae545d8ee38929d6	2026-12-21 03:49:08.66303+00
01a296b7-ac65-778e-b021-61e8b56d13cf	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	payment.created	pay_01a296b7ac3c70acbbe93a8edf8318d0	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a296b78f4573929e3e98ed6d532d7e"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7ac2d7751883d193453b8fa17	2026-12-21 03:49:09.349295+00
01a296b7-ac65-778e-b021-61e96b794fde	01a296b7-8ef8-74da-b64b-06ef6fdf1204	api_key:key_01a296b78ef874dab64b06f0cece92e6	transaction.created	txn_01a296b7ac5c72c8a5785c2ea4fbc36a	\N	{"type": "authorize", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a296b7ac3c70acbbe93a8edf8318d0"}	127.0.0.1	python-httpx/0.29.0	req_01a296b7ac2d7751883d193453b8fa17	2026-12-21 03:49:09.349511+00
01a296b7-ad07-75b9-ba82-423e1d6c18e2	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7ac3c70acbbe93a8edf8318d0	payment.authorized	pay_01a296b7ac3c70acbbe93a8edf8318d0	{"status": "processing", "amount_authorized": 0}	{"status": "authorized", "amount_authorized": 2000}	\N	\N	\N	2026-12-21 03:49:09.511049+00
01a296b7-ad09-7362-a58d-9196d77177be	01a296b7-8ef8-74da-b64b-06ef6fdf1204	workflow:pay_01a296b7ac3c70acbbe93a8edf8318d0	transaction.completed	txn_01a296b7ac5c72c8a5785c2ea4fbc36a	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 03:49:09.513936+00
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
01a296b7-8ef8-74da-b64b-06ef6fdf1204	\\x9574b962956ac3650a6583754f7925bcfe89cc4e89abd269627ca4aa4ef7edd2	{"2026-12-21 03:49:02.817075+00"}	0	\N	2026-12-22 03:49:02.817088+00
01a296b7-8ef8-74da-b64b-06ef6fdf1204	\\xa6fe2daedda9803a8227050f369d67f68a7d0fd85df3bab1a90d515665e305ed	{"2026-12-21 03:49:02.81714+00"}	0	\N	2026-12-22 03:49:02.817148+00
\.
COPY public.checkouts (id, merchant_id, status, amount, currency, sold, price_id, upsell_price_id, upsell_of, customer_id, shows_saved_methods, connector_account_id, locale, token_hash, sealed_token, sealed_return_url, tries, payment_id, payment_method_id, subscription_id, metadata, last_event_sequence, created_at, expires_at, ended_at) FROM stdin;
01a296b7-9272-7448-be6f-26ab4f404b20	01a296b7-8ef8-74da-b64b-06ef6fdf1204	paid	2000	USD	{"lines": [{"name": "", "amount": 2000}]}	\N	\N	\N	01a296b7-900b-73fe-926c-e4505a3c3a84	t	\N	en_US	\\x4e58f443648c098b98240c7961838e459b91f1c0db44ab5a56519d0c9b448e92	\\x67414141414142724b4b4775657632554d7241656168665271435935664c3563456d6951466441523756465974324c4d356b36474e6170594e544437766b4e6b4957376f2d364f31525f3549626d5179475a4e316a39624c67353046304a577a474649786f545a58385a466670644e554c4d704e49364d684c4851764e6f41484963715a377248504b4e5a50	\N	1	01a296b7-92e2-742a-b152-c7546dc68f03	\N	\N	{}	1	2026-12-21 03:49:02.706772+00	2026-12-22 03:49:02.70659+00	2026-12-21 03:49:03.310106+00
\.
COPY public.connector_accounts (id, merchant_id, connector, environment, name, config, secret_ref, active, webhook_allowed_ips, webhook_rate_limit, events_paused, reconciled_until, failures_in_a_row, breaker_open_until, created_at) FROM stdin;
01a296b7-6af8-7602-ba41-5c3703a9d21f	01a296b7-6ab3-7485-9465-018da9673cb3	mock	test	mock sandbox	{"lists": true, "base_url": "http://127.0.0.1:31317/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a296b76af87602ba415c3703a9d21f	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.600197+00
01a296b7-6b10-77a5-bd52-436ab6836a90	01a296b7-6ab3-7485-9465-018da9673cb3	stripe	test	stripe sandbox	{"base_url": "http://127.0.0.1:31317/stripe", "sync_catalog": true, "publishable_key": null}	env:SECRET_01a296b76b1077a5bd52436ab6836a90	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.624433+00
01a296b7-6b1f-71c4-9a26-1c1fa537ddf0	01a296b7-6ab3-7485-9465-018da9673cb3	pagarme	test	pagarme sandbox	{"base_url": "http://127.0.0.1:31317/pagarme", "public_key": null}	env:SECRET_01a296b76b1f71c49a261c1fa537ddf0	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.639939+00
01a296b7-6b2c-75cc-afe4-face143c292b	01a296b7-6ab3-7485-9465-018da9673cb3	razorpay	test	razorpay sandbox	{"base_url": "http://127.0.0.1:31317/razorpay/v1"}	env:SECRET_01a296b76b2c75ccafe4face143c292b	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.652028+00
01a296b7-6b3c-7476-8bd2-b22dc2fc8744	01a296b7-6ab3-7485-9465-018da9673cb3	epx	test	epx sandbox	{"dba_nbr": "3", "base_url": "http://127.0.0.1:31317/epx", "cust_nbr": "1111", "merch_nbr": "865043837795", "north_url": "http://127.0.0.1:31317/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:31317/epx/custompay", "north_auth_url": "http://127.0.0.1:31317/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:31317/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:31317/epx/keyexchange", "north_merchant_id": "865043837795", "not_found_is_proof_after": 6.0}	env:SECRET_01a296b76b3c74768bd2b22dc2fc8744	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.668064+00
01a296b7-6b4c-77ce-858d-e3d796d61738	01a296b7-6ab3-7485-9465-018da9673cb3	appmax	test	appmax sandbox	{"auth_url": "http://127.0.0.1:31317/appmax/auth", "base_url": "http://127.0.0.1:31317/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:31317/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	env:SECRET_01a296b76b4c77ce858de3d796d61738	t	{}	200	f	\N	0	\N	2026-12-21 03:48:52.684361+00
01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-8ef8-74da-b64b-06ef6fdf1204	mock	test	mock	{"lists": true, "base_url": "http://127.0.0.1:31317/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a296b78f4573929e3e98ed6d532d7e	t	{}	200	f	2026-12-21 03:49:08.005253+00	0	\N	2026-12-21 03:49:01.893021+00
\.
COPY public.console_sessions (token_hash, operator, expires_at) FROM stdin;
\.
COPY public.customer_providers (merchant_id, customer_id, connector_account_id, provider_customer_id, created_at) FROM stdin;
01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	2026-12-21 03:49:02.32993+00
\.
COPY public.customers (id, merchant_id, email, email_key, name, phone, document, address, is_guest, metadata, created_at, linked_to, deleted_at, erased_at, test_clock_id) FROM stdin;
01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-8ef8-74da-b64b-06ef6fdf1204	827248f678b8@example.com	827248f678b8@example.com	Test Buyer	+5511991234567	12345678909	{"city": "São Paulo", "line1": "Rua das Flores", "line2": null, "state": "SP", "number": "120", "country": "BR", "district": "Centro", "postal_code": "01001000"}	f	{}	2026-12-21 03:49:02.091128+00	\N	\N	\N	\N
01a296b7-9ad2-728b-97e6-ff242e78eba0	01a296b7-8ef8-74da-b64b-06ef6fdf1204			\N	\N	\N	\N	f	{}	2026-12-21 03:49:04.850534+00	\N	2026-12-21 03:49:04.960285+00	2026-12-21 03:49:05.136923+00	\N
\.
COPY public.disputes (id, merchant_id, payment_id, transaction_id, reversal_id, connector_account_id, case_number, status, reported_status, recorded_outcome, provider_status, phase, amount, currency, reason_code, reason_text, allows_refund, original, response_notes, internal_notes, response_type, response_status, response_error, request_id, failures, last_event_sequence, due_at, revived_at, next_read_at, read_at, cued_at, reminded_at, created_at, opened_at, respond_by, response_tried_at, responded_at, closed_at) FROM stdin;
01a296b7-9a17-7479-b10d-d6c72b34c3ab	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-97a4-7402-b081-858e911bed77	01a296b7-97a9-7124-a6b9-3be3d135258b	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	dp_c7558bca2c8f6fb87f2cbe0b	new	new	\N	needs_response	\N	2000	USD	fraudulent	fraudulent	f	{"id": "dp_c7558bca2c8f6fb87f2cbe0b", "amount": 2000, "charge": "ch_e935dcbae452faf1a343a32c", "reason": "fraudulent", "status": "needs_response", "created": 1797824944, "currency": "USD", "respond_by": 1798429744}	\N	\N	\N	\N	\N	\N	0	1	2026-12-21 15:49:04.873837+00	\N	2026-12-21 15:49:04.873837+00	2026-12-21 03:49:04.790092+00	\N	\N	2026-12-21 03:49:04.66357+00	2026-12-21 03:49:04+00	2026-12-28 03:49:04+00	\N	\N	\N
\.
COPY public.entitlements (id, merchant_id, customer_id, product_id, price_id, quantity, subscription_id, payment_id, test_clock_id, status, revoke_reason, last_event_sequence, created_at, term_starts_at, ends_at, revoked_at) FROM stdin;
01a296b7-9f5a-7652-ba1a-e460e20b5812	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9c6d-7186-b67c-6045cd8d7f9a	01a296b7-9caf-7078-aa42-dbb071e8917f	1	01a296b7-9d17-7366-aa29-6c93f40cca0c	\N	\N	active	\N	1	2026-12-21 03:49:06.010648+00	\N	\N	\N
\.
COPY public.erasures (id, merchant_id, customer_id, customer_ids, namesakes, waiting_for, cursor, passes, last_event_sequence, due_at, revived_at, created_at, completed_at) FROM stdin;
01a296b7-9b4f-76a7-ae79-260511a7e2a1	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9ad2-728b-97e6-ff242e78eba0	{cus_01a296b79ad2728b97e6ff242e78eba0}	{}	{}	\N	0	1	\N	\N	2026-12-21 03:49:04.975544+00	2026-12-21 03:49:05.173371+00
\.
COPY public.events (id, merchant_id, payment_id, object_id, sequence, "position", type, sealed_body, created_at) FROM stdin;
01a296b7-9193-75c3-9b54-4f21d8ce99bb	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	mth_01a296b7907975b589ace76544de59b6	1	\N	payment_method.saved	\\x67414141414142724b4b4775727547746851466b7635667645733979753843564644694b734b6b664d4848516d31416432796f4c41716b35474c5a4a30356e545264645a706d426a32665759437649615f54593245765465346b4a394a6b6957645859706c307939617a54665a47566942636c7a38326d4d4e79436172666865676d5435704745356d535a4677575a4e56783268435a47686b743437383265454d5049796a6a383750374571703758357653614368736837715430376b51327844662d58443573367152473248727851456b726834764b715448316278643433464f6851324f3945454f4f7a6b5658634b52524d39563244656456343147306d41496430677a514d77563249376430504771534b5356657944315f793738436a6a535253525263434b426e2d6a6437786b5649413549663962385270775468455248794a7a4b6a4a4b73632d72594b49326171524e7942477772413741527478426d4c704c4e6a69782d7a6d6c2d5761734d325852576a53677442456e6d794f466d2d7554546e486f756d6e716a784f344c5779473267626171523444625572367759546f4d634659355035724c5948514d645871307839345649454f72574a7436456e364f3968446e636d6c55722d5132787571394c337a7079465f3844756b4d4a4e76504f646e33536e31484b756378746c566c666274576b5a6d4d5a4872354a696a6b684f4c37474f67323948795a366962464d6f74574c3935494a37313678564568446c2d6e7750616e41635051674f536971444b35784c394c762d4e387573725f50623166586f4e545f597433356d364f595467452d67345257687866776e30316255514c30727462305479314b5279394253423254715f6938774c57413644636e4f77504a7175332d2d75304f6a5136474250757932364c39524a41346b4849307a562d41586b565f587135635a6a514933456a516253414a636c6868306b7057476f354b5f4b5a684f4b7370574c77496a443870763246325a686f5f4259474765456e736d6b6e765a6c35674738473154716a78444173676658562d49513850715f4b2d467872656a485f53326b5747365435796150656b554c754333754d4f4d7533454c526e3978785939484e30433057364d464f5f61314e713661447654726e567a525041644971325959625161344b4c63745134596836413d3d	2026-12-21 03:49:02.483255+00
01a296b7-94c9-731c-9fde-a4a094a15e2b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-92e2-742a-b152-c7546dc68f03	pay_01a296b792e2742ab152c7546dc68f03	1	\N	payment.succeeded	\\x67414141414142724b4b477636382d67756c4d6c4e73497445343161724b6e46434f4e4a617373726e7343737a345351506e67494c7772754232416c2d41797745635a76786e755a4b455f306946736558766c2d687658526b57542d354642344f73677072515464316b2d63745135776c63684c4b6c3630726a4a6c6d524349624973345974494f65433356654648684d7a754a357a5772434232712d4353414c694e30364f4a5a775f3437334c654b307141615f49476f726a71716950505f6c37465947707064386838326b433253574339553066422d34467a39726a6b3173686c6f5f6776613364306a44557857584d613638734b556a4c354b70524b5771704b3165465051515a443265703534485755627375314247667476623643305346614967656b67737a424c3032754d6e3432546e7355746146324546445549335f72465a78434d6b755a4535464d4d486b435a625463727235317949376a5967734a68534a38615a313952306d3337505a4c6c7142743445304c454b4f695645305f6f353038486b482d796832444c4e35526d706c2d44746754385f51584535584c624f6f794171576b587a527750363442365f4762705536452d384650735062743465725436793363586e55367464326d43757a52634c4472543535495a4966546a7255716f614936626b4d766f306a657864346f39787a4151396869476646367061707146464155516a496743546b57725846485f4a45615a48466c4269584244754663793169564143714e42694d6d473637685a454c69754a336b51466661466347484b304e5241734b5656505631486a696332783339305554415f396d477953694857737a5031624a6b7638654764794f5f4e576d5150486c384e72675457527448526164534876304563756c3663384b344c41746f6f61717273724b6276374e547a5a7964467a3741384b38364b33694435634b2d58346936702d3764675777377a334974334a79307831446b357970577246476539342d3375495670647a32724144636765514b7064544d725f6f324f457a664e47437763435132513231614453417137514e37384767716e357642686d4245324b3461562d626e6132396d56446d432d4f4174336a314837727938565a5f516551436662463748317632694c6f4f63507148655f5f3965494b59494a305933706e6e764c48495a4e4b3072575652353135595559796e4368684c38325a5963634f427071567454625371566f624835514e416576386b556a4a694f746e777647322d42585a473862436d55773377446569454e626c486b446e455f6b57336d703145494652545f387a467a354a2d7537354a68326b454e614667676a4d476e594a574d357259535f59766b344d6d744c303679566b39465f71436635527a6377556356696a48777879555f616856635a48756f6d544c45364b666a76747277482d6c6b6676584a4264527956314361494567706b4363554e705f545568746c714b5035584a42366b5065594374706e57574b69485f6e7135347137556361516e424769726558466a536d6648506f6b4156506c4a64345a577937794949395f43637157755f38726c50734f344d7055397972355a545968773475337a71796f56373879762d71695930544442595647485f527370775069564d764846397075324f4a35697066464c7a44446b756475415958726a5167505270586d79703330535355355a6176674e6e59444671794f6a585f344c4f4456754b456b48396d47566666726a7967477749707a4e4e5f565872386a30785a647869727730616b664d5a57362d427845564f4a3946444e54556547773058576a4e314b79457471504f4963632d4967672d4656467072647947307a56704962452d737873637a654f4847724c324c45667641385065397445553334536e31526b42425158537466477a465166577a594e2d6b48555551635f716438416454486f4479577438694c32544b57796f54326172477a6730553452684f384e595133634f4a4f5337676b4a35624e4d32505035566446366a7a4a6a675165652d6859334e57454248334d4a644170586a707a366b775453466f52495361334b59767a6b5a566646613436345353477761427375364e4551722d4f346e674f4871334f514c4d6a7148754b594c6b66766c583046487937714f57463144554c7432687143774a4664735a6f674e2d735f7966755261617755326b75383132	2026-12-21 03:49:03.30535+00
01a296b7-94de-7553-98d5-8ea0b20995d7	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	chk_01a296b792727448be6f26ab4f404b20	1	\N	checkout.paid	\\x67414141414142724b4b47766c4d3654593078705a45466d4231516e392d6958696d6e64554a526242614a4f484f45337a51395030797872797a794e32454c78777534744c69794a4b677271666d6f323237704a386249613761345f545046693058726e62492d4b737a4855337545497636332d6d776c4a736261767733646f4d36494b4d3345714849507a396b557172477a6a4a5577455737474859335041413252626178665059354d6e6179487a2d5742424268546f6241457464474e6c376c62724666626b4b79475635376b5736524c7838567158696e34426e4b7769706b615f78794877663136787166553361397a7a58654b4548636165776970644c7356776f32534f39796a3962774f644a71724e3935755352716f4364695369486c754c48655f4670556e386f6465346a7869647130776846657467324b356e596f46596c5a55794e436e4b4b515776423365567878445252374673466858524651354e766a4a74707a5f51767372443075756f36766d7a356b7631476777366c51644f7667357942527868305f494c48594d634256304676346c4358454d30386e71664b5271624834433331366b536e6f5372316b682d7171344d5f6f657453414e4a4c46677250314f6d574b624739534b6f5561414a6879583255587368304573566a485a4c7669494b6339796f5971662d7547576668574a36414967692d534f7171745f726c4f6d47344c71476b65553266626e6a3847766f7a426e4b595057376672586433796c384244504b624c51454c616f4476687a6876616a664e686b426975475f37524778426b73713159472d764a3354616f30555a496247424e4f354236784373566e504e526870726d2d5973386579414e54556b754e42393566355442665f5532794f6e4b614c75664d5867564e456f677870324d78785f41654936792d4971756f4f424c466370705a364c6e635737497147696652486d7051304a6e63627153302d39776a776a632d77326a376e4e67644b4a4346514e32574d7646684e4871586a306e344e774f36634a4b77794250473137304b6d414b56572d754979693661474b7975784d55635742635139684d33642d2d4a563273436973635168395f71342d577a5161426e733379566c4f6850674d5341776e6d436e466b6a6472334b6d6d776675776f72536b504b53674c737439666f5f566d4763634e4e6a7337364e7a644262426a6c685365556b304f455139765345386538626874647a615862586a33484d6c356b48785038465644386468666c42373344317552476f74626432375a61444e61476258364745665037464b6f486c307954535053565f683532774b425662477751416237305a67363869386b577744564d2d4a6d443447486c7179354b666b4c67756348516d624a556a39615a6e616965784b6a796c53494764534d737936755058595a32566c62414a3459636e2d33787931594f305238577542685659304d6f4469696d4d4a723045566a647863704b6b79665f654868694a74666955727a4d354c72357359695a6136706f324e5934676766444b57612d43474f4e4266705854787a7a747a376678757a5f727a4d5737736c6778572d542d6537767531573142795a756f52506173656d6171696b316f516a644e6e313961466e534179506b766c4a705554736a7a706d3630506c6a49676e615042706c6e6c466c4b4f65655a5a4e394879326e5351783152505936593158586f4f4d684c457379336248455535574d684334354458756c6f79393254595741315752674549365076305f744c4a6c75555256466a32725f7a7a2d2d63636b78317641374944396a3836436d485665766463546158563954704c5a507877755a67596e41566a2d714d4264626942646d71787664674772372d59703538564574526d386c496d41472d48395275514b7a377049634a5f4363537a4d53516154423673677334524e4f4a4a5962343754417047516e686956554674706f4870764631666d57434b30755373375431516b7668355233773747344572556d376e4370786a3547694b42442d6a486579326634576c353074754b56697a56776c6d52736b3346736d52776539526a5f47583837446b6e6641476663586a56726e7761735a37304c5f58694c71737458476e4e3736414676794d3933494c625f78343354704c4e76785f455f3263704f515379665a646349344e65312d763072546b5478384d67496e546e33596d525257305a5f684c776a706a4137434f48545839425f7575625654344571666b43664e746e4345593958494f476b767753544732324d6d69416675356b487638706942646c767a47444a4844676d677370667454596c48335a477a5a7353476c7536623748566964456e75467645736e724644394d6e466379646e62486577542d6c645639716c2d53587849424b5f736d593739714b746a5562485553727273484a4d4c766f6b4b2d6351316a6d71386f4c367241314b785374324d55436159412d7a3952506a426c30774271747858734c5976315244726a59796e526443336c3146496c426f3178592d47616d764d75742d4639327030346149614e4f3270734c644779764b727937746d4248325641696966356b534137583248436f473150736449375268536e58597177635749414563336b422d716b72467768736a374676505345536339776e5a74496c7a65417042772d4c673141625a7238625661675248634a7536555161594173587947732d70336d484c615a66395a75655a682d7542794e736b50696e78446e4b4e527959653748484f4c7757486d72315047742d444134445350377045775a753564693755413277486d7a65712d67357a414d30545678716a38756b746b7273366e31714a6e4d3876387662786a71327272753941505632394d5a65483051334e3445566d6a52504150623534775f6351786f415566504632784f6e377349386656663848736b38635166664a6556504754704d3366526451534a37776a523835584e364e31437a5861484f6d6c5537714c4d4c455343786e316a345f35386f347a537461304548394c72663256486c6a53334d2d31495a30684a4e535678396743467a6c2d3754486842524979434b42366541726f73615f4d3335626e4662754543485677664636443835622d5169425a375977764d767649624c5a5769635f3472315f615647565f6c4b2d7a384144326e41576c764243512d48746e574731444733356974347648755354767a43784630664c706d47595a6638717943465a4d61695252334c376d4938626f33314456753236504b6d6a586a4c4774324b6d4e6475777870375841614941636e7237453851584f6442757370434e424d50632d365a79747279634c38516d453876425443625a75756775505848676d39504c3172363671526758576a4a4d696e67514c31384530625a7841727a646633494a4f596b72446446714463306766744935544f6c62557333574143396672444e377255457736477755516c7874775159506a2d2d745961455f4c564c632d54487553476a5141665363647576497a4f546956503643776e726d307775496c51674a50673d3d	2026-12-21 03:49:03.326727+00
01a296b7-9644-77de-8f92-03b0f170cd15	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	pay_01a296b7957675f7bfaa0ab63c9e8bd1	1	\N	payment.succeeded	\\x67414141414142724b4b47764347365765716f75695679566448786e5052643847744d6170557a6e30617a7038754c72305444345435413439394e4e7555704c444c467756394e6e79504d48487330675671554a6f4c66574249634f5969504d487a7a4842324b5156437668344156334e767a66656b5f693037554133446b414f656e456f4a796e61666459415174634d6c4d49616b69436f4b5875575a722d51656c374e5654695556492d7061484555385477766b51422d7253623355484a4935776f7655325f46756638536b67763034773247696b6f39666b554f7569674e43754d4e7979445a797639623862485a76662d61444f4779363774626557707949384958697655367361786f6c316f6c524b5675383075625174384c344f54654948704f33376547314361626349486449664b442d5a583974713573657a772d6c4c4c3948755562664f71436935444a616e543975494644705638577a4930364e5873347452572d62524775643265436c30505a335051436244322d57354e7235567258544c77304e457a62764247745072746e5445684b57447271384a57464a7839436a4e62664e5a4f375f363033304f537a71724a74766254775a4647445f594c302d7275454a6e75454c42764c785130326e384753664137394b324c5f45664675626c79506b494d555a31767849754d32384431724c6f507349483037785a534d456d7842563271457a596d7a514544387455676477677845347078655532636e4d6c5a4c694857344653376543622d4e5f666b4e2d76694d637a707876735f676e7455737535793063754e53514e47504f664e314578507a4a4d677a4272724a31385a52476c32525f2d634870574a6d707973487955695530615f6564325a656a6e46466a79794d6b6f6a6a6741724f6b6e476b39645f57744c746b37387333316456504162764a77366a7076436452686a57783737434f70345349637a56534264374e76655f416559745f54495044744b424f537467486c75464a77787871675247787a36746970386732304531415057724e686f32646f4b7a48516e616258694d66616a704b4d41574d30375858794373575976535f5f733266314437426833317242454a7447756368555a696342714c457530754730534a52646d4f6f47695a6f396b425f593976366179474f564d4966635245484a4169445163525848716c5369756d7557704e4666454470464e76306777485134476b556f454249617964735652764f463835374b764a2d4569686b516153316a4155426e6665695977666a586d59663963727a4a425f786a4e536d7156424e6d53595574647a554c44706656614d6a6b6734356b6651776256566b6f705262466f62524c794751515853455837542d78587332754746676f5a7379497178465830695756385158785638776b31684b71734f46507731776233554d4549526e4a5f725564733848517775544b4f7072336c38773537504c52764d733238697667577953504d737954676e70646c593335323462576a78663537324a6b3035536e6a634a52334c58627976474c64437273314e6e385062566e6730344b336f6365573950564344313669595135614e4e386a75627739596f4866787a73466a422d7a43546b37397863654b4e4e574e4473556d5f3235676339445f4f6c4f64397855786f6c624f5a673571593752397857664c724369696f6d415a37663368457865785648325a4d484d2d686f5f5f74454c4f49687a4a694e43674b5f7357437a796a516f4374624246656357414848586f3646414b666f5a554e6c79445f6d2d4e504a66566a394a6b4272366c4778464e534a4545786f2d6c6c32733458506e687a47396d6b634f35506c356d4772307a2d774f5a516674495a434a333065474c632d535a5a495969342d7364757264714a31547a31396e30775663462d6c55344f5936565549503231767557553567354f4a574f6947746666595665466b63396b4d4d667061356d6151556d4956444c63384947736e2d5f655a55594c597030676459334952476d6355686a542d644863545069754a73747a30796a3479696b4d4c75785051765146677131486e666131786b51374b554f77714d354443676d6e4f5a5051776769436d65545330387245587332596c4d364376773257464e374254773d3d	2026-12-21 03:49:03.684845+00
01a296b7-9725-704a-a9f0-8c31a2559471	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	ref_01a296b796a87328bc4c2fad9c8e4527	1	\N	refund.succeeded	\\x67414141414142724b4b477633344a694c2d5939726d5234586356796176683576416877735f506936634c4a334172757a797a4c6d695f694778574f434d3254674a6e2d666b6b7561356f657664566358535159733841496a423767685a5f6d596e48364d3550457a7a6f3878627444395135535744445f516244564b586e42326e6e54734b79625a4d713061444a73564773487268494330572d72764642345a7762424d565f764a7370446339476d43305570774a77622d61775f6b6a4a46714d57383471324d626a384743356873337678523661617954765833414779356f6c6d79585f4d316f6741315941643233417a4c6443735f4a4d6c35553972395154757a436155744f30717830736a61664248506c41357772355739534c39537650676755556c5771447a64366652634834414c33563651716370704b6b44516a6831376f3452494743636c2d62314b7a7537466f6d583563384139566b3541716c5f707873315352436a4a53506750305a36476443334745745f317a7336714c5854306c344b636f4f68674d6f3175384142777159445543584d455f3156666d42675a4f6b6b30614c464f6d682d615f6233657569385746386435314b5431504d795a4e345146495f75346c6b7545417437526242614e6b4237586477624372776b43616d4f6a5a6b5f44337168696b66653579554e4a396d5f45734d2d5446597a5257657832305258654c664b495a6d794f7a7566304d304d332d303052345f4f696c57636868546678426855325952647930474b534b626653414e4e6e6639554e50777355732d6963464d3941755f6a6a3964366c6e4e57373059384865593148666978444f486c57726c6f696c536771773632486a376172526647394f5a677057615f31623237534153594d75632d6343396763414b4c497177445f6133586e4955554e2d6937616b6276436e4355665955435f7346566e7a6d4f5f7671374c7a4f636c6a4638414e52467137327a47636845373938707a335a447a4a6f666479485a495f4d5f37654c7058377071714e5237716b444e48584c787a4f7477635a4642553947694a6e392d42336c72305a715f4859574532376a635141524c3772755a304b3959646a3441507075596b434a633d	2026-12-21 03:49:03.909767+00
01a296b7-97e3-75cd-b72b-db53e8ddf66a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-97a4-7402-b081-858e911bed77	pay_01a296b797a47402b081858e911bed77	1	\N	payment.succeeded	\\x67414141414142724b4b477755304930584c43306a46746b754e7567356b69363551387433384f32684d3173783369587664684d533362326e472d546b645632714558766b32716e4a483146394d6b2d36776a4176746e7a335864535f4a575678775a766e50464e777478384c45347a5373386c3637505749736552466f2d56423671777037476632516f6746444374436c617941795634762d466b535254597569786f6c54644e74716766455051347242385656536b516c387a623430434f3756675261595a496933364d6573395634654f557566654a465335616e4e336179775a7a6752425868666f74732d754a61556b344a3142596b62775a557030787943382d4f57475942662d455738342d314533724b52466e7263796a436b393754666f6e61785435565347375f51306a382d6e75435f6e577332664b6b70306a35412d346a5f5679444451386d667a613233746e646c6c754d6f437a586570475335417949594e73304d4b667737466d3557755769334559785f7354674d2d53743146356b6e6165624c3874424338654a48715757616c65636e39453257554263574b4542546b38466848774c5a4b4e776b334434515f61736a764d2d5f63664c62414a46654f797275357861594e6f4d61645a6a58652d3274466b6a2d6b5a4466346b6342704348436c766135386d517355565336584b756150695945316d505543424d6f6a2d665f7a5f675353444279484772706972786f48354668346e305f646e4434474b5456354b71366f4e44484b6349334b6c326343687a636442754f3767593769676c3577564f4f4c41696352506931423645787a436576585556654e5770765462596a3270675a6a70475765766e30696e4557686d56384a4e4b7050565761786c314d777549302d59564b6e7737756a72614e7450796f6d4341354a7836445337637549744568477730366e62533771656b4532565130564f623148305347334f5943776e4f337864397866676b6a5a6632354a7a6f6a4c7a5a4e483471445764433771417442686f532d516732746558626d64644c46597a6a37632d594f57343436375736345f697477574f45794a36473164535f587238396b6262526b31714c6c326a30586872327148727943336b68624a5672695f6a58786c6b713979507736583547486732434d57734641653661425a6c55306d79416a735a306a6550387449434d6e325a38634c552d35374e4a594d6e52716c734c7a476752726a6e71342d4f7765354f43796e6e3764774970786768772d6f38334d6c346d71763443546452714947796436677349626445753478526e7a69556b4d666169586d71434b767a44434d64496a53646944765538763941534b6a7939424e3032494b3741566c666579393678693276494567633250563733345559583936444457366763783366437576765076482d684d73744a556b36336a77773474375439617857413950594c55467a507332746e694773324362545a30725a34474b524b37437630637a444a6d6c356358754f6a32773248336975507842316259554938526146746939727259514142356b764e556d536e64444a71434154524e666e624b584d4f50724d666e7065526e334c58446f7671664232384435495758637a4169583949627571324d326253315634523245695f6a546132517334673368365a59376e64616d586f43754835576577353958456a436e7564397172394b6f396178456550375969706e7a4b4e663278554c317a6645304c6c73326f356b79366f31433561507766736674355f74444631396d5a5f6d3947444d5f41795f62366d4b654b62484d6c536b474642544e72633256674a547376424e534a4e7242665130475f6a6b32637571564c714a3237623158662d5274715364317746333468536268654344475f534a7341574a58384168314e6c5f6c2d75504965524b6a536f2d697537706b37645478766f58763857494d71617a4251437571335764766f4f3050756735586d667741717a614b476568535f632d484c6d67304d374f66314479544c50615245	2026-12-21 03:49:04.099641+00
01a296b7-a25c-7175-abcb-63e97bd30b7d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	hook_01a296b7a220708abfa4975361f18544	1	\N	webhook_endpoint.test	\\x67414141414142724b4b477949595471397a2d393548313069316154454c5a305a5f6a49324c5276306c446c4861573878594270495f765a4c5351686f72516f704c6276524e77464952473172306a784e7742555a5a41723247327779316d5375744d575a615a6376484646655938525f2d6b64334e2d496b66314e546e644538686b764f39593170417132515561547467795839687a4f4c375f596536674f5042626338353168794b54636d364b712d66715f726f6c38616b77525334594a4565305a7669325877664d2d55535a7057324e6336794b626c595a4277486b496c5031595a793936466762756355725561395345682d4c5733326a4279635758334f787a306b6c62383130737a75396a5343315a3234514d3178744d46586d30756a69332d5f7370453158737435676e305465304c4a316b326a49316a61574479775f63786f44445739745867306e5471306c544952772d535252394e486e4a68744234675a534458706a6535445a70364e4a366e385a617234665134547866686d7a565a336f6b313072516677684e51347838667a3459394845575038465735616e534b6f61427650374643684f55494265572d78624c596d48765f444777663063376a444c553453716b62533177665556464f315237525269596a3530486b734165624f58436c757744364939436a43635f777267614c49504c795162555972706e54644e5f587244576268707a357163724f356770315f44785741417549536e6c5454514f4a6348713058754970734d364f57477a4e4b797a7a7574764138766f3643393139386a532d54355a794f304a4a2d483455326261773270307a6b65765a48624e44457070664a69326f4f75365164733d	2026-12-21 03:49:06.780418+00
01a296b7-9a18-76b6-90cd-511780794e14	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-97a4-7402-b081-858e911bed77	dsp_01a296b79a177479b10dd6c72b34c3ab	1	\N	dispute.created	\\x67414141414142724b4b4777785f62646f54516e424b544d76537835464d70767a4e6876483972686d5f3951487873724a534e436165706a44314674704f42486b3035574d736277674c4e5865396f355f5335724d4f5043655f4230433743712d6f627156334a62663137636e6636747032423579366d32466e4e64776c37367a6e494e684e5449307a352d38656d2d4d34766a4a524554484f70535332425033485a66574a436b61717472795667435659744b4b4e38326b627436796e5543646633684e3949347756546b6a6c6f636e3666794d646e417733377163304346367636794a64464d624a306f567235525a4768723143367a33497364614e4e4b577149556b366d6f6c39582d4953794f516f4f4e36386c5f364a4c744a3644414566704b387179636c6b3252396a75514755777a4b755f4a775f4b48675f6545523643443135364f7961754e425531736357355076375f366f6b6c676351433271746a7a5565765953766e4f58566b7538596d3642453268303964494c3430416d33485651487a4a4c54445379507931564c316571656249337936657372486f624845742d55764966464174774f6b4337765f4634324c3869396b414b6330506d366d6b7668466a6f43574731726d374c51646762716b793934316e4b5f51725a395f6654444252447355346c513746326133474333706f4d4f794b7247493745706143555970614937564f744b573059537a685f4a78755a4e75375948437057626874335655616932695952306b336459327965433654333762505535676262625a30326f4d5364304a5a6c70396b50356e7232444b352d496e4278473066385a6e7772674147755577426e515169675f4a5f6f6a337a4b72444947502d4f4d6e3049415f4b70545264325577536f625f473554553231584b6b5f536d4653574358304a3348353063764539416c506c6e515a4a526b3750396562727158386748454b4d774b7946453244356e4142543070616e646d49506943576c3830344951794431657857774a4b5f624b7874424e4561706e4b394f37394a714e3930664d6c583973694f4541744937465645444b516b46704168544d2d5248514245386f4e394e5a666b4d754b676762336a54582d7541665f6a754c335253494b4a6546456a78373458494c5144774d584a42627357655845793348553257347951734c536d6742777630666854326a5a735843564d465a46527571747167374c43374f5f4b577354735174416445594d4c34396b3250463461354d7349433648724941726a62796337635f784f4c63704778747850676770715f436c3167506e6d444441636a3333756a4f44494243687555534137417567384c68364f3272346b74553148557632525775534a565955637047522d7834763176494e7150502d716d3276535541772d4847794f445164556851784170325642754b7451666e38774a444f7038507a56306c592d6a554570724559504a7136744756494c31646b5f3662394357666d2d304c7a57754542656b5a613244697a57684b75656630556666473662446357334d6350696f5330626b43704b7552447949595f4e444f354e4a45496d7865363235317a396574546332524d516e6e77664b527454365645303143664b4b48547143496450696c42305a475579553743555639486639452d765178665854424b6767584c6d734249376d74316e496d77434d35683833504c79503847585562544e527974685578626971425a63356b74446a79486a6c6f574e7731533638423836307431546e71746d41666c324a45785a3377616359717830794f5f3835665a5f50436c4f4445744f667578544f5f765148526f424f4766763147696d546b467a646d456e42357951577a4776717168617856344a6d686a50647747524e384e6d57715a5534704f4f6f617732372d775248446d4d6c6831336f3362314c6b6365545358326c4a71594d4661326f6d444b7a58666a68777a75502d51465069415f6c696a386273595268436379385a5a7579796e533845644a325571357553463841384235525a6d3278684b616c533748776c663962382d656b446563436544305575506c7152594f6a4b65414955593d	2026-12-21 03:49:04.664523+00
01a296b7-9c15-719a-a0d8-cb0664191af1	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	ers_01a296b79b4f76a7ae79260511a7e2a1	1	\N	erasure.completed	\\x67414141414142724b4b47784f36624567614777386d625864776e332d33695667576e45613455367175396f475a6d6171766e68775f645046505a2d4c6a444b66474a4143513165536c4733533177622d34736c6c546a4a55713355786e427a625773783563467230474c4d3157586453506a7544415252394b5650484d426b717454377152734f546b57393557534f6a58676d476732424f515f454d74785a51794e4868764b7054766951736f6939505a36695f7a53594f4d70435f425142614b457a576e716a4f586d6162484b5764694a326a4a51574a466d367469585049346a634a47346c5f724c375a69556450462d454b797a7a6d554e424d38304d6b6976726d747548475f55717667334a2d46582d73455350546c36547963515465487030437878316f5f334a424b38506b4b76723670533632366735534a4a43706162486b555f475f643675426b6e5531395f7373547731453769646b6365556f70744f6c335f75394561664e634b50675044764c7a4e46354b6f774c4d6d43595a506559426d47695a576349634f4565794153446b555a42585968684e7745466f6e50567563746837516a6c587579376651744d5f58555368565a7148457752626d47574f5a59495974673968314449573143475863747976724778654c7455766854496d48306a6a367468544577726a454a7a56506c4e5a37365544636e68305150413338796d6d6d6a3478742d66594c674f35496244445f334f362d315f59726d50335f7a70394a36346836784435774a424c777346527a623157744e58374350777a624f615934566f6738496a637647356868467a495170676168384f413d3d	2026-12-21 03:49:05.173716+00
01a296b7-9c7c-7496-ac8c-2fe56e432a5c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	prod_01a296b79c6d7186b67c6045cd8d7f9a	1	\N	product.created	\\x67414141414142724b4b4778616b77544d4e59654978545a6c395273675938685333596e514149475847626f756b4f6375382d79686b62576168576a56475277394a5649334979415951706d3866355041556d356938645a3938716d44497971555a5655424f79316a42733553427743355a43553266544e56486d385663473041686e6d362d67763166515f7a625a4537524a58644e4e4477705f4b4b366974566f556b754d4b4f71315f38344f4957644e4b676e775959517a463057625f446b5866373255525f6558436a6d7a74465168366776386774396664734c58585842524e684d6e4d4952584e44304f52476478512d6a3870694a655f535435745571397a476566704d4c6364775568633851697a4f6c6a437257752d5f414f5553785677565668795a6f3234776a74434f625543555f4b655837625a794a6f6f564b4e554c45453975454b745869375143756c4b50796e4170486178345254516a71737049337869784b367478764a35675a53355f664f6d6a437931394e524e7a63536253756e694b653871337356743546523843665f375a6a63714f6e3034634b777a2d39423475655a64302d3651584162634361494555725635776e564842305a3357387939736d363941446577336b72714b77494755745a644a346949397967787a55744a6a4d415a474f5a326251627044577132776579336c37706f79376431466c35715938574258	2026-12-21 03:49:05.27635+00
01a296b7-9caf-7078-aa42-dbb19f80a09d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	price_01a296b79caf7078aa42dbb071e8917f	1	\N	price.created	\\x67414141414142724b4b47786e41455043366d706c683130765651544c5230704d5663627a70737631755243504e32485167585165434e766f387076755936386162666d4d776d475f336953783446766d3149766675424457596c5232394a6d46395639587335564945424d38314b30375276344158464956396c69354546704b423477537838416b76555256753562444862334c47597665635359646c4d6f554571795755543245657756446d6b4532584739325f6d34443842626576427032436e637077307a31547344634e4d456736416d677458774d58784247617069375673465771397368465a7a797a5a674a38665142396a51534c485a7a4a64644b46413546634b41796d61444c567052547943746542765150734d507a5576534b59646a334634553178646e6e65486d46734e7779333261615f585a5847705670704d3245446a2d3339655a30644e5448546b33654a702d776631582d49316c5233794f49513077646b5378505243476a626d413935376239576452684539546a6845354c727a47497655786e384c494f536e4c356e6432354967444d4b35773632745576514e42644c434c6e37507931766f344946316c4f395f3949763556786e5249506446733750334a46376e4d49664b7238633341484b574d544b70507330536f55424e326337346e6d386d646a6a48554e5f6c68476e38634963317247494b4375675977437a7541774955436741672d2d4b6f7366495061585254765a2d63367a76376f7872566d5659705474454a737834394461514352586353426b544c497538663145726477414468596e4a4c333179373759316b7a3835414b654976705a74777450633867584e46694b646b4b2d7145424d6461496e53736e7a30705041386a70465133356f6671434f6839776b7a4369307076766d495a6966413d3d	2026-12-21 03:49:05.327595+00
01a296b7-9d76-7767-a360-42a938f5f97d	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	sub_01a296b79d177366aa296c93f40cca0c	1	\N	subscription.created	\\x67414141414142724b4b477867387632695464354e346448474c64784f7a65345851787946423452684b4b37654d5a5956736831396649593030416936444f6c4e565745455a5551456550767a6c42506e5175354965676448375a466b2d446a74307370552d4f30354b315369443776656b543431562d6d77764839636a4476704c536b52713532786c6f3766496849566a742d38345f57695a66674b56416d3954525f44582d4f373361506c742d696f6b6d7168387a6a704e697743446b78396a625167507457615748594a4c546131357162784b6734515a524630366d6d643755503569496e46354133455f7363577435692d6356346e494d3576416f566c5a2d496175714e4a62306876676253595f6a6344647665746442464147566f59554333674e5439346c754875797350546c4f347a322d5a626b454930722d4a7053685948623136666445626a455570457178516a314f4f356a353871686d436d6e3934786436377839674f336b6d4a6f6f6937416a2d384552446b50466c4c44716e6f7a795a7057524844773156587559514d5f55383549546d70736d5a715f5073505356536f704c47357a79305a6e4d70777271635276317072347a30696c344d4c49774635316e4d78446c69374d4b2d7a3633466837474675653078547265582d696a5f7a62466745426158546b3573767448524257767646386e39664f7375677533484d6d67705669665849536339437079625943317a4951433558783130783137715374434e5466546c335f50454d5739344b76747136676d77495a766e6a7065714b54536d6538454f6b485663564d4645583452582d74674f68556c6f494f39624f763372776d4b4833344d2d72484959474676516571484467707a6744434d596854486d6279414746636d446b325f76374673654c55735a76646c357a315676786a48465779466379396a4e4b454874465f474336716a45706b78576a3148434d74366648442d79305f316149306e776b6d56394b6658664c73544c347779636c63353650766c62346b6838655876536577646f42696f3042634a7571364f7979596c62707569346a43707a4f784a6c4179683064302d574f4a526135686c7048316b796b363775555175657349327552425962624374456969334c376d5641454276585944436477656232704a2d6a46476d57586337316f34454e4751755555374b50363447384f69497942502d6b567a394a4e726572754d64334b574a45397045443235534250497754373369695f4c6b514d645f75426f586831573143436e39365442666936704552365a313638442d425a6b49443766375874432d516337732d71383732577566644a3065665a364d7044474242637037466d5047663033707a486f6154396e6b446963442d504f4f5263524d463470626d696b485a555437593346617157713672424a4b7231516a376f6e614d47705a5f5967674b755a62454e6e32554e6a5144634a37416644434157695754685670484c356a35584e74426f4958734b314763446a796e6962394165615f42546b6145384b434761487272535033324f6276557859546d2d69432d534c66434944584b736b2d6247646a664d44637748776477367531675553753175504e47307045373369586e775471515a316b464355594b5041485f386a4f6f31505f6e505a4d504d6e322d775a5f585f3038516d4d4c6e385a3332346c33626b44455a325961346c6c30512d6352576454345f334552483275583677426d56744a5a4c5564573876686e36584a45516a6c34726761666330647163335456646b504d633269355050577a5a52745a7672485878675651635a563856544f36386f5f34695f3457573278354e367632466555727139633734416e76704d416461645f416e41495944735078736461704636594f38746b44675f62695256634878767846354c7071397943446251327a75322d514f3844396c432d4143574d33524b726b67663066484656684f4e372d3544477167324e5563314a58354e6272756b7438615a4a74347144704c614b4d5442465f38724b3736346d6f3265454558437568357a71334746436856744b357a79383137664f5441444a513244677761352d615f7937715a33563133714e4d737a	2026-12-21 03:49:05.526199+00
01a296b7-9ec2-700c-8418-c63d939be9b4	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9dee-739b-9317-12393eb397e0	pay_01a296b79dee739b931712393eb397e0	1	\N	payment.succeeded	\\x67414141414142724b4b47784f79476e4d736448544a646b437646546b2d2d3142346c4a4e5943743154336d3378634648773865526d7256334963543145387a42326e676b617a724357386f702d58775271544950586568564f37327375725653763032646f626d4a637665545f30724839597a4d775854544a574a79466753506f79754f7451576a6f766e3433744548537257704732784a545945324b61614739306f757578756569645353793945356f4e3265416352356d344d356a5f363331456f33486b4132597670516d5a2d6b37784e786a4c5a2d4154313530777173303947614e6f6a3452496769566d4f564f7a2d6c7a6d32745138455a50344b45425162386141476d4e77367a435f36366957524f6242476c34796633484e77753347715a56366d4f744f555f6564523455727332704133454765784472426e78667166587172703775695348584d42596e67743165524d7137714152686b636e535877736e6166697174526e5f585433324b5051647558514e616f694a7a6c41655451336867626d564a4251685577514273346a6254503773686d6570623869653647615468514775576d736a725466736239474b493956676c636948674d696467722d6e614e4c346a356d2d486e616279594642795a5f6c574f4c6b7a726747434b3678636e5f76317a41543731486179645f6353707a71587644697a773655496b684b56567444545f716456545162364e687231773641664d49575847323655504b56563849744e74374141494b527147335942435a7a646235724e6971727749514f4e725157536a5657677256692d58396170396f664f55555350725f357148755356764a637673475a652d4f704f4b536d3050347045314b78366c6b6e496648794562694a4e61715737305037636b7278742d494b4e343455682d4666756b35735a7951464d3151624935542d45316f75647673383943387866586d43496441454542615476723470734e5358455a376e6547484e346d633179745f44475467336a5362534e7745423077466f426a39324e39314164593579327739454d686f526a5a6a3734553461734744624f756468463648777463684b637a2d626a446d64593355504838356b6174446a753365724f622d6c556a3573333655785672366663436f4c354a5a6446634b53347a41756979785151716e435f686d2d6d6d3337674b6a59566b4146306a7a4d42414f695643784c7432774f4d365978437275572d736b725a6b464e6e6f764d6b4d2d326d66546438434774737932796c52466d436c55564a45717674424d6a706c7444426935644b7147376e7745646e31747933306d4472415f57584a51484f716171695644677a335078454658547152665742316c45756f7a7a50365862584c473641396c6a4d53584247724246443355465a415a705057375f7174656d44543832706d6d7947493445547741363675515335455a4f45483774386b583941436672514a504a386a4b7945447355727a662d5a686234754a724a6356693276715a392d416a44717566566d6c4d4269695234574b75335a30633961426b526d575f30314950624471565a44382d59634449752d43787347446e335f484d4d66554a58624f3152484a385970524a49696668474c434131316a5f3870585f4b4e646c53624a3939596a327658787670345752413849716946504453504c3948703058364862514f74584e643343767747736a7344584376444158734458386f756375346c31366d665f6d326f357a334b33716b417777725a62736b3056505a714d346c6d4570566b4f532d6d345a444d5f777164735f4d4950514e795f5a4f5165656873687767333168586548544e4c662d6374496e50395f725374364b3947447846786374717179726331415559564164774e746f3467676f524a4c4d4330327934476a68376272516745454e785a42426d644c62456d6a5271465a31674b6d39397a5763627332624a576c48502d317870636e415a6e76305261477673436a655676653564327562756b76784a4e786350425537336e4b435a5f6766664775446a72725a3075655131715758516a5149437649697957685a69746b394d61783252696d5245577a626967714b414f5572446850596c36334c524a49784c344f536338784951526d334256332d76726e6951486b424d4b4f6837356b2d78772d305f68316b6c6b576d735361656545356b5a4d6472434565	2026-12-21 03:49:05.858977+00
01a296b7-9f14-777e-8d4d-7dd96d372a8f	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	inv_01a296b79dcf71eca517c451c4f3bcc5	1	\N	invoice.paid	\\x67414141414142724b4b47786d303762784b6c646830504e505449635154537a5744364241646c4f414b7a746f494a6937564a34536555744852304e476f4643694f396554484c43396b796d6d6a4e597a482d776d47425347765059444a756f745965355739544157465261417767706e50666d3166785643415146736241354f4452784f4431486e36495f665a7a754b374563616472776a6e416b6450656b582d4b594d646d4f4c3153727758346e442d4b303878336e33305a45665964686a596e736a74347a6649575241565933727a6a3553786d36697639644f5571516a646a65336854795035765f68706c72477533387835546e6a6a394230616d735259385049626278795544715058356775695f346f33672d6f6b4477515a65464136554c423570565259434e45704e64365a746862415a79777a3668326d367a76434c354a5a4f77724338335a6b4d66714f32536968566a5161666f7a55414775325265316c626b565f316f4d44384a4e6d39322d7277614b4e4d6d4d6971384d69384d772d7437386d6153376b702d46383039747741676f34314779335f3771575977586e535832536e465436335a4c316d61425a38702d6f63694159466455686938684f4c593054627235473439414665705174544f384b66696e51465a337a5749314c594451344b4761647a5a3958517246645254706e2d77596d4e4c4f7065574136687637335f78394a615f3261793574455551736a375f5a6f58706e436146705f786d535538753935455659355a6d79344d584d42573747534548624b69514d6774707354687364636956576a493953433153754a52314a46354a4e4b52636e512d304e45766259547764304c382d4b3273593236665073733558565130465141465849612d4c31446a42465276634b626471626c2d74776b50785745785a61546472624f70584c4d4e51666149582d6878397830483947574344775975334e3772564e706e386b625369333253674e4e3571463536434146495a4442627a63776f776a54656a773379594d43727a75325f34582d357464753573514864395144644d7437614947554c6450424a486e6d75446b374134706c5f684732486635696f49622d52374466487279394f7a58432d435550546a304f3331795437786d524d5949637964686e775975423558314d39637652534c577136385f694a6b7658426952622d753338553254386751514569794155307039666a4e44646a2d395a6f33696a457964792d2d676c2d483632766e68335847435f7435522d726a766a4451734c42505137644e316437583339726f5169556146457a345031676d7653475a2d5838677267644f78667839375f56425931625a5373575378774e6372464e73515830473466336f464b36464761326567395f70697947457337397631366a4375586e70	2026-12-21 03:49:05.940545+00
01a296b7-9f5b-7121-8899-2ba48e3c9cac	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	ent_01a296b79f5a7652ba1ae460e20b5812	1	\N	entitlement.granted	\\x67414141414142724b4b47794655793137694149324d5778416c586a66566839724f3734456751754c5a477a38456f70585045544a6e714f4e5f4350682d5549486e3657776a42685739427059757667594263336f56653350657a50644a4771696b70375142614d37797a44446d717535624e58796847647a755a52464433586f6771783153477a57734e33756d4a72354d6779565f6f4170756571784949665a5f6e4e356f706744316241365266545455754d376e3547674231662d35737871496558384e75767042547735724a713849414d725f77775045763350306d535470584f694477364a62626b6b3335786e6f66796641505248414d7367775a6347412d645933446e3744587250716b474f50624962654575544a52574666776f6439744463557031565a466b78722d624e4f4e4f384a3667557377613774656a52314e32536c317664324e38534936694c3441615657416c464e5a5177766c446d313859464430316e33497a485842437236586a4e36706a67534272724d31756679366b352d7263667179656356765451644174446356336d2d5a55514e5055714438427171557043526950485576566a734a4a43522d4d32583944774a524b4b51683572654f586f36774d3159354d77363261757177735f6d303337667432716c5864787377352d774865494f744e6f546b736e4b4b796f494271334950306172485a526f4e6733662d666b646f62587961672d44456c69615f522d44633871774d344a364a57707657547778792d554a2d6435543844575673573346534275623038433255496e786c4c655f7a7a6673356c31794a7074675f48646534546a525938656d306442544272785143334b57594246664335754d72446737512d64696e6d4145616764687174624e68556a35566d6a7659464a747748384338575f415f697063677751385a55456c35344f6d426b386d6a4c714c6973665f516272436d6b3932356d59626c496849346a533042684b396f796e415270326e6c32515065465f696a796c324253455677752d625f42397276506e5934786b33375f504c767a55786c4a4d464a5232333256414d72653472526344555a47765741567675594e67354438705a655245496753356f556e617478685f30454645767443757a376b55627a512d6b6d48	2026-12-21 03:49:06.011036+00
01a296b7-a651-730b-8158-db3ba094d690	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a553-76c0-9abf-00ef19cf9819	pay_01a296b7a55376c09abf00ef19cf9819	1	\N	payment.manual_review	\\x67414141414142724b4b477a422d63535f6e6c6970333648465453673735586a36554d304d7a396e78412d6a4569377442565f5f64735f6d46317a6b5254627363515076484b77373171664877436c74306259337568714d41324774746a4558544f71624a2d3463354d776a4a6f304a53695a7a4c7965343956696d4545574e48784e6357786c44366a546748762d466a3767453357316e5438464f4d7a544c6a3351766851616769714145316151486567626439386d6266586247695f5864566863515241716a765457706770544a6a4d45635f52764a4a71464c587947726f4a7979756963365f4a6a77426f68566735565154684168664e4c744a536d65414d395f4779747648672d57574a4874314c6a4a316d4c4e37687a6f6e5556695349506c4d614c41756d52785a4f4a58675474626a356f61464a5063464b3759704f69655a764b4b705635796b5465633871556837683965427770597177615a6d433954726154464577364d496a34325030794d4c4f38746c46766b6c387a4b4d727130416a69326d323945717471797248777a56696a47346f754c526864356d35565964707255554f366b37796b344a345431496b4f527964684142524f4f4166554932674c7973686843552d3379594d42677742614b733431696c5f4d3052664b2d744f336a6b7a764874397a574f696a4134456b6d4d73554f2d4f7135415a7138756144467855564a434171587846456236304856774935374f72306f36505f6d654c477762536178744a6f7a78517a69745f67767978377941654b4c796a585265547769435835493574526b752d4151677a536d395a73726d4e5249626941764930636654734d746c5554414a713531374f6d34456f6a6956663052753042746a6f76387263732d544a727243344b727a33543670734f325937383459554952477a6a6145585544315275487950464759396261797377477334456d314e37327046452d476d4e495f7a31584e4d2d55733667324566566b626e6a69674c3932396c414454326f315957556855586573664e51637333636a6634595a345a43393562574f71426265387a5537375a346459696a4a42736b6439643461767157764a7052326a626e5a48666a394b5f30784c46312d6f4c587a4c396d4e715969647a422d5a653633445a4d5067655a5f704e3639763056485571377456477a7a595741716a62462d6a6447625862422d4c63656549334870307968444c6f7a42665a2d5850474a475a6a6346775335443663636e63597a386f5679544b375a465f7574427759397678645950376774346169536a2d4b47664a703448686375726939495061626776584d45514d696c72344f684e4b4b6a717a6a656b735230476e493261696865355171357462646d71594a577a5168616e51723465626a694a686b494b5774387855567568595351593452784f466f696d6e6470756d715a4b4138766455785452637935396344677a4e6d4f2d4c7a683832764d7653352d7a52394c374c696d4b47637551634572783668334e595867622d58563170485a4d454f4f5363367178516a5a624254394b744d374a4b66566a684c4c71667242792d4a44484f6c66786f3665624a6c33686457354b5132426552754d3437734a6e49442d66564133586e5f7474764334596631614e55474958465473724d6e424a4e7a704446376a6e494e33626c48383365716e36314564705962597636536f616d456f3732757a7379517a2d6c585f69474b565a556a5178336452334f6e485a426635464e50535946684e4f532d6d6674785f33666b394f37466368446463724766367a7338756a73594b71386b345243624767636e3164594b51706c6b77723477744d5576514754383450526645744b62637543446e64587049362d6f7679775137756635383146386a7965514b51705269776c435770344277314562644641754a493649636d4b716d5176637a364c49393675474e5830566c4c6764673d3d	2026-12-21 03:49:07.793757+00
01a296b7-aa11-772f-85cc-9194fa362229	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a9a8-72da-81ad-d54a8369c8f6	pay_01a296b7a9a872da81add54a8369c8f6	1	\N	payment.succeeded	\\x67414141414142724b4b473041385f5f4641464a6138717673484b366f374c765154594e6b497144534d735858497148426138636f71314d3055476450305062496e455455496c6e3670673837686b474b515063636e62594d71464e682d385679383470437774386556797953436447434d65476a766d7a684543614e4e33347474753145735f4b423239796730553969333163702d58684c794372503238596e63756551306f5431556442457a464d4251436c696d7752614c71343751687375564e547851616d75446c317866322d7a49413646686d563245583475676d6445685564645964354575722d4c52676f666e534c774d714b354c7a723668464149523974396e54326a66566549334837766d654a552d43675a5879325542625647545732457a674f7837392d586343725950737a4a63796870614464436a675252514c524d745a686e50674470734e6f56644c4c6445737a46525a736c516c36444d4a4e427a4f79575a5339487269556d36775a63695f7364376779676a4a52336d4b6a6173344756664161544471327a5a363050596754396930445f664a76304e484a756a70474c796a38382d41746f6b30746668585434486f354d5a57595a546f502d61416a50524e583966764c5842384f4564533351396c655049306b4d73562d4d3943775869477978504e422d5953346a674c6945757548684545576238564b71657441436179616a427043564f556270615a6d6b47532d4c6e7737444b5344676961524a515861573742656837456f6153696635555a4d6b3751536f387369774d4e664942533356654152544176474148376f4b63627657394e6e653546516f716c5967414f335275626c784d66444d44416b774750786239346751584c5a6b664c67397330614d734b487a386863586f50577143355149534e69747a43445134375843724366534b46434c32746657326b59736a714f6738723570344a6565384672716f6a44783364544c6958747a3139683163354d723170783635574d6c79695a6c64437958453761506c457a48305f6561466a50467263544b444d526b433962496739536e66444a5a794e784e6d374f4a717a4e4c5750494137626d795479374b412d4c4531386d524e51344267487473427056725534424f3542316f79624d473634446e5f444e6e6443485446423039786b726b61643942646672492d33585a7a4434316e7050534d64764636664b446f7853596b6e6e794e614568663441414f3836596e726f7832306c45363470556f336f364e724c5744736f4f675a666e527765564e37724c64394f5949484a4968563653337457465f76572d676339783141634e594d757a333270712d7a523946494f2d614e536b614572656772747079394c3059425030516733524153366f7656614a3938546b6f32786e7248387142545f5a314c6c5868773831375546684152507337556e763959616e754d655255596b6c44416151516e5a3549514d507a386e7561745f4c395843466c446f6638393871477348327464554248734b2d4e61316451554274325f34725f4a3037487244304130337a524834476f7843673750707243776749486144424f6f64557939776a6938455148554b6836544363376b38424f66555a61724555505545497661395477547535536564344a38766f6354567636424c5f68514665517978395277476e443644733177424c523151352d426b6b7a4645726b6e5a646a786e756142394433466d6a315a4872496b57712d4375545f6d3145554f423231744768503845472d5f573539796f326f5069487a7679623779344551656364775443656e6d635232332d49774f37627a7350753831796c6b333071354c4b6c582d4166467879676f5568597748663276584f51716678594b36642d665f6d456d7a545253494577464e48384f6e67662d3341514c44737655512d746c544f48636c71775f77596d47644451694c724d424945636c6943486a666b562d52587575395157733830504c5f394e38784b4862423771556c66792d4874426d415454676c4e327a4d64	2026-12-21 03:49:08.753528+00
01a296b7-acff-70f2-ac09-fc9665d1260b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-ac3c-70ac-bbe9-3a8edf8318d0	pay_01a296b7ac3c70acbbe93a8edf8318d0	1	\N	payment.authorized	\\x67414141414142724b4b473145317449382d6650595f48494d776354666c446a36723135473545715f7a655031736a3179347a6343622d35635f6d4b38707331317a5a4a59762d4c4a4946514f6b666a43694d496e595658574f7a71376f7171704f304c4a39593263374c71354e6e6876466e4145646671524561336d764f366b2d524476746a4c6e47363235645f52386e5041546e33744453464e47734d597268657442634f3175504a5a384d675067617947494f6e312d63333356565a5548786d64435861415244626972534351534b783376694a64524e4935634c4f694b314e5553642d6669736f3066386836744a4466722d44752d5072314933676b6939516f757353426a3466644e627a38344f334e4e4d675f38326f75675f524e714569584f317373517663424d73566a5041416b526964344976705731736f6c6566614e766575435a6e2d506f364c4843546949545a6b722d6c6c41416c2d6136566a794f4a7743787a6b36774a316258596b595a3163524b36486276566b464a6243395143396532686c5431636645307864392d784357436333645f4173734d413857354d7753454f745245506b436c65785468467964375a59675f69514451747747456f5a4d37486e565736514b3155756d707a6336704535375f4639724e2d44624741516f6e616b614e4631524d485759547236536c4378336361695a4b657862786b4e3635363246434455577437766b45476f4b75426252616c4c724665417565754552706f4656416438694b387a5a435847575f2d31375269683159356644306e2d4d6930304951336576715f657a3771474f5361304e613158517663647a46787a75657978764d447733786b33456351524e324a6e494c7a556e6c7450687a6a7863735174377734686d6c486d382d7a5a72396d6f316e475761484f387931595f62666b764c6d444337547a494a30306236724f533433744e2d796b5239747779364f4939354d6268337337416d4e535261613066626f67735338595f5050584e3438397542615f727a794a66734257397844556a335134382d43514e4764335854706e4548304f5151375336314d33592d585f596c3778455962792d3650734d4b5f554c6b367979493642354b5269626b5975326631634653444f4a7874547770625f53707a7338765f37623368654a7046554a6d706f2d553473693831705562792d31437933376f427736326e507846445a47504a747548634e636b644b51662d496d54324c5f6b7574396a3561437074676c35362d584c69776248524255364d4d5f4a44766d6e363459694d566633556359725355534975754f78687a7a4656594a5f4a34434672413534506255435a6c744e44745a375136765a6f412d4b6a6b333136664248465a42645f3947504e39626432766572553553516d42644a6d2d36546d5430426b6b646e686d674c397631696370654348736c6949644b564c4944326e65474273384a4b73616d5a5338525f6a4452426d4e323144366f307937336d586445746763486c38726941415f6f444a30637a58456a33654b6d57326262704a55695f3274415a4352645650716775325567626a486e515542544e7045574d4670376f6d77326147703052314235473062324273456a4458616464525a6670523733684977736e6f75485644624c4f396a77535a3954614a32774a5267646658666f473944513767377870476265457747566d765677614f376d5568354674617149726f38774a773152705669763036383076754d534239424f7962556d75354f626779656a7549336234574457614c4b443256624b7966704b416e49644d6153444266774a773670795a6d6b5a355344654641674e59545a305346614c2d2d53772d2d444f75567847315f6874477552674b6a4b59584e67747648342d664442553354357766556551596a6d6e5a614f416e776a5a684d4b5f6d65313170437977644445662d624c735f33764f744b65415077413d3d	2026-12-21 03:49:09.503228+00
\.
COPY public.evidence_files (id, merchant_id, dispute_id, kind, media_type, size, provider_reference, created_at) FROM stdin;
\.
COPY public.idempotency_keys (owner, key, request_hash, object_id, sealed_reply, created_at) FROM stdin;
\.
COPY public.installations (id, merchant_id, connector_account_id, connector, environment, name, config, app_secret_ref, app_number, external_key, external_id, status, failure, token_hash, sealed_credentials, created_at, expires_at, exchange_began_at, health_checked_at, installed_at) FROM stdin;
01a296b7-a512-73c8-8ec8-5000ce6f8aff	01a296b7-8ef8-74da-b64b-06ef6fdf1204	\N	appmax	test	appmax	{"auth_url": "http://127.0.0.1:31317/appmax/auth", "base_url": "http://127.0.0.1:31317/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:31317/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	file:/data/secrets/app-b33dea9c80e4ca5b.json	7001	3518869f6a12f4c7a0961998b1029967	\N	pending	\N	\\xa3d17cfbb1858f094c707674cc57fa04ffcecc768d7d546ee0910e45a55d7811	\N	2026-12-21 03:49:07.47421+00	2026-12-21 04:49:07.474555+00	\N	\N	\N
\.
COPY public.invoices (id, merchant_id, subscription_id, customer_id, provider_reference, status, reason, subtotal, amount, currency, period_start, period_end, is_first, starts_a_period, payment_id, is_being_paid, is_overdue, tries, retry_count, failure_code, next_try_at, next_try_is_retry, dunning_ends_at, last_event_sequence, created_at, paid_at) FROM stdin;
01a296b7-9dcf-71ec-a517-c451c4f3bcc5	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9d17-7366-aa29-6c93f40cca0c	01a296b7-900b-73fe-926c-e4505a3c3a84	\N	paid	cycle	2000	2000	USD	2026-12-21 03:49:05.449263+00	2027-01-21 03:49:05.449263+00	t	t	01a296b7-9dee-739b-9317-12393eb397e0	f	f	1	0	\N	\N	f	\N	1	2026-12-21 03:49:05.615799+00	2026-12-21 03:49:05.935941+00
\.
COPY public.merchants (id, name, late_money, routing, time_zone, locale, dunning, checkout, send_email, created_at) FROM stdin;
01a296b7-6ab3-7485-9465-018da9673cb3	Dev shop	review	{}	UTC	en_US	{}	{}	t	2026-12-21 03:48:52.532068+00
01a296b7-8ef8-74da-b64b-06ef6fdf1204	mock shop	review	{}	UTC	en_US	{}	{}	f	2026-12-21 03:49:01.816204+00
\.
COPY public.payment_methods (id, merchant_id, customer_id, connector_account_id, type, status, failure_code, sealed_token, token_hash, sealed_notes, brand, last_four, exp_month, exp_year, bank, account_type, pre_note, pre_note_reference, is_default, active, verified, request_id, tries, last_event_sequence, due_at, revived_at, created_at, last_used_at, expiry_announced_at, deleted_at) FROM stdin;
01a296b7-9079-75b5-89ac-e76544de59b6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-8f45-7392-9e3e-98ed6d532d7e	card	ready	\N	\\x67414141414142724b4b47755f4f775761502d59676f554b576a37773835394c6b35616975682d76334f35477964744347454839316e6f47554d61737967664a3462436c707072435439776d4b635539626e786e6d4c6d337266464a4b49634246646e61577878656d78757a416b424d433158316d4e733d	\\x094d3d75c6950b9b146961f41b7793aca1286fba6aed4bc267dc6b695433c231	\N	visa	4242	12	2099	\N	\N	f	\N	t	t	t	req_01a296b790367687a512f2d5183ccb6b	0	1	\N	\N	2026-12-21 03:49:02.201234+00	2026-12-21 03:49:05.696274+00	\N	\N
\.
COPY public.payments (id, merchant_id, connector_account_id, connector, amount, currency, status, capture_method, method_type, customer_id, payment_method_id, terms, routing_reason, fallbacks, sealed_token, sealed_tokens, sealed_buyer_ip, sealed_return_url, sealed_next_action, metadata, amount_authorized, amount_captured, amount_refunded, amount_reversed, amount_disputed, amount_refundable, failure_code, hard_decline, retry_wait, provider_reference, provider_charge_reference, latest_attempt_id, succeeded_attempt_id, last_event_sequence, deadline_at, due_at, revived_at, created_at, paid_at, captured_at, refunded_at, disputed_at, finalized_at, deleted_at, invoice_id, billed_at, checkout_id) FROM stdin;
01a296b7-92e2-742a-b152-c7546dc68f03	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	succeeded	automatic	card	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4b47754d577359346b75694f6a6776574b4e653573715344754e7a725f5f59324546764b6d426c5055526c74685177685448356a524c36586d517773736a4a5f2d576d5f67767135575a304a58694f6f6371586b5159355a6334792d6e4a3871756e5f6c4e615a4d6e34576472673d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_15aea200ef893ea2664ae991	\N	01a296b7-9485-7236-a669-a4802d06c464	01a296b7-9485-7236-a669-a4802d06c464	1	\N	\N	\N	2026-12-21 03:49:02.818643+00	2026-12-21 03:49:03.302569+00	2026-12-21 03:49:03.302571+00	\N	\N	2026-12-21 03:49:03.302596+00	\N	\N	\N	01a296b7-9272-7448-be6f-26ab4f404b20
01a296b7-9dee-739b-9317-12393eb397e0	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	succeeded	automatic	card	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	{"off_session": true, "is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4b477832656b6650786a454f2d6e76534b44507236386b4e4873756939306577574e516b4448724c687538496477796a623233514764757268664c616577414a6e61733258516462485932774e5a4e764e663339304378386c762d736f71575f4259504b654547324f2d425074673d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_6d796269ea131287539c7c23	\N	01a296b7-9ea7-71eb-8360-0e53817ec27d	01a296b7-9ea7-71eb-8360-0e53817ec27d	1	\N	\N	\N	2026-12-21 03:49:05.646237+00	2026-12-21 03:49:05.855282+00	2026-12-21 03:49:05.855283+00	\N	\N	2026-12-21 03:49:05.855302+00	\N	01a296b7-9dcf-71ec-a517-c451c4f3bcc5	2026-12-21 03:49:05.609218+00	\N
01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	succeeded	automatic	card	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4b47767857624a31534f54424879354538483135314c5131417a5361616a5f673276434874495f41544b6f69434f377a4f684d6f7935424447584d51654f6f795f357247357051434a6e67763067366b38634b4f7a6d634f632d416167333265454c737130386447736d6e7a51343d	\N	\N	\N	\N	{}	0	2000	100	0	0	1900	\N	f	\N	ch_2eddf96460f648ba8d1740c4	\N	01a296b7-96dc-726f-9617-8e157a3ec42d	01a296b7-95df-7116-b941-06dfdbb712b3	1	\N	\N	\N	2026-12-21 03:49:03.479001+00	2026-12-21 03:49:03.683958+00	2026-12-21 03:49:03.683959+00	2026-12-21 03:49:03.90713+00	\N	2026-12-21 03:49:03.683973+00	\N	\N	\N	\N
01a296b7-97a4-7402-b081-858e911bed77	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4b477776764153395f4f765f563342623739575365785a6c73647072586e6b6e39334174746c33733775714357335f5441344a625f74624d365a535963304a584b71776346556f51527358654742665335695f347879474866747447694e4264564c566c6a69734c635a6d4333673d	\N	\N	\N	\N	{}	0	2000	0	0	2000	2000	\N	f	\N	ch_e935dcbae452faf1a343a32c	\N	01a296b7-97d2-7599-93e8-824b9e34c221	01a296b7-97d2-7599-93e8-824b9e34c221	1	\N	\N	\N	2026-12-21 03:49:04.036803+00	2026-12-21 03:49:04.09882+00	2026-12-21 03:49:04.098821+00	\N	2026-12-21 03:49:04.663783+00	2026-12-21 03:49:04.098835+00	\N	\N	\N	\N
01a296b7-a9a8-72da-81ad-d54a8369c8f6	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4b47304a3355443964503879736c5235733475433466595f366b344b5f624571536d62556d693468366773552d45344577437571632d6b6a696c31373636716d79516b767335314d76455857585246554d30436f496c72754a67776161505475723754756e7166685834714968553d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_fc5fbfdd28ce396e1f68f642	\N	01a296b7-a9e5-7176-9238-d5e9f7544e9d	01a296b7-a9e5-7176-9238-d5e9f7544e9d	1	\N	\N	\N	2026-12-21 03:49:08.648308+00	2026-12-21 03:49:08.7529+00	2026-12-21 03:49:08.752901+00	\N	\N	2026-12-21 03:49:08.752915+00	\N	\N	\N	\N
01a296b7-a553-76c0-9abf-00ef19cf9819	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	manual_review	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4b477a6d3255683063514671475a76666b415f3549374a6a6d484a3441324330324c7a6a792d655a79614c4a2d62733541553853704868306c6d674f484e664149504a6c684244367243712d33736836346d774631324f4371613164446c412d4134626c32337669456d3264726f3d	\N	\N	\N	\N	{}	0	1	0	0	0	1	\N	f	\N	ch_e5301dec1f20215f7f916971	\N	01a296b7-a60f-7624-8f20-ee3dee2252c5	01a296b7-a60f-7624-8f20-ee3dee2252c5	1	\N	2026-12-21 03:59:09.10546+00	\N	2026-12-21 03:49:07.539522+00	2026-12-21 03:49:07.792631+00	2026-12-21 03:49:07.792635+00	\N	\N	\N	\N	\N	\N	\N
01a296b7-ac3c-70ac-bbe9-3a8edf8318d0	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	mock	2000	USD	authorized	manual	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4b4731584f32713435375a637378743474364d6e362d51764863574c37695972676c3850745f74496a57574f4d354c485a726f68792d444f4932754e2d4446314a484c2d47724b362d3449737530794f6c7a766b73655968665a5237465f666b4c75454e714f61754838525638413d	\N	\N	\N	\N	{}	2000	0	0	0	0	0	\N	f	\N	ch_5c7dce60f9f299eeb8a4ac6b	\N	01a296b7-acaa-72b6-bab6-9f16806e311c	\N	1	2026-12-28 03:49:09.501074+00	2026-12-28 03:49:09.501074+00	\N	2026-12-21 03:49:09.308517+00	2026-12-21 03:49:09.501092+00	\N	\N	\N	\N	\N	\N	\N	\N
\.
COPY public.prices (id, merchant_id, product_id, name, amount, currency, interval_unit, interval_count, trial_days, prepaid_months, active, last_event_sequence, created_at) FROM stdin;
01a296b7-9caf-7078-aa42-dbb071e8917f	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9c6d-7186-b67c-6045cd8d7f9a	\N	2000	USD	month	1	\N	\N	t	1	2026-12-21 03:49:05.327053+00
\.
COPY public.products (id, merchant_id, name, slug, description, active, nextcloud, metadata, last_event_sequence, created_at) FROM stdin;
01a296b7-9c6d-7186-b67c-6045cd8d7f9a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	Pro	pro	\N	t	\N	{}	1	2026-12-21 03:49:05.261238+00
\.
COPY public.provider_usage (connector_account_id, name, window_start, calls) FROM stdin;
\.
COPY public.reconciliation_differences (id, merchant_id, run_id, kind, subject, provider_reference, payment_id, transaction_id, our_status, our_amount, our_currency, provider_status, provider_amount, provider_currency, case_id, created_at) FROM stdin;
\.
COPY public.reconciliation_matches (run_id, transaction_id) FROM stdin;
\.
COPY public.reconciliation_runs (id, merchant_id, connector_account_id, restore_id, status, payments_since, refunds_since, moves_watermark, section, cursor, pages, failures, error, records, differences, applied, missing, alert, due_at, revived_at, created_at, finished_at) FROM stdin;
01a296b7-a725-7635-9feb-f10effb6b1c3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	completed	2026-12-21 03:49:01.893021+00	2026-12-21 03:49:01.893021+00	t	\N	\N	4	0	\N	7	0	0	0	f	\N	\N	2026-12-21 03:49:08.005253+00	2026-12-21 03:49:08.437655+00
\.
COPY public.recovered_requests (fingerprint, object_id, created_at) FROM stdin;
\.
COPY public.restores (id, due_at, created_at, released_at, released_by) FROM stdin;
\.
COPY public.review_cases (id, merchant_id, connector_account_id, payment_id, transaction_id, provider_reference, kind, status, evidence, refund_id, last_answer, verdict, reason, resolved_by, due_at, revived_at, created_at, looked_at, resolved_at) FROM stdin;
01a296b7-a650-75bf-92ad-69dbb639d1f3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-a553-76c0-9abf-00ef19cf9819	01a296b7-a581-704f-bfd7-a91fb34ef734	\N	amount_mismatch	open	{"amount": 1, "currency": "USD", "asked_amount": 2000, "asked_currency": "USD", "transaction_type": "charge", "provider_reference": "ch_e5301dec1f20215f7f916971"}	\N	\N	\N	\N	\N	\N	\N	2026-12-21 03:49:07.79251+00	\N	\N
\.
COPY public.subscription_mirrors (merchant_id, subscription_id, sealed_request, sends, has_ended, is_cued, failures, last_error, doubted_since, asked_at, as_of) FROM stdin;
\.
COPY public.subscriptions (id, merchant_id, customer_id, payment_method_id, test_clock_id, status, billed_by, connector_account_id, provider_reference, failure_code, cancel_requested_at, price_id, product_id, amount, currency, interval_unit, interval_count, next_plan, terms, balance, time_zone, anchor, period_start, period_end, trial_end, is_paid_up, max_retries, retry_count, next_retry_at, latest_invoice_id, cancel_at_period_end, cancel_reason, import_key, metadata, last_event_sequence, wake_at, due_at, revived_at, created_at, repriced_at, paused_at, canceled_at) FROM stdin;
01a296b7-9d17-7366-aa29-6c93f40cca0c	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	\N	active	paykeel	\N	\N	\N	\N	01a296b7-9caf-7078-aa42-dbb071e8917f	01a296b7-9c6d-7186-b67c-6045cd8d7f9a	2000	USD	month	1	\N	{}	0	UTC	2026-12-21 03:49:05.449263+00	2026-12-21 03:49:05.449263+00	2027-01-21 03:49:05.449263+00	\N	t	\N	0	\N	01a296b7-9dcf-71ec-a517-c451c4f3bcc5	f	\N	\N	{}	1	2027-01-21 03:49:05.449263+00	\N	\N	2026-12-21 03:49:05.431527+00	\N	\N	\N
\.
COPY public.test_clocks (id, merchant_id, now, advancing_to, due_at, revived_at, created_at) FROM stdin;
01a296b7-a11c-745d-9d60-0ea78e481c74	01a296b7-8ef8-74da-b64b-06ef6fdf1204	2020-01-01 00:00:00+00	\N	\N	\N	2026-12-21 03:49:06.460237+00
\.
COPY public.transactions (id, merchant_id, payment_id, parent_id, connector_account_id, customer_id, payment_method_id, routing_reason, request_id, number, type, status, stage, reason, observed, amount, currency, metadata, failure_code, hard_decline, settled_by, provider_reference, charge_reference, provider_status, response_code, response_text, auth_code, card_brand, avs_result, cvv_result, sealed_notes, sealed_request, last_attempt, last_fault, look_ups, last_event_sequence, deadline_at, due_at, revived_at, created_at, first_sent_at, undoing_until, escalated_at, settled_at, reversed_at) FROM stdin;
01a296b7-9314-7235-88f0-170332cec570	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-92e2-742a-b152-c7546dc68f03	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	The saved method belongs to it	req_01a296b7924b70369bd94f0b17339ae2	2	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_15aea200ef893ea2664ae991	\N	succeeded	\N	\N	835372	\N	\N	\N	\N	\\x67414141414142724b4b477677483564484963657a454573397a534676623674377535322d6b33586873772d5552325041424d72324e4f4c524f59446c49553664344b4e335359565942517a544732347639636e6d4a5f383542466c2d4f7a68717950675036466f464c63795734665a50384433304f67385457384743565a353559475948666e494e4c48305f53596142437243333847776e306f4a7034666f38334673724c6570386d4d6a596838594c643344782d55525a7736397451303651534a6e4a5574565a6547702d527832334c2d784e62554a4c4730474d3577526466637253686b5373662d514d6752384757713875334f7569516a4861685249394a555347694b71726541735f6b51527230483358737a66745656324678655070474f5f5f7a50496a314a38494c6244366f374978794d71426a6d74744a644f474e3362614e77495a576d5f78774434676631664a465063504b463878332d65445239363976616546394234766c3942726a74326e734a376a70304f704d376334367358727a585478454a384f54414b44766c346d33496f5f6333625030625f4f7739464157646e6751577358395938485246363067375059336569704a423844724c5366567657507230693533666f316c505a5a746e6a797856324148644a64376c4b594f307838716576434d466849557373425a35547151574461714a504d52556453526163724c694c3544687845653430654f666871734f493547356863525f397672454c324c3063315447487739677a692d535975786b6f6463354b762d36496b7a714c565a566b3150666733684f75496173725251514370466f557a637931386148794e7a74325543795247315f78504d6c35504d6468766c576670776a4a62485145754665747a64496967343379526b564f6269544d3241774b4c673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:02.868486+00	2026-12-21 03:49:03.237868+00	\N	\N	2026-12-21 03:49:03.302532+00	\N
01a296b7-9584-70b9-9b9a-29e214b40bd3	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	The saved method belongs to it	req_01a296b7955d7278bf215c2961ffd775	3	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_2eddf96460f648ba8d1740c4	\N	succeeded	\N	\N	856983	\N	\N	\N	\N	\\x67414141414142724b4b477645386f412d69504d6465556c546c4d37746c3543367a69566a6b453171304f636839655832522d71546732355f7739744c47447a45756a456942753853456b696133584675412d305232787775416350724b41525641685973557342786a7a64644c5f637548426e354357336e424342415768454e6b7933326f53414578336b6f6a6a4d66534943356d5633677a5a4b5f42586277464f7037544d72454e396b4a4757695234775937697432527867307a646e63532d4b522d54594a534e33353544696f6e335641585444436b382d46735742503053386272537276784d636f5332664c4f4672433144544f554453426c68556d52317a642d6c4b6b684e6a464c4e41584572302d3045443753764a644d573678555138315a4d5647446533625351783261523854497654566b386e49674d3767664d6d6e4c354b6a4275304c78744b4d376c595f426e314a4a6153656b367977306771564a323974397074534f68425767384d46534977457161794a4a334d45514d34735348587a796c30696570786737742d74364f44365679706d7435726a6674534a72586b693344795057496571357a6f5a357a475a305055483071766c735a6b4a50796a306845435657564743777162523136713361375635354e4e58683650646d5571476c775a69716349454a736d5f4c366e6e4a513156774839753370464377525135712d325343626956366b414e614c737231686b57453950646a686538616a69546d4c776c43537176487471744b6c714537354171734879303546757a7062315541544e5879614d6d54434d6c4a47426c37666746677a614668444c4c364939756b53564579733335353234336d6742585a62514b5a4732656f6d65436a654f513458625f575856695942424555644564336742434749733658773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:03.492677+00	2026-12-21 03:49:03.583782+00	\N	\N	2026-12-21 03:49:03.683933+00	\N
01a296b7-96a8-7328-bc4c-2fad9c8e4527	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9576-75f7-bfaa-0ab63c9e8bd1	01a296b7-9584-70b9-9b9a-29e214b40bd3	01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	\N	req_01a296b7967675659624552055df4d40	4	refund	completed	\N	requested	f	100	USD	{}	\N	f	reply	re_a51c3a7622794186ce397570	\N	succeeded	\N	\N	\N	\N	\N	\N	\N	\\x67414141414142724b4b477644537a7862314554374d78557144492d486d6439374474595f35516d687935556f334d725a3846765f42745452364f7378456e4c5751436949653737695968724876714552397870506536544e2d4369755a3943634c6b5f4d78704d63444b6e67304475565f336f67756e6f46742d49636b68414457596d634b32575a4a62356f586c7a4c4e6d6b34336a4b667758503757314e714b53656f47784137726c4b507467725675746b327662736a75386a6d736977624a5157746474537a50667867507344654d4d535a6251336b64754b4870477a514e4b7754315237465152687a507946427057694d4a69726b3632314a4b6d70393155614a366570526873464579794d64614c6e683651654c6555363135677a5f2d6b5475397673663758583469525869446341307736454e7779766b686865706572336d71425774364a6f5f324734395735726459685257654d745a344d3149524c4d6533393238755441336d374f5f57584e7451474977566e51333272336f4530312d61665f7237764767363549355f513132432d4179484f39365244785a32565873786c647534324e76586e47714c74496d35493966493566765461657a4347627275774c5376634d34706f3563343735326941776f71734c764979447671525f414a706a385969464d42646e626756634c69366c7a4a573961473357707362366c56485747697162	1	\N	0	1	\N	\N	\N	2026-12-21 03:49:03.784155+00	2026-12-21 03:49:03.836683+00	\N	\N	2026-12-21 03:49:03.906985+00	\N
01a296b7-97a9-7124-a6b9-3be3d135258b	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-97a4-7402-b081-858e911bed77	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	\N	The oldest active account that takes it; no rule fits	req_01a296b7979d7635a6c72c81de06e0e6	5	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_e935dcbae452faf1a343a32c	\N	succeeded	\N	\N	248166	\N	\N	\N	\N	\\x67414141414142724b4b47774c6c7753646e4172674654427473527269704837706e7a363471707765587a687065304866476c7043685565626f694a4f614d776f3636706739525239636f734941542d52427a4749316b736c64445f306e683968677a7830644c48547062623162375a38734e2d6d66615943526c787a774f30737639553844665a5646366a37565a504a43586246513646306468595f553232636b787766616c62646752586c34624a6963744d59352d7270633655395646594f482d454c4f376645315242595548787a4459447a417755656f7a3465366b313351424c73642d32646f62597a78445173314c73375f745a537351356e635469324c69533766696b5253563256326a334b4e74684e6367756e304a432d2d6344426462566556716a6b3157445334726662684953724c4d735461746e74317a54387a54792d43334c6f446849344c73362d522d46527a4973424e54436373625378447958555654694c325273443764454e6f5568315335724a726c6e6e39326e474f6152696563644a6f637169374e7a6d7047334238493759374d7a4f555a4874426d56314e6a465a44386f3131554f3747734e7a78727239625f51686168726e45784e32665f45686f63546632646c303042563963336534456738766c6d5461657462414766647a6e7433714957686c4c6331513176545862306334426e6276303556784a466e4c32716c72363656593447416337527548574c67475a42755f447462664e58707256716b516b30617269506833626877434943725670774f627054695f5a705466704330424c764a3535554c736931384f42414a6f34476f6634467731464f49424c77424937626a753148515a5a616f6e7a6f73312d444b57416841574a696e57557937625a61356254484d487168566d44794977486a3442773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:04.041291+00	2026-12-21 03:49:04.082435+00	\N	\N	2026-12-21 03:49:04.098797+00	\N
01a296b7-9e20-7026-808d-daf804079c12	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-9dee-739b-9317-12393eb397e0	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	01a296b7-900b-73fe-926c-e4505a3c3a84	01a296b7-9079-75b5-89ac-e76544de59b6	The saved method belongs to it	\N	6	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_6d796269ea131287539c7c23	\N	succeeded	\N	\N	801040	\N	\N	\N	\N	\\x67414141414142724b4b477842674d6667424e3441394f2d624b4d313636595f4948764a4c427655736958526553464b5f67474134487879614e696133365a56526a4f4f57436b334662456b5547324b6b64543752654951537a3154544f696e615f6455735262657769327761596848413753766a3358394438695f4871536b4232754b774930396f5a79746f2d31307254486c695a326a787a4643456a776a736d45677448617439565975567a5165476d4170585a75774c385255364a554143437832384470533876535759484a57535533574c512d507a5044356c736c506b707256595f6c444132445763733337784b4c354e335548545968516a2d4f787239354d424d346163743258504867716d32574232496e7331536e734b7a6b2d6e49567268314f5f4e464656697043456869774859446b4c726a347263763130326136497a45394f6e6e667176467669644e3754464a71763442554a766444686a46327259467165394e6367673945396a797970364f474262583472774869515574795656747a62374c726d6e4a534d4e3458582d486665716166765f753259364153594d6b655052627030345459386a42545734703670764b666670775a5832397177475f504b65394478326f6a4a4d505630616157796947594f456b65747961644863364d6d4e62666d673371787369616a6f3069686b586d525571634b7165752d4d6d6e46554f70635347714954396e656b796a4f2d357444564c316e6b456f5a59524743797331676769574539495544574f7873305276633447454e7a58344c356d5f44744d4a3266514f4f346b6f477a7638714f36544e4365766c7652644a792d464d4b74496d514f553134696365734a2d424e5f557a6257676d41486a514b5273464549793268456f5667544a364f3046556e306f377746467732513d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:05.696517+00	2026-12-21 03:49:05.831477+00	\N	\N	2026-12-21 03:49:05.855254+00	\N
01a296b7-a581-704f-bfd7-a91fb34ef734	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a553-76c0-9abf-00ef19cf9819	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	\N	The oldest active account that takes it; no rule fits	req_01a296b7a536765fb1958851e6f86d44	7	charge	completed	\N	requested	f	1	USD	{}	\N	f	reply	ch_e5301dec1f20215f7f916971	\N	succeeded	\N	\N	230539	\N	\N	\N	\N	\\x67414141414142724b4b477a426c68335948656468416b334c615a307871445f6764486749767861767636544e4148776b653368723062676e5064784c6d75756c70303466685f6e5f4b5a537a6172644c69503367435064514f663933456c64643174466b795763697357663872645f503767596f444b51643842543931342d6f392d364e46337565614c34515a7852716c4c65666150414c56333369667a585f5a4f556d6e4a714b5779324c5056336c6f5036304c732d4a686d4d5f37394f69464a4d55636c526c56456855745f4934396173575547472d6f4459484558485144735f4a51552d346b59674e39554a514f733674696e31323632634b7052506d7a765465533961493172487a486d6145446f43325055657872466870332d4c765756443959367a4248313472624e563064593959305a57584e544c344642376a314f74314635566159504261317a6c584361615f692d444835476d46374f3952576471416343426f75416973364d4f485331725a446848557a70384656446e6e4476316a54436a2d724377304f6f4378435555545468755437464a4e4955713934666a546a6b79466f634d69572d4c6d756a6565644f682d5476514837522d4233756c48756e7065325f6e37346a36737172636a53776249655636494c3432734b6d6339576d51315852454b72584376335052424d5246694c616f544d4a536e2d683274624f4463354f7a5952624c445943585f48677446616d716a6e4851674272485654676e706630516541323669434c4b4d382d4a725f43444d5f62373857673566536831644f36425a704f5a455f315371434d2d49566e31554b46366c4c38745266305a4f4e375754425353726e6f3038314937514769586577525542324378355278484147382d7048674859396b565377686647474e6f4d487a4178773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:07.585604+00	2026-12-21 03:49:07.728532+00	\N	\N	2026-12-21 03:49:07.792323+00	\N
01a296b7-a9b6-77f5-bbe9-9c57dcc11c1a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-a9a8-72da-81ad-d54a8369c8f6	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	\N	The oldest active account that takes it; no rule fits	req_01a296b7a99f70f0ae545d8ee38929d6	8	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_fc5fbfdd28ce396e1f68f642	\N	succeeded	\N	\N	080216	\N	\N	\N	\N	\\x67414141414142724b4b47306a3543367850654b4369326f3939734179357a5335417a304573334a6e74564f384b2d754f594e72456136696261495646714942417267694b7a39614d37546858535a6e666276474b5f617a6e63614b655f7a46484f5a3252704378306a71565059356c546930554a5269367178655876595143434659336e4f6a506c664a597162594e6f6548746f6d656a4a44396a6c4b5f50583546716632567639496a466a4741434f382d6d3945566f3531304b4e514a7276764a7664795151654865306c355a4678345270586d6d746234744f4e385a695f45736947306472556c58696f534734394f6d35735f4257366e4d634a3748656e59303132553954416a7155413546345836752d556d7872596c557a774245446a2d5876514c643778756b7a746348526c706b535f6b57554f7330383073553631766430446257504d5568713059667439766372353666665a714b7263685964396c596963384a4e626a4737706f6e572d44385074664d6633486c306f4e4a345554473777695046466a6d4743345a6744553164766c66567670436142574e67556a6950682d74376d7643774b5f6745784d3979382d776131584467435259314b365a54517961727578734670474e7837374d454b574b696f674e6936415764626c424559506b5266414d77732d476134713358616c70656e424443704f4b477265545347522d53636d58784b72446b73444e475f5861546733484a355a7635645f7375525a6c6b6f71365563744c666d487966474d7364626a33516d2d5073444d614e627948776f66427231347a774358794953664632556c7176646371492d305530646f45537a51347265666d41754772676578577163694630707243506851587335545733435a354b4a7a7064535a4a7141425a76393942416b6a656c39673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:08.662269+00	2026-12-21 03:49:08.709495+00	\N	\N	2026-12-21 03:49:08.752876+00	\N
01a296b7-ac5c-72c8-a578-5c2ea4fbc36a	01a296b7-8ef8-74da-b64b-06ef6fdf1204	01a296b7-ac3c-70ac-bbe9-3a8edf8318d0	\N	01a296b7-8f45-7392-9e3e-98ed6d532d7e	\N	\N	The oldest active account that takes it; no rule fits	req_01a296b7ac2d7751883d193453b8fa17	9	authorize	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_5c7dce60f9f299eeb8a4ac6b	\N	authorized	\N	\N	301842	\N	\N	\N	\N	\\x67414141414142724b4b47316f4234717766794979574451496b714133334e526871746770433876732d716c4546383630585467414558794a574474763862703078545051514b4c5a394e7a61526243463650446d4f59556975476b70486a6d30366c78337a4933506a6b79465569454d45344a61753844346d63464a593830496e48394947527755336c495a62466d71626131475974726b4251527a4b35582d612d41653434626235545f6f68794279725a366b414b637436516f64792d4e656b456f58554f756e55716974344b45624d524e546c51467449346a6e42446151734a785831535345566c5f5a3654446b53335a4f4c49734b7363546f494d3677496544376b464f64337361775153636a55613054564d774f786831775643326c6359334c644f344d754e772d4c314c64614c35486b59736e5955463658384a33395a3972306e4862506e4630464c37382d727175325447317241325971424a49307a6e44626876387234754d31696e77564a5a5364435065345f39784c52494f5f576342466571366656506d794b744657695563304b71716833456858416e614d5278436f735341677063644a5351756c595a59733647412d6244786f6f31673464516b5379684f2d70685a3376665378516f4d4b56496b324c545447536f64685857746e307a314e4475564f33706148446e696b4d39784d4877656e4f4b6d6955726e3056563234464879706b7a6d533930615a49335a5544767763455a6e416b646169397144596d755837335364444863346163346238315063513548424c78334a502d6a5a6f634c396a5954725744426b3361764b774c43494f6a73396778685f657a4c51382d4d6256746b5248304d6f53695f5052386a44477476394f6153676b354d384641454f392d464735765f5270684d674b524e753458704d673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 03:49:09.340541+00	2026-12-21 03:49:09.419158+00	\N	\N	2026-12-21 03:49:09.501034+00	\N
\.
COPY public.webhook_endpoints (id, merchant_id, url, event_types, sealed_secret, sealed_previous_secret, previous_secret_expires_at, active, disabled_reason, failing_since, last_failed_at, last_event_sequence, created_at, deleted_at) FROM stdin;
01a296b7-a220-708a-bfa4-975361f18544	01a296b7-8ef8-74da-b64b-06ef6fdf1204	http://127.0.0.1:34383/	{*}	\\x67414141414142724b4b47793878345137544a4c6537552d7a684c615675766c454a44396e4d673472364b5772315146467437753254787654707663464a4b6f2d5833503279454a6138695354636c7449564148714d77575a31446162614b6d4f694a547866706a5441396d6a774f566e4c37336230664c4c77796543347a58716a735f624c3749506b3650697957654c6e66745634577438792d3842415f4554773d3d	\N	\N	t	\N	\N	\N	1	2026-12-21 03:49:06.72011+00	\N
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
\unrestrict qgwvIZIG86IaKoWh965KYBYJWulkjhx5BRCyimOlT2Fqosi6Ae0A3lgMftRU925
