-- Whether a row's time is more than 5 seconds from the time in its id. Lists find other rows by their ids.
CREATE FUNCTION is_backdated(id uuid, created_at timestamptz) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN abs(
        ('x' || left(replace(id::text, '-', ''), 12))::bit(48)::bigint - extract(epoch FROM created_at) * 1000
    ) > 5000;
END $$;
