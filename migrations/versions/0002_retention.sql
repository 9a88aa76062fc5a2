ALTER TABLE subscriptions ADD COLUMN deleted_at timestamptz, ADD COLUMN purged_at timestamptz;
ALTER TABLE disputes ADD COLUMN deleted_at timestamptz, ADD COLUMN purged_at timestamptz;
ALTER TABLE connector_accounts ADD COLUMN deleted_at timestamptz, ADD COLUMN purged_at timestamptz;

-- Keys that exist already count from now. The default is evaluated once for them, so nothing is rewritten.
ALTER TABLE integration.inbound_event_keys ADD COLUMN created_at timestamptz NOT NULL DEFAULT now();

-- An erasure that release 0.1 accepted did not ask for anything at providers.
ALTER TABLE erasures
    ADD COLUMN at_providers boolean NOT NULL DEFAULT false,
    ADD COLUMN delete_nextcloud_files boolean NOT NULL DEFAULT false,
    ADD COLUMN provider_results jsonb NOT NULL DEFAULT '{}',
    ADD COLUMN sealed_provider_customers bytea;
