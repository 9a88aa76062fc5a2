\restrict 16cUihuWot8L1myJXKcOdU2BJMrZhgI1zeksOt7hdXDLeZ9OzHt67abDZjc5rgF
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
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x38f38637c9ef64b138bc55358afe904444c7c9190e549269abedca931662eab9
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x738756960631f2d05054ad19b2918a9843ddea509c170e9174e9d21bc59d6b85
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x078bc31361a9fb9e7df9e47a858f6ab37721faef7a8860b28b79074346031500
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x40cccada0fb6753d4646454af572fc4e1648fc846198a35577dec00dd966e95b
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\xebfc9d2267f709460abe0c43ed6490ace936d949ce677e59aa77507e000345c1
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x46258f1d200cd71c4135892783f999f36fd8c3cc470d9df1c993f53c244bb8ab
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\x81b8b3fbbbfb4fe13aee9d8e98478edb71547fc46cfd2715b5480aa154a67dae
01a297fc-b482-74b7-86bd-03cfb2d582b5	\\xd7a7296954386f8711be7cdef3156622626c8b793a2f9f477211b03ee3e0ec59
\.
COPY integration.inbound_events_2026_12 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a297fc-b8b9-7415-aba4-a7eea39a5183	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_65a1760d124e97b4ca3d9fce	charge.succeeded	{"id": "ch_b015df3e83aefb5054f1a249", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "559625", "reference": "txn_01a297fcb5fc70a6b86362b6aa882c8a", "amount_captured": 2000}	\N	01a297fc-b5e9-7304-9a1a-56364770c24e	\N	completed	1	\N	\N	\N	2026-12-21 09:44:11.70526+00	2026-12-21 09:44:11.771139+00
01a297fc-c2cc-74f5-8950-28398b82632c	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_aeec957fb2a0d8d12a901295	charge.succeeded	{"id": "ch_8f33bd59ffea5abf19ee817d", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "650170", "reference": "txn_01a297fcbf0977d6a4cbd71f0ab7c324", "amount_captured": 1}	\N	01a297fc-bf03-7659-a1e1-5545a5a1e5a7	\N	completed	1	\N	\N	\N	2026-12-21 09:44:14.284088+00	2026-12-21 09:44:14.351122+00
01a297fc-b8ee-7509-bc75-fbb946cdb157	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_050d4053497b0530bf8e890c	charge.succeeded	{"id": "ch_4ba8b883ff105cf943aa5757", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "629349", "reference": "txn_01a297fcb6d47431ad4e5c1c9e084d5f", "amount_captured": 2000}	\N	01a297fc-b6c9-7504-85fa-e53e39279974	\N	completed	1	\N	\N	\N	2026-12-21 09:44:11.758897+00	2026-12-21 09:44:11.821328+00
01a297fc-b92d-7549-a43a-852740508b98	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_26358eb77c7d2069db6453f8	refund.succeeded	{"id": "re_169cb079db13b16cda0793bd", "amount": 100, "charge": "ch_4ba8b883ff105cf943aa5757", "status": "succeeded", "currency": "USD", "reference": "txn_01a297fcb76a760786704fc204a5b2f5"}	\N	01a297fc-b6c9-7504-85fa-e53e39279974	\N	completed	1	\N	\N	\N	2026-12-21 09:44:11.821401+00	2026-12-21 09:44:11.925316+00
01a297fc-c302-72b1-b116-275316262e3f	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_59529d61cbe6fbe72c2ce83a	charge.succeeded	{"id": "ch_02007796bf2f92612ec5bb3b", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "012084", "reference": "txn_01a297fcc1d574cfa42c88def1222cb8", "amount_captured": 2000}	\N	01a297fc-c1c6-7273-9751-74f7dc77d6ad	\N	completed	1	\N	\N	\N	2026-12-21 09:44:14.338573+00	2026-12-21 09:44:14.400829+00
01a297fc-b967-7360-972f-c78466f9bd3f	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_d2bc71ddba28c7d18d031f93	charge.succeeded	{"id": "ch_2de70d3c55fbaa57bfb44c1c", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "944788", "reference": "txn_01a297fcb83a771999f8c0cbdf0cf6ce", "amount_captured": 2000}	\N	01a297fc-b835-7287-86eb-f184b1a84e1e	\N	completed	1	\N	\N	\N	2026-12-21 09:44:11.879229+00	2026-12-21 09:44:11.953167+00
01a297fc-b992-7581-9e24-636e1e38a254	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_48fb2b003b3c8eb1d4611120	dispute.needs_response	{"id": "dp_aa6a7d9f2b03ab5415f4dacf", "amount": 2000, "charge": "ch_2de70d3c55fbaa57bfb44c1c", "status": "needs_response", "currency": "USD"}	\N	01a297fc-b835-7287-86eb-f184b1a84e1e	\N	completed	1	\N	\N	\N	2026-12-21 09:44:11.922348+00	2026-12-21 09:44:12.103265+00
01a297fc-c2ac-71c6-b5bc-1263f5a202cf	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	evt_45eee876f2a82e764e35e486	charge.succeeded	{"id": "ch_0f109503817707181f8c3bb4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "305421", "reference": "txn_01a297fcbc5476c88d8f8897aac81e0e", "amount_captured": 2000}	\N	01a297fc-bc46-7587-9c22-c342d4a0600a	\N	completed	1	\N	\N	\N	2026-12-21 09:44:14.252289+00	2026-12-21 09:44:14.291463+00
\.
COPY integration.inbound_events_2027_01 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_2027_02 (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.inbound_events_default (id, merchant_id, connector_account_id, provider_event_id, type, payload, sealed_personal, payment_id, awaited_reference, status, tries, error, due_at, revived_at, created_at, finished_at) FROM stdin;
\.
COPY integration.outbox (id, merchant_id, event_id, target, endpoint_id, aggregate_id, lane, "position", waiting, status, tries, failures, max_failures, last_error, due_at, revived_at, created_at, finished_at) FROM stdin;
01a297fc-bdca-745a-9ca7-8b33bfaeba40	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bdca-745a-9ca7-8b320819a601	webhook	01a297fc-bdad-7238-8d7d-ea72515ce398	hook_01a297fcbdad72388d7dea72515ce398	webhook/hook_01a297fcbdad72388d7dea72515ce398	1	f	completed	1	0	4	\N	\N	\N	2026-12-21 09:44:13.002709+00	2026-12-21 09:44:13.159043+00
01a297fc-bf44-7559-920b-b5483bc17a95	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bf40-7189-86ed-0d9668b3b86f	webhook	01a297fc-bdad-7238-8d7d-ea72515ce398	pay_01a297fcbf037659a1e15545a5a1e5a7	webhook/hook_01a297fcbdad72388d7dea72515ce398	2	f	completed	1	0	4	\N	\N	\N	2026-12-21 09:44:13.380638+00	2026-12-21 09:44:13.566413+00
01a297fc-c241-7128-8e57-80f3042e8abd	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c23f-707a-a9f1-ccb17433e0d2	webhook	01a297fc-bdad-7238-8d7d-ea72515ce398	pay_01a297fcc1c67273975174f7dc77d6ad	webhook/hook_01a297fcbdad72388d7dea72515ce398	3	f	completed	1	0	4	\N	\N	\N	2026-12-21 09:44:14.145017+00	2026-12-21 09:44:14.232095+00
01a297fc-c3f2-737f-9f07-45568e6b2225	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c3f0-70d5-8d50-81f8b2f61b17	webhook	01a297fc-bdad-7238-8d7d-ea72515ce398	pay_01a297fcc3b171a4a801961c5325ae72	webhook/hook_01a297fcbdad72388d7dea72515ce398	4	f	completed	1	0	4	\N	\N	\N	2026-12-21 09:44:14.578581+00	2026-12-21 09:44:14.768196+00
\.
COPY integration.outbox_tries (merchant_id, entry_id, number, http_status, error, excerpt, duration_ms, started_at) FROM stdin;
01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bdca-745a-9ca7-8b33bfaeba40	1	200	\N		53	2026-12-21 09:44:13.085135+00
01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bf44-7559-920b-b5483bc17a95	1	200	\N		43	2026-12-21 09:44:13.479241+00
01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c241-7128-8e57-80f3042e8abd	1	200	\N		6	2026-12-21 09:44:14.204992+00
01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c3f2-737f-9f07-45568e6b2225	1	200	\N		25	2026-12-21 09:44:14.707931+00
\.
COPY public.alembic_version (version_num) FROM stdin;
0001
\.
COPY public.api_keys (id, merchant_id, name, scope, key_hash, last_four, created_at, revoked_at) FROM stdin;
01a297fc-a531-728d-8dac-9aab164e9bc4	01a297fc-a530-71bb-bd46-aa60c48cb6e9	dev	write	\\xddae85b8a6afaecf1fc0ff5dd5e1fa9c2542e40dcbc89be1a85f53b04ee10012	4f8d	2026-12-21 09:44:06.705204+00	\N
01a297fc-b45e-700c-98ad-962581f3e650	01a297fc-b45d-77a2-9d55-59272c82d182	\N	write	\\x4168ad5e565ea897263acd688c6ed14a289cb704521a272aa31c96e23fe80bd7	ad89	2026-12-21 09:44:10.59011+00	\N
\.
COPY public.attempts (id, merchant_id, transaction_id, kind, number, status, result, error, provider_key, request_line, request_id, http_status, reply, send_by, created_at, finished_at) FROM stdin;
01a297fc-b65c-740e-b0e1-619421814a29	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b5fc-70a6-b863-62b6aa882c8a	send	1	succeeded	succeeded	\N	txn_01a297fcb5fc70a6b86362b6aa882c8a	POST /charges	req_b56960517b46b5183eb40c0a	200	{"id": "ch_b015df3e83aefb5054f1a249", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "559625", "reference": "txn_01a297fcb5fc70a6b86362b6aa882c8a", "amount_captured": 2000}	2026-12-21 09:44:21.10023+00	2026-12-21 09:44:11.100097+00	2026-12-21 09:44:11.11581+00
01a297fc-b70a-741f-b38f-d11533e1f84d	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b6d4-7431-ad4e-5c1c9e084d5f	send	1	succeeded	succeeded	\N	txn_01a297fcb6d47431ad4e5c1c9e084d5f	POST /charges	req_674e6191e5b399f762e6805a	200	{"id": "ch_4ba8b883ff105cf943aa5757", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "629349", "reference": "txn_01a297fcb6d47431ad4e5c1c9e084d5f", "amount_captured": 2000}	2026-12-21 09:44:21.274724+00	2026-12-21 09:44:11.274629+00	2026-12-21 09:44:11.283775+00
01a297fc-b7a5-7746-accc-3cef5660a8e2	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b76a-7607-8670-4fc204a5b2f5	send	1	succeeded	succeeded	\N	txn_01a297fcb76a760786704fc204a5b2f5	POST /refunds	req_4f9977aed8e63e635b3977f6	200	{"id": "re_169cb079db13b16cda0793bd", "amount": 100, "charge": "ch_4ba8b883ff105cf943aa5757", "status": "succeeded", "currency": "USD", "reference": "txn_01a297fcb76a760786704fc204a5b2f5"}	2026-12-21 09:44:21.429302+00	2026-12-21 09:44:11.429205+00	2026-12-21 09:44:11.441688+00
01a297fc-b85f-75c1-b124-eaca97428203	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b83a-7719-99f8-c0cbdf0cf6ce	send	1	succeeded	succeeded	\N	txn_01a297fcb83a771999f8c0cbdf0cf6ce	POST /charges	req_6b11009abbcedf290e0a8ea8	200	{"id": "ch_2de70d3c55fbaa57bfb44c1c", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "944788", "reference": "txn_01a297fcb83a771999f8c0cbdf0cf6ce", "amount_captured": 2000}	2026-12-21 09:44:21.615959+00	2026-12-21 09:44:11.615853+00	2026-12-21 09:44:11.625548+00
01a297fc-bcb0-70cd-8106-0037d2254482	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bc54-76c8-8d8f-8897aac81e0e	send	1	succeeded	succeeded	\N	txn_01a297fcbc5476c88d8f8897aac81e0e	POST /charges	req_c9a31198d50ed158380fe227	200	{"id": "ch_0f109503817707181f8c3bb4", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "305421", "reference": "txn_01a297fcbc5476c88d8f8897aac81e0e", "amount_captured": 2000}	2026-12-21 09:44:22.720934+00	2026-12-21 09:44:12.720843+00	2026-12-21 09:44:12.731267+00
01a297fc-bf30-7596-826d-8c623c806b37	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bf09-77d6-a4cb-d71f0ab7c324	send	1	succeeded	succeeded	\N	txn_01a297fcbf0977d6a4cbd71f0ab7c324	POST /charges	req_67af44917eb3f159171420e7	200	{"id": "ch_8f33bd59ffea5abf19ee817d", "save": false, "amount": 1, "status": "succeeded", "currency": "USD", "auth_code": "650170", "reference": "txn_01a297fcbf0977d6a4cbd71f0ab7c324", "amount_captured": 1}	2026-12-21 09:44:23.36033+00	2026-12-21 09:44:13.360232+00	2026-12-21 09:44:13.370206+00
01a297fc-c22c-721b-8991-d3c37109c612	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c1d5-74cf-a42c-88def1222cb8	send	1	succeeded	succeeded	\N	txn_01a297fcc1d574cfa42c88def1222cb8	POST /charges	req_b336be9c5310d0bf94193a70	200	{"id": "ch_02007796bf2f92612ec5bb3b", "save": false, "amount": 2000, "status": "succeeded", "currency": "USD", "auth_code": "012084", "reference": "txn_01a297fcc1d574cfa42c88def1222cb8", "amount_captured": 2000}	2026-12-21 09:44:24.124664+00	2026-12-21 09:44:14.124572+00	2026-12-21 09:44:14.136564+00
01a297fc-c3e0-755a-ab46-06403f76522d	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c3bd-750e-953a-0538b2f7fb33	send	1	succeeded	authorized	\N	txn_01a297fcc3bd750e953a0538b2f7fb33	POST /charges	req_1017422382f2572b0819f4ca	200	{"id": "ch_192d2688e11f9a78a036b651", "save": false, "amount": 2000, "status": "authorized", "currency": "USD", "auth_code": "794235", "reference": "txn_01a297fcc3bd750e953a0538b2f7fb33", "amount_captured": 0}	2026-12-21 09:44:24.560455+00	2026-12-21 09:44:14.560386+00	2026-12-21 09:44:14.567386+00
\.
COPY public.audit_log_2026_12 (id, merchant_id, actor, action, entity_id, before, after, ip, user_agent, request_id, created_at) FROM stdin;
01a297fc-a531-728d-8dac-9aac8990621b	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	merchant.created	mer_01a297fca53071bbbd46aa60c48cb6e9	\N	{"name": "Dev shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": true}	\N	\N	\N	2026-12-21 09:44:06.705708+00
01a297fc-a531-728d-8dac-9aad38bb42c1	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	api_key.created	key_01a297fca531728d8dac9aab164e9bc4	\N	{"name": "dev", "scope": "write", "last_four": "4f8d"}	\N	\N	\N	2026-12-21 09:44:06.705861+00
01a297fc-a579-7135-a2e3-a444ed44c715	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca54a71c1a385be9ecf496ef4	\N	{"name": "mock sandbox", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:28672/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.777991+00
01a297fc-a57a-764f-b96a-1378940095b7	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca55a760da1553157fc44b948	\N	{"name": "stripe sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:28672/stripe", "sync_catalog": true, "publishable_key": null}, "connector": "stripe", "secret_ref": "file:/data/secrets/stripe.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.778247+00
01a297fc-a57a-764f-b96a-1379d1ce3107	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca5607567817428bd89233d9a	\N	{"name": "pagarme sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:28672/pagarme", "public_key": null}, "connector": "pagarme", "secret_ref": "file:/data/secrets/pagarme.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.778396+00
01a297fc-a57a-764f-b96a-137aca15453a	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca56576f9bc3d4fa2f28b449c	\N	{"name": "razorpay sandbox", "active": true, "config": {"base_url": "http://127.0.0.1:28672/razorpay/v1"}, "connector": "razorpay", "secret_ref": "file:/data/secrets/razorpay.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.778532+00
01a297fc-a57a-764f-b96a-137b39a88dce	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca56c73b8a5347e3c86437e74	\N	{"name": "epx sandbox", "active": true, "config": {"dba_nbr": "3", "base_url": "http://127.0.0.1:28672/epx", "cust_nbr": "1111", "merch_nbr": "115606253628", "north_url": "http://127.0.0.1:28672/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:28672/epx/custompay", "north_auth_url": "http://127.0.0.1:28672/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:28672/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:28672/epx/keyexchange", "north_merchant_id": "115606253628", "not_found_is_proof_after": 6.0}, "connector": "epx", "secret_ref": "file:/data/secrets/epx.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.778661+00
01a297fc-a57a-764f-b96a-137c79e5f808	01a297fc-a530-71bb-bd46-aa60c48cb6e9	operator:dev	connector_account.created	acct_01a297fca5747123841414291eb60be5	\N	{"name": "appmax sandbox", "active": true, "config": {"auth_url": "http://127.0.0.1:28672/appmax/auth", "base_url": "http://127.0.0.1:28672/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:28672/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}, "connector": "appmax", "secret_ref": "file:/data/secrets/appmax.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	\N	\N	\N	2026-12-21 09:44:06.778971+00
01a297fc-b45f-7563-a883-a7cb3f2a13b0	01a297fc-b45d-77a2-9d55-59272c82d182	operator:admin	merchant.created	mer_01a297fcb45d77a29d5559272c82d182	\N	{"name": "mock shop", "locale": "en_US", "dunning": {}, "routing": {}, "checkout": {}, "time_zone": "UTC", "late_money": "review", "send_email": false}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb4217255b7026f1923003af2	2026-12-21 09:44:10.591026+00
01a297fc-b45f-7563-a883-a7cc9898d24d	01a297fc-b45d-77a2-9d55-59272c82d182	operator:admin	api_key.created	key_01a297fcb45e700c98ad962581f3e650	\N	{"scope": "write", "last_four": "ad89"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb4217255b7026f1923003af2	2026-12-21 09:44:10.591187+00
01a297fc-b48b-71c8-801d-87fca453a7a4	01a297fc-b45d-77a2-9d55-59272c82d182	operator:admin	connector_account.created	acct_01a297fcb48274b786bd03cfb2d582b5	\N	{"name": "mock", "active": true, "config": {"lists": true, "base_url": "http://127.0.0.1:28672/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}, "connector": "mock", "secret_ref": "file:/data/secrets/mock-59c62dd4398d302d.json", "environment": "test", "events_paused": false, "webhook_rate_limit": 200, "webhook_allowed_ips": []}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb4757539932f2313c782b4b8	2026-12-21 09:44:10.635533+00
01a297fc-b4bf-7099-a04a-3ab581b637b5	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	customer.created	cus_01a297fcb4b872da8bcc5de2e9d1829a	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb49e7502b4da34160515348b	2026-12-21 09:44:10.687534+00
01a297fc-b4fd-7266-9422-07f51e3e2e61	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment_method.created	mth_01a297fcb4fc7453a481747a7a1fddfd	\N	{"type": "card", "active": true, "status": "pending", "verified": false, "is_default": false, "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb4d873e4bf7f7593f9a51fdd	2026-12-21 09:44:10.749242+00
01a297fc-b592-7363-b8d1-bf28a85de464	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:mth_01a297fcb4fc7453a481747a7a1fddfd	payment_method.ready	mth_01a297fcb4fc7453a481747a7a1fddfd	{"status": "pending", "verified": false, "is_default": false}	{"status": "ready", "verified": true, "is_default": true}	\N	\N	\N	2026-12-21 09:44:10.89886+00
01a297fc-b5d3-76b1-815b-aa5dcff63c75	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	checkout.created	chk_01a297fcb5cd73dc89cffbaf5903d6c4	\N	{"amount": 2000, "status": "open", "currency": "USD", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb5c67622987b66521a0f46af	2026-12-21 09:44:10.963282+00
01a297fc-b5fd-73d4-91e7-d9e7c52cfe89	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	checkout.updated	chk_01a297fcb5cd73dc89cffbaf5903d6c4	{"payment_id": null}	{"payment_id": "pay_01a297fcb5e973049a1a56364770c24e"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb5c67622987b66521a0f46af	2026-12-21 09:44:11.005959+00
01a297fc-b5fe-7659-8e7d-492274207af3	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcb5e973049a1a56364770c24e	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a297fcb4fc7453a481747a7a1fddfd", "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb5c67622987b66521a0f46af	2026-12-21 09:44:11.006143+00
01a297fc-b5fe-7659-8e7d-4923d3bb5dfb	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcb5fc70a6b86362b6aa882c8a	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcb5e973049a1a56364770c24e"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb5c67622987b66521a0f46af	2026-12-21 09:44:11.006266+00
01a297fc-b6d5-7094-b34d-62bbdf7c3317	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcb6c9750485fae53e39279974	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a297fcb4fc7453a481747a7a1fddfd", "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb6c1771989239c0e97b61077	2026-12-21 09:44:11.22112+00
01a297fc-b6d5-7094-b34d-62bc7b334ca8	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcb6d47431ad4e5c1c9e084d5f	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcb6c9750485fae53e39279974"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb6c1771989239c0e97b61077	2026-12-21 09:44:11.22127+00
01a297fc-b76b-731f-b83e-8ee1f22ab9b3	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcb76a760786704fc204a5b2f5	\N	{"type": "refund", "amount": 100, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcb6c9750485fae53e39279974"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb74c7062aea8dc6c0c44ac36	2026-12-21 09:44:11.371687+00
01a297fc-b83b-7048-b169-66458428ef43	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcb835728786ebf184b1a84e1e	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb831768c8bec867b3c3b8ff3	2026-12-21 09:44:11.57961+00
01a297fc-b83b-7048-b169-66462195b430	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcb83a771999f8c0cbdf0cf6ce	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcb835728786ebf184b1a84e1e"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcb831768c8bec867b3c3b8ff3	2026-12-21 09:44:11.579791+00
01a297fc-bb0a-7295-8f5b-c1bbfe6153fa	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	customer.created	cus_01a297fcbb077068ad5f481eccb34a86	\N	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "is_guest": false}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbb04751baee11856a657e37e	2026-12-21 09:44:12.298624+00
01a297fc-bb32-7462-b7c4-bb05093504e3	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	customer.erasure_requested	cus_01a297fcbb077068ad5f481eccb34a86	\N	{"erasure_id": "ers_01a297fcbb2977c08d60a2bbb0687dd2"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbb1076d896b12e47b464d6e3	2026-12-21 09:44:12.338617+00
01a297fc-bb33-71f0-a93d-c894862edcaa	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	customer.updated	cus_01a297fcbb077068ad5f481eccb34a86	{"deleted_at": null}	{"deleted_at": "2026-12-21T09:44:12.321223Z"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbb1076d896b12e47b464d6e3	2026-12-21 09:44:12.339183+00
01a297fc-bb33-71f0-a93d-c895070190ff	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	erasure.created	ers_01a297fcbb2977c08d60a2bbb0687dd2	\N	{"customer_id": "cus_01a297fcbb077068ad5f481eccb34a86"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbb1076d896b12e47b464d6e3	2026-12-21 09:44:12.339274+00
01a297fc-bbbd-74d1-b85f-76d1e0d9ec7d	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	product.created	prod_01a297fcbbb570839bbb826e6f8272b8	\N	{"name": "Pro", "slug": "pro", "active": true}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbbb07072a6bff215940a9314	2026-12-21 09:44:12.47753+00
01a297fc-bbd7-7734-b665-3cdeca170d52	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	price.created	price_01a297fcbbd370d890313bd735114005	\N	{"active": true, "amount": 2000, "currency": "USD", "product_id": "prod_01a297fcbbb570839bbb826e6f8272b8", "interval_unit": "month", "interval_count": 1}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbbc972d8859faf5d781592d0	2026-12-21 09:44:12.503115+00
01a297fc-bc09-76cf-8b1f-7c3f20bbbeff	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	subscription.created	sub_01a297fcbbf974aa90a973222e69f212	\N	{"amount": 2000, "status": "active", "balance": 0, "currency": "USD", "price_id": "price_01a297fcbbd370d890313bd735114005", "period_end": "2026-12-21T09:44:12.541134Z", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "interval_unit": "month", "interval_count": 1, "payment_method_id": "mth_01a297fcb4fc7453a481747a7a1fddfd", "cancel_at_period_end": false}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbbe57358b1a8bba997260ad1	2026-12-21 09:44:12.553505+00
01a297fc-bdb6-763f-ad03-31aa4ff766ae	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	webhook_endpoint.created	hook_01a297fcbdad72388d7dea72515ce398	\N	{"url": "http://127.0.0.1:38053/", "active": true, "event_types": ["*"]}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbda476228f605506fa40a859	2026-12-21 09:44:12.982852+00
01a297fc-beee-70cb-aa1f-1558c70281e5	01a297fc-b45d-77a2-9d55-59272c82d182	operator:admin	installation.created	inst_01a297fcbeed726f8931da54469cad3c	\N	{"status": "pending", "expires_at": "2026-12-21T10:44:13.294115Z", "external_key": "69b699b1a6b81b9aba7c41ee2e71a7d3"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbe97707c912d796731f0913e	2026-12-21 09:44:13.294728+00
01a297fc-bf0a-7157-824a-7806d024fa49	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcbf037659a1e15545a5a1e5a7	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbefe7316974e109f5e224742	2026-12-21 09:44:13.322487+00
01a297fc-bf0a-7157-824a-7807497d1e68	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcbf0977d6a4cbd71f0ab7c324	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcbf037659a1e15545a5a1e5a7"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbefe7316974e109f5e224742	2026-12-21 09:44:13.322633+00
01a297fc-bfb8-742b-9b9b-0191b9e26788	01a297fc-b45d-77a2-9d55-59272c82d182	operator:admin	reconciliation_run.created	rec_01a297fcbfb774ea80ed4175ec19a953	\N	{"alert": false, "status": "running", "payments_since": "2026-12-21T09:44:10.626228Z", "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcbfa771eb9407b65258b0f7aa	2026-12-21 09:44:13.496664+00
01a297fc-c1d6-7606-943f-72ead9ec5d8c	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcc1c67273975174f7dc77d6ad	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcc1bb751280d7a7a160060536	2026-12-21 09:44:14.03807+00
01a297fc-b680-72c8-9f96-e806cec45f29	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb5e973049a1a56364770c24e	checkout.paid	chk_01a297fcb5cd73dc89cffbaf5903d6c4	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 09:44:11.13693+00
01a297fc-b681-7077-83a0-aeef6031d48e	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb5e973049a1a56364770c24e	payment.succeeded	pay_01a297fcb5e973049a1a56364770c24e	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 09:44:11.137116+00
01a297fc-b681-7077-83a0-aef0e2fe6ae5	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb5e973049a1a56364770c24e	transaction.completed	txn_01a297fcb5fc70a6b86362b6aa882c8a	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:11.13726+00
01a297fc-b71d-724e-b6e3-ef177e7db196	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb6c9750485fae53e39279974	payment.succeeded	pay_01a297fcb6c9750485fae53e39279974	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 09:44:11.293917+00
01a297fc-b71e-72e2-8609-5e27e109835b	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb6c9750485fae53e39279974	transaction.completed	txn_01a297fcb6d47431ad4e5c1c9e084d5f	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:11.294071+00
01a297fc-b7bf-7488-a81a-b6ae2e198958	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:ref_01a297fcb76a760786704fc204a5b2f5	payment.updated	pay_01a297fcb6c9750485fae53e39279974	{"amount_refunded": 0}	{"amount_refunded": 100}	\N	\N	\N	2026-12-21 09:44:11.455075+00
01a297fc-b7bf-7488-a81a-b6af0f7510d4	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:ref_01a297fcb76a760786704fc204a5b2f5	transaction.completed	txn_01a297fcb76a760786704fc204a5b2f5	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:11.455455+00
01a297fc-b873-7331-acff-dc3755033fcd	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb835728786ebf184b1a84e1e	payment.succeeded	pay_01a297fcb835728786ebf184b1a84e1e	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 09:44:11.635245+00
01a297fc-b873-7331-acff-dc3888967214	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcb835728786ebf184b1a84e1e	transaction.completed	txn_01a297fcb83a771999f8c0cbdf0cf6ce	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:11.635646+00
01a297fc-ba47-775e-9735-372d2a8db539	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:in_01a297fcb99275819e24636e1e38a254	dispute.created	dsp_01a297fcba43768fa4b9228d895b9a91	\N	{"amount": 2000, "status": "new", "currency": "USD", "payment_id": "pay_01a297fcb835728786ebf184b1a84e1e", "respond_by": "2026-12-28T09:44:11Z", "case_number": "dp_aa6a7d9f2b03ab5415f4dacf"}	\N	\N	\N	2026-12-21 09:44:12.103794+00
01a297fc-bb7e-73ba-9f84-5b47b950c915	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:ers_01a297fcbb2977c08d60a2bbb0687dd2	customer.updated	cus_01a297fcbb077068ad5f481eccb34a86	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": null}	{"name": "[personal]", "email": "[personal]", "phone": "[personal]", "address": "[personal]", "document": "[personal]", "erased_at": "2026-12-21T09:44:12.412167Z"}	\N	\N	\N	2026-12-21 09:44:12.414064+00
01a297fc-bb8e-723b-94e0-527a4b656e77	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:ers_01a297fcbb2977c08d60a2bbb0687dd2	erasure.updated	ers_01a297fcbb2977c08d60a2bbb0687dd2	{"completed_at": null}	{"completed_at": "2026-12-21T09:44:12.428074Z"}	\N	\N	\N	2026-12-21 09:44:12.430089+00
01a297fc-bc55-760e-a1f7-31896bdd4efb	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:sub_01a297fcbbf974aa90a973222e69f212	subscription.updated	sub_01a297fcbbf974aa90a973222e69f212	{"period_end": "2026-12-21T09:44:12.541134Z"}	{"period_end": "2027-01-21T09:44:12.541134Z"}	\N	\N	\N	2026-12-21 09:44:12.62934+00
01a297fc-bc55-760e-a1f7-318a0c61f303	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:sub_01a297fcbbf974aa90a973222e69f212	invoice.created	inv_01a297fcbc3b72b1869dc96c78c3b137	\N	{"amount": 2000, "status": "open", "currency": "USD", "payment_id": "pay_01a297fcbc4675879c22c342d4a0600a", "period_start": "2026-12-21T09:44:12.541134Z", "subscription_id": "sub_01a297fcbbf974aa90a973222e69f212"}	\N	\N	\N	2026-12-21 09:44:12.629489+00
01a297fc-bc55-760e-a1f7-318b51b875a4	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:sub_01a297fcbbf974aa90a973222e69f212	payment.created	pay_01a297fcbc4675879c22c342d4a0600a	\N	{"amount": 2000, "status": "processing", "currency": "USD", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "payment_method_id": "mth_01a297fcb4fc7453a481747a7a1fddfd", "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	\N	\N	\N	2026-12-21 09:44:12.629636+00
01a297fc-bc55-760e-a1f7-318c29fd60c8	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:sub_01a297fcbbf974aa90a973222e69f212	transaction.created	txn_01a297fcbc5476c88d8f8897aac81e0e	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcbc4675879c22c342d4a0600a"}	\N	\N	\N	2026-12-21 09:44:12.62975+00
01a297fc-bcc8-77b1-91d5-a3fa90a1c532	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbc4675879c22c342d4a0600a	payment.succeeded	pay_01a297fcbc4675879c22c342d4a0600a	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 09:44:12.744794+00
01a297fc-bcc8-77b1-91d5-a3fbab861296	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbc4675879c22c342d4a0600a	transaction.completed	txn_01a297fcbc5476c88d8f8897aac81e0e	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:12.744937+00
01a297fc-bcde-77b4-ab05-e777f061348b	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbc4675879c22c342d4a0600a	invoice.paid	inv_01a297fcbc3b72b1869dc96c78c3b137	{"status": "open"}	{"status": "paid"}	\N	\N	\N	2026-12-21 09:44:12.766184+00
01a297fc-bcde-77b4-ab05-e7782def106d	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbc4675879c22c342d4a0600a	entitlement.created	ent_01a297fcbcd9747d8b750155eed6c428	\N	{"status": "active", "product_id": "prod_01a297fcbbb570839bbb826e6f8272b8", "customer_id": "cus_01a297fcb4b872da8bcc5de2e9d1829a", "subscription_id": "sub_01a297fcbbf974aa90a973222e69f212"}	\N	\N	\N	2026-12-21 09:44:12.766313+00
01a297fc-bf45-707f-944b-597059fa62ee	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbf037659a1e15545a5a1e5a7	payment.manual_review	pay_01a297fcbf037659a1e15545a5a1e5a7	{"status": "processing", "amount_captured": 0}	{"status": "manual_review", "amount_captured": 1}	\N	\N	\N	2026-12-21 09:44:13.381157+00
01a297fc-bf45-707f-944b-5971be4cc98b	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbf037659a1e15545a5a1e5a7	transaction.completed	txn_01a297fcbf0977d6a4cbd71f0ab7c324	{"amount": 2000, "status": "pending", "settled_by": null}	{"amount": 1, "status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:13.381296+00
01a297fc-bf45-707f-944b-59725fefbaa2	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcbf037659a1e15545a5a1e5a7	review_case.created	case_01a297fcbf3f72ab99024cf9220a0b79	\N	{"kind": "amount_mismatch", "status": "open", "payment_id": "pay_01a297fcbf037659a1e15545a5a1e5a7", "transaction_id": "txn_01a297fcbf0977d6a4cbd71f0ab7c324"}	\N	\N	\N	2026-12-21 09:44:13.381411+00
01a297fc-c107-72e5-9992-8b3c82aa722b	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:rec_01a297fcbfb774ea80ed4175ec19a953	reconciliation_run.completed	rec_01a297fcbfb774ea80ed4175ec19a953	{"status": "running"}	{"status": "completed"}	\N	\N	\N	2026-12-21 09:44:13.831515+00
01a297fc-c241-7128-8e57-80f47c1c80bf	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcc1c67273975174f7dc77d6ad	payment.succeeded	pay_01a297fcc1c67273975174f7dc77d6ad	{"status": "processing", "amount_captured": 0}	{"status": "succeeded", "amount_captured": 2000}	\N	\N	\N	2026-12-21 09:44:14.145608+00
01a297fc-c1d6-7606-943f-72eb50ec811f	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcc1d574cfa42c88def1222cb8	\N	{"type": "charge", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcc1c67273975174f7dc77d6ad"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcc1bb751280d7a7a160060536	2026-12-21 09:44:14.03826+00
01a297fc-c3be-7501-98ab-9fe015311ffc	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	payment.created	pay_01a297fcc3b171a4a801961c5325ae72	\N	{"amount": 2000, "status": "processing", "currency": "USD", "amount_captured": 0, "amount_refunded": 0, "amount_reversed": 0, "amount_authorized": 0, "connector_account_id": "acct_01a297fcb48274b786bd03cfb2d582b5"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcc3ac735f8735c724630cbd80	2026-12-21 09:44:14.526667+00
01a297fc-c3be-7501-98ab-9fe1447c5952	01a297fc-b45d-77a2-9d55-59272c82d182	api_key:key_01a297fcb45e700c98ad962581f3e650	transaction.created	txn_01a297fcc3bd750e953a0538b2f7fb33	\N	{"type": "authorize", "amount": 2000, "reason": "requested", "status": "pending", "currency": "USD", "observed": false, "payment_id": "pay_01a297fcc3b171a4a801961c5325ae72"}	127.0.0.1	python-httpx/0.29.0	req_01a297fcc3ac735f8735c724630cbd80	2026-12-21 09:44:14.526818+00
01a297fc-c241-7128-8e57-80f5fb646145	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcc1c67273975174f7dc77d6ad	transaction.completed	txn_01a297fcc1d574cfa42c88def1222cb8	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:14.145739+00
01a297fc-c3f3-712e-95c6-15659e18d391	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcc3b171a4a801961c5325ae72	payment.authorized	pay_01a297fcc3b171a4a801961c5325ae72	{"status": "processing", "amount_authorized": 0}	{"status": "authorized", "amount_authorized": 2000}	\N	\N	\N	2026-12-21 09:44:14.579088+00
01a297fc-c3f3-712e-95c6-1566afa45e84	01a297fc-b45d-77a2-9d55-59272c82d182	workflow:pay_01a297fcc3b171a4a801961c5325ae72	transaction.completed	txn_01a297fcc3bd750e953a0538b2f7fb33	{"status": "pending", "settled_by": null}	{"status": "completed", "settled_by": "reply"}	\N	\N	\N	2026-12-21 09:44:14.57925+00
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
01a297fc-b45d-77a2-9d55-59272c82d182	\\x5283dcaedccbd356cf789799557e2c177994d450051985aab482969e1ba18f9e	{"2026-12-21 09:44:10.984229+00"}	0	\N	2026-12-22 09:44:10.984243+00
01a297fc-b45d-77a2-9d55-59272c82d182	\\xbbb227cc980191a2a048489f1f5a32c28cce7e4479d93ff20d4f83cb447d67c2	{"2026-12-21 09:44:10.984285+00"}	0	\N	2026-12-22 09:44:10.984293+00
\.
COPY public.checkouts (id, merchant_id, status, amount, currency, sold, price_id, upsell_price_id, upsell_of, customer_id, shows_saved_methods, connector_account_id, locale, token_hash, sealed_token, sealed_return_url, tries, payment_id, payment_method_id, subscription_id, metadata, last_event_sequence, created_at, expires_at, ended_at) FROM stdin;
01a297fc-b5cd-73dc-89cf-fbaf5903d6c4	01a297fc-b45d-77a2-9d55-59272c82d182	paid	2000	USD	{"lines": [{"name": "", "amount": 2000}]}	\N	\N	\N	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	t	\N	en_US	\\xe320ab062023d15faf18739629bde4cd49fb5d2bb5f6afb7e02c2b66d7254df5	\\x67414141414142724b505471654f6f6e6e3574784c6c6d376f4639412d3362735a5136683339433731304f4e687a6e735f32494c58416e6e37696a4f513468726649523151554573505a5a6e6e6c755646516738533157705333624f4b5750666d74684c4b35786f3457766c6e444c61516c695435596777385734684b5f395f794e43303449707338626f33	\N	1	01a297fc-b5e9-7304-9a1a-56364770c24e	\N	\N	{}	1	2026-12-21 09:44:10.957521+00	2026-12-22 09:44:10.957404+00	2026-12-21 09:44:11.136645+00
\.
COPY public.connector_accounts (id, merchant_id, connector, environment, name, config, secret_ref, active, webhook_allowed_ips, webhook_rate_limit, events_paused, reconciled_until, failures_in_a_row, breaker_open_until, created_at) FROM stdin;
01a297fc-a54a-71c1-a385-be9ecf496ef4	01a297fc-a530-71bb-bd46-aa60c48cb6e9	mock	test	mock sandbox	{"lists": true, "base_url": "http://127.0.0.1:28672/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a297fca54a71c1a385be9ecf496ef4	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.730866+00
01a297fc-a55a-760d-a155-3157fc44b948	01a297fc-a530-71bb-bd46-aa60c48cb6e9	stripe	test	stripe sandbox	{"base_url": "http://127.0.0.1:28672/stripe", "sync_catalog": true, "publishable_key": null}	env:SECRET_01a297fca55a760da1553157fc44b948	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.746822+00
01a297fc-a560-7567-8174-28bd89233d9a	01a297fc-a530-71bb-bd46-aa60c48cb6e9	pagarme	test	pagarme sandbox	{"base_url": "http://127.0.0.1:28672/pagarme", "public_key": null}	env:SECRET_01a297fca5607567817428bd89233d9a	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.752419+00
01a297fc-a565-76f9-bc3d-4fa2f28b449c	01a297fc-a530-71bb-bd46-aa60c48cb6e9	razorpay	test	razorpay sandbox	{"base_url": "http://127.0.0.1:28672/razorpay/v1"}	env:SECRET_01a297fca56576f9bc3d4fa2f28b449c	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.757318+00
01a297fc-a56c-73b8-a534-7e3c86437e74	01a297fc-a530-71bb-bd46-aa60c48cb6e9	epx	test	epx sandbox	{"dba_nbr": "3", "base_url": "http://127.0.0.1:28672/epx", "cust_nbr": "1111", "merch_nbr": "115606253628", "north_url": "http://127.0.0.1:28672/epx/north", "entry_class": "WEB", "terminal_nbr": "4", "form_lifetime": 6900.0, "custom_pay_url": "http://127.0.0.1:28672/epx/custompay", "north_auth_url": "http://127.0.0.1:28672/epx/north/oauth/token", "reversal_window": 30.0, "browser_post_url": "http://127.0.0.1:28672/epx/browserpost/", "key_exchange_url": "http://127.0.0.1:28672/epx/keyexchange", "north_merchant_id": "115606253628", "not_found_is_proof_after": 6.0}	env:SECRET_01a297fca56c73b8a5347e3c86437e74	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.764527+00
01a297fc-a574-7123-8414-14291eb60be5	01a297fc-a530-71bb-bd46-aa60c48cb6e9	appmax	test	appmax sandbox	{"auth_url": "http://127.0.0.1:28672/appmax/auth", "base_url": "http://127.0.0.1:28672/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:28672/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	env:SECRET_01a297fca5747123841414291eb60be5	t	{}	200	f	\N	0	\N	2026-12-21 09:44:06.772728+00
01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-b45d-77a2-9d55-59272c82d182	mock	test	mock	{"lists": true, "base_url": "http://127.0.0.1:28672/mock", "look_ups": true, "idempotency": true, "not_found_is_proof_after": null}	env:SECRET_01a297fcb48274b786bd03cfb2d582b5	t	{}	200	f	2026-12-21 09:44:13.495988+00	0	\N	2026-12-21 09:44:10.626228+00
\.
COPY public.console_sessions (token_hash, operator, expires_at) FROM stdin;
\.
COPY public.customer_providers (merchant_id, customer_id, connector_account_id, provider_customer_id, created_at) FROM stdin;
01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	2026-12-21 09:44:10.817546+00
\.
COPY public.customers (id, merchant_id, email, email_key, name, phone, document, address, is_guest, metadata, created_at, linked_to, deleted_at, erased_at, test_clock_id) FROM stdin;
01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b45d-77a2-9d55-59272c82d182	adad4aa682c5@example.com	adad4aa682c5@example.com	Test Buyer	+5511991234567	12345678909	{"city": "São Paulo", "line1": "Rua das Flores", "line2": null, "state": "SP", "number": "120", "country": "BR", "district": "Centro", "postal_code": "01001000"}	f	{}	2026-12-21 09:44:10.680981+00	\N	\N	\N	\N
01a297fc-bb07-7068-ad5f-481eccb34a86	01a297fc-b45d-77a2-9d55-59272c82d182			\N	\N	\N	\N	f	{}	2026-12-21 09:44:12.295939+00	\N	2026-12-21 09:44:12.321223+00	2026-12-21 09:44:12.412167+00	\N
\.
COPY public.disputes (id, merchant_id, payment_id, transaction_id, reversal_id, connector_account_id, case_number, status, reported_status, recorded_outcome, provider_status, phase, amount, currency, reason_code, reason_text, allows_refund, original, response_notes, internal_notes, response_type, response_status, response_error, request_id, failures, last_event_sequence, due_at, revived_at, next_read_at, read_at, cued_at, reminded_at, created_at, opened_at, respond_by, response_tried_at, responded_at, closed_at) FROM stdin;
01a297fc-ba43-768f-a4b9-228d895b9a91	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b835-7287-86eb-f184b1a84e1e	01a297fc-b83a-7719-99f8-c0cbdf0cf6ce	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	dp_aa6a7d9f2b03ab5415f4dacf	new	new	\N	needs_response	\N	2000	USD	fraudulent	fraudulent	f	{"id": "dp_aa6a7d9f2b03ab5415f4dacf", "amount": 2000, "charge": "ch_2de70d3c55fbaa57bfb44c1c", "reason": "fraudulent", "status": "needs_response", "created": 1797846251, "currency": "USD", "respond_by": 1798451051}	\N	\N	\N	\N	\N	\N	0	1	2026-12-21 21:44:12.22508+00	\N	2026-12-21 21:44:12.22508+00	2026-12-21 09:44:12.208718+00	\N	\N	2026-12-21 09:44:12.09974+00	2026-12-21 09:44:11+00	2026-12-28 09:44:11+00	\N	\N	\N
\.
COPY public.entitlements (id, merchant_id, customer_id, product_id, price_id, quantity, subscription_id, payment_id, test_clock_id, status, revoke_reason, last_event_sequence, created_at, term_starts_at, ends_at, revoked_at) FROM stdin;
01a297fc-bcd9-747d-8b75-0155eed6c428	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-bbb5-7083-9bbb-826e6f8272b8	01a297fc-bbd3-70d8-9031-3bd735114005	1	01a297fc-bbf9-74aa-90a9-73222e69f212	\N	\N	active	\N	1	2026-12-21 09:44:12.761493+00	\N	\N	\N
\.
COPY public.erasures (id, merchant_id, customer_id, customer_ids, namesakes, waiting_for, cursor, passes, last_event_sequence, due_at, revived_at, created_at, completed_at) FROM stdin;
01a297fc-bb29-77c0-8d60-a2bbb0687dd2	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bb07-7068-ad5f-481eccb34a86	{cus_01a297fcbb077068ad5f481eccb34a86}	{}	{}	\N	0	1	\N	\N	2026-12-21 09:44:12.329924+00	2026-12-21 09:44:12.428074+00
\.
COPY public.events (id, merchant_id, payment_id, object_id, sequence, "position", type, sealed_body, created_at) FROM stdin;
01a297fc-b58c-7783-a392-2d3fedc12084	01a297fc-b45d-77a2-9d55-59272c82d182	\N	mth_01a297fcb4fc7453a481747a7a1fddfd	1	\N	payment_method.saved	\\x67414141414142724b5054713165674a316d4f4442677357446f747836566f51436876387454676c72625234776532564f5737796738616b6e5830447750793557312d616e6f335556783772664c543773725747706c796a4c2d517047344d536b57625552786e4374316932446d6c4d596a55545a4b5a344d505242464f4c4f454e71447a734e674f445a734a743054736c73454c2d656368426457585a7a2d7a46555765574e6e6361765a5978424f4a6353725958426278784d5269655854655447614a53594d523752797459586354784e364941335f585035344450624d754665776d5564626f43546743397977554d614a48786839507162792d61482d36573366377a4637365356744a534f524e6c496e494558526644732d65454741304a73353164534f574e39517a61675452564172743034674a485963464c5573636a326339374d544374716b5668312d6f3938674e435a534271705659635568537246356570594170505f624b47764b73644147587774344c4251306c645a573866506c5261536a727a584e4e3876642d7878724579494b45543631706975495f6372424a32556673675445527265736d507a334b65344375326774494557495f77624138624c346c5372444371313973334f6370466e744e74515f505234796a6e377272435330465f676d764a58524a676742445f63704253305f66396d71544a78456c6a5a6e753647775f52395567596435744532727058745665674e6758677478644f5f335a6776726e3761595a6e326e57456a79724a7233535033524c3965696d614334315f314b6543325f66754c394359785048535852433052714b446174655836624c4f705757776269503379645938316574566855326244636e35384e4c614c737851362d7a7663717537614734763667452d4b427148584745313839306d6d64535653476e47537144714e704a4447773231616b32795958795a656a4941346869582d734c79487a4155575a5833737a35352d385344366a357359794b6b59357966456b45614878697159716777634444633546484a4b4c436c635a624358434d3975656a7756733863734b4c335a444135464f304d4d68767862455067326b6549735561593554354b59446a696b6d463444306e663958584f6565575f622d454149667739713269397a632d496d4a31527056416c6d4170513d3d	2026-12-21 09:44:10.892439+00
01a297fc-b67a-7436-adc8-30a5f7990a21	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b5e9-7304-9a1a-56364770c24e	pay_01a297fcb5e973049a1a56364770c24e	1	\N	payment.succeeded	\\x67414141414142724b505472545169676c724a4b486c784a6d5666725a577832423176797064634b764866585a556f52452d6345734156374478433936526a457047644a356c505635574a596f6e5468567970683165454b74616d68326c652d6b5478514d34684a51454d323766734365336e737136736e4f5a5235575a4842476166585f79352d687773562d4b454e6e616539776b4a6a4678376364344d784d6f744a484e4c39536d784f684a616f44755976425a6d366174636141324c7834635535504e473350364a3232304a6a67756d6f4233626277593578523759446b31514b306b3637396b6e547744346f414a66516c6d636d385f764e6d63643974627334572d67625246683232446e69364548746573584648667a526e69356466526a4a384c4d644f524e45543559686b5f72532d544c334348504c585074576a324c503248525a64506a304f53564c747a6b3455645032567a314144716f37303853444a7163773453696a4241796c456631654c714d536636492d7a784c6d734b797071494d744d4579487949366a46424135746748546c70627035554a30745474713451364b347047526e666b334e34793154384e39414f4f6c663942384f486644473378334c77452d68464a6d476e42346c7a38477552685a5f7738596d787273433542587743694d394835483246466b70544c7274357a544f504f71596d536362537971474e595141767a4e345f4a64644763555857363934454b614134794e496433576a484752386778664937456744316f49645934376330536e3874437a3042504b3943625a774233736b34594732536a4b4f356f6e6a343566504e6450576d4b6335504e37386d4e5a796f502d726a3733756974343977376c34425431536976583551366d78304e412d677169424379337261314a616c655875436a7853306a356a567341575a352d6b6258686b394d544e7045694a792d6d4b707356676e325975344d575535657963377a656d325f46516943324a506d5f4761735f304d335745325a3745626c446c4e4364646c6c4c6441312d5730677a53746b48314e64516145514e4a545632524372616b586e62534a4856536633385a57514d775538713369534e7734616243584279417a62536944344e59717375777951304435535a4b4d52334e7654364a71623478634e49494e575a3149496e72736b4b7572734e73464c524373383078614b626563537034657550545f5935506f346547574c72775f5749574631695241343348356f49335370396d38727275747647737273595a593847566c47787357343735724f395139706f4846555072524a5762674a4f4136757a7774345f75494f644c4c4566416845796f6b70725468364b614146306e584a6e55676b31704d79696543526f385157766c6a6d306d686632695475646e726949756e49547756324a636a51625758576c76424e7464663045586c33764f5951687a4d37747368614e5070787a4845416d5a7a522d554c465a6e4b516e6333524c3967744d717437322d32566f456b50524b5148496e743348426f7838774c56414a6336566b756e424a434b59385472486d535f564f4c2d687437554838697677634d5a7a3252724b71543447394f674d75337353664375524a756c6f615f336b7a5057464e304f466e70527454544774435f71455254356636395f5853767857715f3368554c35686631646755666a4d30674836576b4f766844776359714a526d497a4d6a41645f486434536f564b6c2d6759346e785f756f67614372615874704a7568664e4463457a6a614f34496a43664f624f56484e3246646d66317a65556a68574e445f59447565526b48555748444e7948565931337562494a686779614d7768644e4f7a45343159542d424d73627939536475774d5a6a664e5956565f7a54325763586c5345576e3149366e706a7a695670796e32796d6b703972466a55426e36537355784f4365465f634575453561534343367578616a6f39467730393539667467444d356d7a5233635a6d47636139314c67674e75674b3269736465776354717435765f587a6b4670765a757479622d3977515a554566337234645a32385a6e4a51707057524c3264335272786f55777163757a355439457a54787747686a66686d614e7334687a72543977576a4e6c70346a79674733476f75486b514a46545a75674271774d4a664f345761627534376d646130776c2d6633	2026-12-21 09:44:11.130716+00
01a297fc-b68f-74aa-88fc-284f81275fda	01a297fc-b45d-77a2-9d55-59272c82d182	\N	chk_01a297fcb5cd73dc89cffbaf5903d6c4	1	\N	checkout.paid	\\x67414141414142724b5054724d4a334461496d39533963446d58582d666257494d313165586f6968425f706a4939714d415476384d666e4b724e78684a5734486e585a6b364f4d4a57686b43464b4e7130357a696b553647414336416e4a41446b4c535a5a44614642774f79546f4c6f725a4369566842304b3274387a477047576c31786f744a2d4e516e4b4c6467624c314d4968637436726549626d6b67773173615163493159576164575765754b4a465949324b322d565563762d314c64665438484b4742706968476a472d2d616735502d46397739624b6e6d6d70465843345835433271494d68414a56656c4174504f5744566e6671464244776955726b6e4a4c5a666438664d6d5f55424d6d457a4c4738346668684b347541796b416352554e324d3937696e4e627a577161764a4850637a4f526a36363661335f685358366941777063686756475279786e6b613541784e6d646e4c55725762614a54776d67442d52573734706b6f6a5f78636e6a6a79636b4741723161777645664a4f6d5752616131783958536a4b4d6a732d364d504a6d59565f373155464d6b572d72726c4e6633364d384e6a6b42736637574d73774d49444f4e77334352466c4667487577543574525a31726e5543644364697a6949646d6e584d5f4e7075305f4d4965415233434a5462575f7257483348664e6a4272775347523368375378546f4c6a4f52525058754d73464f364c50476e3048775032775f555a37554267365a3777334954697473394f696d78444a546c634c39762d796f344e643930614b6368637a68645952764a5162735867736d667658456f444d615951434a31634e3533304a47563068615447486f39634662773144747a6664522d41746a5737756a6a505948455f346b2d365235334555744548396f755762504459587357496654654a5057434a6f51576b34554c5436756f6c414a38774a6475762d75504942754469747976622d67733332535f72444d78666d303078654350557868554f38796b6c645649347351464c773230784b755a6e34576175494456594a544e724d35706435324972324a69517437495344506b444e73384b5568574d6633774c593044396552786d5f62694c783031636f437156755773704962503879464c5777732d30543543434d415f6a694737573152626e427259795639457762685130744331686a5371474c52544b7244744e36764e6f4f484e70424d4f58353939336c493657672d5446366850496c67687a4f7a4b513035687a526c486151386b4a544348446c686f56494c7642766e577956557337496f32694d6b532d5165487444322d4f733553556c2d6c6b4c46756e632d3662556f627438504563347376343375656b374753566466675f6975724f4643675a4d6b566a333051393043505845504c6c387565483665444d674a676b4d493570757562416b4963574476306b777873316f76697550485841646c2d6e697675657a7a484b47685841625a67725a65456766464e7354794f763641552d667139594e7243527a5f415335322d6e3739703530546f762d54593374714e5a77396775426a6e2d67316d5935473337596a573562347a764b662d787636796a35484d7a4d42776d65634b5170306d5468526570725241712d4c42387750494369414b6730586d416b2d35395348346a725a69595942544132784561616c72513372477858444c5463316b7968527373504b425933655069576d72445558324375365538457970564e505831574d59486c6d7068397a344a525854735f31364e7a5238585075707a6b6e6c6b667938365843365f476342696a444256746d6b76794d346935724d697a4f614d77304b735732784b4250705f5245775043464c3862382d785f3833635a4b4c396e71374a2d534633594f5a767670716c4d534f63685167436457547a796c7464324d384b47716f65544871664e41422d32516d6b66546a45695f4f6b4f4358487238467759754a4b4462394b357535587144485667446c4d63675252437765307a78625353493956666b536c48756a31756f67706450395778724456363477664a334e595a2d4d3667696d4c4571525a71574655766a54326459787967343542614b57424a6e7447764f35355262386f3579516d49525a5277524c397046434a4c7956725a533950527a2d67444f31697a784a6b777a54496b596e75756b446e426d4d647341574979646f5568737178724776784935494273766f6854676f4262754c36373635456e6345354a794c78714453476a754b6b6c4d70516f365168746f3573624e4d6170364134766b74536a635958386561474b70726e784561485549654356654e7847657a707a346b614251476f74774f75384d6f494c5063675044505148656b6d4d7a796178493459382d4344644c6443386e3333385a514334506977643469436f6a3856634259774b72664d444b7a52357846417949455861764371636f68326630555a756746432d6670554b4663616d79685148575361346d574247596530414a69484465355f343263333962325956764774477758336b63444346414b6d4b313444784a776d654b4267396d4c3447585f3539525457694130727a2d465a626f535f654e676e4d686e676c73734a44574c6a2d66345879326a676f3547504e707152706c37575075333562764663326b5950757a4848466c576b484e624577772d57612d456f4e4561454a5469795573362d3548517145424156534369364c454e5f6b4b72656f6b484c7353756e6979655458786f434f6e693839586d345a3334584c446e6c6d637943564c4f706c534469484f504659476c2d6f737858495f7251365462664374456d626c586558453844717643665a643145465651464944385a654c62456b2d4a354f6d61524758356d542d412d3655503131304a772d58336754764a6e6e344279413136626f374b4435456e5f5947462d643365506c533878585344304b4961364a4244465a75644933384e633566566438594a627239717a5f4d635f4c44354d645a495167734746766a6f776b4c5f586d5a674870396b5474324751546c514c5841444a6165616f7a34333775554d674f712d536a576532694b5044624151785437342d5a5549736c34534530622d795a4e39613248456e456b722d74546c6d7079636a4468376a45593876455f6630382d2d4d45455f6f3443793649797535457747777a77434658474763334b776465384843324d42376e6e7939795a495061616d4c576a78666e506e362d644c73695745754e4a4930515f4f744c373954336d304368754375624d71577a6b574d5066576f302d4f2d79504159626a6269505f4d695a37635637366a6f7441316d4f51384562313137443234363270533559713359527a65776e6168537842387232593951794a59413839666c6e4c794f4e6449625941797959316e776e5a756a775a3346314d6c5666696567694a4e735a4b6a4e50794e4c735f337370745970733367763648794b3375736f77396758727a4e3770454a6646466c7a69726b6679565870652d62674d734f50565247386855575870705359455661354a6b7a74673d3d	2026-12-21 09:44:11.151899+00
01a297fc-b71b-70cf-8652-89dee9a4a069	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b6c9-7504-85fa-e53e39279974	pay_01a297fcb6c9750485fae53e39279974	1	\N	payment.succeeded	\\x67414141414142724b5054723031494a5f4f6d696161344f2d6948426b4e70715a71653650624a34774d39755a357368574d436b41766c4b78747942746f4330384e714f336b46746531427977444152473742734e34442d54464578566f5a354d4e714c62467153344969452d69616951474a375a49685646744f4150636f676771786758686456646a46765630415779422d427734445967654953646175352d6673574d4c54365f5f32786e41427349415a73736c344a716e3749716c486d4133455677304768334e4b3278595f6239484f2d5f537a486c356f794952697649425146574363574a6a766132656434394452333762706834436e7372506249336f7554773238783267717a615667334f6b62774667665644307a434e4d4862445755485262783061454153726935534853416478794450314f535f6975317978394d564c7a373265746d6179797a7a6a7252546b786538697a773136704943334a5244336c2d426b5330486b666d494b6649797071504a536271345332506b794f3170466a4a71644550796f3946477355314c6b4639594933496a4a5f656c696c676a387a765559695833324b54765055626845536b49656c6b6b4e5932413532426d584873315246696e473978324d5461575939586c6d6f6931755169714665743647646f3769686b504642744d2d3677787830524775325f71726869766b676d4644364b4e687046463670587073414e516875312d595f4246735933516c535a4873574961552d366e366538794f4b63306752765870666c616f5a393148784e71743339415a744d39305a47506b497275466d49674453495749463376685257326c78345a2d436862303034736770347647735749774e34424c785546694a716b3433626b5a714865654f593938654656512d6372426771752d424c555a365534663270733133537356716258707034466f5676665a6a376f4a4a4e5f793336466a514539717271652d364d4961544b4d786f53374b7a4e3765485474367773645677626b6a754835784154567a625a585555622d5271412d5332314d41494a5366465a4f4b6c49416d4a7343504e7a62336a674449616c456c707145734d77654c45576a596477436a4533565f7633415f71554d316e4732616b416c35625f6353646c32437569704e7045566238336b6c4e4a6f576d754c52356739577a3454486b676a704e353277426e5559775a71636a5f525a533158316d6d4430725335553031446e3164524d5176576576526a5f6941414b5a4335306b303373565137706b626143596e586f7264306847415065702d76735535684f707a48486b737a36545f5a71504e776f364e664f7449364d426332755476634e5f374d584669354e6a754479796b356d685341377270694f5a53336b5a73484641484145707154676d356776704d4a70347177614a553775506a4f54756f4a2d4d726c315133733262374e3134726544356a6f6b385a4e4d696d654f5f37675550705a2d3345566d336d756f3275384c33674649416257686446575a6568434b484b6a4574447574686b5855714e51576950714363747234515f6f486d53346552427768494d764141515a675a49386476346c47517344684e634555744d546b6e4775775844354f2d62546b67704b694f666c646c6c526c4146535956347a38314d466e37353354434e6e677676486c306275336b50705a503831625f594a746575673037765a714b4a344d5443727a507a71556b4636507047354d447868424b4f63304453734461546a43696b725a30736f6a4c444535394a356f2d4f7575737653354f4166484c2d6e50654f5551616a53716953474d4c7a4139616530775550434641416b56674945466b4e486b724e6536494b4c6163304e544876764638784966414c6a7058316e61584466426539543739713575696e72375669586c6c57765a2d69615a4576744a646e4442314e6a576762612d746b72654e6858486b3069794452517145436859394941657a36387661616a465441764f5069655257646977657078752d306f6259504f485835516e57557a75413770596d4255676950584b69646d36764152534c5475354d4565484b4e584d4d482d7257616638466e5843443475744d787675586c7050756a4150335339695261474865664e7964434e6c673d3d	2026-12-21 09:44:11.291965+00
01a297fc-b7bc-75a3-aceb-435fc16d251e	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b6c9-7504-85fa-e53e39279974	ref_01a297fcb76a760786704fc204a5b2f5	1	\N	refund.succeeded	\\x67414141414142724b5054725051442d46746d6a635947747874745f53306e69726b344b6d4e4345784e415a4b41326638356567664c6653624e625556726d4362375942473738524a6551315538333755305356557154736f79355256306f35576142333241356a6d6e6a30614c464e7a44317747415235537a756d4970644859636b525075396455646846485057794937432d73324e59777479497777436b314b32484876396a61646a52717777596b744d5679794e4f34386f36796379374e366374716354747737705237487331757266452d72524257464d79456470626e445459775749543550315a5a36735871664657565559304a723075796d6672734c7a6d6278794c6658707a6a6b6531455745363145395035765173766175766a5237565972696a636a314e746d71724d75376f3041634a7a69477269565a37615377536e6867587776774272396f765155523165386c6c6e2d456e5a4566616943334d54644c36686953526662332d6c505f6332587a7153316f565a6d4e5a616834633331636238336e646d5267333575746c415145754d5f6f4c536c3273643643776d6d7a30554a446f443055644b497a704948364e593653505767734a5649475843317843436677627548626a6f3730766f707046453635716d387755774b4c534961694a35736a5f314b5f4b45644e4c6876645350677148626d5533536376746c5279644d4d5777376e38735956585569784c4f46337554353677476b33763376586b35754b36574f5a374a352d4a395a7a6b6d353039664c5534736d716d507a556b36794d79654166653744594c3651426a793033334a7338487044334b63434c5633546a51455146772d5f44703935706f73392d4a6c314c4a4a48434474734d64647851556a494b5f596f492d777a7933594a4875726949364e566e4b7a344f4e73557a793274424a50723450504f5f4a7335475770766d33714445506f66366c614d356c6755735878386d675f6b61496264787932435039497376685250786573534e482d59395f68735438713255543061336d4b756c2d35576a444b477377456e485f4a31583874666152704e5958657a3270614274685675335f373339566f466d5057493768427072336b5a47303d	2026-12-21 09:44:11.452167+00
01a297fc-b871-7346-89b6-3c79757c1ad1	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b835-7287-86eb-f184b1a84e1e	pay_01a297fcb835728786ebf184b1a84e1e	1	\N	payment.succeeded	\\x67414141414142724b505472454151564a4c544c525377684f313766676957654676477a505734396261734e46777673777561626954787548585968497a5a4b51726574696e426f59414e5a7a6761676a574757696c336454484578632d7246355749634365545f696e325272727367323543636d305f4544386f3665586c53625748626e50346b6b4b446e5948506d73596d564f73486632357967364c3644796c676267627053637a4a512d6a337476356f72617278737a336b653634705f6c76466a5a4c793869636867555f504b482d426744546a743759455f72426a6b585139586743637179637356763052645f4f724a686c4f754b78475633584947595645624d6a556164374d3861704d6657416d6c7569486b6b6866552d6d583731315f574a54666279316a534b37376e70624e4b614c347757504e35454f62754a725772474e3579774d584b4c47396a2d554d7176334d49474b52655f42315435723479356c6b53536b5848445046397448504d575a58784c634d575a525431764138564a755159587353597a724e504c567142794a6b54537669594e574f576d763535544d2d4a6f587a556478346c6775755a6f356f6b717149347a714f35713676306c6c73734d5355334d3854736b504a6b343335334378496a7862743950655a3566676653796333344f314b6430782d64347435674365766c6b3336675078424d384f6a6b364257444e6954436570324d426d4733596e79786864544b4f577a6b796f304270644c64472d456b4a3036476d706362775268354b77645752315148316a416942616661427941315f69416d52725951554e414a757a524f316572324e707a4f384442697a545438644a684d4174366741322d496c4777447867364b345278353366337879516b776d34347551764b644e7037346f79744a4a5445534d67593742457a3471574574636c742d3061634534372d4f7169454a61337779696c5a6c4e6d6e6d7072544a4d2d646c5854394746756e50336b2d367857315f496a41366d4659397a32335457556f6d76796a2d57525f4667536c49616e526f7967512d4c3878386b42454a73743732374f6b457871624e4b796938515833624c7741577a4b47374166616a613567655f71314b6852316241774976717945664b31324757482d4b7473494d565041772d6b3656433858622d4357443844474e424d436d3079312d76775a37686b4d50663865634d65366b6b52686b724b614d6f64754161713068386a61367731637874364e766e704432432d5648735a687763424177482d626e482d69726b376e32346c31337459437965447a4e4b447831634139514870447a6373384d4b6d4e6b6750414d7a7a4a5237575134434d2d722d36704a7a637463414b776b687763767753446e575f4b6233465a59733436677245697079737969535f4c4a4543355338444f724d755873304e48486878774770515a544478423947596969505458546937616f4370506543386a544d7749304775434133476a5432424a755f336f7a78447a4d3070474f6b6746556f4c624e7636785033793950736c6977514f325063794e4f4630324f464247334a62586977583153675563314a665368523575376861747549655557484345626662454d7636526b6252776f7a585534755a614d436a4a7a643971434d33363172436d7172686934374e3075584d6d312d4f6947684b6c465835307a364f325f394747786a7966477367706c5a73445f634a4f6d315456317a7265494b6c595f34635975445a396b69444b6973496d7349584847636c5a583141306a382d356d767a735a4464456748594f546173326e3373733556485435743669587651374e664b41442d45326545355f6b6533416c6957504c437741446a6d575754746561737133746175504a345535384530354258613131374567653264477a6559396d7846314e4459546b734a583278586a63666d4459666b61306f597055354957784573464c66756551686a76394439757a4573665068645a37674c5f345a786d44526777644c3262794831574c	2026-12-21 09:44:11.633477+00
01a297fc-bdca-745a-9ca7-8b320819a601	01a297fc-b45d-77a2-9d55-59272c82d182	\N	hook_01a297fcbdad72388d7dea72515ce398	1	\N	webhook_endpoint.test	\\x67414141414142724b5054745961414d45776f422d6d55567157505030357454647179325f6d47395449756f77484f6f73784b537562565a4c6b6864334a2d6e38496a54796b65586767336571492d3959595931536f66503049557053416e7a595a686f535363345f6978554c783444523174653173704d773556377769322d6e50434d5f65595643656755654c4c32724673514d453967795062483364794f69357334456777687671587436473870386249686e67524f47497551716e65365946546164325f7058746b50615067456c375735636d75533848466f3474623973642d49596846614f4c796b33375068496e4b714a514f342d3047575f626e6a4c757536445a784d75676d554b5f5371775a6732467a2d5f597a6f5366514d764e305f69706b6c79526269795976724b383847714848736d7a7330313435717a733335715f75414968427331746439675762444751523945523875337631566434636f6d4d4174724f777657525a714833765671694d77375939316c6a777853433542467953437039725175586e45754343646d356c5f75696353665a4d31686d34695242575445696253686d615f58755f534a4b64777547374464584f764b475a766e61672d676475454e46517a7052655674466a315853495843765855716e35434776335a654e766d2d3050344b35534e69425a724376634f6a75316a5756666f4e7679584e57393647706467417436775667376951396c6d447757564277495267705152436643434963727a367856384e724366326a446861674f39774655587a6f54714368435346625f594a36426951314f78627473796a6956356b5f4933394847716a396d7244744456664178696c6d67633d	2026-12-21 09:44:13.002303+00
01a297fc-ba44-75ec-a9c0-58b620392bfe	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b835-7287-86eb-f184b1a84e1e	dsp_01a297fcba43768fa4b9228d895b9a91	1	\N	dispute.created	\\x67414141414142724b5054736b7062714e316f576d38527645776c31647a6e373536544f3733723336427a4f564f436d526a375659476e7247556c736a4270613642664d334977317667635434714e394564703333594643534b6155686f786f70346b74696673526d44784455634762652d5753637241544e4d543338564e7778374a68535f79447552436c324b6b66587843364f5a565f55383768397338796252717a38614d65744d6945486e625f476a6866575952453336315166373930385432335f566559314d512d2d7a307247624d707a56666e366f49525a6d626c4c4c4b6f4f4856574b524f4469686d596c622d70754e62534d30764852687368704b68376b5667556535684661416979345f4a4664447a6f693173386c364c4876656a6c7279356b64684e354b55476a6a556f494c6250774f30584a354264367a6c2d474247334849706a66416343627547374c664a58566444723355446c43723443756142533661414f69745972624533565354434c326f63584c3062766c7654334c677a71464652714f6d62566b716b5a4c4f5f4847544a5f336778336659362d4e7557625a624c6958314451596e71323978625133354d6e6961376c3562624a34622d596e584f30615f784f70774f5a723434624272693351785377706d6568514d7965346f4158554f4a51747532654a65434e423461737576666e786a37716378374652686452613346575a43485151415658764773474d447677434b686f69494a70486a676c5453477a4d674857637a5a5636527470687176533035504c2d70335a796750327349336e6768317a6f3779504933363141724d3556416d317444384163756130353631744c646b46647150733735547663516939655f5256736438693763695a764e4b722d5a326473454b55584230375547617475476578476679336a59306e63755654344b546277786c4e4247444772506c78346d63367a396f417a734e526d71545a7359494b784f456f6437497930584c494d44694f45557332664739656d4e3370373973346d5f6f3041465830714c50645143442d7875556c4c37345576577333507178426139426764322d6f624f42306b4b6f385338496252634f50644b5a495432584b474a7a4271703742375643515658354a51775f576b33573966306a52476f733739685f313655775f4a524765394637765a647830654e78576d4a68554543694e4d5963596d4c33737648786332486d76486f435f2d7061317176625a6f585544717139446e3349654553774e4d6c694f6d667577734c5f6952306d5444386c3843523777635152586e30312d7a504570666a376433352d415361577a62546f6c744e4643622d4b58583368397a71796c3068727648724571375138514d6546706a456b684434534448503245774c44465a56446d386a62534c77455a524b713759417774613554554d57704145374e6155583959646d64455a517051466d2d3441674765364a7a35337137557658596d4c6e726a666a4f5952365974525478687557333138366e5f5f794964444477395155465765577765666f4c775046436977776e55414c62324663423867486634396a304865364349356233466649716b58597a4c736575327056554e6354454143503173456b4557545339754a44593348504837344230614169637a5a543931646c766933375f373455447655676c6a5a5034383832534b586e547a6d6c4349334f554167774565354e65674e51755033794f48706c515566556554796b345270396333615332436f3733477665305239376c4b616e31352d7a6a7052654752337052416551794b62536b6e5930513538634d7663596350544c584f77615676435a56625274567a36664377437458684664443979646e4444364262426c7734713732794c684b33647a734b476a367074527732414e7279716a4f4a4955474c61476a765758647052394e7475544d4e4d7553426662526e623241374e74656e6961574b694b6137727334504b5172655f6c7a575f7839784179335643445773647359617152326f70676e424871465a707252433267647268366341486a76437a796e633977724755444c6f4355696843326d453d	2026-12-21 09:44:12.100725+00
01a297fc-bb8c-776c-9871-7e81f4edff30	01a297fc-b45d-77a2-9d55-59272c82d182	\N	ers_01a297fcbb2977c08d60a2bbb0687dd2	1	\N	erasure.completed	\\x67414141414142724b505473353047644d2d6249483130596a5149703576513445326a75364f73357436316b7544753242433759586e6f6c564e6b39536953747245785a545150517348536e55627a324548526e42743143536659564a446652795132514b483159417070334c6e6d56585565547a4d5047424176795664496257517a56576f7a38697a49793765715148787352465352656868636c52703574524e58496b2d453652703841676a5974736f6b43494e4b62715f5a6b6e58322d734d4e745864376930664e78714a52467030577537754a6f5a515859434d46574665494c514543497577315a597436615666382d4a414473655367434549736a2d4e4549424b506a67654e466d7a366264775f6c6d63355063626a3568754c6e5f4c3966357a45624b6b56737241744634655f7378364a5a31513747724743414b386e4c7042667463344b47637530506c435f7075483670515839506a69436e644d666364626836674d4c6947432d4a445a6432566a65586d364e736d49767a704271696f612d79486c675151636b374a3362615f78616e3841366e3451576f716a6831366251534d6b7956502d78526649707943754c48426862775f514b71734b546470374c6945515a424c3932646a58687a4449657536676c62525f2d69385873505f797673354d71505a30566f70486d6469597342365f5779364e6f65622d4e3075304f7848307659306d4347426133617a4f47336b6f4c5058455f50786d7562496f4273417a485368637545635256367065564f734c495a6c555a504769784e3935593742664a79745345524f662d5f61585a4b43733432377a36384a513d3d	2026-12-21 09:44:12.428423+00
01a297fc-bbb9-7446-ad29-c1a869a33809	01a297fc-b45d-77a2-9d55-59272c82d182	\N	prod_01a297fcbbb570839bbb826e6f8272b8	1	\N	product.created	\\x67414141414142724b505473623132554e5279564e4b326f58555951556f44584978307251703733333845756764795230475f61317877644d6c643669564143644d4b6272394b3675514a356531434a4537386457342d5767342d335a366c5f75722d7444394a4d7a784f3471366e426e5431455f744c4e39615964646e55795f44627653666f35483059736b703671724b42616e6d384b49665535354a50724d583752316a706f726f536e4c745978552d49634c437646636450494c7a344c437057487352476d5263346c3074452d59376471745f4c62426c31397a323631444372544234675f72564c6930746349424a486d43576c4f757a64793951386f484e7147564f7a617559735a4346745f6e5354305f417a584c69592d3931414b37455f794d6571537170306f7964357738476f75394a4a307a764758546333564d70584d502d6979576f6964527a736745564672614c592d616a36695a4250416e31736b686b427362316c67664a3374474f476d78584f2d725754743952586d652d4f544264734373676d6e69563148385047763439313837674a317a703753553762613576496b4c2d6a674e3446334845324f484d2d42306a6358596c317655505274336639764e6566374a3570434d6a645673786a4b56585355757650626f334d574a39787272775856324e30674c77722d4b5f6f794b4258503479784a6c386454684679453077735f	2026-12-21 09:44:12.473418+00
01a297fc-bbd3-70d8-9031-3bd84433562b	01a297fc-b45d-77a2-9d55-59272c82d182	\N	price_01a297fcbbd370d890313bd735114005	1	\N	price.created	\\x67414141414142724b5054736848424d355035664f7776584b35474f3774714665336b7854367a554d394f33467a535773454c34782d336c763066377a4267736f76336f4e66324c374337426975647434506139464d61465a786d4e42714749563275456a65555f5f7a6172355344465f6b5535366f2d697a32564a42776a55744759485f6b636f5a624c6c70505451736a7846393952493737704a3959666e584670435f483139356874575f69413439326c5341336357426462493975565a5264586f51647765534e575a4e6c764c504a42584e6c456c324266744a5f45766a3678375353527578757869575a4f574e53766d6c313233327a687744306c554c436573326f584c7375366637526a3861344f424b6c5830666f347433754c4b736141624b30713947685954714f464965316d484e334a433354666666534a6258567337737354424372674970536734646b6e3343316a475f75353447305538735951313963656242474a7536675661343974586e6e63735f666667393757774d707133376f6f4879675a7172435f75426d665042554135546455527834514a487034777965746b3933782d4569345066643859503458486a6e62477a6c644d704c3938494e5434396d41515a4c576c454567764c586356723643523141516c4b79735372366b676d62366a472d64795f71625848566d786f37435450454f72625768614948302d5261726d5f5335477a464e2d585f546134743332776236336754356c51614949384d33626d45434563596630474b62656e6a5249786d4730455277574c66787961716c7668536b79304764347530357674724451546b3176784a33537a65632d4e4f55513137682d53303943785a63594c4651396f4d4e54344959354b5a4e594d582d41763770576f7930726c3430516f5864343336494b7a513d3d	2026-12-21 09:44:12.499673+00
01a297fc-bc07-73fc-8aad-576f8e6e866f	01a297fc-b45d-77a2-9d55-59272c82d182	\N	sub_01a297fcbbf974aa90a973222e69f212	1	\N	subscription.created	\\x67414141414142724b5054732d72706d4f39534b565936776d7372797a5744692d7a66714832644756785a765832454f3257314d4a554d6f3876356a7069733970664a36315777767363396a544946436869394b7543705a6b784b4f52756266307269625462576b774d6e434b7335517764694854486d4453687856676777736d2d73326a745931685068784b662d595f2d63374f6452694b6c3056614644675135495a536e78333735436f576f596a716945645f7a545245364d35734d564535325776663970766970764b46786248514e47723450444b67793674324a564a383778684748556d6945397566724944516b664670725a77486275427539653479525f67326733786a6f77446f594e395246773365733141466a62445439397161495068442d55316f4738637a4348793832776558537a704f353779373975454e4b524566484166634c3645795a62536f7a555f6b6345416266365236786c34394a7471366e77695f6635386971616a57346238314b424c3972752d4c56564a57326671556e5f346b6941576149434b5f6830614b776a583445544e584636795355514b4d7668626f78734d3572716d76384371344f4873514357584874346c532d6d76704d4f3061725f79326246645243376b307a42374f4c537170453552356754434c69434b456d653030537046637a773338414344704e38794353356f3838386f6c5664456e48326f6238682d7a6f6b7555324b74536553474f4e735f34674c76466a33707358436d7469355a785f712d5677784c355a5a2d71315465704257585a316930463751695f7a495678514d665242554d4c343354666f6d563154676e7773476a6434486b35466466544a387375544268314638306577457a78315336416639795a58543031775a4551686c5368324f6e527041684e62304b64647a38384565507a3077386f463037534c396579697436725067664543594c69656b4d304a4d4b3170534a5039352d4136363469456f512d59514f6c41344a744b41707a354363396a41363641695336434463715a3942495f6a4d5238366c323633785f59537964656b514a3450526a4473574b306155573846616b425f4471514b4e4f64665a4872503766714e5439536656593778386a5444303136565575414e5959784d57734b4d6a4c43677057755944384f5f364b4976794366777363787544697a596b78666e3462676f31334e686e4f4a564b565f4c6c6748485a49586e4e5a71796739306b3750773437754e75647a30506d463976306452356a6b3177776b426b3736484367797332732d475636764b46534f5739675a4279717643725732796d74634e366b4a425a484c4c53415659596f627432654475675737554f52324b674c4354326b6b4f704e613359555a693550686d46564452624a4757616e427663466d4e474e73534f5462666950474f6d4f595269376c5f3849533947395a4a654e55527262425877483167314f68413676664333316f4c4456654830386a656858695770384977474c65324f766f666b6361566841547150614f395a66354e56565230566f5a2d46396a5a563065526934676d5556435066366531487a77616c38367451592d755165415a4861554c78594b71435339476679575847446e36426c7261425930675f31595442497a5038733033553064706b7a763133346a6d4e657172546c31566553737669574838776546462d384977364d454a4733496b726d6441324d7241754a61774a6b5130647170584a7a72764648526a665f6c527153797538494b4a32726931476e575644316867494467624a6b505966653535386a4f4a646e6a4f6b6e4c6b693044594a6d444c656e325772783064726f6568363936576f694538375773372d544575665439384d444477587067363958705f5857694952634c6756705f77566a764e30344f4b416334374a696468546a61706e6b5a7766444b5738695962417176386d703171524e6669434846335657743375634756654863782d5949794d6b637a6130716a2d74504b427956717a32386f3136787a3447676431467275557758576d54514b43615032766c45675744625462346a6b654474585a6d48556d774a32646746556a48396c66736e45454d655455357747594e	2026-12-21 09:44:12.551679+00
01a297fc-bcc7-7011-be2a-b7a1835c86a0	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bc46-7587-9c22-c342d4a0600a	pay_01a297fcbc4675879c22c342d4a0600a	1	\N	payment.succeeded	\\x67414141414142724b505473444731596a765453615a6271626934646441646c6d6d58747847783874796f2d70334d63596d68577a4947586f734e492d43683254577a676b703775644f33695f4b365a446a4d64515a6644733873704f7038316878775973477a675444794c5f5547444a6f594b454e713964426659684a6f7968384d494b444766586d6371346430617a4153305163766c307367703671506c54447879717944527332726569655848376d5a374e494e7969426e6f7a32447a52645476364774797579545a315779633257516c6c554332374b30714e7674314471437772444d673563347a6750303167712d45374268534d76376b6d44616845715639535466524f7564575a57492d734f62485a6e412d434c584a58477339383438685a5757546c514a3572343173316761425144366372732d6d7a7038565a5632712d35427037637747655653485459644b7a336775656b4b67746c4750386a326e45453373574157783946316768467a447156685359337a78485652577032755842695f735268686f546c6f314e594d692d3878394261744871557173504d5144777939486b4d436645323155442d3238797a636170507437763761776d704a5070664c4936396570782d766a7a5847306e42494a484d50522d794662565f4748386f68682d626a4d6b66706c5578355f43444435664c4b4c3442703869757a4a506e4f7a6b37543778437164766c5850316e3858583141706d43477547484649516a72335552464b66366e716f3575704a36504143394e6b726753763057416b71733576795952573154737779686734744d476b315a62525872656c694e5049557637555837653847546c767773336c79666873456e486d7150736363784d4d494e715376357966526f5a4b6469494754656d56716a7851553241304139717159446673727437625846504b444d764278336962694d3443625478616b6b4e564b70616a555265367a7730706d6c4c6c6a72557168497876624c4452787136336c706b7147766f78522d3078546c5042443936494e4f696c51426a6842786171525a79307445694257355069773259453665617572466c51636465457858316c623754526a764454763173384230377454734863614753745964784d4451373334585f39536767783147666479554a4d356a4945704d6e554969513168464449424e42486a563873784978482d7977555f366167794d72424b357a66476d6c346469644a4f325437714d5a724a687656617a516f393734375a556a67344d344544324355793255494c5465762d4653647676427a2d75784d7a3757347743794e356436567048332d6e487664503635513644494567542d55666a334a362d386b594334707138786b7a4855695f624467337877306b41366b504a546b316b534c5230734c58506e674f53466f69546a66705a784d6f526d5f5a4f42466e4c36747331307554773576697747774169506e3858634c7131634e695a54624c4a3050626672737567453168644675764e7945486170534c535a367a356369487a395f79594239393246355a546f7169687a5654394977466a52675f32444b4161715f6850374539786c7059335a54314d6c435a4748335070683152495454656e4f62444b6770436a7669586a7a645050735874594d593654794773386f6b396b706d32514c4b7932766b30705052416e744a71416b67656b6747304f6e51786c776a58434336346b32735058536f6f744c33445045743262524b4d7376364152677a706170346c3763726b47323042554173444d324b6169395249625266447869503453486c744676516a69707a4e7a393947736e594f385231536c6968637538547270696f5f69584e726f556d5a5239694f66306d5534726e4d5046617547456e727565357544534b36476e4a59674246375552326f7577347968646b454150503830793737393733596278427537496f6d552d4b6175795469794232565f545f43332d72327667417874743434666d67614868385853436f746b2d564c706b7835684d585a4e41455252454b4f51584c5054706e4f4b30726f374653364f32317a69367061314e736451672d6968706136367955374a4673303046593757464c4d74566e334831676a45556c67575a4b6d6b4131454641345432714c31714648494d5952665f6d35585775666c457142444c65465a5a3551343270795433704d436264693072426e	2026-12-21 09:44:12.743479+00
01a297fc-bcd5-770f-b2af-14b2147d6b29	01a297fc-b45d-77a2-9d55-59272c82d182	\N	inv_01a297fcbc3b72b1869dc96c78c3b137	1	\N	invoice.paid	\\x67414141414142724b5054737744733866617652776d64357438513354694c76476579774e4c557462634941654a306d50626d4867706b5f31797a6d6b7053396f4e5a4a5f57796f624b312d57366d743245696b74786b52385463784f6d62366b786e4949723930656d50713436774e643561535057493372566f566e2d434e534a696d44415a745a434b366b745068556e4f5438557046457171504d7772374e6a4c64565050677a7a48582d636161357071774a365f75535634637969415268664f2d36364233376c6e316b385a736856687a746b5934334636327149306135415f444871715f4a376c62776975673448535631366b39485552776f6656597750315538547146573379547a7a3650765557304f77764f34645056753547617969314742666c6877434f613269354270554a6a576e4d5a625944444a374b6737786a2d727939614848444b4769305671616a794e3846456a3353706a6945663775435f50594471793656504d39686c4754796746524a48353245345137664f7a5046566e456b6a416d346c7a5743336f2d37336d617a4b4252596c545446695350614271486e6d46427a586c4135497a77396151476a584a4d5945523537627079517368396674626c596c787934706155524c6b783661485844505a69575f5755354c5843735843466d666172454773304c514a737a55504532784268514d5533467a364174313558334335677431617a77394b59464a3777627979744c3576734f415f5776364477596e5a37336e356e357746306371563961656f554f7a5666434f676343385f545f307555675f614172356b665949743876464f4e424637493251564b346955664e7845776d454f526b6e4c7a74706d364a524f494a536534523371726b465151344e79534670447a724378744e685a5f6a704f653658386b357559526c436b736f6e7475456843387650446136596f68647a644642504e306c37346756743762682d456d5166634b637a345652474649626c4547774e577576473355494c3046767873474937342d4e632d67397144764e456759534379614a4a5a64737647472d524937755339766548537947396e6e64466359496f70575a76546664576330435a364f52316652306b436248714d4d7666444b2d5171584958724a4c4f4b43514b666564627155464943652d724c386d61456e372d7155323443656466764642565642594f3166663364396256396474426a674c6f7663545964507a50496c48545968305a6841743930324f36667246304261675965566b6f6c584f4b76726a635654354c6d3856646256675072446a43466667595a416b33647061446f38785447465878683944796c364a5234466c6a43365a646b347538634d366261546b7662666974512d38643868764a41575f706359344e4f55447a716644363259342d	2026-12-21 09:44:12.75762+00
01a297fc-bcd9-747d-8b75-0156df55b3ff	01a297fc-b45d-77a2-9d55-59272c82d182	\N	ent_01a297fcbcd9747d8b750155eed6c428	1	\N	entitlement.granted	\\x67414141414142724b505473317857697a4e4f775856306f4a72435f3550355479365158764d30424b61505755735f5772634c31414934732d563076377949704f4f41534f5354486a4e4b3861717170627842736164384667304a434f7474593734784d6f53346c78676b68345a5335396854584569645839424831676f614a737132366f6345505a52767463595a4f4744547631507372366d66665953545a56314554776a73344b424c5663785857703233413866476f41646a746a46554548584b35346e6a415f477a5536515744646b48516a53714b5f626539456b52542d62306650706650344b694748554c374e634e33683864444a6d48513479717537515855494c32546a68583038687967376e4168597a654a6d623770614d755a75695739486737305044494769545f30534168386a49317a3334474a76774a6e796b6652316a3679464e4a7336614b554e506779444f67565a386a5a7a5a4141436d72482d2d69492d777935734a587169445a5437786f366f6d324656616a62785a4136794454476376464e5267346b525a6d57395f737849334a395533674166397a574435493259656c794b584662796c6b73506f5766364b356e455f6b45465478766e6559644c634f392d4c7566616f366d70624f69397157326f59466b6d503644584d6e2d763433536a7a325a374e685050516364735470566c345a773150635243485f587074545952715651537048456b61506f7564344478394247617934413172363055306e567270463854417a696d47736c6f38774b794a6465674159796b37715959735a684d635773786b535a706c67506c37457661564254634953347a4a6c67315431685351464f7146496f5245454971496e4837435f345a2d33484550585253576b38565f516f656963716e705874693156324d4c7431615a69655f386d722d6c704c3967504f7a71686243665036387973356842503770796438425330674d4b65577458574b356a3261424a747a77514b524761675242555855795278785a504261614b38494f3254705a77684b7a626270665f683861396c665550734f45464c545233424f38474c6651533445425539624d58507355786b315f6d30623664626b796f725332366b684d47514733585f6c6c5a325668566d4d7874353867325076	2026-12-21 09:44:12.761765+00
01a297fc-bf40-7189-86ed-0d9668b3b86f	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bf03-7659-a1e1-5545a5a1e5a7	pay_01a297fcbf037659a1e15545a5a1e5a7	1	\N	payment.manual_review	\\x67414141414142724b50547436306236743576795f68535049716c564c796d7a784f36506974422d627a4e4c376e3566757056776e46795f4c7a312d5245553973492d79614951475967773579563745414249336359474146564b51393456316c7a4d697a53564a595557347664464242427458625659784778666d4a5f5a5931537647337243706e58556a4b49323141785a354a514e335f654c73574a7250533062383330617446727161386f4c44704e4c38614d7472637044782d47743571585948564f646d7879414b3563344a775150764257786c4962715670355a38694d416b5734356251486f68346b5a6d62594661795f5871666337497464485956716c35346d5263664f63546e31666b48525275656531666b57643865543772653777436a3458497757464d52494359536d6372614c5f644a46665734795443666d3472395f637a62336a34336a374f715877696c2d47634b74756e53547867496e59576967754b4c3067355949695244556e37726e3932335639656a496f79624e494937704c4b384377462d4d436c5851393775316e704e37666150644a6a74527035314d6d6876374d6f384b356752645943744c7a6438573656366e6f714f465644657778764e586c45664962515431794c71795f4b39734851676a5832625a71725249537055576e2d584e4876696b6e4a645a4d71507a714c746d7866524d32774a48305f387355635a765362344b4f593133613649753436453149496863624a495a442d516d524e453650397330696d345031516c5053735075444b495a5865467a314c6e445675396553464f775f71757273784a352d343431413968546765495a506d45644c51505f486174495a7546715245505f34787635515370734e4a4362696c574b4a65584946644755547766586a504a2d65396f37336366524a4a71303533324b64564c4d35472d484a5f6f5a30684c3636324b646b385a6245533445426351456132454159355973446649787034574247586e75414b773735654a776f62576b6d384a456554412d66684f494d64716f5f64745f6a6f6552713475676e3069745077626268577466465f4c3261563264555137655f6767464e33544e767979777668507771543366453376453862467a5277517a7547324b72656b6352456437655a52654c66596e4d75515649437a35744e344a52384c504775544e493677644b7476572d71584a4f47385238726d79564c35683761395875345259717a70716d2d755a7570796f57636c37446451522d38336e73453934366e325938307442703755782d324d786364503344336f326a6d4d494d54754d366f62747954783136476a6b525768634e455268326c5463663947347056514d4363493161395037746a724c65367074697470636b5556326d4e6b5938624a777855696c786479306f4b354e4a494943377036776b696d6a613236546339704762494d356f36486a65755a754b675732424469543554775672596b7672516f63327248716378715565724869564c4e366c544b346c4c6b713931706a724d36736a6d42774d5a725648596c5f386e6a374f50745f6574345531464359555a53416e424d705351644e5f3933503350486f5666436a2d314844736c4a3866444d6a43467341447a3845766e4e5255425f505853323771354f75384a4d4c466d4a7a646e7177564b6f6c3131766564646251695a5a547965673663445f70516c7067624271744f43446e77455a45514c43696242354d69747855664f41706733674d7646392d3472645a4f596645786a746d735f66553444307a2d4c4363737534587a763670767459783770453068613138676f6f4d7351736943504d7332436d396f746c4b5864575f4a437550393878433236426675496e3364477a4f3466584b496b6575414267316851314d457a6f4a666d73637a3065644735624735634b704f32654f72696b366b5142724d6a6c48676e71706b646e444d503239585556673d3d	2026-12-21 09:44:13.376887+00
01a297fc-c23f-707a-a9f1-ccb17433e0d2	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c1c6-7273-9751-74f7dc77d6ad	pay_01a297fcc1c67273975174f7dc77d6ad	1	\N	payment.succeeded	\\x67414141414142724b505475356c54354d59433442353252714b4c5a327a6777314970597465484366394d584b50316b6f71326f4c735a315233336676336959752d76514a56616165507a6e61324e6566614f4952354d686b5a45556f4176626278384d7757556759445232516d66746835637253756c5a5764654c745748365458385a306b42623434622d39774830546c326c6c6948436a587a5f627541757730694d44325864424849346e3834595779455250754e4772436655414a64355843707161637674765037566e6b5f4e5f6c684b394e495663664e756950674d5666476a346e363835794974593957787655336e756d77634c50526771796e34444f353858453358345f556f36336e374a675131614158572d66596b7a7246446138706e3032774f317169324550774a795a2d4b75374169726c536e4c6d634c6a2d59454c3665424f43566c6a76467470546b727672494473487463507458552d5546666354686a65495848696a54364438454e6c56354c514e757973574d4b565039497359696a446c57486770335643583533597776434a5877594c4e39306e42584b664568516c49585a716435694b6554375161597a7279346b30365f4e536e5661726447376c426a36357a564a6870314741393466674f5532533437306e554a305f3968515f67325446486f6d666c457837624b735448334e2d416f666c7856495f526632766a6766505f534c7a59474d413965424677497571426c477172413675386c456b635f5a43366c776b64635831425a4c4f394b4c4c37643139574a3272464d637252704e696d383966446c304c7753725a5f7531702d5031616f38626f3345374d2d4e332d334c4945315f5159322d4637496e2d6778426f5758326e6252357a7267657962695149546c4f4e52385562583954705a507274726d44506b5144412d64755f53453435697a483951574d6a534c6c6d536654684b3534683444432d47313262704d585932574e4c7565627962375849345a3047466771435f766c6b4c326247626b623548525441766e6a796f62775452416156525671555734354b54545f4a613944766e756f6e7968596b31675569656d47365a526f4975366b6c6a42327034597550486e4f6b474575724543367259345a4d79354633742d446676724754744343784c76575a75466a76674d31486e5351617647377a7a6f2d74764c694f4a6e56375a462d4f54313962345153546262625a65444a5448674f6448686f5543524c3935413736426856774859644951507577754137517a676c764e56616c725f324b494f7162525363347836504a4442765769624161687361537a5f652d684254727a494e46325366702d59484979714d68706944677a613059446557597a464d412d6143486b6456784730306d594d727a5a495936436f4b77756964367144595769584e385935395a4963354b49666655774451374133446f6e587a6262397830625339325754546b6236414473356c6357536d316e474579745f6579677672424a32654e57726d6b734e4f5f5f597648785a6d497879466d71386b5434715655424a4f623241526a4f726d475557374f5a5068467267426138766b593268557542394d6d4251525f6f4a52633433426e44374534434a6b484e68534a6a4b56377148643577784d61772d71566d4457744c4859455a43694751357271524c346f66657545504471695169657569545472572d6833635a5f66343445396e49756f6e735968535439793371744d36433262754b6763547a37387a3079536850636a306d71447362766c71626e4b306a48546c4b682d71376a4432727270546d43336344444972707263366373784b695f363275366a574235656a46325f736979583668646a70324e446f2d5f47524c4f72754d42697a386930397a4e546f7059596131725a5772664839544272377343313533355176306f383043314b6a655a41454254493175757952744845593043425f6f4e545f66465a5a4f3538445a6655684c4f597833557765584d6e324c4171317a34536f6352395349314e	2026-12-21 09:44:14.143592+00
01a297fc-c3f0-70d5-8d50-81f8b2f61b17	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c3b1-71a4-a801-961c5325ae72	pay_01a297fcc3b171a4a801961c5325ae72	1	\N	payment.authorized	\\x67414141414142724b5054755f4e59396f51737349464857716850654365774e5a4b4c50482d79546f68623237793932384b64693273714a3770714f41336e646c4354446165424867554b3765346253665f755943394964783258696970484f4b59765f326f41566a514a6a3376784a426756776c6b2d34325944712d4f57674f677a6b524568496d6d2d54555930307a7754385166303471615f3143796e5f6d6472626e634469784849654e507a5466706d62305f437746555254396e6735376a6932594a4773786b417457597352667a38794c347939615277725376446a766a487432675737746d504439416b42697071772d5475765647466439647a2d4e7647517044316d424638595479384362703445546442346c6b61305a6a7875304b2d42436950635437666649595f325577432d714d4475634e4c3447446a464b6f666e5531575a5a4c354376356d44584f37474254726b347a3645414d38395a754474336c6e794e634479424e36536e6279497047374a7076656e49775f74735035655a3338513564653949516465514b5a75664639693853387466455a416565575a6d4b594a467848535036574c4637376c4535325a57315a50776d774b6f576a424a5247357342756c436a4f6c5a48365161384445442d50386649764b6e5f57632d53327434332d447443555576776a64546f5255654c41784c526d3451694f33754c506f325f72595f4863794b4f434a6a74516d5437496c446f744232474f344c4a657679614e575974437a38704d6b68516b7853724e74383754736b764657585a62536c394a5a6f6b494a456a5954722d59627a6346484854352d665968614a465438764e79695a5f334f4955644c6f65674c454f6f6f69686d735466794642486e6662744c3331537268535a525244516c5f6436443441625f68726f4b492d74505074565f5467765a674f79454c35704943466d6d446c7673416361727a4e6c656d5945316b66516d716a36655143417a6c4753667a71676b6135305078485058766c4b75494f5a5a65576e333445474f784463795655416b7a38534b314b66353638447a5442396d576e35792d534876326d415a573476456a4b777a463566744c58494135657a34387a674c586b5a7852774e39624f4f75434e43762d694d61624b4734455037427a786b4a73793141435778504e67377a4131697572426f304a61415171446b50695965634e746a304d5843682d62587171765643454d66723049435879463177756b4b7a57436d6e6964465241357351674851756343776a3258437a6f314e344b4c6457364730674a6657454254356d704938476a6f766143594644324e57597a6137514d797141535a5774577235796c334e7077596f4d5f5a39623664576f453771594e7679346a5a4374542d6b4461696435473478697141412d52486638486434444a6962593032326f6d4d4a716270665533696e53335170686e5153764f786e792d34493762486e41376347536268314d665a6b3562695546697879546a556568454233694b33715f6c356e707576396e6d754c586853756b574f54516f6f6847364275523759456e2d49784c706f4a74627a4638716c7773594f69475f61504252546b396e726c4a6c5a374f7933493862776f384d38592d744f4b796b4b41413654416d2d70376c2d35496f5047654369344c49534d4f7379336d5335414b646675475468727a2d706c47616857466d6767666b3554473648693541586d624f4572706c3832417733456272446d6e75474b4378307a514371564f4551574b7248786661635036452d30427a4a425f4d4d6846772d31466b546153664532416636764e56713637756b6e6e795736525578364c62724f316434745f6931706655533044616d6e447271476d4378615f4645436a6268445555686551423739474f51695a704c6f685a30505f65584d307a6b52536272786c706d33644437434a7543456a413849434e774264625958413d3d	2026-12-21 09:44:14.576804+00
\.
COPY public.evidence_files (id, merchant_id, dispute_id, kind, media_type, size, provider_reference, created_at) FROM stdin;
\.
COPY public.idempotency_keys (owner, key, request_hash, object_id, sealed_reply, created_at) FROM stdin;
\.
COPY public.installations (id, merchant_id, connector_account_id, connector, environment, name, config, app_secret_ref, app_number, external_key, external_id, status, failure, token_hash, sealed_credentials, created_at, expires_at, exchange_began_at, health_checked_at, installed_at) FROM stdin;
01a297fc-beed-726f-8931-da54469cad3c	01a297fc-b45d-77a2-9d55-59272c82d182	\N	appmax	test	appmax	{"auth_url": "http://127.0.0.1:28672/appmax/auth", "base_url": "http://127.0.0.1:28672/appmax", "script_url": "https://scripts.appmax.com.br/appmax.min.js", "external_id": null, "approval_url": "http://127.0.0.1:28672/appmax", "product_name": "Pedido", "product_type": "digital", "calls_per_month": 100000000, "soft_descriptor": null, "calls_per_second": 5000, "calls_per_route_per_minute": 60000}	file:/data/secrets/app-dd649b97562ba1ed.json	7001	69b699b1a6b81b9aba7c41ee2e71a7d3	\N	pending	\N	\\x75a0aac4871e59f73e6bf95a6bcbfcfecf57cbf807f5a0195ffdb799a398a518	\N	2026-12-21 09:44:13.293861+00	2026-12-21 10:44:13.294115+00	\N	\N	\N
\.
COPY public.invoices (id, merchant_id, subscription_id, customer_id, provider_reference, status, reason, subtotal, amount, currency, period_start, period_end, is_first, starts_a_period, payment_id, credit_used, is_being_paid, is_overdue, tries, retry_count, failure_code, next_try_at, next_try_is_retry, dunning_ends_at, last_event_sequence, created_at, paid_at) FROM stdin;
01a297fc-bc3b-72b1-869d-c96c78c3b137	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bbf9-74aa-90a9-73222e69f212	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	\N	paid	cycle	2000	2000	USD	2026-12-21 09:44:12.541134+00	2027-01-21 09:44:12.541134+00	t	t	01a297fc-bc46-7587-9c22-c342d4a0600a	0	f	f	1	0	\N	\N	f	\N	1	2026-12-21 09:44:12.603527+00	2026-12-21 09:44:12.75624+00
\.
COPY public.merchants (id, name, late_money, routing, time_zone, locale, dunning, checkout, send_email, created_at) FROM stdin;
01a297fc-a530-71bb-bd46-aa60c48cb6e9	Dev shop	review	{}	UTC	en_US	{}	{}	t	2026-12-21 09:44:06.704837+00
01a297fc-b45d-77a2-9d55-59272c82d182	mock shop	review	{}	UTC	en_US	{}	{}	f	2026-12-21 09:44:10.589802+00
\.
COPY public.payment_methods (id, merchant_id, customer_id, connector_account_id, type, status, failure_code, sealed_token, token_hash, sealed_notes, brand, last_four, exp_month, exp_year, bank, account_type, pre_note, pre_note_reference, is_default, active, verified, request_id, tries, last_event_sequence, due_at, revived_at, created_at, last_used_at, expiry_announced_at, deleted_at) FROM stdin;
01a297fc-b4fc-7453-a481-747a7a1fddfd	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b482-74b7-86bd-03cfb2d582b5	card	ready	\N	\\x67414141414142724b505471684f347466745366683345745136503144776e4e374f37386f74565f4e436974503747356474453376574650485961534d6a64313932793261494a43344b367a3932414a44777a6137504835763533492d767467755053614a2d3558764d436d77637463694937367079303d	\\xa3d88f113357aded44d745633a92f143edd146e47dc89fbfe2baa31a26c5abc8	\N	visa	4242	12	2099	\N	\N	f	\N	t	t	t	req_01a297fcb4d873e4bf7f7593f9a51fdd	0	1	\N	\N	2026-12-21 09:44:10.748477+00	2026-12-21 09:44:12.628171+00	\N	\N
\.
COPY public.payments (id, merchant_id, connector_account_id, connector, amount, currency, status, capture_method, method_type, customer_id, payment_method_id, terms, routing_reason, fallbacks, sealed_token, sealed_tokens, sealed_buyer_ip, sealed_return_url, sealed_next_action, metadata, amount_authorized, amount_captured, amount_refunded, amount_reversed, amount_disputed, amount_refundable, failure_code, hard_decline, retry_wait, provider_reference, provider_charge_reference, latest_attempt_id, succeeded_attempt_id, last_event_sequence, deadline_at, due_at, revived_at, created_at, paid_at, captured_at, refunded_at, disputed_at, finalized_at, deleted_at, invoice_id, billed_at, checkout_id) FROM stdin;
01a297fc-b5e9-7304-9a1a-56364770c24e	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	succeeded	automatic	card	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b5054714146706a5974566b5a386a39493830547a4c49566e79317a585f4b5f393938307a6c7875673466395639666f724f6c7465634b333966676557646d554e3339513734795247754347482d38314572346e6b5564334b665f36664f544d3169496a51664a4e797871625535773d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_b015df3e83aefb5054f1a249	\N	01a297fc-b65c-740e-b0e1-619421814a29	01a297fc-b65c-740e-b0e1-619421814a29	1	\N	\N	\N	2026-12-21 09:44:10.985827+00	2026-12-21 09:44:11.128383+00	2026-12-21 09:44:11.128385+00	\N	\N	2026-12-21 09:44:11.128414+00	\N	\N	\N	01a297fc-b5cd-73dc-89cf-fbaf5903d6c4
01a297fc-bc46-7587-9c22-c342d4a0600a	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	succeeded	automatic	card	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	{"off_session": true, "is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b5054734a3259434c5938496674765f5f77555931445a63504e4c6a766b497a384475616b31643235347044715630334d4c3658583078365866786e6737657735387274316778644f6d6a416b634e3343595a5a5f3752696b49646676774870454f59325073686b5a746a78486d6b3d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_0f109503817707181f8c3bb4	\N	01a297fc-bcb0-70cd-8106-0037d2254482	01a297fc-bcb0-70cd-8106-0037d2254482	1	\N	\N	\N	2026-12-21 09:44:12.61469+00	2026-12-21 09:44:12.739124+00	2026-12-21 09:44:12.739126+00	\N	\N	2026-12-21 09:44:12.73915+00	\N	01a297fc-bc3b-72b1-869d-c96c78c3b137	2026-12-21 09:44:12.59805+00	\N
01a297fc-b6c9-7504-85fa-e53e39279974	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	succeeded	automatic	card	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	{"is_saved_method": true}	The saved method belongs to it	{}	\\x67414141414142724b505472774b503769576f6130795368315f6d707a594e657a3150575f4a6e662d627133637643366f3854526d4a53614d4f535635302d6f3637783066697175496d387632526453524e746d3733354732426d3372796d51614f645035467743354c4e7945692d79775a62747033773d	\N	\N	\N	\N	{}	0	2000	100	0	0	1900	\N	f	\N	ch_4ba8b883ff105cf943aa5757	\N	01a297fc-b7a5-7746-accc-3cef5660a8e2	01a297fc-b70a-741f-b38f-d11533e1f84d	1	\N	\N	\N	2026-12-21 09:44:11.210085+00	2026-12-21 09:44:11.290824+00	2026-12-21 09:44:11.290827+00	2026-12-21 09:44:11.451599+00	\N	2026-12-21 09:44:11.29085+00	\N	\N	\N	\N
01a297fc-b835-7287-86eb-f184b1a84e1e	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b505472597a4869684d35534d7a75574a41786938674341395a4b445050364c5145324c6566685466625a664c6e7357616e4e4f4b764a64735754775a525842524e4973445f624437786d4f784e6c62686433524870463445457467314a4536453474396f42692d42744636485f303d	\N	\N	\N	\N	{}	0	2000	0	0	2000	2000	\N	f	\N	ch_2de70d3c55fbaa57bfb44c1c	\N	01a297fc-b85f-75c1-b124-eaca97428203	01a297fc-b85f-75c1-b124-eaca97428203	1	\N	\N	\N	2026-12-21 09:44:11.573484+00	2026-12-21 09:44:11.632674+00	2026-12-21 09:44:11.632675+00	\N	2026-12-21 09:44:12.099962+00	2026-12-21 09:44:11.632699+00	\N	\N	\N	\N
01a297fc-c1c6-7273-9751-74f7dc77d6ad	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	succeeded	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b50547548506b3155686a306143432d524747396c4132557736587678366953485368417661695f4b646962777a694e37446739337972585a673343556f454c61714657487032506c686b35794d70774c625835386d4f3846375857396b55752d517335396e6d74576b31657248493d	\N	\N	\N	\N	{}	0	2000	0	0	0	2000	\N	f	\N	ch_02007796bf2f92612ec5bb3b	\N	01a297fc-c22c-721b-8991-d3c37109c612	01a297fc-c22c-721b-8991-d3c37109c612	1	\N	\N	\N	2026-12-21 09:44:14.022221+00	2026-12-21 09:44:14.142762+00	2026-12-21 09:44:14.142765+00	\N	\N	2026-12-21 09:44:14.142786+00	\N	\N	\N	\N
01a297fc-bf03-7659-a1e1-5545a5a1e5a7	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	manual_review	automatic	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b50547479677345536f49777730686a724c576f775a495854553255332d6d68794d4378735539556b6238494f7a37543574612d596451374b65534742316e48495f595577624b67474e6175624961346f577a6f5a36536d3438426d776e344164784376366465324a6675463952633d	\N	\N	\N	\N	{}	0	1	0	0	0	1	\N	f	\N	ch_8f33bd59ffea5abf19ee817d	\N	01a297fc-bf30-7596-826d-8c623c806b37	01a297fc-bf30-7596-826d-8c623c806b37	1	\N	2026-12-21 09:54:14.35101+00	\N	2026-12-21 09:44:13.315725+00	2026-12-21 09:44:13.376092+00	2026-12-21 09:44:13.376095+00	\N	\N	\N	\N	\N	\N	\N
01a297fc-c3b1-71a4-a801-961c5325ae72	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	mock	2000	USD	authorized	manual	card	\N	\N	{}	The oldest active account that takes it; no rule fits	{}	\\x67414141414142724b5054756e636138484f375747634f6250624a626a78564f615765557572384653534a6d726b5535766c376e463232726c304b4b4f664d394d6f346b505f472d64497a465a6b4b6e57646b79725f6779524c565a695a68576c754b34654f63763254356241444673663651777331633d	\N	\N	\N	\N	{}	2000	0	0	0	0	0	\N	f	\N	ch_192d2688e11f9a78a036b651	\N	01a297fc-c3e0-755a-ab46-06403f76522d	\N	1	2026-12-28 09:44:14.575849+00	2026-12-28 09:44:14.575849+00	\N	2026-12-21 09:44:14.513682+00	2026-12-21 09:44:14.575864+00	\N	\N	\N	\N	\N	\N	\N	\N
\.
COPY public.prices (id, merchant_id, product_id, name, amount, currency, interval_unit, interval_count, trial_days, prepaid_months, active, last_event_sequence, created_at) FROM stdin;
01a297fc-bbd3-70d8-9031-3bd735114005	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bbb5-7083-9bbb-826e6f8272b8	\N	2000	USD	month	1	\N	\N	t	1	2026-12-21 09:44:12.499087+00
\.
COPY public.products (id, merchant_id, name, slug, description, active, nextcloud, metadata, last_event_sequence, created_at) FROM stdin;
01a297fc-bbb5-7083-9bbb-826e6f8272b8	01a297fc-b45d-77a2-9d55-59272c82d182	Pro	pro	\N	t	\N	{}	1	2026-12-21 09:44:12.469018+00
\.
COPY public.provider_usage (connector_account_id, name, window_start, calls) FROM stdin;
\.
COPY public.reconciliation_differences (id, merchant_id, run_id, kind, subject, provider_reference, payment_id, transaction_id, our_status, our_amount, our_currency, provider_status, provider_amount, provider_currency, case_id, created_at) FROM stdin;
\.
COPY public.reconciliation_matches (run_id, transaction_id) FROM stdin;
\.
COPY public.reconciliation_runs (id, merchant_id, connector_account_id, restore_id, status, payments_since, refunds_since, moves_watermark, section, cursor, pages, failures, error, records, differences, applied, missing, alert, due_at, revived_at, created_at, finished_at) FROM stdin;
01a297fc-bfb7-74ea-80ed-4175ec19a953	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	completed	2026-12-21 09:44:10.626228+00	2026-12-21 09:44:10.626228+00	t	\N	\N	4	0	\N	7	0	0	0	f	\N	\N	2026-12-21 09:44:13.495988+00	2026-12-21 09:44:13.829501+00
\.
COPY public.recovered_requests (fingerprint, object_id, created_at) FROM stdin;
\.
COPY public.restores (id, due_at, created_at, released_at, released_by) FROM stdin;
\.
COPY public.review_cases (id, merchant_id, connector_account_id, payment_id, transaction_id, provider_reference, kind, status, evidence, refund_id, last_answer, verdict, reason, resolved_by, due_at, revived_at, created_at, looked_at, resolved_at) FROM stdin;
01a297fc-bf3f-72ab-9902-4cf9220a0b79	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-bf03-7659-a1e1-5545a5a1e5a7	01a297fc-bf09-77d6-a4cb-d71f0ab7c324	\N	amount_mismatch	open	{"amount": 1, "currency": "USD", "asked_amount": 2000, "asked_currency": "USD", "transaction_type": "charge", "provider_reference": "ch_8f33bd59ffea5abf19ee817d"}	\N	\N	\N	\N	\N	\N	\N	2026-12-21 09:44:13.376008+00	\N	\N
\.
COPY public.subscription_mirrors (merchant_id, subscription_id, sealed_request, sends, has_ended, is_cued, failures, last_error, doubted_since, asked_at, as_of) FROM stdin;
\.
COPY public.subscriptions (id, merchant_id, customer_id, payment_method_id, test_clock_id, status, billed_by, connector_account_id, provider_reference, failure_code, cancel_requested_at, price_id, product_id, amount, currency, interval_unit, interval_count, next_plan, terms, balance, time_zone, anchor, period_start, period_end, trial_end, is_paid_up, max_retries, retry_count, next_retry_at, latest_invoice_id, cancel_at_period_end, cancel_reason, import_key, metadata, last_event_sequence, wake_at, due_at, revived_at, created_at, repriced_at, repriced_cost, paused_at, canceled_at) FROM stdin;
01a297fc-bbf9-74aa-90a9-73222e69f212	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	\N	active	paykeel	\N	\N	\N	\N	01a297fc-bbd3-70d8-9031-3bd735114005	01a297fc-bbb5-7083-9bbb-826e6f8272b8	2000	USD	month	1	\N	{}	0	UTC	2026-12-21 09:44:12.541134+00	2026-12-21 09:44:12.541134+00	2027-01-21 09:44:12.541134+00	\N	t	\N	0	\N	01a297fc-bc3b-72b1-869d-c96c78c3b137	f	\N	\N	{}	1	2027-01-21 09:44:12.541134+00	\N	\N	2026-12-21 09:44:12.537669+00	\N	\N	\N	\N
\.
COPY public.test_clocks (id, merchant_id, now, advancing_to, due_at, revived_at, created_at) FROM stdin;
01a297fc-bd81-72a5-8512-c84bfabaf4a9	01a297fc-b45d-77a2-9d55-59272c82d182	2020-01-01 00:00:00+00	\N	\N	\N	2026-12-21 09:44:12.929338+00
\.
COPY public.transactions (id, merchant_id, payment_id, parent_id, connector_account_id, customer_id, payment_method_id, routing_reason, request_id, number, type, status, stage, reason, observed, amount, currency, metadata, failure_code, hard_decline, settled_by, provider_reference, charge_reference, provider_status, response_code, response_text, auth_code, card_brand, avs_result, cvv_result, sealed_notes, sealed_request, last_attempt, last_fault, look_ups, last_event_sequence, deadline_at, due_at, revived_at, created_at, first_sent_at, undoing_until, escalated_at, settled_at, reversed_at) FROM stdin;
01a297fc-b5fc-70a6-b863-62b6aa882c8a	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b5e9-7304-9a1a-56364770c24e	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	The saved method belongs to it	req_01a297fcb5c67622987b66521a0f46af	2	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_b015df3e83aefb5054f1a249	\N	succeeded	\N	\N	559625	\N	\N	\N	\N	\\x67414141414142724b50547265756c365852523877626853427150774b65625a554a4c32306c312d644f476e3931776649385f6574786533644f3973502d2d4849684e723732785463366637736a574a6e7a545449375f2d423636594d546a76697869534c6e71474942364830734158723633667465575673732d545945532d596c79375457545162374d463566464e492d44376a524375434165772d306768767242646a395f72503836665143356c6855484a34343859795a7856384d566648484b55394d3335474b444741644935766836305f7673376e714b664e6e6b564f64517937544d6b766267452d443841494e48444259487735736849676d3136306a5a445056426e5a69536146776c34516f585a5a366663326273732d6e6445557479525f305f37514e5153556f703169775756527330627255334e566d6d76347552466753684d3137376e4153734637627a2d44657667616853784e6c6a385146754b566837724b3332566679476b6c35427254626a31467131594b72426e7a344a77636452384a6e424549734e3948323639304a7631774742634742306f77334b676c7631505a46446b7a754c6e7457554c5a534870567a6b6647695461444676496e39763864496a567734544b6e4164536b3564797570683864465870745f4e475a4e6e646f374f445842485652564b566a71417757776852314476326d363135502d4167707733646d553349386f50317432737470506639487066503467746736435445356949795476465f5f726652666773632d6d684f485268585547394d74506b6952383176665f74794d475876624f4a326150536f7266684b44597036444c5344594530766556714368474f3556464f49556e33706f354855554a416f64433870656c6a7a786365564567636361625259385a477369444e6e73413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:11.005119+00	2026-12-21 09:44:11.100265+00	\N	\N	2026-12-21 09:44:11.128347+00	\N
01a297fc-b6d4-7431-ad4e-5c1c9e084d5f	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b6c9-7504-85fa-e53e39279974	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	The saved method belongs to it	req_01a297fcb6c1771989239c0e97b61077	3	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_4ba8b883ff105cf943aa5757	\N	succeeded	\N	\N	629349	\N	\N	\N	\N	\\x67414141414142724b5054727836525f6a6272346f56365572414d334c436f424a4257417566354e4b6d4848506b7234636f435239576365784d337a4573424d55685646444d566d7a352d356e4948376647634676786d7146366e6b306b5739616946386d72574f6349736e3157367955307632413832716e7951664a6e5878796a57333030396a3069326c686e724d5a6f30316c69316675436547354e4c375062736c54415a7861477364356c51733555434e4d6d34383975726766465537785652432d4c2d59495a4b717a68314355354355792d306c5936634b6e4a456b706533584679684678454a62542d717253496e786679514732624d5a5a72504379624c5269744c43456b704d4c78637957456d716f726f6c48756268674b6b7258716d61346b7a444665576e6e595673756b6b67484d47684c4375726342593237326f4c555467715857423762494868496541484372374138344b496e45316f3161346d6330703771557634556b57647471634566554b4642593462704b5f4b734353717a5f4c345466504674677a4b446b43476c314750415633676979556b5071524f664c6537376c7769626251357557504a4859386a59723576694c33375954567953776f594e7055595f7450787571587679364c4c637a544b74655631346c38514568303268504d5756356d764a377a32616f3564384e7238556456653454597356357a7568484a6645533836454f716b49794e647561674a5736795554554b64534d6e30374f52576473724e4950646b4e46596b4c6f76546c4174542d39485f737066373157545168516a514f6f4e664147554b7231776b37396356777571394664714a38775871586a466f46305f4d2d33423454794772584a56464a636c634958696e74574343446f5a6c73465445546638796d6756696443637068673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:11.220109+00	2026-12-21 09:44:11.274752+00	\N	\N	2026-12-21 09:44:11.290794+00	\N
01a297fc-b76a-7607-8670-4fc204a5b2f5	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b6c9-7504-85fa-e53e39279974	01a297fc-b6d4-7431-ad4e-5c1c9e084d5f	01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	\N	req_01a297fcb74c7062aea8dc6c0c44ac36	4	refund	completed	\N	requested	f	100	USD	{}	\N	f	reply	re_169cb079db13b16cda0793bd	\N	succeeded	\N	\N	\N	\N	\N	\N	\N	\\x67414141414142724b50547243345f523437472d6d477750687176644a6c35547134734e6b6549465637706e566f69436956393663526e61315369727964544935555479377258536b546552424f6e525a6852626931704a745147625256447243384c74727a41427a326878514358695141334266304179336e39717931477532624d6156624f4d65454655415a5f344333683556674353334a414c723731626c52487246356a42797167686d54724d5051584b716c2d3234374e4f722d386d49494665635a63636b3647374f6950384e6c4a71766c6554505f36624a6350384d53565456366a6e35674133564630316e6f30795a564e75735776746a7a70492d5747494e3254664b7a694f7a59595f3249336336646b4d435367327a74614d66526d7a6d444a654458316431515548544c735430732d3246337442784268557556677853767565726962456b3962333442665350456975796f3942754655713539746d414f446e785933366e676d724b387852375f5237793839356b52734c31616f356a6c34695376334667495954733679384b6a6b675031346852624a706244314141356531616e676a463473456e4a716e4a4268633771573945436a66303350633974757745533947544f363945336832487032657653776a334555416e4b6b494c5a4952706c5932366a56677362626570533753322d42527734676c32785f623561635f64364636	1	\N	0	1	\N	\N	\N	2026-12-21 09:44:11.370321+00	2026-12-21 09:44:11.429328+00	\N	\N	2026-12-21 09:44:11.4514+00	\N
01a297fc-b83a-7719-99f8-c0cbdf0cf6ce	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-b835-7287-86eb-f184b1a84e1e	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	\N	The oldest active account that takes it; no rule fits	req_01a297fcb831768c8bec867b3c3b8ff3	5	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_2de70d3c55fbaa57bfb44c1c	\N	succeeded	\N	\N	944788	\N	\N	\N	\N	\\x67414141414142724b50547247576b514e312d546c5453454a594c566838377a633856727a5469644f4e4f5356707846453947526c6d3871534f613139507374553846536732526378706d596e71716e61695a6462547945514a345954326355364d4d4b334f7a774967455546763157456c69707142494c557339684a6c497268494e31364f68326e57334d59534e48357a706e5635574a6d72366432326539513747757846374459464e56673550525a6c62523145757141447132613374785044354c6a526c75695356526263556d4c7063383378314a6c4f7441564e42715069637968436933387054456f726a54355778424555586449424d474d3968766e366f52613346777749346878365f52656a6261386943533568355961494e5959453932464a5548556731456b5a76704b4a47534d623167396f577438706732706a463361354a4455574f574941517645545f6874553950537265364759553159766d5776464376704a68596f76732d356357684d72315649614c616853594954544567574349365f6f4d4e715a4f624f69616b307756455565726c3739795a6e5579505854665970324347644337717445342d63642d3434676d7a3166664846384b795f4c4f642d5745456b5337506a31352d34635270514b4b48596a6c6344615a4b3737545964327a414a376b2d4371774a6d4c562d792d7935437144743671324e5558533638745737667151755a7472514b65705f4e794a786c4d4a31613736514c3968614f56485a325539626d375f75496749466c2d75673343754a3769594971616e4e5f764d7138785967502d6c384f646e696c6c65785f50312d74575334585570522d746b2d46344a3445596a517a6d786e4e573644323851796e4f363634394a73583371673834393434747575594e774d6a6f5f714e7662526b413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:11.578512+00	2026-12-21 09:44:11.615985+00	\N	\N	2026-12-21 09:44:11.632648+00	\N
01a297fc-bc54-76c8-8d8f-8897aac81e0e	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bc46-7587-9c22-c342d4a0600a	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	01a297fc-b4b8-72da-8bcc-5de2e9d1829a	01a297fc-b4fc-7453-a481-747a7a1fddfd	The saved method belongs to it	\N	6	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_0f109503817707181f8c3bb4	\N	succeeded	\N	\N	305421	\N	\N	\N	\N	\\x67414141414142724b5054736b7968354f474363624e324656684a6d4c7958686a49713269536c66306e546d675467772d46345643646d4d612d757848507534397757714d57333836703468733551357848554677764f6d516c5a46736b42467334335a496d756d675264354e4176434a73617a49785135693458586334375a4e766a37565847524b353572775076347978344f39376c6f7337746772706f4f58713935384e374856326b3949774b746438465050624245745956516f6e5a4e547850496a374c6a6a69624165357a7075643350484d33776b78704439554b43754e6d747a4c63525962434f676b4b324e637055677a5931396130414e6a562d4b395f36375141455244496a76667079644530464b4154777a2d4c4d55345959533536627a4f49343162496c56734b5166326d77576877695a696f3841796775643950394533653238575a3258316f4b61714f4e346436346b666c654430347a566b3730412d784939626c764d694543426f78393766654c6e58435a44626778454c5f3876336e65666d7754723776416e55686c36365f717149724b7056695939703567736f53444d73336a5079346e43764b66706d5436506563375169365f33574e32665a6a694c664e6b4d6d6b5532334f436d776d646f746f31372d514856446c726562495834435967534c65737762674e6f2d74395f7a54564561726b45786648383458695f66714b4b72516936476a553645504a6c30355161703345505a46665159793037324967343473423639484646777753765a6a6747507379353750736b6877745332503332525a497471414a74674e5047654878496f57765a494c617478426367712d316d30544b7745525931346e32724f6f365979655154476176756e7376326f334c4a6346793758732d564b51554b364242654d315a69413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:12.628357+00	2026-12-21 09:44:12.720963+00	\N	\N	2026-12-21 09:44:12.739096+00	\N
01a297fc-bf09-77d6-a4cb-d71f0ab7c324	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-bf03-7659-a1e1-5545a5a1e5a7	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	\N	The oldest active account that takes it; no rule fits	req_01a297fcbefe7316974e109f5e224742	7	charge	completed	\N	requested	f	1	USD	{}	\N	f	reply	ch_8f33bd59ffea5abf19ee817d	\N	succeeded	\N	\N	650170	\N	\N	\N	\N	\\x67414141414142724b505474365241357863486e575a6138736768564d4f526869534e7237533270426f4474366170764b6d4a686347443373475761335f4f4c567577705f7869655858514e2d513270372d6646416b706c4944716549346c3053477a644175333450566f6d5241794c4734307a753557384f494f5551373249743557424c623648544f68477259726e67704b566e4a4a746245637538494b7a4e32304439304135364636765a684b367558644f415852334a34564d526b73544e6b784337705056706d494d346267496b725136335272693430324c59457830376d574e702d6559776f6c576a4b69574157433173393141312d48743377765263383631376d51626c51794e67324b7a4241496a6c52486576744b7078636534623234356d346f504636667047626e48533568326d38484b4171346c36366e38666b6863693053597859625068346a516d56587a77364e7835584562726274482d73797a6e4453637a78336a5849535f4f58346b4e4f662d6832332d636e4743717134547446787954677473384a364753456d37774f4d345079646466662d6f5742746b6852655359484d636648455f446747516c5539314a55384261553954336f6970435854666f397a6635386b367752617a384a33564b54306e6d5831744a36415246617935332d564342666133464e796b5574435641472d586b3177366647387a4b4662785f5274645532733345453646716e7473625250306b464b5678654634496e3552303766395a6146756a344d44525f6c3762653646594673545331364964764170753970744461735a556d6e555750683657574e6d704a5a7652797a625772674251706b646c536f64426174386b2d64495234567a51395a467532707532655f32734143563332774a6b62427666534f513449797a6552426739773d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:13.321614+00	2026-12-21 09:44:13.360356+00	\N	\N	2026-12-21 09:44:13.375859+00	\N
01a297fc-c1d5-74cf-a42c-88def1222cb8	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c1c6-7273-9751-74f7dc77d6ad	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	\N	The oldest active account that takes it; no rule fits	req_01a297fcc1bb751280d7a7a160060536	8	charge	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_02007796bf2f92612ec5bb3b	\N	succeeded	\N	\N	012084	\N	\N	\N	\N	\\x67414141414142724b50547537316c305068486b495768717237657043463836787046414d4b527333716f7475696e655a5637773773633973357a624e67506648436c2d43767750344e77446b3175335236596e396f49716e786b4c6b4c376c6d663045496c75465f423744684741666b5771745552685f645737443036466c5764723346507841704a364b52425368307335674f786b57424a36704e506d74462d4b6d3465424d6c6a616473594939524c67725334797a6f39703869646a4d6d4c732d384d4a633578345a6977572d437871454f5a524835545550746b7342503846645753456736487933545761583675586d674664365558516d6a59584c4b42685872593950735f4373596d727268537a7562326b5534654c4950493071394b5674685739484c36614f307a524f765968305073737636365632713863667662376a30452d304277345167516d6f626142504f5a576c3064684e7730705f4c71524c38347137344f6254704654717635374a7769764346414831696366796569784a7a79514c6544506f48654e616e6e697465473353676574744d51747359583742535142694b723861554d46416b5f6a566a304e4d6279766c5030584366423074773452615a373670797577586279763733796344755f4647584d55326846486b66594c45355369666657474743313478617a6132414f774338504f637a734364657536327a41787961393849314b624e3836414c4f3670494e77536c43584b686f6b77433738504971467847386b31716d535f343869686464463075554c544533536a734d375571643241777245426748657046667979576c5866504971477645394174556e6e395537572d5a6252323769456b576738656d78516557433641462d41746e44674249744f4b73335448624d33334a6437612d41784264673d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:14.037167+00	2026-12-21 09:44:14.12469+00	\N	\N	2026-12-21 09:44:14.142737+00	\N
01a297fc-c3bd-750e-953a-0538b2f7fb33	01a297fc-b45d-77a2-9d55-59272c82d182	01a297fc-c3b1-71a4-a801-961c5325ae72	\N	01a297fc-b482-74b7-86bd-03cfb2d582b5	\N	\N	The oldest active account that takes it; no rule fits	req_01a297fcc3ac735f8735c724630cbd80	9	authorize	completed	\N	requested	f	2000	USD	{}	\N	f	reply	ch_192d2688e11f9a78a036b651	\N	authorized	\N	\N	794235	\N	\N	\N	\N	\\x67414141414142724b5054754b753345525050514331376269466c3332337132496231676e5a4235653966314744686e4956713865414f6450546b7264414e564d6f47675a466137365a315a4c674933784844506664576c41436534416f5959302d5154497a5f49534e38586c7442496371636e544d70786f6d5434654e36677039756367556e387245696b73503464514b725238684c555a6b5f55306139574f714c4f773749464d36412d5275724744616c77417a465a6d674d3246454e6c435272754c436471545845475a494f7935715f4e65735939744d45664c6b53336779747a59756f4576507a793151304c776176554b62356b39475a347649486c44476c4c6a326774414d71504736424d61474630344e334e76316e32725f4f664c744f556e5a3579536458686735376d32435451566e5455707a586a4873714e624f657a3163634a466c736c696e5852615a47356c6a6c643463505530534346555a42643244517a394551327041366d44393975736c356938535f6f7532655f36785878445a626e6c7a385867784364526261746e51694b4d4a464a62664339354b574b705144344379352d503749463371325447434d527754665730715f572d3247384b76497936337a4a2d71665567617056764452474250306c365f50345f414673567532755575796f66756f505a2d6a764c516432673268392d6d72614e65747145583236425a66375a624b48654a47794e435663477a4e506e4c6b6143463857312d44365f416d4d6a59537963355858577a687151564c56445a4c50373344516c46474a486a4351475348597939535078765338326643707052754c493268446b664d5f41564b476f4865526959753531587861544e53364d5855766b4466576730716a4a6b5f723572583257544c50584d556770436e7735536f6359413d3d	1	\N	0	0	\N	\N	\N	2026-12-21 09:44:14.52579+00	2026-12-21 09:44:14.560475+00	\N	\N	2026-12-21 09:44:14.575816+00	\N
\.
COPY public.webhook_endpoints (id, merchant_id, url, event_types, sealed_secret, sealed_previous_secret, previous_secret_expires_at, active, disabled_reason, failing_since, last_failed_at, last_event_sequence, created_at, deleted_at) FROM stdin;
01a297fc-bdad-7238-8d7d-ea72515ce398	01a297fc-b45d-77a2-9d55-59272c82d182	http://127.0.0.1:38053/	{*}	\\x67414141414142724b5054734c61494c436573747879754e582d4647566374726b6666746343454c7749735a50734e62505f567a70485559746d4e3241737451457667526934357733434a6f76724a64517035714a78584e58787938475975577a785a4966795351697868767763435f7177497137774d676d71464674715166664734494d43756e594b6f424c5663763838764f362d6c3876412d554456507662773d3d	\N	\N	t	\N	\N	\N	1	2026-12-21 09:44:12.973761+00	\N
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
\unrestrict 16cUihuWot8L1myJXKcOdU2BJMrZhgI1zeksOt7hdXDLeZ9OzHt67abDZjc5rgF
