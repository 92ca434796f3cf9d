global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # A compose service's name resolves to each of its replicas.
  - job_name: trimtab
    dns_sd_configs:
      - names: [api, observer, sink, curator, notifier]
        type: A
        port: 4318
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: worker
