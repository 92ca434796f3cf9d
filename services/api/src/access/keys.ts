import { hash } from 'node:crypto';

export type KeyRole = 'ingest' | 'read' | 'admin';

export interface ApiKey {
  /** Of the key's text, in lower-case hex. */
  readonly sha256: string;
  readonly project: string;
  readonly roles: readonly KeyRole[];
}

/** Who may call a route. `owner` is the data folder's owner or an admin key; `public` needs no key. */
export type Role = KeyRole | 'public' | 'owner';

export function holds({ roles }: Pick<ApiKey, 'roles'>, needed: readonly Role[]): boolean {
  return roles.includes('admin') || roles.some((role) => needed.includes(role));
}

// Secrets are compared by their hashes, so the time that a comparison takes says nothing of use about them.
export const digestOf = (secret: string) => hash('sha256', secret);
