apiVersion: apps/v1
kind: Deployment
metadata:
  name: trimtab-notifier
spec:
  # Each further replica would send its own digest of a storm.
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/component: notifier }
  template:
    metadata:
      labels: { app.kubernetes.io/component: notifier }
    spec:
      containers:
        - name: trimtab
          args: [run, notifier, --port, "4318"]
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
