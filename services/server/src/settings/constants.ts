// The command's help text needs these, and must not wait for the schema to load.

export const DEFAULT_PORT = 4318;
export const DEFAULT_GRPC_PORT = 4317;
export const KEY_ROLES = ['ingest', 'read', 'admin'] as const;
