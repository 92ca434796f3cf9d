apiVersion: 1

datasources:
  - name: Trimtab ClickHouse
    uid: trimtab-clickhouse
    type: grafana-clickhouse-datasource
    isDefault: true
    jsonData:
      host: clickhouse
      port: 8123
      protocol: http
      username: grafana
      defaultDatabase: trimtab
    secureJsonData:
      password: $CLICKHOUSE_GRAFANA_PASSWORD

  - name: Trimtab Prometheus
    uid: trimtab-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
