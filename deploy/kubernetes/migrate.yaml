apiVersion: batch/v1
kind: Job
metadata:
  name: trimtab-migrate
spec:
  # A Job cannot be changed, so it removes itself, and the next apply runs it again.
  ttlSecondsAfterFinished: 60
  backoffLimit: 10
  template:
    spec:
      restartPolicy: OnFailure
      containers:
        - name: trimtab
          args: [migrate]
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
