# Postgres, Temporal on Postgres, its UI, and workers. See docs/deployment.md.
name: tubewell

x-password: &password ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env, to the output of openssl rand -hex 24}

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, max_connections=200, -c, shared_buffers=256MB, -c, work_mem=64MB, -c, jit=off]
    shm_size: 512mb
    environment:
      POSTGRES_USER: tubewell
      POSTGRES_PASSWORD: *password
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      # Over TCP, because the server that first sets up the database listens only on a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, tubewell]
      interval: 3s
      retries: 30

  temporal-schema:
    image: temporalio/admin-tools:1.31.0
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      SQL_PLUGIN: postgres12
      SQL_HOST: postgres
      SQL_PORT: "5432"
      SQL_USER: tubewell
      SQL_PASSWORD: *password
    entrypoint: [sh, -ec]
    command:
      - |
        for pair in temporal:temporal temporal_visibility:visibility; do
          tool="temporal-sql-tool --db $${pair%:*}"
          $$tool create
          $$tool setup-schema -v 0.0
          $$tool update-schema -d /etc/temporal/schema/postgresql/v12/$${pair#*:}/versioned
        done

  temporal:
    image: temporalio/server:1.31.0
    restart: unless-stopped
    depends_on:
      temporal-schema: { condition: service_completed_successfully }
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: tubewell
      POSTGRES_PWD: *password
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
      TEMPORAL_VERSION_CHECK_DISABLED: "1"
    configs:
      - { source: temporal-dynamic, target: /etc/temporal/dynamic.yaml }
    ports: ["127.0.0.1:7233:7233"]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "7233"]
      interval: 3s
      retries: 40

  temporal-namespace:
    image: temporalio/admin-tools:1.31.0
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [sh, -ec]
    command:
      - |
        for attempt in $$(seq 60); do
          temporal operator namespace describe -n default && exit 0
          temporal operator namespace create -n default --retention 72h || sleep 2
        done
        exit 1

  temporal-ui:
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    ports: ["127.0.0.1:8233:8080"]

  # It publishes no port, so `--scale worker=3` works. Its health check is in the Dockerfile.
  worker:
    build: .
    restart: unless-stopped
    init: true
    stop_grace_period: 40s
    command: [worker, --host=0.0.0.0, --port=9464]
    depends_on:
      postgres: { condition: service_healthy }
      temporal-namespace: { condition: service_completed_successfully }
    environment:
      DATABASE_URL: postgresql://tubewell:${POSTGRES_PASSWORD}@postgres:5432/tubewell
      TEMPORAL_ADDRESS: temporal:7233
      TUBEWELL_SECRET_KEY: ${TUBEWELL_SECRET_KEY:?Set TUBEWELL_SECRET_KEY in .env, to the output of openssl rand -hex 32}
      TUBEWELL_TIME_ZONE: ${TUBEWELL_TIME_ZONE:-}
      TUBEWELL_LOG_LEVEL: ${TUBEWELL_LOG_LEVEL:-}
      TUBEWELL_HTTP_TIMEOUT_SECONDS: ${TUBEWELL_HTTP_TIMEOUT_SECONDS:-}
      YOUTUBE_API_KEY: ${YOUTUBE_API_KEY:-}
      YOUTUBE_DAILY_QUOTA: ${YOUTUBE_DAILY_QUOTA:-}
      YOUTUBE_CLIENT_ID: ${YOUTUBE_CLIENT_ID:-}
      YOUTUBE_CLIENT_SECRET: ${YOUTUBE_CLIENT_SECRET:-}
      YOUTUBE_REFRESH_TOKEN: ${YOUTUBE_REFRESH_TOKEN:-}

configs:
  temporal-dynamic:
    file: ./docker/temporal-dynamic.yaml

volumes:
  postgres:
