apiVersion: apps/v1
kind: Deployment
metadata:
  name: trimtab-observer
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: observer }
  template:
    metadata:
      labels: { app.kubernetes.io/component: observer }
    spec:
      containers:
        - name: trimtab
          args: [run, observer, --port, "4318"]
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { memory: 1Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trimtab-observer
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: trimtab-observer }
  minReplicas: 2
  # Workers beyond the number of partitions would be idle.
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
