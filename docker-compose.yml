# docker compose up --build --scale worker=4
x-ecfem: &ecfem
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    redis:
      condition: service_healthy
  environment:
    ECFEM_REDIS_URL: redis://redis:6379/0
    ECFEM_API_KEY: ${ECFEM_API_KEY:-}

services:
  api:
    <<: *ecfem
    # No key is needed while the port is published on loopback only.
    command: [serve, --workers, "0", --allow-unauthenticated]
    ports:
      - "127.0.0.1:8000:8000"

  worker:
    <<: *ecfem
    command: [worker, --workers, "1"]
    healthcheck:
      disable: true  # it has no port; the API's /readyz counts the live workers

  redis:
    image: redis:7.2-alpine
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --save, "",
              --maxmemory, 2gb, --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes:
      - store:/data
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s

volumes:
  store:
