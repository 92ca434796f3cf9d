# The settings of every worker in compose.yaml. Secrets are in .env.
kafka:
  partitions: 12
mask:
  credentials: true
