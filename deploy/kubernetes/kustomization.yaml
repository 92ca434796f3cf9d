# kubectl apply -k deploy/kubernetes
# Kafka, the schema registry, Redis and ClickHouse are yours to run. The Secret "trimtab" names them and holds
# the keys: see docs/operating.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources: [migrate.yaml, api.yaml, observer.yaml, sink.yaml, curator.yaml, notifier.yaml]

images:
  - { name: trimtab, newName: trimtab, newTag: 0.2.0 }

labels:
  - pairs: { app.kubernetes.io/name: trimtab }
    includeSelectors: true

# The name carries a hash of the content, so a change to the file restarts the workers.
configMapGenerator:
  - name: trimtab-settings
    files: [trimtab.yaml]

patches:
  - { path: every-pod.yaml, target: { kind: Deployment|Job } }
  - { path: every-worker.yaml, target: { kind: Deployment } }
