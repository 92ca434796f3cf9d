# The whole stack on one machine:
#   sh deploy/make-env.sh
#   docker compose -f deploy/compose.yaml up --build -d
# No password has a default, and every port is published on loopback unless TRIMTAB_PUBLISH says otherwise.

x-trimtab: &trimtab
  image: trimtab:0.2.0
  environment:
    TRIMTAB_CONFIG: /etc/trimtab/trimtab.yaml
    TRIMTAB_KAFKA_BROKERS: kafka:19092
    TRIMTAB_SCHEMA_REGISTRY_URL: http://schema-registry:8081
    TRIMTAB_REDIS_URL: redis://:${REDIS_PASSWORD:?run deploy/make-env.sh}@redis:6379
    TRIMTAB_CLICKHOUSE_URL: http://trimtab:${CLICKHOUSE_PASSWORD:?run deploy/make-env.sh}@clickhouse:8123
    TRIMTAB_KEYS: ${TRIMTAB_KEYS:?run deploy/make-env.sh}
    # Receivers' URLs and secrets belong in .env. Left empty, trimtab.yaml's `notify` holds.
    TRIMTAB_NOTIFY: ${TRIMTAB_NOTIFY:-}
  volumes:
    - ./trimtab.yaml:/etc/trimtab/trimtab.yaml:ro
    # In a cluster this holds only the embedding model.
    - models:/data
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-worker: &worker
  <<: *trimtab
  pull_policy: never
  depends_on:
    migrate: { condition: service_completed_successfully }
  restart: unless-stopped
  # A worker takes up to 25 seconds to drain.
  stop_grace_period: 30s
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:4318/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 15s
    timeout: 10s

# Up to five minutes to start. The checks use bash's own sockets, since curl and wget come and go in these images.
x-store-check: &store-check
  interval: 5s
  timeout: 5s
  retries: 6
  start_period: 300s

services:
  migrate:
    <<: *trimtab
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [migrate]
    depends_on:
      kafka: { condition: service_healthy }
      schema-registry: { condition: service_healthy }
      redis: { condition: service_healthy }
      clickhouse: { condition: service_healthy }

  api:
    <<: *worker
    command: [run, api, --port, "4318"]
    ports: ["${TRIMTAB_PUBLISH:-127.0.0.1}:4318:4318", "${TRIMTAB_PUBLISH:-127.0.0.1}:4317:4317"]

  observer:
    <<: *worker
    command: [run, observer, --port, "4318"]

  sink:
    <<: *worker
    command: [run, sink, --port, "4318"]

  curator:
    <<: *worker
    command: [run, curator, --port, "4318"]

  notifier:
    <<: *worker
    command: [run, notifier, --port, "4318"]

  # Kafka and the registry take no password here, so they are never published beyond loopback.
  kafka:
    image: apache/kafka:4.4.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      # One broker has no replica to fall back on after a power cut.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      # Retention drops whole segments, so this bounds how long a record outlives it.
      KAFKA_LOG_ROLL_HOURS: "24"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      <<: *store-check
      # A broker opens this port last, once it is ready for requests.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/19092"]
    restart: unless-stopped

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: { condition: service_healthy }
    healthcheck:
      <<: *store-check
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8081 && printf 'GET /subjects HTTP/1.0\r\n\r\n' >&3 &&
          read -r _ status _ <&3 && ((status == 200))
    restart: unless-stopped

  redis:
    image: redis:7.4
    command:
      [
        redis-server,
        --appendonly,
        "yes",
        --maxmemory-policy,
        noeviction,
        --requirepass,
        "${REDIS_PASSWORD:?}",
      ]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    volumes: ["redis:/data"]
    healthcheck:
      <<: *store-check
      # With -e it also fails while Redis is loading its data.
      test: [CMD, redis-cli, -e, -p, "6379", ping]
    restart: unless-stopped

  clickhouse:
    image: clickhouse/clickhouse-server:26.7
    environment:
      # The image then removes its passwordless default user.
      CLICKHOUSE_USER: trimtab
      CLICKHOUSE_PASSWORD: ${CLICKHOUSE_PASSWORD:?}
      CLICKHOUSE_GRAFANA_PASSWORD: ${CLICKHOUSE_GRAFANA_PASSWORD:?run deploy/make-env.sh}
    volumes:
      - clickhouse:/var/lib/clickhouse
      - ./clickhouse/system-logs.xml:/etc/clickhouse-server/config.d/system-logs.xml:ro
      - ./grafana/clickhouse-user.xml:/etc/clickhouse-server/users.d/grafana.xml:ro
    ulimits:
      nofile: 262144
    healthcheck:
      <<: *store-check
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8123 && printf 'GET /ping HTTP/1.0\r\n\r\n' >&3 &&
          read -r _ status _ <&3 && ((status == 200))
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?run deploy/make-env.sh}
      GF_PLUGINS_PREINSTALL_SYNC: grafana-clickhouse-datasource
      CLICKHOUSE_GRAFANA_PASSWORD: ${CLICKHOUSE_GRAFANA_PASSWORD:?}
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["${TRIMTAB_PUBLISH:-127.0.0.1}:3000:3000"]
    depends_on: [clickhouse, prometheus]
    restart: unless-stopped

volumes:
  models:
  kafka:
  redis:
  clickhouse:
  prometheus:
  grafana:
