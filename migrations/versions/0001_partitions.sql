-- A UUIDv7 starts with its time in milliseconds, so a month is a range of ids, and the id alone finds a row.

CREATE FUNCTION first_id_at(moment timestamptz) RETURNS uuid LANGUAGE sql IMMUTABLE AS $$
    SELECT rpad(lpad(to_hex(floor(extract(epoch FROM moment) * 1000)::bigint), 12, '0'), 32, '0')::uuid
$$;

-- Makes the partitions of the month of `moment` and of the months after it. Returns how many were new.
CREATE FUNCTION make_monthly_partitions(moment timestamptz, months integer) RETURNS integer
LANGUAGE plpgsql SET timezone = 'UTC' SET lock_timeout = '2s' AS $$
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

CREATE TABLE audit_log_default PARTITION OF audit_log DEFAULT;
CREATE TABLE integration.inbound_events_default PARTITION OF integration.inbound_events DEFAULT;
SELECT make_monthly_partitions(now(), 3);
