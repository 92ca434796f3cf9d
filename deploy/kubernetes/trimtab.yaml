# Settings that are not secret. Every worker must have the same ones.
kafka:
  partitions: 12
mask:
  credentials: true
# Where people open the web app, for the links in notifications. Receivers go in the Secret, as TRIMTAB_NOTIFY.
# public_url: https://trimtab.example.com
