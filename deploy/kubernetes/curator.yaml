apiVersion: apps/v1
kind: Deployment
metadata:
  name: trimtab-curator
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: curator }
  template:
    metadata:
      labels: { app.kubernetes.io/component: curator }
    spec:
      containers:
        - name: trimtab
          args: [run, curator, --port, "4318"]
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trimtab-curator
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: trimtab-curator }
  minReplicas: 1
  # Workers beyond the number of partitions would be idle.
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
