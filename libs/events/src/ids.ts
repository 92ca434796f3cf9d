import { hash } from 'node:crypto';

export const DEFAULT_PROJECT = 'default';

/** An id that depends only on its parts, so that doing the same work twice gives the same id. */
export function deriveId(...parts: readonly (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 24);
}

export interface SessionRef {
  readonly project: string;
  readonly session_id: string;
}

/** One string per session across all projects. The length keeps ('a', 'b:c') apart from ('a:b', 'c'). */
export function sessionKey({ project, session_id }: SessionRef): string {
  return `${project.length}:${project}:${session_id}`;
}
