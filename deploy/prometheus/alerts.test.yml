# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy system, with a restart and a short burst, raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="trimtab", worker="api", instance="a"}', values: 1x30 }
      - { series: 'up{job="trimtab", worker="api", instance="b"}', values: 0x30 }
      - { series: 'up{job="trimtab", worker="observer"}', values: 1x27 0 1 1 }
      - { series: 'up{job="trimtab", worker="sink"}', values: 1x30 }
      - { series: 'up{job="trimtab", worker="curator"}', values: 1x30 }
      - { series: 'up{job="trimtab", worker="notifier"}', values: 1x30 }
      - { series: 'trimtab_notifier_receiver_failing{receiver="pager"}', values: 0x27 1 1 1 }
      - { series: 'trimtab_notifier_records_total{receiver="pager", outcome="history"}', values: 0+100x30 }
      - { series: 'trimtab_ready{instance="a"}', values: 1x27 0 0 0 }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/v1/events", status="202"}',
          values: 0+100x30,
        }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/v1/events", status="400"}',
          values: 0+100x30,
        }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/readyz", status="503"}',
          values: 0+100x30,
        }
      - { series: 'trimtab_lag_records{group="observer", topic="events"}', values: 0x25 500000x4 }
      - { series: 'trimtab_lag_records{group="sink", topic="events", instance="a"}', values: 60000x30 }
      - { series: 'trimtab_lag_records{group="sink", topic="events", instance="b"}', values: 60000x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="1"}', values: 0+99x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="10"}', values: 0+100x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="+Inf"}', values: 0+100x30 }
      - { series: 'trimtab_observer_records_total{outcome="applied"}', values: 0+100x30 }
      - { series: 'trimtab_observer_records_total{outcome="dead_lettered", reason="old"}', values: 3x30 }
      - { series: 'trimtab_sink_records_total{outcome="stored", topic="events"}', values: 0+100x30 }
      - { series: 'trimtab_observer_failures_total{observer_name="Mine"}', values: 0x27 1 1 1 }
      - { series: trimtab_observer_rewinds_total, values: 0x30 }
      - { series: 'trimtab_poison_records_total{group="sink"}', values: 1x30 }
      - { series: trimtab_sink_split_session_records_total, values: 5x30 }
    promql_expr_test:
      - { expr: 'ALERTS{alertstate="firing"}', eval_time: 30m, exp_samples: [] }

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - { series: 'up{job="trimtab", worker="api"}', values: 1x30 }
      - { series: 'up{job="trimtab", worker="observer"}', values: 1x30 }
      - { series: 'up{job="trimtab", worker="sink"}', values: 1x20 0x9 }
      - { series: 'trimtab_ready{instance="a"}', values: 1x20 0x9 }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/v1/events", status="202"}',
          values: 0+90x30,
        }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/v1/events", status="503"}',
          values: 0+10x30,
        }
      - {
          series: 'trimtab_http_request_duration_seconds_count{route="/healthz", status="200"}',
          values: 0+900x30,
        }
      - { series: 'trimtab_lag_records{group="sink", topic="events"}', values: 0+10000x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="1"}', values: 0+50x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="10"}', values: 0+100x30 }
      - { series: 'trimtab_event_to_assessment_seconds_bucket{le="+Inf"}', values: 0+100x30 }
      - {
          series: 'trimtab_observer_records_total{outcome="dead_lettered", reason="first"}',
          values: _x28 1 1 1,
        }
      - {
          series: 'trimtab_observer_records_total{outcome="dead_lettered", reason="again"}',
          values: 1x28 2 2,
        }
      - { series: 'trimtab_sink_records_total{outcome="refused", topic="events"}', values: _x28 1 1 1 }
      - { series: 'trimtab_observer_failures_total{observer_name="Mine"}', values: 0+5x30 }
      - { series: trimtab_observer_rewinds_total, values: 0x28 1 1 }
      - { series: 'trimtab_poison_records_total{group="sink"}', values: _x28 1 1 1 }
      - { series: trimtab_sink_split_session_records_total, values: 0x28 5 9 }
      - { series: 'trimtab_notifier_receiver_failing{receiver="pager"}', values: 0x20 1x9 }
      - { series: 'trimtab_notifier_records_total{receiver="pager", outcome="gone"}', values: _x28 1 1 1 }
    promql_expr_test:
      - expr: count by (alertname, worker, reason) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="TrimtabWorkerMissing", worker="sink"}', value: 1 }
          - { labels: '{alertname="TrimtabWorkerMissing", worker="curator"}', value: 1 }
          - { labels: '{alertname="TrimtabWorkerMissing", worker="notifier"}', value: 1 }
          - { labels: '{alertname="TrimtabReceiverFailing"}', value: 1 }
          - { labels: '{alertname="TrimtabAlarmsUndelivered"}', value: 1 }
          - { labels: '{alertname="TrimtabNotReady"}', value: 1 }
          - { labels: '{alertname="TrimtabRequestsFailing"}', value: 1 }
          - { labels: '{alertname="TrimtabWorkersBehind"}', value: 1 }
          - { labels: '{alertname="TrimtabFeedbackLate"}', value: 1 }
          - { labels: '{alertname="TrimtabDeadLetters", reason="first"}', value: 1 }
          - { labels: '{alertname="TrimtabDeadLetters", reason="again"}', value: 1 }
          - { labels: '{alertname="TrimtabRowsRefused"}', value: 1 }
          - { labels: '{alertname="TrimtabPoisonRecords"}', value: 1 }
          - { labels: '{alertname="TrimtabSessionsSplit"}', value: 1 }
          - { labels: '{alertname="TrimtabObserverThrows"}', value: 1 }
          - { labels: '{alertname="TrimtabStateLost"}', value: 1 }
    alert_rule_test:
      - alertname: TrimtabRequestsFailing
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 10% of requests fail. 503 is an outage; for 500, read the api's log.
