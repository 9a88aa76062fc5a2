\restrict A91zKpkLsCLsi1pCkkH8Ypdqrqgz770qcgqX2Ea4U7xMUFqxa9IaBOfrf7fSzc9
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
    credit_used public.minor_units NOT NULL,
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
01a29769-f9db-74a8-ac97-5fa175453e21	\\x266951a403d35cca545580ce0e24401a8d08affa7c8e70cf0c0b08f75ce5eb31
01a29769-f9db-74a8-ac97-5fa175453e21	\\x15f0994c3d4ad62edaad5d85908031e6cb0646b41847a9f326bc24ab128e6d02
01a29769-f9db-74a8-ac97-5fa175453e21	\\x8e42a7168eaeab83a73a881ba26bded36733cc34adee92a873a3e94ef6a18d80
01a29769-f9db-74a8-ac97-5fa175453e21	\\x194c96bba9063ab4961c5dd61a0ebe407f6fcd6932b5f674e908d1a06c89012b
01a29769-f9db-74a8-ac97-5fa175453e21	\\x5d477455abe8c778bfb75789ed006e252f0ac290aec9f48af075f4f5481c7c23
01a29769-f9db-74a8-ac97-5fa175453e21	\\xe5893218582d6b253c549894cefc4ee224b1d8a4a73fb7b6e268378509b9a1ba
01a29769-f9db-74a8-ac97-5fa175453e21	\\xea0409c1b779b6cbbf046a9f5011885159e7d79632b84c231b1a6f15d7ab198b
01a29769-f9db-74a8-ac97-5fa175453e21	\\x7d9857d71263deb16c59c6625fe20ce853e88601e99aac506ce3b6f049dfc4a9
\.
COPY integration.inbound_events_2026_12 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a2976a-0459-77c4-8269-547f7659880c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_1aa2f3e968adec26e6bf9a20	charge.succeeded	{"id": "ch_79cef9e23edc4c3ac9939f7b", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "580925", "reference": "txn_01a29769fed4704099769f86afa3bea3", "amount_captured": 2000}	\N	01a29769-fec6-728d-8bae-7fcfd6bc820e	\N	completed	1	\N	\N	\N	2026-12-21 07:03:57.273379+00	2026-12-21 07:03:57.394681+00
01a29769-fc9b-70fd-b3d1-169fbbfb3e3c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_7fd6b37f966a327088078766	charge.succeeded	{"id": "ch_4e89246e02a272b3dcf16efe", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "471174", "reference": "txn_01a29769fabc70b8a1fd75f67b60a45a", "amount_captured": 2000}	\N	01a29769-faa8-7070-8c38-9afa603e3733	\N	completed	1	\N	\N	\N	2026-12-21 07:03:55.291802+00	2026-12-21 07:03:55.371605+00
01a2976a-0473-7502-bf87-d09013983704	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_b5f064adb640cd98ea8827c9	charge.succeeded	{"id": "ch_35c8449ad9f4b98d3df4acb0", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "092379", "reference": "txn_01a2976a00ca7688ae6df009700923ca", "amount_captured": 1}	\N	01a2976a-00c3-72a0-97ff-5726f4bdd4c9	\N	completed	1	\N	\N	\N	2026-12-21 07:03:57.299423+00	2026-12-21 07:03:57.402249+00
01a29769-fcb2-71ac-8c0d-c7fdc7b187d7	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_be87583a60c27841240077cc	charge.succeeded	{"id": "ch_8005fc58b881abc9a9eec0c4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "856674", "reference": "txn_01a29769fb5572ee9c265d80ae38a238", "amount_captured": 2000}	\N	01a29769-fb4e-7289-aadc-be106ee5da2c	\N	completed	1	\N	\N	\N	2026-12-21 07:03:55.314062+00	2026-12-21 07:03:55.416738+00
01a29769-fcc9-74f8-afa1-653992cc0f63	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_3735be1bdb9ad158c1eb1c25	refund.succeeded	{"id": "re_b1deb41622ee111944f22cca", "amount": 100, "charge": "ch_8005fc58b881abc9a9eec0c4", "status": "succeeded", "currency": "USD", "reference": "txn_01a29769fbbf75bd9905800d3cd24be5"}	\N	01a29769-fb4e-7289-aadc-be106ee5da2c	\N	completed	1	\N	\N	\N	2026-12-21 07:03:55.337321+00	2026-12-21 07:03:55.454536+00
01a2976a-0494-73c5-8ce5-54278169367f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_11da992a18c681ed8dc51919	charge.succeeded	{"id": "ch_66b636de5923526a624d44da", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "771460", "reference": "txn_01a2976a03c8764981f53741368fc97b", "amount_captured": 2000}	\N	01a2976a-03c2-73da-82d5-dc9b0969fb54	\N	completed	1	\N	\N	\N	2026-12-21 07:03:57.332596+00	2026-12-21 07:03:57.428653+00
01a29769-fce6-7718-8bb3-85b935e9f3bc	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_eaaf311d91dacc9e730efc14	charge.succeeded	{"id": "ch_b8a8c20f4df69896350408d8", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "116909", "reference": "txn_01a29769fc43750d940333b9be3d981b", "amount_captured": 2000}	\N	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	\N	completed	1	\N	\N	\N	2026-12-21 07:03:55.366984+00	2026-12-21 07:03:55.467158+00
01a29769-fcfb-734f-aee2-a90dd8f49615	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	evt_830fe539d4c6d41500568c5e	dispute.needs_response	{"id": "dp_0d80a78ffa7d80c3c7420b67", "amount": 2000, "charge": "ch_b8a8c20f4df69896350408d8", "status": "needs_response", "currency": "USD"}	\N	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	\N	completed	1	\N	\N	\N	2026-12-21 07:03:55.387991+00	2026-12-21 07:03:55.502802+00
\.
COPY integration.inbound_events_2027_01 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_2027_02 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_default (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.outbox (id, merchant_id, event_id, target, endpoint_id, aggregate_id, lane, "position", waiting, status, tries, failures, max_failures, last_error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a29769-ffed-76ca-b78c-f93515fabd7c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-ffec-7436-8dff-7abff58578ab	webhook	01a29769-ffdd-71c0-b6bd-ef93d7db6319	hook_01a29769ffdd71c0b6bdef93d7db6319	webhook/hook_01a29769ffdd71c0b6bdef93d7db6319	1	f	completed	1	0	4	\N	\N	\N	2026-12-21 07:03:56.141357+00	2026-12-21 07:03:56.24891+00
01a2976a-0109-755f-b8a3-537bcb906b2f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0106-75c3-bcbc-31c28da6dd0d	webhook	01a29769-ffdd-71c0-b6bd-ef93d7db6319	pay_01a2976a00c372a097ff5726f4bdd4c9	webhook/hook_01a29769ffdd71c0b6bdef93d7db6319	2	f	completed	1	0	4	\N	\N	\N	2026-12-21 07:03:56.4253+00	2026-12-21 07:03:56.540028+00
01a2976a-0415-7043-bbc6-b87366ad3a7b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0413-745e-87df-a4e7e3a1e9d8	webhook	01a29769-ffdd-71c0-b6bd-ef93d7db6319	pay_01a2976a03c273da82d5dc9b0969fb54	webhook/hook_01a29769ffdd71c0b6bdef93d7db6319	3	f	completed	1	0	4	\N	\N	\N	2026-12-21 07:03:57.205504+00	2026-12-21 07:03:57.301057+00
01a2976a-0568-7157-b318-fb2bced6710b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0566-72a0-9463-dde43d8d1e8c	webhook	01a29769-ffdd-71c0-b6bd-ef93d7db6319	pay_01a2976a052e7178b73050fd1756be1f	webhook/hook_01a29769ffdd71c0b6bdef93d7db6319	4	f	pending	0	0	4	\N	2026-12-21 07:03:57.544464+00	\N	2026-12-21 07:03:57.544513+00	\N
\.
COPY integration.outbox_tries (merchant_id, entry_id, number, http_status, error, excerpt, duration_ms, started_at) FROM stdin;
01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-ffed-76ca-b78c-f93515fabd7c	1	200	\N		44	2026-12-21 07:03:56.188265+00
01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0109-755f-b8a3-537bcb906b2f	1	200	\N		12	2026-12-21 07:03:56.509662+00
01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0415-7043-bbc6-b87366ad3a7b	1	200	\N		7	2026-12-21 07:03:57.264206+00
\.
COPY public.alembic_version (version_num) FROM stdin;
0001
\.
COPY public.api_keys (id, merchant_id, name, scope, key_hash, last_four, created_at, revoked_at) FROM stdin;
01a29769-efd3-707f-b6ea-8d613e24cd26	01a29769-efd2-7143-9598-11dd04463d0e	dev	write	\\xe0b38af21a6b9c6d684b7c3ebc5a77761efa430aed0ee0f2984e9215ddc1df6a	202c	2026-12-21 07:03:52.019402+00	\N
01a29769-f9c6-72e1-a2a1-d84a53c93aa9	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	write	\\x733447449e5badc1cb181ae04e7b96fecd6ceb13ad50dd86a63a49da5e226402	5ea5	2026-12-21 07:03:54.566901+00	\N
\.
COPY public.attempts (id, merchant_id, transaction_id, kind, number, status, result, error, provider_key, request_line, request_id, http_status, reply, send_by, created_at, finished_at) FROM stdin;
01a29769-fb03-7488-841d-c157a6762b1e	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fabc-70b8-a1fd-75f67b60a45a	send	1	succeeded	succeeded	\N	txn_01a29769fabc70b8a1fd75f67b60a45a	POST /charges	req_ed658e34277f9854972c870d	200	{"id": "ch_4e89246e02a272b3dcf16efe", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "471174", "reference": "txn_01a29769fabc70b8a1fd75f67b60a45a", "amount_captured": 2000}	2026-12-21 07:04:04.884013+00	2026-12-21 07:03:54.883886+00	2026-12-21 07:03:54.897419+00
01a29769-fb79-75ec-825b-9a7d54eaa7a7	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fb55-72ee-9c26-5d80ae38a238	send	1	succeeded	succeeded	\N	txn_01a29769fb5572ee9c265d80ae38a238	POST /charges	req_518dc8b802b8d57b435e463e	200	{"id": "ch_8005fc58b881abc9a9eec0c4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "856674", "reference": "txn_01a29769fb5572ee9c265d80ae38a238", "amount_captured": 2000}	2026-12-21 07:04:05.001161+00	2026-12-21 07:03:55.001068+00	2026-12-21 07:03:55.00893+00
01a29769-fbe4-7555-8559-a97487562836	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fbbf-75bd-9905-800d3cd24be5	send	1	succeeded	succeeded	\N	txn_01a29769fbbf75bd9905800d3cd24be5	POST /refunds	req_e0bb9964ecbba4b00ea7faa4	200	{"id": "re_b1deb41622ee111944f22cca", "amount": 100, "charge": "ch_8005fc58b881abc9a9eec0c4", "status": "succeeded", "currency": "USD", "reference": "txn_01a29769fbbf75bd9905800d3cd24be5"}	2026-12-21 07:04:05.109052+00	2026-12-21 07:03:55.108928+00	2026-12-21 07:03:55.119618+00
01a29769-fc5b-75be-8917-4b54d65d4ad5	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fc43-750d-9403-33b9be3d981b	send	1	succeeded	succeeded	\N	txn_01a29769fc43750d940333b9be3d981b	POST /charges	req_8dbc16f091f614f299bfd5d2	200	{"id": "ch_b8a8c20f4df69896350408d8", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "116909", "reference": "txn_01a29769fc43750d940333b9be3d981b", "amount_captured": 2000}	2026-12-21 07:04:05.22771+00	2026-12-21 07:03:55.227612+00	2026-12-21 07:03:55.23846+00
01a29769-ff22-702c-905c-81a85569e66a	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fed4-7040-9976-9f86afa3bea3	send	1	succeeded	succeeded	\N	txn_01a29769fed4704099769f86afa3bea3	POST /charges	req_deefefff9a27cda0a08b3ebb	200	{"id": "ch_79cef9e23edc4c3ac9939f7b", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "580925", "reference": "txn_01a29769fed4704099769f86afa3bea3", "amount_captured": 2000}	2026-12-21 07:04:05.938921+00	2026-12-21 07:03:55.938808+00	2026-12-21 07:03:55.948894+00
01a2976a-00f0-71ba-9c2a-e5c308089482	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-00ca-7688-ae6d-f009700923ca	send	1	succeeded	succeeded	\N	txn_01a2976a00ca7688ae6df009700923ca	POST /charges	req_9e265c7c77602b80c3c00600	200	{"id": "ch_35c8449ad9f4b98d3df4acb0", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "092379", "reference": "txn_01a2976a00ca7688ae6df009700923ca", "amount_captured": 1}	2026-12-21 07:04:06.400787+00	2026-12-21 07:03:56.400678+00	2026-12-21 07:03:56.415102+00
01a2976a-03f8-751a-8f64-76f803ccb4f6	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-03c8-7649-81f5-3741368fc97b	send	1	succeeded	succeeded	\N	txn_01a2976a03c8764981f53741368fc97b	POST /charges	req_a94296c4f40c0de885351df0	200	{"id": "ch_66b636de5923526a624d44da", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "771460", "reference": "txn_01a2976a03c8764981f53741368fc97b", "amount_captured": 2000}	2026-12-21 07:04:07.176765+00	2026-12-21 07:03:57.176635+00	2026-12-21 07:03:57.196262+00
01a2976a-0556-77ec-8a02-f473e57f618b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-0534-750c-9cf6-87990011f0f0	send	1	succeeded	authorized	\N	txn_01a2976a0534750c9cf687990011f0f0	POST /charges	req_cddba1539f3a18d5c9ffcec5	200	{"id": "ch_22f994fb9f30167c9af9a31c", "save": false, "amount": 2000, "status": "authorized", "currency": "USD", "auth_code": "567261", "reference": "txn_01a2976a0534750c9cf687990011f0f0", "amount_captured": 0}	2026-12-21 07:04:07.526617+00	2026-12-21 07:03:57.52649+00	2026-12-21 07:03:57.537113+00
\.
COPY public.audit_log_2026_12 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
01a29769-efd3-707f-b6ea-8d626d154a2e	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	merchant.created	mer_01a29769efd27143959811dd04463d0e	\N	{"name": "Dev shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": true}	\N	\N	\N	2026-12-21 07:03:52.019793+00
01a29769-efd3-707f-b6ea-8d63cc8ee95c	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	api_key.created	key_01a29769efd3707fb6ea8d613e24cd26	\N	{"name": "dev", "scope": "write", "last_four": "202c"}	\N	\N	\N	2026-12-21 07:03:52.019894+00
01a29769-effb-71c9-8d1c-c17b2a98c2ac	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769efe277eeaff1ccea6e298093	\N	{"name": "mock sandbox", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:23553/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.059982+00
01a29769-effc-7632-a62e-19ec7eca5ba1	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769efea76c79f3c90ad82d8dcd7	\N	{"name": "stripe sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:23553/stripe", "sync_catalog": true, "publishable_key": null}, "connector": "stripe", "secret_ref": "file:/data/secrets/stripe.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.060085+00
01a29769-effc-7632-a62e-19ed4a567be0	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769efee70dab9056c59c374d31e	\N	{"name": "pagarme sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:23553/pagarme", "public_key": null}, "connector": "pagarme", "secret_ref": "file:/data/secrets/pagarme.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.060151+00
01a29769-effc-7632-a62e-19eea9f49ecd	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769eff272cf8f8618d9406416fb	\N	{"name": "razorpay sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:23553/razorpay/v1"}, "connector": "razorpay", "secret_ref": "file:/data/secrets/razorpay.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.060215+00
01a29769-effc-7632-a62e-19ef817086ab	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769eff5719a86649e521d7e0ff7	\N	{"name": "epx sandbox", "active": true, "config": {"dba_nbr": "3", "base_url": "http://127.0.0.1:23553/epx", "cust_nbr": "1111", "merch_nbr": "350913976807", "north_url": "http://127.0.0.1:23553/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:23553/epx/custompay", "north_auth_url": "http://127.0.0.1:23553/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:23553/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:23553/epx/keyexchange", "north_merchant_id": "350913976807", "not_found_is_proof_after": 6.0}, "connector": "epx", "secret_ref": "file:/data/secrets/epx.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.060283+00
01a29769-effc-7632-a62e-19f0c50856d5	01a29769-efd2-7143-9598-11dd04463d0e	operator:dev	connector_account.created	acct_01a29769eff975d2988ab4f0e7a854ab	\N	{"name": "appmax sandbox", "active": true, "config": {"auth_url": "http://127.0.0.1:23553/appmax/auth", "base_url": "http://127.0.0.1:23553/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:23553/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}, "connector": "appmax", "secret_ref": "file:/data/secrets/appmax.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 07:03:52.060349+00
01a29769-f9c7-7077-a573-e6be1fc9e791	01a29769-f9c6-72e1-a2a1-d849e810e8f6	operator:admin	merchant.created	mer_01a29769f9c672e1a2a1d849e810e8f6	\N	{"name": "mock shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": false}	127.0.0.1	python-httpx/0.29.0	req_01a29769f99572fc86df93422a3b3d55	2026-12-21 07:03:54.567768+00
01a29769-f9c7-7077-a573-e6bfe4e72415	01a29769-f9c6-72e1-a2a1-d849e810e8f6	operator:admin	api_key.created	key_01a29769f9c672e1a2a1d84a53c93aa9	\N	{"scope": "write", "last_four": "5ea5"}	127.0.0.1	python-httpx/0.29.0	req_01a29769f99572fc86df93422a3b3d55	2026-12-21 07:03:54.567898+00
01a29769-f9e0-709c-8df7-4dfd8023c0aa	01a29769-f9c6-72e1-a2a1-d849e810e8f6	operator:admin	connector_account.created	acct_01a29769f9db74a8ac975fa175453e21	\N	{"name": "mock", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:23553/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock-c43a57e50d7b28af.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	127.0.0.1	python-httpx/0.29.0	req_01a29769f9d6777db23d8bb66d50c7db	2026-12-21 07:03:54.592756+00
01a29769-fa05-72e0-85d1-cfa931885d1d	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	customer.created	cus_01a29769fa00751e8d676ded80cc7a87	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a29769f9eb709fb4692d0aeccb4d69	2026-12-21 07:03:54.629317+00
01a29769-fa21-70f3-968d-644fce21d2da	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment_method.created	mth_01a29769fa2074d3bf329435b45b5757	\N	{"type": "card", "active": true, "status": "pending", "verified": false, "is_default": false, "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fa0e748d88b24b7ad62fef72	2026-12-21 07:03:54.65762+00
01a29769-fa6d-75a7-b722-0d303c36d87b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:mth_01a29769fa2074d3bf329435b45b5757	payment_method.ready	mth_01a29769fa2074d3bf329435b45b5757	{"status": "pending", "verified": false, "is_default": false}	{"status": "ready", "verified": true, "is_default": true}	\N	\N	\N	2026-12-21 07:03:54.733389+00
01a29769-fa98-75be-98fd-b51a5e70648f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	checkout.created	chk_01a29769fa9473baabacb14cd8004add	\N	{"amount": 2000, "status": "open", "currency": "USD", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fa8f77bcab8f4a87bc78d6d1	2026-12-21 07:03:54.77686+00
01a29769-fabd-7321-8f12-f2f3e91e820d	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	checkout.updated	chk_01a29769fa9473baabacb14cd8004add	{"payment_id": null}	{"payment_id": "pay_01a29769faa870708c389afa603e3733"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fa8f77bcab8f4a87bc78d6d1	2026-12-21 07:03:54.813503+00
01a29769-fabd-7321-8f12-f2f4934cd166	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a29769faa870708c389afa603e3733	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a29769fa2074d3bf329435b45b5757", "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fa8f77bcab8f4a87bc78d6d1	2026-12-21 07:03:54.813674+00
01a29769-fabd-7321-8f12-f2f527a1fbf1	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a29769fabc70b8a1fd75f67b60a45a	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a29769faa870708c389afa603e3733"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fa8f77bcab8f4a87bc78d6d1	2026-12-21 07:03:54.813846+00
01a29769-fb56-71bf-836e-ec7f7f0efdfa	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a29769fb4e7289aadcbe106ee5da2c	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a29769fa2074d3bf329435b45b5757", "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fb4a75b19af7f0a2d0ef586c	2026-12-21 07:03:54.966511+00
01a29769-fb56-71bf-836e-ec80dbe8d05c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a29769fb5572ee9c265d80ae38a238	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a29769fb4e7289aadcbe106ee5da2c"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fb4a75b19af7f0a2d0ef586c	2026-12-21 07:03:54.966654+00
01a29769-fbc0-70e4-9231-8ff0f5d68b20	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a29769fbbf75bd9905800d3cd24be5	\N	{"type": "refund", "amount": 100, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a29769fb4e7289aadcbe106ee5da2c"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fba774c4b3471e3bfcd25f04	2026-12-21 07:03:55.072982+00
01a29769-fc44-75f3-917e-24ee6580ded4	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a29769fc3f70f6b94d250bbc5c8e1d	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fc3c75eeba7fe3bf190c10c9	2026-12-21 07:03:55.204647+00
01a29769-fc44-75f3-917e-24efb33b7d67	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a29769fc43750d940333b9be3d981b	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a29769fc3f70f6b94d250bbc5c8e1d"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fc3c75eeba7fe3bf190c10c9	2026-12-21 07:03:55.20479+00
01a29769-fdb2-7007-a587-f32226e4d421	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	customer.created	cus_01a29769fdad70b2895b00fbcfca3981	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a29769fda7772f9be47cb369891c21	2026-12-21 07:03:55.570903+00
01a29769-fdef-71cb-86ae-cb756f25e7d1	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	customer.erasure_requested	cus_01a29769fdad70b2895b00fbcfca3981	\N	{"erasure_id": "ers_01a29769fde87220bb4b23ebf98a2b9a"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fdba752285b16876cc07e992	2026-12-21 07:03:55.631956+00
01a29769-fdf0-7769-8099-9b8090bebbbd	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	customer.updated	cus_01a29769fdad70b2895b00fbcfca3981	{"deleted_at": null}	{"deleted_at": "2026-12-21T07:03:55.613565Z"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fdba752285b16876cc07e992	2026-12-21 07:03:55.632536+00
01a29769-fdf0-7769-8099-9b81605aa388	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	erasure.created	ers_01a29769fde87220bb4b23ebf98a2b9a	\N	{"customer_id": "cus_01a29769fdad70b2895b00fbcfca3981"}	127.0.0.1	python-httpx/0.29.0	req_01a29769fdba752285b16876cc07e992	2026-12-21 07:03:55.632625+00
01a29769-fe63-7444-8e38-0b7846825c02	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	product.created	prod_01a29769fe5a74cb902e315b6a333e43	\N	{"name": "Pro", "slug": "pro", "active": true}	127.0.0.1	python-httpx/0.29.0	req_01a29769fe5677ee839545030ff758c8	2026-12-21 07:03:55.747554+00
01a29769-fe76-75a2-a615-a5d2f92003b9	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	price.created	price_01a29769fe7372359e03461beaabc37e	\N	{"active": true, "amount": 2000, "currency": "USD", "product_id": "prod_01a29769fe5a74cb902e315b6a333e43", "interval_unit": "month", "interval_count": 1}	127.0.0.1	python-httpx/0.29.0	req_01a29769fe6c719d905515b48b9b3157	2026-12-21 07:03:55.76615+00
01a29769-fe95-70aa-bd2c-1fdef1f92146	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	subscription.created	sub_01a29769fe89706b9abfde2ca0cb3519	\N	{"amount": 2000, "status": "active", "balance": 0, "currency": "USD", "price_id": "price_01a29769fe7372359e03461beaabc37e", "period_end": "2026-12-21T07:03:55.787824Z", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "interval_unit": "month", "interval_count": 1, "payment_method_id": "mth_01a29769fa2074d3bf329435b45b5757", "cancel_at_period_end": false}	127.0.0.1	python-httpx/0.29.0	req_01a29769fe7d7296836fc154f11f894f	2026-12-21 07:03:55.797588+00
01a29769-ffe1-7539-9ed4-4e6ce60e3a71	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	webhook_endpoint.created	hook_01a29769ffdd71c0b6bdef93d7db6319	\N	{"url": "http://127.0.0.1:35693/", "active": true, "event_types": ["*"]}	127.0.0.1	python-httpx/0.29.0	req_01a29769ffd875e5982ac1a6d943e222	2026-12-21 07:03:56.129997+00
01a2976a-00b0-74c8-8182-133ad4a7582c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	operator:admin	installation.created	inst_01a2976a00af7652b8cc269d6e36d849	\N	{"status": "pending", "expires_at": "2026-12-21T08:03:56.335920Z", "external_key": "99073707396e542ddd438a87eed5a92e"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a00707725ab1ba25089ba4e1f	2026-12-21 07:03:56.336537+00
01a2976a-00cb-71c0-a3f3-16d03cde8c41	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a2976a00c372a097ff5726f4bdd4c9	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a00be7096bf382bd94ce067ca	2026-12-21 07:03:56.363199+00
01a2976a-00cb-71c0-a3f3-16d139cf5820	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a2976a00ca7688ae6df009700923ca	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2976a00c372a097ff5726f4bdd4c9"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a00be7096bf382bd94ce067ca	2026-12-21 07:03:56.363498+00
01a2976a-018f-7548-8ddb-3468993e10de	01a29769-f9c6-72e1-a2a1-d849e810e8f6	operator:admin	reconciliation_run.created	rec_01a2976a018e769ebd0270896dc11371	\N	{"alert": false, "status": "running", "payments_since": "2026-12-21T07:03:54.587809Z", "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a0180752d97e40e20a19e3e8b	2026-12-21 07:03:56.559197+00
01a2976a-03ca-772c-8c4f-b9a3687f87f8	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a2976a03c273da82d5dc9b0969fb54	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a03bd741193c116a756176360	2026-12-21 07:03:57.130028+00
01a29769-fb1e-73fb-9c49-b54fd373e9f5	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769faa870708c389afa603e3733	checkout.paid	chk_01a29769fa9473baabacb14cd8004add	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 07:03:54.910714+00
01a29769-fb1e-73fb-9c49-b55081a817e3	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769faa870708c389afa603e3733	payment.succeeded	pay_01a29769faa870708c389afa603e3733	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 07:03:54.9109+00
01a29769-fb1f-7248-8889-647ac7f17df9	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769faa870708c389afa603e3733	transaction.completed	txn_01a29769fabc70b8a1fd75f67b60a45a	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:54.911042+00
01a29769-fb89-736c-966a-bcacd63cf153	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fb4e7289aadcbe106ee5da2c	payment.succeeded	pay_01a29769fb4e7289aadcbe106ee5da2c	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 07:03:55.01733+00
01a29769-fb89-736c-966a-bcad8fb1905f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fb4e7289aadcbe106ee5da2c	transaction.completed	txn_01a29769fb5572ee9c265d80ae38a238	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:55.017512+00
01a29769-fbf9-760d-8cbb-f742a38837eb	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:ref_01a29769fbbf75bd9905800d3cd24be5	payment.updated	pay_01a29769fb4e7289aadcbe106ee5da2c	{"amount_refunded": 0}	{"amount_refunded": 100}	\N	\N	\N	2026-12-21 07:03:55.129305+00
01a29769-fbf9-760d-8cbb-f74308d677dc	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:ref_01a29769fbbf75bd9905800d3cd24be5	transaction.completed	txn_01a29769fbbf75bd9905800d3cd24be5	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:55.129519+00
01a29769-fc6e-76f8-ae00-74dde2eed7b8	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fc3f70f6b94d250bbc5c8e1d	payment.succeeded	pay_01a29769fc3f70f6b94d250bbc5c8e1d	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 07:03:55.246105+00
01a29769-fc6e-76f8-ae00-74de01f25698	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fc3f70f6b94d250bbc5c8e1d	transaction.completed	txn_01a29769fc43750d940333b9be3d981b	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:55.246252+00
01a29769-fd6f-7404-a786-23a71793fc27	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:in_01a29769fcfb734faee2a90dd8f49615	dispute.created	dsp_01a29769fd6c75cf8ba0ff16aad42be2	\N	{"amount": 2000, "status": "new", "currency": "USD", "payment_id": "pay_01a29769fc3f70f6b94d250bbc5c8e1d", "respond_by": "2026-12-28T07:03:55Z", "case_number": "dp_0d80a78ffa7d80c3c7420b67"}	\N	\N	\N	2026-12-21 07:03:55.503188+00
01a29769-fe34-779c-80bc-bc0142f164b4	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:ers_01a29769fde87220bb4b23ebf98a2b9a	customer.updated	cus_01a29769fdad70b2895b00fbcfca3981	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": null}	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": "2026-12-21T07:03:55.698052Z"}	\N	\N	\N	2026-12-21 07:03:55.700346+00
01a29769-fe41-729d-bd06-ff38e6d64073	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:ers_01a29769fde87220bb4b23ebf98a2b9a	erasure.updated	ers_01a29769fde87220bb4b23ebf98a2b9a	{"completed_at": null}	{"completed_at": "2026-12-21T07:03:55.711717Z"}	\N	\N	\N	2026-12-21 07:03:55.713048+00
01a29769-fed5-7041-a12d-0c970a7fdc5e	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:sub_01a29769fe89706b9abfde2ca0cb3519	subscription.updated	sub_01a29769fe89706b9abfde2ca0cb3519	{"period_end": "2026-12-21T07:03:55.787824Z"}	{"period_end": "2027-01-21T07:03:55.787824Z"}	\N	\N	\N	2026-12-21 07:03:55.86145+00
01a29769-fed5-7041-a12d-0c98d8b176ef	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:sub_01a29769fe89706b9abfde2ca0cb3519	invoice.created	inv_01a29769febb702aa6fb964358286488	\N	{"amount": 2000, "status": "open", "currency": "USD", "payment_id": "pay_01a29769fec6728d8bae7fcfd6bc820e", "period_start": "2026-12-21T07:03:55.787824Z", "subscription_id": "sub_01a29769fe89706b9abfde2ca0cb3519"}	\N	\N	\N	2026-12-21 07:03:55.861622+00
01a29769-fed5-7041-a12d-0c99f3fdd8a4	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:sub_01a29769fe89706b9abfde2ca0cb3519	payment.created	pay_01a29769fec6728d8bae7fcfd6bc820e	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a29769fa2074d3bf329435b45b5757", "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	\N	\N	\N	2026-12-21 07:03:55.861786+00
01a29769-fed5-7041-a12d-0c9a47b2da51	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:sub_01a29769fe89706b9abfde2ca0cb3519	transaction.created	txn_01a29769fed4704099769f86afa3bea3	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a29769fec6728d8bae7fcfd6bc820e"}	\N	\N	\N	2026-12-21 07:03:55.861916+00
01a29769-ff38-7345-98b1-6aa042a4a48f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fec6728d8bae7fcfd6bc820e	payment.succeeded	pay_01a29769fec6728d8bae7fcfd6bc820e	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 07:03:55.960532+00
01a29769-ff38-7345-98b1-6aa1a6a26526	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fec6728d8bae7fcfd6bc820e	transaction.completed	txn_01a29769fed4704099769f86afa3bea3	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:55.960689+00
01a29769-ff49-7265-92c0-feac786888a1	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fec6728d8bae7fcfd6bc820e	invoice.paid	inv_01a29769febb702aa6fb964358286488	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 07:03:55.977802+00
01a29769-ff49-7265-92c0-fead9322b09f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a29769fec6728d8bae7fcfd6bc820e	entitlement.created	ent_01a29769ff457529a5e2fbf9f8098f3e	\N	{"status": "active", "product_id": "prod_01a29769fe5a74cb902e315b6a333e43", "customer_id": "cus_01a29769fa00751e8d676ded80cc7a87", "subscription_id": "sub_01a29769fe89706b9abfde2ca0cb3519"}	\N	\N	\N	2026-12-21 07:03:55.977956+00
01a2976a-0109-755f-b8a3-537c542c26ca	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a00c372a097ff5726f4bdd4c9	payment.manual_review	pay_01a2976a00c372a097ff5726f4bdd4c9	{"status": "processing", "amount_captured": 0}	{"status": "manual_review", "amount_captured": 1}	\N	\N	\N	2026-12-21 07:03:56.425992+00
01a2976a-010a-7400-88cd-3b81c687c02d	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a00c372a097ff5726f4bdd4c9	transaction.completed	txn_01a2976a00ca7688ae6df009700923ca	{"amount": 2000, "status": "pending", "settled_by": null}	{"amount": 1, "status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:56.426172+00
01a2976a-010a-7400-88cd-3b8287cdf36a	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a00c372a097ff5726f4bdd4c9	review_case.created	case_01a2976a010571a9a8f7b465586b2e32	\N	{"kind": "amount_mismatch", "status": "open", "payment_id": "pay_01a2976a00c372a097ff5726f4bdd4c9", "transaction_id": "txn_01a2976a00ca7688ae6df009700923ca"}	\N	\N	\N	2026-12-21 07:03:56.426316+00
01a2976a-033e-765d-8c95-56b840b192dd	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:rec_01a2976a018e769ebd0270896dc11371	reconciliation_run.completed	rec_01a2976a018e769ebd0270896dc11371	{"status": "running"}	{"status": "completed"}	\N	\N	\N	2026-12-21 07:03:56.990811+00
01a2976a-0416-713d-be3c-49a3bf7b594b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a03c273da82d5dc9b0969fb54	payment.succeeded	pay_01a2976a03c273da82d5dc9b0969fb54	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 07:03:57.20609+00
01a2976a-03ca-772c-8c4f-b9a4e60ee2ca	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a2976a03c8764981f53741368fc97b	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2976a03c273da82d5dc9b0969fb54"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a03bd741193c116a756176360	2026-12-21 07:03:57.130226+00
01a2976a-0535-7678-9cff-5498de42a4b8	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	payment.created	pay_01a2976a052e7178b73050fd1756be1f	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a29769f9db74a8ac975fa175453e21"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a052a73e8bc289ed2f6abd733	2026-12-21 07:03:57.493252+00
01a2976a-0535-7678-9cff-5499c0cf3ea4	01a29769-f9c6-72e1-a2a1-d849e810e8f6	api_key:key_01a29769f9c672e1a2a1d84a53c93aa9	transaction.created	txn_01a2976a0534750c9cf687990011f0f0	\N	{"type": "authorize", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a2976a052e7178b73050fd1756be1f"}	127.0.0.1	python-httpx/0.29.0	req_01a2976a052a73e8bc289ed2f6abd733	2026-12-21 07:03:57.493385+00
01a2976a-0416-713d-be3c-49a450c26130	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a03c273da82d5dc9b0969fb54	transaction.completed	txn_01a2976a03c8764981f53741368fc97b	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:57.206254+00
01a2976a-0569-73be-9500-780d9d65f217	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a052e7178b73050fd1756be1f	payment.authorized	pay_01a2976a052e7178b73050fd1756be1f	{"status": "processing", "amount_authorized": 0}	{"status": "authorized", "amount_authorized": 2000}	\N	\N	\N	2026-12-21 07:03:57.545041+00
01a2976a-0569-73be-9500-780e2f7c63a6	01a29769-f9c6-72e1-a2a1-d849e810e8f6	workflow:pay_01a2976a052e7178b73050fd1756be1f	transaction.completed	txn_01a2976a0534750c9cf687990011f0f0	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 07:03:57.545163+00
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
01a29769-f9c6-72e1-a2a1-d849e810e8f6	\\x586a08ceb68ad9330e3ba1b6788230155920deeaf3709cad329bf28ef1b4203b	{"2026-12-21 07:03:54.791267+00"}	0	\N	2026-12-22 07:03:54.79128+00
01a29769-f9c6-72e1-a2a1-d849e810e8f6	\\xbd6d83e1422970d917466221309b09a3c1c39a5a638fbe2a127768463285eb57	{"2026-12-21 07:03:54.79137+00"}	0	\N	2026-12-22 07:03:54.791379+00
\.
COPY public.checkouts (id, merchant_id, status, amount, currency, sold, price_id, upsell_price_id, upsell_of, customer_id, shows_saved_methods, connector_account_id, locale, token_hash, sealed_token, sealed_return_url, tries, payment_id, payment_method_id, subscription_id, metadata, last_event_sequence, created_at, expires_at, ended_at) FROM stdin;
01a29769-fa94-73ba-abac-b14cd8004add	01a29769-f9c6-72e1-a2a1-d849e810e8f6	paid	2000	USD	{"lines": [{"name": "", "amount": 2000}]}	\N	\N	\N	01a29769-fa00-751e-8d67-6ded80cc7a87	t	\N	en_US	\\x52afa19fd8231fe9a6b56136f7a56426dce5446d37a4ed66f4452ee5da2b3a25	\\x67414141414142724b4d396153414573705237376235732d397a47326d7041577a5672544c5546676e3237703067745969496c426e6c724366494552567867774270796c4455474f464f5a43317a4f52454d6e69715844754865586d354d31535632435a3933444c49763731634e55736b4f6b4c755a7a514252786a585474336c58576f7639475a7a4a6839	\N	1	01a29769-faa8-7070-8c38-9afa603e3733	\N	\N	{}	1	2026-12-21 07:03:54.772394+00	2026-12-22 07:03:54.772284+00	2026-12-21 07:03:54.910449+00
\.
COPY public.connector_accounts (id, merchant_id, connector, environment, name, config, secret_ref, active, webhook_allowed_ips, webhook_rate_limit, events_paused, reconciled_until, failures_in_a_row, breaker_open_until, created_at) FROM stdin;
01a29769-efe2-77ee-aff1-ccea6e298093	01a29769-efd2-7143-9598-11dd04463d0e	mock	test	mock sandbox	{"lists": true, "base_url": "http://127.0.0.1:23553/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a29769efe277eeaff1ccea6e298093	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.034931+00
01a29769-efea-76c7-9f3c-90ad82d8dcd7	01a29769-efd2-7143-9598-11dd04463d0e	stripe	test	stripe sandbox	{"base_url": "http://127.0.0.1:23553/stripe", "sync_catalog": true, "publishable_key": null}	env:SECRET_01a29769efea76c79f3c90ad82d8dcd7	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.042138+00
01a29769-efee-70da-b905-6c59c374d31e	01a29769-efd2-7143-9598-11dd04463d0e	pagarme	test	pagarme sandbox	{"base_url": "http://127.0.0.1:23553/pagarme", "public_key": null}	env:SECRET_01a29769efee70dab9056c59c374d31e	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.046297+00
01a29769-eff2-72cf-8f86-18d9406416fb	01a29769-efd2-7143-9598-11dd04463d0e	razorpay	test	razorpay sandbox	{"base_url": "http://127.0.0.1:23553/razorpay/v1"}	env:SECRET_01a29769eff272cf8f8618d9406416fb	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.050021+00
01a29769-eff5-719a-8664-9e521d7e0ff7	01a29769-efd2-7143-9598-11dd04463d0e	epx	test	epx sandbox	{"dba_nbr": "3", "base_url": "http://127.0.0.1:23553/epx", "cust_nbr": "1111", "merch_nbr": "350913976807", "north_url": "http://127.0.0.1:23553/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:23553/epx/custompay", "north_auth_url": "http://127.0.0.1:23553/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:23553/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:23553/epx/keyexchange", "north_merchant_id": "350913976807", "not_found_is_proof_after": 6.0}	env:SECRET_01a29769eff5719a86649e521d7e0ff7	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.053583+00
01a29769-eff9-75d2-988a-b4f0e7a854ab	01a29769-efd2-7143-9598-11dd04463d0e	appmax	test	appmax sandbox	{"auth_url": "http://127.0.0.1:23553/appmax/auth", "base_url": "http://127.0.0.1:23553/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:23553/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	env:SECRET_01a29769eff975d2988ab4f0e7a854ab	t	{}	200	f	\N	0	\N	2026-12-21 07:03:52.057714+00
01a29769-f9db-74a8-ac97-5fa175453e21	01a29769-f9c6-72e1-a2a1-d849e810e8f6	mock	test	mock	{"lists": true, "base_url": "http://127.0.0.1:23553/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a29769f9db74a8ac975fa175453e21	t	{}	200	f	2026-12-21 07:03:56.558472+00	0	\N	2026-12-21 07:03:54.587809+00
\.
COPY public.console_sessions (token_hash, operator, expires_at) FROM stdin;
\.
COPY public.customer_providers (merchant_id, customer_id, connector_account_id, provider_customer_id, created_at) FROM stdin;
01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-f9db-74a8-ac97-5fa175453e21	\N	2026-12-21 07:03:54.700152+00
\.
COPY public.customers (id, merchant_id, email, email_key, name, phone, document, address, is_guest, metadata, created_at, linked_to, deleted_at, erased_at, test_clock_id) FROM stdin;
01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-f9c6-72e1-a2a1-d849e810e8f6	4a3f46b21baa@example.com	4a3f46b21baa@example.com	Test Buyer	+5511991234567	12345678909	{"city": "São Paulo", "line1": "Rua das Flores", "line2": null, "state": "SP", "number": "120", "country": "BR", "district": "Centro", "postal_code": "01001000"}	f	{}	2026-12-21 07:03:54.624837+00	\N	\N	\N	\N
01a29769-fdad-70b2-895b-00fbcfca3981	01a29769-f9c6-72e1-a2a1-d849e810e8f6			\N	\N	\N	\N	f	{}	2026-12-21 07:03:55.56554+00	\N	2026-12-21 07:03:55.613565+00	2026-12-21 07:03:55.698052+00	\N
\.
COPY public.disputes (id, merchant_id, payment_id, transaction_id, reversal_id, connector_account_id, case_number, status, reported_status, recorded_outcome, provider_status, phase, amount, currency, reason_code, reason_text, allows_refund, original, response_notes, internal_notes, response_type, response_status, response_error, request_id, failures, last_event_sequence, due_at, revived_at, next_read_at, read_at, cued_at, reminded_at, created_at, opened_at, respond_by, response_tried_at, responded_at, closed_at) FROM stdin;
01a29769-fd6c-75cf-8ba0-ff16aad42be2	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	01a29769-fc43-750d-9403-33b9be3d981b	\N	01a29769-f9db-74a8-ac97-5fa175453e21	dp_0d80a78ffa7d80c3c7420b67	new	new	\N	needs_response	\N	2000	USD	fraudulent	fraudulent	f	{"id": "dp_0d80a78ffa7d80c3c7420b67", "amount": 2000, "charge": "ch_b8a8c20f4df69896350408d8", "reason": "fraudulent", "status": "needs_response", "created": 1797836635, "currency": "USD", "respond_by": 1798441435}	\N	\N	\N	\N	\N	\N	0	1	2026-12-21 19:03:55.591661+00	\N	2026-12-21 19:03:55.591661+00	2026-12-21 07:03:55.563102+00	\N	\N	2026-12-21 07:03:55.500456+00	2026-12-21 07:03:55+00	2026-12-28 07:03:55+00	\N	\N	\N
\.
COPY public.entitlements (id, merchant_id, customer_id, product_id, price_id, quantity, subscription_id, payment_id, test_clock_id, status, revoke_reason, last_event_sequence, created_at, term_starts_at, ends_at, revoked_at) FROM stdin;
01a29769-ff45-7529-a5e2-fbf9f8098f3e	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fe5a-74cb-902e-315b6a333e43	01a29769-fe73-7235-9e03-461beaabc37e	1	01a29769-fe89-706b-9abf-de2ca0cb3519	\N	\N	active	\N	1	2026-12-21 07:03:55.973297+00	\N	\N	\N
\.
COPY public.erasures (id, merchant_id, customer_id, customer_ids, namesakes, waiting_for, cursor, passes, last_event_sequence, due_at, revived_at, created_at, completed_at) FROM stdin;
01a29769-fde8-7220-bb4b-23ebf98a2b9a	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fdad-70b2-895b-00fbcfca3981	{cus_01a29769fdad70b2895b00fbcfca3981}	{}	{}	\N	0	1	\N	\N	2026-12-21 07:03:55.624056+00	2026-12-21 07:03:55.711717+00
\.
COPY public.events (id, merchant_id, payment_id, object_id, sequence, "position", type, sealed_body, created_at) FROM stdin;
01a29769-fa68-717d-b763-e28c573de767	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	mth_01a29769fa2074d3bf329435b45b5757	1	\N	payment_method.saved	\\x67414141414142724b4d39614c72387778765361632d3865466f6a5372516a684c5350455a684272567543734645596a343866346158486c6e336c55523951384c74576d697567413278346458644535315679694a757041725170776c566735726731566b383847736d32706953365a5f6c307542766a3038736d424d4334484d32723755523878335168326155547a507931574971494e544f5f306d41357159746a6b3061596e495468514c5a364f4c4735555274786b436a57352d43495677786951504f426259365f5335716a66726c4c3238655970636b49756b50706a3343364c5a32777041666b49594c3449504c4c676269304d6a42766d69626b2d6f344b4f474a754673525a754e467133766774704949745156353033493137506b69793965326b6a57643569546e65725866752d5a7565514f49304f506c4f52593437595a77587633395956357a3457546366486c79752d727962545370646e73746976435053566e4c726a5a305978715433505164736238774c53756b687846685f537273353874505a3530363934324e42537257733973363274674e337771684e74515075512d51647939717979553576707449636b467077655a43704932676b786f76567661676c4e46635847596a5f3375464344592d34727a4f725662747146666e486c74364a396d4552674870444772324a466a684d41424c4f414f44776346327a38434574614c6b43473774514b4172623771366c364c62734c38776f6d56314b7662384c334d6c5a5973436249445739784871397874446c67567447416878365f56434e586147596544783334584d4166614366496c6c33396148364572654569756f7931684158585a497136476268694f683534705a3230527234557a4a353454637153625a496143716b65354b755650614b7271574e51666d6a39366a777347647473527270394330434e6b724c5431326f565f33466565446c34744a5352676b53755a366f6979316a6a374d6e343462433275544350576538756473714530794f7a7376694b483656624c5a51413354703759335656384b6a6b654355435751775f6d6f5151595732683833764f42515a6d644a6a6c3761366a577056344e34377730655979317754786931616f63737173717153597456676a59385f68327366446e32595463627a695f3655354e545965674d754238413d3d	2026-12-21 07:03:54.728258+00
01a29769-fb1a-7154-9996-873dab919468	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-faa8-7070-8c38-9afa603e3733	pay_01a29769faa870708c389afa603e3733	1	\N	payment.succeeded	\\x67414141414142724b4d396145476d36596f33484f313245664947694c6f56447547424d3864547a5568792d3657637545747a49696a474e6173427458304234443242554e2d3838466d644f77394a512d5a484e617873764f4148614a6e6c41787a45444d486b65646251794b6e6339785f765a74336b586e464e4d5f614c4c66466d785138687376614f4653364879774e4667684c445a435136506a775a5546557a617276674f694c67444b506f4d6a394259722d446c796c55424d324873356e666952324574465f47412d7771717755795f5a4753524f5973426b5a493557465057466d48545436365346514b636d346c51747a315a7038584e5a507449307971525946315037413755343777432d463250446241676b444763394432337678775f785266495563426263493571516b4c337a6d543445704e31737932314773516a4737454736546e4663566d76305f346c41413175535a5668547245516468424a7679314e71394536314e75536a316f41746d2d332d4d6e6872564f4646774c544378696556534c64617a364462785454323841537131776f614a326d715537496773735071307650666b644b5331663666574e49383073614f516363595430414b43626164573535446f54377364365f417859544a4a5a77575566526a357974612d726d444d414a5635503166726a4d337a61394b3853474565416e6d76634b4a326d74624e43386d5577394359796d3042416a53724c536e546e6748724c703131726a716e48514965667a59507877634833616443687948596835796c66765967317569314a5a4231314c5f634f6665377453547058474d563551414f5558697a3935444a3657663342334d7252446a6b466b6f5777757144537138314a76444859694259675355637368426a375a744874687757304843544d4b395358596c6b32416256655a484376637a6437466250314b304b58716b513856376b5f43376566565536364f593939437a3236394f524a616d3649304e66456436425372353334754e344b6d415744506a5135307068716a4749324c6253676b65494e5055517536477878623534317a5f675849456b436f30336737486d30496d5f4a3742782d2d56757a656b6c75687a47794871555758305449794d2d746e324b6862304644696c64655137564a504e4156724f3558785851526b524649676c63347a44357a7869464f6d332d66776e4635772d3454645958567350727845796c375274613163397159746f6969317a6e7451397778525456497a67444a59557a56744f4c35754d6d4d594633654162324356375165415a5868545235772d5639384131365a4b504957716f5650664f7273556a65706c61764872796a4f355a64496f4a45397a4e756c706b584e454b706764506f33417778344d4635576a5855577a41374f2d74507848362d50355779347045354e5559493766374f4c53314543654852437132334e3579425a747974655a4957503635534d447733576f46765978507150796d5a6637794b74742d39417545657676744762636c61645a6a5f706773497a4a44775832654f68455736526e30663135687667743266723855345658346d696b7575462d4c4f766a51327a4666484c656c316c3770715f53654c4a344c6a67536969746857723556686858476663334556447537735a535543386851424632637642356463517763544b7a6f34386c797468644266767934566443476143467a703345354d6172695f6f57325a73695a595259575134364452304651385a68526550355f6b6d7a416f51762d4c756774723447667134383933687772624934667479575565554f4b6b35616f58615059654a7a7a7066614d7a585a746f6d44336454395a7754336f54456e6a752d694676786d7649643432686e63785a53305475384352714b757a366448674e723734314443495742387773673775464f6b527547514e4a58416b43764f55474f454f31424c624a594d33796c7a683875596b5373334955715f546e5055676571764344724a385f367a4c3653694d34694b71432d6469584568454a44483370365547567534567045347447476734307a3354314a486c704b68697659395641523163675f5331667a5567316d73554d6e4b49416b374447374b7a313135574d704e545a3242717941514b65504b374263662d485f366956434871676543354e466b686255424a65624f674b4844764661317a6e435542	2026-12-21 07:03:54.906931+00
01a29769-fb29-73ed-8f4d-9f181f977362	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	chk_01a29769fa9473baabacb14cd8004add	1	\N	checkout.paid	\\x67414141414142724b4d39616b5f4b6144454836365862537049305931487649393975783165324d3370314945366a434d6945346b6f31627a4273594c626b5f38566634745251342d7a334d684c36766f49464a666849396d2d734f4f4f496d754d5344304478444b61754a64584744384a637757337154424573496f695866656f5830675769745f574b32484a73543856676551426c3939464e4a7663646963414151754f447633586434546d585f57645661797a73564a53337a5130655561353038426b454e6279354d5358413546415a2d484343624e774c5f456248364f5879484e4f616c6173346d63505876596861305f6d42504e416c4f474870737a7359447a4e7559397a746b4c2d545552696a695a52395272566f434f7362574537304254576d65477031366563445f57585a484b65555157707661436847724f676f4674492d4f367a6a56634430613630756f79496d316734386e7432304855533948576d31756e6d455f6f575853536b707a5f727137674969583166465a3430564461796f6f7245736276535f2d795868527a65534b46705158635a595750344d74645659367768434d766542522d36484f44514250417356454d414f592d66636342353577315f4d6f4f6b5551336871795438545833556747544e6c576b393353466b4178433374542d3349374f7a64326c6f4b636a474676357074746c4d5a4147737a626d5879524579706a346b53673833435859344c77726c5f4c65373359336f5534797267534d53495a71544f436f684f707039667576566c50394d6d7656626669735a47456978302d6c7a35526a4f336f7350506152354a307959543656637553435630335254417746627869535241495866645575645977487672624e746842693936697479623743654b547150676a6d3466586e6f795863574f324a6453704f6d6f4d6c506a4f725973502d694c6b6c66546f5f4f335871744e45465a572d6e716d4265306351345a376e356a56666c467541492d4c71782d4d78744755415551624c633536305f633574635147494b7a5f4a386e716a58644e71726e654c58594547674c49304c366a71782d31346134474a6434626a75555a7a5f416759554c43474161453648777864476f77534571772d3364615a75695172714d6a664e51596734347232626172694a4a7374704a44315758685266492d34664c5958335430674d755a4a5f6962615a6e52523758594558554e33706a35695458794b4e2d727271635238694e5633596752625a53616b7059726e327a6871783045742d567a43514e6962354856745748333931706f4e6c6e32366e74445650556d57456c344f523168476f434e5834786835367057396b65396572746954715f757831764c2d39795375694e57454f747531446e5a344e366530495376507657493945673876717575433732435a5835644d34445a4177774158464650376144524a34517a455644616476764436376c3341694a77547237496732716f747a7a6a3733446b4234646b52343346665f7934544850383165596d663569764b393450746a316e634c7a6267754b3642597352585138544e5765354c435450746e336f585a366e5453375665366750447157422d6b663333612d475956645f6e626444734731795332746448584b306a76375a66666a6761794c453454754a32764b397068776347536d4433793839596d5f6457586b5f456856716c37585276527959566a565331304c62337974553447526a6c525752647374444f7a69516e3868714d6c496a6a553937305a655061397035657259477a382d4d3663544141773542576f4d78344f4a495f73444a3061496f58415f5267344a7137516f736753706542794a45386a412d706577312d3945547a48584b587766464747756f4f314f45506a72633954437a7269304553626f416f4c417641595a66496365624979624a714278614f6e5a4478794a2d76325550433279795a6d494135656c673270317764596243457a677753307850636930777137757562694b706f53786d4c326871634c415347354d6f564a377231375230486244543744496156465361727338766d6c514773335f6777332d4c4d7434416b417952487565587550546f755452703057345a6e6f633952506f79716d414b47356c65466131516d42347146312d3938736d324c6d676f51697a67696c776f6d64366b2d4f3944764554776a6a6b4263446f42547568566f786f4c33647854663047755758364f56315f736e65374c594877715a4b396f57395967654d3276545075567a3564334a323950716378587538786d417a4f744179536976577667646a546877336f62595a5f37354e596562444767705566587a5f6f5a7539684d376b736b777959373336552d71504f416141436f58594643687a346c676e6a35354775735652475a71556d55584172663367333951666d7565687134726d616331796e31626c485163434a527045764a70484b313132466b676732634174657571786544334737536f6f35564c6850557958777377504c7155616a4b3168743670654d34565933496b4576513336457a7332757648316b43634e674d486667505f3869343159787a78486e4470337747576e70664d3152496e724b4c305a72534a334c437a45307872747a43723732454c687a6e65582d4238484237744562496c6b58504d6e775176754b665a4b52326f5231666766444d46676e7176593636734847795836457141616f64314f32344e554d61307a4c356f772d69526f37374e4f774a6177556a586f6b505364486a69365a2d507a335f34394c7846545a6251664174676c7633314265322d725636366a7453496a33656d4f6d3844702d2d584c66584b75786b68757a66476e447a6b4f4735317a32716943767034484856714f436f344768475659484530794969512d4c556f3171644a4b594659686e4646546e5856777870566b4a64367257527753667538416e57517937352d6762314a396e6243346e533475666975525146374232737553684737637465514c6a6c657049475f6c754e6f4f316764416d58365262466e5664416d53696a75484e4947736b4773614f54484e786d6e424d714a76623137524345766b3371617835533442426c5f546f75534e696b3150663534495853366147327668434a785553573656435a7673573651377131436b7535535f495372704d647433516c7550456b5a6f6d50306f62416a365f754d31476a50584372596665687643734e6b637a5f4e762d4d574f32656c7057655f534b4769666f4b6c613430614f346456457575726861375f59544e6668657264495663623557575f5a3662737a734d42416678504232333153364e7a43414d3547624458685f6c535044785a5578556172317a2d555a59395745486955655666766176593038354a704a2d4663316a675a74424d557a5077634d74574e70477a54466134594451555558677a6a3358433654703944534f554b387a766334784f534b53625542717135453652745076654746725a5042415f4733734138656a3575506c422d37484570627959676964573558446941584c325472704150773d3d	2026-12-21 07:03:54.921421+00
01a29769-fb87-73d3-a588-90faa02c5081	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fb4e-7289-aadc-be106ee5da2c	pay_01a29769fb4e7289aadcbe106ee5da2c	1	\N	payment.succeeded	\\x67414141414142724b4d39623643384a5077446e4e71582d415579512d496f4e59716a52636a586c3362742d3250523841384d73544a3671485a6e5337397849366f5135436941437245736a3646494e4b5053797a4a58582d704337693745375059706f556852303076364a7072655f5a356f37584d576c70517845784359464d5378594b39542d77516d6c63396d6e6b506f4441416d5673343444374c5a437069323561706f494e38667a45426e626e7379513749684d57563752566b4f6d3137306f4b6b4d6751764e62505845664475436d39456e524b667033596d334631536e786f304d3049666c56666e6650784462632d7642575f41446630395036486d455a735137616c77715971554646316574325972354a5f4c5946714846307a5f56746f4a504d45765543775a2d4774534c565f635756584a6a6c7457796f6a625655515a325159484e663274635758306170594275746347346d4733585433486a62636b595f6d767a393948335f72654f784d7a5738712d75646e66593447696d4c4f496a78616a725343367334774c4b6f49613838454c4a6d4b4d45664a676c4959757661554853744172575a65534f316d4c2d4e38663174654d6177336c796266374e66422d30476f3743426d6c644b54615a57474c78684b5037564272544f39414b655a43325157765f6e3238763441424e6a694c566b70734343374a4769534d31574b7a3741534643753644396c4246496d303147572d59386a4c34366a344c3049445f5a426576466f47444b7a55735856762d652d4f30586d707358767042613039315542366f65473846366951556345586f774c6a73525953686a314e33514d764f6a7273447966752d72646631756f476c6c48454756316c346345315869536e3161384d7a71594b4b7053494f42627858614442553342546738705f38626d6b594e594d4d2d637546584776614a304948577573505f703066362d354c51624e3451715a694b2d6a7633496d624c723535715359665f696d597645736f5f433242555139575f4977776977707379396765394b683663555f58454966444347473878597256365671366f6677772d68444a6569343359347863366666784a52633176546c58675758555167506e4a30374354564958796b4b6575456b6147597451734c47686a38774d69465779786263396b797a6152777a534269537a376f4e655a6269306e714e754e4c4438616c5f5959597258467064502d376979384d546257634a534f704a736d6f676549427767536b5858726c4f696374344c7366454e3569723465494c717a37656f776d3743486b556d6878624e7977744b3441366b656c3348456f376e397a51437972583176664e365f6439764243704a617759744459637a34356b567a7a576e4c7542397169316c474f45444d65423339776c4d6e30556a622d55643873323870674c4b564d6f4d385444784858414478514461415261566f69345a544f6b697773414c57756b4e497857614e78577764794d3462356b4f5134726d7237357864573031783748424e66315553494a3646545544384e476945505f684f49677451546a7935465436376b54514478757a663657324d76786372713234673937396a6a72436a7a56367746786175673551386179436c45535872525a43775533625a787452786948382d48646e53646842716d446b432d546368526835754b79763765724533657a46386869554d6e4d554e6331487962326965666c4b6948445849796431583267503638674b36704b4a396d4e395f55686f767274756d736d497675696345396a664b7562586e704d5238504a36526966624a6c36416f66596c48443072724e564e46505276724d444873543430556e6d364475547137374f746b52644e54543954526d57517a64514f6b4f4b6c41356b4361445077424a6f645633757779637537427043635a5662694d68795a306d427a64684b7351644a646d49723258716d5f7a37543549704d5056664775796b755432326a2d6d6436716e6d576f315061667630663175387946584a36376f63666353327945314c616f735577795a59485953426e354e654f74617030635a7a356a62777a714b7342596961555f767149394a337a7043323445795730494b2d51746a3854654845796c69507634376332634b4d2d413d3d	2026-12-21 07:03:55.015034+00
01a29769-fbf7-761a-8150-9378373a24cc	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fb4e-7289-aadc-be106ee5da2c	ref_01a29769fbbf75bd9905800d3cd24be5	1	\N	refund.succeeded	\\x67414141414142724b4d396279534e746b6d373555395054636446786c546839434a6b496e6e7456677869424a476f4362656277566b6e6f466a733474685435652d756f4c4257385a4a774933696b714762765473345a474b6232793067627a456e6734457a7375507a4a6258434c5f47634a645531634b516d5242633068645062543948356b6939616163444f784d464739415a3249376165344663567530696a345574305831454b3039594a4a6f46343270726b322d47432d6146703864684c62777471506354457a71624c626466786d7873724d6152705f7237525a30444c4364713432457237305f6e4c566966654e775a6762713748636752686151563978776e71397775483953484634316e757064325847646e76466f71546b507263564377422d5572336c66743659533870555530766b69354c4d72753052724e546962696e59613463687261377770373668424877464a5f567955694270697149445232687033616b7664306c4e6874367445445f3043456c35757641507254764d2d594635437841464576735848754d5239565268626a3877344530385162505f52686c716961327471302d50684474796642743847615f37595656454e5a6b4e4772416b7051733852624853317032305163755a7755506a63533672436a44305f37724d464f4e7a45684530526c446e63796e6f2d5f36754d7956386c6d3458786438334c6f46596c3941556c554e61505a334a33356d61496443356778745569354e58576e41746b725164484d32784e43324576326c315a4b394a64644e774b586857635566496867727532775968426e4c2d7467684e786552773754715f493955456e7a4964793361555f6f32333163647849476b3570304149633330524c652d423069704e6363434f4c6479785f424661596c54764a614f465568396c4a4871557845783472654b6270446745504e446d576653566a4866555f6d4a616b33586353354a3448556f4c726a38453145344c5a6f323171336f445735536a6a4f654656447a754f593167396249326f6f384c58437349383162794357594c4754436e447338594f7361626530737658594b6b47515f66676c53714672484879395364597a676c46796a57347857424b48354d3d	2026-12-21 07:03:55.127877+00
01a29769-fc6c-7097-8ca2-e69d8d5b2b98	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	pay_01a29769fc3f70f6b94d250bbc5c8e1d	1	\N	payment.succeeded	\\x67414141414142724b4d396235714d4c7748485f654d6a574c6a4f514d434f34793474355253774d627a6b355a66703159796d724b6a4753696c58434d754670354844647832674b646b41427a644d5f6f71754d4f4e6d37364336477445384b794475637242337556546830545a6f3737686e5975494476564e323346396c6347455a6d69777a4d35586432496636446a4d7856626b66712d57545333557161366e3437694d3462532d39695774304c4c306e6162445f516953423731455f586d616d466e4d6a6d6178386a5048334b556a4c30456b365779346342617459695461737a6e7441477a75325961576b415f585337374b784f5674376d367a765a68544a45667669487279674c32564f316c4146354c72505f6e6739374e5378714f6b71634635534f4c566c544a4b68365a77366645524b4d5131336d736b4e37365579463731636552747170616968345159366a33774d702d70426e497462777667344c466e3261477166773846675274726752486a657159696962714d41495561627a356747337532346776534678336e2d77306c45564b4962356c31705a4c336a474e45574249665275734e5145396d3765666e69693969576c3158585159774f6d5643565057636744767443646735794359344a594d64384b5931787a436f67314369644d506e75554d552d5772774943485f7a44374e61696a67725a6764726a373143594a644f6232307a72534259612d2d65377971426f33455361385375796b2d6859454a70664e38496f52305870414e303349697071796f7966494d5a35614c33646f6356576839446f6b35772d51726c3578553151526e4a666d326b4d4c744b702d37664f683378567759724d516564364276615762373375324e346b475673703939694964504a6d62767a35556154386d3466704a54765262357066326f327936706f7163514570564853746743664347564133446f6631446853506561523635784178663238302d42377645744a314b746e63476267576c544f3064725634446d554c4943504942686a79717533556739724f657a314651436c7048614554414341725779377469342d6139795f61466d6a53596950796839584c5038316c634958336c424b6c38643878646b6f52534362585053742d6a494446706f7a416950783769617542494d4e576d4b4d30357231625652795a6f503776595a4a794433336446754d6d434c77326b424c704b70573374596d32394d69517a4b5970784e314e386f4b2d4d7458506d62744a4e756a58314963625a4b51775372747845594852353468325a6335394a435731466a316c6678522d65765744586f73582d4d394f6f34634458314c37704e5571764e3579796d46444f5a517a536c3169756d2d4334764f6e6333544b4d443748484b6f734952693342327165457a6b5a736469475a646563615a4c7a4966525667744a697843376277726e47306c6834355155514d37696f6d53465f7453534e75516152303265305a67523453464953353253564839697441347a43714a50344d4c6f326f6a41317a48676c2d424651634138485073794c4a4346315a76517048496f6d634631536f76327a6e5573485444434e786a394b68452d71596a37477a46536a366d645a6e50594c6d68673770472d7146334b526553634237796b2d79776c425a58684f5a42344e6e6e7878373354396b7049397637316755794871554f3659424e4b676a435849476176484a54476a716c756a39646e61445867786973504f652d576f466f65614c77596755434c494669523155535a51364a475756307271303174777a7170685a377052305367346a5f515f6f5431536254352d663643505431344244346937746e4854583650686a6537646e504f4b687775446e765459746c503156456a4d6e63593138576474314335317a51753562346a42364f325337776e65463739496e414a3375766d735062747276516b4a49364e326261395f4d4e3951305246537350496f424f706632463538312d577a42594961776567354b394d37755854466b306868332d5f56	2026-12-21 07:03:55.244553+00
01a29769-ffec-7436-8dff-7abff58578ab	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	hook_01a29769ffdd71c0b6bdef93d7db6319	1	\N	webhook_endpoint.test	\\x67414141414142724b4d3963313171634d576c4c49344e35646b6553706c6255354952614d6e71595f4a4e64784d6d786e6b53724f5a625f684471504d6e7050566a384a6745476e33526a685077697a4334626d333154474b506a7646653249495a7876584c4c6e716645695f69427742355f36473343753559644e7353636761616c777a52766b62304c5a304a41357464694a544d74423739756d79597a6d643856584653414c6e4d447639374e54384a6d5a75777663534e527951774a76615973774e4b414e7252616d714e716b5f485870304f4f675a4f69346455384e70444b5039723161596e5432414a6a526e5530635957675f516a4f515a524f63587a663964676f6a6e476a6c70305f6334476c5f7854746e755347514f584a785f476475654e51705165416e386c4647313041764956495647655479672d524f6173692d444c326859647371765138386b513530774b70734f587433786c497377547931515477494665575f37557877564671623375787131475654737758745933616268483535664b52724575596e4f65364361314c485430384e4771794e384a417631677864765161594a336a53316b6e63784879506863585656453633386c2d336774596e323664506a49666b6e75693966537a756554554531685a414d626a4d677530505a634a68796b51456e62684e3864524446547966737641666836425270676343773434586c737775544b75496a6d4d32776241724761744a4e58336a2d44516637635331676777766c7748334c425a5f37444d54436132616953767a3173483352556d62774f69613933706c696b6d4e46594b49584e37784745493450537a423066436e722d7330626566737559343d	2026-12-21 07:03:56.140988+00
01a29769-fd6d-7366-813e-ee89fd017752	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	dsp_01a29769fd6c75cf8ba0ff16aad42be2	1	\N	dispute.created	\\x67414141414142724b4d39626b5f2d71447730693868394775796b3038336b656e5f50384e6176465657542d51477a4f46597843753871683747656a436f31654f4575394372484c6e6d464e71374a4643554f4f5477686c5a70764c6e61387252746d6b6c5f2d31714755396556496c59325a3937426755536e69795477696a494b514346427952737a4832774a515f694d4845674a57526a4e434c3067467653357a6e445253502d4c48335f744b6a49724c6553617a68486c7a7036584b2d76435445443439415f37796236543567685165547076686f745a47617253426c45584365435133354a323873616755507351534e384b79754f7a4e384163353657645879754d6f6f71306f6f596534556255783956516d70626642786f6f5770744c657855376f6e6f4954514b525973473344514f37555a63467461672d715549592d67384a7458387972444b56796b5a5342376e65355574484b79316c616b6363657a5a3264466d37666642614d6e32786b556f716d6c383675416b466d3066516c694769315453306b6c4a3637494b34746b484f5970545a61397333443866376f357973534e33364a4e774853416646355f4f776133703451633135394e3753495a4a4866555451764e68535551614d2d48685f7032697873794c5f4d68505449776d4a4468314b52616f4c623341726b4e484d5f774f4846324a344f5f644f6b71423155314531306f6d462d7a744941563954794a39743776626c32387a7874624144546f6f6a463451725f453134725359786c5850662d79304f674b75704b47564d5f466d6f7676755f42494b395551753935686956774f78423354424f6379697642527759765179374a7669334f37376f38514f3551397042723946474d6e766454556164706f5f7a452d6338462d6d79464178387239556278782d5547616e76556c43722d454633345a714437514e7931465a514678372d70386d736e78706c2d464768324f6c4d7541794b45486c31316349306a447645516f705852486f576961426e322d5251316f434a78636138363861495f774567686a457a6e344e57666165765a32775872555753584f5446736c5056327a624e704b43416458696b354d6f30344b776f54666a4b463161306c676138414b653679465f4375536a57656a69425f4c4a774147425653626f4f574b5530716578645843574e45756266744848636877586f783473354f647a644d4544634b48414a71525f76484f46324476465441726458486d6767733045346b32614854614844752d3034715079476f744a7443315046567745734f6672365a6a304d484f467761305f38455362592d71774f33577146643861575a62764e4b753770525a4d4966356c51794b4b6d74735537497937395254705234734c52536f3252744e49372d3152453148784d316e2d434b376964374e685f64326e46775452316e666e735071544e39336f30684e325f665a705f3063643167793137784334354f614d62495937564c6c4b733976694a75654b6764616550374e7353585777694b524f336c6970416c2d5f434562594f445837566236314d5a766a625f6f65746d524d4e616e6c39643868486f444a41684157342d35695a694c445944686a6453396d4e4954637639355667554475333856585351644d367135614a4b637172455230364165323432636c70744a4a4b4e424a785079455350556b534930567a4d67397a647a726b416e515a64415974526f424751327076775876576f4552597158564937686f43336c7446657041526e317357473774617a776c4242424979584b6e377837664c37424d765157376e5f71594f4950427669727845546e50394858574a594539372d64763070574c2d3266426c453679455973734e7657573630593435373254325533645f594171587673784d3265666a517130557370786e6d42476a4d33627165735534414f583035394d4d4e5944504f4b5a594f4c65552d596a65694d4c51774e7974775037352d39354b47796f745373436e4b41414b4e5175524437736d4c4a68486a39625764495746553154476f7637464d644c72786f577278515233484c6e6b78683542376363643738383036397642673d	2026-12-21 07:03:55.501279+00
01a29769-fe3f-739f-b91c-416aceb178b1	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	ers_01a29769fde87220bb4b23ebf98a2b9a	1	\N	erasure.completed	\\x67414141414142724b4d3962785831686d333938514f484565664543455f4770615a437669515759503279654753424b39324570596846314447523968437a4b37626d6546314863735743746f2d4930476563585a4373626d694943476569495473393075424e6678307448772d767a596f4a6f7a6c4e73614a686e7a4957546b795761496d563274626e4d42683250446e5a6b5054646a55484c4e6563594a366b6443796f756a3465714b3750695a45494b504234754442663833464375585763616e62776d656b713070663539426b2d345177444a73534c6a47754f6d68674b665443666f5745594779384a6f325630596842305636647867697338665674435177357542385f45714244336473325f4e4e504b56746b345357346e6e5843564d487276455a764d6c4343385174632d4a6f627575786745336377356a4841433534586679563968314f4c71696178743263356c67676642666532555146464b48624a64625434645763654a6d5f73584a544258326d775639627856377935646563546d5263516a4c72474a634b774d434938715934516639507273476945416235514d585243336446744547656678344a484a366331766672504d545a717577703774354c62425663442d4b7a6b373438453767724165656a796874756478766169385272533475736f4c647a45677a35516b65536a56535133496a326f65316456356a5772516c2d63696a4f4671666c4d4556364d3764494939744c795873514a79663657635a5747636a5f596f614a7a6c505846774d316555487a386a726b3347316b387a4d343444347867574178383351537655455846352d3179773d3d	2026-12-21 07:03:55.711953+00
01a29769-fe5f-725e-85a0-1c63e843da21	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	prod_01a29769fe5a74cb902e315b6a333e43	1	\N	product.created	\\x67414141414142724b4d39623052484664506f493330436857466176366d63497a4a4a4f624a5239316949546a705a7468366b7a5532592d4d7663394e4439776c5068345732554e707774574757584d554147316f57657069497a7a7337665a442d37716d70475a6c733873685952307a3530506d526546546574366c3251626d79634f4a43734466555166587a54383579657765536547642d756c4d623172676270444f6749537a5374786633594d4f434751417157435838335041384375345277522d434956315447646941667454736b485845496c4f6d4958444f4a5248564d6231797957545a61574f62627475334464565165506d506b6c59474b676858514e61475446376c505559557a46786552767966623776414a65332d4a6e454f6a434b74547a4d7a6964346a71627976784e736e4f785133685570444767634b64757064386d5835412d6b3331636e514a7155413073346a5635766164486574654e6b4865657039744c4b536749484f354f335467674c7462554c574b434476546e6355557661584674346f4e5f79426a48705645582d705f6c7574474b79654753725667366879334d30785669772d737871446a6b673636614542323536366f4c3449592d697374556d7953724d3669623555534c727230744f2d4357436477763041324d7a614d324575534957594f4270617467727739734c6f307974486e6d6a44346d326b6d32	2026-12-21 07:03:55.743617+00
01a29769-fe73-7235-9e03-461caf726c89	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	price_01a29769fe7372359e03461beaabc37e	1	\N	price.created	\\x67414141414142724b4d39624a503536616a67556a6c4a4e5030477569416f487a4831496b464150384d332d614c44687467624175707844597a4b6d6676737769752d4d6a74344b6a52355a6c6747754b76587367317570333178764c47626459496b53323944426835794a6539383034744842572d7431636439664a6f374f372d4d465a335a54357848415f642d654a37546a72417a7458774c472d6f4363446c526f504767527a6a696f7843707969326275346d61747877647a7059654f54316c42344469374266346c486977684251422d2d43662d6836445434754a634f346e525a4e505967645f336a55555f685974715735655449696833375155464247314a4e5133636d674265316e472d3557664c7445326937386d50667a646146647478614b59316d4f3452446d73517975504539376f50594b64396d523974325942483643777a667054576a3946644a73367a6f4d75456c544b577351584f2d4e727174725739714e39644c4b457054523666763446635639473543545452515f5a5f51416c6a472d544259434975586a35415237425061446a74765f6e4b47796c45596745592d6537647a496b7636436b3869316175504259434d537333706f704e5544302d457a4f79317a67494a4b796f4e74326c56495432434b647a477932414b514533315562656233616177522d4357356d614a734d7266746537514833616d544b4965575556444a4a4a73302d5457786a62642d4b736b5971776a4d484172594a3363754552364f4344336667382d43386a696a463071675a76584b445864794d463136724d7052793742417957344c414e657a6370506f4e4e54686277747535434f755f59744b79695a69466d4d6a69716376653233636f794d5956676f7474736d555944487751507a733475527a4877704d5954474958334d513d3d	2026-12-21 07:03:55.763678+00
01a29769-fe93-76fb-bcea-a48868d3f84f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	sub_01a29769fe89706b9abfde2ca0cb3519	1	\N	subscription.created	\\x67414141414142724b4d39627841486e59472d63345864455267557133726f47386439374a6d57383361754a52514750674c466a496f614648655a693450565875346c5447413968375369664969596173687a6452736b6e61533149474171736d4a487a3153656e6d466855377166542d536a7256657766305449346e7632536e66764e376b5639317353655f5037685150377a7858536f347945336c6b4f527762594d35597a51366f495f5046476347342d72483373424946714a394a726e3046546c6b4f716935724f6f55707473686c307751633643756a6b687a374c75496664635153446b35736f4d626d674963512d4a544a6f6837443063524a6a7039307a6d5663777a7a4667436c56676b424866436a6e4c44616e79356d34426551674767646d3751724d32786344782d642d344479665f7a67704c346b374b30474f63644c75426141667a7033332d506b6374723830644261514d313572704e474979553555466c6949525f5f325370726e55537842644e3556355971483263725f4f5a43794552767634707353366455422d415352637959727a616741426a5648444d686b2d3061547850616c5254363975575036534d35474f31335f61324154653739413067375f7132384e355f6f687730505a685262743432677876306e65377447484b70415a62327a31655f412d4769534a7a64516243784c772d4f347631456a665970665f5274314b57566b5342764d694b6b34775546636e6556726861446a7a7256783576394f686843795a6546384b3472613037384e37636159476e713539653459356a6e624f506b6d6a394c46356278733967374d3433644c74397645327247307931504c7441336b35673542476d375a7a6d4466673752426f3272766751416b6d647568545a664a7a4e384b69586c385f524f62627458774a506a6b6e54646e39784a782d5761584275364539347832355763787671525f74336949616a3576527746484d56684c653454566f457868676e46506d33454a335f56533861447536774c645974394f6f71484b57757a37496b627541464d4a706e6c4471737a395469314f32473868516b5f544c367656673843797630674465345f30707068692d7a4b655f6f5338452d68686c6a34345436426a4872564a7038656c4e685047325a2d67435962555550726c423845677168346169625a57644333706169496969677a61564c47523358764e52316f52706b3432572d6f674c4333385266466550766168794237343544664955426c62493335446e396a6a4d6b6c71514538592d45577479496a316a6a775a455349436571614e5f5130365f6d2d4a6d555948656a3659722d315f556d714172734a75374639706a32615763306c7165416b64566f7a667958553674434b6b6c6134725373315a47477556366a714b4b724f5f367173767876587754506739334b44387a4130324752415036422d645a357452306668556e446e35696a564641772d306f44513839486561454467715a2d5142464338707a4536722d554a2d4e5342366f776a3837656a7771426a6c6a5742446339716b6a754c796a4f476b6f426c72694a6d337732755250434b52646365343958717056543341665136344f5734796250706172646645734f45644b306d31644e5476524e44654f56524c61326359374476634c58557477492d6c4b626a32695444726c73444f6b584e41666633314462496a334161637439486c494357552d4f36547a2d4b444f744574463967412d35527277657946554f6471787a384435714c4d2d4a4248775f45466931323037726a4f43706d474b645a5a594541774a71435664526b4146663276556e76514a45653342464c6d37514b595655586b546e73684f34454f417561704a55553331345f7a486e6172494c5a346b5238375a68365576594952636b7a6d4e6d574a5a30674d58774366696d6e74574259687966507936387a5f42664e41717878635869306f31663372396b4c5466594f596d58687652615444466d4b32734b59634d7339756b4f447a4f76587244575759696a694a65397736506d7378692d5367454d477848705f594479416b38754864394848556b566a76442d677348644b59734141764e68564277755967787764367a4e75	2026-12-21 07:03:55.795882+00
01a29769-ff37-7527-8deb-c63ec3ca7e0b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fec6-728d-8bae-7fcfd6bc820e	pay_01a29769fec6728d8bae7fcfd6bc820e	1	\N	payment.succeeded	\\x67414141414142724b4d3962392d7a536e5852776965374c6c554c5a50545742707657316e69684e41377876506474524561526f67487a515a6a6e413165576d54326f6e4b7456555064394359776932685559504b505366717167686861347474485459366a2d66337844313730694a7249543362516838385a5f41425a4433656471657349364f2d59365a334f72315871326939566a77384871776733756f6c516d444c50556d6543663349532d477935772d5a34572d65445a736f69792d626d62356f573855693768596f5978794b535a48336849763174656d68306e7a31643831776e784c715276494d7839334747355a64345461455655684f51534633654c304a333159785154447676727a7164334c6651664d675259425a42567953664f433446535074376c4d566b745a5753346664744f354e6f51684c74513943712d7046716e385165747354555732684c71564832414a397561476c355748336b447635753955586364567039485f41466d6d30735f45365030366572515a776c5948486a6751464164445336512d4d485339627a4b4c594b6a6a376172394d58335f6d6250416c4773416b7261444a47516b44333038384b5753326c396a3136485536326536564d324b476c39724b6a50334e6867486a575968724931596f5f4b7a6a325a517841365645567565665a4774742d5778374f4c5f766356355f4b6e7865734c702d68546679445950564d3158704d76723834715f3430594874524d46425f626b4e50316c50487234686b366a654d6835624757467a387143594a644c396e7551437337507561767841615a6550306a6f597a53314a436f5a43694441443370647a756e794244594b4c42584f543342456a41323351644c767a4854385644773746442d435a526d394f4159627065415149506f536d592d4a5943772d2d6c706149455263535638686a7a4f43453457765747636e746957394a4d495a6b347a4342596378366c535a55635553526f686d6144383149523048774a764f6c684d6139717a5a6856526c50716441353178617850724e674e5748654d38334e3435677a49367279767a7a3171696d6c4a59616658785f6e7254796f52366b4b73724d714e78474d5f494b34556369374d6e77517a5847626f725148466d3048644872586f726b5f62734238524c4864742d486c68565373766872586148457563376e576a757246335658674f6f4f4f496745625733485a53466744635965597350666e5337357a2d4b586352392d4759337561453655653059627247566543384b34554b536966654b535337554735316a707734485350764c76716e743246455f7252505253376f5262752d4738676230544b6848567344417069665173584c6535364556595f503677656a427653586f643165374134453869467635554768396b63664767567a71766662455f39515a4450654b6e64706f3670532d465a6668645370315931336f675753567a6734577876724e786a524e74774634583747427a5979374a5a4c30586b67356c714448704b6b75313555645548704f7230686230445741586b71535538735f6f574445564d454e7152734c544f306f6c3378646d6c41424e7141452d565f707a647053426b4f386b353131416b6f6c706552793170346a326152557536752d69554359545a73524b4d4548612d333467714450466d4b36696f6d7975486661326a5f6639306874417451632d6b6b64635046757646367950304175725a7874587077427a7a6a3046433945724c51437a4a79676c57474a6a4359316e65556d42305a6c64485250317445756d6432367636715a426b4b37324b4f3044363235556e6e33435f6d3451494a4845486a3948647a6e47794d5f5263557946506831625031686c2d71435177595f71597875554a666b696a626a63796478736e4d2d3563315854324b6f34397563435f726459446e445a4558313847744c35346441344e495251774d57684e413238714758647043705f793677316d725577504a74415a4846384b6c5942536258315530764764374f693775475870314b4e5f763862647346357355315f4942364e31364a4c66686d645162663633474d767451716b4a3244675a4142425868654d76783147726e57634b7a4672594946675444324f4b466d7a4c4557516f4468716e41766f62746466386559505f333278764b385f55746d5f64517a665f4978714b554b376d5f555348322d5f	2026-12-21 07:03:55.959183+00
01a29769-ff41-70b2-8008-e7261ff9e9cf	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	inv_01a29769febb702aa6fb964358286488	1	\N	invoice.paid	\\x67414141414142724b4d3962503562426667756779724f48706b6e6b5055535f6d50734e51636c78555148377465483771757052546334666a504a2d72664e337338525130487855376d64473669655449455a442d5f6d76414f4d665f5777714d54525a53655172587a79384756465342563248507639736b43704d756851777a765f4958726141705434497662564638723565315332567157785778505a644435616369426b644c3649796f5972566c4a4f43613161315a7641654f366c5a6e6534324c49437376634d4d6f53716a5f716f485943487a76435f6e64595532613964723361714f5a426347757a766b383278506268496a59675a386e694548535249632d30366d7872767875317a5f77475a506b67772d677a314a457171345765357265394f584b434f37455930736a4c794a426d3344684c767537356a6d76524d53414c625164765671475545584f7a68397a3170767558567368704c552d41765a427467494a566d624c6467497048507738416b68592d57524e50724c6c5a444f755a6f74456174744e7a33647278417a616b7843356b7452614e3932475043614d4c763553434b6461345538744468326f322d624841536e33514a657553656a6b486b664a556a6e466c7664494c46616648644d4133524a695934596d394c4549644e42765845634a556a72377072375658447467513239374b3532514531493054516c5a6a49623061436d5a3334793865496b674e4279676b377558324c6f45765f6e792d313333615a5038385452715635756f3870574a4d34365a796f5a7a574c5379673361345431566c36457a566d5372773752705f3355536a43664679394279496e4d6d7438575a6643764c6246475769705a7072763568413565386a5a5761494b364e4d7678537474514366505a746a7350734d4e70614a4c4a4371384b356375345a36576c667a6935465f48422d494c494a71544e6d676e41367358714b79684c71697645674663306d4947725a5a78693931594857666369534b7067554a734c4148424f2d64664368514241623757797757784b47536b6865365a4868412d67646739565a4d5346516c4c30735237536f6c707a55716b4a4e5152386b61496b335a4c79395f2d64796772432d6d2d6b5f6b534b6a6574394c3758555145446a306243713055794a775141636739656a69556e39626e316859744c46366f4a4b764f724143325654553450424135526b3545384e2d6f66544a37614b63746b79344367514d456b5f536b6e61426b5a42633441714775774b484e51744865667279476d357837557a47426d6e6539616243786a76737158396e714c306f74454c3935333353486e557a6a32696b2d734f427038354d5355694778644c774a6376794c764e495633324949394c71336843435943786879697179504c46594f744e2d	2026-12-21 07:03:55.969761+00
01a29769-ff45-7529-a5e2-fbfadfbf6964	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	ent_01a29769ff457529a5e2fbf9f8098f3e	1	\N	entitlement.granted	\\x67414141414142724b4d396271653532306b67314754337a4648716b744c765a4530773438425338416a42366a7558387a6451524a3066696e324a332d59537430754270687939436630657a53615f4a4b6a513238794276473146644b6c5a4d34696f6a76576464762d53755f5666566b57336139465234333338697553656b62674f4551433955716c4a436562584b716c436178454164755a584c527938634e496765314c7454435f3466674b3763627a79716c443571484242592d6c3133396c5241534446423546336d344f4f6d44523853333244395058777447754b427050726e4c37524943475a34376878504d54436f74747367325f714d7879304f477372574e64527262764f34486343316b6d65556935767550797442633053357a61443836706b5f594d5049344b486d68764a45526e4e59667370595a766237776a4d5a6d4e7a4d7631472d3772467249436e79344d567757324c6833474242754e32657736417553546c3342456958317038504a666a37702d716a453459303774636958415771304e39797a6374683077314a6446754d4f364c3863315668383563775f2d726a664f656d755f582d584f515a6c6d4c54724d2d6c554453745a56584770623250484b5f745676466a5a65424b62544a6f776469346a3576344934535753324a3432744863454e472d4b754d53415a74704c36755a30444566476467314f4450545538664b364a3857685550416a7075576745304868693372477131466d785353643247316164585a4931426857566c754178506558587255586c76726771646d47694662553344624d5262784d4b6d4169626f5f674433344d5a2d6867436151636c355836733372725a4879322d53555f4637715273614d636f7a6b31445a61714d4a47546c327367514d3873326157547a5770306c5f506148397350574e4f766d4f4f6436665f506230785168672d353479374e4d6766477752322d5754487830755143306f4f3676796d6b644947496572306f4e3550414f486b44564276644856387a774477494c73674a68364477614949797a374f435737593248434f54345973483275715651556e627a37556468774a5a516c32333041744546533371317a564d6f736a656c61754e7563367a4f3742456462655037634768562d5471477931	2026-12-21 07:03:55.973605+00
01a2976a-0106-75c3-bcbc-31c28da6dd0d	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-00c3-72a0-97ff-5726f4bdd4c9	pay_01a2976a00c372a097ff5726f4bdd4c9	1	\N	payment.manual_review	\\x67414141414142724b4d3963325a486b503657773370385541437636357248734b4e665f706c5737367a7a6d5f4f417857705770666379646177414f646b2d754c62516b2d6c7a763357566376335f4d6745326b597948715f4566736e6c6d65674770375251486e364c5571317158485152373274474154544a764b4c675064344742354579326c4f4f5a5539414c62587450313669645736727036335535416442447635526661346e33327677796d386a515f3034366b4d4a41704d482d4d4461374231576345496d33315263556b72394a3065764b435f724253676a614a6b6a654466684f36495a494970504c6551486f4f514e3067386a53464249526d355152493253594b5832707551537639566377505862596c6c794c304f354a65545f4f337831574d33784e34507576536b6946694637585a435849416250466e31674b596d5a4a764f5f345837456556335241744456524a4a664b644a78614e6754422d36445541353036343634497467664b6e514e7655596e4f74575f4a6a734e48714a6d725155582d42493536624979666164555a684b6c5370755536794a505552315554383162336247526576376d49496c757a55543971316d34715146477348484d5a6b42334438546578412d70336277547055754170546d5f574259354f714739526c7744303237427a614271364e514947524b33674433356444735649775a6b5442654963322d6f764b783937454c6b697155415761304a4d6c697855695078653975485132506747586833756659624f4f597931395563596d45726d553453466f76623869494c65327543416b5755304952434636667457557856747250627a69655f425444666537504b6830336663777965736956584a533336744c5a50387739504250554a396a6c50494539414452304d576e57396c3543324d4646316f496a2d7a4b74333769583250434a3553544a7071622d6e5855304a42346f376f704f61395a62654d744c6a347143474c696e783742624c56594266573767356f624d4250746e68365056596b5148594f6953575659493937475533546147357971525a4944656a705237726350633454767937594e51424b3351385951425f656f767272434b6473345879627a395a6b6549476635396d45667479314c74417a687672554d6d575f746a4e34522d5458324c314977304b5952704d5636654e73514252516372366b437379724e77335f633742327234627943667553354a514451432d3863633545734367697246393670704c6a785a70786949736c5f4f6a456b5f783076704563516e4f4277494762796a6c4f4c486b5852694d53555a334f7362774a396d496169797a7957644452554371524152586242545642314b62584b4e7665346f74376d354353694a7035397439646e6270474c57724a2d6b6b694b5a6d6d714d4450533861416c414c7a64705648667538334631573352447578503731453743464f416c4358615834364c796d716f4c67464e4d6a55746d554e316c384367744b615667412d4766314e344b675944654c546864494a4736764c5f587970616b6b756b687a62793274753947333853494e67537139646c346453666c37426155507762676275743446574d325f69665f5451336c72456b7577754d4b6b525844502d314d7a6a367835776c75384a5254684168467536325f6c7a56637437594b4e51654e68537866422d39452d4e78323630777647785a3137324e784673786c314e546c4c486a5a6677424e577145327971794f65633039564766415a5a5245324c5f464e7a31535a4842694a474b63394d6b54557a54636b2d2d6e3949334b72666a4f613274364570684e6548345f7a37634e5a56496337554d6154634874744b7578674a352d703878424f42336175504f765a354c47475f7832672d3464684c725a556c66736864674d326f564c312d425474746f7436636f4949696b4a6e6c47487634562d5067594f6932416967513748513d3d	2026-12-21 07:03:56.422482+00
01a2976a-0413-745e-87df-a4e7e3a1e9d8	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-03c2-73da-82d5-dc9b0969fb54	pay_01a2976a03c273da82d5dc9b0969fb54	1	\N	payment.succeeded	\\x67414141414142724b4d3964377574647655597a6a413767416843365751705469465f6344796f7931365432387436457a594272685170637a4545555356336b6c31556379506444455472373637504145696556464b496a447441703031465664565f5475545330615233536a41673474767552753731557173724c2d376e5a7a6d625f6262496a7778614537533262666d794265516f366242762d7a48473265714e76563637554e306f6557694f627a72344a436e7151775361754c3957544f4f746277342d304d6864764e42745a4f484c39684e4b38553155476f6a694e5f7971634a445f41426e653666327772396a4367444b6a6f6273444e6546626e4f524b595064413435644b516d305137643539544e3961654572365a7a494c5f736d784844526452365f574f542d695354366271644e526a6b2d474163776c744d67384d5746483253466131712d37413263565a615f774f51434c6a357832494c6d784b532d546d4350312d2d5633744e6a7171527a6a694a757853476534693254397231707a65676a6166626c497876456b6f486e7756544a7171655a5f43736d4644344b53384f45744a503832666c6f35466f355a30797077464177414b6a686d315073705366764e526a7230443339495032397030646247306b617356586f3658525a30594c5335646164384871422d46464d4b3255684a73576771356d69626a4b4c415a51682d5934616159397739446b38617a5a2d414a524d3647325a3858626b5a41524244333333323278386f6d397253346757746a6d6b326e484c38556437367a796e6d436977636570686f716a7335505f52315f53426a6a6b597a72696b3847516d4642466d634e59536b41317472746a30327163373567426e77626a7867373635582d6f6f594c65325f323966793452442d784f76314644647a586e416f777559685f7344437a345f736e307a474a4b6d5455466261365833596c64427a4d42595149477562516e34633577525458417171373057354a63743331617963593832615f714f72584a616b66336a343248672d44354b69644970704c6370506c705f72585464376c7178394c7351635a33494f6b6b65556a673164697454456d377a5075664959416273696b4e5035726f386d37496449635f394473366839317365515154574e6665654f315f4474633555485f78713151655649695531474251506d466b454c5948586e72376361374639734143463369456168544e396d705250516a694e4a50316d4d6351535a6246676271425a433637543246475a496741365875727449736a4d49766e4d615048645337356577686a68684e63456e5075354272312d366b646f5a31566f55386c622d79467365376a34592d6c616b474b33694f4b494832414d544e4f34734556514f7063357565666937735538784d546d472d677a5349747832514b39633836576b44662d55536f6d6e7032615546676e7371464d704f6e32514273725a37647a735743793474436b597a764231743361546c67315a4c5041576d5f53746135387868385a7361495345636471664475372d6434624c576e48485a4f774b4d41702d455f4a556c764f6c384f464e3645694e7874642d656350424f5259754375526437447a4970556f687a436a382d5462576b395664737772705431674161706839456c447166613168364e744b7361475559667867366232556b77745143676a37716f754f6371774e4c6f346e355971487968656338477948414c50493639765f685139355a4d367176436562653338776262645958612d7333455759537662676f324b4552486a65542d76446e31765a7a4b6a51426d437a73794b6f6259653143743862304732694146704c70355546675f614f6f3961344d7048636537707235496d7a3861764f333434745652516e56666d4d477256514b6644336b6e426830492d44363836477630795648367a47775a6755484f444c42476f4173382d77772d74416c354f4a546f76564772744f32353153394c625542726e31622d48357465512d45366366654774363736586735	2026-12-21 07:03:57.203533+00
01a2976a-0566-72a0-9463-dde43d8d1e8c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-052e-7178-b730-50fd1756be1f	pay_01a2976a052e7178b73050fd1756be1f	1	\N	payment.authorized	\\x67414141414142724b4d39644f6b57435f764b6d67534442735a484b56365074763461726f4c6f6f3545634b334c4d484a463343676f5243323972445951396672472d4a4d556a37507033526436365844526c524a596d37344b76534c6662465543676b7a3842624f5942454d42355376534a4e466b71586b69326c68694b484f31717653555561335037764b537a45644337363837636637436a3462543979676266777367422d6e58517a66424254424637796c416a3354774839703533502d6466556d36734457786471746f4f48477432636b76725470726c465176426a714a654b376a4f76673079624f4745574362676f44664e7747644f52306d536d4650666b6132474e50535465533038777552753630525962517a41466a4b74656837525a366b777535723439624b4e65594b5457533466577955397431634a38354c7a564937703441354a42656e35486a56346e52476c6652524d6279616b32443749527a4c6e313639746a4f617a34707751556f5a383735394f5a54596a574a5f7257584950362d3751354f5734564d594d317370636e304d75537061694b3074562d4a34764836555f444b56647442542d626573427a444445496b745667554e73726935495f6739796f324f587931635a736a486c3774514c6a73396c5f6e746430316b5a44494d495f31794f3856767241447a625f315f464c6c37386741317832557367616e4e3565462d4d6f7735512d427558393763753367736f63567153596a74633156564b39716f704a42694c425748514b43744b7173787047374d506158702d52736f4d664756343330377a504158554b674d7976613552324359346e3377686e6372794e6851416d4e31566c5f594a6431447149646e3455396c5932752d4634494e5662314252485058326356634458644f554c454a5a4e504578627a50334d3661636b70584c68557536566745667461473954345364705f70463572585f6d746270496f757a677a6d6f6a7a624332765a6b536c677166564c5570535772726b645f6b72766f6a64786d2d56716861644c34625779655939455a5977573666545a7a6a623252386c6e35397a6d485037445672674e386b765550634d6c6432635670784630324448796c516441657551494b4d5932644b3672527a4275546447425347586c3650515679507863765947776c5247585230754c53655544735f68576e4a397671367472317456546b62345a6c5076615a304a697541355575774b32434b336c54345a3647635877505552796d467044626b4236544b79444a6f4c723048526552414a466771513956623063754e613257396e6b714f57377957486a626945344531344a5767664c4d31336432446f38374b38556e4578505955754f35614b7462464c34756f3648533762356a32466e336b7a7131772d2d476e37714c3650575f723276767568437732577136575a41514b45574742434a735a445534564a4c62776c465f6d4e5931745f6f44434e2d5a75615139304a484c4c4e5459384f5046577a497265386f4d3151305f4a4b66594f5946747a564d38584d7056597a4b6c6d443362314a6c47796655682d356e6b4e50787a505832533267616f496561486e634449305746355f4d2d366173345278634a356850775537674a495a41514f4e46694e6c787a306363636b635156425161514336434c4f626a615973324238467a596e3467564b367053625970695133344c6a384e506636736b53313837365f6778585245766e776c496d6459476e64327169494b5965346e5a384657566532566d5758473331347a6370367933474d6656416c4d376d79732d392d4c716b35744a4b5955476b6b374e354f6f7a355537694542347248314a7279376e36742d635f726a6a5578517a356730624d626f6d6f7376365946546d45373978744a57553158796e4d414f35756b442d4f6b6b57557149634b5975345543397a54785368703175725830594a5f5f313965317a4f413d3d	2026-12-21 07:03:57.542777+00
\.
COPY public.evidence_files (id, merchant_id, dispute_id, kind, media_type, size, provider_reference, created_at) FROM stdin;
\.
COPY public.idempotency_keys (owner, key, request_hash, object_id, sealed_reply, created_at) FROM stdin;
\.
COPY public.installations (id, merchant_id, connector_account_id, connector, environment, name, config, app_secret_ref, app_number, external_key, external_id, status, failure, token_hash, sealed_credentials, created_at, expires_at, exchange_began_at, health_checked_at, installed_at) FROM stdin;
01a2976a-00af-7652-b8cc-269d6e36d849	01a29769-f9c6-72e1-a2a1-d849e810e8f6	\N	appmax	test	appmax	{"auth_url": "http://127.0.0.1:23553/appmax/auth", "base_url": "http://127.0.0.1:23553/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:23553/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	file:/data/secrets/app-af3bab9805f9b04d.json	7001	99073707396e542ddd438a87eed5a92e	\N	pending	\N	\\x307b3dfa4935f4df30d95a87ff0ff0b78e47d3a1125501ad1b39fabce90f36a3	\N	2026-12-21 07:03:56.335671+00	2026-12-21 08:03:56.33592+00	\N	\N	\N
\.
COPY public.invoices (id, merchant_id, subscription_id, customer_id, provider_reference, status, reason, subtotal, amount, currency, period_start, period_end, is_first, starts_a_period, payment_id, credit_used, is_being_paid, is_overdue, tries, retry_count, failure_code, next_try_at, next_try_is_retry, dunning_ends_at, last_event_sequence, created_at, paid_at) FROM stdin;
01a29769-febb-702a-a6fb-964358286488	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fe89-706b-9abf-de2ca0cb3519	01a29769-fa00-751e-8d67-6ded80cc7a87	\N	paid	cycle	2000	2000	USD	2026-12-21 07:03:55.787824+00	2027-01-21 07:03:55.787824+00	t	t	01a29769-fec6-728d-8bae-7fcfd6bc820e	0	f	f	1	0	\N	\N	f	\N	1	2026-12-21 07:03:55.835071+00	2026-12-21 07:03:55.968363+00
\.
COPY public.merchants (id, name, late_money, routing, time_zone, locale, dunning, checkout, send_email, created_at) FROM stdin;
01a29769-efd2-7143-9598-11dd04463d0e	Dev shop	review	{}	UTC	en_US	{}	{}	t	2026-12-21 07:03:52.019087+00
01a29769-f9c6-72e1-a2a1-d849e810e8f6	mock shop	review	{}	UTC	en_US	{}	{}	f	2026-12-21 07:03:54.566628+00
\.
COPY public.payment_methods (id, merchant_id, customer_id, connector_account_id, type, status, failure_code, sealed_token, token_hash, sealed_notes, brand, last_four, exp_month, exp_year, bank, account_type, pre_note, pre_note_reference, is_default, active, verified, request_id, tries, last_event_sequence, due_at, revived_at, created_at, last_used_at, expiry_announced_at, deleted_at) FROM stdin;
01a29769-fa20-74d3-bf32-9435b45b5757	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-f9db-74a8-ac97-5fa175453e21	card	ready	\N	\\x67414141414142724b4d396168424545506c795a455576413634657930356672505438474b56616d61764d6c4854554e57436168584471487a5f306766686f6f335f5163637046383974786638676b4463454c6c754b527656654a733041724e306c556a4c4f6b43745a47597354672d59666243746b453d	\\x92ce0976dc89ec5dcd55b2c53d51ceba314b104bc3b9659a46555160c61e217a	\N	visa	4242	12	2099	\N	\N	f	\N	t	t	t	req_01a29769fa0e748d88b24b7ad62fef72	0	1	\N	\N	2026-12-21 07:03:54.656884+00	2026-12-21 07:03:55.860087+00	\N	\N
\.
COPY public.payments (id, merchant_id, connector_account_id, connector, amount, currency, status, capture_method, method_type, customer_id, payment_method_id, terms, routing_reason, fallbacks, sealed_token, sealed_tokens, sealed_buyer_ip, sealed_return_url, sealed_next_action, metadata, amount_authorized, amount_captured, amount_refunded, amount_reversed, amount_disputed, amount_refundable, failure_code, hard_decline, retry_wait, provider_reference, provider_charge_reference, latest_attempt_id, succeeded_attempt_id, last_event_sequence, deadline_at, due_at, revived_at, created_at, paid_at, captured_at, refunded_at, disputed_at, finalized_at, deleted_at, invoice_id, billed_at, checkout_id) FROM stdin;
01a29769-faa8-7070-8c38-9afa603e3733	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	succeeded	automatic	card	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4d39614c5252386f386567727838514274394b42675065354562714e78313656392d355842487742676d5730706356377a666e445170614e35645851794268794e5473746b586b2d4c5872634236746f5139384d32727975344d5251413965725f5a74754a5152786872485474733d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_4e89246e02a272b3dcf16efe	\N	01a29769-fb03-7488-841d-c157a6762b1e	01a29769-fb03-7488-841d-c157a6762b1e	1	\N	\N	\N	2026-12-21 07:03:54.792552+00	2026-12-21 07:03:54.904863+00	2026-12-21 07:03:54.904865+00	\N	\N	2026-12-21 07:03:54.904891+00	\N	\N	\N	01a29769-fa94-73ba-abac-b14cd8004add
01a29769-fec6-728d-8bae-7fcfd6bc820e	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	succeeded	automatic	card	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	{"off_session": true, "is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4d3962677a6935766830316f3756687370335a6948656e4f4b35426c64345f2d765471594f76565f6674623161564e644e76617832322d49766c792d386b414348317a596c394f566d7251696830737845555930787452526f425a6253614f644a4b666c783651433243647853453d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_79cef9e23edc4c3ac9939f7b	\N	01a29769-ff22-702c-905c-81a85569e66a	01a29769-ff22-702c-905c-81a85569e66a	1	\N	\N	\N	2026-12-21 07:03:55.846556+00	2026-12-21 07:03:55.95571+00	2026-12-21 07:03:55.955713+00	\N	\N	2026-12-21 07:03:55.955736+00	\N	01a29769-febb-702a-a6fb-964358286488	2026-12-21 07:03:55.828778+00	\N
01a29769-fb4e-7289-aadc-be106ee5da2c	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	succeeded	automatic	card	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b4d39614c4a62477a4f316c4c37387054416b7a7a6e6d436355576c6455687a744363416837455247355770343453757375484f41654e775046496e323754383365796579696544466b4834395836736b6f474f6e51525a4f336b6b53664e735576667638424851545f37533651513d	\N	\N	\N	\N	{}	0	2000	100	0	0	1900	\N	f	\N	ch_8005fc58b881abc9a9eec0c4	\N	01a29769-fbe4-7555-8559-a97487562836	01a29769-fb79-75ec-825b-9a7d54eaa7a7	1	\N	\N	\N	2026-12-21 07:03:54.958753+00	2026-12-21 07:03:55.014113+00	2026-12-21 07:03:55.014115+00	2026-12-21 07:03:55.1272+00	\N	2026-12-21 07:03:55.014138+00	\N	\N	\N	\N
01a29769-fc3f-70f6-b94d-250bbc5c8e1d	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4d396265762d6b544c3553514a6b506f4f6a6c5646686f6c3562794a5336675f305a6d6a62705a73576a6968696d3234384e39786c766e4f39504f4a6f5454767a6b325042633154512d4d506b385330584c42712d6e4249514f715a327054415861566d54566a637a54586954633d	\N	\N	\N	\N	{}	0	2000	0	0	2000	2000	\N	f	\N	ch_b8a8c20f4df69896350408d8	\N	01a29769-fc5b-75be-8917-4b54d65d4ad5	01a29769-fc5b-75be-8917-4b54d65d4ad5	1	\N	\N	\N	2026-12-21 07:03:55.199899+00	2026-12-21 07:03:55.243681+00	2026-12-21 07:03:55.243683+00	\N	2026-12-21 07:03:55.500652+00	2026-12-21 07:03:55.243748+00	\N	\N	\N	\N
01a2976a-03c2-73da-82d5-dc9b0969fb54	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4d3964316a56474a6b4256756f5a526d2d6e2d6439437546692d69643448314c4f67617276426745354658725655534b417a424e65515572396b515244476e416a33336c3867776b4752455745676168675a574b61376c6642366a717453536e7a74736377694a4145764f3832383d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_66b636de5923526a624d44da	\N	01a2976a-03f8-751a-8f64-76f803ccb4f6	01a2976a-03f8-751a-8f64-76f803ccb4f6	1	\N	\N	\N	2026-12-21 07:03:57.122427+00	2026-12-21 07:03:57.202482+00	2026-12-21 07:03:57.202484+00	\N	\N	2026-12-21 07:03:57.202516+00	\N	\N	\N	\N
01a2976a-00c3-72a0-97ff-5726f4bdd4c9	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	manual_review	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4d3963334944345f38512d4576463267644f43654f774f594c586430666d6d6b64545744716a723253434b396e5162347a66396b797248534f7a4d312d68324a315058613070416e35365876736e367a616f396f784b4533516269656b63694765787a4579773035637138564e773d	\N	\N	\N	\N	{}	0	1	0	0	0	1	\N	f	\N	ch_35c8449ad9f4b98d3df4acb0	\N	01a2976a-00f0-71ba-9c2a-e5c308089482	01a2976a-00f0-71ba-9c2a-e5c308089482	1	\N	2026-12-21 07:13:57.402118+00	\N	2026-12-21 07:03:56.355369+00	2026-12-21 07:03:56.42155+00	2026-12-21 07:03:56.421552+00	\N	\N	\N	\N	\N	\N	\N
01a2976a-052e-7178-b730-50fd1756be1f	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	mock	2000	USD	authorized	manual	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b4d396461786d376e41353253363974496a352d59586e5f50526d6d626562755f7131616a3366696f39384f7669696977575a575130724c5a554966556164633873505559624b337a6b31595a374a61515947456e73566b4f7a4e546d64535965305f304c6a6c7063366c4c6251453d	\N	\N	\N	\N	{}	2000	0	0	0	0	0	\N	f	\N	ch_22f994fb9f30167c9af9a31c	\N	01a2976a-0556-77ec-8a02-f473e57f618b	\N	1	2026-12-28 07:03:57.541812+00	2026-12-28 07:03:57.541812+00	\N	2026-12-21 07:03:57.486951+00	2026-12-21 07:03:57.541828+00	\N	\N	\N	\N	\N	\N	\N	\N
\.
COPY public.prices (id, merchant_id, product_id, name, amount, currency, interval_unit, interval_count, trial_days, prepaid_months, active, last_event_sequence, created_at) FROM stdin;
01a29769-fe73-7235-9e03-461beaabc37e	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fe5a-74cb-902e-315b6a333e43	\N	2000	USD	month	1	\N	\N	t	1	2026-12-21 07:03:55.763204+00
\.
COPY public.products (id, merchant_id, name, slug, description, active, nextcloud, metadata, last_event_sequence, created_at) FROM stdin;
01a29769-fe5a-74cb-902e-315b6a333e43	01a29769-f9c6-72e1-a2a1-d849e810e8f6	Pro	pro	\N	t	\N	{}	1	2026-12-21 07:03:55.738891+00
\.
COPY public.provider_usage (connector_account_id, name, window_start, calls) FROM stdin;
\.
COPY public.reconciliation_differences (id, merchant_id, run_id, kind, subject, provider_reference, payment_id, transaction_id, our_status, our_amount, our_currency, provider_status, provider_amount, provider_currency, case_id, created_at) FROM stdin;
\.
COPY public.reconciliation_matches (run_id, transaction_id) FROM stdin;
\.
COPY public.reconciliation_runs (id, merchant_id, connector_account_id, restore_id, status, payments_since, refunds_since, moves_watermark, section, cursor, pages, failures, error, records, differences, applied, missing, alert, due_at, revived_at, created_at, finished_at) FROM stdin;
01a2976a-018e-769e-bd02-70896dc11371	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	\N	completed	2026-12-21 07:03:54.587809+00	2026-12-21 07:03:54.587809+00	t	\N	\N	4	0	\N	7	0	0	0	f	\N	\N	2026-12-21 07:03:56.558472+00	2026-12-21 07:03:56.987258+00
\.
COPY public.recovered_requests (fingerprint, object_id, created_at) FROM stdin;
\.
COPY public.restores (id, due_at, created_at, released_at, released_by) FROM stdin;
\.
COPY public.review_cases (id, merchant_id, connector_account_id, payment_id, transaction_id, provider_reference, kind, status, evidence, refund_id, last_answer, verdict, reason, resolved_by, due_at, revived_at, created_at, looked_at, resolved_at) FROM stdin;
01a2976a-0105-71a9-a8f7-b465586b2e32	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-f9db-74a8-ac97-5fa175453e21	01a2976a-00c3-72a0-97ff-5726f4bdd4c9	01a2976a-00ca-7688-ae6d-f009700923ca	\N	amount_mismatch	open	{"amount": 1, "currency": "USD", "asked_amount": 2000, "asked_currency": "USD", "transaction_type": "charge", "provider_reference": "ch_35c8449ad9f4b98d3df4acb0"}	\N	\N	\N	\N	\N	\N	\N	2026-12-21 07:03:56.421449+00	\N	\N
\.
COPY public.subscription_mirrors (merchant_id, subscription_id, sealed_request, sends, has_ended, is_cued, failures, last_error, doubted_since, asked_at, as_of) FROM stdin;
\.
COPY public.subscriptions (id, merchant_id, customer_id, payment_method_id, test_clock_id, status, billed_by, connector_account_id, provider_reference, failure_code, cancel_requested_at, price_id, product_id, amount, currency, interval_unit, interval_count, next_plan, terms, balance, time_zone, anchor, period_start, period_end, trial_end, is_paid_up, max_retries, retry_count, next_retry_at, latest_invoice_id, cancel_at_period_end, cancel_reason, import_key, metadata, last_event_sequence, wake_at, due_at, revived_at, created_at, repriced_at, paused_at, canceled_at) FROM stdin;
01a29769-fe89-706b-9abf-de2ca0cb3519	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	\N	active	paykeel	\N	\N	\N	\N	01a29769-fe73-7235-9e03-461beaabc37e	01a29769-fe5a-74cb-902e-315b6a333e43	2000	USD	month	1	\N	{}	0	UTC	2026-12-21 07:03:55.787824+00	2026-12-21 07:03:55.787824+00	2027-01-21 07:03:55.787824+00	\N	t	\N	0	\N	01a29769-febb-702a-a6fb-964358286488	f	\N	\N	{}	1	2027-01-21 07:03:55.787824+00	\N	\N	2026-12-21 07:03:55.785429+00	\N	\N	\N
\.
COPY public.test_clocks (id, merchant_id, now, advancing_to, due_at, revived_at, created_at) FROM stdin;
01a29769-ffbe-704f-9ca2-6ff61b6fdf9a	01a29769-f9c6-72e1-a2a1-d849e810e8f6	2020-01-01 00:00:00+00	\N	\N	\N	2026-12-21 07:03:56.094163+00
\.
COPY public.transactions (id, merchant_id, payment_id, parent_id, connector_account_id, customer_id, payment_method_id, routing_reason, request_id, number, type, status, stage, reason, observed, amount, currency, metadata, failure_code, hard_decline, settled_by, provider_reference, charge_reference, provider_status, response_code, response_text, auth_code, card_brand, avs_result, cvv_result, sealed_notes, sealed_request, last_attempt, last_fault, look_ups, last_event_sequence, deadline_at, due_at, revived_at, created_at, first_sent_at, undoing_until, escalated_at, settled_at, reversed_at) FROM stdin;
01a29769-fabc-70b8-a1fd-75f67b60a45a	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-faa8-7070-8c38-9afa603e3733	\N	01a29769-f9db-74a8-ac97-5fa175453e21	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	The saved method belongs to it	req_01a29769fa8f77bcab8f4a87bc78d6d1	2	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_4e89246e02a272b3dcf16efe	\N	succeeded	\N	\N	471174	\N	\N	\N	\N	\\x67414141414142724b4d3961442d393865517567654b305934306b5a566654375047713437614b4b4d726f392d6d324735364337343731374459353252476a52654737397831684d764f67376b4d454a425f38646e694e56687938676b504942336654505559554b7468315f4d485439485a4c354e5072335f586c6f4f697a2d514c49533147756c486935574c79324c31777158586d334b76474a2d5a5776515653334d6874446d505a7337795f68636d444775524d4769317a5a534f514e674a573275327271445f736c76366f73594b4945734c68656765576878456d6e4c6d5630756a465251624959396a5842655a315254785a3856466d4975686e784364596666534a62466c71374868526c31595237323938565a6a396c4d644464326b6446505f51393645583872537155506b392d337679324c6a4a5f4a717048616e59352d32716f564e62515a784c6f395144394c47786944766d467457694c73745f6c75644b304f31715f55736f5739796f6663687476514e536f6b46577865586b4f674b6c466e6c35503978715162415964396e41314966306f50757866524c547638504b524d6479703970712d415262776a336879394a7a447179616155315f785f79616141595a69656e58304c725766444b43614d7879755775645141434a6b4a6d59543650616858624a362d365936736438314c534231764b3576474a7853726b572d3967414777786156526433724349706952693273567078744b4d72554954757352353131344a43507577666d31377276506f4f654d686e763738715f746237415f394e534d5152446650774e5850444b4e76696e65564d76575664677668703776475667484e5258796738574830454b74755433426a6a73753048327143694842677a6d38675270386b33734966304674684b70386974517371773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:54.812615+00	2026-12-21 07:03:54.88405+00	\N	\N	2026-12-21 07:03:54.904829+00	\N
01a29769-fb55-72ee-9c26-5d80ae38a238	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fb4e-7289-aadc-be106ee5da2c	\N	01a29769-f9db-74a8-ac97-5fa175453e21	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	The saved method belongs to it	req_01a29769fb4a75b19af7f0a2d0ef586c	3	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_8005fc58b881abc9a9eec0c4	\N	succeeded	\N	\N	856674	\N	\N	\N	\N	\\x67414141414142724b4d3962497a32526a666645625a78453364497353515252345f373466333137376e3269563751514c68554e67304572723336656a30315362752d7239784a6a6c386c34596f686932685266476f675342626c4b4f4f68535a754a5333484d54443747444c306978364252655332764356516f44475667506e59692d353949367478304c697a54786345454379506f3244374e5941635a4241527863374636324d4a635135506330626d39575f36303061316f5177784b3176654a625837397554304b5432725779715331624e69477a43765741753453556e3055727648383950724b745a714e454e6a6555476f6a526b305630726d2d385f4b543847627530504b68733976535f63302d6f616949706e7a64595f484c31683247536c5736346d66364855584b6767737374657964616d5a6d544b6e576e434439676a755a6b363037326c485f6e6d77735f7641786d4d30535a6962766b695f69634d4b36614234537856677746364d717a5f777a447130314879447a4a5f53707468576c51726f644b6e4a39745536586455574131467775645f3544456e6167594975345046635f70766346776f5147554157736f436c52344c4e4e414a7144456e43314b6c315a6a365a316b4e7748496f522d33414b4a685033596f45473646424c6758485a43434572485970786a4653695a41326d63416a7361766d594d544d6a32726246617345593846784f505f776873366e3979614b5f4e795266706a7344596f6a6f4f484a3065436f30515569704a46786643624455795a4f7462723638485a7747674e5a504a624554576a555a626274493073763357466d424b746c664d66595a4843715655365846644b73677164394a755a596e6173757830445846327744702d366d5f33444653643172435f3566776642676b527756773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:54.965564+00	2026-12-21 07:03:55.00119+00	\N	\N	2026-12-21 07:03:55.014081+00	\N
01a29769-fbbf-75bd-9905-800d3cd24be5	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fb4e-7289-aadc-be106ee5da2c	01a29769-fb55-72ee-9c26-5d80ae38a238	01a29769-f9db-74a8-ac97-5fa175453e21	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	\N	req_01a29769fba774c4b3471e3bfcd25f04	4	refund	completed	\N	requested	f	100	USD	{}	\N	f	reply	re_b1deb41622ee111944f22cca	\N	succeeded	\N	\N	\N	\N	\N	\N	\N	\\x67414141414142724b4d39624c7046543056445957384b4278463257584c58653853707976425f5368704d65533845414f716a474f2d5f75363566314861446a462d796c74325a5f496d32424a3955634b723251364246415573486f41657263524e374c314d705267444b48426e623861467766723153773132453567717861574834335f6b39626262686241304244644d746678504a69734234536b5249707141467a6f527a652d386345426a5759346b77785045316b73336c43623961443963694754674551303036364b4f576243636377497071664e38717a6f665a6d51525f684d322d773763663749494c6e4c4a33314475643377556743536f596a4c492d53587246335261757859436242687248545a72356b54332d3549647757584b587633684b4b526b57727247614952794151577275634152494c6646316a574e6876575742643761795f6a496a636168664e47684f7a4d4d5f7130344b5f67372d564851416b656472444456782d664830615f2d62394e6d5862325946446252453277507568302d6c686e5f36566d324965374d2d6e734f71537958303268793677454538646e632d3632704d4579324b6737515936577a3767706877576667517a5359595a633655587a584d39396b50566e334c4353716e54695865627a345333714441366554366a37694a75612d434579526d474d54554537456d334d364a4d58464d6856374c75	1	\N	0	1	\N	\N	\N	2026-12-21 07:03:55.07153+00	2026-12-21 07:03:55.109085+00	\N	\N	2026-12-21 07:03:55.12697+00	\N
01a29769-fc43-750d-9403-33b9be3d981b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fc3f-70f6-b94d-250bbc5c8e1d	\N	01a29769-f9db-74a8-ac97-5fa175453e21	\N	\N	The oldest active account that takes it; no rule fits	req_01a29769fc3c75eeba7fe3bf190c10c9	5	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_b8a8c20f4df69896350408d8	\N	succeeded	\N	\N	116909	\N	\N	\N	\N	\\x67414141414142724b4d39626365634a79536c45376243786d48532d5634623674474a41364652583336642d542d732d4b4964637172345575736d78316e48646c474b6534525634755255317758794d505a344d436364376151736f367976676c4e517868465f4a324f785065395452666646785352695979514f646c632d544d4d62704d354732364c6541464f3339475573676355476f2d465f696935794b33544d5f574175616e6c65595541355476532d65734659376246677463316d475f6c4a6d5276514d6375353665502d7856584369384242414e3545592d316f4867626f4d5859484c4853566e4356314331354d766e5333426178704d5131456c53563454706277467743546e6b714e376f3368696232466f436e423266746252565a4f79584c4c6b447259394d784136716437506968784b544c546154334f787239524569626d6d32684f6e6d5f534478384f5a756b58457a394b305763416b7577337a66537256697a7a5262775f4d624c636a2d45507630636d74554e3556592d4f6c763675385a6a33546c4f5a696652663933584368755739544535706144783837386e4838717a6942385f4a567134375630436b4373797071554245433663584c6a485f334744755235377362666855455857383275627852343759315a637774442d6c5f3637377674684244555841724e684c4c305a4f2d6c5a374a7050666b496b7359554d3966774439433776764d6850686b684f38496a3051726c5833356b3770613153345f364a6b503264694466503252365845366f395436616c4b597162584a7154614c76376b776f674a4f4d444e556f385172723451716c58755f592d44616b63486d622d5f6e574e57644c5f4339314256654c7754455f34317a33527861796b616e5f4f386449775035354b53466d4d47364e77676b53513d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:55.203771+00	2026-12-21 07:03:55.227736+00	\N	\N	2026-12-21 07:03:55.243651+00	\N
01a29769-fed4-7040-9976-9f86afa3bea3	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a29769-fec6-728d-8bae-7fcfd6bc820e	\N	01a29769-f9db-74a8-ac97-5fa175453e21	01a29769-fa00-751e-8d67-6ded80cc7a87	01a29769-fa20-74d3-bf32-9435b45b5757	The saved method belongs to it	\N	6	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_79cef9e23edc4c3ac9939f7b	\N	succeeded	\N	\N	580925	\N	\N	\N	\N	\\x67414141414142724b4d39625755464d36553036436c4974785047534c73584f5f716e51316c33535166344e5947675961444c3147704554434f446975476a484867586c2d765348596a5836374e43784555486d7849324d7238556c776c644576684574336b623938377a614d66586242665236613335795557433237514333474f387a62664a59547a704253686f4c5a6b3139397a46586148486a5776556e686b3773304743583957465177784d713564373555473945506f4872585444692d58517165624e635f427676504f347847685852575059593046397146346c662d64725a5569416d775539797a625551354734594b684f5173424f31417073614230723871395162686f37394e3377354f704247426776483147444a446f554453673231494235386d63456e6b54564855546d4b3967397867553030557a30393750357864775f67717769377378545a627830766a425942454f3545386135505f74424c764d5a554a695f4a66536473694a76586d6f633965486f37636f7434417279434968555f36726e524748432d7a416e2d30747a74425457784854354e4b64444166714c705a47632d657a51617852675347703552346c3856362d3273724c656a51514858584f5a4c56326d54784b785959624354486751376b7558724f4c635a475f4c795f353646584e666c434b4e42675730716e426a68476d3663596c4e43474d34393232344847586b53347a7564537753366269555777764b374a50565f774458794b666e784830795737426563327a74332d695456396e694f35544154612d776e73394a6f5149553272676d754a39634c61594e5a714f7a434632496f6571584d4a7142554d56446f52304c445f73584e5565763757534670385a693177424e524e464464476c4f3635754a6558384f4c5937556172355f4b5f413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:55.860341+00	2026-12-21 07:03:55.938952+00	\N	\N	2026-12-21 07:03:55.955678+00	\N
01a2976a-00ca-7688-ae6d-f009700923ca	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-00c3-72a0-97ff-5726f4bdd4c9	\N	01a29769-f9db-74a8-ac97-5fa175453e21	\N	\N	The oldest active account that takes it; no rule fits	req_01a2976a00be7096bf382bd94ce067ca	7	charge	completed	\N	requested	f	1	USD	{}	\N	f	reply	ch_35c8449ad9f4b98d3df4acb0	\N	succeeded	\N	\N	092379	\N	\N	\N	\N	\\x67414141414142724b4d396379634c4e427a765551504949326b513855414d3448476b7a586d414875695f456b785834457276695f6a505652674156595151526d3741556a7749775870555973666d635f34516c35316f64486e726d4e5365307a5a4546325a467a7652314f6e68336c327067733333554d73324262385052546531516d3957656639494b715f77796d324c5f596d57586672634a533230647836346a68624d4e3175514e396866764a485a616779595977512d71645569666a58366b5834555153696b6d585677356d59436d62684c7a655051794e48425f316c69684b6a5a6b64746d34792d764b47634c6f71574744485850693548627046644c663057494439744f484966784d3755536239624d7a45416676776d306974592d714e3238654d32497671334b473467634630474b35505964385a565a69754c76356473704e5a4f446b644a786161766754584172764f32305854596678686a4e785864794d38344b49446c724b743543312d6e5231314c546d6b363268735f50414435714f5832427667496f34695270354d76716b396a304c43544c47474d6b6d6336594b396554336166384c4a3856666c6370664a44426e586b756c764543654d4b30533534464b69562d63644e48554b3467394e6b33476a305365686376704c374639317a59477939384f64746e4164486375466f345936647147344d7669556d52332d704b7875444c50337373415365324258673463774f4962507831585378336a386e6c723741794a34747a79766a45346d436f393251723849312d684154685a7652364c30713966496d4c7341575548426f45306c5367557059615757362d6f45326a3235745751727237686236666475746d346d5f4761626e543846566a38366864504354744655766d7a664c706a30754147426a36706570513d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:56.36221+00	2026-12-21 07:03:56.400818+00	\N	\N	2026-12-21 07:03:56.421276+00	\N
01a2976a-03c8-7649-81f5-3741368fc97b	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-03c2-73da-82d5-dc9b0969fb54	\N	01a29769-f9db-74a8-ac97-5fa175453e21	\N	\N	The oldest active account that takes it; no rule fits	req_01a2976a03bd741193c116a756176360	8	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_66b636de5923526a624d44da	\N	succeeded	\N	\N	771460	\N	\N	\N	\N	\\x67414141414142724b4d3964343846516c55396d3539693132716948577a717346634e5f7637554d4776654f444a4162564d63316f6831663038385178517466457066536b6772303953304e63644e54722d645145485172674b5f61387768377361522d544241484963614a4c786651675061512d4d4e48413737787839504b6e676953684332476a6f324a786238596d55637a4c444d4438336d774c762d31616c726c6a71625a536d42786a4679446d33316a746e7a576f7431584d4d6454426a4970536e57626465677a636671317058744c573130705a515647335a6d674c3364426544375264487072584833425135347248795039487455715476423553393048356242684c573648514b74496932654b393452636844313631703859686e4a5744466a513072456d30765041766c59346e4c5a63336c64724d364168797432674e474b414e6377697a5139455f4b384d48756477766f514e6238353575707443697865596b5f314e643136726358786c307732546233516f5a77387246446d75344e69427a414f6d6d514657332d34794d625478624c6364375a72647a316a5f71394257674b4244677454767a6778415174716e6f574c315054784e305a6a47326172455677793778773768514851745a486f676e4769503039733059694143776750657344633662634b3069695a347538456d734855364d684d6561395a745f39464f4a6e30634e3966785043504737684a2d664452674d445455654d77586b3266686c315f774a306531786f51365642304c645866496a334f506d656578576a4350365f6936614c65704977436b6a686971722d7a336d6831536f365353575a7664473753786e495f50623373537139506533395a785039707630425f38612d65686a516e43707433575648447266483645624236307741577739513d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:57.128944+00	2026-12-21 07:03:57.176799+00	\N	\N	2026-12-21 07:03:57.202443+00	\N
01a2976a-0534-750c-9cf6-87990011f0f0	01a29769-f9c6-72e1-a2a1-d849e810e8f6	01a2976a-052e-7178-b730-50fd1756be1f	\N	01a29769-f9db-74a8-ac97-5fa175453e21	\N	\N	The oldest active account that takes it; no rule fits	req_01a2976a052a73e8bc289ed2f6abd733	9	authorize	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_22f994fb9f30167c9af9a31c	\N	authorized	\N	\N	567261	\N	\N	\N	\N	\\x67414141414142724b4d3964396f7257663158497438376b737638433341526a432d6857413347433566554e7778724d63444d6c776e53417335565462416e4a5a4d4e4c68733072756b2d2d544c4444333279534178536e776c64797256715836766a484d42424e5868362d4b4a545133774c6a69314f726f53694473344f5a664e597a66516f45594b6e576e535976437a676943696c496f6a566e5841486f4a786c77486b37695058724b7a7564725849495230306272395166363677695f4f44514373736575634a4f6d7a4649744a6a71436d423766736d50744661342d6e707276795f4d3138446636434a36594b7a6b4e4745505863776c4965363139756148566e6d6d6a50786b425f66787835674d626f797334387a4c6f3943504b386f356b6e4676335f413142324a3641755657687a724e304166526a57614a436c463235567530756370704b6577545f6e443564436a506d484e4f365a6b7761516134326f5170345a6773314f6b51374d6e7973324774486765574a434361337171754f73336a5965525856615457396867466e54536c4f4b43663572685671496933756a4b6e70574f73687a42494546537a76546a6a31797967324676476278775477564c4e5534735241385630516945726a79483548596a584c4b666359316b4b32653062484532634163532d5239326d574a3843627939715a5f4f704b535a3553592d58556e67654c2d35494e5a6b65357867452d6d455658716632724848697a6d5a3453495f495a753149344e3961534b42374d6d32316f5a61495f4c51597734506a50587a5a4b4c74446d4f38734e644b316f64484b6c5a6e5162727a755f4878784d4f484c664d6b6d56663049524f7162464c3070375566576536476b3255444b597843536d366d6a494e5a62777857715255517a72444a77434c413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 07:03:57.492329+00	2026-12-21 07:03:57.526649+00	\N	\N	2026-12-21 07:03:57.541779+00	\N
\.
COPY public.webhook_endpoints (id, merchant_id, url, event_types, sealed_secret, sealed_previous_secret, previous_secret_expires_at, active, disabled_reason, failing_since, last_failed_at, last_event_sequence, created_at, deleted_at) FROM stdin;
01a29769-ffdd-71c0-b6bd-ef93d7db6319	01a29769-f9c6-72e1-a2a1-d849e810e8f6	http://127.0.0.1:35693/	{*}	\\x67414141414142724b4d3963556c634a35557176394d646e4c33746b523548664d5a5770317a774f6d4f6e6b36787144414f4142725f424f4264384c53555956695f4f424f7869704856795a6b6c78466f4d474334653272556c4f6e356a3038327050547864643854544c684d53555635774b527369476f4e41474772325854395874765137336c4c4f5a673978575865613836337a3376324c6b473858664f33413d3d	\N	\N	t	\N	\N	\N	1	2026-12-21 07:03:56.125314+00	\N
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
\unrestrict A91zKpkLsCLsi1pCkkH8Ypdqrqgz770qcgqX2Ea4U7xMUFqxa9IaBOfrf7fSzc9
