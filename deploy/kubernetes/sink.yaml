apiVersion: apps/v1
kind: Deployment
metadata:
  name: trimtab-sink
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: sink }
  template:
    metadata:
      labels: { app.kubernetes.io/component: sink }
    spec:
      containers:
        - name: trimtab
          args: [run, sink, --port, "4318"]
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trimtab-sink
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: trimtab-sink }
  minReplicas: 1
  # Workers beyond the number of partitions would be idle.
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
