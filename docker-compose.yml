# docs/deploying.md says what goes into the file .env beside this one.
name: gaugebook

x-gaugebook: &gaugebook
  build: .
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    GAUGEBOOK_DATABASE_URL: postgresql://gaugebook:${DATABASE_PASSWORD:?set it in .env}@postgresql:5432/gaugebook
    GAUGEBOOK_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    GAUGEBOOK_BASE_URL: ${GAUGEBOOK_BASE_URL:?set it in .env}
    GAUGEBOOK_SMTP_URL: ${GAUGEBOOK_SMTP_URL:-}
    GAUGEBOOK_MAIL_FROM: ${GAUGEBOOK_MAIL_FROM:-}
    GAUGEBOOK_LOG_LEVEL: ${GAUGEBOOK_LOG_LEVEL:-info}
    GAUGEBOOK_LEASE_SECONDS: ${GAUGEBOOK_LEASE_SECONDS:-60}
    # A proxy on the host arrives from Docker's own network. The port is open to the host alone.
    GAUGEBOOK_TRUSTED_PROXIES: ${GAUGEBOOK_TRUSTED_PROXIES:-127.0.0.1,172.16.0.0/12,192.168.0.0/16}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-background: &background
  <<: *gaugebook
  stop_grace_period: 1m
  healthcheck:
    test: [CMD-SHELL, "find heartbeat -mmin -2 | grep -q ."]
    start_period: 1m

services:
  postgresql:
    image: postgres:15
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    shm_size: 256m
    environment:
      POSTGRES_USER: gaugebook
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --quiet, "--dbname=postgresql://gaugebook@postgresql:5432/gaugebook"]
      interval: 5s
      start_period: 1m

  # It only wakes workers, so it keeps nothing on disk.
  redis:
    image: redis:7.0
    restart: unless-stopped
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

  migrate:
    <<: *gaugebook
    command: [migrate]
    restart: "no"
    depends_on:
      postgresql: {condition: service_healthy}

  web:
    <<: *gaugebook
    command: [serve, --host, 0.0.0.0, --port, "8000", --no-scheduler]
    ports: ["127.0.0.1:${WEB_PORTS:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/ready', timeout=20)"]
      start_period: 1m

  documents:
    <<: *background
    command: [worker, --queue, documents, --concurrency, "1", --heartbeat, heartbeat]

  evaluations:
    <<: *background
    command: [worker, --queue, evaluations, --concurrency, "2", --heartbeat, heartbeat]

  scheduler:
    <<: *background
    command: [scheduler, --heartbeat, heartbeat]

volumes:
  database:
  data:
