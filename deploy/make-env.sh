#!/bin/sh
# Writes the .env that compose.yaml needs, with new passwords and one admin key, and prints that key.
set -eu
file=${1:-$(dirname "$0")/.env}
if [ -e "$file" ]; then
  echo "$file exists. The stores keep the passwords that they were made with, so it is left alone." >&2
  exit 1
fi

random() { openssl rand -hex 24; }
key=ttk_$(random)
digest=$(printf %s "$key" | openssl dgst -sha256 -r | cut -d ' ' -f 1)

umask 077
cat >"$file" <<EOF
COMPOSE_PROJECT_NAME=trimtab
REDIS_PASSWORD=$(random)
CLICKHOUSE_PASSWORD=$(random)
CLICKHOUSE_GRAFANA_PASSWORD=$(random)
GRAFANA_ADMIN_PASSWORD=$(random)
TRIMTAB_KEYS='[{"name":"first","project":"default","roles":["admin"],"sha256":"$digest"}]'
EOF
echo "Wrote $file. This admin key is not stored, and cannot be shown again:" >&2
echo "$key"
