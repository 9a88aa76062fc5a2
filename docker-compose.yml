# Paykeel on one machine. docs/operating/deployment.md says what goes in `.env`.
name: paykeel

x-service: &service
  restart: unless-stopped
  logging:
    driver: local
    options: {max-size: 100m, max-file: "10"}

x-checked: &checked
  interval: 5s
  timeout: 5s
  retries: 12
  start_period: 30s

x-postgres: &postgres
  <<: *service
  image: postgres:17.6-bookworm
  healthcheck:
    <<: *checked
    # Over TCP, which is closed while the image is still making its database.
    test: [CMD, pg_isready, --host, 127.0.0.1]

x-paykeel: &paykeel
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file:
    - {path: paykeel.env, required: false}
  environment:
    PAYKEEL_DATABASE_URL: postgresql://paykeel:${DATABASE_PASSWORD:?}@postgres:5432/paykeel
    PAYKEEL_ENCRYPTION_KEYS: ${PAYKEEL_ENCRYPTION_KEYS:?}
    PAYKEEL_ADMIN_KEY: ${PAYKEEL_ADMIN_KEY:?}
    PAYKEEL_METRICS_KEY: ${PAYKEEL_METRICS_KEY:?}
    PAYKEEL_PUBLIC_URL: ${PAYKEEL_PUBLIC_URL:?}
    PAYKEEL_TEMPORAL_UI_URL: http://127.0.0.1:8233/namespaces/paykeel
    TEMPORAL_ADDRESS: temporal:7233
    TEMPORAL_NAMESPACE: paykeel
  volumes: ["files:/var/lib/paykeel"]

services:
  api:
    <<: *paykeel
    command: [serve, --host, 0.0.0.0, --port, "8400"]
    ports: ["8400:8400"]
    stop_grace_period: 15s
    depends_on:
      migrate: {condition: service_completed_successfully}
    healthcheck:
      <<: *checked
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8400/readyz')"]

  worker:
    <<: *paykeel
    command: [worker, --metrics-host, 0.0.0.0, --metrics-port, "9464"]
    deploy: {replicas: 2}
    # A worker finishes the calls under way, which can take 110 s.
    stop_grace_period: 2m
    depends_on:
      migrate: {condition: service_completed_successfully}
      temporal-namespace: {condition: service_completed_successfully}
    healthcheck:
      <<: *checked
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:9464/metrics')"]

  migrate:
    <<: *paykeel
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    <<: *postgres
    environment:
      POSTGRES_USER: paykeel
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]

  # Apart from Paykeel's, since it writes more and needs no backup.
  temporal-postgres:
    <<: *postgres
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: ${TEMPORAL_DATABASE_PASSWORD:?}
    volumes: ["temporal:/var/lib/postgresql/data"]

  temporal-schema:
    image: temporalio/admin-tools:1.31.2
    entrypoint: [sh, /temporal-schema.sh]
    environment:
      SQL_PASSWORD: ${TEMPORAL_DATABASE_PASSWORD:?}
    volumes: ["./deploy/temporal/schema.sh:/temporal-schema.sh:ro"]
    depends_on:
      temporal-postgres: {condition: service_healthy}

  temporal:
    <<: *service
    image: temporalio/server:1.31.2
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: temporal-postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${TEMPORAL_DATABASE_PASSWORD:?}
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/tuning.yml
    volumes: ["./deploy/temporal/tuning.yml:/etc/temporal/tuning.yml:ro"]
    depends_on:
      temporal-schema: {condition: service_completed_successfully}
    healthcheck:
      <<: *checked
      test: [CMD, nc, -z, 127.0.0.1, "7233"]

  temporal-namespace:
    image: temporalio/admin-tools:1.31.2
    restart: on-failure
    entrypoint: [sh, -c]
    command:
      - >-
        temporal operator namespace describe --namespace paykeel ||
        temporal operator namespace create --namespace paykeel --retention 30d
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    depends_on:
      temporal: {condition: service_healthy}

  # It has no sign-in, and can settle review cases: reach it through an SSH tunnel.
  temporal-ui:
    <<: *service
    image: temporalio/ui:2.52.1
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: paykeel
    ports: ["127.0.0.1:8233:8080"]
    depends_on:
      temporal: {condition: service_healthy}
    healthcheck:
      <<: *checked
      test: [CMD, nc, -z, 127.0.0.1, "8080"]

volumes:
  files:
  postgres:
  temporal:
