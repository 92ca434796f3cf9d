import { deriveId, type SessionRef } from '@trimtab/events';

export type Withheld = 'examples' | 'feedback' | 'lessons';

/**
 * Whether a session is among the `share` (0 to 1) that go without. The holdouts are independent of each
 * other, and raising a share keeps every session that was in it.
 */
export function inHoldout(what: Withheld, { project, session_id }: SessionRef, share: number): boolean {
  if (share <= 0) return false;
  return Number.parseInt(deriveId('holdout', what, project, session_id).slice(0, 12), 16) / 2 ** 48 < share;
}
