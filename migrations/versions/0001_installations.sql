-- One row for each store that an app is installed in. A reinstall uses it again.
CREATE TABLE installations (
    id                   uuid PRIMARY KEY,
    merchant_id          uuid NOT NULL REFERENCES merchants INITIALLY DEFERRED,
    connector_account_id uuid,
    connector            text NOT NULL,
    environment          text NOT NULL CHECK (environment IN ('test', 'production')),
    name                 text NOT NULL,
    config               jsonb NOT NULL,
    app_secret_ref       text NOT NULL,
    app_number           bigint NOT NULL,
    external_key         text NOT NULL,
    external_id          uuid,
    status               text NOT NULL CHECK (status IN ('pending', 'exchanging', 'installed', 'failed')),
    failure              text,
    token_hash           bytea NOT NULL UNIQUE,
    sealed_credentials   bytea,
    created_at           timestamptz NOT NULL,
    expires_at           timestamptz NOT NULL,
    exchange_began_at    timestamptz,
    health_checked_at    timestamptz,
    installed_at         timestamptz,
    FOREIGN KEY (merchant_id, connector_account_id)
        REFERENCES connector_accounts (merchant_id, id) INITIALLY DEFERRED,
    CONSTRAINT one_installation_per_external_key UNIQUE (external_key),
    CONSTRAINT one_installation_per_external_id UNIQUE (external_id),
    CONSTRAINT installed_has_its_account CHECK (
        status <> 'installed' OR num_nulls(connector_account_id, sealed_credentials, installed_at) = 0
    )
);
CREATE INDEX ON installations (merchant_id, id);
CREATE INDEX ON installations (app_number, expires_at);
