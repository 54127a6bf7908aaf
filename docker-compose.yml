# PostgreSQL, the web process and two workers. There is no default password, so make one first:
#   echo "PATROL_DB_PASSWORD=$(openssl rand -hex 24)" > .env && docker compose up --build
x-patrol: &patrol
  build: .
  restart: unless-stopped
  environment:
    PATROL_DATABASE: Host=db;Database=patrol;Username=patrol;Password=${PATROL_DB_PASSWORD:?set PATROL_DB_PASSWORD in .env}
    PATROL_PUBLIC_URL: ${PATROL_PUBLIC_URL:-}
    PATROL_APPROVALS: ${PATROL_APPROVALS:-}
    PATROL_SMTP_HOST: ${PATROL_SMTP_HOST:-}
    PATROL_SMTP_PORT: ${PATROL_SMTP_PORT:-}
    PATROL_SMTP_TLS: ${PATROL_SMTP_TLS:-}
    PATROL_SMTP_USER: ${PATROL_SMTP_USER:-}
    PATROL_SMTP_PASSWORD: ${PATROL_SMTP_PASSWORD:-}
    PATROL_SMTP_FROM: ${PATROL_SMTP_FROM:-}
    TZ: ${TZ:-UTC}
  depends_on:
    db:
      condition: service_healthy

services:
  db:
    image: postgres:17.12
    restart: unless-stopped
    environment:
      POSTGRES_USER: patrol
      POSTGRES_PASSWORD: ${PATROL_DB_PASSWORD:?set PATROL_DB_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    command: ["postgres", "-c", "max_connections=400"]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "patrol"]
      interval: 5s
      retries: 20

  web:
    <<: *patrol
    command: ["serve", "--role", "web", "--urls", "http://0.0.0.0:5080"]
    ports:
      - 127.0.0.1:5080:5080
    volumes:
      - keys:/data

  # A worker answers only /health, and has no signing key.
  worker:
    <<: *patrol
    command: ["serve", "--role", "worker", "--urls", "http://127.0.0.1:5080"]
    deploy:
      replicas: 2

volumes:
  database:
  keys:
