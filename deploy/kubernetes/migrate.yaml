apiVersion: batch/v1
kind: Job
metadata:
  name: trimtab-migrate
spec:
  # A Job cannot be changed, so it removes itself, and the next apply runs it again.
  ttlSecondsAfterFinished: 60
  # The stores are not in this folder, so nothing can order their start. Each try waits 300 seconds for them.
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
