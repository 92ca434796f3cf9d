apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # The Service "trimtab" would otherwise set TRIMTAB_PORT to tcp://..., which is one of our settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: trimtab
          image: trimtab
          env:
            - { name: TRIMTAB_CONFIG, value: /etc/trimtab/trimtab.yaml }
          envFrom:
            - secretRef: { name: trimtab }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: settings, mountPath: /etc/trimtab, readOnly: true }
            - { name: scratch, mountPath: /tmp }
            - { name: models, mountPath: /data }
      volumes:
        - name: settings
          configMap: { name: trimtab-settings }
        - name: scratch
          emptyDir: {}
        # For the embedding model, which is fetched when it is first needed.
        - name: models
          emptyDir: {}
