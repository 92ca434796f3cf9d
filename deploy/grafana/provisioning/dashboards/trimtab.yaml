apiVersion: 1

providers:
  - name: Trimtab
    folder: Trimtab
    type: file
    options:
      path: /etc/grafana/dashboards
