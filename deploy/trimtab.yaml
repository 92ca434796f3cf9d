# The settings of every worker in compose.yaml. Secrets are in .env.
kafka:
  partitions: 12
mask:
  credentials: true
# Where people open the web app, for the links in notifications.
public_url: http://127.0.0.1:4318
