apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "4318"
    spec:
      # A worker takes up to 25 seconds to drain.
      terminationGracePeriodSeconds: 40
      containers:
        - name: trimtab
          ports:
            - { name: http, containerPort: 4318 }
          # A worker opens its port once it has seen that ClickHouse is migrated.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 300
          # Outages are waited out, so only /healthz may cause a restart.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
