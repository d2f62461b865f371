# One machine. docs/production.md has the steps.
name: gacc

x-gacc: &gacc
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  init: true
  env_file: gacc.env
  environment:
    GACC_DATA_DIR: /var/lib/gacc
    DATABASE_URL: postgres://gacc:${POSTGRES_PASSWORD:?Set it in deploy/.env}@postgres/gacc
    REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/var/lib/gacc
    - backups:/var/backups/gacc
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  web:
    <<: *gacc
    command: web --bind 0.0.0.0:8000 --workers 2

  worker:
    <<: *gacc
    command: worker --concurrency 2
    deploy: { replicas: 2 }

  beat:
    <<: *gacc
    command: beat

  backup: # at each start, and then at 09:30 UTC, which is night in the West
    <<: *gacc
    entrypoint:
      - sh
      - -c
      - while :; do gacc "$$@"; sleep $$((86400 - ($$(date +%s) - 34200) % 86400)); done
      - nightly
    command: backup /var/backups/gacc --keep 14

  proxy:
    image: nginx:1.26
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    command:
      - sh
      - -c
      - sed s/127.0.0.1:8000/web:8000/ /etc/gacc/nginx.conf >/etc/nginx/conf.d/default.conf && exec nginx -g 'daemon off;'
    volumes:
      - ./nginx.conf:/etc/gacc/nginx.conf:ro
      - ./tls:/etc/gacc/tls:ro
    depends_on:
      web: { condition: service_started, restart: true } # nginx looks its address up only once

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: gacc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in deploy/.env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U gacc
      interval: 5s
      retries: 20

  redis: # holds nothing that must be kept
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""

volumes:
  data:
  backups:
  postgres:
