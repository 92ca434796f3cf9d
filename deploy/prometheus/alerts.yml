# These expect the job "trimtab", and a label "worker" on each target.
# A counter is born at its first count, which increase() misses: the "unless ... offset" clauses catch that.
groups:
  - name: trimtab
    rules:
      - alert: TrimtabWorkerMissing
        expr: >-
          label_replace(absent(up{job="trimtab", worker="api"} == 1), "worker", "api", "", "") or
          label_replace(absent(up{job="trimtab", worker="observer"} == 1), "worker", "observer", "", "") or
          label_replace(absent(up{job="trimtab", worker="sink"} == 1), "worker", "sink", "", "") or
          label_replace(absent(up{job="trimtab", worker="curator"} == 1), "worker", "curator", "", "") or
          label_replace(absent(up{job="trimtab", worker="notifier"} == 1), "worker", "notifier", "", "")
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: >-
            No {{ $labels.worker }} is running.

      - alert: TrimtabNotReady
        expr: >-
          trimtab_ready == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: >-
            {{ $labels.instance }} cannot reach a store or makes no progress. Its /readyz says why.

      - alert: TrimtabRequestsFailing
        expr: >-
          sum(rate(trimtab_http_request_duration_seconds_count{status=~"5..", route!="/readyz"}[5m]))
          / sum(rate(trimtab_http_request_duration_seconds_count{route!~"/healthz|/readyz|/metrics"}[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: >-
            {{ $value | humanizePercentage }} of requests fail. 503 is an outage; for 500, read the api's log.

      - alert: TrimtabWorkersBehind
        expr: >-
          max by (group, topic) (trimtab_lag_records) > 100000
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: >-
            The {{ $labels.group }} is {{ $value }} {{ $labels.topic }} behind. Add workers, up to one for each partition.

      - alert: TrimtabFeedbackLate
        expr: >-
          histogram_quantile(0.95, sum by (le) (rate(trimtab_event_to_assessment_seconds_bucket[5m]))) > 2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: >-
            Assessments come later than the 2 seconds that an agent waits for them.

      - alert: TrimtabDeadLetters
        expr: >-
          (trimtab_observer_records_total{outcome="dead_lettered"} > 0 unless trimtab_observer_records_total offset 10m)
          or increase(trimtab_observer_records_total{outcome="dead_lettered"}[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            Records cannot be read or folded ({{ $labels.reason }}). "trimtab dead-letters" lists them.

      - alert: TrimtabRowsRefused
        expr: >-
          (trimtab_sink_records_total{outcome=~"refused|hung"} > 0 unless trimtab_sink_records_total offset 10m)
          or increase(trimtab_sink_records_total{outcome=~"refused|hung"}[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            The sink could not store some {{ $labels.topic }}. "trimtab dead-letters" lists them.

      - alert: TrimtabPoisonRecords
        expr: >-
          (trimtab_poison_records_total > 0 unless trimtab_poison_records_total offset 10m)
          or increase(trimtab_poison_records_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            The {{ $labels.group }} kept dying on a record, and has gone on without it. "trimtab dead-letters" lists it.

      - alert: TrimtabSessionsSplit
        expr: >-
          sum(increase(trimtab_sink_split_session_records_total[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            A Kafka producer splits sessions over partitions. Key by session_id, and set partitioner=murmur2_random.

      - alert: TrimtabObserverThrows
        expr: >-
          sum by (observer_name) (rate(trimtab_observer_failures_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: >-
            The observer {{ $labels.observer_name }} keeps throwing. The worker's log has its error.

      - alert: TrimtabStateLost
        expr: >-
          sum(increase(trimtab_observer_rewinds_total[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            Redis lost writes, and sessions are being folded again from the log.

      - alert: TrimtabReceiverFailing
        expr: >-
          max by (receiver) (trimtab_notifier_receiver_failing) == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: >-
            The receiver {{ $labels.receiver }} takes no alarms. The notifier's log has its answer.

      - alert: TrimtabAlarmsUndelivered
        expr: >-
          (trimtab_notifier_records_total{outcome=~"expired|refused|gone"} > 0
          unless trimtab_notifier_records_total offset 10m)
          or increase(trimtab_notifier_records_total{outcome=~"expired|refused|gone"}[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: >-
            The notifier gave up on alarms for {{ $labels.receiver }} ({{ $labels.outcome }}).
