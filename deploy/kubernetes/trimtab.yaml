# Settings that are not secret. Every worker must have the same ones.
kafka:
  partitions: 12
mask:
  credentials: true
